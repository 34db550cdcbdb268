//! Where new plants come from.

use glam::Vec2;
use rayon::prelude::*;

use super::{Forest, Plant};
use crate::Error;
use crate::random::{Purpose, Stream};

/// A seed where it has fallen.
#[derive(Clone, Copy, Default)]
pub(super) struct Seed {
    pub place: Vec2,
    pub species: u8,
}

const CHUNK: usize = 8192;

impl Forest {
    /// The next year's seeds: each parent's own, then the rain from outside.
    pub(super) fn seeds(&self) -> Result<Vec<Vec<Seed>>, Error> {
        let [fecundity, dispersal, from_outside] =
            [Purpose::Fecundity, Purpose::Dispersal, Purpose::SeedRain].map(|purpose| self.occasion(purpose));
        let broods_of = |parents: &[Plant]| {
            let (mut broods, mut found) = (vec![(0_u16, 0_u16); parents.len()], 0);
            for (index, parent) in parents.iter().enumerate() {
                let ecology = self.ecology(parent);
                let mean = ecology.fecundity
                    * self.power(parent)
                    * f32::from(u32::from(parent.age) >= ecology.maturity);
                let count = (mean + fecundity.unit(parent.id)) as u16;
                // Written at once and kept only if there are seeds, which spares a branch that cannot be foreseen.
                broods[found] = (index as u16, count);
                found += usize::from(count > 0);
            }
            broods[..found].to_vec()
        };
        let broods: Vec<_> = self.plants.par_chunks(CHUNK).map(broods_of).collect();
        let size_of =
            |broods: &[(u16, u16)]| broods.iter().map(|&(_, count)| usize::from(count)).sum::<usize>();
        let rain = self
            .plan
            .species
            .iter()
            .map(|ecology| f64::from(ecology.seed_rain) * self.habitat.area().hectares());
        self.admit(broods.iter().map(|broods| size_of(broods) as f64).chain(rain.clone()).sum())?;

        let size_m = self.habitat.area().size_m();
        let anywhere = |chance: &mut Stream| Vec2::new(chance.unit(), chance.unit()) * size_m;
        let of_parents = |(parents, broods): (&[Plant], Vec<(u16, u16)>)| {
            let mut seeds = Vec::with_capacity(size_of(&broods));
            for (index, count) in broods {
                let parent = &parents[usize::from(index)];
                let (ecology, mut chance) = (self.ecology(parent), dispersal.stream(parent.id));
                for _ in 0..count {
                    let place = if chance.unit() < ecology.near_parent {
                        parent.place + chance.normal_pair() * ecology.dispersal
                    } else {
                        anywhere(&mut chance)
                    };
                    seeds.push(Seed { place, species: parent.species });
                }
            }
            seeds
        };
        let mut seeds: Vec<_> = self.plants.par_chunks(CHUNK).zip(broods).map(of_parents).collect();
        for (species, mean) in (0..).zip(rain) {
            let mut chance = from_outside.stream(species.into());
            seeds.push(
                (0..chance.round(mean)).map(|_| Seed { place: anywhere(&mut chance), species }).collect(),
            );
        }
        Ok(seeds)
    }

    pub(super) fn admit(&self, more: f64) -> Result<(), Error> {
        if self.plants.len() as f64 + more <= Self::MAX_PLANTS as f64 {
            return Ok(());
        }
        Err(Error::Limit(format!(
            "after year {} there would be more than the limit of {} plants; choose a smaller growth area, or less fecundity, seed rain or planting",
            self.year,
            Self::MAX_PLANTS
        )))
    }

    /// The seedling that a seed becomes, unless it has fallen in water, on no data or outside the growth area.
    pub(super) fn take_root(&self, Seed { place, species }: Seed, id: u64) -> Option<Plant> {
        let (ecology, soil) = (&self.plan.species[usize::from(species)], self.soil(place)?);
        let spread = (ecology.life_span - ecology.old_age + 1) as f32;
        let life_span =
            (ecology.old_age + (self.life_spans.unit(id) * spread) as u32).min(ecology.life_span) as u16;
        Some(Plant {
            id,
            place,
            life_span,
            species,
            fits: Plant::packed(ecology.fits(&soil)),
            ..Plant::default()
        })
    }
}
