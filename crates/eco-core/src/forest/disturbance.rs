//! Mortality from disturbance: felling, fire and windthrow.

use glam::Vec2;
use rayon::prelude::*;

use super::plan::ScheduledEvent;
use super::population::{PlantRecord, Population};
use super::{Cause, EventAction};
use crate::random::{Purpose, hash_unit};

/// The height of a tree that a storm throws with the probability `strength`.
const STORM_HEIGHT_M: f32 = 20.0;

impl<P: PlantRecord, M: Sync> Population<P, M> {
    /// For each plant, whether this year's event of a `number` kills it, and how.
    pub fn event_causes(
        &self,
        number: u64,
        event: &ScheduledEvent,
        height_m: impl Fn(&P) -> f32 + Sync,
    ) -> Vec<Option<Cause>> {
        let mortality = self.event_mortality(number, event);
        self.plants.par_iter().map(|plant| mortality(plant.id(), plant.place(), height_m(plant))).collect()
    }

    /// Removes and counts the plants that have a cause. The tiles are out of date until [`Self::add_planted`].
    pub fn remove_killed(&mut self, causes: Vec<Option<Cause>>) {
        let mut causes = causes.into_iter();
        self.plants.retain(|plant| {
            let Some(cause) = causes.next().flatten() else { return true };
            self.census[usize::from(plant.species())].deaths[cause as usize] += 1;
            false
        });
    }

    /// The first of this year's events that kills a plant of this id, place and height.
    pub fn death_by_event(&self, id: u64, place: Vec2, height_m: f32) -> Option<Cause> {
        (0..)
            .zip(self.plan.events_in(self.year))
            .find_map(|(number, event)| self.event_mortality(number, event)(id, place, height_m))
    }

    /// Tells from a plant's id, place and height whether this year's event of a `number` kills it.
    fn event_mortality(
        &self,
        number: u64,
        event: &ScheduledEvent,
    ) -> impl Fn(u64, Vec2, f32) -> Option<Cause> + Sync {
        let footprint = event.region.on(&self.habitat);
        let key = self.random_stream(Purpose::Events).key(number);
        move |id, place, height_m| {
            let (cause, probability) = match &event.action {
                EventAction::ClearCut(cut) => {
                    (Cause::Felling, cut.share * f32::from(height_m >= cut.least_height))
                }
                EventAction::Fire(fire) => {
                    let relative_height = height_m / fire.flame_height;
                    (Cause::Fire, fire.severity / (1.0 + relative_height * relative_height))
                }
                EventAction::Windthrow(storm) => {
                    let relative_height = height_m / STORM_HEIGHT_M;
                    let exposure = self.habitat.site_factors(place)?.wind;
                    (Cause::Windthrow, storm.strength * relative_height * relative_height * exposure)
                }
                EventAction::Climate(_)
                | EventAction::Planting { .. }
                | EventAction::Stems(_)
                | EventAction::Calibrated(_) => {
                    return None;
                }
            };
            (hash_unit(key, id) < probability && footprint.contains(place)).then_some(cause)
        }
    }
}
