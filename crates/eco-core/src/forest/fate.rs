//! How one plant grows and dies, given the shade on it.

use super::{Cause, Ecology, Forest, Plant, Rules};
use crate::random::Occasion;

/// A species as the rules and the year leave it: what the loops over all plants need, worked out once.
#[derive(Clone, Debug)]
pub(super) struct Nature {
    /// What its vigour times size is multiplied by to give its power.
    pub weight: f32,
    pub crown_radius_m: f32,
    /// The depth of its shade, above 0.
    pub cast: f32,
    /// The share of a neighbour's shade that harms it.
    felt: f32,
    shade_death: f32,
    /// The ages at which it matures and grows old.
    ages: [u32; 2],
    /// [`Ecology::growth`] before, between and after those ages.
    growth: [f32; 3],
}

impl Nature {
    pub(super) fn new(ecology: &Ecology, rules: &Rules) -> Self {
        Self {
            weight: 0.0,
            crown_radius_m: ecology.crown_radius,
            cast: if rules.shade { ecology.shade_cast.max(1e-6) } else { 1.0 },
            felt: if rules.shade { 1.0 - ecology.shade_tolerance } else { 1.0 },
            shade_death: ecology.shade_death,
            ages: [ecology.maturity, ecology.old_age],
            growth: [0, ecology.maturity, ecology.old_age].map(|age| ecology.growth(age)),
        }
    }
}

impl Forest {
    /// The share of full shade that a plant suffers under a neighbour that casts `cast`.
    pub(super) fn shade_felt(&self, plant: &Plant, cast: f32) -> f32 {
        cast * self.nature(plant).felt
    }

    #[inline(always)]
    pub(super) fn grown_size(&self, plant: &Plant, shade: f32) -> f32 {
        let nature = self.nature(plant);
        let stage: usize = nature.ages.iter().map(|&age| usize::from(u32::from(plant.age) >= age)).sum();
        let size = plant.size + (1.0 - shade) * plant.vigour() * nature.growth[stage];
        if size < 1.0 { size } else { 1.0 }
    }

    /// The chances of dying in the year of shade and of the five fits, as [`Cause::BY_CHANCE`] lists them.
    #[inline(always)]
    pub(super) fn hazards(&self, plant: &Plant, shade: f32) -> [f32; 6] {
        let [altitude, slope, moisture, sun, wind] =
            plant.fits.map(|fit| f32::from(255 - fit) * (self.plan.rules.stress / 255.0));
        [shade * self.nature(plant).shade_death, altitude, slope, moisture, sun, wind]
    }

    /// False for most plants for which [`Self::death`] finds none, and far quicker: the chance of any of
    /// several things is at most the sum of their chances.
    #[inline(always)]
    pub(super) fn may_die(&self, plant: &Plant, shade: f32, deaths: Occasion) -> bool {
        let risk =
            shade * self.nature(plant).shade_death + 5.0 * self.plan.rules.stress * (1.0 - plant.vigour());
        (plant.age + 1 >= plant.life_span) | (deaths.unit(plant.id) >= 0.9999 - risk)
    }

    /// Tries the causes in turn. One draw serves for all, since it is tested against the running chance
    /// of having survived so far.
    #[inline(always)]
    pub(super) fn death(&self, plant: &Plant, shade: f32, deaths: Occasion) -> Option<Cause> {
        if plant.age + 1 >= plant.life_span {
            return Some(Cause::Age);
        }
        let (draw, mut survival) = (deaths.unit(plant.id), 1.0);
        let survivals = self.hazards(plant, shade).map(|hazard| {
            survival *= 1.0 - hazard;
            survival
        });
        (draw >= survival)
            .then(|| Cause::BY_CHANCE[survivals.iter().filter(|&&survival| draw < survival).count()])
    }
}
