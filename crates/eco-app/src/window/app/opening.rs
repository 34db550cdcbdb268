//! Opens a file or a built-in name of any kind. What has to be unpacked is read in the background.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver};

use anyhow::{Result, bail};
use eco_core::forest::Scenario;
use eco_io::file_kind::{self, FileKind};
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
    YieldTable(PathBuf),
    Stems(PathBuf),
    Run(Shared<SavedRun>, PathBuf),
}

impl Opening {
    pub fn read(library: &Library, name: &Path) -> Result<Self> {
        if library::built_in_scenario(name).is_some() {
            return Ok(Self::Scenario(library::scenario(name)?.into(), None));
        }
        let is_species_name = name.extension().is_none()
            && !name.is_file()
            && (!name.is_dir() || library.species(name).is_ok());
        Ok(match if is_species_name { FileKind::Species } else { file_kind::of(name)? } {
            FileKind::SavedRun => Self::Run(Shared::new(library.read_run(name)?), name.to_owned()),
            FileKind::Scenario => Self::Scenario(library::scenario(name)?.into(), Some(name.to_owned())),
            FileKind::Species => Self::Species(library.species(name)?.into()),
            FileKind::Stems => Self::Stems(name.to_owned()),
            FileKind::Climate => Self::ClimateTable(name.to_owned()),
            FileKind::YieldTable => Self::YieldTable(name.to_owned()),
            FileKind::Terrain => Self::Terrain(library::scenario_on(name)?.into(), name.to_owned()),
        })
    }

    /// Several files are the tiles of one terrain, with any sidecars.
    fn read_several(library: &Library, files: &[PathBuf]) -> Result<Self> {
        let tiles: Vec<PathBuf> =
            files.iter().filter(|file| !eco_io::elevation::is_sidecar(file)).cloned().collect();
        if tiles.len() <= 1 {
            return Self::read(library, tiles.first().unwrap_or(&files[0]));
        }
        for tile in &tiles {
            if file_kind::of(tile)? != FileKind::Terrain {
                bail!(tr!("opening-only-tiles-of-terrain", file = tile.display()));
            }
        }
        Ok(Self::Terrain(library::scenario_on_tiles(&tiles)?.into(), tiles[0].clone()))
    }
}

/// A file that is being read. Dropping it abandons the result.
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
        if eco_io::run::is_saved_run(name) || file_kind::is_packed(name) {
            self.load_run(context, name.to_owned(), AfterLoading::Show);
        } else if let Some(opening) =
            self.services.jobs.ok_or_report(Opening::read(&self.services.library, name))
        {
            self.loading_run = None;
            self.show_after_confirming(opening);
        }
    }

    pub(super) fn load_run(&mut self, context: &egui::Context, path: PathBuf, then: AfterLoading) {
        self.load(context, path.clone(), then, move |library| Opening::read(library, &path));
    }

    /// Opens files that were dropped together.
    pub(super) fn open_several(&mut self, context: &egui::Context, files: Vec<PathBuf>) {
        self.load(context, files[0].clone(), AfterLoading::Show, move |library| {
            Opening::read_several(library, &files)
        });
    }

    fn load(
        &mut self,
        context: &egui::Context,
        path: PathBuf,
        then: AfterLoading,
        read: impl FnOnce(&Library) -> Result<Opening> + Send + 'static,
    ) {
        let (sender, result) = mpsc::channel();
        self.loading_run = Some(LoadingRun { path, result, then });
        let library = self.services.library.clone();
        let context = context.clone();
        std::thread::spawn(move || {
            _ = sender.send(panics::catch("reading of the file", || read(&library)).flatten());
            context.request_repaint();
        });
    }

    /// Uses the file once it has been read, and until then shows a dialog that can cancel it.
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
                ui.label(tr!(
                    "opening-opening",
                    file = loading.path.file_name().unwrap_or_default().display()
                ));
            });
            theme::button(ui, tr!("common-cancel"), tr!("app-go-back-and-change"))
        });
        if !dialog.inner && !dialog.should_close() {
            self.loading_run = Some(loading);
        }
    }
}
