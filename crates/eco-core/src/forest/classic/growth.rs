//! Growth of one plant, given the shade on it.

use super::Plant;
use super::state::ClassicForest;

impl ClassicForest {
    /// The share of full shade that a plant suffers under a neighbour that casts `shade_cast`.
    pub(super) fn effective_shade(&self, plant: &Plant, shade_cast: f32) -> f32 {
        shade_cast * self.rates(plant).shade_intolerance
    }

    /// Its size in a year.
    #[inline(always)]
    pub(super) fn grown_size(&self, plant: &Plant, shade: f32) -> f32 {
        let rates = self.rates(plant);
        let stage: usize = rates.stage_ages.iter().map(|&age| usize::from(u32::from(plant.age) >= age)).sum();
        let size = plant.size + (1.0 - shade) * plant.vigour() * rates.growth[stage];
        if size < 1.0 { size } else { 1.0 }
    }
}
