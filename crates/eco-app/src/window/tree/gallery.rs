//! The built-in species and the user's own, as pictures to pick from.

use std::collections::HashMap;
use std::path::PathBuf;
use std::time::Duration;

use eco_core::Species;
use eco_core::tree::Detail;
use eco_render::View;
use egui::{ColorImage, TextureHandle, vec2};

use crate::library::Library;
use crate::window::painter::image_of;
use crate::window::worker::Worker;
use crate::window::{Services, theme};
use crate::work::tree_stage::{Specimen, TreeStage};

const THUMBNAIL: egui::Vec2 = vec2(138.0, 170.0);

/// The species that need a picture, by name or path, and its size in pixels.
type Wanted = (Vec<(PathBuf, Species)>, [u32; 2]);

pub struct Gallery {
    pub open: bool,
    /// Read afresh each time that the gallery opens.
    entries: Option<Vec<(PathBuf, Result<Species, String>)>>,
    thumbnails: HashMap<PathBuf, (Species, TextureHandle)>,
    worker: Worker<Wanted, (PathBuf, Species, ColorImage)>,
}

impl Gallery {
    pub fn new(context: &egui::Context, services: &Services) -> Self {
        let studio = services.studio.clone();
        let worker = Worker::spawn(context, move |(wanted, size): Wanted, desk| {
            for (name, species) in wanted.into_iter().take_while(|_| !desk.is_superseded(Duration::ZERO)) {
                let specimen = Specimen { detail: Detail::new(Some(40_000), 0), ..Specimen::of(species) };
                // One that cannot be drawn has no picture, and says why when it is opened.
                let (mut stage, aspect) = (TreeStage::default(), THUMBNAIL.x / THUMBNAIL.y);
                let view = stage.camera(&specimen, aspect).map(|camera| View::new(camera, size));
                if let Ok(frame) = view.and_then(|view| stage.draw(&studio, &specimen, &view)) {
                    desk.reply((name, specimen.species, image_of(&frame.picture)));
                }
            }
        });
        Self { open: false, entries: None, thumbnails: HashMap::new(), worker }
    }

    /// Gives the species that was picked.
    pub fn show(&mut self, context: &egui::Context, library: &Library) -> Option<PathBuf> {
        for (name, species, image) in self.worker.replies() {
            self.thumbnails.insert(
                name,
                (species, context.load_texture("thumbnail", image, egui::TextureOptions::LINEAR)),
            );
        }
        if !self.open {
            self.entries = None;
            return None;
        }
        let entries = self.entries.get_or_insert_with(|| {
            let read = |name: PathBuf| {
                (
                    name.clone(),
                    library.species(&name).map(|found| found.species).map_err(|error| format!("{error:#}")),
                )
            };
            let entries: Vec<_> = library.all_species().into_iter().map(read).collect();
            let readable =
                entries.iter().filter_map(|(name, species)| Some((name.clone(), species.clone().ok()?)));
            let stale = readable.filter(|(name, species)| {
                self.thumbnails.get(name).is_none_or(|(drawn, _)| drawn != species)
            });
            self.worker.want((
                stale.collect(),
                [THUMBNAIL.x, THUMBNAIL.y].map(|side| (side * context.pixels_per_point()) as u32),
            ));
            entries
        });

        let (mut picked, room) = (None, context.content_rect().size() - vec2(80.0, 140.0));
        let columns = ((room.x / (THUMBNAIL.x + 12.0)) as usize).clamp(1, 7);
        let dialog = egui::Modal::new(egui::Id::unique("gallery")).show(context, |ui| {
            ui.heading("Species");
            ui.spacing_mut().button_padding = vec2(2.0, 2.0);
            egui::ScrollArea::vertical().max_height(room.y).min_scrolled_height(room.y.min(420.0)).show(
                ui,
                |ui| {
                    for row in entries.chunks(columns) {
                        ui.horizontal_top(|ui| {
                            picked = row
                                .iter()
                                .filter(|(name, species)| tile(ui, name, species, self.thumbnails.get(name)))
                                .last()
                                .or(picked)
                        });
                    }
                },
            );
            ui.reset_style();
            ui.weak(format!("Species that you save in {} appear here.", library.species_folder().display()));
            theme::button(ui, "Close", "Go back (Esc).")
        });
        self.open = picked.is_none() && !dialog.inner && !dialog.should_close();
        picked.map(|(name, _)| name.clone())
    }
}

/// True when it is clicked.
fn tile(
    ui: &mut egui::Ui,
    name: &std::path::Path,
    species: &Result<Species, String>,
    thumbnail: Option<&(Species, TextureHandle)>,
) -> bool {
    let label = crate::library::label_of(name);
    let (rect, response) = ui.allocate_exact_size(THUMBNAIL + vec2(4.0, 26.0), egui::Sense::click());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, &label));
    let painter = ui.painter_at(rect);
    painter.rect_filled(
        rect,
        4.0,
        if response.hovered() { ui.visuals().selection.bg_fill } else { theme::WELL },
    );
    if let Some((_, texture)) = thumbnail {
        egui::Image::new((texture.id(), THUMBNAIL))
            .corner_radius(3)
            .paint_at(ui, egui::Rect::from_min_size(rect.min + vec2(2.0, 2.0), THUMBNAIL));
    }
    let ink = if species.is_ok() { ui.visuals().strong_text_color() } else { theme::WARNING };
    painter.text(
        rect.center_bottom() - vec2(0.0, 12.0),
        egui::Align2::CENTER_CENTER,
        &label,
        egui::FontId::proportional(13.5),
        ink,
    );
    response
        .on_hover_text(species.as_ref().map_or_else(String::as_str, |species| {
            if species.description.is_empty() { &species.name } else { &species.description }
        }))
        .clicked()
}
