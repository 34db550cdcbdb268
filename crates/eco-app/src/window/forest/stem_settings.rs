//! How a table of stems is read: its notes, and the controls for its placing, columns, units and species codes.

use std::collections::BTreeMap;

use eco_core::Species;
use eco_core::forest::StemTable;
use eco_io::message::Role;
use eco_io::stems::{ImportReport, ROLES};
use egui::{RichText, Ui};

use crate::language::term;
use crate::window::{fields, theme};
use crate::work::{notes, wording};

const MAX_LISTED: usize = 200;

/// These roles are always listed, and the others only if they are in use or are asked for.
const USUAL_ROLES: usize = 7;

const UNITS: [(&[Role], &[&str]); 4] = [
    (&[Role::X, Role::Distance], &["m", "ft", "dm", "cm"]),
    (&[Role::Height, Role::Top], &["m", "ft", "dm", "cm"]),
    (&[Role::Diameter, Role::Girth], &["cm", "mm", "m", "in"]),
    (&[Role::Azimuth], &["deg", "gon"]),
];

pub fn show_notes(ui: &mut Ui, report: &ImportReport) {
    for (index, note) in report.typed_notes.iter().enumerate() {
        let colour = match index {
            0 => theme::ACCENT,
            _ if note.is_routine() => ui.visuals().weak_text_color(),
            _ => theme::WARNING,
        };
        ui.label(RichText::new(notes::for_window(note)).size(11.5).color(colour));
    }
}

/// `report` is None until the table has been read.
pub fn show(ui: &mut Ui, table: &mut StemTable, species: &[Species], report: Option<&ImportReport>) {
    fields::row(ui, tr!("common-placing"), tr!("stem-settings-what-tables-coordinates-mean"), |ui| {
        fields::choice(ui, "placing", &mut table.placing)
    });
    let Some(report) = report else { return };
    part_row(
        ui,
        tr!("common-census"),
        tr!("stem-settings-which-of-tables-censuses"),
        &mut table.census,
        &report.censuses,
    );
    part_row(
        ui,
        tr!("common-plot"),
        tr!("stem-settings-which-of-tables-plots"),
        &mut table.plot,
        &report.plots,
    );
    theme::section(ui, tr!("common-units"), tr!("stem-settings-units-of-columns-that"), true, |ui| {
        units(ui, &mut table.units, report)
    });
    theme::section(ui, tr!("common-columns"), tr!("stem-settings-which-column-holds-what"), true, |ui| {
        columns(ui, table, report)
    });
    theme::section(ui, tr!("common-codes"), tr!("stem-settings-species-that-each-code"), true, |ui| {
        codes(ui, &mut table.species, species, report)
    });
}

fn part_row(ui: &mut Ui, label: &str, help: &str, chosen: &mut Option<String>, known: &[String]) {
    if known.len() > 1 {
        let named = known.iter().take(MAX_LISTED).map(|name| (Some(name.clone()), name.clone(), ""));
        let options = [(None, tr!("stem-settings-automatic").to_owned(), "")].into_iter().chain(named);
        fields::row(ui, label, help, |ui| fields::combo_box(ui, label, chosen, options));
    }
}

fn columns(ui: &mut Ui, table: &mut StemTable, report: &ImportReport) {
    let all_id = ui.scope_id().with("all roles");
    let mut shows_all = ui.data(|data| data.get_temp(all_id)).unwrap_or(false);
    for (index, role) in ROLES.into_iter().enumerate() {
        let found = report.uses.iter().find(|used| used.role.key() == role.key()).map(|used| &used.heading);
        let before = table.columns.get(role.key()).or(found).cloned().unwrap_or_default();
        if index >= USUAL_ROLES && before.is_empty() && !shows_all {
            continue;
        }
        let mut heading = before.clone();
        let headings = report.headings.iter().filter(|own| !own.is_empty()).take(MAX_LISTED);
        let options = headings.map(|own| (own.clone(), own.clone(), "")).chain([(
            String::new(),
            tr!("stem-settings-none").to_owned(),
            "",
        )]);
        fields::row(
            ui,
            &wording::capitalised(term(role.english())),
            tr!("stem-settings-heading-of-column-that"),
            |ui| fields::combo_box(ui, role.key(), &mut heading, options),
        );
        if heading != before {
            table.columns.insert(role.key().to_owned(), heading);
        }
    }
    theme::toggle(
        ui,
        &mut shows_all,
        tr!("stem-settings-more-columns"),
        tr!("stem-settings-distance-and-azimuth-girth"),
    );
    ui.data_mut(|data| data.insert_temp(all_id, shows_all));
}

fn units(ui: &mut Ui, units: &mut BTreeMap<String, String>, report: &ImportReport) {
    for used in &report.uses {
        let Some((_, choices)) = UNITS.iter().find(|(roles, _)| roles.contains(&used.role)) else { continue };
        let key = used.role.key();
        let detected = used.unit.map(|unit| if unit == "°" { "deg" } else { unit }).unwrap_or_default();
        let before = units.get(key).map_or(detected, String::as_str).to_owned();
        let mut unit = before.clone();
        let label = if used.role == Role::X {
            tr!("stem-settings-unit-of-x-and").to_owned()
        } else {
            tr!("stem-settings-unit-of", key = term(key))
        };
        let options = choices.iter().map(|&own| (own.to_owned(), own.to_owned(), ""));
        fields::row(ui, &label, tr!("stem-settings-in-place-of-what"), |ui| {
            fields::combo_box(ui, &label, &mut unit, options)
        });
        if unit != before {
            units.insert(key.to_owned(), unit);
        }
    }
}

fn codes(ui: &mut Ui, mapping: &mut BTreeMap<String, String>, species: &[Species], report: &ImportReport) {
    for (code, rows, index) in report.codes.iter().take(MAX_LISTED) {
        let before = mapping
            .get(code)
            .cloned()
            .or_else(|| Some(species.get((*index)?)?.name.clone()))
            .unwrap_or_default();
        let mut name = before.clone();
        let options = species
            .iter()
            .map(|species| (species.name.clone(), term(&species.name).to_owned(), ""))
            .chain([(String::new(), tr!("stem-settings-left-out").to_owned(), "")]);
        let label = format!("{} ({rows})", if code.is_empty() { tr!("stem-settings-no-code") } else { code });
        fields::row(ui, &label, tr!("stem-settings-species-that-this-code"), |ui| {
            fields::combo_box(ui, code, &mut name, options)
        });
        if name != before {
            mapping.insert(code.clone(), name);
        }
    }
}
