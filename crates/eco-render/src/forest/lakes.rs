//! Chooses the one lake in a view that gets a planar reflection.

use std::collections::BTreeMap;

use eco_core::forest::Habitat;
use glam::Vec3;

use crate::View;
use crate::frustum::{Bounds, Frustum};

/// A lake that spans less than this many steradians shows no single trees, and is not worth a pass.
const MIN_SOLID_ANGLE: f32 = 0.012;

/// Water further than this from the growth area is ignored.
const MAX_DISTANCE_M: f32 = 300.0;

/// From higher above the water than this, its Fresnel reflection is too weak to matter.
const MAX_EYE_HEIGHT_M: f32 = 250.0;

/// The standing water in and near a growth area, as a box and an area for each level.
pub(super) struct Lakes(Vec<(Bounds, f32)>);

impl Lakes {
    pub(super) fn new(habitat: &Habitat) -> Self {
        let levels = habitat.site().water_levels();
        let size_m = habitat.area().size_m();
        let mut lakes = BTreeMap::new();
        for (cell, &level_m) in levels.values().iter().enumerate().filter(|(_, level_m)| !level_m.is_nan()) {
            let position = levels.centre(cell % levels.columns(), cell / levels.columns()) - habitat.corner();
            if (position - position.clamp(glam::Vec2::ZERO, size_m)).length() < MAX_DISTANCE_M {
                let point = Vec3::new(position.x, level_m, position.y);
                let (bounds, area_m2) = lakes.entry(level_m.to_bits()).or_insert((Bounds::EMPTY, 0.0));
                *bounds = bounds.union(Bounds { low: point, high: point });
                *area_m2 += levels.cell_m().element_product();
            }
        }
        Self(lakes.into_values().collect())
    }

    /// The level of the lake that fills most of the view.
    pub(super) fn largest_in_view(&self, view: &View) -> Option<f32> {
        let eye = view.camera.eye();
        let frustum =
            Frustum::new(view.camera.clip_from_eye(view.aspect()) * glam::Mat4::from_translation(-eye));
        let visible = self.0.iter().filter(|(bounds, _)| {
            (0.0..MAX_EYE_HEIGHT_M).contains(&(eye.y - bounds.low.y)) && frustum.may_intersect(bounds)
        });
        let solid_angles = visible
            .map(|(bounds, area_m2)| (area_m2 / (bounds.distance_m(eye).powi(2) + area_m2), bounds.low.y));
        solid_angles
            .filter(|&(solid_angle, _)| solid_angle > MIN_SOLID_ANGLE)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, level_m)| level_m)
    }
}
