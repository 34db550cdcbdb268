//! One tree's height and diameter increment in a year.

use super::light::{Competition, transmittance};
use super::state::CalibratedForest;
use super::tree::{BREAST_HEIGHT_M, Tree, TreeSize};
use crate::fast_math::{exp, ln, max, min};
use crate::forest::calibration::Tolerances;
use crate::random::RandomStream;

/// The standard deviation among trees of the height that they approach, and of their diameter increment.
const HEIGHT_VARIATION: f32 = 0.05;
const DIAMETER_VARIATION: f32 = 0.15;

/// A tree stops growing upward when it is taller than the first plus the second times its diameter.
const SLENDEREST_M: f32 = 3.0;
const SLENDEREST_M_PER_CM: f32 = 1.6;

/// How much a year's ring widens for each share by which its degree days exceed the normal ones, and narrows
/// for each share of the species' drought tolerance by which its drought does.
const RING_WARMTH: f32 = 1.0;
const RING_DROUGHT: f32 = 0.5;
const MAX_RING_CHANGE: f32 = 0.7;

impl Tolerances {
    /// The light factor: ForClim's response of growth to the share of full light, scaled to be 1 in the open.
    #[inline(always)]
    pub(super) fn light_factor(&self, light: f32) -> f32 {
        const TOLERANT_IN_OPEN: f32 = 0.987_82;
        const DEMANDING_IN_OPEN: f32 = 1.4523;
        let tolerant = 1.0 - exp(-4.64 * (light - 0.05));
        let demanding = 2.24 * (1.0 - exp(-1.136 * (light - 0.08)));
        let along = (self.light_demand - 1.0) / 8.0;
        let in_open = TOLERANT_IN_OPEN + along * (DEMANDING_IN_OPEN - TOLERANT_IN_OPEN);
        min(max((tolerant + along * (demanding - tolerant)) / in_open, 0.0), 1.0)
    }
}

/// A year's growth, and the factors that it was multiplied by.
#[derive(Clone, Copy, Debug)]
pub(super) struct Growth {
    /// The size afterwards.
    pub size: TreeSize,
    /// The diameter increment. A seedling below breast height has one too, by which its health is judged.
    pub increment_cm: f32,
    pub light_factor: f32,
    pub crowding_factor: f32,
    pub is_browsed: bool,
}

/// A tree's lifelong vigour: about standard normal, and within ±2.45.
#[inline(always)]
fn vigour(stream: RandomStream, id: u64) -> f32 {
    const UNIT_VARIANCE: f32 = 2.449_49;
    let key = stream.key(id);
    (f32::from(key as u16) - f32::from((key >> 16) as u16)) * (UNIT_VARIANCE / 65_535.0)
}

impl CalibratedForest {
    /// The year's weather's effect on a tree's ring. It is 1 on average, and where the site index is given.
    #[inline(always)]
    pub(super) fn weather_factor(&self, tree: &Tree) -> f32 {
        let species = &self.model.plan.species[usize::from(tree.species)];
        let normal = self.model.climate.normal_of(tree.site_class);
        let year = &self.model.weather[usize::from(tree.site_class)];
        let change = RING_WARMTH * (year.degree_days - normal.degree_days) / max(normal.degree_days, 1.0)
            - RING_DROUGHT * (year.drought - normal.drought) / species.calibration.tolerance.max_drought;
        1.0 + min(max(change, -MAX_RING_CHANGE), MAX_RING_CHANGE) * f32::from(species.site_index_m.is_none())
    }

    /// A tree's growth between this year and the next. `browsing` is this year's stream for that.
    #[inline(always)]
    pub(super) fn growth(&self, tree: &Tree, competition: Competition, browsing: RandomStream) -> Growth {
        const MIN_SHARE: f32 = 1e-6;
        let calibration = self.calibration(tree.species);
        let parameters = &calibration.growth;
        let potential = self.model.climate.potential(tree.site_class, tree.species);
        let TreeSize { dbh_cm, height_m } = tree.size;
        let vigour = vigour(self.model.vigours, tree.id);
        let light_factor = calibration.tolerance.light_factor(transmittance(competition.leaf_area_index));

        // Diameter.
        let crowding_factor = exp(-parameters.crowding * competition.basal_area_m2_ha);
        let size_factor = exp(parameters.size_exponent * ln(dbh_cm + 1.0) - parameters.size_decline * dbh_cm);
        let size_share = dbh_cm / parameters.max_dbh_cm;
        let increment_cm = potential.diameter_rate_cm
            * (1.0 + DIAMETER_VARIATION * vigour)
            * size_factor
            * max(1.0 - size_share * size_share * size_share, 0.0)
            * crowding_factor
            * light_factor
            * self.weather_factor(tree);

        // Height: the slope of Hossfeld's curve at the age at which it has this height.
        let asymptote_m = potential.asymptote_m * (1.0 + HEIGHT_VARIATION * vigour);
        let share = min(height_m / asymptote_m, 1.0);
        let ln_age_ratio = ln(share / max(1.0 - share, MIN_SHARE)) / parameters.height_shape;
        let rise_m = asymptote_m * parameters.height_shape * share * (1.0 - share) / potential.half_age_years
            * exp(parameters.light_exponent * ln(light_factor) - ln_age_ratio);

        // Browsing takes a seedling's leading shoot.
        let is_seedling = height_m < BREAST_HEIGHT_M;
        let browsing_risk = self.model.plan.rules.browsing * calibration.life_history.palatability;
        let is_browsed = is_seedling & (browsing.unit(tree.id) < browsing_risk);

        let dbh_cm = dbh_cm + increment_cm * f32::from(!is_seedling);
        let tallest_m = max(SLENDEREST_M + SLENDEREST_M_PER_CM * dbh_cm, height_m);
        let height_m = min(height_m + rise_m * f32::from(!is_browsed), tallest_m);
        Growth {
            size: TreeSize { dbh_cm, height_m },
            increment_cm,
            light_factor,
            crowding_factor,
            is_browsed,
        }
    }
}
