use std::sync::Arc;

use glam::Vec2;
use rayon::prelude::*;

use super::dominance::{Canopy, Crown};
use super::seeding::Seed;
use super::tiles::Tiles;
use super::{Cause, Census, Ecology, Habitat, Plan, Plant};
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
    /// What each species' vigour times size is multiplied by to give its power.
    weights: Vec<f32>,
    /// What the changed climate takes from the altitude factor, and leaves of the moisture.
    climate: (f32, f32),
    pub(super) life_spans: Occasion,
}

/// What becomes of one tile's plants in a year.
#[derive(Default)]
struct Harvest {
    /// The new size of each standing plant: negative if it was dominated, and NaN if it died.
    sizes: Vec<f32>,
    /// The seedlings that live.
    recruits: Vec<Plant>,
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
            weights: Vec::new(),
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
        // 1. Seed.
        let (seeds, sown) = self.tiles.sort(&self.seeds()?, |seed: &Seed| seed.place);

        let (deaths, rims) = (self.occasion(Purpose::Death), self.rims());
        let live_a_year = |canopy: &mut Canopy, tile: usize| {
            let standing = &self.plants[self.tiles.items_of(tile)];
            let seedlings: Vec<Plant> = sown
                .items_of(tile)
                .filter_map(|index| self.take_root(seeds[index], self.next_id + index as u64))
                .collect();
            if standing.is_empty() && seedlings.is_empty() {
                return Harvest::default();
            }
            let mut tally = vec![Census::default(); self.census.len()];
            seedlings.iter().for_each(|seedling| tally[usize::from(seedling.species)].births += 1);

            // 2. Compete. All is decided from last year's state, so the plants' order is of no account.
            let mut sizes = self.shades(canopy, &rims, tile, &seedlings);

            for (plant, size) in standing.iter().chain(&seedlings).zip(&mut sizes) {
                let (census, cast) = (&mut tally[usize::from(plant.species)], *size);
                let shade = self.shade_felt(plant, cast);
                // 3. Grow.
                let grown = self.grown_size(plant, shade);
                // 4. Die.
                if let Some(cause) = self.death(plant, shade, deaths) {
                    census.deaths[cause as usize] += 1;
                    *size = f32::NAN;
                } else {
                    census.count_in(grown);
                    *size = if cast > 0.0 { -grown } else { grown };
                }
            }
            Harvest { recruits: survivors(&seedlings, &sizes[standing.len()..]).collect(), sizes, tally }
        };
        let harvests: Vec<Harvest> =
            (0..self.tiles.count()).into_par_iter().map_init(Canopy::default, live_a_year).collect();

        let mut next = self.gather(harvests, room);
        next.next_id = self.next_id + seeds.len() as u64;
        if next.climate != self.climate {
            next.refit();
        }
        next.undergo_events()?;
        Ok(next)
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
            // A list that is used again and again gets room to grow, since the allocator holds on to each that is outgrown.
            plants = Vec::with_capacity(count + count / if plants.capacity() > 0 { 2 } else { 16 });
        }
        plants.truncate(count);
        plants.par_extend(rayon::iter::repeat_n(Plant::default(), count - plants.len()));
        next.tiles.cut(&mut plants).into_par_iter().zip(harvests).enumerate().for_each(
            |(tile, (places, harvest))| {
                let (older, recruits) = places.split_at_mut(places.len() - harvest.recruits.len());
                older
                    .iter_mut()
                    .zip(survivors(&self.plants[self.tiles.items_of(tile)], &harvest.sizes))
                    .for_each(|(place, plant)| *place = plant);
                recruits.copy_from_slice(&harvest.recruits);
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
        let weight = |(census, ecology): (&Census, &Ecology)| {
            ecology.life_span as f32 / longest_life
                * (1.0 - self.plan.rules.crowding * (census.cover / all_cover) as f32)
        };
        self.weights = self.census.iter().zip(species).map(weight).collect();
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

    /// For each tile, the crowns that may overlap one of another tile.
    pub(super) fn rims(&self) -> Vec<Vec<Crown>> {
        let (half_m, widest_m) = (self.tiles.side_m / 2.0, self.reach_m() / 2.0 + 0.01);
        let rim = |tile: usize| {
            let middle = self.tiles.corner(tile) + half_m;
            let reaches_out = |plant: &&Plant| {
                ((plant.place - middle).abs() + self.crown_radius_m(plant))
                    .cmpgt(Vec2::splat(half_m - widest_m))
                    .any()
            };
            self.plants[self.tiles.items_of(tile)]
                .iter()
                .filter(reaches_out)
                .map(|plant| self.crown(plant))
                .collect()
        };
        (0..self.tiles.count()).into_par_iter().map(rim).collect()
    }

    /// The deepest shade that is cast on each of a tile's plants, and then on each of its seedlings.
    pub(super) fn shades(
        &self,
        canopy: &mut Canopy,
        rims: &[Vec<Crown>],
        tile: usize,
        seedlings: &[Plant],
    ) -> Vec<f32> {
        let own: Vec<Crown> = self.plants[self.tiles.items_of(tile)]
            .iter()
            .chain(seedlings)
            .map(|plant| self.crown(plant))
            .collect();
        let (corner, side_m) =
            (self.tiles.corner(tile) - self.reach_m(), self.tiles.side_m + 2.0 * self.reach_m());
        let is_near =
            |crown: &&Crown| (crown.centre.cmpge(corner) & crown.centre.cmple(corner + side_m)).all();
        let others = self.tiles.around(tile, self.reach_m()).flat_map(|other| &rims[other]).filter(is_near);
        canopy.enter(corner, side_m, own.iter().chain(others).copied());
        own.iter().map(|crown| canopy.shade_on(crown)).collect()
    }

    /// The farthest apart that two plants can be and overlap.
    pub(super) fn reach_m(&self) -> f32 {
        2.0 * self.plan.species.iter().map(|ecology| ecology.crown_radius).fold(0.0, f32::max) + 0.01
    }

    /// The plants in a box of places.
    pub(crate) fn plants_within(&self, low: Vec2, high: Vec2) -> impl Iterator<Item = &Plant> {
        let near = self.tiles.items_near(low, high).flat_map(|run| &self.plants[run]);
        near.filter(move |plant| (plant.place.cmpge(low) & plant.place.cmple(high)).all())
    }

    #[inline(always)]
    pub(super) fn crown(&self, plant: &Plant) -> Crown {
        Crown {
            centre: plant.place,
            radius_m: self.crown_radius_m(plant),
            power: self.power(plant),
            serial: plant.id as i32,
            cast: if self.plan.rules.shade { self.ecology(plant).shade_cast.max(1e-6) } else { 1.0 },
        }
    }

    /// The share of full shade that a plant suffers under a neighbour that casts `cast`.
    pub(super) fn shade_felt(&self, plant: &Plant, cast: f32) -> f32 {
        if self.plan.rules.shade { cast * (1.0 - self.ecology(plant).shade_tolerance) } else { cast }
    }

    pub(super) fn grown_size(&self, plant: &Plant, shade: f32) -> f32 {
        (plant.size + (1.0 - shade) * plant.vigour() * self.ecology(plant).growth(plant.age.into())).min(1.0)
    }

    /// The chances of dying in the year of shade and of the five fits, as [`Cause::BY_CHANCE`] lists them.
    #[inline(always)]
    pub(super) fn hazards(&self, plant: &Plant, shade: f32) -> [f32; 6] {
        let [altitude, slope, moisture, sun, wind] =
            plant.fits.map(|fit| f32::from(255 - fit) * (self.plan.rules.stress / 255.0));
        [shade * self.ecology(plant).shade_death, altitude, slope, moisture, sun, wind]
    }

    /// Tries the causes in turn. One draw serves for all, since it is tested against the running chance
    /// of having survived so far.
    #[inline(always)]
    pub(super) fn death(&self, plant: &Plant, shade: f32, deaths: Occasion) -> Option<Cause> {
        if plant.age + 1 >= plant.life_span {
            return Some(Cause::Age);
        }
        let (draw, mut survival) = (deaths.unit(plant.id), 1.0);
        let survivals = self.hazards(plant, shade).map(|hazard| {
            survival *= 1.0 - hazard;
            survival
        });
        (draw >= survival)
            .then(|| Cause::BY_CHANCE[survivals.iter().filter(|&&survival| draw < survival).count()])
    }

    /// The chance of this year for a purpose.
    pub(super) fn occasion(&self, purpose: Purpose) -> Occasion {
        Occasion::new(self.plan.seed(purpose), purpose, self.year)
    }

    pub(super) fn ecology(&self, plant: &Plant) -> &Ecology {
        &self.plan.species[usize::from(plant.species)]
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

    /// A plant's strength in competition and in seeding: its vigour, times its size, times its species'
    /// life span over the longest of any. The rules of stability lessen it.
    pub fn power(&self, plant: &Plant) -> f32 {
        let power = plant.vigour() * plant.size * self.weights[usize::from(plant.species)];
        if !self.plan.rules.mid_life_peak {
            return power;
        }
        power * (1.0 - ((2.0 * f32::from(plant.age) + 1.0) / f32::from(plant.life_span) - 1.0).abs())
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

/// The plants that live, a year older, from their [`Harvest::sizes`].
fn survivors(plants: &[Plant], sizes: &[f32]) -> impl Iterator<Item = Plant> {
    let older = |(plant, size): (&Plant, &f32)| Plant {
        size: size.abs(),
        age: plant.age + 1,
        dominated: size.is_sign_negative(),
        ..*plant
    };
    plants.iter().zip(sizes).filter(|(_, size)| !size.is_nan()).map(older)
}
