//! The simulation's thread: it takes one future or both to the wanted year, and explains the selected plant.

use std::cell::Cell;
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use eco_core::Species;
use eco_core::forest::{DeathReport, Individual, Plan, Run, SiteClimate};

use super::{OtherFuture, Reply, Request, Snapshot, Wanted};
use crate::library::Library;
use crate::window::forest::site_survey::SiteSurvey;
use crate::window::worker::WorkerChannel;
use crate::work::in_place::GrowthComparison;
use crate::work::memo::{Memo, Shared};
use crate::work::notes;
use crate::work::observed_run::ObservedRun;
use crate::work::progress::Cancelled;
use crate::work::results::Future;
use crate::work::scenario_pipeline::{self, ScenarioPipeline};

/// How often a long simulation shows the year that it has reached.
const PUBLISH_INTERVAL: Duration = Duration::from_millis(250);

type Channel = WorkerChannel<Request, Reply>;

/// The last death that was looked for, with the plan and the plant that it was of.
type CachedDeath = Option<(Plan, Individual, Option<DeathReport>)>;

pub struct SimulationWorker {
    library: Library,
    pipeline: ScenarioPipeline,
    /// That of future B, while the scenario has a branch.
    second_pipeline: Option<ScenarioPipeline>,
    /// That of the last request, if there has been one.
    generation: Option<u32>,
    cached_death: CachedDeath,
    /// Kept for as long as the climate stays the same.
    survey: Memo<Option<Shared<SiteClimate>>, Option<Arc<SiteSurvey>>>,
}

fn year_of(observed: &ObservedRun<'_>) -> u32 {
    observed.run.forest().year()
}

/// Takes a step toward `year` in the run that is furthest from it, so that two futures go abreast.
fn step_toward(runs: &mut [ObservedRun<'_>], year: u32) -> Result<bool> {
    let lag = |observed: &&mut ObservedRun<'_>| year.wrapping_sub(year_of(observed));
    runs.iter_mut().max_by_key(lag).map_or(Ok(false), |observed| observed.step_toward(year))
}

impl SimulationWorker {
    pub fn new(library: Library) -> Self {
        Self {
            library,
            pipeline: ScenarioPipeline::default(),
            second_pipeline: None,
            generation: None,
            cached_death: None,
            survey: Memo::default(),
        }
    }

    fn restart(&mut self, request: &Request, channel: &Channel) -> Result<()> {
        self.second_pipeline = None;
        self.pipeline = match request.saved.clone() {
            Some(saved) => ScenarioPipeline::resuming(saved, channel)?,
            None => ScenarioPipeline::default(),
        };
        self.generation = Some(request.generation);
        self.cached_death = None;
        Ok(())
    }

    pub(super) fn advance(&mut self, request: &Request, channel: &Channel) -> Result<()> {
        let Request { scenario, wanted, .. } = request;
        if self.generation != Some(request.generation) {
            self.restart(request, channel)?;
        }
        let species = self.pipeline.species(scenario, &self.library, &request.designs)?;
        let notes = self.pipeline.notes(scenario, &species, false, channel)?;
        let attachments = self.pipeline.attachments().clone();
        let template = Shared::new(self.pipeline.without_run());
        // Future B starts as a copy of A on the same land, and so shares the years before the branch.
        let habitat = self.pipeline.habitat(scenario, channel)?;
        self.second_pipeline.take_if(|second| scenario.branch.is_none() || !second.has_run_on(&habitat));
        if scenario.branch.is_some() && self.second_pipeline.is_none() {
            self.pipeline.run(scenario, &species, channel)?;
            self.second_pipeline = Some(self.pipeline.clone());
        }

        let mut pipelines = vec![(Future::A, &mut self.pipeline)];
        pipelines.extend(self.second_pipeline.as_mut().map(|second| (Future::B, second)));
        pipelines.sort_by_key(|(future, _)| *future != wanted.future);
        let future = pipelines[0].0;
        let budget = ((request.budget_mb as usize) << 20) / pipelines.len();
        let all_readings = pipelines[0].1.prepared(&future.of(scenario), &species, channel)?.readings.clone();
        let own_events = future.own_events(&mut scenario.clone()).0.clone();
        let shared_events = all_readings.len().saturating_sub(own_events.len());
        let readings: Vec<_> =
            own_events.into_iter().zip(all_readings.into_iter().skip(shared_events)).collect();
        let mut runs = Vec::new();
        for (own, pipeline) in pipelines {
            let tree = wanted.selected_plant.filter(|_| wanted.tree_history && own == future);
            let observed = pipeline.observed(&own.of(scenario), &species, tree, channel)?;
            observed.run.set_budget(budget);
            runs.push(observed);
        }

        let mut publish = |runs: &[ObservedRun<'_>]| {
            let run = &*runs[0].run;
            let climate = run.forest().site_climate().cloned().map(Shared);
            let survey =
                self.survey.get_or_insert_with(climate, |_| SiteSurvey::of(run.forest()).map(Arc::new));
            let snapshot = Snapshot {
                results: runs[0].results(),
                earlier: None,
                previous: Vec::new(),
                future,
                other: runs.get(1).map(|other| OtherFuture { results: other.results(), earlier: None }),
                survey: survey.clone(),
                arrived: Instant::now(),
                scenario: scenario.clone(),
                base_species: species.clone(),
                attachments: attachments.clone(),
                readings: readings.clone(),
                pipeline: template.clone(),
                notes: notes.iter().cloned().chain(scenario_pipeline::no_recruitment_note(run)).collect(),
            };
            channel.reply(Reply::Reached(request.generation, Box::new(snapshot)));
        };
        let are_abreast = |runs: &[ObservedRun<'_>]| runs.iter().all(|own| year_of(own) == year_of(&runs[0]));
        let keep_going = || !channel.is_superseded(Duration::ZERO);
        let mut published = Instant::now();
        while step_toward(&mut runs, wanted.year)? && keep_going() {
            if published.elapsed() > PUBLISH_INTERVAL && year_of(&runs[0]) < wanted.year && are_abreast(&runs)
            {
                publish(&runs);
                published = Instant::now();
            }
        }
        if !are_abreast(&runs) {
            return Ok(());
        }
        publish(&runs);

        // The first picture of this land will need it.
        habitat.surroundings();

        let has_replayed = Cell::new(false);
        for observed in &mut runs {
            observed.catch_up(|| {
                if !has_replayed.replace(true) {
                    channel.reply(Reply::Status(tr!("worker-measuring-past-years").to_owned()));
                }
                keep_going()
            })?;
        }
        if has_replayed.get() {
            publish(&runs);
        }
        grow_in_place(runs[0].run, wanted, &scenario.changed(&species), channel);
        explain_death(runs[0].run, wanted, &mut self.cached_death, channel)?;
        runs.iter_mut().try_for_each(|observed| observed.run.prepare_step_back(keep_going))?;
        let previous = runs.iter().map(|observed| observed.run.prepared_step_back().cloned().map(Shared));
        channel.reply(Reply::Previous(previous.collect()));
        Ok(())
    }
}

fn grow_in_place(run: &Run, wanted: &Wanted, species: &[Species], channel: &Channel) {
    let selected = wanted.selected_plant.filter(|_| wanted.grow_in_place);
    let Some(plant) = selected.and_then(|(plant, _)| run.forest().find_individual(&plant)) else { return };
    let keep_going = || !channel.is_superseded(Duration::ZERO);
    match GrowthComparison::grow(run, &plant, &species[usize::from(plant.species)], keep_going) {
        Err(error) if error.is::<Cancelled>() => {}
        in_place => {
            channel.reply(Reply::InPlace(in_place.map_err(|error| notes::error_for_window(&error)).into()))
        }
    }
}

fn explain_death(run: &Run, wanted: &Wanted, cached: &mut CachedDeath, channel: &Channel) -> Result<()> {
    let forest = run.forest();
    let is_gone = |(plant, alive_in): &(Individual, u32)| {
        forest.year() > *alive_in && forest.find_individual(plant).is_none()
    };
    let Some((plant, alive_in)) = wanted.selected_plant.filter(is_gone) else { return Ok(()) };
    let keep_going = || !channel.is_superseded(Duration::ZERO);
    let death = match cached.take().filter(|(plan, known, _)| plan == forest.plan() && *known == plant) {
        Some((.., death)) => death,
        None => run.death_report(&plant, alive_in, keep_going)?,
    };
    if death.is_some() || keep_going() {
        channel.reply(Reply::Death(plant.id, death.clone().map(Box::new)));
        *cached = Some((forest.plan().clone(), plant, death));
    }
    Ok(())
}
