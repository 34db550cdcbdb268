//! Windthrow: a tree falls if the gusts at its crown pass its critical wind speed.
//!
//! The form is that of mechanistic wind-risk models, but the constants are plausible and not fitted.

use glam::Vec2;
use rayon::prelude::*;

use super::canopy_map::Canopy;
use super::state::CalibratedForest;
use super::tree::Tree;
use crate::forest::raster::{Raster, direction_of};
use crate::forest::region::Footprint;
use crate::forest::{Stand, Storm};
use crate::random::hash_unit;

const CELL_M: f32 = 3.0;
const MAX_SIDE_CELLS: u32 = 4096;

/// The critical wind speed of a spruce of the reference height and ratio of height (m) to diameter (cm).
const CRITICAL_SPEED_M_PER_S: f32 = 42.0;
const REFERENCE_HEIGHT_M: f32 = 25.0;
const REFERENCE_SLENDERNESS: f32 = 0.8;
const SLENDERNESS_EXPONENT: f32 = 0.4;

/// The spread of the logistic risk about the critical speed, as a share of that.
const RISK_SPREAD: f32 = 0.05;

/// Shelter is sampled at these distances upwind, and at these angles to the wind.
const SHELTER_DISTANCES_M: [f32; 6] = [8.0, 13.0, 18.0, 25.0, 33.0, 42.0];
const SHELTER_ANGLES_DEGREES: [f32; 3] = [-20.0, 0.0, 20.0];

/// A fully sheltered tree feels the first share of the gusts. One that is used to the open feels the second more, and
/// one that has just lost all its shelter the third more again.
const SHELTERED_LOAD: f32 = 0.8;
const OPEN_LOAD: f32 = 0.2;
const FRESH_EDGE_LOAD: f32 = 0.45;

/// The trees at a new edge have adapted to it after this long.
const ACCLIMATION_YEARS: f32 = 10.0;

/// A dead tree's crown had about this radius for each centimetre of its diameter.
const CROWN_RADIUS_M_PER_CM: f32 = 0.08;

/// The horizon upwind is found from the ground at these distances.
const HORIZON_DISTANCES_M: [f32; 4] = [50.0, 100.0, 200.0, 400.0];
const EXPOSURE_PER_GRADIENT: f32 = 0.8;
const EXPOSURE_LIMITS: [f32; 2] = [0.55, 1.2];

/// The trees that fall expose others, so the storm is worked out this many times.
const ROUNDS: usize = 3;

/// A snag is this many times as likely to fall as a living tree.
const SNAG_RISK: f32 = 2.0;

impl CalibratedForest {
    /// The wind speed on the ground at a place, over that on a plain: less behind a hill, and more on a crest.
    fn exposure(&self, place: Vec2, upwind: Vec2) -> f32 {
        let ground_m = |distance_m: f32| {
            self.habitat.site().ground().at(self.habitat.corner() + place + upwind * distance_m)
        };
        let gradients =
            HORIZON_DISTANCES_M.map(|distance_m| (ground_m(distance_m) - ground_m(0.0)) / distance_m);
        let steepest = gradients.into_iter().fold(f32::MIN, f32::max);
        (1.0 - EXPOSURE_PER_GRADIENT * steepest).clamp(EXPOSURE_LIMITS[0], EXPOSURE_LIMITS[1])
    }

    fn critical_speed_m_per_s(&self, tree: &Tree) -> f32 {
        let slenderness = tree.size.height_m / tree.size.dbh_cm;
        CRITICAL_SPEED_M_PER_S
            * self.calibration(tree.species).disturbance.wind_firmness
            * (REFERENCE_HEIGHT_M / tree.size.height_m).sqrt()
            * libm::powf(REFERENCE_SLENDERNESS / slenderness, SLENDERNESS_EXPONENT)
    }

    fn empty_canopy(&self) -> Raster<Canopy> {
        Raster::filled([Vec2::ZERO, self.habitat.area().size_m()], CELL_M, MAX_SIDE_CELLS, Canopy::default())
    }

    /// The canopy that the trees are adapted to: the living ones, and less and less of those that have died.
    fn accustomed_canopy(&self) -> Raster<Canopy> {
        let mut canopy = self.empty_canopy();
        self.plants.iter().for_each(|tree| canopy.add_tree(tree));
        for dead in &self.model.deadwood {
            let height_m = dead.height_m * (1.0 - f32::from(dead.years_dead) / ACCLIMATION_YEARS);
            canopy.add_crown(
                dead.place,
                CROWN_RADIUS_M_PER_CM * dead.dbh_cm,
                Canopy { height_m, species: dead.species },
            );
        }
        canopy
    }

    /// The positions in the deadwood of the snags that fall, in a storm that has thrown these living trees.
    pub(super) fn thrown_snags(&self, is_thrown: &[bool], footprint: &Footprint, key: u64) -> Vec<usize> {
        let is_stem = |tree: &&Tree| tree.size.dbh_cm >= Stand::MIN_DBH_CM && footprint.contains(tree.place);
        let stems = self.plants.iter().filter(is_stem).count().max(1);
        let risk = SNAG_RISK * is_thrown.iter().filter(|is_thrown| **is_thrown).count() as f32 / stems as f32;
        let falls = |&position: &usize| {
            let dead = &self.model.deadwood[position];
            dead.standing_years > 0
                && footprint.contains(dead.place)
                && hash_unit(!key, position as u64) < risk
        };
        (0..self.model.deadwood.len()).filter(falls).collect()
    }

    /// For each tree, whether a storm from the bearing `wind_from` throws it. `key` seeds the draws.
    pub(super) fn thrown(&self, storm: &Storm, wind_from: f32, footprint: &Footprint, key: u64) -> Vec<bool> {
        let upwind = direction_of(wind_from);
        let offsets: Vec<Vec2> = SHELTER_ANGLES_DEGREES
            .into_iter()
            .flat_map(|angle| SHELTER_DISTANCES_M.map(|metres| direction_of(wind_from + angle) * metres))
            .collect();
        let shelter = |canopy: &Raster<Canopy>, tree: &Tree| {
            let share =
                |offset: &Vec2| (canopy.nearest(tree.place + *offset).height_m / tree.size.height_m).min(1.0);
            offsets.iter().map(share).sum::<f32>() / offsets.len() as f32
        };
        let accustomed = self.accustomed_canopy();
        let mut is_thrown = vec![false; self.plants.len()];
        for _ in 0..ROUNDS {
            let mut canopy = self.empty_canopy();
            let standing = self.plants.iter().zip(&is_thrown).filter(|(_, is_thrown)| !**is_thrown);
            standing.for_each(|(tree, _)| canopy.add_tree(tree));
            let falls = |tree: &Tree| {
                let now = shelter(&canopy, tree);
                let lost = shelter(&accustomed, tree) - now;
                let load = SHELTERED_LOAD + OPEN_LOAD * (1.0 - now) + FRESH_EDGE_LOAD * lost;
                let ratio = storm.gusts * self.exposure(tree.place, upwind) * load
                    / self.critical_speed_m_per_s(tree);
                hash_unit(key, tree.id) < 1.0 / (1.0 + libm::expf((1.0 - ratio) / RISK_SPREAD))
            };
            is_thrown.par_iter_mut().zip(&self.plants).for_each(|(is_thrown, tree)| {
                *is_thrown = *is_thrown
                    || (tree.size.dbh_cm >= Stand::MIN_DBH_CM
                        && footprint.contains(tree.place)
                        && falls(tree));
            });
        }
        is_thrown
    }
}
