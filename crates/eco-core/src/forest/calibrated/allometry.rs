//! Allometry: a tree's crown, leaf area, volume and carbon from its diameter and height.
//!
//! Crowns are SILVA's (Pretzsch et al. 2002), volume is Franz et al.'s (1973), mass is Forrester et al.'s
//! (2021) and leaf area is ForClim's.

use super::batch::Batch;
use super::state::CalibratedForest;
use super::tree::{CrownSize, Tree};
use crate::fast_math::simd::{exp, ln};
use crate::forest::Stand;
use crate::simd::*;

/// The crown formulas are evaluated only for trees of these sizes and ratios of h (m) to d (cm).
const CROWN_DBH_LIMITS_CM: [f32; 2] = [3.0, 150.0];
const SLENDERNESS_LIMITS: [f32; 2] = [0.4, 1.5];

/// A seedling's crown radius over its height, and the most that any tree has.
const MAX_RADIUS_SHARE: f32 = 0.35;

/// The least share of a tree's height that is crown.
const MIN_CROWN_RATIO: f32 = 0.15;

/// The carbon in a kilogram of dry wood.
const CARBON_T_PER_KG: f32 = 0.5e-3;

impl<S: Simd> Batch<'_, S> {
    #[inline(always)]
    pub fn basal_area_m2(&self) -> f32x16<S> {
        std::f32::consts::PI / 40_000.0 * self.dbh_cm() * self.dbh_cm()
    }

    #[inline(always)]
    pub fn leaf_area_m2(&self) -> f32x16<S> {
        self.of(&self.tables.leaf_area[0]) * exp(self.of(&self.tables.leaf_area[1]) * ln(self.dbh_cm()))
    }

    /// The trees' crowns once they have grown to these sizes, as [`CrownSize::quantise`] gives them.
    #[inline(always)]
    pub fn crowns(&self, dbh_cm: f32x16<S>, height_m: f32x16<S>) -> u32x16<S> {
        let d = clamp(dbh_cm, CROWN_DBH_LIMITS_CM);
        let slenderness = clamp(height_m / d, SLENDERNESS_LIMITS);
        let a = &self.tables.crown_diameter;
        let ln_diameter = self.of(&a[0])
            + self.of(&a[1]) * ln(d)
            + self.of(&a[2]) * height_m
            + self.of(&a[3]) * ln(slenderness);
        let diameter_m = exp(ln_diameter);
        let radius_m = (0.5 * diameter_m).min(MAX_RADIUS_SHARE * height_m);
        let b = &self.tables.crown_ratio;
        let ln_ratio = self.of(&b[0]) + self.of(&b[1]) * slenderness + self.of(&b[2]) * d;
        let crown_ratio = clamp(exp(ln_ratio), [MIN_CROWN_RATIO, 1.0]);
        // Saplings are green to the ground, and reach the formula's crown base as they become poles.
        let pole_share = (dbh_cm * Stand::MIN_DBH_CM.recip()).min(1.0);
        CrownSize::quantise(height_m * (1.0 - crown_ratio) * pole_share, radius_m, self.crown_base_steps())
    }

    /// The volume of trees of 7 cm or more.
    #[inline(always)]
    pub fn volume_m3(&self) -> f32x16<S> {
        // The polynomial is not to be trusted far outside its data, so the form factor is bounded.
        const FORM_FACTOR_LIMITS: [f32; 2] = [0.1, 0.7];
        let height_m = self.height_m();
        let ln_d = ln(self.dbh_cm());
        let ln_h = ln(height_m);
        let mut terms = [ln_h; 3];
        for (term, c) in terms.iter_mut().zip(&self.tables.form_height) {
            *term = self.of(&c[0]) + ln_h * (self.of(&c[1]) + ln_h * self.of(&c[2]));
        }
        let form_factor = exp(terms[0] + ln_d * (terms[1] + ln_d * terms[2]) - ln_h);
        self.basal_area_m2() * height_m * clamp(form_factor, FORM_FACTOR_LIMITS)
    }

    /// The carbon in stem and branches.
    #[inline(always)]
    pub fn carbon_t(&self) -> f32x16<S> {
        CARBON_T_PER_KG
            * self.of(&self.tables.wood_mass[0])
            * exp(self.of(&self.tables.wood_mass[1]) * ln(self.dbh_cm()))
    }
}

impl CalibratedForest {
    /// Gives new trees their crowns.
    pub(super) fn with_crowns(&self, mut trees: Vec<Tree>) -> Vec<Tree> {
        with_simd!(simd => for trees in trees.chunks_mut(LANES) {
            let batch = self.batch(simd, trees);
            let crowns = batch.crowns(batch.dbh_cm(), batch.height_m()).to_array();
            trees.iter_mut().zip(crowns).for_each(|(tree, crown)| tree.crown = CrownSize::from_word(crown));
        });
        trees
    }
}
