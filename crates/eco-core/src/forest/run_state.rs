//! One year of a run, as a saved run stores it.

use std::sync::Arc;

use glam::Vec2;
use serde::{Deserialize, Serialize};

use super::classic::ClassicForest;
use super::model::Model;
use super::population::PlantRecord;
use super::{Census, Forest, Habitat, Plan, Plant, Record};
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
}

impl RunState {
    /// A forest's year, with the figures of its run from year 0 to that year or beyond.
    pub fn new(forest: &Forest, history: &[Record]) -> Self {
        let history = history.to_vec();
        match &forest.0 {
            Model::Classic(forest) => {
                Self { year: forest.year, next_id: forest.next_id, plants: forest.plants.clone(), history }
            }
        }
    }

    /// The year.
    pub fn year(&self) -> u32 {
        self.year
    }

    /// The forest and the history that were stored.
    pub(super) fn restore(&self, habitat: Arc<Habitat>, plan: Plan) -> Result<(Forest, Vec<Record>), Error> {
        if !self.is_consistent(&self.plants, &habitat, &plan) || !self.plants.iter().all(Plant::is_valid) {
            return Err(LandError::InconsistentRun.into());
        }
        let mut forest = ClassicForest::bare(habitat, Arc::new(plan), self.year);
        forest.restore(&self.plants, self.next_id, &self.history[self.year as usize].species);
        forest.finish_year();
        Ok((Forest(Model::Classic(forest)), self.history.clone()))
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
