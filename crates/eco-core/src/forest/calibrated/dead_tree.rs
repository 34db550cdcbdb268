use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::tree::{MAX_DBH_CM, MAX_HEIGHT_M};

/// A snag or a log. Saved runs hold it as it is serialised.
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
    /// The years until it falls, or 0 for a log.
    pub standing_years: u8,
}

impl DeadTree {
    /// Whether a run of this many species could have made it.
    pub(in crate::forest) fn is_valid(&self, species: usize) -> bool {
        const MAX_VOLUME_M3: f32 = 1e5;
        usize::from(self.species) < species
            && self.place.is_finite()
            && (0.0..=MAX_DBH_CM).contains(&self.dbh_cm)
            && (0.0..=MAX_HEIGHT_M).contains(&self.height_m)
            && (0.0..=MAX_VOLUME_M3).contains(&self.volume_m3)
            && (0.0..=1.0).contains(&self.remaining_share)
    }
}
