//! Hopkins's (1954) index of clumping, from samples.

use std::sync::OnceLock;

use glam::Vec2;
use rayon::prelude::*;

use super::population::{PlantRecord, Population};
use super::{Census, Habitat};
use crate::random::{Purpose, RandomStream, SubjectRng};
use crate::simd::*;

/// The distances of each kind that are taken for a species. They give the index of a random pattern to
/// about a tenth, and that of a clumped one less well.
const SAMPLES: usize = 300;

/// The random places that are tried in search of [`SAMPLES`] on land.
const MAX_TRIES: usize = 20 * SAMPLES;

/// With fewer plants than this the index says nothing.
const MIN_PLANTS: u64 = 10;

/// The plants of one species in one tile. A plant is known by its place and the low half of its id.
#[derive(Clone)]
struct SpeciesList {
    east_m: Vec<f32>,
    south_m: Vec<f32>,
    serials: Vec<u32>,
}

impl SpeciesList {
    /// Whole vectors, whose spare lanes are far away.
    fn for_count(count: usize) -> Self {
        let far = vec![f32::INFINITY; count.next_multiple_of(LANES)];
        Self { serials: vec![0; far.len()], east_m: far.clone(), south_m: far }
    }

    fn set(&mut self, index: usize, place: Vec2, id: u64) {
        self.east_m[index] = place.x;
        self.south_m[index] = place.y;
        self.serials[index] = id as u32;
    }

    /// The squared distance to the nearest, other than the plant of `own_id` that stands at `place`.
    fn nearest_m2(&self, place: Vec2, own_id: Option<u64>) -> f32 {
        with_simd!(simd => {
            let far = f32x16::splat(simd, f32::MAX);
            let has_own = mask32x16::splat(simd, own_id.is_some());
            let places = self.east_m.as_chunks().0.iter().zip(self.south_m.as_chunks().0);
            let mut nearest = far;
            for ((east_m, south_m), serials) in places.zip(self.serials.as_chunks().0) {
                let east_m = f32x16::load_array_ref(simd, east_m) - place.x;
                let south_m = f32x16::load_array_ref(simd, south_m) - place.y;
                let square = east_m * east_m + south_m * south_m;
                let is_own = u32x16::load_array_ref(simd, serials).simd_eq(own_id.unwrap_or(0) as u32);
                nearest = nearest.min((has_own & is_own & square.simd_eq(0.0)).select(far, square));
            }
            nearest.reduce_min()
        })
    }
}

type SpeciesLists = Vec<SpeciesList>;

impl<P: PlantRecord, M: Sync> Population<P, M> {
    /// Each species' index.
    pub fn hopkins(&self) -> Vec<Option<f32>> {
        // The same places are sampled in every year, so a curve shows change and not sampling noise.
        let mut rng = SubjectRng::new(0, Purpose::Sampling, 0, 0);
        let anywhere =
            (0..MAX_TRIES).map(|_| Vec2::new(rng.unit(), rng.unit()) * self.habitat.area().size_m());
        let places: Vec<Vec2> =
            anywhere.filter(|&place| self.habitat.site_factors(place).is_some()).take(SAMPLES).collect();

        // So are the same plants, for as long as they live.
        let shares: Vec<f32> =
            self.census.iter().map(|census| SAMPLES as f32 / census.count as f32).collect();
        let sampling = RandomStream::new(0, Purpose::Sampling, 0);
        let sampled: Vec<&P> = self
            .plants
            .par_iter()
            .filter(|plant| sampling.unit(plant.id()) < shares[usize::from(plant.species())])
            .collect();

        // A tile is split by species when it is first searched.
        let lists = vec![OnceLock::new(); self.tiles.count()];
        let index = |(species, census): (u8, &Census)| {
            if census.count < MIN_PLANTS {
                return None;
            }
            let spacing_m = (self.habitat.area_m2() / census.count as f64).sqrt() as f32;
            let mean_square_m2 = |from: Vec<(Vec2, Option<u64>)>| {
                let squares: Vec<f32> = from
                    .into_par_iter()
                    .map(|(place, own_id)| self.nearest_m2(&lists, species, place, own_id, spacing_m))
                    .collect();
                squares.iter().sum::<f32>() / squares.len() as f32
            };
            let from_places = mean_square_m2(places.iter().map(|&place| (place, None)).collect());
            let of_species = sampled.iter().filter(|plant| plant.species() == species);
            let from_plants =
                mean_square_m2(of_species.map(|plant| (plant.place(), Some(plant.id()))).collect());
            Some(from_places / from_plants).filter(|index| index.is_finite())
        };
        (0..).zip(&self.census).map(index).collect()
    }

    fn species_lists(&self, tile: usize) -> SpeciesLists {
        let mut counts = vec![0_usize; self.census.len()];
        self.plants_of(tile).iter().for_each(|plant| counts[usize::from(plant.species())] += 1);
        let mut lists: SpeciesLists = counts.iter().map(|&count| SpeciesList::for_count(count)).collect();
        for plant in self.plants_of(tile) {
            let species = usize::from(plant.species());
            counts[species] -= 1;
            lists[species].set(counts[species], plant.place(), plant.id());
        }
        lists
    }

    /// The squared distance to the nearest plant of a species other than `own_id`, by an expanding box search.
    fn nearest_m2(
        &self,
        lists: &[OnceLock<SpeciesLists>],
        species: u8,
        place: Vec2,
        own_id: Option<u64>,
        mut within_m: f32,
    ) -> f32 {
        loop {
            let mut nearest = f32::MAX;
            for tile in self.tiles.touching(place - within_m, place + within_m) {
                if self.plants_of(tile).is_empty() {
                    continue;
                }
                let list = &lists[tile].get_or_init(|| self.species_lists(tile))[usize::from(species)];
                nearest = nearest.min(list.nearest_m2(place, own_id));
            }
            if nearest <= within_m * within_m || within_m > 2.0 * Habitat::MAX_SIDE_M {
                return nearest;
            }
            within_m = (1.001 * nearest.sqrt()).min(3.0 * within_m);
        }
    }
}
