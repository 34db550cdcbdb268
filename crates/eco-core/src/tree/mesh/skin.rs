//! The vertices and triangles of one tube, from its rings.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3A};

use super::vertex::{Anchor, Vertex};

/// A cross section of a tube. The last of a stem is its point.
#[derive(Clone, Copy)]
pub(super) struct Ring {
    pub centre: Vec3A,
    pub radius_m: f32,
    /// How far the roots swell the ring, over its radius.
    pub flare: f32,
    pub segment: usize,
    pub along: f32,
}

/// A part of a mesh that is yet to be filled.
pub(super) struct Room<'a> {
    /// The index in the mesh of its first vertex.
    pub first: u32,
    pub vertices: &'a mut [Vertex],
    pub triangles: &'a mut [[u32; 3]],
}

impl Room<'_> {
    pub(super) fn split_off(&mut self, vertices: usize, triangles: usize) -> Self {
        self.first += vertices as u32;
        Self {
            first: self.first - vertices as u32,
            vertices: self.vertices.split_off_mut(..vertices).unwrap_or_default(),
            triangles: self.triangles.split_off_mut(..triangles).unwrap_or_default(),
        }
    }

    /// Fills it with a tube that is closed at its base. `lobes` are their number and their depth.
    #[inline]
    pub(super) fn fill(
        self,
        rings: &[Ring],
        sides: usize,
        lobes: Option<(f32, f32)>,
        girth_m: impl Fn(&Ring) -> f32,
        anchor: impl Fn(&Ring) -> Anchor,
    ) {
        let last = rings.len() - 1;
        // The bark tiles a whole number of times round the stem, and as often along it as keeps it square.
        let repeats = ((TAU * rings[0].radius_m / 0.8 + 0.5) as u32).clamp(1, 8) as f32;
        let step =
            if sides == 3 { Vec2::new(-0.5, 0.866_025_4) } else { Vec2::from_angle(TAU / sides as f32) };
        let (mut leaving, mut span_m) = (rings[1].centre - rings[0].centre).normalize_and_length();
        let (mut heading, mut across, mut v) = (leaving, leaving.any_orthonormal_vector(), 0.0);
        for (index, (ring, vertices)) in rings.iter().zip(self.vertices.chunks_mut(sides + 1)).enumerate() {
            if index > 0 {
                let (arriving, mean_m) = (leaving, f32::midpoint(ring.radius_m, rings[index - 1].radius_m));
                v -= span_m * repeats / (TAU * mean_m.max(0.3 * rings[0].radius_m).max(1e-6));
                if index == last {
                    vertices[0] = Vertex::new(ring.centre, arriving, [repeats / 2.0, v], 0.0, anchor(ring));
                    break;
                }
                (leaving, span_m) = (rings[index + 1].centre - ring.centre).normalize_and_length();
                heading = (arriving + leaving).normalize_or(arriving);
                across = across
                    .reject_from_normalized(heading)
                    .try_normalize()
                    .unwrap_or_else(|| heading.any_orthonormal_vector());
            }
            let (onward, anchor, girth_m, mut round) =
                (heading.cross(across), anchor(ring), girth_m(ring), Vec2::X);
            for (side, vertex) in (0_u16..).zip(&mut vertices[..sides]) {
                let (outward, turn) =
                    (across * round.x + onward * round.y, f32::from(side) / sides as u32 as f32);
                let (swell, normal) = if ring.flare > 0.01 || lobes.is_some() {
                    ridged(outward, heading, turn, ring.flare, lobes)
                } else {
                    (1.0, outward)
                };
                *vertex = Vertex::new(
                    ring.centre + outward * (girth_m * swell),
                    normal,
                    [turn * repeats, v],
                    0.0,
                    anchor,
                );
                round = step.rotate(round);
            }
            vertices[sides] = vertices[0];
            vertices[sides].uv[0] = repeats;
        }

        let (first, sides) = (self.first, sides as u32);
        let (base, rest) = self.triangles.split_at_mut(sides as usize - 2);
        let (walls, point) = rest.split_at_mut(rest.len() - sides as usize);
        base.iter_mut()
            .zip(first + 1..)
            .for_each(|(triangle, corner)| *triangle = [first, corner + 1, corner]);
        let mut start = first;
        for wall in walls.chunks_mut(2 * sides as usize) {
            for (pair, corner) in wall.as_chunks_mut().0.iter_mut().zip(start..) {
                let above = corner + sides + 1;
                *pair = [[corner, corner + 1, above + 1], [corner, above + 1, above]];
            }
            start += sides + 1;
        }
        point
            .iter_mut()
            .zip(start..)
            .for_each(|(triangle, corner)| *triangle = [corner, corner + 1, start + sides + 1]);
    }
}

/// The factor on a trunk's radius, and its normal, at the share `turn` of the way round it.
fn ridged(outward: Vec3A, heading: Vec3A, turn: f32, flare: f32, lobes: Option<(f32, f32)>) -> (f32, Vec3A) {
    // Five uneven buttresses, whose flanks turn the normal aside.
    let (aside, phase) = (heading.cross(outward), 5.0 * TAU * turn + 1.1 * (2.0 * TAU * turn).sin());
    let swell = 1.0 + flare * (0.8 + 0.4 * phase.cos());
    let normal = outward + (heading * 0.7 + aside * (2.0 * phase.sin() / swell)) * flare;
    let (count, depth) = lobes.unwrap_or_default();
    let (sin, cos) = (count * TAU * turn).sin_cos();
    (swell * (1.0 + depth * cos), (normal + aside * (count * depth * sin)).normalize())
}
