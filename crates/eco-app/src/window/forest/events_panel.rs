//! The scenario's events: adding them, placing them and setting them.

use std::path::Path;

use eco_core::Species;
use eco_core::forest::{ClimateShift, Dab, Event, EventKind, Run, StemTable};
use eco_core::parameter::{Parameters, Value};
use eco_core::terrain::Area;
use eco_io::stems::ImportReport;
use egui::Ui;
use glam::Vec2;

use super::area_tools::{AreaTools, Tool};
use super::navigation::CameraController;
use super::simulation::Snapshot;
use super::stem_settings;
use super::timeline::Timeline;
use crate::window::file_action::ForestFileAction;
use crate::window::{fields, theme};

/// The space left round an event when the camera frames it, so that its trees are in view.
const FRAMING_MARGIN_M: f32 = 15.0;

/// Returns the file action that the user has asked for, if any.
pub fn show(
    ui: &mut Ui,
    events: &mut Vec<Event>,
    area_tools: &mut AreaTools,
    snapshot: Option<&Snapshot>,
    timeline: &mut Timeline,
    mut controller: Option<&mut CameraController>,
) -> Option<ForestFileAction> {
    let species = snapshot.map_or(&[][..], |snapshot| &snapshot.results.species);
    let is_calibrated = snapshot.is_some_and(|snapshot| snapshot.scenario.model.calibrated().is_some());
    let mut action = add_buttons(ui, events, area_tools, species, timeline.year);
    ui.separator();
    if events.is_empty() {
        ui.weak("No events yet. They belong to the scenario, so they happen again whenever it is run. Those of year 0 make its start.");
    }
    let mut order: Vec<usize> = (0..events.len()).collect();
    order.sort_by_key(|&index| events[index].year);
    let mut removed = None;
    for index in order {
        let event = &mut events[index];
        let open = area_tools.event == Some(index);
        let help = event.what.describe()[2];
        let report = snapshot
            .filter(|snapshot| {
                snapshot.scenario.events.get(index).is_some_and(|read| same_table(read, event))
            })
            .and_then(|snapshot| snapshot.readings.get(index)?.as_ref());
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
                if theme::button(ui, "Go to", "Go to its year, and look at its place.") {
                    timeline.go_to(event.year);
                    controller
                        .iter_mut()
                        .zip(bounds_of(event, report))
                        .for_each(|(controller, area)| controller.frame(&area));
                }
                removed = removed.or(theme::button(ui, "×", "Remove this event.").then_some(index));
            });
            if open {
                area_tools.plot = report.and_then(|_| bounds_of(event, report));
                action = action.or(settings(ui, event, species, report, is_calibrated)
                    .then_some(ForestFileAction::DensityImage(index)));
                if !matches!(event.what, EventKind::Climate(_)) && area_row(ui, area_tools, Some(event)) {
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

fn title_of(event: &Event) -> String {
    match &event.what {
        EventKind::Planting(planting) => {
            format!("Year {}: Planting, {} aged {}", event.year, planting.species, planting.age)
        }
        EventKind::Climate(shift) => {
            let warming = format!("{:+.1} °C", shift.warmer).replace('-', "−");
            let percent = (100.0 * shift.drier).round();
            let change = match percent {
                0.0 => format!("Climate {warming}"),
                ..0.0 => format!("{warming}, {}% wetter", -percent),
                _ => format!("{warming}, {percent}% drier"),
            };
            format!("Year {}: {change}", event.year)
        }
        other => format!("Year {}: {}", event.year, other.describe()[1]),
    }
}

/// An event's bounding rectangle, with a margin.
fn bounds_of(event: &Event, report: Option<&ImportReport>) -> Option<Area> {
    let dabs = event
        .brush
        .iter()
        .flat_map(|&Dab(x, y, radius)| [Vec2::new(x, y) - radius, Vec2::new(x, y) + radius]);
    let Area { x, y, width, height } =
        report.and_then(|report| report.extent).or(Area::bounding(dabs)).or(event.area)?;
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

/// A button for each kind of event. One that needs an area is added once that has been drawn.
fn add_buttons(
    ui: &mut Ui,
    events: &mut Vec<Event>,
    area_tools: &mut AreaTools,
    species: &[Species],
    year: u32,
) -> Option<ForestFileAction> {
    let mut action = None;
    ui.label(format!("Add in year {year}:"));
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(3.0, 3.0);
        for mut kind in EventKind::kinds() {
            let [_, name, help] = kind.describe();
            let waiting = area_tools.new_event.as_ref().is_some_and(|event| event.what.describe()[1] == name);
            if !ui.add(egui::Button::new(name).selected(waiting)).on_hover_text(help).clicked() {
                continue;
            }
            area_tools.stop();
            area_tools.event = None;
            let tool = match &mut kind {
                _ if waiting => continue,
                EventKind::Stems(_) => {
                    action = Some(ForestFileAction::Stems);
                    continue;
                }
                EventKind::Planting(planting) => {
                    planting.species = species.last().map(|species| species.name.clone()).unwrap_or_default();
                    Some(Tool::Brush)
                }
                EventKind::Climate(_) => None,
                _ => Some(Tool::Rectangle),
            };
            area_tools.tool = tool;
            area_tools.new_event = Some(Event::new(year, kind));
            if tool.is_none() {
                area_tools.open_event(events);
            }
        }
    });
    if let Some(event) = &mut area_tools.new_event {
        event.year = year;
        if let EventKind::Planting(planting) = &mut event.what {
            species_row(ui, &mut planting.species, species);
        }
        if area_row(ui, area_tools, None) {
            area_tools.open_event(events);
        }
    }
    action
}

fn species_row(ui: &mut Ui, name: &mut String, species: &[Species]) {
    let options = species
        .iter()
        .map(|species| (species.name.clone(), species.name.clone(), species.description.as_str()));
    fields::row(ui, "Species", "One of the species that are ticked under Species.", |ui| {
        fields::combo_box(ui, "planted", name, options)
    });
}

/// The tools that mark where an event happens. True if it is to happen everywhere.
fn area_row(ui: &mut Ui, area_tools: &mut AreaTools, event: Option<&Event>) -> bool {
    let painted = event.is_some_and(|event| event.brush.len() > 1);
    let placed = event.is_none_or(|event| event.area.is_some() || !event.brush.is_empty());
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        let everywhere = ui
            .add(egui::Button::new("Everywhere").selected(!placed && area_tools.tool.is_none()))
            .on_hover_text("Over all of the growth area.")
            .clicked();
        let tools = [
            (Tool::Rectangle, "Rectangle", "Drag one out on the land."),
            (Tool::Brush, "Brush", "Paint on the land."),
            (Tool::Eraser, "Eraser", "Take paint away."),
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
        fields::row(ui, "Brush radius, m", "How far the brush reaches.", |ui| {
            fields::plain_slider(ui, &mut area_tools.brush_radius_m, 2.0..=200.0)
        });
    }
    area_tools.tool = area_tools.tool.filter(|_| !row.inner);
    row.inner
}

/// True if a density image is wanted.
fn settings(
    ui: &mut Ui,
    event: &mut Event,
    species: &[Species],
    report: Option<&ImportReport>,
    is_calibrated: bool,
) -> bool {
    fields::row(ui, "In year", "The first year that shows it.", |ui| {
        ui.add(fields::number(&mut event.year).range(0..=Run::LAST_YEAR).speed(0.3))
    });
    match &mut event.what {
        EventKind::Planting(planting) => species_row(ui, &mut planting.species, species),
        EventKind::Stems(table) => stem_table_settings(ui, table, species, report),
        EventKind::Climate(shift) => {
            climate_shift_settings(ui, shift, is_calibrated);
            return false;
        }
        _ => {}
    }
    fields::show(ui, event.what.fields()).is_some()
}

/// The shift in degrees and per cent, though the scenario holds a share.
fn climate_shift_settings(ui: &mut Ui, shift: &mut ClimateShift, is_calibrated: bool) {
    for mut field in shift.fields() {
        match field.spec.name {
            "warmer" if is_calibrated => {
                field.spec.help = "Added to every month's temperature. Below zero it is cooler."
            }
            "drier" if is_calibrated => {
                field.spec.help = "The rain and snow that is lost. Below zero it is wetter."
            }
            _ => {}
        }
        match field.value {
            Value::Real(share) if field.spec.name == "drier" => fields::percentage(ui, share, &field.spec),
            _ => _ = fields::show(ui, [field]),
        }
    }
}

fn stem_table_settings(
    ui: &mut Ui,
    table: &mut StemTable,
    species: &[Species],
    report: Option<&ImportReport>,
) {
    ui.strong(Path::new(&table.path).file_name().unwrap_or_default().to_string_lossy())
        .on_hover_text(&table.path);
    report.into_iter().for_each(|report| stem_settings::show_notes(ui, report));
    stem_settings::show(ui, table, species, report);
}
