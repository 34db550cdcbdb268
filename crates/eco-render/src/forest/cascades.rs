//! Fits a forest's shadow cascades: two ahead of the camera, and one over all the plants.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::ForestScene;
use crate::daylight::Daylight;
use crate::frustum::Bounds;
use crate::shadows::{CASCADES, Cascade};
use crate::{Lod, Shading, View, Wind};

/// The sides of the squares that the near and the middle cascade cover.
const SIDES_M: [f32; 2] = [110.0, 520.0];

/// How far above the ground those two cascades reach, in the classic model and in the calibrated one.
const CASTER_HEIGHT_M: f32 = 35.0;
const CALIBRATED_CASTER_HEIGHT_M: f32 = 50.0;

impl ForestScene {
    pub(crate) fn cascades(&self, view: &View, daylight: &Daylight) -> [Option<Cascade>; CASCADES] {
        let has_shadows = view.plants && view.shading == Shading::Lit && daylight.sunlight != Vec3::ZERO;
        let Some(instances) = self.instances.as_ref().filter(|_| has_shadows) else {
            return [None; CASCADES];
        };
        // Below full quality, shadows neither sway nor grow between years, so they are seldom redrawn.
        let full_quality = view.detail >= 1.0;
        let year_blend = if full_quality { view.year_blend } else { 1.0 };
        let far = Cascade {
            bounds: instances.bounds,
            revision: self.revision,
            to_sun: daylight.to_sun,
            wind: Wind::default(),
            year_blend,
            level: Lod::IMPOSTOR,
        };
        let [near, middle] = SIDES_M.map(|side_m| {
            let bounds = self.cascade_bounds(view, side_m);
            let is_finer = (instances.bounds.high - instances.bounds.low).max_element() > 1.5 * side_m
                || (full_quality && side_m == SIDES_M[0]);
            (is_finer && bounds.distance_m(view.camera.eye()) < 0.5 * side_m)
                .then_some(Cascade { bounds, ..far })
        });
        let near = near.map(|near| {
            if full_quality {
                Cascade { level: Lod::IMPOSTOR - 1, wind: view.wind.on_trees(), ..near }
            } else {
                near
            }
        });
        [near, middle.filter(|_| full_quality), Some(far)]
    }

    /// A cascade's bounds ahead of the camera. They snap to a grid, so that the cached map often stays valid.
    fn cascade_bounds(&self, view: &View, side_m: f32) -> Bounds {
        let is_calibrated = self.model_set.as_ref().is_some_and(|model_set| model_set.is_deformed());
        let height_m = if is_calibrated { CALIBRATED_CASTER_HEIGHT_M } else { CASTER_HEIGHT_M };
        let step_m = side_m / 6.0;
        let centre =
            ((view.camera.eye() + view.camera.forward() * (0.3 * side_m)).xz() / step_m).round() * step_m;
        let samples =
            (0..25).map(|n| centre + (Vec2::new((n % 5) as f32, (n / 5) as f32) - 2.0) * (side_m / 4.0));
        samples.fold(Bounds::EMPTY, |bounds, position| {
            let low = Vec3::new(position.x, self.habitat.surface_m(position), position.y);
            bounds.union(Bounds { low, high: low + Vec3::Y * height_m })
        })
    }
}
