//! Allometry: a tree's crown, leaf area, volume and carbon from its diameter and height.
//!
//! Crowns are SILVA's (Pretzsch et al. 2002), volume is Franz et al.'s (1973), mass is Forrester et al.'s
//! (2021) and leaf area is ForClim's.

use super::tree::{CrownSize, TreeSize};
use crate::fast_math::{exp, ln, max, min};
use crate::forest::Stand;
use crate::forest::calibration::Allometry;

/// The crown formulas are evaluated only for trees of these sizes and ratios of h (m) to d (cm).
const CROWN_DBH_LIMITS_CM: [f32; 2] = [3.0, 150.0];
const SLENDERNESS_LIMITS: [f32; 2] = [0.4, 1.5];

/// A seedling's crown radius over its height, and the most that any tree has.
const MAX_RADIUS_SHARE: f32 = 0.35;

/// The least share of a tree's height that is crown.
const MIN_CROWN_RATIO: f32 = 0.15;

/// The carbon in a kilogram of dry wood.
const CARBON_T_PER_KG: f32 = 0.5e-3;

impl Allometry {
    #[inline(always)]
    pub(super) fn leaf_area_m2(&self, dbh_cm: f32) -> f32 {
        self.leaf_area[0] * exp(self.leaf_area[1] * ln(dbh_cm))
    }

    /// The crown of a tree that had `before` and has grown to `size`.
    #[inline(always)]
    pub(super) fn crown(&self, size: TreeSize, before: CrownSize) -> CrownSize {
        let d = min(max(size.dbh_cm, CROWN_DBH_LIMITS_CM[0]), CROWN_DBH_LIMITS_CM[1]);
        let h = size.height_m;
        let slenderness = min(max(h / d, SLENDERNESS_LIMITS[0]), SLENDERNESS_LIMITS[1]);
        let [a0, a1, a2, a3] = self.crown_diameter;
        let radius_m = min(0.5 * exp(a0 + a1 * ln(d) + a2 * h + a3 * ln(slenderness)), MAX_RADIUS_SHARE * h);
        let [b0, b1, b2] = self.crown_ratio;
        let crown_ratio = min(max(exp(b0 + b1 * slenderness + b2 * d), MIN_CROWN_RATIO), 1.0);
        // Saplings are green to the ground, and reach the formula's crown base as they become poles.
        let pole_share = min(size.dbh_cm * Stand::MIN_DBH_CM.recip(), 1.0);
        before.grown_to(h * (1.0 - crown_ratio) * pole_share, radius_m)
    }

    /// The volume of a tree of 7 cm or more.
    #[inline(always)]
    pub(super) fn volume_m3(&self, size: TreeSize) -> f32 {
        // The polynomial is not to be trusted far outside its data, so the form factor is bounded.
        const FORM_FACTOR_LIMITS: [f32; 2] = [0.1, 0.7];
        let ln_d = ln(size.dbh_cm);
        let ln_h = ln(size.height_m);
        let [c0, c1, c2] = self.form_height.map(|[c0, c1, c2]| c0 + ln_h * (c1 + ln_h * c2));
        let form_height_m = exp(c0 + ln_d * (c1 + ln_d * c2));
        let [low_m, high_m] = FORM_FACTOR_LIMITS.map(|factor| factor * size.height_m);
        size.basal_area_m2() * min(max(form_height_m, low_m), high_m)
    }

    /// The carbon in its stem and branches.
    #[inline(always)]
    pub(super) fn carbon_t(&self, dbh_cm: f32) -> f32 {
        CARBON_T_PER_KG * self.wood_mass[0] * exp(self.wood_mass[1] * ln(dbh_cm))
    }
}
