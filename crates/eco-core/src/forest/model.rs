//! A forest of any model. This is the only file that chooses between the models' code.

use std::sync::Arc;

use glam::Vec2;
use rayon::prelude::*;

use super::calibrated::CalibratedForest;
use super::classic::ClassicForest;
use super::population::MAX_PLANTS;
use super::{
    Cause, Census, DeadTree, DeathReport, Diagnosis, Habitat, Individual, ModelKind, Plan, SiteClimate,
    SiteReport, Stand,
};
use crate::Error;
use crate::terrain::Area;

/// The plants on a habitat in one year.
#[derive(Clone, Debug)]
pub struct Forest(pub(super) Model);

#[derive(Clone, Debug)]
#[expect(
    clippy::large_enum_variant,
    reason = "a forest is large either way, and is never one of many in a list"
)]
pub(super) enum Model {
    Classic(ClassicForest),
    Calibrated(CalibratedForest),
}

/// Evaluates `$body` with `$forest` bound to the population of whichever model `$model` is.
macro_rules! dispatch {
    ($model:expr, $forest:ident => $body:expr) => {
        match $model {
            Model::Classic($forest) => $body,
            Model::Calibrated($forest) => $body,
        }
    };
}

impl Forest {
    /// The most plants that a forest may hold.
    pub const MAX_PLANTS: usize = MAX_PLANTS;

    /// Year 0: bare ground, and whatever the plan's events of that year put on it.
    pub fn new(habitat: Arc<Habitat>, plan: Plan) -> Result<Self, Error> {
        let mut forest = Self::bare(habitat, plan, 0);
        match &mut forest.0 {
            Model::Classic(forest) => forest.apply_events(),
            Model::Calibrated(forest) => forest.finish_year(None),
        }?;
        Ok(forest)
    }

    /// Bare ground in `year`, in the plan's model.
    pub(super) fn bare(habitat: Arc<Habitat>, plan: Plan, year: u32) -> Self {
        Self(match plan.calibrated.clone() {
            Some(calibrated) => {
                Model::Calibrated(CalibratedForest::bare(habitat, Arc::new(plan), calibrated, year, None))
            }
            None => Model::Classic(ClassicForest::bare(habitat, Arc::new(plan), year)),
        })
    }

    /// Simulates one year. If that would pass the limit on plants, the forest stays as it was.
    pub fn step(&mut self) -> Result<(), Error> {
        *self = self.next_year(None)?;
        Ok(())
    }

    /// The forest a year on. `recycled` is a discarded forest whose memory may be reused.
    pub(super) fn next_year(&self, recycled: Option<Self>) -> Result<Self, Error> {
        Ok(Self(match (&self.0, recycled.map(|forest| forest.0)) {
            (Model::Classic(forest), Some(Model::Classic(old))) => {
                Model::Classic(forest.next_year(old.plants)?)
            }
            (Model::Classic(forest), _) => Model::Classic(forest.next_year(Vec::new())?),
            (Model::Calibrated(forest), Some(Model::Calibrated(old))) => {
                Model::Calibrated(forest.next_year(old.plants)?)
            }
            (Model::Calibrated(forest), _) => Model::Calibrated(forest.next_year(Vec::new())?),
        }))
    }

    /// The model that grows it.
    #[doc(hidden)]
    pub fn model(&self) -> ModelKind {
        match self.0 {
            Model::Classic(_) => ModelKind::Classic,
            Model::Calibrated(_) => ModelKind::Calibrated,
        }
    }

    /// The number of years simulated.
    pub fn year(&self) -> u32 {
        dispatch!(&self.0, forest => forest.year)
    }

    /// Each species' figures for the year just simulated.
    pub fn census(&self) -> &[Census] {
        dispatch!(&self.0, forest => &forest.census)
    }

    /// The ground that the forest stands on.
    pub fn habitat(&self) -> &Arc<Habitat> {
        dispatch!(&self.0, forest => &forest.habitat)
    }

    /// Its species, rules, seeds and events.
    pub fn plan(&self) -> &Plan {
        dispatch!(&self.0, forest => &forest.plan)
    }

    /// Replaces the plan with one that agrees with it up to this year.
    pub(super) fn set_plan(&mut self, plan: Arc<Plan>) {
        dispatch!(&mut self.0, forest => forest.plan = plan);
    }

    /// The number of living plants.
    pub fn plant_count(&self) -> usize {
        dispatch!(&self.0, forest => forest.plants.len())
    }

    #[inline]
    fn individual(&self, index: usize) -> Individual {
        dispatch!(&self.0, forest => forest.individual(&forest.plants[index]))
    }

    /// The living plants.
    pub fn individuals(&self) -> impl ExactSizeIterator<Item = Individual> {
        (0..self.plant_count()).map(|index| self.individual(index))
    }

    /// The living plants in the same order, for parallel work.
    #[doc(hidden)]
    pub fn par_individuals(&self) -> impl IndexedParallelIterator<Item = Individual> {
        (0..self.plant_count()).into_par_iter().map(|index| self.individual(index))
    }

    /// Each plant of this year or of an `earlier` one of the same run, as it was then and as it is now.
    #[doc(hidden)]
    pub fn par_changes_since<'a>(
        &'a self,
        earlier: &'a Self,
    ) -> impl ParallelIterator<Item = (Option<Individual>, Option<Individual>)> {
        let tiles = |forest: &Self| dispatch!(&forest.0, forest => forest.tiles.count());
        (0..tiles(self).max(tiles(earlier))).into_par_iter().flat_map_iter(move |tile| {
            let [mut then, mut now] = [earlier, self].map(|forest| {
                let has_tile = tile < tiles(forest);
                let indices = has_tile.then(|| dispatch!(&forest.0, forest => forest.tiles.items_of(tile)));
                indices.unwrap_or_default().map(|index| forest.individual(index)).peekable()
            });
            // A merge join: the plants of a tile are in order of id.
            std::iter::from_fn(move || {
                let id = [then.peek(), now.peek()].into_iter().flatten().map(|plant| plant.id).min()?;
                Some((then.next_if(|plant| plant.id == id), now.next_if(|plant| plant.id == id)))
            })
        })
    }

    /// The living plants in a bounding box.
    #[doc(hidden)]
    pub fn individuals_within(&self, low: Vec2, high: Vec2) -> Vec<Individual> {
        dispatch!(&self.0, forest => forest.plants_within(low, high).map(|plant| forest.individual(plant)).collect())
    }

    /// A plant of another year of the same run as it is in this one, if it is alive.
    pub fn find_individual(&self, plant: &Individual) -> Option<Individual> {
        dispatch!(&self.0, forest => forest.find(plant.id, plant.place).map(|plant| forest.individual(plant)))
    }

    /// The coming year of a plant, apart from any event, if it is alive.
    #[doc(hidden)]
    pub fn diagnose(&self, plant: &Individual) -> Option<Diagnosis> {
        dispatch!(&self.0, forest => forest.find(plant.id, plant.place).map(|plant| forest.diagnose(plant)))
    }

    /// How a plant dies on the way to `next`, the year after, if it does.
    pub(super) fn death_report(&self, plant: &Individual, next: &Self) -> Option<DeathReport> {
        let diagnosis = self.diagnose(plant)?;
        let cause = match (&self.0, &next.0) {
            (Model::Classic(forest), Model::Classic(next)) => {
                forest.cause_of_death(forest.find(plant.id, plant.place)?, next)
            }
            (Model::Calibrated(forest), Model::Calibrated(_)) => {
                forest.cause_of_death(forest.find(plant.id, plant.place)?)
            }
            (Model::Classic(_) | Model::Calibrated(_), _) => None,
        }?;
        Some(DeathReport { year: next.year(), cause, diagnosis })
    }

    /// For each species, the mean squared distance from a random place on land to the nearest of its
    /// plants, over that from one of its plants to the nearest other. It is 1 for a random pattern, more
    /// for clumps and less for even spacing. Water leaves gaps that are not counted.
    pub fn hopkins(&self) -> Vec<Option<f32>> {
        dispatch!(&self.0, forest => forest.hopkins())
    }

    /// The memory that it holds, roughly.
    pub(super) fn memory_bytes(&self) -> usize {
        dispatch!(&self.0, forest => forest.memory_bytes())
            + self.calibrated().map_or(0, CalibratedForest::extra_bytes)
    }

    /// Its state in the classic model, if that is its model.
    pub(super) fn classic(&self) -> Option<&ClassicForest> {
        match &self.0 {
            Model::Classic(forest) => Some(forest),
            Model::Calibrated(_) => None,
        }
    }

    /// Its state in the calibrated model, if that is its model.
    pub(super) fn calibrated(&self) -> Option<&CalibratedForest> {
        match &self.0 {
            Model::Classic(_) => None,
            Model::Calibrated(forest) => Some(forest),
        }
    }

    /// Its stand figures, in the calibrated model.
    pub fn stand(&self) -> Option<&Stand> {
        self.calibrated().map(|forest| &forest.model.stand)
    }

    /// In the calibrated model, the stand figures of the part of a plot that lies in the growth area. The increments
    /// and the decay are NaN, since they need the year before; see [`PlotHistory`](super::PlotHistory).
    #[doc(hidden)]
    pub fn stand_in(&self, plot: &Area) -> Option<Stand> {
        self.stand_of(plot, |_| true)
    }

    /// The same, of only the living trees whose ids are `chosen`.
    #[doc(hidden)]
    pub fn stand_of(&self, plot: &Area, chosen: impl Fn(u64) -> bool) -> Option<Stand> {
        Some(self.calibrated()?.stand_within(self.habitat().bounds_of(plot), chosen).without_flows())
    }

    /// In the calibrated model, the share of full light on the floor at each place, or NaN outside the growth area.
    #[doc(hidden)]
    pub fn floor_light(&self, places: &[Vec2]) -> Option<Vec<f32>> {
        Some(self.calibrated()?.floor_light(places))
    }

    /// Its snags, logs and stumps, in the calibrated model.
    #[doc(hidden)]
    pub fn deadwood(&self) -> &[DeadTree] {
        self.calibrated().map_or(&[], |forest| &forest.model.deadwood)
    }

    /// In the calibrated model, how each species would fare at a place where a tree can stand.
    #[doc(hidden)]
    pub fn site_report(&self, place: Vec2) -> Option<SiteReport> {
        self.calibrated()?.site_report(place)
    }

    /// The long-term climate of its growth area, in the calibrated model. Years of one climate share it.
    #[doc(hidden)]
    pub fn site_climate(&self) -> Option<&Arc<SiteClimate>> {
        self.calibrated().map(|forest| &forest.model.climate)
    }

    /// Fells the plants that `is_marked` picks, outside of any plan.
    #[doc(hidden)]
    pub fn fell(&mut self, is_marked: impl Fn(&Individual) -> bool) {
        let causes = self.individuals().map(|plant| is_marked(&plant).then_some(Cause::Felling)).collect();
        dispatch!(&mut self.0, forest => {
            forest.remove_killed(causes);
            forest.add_planted(&[]);
            forest.take_inventory();
        });
    }
}
