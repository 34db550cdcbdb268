//! One year: seed dispersal, light, establishment, growth and mortality, and then the year's events.

use rayon::prelude::*;

use super::batch::LANES;
use super::beetles::Beetles;
use super::dead_tree::DeadTree;
use super::fire::RECOVERY_YEARS;
use super::light::LightGrid;
use super::mortality::Mortality;
use super::regeneration::Seed;
use super::state::CalibratedForest;
use super::tree::{CrownSize, Tree, TreeSize};
use crate::Error;
use crate::fast_math::with_best_instructions;
use crate::forest::population::resize_buffer;
use crate::forest::{Cause, Census};
use crate::random::Purpose;

/// What a year changes in one tree.
#[derive(Clone, Copy)]
struct Outcome {
    size: TreeSize,
    crown: CrownSize,
    stress: u8,
    is_alive: bool,
}

/// What a year does to one tile.
#[derive(Default)]
struct TileUpdate {
    outcomes: Vec<Outcome>,
    seedlings: Vec<Tree>,
    deadwood: Vec<DeadTree>,
    /// Only its births and deaths are filled in.
    census: Vec<Census>,
    survivors: usize,
}

impl CalibratedForest {
    /// The forest a year on. `buffer` is any list of trees whose memory may be reused.
    pub fn next_year(&self, buffer: Vec<Tree>) -> Result<Self, Error> {
        let mut next = self.grown(buffer)?;
        next.finish_year(Some(&self.model.stand))?;
        Ok(next)
    }

    /// The forest a year on, before that year's events.
    pub(super) fn grown(&self, buffer: Vec<Tree>) -> Result<Self, Error> {
        let (updates, seeds) = self.update_tiles()?;
        let mut next = self.merge_tiles(updates, buffer);
        next.next_id = self.next_id + seeds;
        Ok(next)
    }

    /// Each tile's update, and the number of seeds that fell. All is decided from this year's state, so the
    /// order of trees and tiles does not matter.
    fn update_tiles(&self) -> Result<(Vec<TileUpdate>, u64), Error> {
        let tiles = || (0..self.tiles.count()).into_par_iter();
        let crops_of = |tile: usize| {
            with_best_instructions(
                #[inline(always)]
                || self.seed_crops(tile),
            )
        };
        let border_of = |tile: usize| {
            with_best_instructions(
                #[inline(always)]
                || self.border_foliage(tile),
            )
        };

        // 1. Seed dispersal. One thread sorts the seeds into tiles, and the others meanwhile prepare for the light.
        let fallen = self.disperse(tiles().map(crops_of).collect())?;
        let ((seeds, seed_tiles), (beetles, borders)) = rayon::join(
            move || self.tiles.sort(&fallen, |seed: &Seed| seed.place),
            || rayon::join(|| self.beetles(), || tiles().map(border_of).collect::<Vec<_>>()),
        );
        let update_tile = |grid: &mut LightGrid, tile: usize| {
            let own_seeds = seed_tiles.items_of(tile);
            if own_seeds.is_empty() && self.plants_of(tile).is_empty() {
                return TileUpdate::default();
            }

            // 2. Light.
            with_best_instructions(
                #[inline(always)]
                || self.fill_light_grid(grid, tile, |other| &borders[other]),
            );

            // 3. Growth, and 4. mortality.
            let mut update = with_best_instructions(
                #[inline(always)]
                || self.grow_or_die(tile, grid),
            );

            if let Some(beetles) = &beetles {
                self.attack(beetles, tile, &mut update);
            }

            // 5. Establishment.
            update.seedlings =
                self.establish(tile, &seeds[own_seeds.clone()], self.next_id + own_seeds.start as u64, grid);
            update
                .seedlings
                .iter()
                .for_each(|seedling| update.census[usize::from(seedling.species)].births += 1);
            update
        };
        let updates = (0..self.tiles.count()).into_par_iter().map_init(LightGrid::default, update_tile);
        Ok((updates.collect(), seeds.len() as u64))
    }

    #[inline(always)]
    fn grow_or_die(&self, tile: usize, grid: &LightGrid) -> TileUpdate {
        let trees = self.plants_of(tile);
        let browsing = self.random_stream(Purpose::Browsing);
        let deaths = self.random_stream(Purpose::Death);
        let mut update = TileUpdate {
            outcomes: Vec::with_capacity(trees.len().next_multiple_of(LANES)),
            census: vec![Census::default(); self.census.len()],
            survivors: trees.len(),
            ..TileUpdate::default()
        };
        for (number, trees) in trees.chunks(LANES).enumerate() {
            let batch = self.batch(trees);
            let competition = grid.competition(number);
            let growth = self.growth(&batch, competition, browsing);
            let crowns = batch.crowns(growth.dbh_cm, growth.height_m);
            let mortality = Mortality::new(&batch, &growth, deaths);
            let stress = mortality.stress.fast_trunc_int().to_array();
            let mut dying = mortality.deaths() & ((1 << batch.len) - 1);
            update.outcomes.extend((0..LANES).map(|lane| Outcome {
                size: TreeSize {
                    dbh_cm: growth.dbh_cm.as_array()[lane],
                    height_m: growth.height_m.as_array()[lane],
                },
                crown: crowns[lane],
                stress: stress[lane] as u8,
                is_alive: dying >> lane & 1 == 0,
            }));
            while dying != 0 {
                let lane = dying.trailing_zeros() as usize;
                let tree = batch.trees[lane];
                let cause = self.cause_in_lane(tree, &growth, &mortality, lane);
                update.census[usize::from(tree.species)].deaths[cause as usize] += 1;
                update.deadwood.extend(self.dead_tree(tree, cause));
                update.survivors -= 1;
                dying &= dying - 1;
            }
        }
        update.outcomes.truncate(trees.len());
        update
    }

    /// Lets bark beetles kill some of a tile's survivors.
    fn attack(&self, beetles: &Beetles, tile: usize, update: &mut TileUpdate) {
        let draws = self.random_stream(Purpose::Beetles);
        for (tree, outcome) in self.plants_of(tile).iter().zip(&mut update.outcomes) {
            let risk = self.beetle_risk(beetles, tree);
            if risk > 0.0 && outcome.is_alive && draws.unit(tree.id) < risk {
                outcome.is_alive = false;
                update.census[usize::from(tree.species)].deaths[Cause::Beetles as usize] += 1;
                update.deadwood.extend(self.dead_tree(tree, Cause::Beetles));
                update.survivors -= 1;
            }
        }
    }

    /// The next year's forest from its tiles.
    fn merge_tiles(&self, updates: Vec<TileUpdate>, mut trees: Vec<Tree>) -> Self {
        let counts = updates.iter().map(|update| update.survivors + update.seedlings.len());
        let tiles = self.tiles.with_counts(counts.clone());
        resize_buffer(&mut trees, counts.sum());
        let slots = tiles.split_mut(&mut trees).into_par_iter().zip(&updates).enumerate();
        let (mut next, ()) = rayon::join(
            || self.next_without_trees(&updates),
            || slots.for_each(|(tile, (slots, update))| self.write_trees(tile, update, slots)),
        );
        next.tiles = tiles;
        next.plants = trees;
        next
    }

    /// The next year's weather, census and deadwood.
    fn next_without_trees(&self, updates: &[TileUpdate]) -> Self {
        let mut next = Self::bare(
            self.habitat.clone(),
            self.plan.clone(),
            self.model.plan.clone(),
            self.year + 1,
            Some(&self.model.climate),
        );
        next.model.deadwood = self.decayed_deadwood(updates.iter().map(|update| update.deadwood.len()).sum());
        next.model.burns =
            self.model.burns.iter().filter(|burn| next.year - burn.year < RECOVERY_YEARS).cloned().collect();
        for update in updates {
            next.census.iter_mut().zip(&update.census).for_each(|(census, part)| census.add(part));
            next.model.deadwood.extend(&update.deadwood);
        }
        next
    }

    /// Fills `slots` with a tile's survivors and then its seedlings.
    fn write_trees(&self, tile: usize, update: &TileUpdate, slots: &mut [Tree]) {
        let mut survivors = 0;
        for (tree, &Outcome { size, crown, stress, is_alive }) in
            self.plants_of(tile).iter().zip(&update.outcomes)
        {
            // Branchless compaction: the next tree overwrites a dead one.
            if let Some(slot) = slots.get_mut(survivors) {
                *slot = Tree { size, crown, stress, age: tree.age.saturating_add(1), ..*tree };
            }
            survivors += usize::from(is_alive);
        }
        slots[survivors..].copy_from_slice(&update.seedlings);
    }
}
