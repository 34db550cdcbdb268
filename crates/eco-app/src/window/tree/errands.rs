//! Saving, screenshots and images: all that the workspace asks for a path to do.

use std::path::{Path, PathBuf};

use super::TreeSpace;
use crate::window::picker::Wanted;
use crate::window::{self, Services, recent, theme};
use crate::work::tree_export::TreeExport;

/// What this workspace may want a path for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Errand {
    Save,
    Screenshot,
    Export,
    BarkImage,
    LeafImage,
}

impl From<Errand> for window::Errand {
    fn from(errand: Errand) -> Self {
        Self::Tree(errand)
    }
}

impl TreeSpace {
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
                .start(move |progress| TreeExport::new(studio).picture(&specimen, &view, &path, progress)),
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

    pub(super) fn ask_about_dropped_image(&mut self, context: &egui::Context, services: &mut Services) {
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
