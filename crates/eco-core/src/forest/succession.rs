use std::sync::Arc;

use glam::Vec2;
use rayon::prelude::*;

use super::dominance::Canopy;
use super::fate::Nature;
use super::seeding::Seed;
use super::tiles::Tiles;
use super::{Census, Ecology, Habitat, Plan, Plant};
use crate::Error;
use crate::random::{Occasion, Purpose};
use crate::terrain::Factors;

/// The plants on a habitat in one year.
#[derive(Clone, Debug)]
pub struct Forest {
    pub(super) habitat: Arc<Habitat>,
    pub(super) plan: Arc<Plan>,
    pub(super) year: u32,
    pub(super) next_id: u64,
    /// In the order of `tiles`.
    pub(super) plants: Vec<Plant>,
    pub(super) tiles: Tiles,
    pub(super) census: Vec<Census>,
    natures: Vec<Nature>,
    /// What the changed climate takes from the altitude factor, and leaves of the moisture.
    climate: (f32, f32),
    pub(super) life_spans: Occasion,
}

/// What becomes of one tile's plants in a year.
#[derive(Default)]
struct Harvest {
    seedlings: Vec<Plant>,
    /// The new size of each standing plant and then of each seedling: negative if it was dominated, and NaN if it died.
    sizes: Vec<f32>,
    tally: Vec<Census>,
}

impl Forest {
    /// The most plants that a forest may hold.
    pub const MAX_PLANTS: usize = 40_000_000;

    /// The most species that a forest may hold.
    pub(crate) const MAX_SPECIES: usize = 32;

    /// Year 0: bare ground, and whatever the plan's events of that year put on it.
    pub fn new(habitat: Arc<Habitat>, plan: Plan) -> Result<Self, Error> {
        let mut forest = Self::bare(habitat, Arc::new(plan), 0);
        forest.undergo_events()?;
        Ok(forest)
    }

    pub(super) fn bare(habitat: Arc<Habitat>, plan: Arc<Plan>, year: u32) -> Self {
        let (warmer, moisture_left) = plan.climate_in(year);
        Self {
            tiles: Tiles::new(habitat.area().size_m()),
            census: vec![Census::default(); plan.species.len()],
            natures: plan.species.iter().map(|ecology| Nature::new(ecology, &plan.rules)).collect(),
            climate: (warmer * habitat.site().altitude_per_degree(), moisture_left),
            life_spans: Occasion::new(plan.seed(Purpose::LifeSpan), Purpose::LifeSpan, 0),
            habitat,
            plan,
            year,
            next_id: 0,
            plants: Vec::new(),
        }
    }

    /// Lives one year. If that would pass the limit on plants, the forest stays as it was.
    pub fn step(&mut self) -> Result<(), Error> {
        *self = self.next_year(Vec::new())?;
        Ok(())
    }

    /// The forest a year on. `room` is any list of plants whose memory may be used again.
    pub(super) fn next_year(&self, room: Vec<Plant>) -> Result<Self, Error> {
        let (harvests, seeds) = self.harvests()?;
        let mut next = self.gather(harvests, room);
        next.next_id = self.next_id + seeds;
        if next.climate != self.climate {
            next.refit();
        }
        next.undergo_events()?;
        Ok(next)
    }

    /// What the year makes of each tile, and the number of seeds that fell.
    fn harvests(&self) -> Result<(Vec<Harvest>, u64), Error> {
        let survey = |tile: usize| (self.broods(tile), self.rim(tile));
        let (broods, rims): (Vec<_>, Vec<_>) = (0..self.tiles.count()).into_par_iter().map(survey).unzip();

        // 1. Seed.
        let (seeds, sown) = self.tiles.sort(&self.seeds(broods)?, |seed: &Seed| seed.place);
        let live_a_year = |canopy: &mut Canopy, tile: usize| {
            let take_root = |index: usize| self.take_root(seeds[index], self.next_id + index as u64);
            let mut seedlings = Vec::with_capacity(sown.items_of(tile).len());
            seedlings.extend(sown.items_of(tile).filter_map(take_root));
            let standing = self.plants_of(tile);
            if standing.is_empty() && seedlings.is_empty() {
                return Harvest::default();
            }
            let mut tally = vec![Census::default(); self.census.len()];
            seedlings.iter().for_each(|seedling| tally[usize::from(seedling.species)].births += 1);

            // 2. Compete. All is decided from last year's state, so the plants' order is of no account.
            let mut sizes = self.shades(canopy, &rims, tile, &seedlings);

            // 3. Grow, and 4. die.
            let (of_standing, of_seedlings) = sizes.split_at_mut(standing.len());
            self.grow_or_die(standing, of_standing, &mut tally);
            self.grow_or_die(&seedlings, of_seedlings, &mut tally);
            Harvest { seedlings, sizes, tally }
        };
        let harvests = (0..self.tiles.count()).into_par_iter().map_init(Canopy::default, live_a_year);
        Ok((harvests.collect(), seeds.len() as u64))
    }

    /// Turns the shade that is cast on each plant into its [`Harvest::sizes`], and counts it.
    fn grow_or_die(&self, plants: &[Plant], sizes: &mut [f32], tally: &mut [Census]) {
        let deaths = self.occasion(Purpose::Death);
        for (plant, size) in plants.iter().zip(sizes) {
            let (census, cast) = (&mut tally[usize::from(plant.species)], *size);
            let shade = self.shade_felt(plant, cast);
            if self.may_die(plant, shade, deaths)
                && let Some(cause) = self.death(plant, shade, deaths)
            {
                census.deaths[cause as usize] += 1;
                *size = f32::NAN;
            } else {
                let grown = self.grown_size(plant, shade);
                census.count_in(grown);
                *size = grown.copysign(0.0 - cast);
            }
        }
    }

    /// The next year's forest from its tiles. They are summed in order, so any number of threads gives the same.
    fn gather(&self, harvests: Vec<Harvest>, mut plants: Vec<Plant>) -> Self {
        let mut next = Self::bare(self.habitat.clone(), self.plan.clone(), self.year + 1);
        for harvest in &harvests {
            next.census.iter_mut().zip(&harvest.tally).for_each(|(census, part)| census.add(part));
        }
        next.tiles = self.tiles.holding(
            harvests.iter().map(|harvest| harvest.tally.iter().map(|census| census.count as usize).sum()),
        );
        let count = next.census.iter().map(|census| census.count as usize).sum::<usize>();
        if count > plants.capacity() {
            // A list that is used again and again gets room to grow. The outgrown one goes first, to be part of it.
            let spare = count / if std::mem::take(&mut plants).capacity() > 0 { 2 } else { 16 };
            plants.reserve_exact(count + spare);
        }
        plants.truncate(count);
        plants.par_extend(rayon::iter::repeat_n(Plant::default(), count - plants.len()));
        next.tiles.cut(&mut plants).into_par_iter().zip(harvests).enumerate().for_each(
            |(tile, (places, harvest))| {
                let (standing, mut next) = (self.plants_of(tile), 0);
                let (of_standing, of_seedlings) = harvest.sizes.split_at(standing.len());
                for (plants, sizes) in [(standing, of_standing), (&harvest.seedlings, of_seedlings)] {
                    for (plant, &size) in plants.iter().zip(sizes) {
                        // The next plant overwrites a dead one, which spares a branch that cannot be foreseen.
                        if let Some(place) = places.get_mut(next) {
                            *place = Plant {
                                size: size.abs(),
                                age: plant.age + 1,
                                dominated: size.is_sign_negative(),
                                ..*plant
                            };
                        }
                        next += usize::from(!size.is_nan());
                    }
                }
            },
        );
        next.plants = plants;
        next
    }

    /// Works out what follows from the year's counts.
    pub(super) fn close_year(&mut self) {
        let (species, area_m2) = (&self.plan.species, self.habitat.area().hectares() * 1e4);
        for (census, ecology) in self.census.iter_mut().zip(species) {
            census.cover =
                census.squares * std::f64::consts::PI * f64::from(ecology.crown_radius).powi(2) / area_m2;
        }
        let longest_life = species.iter().map(|ecology| ecology.life_span).max().unwrap_or(1) as f32;
        let all_cover = self.census.iter().map(|census| census.cover).sum::<f64>().max(1e-12);
        for ((nature, census), ecology) in self.natures.iter_mut().zip(&self.census).zip(species) {
            nature.weight = ecology.life_span as f32 / longest_life
                * (1.0 - self.plan.rules.crowding * (census.cover / all_cover) as f32);
        }
    }

    /// Fits every plant to the climate as it now is.
    fn refit(&mut self) {
        let mut plants = std::mem::take(&mut self.plants);
        plants.par_iter_mut().for_each(|plant| {
            plant.fits = self
                .soil(plant.place)
                .map_or(plant.fits, |soil| Plant::packed(self.ecology(plant).fits(&soil)));
        });
        self.plants = plants;
    }

    pub(super) fn plants_of(&self, tile: usize) -> &[Plant] {
        &self.plants[self.tiles.items_of(tile)]
    }

    /// The plants of a tile for which `number` is not 0, each with that number. There is no branch on it,
    /// since the processor could not foresee one.
    #[inline(always)]
    pub(super) fn sift(
        &self,
        tile: usize,
        number: impl Fn(&Plant) -> u32,
    ) -> impl Iterator<Item = (&Plant, u32)> {
        let plants = self.plants_of(tile);
        let (mut found, mut count) = (vec![(0, 0); plants.len()], 0);
        for (index, plant) in (0_u32..).zip(plants) {
            found[count] = (index, number(plant));
            count += usize::from(found[count].1 > 0);
        }
        found.truncate(count);
        found.into_iter().map(|(index, number)| (&plants[index as usize], number))
    }

    /// The plants in a box of places.
    pub(crate) fn plants_within(&self, low: Vec2, high: Vec2) -> impl Iterator<Item = &Plant> {
        let near = self.tiles.items_near(low, high).flat_map(|run| &self.plants[run]);
        near.filter(move |plant| (plant.place.cmpge(low) & plant.place.cmple(high)).all())
    }

    /// The chance of this year for a purpose.
    pub(super) fn occasion(&self, purpose: Purpose) -> Occasion {
        Occasion::new(self.plan.seed(purpose), purpose, self.year)
    }

    pub(super) fn ecology(&self, plant: &Plant) -> &Ecology {
        &self.plan.species[usize::from(plant.species)]
    }

    pub(super) fn nature(&self, plant: &Plant) -> &Nature {
        &self.natures[usize::from(plant.species)]
    }

    /// The factors at a place in this year's climate, unless it is in water, on no data or outside the
    /// growth area. A changed climate can take the altitude factor beyond 0–1.
    pub fn soil(&self, place: Vec2) -> Option<Factors> {
        self.habitat.soil(place).map(|soil| self.weathered(soil))
    }

    /// What this year's climate makes of a site's factors.
    pub(crate) fn weathered(&self, site: Factors) -> Factors {
        Factors {
            altitude: site.altitude - self.climate.0,
            moisture: (site.moisture * self.climate.1).min(1.0),
            ..site
        }
    }

    /// The radius of a plant's crown.
    pub fn crown_radius_m(&self, plant: &Plant) -> f32 {
        plant.size * self.nature(plant).crown_radius_m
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

    /// A plant of another year of the same run as it is in this one, if it is alive.
    pub fn find(&self, plant: &Plant) -> Option<&Plant> {
        self.plants_within(plant.place, plant.place).find(|found| found.id == plant.id)
    }

    /// Each species' figures for the year just lived.
    pub fn census(&self) -> &[Census] {
        &self.census
    }

    /// The ground that the forest stands on.
    pub fn habitat(&self) -> &Arc<Habitat> {
        &self.habitat
    }

    /// What decides its course.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }
}
