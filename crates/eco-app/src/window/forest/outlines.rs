//! Outlines that are drawn over the viewport, draped on the terrain.

use eco_core::forest::{Individual, Scenario, Transect};
use eco_core::terrain::Area;
use egui::{Color32, Pos2, Ui};
use glam::{Vec2, Vec3};

use super::navigation::CameraController;
use crate::window::viewport::Viewport;

/// That of the plot and the transect.
pub const SURVEY_COLOUR: Color32 = Color32::from_rgb(110, 200, 255);

pub struct OutlinePainter<'a> {
    painter: egui::Painter,
    viewport: &'a Viewport,
    controller: &'a CameraController,
}

fn circle(centre: Vec2, radius_m: f32) -> impl Iterator<Item = Vec2> {
    (0..=32).map(move |step| centre + Vec2::from_angle(step as f32 / 32.0 * std::f32::consts::TAU) * radius_m)
}

impl<'a> OutlinePainter<'a> {
    pub fn new(ui: &Ui, viewport: &'a Viewport, controller: &'a CameraController) -> Self {
        Self { painter: ui.painter_at(viewport.rect), viewport, controller }
    }

    fn project(&self, place: Vec2, up_m: f32) -> Option<Pos2> {
        self.viewport.project(
            &self.controller.camera,
            Vec3::new(place.x, self.controller.habitat.drawn_surface_m(place) + up_m, place.y),
        )
    }

    /// A polyline with a dark halo, to show on any ground. It has a gap at each `None`.
    fn line(&self, screen_points: impl Iterator<Item = Option<Pos2>>, colour: Color32) {
        for part in screen_points.collect::<Vec<_>>().split(Option::is_none).filter(|part| part.len() > 1) {
            let points: Vec<Pos2> = part.iter().flatten().copied().collect();
            self.painter.line(points.clone(), egui::Stroke::new(3.5, Color32::from_black_alpha(110)));
            self.painter.line(points, egui::Stroke::new(1.8, colour));
        }
    }

    pub fn rectangle(&self, [a, b]: [Vec2; 2], colour: Color32) {
        self.quadrilateral([a, Vec2::new(b.x, a.y), b, Vec2::new(a.x, b.y)], colour);
    }

    pub fn area(&self, area: &Area, colour: Color32) {
        let place = |corner| self.controller.habitat.place_of(Vec2::new(area.x, area.y) + corner);
        self.rectangle([Vec2::ZERO, area.size_m()].map(place), colour);
    }

    /// Its strip, with a pin at its start.
    pub fn transect(&self, transect: &Transect) {
        let [from, to] =
            [transect.from, transect.to].map(|point| self.controller.habitat.place_of(point.into()));
        let side = (to - from).normalize_or_zero().perp() * transect.width / 2.0;
        self.quadrilateral([from - side, to - side, to + side, from + side], SURVEY_COLOUR);
        self.pin(from, 0.0, SURVEY_COLOUR);
    }

    pub fn plot_and_transect(&self, scenario: &Scenario) {
        scenario.plot.iter().for_each(|plot| self.area(plot, SURVEY_COLOUR));
        scenario.transect.iter().for_each(|transect| self.transect(transect));
    }

    fn quadrilateral(&self, [a, b, c, d]: [Vec2; 4], colour: Color32) {
        let corners = [a, b, c, d, a];
        let places =
            corners.windows(2).flat_map(|side| (0..16).map(|step| side[0].lerp(side[1], step as f32 / 16.0)));
        self.line(places.chain([a]).map(|place| self.project(place, 0.0)), colour);
    }

    /// The outline of their union.
    pub fn discs(&self, discs: &[(Vec2, f32)], colour: Color32) {
        for &(centre, radius_m) in discs {
            let others: Vec<_> = discs
                .iter()
                .filter(|(other, other_radius_m)| {
                    *other != centre && other.distance(centre) < other_radius_m + radius_m
                })
                .collect();
            let is_edge = |place: &Vec2| {
                others.iter().all(|(other, other_radius_m)| other.distance(*place) > 0.97 * other_radius_m)
            };
            self.line(
                circle(centre, radius_m).map(|place| self.project(Some(place).filter(is_edge)?, 0.0)),
                colour,
            );
        }
    }

    /// A pin that stands on a place, or on a plant's top.
    pub fn pin(&self, place: Vec2, up_m: f32, colour: Color32) {
        let Some(tip) = self.project(place, up_m) else { return };
        let corners = [(0.0, -3.0), (-6.0, -15.0), (6.0, -15.0)].map(|(x, y)| tip + egui::vec2(x, y));
        self.painter.add(egui::Shape::convex_polygon(corners.to_vec(), colour, (1.0, Color32::BLACK)));
    }

    /// A plant's crown circle and, if it is `upright`, its stem axis. A tree that has a stem diameter has a
    /// simulated crown too, and the circle is at that crown's base.
    pub fn plant(&self, plant: &Individual, upright: bool, colour: Color32) {
        let height_m = if upright { plant.height_m } else { 0.0 };
        if upright && plant.dbh_cm.is_some() {
            let base_m = self.controller.habitat.drawn_surface_m(plant.place) + plant.crown_base_m;
            let project = |place: Vec2| {
                self.viewport.project(&self.controller.camera, Vec3::new(place.x, base_m, place.y))
            };
            self.line(circle(plant.place, plant.crown_radius_m).map(project), colour);
        } else {
            self.discs(&[(plant.place, plant.crown_radius_m)], colour);
        }
        self.line(
            [0.0, height_m].into_iter().map(|up_m| self.project(plant.place, up_m)),
            colour.gamma_multiply(0.6),
        );
        self.pin(plant.place, height_m, colour);
    }
}
