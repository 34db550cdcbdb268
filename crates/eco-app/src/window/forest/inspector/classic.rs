//! The inspector's parts for the classic model: vigour, competitive power and site suitability.

use eco_core::Species;
use eco_core::forest::{Cause, ClassicDetails, Individual};
use eco_core::terrain::Factors;
use egui::{Color32, RichText, Ui};

use super::{coloured, factor_bar, property_table, suitability_colour};
use crate::language::fixed;
use crate::window::forest::simulation::Snapshot;
use crate::window::forest::site_factors::{factors, values_of};

pub fn plant_table(ui: &mut Ui, species: &Species, plant: &Individual, details: &ClassicDetails) {
    let life_stage = match u32::from(plant.age) {
        age if age < species.ecology.maturity => tr!("inspector-too-young-to-seed"),
        age if age < species.ecology.old_age => tr!("inspector-bears-seed"),
        _ => tr!("inspector-old-and-grows-no"),
    };
    let rows = [
        (tr!("common-age"), format!("{}; {life_stage}", plant.age), tr!("inspector-in-years")),
        (
            tr!("common-height"),
            tr!("inspector-m-of-m", height = fixed(plant.height_m, 1), full = species.ecology.height),
            tr!("inspector-its-own-and-that"),
        ),
        (
            tr!("inspector-crown"),
            tr!("inspector-m-in-radius", crown_radius = fixed(plant.crown_radius_m, 1)),
            tr!("inspector-circle-within-which-it"),
        ),
        (tr!("common-vigour"), decimal!("{:.2}", plant.vigour), tr!("inspector-mean-of-its-five")),
        (tr!("inspector-power"), decimal!("{:.3}", details.power), tr!("inspector-vigour-times-size-times")),
    ];
    property_table(ui, &rows);
    suitability_table(ui, details);
}

pub fn suitability_table(ui: &mut Ui, details: &ClassicDetails) {
    let site = details.site.as_ref().map_or([f32::NAN; 5], values_of);
    egui::Grid::new("suitability")
        .num_columns(3)
        .min_col_width(30.0)
        .min_row_height(15.0)
        .spacing([6.0, 2.0])
        .show(ui, |ui| {
            ui.weak(tr!("inspector-factor"));
            ui.weak(tr!("common-here")).on_hover_text(tr!("inspector-factors-value-where-it"));
            ui.weak(tr!("inspector-suitability")).on_hover_text(tr!("inspector-1-is-ideal-less"));
            ui.end_row();
            for ((name, value), suitability) in factors().into_iter().zip(site).zip(details.suitability) {
                ui.label(name);
                ui.label(decimal!("{value:.2}"));
                ui.horizontal(|ui| {
                    factor_bar(ui, 96.0, suitability);
                    ui.label(decimal!("{suitability:.2}"));
                });
                ui.end_row();
            }
        });
}

/// For a death from a site factor, on which side of its optimum the plant stood.
pub fn explain_death(species: &Species, details: &ClassicDetails, cause: Cause) -> Option<&'static str> {
    let ecology = &species.ecology;
    let site = details.site.as_ref()?;
    let (is_above, sides) = match cause {
        Cause::Altitude => (
            site.altitude > ecology.altitude.optimum,
            [tr!("inspector-it-stood-too-low"), tr!("inspector-it-stood-too-high")],
        ),
        Cause::Moisture => (
            site.moisture > ecology.moisture.optimum,
            [tr!("inspector-soil-was-too-dry"), tr!("inspector-soil-was-too-wet")],
        ),
        Cause::Sun => (
            site.sun > ecology.sun.optimum,
            [tr!("inspector-its-slope-had-too-little"), tr!("inspector-its-slope-had-too")],
        ),
        Cause::Wind => (
            site.wind > ecology.wind.optimum,
            [tr!("inspector-its-place-was-too-sheltered"), tr!("inspector-its-place-was-too")],
        ),
        _ => return None,
    };
    Some(sides[usize::from(is_above)])
}

/// A site's suitability for each species, and how each would grow there without competition.
pub fn site_suitability(ui: &mut Ui, snapshot: &Snapshot, site: &Factors) {
    egui::Grid::new("site suitability").min_col_width(26.0).min_row_height(16.0).spacing([4.0, 2.0]).show(
        ui,
        |ui| {
            ui.label("");
            factors()
                .into_iter()
                .zip([
                    tr!("inspector-alt"),
                    tr!("inspector-slope"),
                    tr!("inspector-moist"),
                    tr!("inspector-sun"),
                    tr!("inspector-wind"),
                ])
                .for_each(|(name, short)| {
                    _ = ui.label(RichText::new(short).weak().size(11.5)).on_hover_text(name)
                });
            ui.end_row();
            ui.weak(tr!("inspector-here"));
            values_of(site).into_iter().for_each(|value| _ = ui.label(decimal!("{value:.2}")));
            ui.end_row();
            for species in &snapshot.results.species {
                ui.add_sized([56.0, 16.0], egui::Label::new(coloured(ui, species)).truncate());
                for suitability in species.ecology.suitability(site) {
                    ui.label(
                        RichText::new(decimal!(" {suitability:.2} "))
                            .size(11.5)
                            .color(Color32::BLACK)
                            .background_color(
                                suitability_colour(suitability).lerp_to_gamma(Color32::WHITE, 0.3),
                            ),
                    )
                    .on_hover_text(tr!("inspector-suitability-1-is-ideal"));
                }
                ui.end_row();
            }
        },
    );
    ui.add_space(4.0);
    ui.weak(tr!("inspector-with-no-neighbours-seedling"));
    egui::Grid::new("alone").min_col_width(48.0).min_row_height(16.0).spacing([6.0, 2.0]).show(ui, |ui| {
        ui.label("");
        ui.weak(tr!("inspector-vigour"));
        ui.weak(tr!("inspector-grows-to"));
        ui.weak(tr!("inspector-matures")).on_hover_text(tr!("inspector-its-probability-of-surviving"));
        ui.end_row();
        for species in &snapshot.results.species {
            let ecology = &species.ecology;
            let survival: f32 = ecology
                .suitability(site)
                .iter()
                .map(|suitability| 1.0 - snapshot.scenario.rules.stress * (1.0 - suitability))
                .product();
            ui.add_sized([56.0, 16.0], egui::Label::new(coloured(ui, species)).truncate());
            ui.label(decimal!("{:.2}", ecology.vigour(site)));
            ui.label(decimal!("{:.1} m", ecology.vigour(site) * ecology.height));
            ui.label(format!("{:.0}%", 100.0 * survival.powi(ecology.maturity as i32)));
            ui.end_row();
        }
    });
}
