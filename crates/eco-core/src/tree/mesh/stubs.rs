//! The stubs that dead branches leave on the lower trunk. They belong to the mesh, and not to the skeleton.

use glam::{Vec2, Vec3A};

use super::tessellation::Ring;
use crate::random::{Purpose, SubjectRng};
use crate::tree::look::Look;
use crate::tree::skeleton::Skeleton;

/// Stubs start above head height, and end at this share of the tree's height.
const LOWEST_M: f32 = 2.0;
const HIGHEST_SHARE: f32 = 0.62;

/// A tree in a stand has lost more branches than one in the open, and has this many times the stubs.
const STAND_DENSITY: f32 = 3.0;

const MAX_STUBS: usize = 400;

/// The rings of each stub, from the trunk's axis outward.
pub(super) fn rings(skeleton: &Skeleton, look: &Look, height_m: f32) -> Vec<[Ring; 4]> {
    let mut stubs = Vec::new();
    let Some(trunk) = skeleton.stems().next().filter(|_| look.dead_stubs > 0.0) else { return stubs };
    // The more stubs a species keeps, the thinner and longer they are.
    let slenderness = (1.0 + look.dead_stubs).sqrt();
    let per_m = look.dead_stubs * if skeleton.is_stand_grown { STAND_DENSITY } else { 1.0 };
    let mut rng = SubjectRng::new(skeleton.trunk_radius_m().to_bits().into(), Purpose::Painting, 0, 0);
    let mut next_m = LOWEST_M + rng.unit() / per_m;
    for (index, segment) in trunk.clone().zip(&skeleton.segments[trunk]) {
        let top_m = segment.tip().y.min(HIGHEST_SHARE * height_m);
        while next_m < top_m && segment.base.y <= next_m && !segment.is_gap && stubs.len() < MAX_STUBS {
            let along = (next_m - segment.base.y) / (segment.tip().y - segment.base.y);
            let trunk_m = segment.radius_m * (1.0 + (segment.taper - 1.0) * along);
            let bearing = Vec2::from_angle(2.4 * stubs.len() as f32 + rng.signed());
            let heading =
                Vec3A::new(bearing.x, 0.3 * rng.signed() + 0.5 / slenderness - 0.3, bearing.y).normalize();
            // In a stand the trunk hardly tapers, once it is stretched to its bole.
            let size_m = if skeleton.is_stand_grown { skeleton.trunk_radius_m() } else { trunk_m };
            let radius_m = size_m * (0.17 + 0.2 * rng.unit()) / slenderness.powf(1.7);
            let length_m = size_m
                * (0.2 * slenderness.powi(2) + 0.45 * slenderness.powi(5).min(14.0) * rng.unit().powi(2));
            let sag = Vec3A::from(rng.offset()) * 0.25 - Vec3A::Y * 0.08;
            let ring = |out: f32, taper: f32| Ring {
                centre: Vec3A::from(segment.at(along))
                    + heading * (trunk_m + out * length_m)
                    + sag * (length_m * out * out),
                radius_m: radius_m * taper,
                flare: 0.0,
                segment: index,
                along,
            };
            let base = Ring { centre: segment.at(along).into(), ..ring(0.0, 1.7) };
            // The longer it is, the thinner it has broken off.
            let end = ring(1.0, 0.85 / (1.0 + 0.02 * length_m / radius_m));
            let broken_face =
                Ring { centre: end.centre + heading * (0.05 * end.radius_m), radius_m: 0.0, ..end };
            stubs.push([base, ring(0.4, 0.85), end, broken_face]);
            next_m += 2.0 * rng.unit() / per_m;
        }
    }
    stubs
}
