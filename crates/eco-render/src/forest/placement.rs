//! Builds instances from one year's plants, and optionally from an earlier year's to blend from.

use eco_core::forest::{Forest, Plant, Pose};
use glam::Vec3;
use rayon::prelude::*;

use super::canopy::Canopy;
use super::models::ModelSet;
use crate::Shading;
use crate::instance::{Instance, Transition};
use crate::lod::subpixel_level;

/// A plant that lives through both years grows. One that dies fades out, and so does its old shape when
/// it takes a new one.
pub(super) fn build_instances(
    forest: &Forest,
    earlier: Option<&Forest>,
    model_set: &ModelSet,
    canopy: &Canopy,
) -> Vec<Instance> {
    let place = |plant: &Plant, earlier_size: f32, shape: usize, transition: Transition| {
        let pose = Pose::of(plant);
        let model = model_set.model(plant.species, shape).filter(|_| plant.size > 0.0)?;
        let height_m = forest.height_m(plant) * pose.stature;
        let [brightness, warmth] = pose.tint;
        let [cover, canopy_height] = canopy.cover_and_height_at(plant.place);
        Some(Instance {
            base: Vec3::new(
                plant.place.x,
                forest.habitat().surface_m(plant.place) - Pose::SINKING * height_m,
                plant.place.y,
            ),
            scale: height_m / (2.0 * model_set.shape(model).impostor.info.centre_height_m),
            yaw: pose.turn,
            model,
            transition: transition as u8,
            height_variation: ((pose.stature - 0.9) / 0.2 * 255.0).round() as u8,
            tint_and_canopy: [brightness, warmth, cover, canopy_height],
            age: (f32::from(plant.age) / Shading::RAMP_MAX_AGE * 255.0) as u8,
            vigour: (plant.vigour() * 255.0) as u8,
            earlier_height: (earlier_size / plant.size * 65535.0) as u16,
            cull_level: subpixel_level(height_m),
            height_m,
            ..Instance::identity()
        })
    };
    let shape_of = |plant: &Plant| Pose::of(plant).shape;
    let Some(earlier) = earlier else {
        return forest
            .plants()
            .par_iter()
            .filter_map(|plant| place(plant, plant.size, shape_of(plant), Transition::Steady))
            .collect();
    };

    let [now, then] = [forest, earlier].map(|forest| {
        let mut plants: Vec<&Plant> = forest.plants().iter().collect();
        plants.par_sort_unstable_by_key(|plant| plant.id);
        plants
    });
    let find = |plants: &[&Plant], id: u64| {
        plants.binary_search_by_key(&id, |plant| plant.id).ok().map(|index| *plants[index])
    };
    let living = now.par_iter().flat_map_iter(|&plant| match find(&then, plant.id) {
        Some(was) if shape_of(&was) != shape_of(plant) => [
            place(plant, was.size, shape_of(plant), Transition::FadeIn),
            place(plant, was.size, shape_of(&was), Transition::FadeOut),
        ],
        was => [place(plant, was.map_or(0.0, |was| was.size), shape_of(plant), Transition::Steady), None],
    });
    let dead = then
        .par_iter()
        .filter(|was| find(&now, was.id).is_none())
        .map(|was| place(was, was.size, shape_of(was), Transition::FadeOut));
    living.chain(dead).flatten().collect()
}
