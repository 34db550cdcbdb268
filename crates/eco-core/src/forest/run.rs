//! A forest that can go to any year, exactly, by checkpoints and replay.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::run_state::LAST_YEAR;
use super::{DeathReport, Forest, Habitat, Individual, Plan, Record, RunState};
use crate::{Error, LimitError};

/// Hopkins's index costs about as much as a small forest's year, so it is taken only so often.
const HOPKINS_INTERVAL_YEARS: u32 = 5;

const MAX_CHECKPOINTS: usize = 400;

/// With room for fewer, a year that was replayed ahead of need might be evicted at once.
const MIN_CHECKPOINTS_TO_PREPARE: usize = 4;

/// A forest, the figures of every year that it has reached, and checkpoints to go back to.
#[derive(Clone, Debug)]
pub struct Run {
    forest: Arc<Forest>,
    history: Vec<Record>,
    checkpoints: BTreeMap<u32, Arc<Forest>>,
    budget_bytes: usize,
    /// The last checkpoint that was evicted, whose memory the next year reuses.
    recycled: Option<Forest>,
}

fn record(forest: &Forest) -> Record {
    let hopkins = if forest.year().is_multiple_of(HOPKINS_INTERVAL_YEARS) {
        forest.hopkins()
    } else {
        vec![None; forest.census().len()]
    };
    Record { species: forest.census().to_vec(), hopkins, stand: forest.stand().cloned() }
}

impl Run {
    /// The last year that a run can be taken to.
    pub const LAST_YEAR: u32 = LAST_YEAR;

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
            recycled: None,
        }
    }

    /// Resumes a run on the habitat and with the plan that it had.
    pub fn resume(habitat: Arc<Habitat>, plan: Plan, state: &RunState) -> Result<Self, Error> {
        let (forest, history) = state.restore(habitat, plan)?;
        Ok(Self::at(history, forest))
    }

    /// Lets checkpoints take this much memory.
    pub fn set_budget(&mut self, bytes: usize) {
        self.budget_bytes = bytes;
        self.evict_checkpoints();
    }

    /// The memory that checkpoints take.
    pub(crate) fn checkpoint_bytes(&self) -> usize {
        self.checkpoints.values().map(|forest| forest.memory_bytes()).sum()
    }

    /// The forest in the present year.
    pub fn forest(&self) -> &Arc<Forest> {
        &self.forest
    }

    /// The figures of each year from 0 to the latest that has been reached, which may be after the present.
    pub fn history(&self) -> &[Record] {
        &self.history
    }

    /// Takes one step on the shortest way to `year`: a jump to a checkpoint, or one simulated year. False if
    /// it is there already.
    #[doc(hidden)]
    pub fn step_toward(&mut self, year: u32) -> Result<bool, Error> {
        let now = self.forest.year();
        if year > Self::LAST_YEAR {
            return Err(LimitError::Year { year, limit: LAST_YEAR }.into());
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
                Arc::new(Forest::new(self.forest.habitat().clone(), self.forest.plan().clone())?)
            }
            None => Arc::new(self.forest.next_year(self.recycled.take())?),
        };
        if next.year() as usize == self.history.len() {
            self.history.push(record(&next));
        }
        self.checkpoints.remove(&next.year());
        self.checkpoints.insert(now, std::mem::replace(&mut self.forest, next));
        self.evict_checkpoints();
        Ok(true)
    }

    /// Replays the year before the present one, unless it is kept, so that a step back need not. It stops early if
    /// `should_continue` says no, and keeps what it has done.
    #[doc(hidden)]
    pub fn prepare_step_back(&mut self, should_continue: impl Fn() -> bool) -> Result<(), Error> {
        let now = self.forest.year();
        if now == 0 || !self.has_room_to_prepare() || self.checkpoints.contains_key(&(now - 1)) {
            return Ok(());
        }
        let mut replay = self.fork();
        self.checkpoints.clear();
        let mut result = Ok(true);
        while matches!(result, Ok(true)) && should_continue() {
            result = replay.step_toward(now - 1);
        }
        self.checkpoints = replay.checkpoints;
        self.checkpoints.insert(replay.forest.year(), replay.forest);
        self.checkpoints.remove(&now);
        self.evict_checkpoints();
        result.map(drop)
    }

    fn has_room_to_prepare(&self) -> bool {
        self.budget_bytes >= MIN_CHECKPOINTS_TO_PREPARE * self.forest.memory_bytes()
    }

    /// The forest that a step back would give, if [`Self::prepare_step_back`] has it ready.
    #[doc(hidden)]
    pub fn prepared_step_back(&self) -> Option<&Arc<Forest>> {
        self.checkpoints.get(&self.forest.year().checked_sub(1)?).filter(|_| self.has_room_to_prepare())
    }

    /// Goes to `year`.
    pub fn go_to(&mut self, year: u32) -> Result<(), Error> {
        while self.step_toward(year)? {}
        Ok(())
    }

    /// Evicts checkpoints until they are within the budget. The one that goes leaves the smallest gap
    /// for its distance from the present, so near years stay dense and far ones never vanish. Last year goes last.
    fn evict_checkpoints(&mut self) {
        while self.checkpoints.len() > MAX_CHECKPOINTS || self.checkpoint_bytes() > self.budget_bytes {
            let now = self.forest.year();
            let mut years: Vec<u32> =
                self.checkpoints.keys().copied().chain([0, now, self.history.len() as u32]).collect();
            years.sort_unstable();
            let cost = |around: &[u32]| {
                let gap = if around[1] + 1 == now { f32::INFINITY } else { (around[2] - around[0]) as f32 };
                gap / (around[1].abs_diff(now) as f32).sqrt()
            };
            let kept = years.windows(3).filter(|around| self.checkpoints.contains_key(&around[1]));
            let cheapest = kept.min_by(|a, b| cost(a).total_cmp(&cost(b))).map(|around| around[1]);
            let Some(forest) = cheapest.and_then(|year| self.checkpoints.remove(&year)) else { break };
            self.recycled = Arc::into_inner(forest);
        }
    }

    /// Changes the plan. The years before the first that it alters are kept, and the run goes back to one
    /// of them if it must.
    pub fn replan(&mut self, plan: Plan) -> Result<(), Error> {
        let Some(first_changed) = self.forest.plan().first_year_unlike(&plan) else { return Ok(()) };
        let present = self.forest.year();
        if present >= first_changed && self.checkpoints.range(..first_changed).next().is_none() {
            *self =
                Self { budget_bytes: self.budget_bytes, ..Self::new(self.forest.habitat().clone(), plan)? };
            return Ok(());
        }
        self.checkpoints.insert(present, self.forest.clone());
        self.checkpoints.split_off(&first_changed);
        self.history.truncate(first_changed as usize);
        let plan = Arc::new(plan);
        self.checkpoints.values_mut().for_each(|forest| Arc::make_mut(forest).set_plan(plan.clone()));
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
    #[doc(hidden)]
    pub fn fork(&self) -> Self {
        Self {
            history: self.history.clone(),
            checkpoints: self.checkpoints.clone(),
            forest: self.forest.clone(),
            budget_bytes: self.budget_bytes,
            recycled: None,
        }
    }

    /// Shows `visit` each of `years` in turn, for as long as it returns true. On the way to the first it also sees
    /// other years. The run itself does not move.
    pub(super) fn visit(
        &self,
        years: std::ops::RangeInclusive<u32>,
        mut visit: impl FnMut(&Forest) -> bool,
    ) -> Result<(), Error> {
        if years.is_empty() {
            return Ok(());
        }
        let mut replay = self.fork();
        if replay.forest.year() == *years.start() && !visit(&replay.forest) {
            return Ok(());
        }
        for year in years {
            while replay.step_toward(year)? {
                if !visit(&replay.forest) {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// How a plant that was alive in `year` died, if it has by the present year. `should_continue` is asked
    /// before each year that has to be replayed, and can stop the search.
    #[doc(hidden)]
    pub fn death_report(
        &self,
        plant: &Individual,
        year: u32,
        should_continue: impl Fn() -> bool,
    ) -> Result<Option<DeathReport>, Error> {
        let years = self.years_around_death(plant, year, should_continue)?;
        Ok(years.and_then(|[last, next]| last.death_report(plant, &next)))
    }

    /// The last year with a plant that was alive in `year`, and the first without it.
    pub(super) fn years_around_death(
        &self,
        plant: &Individual,
        year: u32,
        should_continue: impl Fn() -> bool,
    ) -> Result<Option<[Arc<Forest>; 2]>, Error> {
        let is_alive_in = |forest: &Forest| forest.find_individual(plant).is_some();
        if self.forest.year() <= year || is_alive_in(&self.forest) {
            return Ok(None);
        }
        let last_alive =
            self.checkpoints.range(year..self.forest.year()).rev().find(|(_, forest)| is_alive_in(forest));
        let start = last_alive.map_or(year, |(&kept, _)| kept);
        let mut search = self.fork();
        while should_continue() && search.step_toward(start)? {}
        while is_alive_in(&search.forest) && should_continue() {
            let last = search.forest.clone();
            search.go_to(last.year() + 1)?;
            if !is_alive_in(&search.forest) {
                return Ok(Some([last, search.forest]));
            }
        }
        Ok(None)
    }
}
