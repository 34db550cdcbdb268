//! A run whose plot and picked tree are measured as the years go by.

use anyhow::Result;
use eco_core::Species;
use eco_core::forest::{PlotHistory, Run, Scenario, TreeHistory};
use eco_core::terrain::Area;
use eco_io::yield_table::YieldTable;

use super::memo::Shared;
use super::progress::{Cancelled, Progress};
use super::results::{PlotResults, RunResults};

pub struct ObservedRun<'a> {
    pub run: &'a mut Run,
    pub(super) plot: Option<&'a mut PlotHistory>,
    pub(super) tree: Option<&'a mut TreeHistory>,
    pub(super) scenario: Scenario,
    pub(super) species: Vec<Species>,
    pub(super) yield_table: Option<Shared<YieldTable>>,
}

impl ObservedRun<'_> {
    pub(super) fn observe(&mut self) {
        let forest = self.run.forest();
        self.plot.iter_mut().for_each(|plot| plot.observe(forest));
        self.tree.iter_mut().for_each(|tree| tree.observe(forest));
    }

    /// [`Run::step_toward`].
    pub fn step_toward(&mut self, year: u32) -> Result<bool> {
        let has_moved = self.run.step_toward(year)?;
        self.observe();
        Ok(has_moved)
    }

    /// Replays any years that went by before the plot or the tree was chosen, for as long as `keep_going`.
    pub fn catch_up(&mut self, keep_going: impl Fn() -> bool) -> Result<()> {
        self.plot.iter_mut().try_for_each(|plot| plot.catch_up(self.run, &keep_going))?;
        Ok(self.tree.iter_mut().try_for_each(|tree| tree.catch_up(self.run, &keep_going))?)
    }

    /// Simulates up to, or back to, `year`, and measures every year on the way.
    pub fn advance(&mut self, year: u32, progress: &dyn Progress) -> Result<()> {
        while self.step_toward(year)? {
            progress.report(tr!("common-growing"), self.run.forest().year() as f32 / year.max(1) as f32)?;
        }
        let is_cancelled = std::cell::Cell::new(false);
        self.catch_up(|| {
            is_cancelled.set(!progress.update(tr!("observed-run-replaying-years"), 1.0));
            !is_cancelled.get()
        })?;
        if is_cancelled.get() { Err(Cancelled.into()) } else { Ok(()) }
    }

    fn plot_results(&self) -> Option<PlotResults> {
        let forest = self.run.forest();
        let habitat = forest.habitat();
        let plot = self.scenario.plot?;
        let stands = self.plot.as_ref()?.stands();
        Some(PlotResults {
            area: Area::bounding(habitat.bounds_of(&plot).map(|corner| habitat.point_of(corner)))?,
            now: Shared::new(stands.get(forest.year() as usize).cloned().or_else(|| forest.stand_in(&plot))?),
            stands: Shared::new(stands.to_vec()),
        })
    }

    pub fn results(&self) -> RunResults {
        RunResults {
            forest: Shared(self.run.forest().clone()),
            history: Shared::new(self.run.history().to_vec()),
            species: self.species.clone(),
            plot: self.plot_results(),
            transect: self.scenario.transect,
            yield_table: self.yield_table.clone(),
            tree: self.tree.as_ref().map(|tree| Shared::new(tree.years().to_vec())),
        }
    }
}
