//! One year of a run, as a saved run stores it.

use std::sync::Arc;

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::calibrated::{Burn, CalibratedForest, PlantedWood, Tree};
use super::classic::ClassicForest;
use super::model::Model;
use super::population::PlantRecord;
use super::{Cause, Census, DeadTree, Forest, Habitat, Plan, Plant, Record, Stand};
use crate::{Error, LandError};

/// The last year that a run can be taken to.
pub(super) const LAST_YEAR: u32 = 100_000;

/// Ids below this cannot overflow in any run.
const MAX_ID: u64 = 1 << 62;

/// What a run needs, beside its habitat and plan, to go on from one year.
///
/// Saved runs hold it as it is serialised, so its layout and that of its parts are a file format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename = "Moment")]
pub struct RunState {
    year: u32,
    next_id: u64,
    /// Those of the classic model.
    plants: Vec<Plant>,
    history: Vec<Record>,
    /// Version 1 of a saved run ends before this.
    #[serde(default)]
    calibrated: Option<CalibratedPart>,
}

/// What only a run of the calibrated model has.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct CalibratedPart {
    trees: Vec<Tree>,
    deadwood: Vec<DeadTree>,
    /// That of each record of the history.
    stands: Vec<Stand>,
    /// For each record of the history, those of each species.
    beetle_deaths: Vec<u32>,
    planted: Vec<PlantedWood>,
    burns: Vec<Burn>,
}

fn beetle_deaths(history: &mut [Record]) -> impl Iterator<Item = &mut u64> {
    history
        .iter_mut()
        .flat_map(|record| &mut record.species)
        .map(|census| &mut census.deaths[Cause::Beetles as usize])
}

impl RunState {
    /// A forest's year, with the figures of its run from year 0 to that year or beyond.
    pub fn new(forest: &Forest, history: &[Record]) -> Self {
        let mut history = history.to_vec();
        let stands = history.iter_mut().filter_map(|record| record.stand.take()).collect();
        let beetle_deaths = beetle_deaths(&mut history).map(|deaths| std::mem::take(deaths) as u32).collect();
        let (next_id, plants, calibrated) = match &forest.0 {
            Model::Classic(forest) => (forest.next_id, forest.plants.clone(), None),
            Model::Calibrated(forest) => {
                let part = CalibratedPart {
                    trees: forest.plants.clone(),
                    deadwood: forest.model.deadwood.clone(),
                    stands,
                    beetle_deaths,
                    planted: forest.model.planted.clone(),
                    burns: forest.model.burns.iter().map(|burn| Burn::clone(burn)).collect(),
                };
                (forest.next_id, Vec::new(), Some(part))
            }
        };
        Self { year: forest.year(), next_id, plants, history, calibrated }
    }

    /// The year.
    pub fn year(&self) -> u32 {
        self.year
    }

    /// The forest and the history that were stored.
    pub(super) fn restore(&self, habitat: Arc<Habitat>, plan: Plan) -> Result<(Forest, Vec<Record>), Error> {
        let mut forest = Forest::bare(habitat, plan, self.year.min(LAST_YEAR));
        let mut history = self.history.clone();
        let is_restored = match (&mut forest.0, &self.calibrated) {
            (Model::Classic(forest), None) => self.restore_classic(forest),
            (Model::Calibrated(forest), Some(part)) => {
                history
                    .iter_mut()
                    .zip(&part.stands)
                    .for_each(|(record, stand)| record.stand = Some(stand.clone()));
                beetle_deaths(&mut history)
                    .zip(&part.beetle_deaths)
                    .for_each(|(deaths, &count)| *deaths = count.into());
                self.restore_calibrated(forest, part, &history)
            }
            (Model::Classic(_), Some(_)) | (Model::Calibrated(_), None) => false,
        };
        if is_restored { Ok((forest, history)) } else { Err(LandError::InconsistentRun.into()) }
    }

    /// False if the state is not one that the forest could have had.
    fn restore_classic(&self, forest: &mut ClassicForest) -> bool {
        if !self.is_consistent(&self.plants, &forest.habitat, &forest.plan)
            || !self.plants.iter().all(Plant::is_valid)
        {
            return false;
        }
        forest.restore(&self.plants, self.next_id, &self.history[self.year as usize].species);
        forest.finish_year();
        true
    }

    /// False if the state is not one that the forest could have had.
    fn restore_calibrated(
        &self,
        forest: &mut CalibratedForest,
        part: &CalibratedPart,
        history: &[Record],
    ) -> bool {
        let species = forest.plan.species.len();
        let is_valid = self.is_consistent(&part.trees, &forest.habitat, &forest.plan)
            && part.trees.iter().all(Tree::is_valid)
            && part.deadwood.iter().all(|dead| dead.is_valid(species))
            && part.planted.iter().all(|wood| wood.is_valid(species))
            && part.burns.iter().all(|burn| burn.is_valid(self.year))
            && part.stands.len() == self.history.len()
            && part.stands.iter().all(|stand| stand.is_valid(species));
        if !is_valid {
            return false;
        }
        forest.restore(&part.trees, self.next_id, &history[self.year as usize].species);
        forest.model.planted.clone_from(&part.planted);
        forest.model.burns = part.burns.iter().cloned().map(Arc::new).collect();
        forest.model.deadwood.clone_from(&part.deadwood);
        forest.model.stand.clone_from(&part.stands[self.year as usize]);
        forest.classify_trees()
    }

    /// Whether the plants, the history, the growth area and the plan agree with one another.
    fn is_consistent(&self, plants: &[impl PlantRecord], habitat: &Habitat, plan: &Plan) -> bool {
        let species = plan.species.len();
        let size_m = habitat.area().size_m();
        let mut counts = vec![0; species];
        for plant in plants {
            let is_inside = (plant.place().cmpge(Vec2::ZERO) & plant.place().cmple(size_m)).all();
            match counts.get_mut(usize::from(plant.species())) {
                Some(count) if is_inside && plant.id() < self.next_id => *count += 1,
                _ => return false,
            }
        }
        let is_valid = |record: &Record| {
            record.species.len() == species
                && record.hopkins.len() == species
                && record.species.iter().all(Census::is_valid)
        };
        let has_counts = |record: &Record| record.species.iter().map(|census| census.count).eq(counts);
        self.next_id < MAX_ID
            && plants.len() <= Forest::MAX_PLANTS
            && self.history.len() <= LAST_YEAR as usize + 1
            && self.history.iter().all(is_valid)
            && self.history.get(self.year as usize).is_some_and(has_counts)
    }
}
