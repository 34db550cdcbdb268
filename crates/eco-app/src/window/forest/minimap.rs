//! A small map of the growth area and what is round it, with the camera on it.

use eco_core::forest::Habitat;
use eco_core::terrain::Area;
use egui::{Color32, Pos2, Rect, Sense, Stroke, TextureHandle, Ui, vec2};
use glam::{Vec2, Vec3Swizzles};

use super::navigation::CameraController;
use crate::window::pane_texture::to_color_image;
use crate::window::theme;
use crate::work::memo::{Memo, Shared};

/// The longer side, in egui's points.
const SIDE: f32 = 116.0;
const TEXTURE_SIDE_PX: usize = 200;
const VIEW_CONE_HALF_ANGLE_RAD: f32 = 0.55;
const VIEW_CONE_LENGTH: f32 = 22.0;

#[derive(Default)]
pub struct Minimap(Memo<Shared<Habitat>, TextureHandle>);

/// The growth area with as much again on each side, as far as the land goes.
fn surroundings(habitat: &Habitat) -> Area {
    let area = habitat.area();
    let land_m = habitat.site().ground().size_m();
    let corner = Vec2::new(area.x, area.y);
    let margin_m = area.size_m().max_element();
    let low = (corner - margin_m).max(Vec2::ZERO);
    let high = (corner + area.size_m() + margin_m).min(land_m);
    Area { x: low.x, y: low.y, width: high.x - low.x, height: high.y - low.y }
}

impl Minimap {
    pub fn show(&mut self, ui: &mut Ui, controller: &mut CameraController) {
        let habitat = controller.habitat.clone();
        let shown = surroundings(&habitat);
        let paint = |habitat: &Shared<Habitat>| {
            Ok(ui.load_texture(
                "minimap",
                to_color_image(&habitat.site().natural_colour_map(&shown, TEXTURE_SIDE_PX, 1.0)),
                egui::TextureOptions::LINEAR,
            ))
        };
        let Ok(texture) = self.0.get_or_try_insert_with(Shared(habitat.clone()), paint) else { return };
        let points_per_m = SIDE / shown.size_m().max_element();
        let (rect, response) =
            ui.allocate_exact_size(vec2(shown.width, shown.height) * points_per_m, Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, tr!("minimap-minimap")));
        let corner = habitat.site().land().corner_of(&shown) - habitat.corner();
        if let Some(pointer) = response.interact_pointer_pos().map(|pointer| rect.clamp(pointer) - rect.min) {
            controller.move_focus_to(corner + Vec2::new(pointer.x, pointer.y) / points_per_m);
        }
        response.on_hover_text(tr!("minimap-north-is-up-click"));

        let painter = ui.painter_at(rect);
        let camera = controller.camera;
        let on_map = |place: Vec2| rect.min + vec2(place.x - corner.x, place.y - corner.y) * points_per_m;
        painter.image(
            texture.id(),
            rect,
            Rect::from_min_max(Pos2::ZERO, egui::pos2(1.0, 1.0)),
            Color32::WHITE,
        );
        painter.rect_stroke(
            Rect::from_min_max(on_map(Vec2::ZERO), on_map(habitat.area().size_m())),
            0.0,
            Stroke::new(1.0, theme::WARNING),
            egui::StrokeKind::Inside,
        );
        let focus = rect.shrink(3.0).clamp(on_map(controller.focus()));
        let ahead = camera.forward().xz().normalize_or(Vec2::NEG_Y);
        let edges = [-VIEW_CONE_HALF_ANGLE_RAD, VIEW_CONE_HALF_ANGLE_RAD]
            .map(|angle| Vec2::from_angle(angle).rotate(ahead) * VIEW_CONE_LENGTH)
            .map(|edge| focus + vec2(edge.x, edge.y));
        painter.add(egui::Shape::convex_polygon(
            vec![focus, edges[0], edges[1]],
            Color32::from_white_alpha(110),
            Stroke::NONE,
        ));
        painter.circle(focus, 3.0, Color32::WHITE, Stroke::new(1.0, Color32::BLACK));
    }
}
