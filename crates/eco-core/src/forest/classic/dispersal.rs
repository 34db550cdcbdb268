//! Seed production and seed dispersal.

use glam::Vec2;
use rayon::prelude::*;

use super::Plant;
use super::state::ClassicForest;
use crate::Error;
use crate::random::{Purpose, SubjectRng};
use crate::simd::*;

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
    /// The seed crops of a tile's plants in the next year.
    pub(super) fn seed_crops(&self, tile: usize) -> Vec<SeedCrop> {
        let fecundity = self.random_stream(Purpose::Fecundity);
        let mut crops = Vec::new();
        with_simd!(simd => for plants in self.plants_of(tile).chunks(LANES) {
            let batch = self.batch(simd, plants);
            let is_mature = batch.age.simd_ge(batch.of(&batch.tables.stage_ages[0]));
            let counts = only(is_mature, batch.of(&batch.tables.fecundity) * batch.power()) + fecundity.units(batch.ids);
            for lane in lanes_of(batch.bits(counts.simd_ge(1.0))) {
                let Plant { id, place, species, .. } = plants[lane];
                crops.push(SeedCrop { parent: id, origin: Seed { place, species }, count: counts[lane] as u32 });
            }
        });
        crops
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
