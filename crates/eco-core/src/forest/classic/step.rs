//! One year: seed dispersal, establishment, competition, growth and mortality, and then the year's events.

use std::sync::Arc;

use rayon::prelude::*;

use super::Plant;
use super::dispersal::Seed;
use super::dominance::DominanceSearch;
use super::rates::RateTables;
use super::state::ClassicForest;
use crate::Error;
use crate::forest::Census;
use crate::forest::population::resize_buffer;
use crate::random::Purpose;
use crate::simd::*;

/// What a year does to one plant, packed into one float: NaN if it died, and otherwise its new size, with a
/// minus sign if it was dominated.
#[derive(Clone, Copy)]
struct Outcome(f32);

impl Outcome {
    const DEAD: Self = Self(f32::NAN);

    fn survived(size: f32, shade_cast: f32) -> Self {
        Self(size.copysign(0.0 - shade_cast))
    }

    fn is_alive(self) -> bool {
        !self.0.is_nan()
    }

    fn size(self) -> f32 {
        self.0.abs()
    }

    fn was_dominated(self) -> bool {
        self.0.is_sign_negative()
    }
}

/// What a year does to one tile.
#[derive(Default)]
struct TileUpdate {
    seedlings: Vec<Plant>,
    /// Of each standing plant, and then of each seedling.
    outcomes: Vec<Outcome>,
    census: Vec<Census>,
}

impl ClassicForest {
    /// The forest a year on. `buffer` is any list of plants whose memory may be reused.
    pub fn next_year(&self, buffer: Vec<Plant>) -> Result<Self, Error> {
        let (updates, seeds) = self.update_tiles()?;
        let mut next = self.merge_tiles(updates, buffer);
        next.next_id = self.next_id + seeds;
        if next.model.shift != self.model.shift {
            next.update_suitability();
        }
        next.apply_events()?;
        Ok(next)
    }

    /// Each tile's update, and the number of seeds that fell.
    fn update_tiles(&self) -> Result<(Vec<TileUpdate>, u64), Error> {
        let survey = |tile: usize| (self.seed_crops(tile), self.border_crowns(tile));
        let (crops, borders): (Vec<_>, Vec<_>) = (0..self.tiles.count()).into_par_iter().map(survey).unzip();

        // 1. Seed dispersal and establishment.
        let (seeds, seed_tiles) = self.tiles.sort(&self.disperse(crops)?, |seed: &Seed| seed.place);
        let update_tile = |search: &mut DominanceSearch, tile: usize| {
            let establish = |index: usize| self.establish(seeds[index], self.next_id + index as u64);
            let mut seedlings = Vec::with_capacity(seed_tiles.items_of(tile).len());
            seedlings.extend(seed_tiles.items_of(tile).filter_map(establish));
            let standing = self.plants_of(tile);
            if standing.is_empty() && seedlings.is_empty() {
                return TileUpdate::default();
            }
            let mut census = vec![Census::default(); self.census.len()];
            seedlings.iter().for_each(|seedling| census[usize::from(seedling.species)].births += 1);

            // 2. Competition. All is decided from last year's state, so the order of plants does not matter.
            let shades = self.shades(search, &borders, tile, &seedlings);

            // 3. Growth, and 4. mortality.
            let (on_standing, on_seedlings) = shades.split_at(standing.len());
            let mut outcomes = Vec::with_capacity(shades.len());
            self.grow_or_die(standing, on_standing, &mut outcomes, &mut census);
            self.grow_or_die(&seedlings, on_seedlings, &mut outcomes, &mut census);
            TileUpdate { seedlings, outcomes, census }
        };
        let updates = (0..self.tiles.count()).into_par_iter().map_init(DominanceSearch::default, update_tile);
        Ok((updates.collect(), seeds.len() as u64))
    }

    /// Appends and counts the outcome of each plant under the shade that is cast on it.
    fn grow_or_die(
        &self,
        plants: &[Plant],
        shades: &[f32],
        outcomes: &mut Vec<Outcome>,
        census: &mut [Census],
    ) {
        let stream = self.random_stream(Purpose::Death);
        with_simd!(simd => for (plants, shades_cast) in plants.chunks(LANES).zip(shades.chunks(LANES)) {
            let batch = self.batch(simd, plants);
            let shade = padded(simd, shades_cast) * batch.of(&batch.tables.shade_intolerance);
            let sizes = batch.grown_size(shade).to_array();
            let first = outcomes.len();
            outcomes.extend(sizes.iter().zip(shades_cast).map(|(&size, &cast)| Outcome::survived(size, cast)));
            let mut alive = (1 << plants.len()) - 1;
            for lane in lanes_of(self.may_die(&batch, shade, stream)) {
                if let Some(cause) = self.mortality(&plants[lane], shade[lane], stream) {
                    census[usize::from(plants[lane].species)].deaths[cause as usize] += 1;
                    outcomes[first + lane] = Outcome::DEAD;
                    alive ^= 1 << lane;
                }
            }

            for (lane, (plant, size)) in plants.iter().zip(sizes).enumerate() {
                census[usize::from(plant.species)].add_plant_if(alive >> lane & 1 == 1, size);
            }
        });
    }

    /// The next year's forest from its tiles. They are summed in order, so any number of threads gives the same.
    fn merge_tiles(&self, updates: Vec<TileUpdate>, mut plants: Vec<Plant>) -> Self {
        let mut next = Self::bare(self.habitat.clone(), self.plan.clone(), self.year + 1);
        for update in &updates {
            next.census.iter_mut().zip(&update.census).for_each(|(census, part)| census.add(part));
        }
        next.tiles = self.tiles.with_counts(updates.iter().map(|update| Census::total_count(&update.census)));
        resize_buffer(&mut plants, Census::total_count(&next.census));
        next.tiles.split_mut(&mut plants).into_par_iter().zip(updates).enumerate().for_each(
            |(tile, (slots, update))| {
                let standing = self.plants_of(tile);
                let (of_standing, of_seedlings) = update.outcomes.split_at(standing.len());
                let mut survivors = 0;
                for (plants, outcomes) in [(standing, of_standing), (&update.seedlings, of_seedlings)] {
                    for (plant, &outcome) in plants.iter().zip(outcomes) {
                        // Branchless compaction: the next plant overwrites a dead one.
                        if let Some(slot) = slots.get_mut(survivors) {
                            *slot = *plant;
                            slot.size = outcome.size();
                            slot.age = plant.age + 1;
                            slot.dominated = outcome.was_dominated();
                        }
                        survivors += usize::from(outcome.is_alive());
                    }
                }
            },
        );
        next.plants = plants;
        next
    }

    /// Applies this year's events in order, and finishes the year.
    pub fn apply_events(&mut self) -> Result<(), Error> {
        for (number, event) in (0..).zip(self.plan.clone().events_in(self.year)) {
            self.remove_killed(self.event_causes(number, event, |plant| self.height_m(plant)));
            let planted = self.planted(event, self.random_stream(Purpose::Events).stream(number))?;
            self.add_planted(&planted);
            self.take_inventory();
        }
        self.finish_year();
        Ok(())
    }

    /// Counts the living plants again. The year's births and deaths are kept.
    pub fn take_inventory(&mut self) {
        self.census.iter_mut().for_each(Census::clear_plants);
        self.plants.iter().for_each(|plant| self.census[usize::from(plant.species)].add_plant(plant.size));
        self.finish_year();
    }

    /// Derives each species' cover and competitive weight from the year's counts.
    pub fn finish_year(&mut self) {
        const MIN_COVER: f64 = 1e-12;
        let species = &self.plan.species;
        let area_m2 = self.habitat.area_m2();
        for (census, ecology) in self.census.iter_mut().zip(species) {
            census.cover =
                census.squares * std::f64::consts::PI * f64::from(ecology.crown_radius).powi(2) / area_m2;
        }
        let longest_life = species.iter().map(|ecology| ecology.life_span).max().unwrap_or(1) as f32;
        let total_cover = self.census.iter().map(|census| census.cover).sum::<f64>().max(MIN_COVER);
        for ((rates, census), ecology) in self.model.rates.iter_mut().zip(&self.census).zip(species) {
            rates.power_weight = ecology.life_span as f32 / longest_life
                * (1.0 - self.plan.rules.crowding * (census.cover / total_cover) as f32);
        }
        self.model.tables = Arc::new(RateTables::new(&self.model.rates, species));
    }

    /// Brings every plant's suitability up to date with the climate.
    fn update_suitability(&mut self) {
        let mut plants = std::mem::take(&mut self.plants);
        plants.par_iter_mut().for_each(|plant| {
            if let Some(site) = self.site_factors(plant.place) {
                plant.suitability = Plant::quantise(self.ecology(plant).suitability(&site));
            }
        });
        self.plants = plants;
    }
}
