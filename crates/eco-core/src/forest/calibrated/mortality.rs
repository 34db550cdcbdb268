//! Mortality from age, from years of crowding, deep shade or a marginal climate, and from a drought beyond the species' tolerance.

use super::batch::Batch;
use super::growth::Growth;
use super::state::CalibratedForest;
use super::tree::Tree;
use crate::forest::Cause;
use crate::random::RandomStream;
use crate::simd::*;

/// The yearly mortality of a young, healthy tree.
const BACKGROUND: f32 = 0.001;

/// A hazard of this times age over the square of the greatest age leaves 1% alive at that age (Weibull).
const SENESCENCE: f32 = 2.0 * 4.605;

/// The yearly mortality of a tree that has not grown for years.
const MAX_SLOW_GROWTH_RISK: f32 = 0.2;

/// With this share of full light times its class of light demand, a tree has half that risk, however it grows.
const LIGHT_NEED_PER_CLASS: f32 = 0.03;

/// So it has where the climate allows only this share of its best site index.
const MARGINAL_RESPONSE: f32 = 0.15;

/// The weight of the latest year in a tree's memory of slow growth.
const MEMORY_WEIGHT: f32 = 1.0 / 3.0;

/// The mortality in a year whose drought is twice what the species tolerates, or more.
const MAX_DROUGHT_RISK: f32 = 0.1;

/// A batch's probabilities of dying of each cause in one year, and its draws against them.
#[derive(Clone, Copy)]
pub(super) struct Mortality<S: Simd> {
    /// The memory of slow growth after the year, from 0 to 255.
    pub stress: f32x16<S>,
    pub age: f32x16<S>,
    pub drought: f32x16<S>,
    pub slow_growth: f32x16<S>,
    draw: f32x16<S>,
}

impl<S: Simd> Mortality<S> {
    /// `stream` is this year's for mortality.
    #[inline(always)]
    pub fn new(batch: &Batch<'_, S>, growth: &Growth<S>, stream: RandomStream) -> Self {
        let least_light = LIGHT_NEED_PER_CLASS * batch.of(&batch.tables.light_demand);
        let ratio = growth
            .relative_increment
            .min(growth.light / least_light)
            .min(growth.climate_response * MARGINAL_RESPONSE.recip());
        let slowness = 255.0 / (1.0 + (ratio * ratio) * (ratio * ratio));
        let stress = batch.stress() * (1.0 - MEMORY_WEIGHT) + slowness * MEMORY_WEIGHT;
        let max_age = batch.of(&batch.tables.max_age_years);
        Self {
            stress,
            age: BACKGROUND + SENESCENCE * batch.age() / (max_age * max_age),
            drought: MAX_DROUGHT_RISK * clamp(growth.relative_drought - 1.0, [0.0, 1.0]),
            slow_growth: MAX_SLOW_GROWTH_RISK / 255.0 * stress,
            draw: stream.units(batch.ids()),
        }
    }

    #[inline(always)]
    pub fn fates(&self, batch: &Batch<'_, S>, growth: &Growth<S>) -> Fates {
        Fates {
            dying: batch.bits(self.draw.simd_lt(self.age + self.drought + self.slow_growth)),
            of_age: batch.bits(self.draw.simd_lt(self.age)),
            of_age_or_drought: batch.bits(self.draw.simd_lt(self.age + self.drought)),
            competition_factors: (growth.light_factor * growth.crowding_factor).to_array(),
            size_limit_factors: growth.size_limit_factor.to_array(),
        }
    }
}

/// Which trees of a batch die, as a bit for each, and all that it takes to say why.
pub(super) struct Fates {
    pub dying: u64,
    of_age: u64,
    of_age_or_drought: u64,
    competition_factors: [f32; LANES],
    size_limit_factors: [f32; LANES],
}

impl CalibratedForest {
    /// The shares of a tree's best growth that the long-term warmth and drought of its site allow.
    pub(super) fn climate_factors(&self, tree: &Tree) -> (f32, f32) {
        let species = &self.model.plan.species[usize::from(tree.species)];
        if species.site_index_m.is_some() {
            return (1.0, 1.0);
        }
        let normal = self.model.climate.normal_of(tree.site_class);
        let tolerance = &species.calibration.tolerance;
        (tolerance.warmth_response(normal.degree_days), tolerance.drought_response(normal.drought))
    }

    /// What slows the tree of a lane most: shade and crowding, cold, drought, or its own size.
    pub(super) fn limiting_cause(&self, tree: &Tree, fates: &Fates, lane: usize) -> Cause {
        let (warmth, drought) = self.climate_factors(tree);
        let factors = [
            (fates.competition_factors[lane], Cause::Shade),
            (warmth, Cause::COLD),
            (drought, Cause::DROUGHT),
            (fates.size_limit_factors[lane], Cause::Age),
        ];
        factors.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map_or(Cause::Shade, |(_, cause)| cause)
    }

    /// What the tree of a lane dies of, given that it does.
    pub(super) fn cause_in_lane(&self, tree: &Tree, fates: &Fates, lane: usize) -> Cause {
        if fates.of_age >> lane & 1 == 1 {
            Cause::Age
        } else if fates.of_age_or_drought >> lane & 1 == 1 {
            Cause::DROUGHT
        } else {
            self.limiting_cause(tree, fates, lane)
        }
    }
}
