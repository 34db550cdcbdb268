//! Which species grow, how they live in this scenario, the rules, and the random seeds.

mod calibrated;
mod classic;
mod niche;

use std::path::Path;

use eco_core::forest::Streams;
use egui::Ui;

use self::classic::ClassicSettings;
use super::document::Document;
use super::simulation::Snapshot;
use crate::language::term;
use crate::library::{self, Library};
use crate::window::designs::Designs;
use crate::window::{fields, theme};

#[derive(Default)]
pub struct SpeciesPanel {
    classic: ClassicSettings,
}

impl SpeciesPanel {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        document: &mut Document,
        snapshot: Option<&Snapshot>,
        library: &Library,
        designs: &Designs,
    ) {
        let Document { scenario, saved, .. } = document;
        let entries = available_species(&mut scenario.species, library, designs);
        let is_calibrated = scenario.model.calibrated().is_some();
        if let Some(settings) = scenario.model.calibrated_mut() {
            calibrated::show(ui, &mut scenario.species, settings, entries, snapshot);
            ui.separator();
        } else {
            species_checkboxes(ui, &mut scenario.species, entries);
            ui.separator();
            self.classic.show(ui, scenario, saved, snapshot);
        }
        theme::section(
            ui,
            tr!("forest-species-random-seed"),
            tr!("forest-species-seed-of-simulations-random"),
            true,
            |ui| {
                fields::row(ui, tr!("common-seed"), tr!("forest-species-picks-one-of-histories"), |ui| {
                    let field = ui.add(fields::number(&mut scenario.seed).speed(0.1));
                    scenario.seed = scenario.seed.wrapping_add(
                        theme::button(
                            ui,
                            tr!("forest-species-next-seed"),
                            tr!("forest-species-try-another-history"),
                        )
                        .into(),
                    );
                    field
                });
                let header = egui::CollapsingHeader::new(tr!("forest-species-seeds-by-process"))
                    .show_unindented(ui, |ui| {
                        streams(ui, &mut scenario.streams, scenario.seed, is_calibrated)
                    });
                header.header_response.on_hover_text(tr!("forest-species-give-one-random-process"));
            },
        );
    }
}

fn streams(ui: &mut Ui, streams: &mut Streams, seed: u64, is_calibrated: bool) {
    let (trait_label, trait_help) = if is_calibrated {
        (tr!("common-vigour"), tr!("forest-species-how-much-faster-or"))
    } else {
        (tr!("forest-species-life-span"), tr!("forest-species-each-plants-life-span"))
    };
    for (label, help, stream) in [
        (
            tr!("forest-species-fecundity"),
            tr!("forest-species-how-many-seedlings-each"),
            &mut streams.fecundity,
        ),
        (tr!("forest-species-dispersal"), tr!("forest-species-where-seeds-fall"), &mut streams.dispersal),
        (tr!("forest-species-seed-rain"), tr!("forest-species-seeds-that-come-from"), &mut streams.seed_rain),
        (trait_label, trait_help, &mut streams.life_span),
        (tr!("common-mortality"), tr!("forest-species-which-plants-die-of"), &mut streams.death),
        (tr!("common-events"), tr!("forest-species-where-plantings-fall-and"), &mut streams.events),
    ] {
        fields::row(ui, label, help, |ui| {
            let switch = fields::switch(ui, stream, seed);
            stream.iter_mut().for_each(|own| _ = ui.add(fields::number(own).speed(0.1)).on_hover_text(help));
            switch
        });
    }
}

/// Each species that is built in, the user's own, open in the designer or already chosen.
fn available_species(chosen: &mut [String], library: &Library, designs: &Designs) -> Vec<String> {
    let mut entries: Vec<String> = library
        .all_species()
        .iter()
        .map(|file| library.entry_for(file))
        .filter(|entry| !eco_io::presets::is_model_example(entry))
        .collect();
    if let Some(open) = designs.species.first().filter(|open| eco_io::presets::species(&open.name).is_none())
    {
        let entry = designs.open_file.as_ref().map_or(open.name.clone(), |file| library.entry_for(file));
        // Once the open species has a file, the scenario names that, so that it can be saved.
        chosen.iter_mut().filter(|chosen| **chosen == open.name).for_each(|chosen| chosen.clone_from(&entry));
        entries.push(entry);
    }
    entries.extend(chosen.iter().cloned());
    let mut seen = std::collections::HashSet::new();
    entries.retain(|entry| seen.insert(entry.clone()));
    entries
}

fn set_chosen(chosen: &mut Vec<String>, entry: &str, is_chosen: bool) {
    if !is_chosen {
        chosen.retain(|other| other != entry);
    } else if !chosen.iter().any(|other| other == entry) {
        chosen.push(entry.to_owned());
    }
}

fn species_checkboxes(ui: &mut Ui, chosen: &mut Vec<String>, entries: Vec<String>) {
    egui::Grid::new("species")
        .min_col_width(ui.available_width() / 3.0 - 8.0)
        .max_col_width(ui.available_width() / 3.0)
        .show(ui, |ui| {
            for (index, entry) in entries.into_iter().enumerate() {
                let mut ticked = chosen.contains(&entry);
                if ui
                    .checkbox(&mut ticked, term(&library::label_of(Path::new(&entry))))
                    .on_hover_text(tr!("forest-species-let-this-species-grow"))
                    .changed()
                {
                    set_chosen(chosen, &entry, ticked);
                }
                if index % 3 == 2 {
                    ui.end_row();
                }
            }
        });
}
