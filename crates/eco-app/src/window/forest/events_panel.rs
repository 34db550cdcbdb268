//! The scenario's events: adding them, placing them and setting them.

use eco_core::forest::{Cause, Dab, Event, EventKind, ModelKind};
use eco_core::terrain::Area;
use eco_io::stems::ImportReport;
use egui::Ui;
use glam::Vec2;

use super::area_tools::{AreaTools, Tool};
use super::event_settings::{self, EventContext};
use super::navigation::CameraController;
use super::simulation::Snapshot;
use super::timeline::Timeline;
use crate::language::{grouped, term};
use crate::window::file_action::ForestFileAction;
use crate::window::{fields, theme};

/// The space left round an event when the camera frames it, so that its trees are in view.
const FRAMING_MARGIN_M: f32 = 15.0;

/// Shows one future's events, none of which may be before `first_year`. Returns the file action that the user has asked for, if any.
pub fn show(
    ui: &mut Ui,
    (events, first_year): (&mut Vec<Event>, u32),
    area_tools: &mut AreaTools,
    snapshot: Option<&Snapshot>,
    timeline: &mut Timeline,
    mut controller: Option<&mut CameraController>,
) -> Option<ForestFileAction> {
    let species = snapshot.map_or(&[][..], |snapshot| &snapshot.results.species);
    let model = snapshot.map_or(ModelKind::Classic, |snapshot| snapshot.results.forest.model());
    let context = EventContext { species, model, first_year };
    let mut action = add_buttons(ui, events, area_tools, &context, timeline.year.max(first_year));
    ui.separator();
    if first_year > 0 {
        ui.weak(tr!("events-events-that-begin-before", first_year));
    } else if events.is_empty() {
        ui.weak(tr!("events-no-events-yet-they"));
    }
    let mut order: Vec<usize> = (0..events.len()).collect();
    order.sort_by_key(|&index| events[index].year);
    let mut removed = None;
    for index in order {
        let event = &mut events[index];
        let open = area_tools.event == Some(index);
        let help = term(event.what.describe()[2]);
        let report = snapshot
            .and_then(|snapshot| snapshot.readings.get(index))
            .filter(|(read, _)| same_table(read, event))
            .and_then(|(_, report)| report.as_ref());
        ui.push_id(index, |ui| {
            ui.horizontal(|ui| {
                let title = egui::Button::new(title_of(event))
                    .truncate()
                    .selected(open)
                    .min_size(egui::vec2(ui.available_width() - 92.0, 0.0));
                if ui.add(title).on_hover_text(help).clicked() {
                    area_tools.stop();
                    area_tools.event = (!open).then_some(index);
                }
                if theme::button(ui, tr!("events-go-to"), tr!("events-go-to-its-year")) {
                    timeline.go_to(event.year);
                    controller
                        .iter_mut()
                        .zip(bounds_of(event, report))
                        .for_each(|(controller, area)| controller.frame(&area));
                }
                removed =
                    removed.or(theme::button(ui, "×", tr!("events-remove-this-event")).then_some(index));
            });
            if open {
                area_tools.stem_extent = report.and_then(|_| bounds_of(event, report));
                action = action.or(event_settings::show(ui, event, report, &context)
                    .then_some(ForestFileAction::DensityImage(index)));
                if matches!(event.what, EventKind::Wildfire(_))
                    && theme::button(ui, tr!("events-move-its-start"), tr!("area-tools-click-on-land-where"))
                {
                    area_tools.tool = Some(Tool::Ignition);
                }
                snapshot
                    .and_then(|snapshot| toll(event, snapshot))
                    .into_iter()
                    .for_each(|text| _ = ui.weak(text));
                let has_area = !matches!(event.what, EventKind::Climate(_) | EventKind::Felling(_));
                if has_area && area_row(ui, area_tools, Some(event)) {
                    event.area = None;
                    event.brush = Vec::new();
                }
                ui.separator();
            }
        });
    }
    if let Some(index) = removed {
        events.remove(index);
        area_tools.stop();
        area_tools.event = None;
    }
    action
}

/// How many plants died in an event's year of what it does, once that year has been simulated.
fn toll(event: &Event, snapshot: &Snapshot) -> Option<String> {
    let cause = match event.what {
        EventKind::Fire(_) | EventKind::Wildfire(_) => Cause::Fire,
        EventKind::Windthrow(_) | EventKind::Storm(_) => Cause::Windthrow,
        _ if group_of(&event.what, ModelKind::Calibrated) == Some(Group::Fell) => Cause::Felling,
        _ => return None,
    };
    let record = snapshot.results.history.get(event.year as usize)?;
    let deaths: u64 = record.species.iter().map(|census| census.deaths(cause)).sum();
    let year = event.year;
    let count = grouped(deaths as usize);
    Some(match cause {
        Cause::Fire => tr!("events-plants-burnt-in-year", year, count),
        Cause::Windthrow => tr!("events-plants-thrown-in-year", year, count),
        _ => tr!("events-plants-felled-in-year", year, count),
    })
}

fn title_of(event: &Event) -> String {
    match &event.what {
        EventKind::Planting(planting) => {
            tr!(
                "events-year-planting-aged",
                year = event.year,
                species = term(&planting.species),
                age = planting.age
            )
        }
        EventKind::Climate(shift) => {
            let warming = decimal!("{:+.1} °C", shift.warmer).replace('-', "−");
            let percent = (100.0 * shift.drier).round();
            let change = match percent {
                0.0 => tr!("events-climate", warming),
                ..0.0 => tr!("events-wetter", warming, percent = -percent),
                _ => tr!("events-drier", warming, percent),
            };
            tr!("events-year", year = event.year, event = change)
        }
        EventKind::Felling(_) => {
            tr!("events-year-felling-marked", year = event.year, count = event.trees.len())
        }
        other if event.every.is_some() => {
            tr!("events-from-year", year = event.year, event = term(other.describe()[1]))
        }
        other => tr!("events-year", year = event.year, event = term(other.describe()[1])),
    }
}

/// An event's bounding rectangle, with a margin.
fn bounds_of(event: &Event, report: Option<&ImportReport>) -> Option<Area> {
    let dabs = event
        .brush
        .iter()
        .flat_map(|&Dab(x, y, radius)| [Vec2::new(x, y) - radius, Vec2::new(x, y) + radius]);
    let marked = event.trees.iter().filter_map(|mark| mark.at.map(Vec2::from));
    let Area { x, y, width, height } =
        report.and_then(|report| report.extent).or(Area::bounding(dabs.chain(marked))).or(event.area)?;
    Some(Area {
        x: x - FRAMING_MARGIN_M,
        y: y - FRAMING_MARGIN_M,
        width: width + 2.0 * FRAMING_MARGIN_M,
        height: height + 2.0 * FRAMING_MARGIN_M,
    })
}

fn same_table(a: &Event, b: &Event) -> bool {
    matches!((&a.what, &b.what), (EventKind::Stems(a), EventKind::Stems(b)) if a.path == b.path)
}

/// The heading under which a kind of event is offered. The calibrated model has a better fire and storm than the classic
/// ones, and a felling comes from the Mark tab.
fn group_of(kind: &EventKind, model: ModelKind) -> Option<Group> {
    match kind {
        _ if !kind.acts_in(model) => None,
        EventKind::Felling(_) => None,
        EventKind::Fire(_) | EventKind::Windthrow(_) if model == ModelKind::Calibrated => None,
        EventKind::Planting(_) | EventKind::Rows(_) | EventKind::Stems(_) | EventKind::Fence(_) => {
            Some(Group::Plant)
        }
        EventKind::Fire(_)
        | EventKind::Windthrow(_)
        | EventKind::Wildfire(_)
        | EventKind::Storm(_)
        | EventKind::Climate(_) => Some(Group::Disturb),
        _ => Some(Group::Fell),
    }
}

/// A button for each kind of event. One that needs a place is added once that has been drawn.
fn add_buttons(
    ui: &mut Ui,
    events: &mut Vec<Event>,
    area_tools: &mut AreaTools,
    context: &EventContext<'_>,
    year: u32,
) -> Option<ForestFileAction> {
    let waiting = area_tools.new_event.as_ref().map(|event| event.what.describe()[1]);
    let mut clicked = None;
    ui.label(tr!("events-add-in-year", year));
    for (group, heading) in [
        (Group::Fell, tr!("events-fell")),
        (Group::Plant, tr!("events-plant")),
        (Group::Disturb, tr!("events-disturb")),
    ] {
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing = egui::vec2(3.0, 3.0);
            ui.add_sized(
                [42.0, ui.spacing().interact_size.y],
                egui::Label::new(egui::RichText::new(heading).weak()),
            );
            ui.vertical(|ui| {
                ui.horizontal_wrapped(|ui| {
                    for kind in EventKind::kinds()
                        .into_iter()
                        .filter(|kind| group_of(kind, context.model) == Some(group))
                    {
                        let [_, name, help] = kind.describe();
                        if ui
                            .add(egui::Button::new(term(name)).selected(waiting == Some(name)))
                            .on_hover_text(term(help))
                            .clicked()
                        {
                            clicked = Some(kind);
                        }
                    }
                })
            });
        });
    }
    if let Some(mut kind) = clicked {
        area_tools.stop();
        area_tools.event = None;
        if matches!(kind, EventKind::Stems(_)) {
            return Some(ForestFileAction::Stems);
        }
        if waiting != Some(kind.describe()[1]) {
            area_tools.tool = begin(&mut kind, context);
            area_tools.new_event = Some(Event::new(year, kind));
            if area_tools.tool.is_none() {
                area_tools.open_event(events);
            }
        }
    }
    if let Some(event) = &mut area_tools.new_event {
        event.year = year;
        match &mut event.what {
            EventKind::Wildfire(_) => return None,
            EventKind::Planting(planting) => {
                event_settings::species_row(ui, &mut planting.species, context.species)
            }
            EventKind::Rows(rows) => event_settings::planted_species_row(ui, rows, context.species),
            _ => {}
        }
        if area_row(ui, area_tools, None) {
            area_tools.open_event(events);
        }
    }
    None
}

/// Fills in what a new event cannot do without. Returns the tool that places it, or none if it starts out everywhere.
fn begin(kind: &mut EventKind, context: &EventContext<'_>) -> Option<Tool> {
    let species = context.species.last().map(|species| species.name.clone()).unwrap_or_default();
    match kind {
        EventKind::Planting(planting) => {
            planting.species = species;
            Some(Tool::Brush)
        }
        EventKind::Rows(rows) => {
            rows.species = vec![species];
            Some(Tool::Rectangle)
        }
        EventKind::Thinning(thinning) => {
            thinning.basal_area = Some(event_settings::USUAL_BASAL_AREA_M2_HA);
            None
        }
        EventKind::Wildfire(_) => Some(Tool::Ignition),
        EventKind::Climate(_)
        | EventKind::Storm(_)
        | EventKind::TargetDiameter(_)
        | EventKind::GroupFelling(_) => None,
        _ => Some(Tool::Rectangle),
    }
}

/// The tools that mark where an event happens. True if it is to happen everywhere.
fn area_row(ui: &mut Ui, area_tools: &mut AreaTools, event: Option<&Event>) -> bool {
    let painted = event.is_some_and(|event| event.brush.len() > 1);
    let placed = event.is_none_or(|event| event.area.is_some() || !event.brush.is_empty());
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        let everywhere = ui
            .add(egui::Button::new(tr!("events-everywhere")).selected(!placed && area_tools.tool.is_none()))
            .on_hover_text(tr!("events-over-all-of-growth"))
            .clicked();
        let tools = [
            (Tool::Rectangle, tr!("events-rectangle"), tr!("events-drag-one-out-on")),
            (Tool::Brush, tr!("events-brush"), tr!("events-paint-on-land")),
            (Tool::Eraser, tr!("events-eraser"), tr!("events-take-paint-away")),
        ];
        for (tool, name, help) in tools.into_iter().filter(|(tool, ..)| *tool != Tool::Eraser || painted) {
            if ui
                .add(egui::Button::new(name).selected(area_tools.tool == Some(tool)))
                .on_hover_text(help)
                .clicked()
            {
                area_tools.tool = Some(tool).filter(|_| area_tools.tool != Some(tool) || event.is_none());
            }
        }
        everywhere
    });
    if matches!(area_tools.tool, Some(Tool::Brush | Tool::Eraser)) {
        fields::row(ui, tr!("events-brush-radius-m"), tr!("events-how-far-brush-reaches"), |ui| {
            fields::plain_slider(ui, &mut area_tools.brush_radius_m, 2.0..=200.0)
        });
    }
    area_tools.tool = area_tools.tool.filter(|_| !row.inner);
    row.inner
}

/// The rows of the buttons that add an event.
#[derive(Clone, Copy, PartialEq)]
enum Group {
    Fell,
    Plant,
    Disturb,
}
