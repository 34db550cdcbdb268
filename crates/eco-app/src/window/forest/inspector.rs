//! The inspector: a plant's growth, competition and mortality, or a site's suitability for each species.
//!
//! What holds for every forest model is here. Each model's own tables are in a submodule.

mod calibrated;
mod classic;
mod explanation;

use eco_core::Species;
use eco_core::forest::{Calibration, DeathReport, Diagnosis, Forest, Individual, ModelDetails, SiteReport};
use eco_core::parameter::Choice;
use eco_core::terrain::Legend;
use egui::{Color32, RichText, Ui};
use glam::Vec2;

use super::climate_text::metres;
use super::outlines::OutlinePainter;
use super::simulation::{Simulation, Snapshot};
use super::timeline::Timeline;
use crate::language::{fixed, term};
use crate::window::{fields, theme};
use crate::work::chart::Topic;
use crate::work::memo::{Memo, Shared};
use crate::work::text::one_line;
use crate::work::wording;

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
}

/// Keeps the findings on the selection until it or the year changes, since they are too slow for every frame.
#[derive(Default)]
pub struct Findings {
    diagnosis: Memo<(Shared<Forest>, Individual), Option<Diagnosis>>,
    site_report: Memo<(Shared<Forest>, Vec2), Option<SiteReport>>,
}

impl Findings {
    fn diagnosis(&mut self, forest: &Shared<Forest>, plant: Individual) -> Option<&Diagnosis> {
        self.diagnosis.get_or_insert_with((forest.clone(), plant), |_| forest.diagnose(&plant)).as_ref()
    }

    fn site_report(&mut self, forest: &Shared<Forest>, place: Vec2) -> Option<&SiteReport> {
        self.site_report.get_or_insert_with((forest.clone(), place), |_| forest.site_report(place)).as_ref()
    }

    /// Outlines the selection in the viewport, with the neighbour that dominates it. Plants are discs unless `upright`.
    pub fn highlight(
        &mut self,
        selection: Selection,
        outlines: &OutlinePainter<'_>,
        forest: &Shared<Forest>,
        upright: bool,
    ) {
        let outline = |plant: &Individual, colour| outlines.plant(plant, upright, colour);
        match selection {
            Selection::Ground(place) => outlines.pin(place, 0.0, Color32::WHITE),
            Selection::Plant(plant, _) => match self.diagnosis(forest, plant) {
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
    findings: &mut Findings,
    simulation: &Simulation,
    timeline: &mut Timeline,
    grow_in_place: &mut bool,
    topic: &mut Topic,
) {
    let Some(snapshot) = &simulation.latest else { return };
    let forest = &snapshot.results.forest;
    let (plant, picked_in) = match *selection {
        Selection::Ground(place) => return site_suitability(ui, snapshot, findings, place),
        Selection::Plant(plant, picked_in) => (plant, picked_in),
    };
    let death = simulation.death.as_ref().filter(|(id, _)| *id == plant.id && forest.year() > picked_in);
    let established_in = picked_in.saturating_sub(u32::from(plant.age).saturating_sub(1));
    if plant.dbh_cm.is_some() {
        let charts = [
            (Topic::Rings, tr!("inspector-its-rings")),
            (Topic::RingWidths, tr!("inspector-their-widths")),
            (Topic::TreeHeight, tr!("inspector-its-height")),
        ];
        fields::segmented_control(
            ui,
            topic,
            charts.map(|(own, label)| (own, label, own.help(forest.model()))),
        );
    }
    match (findings.diagnosis(forest, plant), death) {
        (Some(diagnosis), _) => {
            let species = species_of(snapshot, &plant);
            ui.label(coloured(ui, species).size(17.0));
            match &diagnosis.details {
                ModelDetails::Classic(details) => {
                    classic::plant_table(ui, species, &diagnosis.plant, details)
                }
                ModelDetails::Calibrated(details) => {
                    if let Some(calibration) = calibration_of(snapshot, &plant) {
                        ui.strong(explanation::what_holds_back(calibration, details));
                        calibrated::tree_table(ui, calibration, &diagnosis.plant, details);
                        calibrated::factor_table(ui, calibration, details);
                    }
                }
            }
            ui.separator();
            next_year(ui, snapshot, diagnosis);
            competition(ui, snapshot, diagnosis, Tense::Present);
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().item_spacing.x = 3.0;
                if theme::button(
                    ui,
                    tr!("inspector-grow-it-in-place"),
                    tr!("inspector-grow-this-plant-branch"),
                ) {
                    timeline.go_to(forest.year());
                    *grow_in_place = true;
                }
                if let Some(competitor) = diagnosis.competitor
                    && theme::button(
                        ui,
                        tr!("inspector-go-to-neighbour"),
                        tr!("inspector-inspect-plant-that-is"),
                    )
                {
                    *selection = Selection::Plant(competitor, forest.year());
                }
            });
        }
        (None, Some((_, Some(death)))) => {
            mortality_report(ui, snapshot, death);
            if theme::button(
                ui,
                tr!("inspector-see-it-alive"),
                &tr!("inspector-go-to-year-its", year = death.year - 1),
            ) {
                timeline.go_to(death.year - 1);
            }
        }
        (None, None) if forest.year() > picked_in => _ = ui.label(tr!("inspector-it-is-gone-finding")),
        _ if forest.year() < picked_in => {
            ui.label(if forest.year() < established_in {
                tr!("inspector-it-has-not-established", established_in)
            } else {
                tr!("inspector-it-does-not-stand").to_owned()
            });
            if theme::button(ui, tr!("inspector-see-it-alive"), &tr!("inspector-go-to-year-in", picked_in)) {
                timeline.go_to(picked_in);
            }
        }
        _ => _ = ui.label(tr!("inspector-scenario-has-changed-and")),
    }
    ui.separator();
    theme::section(
        ui,
        tr!("inspector-other-species-here"),
        tr!("inspector-this-sites-suitability-for"),
        false,
        |ui| site_suitability(ui, snapshot, findings, plant.place),
    );
}

fn species_of<'a>(snapshot: &'a Snapshot, plant: &Individual) -> &'a Species {
    &snapshot.results.species[usize::from(plant.species)]
}

fn calibration_of<'a>(snapshot: &'a Snapshot, plant: &Individual) -> Option<&'a Calibration> {
    Some(&snapshot.results.forest.plan().calibrated()?.species[usize::from(plant.species)].calibration)
}

fn suitability_colour(suitability: f32) -> Color32 {
    theme::colour(Legend::poor_to_good((0.0, 1.0)).colour(suitability))
}

/// A bar that is filled to `share`.
fn factor_bar(ui: &mut Ui, width: f32, share: f32) {
    let (bar, _) = ui.allocate_exact_size(egui::vec2(width, 9.0), egui::Sense::hover());
    ui.painter().rect_filled(bar, 2.0, theme::adapt(ui, theme::INSET));
    ui.painter().rect_filled(bar.with_max_x(bar.left() + share * width), 2.0, suitability_colour(share));
}

fn coloured(ui: &Ui, species: &Species) -> RichText {
    RichText::new(one_line(term(&species.name)))
        .color(theme::adapt(ui, theme::colour(species.ecology.chart_colour)))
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
    let is_classic = matches!(diagnosis.details, ModelDetails::Classic(_));
    let Some(competitor) = &diagnosis.competitor else {
        ui.label(match (tense, is_classic) {
            (Tense::Present, true) => tr!("inspector-it-is-dominated-by-no"),
            (Tense::Past, true) => tr!("inspector-it-was-dominated-by-no"),
            (Tense::Present, false) => tr!("inspector-it-is-overtopped-by-no"),
            (Tense::Past, false) => tr!("inspector-it-was-overtopped-by-no"),
        });
        return;
    };
    let mut neighbour = tr!(
        "inspector-m-away-m-tall",
        name = one_line(term(&species_of(snapshot, competitor).name)),
        distance = fixed(competitor.place.distance(diagnosis.plant.place), 1),
        height = fixed(competitor.height_m, 1)
    );
    if let (Tense::Present, ModelDetails::Classic(details)) = (tense, &diagnosis.details)
        && let Some(power) = details.competitor_power
    {
        neighbour = tr!("inspector-with-power", neighbour, power = fixed(power, 3));
    }
    if diagnosis.competitors > 1 {
        neighbour = tr!("inspector-and-by-more", neighbour, count = diagnosis.competitors - 1);
    }
    let text = match (tense, is_classic) {
        (Tense::Present, true) => tr!("inspector-it-is-dominated-by", neighbour),
        (Tense::Past, true) => tr!("inspector-it-was-dominated-by", neighbour),
        (Tense::Present, false) => tr!("inspector-it-is-overtopped-by", neighbour),
        (Tense::Past, false) => tr!("inspector-it-was-overtopped-by", neighbour),
    };
    ui.colored_label(theme::adapt(ui, COMPETITOR_COLOUR), text);
}

fn next_year(ui: &mut Ui, snapshot: &Snapshot, diagnosis: &Diagnosis) {
    let risks = diagnosis.risks.iter().filter(|(_, risk)| *risk >= MIN_SHOWN_RISK).map(|&(cause, risk)| {
        tr!(
            "inspector-from",
            percent = fixed(100.0 * risk, 1),
            cause = term(&wording::cause(cause, snapshot.results.forest.model()))
        )
    });
    let risks = match risks.reduce(|list, risk| list + ", " + &risk) {
        _ if diagnosis.dies_of_age => tr!("inspector-it-will-die-of").to_owned(),
        Some(risks) => tr!("inspector-its-mortality-risk-is", risks),
        None => tr!("inspector-nothing-threatens-it").to_owned(),
    };
    let growth = match &diagnosis.details {
        ModelDetails::Calibrated(details) if details.is_browsed => {
            tr!("inspector-next-year-it-will-lose").to_owned()
        }
        ModelDetails::Calibrated(details) if details.increment_cm > 0.0 => tr!(
            "inspector-next-year-it-will-grow-cm",
            taller = fixed(100.0 * diagnosis.growth_m, 0),
            thicker = fixed(10.0 * details.increment_cm, 1)
        ),
        _ if diagnosis.growth_m >= MIN_SHOWN_GROWTH_M => {
            tr!("inspector-next-year-it-will-grow", taller = fixed(100.0 * diagnosis.growth_m, 0))
        }
        _ => tr!("inspector-next-year-it-will").to_owned(),
    };
    ui.label(format!("{growth} {risks}"));
}

fn mortality_report(ui: &mut Ui, snapshot: &Snapshot, DeathReport { year, cause, diagnosis }: &DeathReport) {
    let plant = &diagnosis.plant;
    let species = species_of(snapshot, plant);
    ui.label(coloured(ui, species).size(17.0));
    ui.strong(tr!(
        "inspector-died-in-year-of",
        year,
        cause = term(&wording::cause(*cause, snapshot.results.forest.model()))
    ));
    let explanation = match &diagnosis.details {
        ModelDetails::Classic(details) => classic::explain_death(species, details, *cause).map(str::to_owned),
        ModelDetails::Calibrated(details) => explanation::death(details, *cause),
    };
    let explanation = explanation.unwrap_or_else(|| term(cause.options()[cause.index()].1).to_owned());
    ui.label(tr!(
        "inspector-it-was-years-old",
        explanation,
        age = plant.age + 1,
        height = fixed(plant.height_m, 1)
    ));
    if let Some((_, risk)) = diagnosis.risks.iter().find(|(other, _)| other == cause) {
        ui.label(tr!("inspector-probability-of-that-was", percent = fixed(100.0 * risk, 1)));
    }
    competition(ui, snapshot, diagnosis, Tense::Past);
    match &diagnosis.details {
        ModelDetails::Classic(details) => classic::suitability_table(ui, details),
        ModelDetails::Calibrated(details) => {
            if let Some(calibration) = calibration_of(snapshot, plant) {
                calibrated::factor_table(ui, calibration, details);
            }
        }
    }
}

fn site_suitability(ui: &mut Ui, snapshot: &Snapshot, findings: &mut Findings, place: Vec2) {
    let forest = &snapshot.results.forest;
    if let Some((plan, report)) = forest.plan().calibrated().zip(findings.site_report(forest, place)) {
        calibrated::prospects(ui, snapshot, plan, report, metres(forest.habitat().surface_m(place)));
    } else if let Some(site) = forest.site_factors(place) {
        classic::site_suitability(ui, snapshot, &site);
    } else {
        ui.label(tr!("inspector-nothing-can-establish-here"));
    }
}
