//! The inspector's parts for the calibrated model: a tree's size, light and climate, and a site's prospects.

use eco_core::forest::{CalibratedDetails, CalibratedPlan, Calibration, Individual, SiteReport};
use egui::{RichText, Ui};

use super::explanation::{self, Verdict};
use super::{coloured, factor_bar, property_table};
use crate::window::forest::climate_text::{celsius, whole};
use crate::window::forest::simulation::Snapshot;
use crate::window::theme;

const BAR_WIDTH: f32 = 36.0;

const SITE_INDEX_HELP: &str = "The height that the tallest trees of its species reach here in 100 years.";
const WARMTH_HELP: &str =
    "Degree days: the sum, over a year's days, of the degrees above 5.5 °C. A mean of thirty years.";
const DROUGHT_HELP: &str = "The share of the growing season's demand for water that the soil fails to supply. A mean of thirty years.";

pub fn tree_table(ui: &mut Ui, calibration: &Calibration, tree: &Individual, details: &CalibratedDetails) {
    let diameter = match tree.dbh_cm.filter(|&dbh_cm| dbh_cm > 0.0) {
        Some(dbh_cm) => format!("{dbh_cm:.1} cm"),
        None => "none yet at breast height".to_owned(),
    };
    let crown = format!("{:.1} m wide, from {:.1} m up", 2.0 * tree.crown_radius_m, tree.crown_base_m);
    let is_mature = f32::from(tree.age) >= calibration.life_history.maturity_years;
    let age = format!("{}; {}", tree.age, if is_mature { "bears seed" } else { "too young to seed" });
    let rows = [
        ("Diameter", diameter, "Of its stem at breast height, 1.3 m above the ground."),
        ("Height", format!("{:.1} m", tree.height_m), "To its top."),
        ("Crown", crown, "Its width, and the height of its lowest living branches."),
        ("Age", age, "In years."),
        ("Site index", format!("{:.1} m at 100 years", details.site_index_m), SITE_INDEX_HELP),
    ];
    property_table(ui, &rows);
}

/// What the tree has of light, room, warmth and water, and the share of its growth that each allows.
pub fn factor_table(ui: &mut Ui, calibration: &Calibration, details: &CalibratedDetails) {
    let tolerance = &calibration.tolerance;
    let warmth = format!("{}; needs {}", whole(details.site.degree_days), whole(tolerance.min_degree_days));
    let rows = [
        (
            "Light",
            format!("{:.0}% of full light", 100.0 * details.light),
            details.light_factor,
            "The light that reaches its top through the crowns above.",
        ),
        (
            "Basal area",
            format!("{:.0} m²/ha round it", details.basal_area_m2_ha),
            details.crowding_factor,
            "The cross-section of the stems round it. The more there is, the more slowly its own stem thickens.",
        ),
        ("Degree days", warmth, details.warmth_factor, WARMTH_HELP),
        (
            "Drought",
            format!("{:.2}; bears {:.2}", details.site.drought, tolerance.max_drought),
            details.drought_factor,
            DROUGHT_HELP,
        ),
    ];
    let grid = egui::Grid::new("factors").min_col_width(30.0).min_row_height(16.0).spacing([6.0, 0.0]);
    grid.show(ui, |ui| {
        ui.label("");
        ui.weak("here");
        ui.weak("allows").on_hover_text("The share of its best growth that this leaves it.");
        ui.end_row();
        for (name, value, factor, help) in rows {
            ui.weak(name).on_hover_text(help);
            ui.label(value).on_hover_text(help);
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 3.0;
                factor_bar(ui, BAR_WIDTH, factor);
                ui.label(RichText::new(format!("{:.0}%", 100.0 * factor)).size(11.5));
            });
            ui.end_row();
        }
    });
}

/// A place's climate and light, and how each species would fare there, the best first.
pub fn prospects(
    ui: &mut Ui,
    snapshot: &Snapshot,
    plan: &CalibratedPlan,
    report: &SiteReport,
    altitude: String,
) {
    let rows = [
        ("Altitude", altitude, "Above the sea."),
        ("Degree days", whole(report.site.degree_days), WARMTH_HELP),
        ("Drought", format!("{:.2}", report.site.drought), DROUGHT_HELP),
        ("Winter", celsius(report.site.winter_c), "The mean of the coldest month."),
        ("Light", format!("{:.0}% of full light", 100.0 * report.floor_light), "On the forest floor."),
    ];
    ui.push_id("site", |ui| property_table(ui, &rows));
    if !plan.rules.regeneration {
        ui.colored_label(theme::WARNING, "Regeneration is off, so only planted trees grow.");
    }

    let verdict_of =
        |index: usize| Verdict::of(&plan.species[index].calibration, &report.species[index], report);
    let mut order: Vec<usize> = (0..report.species.len()).collect();
    order.sort_by(|&a, &b| report.species[b].site_index_m.total_cmp(&report.species[a].site_index_m));
    order.sort_by_key(|&index| verdict_of(index).bars_seedlings());
    let grid = egui::Grid::new("prospects").min_col_width(56.0).min_row_height(15.0).spacing([6.0, 1.0]);
    grid.show(ui, |ui| {
        ui.label("");
        ui.weak("site index").on_hover_text(SITE_INDEX_HELP);
        ui.weak("A seedling here");
        ui.end_row();
        for index in order {
            let verdict = verdict_of(index);
            let limits = explanation::limits(&plan.species[index].calibration);
            ui.scope(|ui| {
                ui.set_width(68.0);
                ui.add(egui::Label::new(coloured(&snapshot.results.species[index])).truncate());
            });
            ui.label(format!("{:.0} m", report.species[index].site_index_m));
            let colour = match verdict {
                Verdict::Thrives => theme::ACCENT,
                _ if verdict.bars_seedlings() => super::COMPETITOR_COLOUR,
                _ => theme::WARNING,
            };
            ui.colored_label(colour, verdict.text()).on_hover_text(limits);
            ui.end_row();
        }
    });
}
