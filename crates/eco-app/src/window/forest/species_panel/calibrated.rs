//! The Species tab's table for the calibrated model: each species' calibration and site index.

use std::collections::BTreeMap;
use std::path::Path;

use eco_core::Species;
use eco_core::forest::{CalibratedSettings, Calibration};
use eco_io::presets;
use egui::{RichText, Ui};

use super::set_chosen;
use crate::language::term;
use crate::library;
use crate::window::forest::simulation::Snapshot;
use crate::window::{fields, theme};

const NAME_WIDTH: f32 = 86.0;
const CALIBRATION_WIDTH: f32 = 84.0;
const SITE_INDEX_WIDTH: f32 = 62.0;
const ROW_HEIGHT: f32 = 18.0;

fn calibration_help() -> &'static str {
    tr!("forest-species-where-its-growth-comes")
}

fn site_index_help() -> &'static str {
    tr!("forest-species-height-of-tallest-trees-at")
}

fn set_help() -> &'static str {
    tr!("forest-species-type-its-site-index")
}

/// A species as the latest run has it.
struct Growing<'a> {
    species: &'a Species,
    calibration: &'a Calibration,
    site_index_range_m: Option<(f32, f32)>,
}

impl<'a> Growing<'a> {
    fn find(snapshot: &'a Snapshot, entry: &str) -> Option<Self> {
        let index = snapshot.scenario.species.iter().position(|own| own == entry)?;
        Some(Self {
            species: &snapshot.results.species[index],
            calibration: &snapshot.results.forest.plan().calibrated()?.species[index].calibration,
            site_index_range_m: snapshot.survey.as_ref()?.site_index_ranges_m[index],
        })
    }
}

/// `entries` are all the species that could be chosen.
pub fn show(
    ui: &mut Ui,
    chosen: &mut Vec<String>,
    settings: &mut CalibratedSettings,
    entries: Vec<String>,
    snapshot: Option<&Snapshot>,
) {
    let mut rows: Vec<String> = presets::calibrated_species_names().map(String::from).collect();
    let (ticked, others): (Vec<_>, Vec<_>) =
        entries.into_iter().filter(|entry| !rows.contains(entry)).partition(|entry| chosen.contains(entry));
    rows.extend(ticked);
    let count_before = chosen.len();

    ui.scope(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(4.0, 1.0);
        ui.spacing_mut().button_padding = egui::vec2(4.0, 1.0);
        ui.horizontal(|ui| {
            cell(ui, NAME_WIDTH, |ui| ui.weak(tr!("common-species")));
            cell(ui, CALIBRATION_WIDTH, |ui| {
                ui.weak(tr!("common-calibration")).on_hover_text(calibration_help())
            });
            cell(ui, SITE_INDEX_WIDTH, |ui| {
                ui.weak(tr!("forest-species-site-index-heading")).on_hover_text(site_index_help())
            });
            ui.weak(tr!("forest-species-set")).on_hover_text(set_help());
        });
        for entry in &rows {
            let growing = snapshot.and_then(|snapshot| Growing::find(snapshot, entry));
            ui.push_id(entry, |ui| ui.horizontal(|ui| row(ui, entry, chosen, settings, growing)));
        }
    });

    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 3.0;
        if theme::button(ui, tr!("forest-species-all"), tr!("forest-species-let-every-calibrated-species")) {
            rows.iter().for_each(|entry| set_chosen(chosen, entry, true));
        }
        if theme::button(ui, tr!("forest-species-none-2"), tr!("forest-species-clear-list-to-tick")) {
            chosen.clear();
            settings.site_index.clear();
            settings.calibrations.clear();
        }
        let menu = ui.menu_button(tr!("forest-species-add-another"), |ui| {
            for entry in &others {
                if theme::button(
                    ui,
                    term(&library::label_of(Path::new(entry))),
                    tr!("forest-species-let-it-grow-here"),
                ) {
                    set_chosen(chosen, entry, true);
                }
            }
        });
        menu.response.on_hover_text(tr!("forest-species-any-other-species-can"));
    });
    // In the table's order, so that unticking a species and ticking it again gives the same run.
    if chosen.len() > count_before {
        chosen.sort_by_key(|entry| rows.iter().position(|row| row == entry).unwrap_or(rows.len()));
    }
}

fn cell<T>(ui: &mut Ui, width: f32, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let size = egui::vec2(width, ROW_HEIGHT);
    let layout = egui::Layout::left_to_right(egui::Align::Center);
    let cell = ui.allocate_ui_with_layout(size, layout, |ui| {
        ui.set_min_size(size);
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
        contents(ui)
    });
    cell.inner
}

fn row(
    ui: &mut Ui,
    entry: &str,
    chosen: &mut Vec<String>,
    settings: &mut CalibratedSettings,
    growing: Option<Growing<'_>>,
) {
    let mut ticked = chosen.iter().any(|own| own == entry);
    let mut name = RichText::new(term(&library::label_of(Path::new(entry))));
    if let Some(growing) = growing.as_ref().filter(|_| ticked) {
        name = name.color(theme::adapt(ui, theme::colour(growing.species.ecology.chart_colour)));
    }
    let checkbox = cell(ui, NAME_WIDTH, |ui| ui.checkbox(&mut ticked, name));
    if checkbox.on_hover_text(tr!("forest-species-let-this-species-grow")).changed() {
        set_chosen(chosen, entry, ticked);
        // A scenario may have settings only for its own species.
        let name = growing.as_ref().map_or(entry, |growing| &growing.species.name);
        settings.site_index.remove(name);
        settings.calibrations.remove(name);
    }

    match growing {
        Some(growing) if ticked => {
            cell(ui, CALIBRATION_WIDTH, |ui| calibration_cell(ui, &growing, &mut settings.calibrations));
            site_index_cells(ui, &growing, &mut settings.site_index);
        }
        _ => presets::calibration(entry).into_iter().for_each(|own| _ = ui.weak(describe(own).0)),
    }
}

/// What a calibration rests on, in a word and in a sentence.
fn describe(calibration: &Calibration) -> (&'static str, String) {
    let (word, sentence) = if calibration.has_yield_table {
        (tr!("forest-species-yield-table"), tr!("forest-species-its-growth-is-fitted"))
    } else {
        (tr!("forest-species-tolerances"), tr!("forest-species-it-has-no-yield"))
    };
    (word, format!("{}. {sentence}", calibration.latin_name))
}

fn calibration_cell(ui: &mut Ui, growing: &Growing<'_>, borrowed: &mut BTreeMap<String, String>) {
    let name = &growing.species.name;
    if *name == growing.calibration.name {
        let (word, help) = describe(growing.calibration);
        ui.label(word).on_hover_text(help);
        return;
    }
    let before = borrowed.get(name).unwrap_or(&growing.calibration.name).clone();
    let mut lender = before.clone();
    let options = presets::calibrated_species_names().filter_map(|name| {
        Some((
            name.to_owned(),
            tr!("forest-species-as", name = term(name)),
            presets::calibration(name)?.latin_name.as_str(),
        ))
    });
    let list = fields::combo_box(ui, "calibration", &mut lender, options);
    list.widget_info(|| {
        egui::WidgetInfo::labeled(
            egui::Role::ComboBox,
            true,
            tr!("forest-species-calibration-of", name = term(name)),
        )
    });
    list.on_hover_text(tr!("forest-species-it-keeps-its-own"));
    if lender != before {
        borrowed.insert(name.clone(), lender);
    }
}

fn site_index_cells(ui: &mut Ui, growing: &Growing<'_>, typed: &mut BTreeMap<String, f32>) {
    /// The limits of a typed site index.
    const LIMITS_M: (f32, f32) = (1.0, 60.0);
    let name = &growing.species.name;
    let (low_m, high_m) =
        growing.site_index_range_m.map_or((0.0, 0.0), |(low, high)| (low.round(), high.round()));
    cell(ui, SITE_INDEX_WIDTH, |ui| match typed.get_mut(name) {
        Some(metres) => {
            let field = ui.add(fields::number(metres).range(LIMITS_M.0..=LIMITS_M.1).speed(0.1).suffix(" m"));
            field.widget_info(|| {
                egui::WidgetInfo::labeled(
                    egui::Role::SpinButton,
                    true,
                    tr!("forest-species-site-index-of", name = term(name)),
                )
            });
            field.on_hover_text(tr!("forest-species-height-of-tallest-trees"))
        }
        None if high_m == 0.0 => {
            ui.weak(tr!("forest-species-none")).on_hover_text(tr!("forest-species-it-cannot-grow-anywhere"))
        }
        None if low_m == high_m => ui.label(format!("{high_m} m")).on_hover_text(site_index_help()),
        None => ui.label(format!("{low_m}–{high_m} m")).on_hover_text(site_index_help()),
    });

    let mut is_set = typed.contains_key(name);
    let switch = ui.add(egui::Checkbox::without_text(&mut is_set)).on_hover_text(set_help());
    switch.widget_info(|| {
        egui::WidgetInfo::selected(
            egui::Role::CheckBox,
            true,
            is_set,
            tr!("forest-species-set-site-index-of", name = term(name)),
        )
    });
    if is_set {
        typed.entry(name.clone()).or_insert(high_m.clamp(LIMITS_M.0, LIMITS_M.1));
    } else {
        typed.remove(name);
    }
}
