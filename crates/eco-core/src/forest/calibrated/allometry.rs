//! Allometry: a tree's crown, leaf area, volume and carbon from its diameter and height.
//!
//! Crowns are SILVA's (Pretzsch et al. 2002), volume is Franz et al.'s (1973), mass is Forrester et al.'s
//! (2021) and leaf area is ForClim's.

use std::array::from_fn;

use wide::f32x8;

use super::batch::{Batch, LANES};
use super::state::CalibratedForest;
use super::tree::{CrownSize, Tree};
use crate::fast_math::simd::{at_most, clamp, exp, ln};
use crate::forest::Stand;

/// The crown formulas are evaluated only for trees of these sizes and ratios of h (m) to d (cm).
const CROWN_DBH_LIMITS_CM: [f32; 2] = [3.0, 150.0];
const SLENDERNESS_LIMITS: [f32; 2] = [0.4, 1.5];

/// A seedling's crown radius over its height, and the most that any tree has.
const MAX_RADIUS_SHARE: f32 = 0.35;

/// The least share of a tree's height that is crown.
const MIN_CROWN_RATIO: f32 = 0.15;

/// The carbon in a kilogram of dry wood.
const CARBON_T_PER_KG: f32 = 0.5e-3;

impl Batch<'_> {
    #[inline(always)]
    pub fn dbh_cm(&self) -> f32x8 {
        self.of_tree(|tree| tree.size.dbh_cm)
    }

    #[inline(always)]
    pub fn height_m(&self) -> f32x8 {
        self.of_tree(|tree| tree.size.height_m)
    }

    #[inline(always)]
    pub fn basal_area_m2(&self) -> f32x8 {
        std::f32::consts::PI / 40_000.0 * self.dbh_cm() * self.dbh_cm()
    }

    #[inline(always)]
    pub fn leaf_area_m2(&self) -> f32x8 {
        self.of_species(|own| own.allometry.leaf_area[0])
            * exp(self.of_species(|own| own.allometry.leaf_area[1]) * ln(self.dbh_cm()))
    }

    /// The trees' crowns once they have grown to these sizes.
    #[inline(always)]
    pub fn crowns(&self, dbh_cm: f32x8, height_m: f32x8) -> [CrownSize; LANES] {
        let d = clamp(dbh_cm, CROWN_DBH_LIMITS_CM);
        let slenderness = clamp(height_m / d, SLENDERNESS_LIMITS);
        let a = |term: usize| self.of_species(|own| own.allometry.crown_diameter[term]);
        let diameter_m = exp(a(0) + a(1) * ln(d) + a(2) * height_m + a(3) * ln(slenderness));
        let radius_m = (0.5 * diameter_m).fast_min(MAX_RADIUS_SHARE * height_m);
        let b = |term: usize| self.of_species(|own| own.allometry.crown_ratio[term]);
        let crown_ratio = clamp(exp(b(0) + b(1) * slenderness + b(2) * d), [MIN_CROWN_RATIO, 1.0]);
        // Saplings are green to the ground, and reach the formula's crown base as they become poles.
        let pole_share = at_most(dbh_cm * Stand::MIN_DBH_CM.recip(), 1.0);
        let crowns = CrownSize::quantise(height_m * (1.0 - crown_ratio) * pole_share, radius_m);
        from_fn(|lane| crowns[lane].after(self.trees[lane].crown))
    }

    /// The volume of trees of 7 cm or more.
    #[inline(always)]
    pub fn volume_m3(&self) -> f32x8 {
        // The polynomial is not to be trusted far outside its data, so the form factor is bounded.
        const FORM_FACTOR_LIMITS: [f32; 2] = [0.1, 0.7];
        let height_m = self.height_m();
        let ln_d = ln(self.dbh_cm());
        let ln_h = ln(height_m);
        let c = |i: usize, j: usize| self.of_species(|own| own.allometry.form_height[i][j]);
        let term = |i: usize| c(i, 0) + ln_h * (c(i, 1) + ln_h * c(i, 2));
        let form_factor = exp(term(0) + ln_d * (term(1) + ln_d * term(2)) - ln_h);
        self.basal_area_m2() * height_m * clamp(form_factor, FORM_FACTOR_LIMITS)
    }

    /// The carbon in stem and branches.
    #[inline(always)]
    pub fn carbon_t(&self) -> f32x8 {
        CARBON_T_PER_KG
            * self.of_species(|own| own.allometry.wood_mass[0])
            * exp(self.of_species(|own| own.allometry.wood_mass[1]) * ln(self.dbh_cm()))
    }
}

impl CalibratedForest {
    /// Gives new trees their crowns.
    pub(super) fn with_crowns(&self, mut trees: Vec<Tree>) -> Vec<Tree> {
        for trees in trees.chunks_mut(LANES) {
            let batch = self.batch(trees);
            let crowns = batch.crowns(batch.dbh_cm(), batch.height_m());
            trees.iter_mut().zip(crowns).for_each(|(tree, crown)| tree.crown = crown);
        }
        trees
    }
}
