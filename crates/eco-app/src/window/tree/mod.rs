//! The Tree workspace: sliders on the left, the tree in the middle, and the model's own editor on the right.

mod document;
mod export;
mod file_actions;
mod gallery;
mod grammar_panel;
mod graph;
mod graphs_panel;
mod levels_panel;
mod light_panel;
mod scale;
mod settings;
mod species_panel;
mod viewport;

use std::path::PathBuf;

use eco_core::Species;
use eco_core::tree::Shape;
use egui::{Key, Ui};

use self::document::Document;

use self::export::ExportDialog;
use self::gallery::Gallery;
use self::graphs_panel::GraphsPanel;
use self::levels_panel::LevelsPanel;
use self::light_panel::LightPanel;
use self::settings::Settings;
use self::viewport::TreeViewport;
use super::Services;
use super::designs::Designs;
use super::file_action::TreeFileAction;
use super::viewport::key_pressed;
use crate::library::LoadedSpecies;
use crate::work::notes::Note;
use crate::work::tree_pipeline::Specimen;
use crate::work::wording;

pub struct TreeWorkspace {
    pub document: Document,
    pub settings: Settings,
    pub graphs: GraphsPanel,
    pub viewport: TreeViewport,
    pub export: ExportDialog,
    pub dropped_image: Option<PathBuf>,
    levels: LevelsPanel,
    light: LightPanel,
    gallery: Gallery,
    /// The reader's notes on the open species.
    notes: Vec<Note>,
    /// The species that have been saved since the window opened.
    saved_designs: Vec<Species>,
}

impl TreeWorkspace {
    pub fn new(context: &egui::Context, services: &Services) -> Self {
        let first =
            eco_io::presets::species_names().next().and_then(eco_io::presets::species).unwrap_or_default();
        Self {
            document: Document::new(first, None),
            settings: Settings::default(),
            graphs: GraphsPanel::default(),
            viewport: TreeViewport::new(context, services.renderer.clone()),
            export: ExportDialog::default(),
            dropped_image: None,
            levels: LevelsPanel::default(),
            light: LightPanel::default(),
            gallery: Gallery::new(context, services),
            notes: Vec::new(),
            saved_designs: Vec::new(),
        }
    }

    pub fn open(&mut self, loaded: LoadedSpecies) {
        self.notes = wording::species_notes(&loaded);
        let LoadedSpecies { species, file, .. } = loaded;
        // Another program's file is never written to.
        self.document = Document::new(species, file.filter(|file| !eco_io::species::is_foreign(file)));

        self.reset_view_state();
    }

    fn reset_view_state(&mut self) {
        self.graphs.reset();
        self.viewport.reframe();
        self.settings.age = 1.0;
        self.settings.growing = false;
        self.settings.shown_up_to = None;
    }

    /// The species as edited here, the open one first, each with its file if it has one.
    pub fn designs(&self) -> Designs {
        let species = std::iter::once(&self.document.species).chain(&self.saved_designs).cloned().collect();
        Designs { species, open_file: self.document.path.clone() }
    }

    fn specimen(&self) -> Specimen {
        let Settings { seed, age, season, .. } = self.settings;
        let mut species = self.document.species.clone();
        species.shape = self
            .settings
            .shown_up_to
            .map_or(species.shape.clone(), |shown_up_to| species.shape.up_to(shown_up_to));
        Specimen { species, seed, age, season, detail: self.settings.detail(), skeleton: None }
    }

    /// Shows the workspace. Returns a species that the user wants opened.
    pub fn show(&mut self, ui: &mut Ui, services: &mut Services) -> Option<PathBuf> {
        self.viewport.poll(ui.ctx());
        self.settings.advance(ui);
        self.gallery.open ^= key_pressed(ui, Key::G);

        egui::Panel::left("species")
            .default_size(280.0)
            .size_range(260.0..=480.0)
            .show(ui, |ui| self.sliders(ui, services));
        let widest = (ui.available_width() - 160.0).max(380.0);
        egui::Panel::right("graphs").default_size(470.0).size_range(380.0..=widest).show(ui, |ui| {
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                self.editor(ui);
                ui.separator();
                self.settings.show(ui);
            });
        });
        egui::Panel::bottom("age").show(ui, |ui| self.settings.age_bar(ui));
        let specimen = self.specimen();
        let frame = egui::CentralPanel::no_frame();
        frame.show(ui, |ui| self.viewport.show(ui, specimen, &self.settings, &mut self.graphs));

        if let Some((wanted, extensions)) =
            self.export.show(ui.ctx(), &self.document.species.name, &mut self.settings)
        {
            services.picker.ask(ui.ctx(), TreeFileAction::Export, "Export the tree", wanted, &extensions);
        }
        self.ask_about_dropped_image(ui.ctx(), services);
        self.document.history.commit_when_idle(ui, &self.document.species);
        self.gallery.show(ui.ctx(), services)
    }

    fn editor(&mut self, ui: &mut Ui) {
        let skeleton = self.viewport.skeleton();
        let shown_up_to = &mut self.settings.shown_up_to;
        self.graphs.highlight = None;
        match &mut self.document.species.shape {
            Shape::Strand(_) => self.graphs.show(ui, &mut self.document, skeleton),
            Shape::WeberPenn(shape) => self.levels.show(ui, shape, shown_up_to),
            Shape::Light(shape) => self.light.show(ui, shape, skeleton, shown_up_to),
            Shape::LSystem(shape) => grammar_panel::show(
                ui,
                shape,
                self.viewport.renderer.error.as_ref().and_then(|error| error.downcast_ref()),
            ),
            // `Shape` is non-exhaustive, so the compiler cannot ask for a new model's editor. A test does.
            _ => _ = ui.weak("This model has no editor. Its parameters are on the left."),
        }
    }
}
