//! Chooses the one lake in a view whose shores are mirrored tree by tree.

use std::collections::BTreeMap;

use eco_core::forest::Habitat;
use glam::Vec3;

use crate::View;
use crate::frustum::{Bounds, Frustum};

/// A lake that spans less than this many steradians shows no single trees, and is not worth a pass.
const LEAST_SOLID_ANGLE: f32 = 0.012;

/// The standing water in and near a growth area, as a box and an area for each level.
pub(super) struct Lakes(Vec<(Bounds, f32)>);

impl Lakes {
    pub(super) fn new(habitat: &Habitat) -> Self {
        let (levels, size_m) = (habitat.site().water_levels(), habitat.area().size_m());
        let mut lakes = BTreeMap::new();
        for (cell, &level_m) in levels.values().iter().enumerate().filter(|(_, level_m)| !level_m.is_nan()) {
            let place = levels.centre(cell % levels.columns(), cell / levels.columns()) - habitat.corner();
            if (place - place.clamp(glam::Vec2::ZERO, size_m)).length() < 300.0 {
                let point = Vec3::new(place.x, level_m, place.y);
                let (bounds, area_m2) = lakes.entry(level_m.to_bits()).or_insert((Bounds::EMPTY, 0.0));
                (*bounds, *area_m2) = (
                    bounds.union(Bounds { low: point, high: point }),
                    *area_m2 + levels.cell_m().element_product(),
                );
            }
        }
        Self(lakes.into_values().collect())
    }

    /// The level of the lake that fills most of the view.
    pub(super) fn most_seen(&self, view: &View) -> Option<f32> {
        let eye = view.camera.eye();
        let frustum =
            Frustum::new(view.camera.clip_from_eye(view.aspect()) * glam::Mat4::from_translation(-eye));
        // From high above, water mirrors too little to matter.
        let seen = self
            .0
            .iter()
            .filter(|(bounds, _)| (0.0..250.0).contains(&(eye.y - bounds.low.y)) && frustum.may_see(bounds));
        let sized = seen
            .map(|(bounds, area_m2)| (area_m2 / (bounds.distance_m(eye).powi(2) + area_m2), bounds.low.y));
        sized
            .filter(|&(size, _)| size > LEAST_SOLID_ANGLE)
            .max_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, level_m)| level_m)
    }
}
