//! Keeps a run at the year that is wanted, on a thread of its own.

mod worker;

use std::sync::Arc;
use std::time::Instant;

use anyhow::Result;
use eco_core::Species;
use eco_core::forest::{DeathReport, Event, Forest, Scenario};
use eco_io::Attachments;
use eco_io::run::SavedRun;
use eco_io::stems::ImportReport;

use self::worker::SimulationWorker;
use super::site_survey::SiteSurvey;
use crate::library::Library;
use crate::window::worker::{Worker, WorkerChannel};
use crate::work::in_place::GrowthComparison;
use crate::work::memo::Shared;
use crate::work::notes::{self, Note};
use crate::work::progress::{Cancelled, Progress};
use crate::work::results::{Future, RunResults};
use crate::work::scenario_pipeline::{PickedTree, ScenarioPipeline};

/// The memory for checkpoints, in megabytes, unless the user sets another amount.
const BUDGET_MB: u32 = 512;

/// What the window wants to see of a scenario.
#[derive(Clone, Copy, PartialEq)]
pub struct Wanted {
    pub year: u32,
    pub future: Future,
    /// A plant whose death is to be explained.
    pub selected_plant: Option<PickedTree>,
    /// Whether that plant is to be grown in place.
    pub grow_in_place: bool,
    /// Whether its size in every year is needed, for which past years are simulated again.
    pub tree_history: bool,
}

#[derive(Clone, PartialEq)]
struct Request {
    /// Counts the documents that have been opened. A new generation drops all caches and reads its files again.
    generation: u32,
    saved: Option<Shared<SavedRun>>,
    scenario: Scenario,
    designs: Vec<Species>,
    budget_mb: u32,
    wanted: Wanted,
}

/// The future that is not the chosen one.
pub struct OtherFuture {
    pub results: RunResults,
    pub earlier: Option<Shared<Forest>>,
}

/// A run in one year.
pub struct Snapshot {
    /// Of the chosen future.
    pub results: RunResults,
    /// The year that was shown before, if this one grew from it.
    pub earlier: Option<Shared<Forest>>,
    /// The year before, once it is ready for a step back: of the chosen future, and then of any other.
    previous: Vec<Option<Shared<Forest>>>,
    pub future: Future,
    /// If the scenario has a branch.
    pub other: Option<OtherFuture>,
    pub arrived: Instant,
    /// What the run was made from.
    pub scenario: Scenario,
    /// The species without the scenario's changes.
    pub base_species: Vec<Species>,
    pub attachments: Arc<Attachments>,
    /// The chosen future's own events, each with what was read from its table of stems.
    pub readings: Vec<(Event, Option<ImportReport>)>,
    /// It has the run's land and files, for other runs of the scenario to start from.
    pub pipeline: Shared<ScenarioPipeline>,
    pub notes: Vec<Note>,
    /// In the calibrated model.
    pub survey: Option<Arc<SiteSurvey>>,
}

impl Snapshot {
    /// With no branch, both futures are the same.
    pub fn results_of(&self, future: Future) -> &RunResults {
        self.other.as_ref().filter(|_| future != self.future).map_or(&self.results, |other| &other.results)
    }

    pub fn earlier_of(&self, future: Future) -> &Option<Shared<Forest>> {
        self.other.as_ref().filter(|_| future != self.future).map_or(&self.earlier, |other| &other.earlier)
    }

    pub fn previous_of(&self, future: Future) -> Option<Shared<Forest>> {
        self.previous.get(usize::from(self.other.is_some() && future != self.future))?.clone()
    }

    /// One future, or both.
    pub fn futures(&self) -> Vec<(Future, RunResults)> {
        let futures = [Future::A, Future::B].into_iter().take(1 + usize::from(self.other.is_some()));
        futures.map(|future| (future, self.results_of(future).clone())).collect()
    }
}

fn is_same_run(a: &Forest, b: &Forest) -> bool {
    Arc::ptr_eq(a.habitat(), b.habitat()) && a.plan() == b.plan()
}

/// The forest that `forest` is to grow from in the viewport, given the one that was shown and its own earlier one.
fn grown_from(
    forest: &Shared<Forest>,
    shown: Shared<Forest>,
    earlier: Option<Shared<Forest>>,
) -> Option<Shared<Forest>> {
    if shown == *forest {
        return earlier;
    }
    (is_same_run(&shown, forest) && shown.year() < forest.year()).then_some(shown)
}

enum Reply {
    Status(String),
    Reached(u32, Box<Snapshot>),
    /// For the last snapshot.
    Previous(Vec<Option<Shared<Forest>>>),
    /// Of the selected plant of this id. There is none if it is not in this history.
    Death(u64, Option<Box<DeathReport>>),
    InPlace(Box<Result<GrowthComparison, String>>),
    Failed(String),
}

impl Reply {
    fn failed(error: anyhow::Error) -> Self {
        Self::Failed(notes::error_for_window(&error))
    }
}

impl Progress for WorkerChannel<Request, Reply> {
    /// Land is always finished, even if a newer one is wanted, so that a drag shows something on the way.
    fn update(&self, status: &str, _: f32) -> bool {
        self.report_progress(Reply::Status(status.to_owned()));
        true
    }
}

pub struct Simulation {
    worker: Worker<Request, Reply>,
    generation: u32,
    saved: Option<Shared<SavedRun>>,
    pub budget_mb: u32,
    pub latest: Option<Snapshot>,
    /// The id of the selected plant and its death, once that has been looked for in the latest history.
    pub death: Option<(u64, Option<DeathReport>)>,
    /// The selected plant grown in place, once that has been asked for and done.
    pub in_place: Option<Result<GrowthComparison, String>>,
    /// What is being done, if it is more than simulating the next year.
    pub status: Option<String>,
    pub error: Option<String>,
}

impl Simulation {
    pub fn new(context: &egui::Context, library: Library) -> Self {
        let make_handler = move || {
            let mut state = SimulationWorker::new(library.clone());
            move |request, channel: &WorkerChannel<Request, Reply>| match state.advance(&request, channel) {
                Err(error) if !error.is::<Cancelled>() => channel.reply(Reply::failed(error)),
                _ => {}
            }
        };
        let worker = Worker::new(context, "simulation", make_handler, Reply::failed);
        Self {
            worker,
            generation: 0,
            saved: None,
            budget_mb: BUDGET_MB,
            latest: None,
            death: None,
            in_place: None,
            status: None,
            error: None,
        }
    }

    /// Makes the next request read its files again.
    pub fn reread_files(&mut self) {
        self.generation += 1;
    }

    /// Drops all cached inputs and results, and resumes `saved` if there is one.
    pub fn restart(&mut self, saved: Option<Shared<SavedRun>>) {
        self.generation += 1;
        self.saved = saved;
        self.latest = None;
        self.error = None;
    }

    pub fn request(&mut self, scenario: &Scenario, designs: Vec<Species>, wanted: Wanted) {
        self.in_place.take_if(|_| !wanted.grow_in_place);
        self.worker.request(Request {
            generation: self.generation,
            saved: self.saved.clone(),
            scenario: scenario.clone(),
            designs,
            budget_mb: self.budget_mb,
            wanted,
        });
    }

    pub fn poll(&mut self) {
        for reply in self.worker.replies() {
            match reply {
                Reply::Status(status) => self.status = Some(status),
                Reply::Reached(generation, snapshot) if generation == self.generation => {
                    self.accept(*snapshot)
                }
                Reply::Reached(..) => {}
                Reply::Previous(previous) => {
                    if let Some(latest) = &mut self.latest {
                        latest.previous = previous;
                    }
                }
                Reply::Death(id, death) => self.death = Some((id, death.map(|report| *report))),
                Reply::InPlace(in_place) => self.in_place = Some(*in_place),
                Reply::Failed(error) => {
                    self.status = None;
                    self.error = Some(error);
                }
            }
        }
    }

    fn accept(&mut self, mut snapshot: Snapshot) {
        let forest = &snapshot.results.forest;
        match self.latest.take().filter(|before| is_same_run(&before.results.forest, forest)) {
            Some(before) => {
                // The same year again, as when a species' looks are edited.
                if before.results.forest == *forest {
                    snapshot.arrived = before.arrived;
                }
                snapshot.earlier = grown_from(forest, before.results.forest, before.earlier);
                if let Some((other, before)) = snapshot.other.as_mut().zip(before.other) {
                    other.earlier = grown_from(&other.results.forest, before.results.forest, before.earlier);
                }
            }
            None => self.death = None,
        }
        self.latest = Some(snapshot);
        self.status = None;
        self.error = None;
    }

    pub fn forest(&self) -> Option<&Shared<Forest>> {
        self.latest.as_ref().map(|latest| &latest.results.forest)
    }

    pub fn year(&self) -> u32 {
        self.forest().map_or(0, |forest| forest.year())
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }
}
