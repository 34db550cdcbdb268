//! Mortality from age, shade and an unsuitable site.

use super::Plant;
use super::batch::Batch;
use super::state::ClassicForest;
use crate::forest::Cause;
use crate::random::RandomStream;
use crate::simd::*;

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

    /// A bit for each plant that may die. It is clear for most for which [`Self::mortality`] finds no cause, and far quicker.
    /// It is the union bound: the probability of any of several causes is at most the sum of theirs.
    #[inline(always)]
    pub(super) fn may_die<S: Simd>(
        &self,
        batch: &Batch<'_, S>,
        shade: f32x16<S>,
        stream: RandomStream,
    ) -> u64 {
        let risk = shade * batch.of(&batch.tables.shade_mortality)
            + 5.0 * self.plan.rules.stress * (1.0 - batch.vigour);
        batch.bits(
            (batch.age + 1.0).simd_ge(batch.life_span)
                | stream.units(batch.ids).simd_ge(SURVIVAL_BOUND - risk),
        )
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
