//! Applies a [`Deformation`] to a mesh, and finds the axes of its wood, about which that is thickened.

use std::f32::consts::PI;

use bytemuck::{Pod, Zeroable};
use glam::{FloatExt, Vec3};

use super::indexed::Mesh;
use super::tessellation::{BARK_TILE_M, MAX_BARK_REPEATS};
use super::vertex::Vertex;
use super::{Detail, TreeMesh};
use crate::tree::deformation::Deformation;
use crate::tree::rest_shape::RestShape;

/// With fewer rings than this in its root flare, a trunk is drawn without one.
const MIN_FLARE_RINGS: usize = 3;

/// The least and the greatest [`WoodAxis::correction`].
const CORRECTION_LIMITS: [f32; 2] = [0.4, 1.5];

const STUB_MARGIN_M: f32 = 0.1;

/// The ring that a vertex of wood belongs to: `WoodAxis` in `shaders/wood.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[doc(hidden)]
pub struct WoodAxis {
    centre: [f32; 3],
    /// The factor on the ring's radius that gives a coarse trunk its skeleton's diameter. On a dead stub it is minus the
    /// share of the bole that lies below, and `centre` is the stub's base.
    correction: f32,
}

/// A tube's u rises round each ring, and falls at the next ring and at its apex.
fn is_same_ring(vertex: &Vertex, next: &Vertex) -> bool {
    vertex.uv[0] < next.uv[0]
}

fn rings(vertices: &[Vertex]) -> impl Iterator<Item = &[Vertex]> {
    vertices.chunk_by(is_same_ring)
}

/// A ring's last vertex repeats its first.
pub(super) fn centre_of(ring: &[Vertex]) -> Vec3 {
    let corners = &ring[..ring.len().max(2) - 1];
    corners.iter().map(Vertex::position).sum::<Vec3>() / corners.len() as f32
}

/// A ring's mean width from all sides, as a caliper finds it over the tops of its lumps.
fn caliper_width_m(ring: &[Vertex]) -> f32 {
    const BEARINGS: u32 = 7;
    let centre = centre_of(ring);
    let across = (ring[0].position() - centre).normalize_or_zero();
    let aside = (ring[ring.len() / 4].position() - centre).reject_from_normalized(across).normalize_or_zero();
    let width_m = |bearing: u32| {
        let (sin, cos) = (PI * bearing as f32 / BEARINGS as f32).sin_cos();
        let reaches_m =
            || ring.iter().map(|vertex| (vertex.position() - centre).dot(across * cos + aside * sin));
        reaches_m().fold(0.0, f32::max) - reaches_m().fold(0.0, f32::min)
    };
    (0..BEARINGS).map(width_m).sum::<f32>() / BEARINGS as f32
}

/// The axis of each vertex of the dead stubs, which are in order of height.
fn stub_axes(vertices: &[Vertex]) -> Vec<WoodAxis> {
    let rings: Vec<&[Vertex]> = rings(vertices).collect();
    let stubs = || rings.split_inclusive(|ring| ring.len() == 1).map(|stub| (centre_of(stub[0]), stub));
    let heights_m = || stubs().map(|(base, _)| base.y);
    // The margin keeps the lowest share above 0, and a single stub halfway up.
    let lowest_m = heights_m().fold(f32::MAX, f32::min) - STUB_MARGIN_M;
    let highest_m = heights_m().fold(f32::MIN, f32::max) + STUB_MARGIN_M;
    let of_stub = |(base, stub): (Vec3, &[&[Vertex]])| {
        let axis =
            WoodAxis { centre: base.into(), correction: -f32::inverse_lerp(lowest_m, highest_m, base.y) };
        std::iter::repeat_n(axis, stub.iter().map(|ring| ring.len()).sum())
    };
    stubs().flat_map(of_stub).collect()
}

const MAX_STRETCH: f32 = 4.0;

/// The map that takes one box round the origin to another, with a factor for each side of each axis.
fn stretch(from: (Vec3, Vec3), to: (Vec3, Vec3), least_factor: f32) -> impl Fn(Vec3) -> Vec3 {
    let factor = |wanted: Vec3, reached: Vec3| {
        (wanted / reached.max(Vec3::splat(1e-6))).clamp(Vec3::splat(least_factor), Vec3::splat(MAX_STRETCH))
    };
    let positive = factor(to.1, from.1);
    let negative = factor(-to.0, -from.0);
    move |point| point * Vec3::select(point.cmpgt(Vec3::ZERO), positive, negative)
}

/// Moves the rings of leafless wood that has lost its twigs, so that it fills the bounding box of all the wood again.
pub(super) fn stretch_to_bounds(wood: &mut Mesh, bounds: (Vec3, Vec3)) {
    let positions = || wood.vertices.iter().map(Vertex::position);
    let reached = (positions().fold(Vec3::ZERO, Vec3::min), positions().fold(Vec3::ZERO, Vec3::max));
    let stretch = stretch(reached, bounds, 1.0);
    for ring in wood.vertices.chunk_by_mut(is_same_ring) {
        let centre = centre_of(ring);
        let shift = stretch(centre) - centre;
        ring.iter_mut().for_each(|vertex| vertex.position = (vertex.position() + shift).into());
    }
}

impl TreeMesh {
    /// Keeps a plant of components within its budget, and stretches it back to the bounds of its `full` mesh.
    pub(super) fn fit_plant(&mut self, full: &Self, detail: Detail) {
        // Stems that rise from the ground are kept at any tolerance, and a clump may have too many of them.
        if let Some(budget) = detail.budget {
            let budget = (budget >> (2 * detail.level.min(15))).max(Detail::MIN_BUDGET) as usize;
            self.wood.indices.truncate(3 * budget.saturating_sub(self.organs.triangles()));
        }
        let stretch = stretch(self.bounds(), full.bounds(), 1.0 / MAX_STRETCH);
        self.wood.vertices.iter_mut().for_each(|vertex| vertex.position = stretch(vertex.position()).into());
        self.organs.deform(stretch, 1.0);
    }

    /// The axis of each vertex of the wood. `rest` measures the mesh's skeleton.
    #[doc(hidden)]
    pub fn wood_axes(&self, rest: &RestShape) -> Vec<WoodAxis> {
        let trunk = || rings(&self.wood.vertices).take_while(|ring| ring.len() > 1);
        let trunk_rings = trunk().count();
        let flare_rings = trunk().take_while(|ring| centre_of(ring).y < rest.foot_m).count();
        // The last of them loses its flare, which would otherwise be stretched up the whole bole.
        let kept_rings = if flare_rings >= MIN_FLARE_RINGS { flare_rings - 1 } else { 0 };
        let [least, greatest] = CORRECTION_LIMITS;
        let mut axes = Vec::with_capacity(self.wood.vertices.len());
        let (stems, stubs) = self.wood.vertices.split_at(self.wood.vertices.len() - self.stub_vertices);
        for (index, ring) in rings(stems).enumerate() {
            let mut centre = centre_of(ring);
            // Rounding must not lift a stem's first ring off the ground.
            if centre.y.abs() < 1e-3 * rest.foot_m {
                centre.y = 0.0;
            }
            let correction = if (kept_rings..trunk_rings).contains(&index) {
                (rest.trunk_diameter_at(centre.y) / caliper_width_m(ring)).clamp(least, greatest)
            } else {
                1.0
            };
            axes.extend(ring.iter().map(|_| WoodAxis { centre: centre.into(), correction }));
        }
        axes.extend(stub_axes(stubs));
        axes
    }

    /// The number of tiles of bark round the trunk.
    #[doc(hidden)]
    pub fn trunk_bark_repeats(&self) -> f32 {
        rings(&self.wood.vertices).next().map_or(1.0, |ring| ring[ring.len() - 1].uv[0].max(1.0))
    }

    /// This mesh with other proportions.
    #[doc(hidden)]
    pub fn deformed(&self, deformation: &Deformation<'_>) -> Self {
        let girth_m = PI * deformation.target.trunk_diameter_m;
        let repeats = (girth_m / BARK_TILE_M).round().clamp(1.0, MAX_BARK_REPEATS as f32);
        let u_scale = repeats / self.trunk_bark_repeats();
        let mut mesh = self.clone();
        for (vertex, axis) in mesh.wood.vertices.iter_mut().zip(self.wood_axes(deformation.rest)) {
            let centre = Vec3::from(axis.centre);
            let radial = (vertex.position() - centre) * axis.correction;
            if axis.correction < 0.0 {
                vertex.position = deformation.stub_point(-axis.correction, vertex.position() - centre).into();
            } else if vertex.is_trunk() {
                let moved = deformation.trunk_point(centre);
                vertex.position = (moved + radial * deformation.trunk_girth(centre.y)).into();
                vertex.uv = [vertex.uv[0] * u_scale, -moved.y * repeats / girth_m];
            } else {
                vertex.position =
                    (deformation.crown_point(centre) + radial * deformation.branch_girth()).into();
            }
        }
        let leaf_scale = deformation.leaf_scale();
        for card in &mut mesh.foliage {
            card.centre = deformation.crown_point(card.centre.into()).into();
            card.unit_m *= leaf_scale;
        }
        mesh.organs.deform(|point| deformation.crown_point(point), leaf_scale);
        mesh.sway_m *= deformation.target.height_m / deformation.rest.proportions.height_m;
        mesh
    }
}
