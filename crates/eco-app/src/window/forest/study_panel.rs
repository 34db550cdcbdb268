//! Ensembles and parameter sweeps in the window. They run on a thread of their own, and the charts fill in as they go.

use std::time::Duration;

use anyhow::Result;
use eco_core::Species;
use eco_core::forest::{Run, Scenario};
use egui::Ui;

use super::simulation::Snapshot;
use crate::language::term;
use crate::window::worker::{Worker, WorkerChannel};
use crate::window::{fields, theme};
use crate::work::memo::Shared;
use crate::work::notes::error_for_window;
use crate::work::progress::Cancelled;
use crate::work::results::RunResults;
use crate::work::scenario_pipeline::ScenarioPipeline;
use crate::work::study::{Study, StudyPlan};
use crate::work::sweep::{self, Sweep};

const MAX_SEEDS: u32 = 100;

#[derive(Clone, PartialEq)]
struct Request {
    /// Counts the studies that have been started.
    number: u32,
    plan: StudyPlan,
    scenario: Scenario,
    species: Vec<Species>,
    pipeline: Shared<ScenarioPipeline>,
}

enum Reply {
    /// A study's number, a variant's position, and one run of it.
    Finished(u32, usize, Box<RunResults>),
    Failed(String),
}

impl Reply {
    fn failed(error: anyhow::Error) -> Self {
        Self::Failed(error_for_window(&error))
    }
}

fn run(request: &Request, channel: &WorkerChannel<Option<Request>, Reply>) -> Result<()> {
    let Request { number, plan, scenario, species, pipeline } = request;
    plan.run(
        &plan.variants(scenario)?,
        species,
        &mut pipeline.without_run(),
        &|_: &str, _: f32| !channel.is_superseded(Duration::ZERO),
        |variant, results| channel.reply(Reply::Finished(*number, variant, Box::new(results))),
    )
}

/// What a study's results depend on.
fn simulated_part(scenario: &Scenario) -> Scenario {
    let mut scenario = scenario.clone();
    scenario.viewpoints.clear();
    scenario.transect = None;
    scenario.yield_table = None;
    scenario
}

pub struct StudyPanel {
    worker: Worker<Option<Request>, Reply>,
    seeds: u32,
    /// Left out, it is the timeline's length.
    years: Option<u32>,
    /// The name of the swept parameter.
    parameter: Option<String>,
    range: [f32; 2],
    values: usize,
    number: u32,
    /// The latest study, and what it is of.
    study: Option<(Study, Scenario)>,
    is_shown: bool,
    error: Option<String>,
}

impl StudyPanel {
    pub fn new(context: &egui::Context) -> Self {
        let make_handler = || {
            |request: Option<Request>, channel: &WorkerChannel<Option<Request>, Reply>| match request
                .map(|request| run(&request, channel))
            {
                Some(Err(error)) if !error.is::<Cancelled>() => channel.reply(Reply::failed(error)),
                _ => {}
            }
        };
        Self {
            worker: Worker::new(context, "ensemble", make_handler, Reply::failed),
            seeds: 5,
            years: None,
            parameter: None,
            range: [0.0, 1.0],
            values: 3,
            number: 0,
            study: None,
            is_shown: true,
            error: None,
        }
    }

    /// Takes in finished runs, and drops a study that is no longer of this scenario.
    pub fn poll(&mut self, scenario: &Scenario) {
        if self.study.take_if(|(_, studied)| *studied != simulated_part(scenario)).is_some() {
            self.worker.request(None);
        }
        for reply in self.worker.replies() {
            match (reply, &mut self.study) {
                (Reply::Finished(number, variant, results), Some((study, _))) if number == self.number => {
                    study.add(variant, *results)
                }
                (Reply::Finished(..), _) => {}
                (Reply::Failed(error), _) => self.error = Some(error),
            }
        }
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }

    fn finished_runs(&self) -> usize {
        self.study.iter().flat_map(|(study, _)| &study.groups).map(|(_, runs)| runs.len()).sum()
    }

    /// The study to chart, and a key that changes whenever it does.
    pub fn shown(&self) -> Option<(&Study, (u32, usize))> {
        let (study, _) = self.study.as_ref().filter(|_| self.is_shown)?;
        Some((study, (self.number, self.finished_runs())))
    }

    pub fn show(&mut self, ui: &mut Ui, snapshot: &Snapshot, span: u32) {
        ui.strong(tr!("study-many-runs"));
        ui.label(tr!("study-run-scenario-with-other"));
        fields::row(ui, tr!("study-seeds"), tr!("study-how-many-runs-there"), |ui| {
            ui.add(fields::number(&mut self.seeds).range(1..=MAX_SEEDS).speed(0.1))
        });
        let mut years = self.years.unwrap_or(span);
        fields::row(ui, tr!("study-up-to-year"), tr!("study-how-far-each-run"), |ui| {
            let field = ui.add(fields::number(&mut years).range(1..=Run::LAST_YEAR));
            self.years = if field.changed() { Some(years) } else { self.years };
            field
        });
        let plan = StudyPlan { seeds: self.seeds, years, sweep: self.sweep_rows(ui, &snapshot.scenario) };
        if let Some((study, _)) = self.study.as_ref().filter(|_| self.is_busy()) {
            let total = study.plan.seeds as usize * study.groups.len();
            let done = self.finished_runs();
            ui.add(egui::ProgressBar::new(done as f32 / total as f32).text(tr!(
                "study-of-runs",
                done,
                total
            )));
            if theme::button(ui, tr!("common-stop"), tr!("study-keep-runs-that-are")) {
                self.worker.request(None);
            }
        } else if theme::button(ui, tr!("study-run-them"), tr!("study-window-stays-usable-while")) {
            self.error = self.start(plan, snapshot).err().map(|error| error_for_window(&error));
        }
        if self.study.is_some() {
            ui.checkbox(&mut self.is_shown, tr!("study-show-as-bands"))
                .on_hover_text(tr!("study-in-charts-over-years"));
        }
        self.error.iter().for_each(|error| _ = theme::warning(ui, error));
    }

    fn sweep_rows(&mut self, ui: &mut Ui, scenario: &Scenario) -> Option<Sweep> {
        let parameters = sweep::parameters(scenario);
        let before = self.parameter.clone();
        let options =
            parameters.iter().map(|own| (Some(own.name.clone()), own.label.clone(), term(own.spec.help)));
        let options = [(None, tr!("study-nothing").to_owned(), tr!("study-only-seed-differs"))]
            .into_iter()
            .chain(options);
        fields::row(ui, tr!("study-vary"), tr!("study-parameter-that-is-swept"), |ui| {
            fields::combo_box(ui, "swept", &mut self.parameter, options)
        });
        let Some(chosen) = parameters.iter().find(|own| Some(&own.name) == self.parameter.as_ref()) else {
            self.parameter = None;
            return None;
        };
        let spec = &chosen.spec;
        if before != self.parameter {
            self.range = spec.usual.into();
        }
        for (label, value) in [tr!("study-from"), tr!("study-to")].into_iter().zip(&mut self.range) {
            let speed = (spec.usual.1 - spec.usual.0) / 200.0;
            let field = fields::number(value).range(spec.limits.0..=spec.limits.1).speed(speed);
            fields::row(ui, label, term(spec.help), |ui| {
                ui.add(field.suffix(format!(" {}", term(spec.unit))))
            });
        }
        fields::row(ui, tr!("study-values"), tr!("study-how-many-evenly-spaced"), |ui| {
            ui.add(fields::number(&mut self.values).range(2..=Sweep::MAX_VALUES).speed(0.05))
        });
        Some(Sweep::evenly(chosen.name.clone(), self.range, self.values))
    }

    fn start(&mut self, plan: StudyPlan, snapshot: &Snapshot) -> Result<()> {
        let variants = plan.variants(&snapshot.scenario)?;
        let runs = variants.len() * plan.seeds as usize;
        anyhow::ensure!(
            runs <= Study::MAX_RUNS,
            tr!("study-that-is-runs-and", runs, max_runs = Study::MAX_RUNS)
        );
        self.number += 1;
        self.is_shown = true;
        self.study = Some((Study::new(plan.clone(), &variants), simulated_part(&snapshot.scenario)));
        self.worker.request(Some(Request {
            number: self.number,
            plan,
            scenario: snapshot.scenario.clone(),
            species: snapshot.base_species.clone(),
            pipeline: snapshot.pipeline.clone(),
        }));
        Ok(())
    }
}
