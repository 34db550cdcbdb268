//! A colour swatch that opens a picker. egui's own has a button whose emoji the window's fonts lack.

use egui::ecolor::HsvaGamma;
use egui::{Color32, Mesh, Response, Sense, Ui, Vec2, vec2};

use super::theme;

const WIDTH: f32 = 220.0;

/// The cells of a gradient along each side.
const CELLS: u32 = 12;

pub fn show(ui: &mut Ui, colour: &mut [u8; 3]) -> Response {
    let swatch = ui.add(egui::Button::new("").fill(theme::colour(*colour)).min_size(vec2(44.0, 18.0)));
    let popup = egui::Popup::menu(&swatch).close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    popup.show(|ui| {
        // A grey has no hue of its own, so the last one is kept while the colour is the same.
        let kept = ui.data(|data| data.get_temp::<HsvaGamma>(swatch.id));
        let mut hsv = kept
            .filter(|&kept| Color32::from(kept) == theme::colour(*colour))
            .unwrap_or(theme::colour(*colour).into());
        let shade =
            gradient(ui, 150.0, vec2(hsv.s, 1.0 - hsv.v), |at| HsvaGamma { s: at.x, v: 1.0 - at.y, ..hsv });
        let hue = gradient(ui, 18.0, vec2(hsv.h, 0.5), |at| HsvaGamma { h: at.x, s: 0.85, v: 0.9, a: 1.0 });
        hsv = shade.map_or(hsv, |at| HsvaGamma { s: at.x, v: 1.0 - at.y, ..hsv });
        hsv.h = hue.map_or(hsv.h, |at| at.x);
        if shade.or(hue).is_some() {
            let [red, green, blue, _] = Color32::from(hsv).to_array();
            *colour = [red, green, blue];
            ui.data_mut(|data| data.insert_temp(swatch.id, hsv));
        }
        ui.horizontal(|ui| {
            for (channel, prefix) in colour.iter_mut().zip(["R ", "G ", "B "]) {
                ui.add(egui::DragValue::new(channel).prefix(prefix));
            }
        });
    });
    swatch
}

/// A rectangle of colours with a mark in it. Places are in the unit square. Returns the one that is pressed.
fn gradient(ui: &mut Ui, height: f32, mark: Vec2, colour_at: impl Fn(Vec2) -> HsvaGamma) -> Option<Vec2> {
    let (rect, response) = ui.allocate_exact_size(vec2(WIDTH, height), Sense::click_and_drag());
    let mut mesh = Mesh::default();
    for corner in 0..(CELLS + 1) * (CELLS + 1) {
        let [column, row] = [corner % (CELLS + 1), corner / (CELLS + 1)];
        let at = vec2(column as f32, row as f32) / CELLS as f32;
        mesh.colored_vertex(rect.lerp_inside(at), colour_at(at).into());
        if column < CELLS && row < CELLS {
            mesh.add_triangle(corner, corner + 1, corner + CELLS + 1);
            mesh.add_triangle(corner + 1, corner + CELLS + 1, corner + CELLS + 2);
        }
    }
    ui.painter().add(mesh);
    ui.painter().circle(rect.lerp_inside(mark), 5.0, Color32::from(colour_at(mark)), (1.5, Color32::WHITE));
    response.interact_pointer_pos().map(|pointer| (rect.clamp(pointer) - rect.min) / rect.size())
}
