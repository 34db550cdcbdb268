//! Where a forest's shadow maps lie: two ahead of the camera, and one over all the plants.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::ForestScene;
use crate::daylight::Daylight;
use crate::frustum::Bounds;
use crate::shadows::{CASCADES, Cascade};
use crate::{Lod, Shading, View, Wind};

/// The sides of the squares that the near and the middle map cover.
const SIDES_M: [f32; 2] = [110.0, 520.0];

impl ForestScene {
    pub(crate) fn cascades(&self, view: &View, daylight: &Daylight) -> [Option<Cascade>; CASCADES] {
        let casts = view.plants && view.shading == Shading::Lit && daylight.sunlight != Vec3::ZERO;
        let Some(stand) = self.stand.as_ref().filter(|_| casts) else { return [None; CASCADES] };
        // Below full quality, shadows neither sway nor grow between years, so they are seldom drawn again.
        let fine = view.detail >= 1.0;
        let year_blend = if fine { view.year_blend } else { 1.0 };
        let far = Cascade {
            bounds: stand.bounds,
            revision: self.revision,
            to_sun: daylight.to_sun,
            wind: Wind::default(),
            year_blend,
            level: Lod::IMPOSTOR,
        };
        let [near, middle] = SIDES_M.map(|side_m| {
            let bounds = self.ahead_of(view, side_m);
            let is_finer = (stand.bounds.high - stand.bounds.low).max_element() > 1.5 * side_m
                || (fine && side_m == SIDES_M[0]);
            (is_finer && bounds.distance_m(view.camera.eye()) < 0.5 * side_m)
                .then_some(Cascade { bounds, ..far })
        });
        let near = near.map(|near| {
            if fine { Cascade { level: Lod::IMPOSTOR - 1, wind: view.wind.on_trees(), ..near } } else { near }
        });
        [near, middle.filter(|_| fine), Some(far)]
    }

    /// A box of land and trees ahead of the camera. It moves in steps, so that it often stays the same.
    fn ahead_of(&self, view: &View, side_m: f32) -> Bounds {
        let step_m = side_m / 6.0;
        let centre =
            ((view.camera.eye() + view.camera.forward() * (0.3 * side_m)).xz() / step_m).round() * step_m;
        let marks =
            (0..25).map(|n| centre + (Vec2::new((n % 5) as f32, (n / 5) as f32) - 2.0) * (side_m / 4.0));
        marks.fold(Bounds::EMPTY, |bounds, place| {
            let low = Vec3::new(place.x, self.habitat.surface_m(place), place.y);
            bounds.union(Bounds { low, high: low + Vec3::Y * 35.0 })
        })
    }
}
