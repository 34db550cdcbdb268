//! A year's events: felling, fire and storm, and the plantings between them.

use rayon::prelude::*;

use super::plan::Scheduled;
use super::{Cause, Census, Deed, Forest, Plant};
use crate::Error;
use crate::random::{Purpose, hash_unit};

/// The height of a tree that a storm throws with the chance `strength`.
const STORM_HEIGHT_M: f32 = 20.0;

impl Forest {
    /// Does this year's events in order, and closes the year.
    pub(super) fn undergo_events(&mut self) -> Result<(), Error> {
        for (number, event) in (0..).zip(self.plan.clone().events_in(self.year)) {
            let (killer, mut census) = (self.killer(number, event), self.census.clone());
            let fates: Vec<Option<Cause>> = self.plants.par_iter().map(&killer).collect();
            drop(killer);
            let mut fates = fates.into_iter();
            self.plants.retain(|plant| {
                let cause = fates.next().flatten();
                cause
                    .inspect(|&cause| census[usize::from(plant.species)].deaths[cause as usize] += 1)
                    .is_none()
            });

            let planted = self.planted(event, self.occasion(Purpose::Events).stream(number))?;
            self.next_id = planted.last().map_or(self.next_id, |plant| plant.id + 1);
            planted.iter().for_each(|plant| census[usize::from(plant.species)].births += 1);
            (self.plants, self.tiles) =
                self.tiles.sort(&[&self.plants, &planted], |plant: &Plant| plant.place);

            self.census = census.iter().map(Census::flows).collect();
            self.plants.iter().for_each(|plant| self.census[usize::from(plant.species)].count_in(plant.size));
        }
        self.close_year();
        Ok(())
    }

    /// Tells of a plant whether this year's event of a `number` kills it, and how.
    pub(super) fn killer(&self, number: u64, event: &Scheduled) -> impl Fn(&Plant) -> Option<Cause> + Sync {
        let (patch, luck) = (event.region.on(&self.habitat), self.occasion(Purpose::Events).key(number));
        move |plant| {
            let height_m = self.height_m(plant);
            let (cause, chance) = match &event.deed {
                Deed::ClearCut(cut) => (Cause::Felling, cut.share * f32::from(height_m >= cut.least_height)),
                Deed::Fire(fire) => {
                    let tallness = height_m / fire.flame_height;
                    (Cause::Fire, fire.severity / (1.0 + tallness * tallness))
                }
                Deed::Windthrow(storm) => {
                    let tallness = height_m / STORM_HEIGHT_M;
                    (Cause::Windthrow, storm.strength * tallness * tallness * self.soil(plant.place)?.wind)
                }
                Deed::Climate(_) | Deed::Planting { .. } | Deed::Stems(_) => return None,
            };
            (hash_unit(luck, plant.id) < chance && patch.holds(plant.place)).then_some(cause)
        }
    }
}
