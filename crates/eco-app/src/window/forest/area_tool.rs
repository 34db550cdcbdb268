//! Dragging out the growth area on the land.

use eco_core::forest::Habitat;
use eco_core::terrain::Area;
use egui::{Key, Ui};
use glam::{Vec2, Vec3, Vec3Swizzles};

use super::navigation::Navigator;
use crate::window::theme;
use crate::window::viewport::{Viewport, pressed};

#[derive(Default)]
pub struct AreaTool {
    pub active: bool,
    /// The corners of the area that is being dragged out.
    dragged: Option<[Vec2; 2]>,
}

impl AreaTool {
    /// Follows a drag to `pointed`, the ground under the pointer, and gives the area when the drag ends.
    pub fn follow(
        &mut self,
        ui: &Ui,
        viewport: &Viewport,
        navigator: &Navigator,
        pointed: Option<Vec3>,
    ) -> Option<Area> {
        self.active = self.active && !pressed(ui, Key::Escape);
        if !self.active {
            self.dragged = None;
            return None;
        }
        if viewport.response.hovered() {
            ui.set_cursor_icon(egui::CursorIcon::Crosshair);
        }
        let (camera, habitat) = (&navigator.camera, &navigator.habitat);
        let pressed_on = ui
            .input(|input| input.pointer.press_origin())
            .and_then(|at| navigator.ground_along(viewport.ray(camera, at)));
        if let (Some(from), Some(to), true) =
            (pressed_on, pointed, viewport.response.dragged_by(egui::PointerButton::Primary))
        {
            self.dragged = Some([from.xz().min(to.xz()), from.xz().max(to.xz())]);
        }
        let [low, high] = self.dragged?;
        let corners = [low, Vec2::new(high.x, low.y), high, Vec2::new(low.x, high.y), low];
        let places = corners
            .windows(2)
            .flat_map(|side| (0..=16).map(|step| side[0].lerp(side[1], step as f32 / 16.0)));
        let outline = places.filter_map(|place| {
            viewport.project(camera, Vec3::new(place.x, habitat.surface_m(place), place.y))
        });
        ui.painter_at(viewport.rect).line(outline.collect(), egui::Stroke::new(2.0, theme::HIGHLIGHT));
        if viewport.response.dragged() {
            return None;
        }
        *self = Self::default();
        let size = (high - low).floor().min(Vec2::splat(Habitat::MAX_SIDE_M));
        let (west, south) =
            (habitat.corner().x + low.x, habitat.site().ground().size_m().y - habitat.corner().y - high.y);
        (size.min_element() >= 1.0).then(|| Area {
            x: west.floor().max(0.0),
            y: south.floor().max(0.0),
            width: size.x,
            height: size.y,
        })
    }
}
