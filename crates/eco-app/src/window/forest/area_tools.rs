//! The rectangle, brush and eraser tools, which draw an area in the viewport: the growth area, or where an event happens.

use eco_core::forest::{Dab, Event, Habitat, Scenario};
use eco_core::terrain::Area;
use egui::{Color32, Key, PointerButton, Ui};
use glam::{Vec2, Vec3, Vec3Swizzles};

use super::navigation::CameraController;
use super::outlines::OutlinePainter;
use crate::window::theme;
use crate::window::viewport::{Viewport, key_pressed};

/// A new dab is skipped if an earlier one contains this share of its radius.
const COVERED_RADIUS_SHARE: f32 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tool {
    GrowthArea,
    Rectangle,
    Brush,
    Eraser,
}

pub struct AreaTools {
    pub tool: Option<Tool>,
    /// The event that is open in the panel, whose area is outlined and can be edited.
    pub event: Option<usize>,
    /// An event that joins the scenario once it has been given a place.
    pub new_event: Option<Event>,
    /// The extent of the open event's stems, if it is a table.
    pub plot: Option<Area>,
    pub brush_radius_m: f32,
    /// The corners of the rectangle that is being dragged out.
    dragged: Option<[Vec2; 2]>,
}

impl Default for AreaTools {
    fn default() -> Self {
        Self { tool: None, event: None, new_event: None, plot: None, brush_radius_m: 30.0, dragged: None }
    }
}

impl AreaTools {
    pub fn stop(&mut self) {
        self.tool = None;
        self.new_event = None;
        self.dragged = None;
    }

    /// Cancels a tool whose panel is hidden, and deselects an event that no longer exists.
    pub fn cancel_if_hidden(&mut self, land_shown: bool, events_shown: bool, events: usize) {
        self.event = self.event.filter(|&index| events_shown && index < events);
        let has_event = events_shown && (self.event.is_some() || self.new_event.is_some());
        let is_usable = if self.tool == Some(Tool::GrowthArea) { land_shown } else { has_event };
        if !is_usable {
            self.stop();
        }
    }

    pub fn hint(&self) -> Option<&'static str> {
        self.tool.map(|tool| match tool {
            Tool::GrowthArea => "Drag across the land to set the growth area.",
            Tool::Rectangle => "Drag across the land to mark where it happens.",
            Tool::Brush => "Paint on the land where it happens. Esc ends.",
            Tool::Eraser => "Drag over what was painted to take it away. Esc ends.",
        })
    }

    /// The open event. A pending new event is first added to `events` and opened.
    pub fn open_event<'a>(&mut self, events: &'a mut Vec<Event>) -> Option<&'a mut Event> {
        if let Some(event) = self.new_event.take() {
            self.event = Some(events.len());
            events.push(event);
        }
        events.get_mut(self.event?)
    }

    /// Outlines the open event, and applies the tool. `hovered_ground` is the ground under the pointer.
    pub fn update(
        &mut self,
        ui: &Ui,
        viewport: &Viewport,
        controller: &CameraController,
        hovered_ground: Option<Vec3>,
        scenario: &mut Scenario,
    ) {
        let outlines = OutlinePainter::new(ui, viewport, controller);
        let habitat = &controller.habitat;
        if let Some(event) = self.event.and_then(|index| scenario.events.get(index)) {
            event.area.iter().chain(&self.plot.take()).for_each(|area| {
                outlines.rectangle(
                    [Vec2::ZERO, area.size_m()]
                        .map(|corner| habitat.place_of(Vec2::new(area.x, area.y) + corner)),
                    theme::HIGHLIGHT,
                )
            });
            outlines.discs(
                &event
                    .brush
                    .iter()
                    .map(|&Dab(x, y, radius)| (habitat.place_of(Vec2::new(x, y)), radius))
                    .collect::<Vec<_>>(),
                theme::HIGHLIGHT,
            );
        }
        let Some(tool) = self.tool else { return };
        if key_pressed(ui, Key::Escape) {
            return self.stop();
        }
        if viewport.response.hovered() {
            ui.set_cursor_icon(egui::CursorIcon::Crosshair);
        }
        let held = viewport.response.is_pointer_button_down_on()
            && ui.input(|input| input.pointer.primary_down() && !input.modifiers.shift);
        match (tool, hovered_ground) {
            (Tool::Brush | Tool::Eraser, Some(hovered_ground)) => {
                outlines.discs(&[(hovered_ground.xz(), self.brush_radius_m)], Color32::WHITE);
                let point = habitat.point_of(hovered_ground.xz());
                let radius_m = self.brush_radius_m;
                if let Some(event) = (held || viewport.response.clicked())
                    .then(|| self.open_event(&mut scenario.events))
                    .flatten()
                {
                    if tool == Tool::Brush {
                        add_dab(event, point, radius_m)
                    } else {
                        erase(event, point, radius_m)
                    }
                }
            }
            (Tool::Brush | Tool::Eraser, None) => {}
            (Tool::GrowthArea | Tool::Rectangle, _) => {
                if held
                    && viewport.response.dragged_by(PointerButton::Primary)
                    && let Some((from, to)) =
                        ui.input(|input| input.pointer.press_origin().zip(input.pointer.latest_pos()))
                {
                    self.dragged = Some(
                        [from, to]
                            .map(|at| controller.cast_ray_clamped(viewport.ray(&controller.camera, at))),
                    );
                }
                let Some(corners) = self.dragged else { return };
                outlines.rectangle(corners, theme::HIGHLIGHT);
                if held {
                    return;
                }
                match area_between(corners.map(|corner| habitat.point_of(corner))) {
                    None => return self.dragged = None,
                    area if tool == Tool::GrowthArea => scenario.area = area,
                    area => self.open_event(&mut scenario.events).into_iter().for_each(|event| {
                        event.area = area;
                        event.brush.clear();
                    }),
                }
                self.stop();
            }
        }
    }
}

fn area_between([a, b]: [Vec2; 2]) -> Option<Area> {
    let corner = a.min(b).floor().max(Vec2::ZERO);
    let size = (a - b).abs().floor().min(Vec2::splat(Habitat::MAX_SIDE_M));
    (size.min_element() >= 1.0).then_some(Area { x: corner.x, y: corner.y, width: size.x, height: size.y })
}

/// Adds a brush dab, rounded to a decimetre, unless an earlier one nearly covers it.
fn add_dab(event: &mut Event, point: Vec2, radius_m: f32) {
    let covered = event
        .brush
        .iter()
        .any(|&Dab(x, y, own_m)| point.distance(Vec2::new(x, y)) + COVERED_RADIUS_SHARE * radius_m < own_m);
    if !covered && event.brush.len() < Dab::MAX_PER_EVENT {
        let [x, y] = ((point * 10.0).round() / 10.0).to_array();
        event.brush.push(Dab(x, y, radius_m));
        // With a density image, the area is the picture's frame.
        event.area = event.area.filter(|_| matches!(&event.what, eco_core::forest::EventKind::Planting(planting) if planting.image.is_some()));
    }
}

/// The last dab stays, since with none the event would reach everywhere.
fn erase(event: &mut Event, point: Vec2, radius_m: f32) {
    let last = event.brush.last().copied();
    event.brush.retain(|&Dab(x, y, _)| point.distance(Vec2::new(x, y)) > radius_m);
    event.brush.extend(last.filter(|_| event.brush.is_empty()));
}
