//! The inspector's parts for the classic model: vigour, competitive power and site suitability.

use eco_core::Species;
use eco_core::forest::{Cause, ClassicDetails, Individual};
use eco_core::terrain::Factors;
use egui::{Color32, RichText, Ui};

use super::{coloured, factor_bar, property_table, suitability_colour};
use crate::window::forest::simulation::Snapshot;
use crate::window::forest::site_factors::{FACTORS, values_of};

pub fn plant_table(ui: &mut Ui, species: &Species, plant: &Individual, details: &ClassicDetails) {
    let life_stage = match u32::from(plant.age) {
        age if age < species.ecology.maturity => "too young to seed",
        age if age < species.ecology.old_age => "bears seed",
        _ => "old, and grows no more",
    };
    let rows = [
        ("Age", format!("{}; {life_stage}", plant.age), "In years."),
        (
            "Height",
            format!("{:.1} m of {} m", plant.height_m, species.ecology.height),
            "Its own, and that of a full-grown plant.",
        ),
        ("Crown", format!("{:.1} m in radius", plant.crown_radius_m), "The circle within which it competes."),
        (
            "Vigour",
            format!("{:.2}", plant.vigour),
            "The mean of its five suitabilities. It sets how fast it grows.",
        ),
        (
            "Power",
            format!("{:.3}", details.power),
            "Vigour times size times its species' longevity. Where two circles overlap, the greater power wins.",
        ),
    ];
    property_table(ui, &rows);
    suitability_table(ui, details);
}

/// A clause on how strong the plant's main competitor is.
pub fn competitor_strength(details: &ClassicDetails) -> String {
    details.competitor_power.map(|power| format!(", with power {power:.3}")).unwrap_or_default()
}

pub fn suitability_table(ui: &mut Ui, details: &ClassicDetails) {
    let site = details.site.as_ref().map_or([f32::NAN; 5], values_of);
    egui::Grid::new("suitability")
        .num_columns(3)
        .min_col_width(30.0)
        .min_row_height(15.0)
        .spacing([6.0, 2.0])
        .show(ui, |ui| {
            ui.weak("Factor");
            ui.weak("here").on_hover_text("The factor's value where it stands.");
            ui.weak("suitability").on_hover_text("1 is ideal. Less slows its growth, and may kill it.");
            ui.end_row();
            for ((name, value), suitability) in FACTORS.into_iter().zip(site).zip(details.suitability) {
                ui.label(name);
                ui.label(format!("{value:.2}"));
                ui.horizontal(|ui| {
                    factor_bar(ui, 96.0, suitability);
                    ui.label(format!("{suitability:.2}"));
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
            ["It stood too low, or too warm.", "It stood too high, or too cold."],
        ),
        Cause::Moisture => {
            (site.moisture > ecology.moisture.optimum, ["The soil was too dry.", "The soil was too wet."])
        }
        Cause::Sun => {
            (site.sun > ecology.sun.optimum, ["Its slope had too little sun.", "Its slope had too much sun."])
        }
        Cause::Wind => {
            (site.wind > ecology.wind.optimum, ["Its place was too sheltered.", "Its place was too windy."])
        }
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
            FACTORS.into_iter().zip(["alt.", "slope", "moist.", "sun", "wind"]).for_each(|(name, short)| {
                _ = ui.label(RichText::new(short).weak().size(11.5)).on_hover_text(name)
            });
            ui.end_row();
            ui.weak("Here");
            values_of(site).into_iter().for_each(|value| _ = ui.label(format!("{value:.2}")));
            ui.end_row();
            for species in &snapshot.results.species {
                ui.add_sized([56.0, 16.0], egui::Label::new(coloured(species)).truncate());
                for suitability in species.ecology.suitability(site) {
                    ui.label(
                        RichText::new(format!(" {suitability:.2} "))
                            .size(11.5)
                            .color(Color32::BLACK)
                            .background_color(
                                suitability_colour(suitability).lerp_to_gamma(Color32::WHITE, 0.3),
                            ),
                    )
                    .on_hover_text("Suitability: 1 is ideal.");
                }
                ui.end_row();
            }
        },
    );
    ui.add_space(4.0);
    ui.weak("With no neighbours, a seedling here:");
    egui::Grid::new("alone").min_col_width(48.0).min_row_height(16.0).spacing([6.0, 2.0]).show(ui, |ui| {
        ui.label("");
        ui.weak("vigour");
        ui.weak("grows to");
        ui.weak("matures").on_hover_text("Its probability of surviving until it bears seed.");
        ui.end_row();
        for species in &snapshot.results.species {
            let ecology = &species.ecology;
            let survival: f32 = ecology
                .suitability(site)
                .iter()
                .map(|suitability| 1.0 - snapshot.scenario.rules.stress * (1.0 - suitability))
                .product();
            ui.add_sized([56.0, 16.0], egui::Label::new(coloured(species)).truncate());
            ui.label(format!("{:.2}", ecology.vigour(site)));
            ui.label(format!("{:.1} m", ecology.vigour(site) * ecology.height));
            ui.label(format!("{:.0}%", 100.0 * survival.powi(ecology.maturity as i32)));
            ui.end_row();
        }
    });
}
