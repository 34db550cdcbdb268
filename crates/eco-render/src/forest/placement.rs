//! Builds instances from one year's plants, and optionally from an earlier year's to blend from.

use std::sync::Arc;

use eco_core::forest::{Appearance, Forest, Individual};
use eco_core::tree::Proportions;
use glam::Vec3;
use rayon::prelude::*;

use super::canopy::Canopy;
use super::models::{ModelSet, PlantModels};
use crate::Shading;
use crate::instance::{Instance, Transition, pack_sizes};
use crate::lod::subpixel_level;

/// A plant that lives through both years grows. One that dies fades out, and so does its old shape when
/// it takes a new one.
pub(super) fn build_instances(
    forest: &Forest,
    earlier: Option<&Forest>,
    model_set: &ModelSet,
    models: &[Arc<PlantModels>],
    canopy: &Canopy,
) -> Vec<Instance> {
    let earlier_canopy =
        earlier.filter(|_| !model_set.is_deformed()).map(|earlier| Canopy::new(earlier, models));
    // `before` is the plant in the earlier year, if it lived then.
    let instance = |plant: &Individual, before: Option<&Individual>, shape: usize, transition: Transition| {
        let appearance = Appearance::of(plant);
        let model = model_set.model(plant.species, shape).filter(|_| plant.relative_height > 0.0)?;
        let [brightness, warmth] = appearance.tint;
        let [cover, canopy_height] = canopy.cover_and_height_at(plant.place);
        let (openness, open_side) = canopy.openness(plant.place, plant.height_m, plant.crown_radius_m);
        let mut instance = Instance {
            base: Vec3::new(plant.place.x, forest.habitat().drawn_surface_m(plant.place), plant.place.y),
            yaw: appearance.rotation,
            model,
            transition: transition as u8,
            tint_and_canopy: [brightness, warmth, cover, canopy_height],
            open_side: (open_side * 127.0).to_array().map(|part| part as i8),
            age: (f32::from(plant.age) / Shading::RAMP_MAX_AGE * 255.0) as u8,
            vigour: (plant.vigour * 255.0) as u8,
            ..Instance::identity()
        };
        if model_set.is_deformed() {
            let rest = &model_set.rest_shapes(plant.species)?[shape];
            let now = Appearance::proportions(plant, rest);
            let then = match before {
                Some(before) if before == plant => now,
                Some(before) => Appearance::proportions(before, rest),
                None => Proportions::default(),
            };
            instance.sizes = pack_sizes(now);
            instance.earlier_sizes = pack_sizes(then);
            // Culling must allow for both years.
            instance.height_m = now.height_m.max(then.height_m);
            instance.scale = now.crown_radius_m.max(then.crown_radius_m) / rest.proportions.crown_radius_m;
        } else {
            let earlier_height = before.map_or(0.0, |before| before.relative_height);
            instance.height_m = plant.height_m * appearance.height_scale;
            // The calibrated model simulates its crown bases. A classic plant's follows from its neighbours.
            instance.openness = (openness * 255.0) as u8;
            if let Some((canopy, before)) = earlier_canopy.as_ref().zip(before) {
                let (openness, open_side) =
                    canopy.openness(before.place, before.height_m, before.crown_radius_m);
                instance.set_earlier_neighbourhood(
                    canopy.cover_and_height_at(before.place),
                    openness,
                    open_side,
                );
            }
            instance.scale = instance.height_m / (2.0 * model_set.shape(model).impostor.info.centre_height_m);
            instance.height_variation = ((appearance.height_scale - 0.9) / 0.2 * 255.0).round() as u8;
            instance.earlier_height = (earlier_height / plant.relative_height * f32::from(u16::MAX)) as u16;
        }
        instance.base.y -= model_set.sunk_m(instance.height_m);
        instance.cull_level = subpixel_level(instance.height_m);
        Some(instance)
    };
    let shape_of = |plant: &Individual| match model_set.rest_shapes(plant.species) {
        Some(shapes) if model_set.is_deformed() => Appearance::nearest_shape(plant, shapes),
        _ => Appearance::of(plant).shape,
    };
    let Some(earlier) = earlier else {
        return forest
            .par_individuals()
            .filter_map(|plant| instance(&plant, Some(&plant), shape_of(&plant), Transition::Steady))
            .collect();
    };

    let instances_of = |change: (Option<Individual>, Option<Individual>)| match &change {
        (before, Some(plant)) => {
            let before = before.as_ref();
            let shape = shape_of(plant);
            match before.map(shape_of) {
                Some(earlier_shape) if earlier_shape != shape => [
                    instance(plant, before, shape, Transition::FadeIn),
                    instance(plant, before, earlier_shape, Transition::FadeOut),
                ],
                _ => [instance(plant, before, shape, Transition::Steady), None],
            }
        }
        (Some(dead), None) => [instance(dead, Some(dead), shape_of(dead), Transition::FadeOut), None],
        (None, None) => [None; 2],
    };
    forest
        .par_changes_since(earlier)
        .flat_map_iter(|change| instances_of(change).into_iter().flatten())
        .collect()
}
