//! The inspector: a plant's growth, competition and mortality, or a site's suitability for each species.

use eco_core::Species;
use eco_core::forest::{Cause, Death, Forest, Outlook, Plant};
use eco_core::parameter::Choice;
use eco_core::terrain::{Factors, Legend};
use egui::{Color32, RichText, Ui, vec2};
use glam::Vec2;

use super::outlines::OutlinePainter;
use super::simulation::{Simulation, Snapshot};
use super::timeline::Timeline;
use crate::window::theme;
use crate::work::text::one_line;

pub const FACTORS: [&str; 5] = ["Altitude", "Slope", "Moisture", "Sun", "Wind"];

const DOMINATOR_COLOUR: Color32 = Color32::from_rgb(250, 96, 84);

/// In the order of [`FACTORS`].
pub fn values_of(site: &Factors) -> [f32; 5] {
    [site.altitude, site.slope, site.moisture, site.sun, site.wind]
}

/// What was clicked.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Selection {
    /// A plant as it was in a year.
    Plant(Plant, u32),
    Ground(Vec2),
}

impl Selection {
    pub fn selected_plant(self) -> Option<(Plant, u32)> {
        if let Self::Plant(plant, year) = self { Some((plant, year)) } else { None }
    }

    /// Outlines it in the viewport, with the neighbour that dominates it. Plants are discs unless `upright`.
    pub fn highlight(self, outlines: &OutlinePainter<'_>, forest: &Forest, upright: bool) {
        let outline = |plant: &Plant, colour| {
            outlines.plant(forest, plant, if upright { forest.height_m(plant) } else { 0.0 }, colour)
        };
        match self {
            Self::Ground(place) => outlines.pin(place, 0.0, Color32::WHITE),
            Self::Plant(plant, _) => match forest.find(&plant) {
                Some(plant) => {
                    forest
                        .outlook(plant)
                        .dominator
                        .iter()
                        .for_each(|dominator| outline(dominator, DOMINATOR_COLOUR));
                    outline(plant, Color32::WHITE);
                }
                None => outlines.pin(plant.place, 0.0, Color32::GRAY),
            },
        }
    }
}

/// Shows the subject, which its buttons may change. `grow_in_place` is set when it is to be grown in place.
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
    match (forest.find(&plant), death) {
        (Some(plant), _) => {
            let outlook = forest.outlook(plant);
            plant_table(ui, snapshot, plant);
            if theme::button(
                ui,
                "Grow it in place…",
                "Grow this plant branch by branch in its neighbours' shade, beside the same seed grown in the open.",
            ) {
                timeline.go_to(forest.year());
                *grow_in_place = true;
            }
            ui.separator();
            competition(ui, snapshot, plant, &outlook, "is");
            if let Some(dominator) = outlook.dominator.filter(|_| {
                theme::button(ui, "Go to that neighbour", "Inspect the plant that is marked in red.")
            }) {
                *selection = Selection::Plant(dominator, forest.year());
            }
            next_year(ui, plant, &outlook);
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

fn species_of<'a>(snapshot: &'a Snapshot, plant: &Plant) -> &'a Species {
    &snapshot.results.species[usize::from(plant.species)]
}

fn coloured(species: &Species) -> RichText {
    RichText::new(one_line(&species.name)).color(theme::colour(species.ecology.chart_colour))
}

fn suitability_colour(suitability: f32) -> Color32 {
    theme::colour(Legend::poor_to_good((0.0, 1.0)).colour(suitability))
}

fn plant_table(ui: &mut Ui, snapshot: &Snapshot, plant: &Plant) {
    let forest = &snapshot.results.forest;
    let species = species_of(snapshot, plant);
    ui.label(coloured(species).size(17.0));
    let life_stage = match u32::from(plant.age) {
        age if age < species.ecology.maturity => "too young to seed",
        age if age < species.ecology.old_age => "bears seed",
        _ => "old, and grows no more",
    };
    egui::Grid::new("plant").num_columns(2).min_col_width(60.0).min_row_height(16.0).spacing([6.0, 2.0]).show(ui, |ui| {
        for (label, value, help) in [
            ("Age", format!("{}; {life_stage}", plant.age), "In years."),
            ("Height", format!("{:.1} m of {} m", forest.height_m(plant), species.ecology.height), "Its own, and that of a full-grown plant."),
            ("Crown", format!("{:.1} m in radius", forest.crown_radius_m(plant)), "The circle within which it competes."),
            ("Vigour", format!("{:.2}", plant.vigour()), "The mean of its five suitabilities. It sets how fast it grows."),
            ("Power", format!("{:.3}", forest.power(plant)), "Vigour times size times its species' longevity. Where two circles overlap, the greater power wins."),
        ] {
            ui.weak(label).on_hover_text(help);
            ui.label(value).on_hover_text(help);
            ui.end_row();
        }
    });
    suitability_table(ui, forest, plant);
}

fn suitability_table(ui: &mut Ui, forest: &Forest, plant: &Plant) {
    let site = forest.soil(plant.place).map_or([f32::NAN; 5], |site| values_of(&site));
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
            for ((name, value), suitability) in FACTORS.into_iter().zip(site).zip(plant.fits()) {
                ui.label(name);
                ui.label(format!("{value:.2}"));
                ui.horizontal(|ui| {
                    let (bar, _) = ui.allocate_exact_size(vec2(96.0, 9.0), egui::Sense::hover());
                    ui.painter().rect_filled(bar, 2.0, theme::INSET);
                    ui.painter().rect_filled(
                        bar.with_max_x(bar.left() + suitability * bar.width()),
                        2.0,
                        suitability_colour(suitability),
                    );
                    ui.label(format!("{suitability:.2}"));
                });
                ui.end_row();
            }
        });
}

/// `is` is that verb in the tense that is wanted.
fn competition(ui: &mut Ui, snapshot: &Snapshot, plant: &Plant, outlook: &Outlook, is: &str) {
    let Some(dominator) = &outlook.dominator else {
        return drop(ui.label(format!("It {is} dominated by no neighbour.")));
    };
    let forest = &snapshot.results.forest;
    let name = one_line(&species_of(snapshot, dominator).name);
    let others = if outlook.dominators > 1 {
        format!(", and by {} more", outlook.dominators - 1)
    } else {
        String::new()
    };
    let power =
        if is == "is" { format!(", with power {:.3}", forest.power(dominator)) } else { String::new() };
    ui.colored_label(
        DOMINATOR_COLOUR,
        format!(
            "It {is} dominated by the {name} {:.1} m away, {:.1} m tall{power}{others}.",
            dominator.place.distance(plant.place),
            forest.height_m(dominator)
        ),
    );
}

fn cause_name(cause: Cause) -> String {
    cause.options()[cause.index()].0.to_lowercase()
}

fn next_year(ui: &mut Ui, plant: &Plant, outlook: &Outlook) {
    let risks = outlook
        .risks
        .iter()
        .filter(|(_, risk)| *risk >= 5e-4)
        .map(|&(cause, risk)| format!("{:.1}% from {}", 100.0 * risk, cause_name(cause)));
    let risks = match risks.reduce(|list, risk| list + ", " + &risk) {
        _ if plant.age + 1 >= plant.life_span => "It will die of age.".to_owned(),
        Some(risks) => format!("Its mortality risk is {risks}."),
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
    let ecology = &species_of(snapshot, plant).ecology;
    let site = snapshot.results.forest.soil(plant.place);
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

fn mortality_report(ui: &mut Ui, snapshot: &Snapshot, Death { year, cause, plant, outlook, .. }: &Death) {
    ui.label(coloured(species_of(snapshot, plant)).size(17.0));
    ui.strong(format!("Died in year {year}, of {}", cause_name(*cause)));
    ui.label(format!(
        "{} It was {} years old and {:.1} m tall.",
        reason(snapshot, plant, *cause),
        plant.age + 1,
        snapshot.results.forest.height_m(plant)
    ));
    if let Some((_, risk)) = outlook.risks.iter().find(|(own, _)| own == cause) {
        ui.label(format!("The probability of that was {:.1}% in the year.", 100.0 * risk));
    }
    competition(ui, snapshot, plant, outlook, "was");
    suitability_table(ui, &snapshot.results.forest, plant);
}

/// A site's suitability for each species, and how each would grow there without competition.
fn site_suitability(ui: &mut Ui, snapshot: &Snapshot, place: Vec2) {
    let Some(site) = snapshot.results.forest.soil(place) else {
        return drop(ui.label(
            "Nothing can establish here: it is water, or has no data, or is outside the growth area.",
        ));
    };
    egui::Grid::new("site suitability").min_col_width(26.0).min_row_height(16.0).spacing([4.0, 2.0]).show(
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
            for species in &snapshot.results.species {
                ui.add_sized([56.0, 16.0], egui::Label::new(coloured(species)).truncate());
                for suitability in species.ecology.fits(&site) {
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
                .fits(&site)
                .iter()
                .map(|suitability| 1.0 - snapshot.scenario.rules.stress * (1.0 - suitability))
                .product();
            ui.add_sized([56.0, 16.0], egui::Label::new(coloured(species)).truncate());
            ui.label(format!("{:.2}", ecology.vigour(&site)));
            ui.label(format!("{:.1} m", ecology.vigour(&site) * ecology.height));
            ui.label(format!("{:.0}%", 100.0 * survival.powi(ecology.maturity as i32)));
            ui.end_row();
        }
    });
}
