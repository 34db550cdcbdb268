//! Seed production and seed dispersal.

use glam::Vec2;
use rayon::prelude::*;

use super::Plant;
use super::state::ClassicForest;
use crate::Error;
use crate::random::{Purpose, RandomStream, SubjectRng};

/// A seed where it has fallen.
#[derive(Clone, Copy, Default)]
pub(super) struct Seed {
    pub place: Vec2,
    pub species: u8,
}

/// A parent's seeds of one year, before dispersal.
pub(super) struct SeedCrop {
    parent: u64,
    origin: Seed,
    count: u32,
}

fn seed_count(crops: &[SeedCrop]) -> usize {
    crops.iter().map(|crop| crop.count as usize).sum()
}

impl ClassicForest {
    #[inline(always)]
    fn seeds_of(&self, parent: &Plant, fecundity: RandomStream) -> u32 {
        let ecology = self.ecology(parent);
        let mean =
            ecology.fecundity * self.power(parent) * f32::from(u32::from(parent.age) >= ecology.maturity);
        (mean + fecundity.unit(parent.id)) as u32
    }

    /// The seed crops of a tile's plants in the next year.
    #[inline(always)]
    pub(super) fn seed_crops(&self, tile: usize) -> Vec<SeedCrop> {
        let fecundity = self.random_stream(Purpose::Fecundity);
        let crop = |(&Plant { id, place, species, .. }, count)| SeedCrop {
            parent: id,
            origin: Seed { place, species },
            count,
        };
        self.filter_nonzero(
            tile,
            #[inline(always)]
            |parent| self.seeds_of(parent, fecundity),
        )
        .map(crop)
        .collect()
    }

    /// The next year's seeds where they fall: those of each tile's crops, then the seed rain from outside.
    pub(super) fn disperse(&self, crops: Vec<Vec<SeedCrop>>) -> Result<Vec<Vec<Seed>>, Error> {
        let dispersal = self.random_stream(Purpose::Dispersal);
        let from_outside = self.random_stream(Purpose::SeedRain);
        let seed_rain = self
            .plan
            .species
            .iter()
            .map(|ecology| f64::from(ecology.seed_rain) * self.habitat.area().hectares());
        self.check_room_for(
            crops.iter().map(|crops| seed_count(crops) as f64).chain(seed_rain.clone()).sum(),
        )?;

        let size_m = self.habitat.area().size_m();
        let anywhere = |rng: &mut SubjectRng| Vec2::new(rng.unit(), rng.unit()) * size_m;
        let of_parents = |crops: Vec<SeedCrop>| {
            let mut seeds = Vec::with_capacity(seed_count(&crops));
            for SeedCrop { parent, origin, count } in crops {
                let ecology = &self.plan.species[usize::from(origin.species)];
                let mut rng = dispersal.stream(parent);
                for _ in 0..count {
                    let place = if rng.unit() < ecology.near_parent {
                        origin.place + rng.normal_pair() * ecology.dispersal
                    } else {
                        anywhere(&mut rng)
                    };
                    seeds.push(Seed { place, ..origin });
                }
            }
            seeds
        };
        let mut seeds: Vec<_> = crops.into_par_iter().map(of_parents).collect();
        for (species, mean) in (0..).zip(seed_rain) {
            let mut rng = from_outside.stream(species.into());
            seeds.push((0..rng.round(mean)).map(|_| Seed { place: anywhere(&mut rng), species }).collect());
        }
        Ok(seeds)
    }
}
