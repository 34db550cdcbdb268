//! The smooth surface of one tube, as a grid of points.
//!
//! Its rings are Catmull-Rom splines through the coarse ones, and each bend is cut by a quadratic Bézier curve.

use std::f32::consts::TAU;

use glam::{FloatExt, Vec3A};

use super::CloseUpVertex;
use super::attributes::WoodAttributes;
use super::coarse::{CoarseTube, Node, Tessellation};
use crate::math::smoothstep;
use crate::random::hash_unit;
use crate::tree::mesh::surface::noise;
use crate::tree::mesh::tessellation::polygon_widening;
use crate::tree::mesh::vertex::Vertex;

/// How far a bend is cut, how far a twig zigzags from a `gnarl` of 0.5, and the limit on both together, in radii.
const BEND_CUT: f32 = 0.75;
const ZIGZAG: f32 = 0.65;
const MAX_SHIFT: f32 = 0.9;

/// The mean length of an internode in radii, and its least.
const INTERNODE_RADII: f32 = 9.0;
const MIN_INTERNODE_M: f32 = 0.04;

/// How far a node swells all round, and on the side of its scar, in radii. The scar is darker by this share.
const NODE_SWELL: f32 = 0.2;
const SCAR_SWELL: f32 = 0.75;
const SCAR_DARKNESS: f32 = 0.55;

/// Between these radii, wood grows over its nodes.
const OVERGROWN_RADII_M: [f32; 2] = [0.03, 0.16];

/// The height of the lumps on old wood, in radii. Young wood has three times that.
const LUMP_HEIGHT: f32 = 0.035;

/// A limb's base lies inside its parent, and is narrowed to this so that it does not show on the far side.
const BASE_NARROWING: f32 = 0.6;

/// A point of the surface.
#[derive(Clone, Copy)]
pub(super) struct SurfacePoint {
    pub position: Vec3A,
    pub attributes: WoodAttributes,
}

impl SurfacePoint {
    fn lerp(&self, other: &Self, t: f32) -> Self {
        Self {
            position: self.position.lerp(other.position, t),
            attributes: self.attributes.lerp(&other.attributes, t),
        }
    }
}

pub(super) struct Patch {
    pub sides: usize,
    pub rings: Vec<Node>,
    /// Ring after ring, each with its first point again at its end.
    pub points: Vec<SurfacePoint>,
    normals: Vec<Vec3A>,
    apex: Vertex,
}

/// The nearest point of a patch to another.
pub(super) struct Projection {
    /// The other's signed distance, which is negative inside the wood.
    pub height_m: f32,
    pub normal: Vec3A,
    pub ring: usize,
    pub point: usize,
}

/// A coarse ring with `sides` sides. Directions and radii are interpolated apart, so that even a triangle becomes a circle.
fn rounded_ring(tube: &CoarseTube<'_>, node: usize, sides: usize) -> Vec<SurfacePoint> {
    let centre = tube.nodes[node].centre;
    let widening = polygon_widening(tube.sides);
    let polar = |side: usize| {
        let offset = Vec3A::from(tube.vertex(node, side % tube.sides).position) - centre;
        offset.normalize_or_zero().extend(offset.length())
    };
    let point = |side: usize| {
        let place = (side * tube.sides) as f32 / sides as f32;
        let from = (place as usize).min(tube.sides - 1);
        let t = place - from as f32;
        let [a, b, c, d] = [tube.sides - 1, 0, 1, 2].map(|step| polar(from + step));
        let spline =
            b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)));
        let [before, after] = [from, from + 1].map(|side| WoodAttributes::of(tube.vertex(node, side)));
        SurfacePoint {
            position: centre + Vec3A::from_vec4(spline).normalize_or_zero() * (spline.w / widening),
            attributes: before.lerp(&after, t),
        }
    };
    (0..=sides).map(point).collect()
}

/// The node nearest to a distance along a tube, and the weights that blend it with the one before and the one after.
fn bend_weights(nodes: &[Node], distance_m: f32) -> (usize, [f32; 2]) {
    let after = nodes.partition_point(|node| node.distance_m <= distance_m).clamp(1, nodes.len() - 1);
    let is_past_middle = distance_m > nodes[after - 1].distance_m.midpoint(nodes[after].distance_m);
    let index = after - 1 + usize::from(is_past_middle);
    let node = nodes[index];
    let [before, after] = [nodes[index.saturating_sub(1)], nodes[(index + 1).min(nodes.len() - 1)]];
    let spans_m = [node.distance_m - before.distance_m, after.distance_m - node.distance_m];
    let turn = (node.centre - before.centre)
        .normalize_or_zero()
        .distance((after.centre - node.centre).normalize_or_zero());
    // A Bézier curve that begins this far before a corner passes it at a quarter of this times the turn.
    let reach_m = (4.0 * BEND_CUT * node.radius_m / turn.max(1e-6)).min(0.5 * spans_m[0].min(spans_m[1]));
    let ramp_m = |past_m: f32| {
        if past_m.abs() < reach_m { (past_m + reach_m).powi(2) / (4.0 * reach_m) } else { past_m.max(0.0) }
    };
    let past_m = distance_m - node.distance_m;
    (index, [ramp_m(-past_m) / spans_m[0].max(1e-9), ramp_m(past_m) / spans_m[1].max(1e-9)])
}

/// A place on a twig, between the nodes at which its leaves once stood.
struct Internode {
    /// How far the axis lies aside, in radii.
    zigzag: Vec3A,
    /// 1 at the nearest node, and 0 far from it.
    nearness: f32,
    /// The unit vector to that node's scar.
    scar: Vec3A,
}

impl Internode {
    /// `phase` counts internodes from the base.
    fn at(phase: f32, heading: Vec3A, seed: u64) -> Self {
        let random = |node: f32, draw: u64| hash_unit(seed + node as u64, draw);
        let aside = |node: f32| {
            let direction = Vec3A::from_array([0, 1, 2].map(|axis| random(node, axis) - 0.5));
            direction.reject_from_normalized(heading).normalize_or_zero() * (0.3 + 0.7 * random(node, 3))
        };
        let uneven = phase + 0.13 * (2.3 * phase).sin() + 0.09 * (4.1 * phase).sin();
        let from = uneven.floor();
        let t = uneven - from;
        let node = uneven.round();
        let from_node_radii = (uneven - node) * INTERNODE_RADII;
        Self {
            zigzag: aside(from).lerp(aside(from + 1.0), t.lerp(smoothstep(0.0, 1.0, t), 0.3)),
            nearness: (0.3 + 0.7 * random(node, 3)) / (1.0 + 0.5 * from_node_radii.powi(2)).powi(2),
            scar: aside(node).normalize_or_zero(),
        }
    }
}

impl Patch {
    pub(super) fn new(tube: &CoarseTube<'_>, tessellation: &Tessellation, gnarl: f32) -> Self {
        let sides = tessellation.sides;
        let nodes = &tube.nodes;
        let coarse: Vec<_> = (0..nodes.len()).map(|node| rounded_ring(tube, node, sides)).collect();
        let seed = u64::from(nodes[1].centre.element_sum().to_bits()) << 16;
        let is_rooted = nodes[0].centre.y < nodes[0].radius_m;
        let max_shift = MAX_SHIFT / polygon_widening(tube.sides);
        let lumps_per_m = 1.3 / nodes[0].radius_m;
        let knobbliness = (2.0 * gnarl).min(1.0);
        let length_m = nodes[nodes.len() - 1].distance_m;
        let internode_m = |node: &Node| (INTERNODE_RADII * node.radius_m).max(MIN_INTERNODE_M);
        let mut phases = vec![0.0];
        for (index, span) in nodes.windows(2).enumerate() {
            phases.push(phases[index] + (span[1].distance_m - span[0].distance_m) / internode_m(&span[0]));
        }

        let mut rings = Vec::with_capacity(tessellation.distances_m.len());
        let mut points = Vec::with_capacity(tessellation.vertices());
        for &distance_m in &tessellation.distances_m {
            // Blend three coarse rings.
            let (index, [back, onward]) = bend_weights(nodes, distance_m);
            let indices = [index.saturating_sub(1), index, (index + 1).min(nodes.len() - 1)];
            let [before, own, after] = indices.map(|index| nodes[index]);
            let blend = |[a, b, c]: [f32; 3]| b + back * (a - b) + onward * (c - b);
            let centre =
                own.centre + back * (before.centre - own.centre) + onward * (after.centre - own.centre);
            let radius_m = blend([before.radius_m, own.radius_m, after.radius_m]);
            let toward = if distance_m < own.distance_m { before } else { after };
            let straight = own.centre
                + (toward.centre - own.centre).normalize_or_zero() * (distance_m - own.distance_m).abs();

            // Add the zigzag and the swelling of the nodes.
            let heading = (after.centre - before.centre).normalize_or(Vec3A::Y);
            let internode = Internode::at(blend(indices.map(|index| phases[index])), heading, seed);
            let from_ends = smoothstep(0.0, 6.0 * radius_m + 1e-9, distance_m.min(length_m - distance_m));
            let youth =
                knobbliness * from_ends * smoothstep(OVERGROWN_RADII_M[1], OVERGROWN_RADII_M[0], radius_m);
            let shift = centre - straight + internode.zigzag * (ZIGZAG * youth * youth * radius_m);
            let moved = straight + shift.clamp_length_max(max_shift * radius_m);
            let narrowing = if is_rooted {
                1.0
            } else {
                BASE_NARROWING.lerp(1.0, smoothstep(0.0, nodes[0].radius_m, distance_m))
            };
            let swelling = youth * internode.nearness;

            rings.push(Node { centre: moved, radius_m, distance_m });
            points.extend((0..=sides).map(|side| {
                let [a, b, c] = indices.map(|index| &coarse[index][side]);
                let mut point = b.lerp(a, back / (1.0 - onward).max(1e-6)).lerp(c, onward);
                let offset = point.position - centre;
                let scar = swelling * offset.normalize_or_zero().dot(internode.scar).max(0.0).powi(3);
                let lump = (knobbliness + 2.0 * youth) * LUMP_HEIGHT * noise(point.position * lumps_per_m);
                point.position =
                    moved + offset * (narrowing * (1.0 + NODE_SWELL * swelling + SCAR_SWELL * scar + lump));
                point.attributes.darken(SCAR_DARKNESS * scar.max(0.4 * swelling));
                point
            }));
        }
        let normals = normals(&points, sides);
        Self { sides, rings, points, normals, apex: tube.vertices[tube.vertices.len() - 1] }
    }

    /// Projects a point that is near `ring` on the surface.
    pub(super) fn project(&self, point: Vec3A, mut ring: usize) -> Projection {
        const STEPS: usize = 3;
        let rings = &self.rings;
        let mut along = 0.0;
        let mut heading = Vec3A::Y;
        // Newton's method, along the axis.
        for _ in 0..STEPS {
            ring = ring.min(rings.len() - 2);
            heading = (rings[ring + 1].centre - rings[ring].centre).normalize_or(heading);
            let distance_m = rings[ring].distance_m + (point - rings[ring].centre).dot(heading);
            ring = rings.partition_point(|ring| ring.distance_m <= distance_m).clamp(1, rings.len() - 1) - 1;
            along = f32::inverse_lerp(rings[ring].distance_m, rings[ring + 1].distance_m, distance_m);
        }
        let beyond_m =
            (along - along.clamp(0.0, 1.0)).abs() * (rings[ring + 1].distance_m - rings[ring].distance_m);
        let along = along.clamp(0.0, 1.0);

        let stride = self.sides + 1;
        let across =
            (self.points[ring * stride].position - rings[ring].centre).reject_from_normalized(heading);
        let offset = point - rings[ring].centre;
        let turns = offset.dot(heading.cross(across)).atan2(offset.dot(across)) / TAU;
        let place = turns.rem_euclid(1.0) * self.sides as f32;
        let side = (place as usize).min(self.sides - 1);
        let first = ring * stride + side;
        let bilinear = |value: &dyn Fn(usize) -> Vec3A| {
            let round = |index: usize| value(index).lerp(value(index + 1), place - side as f32);
            round(first).lerp(round(first + stride), along)
        };
        let normal = bilinear(&|index| self.normals[index]).normalize_or(Vec3A::Y);
        let height_m = (point - bilinear(&|index| self.points[index].position)).dot(normal);
        Projection { height_m: height_m + beyond_m, normal, ring, point: first }
    }

    /// The vertices of a tube that has these points in place of its own.
    pub(super) fn vertices(&self, points: Vec<SurfacePoint>) -> Vec<CloseUpVertex> {
        let stride = self.sides + 1;
        let repeats = points[self.sides].attributes.u().max(1.0);
        let vertex = |(index, (point, normal)): (usize, (&SurfacePoint, Vec3A))| CloseUpVertex {
            vertex: point.attributes.vertex(point.position, normal),
            bark_tile_m: TAU * self.rings[index / stride].radius_m / repeats,
        };
        let apex = CloseUpVertex { vertex: self.apex, bark_tile_m: 0.0 };
        points.iter().zip(normals(&points, self.sides)).enumerate().map(vertex).chain([apex]).collect()
    }
}

/// The normals of a grid, by central differences.
fn normals(points: &[SurfacePoint], sides: usize) -> Vec<Vec3A> {
    let stride = sides + 1;
    let last_ring = points.len() / stride - 1;
    let at = |ring: usize, side: usize| points[ring.min(last_ring) * stride + side % sides].position;
    let normal = |index: usize| {
        let ring = index / stride;
        let side = index % stride;
        let round = at(ring, side + 1) - at(ring, side + sides - 1);
        round.cross(at(ring + 1, side) - at(ring.saturating_sub(1), side)).normalize_or(Vec3A::Y)
    };
    (0..points.len()).map(normal).collect()
}
