//! Why a plant fares as it does, or how each species would on a spot of ground.

use eco_core::Species;
use eco_core::forest::{Cause, Death, Forest, Outlook, Plant};
use eco_core::parameter::Choice;
use eco_core::terrain::{Factors, Legend};
use egui::{Color32, RichText, Ui, vec2};
use glam::Vec2;

use super::simulation::{Simulation, Snapshot};
use super::sketch::Sketch;
use super::timeline::Timeline;
use crate::window::theme;
use crate::work::lettering::one_line;

pub const FACTORS: [&str; 5] = ["Altitude", "Slope", "Moisture", "Sun", "Wind"];

const RIVAL: Color32 = Color32::from_rgb(250, 96, 84);

/// In the order of [`FACTORS`].
pub fn values_of(site: &Factors) -> [f32; 5] {
    [site.altitude, site.slope, site.moisture, site.sun, site.wind]
}

/// What was clicked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Subject {
    /// A plant as it was in a year.
    Plant(Plant, u32),
    Ground(Vec2),
}

impl Subject {
    pub fn watched(self) -> Option<(Plant, u32)> {
        if let Self::Plant(plant, year) = self { Some((plant, year)) } else { None }
    }

    /// Marks it in the viewport, with the neighbour that dominates it. `upright` is whether plants are shown so.
    pub fn mark(self, sketch: &Sketch<'_>, forest: &Forest, upright: bool) {
        let outline = |plant: &Plant, colour| {
            sketch.plant(forest, plant, if upright { forest.height_m(plant) } else { 0.0 }, colour)
        };
        match self {
            Self::Ground(place) => sketch.pin(place, 0.0, Color32::WHITE),
            Self::Plant(plant, _) => match forest.find(&plant) {
                Some(plant) => {
                    forest.outlook(plant).dominator.iter().for_each(|rival| outline(rival, RIVAL));
                    outline(plant, Color32::WHITE);
                }
                None => sketch.pin(plant.place, 0.0, Color32::GRAY),
            },
        }
    }
}

/// Shows the subject, which its buttons may change. `twinned` is set when it is to be grown in place.
pub fn show(
    ui: &mut Ui,
    subject: &mut Subject,
    simulation: &Simulation,
    timeline: &mut Timeline,
    twinned: &mut bool,
) {
    let Some(snapshot) = &simulation.latest else { return };
    let forest = &snapshot.study.forest;
    let (plant, seen) = match *subject {
        Subject::Ground(place) => return prospects(ui, snapshot, place),
        Subject::Plant(plant, seen) => (plant, seen),
    };
    let death = simulation.death.as_ref().filter(|(id, _)| *id == plant.id && forest.year() > seen);
    let born = seen.saturating_sub(u32::from(plant.age).saturating_sub(1));
    match (forest.find(&plant), death) {
        (Some(plant), _) => {
            let outlook = forest.outlook(plant);
            figures(ui, snapshot, plant);
            if theme::button(
                ui,
                "Grow it in place…",
                "Grow this plant branch by branch in its neighbours' shade, beside the same seed grown in the open.",
            ) {
                timeline.go_to(forest.year());
                *twinned = true;
            }
            ui.separator();
            competition(ui, snapshot, plant, &outlook, "is");
            if let Some(rival) = outlook.dominator.filter(|_| {
                theme::button(ui, "Go to that neighbour", "Ask the same of the plant that is marked in red.")
            }) {
                *subject = Subject::Plant(rival, forest.year());
            }
            coming_year(ui, plant, &outlook);
        }
        (None, Some((_, Some(death)))) => {
            obituary(ui, snapshot, death);
            if theme::button(ui, "See it alive", &format!("Go to year {}, its last.", death.year - 1)) {
                timeline.go_to(death.year - 1);
            }
        }
        (None, None) if forest.year() > seen => _ = ui.label("It is gone. Finding out why…"),
        _ if forest.year() < seen => {
            ui.label(if forest.year() < born {
                format!("It has not yet taken root. That is in year {born}.")
            } else {
                "It does not stand here yet.".to_owned()
            });
            if theme::button(ui, "See it alive", &format!("Go to year {seen}, in which you picked it.")) {
                timeline.go_to(seen);
            }
        }
        _ => _ = ui.label("The scenario has changed, and this plant is not in the new history."),
    }
    ui.separator();
    theme::section(ui, "Other species here", "How each species would fare on this spot.", false, |ui| {
        prospects(ui, snapshot, plant.place)
    });
}

fn species_of<'a>(snapshot: &'a Snapshot, plant: &Plant) -> &'a Species {
    &snapshot.study.species[usize::from(plant.species)]
}

fn coloured(species: &Species) -> RichText {
    RichText::new(one_line(&species.name)).color(theme::colour(species.ecology.chart_colour))
}

fn fit_colour(fit: f32) -> Color32 {
    theme::colour(Legend::poor_to_good((0.0, 1.0)).colour(fit))
}

fn figures(ui: &mut Ui, snapshot: &Snapshot, plant: &Plant) {
    let (forest, species) = (&snapshot.study.forest, species_of(snapshot, plant));
    ui.label(coloured(species).size(17.0));
    let stage = match u32::from(plant.age) {
        age if age < species.ecology.maturity => "too young to seed",
        age if age < species.ecology.old_age => "bears seed",
        _ => "old, and grows no more",
    };
    egui::Grid::new("plant").num_columns(2).min_col_width(60.0).min_row_height(16.0).spacing([6.0, 2.0]).show(ui, |ui| {
        for (label, value, help) in [
            ("Age", format!("{}; {stage}", plant.age), "In years."),
            ("Height", format!("{:.1} m of {} m", forest.height_m(plant), species.ecology.height), "Its own, and that of a full-grown plant."),
            ("Crown", format!("{:.1} m in radius", forest.crown_radius_m(plant)), "The circle that it claims."),
            ("Vigour", format!("{:.2}", plant.vigour()), "The mean of its five fits. It sets how fast it grows."),
            ("Power", format!("{:.3}", forest.power(plant)), "Vigour times size times its species' longevity. Where two circles overlap, the greater power wins."),
        ] {
            ui.weak(label).on_hover_text(help);
            ui.label(value).on_hover_text(help);
            ui.end_row();
        }
    });
    fits(ui, forest, plant);
}

fn fits(ui: &mut Ui, forest: &Forest, plant: &Plant) {
    let site = forest.soil(plant.place).map_or([f32::NAN; 5], |site| values_of(&site));
    egui::Grid::new("fits").num_columns(3).min_col_width(30.0).min_row_height(15.0).spacing([6.0, 2.0]).show(
        ui,
        |ui| {
            ui.weak("Factor");
            ui.weak("here").on_hover_text("The factor's value where it stands.");
            ui.weak("its fit").on_hover_text("1 is ideal. Less slows its growth, and may kill it.");
            ui.end_row();
            for ((name, value), fit) in FACTORS.into_iter().zip(site).zip(plant.fits()) {
                ui.label(name);
                ui.label(format!("{value:.2}"));
                ui.horizontal(|ui| {
                    let (bar, _) = ui.allocate_exact_size(vec2(96.0, 9.0), egui::Sense::hover());
                    ui.painter().rect_filled(bar, 2.0, theme::WELL);
                    ui.painter().rect_filled(
                        bar.with_max_x(bar.left() + fit * bar.width()),
                        2.0,
                        fit_colour(fit),
                    );
                    ui.label(format!("{fit:.2}"));
                });
                ui.end_row();
            }
        },
    );
}

/// `is` is that verb in the tense that is wanted.
fn competition(ui: &mut Ui, snapshot: &Snapshot, plant: &Plant, outlook: &Outlook, is: &str) {
    let Some(rival) = &outlook.dominator else {
        return drop(ui.label(format!("It {is} dominated by no neighbour.")));
    };
    let (forest, name) = (&snapshot.study.forest, one_line(&species_of(snapshot, rival).name));
    let others = if outlook.dominators > 1 {
        format!(", and by {} more", outlook.dominators - 1)
    } else {
        String::new()
    };
    let power = if is == "is" { format!(", with power {:.3}", forest.power(rival)) } else { String::new() };
    ui.colored_label(
        RIVAL,
        format!(
            "It {is} dominated by the {name} {:.1} m away, {:.1} m tall{power}{others}.",
            rival.place.distance(plant.place),
            forest.height_m(rival)
        ),
    );
}

fn cause_name(cause: Cause) -> String {
    cause.options()[cause.index()].0.to_lowercase()
}

fn coming_year(ui: &mut Ui, plant: &Plant, outlook: &Outlook) {
    let risks = outlook
        .risks
        .iter()
        .filter(|(_, risk)| *risk >= 5e-4)
        .map(|&(cause, risk)| format!("{:.1}% from {}", 100.0 * risk, cause_name(cause)));
    let risks = match risks.reduce(|list, risk| list + ", " + &risk) {
        _ if plant.age + 1 >= plant.life_span => "It will die of age.".to_owned(),
        Some(risks) => format!("Its risk of death is {risks}."),
        None => "Nothing threatens it.".to_owned(),
    };
    let growth = if outlook.growth_m >= 0.005 {
        format!("grow {:.0} cm", 100.0 * outlook.growth_m)
    } else {
        "not grow".to_owned()
    };
    ui.label(format!("Next year it will {growth}. {risks}"));
}

/// What a cause of death means, and for a site factor on which side of the optimum the plant stood.
fn reason(snapshot: &Snapshot, plant: &Plant, cause: Cause) -> &'static str {
    let (ecology, site) = (&species_of(snapshot, plant).ecology, snapshot.study.forest.soil(plant.place));
    let (is_above, sides) = match (cause, site) {
        (Cause::Altitude, Some(site)) => (
            site.altitude > ecology.altitude.optimum,
            ["It stood too low, or too warm.", "It stood too high, or too cold."],
        ),
        (Cause::Moisture, Some(site)) => {
            (site.moisture > ecology.moisture.optimum, ["The soil was too dry.", "The soil was too wet."])
        }
        (Cause::Sun, Some(site)) => {
            (site.sun > ecology.sun.optimum, ["Its slope had too little sun.", "Its slope had too much sun."])
        }
        (Cause::Wind, Some(site)) => {
            (site.wind > ecology.wind.optimum, ["Its place was too sheltered.", "Its place was too windy."])
        }
        _ => return cause.options()[cause.index()].1,
    };
    sides[usize::from(is_above)]
}

fn obituary(ui: &mut Ui, snapshot: &Snapshot, Death { year, cause, plant, outlook, .. }: &Death) {
    ui.label(coloured(species_of(snapshot, plant)).size(17.0));
    ui.strong(format!("Died in year {year}, of {}", cause_name(*cause)));
    ui.label(format!(
        "{} It was {} years old and {:.1} m tall.",
        reason(snapshot, plant, *cause),
        plant.age + 1,
        snapshot.study.forest.height_m(plant)
    ));
    if let Some((_, risk)) = outlook.risks.iter().find(|(own, _)| own == cause) {
        ui.label(format!("The chance of that was {:.1}% in the year.", 100.0 * risk));
    }
    competition(ui, snapshot, plant, outlook, "was");
    fits(ui, &snapshot.study.forest, plant);
}

/// Each species' fits to a place, and what it would come to there with no neighbours.
fn prospects(ui: &mut Ui, snapshot: &Snapshot, place: Vec2) {
    let Some(site) = snapshot.study.forest.soil(place) else {
        return drop(ui.label(
            "Nothing can take root here: it is water, or has no data, or is outside the growth area.",
        ));
    };
    egui::Grid::new("prospects").min_col_width(26.0).min_row_height(16.0).spacing([4.0, 2.0]).show(
        ui,
        |ui| {
            ui.label("");
            FACTORS.into_iter().zip(["alt.", "slope", "moist.", "sun", "wind"]).for_each(|(name, short)| {
                _ = ui.label(RichText::new(short).weak().size(11.5)).on_hover_text(name)
            });
            ui.end_row();
            ui.weak("Here");
            values_of(&site).into_iter().for_each(|value| _ = ui.label(format!("{value:.2}")));
            ui.end_row();
            for species in &snapshot.study.species {
                ui.add_sized([56.0, 16.0], egui::Label::new(coloured(species)).truncate());
                for fit in species.ecology.fits(&site) {
                    ui.label(
                        RichText::new(format!(" {fit:.2} "))
                            .size(11.5)
                            .color(Color32::BLACK)
                            .background_color(fit_colour(fit).lerp_to_gamma(Color32::WHITE, 0.3)),
                    )
                    .on_hover_text("Its fit: 1 is ideal.");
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
        ui.weak("matures").on_hover_text("Its chance of living until it bears seed.");
        ui.end_row();
        for species in &snapshot.study.species {
            let ecology = &species.ecology;
            let survival: f32 = ecology
                .fits(&site)
                .iter()
                .map(|fit| 1.0 - snapshot.scenario.rules.stress * (1.0 - fit))
                .product();
            ui.add_sized([56.0, 16.0], egui::Label::new(coloured(species)).truncate());
            ui.label(format!("{:.2}", ecology.vigour(&site)));
            ui.label(format!("{:.1} m", ecology.vigour(&site) * ecology.height));
            ui.label(format!("{:.0}%", 100.0 * survival.powi(ecology.maturity as i32)));
            ui.end_row();
        }
    });
}
