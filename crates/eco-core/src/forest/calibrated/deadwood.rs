//! Deadwood: a dead tree stands as a snag, falls, and rots at its species' rate.

use super::dead_tree::DeadTree;
use super::state::CalibratedForest;
use super::tree::Tree;
use crate::forest::{Cause, Stand};
use crate::random::{hash_unit, mix};

/// A snag stands on average for the first, and the second more for each centimetre of its diameter.
const STANDING_YEARS: f32 = 3.0;
const STANDING_YEARS_PER_CM: f32 = 0.2;

/// A log with less than this share of its wood left has become soil.
const MIN_REMAINING_SHARE: f32 = 0.05;

impl CalibratedForest {
    /// The volume of one tree of 7 cm or more.
    pub(super) fn volume_m3(&self, tree: &Tree) -> f32 {
        self.alone(tree).volume_m3()[0]
    }

    /// The snag or the log that a tree leaves when it dies. A sapling is not followed.
    pub(super) fn dead_tree(&self, tree: &Tree, cause: Cause) -> Option<DeadTree> {
        if tree.size.dbh_cm < Stand::MIN_DBH_CM {
            return None;
        }
        let mean_years = STANDING_YEARS + STANDING_YEARS_PER_CM * tree.size.dbh_cm;
        let standing_years = mean_years * (0.5 + hash_unit(tree.id, self.year.into()));
        Some(DeadTree {
            place: tree.place,
            dbh_cm: tree.size.dbh_cm,
            height_m: tree.size.height_m,
            volume_m3: self.volume_m3(tree),
            remaining_share: 1.0,
            species: tree.species,
            standing_years: if matches!(cause, Cause::Windthrow | Cause::Felling) {
                0
            } else {
                standing_years as u8
            },
            years_dead: 0,
            bearing: mix(self.year.into(), tree.id) as u8,
            cause,
            is_stump: false,
            is_charred: cause == Cause::Fire,
        })
    }

    /// This year's deadwood a year on, with room for `more`.
    pub(super) fn decayed_deadwood(&self, more: usize) -> Vec<DeadTree> {
        let decay = |dead: &DeadTree| DeadTree {
            remaining_share: dead.remaining_share
                * (1.0 - self.calibration(dead.species).life_history.decay_rate),
            standing_years: dead.standing_years.saturating_sub(1),
            years_dead: dead.years_dead.saturating_add(1),
            ..*dead
        };
        let mut deadwood = Vec::with_capacity(self.model.deadwood.len() + more);
        deadwood.extend(
            self.model.deadwood.iter().map(decay).filter(|dead| dead.remaining_share >= MIN_REMAINING_SHARE),
        );
        deadwood
    }
}
