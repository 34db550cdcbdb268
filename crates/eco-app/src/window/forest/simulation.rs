//! Keeps a run at the year that is wanted, on a thread of its own.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use eco_core::Species;
use eco_core::forest::{DeathReport, Forest, Individual, Plan, Run, Scenario, SiteClimate};
use eco_io::Attachments;
use eco_io::run::SavedRun;
use eco_io::stems::ImportReport;

use super::site_survey::SiteSurvey;
use crate::library::Library;
use crate::window::worker::{Worker, WorkerChannel};
use crate::work::chart::RunResults;
use crate::work::in_place::GrowthComparison;
use crate::work::memo::{Memo, Shared};
use crate::work::notes::{self, Note};
use crate::work::progress::{Cancelled, Progress};
use crate::work::scenario_pipeline::{self, ScenarioPipeline};

/// The memory for checkpoints, in megabytes, unless the user sets another amount.
const BUDGET_MB: u32 = 512;
/// How often a long simulation shows the year that it has reached.
const PUBLISH_INTERVAL: Duration = Duration::from_millis(250);

#[derive(Clone, PartialEq)]
struct Request {
    /// Counts the documents that have been opened. A new generation drops all caches and reads its files again.
    generation: u32,
    saved: Option<Shared<SavedRun>>,
    scenario: Scenario,
    designs: Vec<Species>,
    year: u32,
    budget_mb: u32,
    /// A plant whose death is to be explained, and a year in which it was alive.
    selected_plant: Option<(Individual, u32)>,
    /// Whether that plant is to be grown in place.
    grow_in_place: bool,
}

/// A run in one year.
pub struct Snapshot {
    pub results: RunResults,
    /// The year that was shown before, if this one grew from it.
    pub earlier: Option<Shared<Forest>>,
    pub arrived: Instant,
    /// What the run was made from.
    pub scenario: Scenario,
    /// The species without the scenario's changes.
    pub base_species: Vec<Species>,
    pub attachments: Arc<Attachments>,
    pub readings: Vec<Option<ImportReport>>,
    pub notes: Vec<Note>,
    /// In the calibrated model.
    pub survey: Option<Arc<SiteSurvey>>,
}

enum Reply {
    Status(String),
    Reached(u32, Box<Snapshot>),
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
        self.reply(Reply::Status(status.to_owned()));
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
            let mut state = SimulationWorker {
                library: library.clone(),
                pipeline: ScenarioPipeline::default(),
                generation: None,
                cached_death: None,
                survey: Memo::default(),
            };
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

    pub fn request(
        &mut self,
        scenario: &Scenario,
        designs: Vec<Species>,
        year: u32,
        selected_plant: Option<(Individual, u32)>,
        grow_in_place: bool,
    ) {
        self.in_place.take_if(|_| !grow_in_place);
        let generation = self.generation;
        let saved = self.saved.clone();
        let budget_mb = self.budget_mb;
        self.worker.request(Request {
            generation,
            saved,
            scenario: scenario.clone(),
            designs,
            year,
            budget_mb,
            selected_plant,
            grow_in_place,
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
        let forest = snapshot.results.forest.clone();
        let before = self.latest.take().filter(|before| {
            Arc::ptr_eq(before.results.forest.habitat(), forest.habitat())
                && before.results.forest.plan() == forest.plan()
        });
        match before {
            Some(before) if before.results.forest.year() < forest.year() => {
                snapshot.earlier = Some(before.results.forest)
            }
            // The same year again, as when a species' looks are edited.
            Some(before) if before.results.forest == forest => {
                snapshot.earlier = before.earlier;
                snapshot.arrived = before.arrived;
            }
            Some(_) => {}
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

/// The worker thread's state.
struct SimulationWorker {
    library: Library,
    pipeline: ScenarioPipeline,
    /// That of the last request, if there has been one.
    generation: Option<u32>,
    /// The last death that was looked for, with the plan and the plant that it was of.
    cached_death: Option<(Plan, Individual, Option<DeathReport>)>,
    /// Kept for as long as the climate stays the same.
    survey: Memo<Option<Shared<SiteClimate>>, Option<Arc<SiteSurvey>>>,
}

impl SimulationWorker {
    fn advance(&mut self, request: &Request, channel: &WorkerChannel<Request, Reply>) -> Result<()> {
        let Request { scenario, year, .. } = request;
        if self.generation != Some(request.generation) {
            self.pipeline = request.saved.clone().map_or_else(
                || Ok(ScenarioPipeline::default()),
                |saved| ScenarioPipeline::resuming(saved, channel),
            )?;
            self.generation = Some(request.generation);
            self.cached_death = None;
        }
        let species = self.pipeline.species(scenario, &self.library, &request.designs)?;
        let notes = self.pipeline.notes(scenario, &species, false, channel)?;
        let readings = self.pipeline.prepared(scenario, &species, channel)?.readings.clone();
        let attachments = self.pipeline.attachments().clone();
        let run = self.pipeline.run(scenario, &species, channel)?;
        run.set_budget((request.budget_mb as usize) << 20);
        let mut publish = |run: &Run| {
            let climate = run.forest().site_climate().cloned().map(Shared);
            let survey =
                self.survey.get_or_insert_with(climate, |_| SiteSurvey::of(run.forest()).map(Arc::new));
            channel.reply(Reply::Reached(
                request.generation,
                Box::new(Snapshot {
                    results: scenario_pipeline::results(scenario, &species, run.forest(), run.history()),
                    survey: survey.clone(),
                    earlier: None,
                    arrived: Instant::now(),
                    scenario: scenario.clone(),
                    base_species: species.clone(),
                    attachments: attachments.clone(),
                    readings: readings.clone(),
                    notes: notes.iter().cloned().chain(scenario_pipeline::no_recruitment_note(run)).collect(),
                }),
            ));
        };
        let mut published = Instant::now();
        let keep_going = || !channel.is_superseded(Duration::ZERO);
        while run.step_toward(*year)? && keep_going() {
            if published.elapsed() > PUBLISH_INTERVAL && run.forest().year() < *year {
                publish(run);
                published = Instant::now();
            }
        }
        publish(run);

        let forest = run.forest();
        if let Some(plant) = request
            .selected_plant
            .filter(|_| request.grow_in_place)
            .and_then(|(plant, _)| forest.find_individual(&plant))
        {
            match GrowthComparison::grow(
                run,
                &plant,
                &scenario.changed(&species)[usize::from(plant.species)],
                keep_going,
            ) {
                Err(error) if error.is::<Cancelled>() => {}
                in_place => channel
                    .reply(Reply::InPlace(in_place.map_err(|error| notes::error_for_window(&error)).into())),
            }
        }
        let Some((plant, alive_in)) = request
            .selected_plant
            .filter(|(plant, alive_in)| forest.year() > *alive_in && forest.find_individual(plant).is_none())
        else {
            return Ok(());
        };
        let death = match self
            .cached_death
            .take()
            .filter(|(plan, known, _)| plan == forest.plan() && *known == plant)
        {
            Some((.., death)) => death,
            None => run.death_report(&plant, alive_in, keep_going)?,
        };
        if death.is_some() || keep_going() {
            channel.reply(Reply::Death(plant.id, death.clone().map(Box::new)));
            self.cached_death = Some((forest.plan().clone(), plant, death));
        }
        Ok(())
    }
}
