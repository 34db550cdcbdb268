//! Wood as generalised cylinders: one closed tube per stem.
//!
//! A tube follows a spline through the stem's nodes, and carries its frame along by parallel transport, so it
//! neither pinches nor twists. A side branch starts on its parent's axis, and a thick one has a collar. One error
//! tolerance in metres decides the sides of a ring, the rings of a bend and which twigs are kept.

use std::f32::consts::PI;
use std::ops::Range;

use glam::Vec3A;
use rayon::prelude::*;

use super::ambient_occlusion::CrownOcclusion;
use super::collar::Collar;
use super::indexed::Mesh;
use super::rings::{node_rings, refine, simplify, subdivide, twig_radius_m};

use super::surface::{BURRED_SIDES, MEAN_FLARE, RoundTube, SIDES_PER_LOBE, Surface};
use super::tessellation::{MeshSlice, Ring, polygon_widening};
use super::tube_list::{Batch, Tube, TubeList};
use super::vertex::SharedAttributes;
use super::wind::SegmentSway;
use super::{dead_twigs, stubs};
use crate::linear_from_srgb;
use crate::math::smoothstep;
use crate::tree::look::Look;
use crate::tree::skeleton::{Segment, Skeleton, StemEnd, TubeStyle};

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
const TWIG_TINT: Vec3A = Vec3A::new(0.09, 0.06, 0.05);
const TINTED_RADIUS: f32 = 0.05;
const UNTINTED_RADIUS: f32 = 0.28;

/// The linear colour of dead wood, which has weathered grey. Bark that is darker keeps its own.
const DEAD_COLOUR: Vec3A = Vec3A::new(0.095, 0.086, 0.076);

const MIN_SIDES: usize = 3;
const MAX_SIDES: usize = 50;

/// The fewest sides with which a tube has a collar and an uneven surface, and with which a trunk gets more for its
/// roots.
const SHAPED_SIDES: usize = 5;
const ROOTED_SIDES: f32 = 8.0;

/// Wood that is thicker than this multiple of the error tolerance has its long spans split.
const REFINED_RADIUS_IN_ERRORS: f32 = 9.0;

/// The length of those spans in radii: on most wood, and on a trunk with burrs.
const SPAN_RADII: [f32; 2] = [2.0, 0.7];

/// The factor on the error tolerance of a coarse mesh's twigs, if they bear sprays. More of them, straighter, keep the
/// sprays in their places.
const TWIG_ERROR: f32 = 4.0;

/// No foliage hides a stub, so it is kept as long as a twig that is this many times as thick.
const STUB_PRIORITY: f32 = 5.0;

/// Stubs must leave a coarse mesh room for its limbs. Their number is halved when [`Tolerance::min_radius`] passes this,
/// and again at each doubling.
const STUB_THINNING_RADIUS: f32 = 0.012;

/// The most triangles that welding adds for each tube.
const WELD_TRIANGLES: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Tolerance {
    /// The greatest distance of the mesh from the true surface, over [`Wood::unit_m`].
    error: f32,
    /// The radius of the thinnest stem that is kept, over the trunk's.
    min_radius: f32,
}

impl Tolerance {
    pub(super) const FULL: Self = Self { error: 0.016, min_radius: 0.0 };

    pub(super) fn drops_stems(self) -> bool {
        self.min_radius > 0.0
    }

    /// `factor` times the error of full detail. The trunk is always kept.
    fn coarser(factor: f32) -> Self {
        const MIN_RADIUS_PER_COARSENING: f32 = 0.005;
        Self { error: Self::FULL.error * factor, min_radius: (MIN_RADIUS_PER_COARSENING * factor).min(0.99) }
    }
}

/// A skeleton's wood, to be meshed at any tolerance.
pub(super) struct Wood<'a> {
    skeleton: &'a Skeleton,
    look: &'a Look,
    stems: Vec<Range<usize>>,
    stubs: Vec<[Ring; 4]>,
    dead_twigs: Vec<Vec<Ring>>,
    height_m: f32,
    is_welded: bool,
    trunk_radius_m: f32,
    /// The unit of error: the trunk's radius, or more for a plant that is tall and thin.
    unit_m: f32,
}

/// The stems that one thread takes at a time.
const BATCH: usize = 192;

impl<'a> Wood<'a> {
    pub(super) fn new(skeleton: &'a Skeleton, look: &'a Look, height_m: f32, is_welded: bool) -> Self {
        let trunk_radius_m = skeleton.trunk_radius_m();
        Self {
            skeleton,
            look,
            stems: skeleton.stems().collect(),
            stubs: stubs::rings(skeleton, look, height_m),
            dead_twigs: if is_welded { Vec::new() } else { dead_twigs::rings(skeleton, look, height_m) },
            height_m,
            is_welded,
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
        let triangles = |tube: Tube| tube.triangles() + WELD_TRIANGLES * usize::from(self.is_welded);
        let count_batch = |stems: &[Range<usize>]| {
            let mut count = 0;
            self.for_each_tube(stems, tolerance, |tube, _| count += triangles(tube));
            count
        };
        let in_dead_wood: usize = self.dead_tubes(tolerance).map(|(tube, _)| triangles(tube)).sum();
        in_dead_wood + self.stems.par_chunks(4 * BATCH).map(count_batch).sum::<usize>()
    }

    /// The finest tolerance that needs at most `budget` triangles, and how many it needs.
    pub(super) fn fit(&self, budget: usize) -> (Tolerance, usize) {
        // The tolerances on both sides of the budget.
        let bisect = |tolerance: &dyn Fn(f32) -> Tolerance| {
            let mut fine = 0.0_f32;
            let mut coarse = MAX_COARSENING_LOG2;
            for _ in 0..BISECTION_STEPS {
                let middle = (fine + coarse) / 2.0;
                if self.count(tolerance(middle.exp2())) <= budget {
                    coarse = middle;
                } else {
                    fine = middle;
                }
            }
            [fine, coarse].map(|log2| tolerance(log2.exp2()))
        };
        let [over, within] = bisect(&Tolerance::coarser);
        let triangles = self.count(within);
        if 2 * triangles > budget {
            return (within, triangles);
        }
        // Many stems of one girth were dropped at once. They may fit with fewer rings.
        let [_, straighter] =
            bisect(&|factor| Tolerance { min_radius: over.min_radius, ..Tolerance::coarser(factor) });
        let more = self.count(straighter);
        if more <= budget && more > triangles { (straighter, more) } else { (within, triangles) }
    }

    /// The radius to add to the stems that are kept, to make up for the projected area of the twigs that are
    /// dropped, and for the collars that are lost. It is zero where foliage hides the wood.
    pub(super) fn thickening_m(&self, tolerance: Tolerance, leaf_area_m2: impl Fn() -> f32) -> f32 {
        if !tolerance.drops_stems() {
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
        (0.62 * exposure * dropped_m2 / kept_m.max(1e-3)).min(MAX_THICKENING * self.trunk_radius_m)
    }

    /// The rings of all the tubes that are kept.
    pub(super) fn tubes(&self, tolerance: Tolerance) -> TubeList {
        let of_stems = |stems: &[Range<usize>]| {
            let mut batch = Batch::with_capacity(stems.len());
            self.for_each_tube(stems, tolerance, |tube, rings| batch.push(tube, rings));
            batch
        };
        let mut batches: Vec<Batch> = self.stems.par_chunks(BATCH).map(of_stems).collect();
        let mut dead = Batch::with_capacity(self.dead_twigs.len() + self.stubs.len());
        self.dead_tubes(tolerance).for_each(|(tube, rings)| dead.push(tube, rings));
        batches.push(dead);
        let mut tubes = TubeList { batches };
        if tolerance.drops_stems() {
            tubes.reattach(self.skeleton);
        }
        tubes
    }

    pub(super) fn build(
        &self,
        tubes: &TubeList,
        tolerance: Tolerance,
        thickening_m: f32,
        occlusion: &CrownOcclusion,
        sway: &[SegmentSway],
    ) -> Mesh {
        let batches = &tubes.batches;
        let mut mesh = Mesh {
            vertices: bytemuck::zeroed_vec(batches.iter().map(|batch| batch.vertices).sum()),
            indices: vec![0; 3 * batches.iter().map(|batch| batch.triangles).sum::<usize>()],
        };
        let mut rest =
            MeshSlice { first: 0, vertices: &mut mesh.vertices, triangles: mesh.indices.as_chunks_mut().0 };
        let slices: Vec<MeshSlice<'_>> =
            batches.iter().map(|batch| rest.split_off(batch.vertices, batch.triangles)).collect();

        let skeleton = self.skeleton;
        let per_trunk = 1.0 / self.trunk_radius_m;
        let look = self.look;
        let twig_tint = Vec3A::ONE.lerp(TWIG_TINT, look.twig_shade);
        let old_bark_m = look.old_bark_height * self.height_m * skeleton.age;
        let surface = Surface { look, trunk_radius_m: self.trunk_radius_m, old_bark_m };
        // The thinner the wood, the more of the thickening it takes.
        let radius_m = |ring: &Ring| {
            (ring.radius_m + thickening_m * (1.0 - ring.radius_m * per_trunk).max(0.0))
                * (1.0 + MEAN_FLARE * ring.flare)
        };
        let dead_tint =
            (DEAD_COLOUR / Vec3A::from(linear_from_srgb(look.bark_colour) + 1e-4)).min(Vec3A::ONE);
        let attributes = |ring: &Ring, is_stub: bool| {
            let tint = twig_tint
                .lerp(Vec3A::ONE, smoothstep(TINTED_RADIUS, UNTINTED_RADIUS, ring.radius_m * per_trunk));
            let tint = if is_stub || skeleton.segments[ring.segment].is_dead { dead_tint } else { tint };
            SharedAttributes::new(
                &skeleton.segments[ring.segment],
                sway[ring.segment].at(ring.along),
                tint,
                occlusion.at(ring.centre).1,
                false,
            )
        };
        slices.into_par_iter().zip(batches).for_each(|(mut slice, batch)| {
            for (tube, rings) in batch.iter() {
                // A coarse ring is widened until its mean width is that of its circle. Strand trees, whose
                // twigs swell at their collars, are wide enough.
                let sides = tube.sides;

                let widening = if tolerance.drops_stems() && skeleton.tube_style != TubeStyle::Pointed {
                    polygon_widening(sides)
                } else {
                    1.0
                };
                let is_stub = tube.stem().is_none();
                let attributes = |ring: &Ring| attributes(ring, is_stub);
                let mut part = slice.split_off(tube.vertices(), tube.triangles());
                part.fill(rings, sides, |ring| radius_m(ring) * widening, attributes);
                let is_trunk = tube.stem().is_some_and(|first| skeleton.segments[first].g == 0);
                if sides >= SHAPED_SIDES || is_trunk {
                    let collar = tube.stem().and_then(|first| self.collar(first, sides));
                    let is_broken =
                        is_stub || skeleton.segments[rings[rings.len() - 1].segment].end == StemEnd::Broken;
                    surface.shape(
                        RoundTube { rings, sides, is_trunk, is_broken, collar, vertices: part.vertices },
                        attributes,
                    );
                }
            }
        });
        mesh
    }

    fn collar(&self, first: usize, sides: usize) -> Option<Collar> {
        let has_collar = sides >= SHAPED_SIDES && self.skeleton.tube_style != TubeStyle::Straight;
        has_collar.then(|| Collar::of(self.skeleton, first)).flatten()
    }

    pub(super) fn stub_vertices(&self, tolerance: Tolerance) -> usize {
        self.stub_tubes(tolerance).map(|(tube, _)| tube.vertices()).sum()
    }

    /// The dead twigs that are kept, and then the stubs.
    fn dead_tubes(&self, tolerance: Tolerance) -> impl Iterator<Item = (Tube, &[Ring])> {
        let twigs = if tolerance.drops_stems() { &[] } else { &self.dead_twigs[..] };
        let twigs = twigs
            .iter()
            .map(|rings| (Tube { segments: 0..0, rings: rings.len(), sides: MIN_SIDES }, &rings[..]));
        twigs.chain(self.stub_tubes(tolerance))
    }

    /// The dead stubs that are kept.
    fn stub_tubes(&self, tolerance: Tolerance) -> impl Iterator<Item = (Tube, &[Ring])> {
        let error_m = tolerance.error * self.unit_m;
        let is_kept = move |rings: &&[Ring; 4]| {
            STUB_PRIORITY * rings[1].radius_m > tolerance.min_radius * self.trunk_radius_m
        };
        let stride = ((tolerance.min_radius / STUB_THINNING_RADIUS).ceil() as usize).next_power_of_two();
        self.stubs.iter().step_by(stride).filter(is_kept).map(move |rings| {
            let sides = (circle_sides(rings[0].radius_m, error_m) + 1.999) as usize;
            // Only a tube that is shaped has splinters.
            let least = if tolerance.drops_stems() { MIN_SIDES } else { SHAPED_SIDES };
            (Tube { segments: 0..0, rings: rings.len(), sides: sides.clamp(least, MAX_SIDES) }, &rings[..])
        })
    }

    /// Calls `tube` with each of `stems` that is kept, and its rings.
    fn for_each_tube(
        &self,
        stems: &[Range<usize>],
        tolerance: Tolerance,
        mut tube: impl FnMut(Tube, &[Ring]),
    ) {
        let skeleton = self.skeleton;
        let look = self.look;
        let error_m = tolerance.error * self.unit_m;
        let gnarl = match skeleton.tube_style {
            TubeStyle::Pointed => Some(look.gnarl),
            // Children stand anywhere along these segments, so a spline may not stray from them.
            TubeStyle::Rounded => Some(0.0),
            TubeStyle::Straight => None,
        };
        let mut nodes = Vec::new();
        let mut rings = Vec::new();
        for stem in stems.iter().filter(|stem| self.keeps(&skeleton.segments[stem.start], tolerance)) {
            let first = &skeleton.segments[stem.start];
            let is_twig = tolerance.drops_stems() && first.radius_m < error_m && look.is_spray();
            let error_m = if is_twig { TWIG_ERROR * error_m } else { error_m };
            node_rings(skeleton, stem.clone(), error_m, &mut nodes);
            if nodes.len() < 2 {
                continue;
            }
            let flare = if first.parent.is_none() && first.base.y == 0.0 { look.root_flare } else { 0.0 };
            // Most stems are twigs, which have no bend to follow.
            let rings = if flare == 0.0
                && (nodes.len() == 2 || gnarl.is_none() || nodes[1].radius_m < twig_radius_m(error_m, gnarl))
            {
                &mut nodes
            } else {
                subdivide(&nodes, error_m, flare, gnarl, &mut rings);
                &mut rings
            };
            simplify(rings, error_m);

            let round = circle_sides(first.radius_m, error_m);
            let for_roots = flare.min(0.5) * if round >= ROOTED_SIDES { 2.8 } else { 1.0 };
            // Lobes get their own sides only if they are deep enough to show.
            let is_lobed = first.g == 0 && look.lobe_depth * first.radius_m > error_m;
            let for_lobes = if is_lobed { SIDES_PER_LOBE * look.lobes as usize } else { 0 };
            let sides = ((round * (1.0 + for_roots) + 0.999) as u32 as usize)
                .clamp(MIN_SIDES, MAX_SIDES)
                .max(for_lobes);
            if sides >= SHAPED_SIDES && gnarl.is_some() {
                let is_burred = look.gnarl > 0.0 && sides >= BURRED_SIDES;
                refine(rings, REFINED_RADIUS_IN_ERRORS * error_m, SPAN_RADII[usize::from(is_burred)]);
                self.collar(stem.start, sides).inspect(|collar| collar.add_rings(rings));
            }
            tube(Tube { segments: stem.clone(), rings: rings.len(), sides }, rings);
        }
    }
}

/// The sides at which a chord's distance from the circle is the error.
fn circle_sides(radius_m: f32, error_m: f32) -> f32 {
    PI * (radius_m / (2.0 * error_m)).sqrt()
}
