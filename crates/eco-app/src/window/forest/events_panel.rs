//! The scenario's events: adding them, placing them and setting them.

use std::path::Path;

use eco_core::Species;
use eco_core::forest::{Dab, Event, Happening, Run, StemTable};
use eco_core::parameter::Parameters;
use eco_core::terrain::Area;
use eco_io::stems::{ROLES, Reading};
use egui::Ui;
use glam::Vec2;

use super::Errand;
use super::marking::{Marking, Tool};
use super::navigation::Navigator;
use super::simulation::Snapshot;
use super::timeline::Timeline;
use crate::window::{fields, theme};
use crate::work::{notes, wording};

/// Gives what a file is wanted for.
pub fn show(
    ui: &mut Ui,
    events: &mut Vec<Event>,
    marking: &mut Marking,
    snapshot: Option<&Snapshot>,
    timeline: &mut Timeline,
    mut navigator: Option<&mut Navigator>,
) -> Option<Errand> {
    let species = snapshot.map_or(&[][..], |snapshot| &snapshot.study.species);
    let mut wanted = adder(ui, events, marking, species, timeline.year);
    ui.separator();
    if events.is_empty() {
        ui.weak("No events yet. They belong to the scenario, so they happen again whenever it is run. Those of year 0 make its start.");
    }
    let mut order: Vec<usize> = (0..events.len()).collect();
    order.sort_by_key(|&index| events[index].year);
    let mut removed = None;
    for index in order {
        let (event, open) = (&mut events[index], marking.event == Some(index));
        let help = event.what.describe()[2];
        let reading = snapshot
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
                    marking.stop();
                    marking.event = (!open).then_some(index);
                }
                if theme::button(ui, "Go to", "Go to its year, and look at its place.") {
                    timeline.go_to(event.year);
                    navigator
                        .iter_mut()
                        .zip(ground_of(event, reading))
                        .for_each(|(navigator, area)| navigator.frame(&area));
                }
                removed = removed.or(theme::button(ui, "×", "Remove this event.").then_some(index));
            });
            if open {
                marking.plot = reading.and_then(|_| ground_of(event, reading));
                wanted =
                    wanted.or(settings(ui, event, species, reading).then_some(Errand::DensityImage(index)));
                if !matches!(event.what, Happening::Climate(_)) && where_row(ui, marking, Some(event)) {
                    (event.area, event.brush) = (None, Vec::new());
                }
                ui.separator();
            }
        });
    }
    if let Some(index) = removed {
        events.remove(index);
        marking.stop();
        marking.event = None;
    }
    wanted
}

fn title_of(event: &Event) -> String {
    match &event.what {
        Happening::Planting(planting) => {
            format!("Year {}: Planting, {} aged {}", event.year, planting.species, planting.age)
        }
        other => format!("Year {}: {}", event.year, other.describe()[1]),
    }
}

/// What to look at to see an event, with room round it for the trees.
fn ground_of(event: &Event, reading: Option<&Reading>) -> Option<Area> {
    let dabs = event
        .brush
        .iter()
        .flat_map(|&Dab(x, y, radius)| [Vec2::new(x, y) - radius, Vec2::new(x, y) + radius]);
    let Area { x, y, width, height } =
        reading.and_then(|reading| reading.extent).or(Area::round(dabs)).or(event.area)?;
    Some(Area { x: x - 15.0, y: y - 15.0, width: width + 30.0, height: height + 30.0 })
}

fn same_table(a: &Event, b: &Event) -> bool {
    matches!((&a.what, &b.what), (Happening::Stems(a), Happening::Stems(b)) if a.path == b.path)
}

/// A button for each kind of event. One that needs a place waits for it.
fn adder(
    ui: &mut Ui,
    events: &mut Vec<Event>,
    marking: &mut Marking,
    species: &[Species],
    year: u32,
) -> Option<Errand> {
    let mut wanted = None;
    ui.label(format!("Add in year {year}:"));
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(3.0, 3.0);
        for mut kind in Happening::kinds() {
            let [_, name, help] = kind.describe();
            let waiting = marking.new_event.as_ref().is_some_and(|event| event.what.describe()[1] == name);
            if !ui.add(egui::Button::new(name).selected(waiting)).on_hover_text(help).clicked() {
                continue;
            }
            marking.stop();
            marking.event = None;
            let tool = match &mut kind {
                _ if waiting => continue,
                Happening::Stems(_) => {
                    wanted = Some(Errand::Stems);
                    continue;
                }
                Happening::Planting(planting) => {
                    planting.species = species.last().map(|species| species.name.clone()).unwrap_or_default();
                    Some(Tool::Brush)
                }
                Happening::Climate(_) => None,
                _ => Some(Tool::Rectangle),
            };
            (marking.tool, marking.new_event) = (tool, Some(Event::new(year, kind)));
            if tool.is_none() {
                marking.open_event(events);
            }
        }
    });
    if let Some(event) = &mut marking.new_event {
        event.year = year;
        if let Happening::Planting(planting) = &mut event.what {
            species_row(ui, &mut planting.species, species);
        }
        if where_row(ui, marking, None) {
            marking.open_event(events);
        }
    }
    wanted
}

fn species_row(ui: &mut Ui, name: &mut String, species: &[Species]) {
    let options = species
        .iter()
        .map(|species| (species.name.clone(), species.name.clone(), species.description.as_str()));
    fields::row(ui, "Species", "One of the species that are ticked under Species.", |ui| {
        fields::select(ui, "planted", name, options)
    });
}

/// The tools that mark where an event happens. True if it is to happen everywhere.
fn where_row(ui: &mut Ui, marking: &mut Marking, event: Option<&Event>) -> bool {
    let (painted, placed) = (
        event.is_some_and(|event| event.brush.len() > 1),
        event.is_none_or(|event| event.area.is_some() || !event.brush.is_empty()),
    );
    let row = ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        let everywhere = ui
            .add(egui::Button::new("Everywhere").selected(!placed && marking.tool.is_none()))
            .on_hover_text("Over all of the growth area.")
            .clicked();
        let tools = [
            (Tool::Rectangle, "Rectangle", "Drag one out on the land."),
            (Tool::Brush, "Brush", "Paint on the land."),
            (Tool::Eraser, "Eraser", "Take paint away."),
        ];
        for (tool, name, help) in tools.into_iter().filter(|(tool, ..)| *tool != Tool::Eraser || painted) {
            if ui
                .add(egui::Button::new(name).selected(marking.tool == Some(tool)))
                .on_hover_text(help)
                .clicked()
            {
                marking.tool = Some(tool).filter(|_| marking.tool != Some(tool) || event.is_none());
            }
        }
        everywhere
    });
    if matches!(marking.tool, Some(Tool::Brush | Tool::Eraser)) {
        fields::row(ui, "Brush radius, m", "How far the brush reaches.", |ui| {
            fields::plain_slider(ui, &mut marking.brush_radius_m, 2.0..=200.0)
        });
    }
    marking.tool = marking.tool.filter(|_| !row.inner);
    row.inner
}

/// True if a density image is wanted.
fn settings(ui: &mut Ui, event: &mut Event, species: &[Species], reading: Option<&Reading>) -> bool {
    fields::row(ui, "In year", "The first year that shows it.", |ui| {
        ui.add(fields::number(&mut event.year).range(0..=Run::LAST_YEAR).speed(0.3))
    });
    match &mut event.what {
        Happening::Planting(planting) => species_row(ui, &mut planting.species, species),
        Happening::Stems(table) => stems(ui, table, species, reading),
        _ => {}
    }
    fields::show(ui, event.what.fields()).is_some()
}

fn stems(ui: &mut Ui, table: &mut StemTable, species: &[Species], reading: Option<&Reading>) {
    ui.strong(Path::new(&table.path).file_name().unwrap_or_default().to_string_lossy())
        .on_hover_text(&table.path);
    for (index, note) in reading.iter().flat_map(|reading| &reading.notes).enumerate() {
        ui.label(egui::RichText::new(notes::for_window(note)).size(11.5).color(if index == 0 {
            theme::ACCENT
        } else {
            theme::WARNING
        }));
    }
    fields::row(ui, "Placing", "What the table's coordinates mean.", |ui| {
        fields::choice(ui, "placing", &mut table.placing)
    });
    egui::CollapsingHeader::new("Codes").default_open(true).show_unindented(ui, |ui| {
        ui.weak("To have more to choose from, tick them under Species.");
        for (code, rows, index) in reading.iter().flat_map(|reading| &reading.codes).take(200) {
            let before = table
                .species
                .get(code)
                .cloned()
                .or_else(|| Some(species.get((*index)?)?.name.clone()))
                .unwrap_or_default();
            let mut name = before.clone();
            let options = species
                .iter()
                .map(|species| (species.name.clone(), species.name.clone(), ""))
                .chain([(String::new(), "(left out)".to_owned(), "")]);
            let label = format!("{} ({rows})", if code.is_empty() { "no code" } else { code });
            fields::row(ui, &label, "The species that this code stands for.", |ui| {
                fields::select(ui, code, &mut name, options)
            });
            if name != before {
                table.species.insert(code.clone(), name);
            }
        }
    });
    egui::CollapsingHeader::new("Columns").default_open(reading.is_none()).show_unindented(ui, |ui| {
        for (index, role) in ROLES.into_iter().enumerate() {
            let found = reading.and_then(|reading| reading.headings.get(reading.columns[index]?));
            let before = table.columns.get(role).or(found).cloned().unwrap_or_default();
            let mut heading = before.clone();
            fields::row(ui, &wording::capitalised(role), "The heading of the column that holds it.", |ui| {
                match reading {
                    Some(reading) => {
                        let options = reading
                            .headings
                            .iter()
                            .filter(|own| !own.is_empty())
                            .map(|own| (own.clone(), own.clone(), ""))
                            .chain((index > 1).then(|| (String::new(), "(none)".to_owned(), "")));
                        fields::select(ui, role, &mut heading, options)
                    }
                    None => ui.text_edit_singleline(&mut heading),
                }
            });
            if heading != before {
                table.columns.insert(role.to_owned(), heading);
                table.columns.retain(|_, heading| reading.is_some() || !heading.is_empty());
            }
        }
    });
}
