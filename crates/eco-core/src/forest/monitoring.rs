//! Follows a plot or a single tree through the years of a run. Years that went by before it was chosen are replayed.

use super::{Forest, Individual, Plan, Run, Stand};
use crate::Error;
use crate::terrain::Area;

/// A plot's stand figures in each year from 0.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct PlotHistory {
    area: Area,
    plan: Option<Plan>,
    stands: Vec<Stand>,
}

impl PlotHistory {
    /// A history with no years yet.
    pub fn new(area: Area) -> Self {
        Self { area, plan: None, stands: Vec::new() }
    }

    /// The years that have been measured, from 0.
    pub fn stands(&self) -> &[Stand] {
        &self.stands
    }

    /// Forgets the years that the forest's plan alters, and measures the forest if its year is the next one.
    pub fn observe(&mut self, forest: &Forest) {
        let first_changed = self.plan.as_ref().map_or(Some(0), |plan| plan.first_year_unlike(forest.plan()));
        if let Some(year) = first_changed {
            self.stands.truncate(year as usize);
            self.plan = Some(forest.plan().clone());
        }
        if forest.year() as usize == self.stands.len()
            && let Some(mut stand) = forest.stand_in(&self.area)
        {
            stand.set_flows(self.stands.last());
            self.stands.push(stand);
        }
    }

    /// Measures every year up to the run's present one, unless `should_continue` stops it.
    pub fn catch_up(&mut self, run: &Run, should_continue: impl Fn() -> bool) -> Result<(), Error> {
        self.observe(run.forest());
        if run.forest().stand().is_none() {
            return Ok(());
        }
        let years = self.stands.len() as u32..=run.forest().year();
        run.visit(years, |forest| {
            self.observe(forest);
            should_continue()
        })
    }
}

/// One tree in each year of its life.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct TreeHistory {
    tree: Individual,
    plan: Option<Plan>,
    /// The earliest year in which it can have stood here. A planted tree came later.
    first_year: u32,
    next_year: u32,
    years: Vec<(u32, Individual)>,
}

impl TreeHistory {
    /// A history with no years yet, of a tree as it is in `year`.
    pub fn new(tree: Individual, year: u32) -> Self {
        let first_year = year.saturating_sub(tree.age.into());
        Self { tree, plan: None, first_year, next_year: first_year, years: Vec::new() }
    }

    /// The tree in each year that has been looked at and in which it lived.
    pub fn years(&self) -> &[(u32, Individual)] {
        &self.years
    }

    /// Forgets the years that the forest's plan alters, and looks at the forest if its year is the next one.
    pub fn observe(&mut self, forest: &Forest) {
        let first_changed = self.plan.as_ref().map_or(Some(0), |plan| plan.first_year_unlike(forest.plan()));
        if let Some(changed) = first_changed {
            self.years.retain(|&(year, _)| year < changed);
            self.next_year = self.next_year.min(changed).max(self.first_year);
            self.plan = Some(forest.plan().clone());
        }
        if forest.year() == self.next_year && !self.has_died() {
            self.years.extend(forest.find_individual(&self.tree).map(|tree| (forest.year(), tree)));
            self.next_year += 1;
        }
    }

    fn has_died(&self) -> bool {
        self.years.last().is_some_and(|&(year, _)| year + 1 < self.next_year)
    }

    /// Looks at every year up to the run's present one or the tree's death, unless `should_continue` stops it.
    pub fn catch_up(&mut self, run: &Run, should_continue: impl Fn() -> bool) -> Result<(), Error> {
        self.observe(run.forest());
        if self.has_died() {
            return Ok(());
        }
        run.visit(self.next_year..=run.forest().year(), |forest| {
            self.observe(forest);
            !self.has_died() && should_continue()
        })
    }
}
