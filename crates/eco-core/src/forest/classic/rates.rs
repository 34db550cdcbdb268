use crate::forest::{Ecology, Rules};
use crate::simd::Table;

/// A shade of 0 would mean that there is no dominant neighbour.
const MIN_SHADE_CAST: f32 = 1e-6;

/// What the loops over all plants need of a species, under the rules and in one year.
#[derive(Clone, Debug)]
pub(super) struct SpeciesRates {
    /// What its vigour times size is multiplied by to give its power.
    pub power_weight: f32,
    pub crown_radius_m: f32,
    /// The depth of its shade, above 0.
    pub shade_cast: f32,
    /// The share of a neighbour's shade that harms it.
    pub shade_intolerance: f32,
    /// Its yearly mortality in full shade.
    pub shade_mortality: f32,
    /// The ages at which it matures and grows old.
    pub stage_ages: [u32; 2],
    /// [`Ecology::growth`] before, between and after those ages.
    pub growth: [f32; 3],
}

impl SpeciesRates {
    pub(super) fn new(ecology: &Ecology, rules: &Rules) -> Self {
        Self {
            power_weight: 0.0,
            crown_radius_m: ecology.crown_radius,
            shade_cast: if rules.shade { ecology.shade_cast.max(MIN_SHADE_CAST) } else { 1.0 },
            shade_intolerance: if rules.shade { 1.0 - ecology.shade_tolerance } else { 1.0 },
            shade_mortality: ecology.shade_death,
            stage_ages: [ecology.maturity, ecology.old_age],
            growth: [0, ecology.maturity, ecology.old_age].map(|age| ecology.growth(age)),
        }
    }
}

/// [`SpeciesRates`] and the fecundity, each in a table by species, so that a batch finds them at once.
#[derive(Debug)]
pub(super) struct RateTables {
    pub power_weight: Table,
    pub crown_radius_m: Table,
    pub shade_cast: Table,
    pub shade_intolerance: Table,
    pub shade_mortality: Table,
    pub stage_ages: [Table; 2],
    pub growth: [Table; 3],
    pub fecundity: Table,
}

impl RateTables {
    pub(super) fn new(rates: &[SpeciesRates], species: &[Ecology]) -> Self {
        Self {
            power_weight: Table::of(rates, |own| own.power_weight),
            crown_radius_m: Table::of(rates, |own| own.crown_radius_m),
            shade_cast: Table::of(rates, |own| own.shade_cast),
            shade_intolerance: Table::of(rates, |own| own.shade_intolerance),
            shade_mortality: Table::of(rates, |own| own.shade_mortality),
            stage_ages: [0, 1].map(|stage| Table::of(rates, |own| own.stage_ages[stage] as f32)),
            growth: [0, 1, 2].map(|stage| Table::of(rates, |own| own.growth[stage])),
            fecundity: Table::of(species, |own| own.fecundity),
        }
    }
}
