//! Welding: joins a tree's tubes into one closed surface.
//!
//! Each tube is cut off where it leaves its parent. A patch of the parent's triangles there is removed, and a strip
//! is stitched from the rim of that hole to the cut. The patch is grown so that it stays a disc, so the surface is a
//! manifold with no handles, whatever the geometry. Limbs that merely cross are not joined.

use std::collections::HashMap;
use std::f32::consts::TAU;

use glam::{Vec2, Vec3A};

use super::indexed::Mesh;
use super::tessellation::{Ring, nearest_on_axis};
use super::tube_list::{Tube, TubeList};
use super::vertex::Vertex;
use crate::tree::skeleton::Skeleton;

const MAX_PATCH_TRIANGLES: usize = 400;

/// The furthest that a cut slides toward the next ring, so that no triangle vanishes.
const MAX_SLIDE: f32 = 0.9;

/// A triangle mesh whose vertices may be copies of one point, with other texture coordinates.
struct Welder {
    vertices: Vec<Vertex>,
    /// For each vertex, the first vertex at its point.
    points: Vec<u32>,
    triangles: Vec<Option<[u32; 3]>>,
    /// The triangle to the left of each edge from one point to another.
    edges: HashMap<[u32; 2], usize>,
}

/// A tube, and what it has of the mesh.
struct Part<'a> {
    tube: &'a Tube,
    rings: &'a [Ring],
    first_vertex: usize,
    triangles: Vec<usize>,
    /// The tiles of bark round it.
    repeats: f32,
}

/// `mesh` is that of `tubes`.
pub(super) fn weld(mesh: Mesh, tubes: &TubeList, skeleton: &Skeleton) -> Mesh {
    let points = (0..mesh.vertices.len() as u32).collect();
    let mut welder = Welder { vertices: mesh.vertices, points, triangles: Vec::new(), edges: HashMap::new() };
    let mut triangles = mesh.indices.as_chunks::<3>().0.iter();
    let mut parts: Vec<Part<'_>> = Vec::new();
    let mut part_of_segment = vec![None; skeleton.segments.len()];
    let mut first_vertex = 0;
    for (tube, rings) in tubes.iter() {
        for start in (0..tube.rings - 1).map(|ring| first_vertex + ring * (tube.sides + 1)) {
            welder.points[start + tube.sides] = start as u32;
        }
        let own = triangles.by_ref().take(tube.triangles()).map(|&corners| welder.add(corners)).collect();
        let repeats = welder.vertices[first_vertex + tube.sides].uv[0];
        let part = Part { tube, rings, first_vertex, triangles: own, repeats };

        let parent_of = |&segment: &usize| skeleton.segments[segment].parent.map(|parent| parent as usize);
        let base = tube.base_segment(rings, skeleton);
        let parent: Option<usize> =
            std::iter::successors(base, parent_of).find_map(|segment| part_of_segment[segment]);
        if let Some(parent) = parent {
            welder.join(&part, &mut parts[parent]);
        }
        part_of_segment[tube.segments.clone()].fill(Some(parts.len()));
        first_vertex += tube.vertices();
        parts.push(part);
    }
    welder.into_mesh()
}

impl Welder {
    fn position(&self, vertex: u32) -> Vec3A {
        self.vertices[vertex as usize].position.into()
    }

    fn edges_of(&self, corners: [u32; 3]) -> [[u32; 2]; 3] {
        let [a, b, c] = corners.map(|vertex| self.points[vertex as usize]);
        [[a, b], [b, c], [c, a]]
    }

    fn add(&mut self, corners: [u32; 3]) -> usize {
        let index = self.triangles.len();
        self.edges.extend(self.edges_of(corners).map(|edge| (edge, index)));
        self.triangles.push(Some(corners));
        index
    }

    /// A new vertex at the same point.
    fn copy(&mut self, vertex: u32, uv: Vec2) -> u32 {
        let mut copy = self.vertices[vertex as usize];
        copy.uv = uv.into();
        self.vertices.push(copy);
        self.points.push(self.points[vertex as usize]);
        self.vertices.len() as u32 - 1
    }

    fn join(&mut self, child: &Part<'_>, parent: &mut Part<'_>) {
        let cut = self.cut(child, parent.rings);
        let centre = cut.iter().map(|&vertex| self.position(vertex)).sum::<Vec3A>() / cut.len() as f32;
        let radius_m = cut.iter().map(|&vertex| self.position(vertex).distance(centre)).fold(0.0, f32::max);

        parent.triangles.retain(|&triangle| self.triangles[triangle].is_some());
        let distances =
            parent.triangles.iter().map(|&triangle| (triangle, self.distance_m(triangle, centre)));
        let Some((seed, _)) = distances.min_by(|a, b| a.1.total_cmp(&b.1)) else { return };
        let Some(corners) = self.triangles[seed] else { return };
        let [a, b, c] = corners.map(|vertex| self.position(vertex));
        let normal = (b - a).cross(c - a).normalize_or(Vec3A::Y);
        let rim = self.remove_patch(seed, &parent.triangles, centre, radius_m, normal);

        // The strip has the parent's bark, which so runs on up to the child.
        let uvs = corners.map(|vertex| Vec2::from(self.vertices[vertex as usize].uv));
        let with_parent_bark = |vertex: u32| {
            let [along_b, along_c] = barycentric([a, b, c], self.position(vertex));
            self.copy(vertex, uvs[0] + (uvs[1] - uvs[0]) * along_b + (uvs[2] - uvs[0]) * along_c)
        };
        let cut: Vec<u32> = cut.into_iter().map(with_parent_bark).collect();
        let across_no_seam = |vertex: u32| {
            let [u, v] = self.vertices[vertex as usize].uv;
            self.copy(vertex, Vec2::new(u - ((u - uvs[0].x) / parent.repeats).round() * parent.repeats, v))
        };
        let rim: Vec<u32> = rim.into_iter().map(across_no_seam).collect();
        parent.triangles.extend(self.stitch(rim, cut, centre, normal));
    }

    /// Removes the part of a tube that lies inside its parent, and returns the ring at which it now begins.
    fn cut(&mut self, child: &Part<'_>, parent: &[Ring]) -> Vec<u32> {
        let sides = child.tube.sides;
        let height_m = |point: Vec3A| {
            let (on_axis, radius_m) = nearest_on_axis(parent, point);
            point.distance(on_axis) - radius_m
        };
        let inside = child.rings[1..child.rings.len() - 1]
            .iter()
            .take_while(|ring| height_m(ring.centre) < 0.0)
            .count();
        child.triangles[..sides - 2 + 2 * sides * inside]
            .iter()
            .for_each(|&triangle| self.triangles[triangle] = None);

        // Each vertex slides along the tube to the parent's surface.
        let start = child.first_vertex + inside * (sides + 1);
        let apex = child.first_vertex + child.tube.vertices() - 1;
        for vertex in start..start + sides {
            let next = (vertex + sides + 1).min(apex);
            let [from, to] = [vertex, next].map(|vertex| self.position(vertex as u32));
            let mut slide = 0.0;
            for step in (1..12).map(|halvings| MAX_SLIDE / (1 << halvings) as f32) {
                slide += if height_m(from.lerp(to, slide + step)) < 0.0 { step } else { 0.0 };
            }
            self.vertices[vertex].position = from.lerp(to, slide).into();
            self.vertices[vertex].uv[1] += (self.vertices[next].uv[1] - self.vertices[vertex].uv[1]) * slide;
        }
        self.vertices[start + sides].position = self.vertices[start].position;
        self.vertices[start + sides].uv[1] = self.vertices[start].uv[1];
        (start as u32..(start + sides) as u32).collect()
    }

    /// The distance from `point` to a triangle.
    fn distance_m(&self, triangle: usize, point: Vec3A) -> f32 {
        let Some(corners) = self.triangles[triangle] else { return f32::INFINITY };
        let [a, b, c] = corners.map(|vertex| self.position(vertex));
        let [along_b, along_c] = barycentric([a, b, c], point);
        if along_b > 0.0 && along_c > 0.0 && along_b + along_c < 1.0 {
            return point.distance(a + (b - a) * along_b + (c - a) * along_c);
        }
        let to_edge = |[from, to]: [Vec3A; 2]| {
            let t = (point - from).dot(to - from) / from.distance_squared(to).max(1e-18);
            point.distance(from.lerp(to, t.clamp(0.0, 1.0)))
        };
        [[a, b], [b, c], [c, a]].map(to_edge).into_iter().fold(f32::INFINITY, f32::min)
    }

    /// Removes `seed` and a disc of the `candidates` round it that come within `radius_m` of `centre`, on the side
    /// of `normal`. Returns the rim of the hole, anticlockwise.
    fn remove_patch(
        &mut self,
        seed: usize,
        candidates: &[usize],
        centre: Vec3A,
        radius_m: f32,
        normal: Vec3A,
    ) -> Vec<u32> {
        let mut rim = self.triangles[seed].take().map_or_else(Vec::new, Vec::from);
        let mut edge = 0;
        let mut removed = 1;
        while edge < rim.len() && removed < MAX_PATCH_TRIANGLES {
            let point = |vertex: u32| self.points[vertex as usize];
            let at = |offset: usize| point(rim[(edge + offset) % rim.len()]);
            let [from, to] = [at(0), at(1)];
            let beyond =
                self.edges.get(&[to, from]).filter(|triangle| candidates.binary_search(triangle).is_ok());
            let near = beyond.copied().filter(|&triangle| self.distance_m(triangle, centre) < radius_m);
            let Some((triangle, corners)) =
                near.and_then(|triangle| Some((triangle, self.triangles[triangle]?)))
            else {
                edge += 1;
                continue;
            };
            let [a, b, c] = corners.map(|vertex| self.position(vertex));
            let faces_same_way = (b - a).cross(c - a).dot(normal) > 0.0;
            let far = corners
                .into_iter()
                .find(|&vertex| ![from, to].contains(&point(vertex)))
                .unwrap_or(corners[0]);
            if faces_same_way && rim.iter().all(|&vertex| point(vertex) != point(far)) {
                rim.insert(edge + 1, far);
            } else if faces_same_way && point(far) == at(2) && rim.len() > 3 {
                rim.remove((edge + 1) % rim.len());
                edge = 0;
            } else {
                edge += 1;
                continue;
            }
            self.triangles[triangle] = None;
            removed += 1;
        }
        rim
    }

    /// Fills the space between two anticlockwise loops, in the order of their vertices' angles about `normal`.
    fn stitch(&mut self, outer: Vec<u32>, mut inner: Vec<u32>, centre: Vec3A, normal: Vec3A) -> Vec<usize> {
        let zero = (self.position(outer[0]) - centre).reject_from_normalized(normal);
        let angle = |vertex: u32| {
            let offset = self.position(vertex) - centre;
            offset.dot(normal.cross(zero)).atan2(offset.dot(zero)).rem_euclid(TAU)
        };
        let last = (0..inner.len()).max_by(|&a, &b| angle(inner[a]).total_cmp(&angle(inner[b])));
        inner.rotate_left(last.unwrap_or(0));
        let [outer_angles, inner_angles]: [Vec<f32>; 2] = [&outer, &inner]
            .map(|vertices| vertices[1..].iter().map(|&vertex| angle(vertex)).chain([TAU]).collect());

        let mut triangles = Vec::new();
        let [mut i, mut j] = [0, 0];
        while i < outer.len() || j < inner.len() {
            // Neither loop may go all round while the other stands still, or an edge would be made twice.
            let advances_outer = match (i, j) {
                (0, _) => true,
                (_, 0) => false,
                _ if i == outer.len() => false,
                _ if j == inner.len() || (i == 1 && j + 1 == inner.len()) => true,
                _ => outer_angles[i] < inner_angles[j],
            };
            let [on_outer, on_inner] = [outer[i % outer.len()], inner[j % inner.len()]];
            i += usize::from(advances_outer);
            j += usize::from(!advances_outer);
            let next = if advances_outer { outer[i % outer.len()] } else { inner[j % inner.len()] };
            triangles.push(self.add([on_outer, next, on_inner]));
        }
        triangles
    }

    /// The triangles that are left, and the vertices that they use.
    fn into_mesh(self) -> Mesh {
        let mut mesh = Mesh::default();
        let mut new_indices = vec![None; self.vertices.len()];
        for vertex in self.triangles.into_iter().flatten().flatten() {
            let index = new_indices[vertex as usize].get_or_insert_with(|| {
                mesh.vertices.push(self.vertices[vertex as usize]);
                mesh.vertices.len() as u32 - 1
            });
            mesh.indices.push(*index);
        }
        mesh
    }
}

/// The weights of a triangle's second and third corners at the point of its plane that is nearest to `point`.
fn barycentric([a, b, c]: [Vec3A; 3], point: Vec3A) -> [f32; 2] {
    let normal = (b - a).cross(c - a);
    let per_area = normal / normal.length_squared().max(1e-24);
    [(point - a).cross(c - a).dot(per_area), (b - a).cross(point - a).dot(per_area)]
}
