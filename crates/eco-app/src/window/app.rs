//! Joins the two workspaces, and guards unsaved work.

mod menu;
mod recovery;

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use eco_core::forest::Scenario;
use eco_io::run::SavedRun;
use egui::ViewportCommand;

use super::autosave::{Autosave, Shelf, Unsaved};
use super::file_action::{FileAction, ForestFileAction};
use super::forest::ForestSpace;
use super::jobs::Jobs;
use super::picker::Picker;
use super::tree::TreeWorkspace;
use super::{Services, help, recent, theme, viewport};
use crate::library::{self, Library, LoadedSpecies};
use crate::work::memo::Shared;
use crate::work::shared_renderer::SharedRenderer;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Workspace {
    Tree,
    Forest,
}

/// Something that has been read and is about to be shown, with its file if it has one.
pub enum Opening {
    Species(Box<LoadedSpecies>),
    Scenario(Box<Scenario>, Option<PathBuf>),
    Terrain(Box<Scenario>, PathBuf),
    Run(Shared<SavedRun>, PathBuf),
}

impl Opening {
    pub fn read(library: &Library, name: &Path) -> Result<Self> {
        let is_ron = eco_io::extension(name) == "ron";
        if eco_io::run::is_one(name) {
            Ok(Self::Run(Shared::new(library.read_run(name)?), name.to_owned()))
        } else if name.to_str().and_then(eco_io::presets::scenario).is_some()
            || (is_ron && eco_io::scenario::is_scenario(name)?)
        {
            Ok(Self::Scenario(library::scenario(name)?.into(), is_ron.then(|| name.to_owned())))
        } else if is_ron
            || eco_io::species::is_foreign(name)
            || (name.extension().is_none() && !name.is_file())
        {
            library.species(name).map(|found| Self::Species(found.into()))
        } else if name.is_file() {
            Ok(Self::Terrain(library::scenario_on(name)?.into(), name.to_owned()))
        } else {
            bail!("{}: there is no such file; check the path", name.display())
        }
    }
}

/// A step that would lose unsaved work.
enum Risk {
    Show(Opening),
    Quit,
}

pub struct App {
    pub services: Services,
    pub workspace: Workspace,
    pub tree: TreeWorkspace,
    pub forest: ForestSpace,
    help_open: bool,
    /// The step that waits for the user's word, and the workspaces whose changes they have given up.
    pending: Option<(Risk, Vec<Workspace>)>,
    leaving: bool,
    autosave: Autosave,
    autosave_failed: bool,
    /// What an earlier window left, until the user has said what to do with it.
    abandoned: Option<(Shelf, Result<Unsaved>)>,
    /// The times at which to look for that, the next last. A program that has just died may still hold its lock.
    searches_s: Vec<f64>,
    title: String,
}

impl App {
    pub fn new(
        context: &egui::Context,
        library: Library,
        renderer: SharedRenderer,
        is_software: bool,
        picker: Picker<FileAction>,
    ) -> Self {
        theme::apply(context);
        let services =
            Services { library, studio: renderer.clone(), renderer, jobs: Jobs::new(context), picker };
        let (tree, forest) =
            (TreeWorkspace::new(context, &services), ForestSpace::new(context, &services, is_software));
        Self {
            autosave: Autosave::new(context, &services.library),
            autosave_failed: false,
            abandoned: None,
            searches_s: vec![5.0, 0.0],
            services,
            workspace: Workspace::Tree,
            tree,
            forest,
            help_open: false,
            pending: None,
            leaving: false,
            title: String::new(),
        }
    }

    /// Shows something at once, whatever it replaces.
    pub fn show(&mut self, opening: Opening) {
        let file = match &opening {
            Opening::Species(found) => found.file.as_ref(),
            Opening::Scenario(_, file) => file.as_ref(),
            Opening::Terrain(_, file) | Opening::Run(_, file) => Some(file),
        };
        file.into_iter().for_each(|file| recent::add(&self.services.library, file));
        self.workspace =
            if matches!(opening, Opening::Species(..)) { Workspace::Tree } else { Workspace::Forest };
        match opening {
            Opening::Species(found) => self.tree.open(*found),
            Opening::Scenario(scenario, path) => self.forest.open(*scenario, None, path),
            Opening::Run(saved, path) => self.forest.open(saved.scenario.clone(), Some(saved), Some(path)),
            Opening::Terrain(scenario, _) => self.forest.set_land(*scenario),
        }
    }

    fn offer(&mut self, opening: Opening) {
        self.pending = Some((Risk::Show(opening), Vec::new()));
    }

    fn open(&mut self, name: &Path) {
        if let Some(opening) = self.services.jobs.ok_or_report(Opening::read(&self.services.library, name)) {
            self.offer(opening);
        }
    }

    fn save(&mut self, context: &egui::Context, workspace: Workspace, ask_where: bool) {
        match workspace {
            Workspace::Tree => self.tree.save(context, &mut self.services, ask_where),
            Workspace::Forest => self.forest.save(context, &mut self.services, ask_where),
        }
    }

    fn take_files(&mut self, context: &egui::Context) {
        for file in context.input(|input| input.raw.dropped_files.clone()) {
            // Over a tree, an image is a texture; over a forest it is a height map.
            if self.workspace == Workspace::Tree
                && eco_io::image::EXTENSIONS.contains(&eco_io::extension(file.path()).as_str())
            {
                self.tree.dropped_image = Some(file.path().to_owned());
            } else if self.workspace == Workspace::Forest && eco_io::stems::is_table(file.path()) {
                self.forest.finish(ForestFileAction::Stems, file.path().to_owned(), &mut self.services);
            } else {
                self.open(file.path());
            }
        }
        match self.services.picker.show(context) {
            Some((FileAction::Open, path)) => self.open(&path),
            Some((FileAction::Tree(action), path)) => self.tree.finish(action, path, &mut self.services),
            Some((FileAction::Forest(action), path)) => self.forest.finish(action, path, &mut self.services),
            None => {}
        }
    }

    /// Takes the pending step once nothing would be lost by it, and until then asks.
    fn guard(&mut self, context: &egui::Context) {
        if context.input(|input| input.viewport().close_requested()) && !self.leaving {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.pending = Some((Risk::Quit, Vec::new()));
        }
        let undisturbed = !self.services.picker.is_open() && self.services.jobs.errors.is_empty();
        let Some((risk, mut given_up)) = self.pending.take_if(|_| undisturbed) else { return };
        let at_stake = [
            (
                Workspace::Tree,
                self.tree.document.is_changed()
                    && matches!(risk, Risk::Quit | Risk::Show(Opening::Species(..))),
                self.tree.document.species.name.as_str(),
            ),
            (
                Workspace::Forest,
                self.forest.document.is_changed() && !matches!(risk, Risk::Show(Opening::Species(..))),
                "the forest's scenario",
            ),
        ];
        let unsaved = at_stake
            .into_iter()
            .find(|(workspace, at_stake, _)| *at_stake && !given_up.contains(workspace))
            .map(|(workspace, _, name)| (workspace, name.to_owned()));
        let exporting = matches!(risk, Risk::Quit) && self.services.jobs.is_busy();
        if unsaved.is_none() && !exporting {
            match risk {
                Risk::Show(opening) => self.show(opening),
                Risk::Quit => self.quit(context),
            }
            return context.request_repaint();
        }

        let dialog = egui::Modal::new(egui::Id::unique("unsaved")).show(context, |ui| {
            ui.set_width(360.0);
            ui.heading(unsaved.as_ref().map_or("An export is still running".to_owned(), |(_, name)| {
                format!("Save the changes to {name}?")
            }));
            ui.label(if unsaved.is_some() {
                "They will be lost otherwise."
            } else {
                "Sylva will close when it is done."
            });
            ui.add_space(6.0);
            let answers = ui.horizontal(|ui| {
                match unsaved {
                    Some((workspace, _)) => {
                        if theme::button(ui, "Save changes", "Save them, and then go on.") {
                            self.save(context, workspace, false);
                        }
                        given_up.extend(
                            theme::button(ui, "Discard changes", "Go on without them.").then_some(workspace),
                        );
                    }
                    None if theme::button(ui, "Close now", "Leave the export unfinished.") => {
                        self.quit(context)
                    }
                    None => {}
                }
                theme::button(ui, "Cancel", "Go back, and change nothing.")
            });
            answers.inner
        });
        self.pending = (!dialog.inner && !dialog.should_close()).then_some((risk, given_up));
    }

    fn quit(&mut self, context: &egui::Context) {
        self.leaving = true;
        context.send_viewport_cmd(ViewportCommand::Close);
    }

    pub fn update(&mut self, ui: &mut egui::Ui) {
        let context = ui.ctx().clone();
        viewport::note_typing(&context);
        self.forest.document.collect();
        egui::Panel::top("menu").show(ui, |ui| self.menu_bar(ui));
        egui::Panel::bottom("status")
            .exact_size(24.0)
            .show(ui, |ui| ui.horizontal_centered(|ui| self.services.jobs.show(ui)));
        match self.workspace {
            Workspace::Tree => {
                self.tree.show(ui, &mut self.services).into_iter().for_each(|name| self.open(&name))
            }
            Workspace::Forest => self
                .forest
                .show(ui, &mut self.services, self.tree.designs())
                .into_iter()
                .for_each(|name| self.open(&name)),
        }
        help::show(&context, &mut self.help_open);
        self.take_files(&context);
        self.guard(&context);
        self.offer_recovery(&context);
        self.autosave();

        let (tree, forest) = (&self.tree.document, &self.forest.document);
        let (name, changed) = match self.workspace {
            Workspace::Tree => (tree.species.name.as_str().into(), tree.is_changed()),
            Workspace::Forest => (
                forest
                    .path
                    .as_deref()
                    .and_then(Path::file_name)
                    .map_or("forest".into(), |name| name.to_string_lossy()),
                forest.is_changed(),
            ),
        };
        let title =
            format!("{}{} – Sylva", name.replace(char::is_control, " "), if changed { " *" } else { "" });
        if title != self.title {
            context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.update(ui);
    }
}
