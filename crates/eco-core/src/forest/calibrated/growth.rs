//! Height and diameter increment in a year.

use super::batch::Batch;
use super::light::{Competition, EXTINCTION};
use super::state::CalibratedForest;
use super::tree::BREAST_HEIGHT_M;
use crate::fast_math::simd::{exp, ln};
use crate::random::RandomStream;
use crate::simd::*;

/// The standard deviation among trees of the height that they approach, and of their diameter increment.
const HEIGHT_VARIATION: f32 = 0.05;
const DIAMETER_VARIATION: f32 = 0.15;

/// A tree stops growing upward when it is taller than the first plus the second times its diameter.
const SLENDEREST_M: f32 = 3.0;
const SLENDEREST_M_PER_CM: f32 = 1.6;

/// A tree is crowded by no more basal area than a dense stand of its own diameter has. Trees that stand above it
/// act on it through the light.
const MAX_CROWDING_M2_HA_PER_CM: f32 = 2.5;

/// The logarithm of 30 cm + 1.
const LN_REFERENCE_SIZE: f32 = 3.434;

/// A sapling can wait: a seedling needs only this share of a tree's increment to stay healthy, and the share
/// rises to all at this diameter.
const SEEDLING_NEED: f32 = 0.1;
const FULL_NEED_DBH_CM: f32 = 12.0;

/// How much a year's ring widens for each share by which its degree days exceed the normal ones, and narrows
/// for each share of the species' drought tolerance by which its drought does.
const RING_WARMTH: f32 = 1.0;
const RING_DROUGHT: f32 = 0.5;
const MAX_RING_CHANGE: f32 = 0.7;

/// The light factor: ForClim's response of growth to the share of full light, scaled to be 1 in the open.
#[inline(always)]
fn light_factor<S: Simd>(light: f32x16<S>, light_demand: f32x16<S>) -> f32x16<S> {
    const TOLERANT_IN_OPEN: f32 = 0.987_82;
    const DEMANDING_IN_OPEN: f32 = 1.4523;
    let tolerant = 1.0 - exp(-4.64 * (light - 0.05));
    let demanding = 2.24 * (1.0 - exp(-1.136 * (light - 0.08)));
    let along = (light_demand - 1.0) * (1.0 / 8.0);
    let in_open = TOLERANT_IN_OPEN + along * (DEMANDING_IN_OPEN - TOLERANT_IN_OPEN);
    clamp((tolerant + along * (demanding - tolerant)) / in_open, [0.0, 1.0])
}

/// A year's growth of a batch of trees, and the factors that it was multiplied by.
#[derive(Clone, Copy)]
pub(super) struct Growth<S: Simd> {
    /// The diameter afterwards.
    pub dbh_cm: f32x16<S>,
    /// The height afterwards.
    pub height_m: f32x16<S>,
    /// The diameter increment that it would have in full light, over that at which a tree has half the greatest
    /// risk of dying of slow growth.
    pub relative_increment: f32x16<S>,
    /// The share of its best site index that the climate allows.
    pub climate_response: f32x16<S>,
    /// The share of full light at the tree's top.
    pub light: f32x16<S>,
    pub light_factor: f32x16<S>,
    pub crowding_factor: f32x16<S>,
    pub size_limit_factor: f32x16<S>,
    /// The year's drought over what the species tolerates, or 0 where the site index is given.
    pub relative_drought: f32x16<S>,
    pub is_browsed: mask32x16<S>,
}

/// A tree's lifelong vigour: about standard normal, and within ±2.45.
#[inline(always)]
fn vigour<S: Simd>(stream: RandomStream, ids: Halves<S>) -> f32x16<S> {
    const UNIT_VARIANCE: f32 = 2.449_49;
    let [keys, _] = stream.keys(ids);
    (field(keys, 0, 16) - field(keys, 16, 16)) * (UNIT_VARIANCE / 65_535.0)
}

impl CalibratedForest {
    /// The growth between this year and the next. `browsing` is this year's stream for that.
    #[inline(always)]
    pub(super) fn growth<S: Simd>(
        &self,
        batch: &Batch<'_, S>,
        competition: Competition<S>,
        browsing: RandomStream,
    ) -> Growth<S> {
        const MIN_SHARE: f32 = 1e-6;
        const MIN_LIGHT_FACTOR: f32 = 1e-6;
        let climate = &self.model.climate;
        let classes = batch.site_classes();
        let potential = climate.potentials_of(classes, batch.species());
        let normal = |class: usize| climate.normal_of(class as u16);
        let weather = &self.model.weather[..];
        let dbh_cm = batch.dbh_cm();
        let height_m = batch.height_m();
        let vigour = vigour(self.model.vigours, batch.ids());

        // Light.
        let light = exp(-EXTINCTION * competition.leaf_area_index);
        let light_factor = light_factor(light, batch.of(&batch.tables.light_demand));

        // The year's weather makes the ring wider or narrower, unless the site index is given.
        let follows_climate = batch.of(&batch.tables.follows_climate);
        let per_tolerance = follows_climate / batch.of(&batch.tables.max_drought);
        let relative_drought = gather(classes, |class| weather[class].drought) * per_tolerance;
        let normal_degree_days = gather(classes, |class| normal(class).degree_days);
        let warmer = (gather(classes, |class| weather[class].degree_days) - normal_degree_days)
            / normal_degree_days.max(1.0);
        let drier = relative_drought - gather(classes, |class| normal(class).drought) * per_tolerance;
        let ring_change = RING_WARMTH * warmer * follows_climate - RING_DROUGHT * drier;

        // Diameter.
        let basal_area_m2_ha = competition.stocking * batch.of(&batch.tables.full_basal_area_m2_ha);
        let basal_area_m2_ha = basal_area_m2_ha.min(MAX_CROWDING_M2_HA_PER_CM * dbh_cm);
        let crowding_factor = exp(-batch.of(&batch.tables.crowding) * basal_area_m2_ha);
        let ln_size = ln(dbh_cm + 1.0);
        let size_factor =
            exp(batch.of(&batch.tables.size_exponent) * ln_size
                - batch.of(&batch.tables.size_decline) * dbh_cm);
        let size_share = dbh_cm / batch.of(&batch.tables.max_dbh_cm);
        let size_limit_factor = (1.0 - size_share * size_share * size_share).max(0.0);
        let open_increment_cm = potential.diameter_rate_cm
            * (1.0 + DIAMETER_VARIATION * vigour)
            * size_factor
            * size_limit_factor
            * crowding_factor
            * (1.0 + clamp(ring_change, [-MAX_RING_CHANGE, MAX_RING_CHANGE]));

        let slow_growth_cm = potential.slow_growth_cm
            * exp(batch.of(&batch.tables.slow_growth_exponent) * (ln_size - LN_REFERENCE_SIZE))
            * (SEEDLING_NEED + dbh_cm * ((1.0 - SEEDLING_NEED) / FULL_NEED_DBH_CM)).min(1.0);

        // Height: the slope of Hossfeld's curve at the age at which it has this height.
        let shape = batch.of(&batch.tables.height_shape);
        let asymptote_m = potential.asymptote_m * (1.0 + HEIGHT_VARIATION * vigour);
        let share = (height_m / asymptote_m).min(1.0);
        let ln_age_ratio = ln(share / (1.0 - share).max(MIN_SHARE)) / shape;
        let ln_light = batch.of(&batch.tables.light_exponent) * ln(light_factor.max(MIN_LIGHT_FACTOR));
        let rise_m = asymptote_m * shape * share * (1.0 - share) / potential.half_age_years
            * exp(ln_light - ln_age_ratio);

        // Browsing takes a seedling's leading shoot.
        let is_seedling = height_m.simd_lt(BREAST_HEIGHT_M);
        let is_browsed = if is_seedling.any_true() {
            let risk = self.browsing_of(batch) * batch.of(&batch.tables.palatability);
            is_seedling & browsing.units(batch.ids()).simd_lt(risk)
        } else {
            is_seedling
        };

        let dbh_cm = dbh_cm + only(!is_seedling, open_increment_cm * light_factor);
        let tallest_m = (SLENDEREST_M + SLENDEREST_M_PER_CM * dbh_cm).max(height_m);
        Growth {
            dbh_cm,
            height_m: (height_m + only(!is_browsed, rise_m)).min(tallest_m),
            relative_increment: open_increment_cm / slow_growth_cm,
            climate_response: potential.response,
            light,
            light_factor,
            crowding_factor,
            size_limit_factor,
            relative_drought,
            is_browsed,
        }
    }
}
