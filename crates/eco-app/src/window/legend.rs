//! A colour scale with its title and values.

use egui::{Align2, FontId, Rect, Sense, Ui, pos2, vec2};

use super::theme;

/// `colour` and `label` are called with positions from 0 to 1 along the scale.
pub fn show(ui: &mut Ui, title: &str, colour: impl Fn(f32) -> [u8; 3], label: impl Fn(f32) -> String) {
    const STRIPES: usize = 48;
    let (rect, response) = ui.allocate_exact_size(vec2(190.0, 44.0), Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, tr!("legend-legend", title)));
    let painter = ui.painter();
    let text_colour = ui.visuals().strong_text_color();
    painter.text(rect.left_top(), Align2::LEFT_TOP, title, FontId::proportional(12.0), text_colour);
    let x = |t: f32| rect.left() + t * rect.width();
    for t in (0..STRIPES).map(|stripe| stripe as f32 / STRIPES as f32) {
        let stripe = Rect::from_min_max(
            pos2(x(t), rect.top() + 17.0),
            pos2(x(t + 1.0 / STRIPES as f32) + 0.5, rect.top() + 29.0),
        );
        painter.rect_filled(stripe, 0.0, theme::colour(colour(t)));
    }
    for (t, anchor) in [(0.0, Align2::LEFT_BOTTOM), (0.5, Align2::CENTER_BOTTOM), (1.0, Align2::RIGHT_BOTTOM)]
    {
        painter.text(pos2(x(t), rect.bottom()), anchor, label(t), FontId::proportional(11.0), text_colour);
    }
}
