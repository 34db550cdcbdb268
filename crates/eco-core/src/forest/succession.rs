use std::sync::Arc;

use rayon::prelude::*;

use super::dominance::{self, Crown};
use super::tiles::Tiles;
use super::{Cause, Census, Ecology, Habitat, Plant, Rules};
use crate::random::{Purpose, Stream};
use crate::{Error, parameter};

/// The plants on a habitat in one year.
#[derive(Clone, Debug)]
pub struct Forest {
    pub(super) habitat: Arc<Habitat>,
    pub(super) species: Vec<Ecology>,
    rules: Rules,
    pub(super) seed: u64,
    pub(super) year: u32,
    pub(super) next_id: u64,
    pub(super) plants: Vec<Plant>,
    tiles: Tiles,
    pub(super) census: Vec<Census>,
    longest_life: f32,
    widest_radius_m: f32,
}

impl Forest {
    /// The most plants that a forest may hold.
    pub const MAX_PLANTS: usize = 40_000_000;

    /// The most species that a forest may hold.
    pub const MAX_SPECIES: usize = 32;

    /// Bare ground in year 0.
    pub fn new(habitat: Arc<Habitat>, species: Vec<Ecology>, rules: Rules, seed: u64) -> Result<Self, Error> {
        if species.len() > Self::MAX_SPECIES {
            return Err(Error::Limit(format!(
                "there are {} species, and the limit is {}",
                species.len(),
                Self::MAX_SPECIES
            )));
        }
        species.iter().try_for_each(Ecology::check)?;
        parameter::check(&rules)?;
        let widest_radius_m = species.iter().map(|ecology| ecology.crown_radius).fold(0.0, f32::max);
        Ok(Self {
            tiles: Tiles::new(habitat.area().size_m(), widest_radius_m),
            census: vec![Census::default(); species.len()],
            longest_life: species.iter().map(|ecology| ecology.life_span).max().unwrap_or(1) as f32,
            widest_radius_m,
            habitat,
            species,
            rules,
            seed,
            year: 0,
            next_id: 0,
            plants: Vec::new(),
        })
    }

    /// Lives one year. If that would pass the limit on plants, the forest stays as it was.
    pub fn step(&mut self) -> Result<(), Error> {
        // 1. Seed.
        let seedlings = self.seedlings()?;
        self.census.fill(Census::default());
        seedlings.iter().for_each(|seedling| self.census[usize::from(seedling.species)].births += 1);
        self.settle(seedlings);

        // 2. Compete. All is decided from one state, so the plants' order is of no account.
        let dominated = self.find_dominated();

        // 3. Grow, and 4. die. Chunks of a fixed size keep the sums the same on any number of threads.
        let mut plants = std::mem::take(&mut self.plants);
        let live_a_year = |(plants, dominated): (&mut [Plant], &[bool])| {
            let (mut tally, mut survivors) = (vec![Census::default(); self.species.len()], 0);
            for (index, &dominated) in dominated.iter().enumerate() {
                let plant = self.grown(Plant { dominated, ..plants[index] });
                let census = &mut tally[usize::from(plant.species)];
                if let Some(cause) = self.death(&plant) {
                    census.deaths[cause as usize] += 1;
                } else {
                    census.count += 1;
                    census.cover += f64::from(self.crown_radius_m(&plant)).powi(2);
                    plants[survivors] = plant;
                    survivors += 1;
                }
            }
            (tally, survivors)
        };
        const CHUNK: usize = 8192;
        let outcomes: Vec<_> =
            plants.par_chunks_mut(CHUNK).zip(dominated.par_chunks(CHUNK)).map(live_a_year).collect();
        let mut living = 0;
        for (chunk, (tally, survivors)) in outcomes.into_iter().enumerate() {
            plants.copy_within(chunk * CHUNK..chunk * CHUNK + survivors, living);
            living += survivors;
            self.census.iter_mut().zip(&tally).for_each(|(census, part)| census.add(part));
        }
        plants.truncate(living);
        self.plants = plants;

        let share_per_m2 = std::f64::consts::PI / (self.habitat.area().hectares() * 1e4);
        self.census.iter_mut().for_each(|census| census.cover *= share_per_m2);
        self.year += 1;
        Ok(())
    }

    /// Numbers the seedlings and sorts them in among the standing plants.
    pub(super) fn settle(&mut self, mut seedlings: Vec<Plant>) {
        seedlings.iter_mut().zip(self.next_id..).for_each(|(seedling, id)| seedling.id = id);
        self.next_id += seedlings.len() as u64;
        self.plants = self.tiles.sort(&self.plants, &seedlings);
    }

    pub(super) fn crown(&self, plant: &Plant) -> Crown {
        Crown {
            centre: plant.place,
            radius_m: self.crown_radius_m(plant),
            power: self.power(plant),
            id: plant.id,
        }
    }

    pub(super) fn find_dominated(&self) -> Vec<bool> {
        dominance::find(&self.plants, &self.tiles, self.widest_radius_m, |plant| self.crown(plant))
    }

    fn grown(&self, plant: Plant) -> Plant {
        let gain = if plant.dominated {
            0.0
        } else {
            plant.vigour() * self.ecology(&plant).growth(plant.age.into())
        };
        Plant { size: (plant.size + gain).min(1.0), age: plant.age + 1, ..plant }
    }

    /// Tries the causes in turn. One draw serves for all, since it is tested against the running chance
    /// of having survived so far.
    fn death(&self, plant: &Plant) -> Option<Cause> {
        if plant.age >= plant.life_span {
            return Some(Cause::Age);
        }
        let draw = Stream::new(self.seed, Purpose::Death, plant.id, self.year).unit();
        let mut survival = if plant.dominated { 1.0 - self.ecology(plant).shade_death } else { 1.0 };
        if draw >= survival {
            return Some(Cause::Shade);
        }
        Cause::OF_FITS.into_iter().zip(plant.fits()).find_map(|(cause, fit)| {
            survival *= 1.0 - self.rules.stress * (1.0 - fit);
            (draw >= survival).then_some(cause)
        })
    }

    fn ecology(&self, plant: &Plant) -> &Ecology {
        &self.species[usize::from(plant.species)]
    }

    /// A plant's strength in competition and in seeding: its vigour, times its size, times its species'
    /// life span over the longest of any.
    pub fn power(&self, plant: &Plant) -> f32 {
        plant.vigour() * plant.size * self.ecology(plant).life_span as f32 / self.longest_life
    }

    /// The radius of a plant's crown.
    pub fn crown_radius_m(&self, plant: &Plant) -> f32 {
        plant.size * self.ecology(plant).crown_radius
    }

    /// A plant's height.
    pub fn height_m(&self, plant: &Plant) -> f32 {
        plant.size * self.ecology(plant).height
    }

    /// The number of years lived.
    pub fn year(&self) -> u32 {
        self.year
    }

    /// The living plants.
    pub fn plants(&self) -> &[Plant] {
        &self.plants
    }

    /// Each species' figures for the year just lived.
    pub fn census(&self) -> &[Census] {
        &self.census
    }

    /// The ground that the forest stands on.
    pub fn habitat(&self) -> &Arc<Habitat> {
        &self.habitat
    }
}
