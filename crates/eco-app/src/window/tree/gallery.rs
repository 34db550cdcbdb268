//! The built-in species and the user's own, as thumbnails to pick from.

use std::path::PathBuf;

use eco_core::Species;
use egui::vec2;

use super::thumbnails::Thumbnails;
use crate::language::term;
use crate::window::{Services, theme};
use crate::work::notes::error_for_window;

const THUMBNAIL: egui::Vec2 = vec2(138.0, 170.0);
const MAX_COLUMNS: usize = 7;

pub struct Gallery {
    pub open: bool,
    /// Read again each time that the gallery opens.
    entries: Option<Vec<(PathBuf, Result<Species, String>)>>,
    thumbnails: Thumbnails,
}

impl Gallery {
    pub fn new(context: &egui::Context, services: &Services) -> Self {
        Self { open: false, entries: None, thumbnails: Thumbnails::new(context, services, THUMBNAIL) }
    }

    /// Returns the species that was picked.
    pub fn show(&mut self, context: &egui::Context, services: &mut Services) -> Option<PathBuf> {
        let library = services.library.clone();
        if !self.open {
            self.entries = None;
            return None;
        }
        let entries = self.entries.get_or_insert_with(|| {
            let read = |name: PathBuf| {
                (
                    name.clone(),
                    library
                        .species(&name)
                        .map(|found| found.species)
                        .map_err(|error| error_for_window(&error)),
                )
            };
            library.all_species().into_iter().map(read).collect()
        });
        self.thumbnails.update(
            context,
            services,
            entries.iter().filter_map(|(_, species)| species.clone().ok()).collect(),
        );

        let mut picked = None;
        let room = context.content_rect().size() - vec2(80.0, 140.0);
        let columns = ((room.x / (THUMBNAIL.x + 12.0)) as usize).clamp(1, MAX_COLUMNS);
        let dialog = egui::Modal::new(egui::Id::unique("gallery")).show(context, |ui| {
            ui.heading(tr!("common-species"));
            ui.spacing_mut().button_padding = vec2(2.0, 2.0);
            egui::ScrollArea::vertical().max_height(room.y).min_scrolled_height(room.y.min(420.0)).show(
                ui,
                |ui| {
                    let (examples, trees): (Vec<_>, Vec<_>) = entries
                        .iter()
                        .partition(|(name, _)| eco_io::presets::is_model_example(&name.to_string_lossy()));
                    for (heading, entries) in
                        [(None, trees), (Some(tr!("gallery-examples-of-tree-models")), examples)]
                    {
                        heading.into_iter().for_each(|heading| _ = ui.strong(heading));
                        for row in entries.chunks(columns) {
                            ui.horizontal_top(|ui| {
                                for (name, species) in row {
                                    if tile(ui, name, species, &self.thumbnails) {
                                        picked = Some(name.clone());
                                    }
                                }
                            });
                        }
                    }
                },
            );
            ui.reset_style();
            ui.weak(tr!("gallery-species-that-you-save", file = library.species_folder().display()));
            theme::button(ui, tr!("common-close"), tr!("in-place-go-back-esc"))
        });
        self.open = picked.is_none() && !dialog.inner && !dialog.should_close();
        picked
    }
}

/// True when it is clicked.
fn tile(
    ui: &mut egui::Ui,
    name: &std::path::Path,
    species: &Result<Species, String>,
    thumbnails: &Thumbnails,
) -> bool {
    thumbnails
        .tile(ui, species.as_ref().ok(), term(&crate::library::label_of(name)), false)
        .on_hover_text(species.as_ref().map_or_else(String::as_str, |species| {
            term(if species.description.is_empty() { &species.name } else { &species.description })
        }))
        .clicked()
}
