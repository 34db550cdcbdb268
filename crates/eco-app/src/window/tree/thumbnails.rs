//! Small pictures of trees, which a thread draws one after another.

use std::time::Duration;

use eco_core::Species;
use eco_core::tree::Detail;
use eco_render::View;
use egui::{ColorImage, TextureHandle, Ui, vec2};

use crate::window::pane_texture::to_color_image;
use crate::window::worker::{Worker, WorkerChannel};
use crate::window::{Services, theme};
use crate::work::render_settings::Quality;
use crate::work::shared_renderer::SharedRenderer;
use crate::work::tree_pipeline::{Specimen, TreePipeline};

const TRIANGLES: u32 = 40_000;

#[derive(Clone, PartialEq)]
struct Request {
    species: Vec<Species>,
    pixels: [u32; 2],
}

/// An error is a panic of the worker.
type Reply = anyhow::Result<(Species, ColorImage)>;

pub struct Thumbnails {
    /// In points.
    size: egui::Vec2,
    wanted: Vec<Species>,
    drawn: Vec<(Species, TextureHandle)>,
    worker: Worker<Request, Reply>,
}

impl Thumbnails {
    pub fn new(context: &egui::Context, services: &Services, size: egui::Vec2) -> Self {
        let renderer = services.renderer.clone();
        let make_handler = move || {
            let renderer = renderer.clone();
            move |request, channel: &WorkerChannel<_, _>| draw(&renderer, request, channel)
        };
        Self {
            size,
            wanted: Vec::new(),
            drawn: Vec::new(),
            worker: Worker::new(context, "thumbnails", make_handler, Err),
        }
    }

    /// Takes the pictures that have arrived, and has those of `species` drawn that are missing.
    pub fn update(&mut self, context: &egui::Context, services: &mut Services, species: Vec<Species>) {
        for reply in self.worker.replies() {
            if let Some((species, image)) = services.jobs.ok_or_report(reply) {
                self.drawn
                    .push((species, context.load_texture("thumbnail", image, egui::TextureOptions::LINEAR)));
            }
        }
        if species != self.wanted {
            self.drawn.retain(|(drawn, _)| species.contains(drawn));
            let missing = species.iter().filter(|species| self.texture(species).is_none()).cloned().collect();
            let pixels = [self.size.x, self.size.y].map(|side| (side * context.pixels_per_point()) as u32);
            self.worker.request(Request { species: missing, pixels });
            self.wanted = species;
        }
    }

    fn texture(&self, species: &Species) -> Option<&TextureHandle> {
        self.drawn.iter().find(|(drawn, _)| drawn == species).map(|(_, texture)| texture)
    }

    /// A button with a tree's picture over its label. With no species the label is a warning.
    pub fn tile(
        &self,
        ui: &mut Ui,
        species: Option<&Species>,
        label: &str,
        is_selected: bool,
    ) -> egui::Response {
        let (rect, response) = ui.allocate_exact_size(self.size + vec2(4.0, 26.0), egui::Sense::click());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, label));
        let painter = ui.painter_at(rect);
        let fill = match (is_selected, response.hovered()) {
            (true, _) => ui.visuals().selection.bg_fill,
            (false, true) => ui.visuals().widgets.hovered.weak_bg_fill,
            (false, false) => theme::adapt(ui, theme::INSET),
        };
        painter.rect_filled(rect, 4.0, fill);
        if let Some(texture) = species.and_then(|species| self.texture(species)) {
            let place = egui::Rect::from_min_size(rect.min + vec2(2.0, 2.0), self.size);
            egui::Image::new((texture.id(), self.size)).corner_radius(3).paint_at(ui, place);
        }
        let colour = if species.is_some() {
            ui.visuals().strong_text_color()
        } else {
            theme::adapt(ui, theme::WARNING)
        };
        painter.text(
            rect.center_bottom() - vec2(0.0, 12.0),
            egui::Align2::CENTER_CENTER,
            label,
            egui::FontId::proportional(13.5),
            colour,
        );
        response
    }
}

fn draw(renderer: &SharedRenderer, request: Request, channel: &WorkerChannel<Request, Reply>) {
    // Trees that share a look share its textures.
    let mut pipeline = TreePipeline::default();
    for species in request.species.into_iter().take_while(|_| !channel.is_superseded(Duration::ZERO)) {
        let specimen = Specimen { detail: Detail::new(Some(TRIANGLES), 0), ..Specimen::of(species) };
        // A species that cannot be drawn has no thumbnail, and shows its error when it is opened.
        let Ok(geometry) = pipeline.build(&specimen) else { continue };
        let mut view =
            View::new(geometry.camera(request.pixels[0] as f32 / request.pixels[1] as f32), request.pixels);
        view.detail = Quality::Low.detail();
        if let Ok(frame) = pipeline.draw(renderer, &specimen, &geometry, &view, &|_: &str, _| true) {
            channel.reply(Ok((specimen.species, to_color_image(&frame.picture))));
        }
    }
}
