//! From a year's plants, and perhaps an earlier year's, to instances.

use eco_core::forest::{Forest, Plant, Pose};
use glam::Vec3;
use rayon::prelude::*;

use super::canopy::Canopy;
use super::models::Catalogue;
use crate::Shading;
use crate::instance::{Instance, Life};
use crate::lod::vanishing_level;

/// A plant that lives through both years grows. One that dies dissolves, and so does its old shape when
/// it takes a new one.
pub(super) fn place_all(
    forest: &Forest,
    earlier: Option<&Forest>,
    catalogue: &Catalogue,
    canopy: &Canopy,
) -> Vec<Instance> {
    let place = |plant: &Plant, earlier_size: f32, shape: usize, life: Life| {
        let (pose, model) =
            (Pose::of(plant), catalogue.model(plant.species, shape).filter(|_| plant.size > 0.0)?);
        let height_m = forest.height_m(plant) * pose.stature;
        let ([brightness, warmth], [cover, canopy_height]) = (pose.tint, canopy.over(plant.place));
        Some(Instance {
            foot: Vec3::new(
                plant.place.x,
                forest.habitat().surface_m(plant.place) - Pose::SINKING * height_m,
                plant.place.y,
            ),
            scale: height_m / (2.0 * catalogue.shape(model).impostor.outline.centre_height_m),
            turn: pose.turn,
            model,
            life: life as u8,
            stature: ((pose.stature - 0.9) / 0.2 * 255.0).round() as u8,
            traits: [brightness, warmth, cover, canopy_height],
            age: (f32::from(plant.age) / Shading::OLDEST * 255.0) as u8,
            vigour: (plant.vigour() * 255.0) as u8,
            earlier_height: (earlier_size / plant.size * 65535.0) as u16,
            last_level: vanishing_level(height_m),
            height_m,
            ..Instance::alone()
        })
    };
    let shape_of = |plant: &Plant| Pose::of(plant).shape;
    let Some(earlier) = earlier else {
        return forest
            .plants()
            .par_iter()
            .filter_map(|plant| place(plant, plant.size, shape_of(plant), Life::Steady))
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
            place(plant, was.size, shape_of(plant), Life::Appearing),
            place(plant, was.size, shape_of(&was), Life::Vanishing),
        ],
        was => [place(plant, was.map_or(0.0, |was| was.size), shape_of(plant), Life::Steady), None],
    });
    let dead = then
        .par_iter()
        .filter(|was| find(&now, was.id).is_none())
        .map(|was| place(was, was.size, shape_of(was), Life::Vanishing));
    living.chain(dead).flatten().collect()
}
