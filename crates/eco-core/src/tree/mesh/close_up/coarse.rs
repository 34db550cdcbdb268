//! A tube of the mesh, read back from its vertices, and how finely it is to be subdivided.

use std::f32::consts::TAU;

use glam::{FloatExt, Vec3, Vec3A};

use crate::tree::mesh::deformed::centre_of;
use crate::tree::mesh::vertex::Vertex;

/// A tube is subdivided if somewhere its radius is this share of an edge or more.
const MIN_RADIUS_IN_EDGES: f32 = 0.3;

/// No edge is shorter than this, over the radius: round the tube, and along it.
const MIN_EDGE: f32 = 0.03;

const MIN_SIDES: usize = 6;

/// The most rings between two coarse ones.
const MAX_STEPS: f32 = 512.0;

/// A ring, or the apex.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub centre: Vec3A,
    pub radius_m: f32,
    /// Along the axis, from the base.
    pub distance_m: f32,
}

pub(super) struct CoarseTube<'a> {
    pub vertices: &'a [Vertex],
    pub sides: usize,
    /// A flat or splintered end has none for its apex.
    pub nodes: Vec<Node>,
}

/// The sides of a subdivided tube, and the distances of its rings along the axis.
pub(super) struct Tessellation {
    pub sides: usize,
    pub distances_m: Vec<f32>,
}

impl Tessellation {
    pub(super) fn vertices(&self) -> usize {
        self.distances_m.len() * (self.sides + 1) + 1
    }
}

impl<'a> CoarseTube<'a> {
    pub(super) fn new(vertices: &'a [Vertex], sides: usize) -> Self {
        let mut nodes: Vec<Node> = Vec::new();
        for ring in vertices.chunks(sides + 1) {
            let centre = Vec3A::from(centre_of(ring));
            let radii_m = ring.iter().take(sides).map(|vertex| Vec3A::from(vertex.position).distance(centre));
            let radius_m = radii_m.sum::<f32>() / ring.len().min(sides) as f32;
            let (from_m, span_m) =
                nodes.last().map_or((0.0, 0.0), |last| (last.distance_m, last.centre.distance(centre)));
            let is_blunt_end =
                ring.len() == 1 && nodes.last().is_some_and(|last| span_m < 3.0 * last.radius_m);
            if !is_blunt_end {
                nodes.push(Node { centre, radius_m, distance_m: from_m + span_m.max(1e-6) });
            }
        }
        Self { vertices, sides, nodes }
    }

    /// The vertex at a side of a node. All those of the apex are one.
    pub(super) fn vertex(&self, node: usize, side: usize) -> &Vertex {
        &self.vertices[(node * (self.sides + 1) + side).min(self.vertices.len() - 1)]
    }

    /// `None` if it is too small on screen. `edge_m` gives the length that an edge should have on a ball.
    pub(super) fn tessellation(&self, edge_m: impl Fn(Vec3, f32) -> f32) -> Option<Tessellation> {
        let edge_of = |span: &[Node]| {
            let reach_m = 0.5 * (span[1].distance_m - span[0].distance_m) + 2.0 * span[0].radius_m;
            edge_m(span[0].centre.midpoint(span[1].centre).into(), reach_m).max(MIN_EDGE * span[0].radius_m)
        };
        let radius_in_edges =
            self.nodes.windows(2).map(|span| span[0].radius_m / edge_of(span)).fold(0.0, f32::max);
        if radius_in_edges < MIN_RADIUS_IN_EDGES {
            return None;
        }
        let mut distances_m = Vec::new();
        for span in self.nodes.windows(2) {
            let steps =
                ((span[1].distance_m - span[0].distance_m) / edge_of(span)).ceil().clamp(1.0, MAX_STEPS);
            distances_m.extend(
                (0..steps as u32)
                    .map(|step| span[0].distance_m.lerp(span[1].distance_m, step as f32 / steps)),
            );
        }
        distances_m.extend(self.nodes.last().filter(|last| last.radius_m > 0.0).map(|last| last.distance_m));
        let sides = ((TAU * radius_in_edges) as usize).max(MIN_SIDES).max(self.sides);
        (distances_m.len() > 1).then_some(Tessellation { sides, distances_m })
    }
}
