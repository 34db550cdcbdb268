//! The settings of one event.

use std::path::Path;

use eco_core::Species;
use eco_core::forest::{
    ClimateShift, Event, EventKind, ModelKind, RowPlanting, Run, StemTable, Thinning, ThinningMethod,
};
use eco_core::parameter::{Field, Parameters, Value};
use eco_io::stems::ImportReport;
use egui::Ui;

use super::stem_settings;
use crate::language::term;
use crate::window::fields;
use crate::work::wording;

const USUAL_INTERVAL_YEARS: u32 = 10;
/// A thinning that is newly given a goal leaves this much.
pub const USUAL_BASAL_AREA_M2_HA: f32 = 25.0;
const USUAL_STEMS_HA: f32 = 600.0;

pub struct EventContext<'a> {
    pub species: &'a [Species],
    pub model: ModelKind,
    /// No event may be earlier.
    pub first_year: u32,
}

/// True if a density image is wanted.
pub fn show(
    ui: &mut Ui,
    event: &mut Event,
    report: Option<&ImportReport>,
    context: &EventContext<'_>,
) -> bool {
    let species = context.species;
    fields::row(ui, tr!("event-settings-in-year"), tr!("event-settings-first-year-that-shows"), |ui| {
        ui.add(fields::number(&mut event.year).range(context.first_year..=Run::LAST_YEAR).speed(0.3))
    });
    if event.what.can_repeat() {
        repeat_rows(ui, event);
    }
    let has_own_trees = !event.trees.is_empty();
    match &mut event.what {
        EventKind::Planting(planting) => species_row(ui, &mut planting.species, species),
        EventKind::Stems(table) => stem_table_settings(ui, table, species, report),
        EventKind::Climate(shift) => {
            climate_shift_settings(ui, shift, context.model == ModelKind::Calibrated);
            return false;
        }
        EventKind::Thinning(thinning) => {
            thinning_settings(ui, thinning, has_own_trees);
            felled_species_row(ui, &mut thinning.species, species);
            return false;
        }
        EventKind::TargetDiameter(felling) => felled_species_row(ui, &mut felling.species, species),
        EventKind::Rows(rows) => planted_species_row(ui, rows, species),
        EventKind::Wildfire(_) | EventKind::Storm(_) => {
            _ = ui.weak(tr!("event-settings-its-rules-are-plausible"))
        }
        _ => {}
    }
    fields::show(ui, event.what.fields()).is_some()
}

fn repeat_rows(ui: &mut Ui, event: &mut Event) {
    let mut row = |label, help, value: &mut Option<u32>, initial: u32, least: u32, words: [&str; 3]| {
        let [unset, prefix, suffix] = words;
        fields::row(ui, label, help, |ui| {
            let mut is_set = value.is_some();
            let switch = ui.add(egui::Checkbox::without_text(&mut is_set));
            *value = is_set.then(|| value.unwrap_or(initial).max(least));
            match value {
                Some(value) => {
                    let field = fields::number(value).range(least..=Run::LAST_YEAR).speed(0.2);
                    ui.add(field.prefix(prefix).suffix(suffix)).on_hover_text(help)
                }
                None => ui.weak(unset),
            };
            switch
        });
    };
    row(
        tr!("event-settings-repeat"),
        tr!("event-settings-years-after-which-it"),
        &mut event.every,
        USUAL_INTERVAL_YEARS,
        1,
        [tr!("event-settings-once-only"), tr!("event-settings-every"), tr!("event-settings-years")],
    );
    match event.every {
        Some(every) => {
            let initial = event.year.saturating_add(3 * every).min(Run::LAST_YEAR);
            row(
                tr!("event-settings-until"),
                tr!("event-settings-last-year-in-which"),
                &mut event.until,
                initial,
                event.year,
                [tr!("event-settings-no-end"), tr!("event-settings-year"), ""],
            );
        }
        None => event.until = None,
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    BasalArea,
    Stems,
    /// A file may give both, and then the felling stops at whichever comes first.
    Both,
    FreeCrowns,
}

fn thinning_settings(ui: &mut Ui, thinning: &mut Thinning, has_own_trees: bool) {
    let named = |name: &'static str| move |field: &Field<'_>| field.spec.name == name;
    fields::show(ui, thinning.fields().into_iter().filter(named("method")));
    let has_future_trees = thinning.method == ThinningMethod::FutureTrees;
    if has_future_trees && !has_own_trees {
        fields::show(ui, thinning.fields().into_iter().filter(named("future_trees")));
    }
    let mut goal = match (thinning.basal_area, thinning.stems) {
        (Some(_), Some(_)) => Goal::Both,
        (None, Some(_)) => Goal::Stems,
        (None, None) if has_future_trees => Goal::FreeCrowns,
        _ => Goal::BasalArea,
    };
    let goals = [
        (
            true,
            Goal::BasalArea,
            tr!("event-settings-basal-area"),
            tr!("event-settings-fell-until-this-basal"),
        ),
        (
            true,
            Goal::Stems,
            tr!("event-settings-number-of-stems"),
            tr!("event-settings-fell-until-this-many"),
        ),
        (
            goal == Goal::Both,
            Goal::Both,
            tr!("event-settings-whichever-comes-first"),
            tr!("event-settings-fell-until-either-is"),
        ),
        (
            has_future_trees,
            Goal::FreeCrowns,
            tr!("event-settings-free-crowns"),
            tr!("event-settings-fell-neighbours-that-crowd"),
        ),
    ];
    let offered =
        goals.into_iter().filter(|own| own.0).map(|(_, goal, name, help)| (goal, name.to_owned(), help));
    fields::row(ui, tr!("event-settings-thin-to"), tr!("event-settings-when-felling-stops"), |ui| {
        fields::combo_box(ui, "goal", &mut goal, offered)
    });
    thinning.basal_area = matches!(goal, Goal::BasalArea | Goal::Both)
        .then(|| thinning.basal_area.unwrap_or(USUAL_BASAL_AREA_M2_HA));
    thinning.stems =
        matches!(goal, Goal::Stems | Goal::Both).then(|| thinning.stems.unwrap_or(USUAL_STEMS_HA));
    for mut field in thinning.fields() {
        if let Value::Optional(Some(value)) = field.value {
            field.value = Value::Real(value);
            fields::show(ui, [field]);
        }
    }
}

pub fn species_row(ui: &mut Ui, name: &mut String, species: &[Species]) {
    let options = species
        .iter()
        .map(|species| (species.name.clone(), term(&species.name).to_owned(), term(&species.description)));
    fields::row(ui, tr!("common-species"), tr!("event-settings-one-of-species-that"), |ui| {
        fields::combo_box(ui, "planted", name, options)
    });
}

fn felled_species_row(ui: &mut Ui, chosen: &mut Vec<String>, species: &[Species]) {
    species_menu(ui, chosen, species, tr!("event-settings-only-these-species-are"));
}

/// The last species cannot be taken off.
pub fn planted_species_row(ui: &mut Ui, rows: &mut RowPlanting, species: &[Species]) {
    let before = rows.species.clone();
    species_menu(ui, &mut rows.species, species, tr!("event-settings-several-species-take-turns"));
    if rows.species.is_empty() {
        rows.species = before;
    }
}

fn species_menu(ui: &mut Ui, chosen: &mut Vec<String>, species: &[Species], help: &str) {
    fields::row(ui, tr!("common-species"), help, |ui| {
        let title =
            if chosen.is_empty() { tr!("event-settings-all").to_owned() } else { wording::names(chosen) };
        let list = egui::ComboBox::from_id_salt("event species")
            .selected_text(title)
            .width(ui.available_width())
            .truncate()
            .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
        let checkboxes = |ui: &mut Ui| {
            let strays = chosen.iter().filter(|name| species.iter().all(|own| own.name != **name));
            let names: Vec<String> = species.iter().map(|own| &own.name).chain(strays).cloned().collect();
            for name in names {
                let mut is_chosen = chosen.contains(&name);
                if ui.checkbox(&mut is_chosen, term(&name)).on_hover_text(help).changed() {
                    chosen.retain(|own| *own != name);
                    chosen.extend(is_chosen.then_some(name));
                }
            }
        };
        list.show_ui(ui, checkboxes).response
    });
}

/// The shift in degrees and per cent, though the scenario holds a share.
fn climate_shift_settings(ui: &mut Ui, shift: &mut ClimateShift, is_calibrated: bool) {
    for mut field in shift.fields() {
        match field.spec.name {
            "warmer" if is_calibrated => field.spec.help = tr!("event-settings-added-to-every-months"),
            "drier" if is_calibrated => field.spec.help = tr!("event-settings-rain-and-snow-that"),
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
