//! A light-driven tree's years, and a plan view in which its sun and its obstacles are dragged.

use eco_core::parameter::Parameters;
use eco_core::tree::{Form, LightShape, Obstacle, Skeleton};
use eco_render::Camera;
use egui::{Align2, Color32, FontId, Pos2, Rect, Sense, Ui, vec2};
use glam::Vec3;

use crate::language::term;
use crate::window::viewport::Viewport;
use crate::window::{fields, theme};

const SUN_COLOUR: Color32 = Color32::from_rgb(255, 214, 84);
const OBSTACLE_COLOUR: Color32 = Color32::from_rgb(150, 164, 186);

/// About how many branch tips the plan view draws at most.
const MAX_PLAN_DOTS: usize = 1500;
/// Successive obstacles are this far apart round the tree: about the golden angle.
const OBSTACLE_SPACING_RAD: f32 = 2.4;
const NEIGHBOUR_DISTANCE_M: f32 = 7.5;

#[derive(Default)]
pub struct LightPanel {
    selected: usize,
}

impl LightPanel {
    /// `year` is the one that the viewport shows, if not the last.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        shape: &mut LightShape,
        skeleton: Option<&Skeleton>,
        year: &mut Option<u32>,
    ) {
        ui.add_space(6.0);
        fields::row(ui, tr!("light-show-year"), tr!("light-step-through-trees-growth"), |ui| {
            let mut shown = year.unwrap_or(shape.years).min(shape.years);
            shown -= u32::from(theme::button_if(ui, shown > 1, tr!("light-earlier"), tr!("light-year-back")));
            shown += u32::from(theme::button_if(
                ui,
                shown < shape.years,
                tr!("light-later"),
                tr!("light-year-on"),
            ));
            ui.spacing_mut().slider_width = (ui.available_width() - 60.0).max(24.0);
            let slider = ui.add(egui::Slider::new(&mut shown, shape.years.min(1)..=shape.years));
            *year = Some(shown).filter(|&shown| shown < shape.years);
            slider
        });
        ui.horizontal_top(|ui| {
            self.plan_view(ui, shape, skeleton);
            ui.vertical(|ui| {
                ui.weak(tr!("light-from-above-drag-sun"));
                let can_add = shape.obstacles.len() < Obstacle::MAX_COUNT;
                for (form, label, help) in [
                    (Form::Wall, tr!("light-add-wall"), tr!("light-box-that-shades-tree")),
                    (Form::Crown, tr!("light-add-neighbour"), tr!("light-crown-of-another-tree")),
                ] {
                    if theme::button_if(ui, can_add, label, help) {
                        self.selected = shape.obstacles.len();
                        shape.obstacles.push(new_obstacle(form, self.selected));
                    }
                }
                if theme::button_if(
                    ui,
                    self.selected < shape.obstacles.len(),
                    tr!("common-remove"),
                    tr!("light-remove-selected-obstacle"),
                ) {
                    shape.obstacles.remove(self.selected);
                    self.selected = self.selected.saturating_sub(1);
                }
            });
        });
        fields::show(ui, shape.sun.fields());
        if let Some(obstacle) = shape.obstacles.get_mut(self.selected) {
            theme::section(ui, tr!("light-selected-obstacle"), term(Obstacle::HELP), true, |ui| {
                _ = fields::show(ui, obstacle.fields())
            });
        }
    }

    fn plan_view(&mut self, ui: &mut Ui, shape: &mut LightShape, skeleton: Option<&Skeleton>) {
        let (rect, _) = ui.allocate_exact_size(vec2(230.0, 230.0), Sense::hover());
        let painter = ui.painter_at(rect);
        let middle = rect.center();
        let horizon = rect.width() / 2.0 - 10.0;
        let points_per_m = horizon / (0.9 * shape.shoot * shape.years as f32).max(2.0);
        painter.rect_filled(rect, 4.0, theme::adapt(ui, theme::INSET));
        painter.circle_stroke(middle, horizon, (1.0, theme::adapt(ui, Color32::from_gray(64))));
        painter.text(
            middle - vec2(0.0, horizon),
            Align2::CENTER_TOP,
            tr!("light-n"),
            FontId::proportional(11.0),
            Color32::GRAY,
        );
        let segments = skeleton.map_or(&[][..], Skeleton::segments);
        for tip in segments.iter().step_by(segments.len() / MAX_PLAN_DOTS + 1).map(|segment| segment.tip()) {
            painter.rect_filled(
                Rect::from_center_size(middle + vec2(tip.x, tip.z) * points_per_m, vec2(1.5, 1.5)),
                0.0,
                theme::ACCENT.gamma_multiply(0.6),
            );
        }

        let handle = |area: Rect, label: String| {
            let handle =
                ui.interact(area.intersect(rect), ui.scope_id().with(&label), Sense::click_and_drag());
            handle.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, &label));
            handle.on_hover_cursor(egui::CursorIcon::Grab)
        };
        for (index, obstacle) in shape.obstacles.iter_mut().enumerate() {
            let outline = Rect::from_center_size(
                middle + vec2(obstacle.east, -obstacle.north) * points_per_m,
                vec2(obstacle.width, obstacle.depth) * points_per_m,
            );
            let handle = handle(outline.expand(3.0), tr!("light-obstacle", number = index + 1));
            if handle.is_pointer_button_down_on() || handle.clicked() {
                let to = (outline.center() + handle.drag_delta()).clamp(rect.min, rect.max) - middle;
                self.selected = index;
                if handle.dragged() {
                    [obstacle.east, obstacle.north] =
                        [to.x, -to.y].map(|points| (points / points_per_m * 100.0).round() / 100.0);
                }
            }
            let rounding = if obstacle.form == Form::Crown { 255.0 } else { 0.0 };
            let edge =
                if index == self.selected { theme::adapt(ui, Color32::WHITE) } else { OBSTACLE_COLOUR };
            painter.rect(
                outline,
                rounding,
                OBSTACLE_COLOUR.gamma_multiply(0.35),
                (1.0, edge),
                egui::StrokeKind::Middle,
            );
        }

        let sun = &mut shape.sun;
        let spot = middle
            + egui::Vec2::angled((sun.bearing - 90.0).to_radians())
                * (horizon * (1.0 - sun.elevation / 90.0));
        let handle = handle(Rect::from_center_size(spot, vec2(20.0, 20.0)), tr!("light-sun").to_owned());
        if let Some(offset) = handle.interact_pointer_pos().filter(|_| handle.dragged()).map(|at| at - middle)
        {
            sun.bearing = (offset.angle().to_degrees() + 90.0).rem_euclid(360.0).round();
            sun.elevation = (90.0 * (1.0 - offset.length() / horizon)).clamp(5.0, 90.0).round();
        }
        painter.circle(spot, 8.0, SUN_COLOUR, (1.0, Color32::BLACK));
    }
}

/// Each stands on another side of the tree.
fn new_obstacle(form: Form, number: usize) -> Obstacle {
    let mut obstacle = Obstacle::default();
    let (north, east) = (OBSTACLE_SPACING_RAD * number as f32).sin_cos();
    if form == Form::Crown {
        obstacle.form = form;
        obstacle.opacity = 0.4;
        obstacle.bottom = 2.0;
        obstacle.height = 20.0;
        obstacle.width = 11.0;
        obstacle.depth = 11.0;
        obstacle.east = (NEIGHBOUR_DISTANCE_M * east).round();
        obstacle.north = (NEIGHBOUR_DISTANCE_M * north).round();
    } else if number % 2 == 1 {
        obstacle.east = -obstacle.east;
    }
    obstacle
}

/// Draws the obstacles as translucent shapes, and an arrow for the sun's light, over the viewport.
pub fn draw_overlay(ui: &Ui, viewport: &Viewport, camera: &Camera, shape: &LightShape, height_m: f32) {
    let painter = ui.painter_at(viewport.rect);
    let edge = egui::Stroke::new(1.2, Color32::from_rgb(64, 78, 104));
    let project = |points: Vec<Vec3>| {
        points.into_iter().map(|point| viewport.project(camera, point)).collect::<Option<Vec<Pos2>>>()
    };
    for obstacle in &shape.obstacles {
        let centre = obstacle.centre();
        let half = obstacle.half_size();
        let eye = (camera.eye() - centre) / half;
        let faces: Vec<Vec<Vec3>> = if obstacle.form == Form::Crown {
            let (across, up) = eye.normalize_or(Vec3::Z).any_orthonormal_pair();
            vec![
                (0..40)
                    .map(|step| (step as f32 / 40.0 * std::f32::consts::TAU).sin_cos())
                    .map(|(sin, cos)| across * cos + up * sin)
                    .collect(),
            ]
        } else {
            let face = |axis: usize| {
                [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)]
                    .map(|(u, v)| {
                        Vec3::AXES[axis] * eye[axis].signum()
                            + Vec3::AXES[(axis + 1) % 3] * u
                            + Vec3::AXES[(axis + 2) % 3] * v
                    })
                    .to_vec()
            };
            (0..3).filter(|&axis| eye[axis].abs() > 1.02).map(face).collect()
        };
        for outline in faces
            .into_iter()
            .filter_map(|face| project(face.into_iter().map(|corner| centre + corner * half).collect()))
        {
            painter.add(egui::Shape::convex_polygon(
                outline.clone(),
                Color32::from_rgba_unmultiplied(70, 86, 116, 56),
                egui::Stroke::NONE,
            ));
            outline
                .iter()
                .zip(outline.iter().cycle().skip(1))
                .for_each(|(&from, &to)| _ = painter.line_segment([from, to], edge));
        }
    }
    let toward = |share: f32| (Vec3::Y * 0.55 + shape.sun.direction() * share) * height_m;
    if let Some([from, to]) = project(vec![toward(0.56), toward(0.44)]).as_deref() {
        painter.arrow(*from, *to - *from, (2.5, SUN_COLOUR));
        painter.circle(*from, 7.0, SUN_COLOUR, (1.0, Color32::from_rgb(200, 140, 30)));
    }
}
