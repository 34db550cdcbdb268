//! The rectangle that shows a rendered picture, and the camera's mouse controls in it.

use eco_render::{Camera, View};
use egui::{Align, Color32, Layout, PointerButton, Pos2, Rect, Response, Sense, Ui, UiBuilder};
use glam::{Vec2, Vec3};

use super::background_renderer::{BackgroundRenderer, ViewportRenderer};
use super::pane_texture::PaneTexture;
use super::theme;
use crate::work::forest_pipeline::{DIVIDER_COLOUR, DIVIDER_SHARE};
use crate::work::notes::error_for_window;

const ORBIT_DEGREES_PER_POINT: f32 = 0.35;
/// The natural logarithm of the zoom factor for each point of scrolling.
const ZOOM_PER_POINT: f32 = 0.003;
const MIN_TARGET_HEIGHT_M: f32 = 0.05;
const MIN_DISTANCE_M: f32 = 0.2;
const MAX_DISTANCE_M: f32 = 5000.0;

#[derive(Clone)]
pub struct Viewport {
    pub rect: Rect,
    pub response: Response,
    /// Its size in physical pixels.
    pub pixels: [u32; 2],
}

impl Viewport {
    /// Fills what is left of `ui` with the renderer's newest picture.
    pub fn show<E: ViewportRenderer>(ui: &mut Ui, renderer: &BackgroundRenderer<E>, label: &str) -> Self {
        Self::show_over(ui, renderer, label, |_, _| ())
    }

    /// The same, over what `background` paints.
    pub fn show_over<E: ViewportRenderer>(
        ui: &mut Ui,
        renderer: &BackgroundRenderer<E>,
        label: &str,
        background: impl FnOnce(&Ui, &Self),
    ) -> Self {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, label));
        let largest = ui.input(|input| input.max_texture_side as f32).min(View::MAX_SIDE as f32);
        let size = rect.size() * ui.pixels_per_point();
        let size = size * (largest / size.max_elem()).min(1.0);
        let viewport =
            Self { rect, response, pixels: [size.x, size.y].map(|side| (side.round() as u32).max(1)) };
        background(ui, &viewport);
        paint_panes(ui, rect, &renderer.panes);
        if renderer.is_busy() && !ui.input(|input| input.pointer.any_down()) {
            ui.painter().circle_filled(rect.right_bottom() - egui::vec2(5.0, 5.0), 2.5, theme::ACCENT);
        }
        // A grammar's editor shows its own errors.
        let is_grammar =
            |error: &anyhow::Error| matches!(error.downcast_ref(), Some(eco_core::Error::Grammar { .. }));
        if let Some(error) = renderer.error.as_ref().filter(|error| !is_grammar(error)) {
            viewport.banner(ui, &error_for_window(error));
        }
        viewport
    }

    /// Shows a problem over the top of the picture.
    pub fn banner(&self, ui: &mut Ui, text: &str) {
        let area = self.rect.shrink2(egui::vec2(24.0, 52.0));
        theme::card(ui)
            .show(&mut ui.new_child(UiBuilder::new().max_rect(area)), |ui| theme::warning(ui, text));
    }

    /// Puts a card in a corner of the picture.
    pub fn corner(&self, ui: &mut Ui, horizontal: Align, vertical: Align, contents: impl FnOnce(&mut Ui)) {
        let layout =
            if vertical == Align::Min { Layout::top_down(horizontal) } else { Layout::bottom_up(horizontal) };
        theme::card(ui).show(
            &mut ui.new_child(UiBuilder::new().max_rect(self.rect.shrink(8.0)).layout(layout)),
            contents,
        );
    }

    /// Paints a short text on a dark ground, with its `anchor` at a place.
    pub fn tag(&self, ui: &Ui, place: Pos2, anchor: egui::Align2, text: String, colour: Color32) {
        let painter = ui.painter_at(self.rect);
        let text = painter.layout_no_wrap(text, egui::FontId::proportional(13.0), colour);
        let area = anchor.anchor_size(place, text.size());
        let area = area.translate(egui::vec2((self.rect.right() - 4.0 - area.right()).min(0.0), 0.0));
        painter.rect_filled(area.expand(3.0), 3.0, Color32::from_black_alpha(190));
        painter.galley(area.min, text, colour);
    }

    /// The left and the right half, each as a view of its own.
    pub fn halves(&self) -> [Self; 2] {
        let (left, right) = self.rect.split_left_right_at_fraction(0.5);
        let pixels = [self.pixels[0].div_ceil(2), self.pixels[1]];
        [left, right].map(|rect| Self { rect, response: self.response.clone(), pixels })
    }

    pub fn aspect(&self) -> f32 {
        self.pixels[0] as f32 / self.pixels[1] as f32
    }

    /// Where a point of the world is on the screen.
    pub fn project(&self, camera: &Camera, point: Vec3) -> Option<Pos2> {
        camera
            .project(point, self.aspect())
            .map(|ndc| self.rect.center() + egui::vec2(ndc.x, -ndc.y) * self.rect.size() / 2.0)
    }

    /// The direction from the eye through a point of the screen.
    pub fn ray(&self, camera: &Camera, at: Pos2) -> Vec3 {
        let ndc = (at - self.rect.center()) / self.rect.size() * 2.0;
        camera.ray(Vec2::new(ndc.x, -ndc.y), self.aspect())
    }

    /// Where the ray through a point of the screen meets a plane.
    pub fn point_on_plane(&self, camera: &Camera, at: Pos2, origin: Vec3, normal: Vec3) -> Option<Vec3> {
        let ray = self.ray(camera, at);
        let distance_m = (origin - camera.eye()).dot(normal) / ray.dot(normal);
        (distance_m > 0.0 && distance_m.is_finite()).then(|| camera.eye() + ray * distance_m)
    }

    /// Orbits, pans and zooms a camera that looks at a tree. True if it has moved.
    pub fn orbit(&self, ui: &Ui, camera: &mut Camera, may_turn: bool) -> bool {
        let orbit_drag = if may_turn { self.orbit_drag(ui) } else { egui::Vec2::ZERO };
        let pan_drag = self.pan_drag(ui, camera);
        let zoom = self.zoom(ui);
        let zoom = (camera.distance_m * zoom).clamp(MIN_DISTANCE_M, MAX_DISTANCE_M) / camera.distance_m;
        // What is under the pointer stays under it.
        let pointed = self
            .response
            .hover_pos()
            .and_then(|at| self.point_on_plane(camera, at, camera.target, camera.forward()));
        if let Some(pointed) = pointed.filter(|_| zoom != 1.0) {
            camera.target = pointed.lerp(camera.target, zoom);
        }
        camera.bearing += orbit_drag.x;
        camera.target += camera.right().cross(camera.forward()) * pan_drag.y - camera.right() * pan_drag.x;
        camera.target.y = camera.target.y.max(MIN_TARGET_HEIGHT_M);
        camera.distance_m *= zoom;
        // The eye stays above the ground.
        let lowest = -(0.9 * camera.target.y / camera.distance_m).min(1.0).asin().to_degrees();
        camera.pitch = (camera.pitch + orbit_drag.y).clamp(lowest.max(-Camera::MAX_PITCH), Camera::MAX_PITCH);
        orbit_drag != egui::Vec2::ZERO || pan_drag != egui::Vec2::ZERO || zoom != 1.0
    }

    /// A drag that orbits the camera, in degrees.
    pub fn orbit_drag(&self, ui: &Ui) -> egui::Vec2 {
        let orbiting =
            self.response.dragged_by(PointerButton::Primary) && !ui.input(|input| input.modifiers.shift);
        if orbiting { self.response.drag_delta() * ORBIT_DEGREES_PER_POINT } else { egui::Vec2::ZERO }
    }

    /// A drag that pans the camera, in metres at its target.
    pub fn pan_drag(&self, ui: &Ui, camera: &Camera) -> egui::Vec2 {
        let panning = self.response.dragged()
            && (!self.response.dragged_by(PointerButton::Primary) || ui.input(|input| input.modifiers.shift));
        let metres_per_point = 2.0 * camera.tan_half_fov() * camera.distance_m / self.rect.height().max(1.0);
        if panning { self.response.drag_delta() * metres_per_point } else { egui::Vec2::ZERO }
    }

    /// What the wheel or a pinch multiplies the camera's distance by.
    pub fn zoom(&self, ui: &Ui) -> f32 {
        if self.response.hovered() {
            ui.input(|input| (-ZOOM_PER_POINT * input.smooth_scroll_delta.y).exp() / input.zoom_delta())
        } else {
            1.0
        }
    }
}

/// Pictures side by side, with a line between them as in an export.
fn paint_panes(ui: &Ui, rect: Rect, panes: &[PaneTexture]) {
    if panes.is_empty() {
        ui.painter().rect_filled(rect, 0.0, theme::INSET);
    }
    let size = rect.size() / egui::vec2(panes.len() as f32, 1.0);
    for (index, pane) in panes.iter().enumerate() {
        let place = Rect::from_min_size(rect.min + egui::vec2(index as f32 * size.x, 0.0), size);
        ui.painter().image(
            pane.id(),
            place,
            Rect::from_min_max(Pos2::ZERO, egui::pos2(1.0, 1.0)),
            Color32::WHITE,
        );
        if index > 0 {
            let [red, green, blue, _] = DIVIDER_COLOUR;
            ui.painter().vline(
                place.left(),
                rect.y_range(),
                (DIVIDER_SHARE * size.y, Color32::from_rgb(red, green, blue)),
            );
        }
    }
}

/// Whether a key was pressed by itself, and not into a text field, a menu or a dialog.
pub fn key_pressed(ui: &Ui, key: egui::Key) -> bool {
    shortcuts_enabled(ui)
        && ui.input_mut(|input| input.modifiers.is_none() && input.consume_key(egui::Modifiers::NONE, key))
}

/// To be called before any widget. A field or a menu can take its last key and be gone within one frame.
pub fn record_keyboard_focus(context: &egui::Context) {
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
