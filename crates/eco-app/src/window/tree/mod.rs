//! The Tree workspace: sliders on the left, the tree in the middle, and the model's own editor on the right.

mod components;
mod document;
mod export;
mod file_actions;
mod fitting;
mod gallery;
mod grammar_panel;
mod graph;
mod graphs_panel;
mod levels_panel;
mod light_panel;
mod limb_tools;
mod organs_panel;
mod photograph;
mod scale;
mod settings;
mod shaping_panel;
mod sheets;
mod size_tools;
mod species_panel;
mod thumbnails;
mod tools;
mod viewport;

use std::path::PathBuf;

use eco_core::Species;
use eco_core::tree::Shape;
use egui::{Key, Ui};

use self::components::ComponentEditor;
use self::document::Document;
use self::organs_panel::OrgansPanel;
use eco_core::tree::components::Kind;

use self::export::ExportDialog;
use self::fitting::Fitter;
use self::gallery::Gallery;
use self::graphs_panel::GraphsPanel;
use self::levels_panel::LevelsPanel;
use self::light_panel::LightPanel;
use self::photograph::Photograph;
use self::settings::Settings;
use self::sheets::Sheets;
use self::tools::Tools;
use self::viewport::{Overlays, TreeViewport};
use super::designs::Designs;
use super::file_action::TreeFileAction;
use super::viewport::key_pressed;
use super::{Services, fields, theme};
use crate::language::term;
use crate::library::LoadedSpecies;
use crate::work::notes::Note;
use crate::work::tree_pipeline::Specimen;
use crate::work::wording;

/// The least widths of the two panels, and the width that they leave to the tree if they can.
const MIN_PANEL_WIDTHS: [f32; 2] = [215.0, 330.0];
const VIEWPORT_WIDTH: f32 = 440.0;
const FOLD_BUTTON_WIDTH: f32 = 18.0;

/// The tabs of the right panel.
#[derive(Clone, Copy, Debug, PartialEq, Hash)]
enum Tab {
    Editor,
    Shaping,
    Organs,
}

pub struct TreeWorkspace {
    pub document: Document,
    pub settings: Settings,
    pub graphs: GraphsPanel,
    pub viewport: TreeViewport,
    pub export: ExportDialog,
    pub dropped_image: Option<PathBuf>,
    pub fitter: Fitter,
    tools: Tools,
    photograph: Option<Photograph>,
    sheets: Sheets,
    tab: Tab,
    pub components: ComponentEditor,
    pub organs: OrgansPanel,
    /// The number of components of the organ that the view showed alone. It is framed anew when that changes.
    shown_organ: Option<usize>,
    /// Whether the left panel and the right one are open.
    pub open_panels: [bool; 2],
    /// The shapes that this species has had in other models, which return when those are chosen again.
    other_shapes: Vec<Shape>,
    levels: LevelsPanel,
    light: LightPanel,
    gallery: Gallery,
    /// The reader's notes on the open species.
    notes: Vec<Note>,
    /// The species that have been saved since the window opened.
    saved_designs: Vec<Species>,
}

impl TreeWorkspace {
    pub fn new(context: &egui::Context, services: &Services, is_software: bool) -> Self {
        let first =
            eco_io::presets::species_names().next().and_then(eco_io::presets::species).unwrap_or_default();
        Self {
            document: Document::new(first, None),
            settings: Settings::default(),
            graphs: GraphsPanel::default(),
            viewport: TreeViewport::new(context, services.renderer.clone(), is_software),
            export: ExportDialog::default(),
            dropped_image: None,
            fitter: Fitter::new(context),
            tools: Tools::default(),
            photograph: None,
            sheets: Sheets::new(context, services),
            tab: Tab::Editor,
            components: ComponentEditor::default(),
            organs: OrgansPanel::default(),
            shown_organ: None,
            open_panels: [true; 2],
            other_shapes: Vec::new(),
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
        self.other_shapes.clear();
        self.settings.leaves = true;
        self.export.seeds.clear();
        self.reset_view_state();
    }

    fn reset_view_state(&mut self) {
        self.graphs.reset();
        self.components = ComponentEditor::default();
        self.organs = OrgansPanel::default();
        self.viewport.reframe();
        self.fitter.reset();
        self.settings.growing = false;
        self.settings.shown_up_to = None;
    }

    /// The species as edited here, the open one first, each with its file if it has one.
    pub fn designs(&self) -> Designs {
        let mut species: Vec<Species> =
            std::iter::once(&self.document.species).chain(&self.saved_designs).cloned().collect();
        species.iter_mut().for_each(|species| species.individual = Default::default());
        Designs { species, open_file: self.document.path.clone() }
    }

    fn specimen(&self) -> Specimen {
        let mut species = self.document.species.clone();
        self.fitter.preview.iter().for_each(|fitted| fitted.apply_to(&mut species));
        species.shape = self
            .settings
            .shown_up_to
            .map_or(species.shape.clone(), |shown_up_to| species.shape.up_to(shown_up_to));
        Specimen {
            detail: self.export.model.detail(self.settings.budget(), self.settings.level),
            ..Specimen::of(species)
        }
    }

    /// Shows the workspace. Returns a species that the user wants opened.
    pub fn show(&mut self, ui: &mut Ui, services: &mut Services) -> Option<PathBuf> {
        self.viewport.poll(ui.ctx());
        self.fitter.poll(&mut self.document.species, services);
        self.settings.advance(ui, &mut self.document.species.individual);
        self.gallery.open ^= key_pressed(ui, Key::G);
        self.panels(ui, services);

        egui::Panel::top("tools").show(ui, |ui| self.tool_bar(ui));
        egui::Panel::bottom("age")
            .show(ui, |ui| self.settings.age_bar(ui, &mut self.document.species.individual));
        egui::CentralPanel::no_frame().show(ui, |ui| {
            let species = &self.document.species;
            let preview = self.organs.preview(species).filter(|_| self.tab == Tab::Organs);
            let organ = self.organs.shown_alone(species).filter(|_| preview.is_some());
            let shown_organ = organ.map(|(organ, _)| organ.graph.components.len());
            if std::mem::replace(&mut self.shown_organ, shown_organ) != shown_organ {
                self.viewport.reframe();
            }
            let components = match (self.organs.shown_alone(species), &species.shape) {
                (Some((organ, _)), _) if preview.is_some() => {
                    Some((&mut self.organs.editor, organ.graph.clone()))
                }
                (_, Shape::Components(graph)) if self.tab == Tab::Editor => {
                    Some((&mut self.components, graph.clone()))
                }
                _ => None,
            };
            let overlays = Overlays {
                components,
                graphs: &mut self.graphs,
                tools: &mut self.tools,
                fitter: &mut self.fitter,
                photograph: self.photograph.as_ref(),
            };
            self.viewport.show(ui, &mut self.document.species, &self.settings, overlays);
            let mut view = self.viewport.view(&self.settings);
            view.highlight = self.graphs.highlight;
            view.transparent = self.photograph.is_some();
            let is_moving = self.settings.is_animated()
                || self.fitter.is_running()
                || ui.input(|input| input.pointer.any_down());
            self.viewport.request(
                ui.ctx(),
                preview.map_or_else(|| self.specimen(), Specimen::of),
                view,
                is_moving,
            );
        });

        self.export.open |=
            self.sheets.show(ui.ctx(), services, &mut self.document.species, &mut self.export.seeds);
        if let Some((wanted, extensions)) =
            self.export.show(ui.ctx(), &self.document.species, &mut self.settings)
        {
            services.picker.ask(
                ui.ctx(),
                TreeFileAction::Export,
                tr!("tree-export-tree"),
                wanted,
                &extensions,
            );
        }
        self.ask_about_dropped_image(ui.ctx(), services);
        if !self.settings.growing {
            self.document.history.commit_when_idle(ui, &self.document.species);
        }
        self.gallery.show(ui.ctx(), services)
    }

    /// The two side panels. In a narrow window they give way to the tree.
    fn panels(&mut self, ui: &mut Ui, services: &mut Services) {
        let [left, right] = MIN_PANEL_WIDTHS;
        self.graphs.highlight = None;
        if self.open_panels[0] {
            let spare = ui.available_width() - VIEWPORT_WIDTH - right * f32::from(self.open_panels[1]);
            let panel = egui::Panel::left("species")
                .default_size(280.0_f32.min(spare - 20.0).max(left))
                .size_range(left..=spare.clamp(left, 480.0));
            panel.show(ui, |ui| self.sliders(ui, services));
        }
        if self.open_panels[1] {
            let widest = (ui.available_width() - VIEWPORT_WIDTH + 40.0).max(right);
            let panel = egui::Panel::right("graphs")
                .default_size(470.0_f32.min(widest - 40.0).max(right))
                .size_range(right..=widest);
            panel.show(ui, |ui| {
                ui.add_space(4.0);
                let [_, model, help] = self.document.species.shape.describe().map(term);
                let tabs = [
                    (Tab::Editor, tr!("tree-editor", model), help),
                    (Tab::Shaping, tr!("tree-shaping").to_owned(), tr!("tree-size-outline-lean-trunks")),
                    (Tab::Organs, tr!("tree-organs").to_owned(), tr!("tree-flowers-fruit-and-cones")),
                ];
                fields::segmented_control(
                    ui,
                    &mut self.tab,
                    tabs.iter().map(|(tab, label, help)| (*tab, label.as_str(), *help)),
                );
                ui.separator();
                egui::ScrollArea::vertical().id_salt(self.tab).auto_shrink(false).show(ui, |ui| {
                    match self.tab {
                        Tab::Editor => self.editor(ui),
                        Tab::Shaping => self.shaping_panel(ui, services),
                        Tab::Organs => self.organs.show(ui, &mut self.document.species),
                    }
                    ui.separator();
                    self.settings.show(ui, &mut self.document.species.individual);
                });
            });
        }
    }

    fn tool_bar(&mut self, ui: &mut Ui) {
        ui.add_space(3.0);
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            ui.spacing_mut().button_padding.x = if ui.available_width() < VIEWPORT_WIDTH { 3.0 } else { 5.0 };
            let [left, right] = &mut self.open_panels;
            *left ^= theme::button(ui, if *left { "«" } else { "»" }, tr!("tree-fold-left-panel-away"));
            // In a narrow window the tools scroll, and leave room for the last button.
            let room = egui::ScrollArea::horizontal().max_width(ui.available_width() - FOLD_BUTTON_WIDTH);
            if room.show(ui, |ui| self.tools.bar(ui)).inner {
                // Sizes and edits are those of the full-grown tree.
                self.document.species.individual.age = 1.0;
                self.tab = Tab::Shaping;
            }
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                *right ^=
                    theme::button(ui, if *right { "»" } else { "«" }, tr!("tree-fold-right-panel-away"));
            });
        });
        ui.add_space(1.0);
    }

    fn editor(&mut self, ui: &mut Ui) {
        let skeleton = self.viewport.skeleton();
        let shown_up_to = &mut self.settings.shown_up_to;
        match &mut self.document.species.shape {
            Shape::Strand(_) => self.graphs.show(ui, &mut self.document, skeleton),
            Shape::WeberPenn(shape) => self.levels.show(ui, shape, shown_up_to),
            Shape::Light(shape) => self.light.show(ui, shape, skeleton, shown_up_to),
            Shape::Components(graph) => self.components.show(ui, graph, Kind::all()),
            Shape::LSystem(shape) => grammar_panel::show(
                ui,
                shape,
                self.viewport.renderer.error.as_ref().and_then(|error| error.downcast_ref()),
            ),
            // `Shape` is non-exhaustive, so the compiler cannot ask for a new model's editor. A test does.
            _ => _ = ui.weak(tr!("tree-this-model-has-no")),
        }
    }
}
