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

/// A parent's seeds of one year, before they fall.
pub(super) struct Brood {
    parent: u64,
    from: Seed,
    count: u32,
}

impl Forest {
    /// The broods of a tile's plants in the next year.
    pub(super) fn broods(&self, tile: usize) -> Vec<Brood> {
        let fecundity = self.occasion(Purpose::Fecundity);
        let count = |parent: &Plant| {
            let ecology = self.ecology(parent);
            let mean =
                ecology.fecundity * self.power(parent) * f32::from(u32::from(parent.age) >= ecology.maturity);
            (mean + fecundity.unit(parent.id)) as u32
        };
        let brood = |(&Plant { id, place, species, .. }, count)| Brood {
            parent: id,
            from: Seed { place, species },
            count,
        };
        self.sift(tile, count).map(brood).collect()
    }

    /// The next year's seeds: those of each tile's broods, then the rain from outside.
    pub(super) fn seeds(&self, broods: Vec<Vec<Brood>>) -> Result<Vec<Vec<Seed>>, Error> {
        let [dispersal, from_outside] =
            [Purpose::Dispersal, Purpose::SeedRain].map(|purpose| self.occasion(purpose));
        let size_of = |broods: &[Brood]| broods.iter().map(|brood| brood.count as usize).sum::<usize>();
        let rain = self
            .plan
            .species
            .iter()
            .map(|ecology| f64::from(ecology.seed_rain) * self.habitat.area().hectares());
        self.admit(broods.iter().map(|broods| size_of(broods) as f64).chain(rain.clone()).sum())?;

        let size_m = self.habitat.area().size_m();
        let anywhere = |chance: &mut Stream| Vec2::new(chance.unit(), chance.unit()) * size_m;
        let of_parents = |broods: Vec<Brood>| {
            let mut seeds = Vec::with_capacity(size_of(&broods));
            for Brood { parent, from, count } in broods {
                let (ecology, mut chance) =
                    (&self.plan.species[usize::from(from.species)], dispersal.stream(parent));
                for _ in 0..count {
                    let place = if chance.unit() < ecology.near_parent {
                        from.place + chance.normal_pair() * ecology.dispersal
                    } else {
                        anywhere(&mut chance)
                    };
                    seeds.push(Seed { place, ..from });
                }
            }
            seeds
        };
        let mut seeds: Vec<_> = broods.into_par_iter().map(of_parents).collect();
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
