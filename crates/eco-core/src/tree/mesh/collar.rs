//! Branch collars: a fillet that blends a limb into its parent, so that no crease shows where the tubes meet.

use glam::Vec3A;

use super::rings;
use super::tessellation::Ring;
use crate::tree::skeleton::Skeleton;

/// How far from the parent's surface the fillet reaches, and how much it swells the limb, in the limb's radii.
const REACH: f32 = 3.0;
const SWELL: f32 = 0.95;

const RINGS: u32 = 4;

/// A limb that leaves at a narrower angle, by its sine, gets no longer a collar.
const MIN_SINE: f32 = 0.35;

/// The parent's wood round a fork.
#[derive(Clone, Copy)]
pub(super) struct Collar {
    fork: Vec3A,
    /// From the fork along the parent's axis: back, and onward.
    spans: [Vec3A; 2],
    pub parent_radius_m: f32,
    radius_m: f32,
}

impl Collar {
    /// The collar of the stem that begins with segment `first`, if that stands on wood.
    pub(super) fn of(skeleton: &Skeleton, first: usize) -> Option<Self> {
        let limb = &skeleton.segments[first];
        let index = limb.parent? as usize;
        let parent = Some(&skeleton.segments[index]).filter(|parent| !parent.is_gap)?;
        let next = skeleton.segments.get(index + 1).filter(|next| next.continues);
        let parent_radius_m = parent.radius_m * (1.0 + (parent.taper - 1.0) * limb.along);
        let onward = match next {
            Some(next) => (next.tip() - limb.base).normalize_or_zero() * (8.0 * parent_radius_m),
            None => parent.tip() - limb.base,
        };
        let spans = [parent.heading() * (-8.0 * parent_radius_m), onward].map(Vec3A::from);
        Some(Self { fork: limb.base.into(), spans, parent_radius_m, radius_m: limb.radius_m })
    }

    /// Adds the rings that the fillet needs, where the limb comes out of its parent.
    pub(super) fn add_rings(&self, rings: &mut Vec<Ring>) {
        let heading = (rings[1].centre - rings[0].centre).normalize_or_zero();
        let sine = heading.cross(self.spans[1].normalize_or_zero()).length().max(MIN_SINE);
        let from_m = (self.parent_radius_m - 0.7 * self.radius_m).max(0.4 * self.parent_radius_m) / sine;
        let to_m = (self.parent_radius_m + REACH * self.radius_m) / sine;
        let step_m = (to_m - from_m) / (RINGS - 1) as f32;
        rings::insert(rings, (0..RINGS).map(|ring| from_m + step_m * ring as f32), 0.3 * step_m);
    }

    /// The parent's normal near `point`, and its weight: 1 on the parent's surface, and 0 beyond the collar.
    pub(super) fn blend(&self, point: Vec3A) -> (Vec3A, f32) {
        let offset = point - self.fork;
        let [back, onward] = self.spans.map(|span| {
            offset - span * (offset.dot(span) / span.length_squared().max(1e-12)).clamp(0.0, 1.0)
        });
        let from_axis = if back.length_squared() < onward.length_squared() { back } else { onward };
        let (normal, distance_m) = from_axis.normalize_and_length();
        let nearness = (1.0 - (distance_m - self.parent_radius_m) / (REACH * self.radius_m)).clamp(0.0, 1.0);
        (normal, nearness * nearness)
    }

    /// How far a point of the limb moves along its normal, `outward`. Where the two surfaces already run together
    /// it stays.
    pub(super) fn swell_m(&self, point: Vec3A, outward: Vec3A) -> f32 {
        let (normal, weight) = self.blend(point);
        let has_room = (3.0 * (1.0 - self.radius_m / self.parent_radius_m)).clamp(0.1, 1.0);
        SWELL * self.radius_m * weight * has_room * (1.0 - normal.dot(outward)).min(1.0)
    }
}
