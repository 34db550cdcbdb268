use bytemuck::{Pod, Zeroable};
use glam::Vec2;
use serde::{Deserialize, Serialize};

use crate::forest::population::PlantRecord;
use crate::simd::*;

/// Diameters are measured at this height, so a lower tree has none.
pub(super) const BREAST_HEIGHT_M: f32 = 1.3;

/// No tree is taller or thicker than this.
pub(super) const MAX_HEIGHT_M: f32 = 130.0;
pub(super) const MAX_DBH_CM: f32 = 1200.0;

/// No crown is wider than a byte can hold.
pub(super) const MAX_CROWN_RADIUS_M: f32 = u8::MAX as f32 * CrownSize::RADIUS_STEP_M;

/// One tree of the calibrated model, in 32 bytes. Saved runs hold it as it is serialised, and a batch reads it as
/// eight words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable, Serialize, Deserialize)]
#[repr(C)]
pub(in crate::forest) struct Tree {
    pub(super) id: u64,
    pub(super) place: Vec2,
    pub(super) size: TreeSize,
    pub(super) age: u16,
    /// Its place's class in the forest's [`SiteClimate`](super::SiteClimate).
    pub(super) site_class: u16,
    pub(super) species: u8,
    /// Its memory of slow growth, from 0 for none to 255 for years without growth.
    pub(super) stress: u8,
    pub(super) crown: CrownSize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable, Serialize, Deserialize)]
#[repr(C)]
pub(super) struct TreeSize {
    pub dbh_cm: f32,
    pub height_m: f32,
}

/// A crown's base and radius, quantised to a byte each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable, Serialize, Deserialize)]
#[repr(C)]
pub(super) struct CrownSize {
    base: u8,
    radius: u8,
}

impl CrownSize {
    pub const BASE_STEP_M: f32 = 0.2;
    pub const RADIUS_STEP_M: f32 = 0.05;

    /// Sixteen crowns, each in the low half of a word. No base sinks below `least_base_steps`, since dead branches stay dead.
    #[inline(always)]
    pub fn quantise<S: Simd>(
        base_m: f32x16<S>,
        radius_m: f32x16<S>,
        least_base_steps: f32x16<S>,
    ) -> u32x16<S> {
        let byte = [0.0, u8::MAX.into()];
        let bases = truncate(clamp(base_m * Self::BASE_STEP_M.recip(), byte).max(least_base_steps));
        let radii = truncate(clamp(radius_m * Self::RADIUS_STEP_M.recip() + 0.5, byte));
        (bases | radii << 8).cast_unsigned()
    }

    #[inline(always)]
    pub fn from_word(word: u32) -> Self {
        Self { base: word as u8, radius: (word >> 8) as u8 }
    }

    #[inline(always)]
    pub fn base_m(self) -> f32 {
        f32::from(self.base) * Self::BASE_STEP_M
    }

    #[inline(always)]
    pub fn radius_m(self) -> f32 {
        f32::from(self.radius) * Self::RADIUS_STEP_M
    }
}

impl Tree {
    /// Whether the model could have made it.
    pub fn is_valid(&self) -> bool {
        (0.0..=MAX_DBH_CM).contains(&self.size.dbh_cm)
            && self.size.height_m <= MAX_HEIGHT_M
            && self.crown.base_m() < self.size.height_m
    }
}

impl PlantRecord for Tree {
    fn id(&self) -> u64 {
        self.id
    }

    fn place(&self) -> Vec2 {
        self.place
    }

    fn species(&self) -> u8 {
        self.species
    }
}
