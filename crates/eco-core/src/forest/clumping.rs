//! Hopkins's (1954) index of clumping, from samples.

use glam::Vec2;
use rayon::prelude::*;

use super::{Forest, Plant};
use crate::random::{Purpose, Stream};

/// The distances of each kind that are taken for a species. They give the index of a random pattern to
/// about a tenth, and that of a clumped one less well.
const SAMPLES: usize = 300;

/// With fewer plants than this the index says nothing.
const LEAST_PLANTS: u64 = 10;

impl Forest {
    /// For each species, the mean squared distance from a random place on land to the nearest of its
    /// plants, over that from one of its plants to the nearest other. It is 1 for a random pattern, more
    /// for clumps and less for even spacing. Water leaves gaps that are not counted.
    pub fn hopkins(&self) -> Vec<Option<f32>> {
        // The places are the same in every year, so a curve shows the forest's changes and not theirs.
        let mut chance = Stream::new(0, Purpose::Sampling, 0, 0);
        let anywhere =
            (0..20 * SAMPLES).map(|_| Vec2::new(chance.unit(), chance.unit()) * self.habitat.area().size_m());
        let places: Vec<Vec2> =
            anywhere.filter(|&place| self.habitat.soil(place).is_some()).take(SAMPLES).collect();

        // So, for as long as they live, are the plants.
        let shares: Vec<f32> =
            self.census.iter().map(|census| SAMPLES as f32 / census.count as f32).collect();
        let sampling = crate::random::Occasion::new(0, Purpose::Sampling, 0);
        let chosen: Vec<&Plant> = self
            .plants
            .par_iter()
            .filter(|plant| sampling.unit(plant.id) < shares[usize::from(plant.species)])
            .collect();

        let index = |(species, census): (u8, &super::Census)| {
            let spacing_m = (self.habitat.area().hectares() * 1e4 / census.count as f64).sqrt() as f32;
            let mean = |from: Vec<(Vec2, Option<u64>)>| {
                let squares: Vec<f32> = from
                    .into_par_iter()
                    .map(|(place, own)| self.nearest_m2(species, place, own, spacing_m))
                    .collect();
                squares.iter().sum::<f32>() / squares.len() as f32
            };
            let index = (census.count >= LEAST_PLANTS).then(|| {
                mean(places.iter().map(|&place| (place, None)).collect())
                    / mean(
                        chosen
                            .iter()
                            .filter(|plant| plant.species == species)
                            .map(|plant| (plant.place, Some(plant.id)))
                            .collect(),
                    )
            });
            index.filter(|index| index.is_finite())
        };
        (0..).zip(&self.census).map(index).collect()
    }

    /// The squared distance to the nearest plant of a species other than `own`, in a box that widens until
    /// it must hold it.
    fn nearest_m2(&self, species: u8, place: Vec2, own: Option<u64>, mut within_m: f32) -> f32 {
        loop {
            let mut nearest = f32::MAX;
            for plant in
                self.tiles.items_near(place - within_m, place + within_m).flat_map(|run| &self.plants[run])
            {
                let square = plant.place.distance_squared(place);
                if (square < nearest) & (plant.species == species) && Some(plant.id) != own {
                    nearest = square;
                }
            }
            if nearest <= within_m * within_m || within_m > 2.0 * super::Habitat::MAX_SIDE_M {
                return nearest;
            }
            within_m = (1.001 * nearest.sqrt()).min(3.0 * within_m);
        }
    }
}
