//! The Tree workspace: sliders on the left, the tree in the middle, and the graphs on the right.

mod document;
mod easel;
mod export;
mod gallery;
mod graph;
mod graphs_panel;
mod scale;
mod settings;
mod stage;

use std::path::{Path, PathBuf};

use eco_core::Species;
use eco_core::forest::Ecology;
use eco_core::parameter::Parameters;
use eco_core::tree::{Look, StrandShape};
use egui::{Key, Ui};

use self::document::Document;
use self::export::Export;
use self::gallery::Gallery;
use self::graphs_panel::GraphsPanel;
use self::settings::Settings;
use self::stage::Stage;
use super::picker::Wanted;
use super::viewport::pressed;
use super::{Services, fields, recent, theme};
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
    gallery: Gallery,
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
            gallery: Gallery::new(context, services),
            saved_designs: Vec::new(),
        }
    }

    pub fn open(&mut self, species: Species, path: Option<PathBuf>) {
        self.document = Document::new(species, path);
        self.graphs.forget();
        self.stage.reframe();
        (self.settings.age, self.settings.growing) = (1.0, false);
    }

    /// The species as the designer has them, the open one first, each with its file if it has one.
    pub fn designs(&self) -> super::forest::Designs {
        let species = std::iter::once(&self.document.species).chain(&self.saved_designs).cloned().collect();
        super::forest::Designs { species, open_file: self.document.path.clone() }
    }

    fn specimen(&self) -> Specimen {
        let Settings { seed, age, season, .. } = self.settings;
        Specimen { species: self.document.species.clone(), seed, age, season, detail: self.settings.detail() }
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
                self.graphs.show(ui, &mut self.document, self.stage.skeleton());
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

        let mut image_wanted = None;
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            theme::section(ui, "Shape", StrandShape::HELP, true, |ui| {
                _ = fields::show(ui, species.shape.fields())
            });
            theme::section(ui, "Look", Look::HELP, true, |ui| {
                image_wanted = fields::show(ui, species.look.fields())
            });
            theme::section(ui, "Ecology", Ecology::HELP, false, |ui| {
                fields::show(ui, species.ecology.fields());
                // The three ages push one another along, so that they stay in order.
                let ecology = &mut species.ecology;
                ecology.old_age = ecology.old_age.max(ecology.maturity);
                ecology.life_span = ecology.life_span.max(ecology.old_age);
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
