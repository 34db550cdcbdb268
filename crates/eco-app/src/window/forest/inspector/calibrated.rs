//! The inspector's parts for the calibrated model: a tree's size, light and climate, and a site's prospects.

use eco_core::forest::{CalibratedDetails, CalibratedPlan, Calibration, Individual, SiteReport};
use egui::{RichText, Ui};

use super::explanation::{self, Verdict};
use super::{coloured, factor_bar, property_table};
use crate::language::fixed;
use crate::window::forest::climate_text::{celsius, whole};
use crate::window::forest::simulation::Snapshot;
use crate::window::theme;

const BAR_WIDTH: f32 = 36.0;

fn site_index_help() -> &'static str {
    tr!("inspector-height-that-tallest-trees")
}

fn warmth_help() -> &'static str {
    tr!("inspector-degree-days-sum-over")
}

fn drought_help() -> &'static str {
    tr!("inspector-share-of-growing-seasons")
}

pub fn tree_table(ui: &mut Ui, calibration: &Calibration, tree: &Individual, details: &CalibratedDetails) {
    let diameter = match tree.dbh_cm.filter(|&dbh_cm| dbh_cm > 0.0) {
        Some(dbh_cm) => decimal!("{dbh_cm:.1} cm"),
        None => tr!("inspector-none-yet-at-breast").to_owned(),
    };
    let crown = tr!(
        "inspector-m-wide-from-m",
        crown_radius = fixed(2.0 * tree.crown_radius_m, 1),
        crown_base = fixed(tree.crown_base_m, 1)
    );
    let is_mature = f32::from(tree.age) >= calibration.life_history.maturity_years;
    let age = format!(
        "{}; {}",
        tree.age,
        if is_mature { tr!("inspector-bears-seed") } else { tr!("inspector-too-young-to-seed") }
    );
    let rows = [
        (tr!("inspector-diameter"), diameter, tr!("inspector-of-its-stem-at")),
        (tr!("common-height"), decimal!("{:.1} m", tree.height_m), tr!("inspector-to-its-top")),
        (tr!("inspector-crown"), crown, tr!("inspector-its-width-and-height")),
        (tr!("common-age"), age, tr!("inspector-in-years")),
        (
            tr!("common-site-index"),
            tr!("inspector-m-at-100-years", site_index = fixed(details.site_index_m, 1)),
            site_index_help(),
        ),
    ];
    property_table(ui, &rows);
}

/// What the tree has of light, room, warmth and water, and the share of its growth that each allows.
pub fn factor_table(ui: &mut Ui, calibration: &Calibration, details: &CalibratedDetails) {
    let tolerance = &calibration.tolerance;
    let warmth = tr!(
        "inspector-needs",
        here = whole(details.site.degree_days),
        least = whole(tolerance.min_degree_days)
    );
    let rows = [
        (
            tr!("common-light"),
            tr!("inspector-of-full-light-2", light = fixed(100.0 * details.light, 0)),
            details.light_factor,
            tr!("inspector-light-that-reaches-its"),
        ),
        (
            tr!("inspector-basal-area"),
            tr!("inspector-m-ha-round-it", basal_area = fixed(details.basal_area_m2_ha, 0)),
            details.crowding_factor,
            tr!("inspector-cross-section-of-stems"),
        ),
        (tr!("common-degree-days"), warmth, details.warmth_factor, warmth_help()),
        (
            tr!("common-drought"),
            tr!(
                "inspector-bears",
                drought = fixed(details.site.drought, 2),
                max_drought = fixed(tolerance.max_drought, 2)
            ),
            details.drought_factor,
            drought_help(),
        ),
    ];
    let grid = egui::Grid::new("factors").min_col_width(30.0).min_row_height(16.0).spacing([6.0, 0.0]);
    grid.show(ui, |ui| {
        ui.label("");
        ui.weak(tr!("common-here"));
        ui.weak(tr!("inspector-allows")).on_hover_text(tr!("inspector-share-of-its-best"));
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
        (tr!("common-altitude"), altitude, tr!("inspector-above-sea")),
        (tr!("common-degree-days"), whole(report.site.degree_days), warmth_help()),
        (tr!("common-drought"), decimal!("{:.2}", report.site.drought), drought_help()),
        (tr!("inspector-winter"), celsius(report.site.winter_c), tr!("inspector-mean-of-coldest-month")),
        (
            tr!("common-light"),
            tr!("inspector-of-full-light", floor_light = fixed(100.0 * report.floor_light, 0)),
            tr!("inspector-on-forest-floor"),
        ),
    ];
    ui.push_id("site", |ui| property_table(ui, &rows));
    if !plan.rules.regeneration {
        theme::warning(ui, tr!("inspector-regeneration-is-off-so"));
    }

    let verdict_of =
        |index: usize| Verdict::of(&plan.species[index].calibration, &report.species[index], report);
    let mut order: Vec<usize> = (0..report.species.len()).collect();
    order.sort_by(|&a, &b| report.species[b].site_index_m.total_cmp(&report.species[a].site_index_m));
    order.sort_by_key(|&index| verdict_of(index).bars_seedlings());
    let grid = egui::Grid::new("prospects").min_col_width(56.0).min_row_height(15.0).spacing([6.0, 1.0]);
    grid.show(ui, |ui| {
        ui.label("");
        ui.weak(tr!("inspector-site-index")).on_hover_text(site_index_help());
        ui.weak(tr!("inspector-seedling-here"));
        ui.end_row();
        for index in order {
            let verdict = verdict_of(index);
            let limits = explanation::limits(&plan.species[index].calibration);
            ui.scope(|ui| {
                ui.set_width(68.0);
                ui.add(egui::Label::new(coloured(ui, &snapshot.results.species[index])).truncate());
            });
            ui.label(format!("{:.0} m", report.species[index].site_index_m));
            let colour = match verdict {
                Verdict::Thrives => theme::adapt(ui, theme::ACCENT),
                _ if verdict.bars_seedlings() => super::COMPETITOR_COLOUR,
                _ => theme::adapt(ui, theme::WARNING),
            };
            ui.colored_label(colour, verdict.text()).on_hover_text(limits);
            ui.end_row();
        }
    });
}
