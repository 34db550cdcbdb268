//! Picking: the plant under the pointer, by ray-ellipsoid intersection.

use eco_core::forest::{Forest, Individual};
use glam::{Vec3, Vec3Swizzles};
use rayon::prelude::*;

/// The smallest apparent radius of a plant, so that small plants can be hit at all.
const MIN_RADIUS_RAD: f32 = 0.003;
/// The ellipsoid of the stem, as shares of the plant's height.
const STEM_CENTRE: f32 = 0.25;
const STEM_HALF_HEIGHT: f32 = 0.5;
const STEM_RADIUS: f32 = 0.025;
/// The half height of a schematic disc, as a share of its radius.
const DISC_HALF_HEIGHT: f32 = 0.2;

/// The first wanted plant that a ray hits within `ground_m`. A plant is two ellipsoids, its crown and its stem, or if
/// `flat` a disc on the ground.
pub fn pick_plant(
    forest: &Forest,
    eye: Vec3,
    ray: Vec3,
    ground_m: f32,
    flat: bool,
    is_wanted: impl Fn(&Individual) -> bool + Sync,
) -> Option<Individual> {
    let horizontal = ray.xz().normalize_or_zero();
    let intersect = |plant: Individual| {
        let offset = plant.place - eye.xz();
        // Where a crown is drawn wider than the model has it, its dense part ends half way between the two.
        let dense_radius_m = plant.crown_radius_m.midpoint(plant.drawn_crown_radius_m);
        let crown_radius_m = if flat { plant.crown_radius_m } else { dense_radius_m };
        let min_radius_m = MIN_RADIUS_RAD * offset.length();
        let radius_m = crown_radius_m.max(min_radius_m);
        if offset.perp_dot(horizontal).abs() > radius_m || crown_radius_m == 0.0 {
            return None;
        }
        let base = Vec3::new(plant.place.x, forest.habitat().drawn_surface_m(plant.place), plant.place.y);
        let height_m = plant.height_m;
        let hit_ellipsoid = |up_m: f32, across_m: f32, half_height_m: f32| {
            let axes = Vec3::new(across_m, half_height_m.max(0.5 * min_radius_m), across_m);
            let to_centre = (base + Vec3::Y * up_m - eye) / axes;
            let direction = ray / axes;
            let nearest_m = to_centre.dot(direction) / direction.length_squared();
            let discriminant = 1.0 - (to_centre - direction * nearest_m).length_squared();
            Some(nearest_m - (discriminant / direction.length_squared()).sqrt())
                .filter(|&entry_m| entry_m > 0.0 && entry_m < ground_m + radius_m)
        };
        let entry_m = match flat {
            true => hit_ellipsoid(0.0, radius_m, DISC_HALF_HEIGHT * radius_m),
            false => {
                let half_crown_m = (height_m - plant.crown_base_m) / 2.0;
                hit_ellipsoid(height_m - half_crown_m, radius_m, half_crown_m).or_else(|| {
                    hit_ellipsoid(
                        STEM_CENTRE * height_m,
                        (STEM_RADIUS * height_m).max(min_radius_m),
                        STEM_HALF_HEIGHT * height_m,
                    )
                })
            }
        }?;
        Some((entry_m, plant))
    };
    forest
        .par_individuals()
        .filter(&is_wanted)
        .filter_map(intersect)
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, plant)| plant)
}
