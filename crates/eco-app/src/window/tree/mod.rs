//! The Tree workspace: sliders on the left, the tree in the middle, and the model's own editor on the right.

mod document;
// TEMP-ALIAS
pub mod easel {
    pub use crate::window::tree_renderer::{
        TreeFrameInfo as Facts, TreeRenderer as TreeEasel, TreeRequest as Sitting,
    };
}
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

use self::export::Export;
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
use crate::work::tree_pipeline::Specimen;

pub struct TreeWorkspace {
    pub document: Document,
    pub settings: Settings,
    pub graphs: GraphsPanel,
    pub stage: TreeViewport,
    pub export: Export,
    pub dropped_image: Option<PathBuf>,
    levels: LevelsPanel,
    light: LightPanel,
    gallery: Gallery,
    /// What the user should know of how the species was read.
    notes: Vec<String>,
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
            stage: TreeViewport::new(context, services.renderer.clone()),
            export: Export::default(),
            dropped_image: None,
            levels: LevelsPanel::default(),
            light: LightPanel::default(),
            gallery: Gallery::new(context, services),
            notes: Vec::new(),
            saved_designs: Vec::new(),
        }
    }

    pub fn open(&mut self, LoadedSpecies { species, file, notes }: LoadedSpecies) {
        // Another program's file is never written to.
        (self.document, self.notes) =
            (Document::new(species, file.filter(|file| !eco_io::species::is_foreign(file))), notes);
        self.start_afresh();
    }

    fn start_afresh(&mut self) {
        self.graphs.forget();
        self.stage.reframe();
        (self.settings.age, self.settings.growing, self.settings.stage) = (1.0, false, None);
    }

    /// The species as the designer has them, the open one first, each with its file if it has one.
    pub fn designs(&self) -> Designs {
        let species = std::iter::once(&self.document.species).chain(&self.saved_designs).cloned().collect();
        Designs { species, open_file: self.document.path.clone() }
    }

    fn specimen(&self) -> Specimen {
        let Settings { seed, age, season, .. } = self.settings;
        let mut species = self.document.species.clone();
        species.shape = self.settings.stage.map_or(species.shape.clone(), |stage| species.shape.up_to(stage));
        Specimen { species, seed, age, season, detail: self.settings.detail(), skeleton: None }
    }

    /// Shows the workspace. Gives a species that the user wants opened.
    pub fn show(&mut self, ui: &mut Ui, services: &mut Services) -> Option<PathBuf> {
        self.stage.collect(ui.ctx());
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
        frame.show(ui, |ui| self.stage.show(ui, specimen, &self.settings, &mut self.graphs));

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
        let (skeleton, stage) = (self.stage.skeleton(), &mut self.settings.stage);
        self.graphs.highlight = None;
        match &mut self.document.species.shape {
            Shape::WeberPenn(shape) => self.levels.show(ui, shape, stage),
            Shape::Light(shape) => self.light.show(ui, shape, skeleton, stage),
            Shape::LSystem(shape) => grammar_panel::show(
                ui,
                shape,
                self.stage.painter.error.as_ref().and_then(|error| error.downcast_ref()),
            ),
            _ => self.graphs.show(ui, &mut self.document, skeleton),
        }
    }
}
