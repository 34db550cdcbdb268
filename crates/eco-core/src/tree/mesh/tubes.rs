//! Wood as generalised cylinders: one closed tube per stem.
//!
//! A tube follows a spline through the stem's nodes, and carries its frame along by parallel transport, so it
//! neither pinches nor twists. A side branch starts on its parent's axis, which hides the joint. One error
//! tolerance in metres decides the sides of a ring, the rings of a bend and which twigs are kept.

use std::f32::consts::PI;
use std::ops::Range;

use glam::Vec3A;
use rayon::prelude::*;

use super::ambient_occlusion::CrownOcclusion;
use super::indexed::Mesh;
use super::rings::{TWIG_RADIUS_IN_ERRORS, node_rings, simplify, subdivide};
use super::tessellation::{MeshSlice, Ring};
use super::vertex::SharedAttributes;
use super::wind::SegmentSway;
use crate::math::smoothstep;
use crate::tree::look::Look;
use crate::tree::skeleton::{Segment, Skeleton, TubeStyle};

/// The smallest unit of error, over the plant's height.
const MIN_UNIT_OVER_HEIGHT: f32 = 0.009;

/// The bisection for a tolerance searches from full detail to 2 to this power times coarser.
const MAX_COARSENING_LOG2: f32 = 28.0;
const BISECTION_STEPS: usize = 10;

/// Wood's fraction of the area of wood and foliage at which it counts as hidden, and as fully exposed.
const HIDDEN_WOOD: f32 = 0.03;
const EXPOSED_WOOD: f32 = 0.2;

/// The limit on the radius that is added for dropped twigs, over the trunk's.
const MAX_THICKENING: f32 = 0.6;

/// The linear tint of twigs at a `twig_shade` of 1, and the radii, over the trunk's, between which it fades.
const TWIG_TINT: Vec3A = Vec3A::new(0.11, 0.06, 0.04);
const TINTED_RADIUS: f32 = 0.05;
const UNTINTED_RADIUS: f32 = 0.28;

const MIN_SIDES: usize = 3;
const MAX_SIDES: usize = 30;
const SIDES_PER_LOBE: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Tolerance {
    /// The greatest distance of the mesh from the true surface, over [`Wood::unit_m`].
    error: f32,
    /// The radius of the thinnest stem that is kept, over the trunk's.
    min_radius: f32,
}

impl Tolerance {
    pub(super) const FULL: Self = Self { error: 0.016, min_radius: 0.0 };

    /// `factor` times the error of full detail. The trunk is always kept.
    fn coarser(factor: f32) -> Self {
        const MIN_RADIUS_PER_COARSENING: f32 = 0.006;
        Self { error: Self::FULL.error * factor, min_radius: (MIN_RADIUS_PER_COARSENING * factor).min(0.99) }
    }
}

/// A skeleton's wood, to be meshed at any tolerance.
pub(super) struct Wood<'a> {
    skeleton: &'a Skeleton,
    look: &'a Look,
    stems: Vec<Range<usize>>,
    trunk_radius_m: f32,
    /// The unit of error: the trunk's radius, or more for a plant that is tall and thin.
    unit_m: f32,
}

/// The stems that one thread takes at a time.
const BATCH: usize = 192;

impl<'a> Wood<'a> {
    pub(super) fn new(skeleton: &'a Skeleton, look: &'a Look, height_m: f32) -> Self {
        let trunk_radius_m = skeleton.trunk_radius_m();
        Self {
            skeleton,
            look,
            stems: skeleton.stems().collect(),
            trunk_radius_m,
            unit_m: trunk_radius_m.max(MIN_UNIT_OVER_HEIGHT * height_m),
        }
    }

    /// Whether the stem that begins with `first` is kept.
    fn keeps(&self, first: &Segment, tolerance: Tolerance) -> bool {
        first.radius_m > tolerance.min_radius * self.trunk_radius_m
    }

    /// The number of triangles that [`Self::build`] makes.
    pub(super) fn count(&self, tolerance: Tolerance) -> usize {
        let count_batch = |stems: &[Range<usize>]| {
            let mut triangles = 0;
            self.for_each_tube(stems, tolerance, |rings, sides| {
                triangles += 2 * sides * (rings.len() - 1) - 2
            });
            triangles
        };
        self.stems.par_chunks(4 * BATCH).map(count_batch).sum()
    }

    /// The finest tolerance that needs at most `budget` triangles, and how many it needs.
    pub(super) fn fit(&self, budget: usize) -> (Tolerance, usize) {
        let mut fine = 0.0_f32;
        let mut coarse = MAX_COARSENING_LOG2;
        for _ in 0..BISECTION_STEPS {
            let middle = (fine + coarse) / 2.0;
            if self.count(Tolerance::coarser(middle.exp2())) <= budget {
                coarse = middle;
            } else {
                fine = middle;
            }
        }
        let tolerance = Tolerance::coarser(coarse.exp2());
        (tolerance, self.count(tolerance))
    }

    /// The radius to add to the stems that are kept, to make up for the projected area of the twigs that are
    /// dropped. It is zero where foliage hides the wood.
    pub(super) fn thickening_m(&self, tolerance: Tolerance, leaf_area_m2: impl Fn() -> f32) -> f32 {
        if tolerance.min_radius == 0.0 {
            return 0.0;
        }
        let mut all_m2 = 0.0;
        let mut dropped_m2 = 0.0;
        let mut kept_m = 0.0;
        for stem in self.stems.iter().map(|stem| &self.skeleton.segments[stem.clone()]) {
            let area_m2: f32 =
                stem.iter().map(|segment| (1.0 + segment.taper) * segment.radius_m * segment.length_m).sum();
            all_m2 += area_m2;
            if self.keeps(&stem[0], tolerance) {
                kept_m += stem.iter().map(|segment| segment.length_m).sum::<f32>();
                // A blunt end that has become a point has lost half of its outline.
                let last = &stem[stem.len() - 1];
                let unit_m = 2.0 * self.unit_m;
                let end = last.radius_m * last.taper / unit_m;
                if self.skeleton.tube_style != TubeStyle::Pointed
                    && end > Tolerance::FULL.error
                    && end <= tolerance.error
                {
                    dropped_m2 += end * unit_m * last.length_m;
                }
            } else {
                dropped_m2 += area_m2;
            }
        }
        let exposure = smoothstep(HIDDEN_WOOD, EXPOSED_WOOD, all_m2 / (all_m2 + leaf_area_m2()).max(1e-9));
        (0.5 * exposure * dropped_m2 / kept_m.max(1e-3)).min(MAX_THICKENING * self.trunk_radius_m)
    }

    pub(super) fn build(
        &self,
        tolerance: Tolerance,
        thickening_m: f32,
        occlusion: &CrownOcclusion,
        sway: &[SegmentSway],
    ) -> Mesh {
        // The rings are computed first, which gives each batch of stems its offset in the mesh.
        let compute_rings = |stems: &[Range<usize>]| {
            let mut all = Vec::with_capacity(4 * stems.len());
            let mut tubes = Vec::with_capacity(stems.len());
            self.for_each_tube(stems, tolerance, |rings, sides| {
                tubes.push((all.len()..all.len() + rings.len(), sides));
                all.extend_from_slice(rings);
            });
            let size = |size: fn(usize, usize) -> usize| {
                tubes.iter().map(|(rings, sides)| size(rings.len() - 1, *sides)).sum::<usize>()
            };
            (
                [size(|rings, sides| rings * (sides + 1) + 1), size(|rings, sides| 2 * sides * rings - 2)],
                all,
                tubes,
            )
        };
        let batches: Vec<_> = self.stems.par_chunks(BATCH).map(compute_rings).collect();
        let [vertices, triangles] =
            [0, 1].map(|part| batches.iter().map(|batch| batch.0[part]).sum::<usize>());
        let mut mesh = Mesh { vertices: bytemuck::zeroed_vec(vertices), indices: vec![0; 3 * triangles] };
        let mut rest =
            MeshSlice { first: 0, vertices: &mut mesh.vertices, triangles: mesh.indices.as_chunks_mut().0 };
        let slices: Vec<MeshSlice<'_>> =
            batches.iter().map(|&([vertices, triangles], ..)| rest.split_off(vertices, triangles)).collect();

        let per_trunk = 1.0 / self.trunk_radius_m;
        let look = self.look;
        let twig_tint = Vec3A::ONE.lerp(TWIG_TINT, look.twig_shade);
        // The thinner the wood, the more of the thickening it takes.
        let radius_m =
            |ring: &Ring| ring.radius_m + thickening_m * (1.0 - ring.radius_m * per_trunk).max(0.0);
        let attributes = |ring: &Ring| {
            let tint = twig_tint
                .lerp(Vec3A::ONE, smoothstep(TINTED_RADIUS, UNTINTED_RADIUS, ring.radius_m * per_trunk));
            SharedAttributes::new(
                &self.skeleton.segments[ring.segment],
                sway[ring.segment].at(ring.along),
                tint,
                occlusion.at(ring.centre).1,
                false,
            )
        };
        slices.into_par_iter().zip(&batches).for_each(|(mut slice, (_, all, tubes))| {
            for (rings, sides) in tubes.iter().map(|(rings, sides)| (&all[rings.clone()], *sides)) {
                // A coarse ring is widened until its mean width is that of its circle. Strand trees, whose
                // twigs swell at their collars, are wide enough.
                let half_angle = PI / sides as f32;
                let widening = if tolerance.min_radius > 0.0 && self.skeleton.tube_style != TubeStyle::Pointed
                {
                    half_angle / half_angle.sin()
                } else {
                    1.0
                };
                let is_lobed = look.lobes > 0
                    && sides >= SIDES_PER_LOBE * look.lobes as usize
                    && self.skeleton.segments[rings[0].segment].g == 0;
                let tube =
                    slice.split_off((rings.len() - 1) * (sides + 1) + 1, 2 * sides * (rings.len() - 1) - 2);
                tube.fill(
                    rings,
                    sides,
                    is_lobed.then_some((look.lobes as f32, look.lobe_depth)),
                    |ring| radius_m(ring) * widening,
                    attributes,
                );
            }
        });
        mesh
    }

    /// Calls `tube` with the rings and the number of sides of each of `stems` that is kept.
    fn for_each_tube(
        &self,
        stems: &[Range<usize>],
        tolerance: Tolerance,
        mut tube: impl FnMut(&[Ring], usize),
    ) {
        let skeleton = self.skeleton;
        let look = self.look;
        let error_m = tolerance.error * self.unit_m;
        let mut nodes = Vec::new();
        let mut rings = Vec::new();
        for stem in stems.iter().filter(|stem| self.keeps(&skeleton.segments[stem.start], tolerance)) {
            let first = &skeleton.segments[stem.start];
            node_rings(skeleton, stem.clone(), error_m, &mut nodes);
            if nodes.len() < 2 {
                continue;
            }
            let flare = if first.parent.is_none() && first.base.y == 0.0 { look.root_flare } else { 0.0 };
            // Most stems are twigs, which have no bend to follow.
            let rings = if flare == 0.0
                && (nodes.len() == 2
                    || skeleton.tube_style == TubeStyle::Straight
                    || nodes[1].radius_m < TWIG_RADIUS_IN_ERRORS * error_m)
            {
                &mut nodes
            } else {
                subdivide(&nodes, error_m, flare, skeleton.tube_style != TubeStyle::Straight, &mut rings);
                &mut rings
            };
            simplify(rings, error_m);
            // The sides at which a chord's distance from the circle is the error, rounded up.
            let sides = (PI * (first.radius_m / (2.0 * error_m)).sqrt() * (1.0 + flare.min(0.7)) + 0.999)
                as u32 as usize;
            // Lobes get their own sides only if they are deep enough to show.
            let lobed = first.g == 0 && look.lobe_depth * first.radius_m > error_m;
            tube(
                rings,
                sides.clamp(MIN_SIDES, MAX_SIDES).max(if lobed {
                    SIDES_PER_LOBE * look.lobes as usize
                } else {
                    0
                }),
            );
        }
    }
}
