//! Where new plants come from.

use glam::Vec2;
use rayon::prelude::*;

use super::{Forest, Plant};
use crate::Error;
use crate::random::{Purpose, Stream, mix};

impl Forest {
    /// This year's seedlings, with no ids yet: each parent's own, then the rain from outside.
    pub(super) fn seedlings(&self) -> Result<Vec<Plant>, Error> {
        let yield_of = |parent: &Plant| {
            let ecology = &self.species[usize::from(parent.species)];
            if u32::from(parent.age) < ecology.maturity {
                0.0
            } else {
                f64::from(ecology.fecundity * self.power(parent))
            }
        };
        let rain =
            |species: usize| f64::from(self.species[species].seed_rain) * self.habitat.area().hectares();
        let expected: f64 = self.plants.iter().map(yield_of).chain((0..self.species.len()).map(rain)).sum();
        self.admit(expected)?;

        let of_parents = |parents: &[Plant]| {
            let mut seedlings = Vec::new();
            for (parent, mean) in
                parents.iter().map(|parent| (parent, yield_of(parent))).filter(|&(_, mean)| mean > 0.0)
            {
                let ecology = &self.species[usize::from(parent.species)];
                let mut chance = Stream::new(self.seed, Purpose::Seeding, parent.id, self.year);
                for _ in 0..chance.round(mean) {
                    let near = chance.unit() < ecology.near_parent;
                    let place = if near {
                        parent.place + Vec2::from(chance.normal_pair()) * ecology.dispersal
                    } else {
                        self.anywhere(&mut chance)
                    };
                    seedlings.extend(self.take_root(parent.species, place, &mut chance));
                }
            }
            seedlings
        };
        let mut seedlings = self.plants.par_chunks(8192).map(of_parents).collect::<Vec<_>>().concat();
        for species in 0..self.species.len() {
            let mut chance = Stream::new(self.seed, Purpose::SeedRain, species as u64, self.year);
            let count = chance.round(rain(species));
            seedlings.extend(self.scatter(species as u8, count, chance));
        }
        Ok(seedlings)
    }

    /// Sows `count` seeds of the species at position `species` evenly at random. Those that fall in water
    /// or on no data are lost.
    pub fn sow(&mut self, species: usize, count: u64) -> Result<(), Error> {
        if species >= self.species.len() {
            return Err(Error::parameter(
                "species",
                format!("is {species}, but the forest has only {}", self.species.len()),
            ));
        }
        self.admit(count as f64)?;
        let chance = Stream::new(self.seed, Purpose::Planting, mix(self.next_id, species as u64), self.year);
        let seedlings: Vec<Plant> = self.scatter(species as u8, count, chance).collect();
        self.census[species].count += seedlings.len() as u64;
        self.census[species].births += seedlings.len() as u64;
        self.settle(seedlings);
        Ok(())
    }

    fn admit(&self, more: f64) -> Result<(), Error> {
        if self.plants.len() as f64 + more <= Self::MAX_PLANTS as f64 {
            return Ok(());
        }
        Err(Error::Limit(format!(
            "year {} would have more than the limit of {} plants; choose a smaller growth area, or less fecundity or seed rain",
            self.year + 1,
            Self::MAX_PLANTS
        )))
    }

    fn anywhere(&self, chance: &mut Stream) -> Vec2 {
        Vec2::new(chance.unit(), chance.unit()) * self.habitat.area().size_m()
    }

    fn scatter(&self, species: u8, count: u64, mut chance: Stream) -> impl Iterator<Item = Plant> {
        (0..count).filter_map(move |_| self.take_root(species, self.anywhere(&mut chance), &mut chance))
    }

    fn take_root(&self, species: u8, place: Vec2, chance: &mut Stream) -> Option<Plant> {
        let ecology = &self.species[usize::from(species)];
        let life_span =
            ecology.old_age + (chance.unit() * (ecology.life_span - ecology.old_age + 1) as f32) as u32;
        let fits = ecology.fits(&self.habitat.soil(place)?).map(|fit| (fit * 255.0 + 0.5) as u8);
        Some(Plant { place, life_span: life_span as u16, species, fits, ..Plant::default() })
    }
}
