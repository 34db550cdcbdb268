use crate::forest::{Ecology, Rules};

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
