//! Wood as one closed tube a stem.
//!
//! A tube follows a spline through the stem's forks, and carries its frame along by parallel transport,
//! so it neither pinches nor twists. A side branch starts on its parent's axis, which hides the joint.
//! One tolerance in metres decides the sides of a ring, the rings of a bend and which twigs are kept.

use std::f32::consts::PI;
use std::ops::Range;

use glam::Vec3A;
use rayon::prelude::*;

use super::Mesh;
use super::crown_light::CrownLight;
use super::rings::{TWIG, list_forks, thin_out, trace};
use super::skin::{Ring, Room};
use super::sway::Swaying;
use super::vertex::Anchor;
use crate::tree::skeleton::Finish;
use crate::tree::{Look, Segment, Skeleton, smoothstep};

#[derive(Clone, Copy)]
pub(super) struct Tolerance {
    /// How far the mesh may stray from the true surface, over the wood's unit.
    error: f32,
    /// The thinnest stem that is kept, over the trunk's radius.
    thinnest: f32,
}

impl Tolerance {
    pub(super) const FULL: Self = Self { error: 0.016, thinnest: 0.0 };

    fn coarser(by: f32) -> Self {
        Self { error: Self::FULL.error * by, thinnest: (0.006 * by).min(0.99) }
    }
}

/// A skeleton's wood, to be meshed at any tolerance.
pub(super) struct Wood<'a> {
    skeleton: &'a Skeleton,
    look: &'a Look,
    stems: Vec<Range<usize>>,
    trunk_radius_m: f32,
    /// What errors are measured in: the trunk's radius, or more for a plant that is tall and thin.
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
            unit_m: trunk_radius_m.max(0.009 * height_m),
        }
    }

    /// Whether the stem that begins with `first` is kept.
    fn keeps(&self, first: &Segment, tolerance: Tolerance) -> bool {
        first.radius_m > tolerance.thinnest * self.trunk_radius_m
    }

    /// The number of triangles that [`Self::build`] makes.
    pub(super) fn count(&self, tolerance: Tolerance) -> usize {
        let of_batch = |stems: &[Range<usize>]| {
            let mut triangles = 0;
            self.each_tube(stems, tolerance, |rings, sides| triangles += 2 * sides * (rings.len() - 1) - 2);
            triangles
        };
        self.stems.par_chunks(4 * BATCH).map(of_batch).sum()
    }

    /// The finest tolerance that needs at most `budget` triangles, and how many it needs.
    pub(super) fn fit(&self, budget: usize) -> (Tolerance, usize) {
        let (mut fine, mut coarse) = (0.0_f32, 28.0);
        for _ in 0..10 {
            let middle = (fine + coarse) / 2.0;
            *(if self.count(Tolerance::coarser(middle.exp2())) <= budget {
                &mut coarse
            } else {
                &mut fine
            }) = middle;
        }
        let tolerance = Tolerance::coarser(coarse.exp2());
        (tolerance, self.count(tolerance))
    }

    /// What to add to the radius of the stems that are kept, to make up for the twigs that are not. Under
    /// an area of foliage that hides the wood, it is nothing.
    pub(super) fn thickening_m(&self, tolerance: Tolerance, leaf_area_m2: impl Fn() -> f32) -> f32 {
        if tolerance.thinnest == 0.0 {
            return 0.0;
        }
        let (mut all_m2, mut dropped_m2, mut kept_m) = (0.0, 0.0, 0.0);
        for stem in self.stems.iter().map(|stem| &self.skeleton.segments[stem.clone()]) {
            let area_m2: f32 =
                stem.iter().map(|segment| (1.0 + segment.taper) * segment.radius_m * segment.length_m).sum();
            all_m2 += area_m2;
            if self.keeps(&stem[0], tolerance) {
                kept_m += stem.iter().map(|segment| segment.length_m).sum::<f32>();
                // A blunt end that has become a point has lost half of its outline.
                let (last, unit_m) = (&stem[stem.len() - 1], 2.0 * self.unit_m);
                let end = last.radius_m * last.taper / unit_m;
                if self.skeleton.finish != Finish::Pointed
                    && end > Tolerance::FULL.error
                    && end <= tolerance.error
                {
                    dropped_m2 += end * unit_m * last.length_m;
                }
            } else {
                dropped_m2 += area_m2;
            }
        }
        let exposure = smoothstep(0.03, 0.2, all_m2 / (all_m2 + leaf_area_m2()).max(1e-9));
        (0.5 * exposure * dropped_m2 / kept_m.max(1e-3)).min(0.6 * self.trunk_radius_m)
    }

    pub(super) fn build(
        &self,
        tolerance: Tolerance,
        thickening_m: f32,
        light: &CrownLight,
        sway: &[Swaying],
    ) -> Mesh {
        // The rings are laid first, which tells where in the mesh each batch of stems goes.
        let lay = |stems: &[Range<usize>]| {
            let (mut all, mut tubes) = (Vec::with_capacity(4 * stems.len()), Vec::with_capacity(stems.len()));
            self.each_tube(stems, tolerance, |rings, sides| {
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
        let batches: Vec<_> = self.stems.par_chunks(BATCH).map(lay).collect();
        let [vertices, triangles] =
            [0, 1].map(|part| batches.iter().map(|batch| batch.0[part]).sum::<usize>());
        let mut mesh = Mesh { vertices: bytemuck::zeroed_vec(vertices), indices: vec![0; 3 * triangles] };
        let mut rest =
            Room { first: 0, vertices: &mut mesh.vertices, triangles: mesh.indices.as_chunks_mut().0 };
        let rooms: Vec<Room<'_>> =
            batches.iter().map(|&([vertices, triangles], ..)| rest.split_off(vertices, triangles)).collect();

        let (per_trunk, look) = (1.0 / self.trunk_radius_m, self.look);
        let twig_tint = Vec3A::ONE.lerp(Vec3A::new(0.11, 0.06, 0.04), look.twig_shade);
        // The thinner the wood, the more of the thickening it takes.
        let girth_m = |ring: &Ring| ring.radius_m + thickening_m * (1.0 - ring.radius_m * per_trunk).max(0.0);
        let anchor = |ring: &Ring| {
            let tint = twig_tint.lerp(Vec3A::ONE, smoothstep(0.05, 0.28, ring.radius_m * per_trunk));
            Anchor::new(
                &self.skeleton.segments[ring.segment],
                sway[ring.segment].at(ring.along),
                tint,
                light.at(ring.centre).1,
                false,
            )
        };
        rooms.into_par_iter().zip(&batches).for_each(|(mut room, (_, all, tubes))| {
            for (rings, sides) in tubes.iter().map(|(rings, sides)| (&all[rings.clone()], *sides)) {
                // A coarse ring is widened until it is as broad, on average, as the circle that it stands for. Strand
                // trees, whose twigs swell at their collars, are broad enough.
                let corner = PI / sides as f32;
                let fullness = if tolerance.thinnest > 0.0 && self.skeleton.finish != Finish::Pointed {
                    corner / corner.sin()
                } else {
                    1.0
                };
                let is_lobed = look.lobes > 0
                    && sides >= 4 * look.lobes as usize
                    && self.skeleton.segments[rings[0].segment].g == 0;
                let own =
                    room.split_off((rings.len() - 1) * (sides + 1) + 1, 2 * sides * (rings.len() - 1) - 2);
                own.fill(
                    rings,
                    sides,
                    is_lobed.then_some((look.lobes as f32, look.lobe_depth)),
                    |ring| girth_m(ring) * fullness,
                    anchor,
                );
            }
        });
        mesh
    }

    /// Calls `tube` with the rings and the number of sides of each of `stems` that is kept.
    fn each_tube(&self, stems: &[Range<usize>], tolerance: Tolerance, mut tube: impl FnMut(&[Ring], usize)) {
        let (skeleton, look, error_m) = (self.skeleton, self.look, tolerance.error * self.unit_m);
        let (mut forks, mut rings) = (Vec::new(), Vec::new());
        for stem in stems.iter().filter(|stem| self.keeps(&skeleton.segments[stem.start], tolerance)) {
            let first = &skeleton.segments[stem.start];
            list_forks(skeleton, stem.clone(), error_m, &mut forks);
            if forks.len() < 2 {
                continue;
            }
            let flare = if first.parent.is_none() && first.base.y == 0.0 { look.root_flare } else { 0.0 };
            // Most stems are twigs, which have no bend to follow.
            let rings = if flare == 0.0
                && (forks.len() == 2
                    || skeleton.finish == Finish::Exact
                    || forks[1].radius_m < TWIG * error_m)
            {
                &mut forks
            } else {
                trace(&forks, error_m, flare, skeleton.finish != Finish::Exact, &mut rings);
                &mut rings
            };
            thin_out(rings, error_m);
            let sides = (PI * (first.radius_m / (2.0 * error_m)).sqrt() * (1.0 + flare.min(0.7)) + 0.999)
                as u32 as usize;
            // Each lobe needs four sides, if it is deep enough to show.
            let lobed = first.g == 0 && look.lobe_depth * first.radius_m > error_m;
            tube(rings, sides.clamp(3, 30).max(if lobed { 4 * look.lobes as usize } else { 0 }));
        }
    }
}
