//! The climatic treeline, above which the ground is drawn as alpine turf and scree.

use eco_core::forest::Forest;

/// The treeline of a forest that has no climate. It is above any ground.
pub(super) const NO_TREELINE_M: f32 = 1e9;

/// Köppen's rule: trees end where the warmest month is colder than this.
const WARMEST_MONTH_C: f32 = 10.0;

/// The altitudes between which the treeline is sought, and the steps of the bisection.
const ALTITUDES_M: [f32; 2] = [-1000.0, 9000.0];
const BISECTION_STEPS: usize = 14;

/// The treeline's altitude in the forest's present climate.
pub(super) fn altitude_m(forest: &Forest) -> f32 {
    let Some(climate) = forest.site_climate() else { return NO_TREELINE_M };
    let [mut low_m, mut high_m] = ALTITUDES_M;
    for _ in 0..BISECTION_STEPS {
        let middle_m = low_m.midpoint(high_m);
        if climate.normal_weather(middle_m).temperature_c.iter().any(|&month_c| month_c > WARMEST_MONTH_C) {
            low_m = middle_m;
        } else {
            high_m = middle_m;
        }
    }
    low_m
}
