//! The inspector: a plant's growth, competition and mortality, or a site's suitability for each species.
//!
//! What holds for every forest model is here. Each model's own tables are in a submodule.

mod classic;

use eco_core::Species;
use eco_core::forest::{Cause, DeathReport, Diagnosis, Forest, Individual, ModelDetails, ModelKind};
use eco_core::parameter::Choice;
use egui::{Color32, RichText, Ui};
use glam::Vec2;

use super::outlines::OutlinePainter;
use super::simulation::{Simulation, Snapshot};
use super::timeline::Timeline;
use crate::window::theme;
use crate::work::text::one_line;

const COMPETITOR_COLOUR: Color32 = Color32::from_rgb(250, 96, 84);
/// A smaller risk would be shown as 0.0%.
const MIN_SHOWN_RISK: f32 = 5e-4;
/// Less growth would be shown as 0 cm.
const MIN_SHOWN_GROWTH_M: f32 = 0.005;

/// What was clicked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Selection {
    /// A plant as it was in a year.
    Plant(Individual, u32),
    Ground(Vec2),
}

impl Selection {
    pub fn selected_plant(self) -> Option<(Individual, u32)> {
        if let Self::Plant(plant, year) = self { Some((plant, year)) } else { None }
    }

    /// Outlines it in the viewport, with the neighbour that dominates it. Plants are discs unless `upright`.
    pub fn highlight(self, outlines: &OutlinePainter<'_>, forest: &Forest, upright: bool) {
        let outline = |plant: &Individual, colour| {
            outlines.plant(plant, if upright { plant.height_m } else { 0.0 }, colour)
        };
        match self {
            Self::Ground(place) => outlines.pin(place, 0.0, Color32::WHITE),
            Self::Plant(plant, _) => match forest.diagnose(&plant) {
                Some(diagnosis) => {
                    diagnosis.competitor.iter().for_each(|competitor| outline(competitor, COMPETITOR_COLOUR));
                    outline(&diagnosis.plant, Color32::WHITE);
                }
                None => outlines.pin(plant.place, 0.0, Color32::GRAY),
            },
        }
    }
}

/// Shows the selection, which its buttons may change. `grow_in_place` is set when it is to be grown in place.
pub fn show(
    ui: &mut Ui,
    selection: &mut Selection,
    simulation: &Simulation,
    timeline: &mut Timeline,
    grow_in_place: &mut bool,
) {
    let Some(snapshot) = &simulation.latest else { return };
    let forest = &snapshot.results.forest;
    let (plant, picked_in) = match *selection {
        Selection::Ground(place) => return site_suitability(ui, snapshot, place),
        Selection::Plant(plant, picked_in) => (plant, picked_in),
    };
    let death = simulation.death.as_ref().filter(|(id, _)| *id == plant.id && forest.year() > picked_in);
    let established_in = picked_in.saturating_sub(u32::from(plant.age).saturating_sub(1));
    match (forest.diagnose(&plant), death) {
        (Some(diagnosis), _) => {
            let species = species_of(snapshot, &plant);
            ui.label(coloured(species).size(17.0));
            match &diagnosis.details {
                ModelDetails::Classic(details) => {
                    classic::plant_table(ui, species, &diagnosis.plant, details)
                }
            }
            if theme::button(
                ui,
                "Grow it in place…",
                "Grow this plant branch by branch in its neighbours' shade, beside the same seed grown in the open.",
            ) {
                timeline.go_to(forest.year());
                *grow_in_place = true;
            }
            ui.separator();
            competition(ui, snapshot, &diagnosis, Tense::Present);
            if let Some(competitor) = diagnosis.competitor.filter(|_| {
                theme::button(ui, "Go to that neighbour", "Inspect the plant that is marked in red.")
            }) {
                *selection = Selection::Plant(competitor, forest.year());
            }
            next_year(ui, &diagnosis);
        }
        (None, Some((_, Some(death)))) => {
            mortality_report(ui, snapshot, death);
            if theme::button(ui, "See it alive", &format!("Go to year {}, its last.", death.year - 1)) {
                timeline.go_to(death.year - 1);
            }
        }
        (None, None) if forest.year() > picked_in => _ = ui.label("It is gone. Finding out why…"),
        _ if forest.year() < picked_in => {
            ui.label(if forest.year() < established_in {
                format!("It has not established yet. That happens in year {established_in}.")
            } else {
                "It does not stand here yet.".to_owned()
            });
            if theme::button(ui, "See it alive", &format!("Go to year {picked_in}, in which you picked it."))
            {
                timeline.go_to(picked_in);
            }
        }
        _ => _ = ui.label("The scenario has changed, and this plant is not in the new history."),
    }
    ui.separator();
    theme::section(ui, "Other species here", "This site's suitability for each species.", false, |ui| {
        site_suitability(ui, snapshot, plant.place)
    });
}

fn species_of<'a>(snapshot: &'a Snapshot, plant: &Individual) -> &'a Species {
    &snapshot.results.species[usize::from(plant.species)]
}

fn coloured(species: &Species) -> RichText {
    RichText::new(one_line(&species.name)).color(theme::colour(species.ecology.chart_colour))
}

/// Rows of a label, a value and a tooltip.
fn property_table(ui: &mut Ui, rows: &[(&str, String, &str)]) {
    let grid =
        egui::Grid::new("plant").num_columns(2).min_col_width(60.0).min_row_height(16.0).spacing([6.0, 2.0]);
    grid.show(ui, |ui| {
        for (label, value, help) in rows {
            ui.weak(*label).on_hover_text(*help);
            ui.label(value).on_hover_text(*help);
            ui.end_row();
        }
    });
}

#[derive(Clone, Copy)]
enum Tense {
    Present,
    Past,
}

fn competition(ui: &mut Ui, snapshot: &Snapshot, diagnosis: &Diagnosis, tense: Tense) {
    let verb = match tense {
        Tense::Present => "is",
        Tense::Past => "was",
    };
    let Some(competitor) = &diagnosis.competitor else {
        ui.label(format!("It {verb} dominated by no neighbour."));
        return;
    };
    let name = one_line(&species_of(snapshot, competitor).name);
    let others = if diagnosis.competitors > 1 {
        format!(", and by {} more", diagnosis.competitors - 1)
    } else {
        String::new()
    };
    let strength = match (tense, &diagnosis.details) {
        (Tense::Present, ModelDetails::Classic(details)) => classic::competitor_strength(details),
        (Tense::Past, _) => String::new(),
    };
    ui.colored_label(
        COMPETITOR_COLOUR,
        format!(
            "It {verb} dominated by the {name} {:.1} m away, {:.1} m tall{strength}{others}.",
            competitor.place.distance(diagnosis.plant.place),
            competitor.height_m
        ),
    );
}

fn cause_name(cause: Cause) -> String {
    cause.options()[cause.index()].0.to_lowercase()
}

fn next_year(ui: &mut Ui, diagnosis: &Diagnosis) {
    let risks = diagnosis
        .risks
        .iter()
        .filter(|(_, risk)| *risk >= MIN_SHOWN_RISK)
        .map(|&(cause, risk)| format!("{:.1}% from {}", 100.0 * risk, cause_name(cause)));
    let risks = match risks.reduce(|list, risk| list + ", " + &risk) {
        _ if diagnosis.dies_of_age => "It will die of age.".to_owned(),
        Some(risks) => format!("Its mortality risk is {risks}."),
        None => "Nothing threatens it.".to_owned(),
    };
    let growth = if diagnosis.growth_m >= MIN_SHOWN_GROWTH_M {
        format!("grow {:.0} cm", 100.0 * diagnosis.growth_m)
    } else {
        "not grow".to_owned()
    };
    ui.label(format!("Next year it will {growth}. {risks}"));
}

fn mortality_report(ui: &mut Ui, snapshot: &Snapshot, DeathReport { year, cause, diagnosis }: &DeathReport) {
    let plant = &diagnosis.plant;
    let species = species_of(snapshot, plant);
    ui.label(coloured(species).size(17.0));
    ui.strong(format!("Died in year {year}, of {}", cause_name(*cause)));
    let explanation = match &diagnosis.details {
        ModelDetails::Classic(details) => classic::explain_death(species, details, *cause),
    };
    let explanation = explanation.unwrap_or(cause.options()[cause.index()].1);
    ui.label(format!("{explanation} It was {} years old and {:.1} m tall.", plant.age + 1, plant.height_m));
    if let Some((_, risk)) = diagnosis.risks.iter().find(|(other, _)| other == cause) {
        ui.label(format!("The probability of that was {:.1}% in the year.", 100.0 * risk));
    }
    competition(ui, snapshot, diagnosis, Tense::Past);
    match &diagnosis.details {
        ModelDetails::Classic(details) => classic::suitability_table(ui, details),
    }
}

fn site_suitability(ui: &mut Ui, snapshot: &Snapshot, place: Vec2) {
    match snapshot.results.forest.model() {
        ModelKind::Classic => classic::site_suitability(ui, snapshot, place),
    }
}
