//! One year: seed dispersal, light, establishment, growth and mortality, and then the year's events.

use rayon::prelude::*;

use super::beetles::Beetles;
use super::dead_tree::DeadTree;
use super::fire::RECOVERY_YEARS;
use super::light::LightGrid;
use super::mortality::Mortality;
use super::regeneration::Seed;
use super::state::CalibratedForest;
use super::tree::Tree;
use crate::Error;

use crate::forest::population::resize_buffer;
use crate::forest::{Cause, Census};
use crate::random::Purpose;
use crate::simd::*;

/// A batch of trees a year on.
#[derive(Clone, Copy)]
struct Outcomes {
    /// The second half of each [`Tree`], which has all that changes.
    states: [[u32; 4]; LANES],
    /// A bit for each tree that lives.
    alive: u64,
}

/// What a year does to one tile.
#[derive(Default)]
struct TileUpdate {
    outcomes: Vec<Outcomes>,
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

        // 1. Seed dispersal. Each tile's trees are in the cache once, for both their seeds and their shade on other tiles.
        let (crops, borders): (Vec<_>, Vec<_>) =
            tiles().map(|tile| (self.seed_crops(tile), self.border_foliage(tile))).unzip();
        let fallen = self.disperse(crops)?;
        let ((seeds, seed_tiles), beetles) =
            rayon::join(move || self.tiles.sort(&fallen, |seed: &Seed| seed.place), || self.beetles());
        let update_tile = |grid: &mut LightGrid, tile: usize| {
            let own_seeds = seed_tiles.items_of(tile);
            if own_seeds.is_empty() && self.plants_of(tile).is_empty() {
                return TileUpdate::default();
            }

            // 2. Light.
            self.fill_light_grid(grid, tile, &|other| borders[other].as_slice().into());

            // 3. Growth, and 4. mortality.
            let mut update = with_simd!(simd => self.grow_or_die(simd, tile, grid));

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
    fn grow_or_die<S: Simd>(&self, simd: S, tile: usize, grid: &LightGrid) -> TileUpdate {
        let trees = self.plants_of(tile);
        let browsing = self.random_stream(Purpose::Browsing);
        let deaths = self.random_stream(Purpose::Death);
        let mut update = TileUpdate {
            outcomes: Vec::with_capacity(trees.len().div_ceil(LANES)),
            census: vec![Census::default(); self.census.len()],
            survivors: trees.len(),
            ..TileUpdate::default()
        };
        let mut all_fates = Vec::with_capacity(trees.len().div_ceil(LANES));
        for (number, trees) in trees.chunks(LANES).enumerate() {
            let batch = self.batch(simd, trees);
            let competition = grid.competition(simd, number);
            let growth = self.growth(&batch, competition, browsing);
            let crowns = batch.crowns(growth.dbh_cm, growth.height_m);
            let mortality = Mortality::new(&batch, &growth, deaths);
            let fates = mortality.fates(&batch, &growth);
            update.outcomes.push(Outcomes {
                states: batch.aged([growth.dbh_cm, growth.height_m], crowns, mortality.stress),
                alive: !fates.dying,
            });
            all_fates.push(fates);
        }
        // In the loop above, these unpredictable branches would keep one batch's arithmetic from overlapping the next's.
        for (trees, fates) in trees.chunks(LANES).zip(&all_fates) {
            for lane in lanes_of(fates.dying) {
                let tree = &trees[lane];
                let cause = self.cause_in_lane(tree, fates, lane);
                update.census[usize::from(tree.species)].deaths[cause as usize] += 1;
                update.deadwood.extend(self.dead_tree(tree, cause));
                update.survivors -= 1;
            }
        }

        update
    }

    /// Lets bark beetles kill some of a tile's survivors.
    fn attack(&self, beetles: &Beetles, tile: usize, update: &mut TileUpdate) {
        let draws = self.random_stream(Purpose::Beetles);
        for (index, tree) in self.plants_of(tile).iter().enumerate() {
            let risk = self.beetle_risk(beetles, tree);
            let alive = &mut update.outcomes[index / LANES].alive;
            let bit = 1 << (index % LANES);
            if risk > 0.0 && *alive & bit != 0 && draws.unit(tree.id) < risk {
                *alive &= !bit;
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
        let halves: &mut [[[u32; 4]; 2]] = bytemuck::cast_slice_mut(slots);
        let trees: &[[[u32; 4]; 2]] = bytemuck::cast_slice(self.plants_of(tile));
        for (trees, outcomes) in trees.chunks(LANES).zip(&update.outcomes) {
            for (lane, (tree, state)) in trees.iter().zip(&outcomes.states).enumerate() {
                // Branchless compaction: the next tree overwrites a dead one.
                if let Some(slot) = halves.get_mut(survivors) {
                    *slot = [tree[0], *state];
                }
                survivors += (outcomes.alive >> lane & 1) as usize;
            }
        }
        slots[survivors..].copy_from_slice(&update.seedlings);
    }
}
