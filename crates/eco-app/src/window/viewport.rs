//! The rectangle in which a painter's picture is shown, and the mouse over it.

use eco_render::{Camera, View};
use egui::{Align, Color32, Layout, PointerButton, Pos2, Rect, Response, Sense, Ui, UiBuilder};
use glam::{Vec2, Vec3};

use super::background_renderer::{BackgroundRenderer, ViewportRenderer};
use super::theme;

pub struct Viewport {
    pub rect: Rect,
    pub response: Response,
    /// Its size in the screen's own pixels.
    pub pixels: [u32; 2],
}

impl Viewport {
    /// Fills what is left of `ui` with the painter's newest picture.
    pub fn show<E: ViewportRenderer>(ui: &mut Ui, painter: &BackgroundRenderer<E>, label: &str) -> Self {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, label));
        match &painter.texture {
            Some(texture) => {
                _ = ui.painter().image(
                    texture.id(),
                    rect,
                    Rect::from_min_max(Pos2::ZERO, egui::pos2(1.0, 1.0)),
                    Color32::WHITE,
                )
            }
            None => _ = ui.painter().rect_filled(rect, 0.0, theme::INSET),
        }
        let largest = ui.input(|input| input.max_texture_side as f32).min(View::MAX_SIDE as f32);
        let size = rect.size() * ui.pixels_per_point();
        let size = size * (largest / size.max_elem()).min(1.0);
        let viewport =
            Self { rect, response, pixels: [size.x, size.y].map(|side| (side.round() as u32).max(1)) };
        if painter.is_busy() && !ui.input(|input| input.pointer.any_down()) {
            ui.painter().circle_filled(rect.right_bottom() - egui::vec2(5.0, 5.0), 2.5, theme::ACCENT);
        }
        // A grammar's editor shows its own faults.
        let is_grammar =
            |error: &anyhow::Error| matches!(error.downcast_ref(), Some(eco_core::Error::Grammar { .. }));
        if let Some(error) = painter.error.as_ref().filter(|error| !is_grammar(error)) {
            viewport.banner(ui, &format!("{error:#}"));
        }
        viewport
    }

    /// Shows a problem over the top of the picture.
    pub fn banner(&self, ui: &mut Ui, text: &str) {
        let room = self.rect.shrink2(egui::vec2(24.0, 52.0));
        theme::card().show(&mut ui.new_child(UiBuilder::new().max_rect(room)), |ui| {
            ui.colored_label(theme::WARNING, text)
        });
    }

    /// Puts a card in a corner of the picture.
    pub fn corner(&self, ui: &mut Ui, across: Align, down: Align, contents: impl FnOnce(&mut Ui)) {
        let layout = if down == Align::Min { Layout::top_down(across) } else { Layout::bottom_up(across) };
        theme::card().show(
            &mut ui.new_child(UiBuilder::new().max_rect(self.rect.shrink(8.0)).layout(layout)),
            contents,
        );
    }

    pub fn aspect(&self) -> f32 {
        self.pixels[0] as f32 / self.pixels[1] as f32
    }

    /// Where a point of the world is on the screen.
    pub fn project(&self, camera: &Camera, point: Vec3) -> Option<Pos2> {
        camera
            .project(point, self.aspect())
            .map(|spot| self.rect.center() + egui::vec2(spot.x, -spot.y) * self.rect.size() / 2.0)
    }

    /// The direction from the eye through a point of the screen.
    pub fn ray(&self, camera: &Camera, at: Pos2) -> Vec3 {
        let spot = (at - self.rect.center()) / self.rect.size() * 2.0;
        camera.ray(Vec2::new(spot.x, -spot.y), self.aspect())
    }

    /// Turns, slides and zooms a camera that looks at a tree. True if it has moved.
    pub fn orbit(&self, ui: &Ui, camera: &mut Camera) -> bool {
        let (orbit_drag, pan_drag, zoom) = (self.orbit_drag(ui), self.pan_drag(ui, camera), self.zoom(ui));
        camera.bearing += orbit_drag.x;
        camera.target += camera.right().cross(camera.forward()) * pan_drag.y - camera.right() * pan_drag.x;
        camera.target.y = camera.target.y.max(0.05);
        camera.distance_m = (camera.distance_m * zoom).clamp(0.2, 5000.0);
        // The eye stays above the lawn.
        let lowest = -(0.9 * camera.target.y / camera.distance_m).min(1.0).asin().to_degrees();
        camera.pitch = (camera.pitch + orbit_drag.y).clamp(lowest.max(-Camera::MAX_PITCH), Camera::MAX_PITCH);
        orbit_drag != egui::Vec2::ZERO || pan_drag != egui::Vec2::ZERO || zoom != 1.0
    }

    /// A drag that turns the camera, in degrees.
    pub fn orbit_drag(&self, ui: &Ui) -> egui::Vec2 {
        let turning =
            self.response.dragged_by(PointerButton::Primary) && !ui.input(|input| input.modifiers.shift);
        if turning { self.response.drag_delta() * 0.35 } else { egui::Vec2::ZERO }
    }

    /// A drag that slides the camera, in metres at its target.
    pub fn pan_drag(&self, ui: &Ui, camera: &Camera) -> egui::Vec2 {
        let sliding = self.response.dragged()
            && (!self.response.dragged_by(PointerButton::Primary) || ui.input(|input| input.modifiers.shift));
        let metres_per_point = 2.0 * camera.half_height() * camera.distance_m / self.rect.height().max(1.0);
        if sliding { self.response.drag_delta() * metres_per_point } else { egui::Vec2::ZERO }
    }

    /// What the wheel or a pinch multiplies the camera's distance by.
    pub fn zoom(&self, ui: &Ui) -> f32 {
        if self.response.hovered() {
            ui.input(|input| (-0.003 * input.smooth_scroll_delta.y).exp() / input.zoom_delta())
        } else {
            1.0
        }
    }
}

/// Whether a key was pressed by itself, and not into a text field, a menu or a dialog.
pub fn key_pressed(ui: &Ui, key: egui::Key) -> bool {
    shortcuts_enabled(ui)
        && ui.input_mut(|input| input.modifiers.is_none() && input.consume_key(egui::Modifiers::NONE, key))
}

/// To be called before any widget. A field or a menu can take its last key and be gone within one frame.
pub fn note_typing(context: &egui::Context) {
    let typing = context.egui_wants_keyboard_input() || egui::Popup::is_any_open(context);
    context.data_mut(|data| data.insert_temp(egui::Id::unique("typing"), typing));
}

pub fn shortcuts_enabled(ui: &Ui) -> bool {
    ui.data(|data| data.get_temp(egui::Id::unique("typing"))) != Some(true)
        && ui.memory(|memory| memory.top_modal_layer().is_none())
}

/// The distance on screen from a point to a line segment.
pub fn distance_to_line(point: Pos2, [from, to]: [Pos2; 2]) -> f32 {
    let along = ((point - from).dot(to - from) / (to - from).length_sq().max(1e-6)).clamp(0.0, 1.0);
    point.distance(from.lerp(to, along))
}

// TEMP-ALIAS
pub use self::{key_pressed as pressed, shortcuts_enabled as keys_are_free};
// TEMP-ALIAS
impl Viewport {
    pub fn turn(&self, ui: &Ui) -> egui::Vec2 {
        self.orbit_drag(ui)
    }
    pub fn slide(&self, ui: &Ui, camera: &Camera) -> egui::Vec2 {
        self.pan_drag(ui, camera)
    }
}
