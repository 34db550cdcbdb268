//! The Tree workspace: sliders on the left, the tree in the middle, and the model's own editor on the right.

mod document;
pub mod easel;
mod export;
mod gallery;
mod grammar_panel;
mod graph;
mod graphs_panel;
mod levels_panel;
mod light_panel;
mod scale;
mod settings;
mod stage;

use std::path::{Path, PathBuf};

use eco_core::Species;
use eco_core::forest::Ecology;
use eco_core::parameter::{Field, Parameters, Value};
use eco_core::tree::{Look, Shape};
use egui::{Key, Ui};

use self::document::Document;
use self::export::Export;
use self::gallery::Gallery;
use self::graphs_panel::GraphsPanel;
use self::levels_panel::LevelsPanel;
use self::light_panel::LightPanel;
use self::settings::Settings;
use self::stage::Stage;
use super::picker::Wanted;
use super::viewport::pressed;
use super::{Services, fields, recent, theme};
use crate::library::Found;
use crate::work::tree_export;
use crate::work::tree_stage::Specimen;

/// What this workspace may want a path for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Errand {
    Save,
    Screenshot,
    Export,
    BarkImage,
    LeafImage,
}

pub struct TreeSpace {
    pub document: Document,
    pub settings: Settings,
    pub graphs: GraphsPanel,
    pub stage: Stage,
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

impl From<Errand> for super::Errand {
    fn from(errand: Errand) -> Self {
        Self::Tree(errand)
    }
}

impl TreeSpace {
    pub fn new(context: &egui::Context, services: &Services) -> Self {
        let first =
            eco_io::presets::species_names().next().and_then(eco_io::presets::species).unwrap_or_default();
        Self {
            document: Document::new(first, None),
            settings: Settings::default(),
            graphs: GraphsPanel::default(),
            stage: Stage::new(context, services.studio.clone()),
            export: Export::default(),
            dropped_image: None,
            levels: LevelsPanel::default(),
            light: LightPanel::default(),
            gallery: Gallery::new(context, services),
            notes: Vec::new(),
            saved_designs: Vec::new(),
        }
    }

    pub fn open(&mut self, Found { species, file, notes }: Found) {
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
    pub fn designs(&self) -> super::forest::Designs {
        let species = std::iter::once(&self.document.species).chain(&self.saved_designs).cloned().collect();
        super::forest::Designs { species, open_file: self.document.path.clone() }
    }

    fn specimen(&self) -> Specimen {
        let Settings { seed, age, season, .. } = self.settings;
        let mut species = self.document.species.clone();
        species.shape = self.settings.stage.map_or(species.shape.clone(), |stage| species.shape.up_to(stage));
        Specimen { species, seed, age, season, detail: self.settings.detail(), skeleton: None }
    }

    pub fn save(&mut self, context: &egui::Context, services: &mut Services, ask_where: bool) {
        match self.document.path.clone().filter(|_| !ask_where) {
            Some(path) => self.finish(Errand::Save, path, services),
            None => {
                // A species in the user's own folder shows in the gallery, so offer that first.
                let own = services.library.species_folder();
                if self.document.path.is_none() && std::fs::create_dir_all(&own).is_ok() {
                    services.picker.start_next_in(own);
                }
                // A file with a built-in species' name could not be told from it.
                let stem = eco_io::safe_file_stem(&self.document.species.name);
                let name = if eco_io::presets::species(&stem).is_some() {
                    format!("my-{stem}.ron")
                } else {
                    format!("{stem}.ron")
                };
                services.picker.ask(context, Errand::Save, "Save the species", Wanted::New(name), &["ron"]);
            }
        }
    }

    pub fn ask_for_screenshot(&self, context: &egui::Context, services: &mut Services) {
        let name = format!("{}.png", eco_io::safe_file_stem(&self.document.species.name));
        services.picker.ask(
            context,
            Errand::Screenshot,
            "Save a screenshot",
            Wanted::New(name),
            eco_io::image::EXTENSIONS,
        );
    }

    /// Does what a path was picked for.
    pub fn finish(&mut self, errand: Errand, path: PathBuf, services: &mut Services) {
        let (specimen, view, studio) =
            (self.specimen(), self.stage.view(&self.settings), services.studio.clone());
        match errand {
            Errand::Save => {
                if services.jobs.tell(self.document.save(&path)).is_some() {
                    services.jobs.news = format!("Saved {}", path.display());
                    recent::add(&services.library, &path);
                    self.saved_designs.insert(0, self.document.species.clone());
                }
            }
            Errand::Screenshot => services
                .jobs
                .start(move |progress| tree_export::picture(&studio, &specimen, &view, &path, progress)),
            Errand::Export => self.export.start(specimen, view, path, services),
            Errand::BarkImage | Errand::LeafImage => {
                if services.jobs.tell(eco_io::image::read_texture(&path).map_err(Into::into)).is_some() {
                    let look = &mut self.document.species.look;
                    let image =
                        if errand == Errand::BarkImage { &mut look.bark_image } else { &mut look.leaf_image };
                    *image = Some(path.to_string_lossy().into_owned());
                }
            }
        }
    }

    /// Shows the workspace. Gives a species that the user wants opened.
    pub fn show(&mut self, ui: &mut Ui, services: &mut Services) -> Option<PathBuf> {
        self.stage.collect(ui.ctx());
        self.settings.advance(ui);
        self.gallery.open ^= pressed(ui, Key::G);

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
            services.picker.ask(ui.ctx(), Errand::Export, "Export the tree", wanted, &extensions);
        }
        self.ask_about_dropped_image(ui.ctx(), services);
        self.document.history.watch(ui, &self.document.species);
        self.gallery.show(ui.ctx(), &services.library)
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

    /// The choice of a model, and those of its parameters that its editor does not have. True if another
    /// model was chosen.
    fn shape(ui: &mut Ui, shape: &mut Shape) -> bool {
        let mut model = shape.describe()[0];
        let models = Shape::kinds()
            .into_iter()
            .map(|kind| kind.describe())
            .map(|[name, label, help]| (name, label.to_owned(), help));
        fields::row(
            ui,
            "Model",
            "How the branches are made. Another model starts from its own defaults; Undo brings this one back.",
            |ui| fields::select(ui, "model", &mut model, models),
        );
        let other = Shape::kinds()
            .into_iter()
            .find(|kind| kind.describe()[0] == model && model != shape.describe()[0]);
        let changed = other.map(|other| *shape = other).is_some();
        let notation = if let Shape::LSystem(own) = shape { Some(own.notation) } else { None };
        let is_here = |field: &Field<'_>| match (field.spec.name, notation) {
            (name, Some(notation)) => {
                grammar_panel::applies(name, notation) && !grammar_panel::FIELDS.contains(&name)
            }
            (name, None) => !(matches!(name, "sun" | "leaves") && matches!(field.value, Value::Group(_))),
        };
        fields::show(ui, shape.fields().into_iter().filter(is_here));
        changed
    }

    fn sliders(&mut self, ui: &mut Ui, services: &mut Services) {
        let species = &mut self.document.species;
        ui.add_space(6.0);
        ui.horizontal(|ui| {
            self.gallery.open |= theme::button(ui, "Gallery…", "Pick a species to start from (G).");
            let name = egui::TextEdit::singleline(&mut species.name)
                .font(egui::TextStyle::Heading)
                .desired_width(f32::INFINITY);
            ui.add(name).on_hover_text(
                "The species' name. In the forest it stands in for any species of the same name.",
            );
        });
        fields::row(ui, "Individual", "The seed that picks one tree of the species.", |ui| {
            let seed = ui.add(fields::number(&mut self.settings.seed).speed(0.1));
            if theme::button(ui, "Next", "Show another tree of the same species (N).") {
                self.settings.next_individual();
            }
            seed
        });
        ui.separator();

        let (mut image_wanted, mut remodelled) = (None, false);
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            self.notes
                .iter()
                .for_each(|note| _ = ui.label(egui::RichText::new(note).color(theme::WARNING).size(11.5)));
            theme::section(ui, "Shape", species.shape.describe()[2], true, |ui| {
                remodelled = Self::shape(ui, &mut species.shape)
            });
            theme::section(ui, "Look", Look::HELP, true, |ui| {
                let (has_image, lobed) = (species.look.leaf_image.is_some(), species.look.lobes > 0);
                let matters =
                    |name: &str| (has_image || name != "leaf_cutoff") && (lobed || name != "lobe_depth");
                image_wanted = fields::show(
                    ui,
                    species.look.fields().into_iter().filter(|field| matters(field.spec.name)),
                )
            });
            theme::section(ui, "Ecology", Ecology::HELP, false, |ui| {
                let before = species.ecology.clone();
                fields::show(ui, species.ecology.fields());
                species.ecology.keep_ages_in_order(&before);
            });
            theme::section(
                ui,
                "Description",
                "A line about the species, shown in the gallery.",
                false,
                |ui| {
                    ui.add(
                        egui::TextEdit::multiline(&mut species.description)
                            .desired_rows(2)
                            .desired_width(f32::INFINITY),
                    );
                },
            );
        });
        if remodelled {
            self.start_afresh();
        }
        if let Some(field) = image_wanted {
            let errand = if field == "bark_image" { Errand::BarkImage } else { Errand::LeafImage };
            services.picker.ask(
                ui.ctx(),
                errand,
                "Choose an image",
                Wanted::Existing,
                eco_io::image::EXTENSIONS,
            );
        }
    }

    fn ask_about_dropped_image(&mut self, context: &egui::Context, services: &mut Services) {
        let Some(path) = self.dropped_image.take() else { return };
        let dialog = egui::Modal::new(egui::Id::unique("dropped image")).show(context, |ui| {
            ui.heading(format!("Use {} as…", Path::new(path.file_name().unwrap_or_default()).display()));
            ui.weak("To open a height map, drop it on the Forest workspace.");
            let answers = [
                ("Leaves", Some(Errand::LeafImage), "Put it on the cards of foliage."),
                ("Bark", Some(Errand::BarkImage), "Tile it over the wood."),
                ("Cancel", None, "Do not use it."),
            ];
            ui.horizontal(|ui| {
                answers.into_iter().filter(|(label, _, help)| theme::button(ui, label, help)).last()
            })
            .inner
        });
        match dialog.inner {
            Some((_, Some(errand), _)) => self.finish(errand, path, services),
            None if !dialog.should_close() => self.dropped_image = Some(path),
            _ => {}
        }
    }
}
