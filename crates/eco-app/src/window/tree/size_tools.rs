//! The viewport's tools for the whole crown: handles for its size, and a pencil for its outline. Both work in the upright
//! plane through the trunk that faces the camera.

use eco_core::tree::{EnvelopeForm, Extents, Polyline, Shaping};
use eco_render::Camera;
use egui::{Align2, Color32, Pos2, Rect, Sense, Shape, Stroke, Ui, vec2};
use glam::{Vec2, Vec3};

use crate::window::theme;
use crate::window::viewport::Viewport;

const HANDLE_RADIUS: f32 = 7.0;

/// The limits on a size that is dragged or drawn.
const SIZES_M: [f32; 2] = [0.05, 200.0];

/// A drawn outline gets a point for each of this many steps of height.
const OUTLINE_STEPS: usize = 16;

/// A stroke must span this many points on screen, up and down.
const MIN_STROKE_POINTS: f32 = 24.0;

/// The plane that the tools work in. Its points are metres to the right of the trunk, and up.
pub struct Plane<'a> {
    pub viewport: &'a Viewport,
    pub camera: &'a Camera,
}

impl Plane<'_> {
    fn on_screen(&self, point: Vec2) -> Option<Pos2> {
        self.viewport.project(self.camera, self.camera.right() * point.x + Vec3::Y * point.y)
    }

    fn point_at(&self, pointer: Pos2) -> Option<Vec2> {
        let point = self.viewport.point_on_plane(
            self.camera,
            pointer,
            Vec3::ZERO,
            self.camera.right().cross(Vec3::Y),
        )?;
        Some(Vec2::new(point.dot(self.camera.right()), point.y))
    }

    fn paint_line(&self, ui: &Ui, points: impl Iterator<Item = Vec2>) {
        let points: Vec<Pos2> = points.filter_map(|point| self.on_screen(point)).collect();
        let painter = ui.painter_at(self.viewport.rect);
        painter.add(Shape::line(points.clone(), Stroke::new(3.5, Color32::from_black_alpha(150))));
        painter.add(Shape::line(points, Stroke::new(1.5, theme::HIGHLIGHT)));
    }

    /// Paints a radius over a height on both sides of the trunk.
    pub fn paint_outline(&self, ui: &Ui, Polyline(points): &Polyline) {
        let side = |sign: f32| points.iter().map(move |&(up_m, radius_m)| Vec2::new(sign * radius_m, up_m));
        self.paint_line(ui, side(1.0).chain(side(-1.0).rev()).chain(side(1.0).take(1)));
    }

    /// A handle with its label. Returns where it is dragged to.
    fn handle(&self, ui: &Ui, name: &str, point: Vec2, value_m: f32) -> Option<Vec2> {
        let centre = self
            .on_screen(point)?
            .clamp(self.viewport.rect.shrink(12.0).min, self.viewport.rect.shrink(12.0).max);
        let response = ui.interact(
            Rect::from_center_size(centre, egui::Vec2::splat(4.0 * HANDLE_RADIUS)),
            ui.scope_id().with(name),
            Sense::drag(),
        );
        response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::Role::Button, true, tr!("size-tools-handle", name))
        });
        let painter = ui.painter_at(self.viewport.rect);
        painter.circle(centre, HANDLE_RADIUS, theme::HIGHLIGHT, (1.5, Color32::BLACK));
        self.viewport.tag(
            ui,
            centre + vec2(0.0, 12.0),
            Align2::CENTER_TOP,
            decimal!("{name} {value_m:.1} m"),
            Color32::WHITE,
        );
        let response = response.on_hover_cursor(egui::CursorIcon::Grab);
        self.point_at(response.interact_pointer_pos().filter(|_| response.dragged())?)
    }

    /// Handles for the height, the width and the crown base of a tree that has these `extents`.
    pub fn size_handles(&self, ui: &Ui, shaping: &mut Shaping, extents: &Extents) {
        let size = &mut shaping.size;
        let set = |size_m: Option<f32>, own_m: f32| size_m.filter(|_| size.enabled).unwrap_or(own_m);
        let top_m = set(size.height, extents.high.y);
        let base_m = set(size.crown_base, extents.low.y);
        let half_m = set(size.width, extents.width_m()) / 2.0;
        self.paint_outline(ui, &Polyline(vec![(base_m, half_m), (top_m, half_m)]));
        let in_steps = |metres: f32| Some((metres.clamp(SIZES_M[0], SIZES_M[1]) * 20.0).round() / 20.0);
        let top = self.handle(ui, tr!("common-height"), Vec2::Y * top_m, top_m);
        let side =
            self.handle(ui, tr!("size-tools-width"), Vec2::new(half_m, base_m.midpoint(top_m)), 2.0 * half_m);
        let base = self.handle(ui, tr!("size-tools-crown-base"), Vec2::Y * base_m, base_m);
        if top.or(side).or(base).is_none() {
            return;
        }
        // What is not dragged stays where it is shown.
        size.enabled = true;
        size.height = in_steps(top.map_or(top_m, |top| top.y));
        size.width = in_steps(2.0 * side.map_or(half_m, |side| side.x));
        size.crown_base = base.map_or(size.crown_base, |base| in_steps(base.y.min(0.9 * top_m)));
    }

    /// Follows a stroke of the pencil, and makes it the envelope when it ends.
    pub fn pencil(&self, ui: &Ui, stroke: &mut Vec<Vec2>, shaping: &mut Shaping) {
        let response = &self.viewport.response;
        if response.dragged_by(egui::PointerButton::Primary) {
            let start = ui.input(|input| input.pointer.press_origin()).filter(|_| stroke.is_empty());
            stroke.extend(
                start
                    .into_iter()
                    .chain(response.interact_pointer_pos())
                    .filter_map(|pointer| self.point_at(pointer)),
            );
            self.paint_line(ui, stroke.iter().copied());
            return self.paint_line(ui, stroke.iter().map(|point| point.with_x(-point.x)));
        }
        let Some(outline) = outline_of(&std::mem::take(stroke)) else { return };
        let [base_m, top_m] = [outline.0[0].0, outline.0[OUTLINE_STEPS].0];
        let [Some(base), Some(top)] = [base_m, top_m].map(|up_m| self.on_screen(Vec2::Y * up_m)) else {
            return;
        };
        let width_m = 2.0 * outline.0.iter().map(|point| point.1).fold(0.0, f32::max);
        if base.distance(top) > MIN_STROKE_POINTS && width_m > SIZES_M[0] && top_m.max(width_m) < SIZES_M[1] {
            shaping.outline = outline;
            shaping.envelope.enabled = true;
            shaping.envelope.form = EnvelopeForm::Drawn;
            shaping.size.enabled = true;
            shaping.size.height = Some(top_m);
            shaping.size.width = Some(width_m);
            shaping.size.crown_base = Some(base_m);
        }
    }
}

/// At each step of height, the greatest distance of a stroke from the trunk, on either side.
fn outline_of(stroke: &[Vec2]) -> Option<Polyline> {
    let base_m = stroke.iter().map(|point| point.y).reduce(f32::min)?.max(0.0);
    let top_m = stroke.iter().map(|point| point.y).fold(0.0, f32::max);
    let point = |step: usize| {
        let up_m = (base_m + (top_m - base_m) * step as f32 / OUTLINE_STEPS as f32).min(top_m);
        let crossings = stroke.windows(2).filter(|pair| (pair[0].y - up_m) * (pair[1].y - up_m) <= 0.0);
        let radii_m = crossings.map(|pair| {
            pair[0]
                .lerp(pair[1], ((up_m - pair[0].y) / (pair[1].y - pair[0].y + 1e-9)).clamp(0.0, 1.0))
                .x
                .abs()
        });
        [up_m, radii_m.fold(0.0, f32::max)].map(|metres| (metres * 100.0).round() / 100.0).into()
    };
    (top_m > base_m).then(|| Polyline((0..=OUTLINE_STEPS).map(point).collect()))
}

/// The envelope in metres, on a tree that has these `extents`, if there is one.
pub fn envelope_outline(shaping: &Shaping, extents: &Extents) -> Option<Polyline> {
    const STEPS: u16 = 32;
    let size = Some(&shaping.size).filter(|size| size.enabled);
    let top_m = size.and_then(|size| size.height).unwrap_or(extents.high.y);
    let base_m = size.and_then(|size| size.crown_base).unwrap_or(extents.low.y).min(0.9 * top_m);
    let half_m = size.and_then(|size| size.width).unwrap_or(extents.width_m()) / 2.0;
    let point = |step: u16| {
        let up = f32::from(step) / f32::from(STEPS);
        (base_m + up * (top_m - base_m), half_m * shaping.envelope.radius_at(&shaping.outline, up))
    };
    shaping.envelope.is_used().then(|| Polyline((0..=STEPS).map(point).collect()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_circle_that_is_drawn_all_round_gives_the_radii_of_a_ball() {
        let stroke =
            Vec::from_iter((0..=200).map(|step| {
                Vec2::from_angle(step as f32 * std::f32::consts::TAU / 200.0) * 4.0 + Vec2::Y * 6.0
            }));
        for (up_m, radius_m) in outline_of(&stroke).unwrap().0 {
            assert!((radius_m.hypot(up_m - 6.0) - 4.0).abs() < 0.02, "{radius_m} m at {up_m} m");
        }
    }
}
