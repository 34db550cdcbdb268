//! The top-level application state: both workspaces, and the prompt before unsaved work is lost.

mod menu;
mod opening;
mod recovery;
mod settings_menu;

use std::path::Path;

use anyhow::Result;
use egui::ViewportCommand;

use self::opening::LoadingRun;
pub use self::opening::Opening;
use super::autosave::{Autosave, RecoveryFolder, Unsaved};
use super::driver_reset::DriverReset;
use super::file_action::FileAction;
use super::focus::FocusRing;
use super::forest::ForestWorkspace;
use super::jobs::Jobs;
use super::keyboard_pointer::KeyboardPointer;
use super::picker::Picker;
use super::preferences::Preferences;
pub use super::preferences::Workspace;
use super::tree::TreeWorkspace;
use super::{Services, help, recent, theme, viewport};
use crate::language::term;
use crate::library::Library;
use crate::work::shared_renderer::SharedRenderer;

/// A process that has just died may still hold its lock, so its unsaved work is looked for again after this.
const RECOVERY_RECHECK_S: f64 = 5.0;

/// An action that would lose unsaved work.
enum PendingAction {
    Show(Opening),
    Quit,
}

pub struct App {
    pub services: Services,
    pub workspace: Workspace,
    pub tree: TreeWorkspace,
    pub forest: ForestWorkspace,
    pub loading_run: Option<LoadingRun>,
    pub driver_reset: DriverReset,
    help_open: bool,
    /// The action that awaits confirmation, and the workspaces whose changes the user has chosen to discard.
    pending: Option<(PendingAction, Vec<Workspace>)>,
    quitting: bool,
    autosave: Autosave,
    autosave_failed: bool,
    /// A crashed window's unsaved work, until the user has said what to do with it.
    orphaned: Option<(RecoveryFolder, Result<Unsaved>)>,
    /// The times at which to look for such work, latest first.
    recovery_checks_s: Vec<f64>,
    title: String,
    preferences: Preferences,
    /// Whether egui has been given the remembered sizes, which takes a first frame.
    has_restored: bool,
    /// Whether the forest has been asked for its land ahead of need.
    has_prepared_forest: bool,
}

impl App {
    pub fn new(
        context: &egui::Context,
        library: Library,
        renderer: SharedRenderer,
        is_software: bool,
        picker: Picker<FileAction>,
        preferences: Preferences,
    ) -> Self {
        theme::apply(context);
        if is_software {
            // Each repaint takes the cores from the viewport for as long as its own frame does.
            context.all_styles_mut(|style| style.animation_time = 0.0);
        }
        theme::set_light(context, preferences.light_theme);

        context.add_plugin(FocusRing::default());
        context.add_plugin(KeyboardPointer::default());
        let services = Services { library, renderer, jobs: Jobs::new(context), picker };
        let mut tree = TreeWorkspace::new(context, &services, is_software);
        tree.open_panels = preferences.tree_panels;
        let forest = ForestWorkspace::new(context, &services, is_software);
        Self {
            autosave: Autosave::new(context, &services.library),
            autosave_failed: false,
            orphaned: None,
            recovery_checks_s: vec![RECOVERY_RECHECK_S, 0.0],
            services,
            workspace: preferences.workspace,
            tree,
            forest,
            loading_run: None,
            driver_reset: DriverReset::default(),
            help_open: false,
            pending: None,
            quitting: false,
            title: String::new(),
            preferences,
            has_restored: false,
            has_prepared_forest: false,
        }
    }

    /// Shows something at once, whatever it replaces.
    pub fn show(&mut self, opening: Opening) {
        let file = match &opening {
            Opening::Species(found) => found.file.as_ref(),
            Opening::Scenario(_, file) => file.as_ref(),
            Opening::Terrain(_, file)
            | Opening::ClimateTable(file)
            | Opening::YieldTable(file)
            | Opening::Stems(file)
            | Opening::Run(_, file) => Some(file),
        };
        file.into_iter().for_each(|file| recent::add(&self.services.library, file));
        self.workspace =
            if matches!(opening, Opening::Species(..)) { Workspace::Tree } else { Workspace::Forest };
        match opening {
            Opening::Species(found) => self.tree.open(*found),
            Opening::Scenario(scenario, path) => self.forest.open(*scenario, None, path),
            Opening::Run(saved, path) => self.forest.open(saved.scenario.clone(), Some(saved), Some(path)),
            Opening::Terrain(scenario, _) => self.forest.set_land(*scenario),
            Opening::ClimateTable(path) => self.forest.set_climate_table(&path),
            Opening::YieldTable(path) => self.forest.set_yield_table(&path),
            Opening::Stems(path) => self.forest.preview_stems(self.services.jobs.context(), &path),
        }
    }

    /// Shows something once the user has dealt with the unsaved work that it would replace.
    fn show_after_confirming(&mut self, opening: Opening) {
        self.pending = Some((PendingAction::Show(opening), Vec::new()));
    }

    fn save(&mut self, context: &egui::Context, workspace: Workspace, ask_where: bool) {
        match workspace {
            Workspace::Tree => self.tree.save(context, &mut self.services, ask_where),
            Workspace::Forest => self.forest.save(context, &mut self.services, ask_where),
        }
    }

    fn handle_dropped_and_picked_files(&mut self, context: &egui::Context) {
        let dropped: Vec<_> = context
            .input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        match &dropped[..] {
            [] => {}
            // Over a tree, an image is a texture; over a forest it is a height map.
            [file]
                if self.workspace == Workspace::Tree
                    && eco_io::image::EXTENSIONS.contains(&eco_io::extension(file).as_str()) =>
            {
                self.tree.dropped_image = Some(file.clone());
            }
            [file] => self.open(context, file),
            _ => self.open_several(context, dropped),
        }
        match self.services.picker.show(context) {
            Some((FileAction::Open, path)) => self.open(context, &path),
            Some((FileAction::Tree(action), path)) => {
                self.tree.run_file_action(action, path, &mut self.services)
            }
            Some((FileAction::Forest(action), path)) => {
                self.forest.run_file_action(action, path, &mut self.services)
            }
            None => {}
        }
    }

    /// Turns a request to close into a pending action, and shows a minimised window so that it can ask.
    pub fn intercept_close(&mut self, context: &egui::Context) {
        // With no device nothing can be asked. Unsaved work stays on disk.
        if self.driver_reset.has_happened() {
            return context.send_viewport_cmd(ViewportCommand::Close);
        }
        let (is_closing, is_hidden) = context
            .input(|input| (input.viewport().close_requested(), input.viewport().visible() == Some(false)));
        let would_lose_work = self.tree.document.is_changed()
            || self.forest.document.is_changed()
            || self.services.jobs.is_busy();
        if is_closing && !self.quitting && would_lose_work {
            context.send_viewport_cmd(ViewportCommand::CancelClose);
            self.pending = Some((PendingAction::Quit, Vec::new()));
            if is_hidden {
                context.send_viewport_cmd(ViewportCommand::Minimized(false));
                context.send_viewport_cmd(ViewportCommand::Focus);
            }
        }
    }

    /// Performs the pending action once nothing would be lost by it, and until then asks the user.
    fn confirm_pending_action(&mut self, context: &egui::Context) {
        let no_other_dialog = !self.services.picker.is_open() && self.services.jobs.errors.is_empty();
        let Some((action, mut discarded)) = self.pending.take_if(|_| no_other_dialog) else { return };
        let would_lose = [
            (
                Workspace::Tree,
                self.tree.document.is_changed()
                    && matches!(action, PendingAction::Quit | PendingAction::Show(Opening::Species(..))),
                tr!("app-save-changes-to", name = term(&self.tree.document.species.name)),
            ),
            (
                Workspace::Forest,
                self.forest.document.is_changed()
                    && !matches!(
                        action,
                        PendingAction::Show(
                            Opening::Species(..)
                                | Opening::ClimateTable(_)
                                | Opening::YieldTable(_)
                                | Opening::Stems(_)
                        )
                    ),
                tr!("app-save-changes-to-forests").to_owned(),
            ),
        ];
        let unsaved = would_lose
            .into_iter()
            .find(|(workspace, would_lose, _)| *would_lose && !discarded.contains(workspace))
            .map(|(workspace, _, question)| (workspace, question));
        let exporting = matches!(action, PendingAction::Quit) && self.services.jobs.is_busy();
        if unsaved.is_none() && !exporting {
            match action {
                PendingAction::Show(opening) => self.show(opening),
                PendingAction::Quit => self.quit(context),
            }
            return context.request_repaint();
        }

        let dialog = egui::Modal::new(egui::Id::unique("unsaved")).show(context, |ui| {
            ui.set_width(360.0);
            ui.heading(unsaved.as_ref().map_or(tr!("app-export-is-still-running"), |(_, question)| question));
            ui.label(if unsaved.is_some() {
                tr!("app-they-will-be-lost")
            } else {
                tr!("app-sylva-will-close-when")
            });
            ui.add_space(6.0);
            let answers = ui.horizontal(|ui| {
                match unsaved {
                    Some((workspace, _)) => {
                        if theme::button(ui, tr!("app-save-changes"), tr!("app-save-them-and-then")) {
                            self.save(context, workspace, false);
                        }
                        discarded.extend(
                            theme::button(ui, tr!("app-discard-changes"), tr!("app-continue-without-them"))
                                .then_some(workspace),
                        );
                    }
                    None if theme::button(ui, tr!("app-close-now"), tr!("app-leave-export-unfinished")) => {
                        self.quit(context)
                    }
                    None => {}
                }
                theme::button(ui, tr!("common-cancel"), tr!("app-go-back-and-change"))
            });
            answers.inner
        });
        self.pending = (!dialog.inner && !dialog.should_close()).then_some((action, discarded));
    }

    /// Writes the preferences, for the next run.
    pub fn remember(&mut self) {
        self.preferences.workspace = self.workspace;
        self.preferences.tree_panels = self.tree.open_panels;
        self.preferences.write(&self.services.library.home);
    }

    fn quit(&mut self, context: &egui::Context) {
        self.quitting = true;
        context.send_viewport_cmd(ViewportCommand::Close);
    }

    pub fn update(&mut self, ui: &mut egui::Ui) {
        let context = ui.ctx().clone();
        if !std::mem::replace(&mut self.has_restored, true) {
            self.preferences.restore(ui);
        }
        viewport::record_keyboard_focus(&context);
        self.forest.document.poll();
        egui::Panel::top("menu").show(ui, |ui| self.menu_bar(ui));
        egui::Panel::bottom("status")
            .exact_size(24.0)
            .show(ui, |ui| ui.horizontal_centered(|ui| self.services.jobs.show(ui)));
        match self.workspace {
            Workspace::Tree => {
                self.tree.show(ui, &mut self.services).into_iter().for_each(|name| self.open(&context, &name))
            }
            Workspace::Forest => self
                .forest
                .show(ui, &mut self.services, self.tree.designs())
                .into_iter()
                .for_each(|name| self.open(&context, &name)),
        }
        let renderer = &self.tree.viewport.renderer;
        if renderer.frame_info().is_some()
            && !renderer.is_busy()
            && !std::mem::replace(&mut self.has_prepared_forest, true)
        {
            self.forest.request_year(self.tree.designs());
        }
        help::show(&context, &mut self.help_open, &self.services.library.home);
        self.handle_dropped_and_picked_files(&context);
        self.poll_loading_run(&context);
        self.confirm_pending_action(&context);
        self.offer_recovery(&context);
        self.autosave();
        self.preferences.record(ui);

        let tree = &self.tree.document;
        let forest = &self.forest.document;
        let (name, changed) = match self.workspace {
            Workspace::Tree => (term(&tree.species.name).into(), tree.is_changed()),
            Workspace::Forest => (
                forest
                    .path
                    .as_deref()
                    .and_then(Path::file_name)
                    .map_or(tr!("app-forest").into(), |name| name.to_string_lossy()),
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
    /// Unlike `ui`, this is called for a minimised window too.
    fn logic(&mut self, context: &egui::Context, _: &mut eframe::Frame) {
        self.intercept_close(context);
    }

    fn ui(&mut self, ui: &mut egui::Ui, _: &mut eframe::Frame) {
        self.update(ui);
    }

    fn on_exit(&mut self) {
        self.remember();
    }
}
