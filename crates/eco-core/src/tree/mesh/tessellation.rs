//! Tessellation: the vertices and triangles of one tube, from its rings.

use std::f32::consts::{PI, TAU};

use glam::{FloatExt, Vec2, Vec3A};

use super::vertex::{SharedAttributes, Vertex};

/// The width of one tile of bark, and the limit on the tiles round a stem.
pub(super) const BARK_TILE_M: f32 = 0.8;
pub(super) const MAX_BARK_REPEATS: u32 = 8;

/// Bark shrinks with a stem's radius only down to this fraction of the radius at its base.
const MIN_BARK_SCALE: f32 = 0.3;

/// The cosine and sine of 120°, since most tubes have three sides.
const THIRD_TURN: Vec2 = Vec2::new(-0.5, 0.866_025_4);

/// A cross section of a tube. The last of a stem is its apex.
#[derive(Clone, Copy)]
pub(super) struct Ring {
    pub centre: Vec3A,
    pub radius_m: f32,
    /// The root flare: how much the ring is widened, over its radius.
    pub flare: f32,
    pub segment: usize,
    pub along: f32,
}

impl Ring {
    /// The ring at the fraction `t` of the way to the `next`.
    pub(super) fn toward(&self, next: &Self, t: f32) -> Self {
        let from_along = if self.segment == next.segment { self.along } else { 0.0 };
        Self {
            centre: self.centre.lerp(next.centre, t),
            radius_m: self.radius_m.lerp(next.radius_m, t),
            flare: self.flare.lerp(next.flare, t),
            segment: next.segment,
            along: from_along.lerp(next.along, t),
        }
    }
}

/// The point of a tube's axis that is nearest to `point`, and the tube's radius there.
pub(super) fn nearest_on_axis(rings: &[Ring], point: Vec3A) -> (Vec3A, f32) {
    let on_span = |pair: &[Ring]| {
        let span = pair[1].centre - pair[0].centre;
        let t = ((point - pair[0].centre).dot(span) / span.length_squared().max(1e-12)).clamp(0.0, 1.0);
        (pair[0].centre + span * t, pair[0].radius_m.lerp(pair[1].radius_m, t))
    };
    let nearer = |a: &(Vec3A, f32), b: &(Vec3A, f32)| {
        a.0.distance_squared(point).total_cmp(&b.0.distance_squared(point))
    };
    rings.windows(2).map(on_span).min_by(nearer).unwrap_or((point, 0.0))
}

/// A part of a mesh that is yet to be filled.
pub(super) struct MeshSlice<'a> {
    /// The index in the mesh of its first vertex.
    pub first: u32,
    pub vertices: &'a mut [Vertex],
    pub triangles: &'a mut [[u32; 3]],
}

impl MeshSlice<'_> {
    pub(super) fn split_off(&mut self, vertices: usize, triangles: usize) -> Self {
        self.first += vertices as u32;
        Self {
            first: self.first - vertices as u32,
            vertices: self.vertices.split_off_mut(..vertices).unwrap_or_default(),
            triangles: self.triangles.split_off_mut(..triangles).unwrap_or_default(),
        }
    }

    /// Fills it with a round tube that is closed at its base.
    #[inline]
    pub(super) fn fill(
        &mut self,
        rings: &[Ring],
        sides: usize,
        radius_m: impl Fn(&Ring) -> f32,
        attributes: impl Fn(&Ring) -> SharedAttributes,
    ) {
        let last = rings.len() - 1;
        // The bark tiles a whole number of times round the stem, and as often along it as keeps it square.
        let repeats =
            ((TAU * rings[0].radius_m / BARK_TILE_M + 0.5) as u32).clamp(1, MAX_BARK_REPEATS) as f32;
        let step = if sides == 3 { THIRD_TURN } else { Vec2::from_angle(TAU / sides as f32) };
        let (mut outgoing, mut span_m) = (rings[1].centre - rings[0].centre).normalize_and_length();
        let mut heading = outgoing;
        let mut across = outgoing.any_orthonormal_vector();
        let mut v = 0.0;
        for (index, (ring, vertices)) in rings.iter().zip(self.vertices.chunks_mut(sides + 1)).enumerate() {
            if index > 0 {
                let incoming = outgoing;
                let mean_m = f32::midpoint(ring.radius_m, rings[index - 1].radius_m);
                v -= span_m * repeats / (TAU * mean_m.max(MIN_BARK_SCALE * rings[0].radius_m).max(1e-6));
                if index == last {
                    vertices[0] =
                        Vertex::new(ring.centre, incoming, [repeats / 2.0, v], 0.0, attributes(ring));
                    break;
                }
                (outgoing, span_m) = (rings[index + 1].centre - ring.centre).normalize_and_length();
                heading = (incoming + outgoing).normalize_or(incoming);
                across = across
                    .reject_from_normalized(heading)
                    .try_normalize()
                    .unwrap_or_else(|| heading.any_orthonormal_vector());
            }
            let binormal = heading.cross(across);
            let attributes = attributes(ring);
            let radius_m = radius_m(ring);
            let mut on_circle = Vec2::X;
            for (side, vertex) in (0_u16..).zip(&mut vertices[..sides]) {
                let outward = across * on_circle.x + binormal * on_circle.y;
                let turn = f32::from(side) / sides as u32 as f32;
                *vertex = Vertex::new(
                    ring.centre + outward * radius_m,
                    outward,
                    [turn * repeats, v],
                    0.0,
                    attributes,
                );
                on_circle = step.rotate(on_circle);
            }
            vertices[sides] = vertices[0];
            vertices[sides].uv[0] = repeats;
        }

        join_rings(self.first, sides, self.triangles);
    }
}

/// The factor that gives a polygon of `sides` the mean width of the circle round it.
pub(super) fn polygon_widening(sides: usize) -> f32 {
    let half_angle = PI / sides as f32;
    half_angle / half_angle.sin()
}

/// The triangles of a tube with so many `rings`, of which the last is its apex.
pub(super) fn triangle_count(rings: usize, sides: usize) -> usize {
    2 * sides * (rings - 1) - 2
}

/// Fills `triangles` with those of a tube whose vertices begin at `first`: its base, its walls and its tip.
#[inline]
pub(super) fn join_rings(first: u32, sides: usize, triangles: &mut [[u32; 3]]) {
    let sides = sides as u32;
    let (base, rest) = triangles.split_at_mut(sides as usize - 2);
    let (walls, apex) = rest.split_at_mut(rest.len() - sides as usize);
    base.iter_mut().zip(first + 1..).for_each(|(triangle, corner)| *triangle = [first, corner + 1, corner]);
    let mut start = first;
    for wall in walls.chunks_mut(2 * sides as usize) {
        for (pair, corner) in wall.as_chunks_mut().0.iter_mut().zip(start..) {
            let above = corner + sides + 1;
            *pair = [[corner, corner + 1, above + 1], [corner, above + 1, above]];
        }
        start += sides + 1;
    }
    apex.iter_mut()
        .zip(start..)
        .for_each(|(triangle, corner)| *triangle = [corner, corner + 1, start + sides + 1]);
}
