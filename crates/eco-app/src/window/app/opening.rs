//! Opens a file or a built-in name of any kind. A saved run may be large, so it is read in the background.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};

use anyhow::{Result, bail};
use eco_core::forest::Scenario;
use eco_io::run::SavedRun;

use super::App;
use crate::library::{self, Library, LoadedSpecies};
use crate::window::autosave::{RecoveryFolder, Unsaved};
use crate::window::{panics, theme};
use crate::work::memo::Shared;

/// Something that has been read and is about to be shown, with its file if it has one.
pub enum Opening {
    Species(Box<LoadedSpecies>),
    Scenario(Box<Scenario>, Option<PathBuf>),
    Terrain(Box<Scenario>, PathBuf),
    ClimateTable(PathBuf),
    Run(Shared<SavedRun>, PathBuf),
}

impl Opening {
    pub fn read(library: &Library, name: &Path) -> Result<Self> {
        let is_ron = eco_io::extension(name) == "ron";
        if eco_io::run::is_saved_run(name) {
            Ok(Self::Run(Shared::new(library.read_run(name)?), name.to_owned()))
        } else if library::built_in_scenario(name).is_some()
            || (is_ron && eco_io::scenario::is_scenario(name)?)
        {
            Ok(Self::Scenario(library::scenario(name)?.into(), is_ron.then(|| name.to_owned())))
        } else if is_ron
            || eco_io::species::is_foreign(name)
            || (name.extension().is_none() && !name.is_file())
        {
            library.species(name).map(|found| Self::Species(found.into()))
        } else if eco_io::climate::is_table(name) {
            Ok(Self::ClimateTable(name.to_owned()))
        } else if name.is_file() {
            Ok(Self::Terrain(library::scenario_on(name)?.into(), name.to_owned()))
        } else {
            bail!("{}: there is no such file; check the path", name.display())
        }
    }
}

/// A saved run that is being read. Dropping it abandons the result.
pub struct LoadingRun {
    path: PathBuf,
    result: Receiver<Result<Opening>>,
    then: AfterLoading,
}

pub enum AfterLoading {
    Show,
    /// The run is the origin of this unsaved work, which stays on disk until the run has been read.
    Recover(RecoveryFolder, Box<Unsaved>),
}

impl App {
    pub(super) fn open(&mut self, context: &egui::Context, name: &Path) {
        if eco_io::run::is_saved_run(name) {
            self.load_run(context, name.to_owned(), AfterLoading::Show);
        } else if let Some(opening) =
            self.services.jobs.ok_or_report(Opening::read(&self.services.library, name))
        {
            self.loading_run = None;
            self.show_after_confirming(opening);
        }
    }

    pub(super) fn load_run(&mut self, context: &egui::Context, path: PathBuf, then: AfterLoading) {
        let (sender, result) = mpsc::channel();
        self.loading_run = Some(LoadingRun { path: path.clone(), result, then });
        let library = self.services.library.clone();
        let context = context.clone();
        std::thread::spawn(move || {
            _ = sender.send(panics::catch("reading of the run", || Opening::read(&library, &path)).flatten());
            context.request_repaint();
        });
    }

    /// Uses the run once it has been read, and until then shows a dialog that can cancel it.
    pub(super) fn poll_loading_run(&mut self, context: &egui::Context) {
        let Some(loading) = self.loading_run.take() else { return };
        if let Ok(result) = loading.result.try_recv() {
            match loading.then {
                AfterLoading::Show => {
                    if let Some(opening) = self.services.jobs.ok_or_report(result) {
                        self.show_after_confirming(opening);
                    }
                }
                AfterLoading::Recover(folder, unsaved) => self.recover(folder, *unsaved, result.ok()),
            }
            return context.request_repaint();
        }
        let dialog = egui::Modal::new(egui::Id::unique("loading")).show(context, |ui| {
            ui.horizontal(|ui| {
                ui.spinner();
                ui.label(format!("Opening {}…", loading.path.file_name().unwrap_or_default().display()));
            });
            theme::button(ui, "Cancel", "Go back, and change nothing.")
        });
        if !dialog.inner && !dialog.should_close() {
            self.loading_run = Some(loading);
        }
    }
}
