//! The built-in species and the user's own, as thumbnails to pick from.

use std::collections::HashMap;
use std::path::PathBuf;
use std::time::Duration;

use eco_core::Species;
use eco_core::tree::Detail;
use eco_render::View;
use egui::{ColorImage, TextureHandle, vec2};

use crate::window::pane_texture::to_color_image;
use crate::window::worker::{Worker, WorkerChannel};
use crate::window::{Services, theme};
use crate::work::notes::error_for_window;
use crate::work::render_settings::Quality;
use crate::work::shared_renderer::SharedRenderer;
use crate::work::tree_pipeline::{Specimen, TreePipeline};

const THUMBNAIL: egui::Vec2 = vec2(138.0, 170.0);

const THUMBNAIL_TRIANGLES: u32 = 40_000;
const MAX_COLUMNS: usize = 7;

#[derive(Clone, PartialEq)]
struct ThumbnailRequest {
    /// Each with its name or path.
    species: Vec<(PathBuf, Species)>,
    pixels: [u32; 2],
}

/// An error is a panic of the worker.
type ThumbnailReply = anyhow::Result<(PathBuf, Species, ColorImage)>;

pub struct Gallery {
    pub open: bool,
    /// Read again each time that the gallery opens.
    entries: Option<Vec<(PathBuf, Result<Species, String>)>>,
    thumbnails: HashMap<PathBuf, (Species, TextureHandle)>,
    worker: Worker<ThumbnailRequest, ThumbnailReply>,
}

impl Gallery {
    pub fn new(context: &egui::Context, services: &Services) -> Self {
        let renderer = services.renderer.clone();
        let make_handler = move || {
            let renderer = renderer.clone();
            move |request, channel: &WorkerChannel<_, _>| draw_thumbnails(&renderer, request, channel)
        };
        let worker = Worker::new(context, "gallery", make_handler, Err);
        Self { open: false, entries: None, thumbnails: HashMap::new(), worker }
    }

    /// Returns the species that was picked.
    pub fn show(&mut self, context: &egui::Context, services: &mut Services) -> Option<PathBuf> {
        for reply in self.worker.replies() {
            if let Some((name, species, image)) = services.jobs.ok_or_report(reply) {
                let texture = context.load_texture("thumbnail", image, egui::TextureOptions::LINEAR);
                self.thumbnails.insert(name, (species, texture));
            }
        }
        let library = &services.library;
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
            let entries: Vec<_> = library.all_species().into_iter().map(read).collect();
            let readable =
                entries.iter().filter_map(|(name, species)| Some((name.clone(), species.clone().ok()?)));
            let stale = readable.filter(|(name, species)| {
                self.thumbnails.get(name).is_none_or(|(drawn, _)| drawn != species)
            });
            let pixels = [THUMBNAIL.x, THUMBNAIL.y].map(|side| (side * context.pixels_per_point()) as u32);
            self.worker.request(ThumbnailRequest { species: stale.collect(), pixels });
            entries
        });

        let mut picked = None;
        let room = context.content_rect().size() - vec2(80.0, 140.0);
        let columns = ((room.x / (THUMBNAIL.x + 12.0)) as usize).clamp(1, MAX_COLUMNS);
        let dialog = egui::Modal::new(egui::Id::unique("gallery")).show(context, |ui| {
            ui.heading("Species");
            ui.spacing_mut().button_padding = vec2(2.0, 2.0);
            egui::ScrollArea::vertical().max_height(room.y).min_scrolled_height(room.y.min(420.0)).show(
                ui,
                |ui| {
                    let (examples, trees): (Vec<_>, Vec<_>) = entries
                        .iter()
                        .partition(|(name, _)| eco_io::presets::is_model_example(&name.to_string_lossy()));
                    for (heading, entries) in [(None, trees), (Some("Examples of the tree models"), examples)]
                    {
                        heading.into_iter().for_each(|heading| _ = ui.strong(heading));
                        for row in entries.chunks(columns) {
                            ui.horizontal_top(|ui| {
                                for (name, species) in row {
                                    if tile(ui, name, species, self.thumbnails.get(name)) {
                                        picked = Some(name.clone());
                                    }
                                }
                            });
                        }
                    }
                },
            );
            ui.reset_style();
            ui.weak(format!("Species that you save in {} appear here.", library.species_folder().display()));
            theme::button(ui, "Close", "Go back (Esc).")
        });
        self.open = picked.is_none() && !dialog.inner && !dialog.should_close();
        picked
    }
}

fn draw_thumbnails(
    renderer: &SharedRenderer,
    request: ThumbnailRequest,
    channel: &WorkerChannel<ThumbnailRequest, ThumbnailReply>,
) {
    for (name, species) in request.species.into_iter().take_while(|_| !channel.is_superseded(Duration::ZERO))
    {
        let specimen =
            Specimen { detail: Detail::new(Some(THUMBNAIL_TRIANGLES), 0), ..Specimen::of(species) };
        let mut pipeline = TreePipeline::default();
        // A species that cannot be drawn has no thumbnail, and shows its error when it is opened.
        let Ok(geometry) = pipeline.build(&specimen) else { continue };
        let mut view = View::new(geometry.camera(THUMBNAIL.x / THUMBNAIL.y), request.pixels);
        view.detail = Quality::Low.detail();
        if let Ok(frame) = pipeline.draw(renderer, &specimen, &geometry, &view, &|_: &str, _| true) {
            channel.reply(Ok((name, specimen.species, to_color_image(&frame.picture))));
        }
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
        if response.hovered() { ui.visuals().selection.bg_fill } else { theme::INSET },
    );
    if let Some((_, texture)) = thumbnail {
        egui::Image::new((texture.id(), THUMBNAIL))
            .corner_radius(3)
            .paint_at(ui, egui::Rect::from_min_size(rect.min + vec2(2.0, 2.0), THUMBNAIL));
    }
    let colour = if species.is_ok() { ui.visuals().strong_text_color() } else { theme::WARNING };
    painter.text(
        rect.center_bottom() - vec2(0.0, 12.0),
        egui::Align2::CENTER_CENTER,
        &label,
        egui::FontId::proportional(13.5),
        colour,
    );
    response
        .on_hover_text(species.as_ref().map_or_else(String::as_str, |species| {
            if species.description.is_empty() { &species.name } else { &species.description }
        }))
        .clicked()
}
