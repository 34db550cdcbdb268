use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::tree::{MAX_DBH_CM, MAX_HEIGHT_M};
use crate::forest::Cause;

/// A snag, a log or a stump. Saved runs hold it as it is serialised.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[doc(hidden)]
pub struct DeadTree {
    /// Metres east and south of the growth area's north-west corner.
    pub place: Vec2,
    /// Its diameter when it died.
    pub dbh_cm: f32,
    /// Its height then.
    pub height_m: f32,
    /// Its volume then.
    pub volume_m3: f32,
    /// The share of that which has not yet rotted.
    pub remaining_share: f32,
    /// The position of its species.
    pub species: u8,
    /// The years until it falls, or 0 for a log or a stump.
    pub standing_years: u8,
    /// The years since it died, up to 255.
    pub years_dead: u8,
    /// The compass bearing toward which it falls, where 256 is a full turn.
    pub bearing: u8,
    /// What killed it.
    pub cause: Cause,
    /// Whether its trunk was harvested. A stump does not count as deadwood.
    pub is_stump: bool,
    /// Whether a fire has blackened it.
    pub is_charred: bool,
}

impl DeadTree {
    /// The deadwood that is left of it.
    pub fn remaining_m3(&self) -> f32 {
        if self.is_stump { 0.0 } else { self.volume_m3 * self.remaining_share }
    }

    /// Whether a run of this many species could have made it.
    pub(in crate::forest) fn is_valid(&self, species: usize) -> bool {
        usize::from(self.species) < species
            && self.place.is_finite()
            && (0.0..=MAX_DBH_CM).contains(&self.dbh_cm)
            && (0.0..=MAX_HEIGHT_M).contains(&self.height_m)
            && (0.0..=MAX_VOLUME_M3).contains(&self.volume_m3)
            && (0.0..=1.0).contains(&self.remaining_share)
    }
}

const MAX_VOLUME_M3: f32 = 1e5;

/// The wood of a tree that an event set, alive or dead, and that therefore did not grow here.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(in crate::forest) struct PlantedWood {
    pub(super) place: Vec2,
    pub(super) species: u8,
    pub(super) volume_m3: f32,
}

impl PlantedWood {
    /// Whether a run of this many species could have made it.
    pub fn is_valid(&self, species: usize) -> bool {
        usize::from(self.species) < species && (0.0..=MAX_VOLUME_M3).contains(&self.volume_m3)
    }
}
