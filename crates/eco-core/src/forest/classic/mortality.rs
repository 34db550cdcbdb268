//! Mortality from age, shade and an unsuitable site.

use super::Plant;
use super::state::ClassicForest;
use crate::forest::Cause;
use crate::random::RandomStream;

/// The causes of random mortality: shade, and then the five site factors in their order.
pub(super) const RANDOM_CAUSES: [Cause; 6] =
    [Cause::Shade, Cause::Altitude, Cause::Slope, Cause::Moisture, Cause::Sun, Cause::Wind];

/// Just under 1, so that rounding cannot make the quick bound miss a death.
const SURVIVAL_BOUND: f32 = 0.9999;

impl ClassicForest {
    /// The yearly probability of dying of each of [`RANDOM_CAUSES`].
    #[inline(always)]
    pub(super) fn hazards(&self, plant: &Plant, shade: f32) -> [f32; 6] {
        let [altitude, slope, moisture, sun, wind] = plant
            .suitability
            .map(|suitability| f32::from(255 - suitability) * (self.plan.rules.stress / 255.0));
        [shade * self.rates(plant).shade_mortality, altitude, slope, moisture, sun, wind]
    }

    /// False for most plants for which [`Self::mortality`] finds no cause, and far quicker. It is the union
    /// bound: the probability of any of several causes is at most the sum of theirs.
    #[inline(always)]
    pub(super) fn may_die(&self, plant: &Plant, shade: f32, stream: RandomStream) -> bool {
        let risk =
            shade * self.rates(plant).shade_mortality + 5.0 * self.plan.rules.stress * (1.0 - plant.vigour());
        plant.dies_of_age() | (stream.unit(plant.id) >= SURVIVAL_BOUND - risk)
    }

    /// Tries the causes in turn. One draw serves for all, since it is tested against the running probability
    /// of having survived so far.
    #[inline(always)]
    pub(super) fn mortality(&self, plant: &Plant, shade: f32, stream: RandomStream) -> Option<Cause> {
        if plant.dies_of_age() {
            return Some(Cause::Age);
        }
        let draw = stream.unit(plant.id);
        let mut survival = 1.0;
        let survivals = self.hazards(plant, shade).map(|hazard| {
            survival *= 1.0 - hazard;
            survival
        });
        (draw >= survival)
            .then(|| RANDOM_CAUSES[survivals.iter().filter(|&&survival| draw < survival).count()])
    }
}
