//! A forest that can go to any year, exactly, by checkpoints and replay.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Death, Forest, Habitat, Plan, Plant, Record};
use crate::Error;

/// Hopkins's index costs about as much as a small forest's year, so it is taken only so often.
const CLUMPING_EVERY: u32 = 5;

/// A forest, the figures of every year that it has reached, and checkpoints to go back to.
#[derive(Clone, Debug)]
pub struct Run {
    forest: Arc<Forest>,
    history: Vec<Record>,
    checkpoints: BTreeMap<u32, Arc<Forest>>,
    budget_bytes: usize,
    /// The plants of the last forest that was let go of, for their memory.
    room: Vec<Plant>,
}

/// What a run needs, beside its habitat and plan, to go on from one year.
///
/// Saved runs hold it as it is serialised, so its layout and that of its parts are a file format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Moment {
    year: u32,
    next_id: u64,
    plants: Vec<Plant>,
    history: Vec<Record>,
}

impl Moment {
    /// A forest's year, with the figures of its run from year 0 to that year or beyond.
    pub fn new(forest: &Forest, history: &[Record]) -> Self {
        Self {
            year: forest.year,
            next_id: forest.next_id,
            plants: forest.plants.clone(),
            history: history.to_vec(),
        }
    }

    /// The year.
    pub fn year(&self) -> u32 {
        self.year
    }
}

fn record(forest: &Forest) -> Record {
    let hopkins = if forest.year.is_multiple_of(CLUMPING_EVERY) {
        forest.hopkins()
    } else {
        vec![None; forest.census.len()]
    };
    Record { species: forest.census.clone(), hopkins }
}

impl Run {
    /// The last year that a run can be taken to.
    pub const LAST_YEAR: u32 = 100_000;

    /// A run in year 0, which keeps no checkpoints until it is given a budget.
    pub fn new(habitat: Arc<Habitat>, plan: Plan) -> Result<Self, Error> {
        let forest = Forest::new(habitat, plan)?;
        Ok(Self::at(vec![record(&forest)], forest))
    }

    fn at(history: Vec<Record>, forest: Forest) -> Self {
        Self {
            forest: Arc::new(forest),
            history,
            checkpoints: BTreeMap::new(),
            budget_bytes: 0,
            room: Vec::new(),
        }
    }

    /// Takes up a run on the habitat and with the plan that it had.
    pub fn resume(habitat: Arc<Habitat>, plan: Plan, moment: &Moment) -> Result<Self, Error> {
        let Moment { year, next_id, plants, history } = moment;
        let (species, size_m) = (plan.species.len(), habitat.area().size_m());
        let is_sound = |plant: &Plant| {
            usize::from(plant.species) < species
                && plant.id < *next_id
                && plant.age < plant.life_span
                && (0.0..=1.0).contains(&plant.size)
                && (plant.place.cmpge(glam::Vec2::ZERO) & plant.place.cmple(size_m)).all()
        };
        let mut counts = vec![0; species];
        let whole = *next_id < 1 << 62
            && plants.len() <= Forest::MAX_PLANTS
            && plants
                .iter()
                .all(|plant| is_sound(plant).then(|| counts[usize::from(plant.species)] += 1).is_some())
            && history.len() <= Self::LAST_YEAR as usize + 1
            && history.iter().all(|record| {
                record.species.len() == species
                    && record.hopkins.len() == species
                    && record.species.iter().all(super::Census::is_sound)
            })
            && history
                .get(*year as usize)
                .is_some_and(|record| record.species.iter().map(|census| census.count).eq(counts));
        if !whole {
            return Err(Error::Land(
                "the plants do not agree with the run's species, growth area and figures".to_owned(),
            ));
        }
        let mut forest = Forest::bare(habitat, Arc::new(plan), *year);
        (forest.plants, forest.tiles) = forest.tiles.sort(&[plants], |plant: &Plant| plant.place);
        (forest.next_id, forest.census) = (*next_id, history[*year as usize].species.clone());
        forest.close_year();
        Ok(Self::at(history.clone(), forest))
    }

    /// Lets checkpoints take this much memory.
    pub fn set_budget(&mut self, bytes: usize) {
        self.budget_bytes = bytes;
        self.thin();
    }

    /// The memory that checkpoints take.
    pub(crate) fn kept_bytes(&self) -> usize {
        self.checkpoints
            .values()
            .map(|forest| forest.plants.capacity() * size_of::<Plant>() + 4 * forest.tiles.count() + 4096)
            .sum()
    }

    /// The forest in the present year.
    pub fn forest(&self) -> &Arc<Forest> {
        &self.forest
    }

    /// The figures of each year from 0 to the latest that has been reached, which may be after the present.
    pub fn history(&self) -> &[Record] {
        &self.history
    }

    /// Takes one step on the shortest way to `year`: a leap to a checkpoint, or a year lived. False if it
    /// is there already.
    #[doc(hidden)]
    pub fn approach(&mut self, year: u32) -> Result<bool, Error> {
        let now = self.forest.year;
        if year > Self::LAST_YEAR {
            return Err(Error::Limit(format!("year {year} is past the limit of {}", Self::LAST_YEAR)));
        }
        let checkpoint = self
            .checkpoints
            .range(..=year)
            .next_back()
            .map(|(&kept, _)| kept)
            .filter(|&kept| kept > now || now > year);
        let next = match checkpoint.and_then(|kept| self.checkpoints.remove(&kept)) {
            Some(kept) => kept,
            None if now == year => return Ok(false),
            None if now > year => {
                Arc::new(Forest::new(self.forest.habitat.clone(), (*self.forest.plan).clone())?)
            }
            None => Arc::new(self.forest.next_year(std::mem::take(&mut self.room))?),
        };
        if next.year as usize == self.history.len() {
            self.history.push(record(&next));
        }
        self.checkpoints.remove(&next.year);
        self.checkpoints.insert(now, std::mem::replace(&mut self.forest, next));
        self.thin();
        Ok(true)
    }

    /// Goes to `year`.
    pub fn go_to(&mut self, year: u32) -> Result<(), Error> {
        while self.approach(year)? {}
        Ok(())
    }

    /// Lets go of checkpoints until they are within the budget. The one that goes leaves the smallest gap
    /// for its distance from the present, so near years stay dense and far ones never vanish.
    fn thin(&mut self) {
        const MOST: usize = 400;
        while self.checkpoints.len() > MOST || self.kept_bytes() > self.budget_bytes {
            let now = self.forest.year;
            let mut years: Vec<u32> =
                self.checkpoints.keys().copied().chain([0, now, self.history.len() as u32]).collect();
            years.sort_unstable();
            let loss =
                |around: &[u32]| (around[2] - around[0]) as f32 / (around[1].abs_diff(now) as f32).sqrt();
            let kept = years.windows(3).filter(|around| self.checkpoints.contains_key(&around[1]));
            let least = kept.min_by(|a, b| loss(a).total_cmp(&loss(b))).map(|around| around[1]);
            let Some(forest) = least.and_then(|year| self.checkpoints.remove(&year)) else { break };
            self.room = Arc::into_inner(forest).map(|forest| forest.plants).unwrap_or_default();
        }
    }

    /// Changes the plan. The years before the first that it alters are kept, and the run goes back to one
    /// of them if it must.
    pub fn replan(&mut self, plan: Plan) -> Result<(), Error> {
        let Some(parting) = self.forest.plan.parts_from(&plan) else { return Ok(()) };
        if self.forest.year >= parting && self.checkpoints.range(..parting).next().is_none() {
            *self = Self { budget_bytes: self.budget_bytes, ..Self::new(self.forest.habitat.clone(), plan)? };
            return Ok(());
        }
        self.checkpoints.insert(self.forest.year, self.forest.clone());
        self.checkpoints.split_off(&parting);
        self.history.truncate(parting as usize);
        let (plan, present) = (Arc::new(plan), self.forest.year);
        self.checkpoints.values_mut().for_each(|forest| Arc::make_mut(forest).plan = plan.clone());
        if let Some(forest) = self
            .checkpoints
            .remove(&present)
            .or_else(|| self.checkpoints.pop_last().map(|(_, forest)| forest))
        {
            self.forest = forest;
        }
        Ok(())
    }

    /// A run that can go to other years without moving this one. It shares this one's checkpoints.
    pub(super) fn branch(&self) -> Self {
        Self {
            history: self.history.clone(),
            checkpoints: self.checkpoints.clone(),
            forest: self.forest.clone(),
            budget_bytes: self.budget_bytes,
            room: Vec::new(),
        }
    }

    /// How a plant that was alive in `year` died, if it has by the present year. `going_on` is asked before
    /// each year that has to be lived again, and can stop the search.
    pub fn death_of(
        &self,
        plant: &Plant,
        year: u32,
        going_on: impl Fn() -> bool,
    ) -> Result<Option<Death>, Error> {
        if self.forest.year <= year || self.forest.find(plant).is_some() {
            return Ok(None);
        }
        let alive = self
            .checkpoints
            .range(year..self.forest.year)
            .rev()
            .find(|(_, forest)| forest.find(plant).is_some());
        let mut search = self.branch();
        let start = alive.map_or(year, |(&kept, _)| kept);
        while going_on() && search.approach(start)? {}
        while let Some(&plant) = search.forest.find(plant).filter(|_| going_on()) {
            let before = search.forest.clone();
            search.go_to(before.year + 1)?;
            if search.forest.find(&plant).is_none() {
                return Ok(before.death_of(&plant, &search.forest));
            }
        }
        Ok(None)
    }
}
