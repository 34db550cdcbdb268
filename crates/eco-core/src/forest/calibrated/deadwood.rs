//! Deadwood: a dead tree stands as a snag, falls, and rots at its species' rate.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::state::CalibratedForest;
use super::tree::{MAX_DBH_CM, MAX_HEIGHT_M, Tree};
use crate::forest::{Cause, Stand};
use crate::random::hash_unit;

/// A snag stands on average for the first, and the second more for each centimetre of its diameter.
const STANDING_YEARS: f32 = 3.0;
const STANDING_YEARS_PER_CM: f32 = 0.2;

/// A log with less than this share of its wood left has become soil.
const MIN_REMAINING_SHARE: f32 = 0.05;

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

impl CalibratedForest {
    /// What a tree leaves when it dies. A felled one is taken away, and a sapling is not followed.
    pub(super) fn dead_tree(&self, tree: &Tree, cause: Cause) -> Option<DeadTree> {
        if tree.size.dbh_cm < Stand::MIN_DBH_CM || cause == Cause::Felling {
            return None;
        }
        let mean_years = STANDING_YEARS + STANDING_YEARS_PER_CM * tree.size.dbh_cm;
        let standing_years = mean_years * (0.5 + hash_unit(tree.id, self.year.into()));
        Some(DeadTree {
            place: tree.place,
            dbh_cm: tree.size.dbh_cm,
            height_m: tree.size.height_m,
            volume_m3: self.batch(std::slice::from_ref(tree)).volume_m3().to_array()[0],
            remaining_share: 1.0,
            species: tree.species,
            standing_years: if cause == Cause::Windthrow { 0 } else { standing_years as u8 },
        })
    }

    /// This year's deadwood a year on, with room for `more`.
    pub(super) fn decayed_deadwood(&self, more: usize) -> Vec<DeadTree> {
        let decay = |dead: &DeadTree| DeadTree {
            remaining_share: dead.remaining_share
                * (1.0 - self.calibration(dead.species).life_history.decay_rate),
            standing_years: dead.standing_years.saturating_sub(1),
            ..*dead
        };
        let mut deadwood = Vec::with_capacity(self.model.deadwood.len() + more);
        deadwood.extend(
            self.model.deadwood.iter().map(decay).filter(|dead| dead.remaining_share >= MIN_REMAINING_SHARE),
        );
        deadwood
    }
}
