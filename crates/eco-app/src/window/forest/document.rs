//! The scenario that is being worked on, and the file that it came from.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use anyhow::{Result, bail};
use eco_core::forest::Scenario;

use super::simulation::Snapshot;
use crate::window::history::History;
use crate::window::{Services, recent};
use crate::work::{guard, world};

pub struct Document {
    pub scenario: Scenario,
    /// As it was opened or last saved.
    pub saved: Scenario,
    /// A scenario file or a saved run.
    pub path: Option<PathBuf>,
    pub history: History<Scenario>,
    /// What a run that is being saved in the background holds, once it is safely written.
    written: Arc<OnceLock<(Scenario, PathBuf)>>,
}

impl Document {
    pub fn new(scenario: Scenario, path: Option<PathBuf>) -> Self {
        Self {
            history: History::new(&scenario),
            saved: scenario.clone(),
            scenario,
            path,
            written: Arc::default(),
        }
    }

    pub fn is_changed(&self) -> bool {
        self.scenario != self.saved
    }

    pub fn is_run(&self) -> bool {
        self.path.as_deref().is_some_and(eco_io::run::is_one)
    }

    /// Puts the scenario on the land and in the climate of `other`.
    pub fn set_land(&mut self, other: Scenario) {
        let (untouched, scenario) = (!self.is_changed() && self.path.is_none(), &mut self.scenario);
        (scenario.terrain, scenario.climate, scenario.area) = (other.terrain, other.climate, None);
        (scenario.description, scenario.lesson, scenario.viewpoints, scenario.events) = Default::default();
        if untouched {
            self.saved = self.scenario.clone();
        }
    }

    pub fn save_scenario(&mut self, path: PathBuf, services: &mut Services) {
        let write = || -> Result<()> {
            if let Some(name) =
                self.scenario.species.iter().find(|entry| services.library.species(Path::new(entry)).is_err())
            {
                bail!(
                    "the species `{name}` has no file; save it in the Tree workspace first, or save the run, which holds it"
                );
            }
            if let Some(file) = eco_io::scenario::inputs(&self.scenario).iter().find(|file| !file.exists()) {
                bail!(
                    "{}: the scenario needs this file, and it is not there; save the run, which holds it",
                    file.display()
                );
            }
            guard::spare_inputs(&self.scenario, &[&path])?;
            Ok(eco_io::scenario::write(&path, &self.scenario)?)
        };
        if services.jobs.tell(write()).is_some() {
            services.jobs.news = format!("Saved {}", path.display());
            recent::add(&services.library, &path);
            (self.saved, self.path) = (self.scenario.clone(), Some(path));
        }
    }

    pub fn save_run(&mut self, path: PathBuf, snapshot: &Snapshot, services: &mut Services) {
        self.written = Arc::default();
        let (scenario, species, attachments, study) = (
            snapshot.scenario.clone(),
            snapshot.own_species.clone(),
            snapshot.attachments.clone(),
            snapshot.study.clone(),
        );
        let (written, library) = (self.written.clone(), services.library.clone());
        services.jobs.start(move |progress| {
            progress.report("Saving the run", 0.0)?;
            guard::spare_inputs(&scenario, &[&path])?;
            world::save(&path, &scenario, &species, &attachments, &study)?;
            recent::add(&library, &path);
            _ = written.set((scenario, path.clone()));
            Ok(vec![path])
        });
    }

    /// Notes a run that has been saved since the last call.
    pub fn collect(&mut self) {
        if let Some((scenario, path)) = self.written.get().cloned() {
            (self.saved, self.path, self.written) = (scenario, Some(path), Arc::default());
        }
    }
}
