//! Fillets at forks: near one, the points of both tubes move to the surface of their smooth union.
//!
//! That is where the quadratic smooth minimum of their signed distances is zero. The tubes then meet at a tangent, with one
//! normal and one colour, and the relief of their bark interlocks.

use glam::Vec3A;

use super::patch::{Patch, Projection, SurfacePoint};
use crate::math::smoothstep;

/// The width of the smooth minimum where the surfaces face each other, in the limb's radii.
pub(super) const WIDTH: f32 = 2.0;

/// The distances from the fork between which a fillet fades out, likewise.
const REACH: [f32; 2] = [3.0, 5.5];

const NEWTON_STEPS: usize = 4;

/// A fork, as one of its two tubes sees it.
#[derive(Clone, Copy)]
pub(super) struct Fork<'a> {
    /// Where the limb's axis leaves its parent.
    centre: Vec3A,
    radius_m: f32,
    /// This tube and the other, each with its ring that is nearest to the centre.
    tubes: [(&'a Patch, usize); 2],
}

impl<'a> Fork<'a> {
    /// As the parent sees it. There is none if the limb stays inside it.
    pub(super) fn new(parent: &'a Patch, limb: &'a Patch) -> Option<Self> {
        let from_base = |ring: &usize| parent.rings[*ring].centre.distance_squared(limb.rings[0].centre);
        let nearest = (0..parent.rings.len()).min_by(|a, b| from_base(a).total_cmp(&from_base(b)))?;
        let projections = limb.rings.iter().map(|ring| parent.project(ring.centre, nearest));
        let (exit, on_parent) = projections.enumerate().find(|(_, projection)| projection.height_m > 0.0)?;
        let ring = limb.rings[exit];
        Some(Self {
            centre: ring.centre - on_parent.normal * on_parent.height_m,
            radius_m: limb.rings[0].radius_m.min(parent.rings[on_parent.ring].radius_m),
            tubes: [(parent, on_parent.ring), (limb, exit)],
        })
    }

    pub(super) fn seen_from_limb(mut self) -> Self {
        self.tubes.reverse();
        self
    }

    /// Where the surfaces already run together it is 0, or the fork would bulge.
    fn width_m(&self, point: Vec3A, [own, other]: &[Projection; 2]) -> f32 {
        let nearness = smoothstep(REACH[1], REACH[0], point.distance(self.centre) / self.radius_m);
        WIDTH * self.radius_m * nearness * 0.5 * own.normal.distance(other.normal)
    }

    /// How far a point of this tube moves, and the point of the other tube whose colour it takes, with its share.
    fn pull(&self, start: Vec3A, own_ring: usize) -> Option<(Vec3A, usize, f32)> {
        let [(own, _), (other, other_ring)] = self.tubes;
        let project = |point: Vec3A| [own.project(point, own_ring), other.project(point, other_ring)];
        let first = project(start);
        let width_m = self.width_m(start, &first);
        if first[1].height_m.abs() >= width_m {
            return None;
        }
        // A point that is inside the other tube goes less far, and so stays under the fillet.
        let exposure = smoothstep(-0.6 * width_m, 0.0, first[1].height_m);
        let mut point = start;
        let mut share = 0.0;
        for _ in 0..NEWTON_STEPS {
            let [a, b] = project(point);
            let own_m = a.height_m - first[0].height_m;
            let overlap = (1.0 - (own_m - b.height_m).abs() / width_m).max(0.0);
            let height_m = own_m.min(b.height_m) - 0.25 * overlap * overlap * width_m;
            share = if own_m < b.height_m { 0.5 * overlap } else { 1.0 - 0.5 * overlap };
            let gradient = a.normal.lerp(b.normal, share);
            point -= (gradient * (height_m / gradient.length_squared().max(0.05)))
                .clamp_length_max(0.35 * width_m);
        }
        Some(((point - start) * exposure, first[1].point, share))
    }
}

/// The points of a tube that has these forks.
pub(super) fn apply(patch: &Patch, forks: &[Fork<'_>]) -> Vec<SurfacePoint> {
    let stride = patch.sides + 1;
    let mut points = patch.points.clone();
    for fork in forks {
        let reach_m = REACH[1] * fork.radius_m;
        let rings = patch.rings.iter().enumerate();
        for (ring, _) in
            rings.filter(|(_, ring)| ring.centre.distance(fork.centre) < reach_m + 2.0 * ring.radius_m)
        {
            let own = ring * stride..(ring + 1) * stride;
            for (point, start) in points[own.clone()].iter_mut().zip(&patch.points[own]) {
                if start.position.distance(fork.centre) < reach_m
                    && let Some((shift, other, share)) = fork.pull(start.position, ring)
                {
                    point.position += shift;
                    point.attributes.blend_colour(&fork.tubes[1].0.points[other].attributes, share);
                }
            }
        }
    }
    points
}
