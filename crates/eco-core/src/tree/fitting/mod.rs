//! Fits a strand tree's graphs to an outline, so that the tree grows into that form by itself.
//!
//! Two dozen numbers stand for the points of four graphs and a few sliders. An evolution strategy varies them, and rates each
//! candidate by how its radius by height overlaps the outline. Each generation grows from another seed, so the result holds
//! for any seed.

mod profile;
mod search;

use glam::Vec3;
use rayon::prelude::*;

pub use self::profile::{Profile, SilhouetteError};
use self::search::Search;
use super::look::Look;
use super::models::Shape;
use super::models::strand::{GroundRule, StrandShape};
use super::skeleton::Skeleton;
use crate::graph::{GraphPair, Polyline};
use crate::random::{Purpose, SubjectRng};

const GENES: usize = 24;

/// The candidates of a generation.
const POPULATION: usize = 27;

/// The step size at the start and at the end.
const STEPS: [f32; 2] = [0.55, 0.2];

/// A tree with more strands is given this many, or the search would take too long. With fewer than the least, its outline
/// would be at the mercy of its seed.
const STRANDS: [u32; 2] = [1200, 2800];

/// The most variation and writhe that a fitted tree keeps, for the same reason.
const MAX_VARIATION: f32 = 0.25;
const MAX_WRITHE_DEGREES: f32 = 10.0;

/// The costs, in units of overlap, of missing the height by a factor of e, and of each gene's squared distance from the middle
/// of its range. The second keeps the tree ordinary.
const HEIGHT_COST: f32 = 0.08;
const ODDNESS_COST: f32 = 0.0006;

/// The cost of a crown that is all gaps. Without it, a few long limbs would do for a wide outline.
const GAP_COST: f32 = 0.3;

/// The seeds from this one on are used in the search, and those before it to rate the result.
const FIRST_SEARCH_SEED: u64 = 1_000_000;
const RATING_SEEDS: u64 = 4;

/// A search in progress.
#[doc(hidden)]
pub struct Fit {
    template: StrandShape,
    look: Look,
    target: Profile,
    height_m: f32,
    search: Search<GENES>,
    generation: u32,
}

/// Rounds to three digits, as a designer would type.
fn rounded(value: f32) -> f32 {
    format!("{value:.2e}").parse().unwrap_or(value)
}

/// How far a crown falls short of being round: over bands of height and eight directions, what its reach lacks of the
/// band's greatest.
fn gap_share(tree: &Skeleton, height_m: f32) -> f32 {
    const BANDS: usize = 10;
    let mut reaches_m = [[0.0_f32; 8]; BANDS];
    for tip in tree.segments.iter().map(|segment| segment.tip()) {
        let octant = 4 * usize::from(tip.x > 0.0)
            + 2 * usize::from(tip.z > 0.0)
            + usize::from(tip.x.abs() > tip.z.abs());
        let reach_m = &mut reaches_m[((tip.y / height_m * BANDS as f32) as usize).min(BANDS - 1)][octant];
        *reach_m = reach_m.max(tip.with_y(0.0).length());
    }
    let round_m: f32 = reaches_m.iter().map(|band| 8.0 * band.iter().copied().fold(0.0, f32::max)).sum();
    1.0 - reaches_m.as_flattened().iter().sum::<f32>() / round_m.max(1e-6)
}

impl Fit {
    /// The generations of a whole search.
    pub const GENERATIONS: u32 = 190;

    /// Starts from `shape`, whose leaves, twist and wood are kept, toward a tree that is `height_m` high.
    pub fn new(shape: &StrandShape, look: &Look, target: Profile, height_m: f32) -> Self {
        let strands = shape.strands.clamp(STRANDS[0], STRANDS[1]);
        let own_height_m = Skeleton::grow(&Shape::Strand(shape.clone()), 1)
            .map_or(height_m, |tree| tree.measure().height_m.max(0.01));
        let scale = height_m / own_height_m;
        let fewer = shape.strands as f32 / strands as f32;
        let template = StrandShape {
            strands,
            thickness: rounded((shape.thickness * scale * fewer.sqrt()).min(1.0)),
            leaf_size: rounded((shape.leaf_size * scale.powf(0.75)).min(10.0)),
            leaves_per_twig: ((shape.leaves_per_twig as f32 * fewer).round() as u32)
                .clamp(shape.leaves_per_twig.min(1), 1000),
            variation: shape.variation.min(MAX_VARIATION),
            writhe: shape.writhe.min(MAX_WRITHE_DEGREES),
            twist: 138.0,
            rounding: 0.0,
            whorl: 1,
            ground: GroundRule::Avoid,
            clearance: rounded(0.02 * height_m),
            least_length_ratio: GraphPair::constant(0.0),
            greatest_length_ratio: GraphPair::constant(1.0),
            ..shape.clone()
        };
        Self {
            template,
            look: look.clone(),
            target,
            height_m,
            search: Search::new([0.0; GENES]),
            generation: 0,
        }
    }

    /// The shape that genes stand for. Each is mapped into its range by a logistic curve.
    fn decode(&self, genes: &[f32; GENES]) -> StrandShape {
        let mut genes = genes.iter().map(|gene| 1.0 / (1.0 + libm::expf(-1.5 * gene)));
        let mut within = |low: f32, high: f32| rounded(low + (high - low) * genes.next().unwrap_or(0.5));
        let mut between =
            |low: f32, high: f32| rounded(libm::expf(within(libm::logf(low), libm::logf(high))));

        let trunk_length = between(0.01 * self.height_m, 0.6 * self.height_m);
        let limb_share = between(0.015, 0.3);
        let branch_share = between(0.1, 0.4);
        // The graphs over w span about the forks that the trunk has, and the trunk's segments add up to about the height.
        let forks = (libm::logf(self.template.strands as f32 / 8.0) / limb_share).min(160.0);
        let knots = [0.0, 0.25, 0.55, 1.0].map(|share| (share * forks).round());
        let unit_m = 2.0 * self.height_m / forks;
        let lengths = [
            between(0.4 * unit_m, 2.5 * unit_m),
            between(0.02 * self.height_m, 0.25 * self.height_m),
            between(0.02 * self.height_m, 0.2 * self.height_m),
        ];
        let length_factors = [between(0.3, 3.0), 1.0, between(0.3, 3.0), between(0.25, 4.0)];
        let angle_factors = [between(0.5, 1.6), 1.0, between(0.55, 1.5), between(0.45, 1.5)];
        let bend_factors = [between(0.3, 3.0), 1.0, between(0.3, 3.0)];
        let angles = [within(25.0, 115.0), within(30.0, 70.0)];
        let bends = [within(-25.0, 15.0), within(-25.0, 15.0), within(-20.0, 20.0)];
        let share_factors = [within(0.93, 1.07), within(0.8, 1.1)];

        let over =
            |xs: &[f32], values: &[f32]| Polyline(xs.iter().copied().zip(values.iter().copied()).collect());
        StrandShape {
            trunk_length,
            straightness: within(0.7, 1.0),
            length_power: within(0.05, 0.4),
            outward: within(-6.0, 20.0),
            strand_share: GraphPair {
                g: over(&[0.0, 1.0, 3.0], &[rounded(1.0 - limb_share), rounded(1.0 - branch_share), 0.7]),
                w: over(
                    &[0.0, knots[2], knots[3]],
                    &[
                        rounded(1.0 + (share_factors[0] - 1.0) * 10.0 * limb_share),
                        1.0,
                        share_factors[1].min(1.0),
                    ],
                ),
            },
            fork_angle: GraphPair { g: over(&[0.0, 1.0], &angles), w: over(&knots, &angle_factors) },
            gravimorphism: GraphPair {
                g: over(&[0.0, 1.0, 3.0], &bends),
                w: over(&knots[..3], &bend_factors),
            },
            length_scale: GraphPair { g: over(&[0.0, 1.0, 3.0], &lengths), w: over(&knots, &length_factors) },
            ..self.template.clone()
        }
    }

    /// A tree's overlap with the outline, its height, and its [`gap_share`].
    fn rate(&self, shape: StrandShape, seed: u64) -> Vec3 {
        Skeleton::grow(&Shape::Strand(shape), seed).map_or(Vec3::new(0.0, self.height_m, 1.0), |tree| {
            let (profile, height_m) = Profile::of_tree(&tree, &self.look);
            Vec3::new(profile.overlap(&self.target), height_m, gap_share(&tree, height_m))
        })
    }

    /// Runs one generation. Returns the share of the search that is done.
    pub fn advance(&mut self) -> f32 {
        let done = self.generation as f32 / Self::GENERATIONS as f32;
        let seed = FIRST_SEARCH_SEED + u64::from(self.generation);
        let mut search = std::mem::replace(&mut self.search, Search::new([0.0; GENES]));
        let cost = |genes: &[f32; GENES]| {
            let [overlap, height_m, gaps] = self.rate(self.decode(genes), seed).to_array();
            let oddness: f32 = genes.iter().map(|gene| gene * gene).sum();
            GAP_COST * gaps
                + ODDNESS_COST * oddness
                + HEIGHT_COST * libm::logf(height_m / self.height_m).abs()
                - overlap
        };
        let mut rng = SubjectRng::new(seed, Purpose::Fitting, 0, 0);
        search.advance(POPULATION, STEPS[0] + (STEPS[1] - STEPS[0]) * done, &mut rng, |candidates| {
            candidates.par_iter().map(cost).collect()
        });
        self.search = search;
        self.generation += 1;
        self.generation as f32 / Self::GENERATIONS as f32
    }

    /// The best shape so far, scaled to the height, and its mean overlap on seeds that the search does not use.
    pub fn best(&self) -> (StrandShape, f32) {
        let mean_over_seeds = |shape: &StrandShape| {
            let ratings: Vec<Vec3> =
                (1..=RATING_SEEDS).into_par_iter().map(|seed| self.rate(shape.clone(), seed)).collect();
            ratings.iter().sum::<Vec3>() / RATING_SEEDS as f32
        };
        let mut shape = self.decode(&self.search.mean);
        let scale = self.height_m / mean_over_seeds(&shape).y;
        shape.trunk_length = rounded((shape.trunk_length * scale).min(200.0));
        shape.length_scale.g.0.iter_mut().for_each(|point| point.1 = rounded(point.1 * scale));
        let overlap = mean_over_seeds(&shape).x;
        (shape, overlap)
    }
}
