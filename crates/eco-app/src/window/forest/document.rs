//! The scenario that is being worked on, and the file that it came from.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use anyhow::{Result, bail};
use eco_core::forest::{ClimateSource, ModelKind, Scenario};

use super::model_choice::ModelChoice;
use super::simulation::Snapshot;
use crate::window::history::History;
use crate::window::{Services, recent};
use crate::work::model_choice::use_calibrated;
use crate::work::results::Future;
use crate::work::{guard, scenario_pipeline};

pub struct Document {
    pub scenario: Scenario,
    /// As it was opened or last saved.
    pub saved: Scenario,
    /// A scenario file or a saved run.
    pub path: Option<PathBuf>,
    pub history: History<Scenario>,
    pub model_choice: ModelChoice,
    /// Set by the job that saves a run, once the file is written.
    written: Arc<OnceLock<(Scenario, PathBuf)>>,
}

impl Document {
    pub fn new(scenario: Scenario, path: Option<PathBuf>) -> Self {
        Self {
            history: History::new(&scenario),
            saved: scenario.clone(),
            scenario,
            path,
            model_choice: ModelChoice::default(),
            written: Arc::default(),
        }
    }

    pub fn is_changed(&self) -> bool {
        self.scenario != self.saved
    }

    pub fn is_run(&self) -> bool {
        self.path.as_deref().is_some_and(eco_io::run::is_saved_run)
    }

    /// Puts the scenario on the land of `other`, with its sun, wind and water, and in the calibrated model.
    pub fn set_land(&mut self, other: Scenario) {
        let scenario = &mut self.scenario;
        scenario.terrain = other.terrain;
        scenario.climate = other.climate;
        scenario.area = None;
        scenario.description.clear();
        scenario.lesson.clear();
        scenario.viewpoints.clear();
        scenario.events.clear();
        scenario.plot = None;
        scenario.transect = None;
        scenario.branch = None;
        self.model_choice.switch(scenario, ModelKind::Calibrated);
        if let Some(settings) = scenario.model.calibrated_mut() {
            // These were true of the old land.
            settings.rules.climate_altitude = None;
            settings.site_index.clear();
        }
    }

    /// Takes the weather from a table, which needs the calibrated model.
    pub fn set_climate_table(&mut self, path: &Path) {
        self.model_choice.switch(&mut self.scenario, ModelKind::Calibrated);
        use_calibrated(&mut self.scenario, ClimateSource::File(path.to_string_lossy().into_owned()));
    }

    pub fn save_scenario(&mut self, path: PathBuf, services: &mut Services) {
        let write = || -> Result<()> {
            let mut species = Vec::new();
            for name in &self.scenario.species {
                let Ok(loaded) = services.library.species(Path::new(name)) else {
                    bail!(tr!("forest-file-species-has-no-file", name));
                };
                species.push(loaded.species);
            }
            if let Some(file) = eco_io::scenario::inputs(&self.scenario).iter().find(|file| !file.exists()) {
                bail!(tr!("forest-file-scenario-needs-this-file", file = file.display()));
            }
            guard::refuse_input_overwrite(&self.scenario, &species, &[&path])?;
            Ok(eco_io::scenario::write(&path, &self.scenario)?)
        };
        if services.jobs.ok_or_report(write()).is_some() {
            services.jobs.set_status(tr!("forest-file-saved", file = path.display()));
            recent::add(&services.library, &path);
            self.saved = self.scenario.clone();
            self.path = Some(path);
        }
    }

    pub fn save_run(&mut self, path: PathBuf, snapshot: &Snapshot, services: &mut Services) {
        self.written = Arc::default();
        let scenario = snapshot.scenario.clone();
        let species = snapshot.base_species.clone();
        let attachments = snapshot.attachments.clone();
        let results = snapshot.results_of(Future::A).clone();
        let written = self.written.clone();
        let library = services.library.clone();
        services.jobs.start(move |progress| {
            progress.report(tr!("forest-file-saving-run"), 0.0)?;
            guard::refuse_input_overwrite(&scenario, &species, &[&path])?;
            scenario_pipeline::save(&path, &scenario, &species, &attachments, &results)?;
            recent::add(&library, &path);
            _ = written.set((scenario, path.clone()));
            Ok(vec![path])
        });
    }

    /// Marks the document as saved if a run has been written since the last call.
    pub fn poll(&mut self) {
        if let Some((scenario, path)) = self.written.get().cloned() {
            self.saved = scenario;
            self.path = Some(path);
            self.written = Arc::default();
        }
    }
}
