//! Mortality from age, from years of slow growth, and from a drought beyond the species' tolerance.

use super::growth::Growth;
use super::state::CalibratedForest;
use super::tree::Tree;
use crate::fast_math::{max, min};
use crate::forest::Cause;
use crate::random::RandomStream;

/// The yearly mortality of a young, healthy tree.
const BACKGROUND: f32 = 0.001;

/// A hazard of this times age over the square of the greatest age leaves 1% alive at that age (Weibull).
const SENESCENCE: f32 = 2.0 * 4.605;

/// The yearly mortality of a tree that has not grown for years.
const MAX_SLOW_GROWTH_RISK: f32 = 0.2;

/// The weight of the latest year in a tree's memory of slow growth.
const MEMORY_WEIGHT: f32 = 1.0 / 3.0;

/// The mortality in a year whose drought is twice what the species tolerates, or more.
const MAX_DROUGHT_RISK: f32 = 0.1;

/// A tree's probability of dying of each cause in one year.
#[derive(Clone, Copy, Debug)]
pub(super) struct Risks {
    pub age: f32,
    pub slow_growth: f32,
    pub drought: f32,
}

impl CalibratedForest {
    /// A tree's memory of slow growth after a year's `growth`.
    #[inline(always)]
    pub(super) fn stress_after(&self, tree: &Tree, growth: &Growth) -> u8 {
        let ratio =
            growth.increment_cm / self.model.climate.potential(tree.site_class, tree.species).slow_growth_cm;
        let slowness = 255.0 / (1.0 + (ratio * ratio) * (ratio * ratio));
        (f32::from(tree.stress) * (1.0 - MEMORY_WEIGHT) + slowness * MEMORY_WEIGHT) as u8
    }

    #[inline(always)]
    pub(super) fn risks(&self, tree: &Tree, stress: u8) -> Risks {
        let species = &self.model.plan.species[usize::from(tree.species)];
        let max_age = species.calibration.life_history.max_age_years;
        let excess = self.model.weather[usize::from(tree.site_class)].drought
            / species.calibration.tolerance.max_drought
            - 1.0;
        Risks {
            age: BACKGROUND + SENESCENCE * f32::from(tree.age) / (max_age * max_age),
            slow_growth: MAX_SLOW_GROWTH_RISK / 255.0 * f32::from(stress),
            drought: MAX_DROUGHT_RISK
                * min(max(excess, 0.0), 1.0)
                * f32::from(species.site_index_m.is_none()),
        }
    }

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

    /// What slows a tree most: shade and crowding, cold, drought, or its own size.
    pub(super) fn limiting_cause(&self, tree: &Tree, growth: &Growth) -> Cause {
        let (warmth, drought) = self.climate_factors(tree);
        let size_share = tree.size.dbh_cm / self.calibration(tree.species).growth.max_dbh_cm;
        let factors = [
            (growth.light_factor * growth.crowding_factor, Cause::Shade),
            (warmth, Cause::COLD),
            (drought, Cause::DROUGHT),
            (1.0 - size_share * size_share * size_share, Cause::Age),
        ];
        factors.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).map_or(Cause::Shade, |(_, cause)| cause)
    }

    /// What a tree dies of in the year, if it does. `stream` is this year's for mortality.
    #[inline(always)]
    pub(super) fn mortality(
        &self,
        tree: &Tree,
        growth: &Growth,
        stress: u8,
        stream: RandomStream,
    ) -> Option<Cause> {
        let Risks { age, slow_growth, drought } = self.risks(tree, stress);
        let draw = stream.unit(tree.id);
        (draw < age + drought + slow_growth).then(|| match draw {
            _ if draw < age => Cause::Age,
            _ if draw < age + drought => Cause::DROUGHT,
            _ => self.limiting_cause(tree, growth),
        })
    }
}
