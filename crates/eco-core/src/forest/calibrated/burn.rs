//! The record of a fire.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use crate::forest::raster::Raster;

/// The step in which a burn stores scorch heights.
pub(super) const SCORCH_STEP_M: f32 = 0.25;

/// Where one fire burnt. Saved runs hold it as it is serialised.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(in crate::forest) struct Burn {
    pub year: u32,
    /// The scorch height in steps, which is 0 only where it did not burn.
    pub(super) scorch: Raster<u8>,
}

impl Burn {
    pub fn is_valid(&self, year: u32) -> bool {
        self.year <= year && self.scorch.is_valid()
    }

    /// None where it did not burn.
    pub(super) fn scorch_height_m(&self, place: Vec2) -> Option<f32> {
        self.scorch.get(place).filter(|&&steps| steps > 0).map(|&steps| f32::from(steps) * SCORCH_STEP_M)
    }

    /// How black it left the ground, from 0 to 1. A creeping fire leaves patches.
    pub fn charring_at(&self, place: Vec2) -> f32 {
        const LIGHTEST: f32 = 0.7;
        const FULL_SCORCH_M: f32 = 5.0;
        self.scorch_height_m(place)
            .map_or(0.0, |metres| LIGHTEST + (1.0 - LIGHTEST) * (metres / FULL_SCORCH_M).min(1.0))
    }
}
