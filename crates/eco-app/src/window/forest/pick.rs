//! The plant under the pointer.

use eco_core::forest::{Forest, Plant};
use glam::{Vec3, Vec3Swizzles};
use rayon::prelude::*;

/// The first plant that a ray meets before it has gone `ground_m`. A plant is a crown like an egg on a thin
/// stem, or if `flat` just the circle that it claims.
pub fn plant_along(forest: &Forest, eye: Vec3, ray: Vec3, ground_m: f32, flat: bool) -> Option<Plant> {
    let level = ray.xz().normalize_or_zero();
    let meeting = |plant: &Plant| {
        // Small plants are widened to a few pixels, so that they can be hit at all.
        let (offset, claim_m) = (plant.place - eye.xz(), forest.crown_radius_m(plant));
        let least_m = 0.003 * offset.length();
        let radius_m = (claim_m * if flat { 1.0 } else { 1.35 }).max(least_m);
        if offset.perp_dot(level).abs() > radius_m || claim_m == 0.0 {
            return None;
        }
        let (foot, height_m) = (
            Vec3::new(plant.place.x, forest.habitat().surface_m(plant.place), plant.place.y),
            forest.height_m(plant),
        );
        let through = |up_m: f32, across_m: f32, half_height_m: f32| {
            let axes = Vec3::new(across_m, half_height_m.max(0.5 * least_m), across_m);
            let (to_centre, way) = ((foot + Vec3::Y * up_m - eye) / axes, ray / axes);
            let nearest_m = to_centre.dot(way) / way.length_squared();
            let within = 1.0 - (to_centre - way * nearest_m).length_squared();
            Some(nearest_m - (within / way.length_squared()).sqrt())
                .filter(|&entry_m| entry_m > 0.0 && entry_m < ground_m + radius_m)
        };
        let entry_m = match flat {
            true => through(0.0, radius_m, 0.2 * radius_m),
            false => through(0.62 * height_m, radius_m, 0.38 * height_m)
                .or_else(|| through(0.25 * height_m, (0.025 * height_m).max(least_m), 0.5 * height_m)),
        }?;
        Some((entry_m, *plant))
    };
    forest.plants().par_iter().filter_map(meeting).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, plant)| plant)
}
