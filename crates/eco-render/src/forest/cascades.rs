//! Fits a forest's shadow maps to a view: the sun's cascades, of which two are ahead of the camera and one is over all
//! the plants, and the sky maps.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::ForestScene;
use crate::context::Context;
use crate::frustum::Bounds;
use crate::sampling::Sampling;
use crate::shadows::{CASCADES, Cascade, Casters};
use crate::sky_occlusion::{Ball, SkyCoverage};
use crate::{Lod, View, Wind};

/// The sides of the squares that the near and the middle cascade cover.
const SIDES_M: [f32; 2] = [110.0, 520.0];

/// How far above the ground those two cascades reach, in the classic model and in the calibrated one.
const CASTER_HEIGHT_M: f32 = 35.0;
const CALIBRATED_CASTER_HEIGHT_M: f32 = 50.0;

/// The radius of the near sky maps, and the least of the far ones.
const SKY_RADII_M: [f32; 2] = [70.0, 280.0];

/// The sky maps hold impostors, whose surfaces may be this far from those of the meshes.
const SKY_TOLERANCE_M: f32 = 0.6;

fn impostor_casters(revision: u64, year_blend: f32) -> Casters {
    Casters { revision, wind: Wind::default(), year_blend, level: Lod::IMPOSTOR }
}

impl ForestScene {
    /// The bounds of the growth area's plants and of all that a view shows, and the revision of those.
    fn casters_in(&self, context: &Context, view: &View) -> Option<(Bounds, Bounds, u64)> {
        let own = self.instances.as_ref().filter(|_| view.plants)?.bounds;
        let far = self.far_instances(context, view);
        Some(far.map_or((own, own, self.revision), |far| (own, own.union(far.bounds), far.revision)))
    }

    /// Only the near cascade is fine enough to show the sun's disc, so the others are kept from pass to pass.
    pub(crate) fn cascades(
        &self,
        context: &Context,
        view: &View,
        to_sun: Vec3,
        sampling: &Sampling,
    ) -> [Option<Cascade>; CASCADES] {
        let Some((own, all, revision)) = self.casters_in(context, view) else { return [None; CASCADES] };
        // Below full quality, shadows neither sway nor grow between years, so they are seldom redrawn.
        let full_quality = view.is_full_quality();
        let year_blend = if full_quality { view.year_blend } else { 1.0 };
        let far = Cascade { bounds: all, to_sun, casters: impostor_casters(revision, year_blend) };
        let [near, middle] = SIDES_M.map(|side_m| {
            let bounds = self.cascade_bounds(view, side_m);
            let is_finer =
                (all.high - all.low).max_element() > 1.5 * side_m || (full_quality && side_m == SIDES_M[0]);
            (is_finer && bounds.distance_m(view.camera.eye()) < 0.5 * side_m)
                .then_some(Cascade { bounds, ..far })
        });
        let near = near.map(|near| {
            if full_quality {
                Cascade {
                    casters: Casters {
                        level: Lod::IMPOSTOR - 1 - u32::from(view.is_converged()),
                        wind: view.wind.on_trees(),
                        ..near.casters
                    },
                    to_sun: sampling.to_sun(to_sun),
                    ..near
                }
            } else {
                near
            }
        });
        // Where the middle one is not used, it holds the growth area more finely than the far one can.
        let area = (own != all).then_some(Cascade { bounds: own, ..far });
        [near, middle.filter(|_| full_quality).or(area), Some(far)]
    }

    /// While the view `is_moving`, the maps hold the later year, and so are not redrawn as the plants grow into it.
    pub(crate) fn sky_coverage(
        &self,
        context: &Context,
        view: &View,
        is_moving: bool,
    ) -> Option<SkyCoverage> {
        const CROWN_HEIGHT_M: f32 = 12.0;
        let (_, Bounds { low, high }, revision) = self.casters_in(context, view)?;
        let whole = Ball { centre: low.midpoint(high), radius_m: 0.67 * low.distance(high) };
        let eye = view.camera.eye();
        let above_ground_m = (eye.y - self.habitat.drawn_surface_m(eye.xz())).max(1.0);
        // Sizes and places go in steps, so that the cached maps often stay valid.
        let ahead = |radius_m: f32| {
            let step_m = radius_m / 4.0;
            let place = ((eye + view.camera.forward() * (0.5 * radius_m)).xz() / step_m).round() * step_m;
            Ball {
                centre: Vec3::new(place.x, self.habitat.drawn_surface_m(place) + CROWN_HEIGHT_M, place.y),
                radius_m,
            }
        };
        let [near_m, least_far_m] = SKY_RADII_M;
        let far_m = least_far_m * (2.0 * above_ground_m / least_far_m).log2().ceil().max(0.0).exp2();
        let near = (above_ground_m < near_m && whole.radius_m > 1.5 * near_m).then(|| ahead(near_m));
        Some(SkyCoverage {
            balls: [near, Some(if far_m < whole.radius_m { ahead(far_m) } else { whole })],
            casters: impostor_casters(revision, if is_moving { 1.0 } else { view.year_blend }),
            tolerance_m: SKY_TOLERANCE_M,
            reach: 1.0,
            may_lag: is_moving,
        })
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
            let low = Vec3::new(position.x, self.habitat.drawn_surface_m(position), position.y);
            bounds.union(Bounds { low, high: low + Vec3::Y * height_m })
        })
    }
}
