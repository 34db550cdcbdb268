//! A species' parameters in the calibrated model. `scripts/fit-forest` writes the built-in ones.
//!
//! Throughout, d is the diameter at breast height in centimetres and h is the height in metres.

use serde::{Deserialize, Serialize};

/// All that the calibrated model knows of a species.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[doc(hidden)]
pub struct Calibration {
    /// The species that it was made for.
    pub name: String,
    /// That species' Latin name.
    pub latin_name: String,
    /// Whether its growth was fitted to a yield table. If not, it is scaled from that of a species that was.
    pub has_yield_table: bool,
    /// Its height and diameter growth.
    pub growth: GrowthParameters,
    /// Its climatic limits and its need for light.
    pub tolerance: Tolerances,
    /// Its regeneration, mortality and decay.
    pub life_history: LifeHistory,
    /// Its crown, leaf area, volume and mass.
    pub allometry: Allometry,
    /// How it fares in fire, storm and bark beetle outbreaks.
    pub disturbance: DisturbanceTraits,
}

impl Calibration {
    /// The height of a full-grown tree on a middling site.
    pub fn full_height_m(&self) -> f32 {
        const SHARE_OF_ASYMPTOTE: f32 = 0.75;
        SHARE_OF_ASYMPTOTE * self.growth.asymptote_m
    }

    /// A height over that, and at most 1.
    #[inline(always)]
    pub(super) fn relative_height(&self, height_m: f32) -> f32 {
        crate::fast_math::min(height_m / self.full_height_m(), 1.0)
    }
}

/// Hossfeld's height curve and a diameter increment, both by site index.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[doc(hidden)]
pub struct GrowthParameters {
    /// The site index where neither warmth nor water is short.
    pub best_site_index_m: f32,
    /// The site index at which `asymptote_m` and `diameter_rate_cm` hold.
    pub reference_site_index_m: f32,
    /// The height that the mean tree approaches.
    pub asymptote_m: f32,
    /// The asymptote goes with this power of the site index.
    pub asymptote_exponent: f32,
    /// The exponent of age in the height curve.
    pub height_shape: f32,
    /// The height at 100 years of a tree of mean vigour in full light, over the site index.
    pub height_share: f32,
    /// Height growth goes with this power of the light factor.
    pub light_exponent: f32,
    /// The yearly diameter increment of a thin tree in full light with no neighbours.
    pub diameter_rate_cm: f32,
    /// The increment goes with this power of the site index,
    pub site_exponent: f32,
    /// with this power of d + 1,
    pub size_exponent: f32,
    /// and falls by this share for each centimetre of d
    pub size_decline: f32,
    /// and by this for each m²/ha of basal area round the tree.
    pub crowding: f32,
    /// The basal area of a fully stocked stand with a dq of 30 cm. In a mixture, each species' basal area
    /// counts as its share of this.
    pub full_basal_area_m2_ha: f32,
    /// The diameter at which growth ends.
    pub max_dbh_cm: f32,
}

/// After ForClim (Bugmann 1994).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[doc(hidden)]
pub struct Tolerances {
    /// With fewer degree days it does not grow.
    pub min_degree_days: f32,
    /// At this drought index it does not grow.
    pub max_drought: f32,
    /// It regenerates where the coldest month is between these.
    pub winter_range_c: [f32; 2],
    /// The share of full light that a seedling needs.
    pub min_seedling_light: f32,
    /// From 1 for a shade-tolerant species to 9 for a light-demanding one.
    pub light_demand: f32,
}

/// Regeneration, mortality and decay.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[doc(hidden)]
pub struct LifeHistory {
    /// The age at which it starts to bear seed.
    pub maturity_years: f32,
    /// The age that one tree in a hundred would reach if only age killed.
    pub max_age_years: f32,
    /// How far most seed goes, and how far the rest does.
    pub dispersal_m: [f32; 2],
    /// Seeds a year from outside the growth area.
    pub seed_rain_per_ha: f32,
    /// How much deer prefer it, from 0 to 1.
    pub palatability: f32,
    /// The diameter increment at which a tree of 30 cm has half the greatest risk of dying of slow growth.
    pub slow_growth_cm: f32,
    /// That increment goes with this power of d + 1.
    pub slow_growth_exponent: f32,
    /// The share of its deadwood that rots in a year.
    pub decay_rate: f32,
}

/// These are assumed, and not fitted.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[doc(hidden)]
pub struct DisturbanceTraits {
    /// The thickness of its bark over its diameter.
    pub bark_share: f32,
    /// How well its litter carries a fire, where spruce's is 1.
    pub flammability: f32,
    /// The wind speed that throws it, over that which throws a spruce of its size.
    pub wind_firmness: f32,
    /// Whether bark beetles kill it.
    pub is_beetle_host: bool,
}

/// Coefficients of the formulas in `calibrated/allometry.rs`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[doc(hidden)]
pub struct Allometry {
    /// Leaf area in m² is the first times d to the second.
    pub leaf_area: [f32; 2],
    /// The dry mass of stem and branches in kg, likewise.
    pub wood_mass: [f32; 2],
    /// Of 1, ln d, h and ln (h / d) in the logarithm of the crown's diameter.
    pub crown_diameter: [f32; 4],
    /// Of 1, h / d and d in the logarithm of the crown's share of the height.
    pub crown_ratio: [f32; 3],
    /// Of (ln d)ⁱ (ln h)ʲ in the logarithm of the form height.
    pub form_height: [[f32; 3]; 3],
}
