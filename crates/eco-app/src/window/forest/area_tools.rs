//! The tools that draw on the land: the growth area, the plot, the transect, or where an event happens.

use eco_core::forest::{Dab, Event, EventKind, Habitat, Scenario, Transect};
use eco_core::terrain::Area;
use egui::{Color32, Key, PointerButton, Ui};
use glam::{Vec2, Vec3, Vec3Swizzles};

use super::navigation::CameraController;
use super::outlines::{OutlinePainter, SURVEY_COLOUR};
use super::tabs::Tab;
use crate::window::theme;
use crate::window::viewport::{Viewport, key_pressed};
use crate::work::results::Future;

/// A new dab is skipped if an earlier one contains this share of its radius.
const COVERED_RADIUS_SHARE: f32 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Tool {
    GrowthArea,
    Rectangle,
    Brush,
    Eraser,
    /// A click sets where a fire starts.
    Ignition,
    Plot,
    Transect,
}

pub struct AreaTools {
    pub tool: Option<Tool>,
    /// The event that is open in the panel, whose area is outlined and can be edited.
    pub event: Option<usize>,
    /// An event that joins the scenario once it has been given a place.
    pub new_event: Option<Event>,
    /// The extent of the open event's stems, if it is a table.
    pub stem_extent: Option<Area>,
    pub brush_radius_m: f32,
    /// The corners of the rectangle that is being dragged out.
    dragged: Option<[Vec2; 2]>,
}

impl Default for AreaTools {
    fn default() -> Self {
        Self {
            tool: None,
            event: None,
            new_event: None,
            stem_extent: None,
            brush_radius_m: 30.0,
            dragged: None,
        }
    }
}

impl AreaTools {
    pub fn stop(&mut self) {
        self.tool = None;
        self.new_event = None;
        self.dragged = None;
    }

    /// Cancels a tool whose panel is hidden, and deselects an event that no longer exists.
    pub fn cancel_if_hidden(&mut self, tab: Tab, events: usize) {
        self.event = self.event.filter(|&index| tab == Tab::Events && index < events);
        let is_usable = match self.tool {
            Some(Tool::GrowthArea) => tab == Tab::Land,
            Some(Tool::Plot | Tool::Transect) => tab == Tab::Measure,
            _ => tab == Tab::Events && (self.event.is_some() || self.new_event.is_some()),
        };
        if !is_usable {
            self.stop();
        }
    }

    pub fn hint(&self) -> Option<&'static str> {
        self.tool.map(|tool| match tool {
            Tool::GrowthArea => tr!("area-tools-drag-across-land-to-set"),
            Tool::Rectangle => tr!("area-tools-drag-across-land-to-mark"),
            Tool::Ignition => tr!("area-tools-click-on-land-where"),
            Tool::Plot => tr!("area-tools-drag-across-land-to"),
            Tool::Transect => tr!("area-tools-drag-along-land-from"),
            Tool::Brush => tr!("area-tools-paint-on-land-where"),
            Tool::Eraser => tr!("area-tools-drag-over-what-was"),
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

    /// Outlines where the open one of `events` happens.
    pub fn outline_event(&mut self, outlines: &OutlinePainter<'_>, habitat: &Habitat, events: &[Event]) {
        let Some(event) = self.event.and_then(|index| events.get(index)) else { return };
        event
            .area
            .iter()
            .chain(&self.stem_extent.take())
            .for_each(|area| outlines.area(area, theme::HIGHLIGHT));
        let disc = |&Dab(x, y, radius): &Dab| (habitat.place_of(Vec2::new(x, y)), radius);
        outlines.discs(&event.brush.iter().map(disc).collect::<Vec<_>>(), theme::HIGHLIGHT);
        let marked = event.trees.iter().filter_map(|mark| Some(habitat.place_of(mark.at?.into())));
        event
            .ignition(habitat)
            .into_iter()
            .chain(marked)
            .for_each(|place| outlines.pin(place, 0.0, theme::HIGHLIGHT));
    }

    /// Applies the tool. `hovered_ground` is the ground under the pointer.
    pub fn update(
        &mut self,
        ui: &Ui,
        viewport: &Viewport,
        controller: &CameraController,
        hovered_ground: Option<Vec3>,
        scenario: &mut Scenario,
        future: Future,
    ) {
        let Some(tool) = self.tool else { return };
        if key_pressed(ui, Key::Escape) {
            return self.stop();
        }
        if viewport.response.hovered() {
            ui.set_cursor_icon(egui::CursorIcon::Crosshair);
        }
        let outlines = OutlinePainter::new(ui, viewport, controller);
        let habitat = &controller.habitat;
        let held = viewport.response.is_pointer_button_down_on()
            && ui.input(|input| input.pointer.primary_down() && !input.modifiers.shift);
        let clicked = viewport.response.clicked();
        match (tool, hovered_ground.map(|ground| ground.xz())) {
            (Tool::Brush | Tool::Eraser, Some(place)) => {
                let radius_m = self.brush_radius_m;
                outlines.discs(&[(place, radius_m)], Color32::WHITE);
                let apply = if tool == Tool::Brush { add_dab } else { erase };
                if (held || clicked)
                    && let Some(event) = self.open_event(future.own_events(scenario).0)
                {
                    apply(event, habitat.point_of(place), radius_m);
                }
            }
            (Tool::Ignition, Some(place)) if clicked => {
                let event = self.open_event(future.own_events(scenario).0);
                if let Some(Event { what: EventKind::Wildfire(fire), .. }) = event {
                    let point = habitat.point_of(place).round().max(Vec2::ZERO);
                    fire.x = Some(point.x);
                    fire.y = Some(point.y);
                }
                self.stop();
            }
            (Tool::Brush | Tool::Eraser | Tool::Ignition, _) => {}
            (Tool::GrowthArea | Tool::Rectangle | Tool::Plot | Tool::Transect, _) => {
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
                let Some(ends) = self.dragged else { return };
                let points = ends.map(|end| habitat.point_of(end));
                match tool {
                    Tool::Transect => {
                        transect_between(points, scenario).iter().for_each(|own| outlines.transect(own))
                    }
                    Tool::Plot => outlines.rectangle(ends, SURVEY_COLOUR),
                    _ => outlines.rectangle(ends, theme::HIGHLIGHT),
                }
                if !held {
                    self.dragged = None;
                    if self.finish_drag(tool, points, scenario, future).is_some() {
                        self.stop();
                    }
                }
            }
        }
    }

    /// None if the drag was too short to mean anything.
    fn finish_drag(
        &mut self,
        tool: Tool,
        ends: [Vec2; 2],
        scenario: &mut Scenario,
        future: Future,
    ) -> Option<()> {
        match tool {
            Tool::Transect => scenario.transect = Some(transect_between(ends, scenario)?),
            Tool::Plot => scenario.plot = Some(area_between(ends)?),
            Tool::GrowthArea => scenario.area = Some(area_between(ends)?),
            _ => {
                let area = area_between(ends)?;
                let event = self.open_event(future.own_events(scenario).0)?;
                event.area = Some(area);
                event.brush.clear();
            }
        }
        Some(())
    }
}

/// It is as wide as the scenario's present one.
fn transect_between(ends: [Vec2; 2], scenario: &Scenario) -> Option<Transect> {
    let [from, to] = ends.map(Vec2::round);
    let mut transect = Transect::new(from.into(), to.into());
    transect.width = scenario.transect.map_or(transect.width, |old| old.width);
    (from != to).then_some(transect)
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
        event.area = event
            .area
            .filter(|_| matches!(&event.what, EventKind::Planting(planting) if planting.image.is_some()));
    }
}

/// The last dab stays, since with none the event would reach everywhere.
fn erase(event: &mut Event, point: Vec2, radius_m: f32) {
    let last = event.brush.last().copied();
    event.brush.retain(|&Dab(x, y, _)| point.distance(Vec2::new(x, y)) > radius_m);
    event.brush.extend(last.filter(|_| event.brush.is_empty()));
}
