//! The scale reference beside the tree: a ruler and a human figure.

use eco_core::tree::Measures;
use eco_render::Camera;
use egui::{Align2, Color32, FontId, Stroke, Ui, vec2};
use glam::Vec3;

use crate::window::viewport::Viewport;

/// The strokes of a figure 1.8 m tall, in metres: from, to, and width.
const FIGURE: [([f32; 2], [f32; 2], f32); 7] = [
    ([0.0, 1.67], [0.0, 1.69], 0.22),
    ([-0.16, 1.44], [0.16, 1.44], 0.12),
    ([0.0, 1.02], [0.0, 1.34], 0.32),
    ([-0.2, 1.42], [-0.25, 0.84], 0.09),
    ([0.2, 1.42], [0.25, 0.84], 0.09),
    ([-0.08, 0.95], [-0.11, 0.07], 0.14),
    ([0.08, 0.95], [0.11, 0.07], 0.14),
];

const MIN_HEIGHT_WITH_FIGURE_M: f32 = 2.0;

/// In points on screen.
const MIN_TICK_SPACING: f32 = 44.0;
/// In points on screen.
const CAPTION_HEIGHT: f32 = 50.0;

pub fn show(ui: &Ui, viewport: &Viewport, camera: &Camera, tree: &Measures) {
    // The top of the picture is kept free for the caption.
    let painter = ui.painter_at(viewport.rect.with_min_y(viewport.rect.top() + CAPTION_HEIGHT));
    // To the left of the crown, or as far left as the picture goes.
    let edge_m = camera.tan_half_fov() * camera.distance_m * viewport.aspect();
    let ruler_offset_m = (1.05 * tree.reach_m + 0.6).max(0.55 * edge_m).min(0.9 * edge_m);
    let at = |across_m: f32, up_m: f32| {
        viewport.project(camera, camera.right() * (across_m - ruler_offset_m) + Vec3::Y * up_m)
    };
    let (Some(foot), Some(beside)) = (at(0.0, 0.0), at(1.0, 0.0)) else { return };
    let points_per_m = foot.distance(beside);

    let colour = Color32::from_rgb(28, 36, 44);
    let figure_offset_m = (30.0 / points_per_m).max(0.5);
    // The figure is left out where it would stand in front of the plant, or tower over it.
    let has_room = tree.height_m > MIN_HEIGHT_WITH_FIGURE_M
        && (ruler_offset_m - figure_offset_m > tree.reach_m
            || tree.height_m > 3.0 * MIN_HEIGHT_WITH_FIGURE_M);
    for ([x0, y0], [x1, y1], width_m) in FIGURE.into_iter().filter(|_| has_room) {
        if let (Some(from), Some(to)) = (at(x0 + figure_offset_m, y0), at(x1 + figure_offset_m, y1)) {
            painter.line_segment([from, to], Stroke::new(width_m * points_per_m, colour));
            [from, to]
                .into_iter()
                .for_each(|end| _ = painter.circle_filled(end, width_m * points_per_m / 2.0, colour));
        }
    }

    let step_m = [0.1, 0.2, 0.5, 1.0, 2.0, 5.0, 10.0, 20.0, 50.0]
        .into_iter()
        .find(|step| step * points_per_m > MIN_TICK_SPACING)
        .unwrap_or(100.0_f32);
    let marks = (tree.height_m / step_m).ceil().clamp(1.0, 200.0) as u32;
    let line = Stroke::new(1.0, colour.gamma_multiply(0.75));
    let mut below = foot;
    for height_m in (0..=marks).map(|mark| mark as f32 * step_m) {
        // From overhead the marks would fall on one another.
        let Some(mark) = at(0.0, height_m).filter(|mark| height_m == 0.0 || mark.distance(below) > 14.0)
        else {
            break;
        };
        painter.line_segment([below, mark], line);
        painter.line_segment([mark - vec2(4.0, 0.0), mark + vec2(4.0, 0.0)], line);
        if height_m > 0.0 && mark.y > painter.clip_rect().top() + 8.0 {
            let label = decimal!("{} m", (height_m * 10.0).round() / 10.0);
            let label = painter.layout_no_wrap(label, FontId::proportional(11.5), colour);
            let place = Align2::LEFT_CENTER.anchor_size(mark + vec2(8.0, 0.0), label.size());
            painter.rect_filled(place.expand2(vec2(2.0, 0.0)), 3.0, Color32::from_white_alpha(110));
            painter.galley(place.min, label, colour);
        }
        below = mark;
    }
}
