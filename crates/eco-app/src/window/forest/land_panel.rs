//! The growth area, the climate, and the land's own settings or steps.

use eco_core::forest::{Scenario, TerrainSource};
use eco_core::parameter::{Field, Parameters, Value};
use eco_core::terrain::{Climate, MoistureMethod, Site, Step};
use egui::Ui;

use super::area_tools::Tool;
use super::simulation::Simulation;
use crate::language::{fixed, term};
use crate::window::{fields, theme};
use crate::work::scenario_pipeline::landscape_of;

const INITIAL_RIVER_CATCHMENT_HA: f32 = 6.0;

pub fn show(ui: &mut Ui, scenario: &mut Scenario, simulation: &Simulation, tool: &mut Option<Tool>) {
    let habitat = simulation.forest().map(|forest| forest.habitat());
    theme::section(ui, tr!("common-growth-area"), tr!("land-where-plants-grow"), true, |ui| {
        ui.horizontal(|ui| {
            let mut drawing = tool.is_some();
            theme::toggle(ui, &mut drawing, tr!("common-draw-area"), tr!("land-then-drag-across-land"));
            *tool = drawing.then_some(Tool::GrowthArea);
            if theme::button_if(
                ui,
                scenario.area.is_some(),
                tr!("land-default"),
                tr!("land-all-of-small-terrain"),
            ) {
                scenario.area = None;
            }
            if let Some(area) = habitat.map(|habitat| habitat.area()) {
                let flag = tr!(
                    "land-on-command-line-area",
                    x = fixed(area.x, 0),
                    y = fixed(area.y, 0),
                    width = fixed(area.width, 0),
                    height = fixed(area.height, 0)
                );
                ui.label(format!("{:.0} × {:.0} m", area.width, area.height)).on_hover_text(flag);
            }
        });
    });
    // The calibrated model's climate has a tab of its own.
    let is_classic = scenario.model.calibrated().is_none();
    let title = if is_classic { tr!("land-climate-and-water") } else { tr!("land-sun-wind-and-water") };
    theme::section(ui, title, term(Climate::HELP), true, |ui| {
        climate(ui, &mut scenario.climate, habitat.map(|habitat| &**habitat.site()), is_classic)
    });
    theme::section(ui, tr!("land-terrain"), tr!("land-how-land-is-read"), false, |ui| {
        match &mut scenario.terrain {
            TerrainSource::File { cell_size, height_scale, .. }
            | TerrainSource::Tiles { cell_size, height_scale, .. } => {
                let file_cell_m = habitat.map_or(10.0, |habitat| habitat.site().ground().cell_m().x);
                let before = *cell_size;
                override_row(
                    ui,
                    tr!("common-cell-size"),
                    tr!("land-side-of-cell-in"),
                    cell_size,
                    file_cell_m,
                );
                override_row(
                    ui,
                    tr!("common-height-scale"),
                    tr!("land-metres-in-one-unit"),
                    height_scale,
                    1.0,
                );
                scenario.area = scenario.area.filter(|_| before == *cell_size);
            }
            source => {
                let Ok(before) = landscape_of(source) else { return };
                let mut landscape = before.clone();
                fields::show(ui, landscape.fields());
                steps(ui, &mut landscape.steps);
                if landscape != before {
                    scenario.area = scenario.area.filter(|_| landscape.size == before.size);
                    *source = TerrainSource::Generated(landscape);
                }
            }
        }
    });
}

/// The climate's fields. One that is switched on starts at the value that it had by default.
fn climate(ui: &mut Ui, climate: &mut Climate, site: Option<&Site>, is_classic: bool) {
    let uses_runoff = climate.moisture == MoistureMethod::Runoff;
    let has_effect = |field: &Field<'_>| match field.spec.name {
        "runoff" => uses_runoff,
        "lowland" | "highland" => is_classic,
        _ => true,
    };
    for field in climate.fields().into_iter().filter(has_effect) {
        match (field, site) {
            (Field { mut spec, value: Value::Optional(value), .. }, Some(site)) => {
                let (low_m, high_m) = site.height_range_m();
                let first = match spec.name {
                    "latitude" => site.latitude(),
                    "water_level" => (low_m + 0.1 * (high_m - low_m)).round(),
                    "lowland" => low_m.floor(),
                    "highland" => high_m.ceil(),
                    _ => INITIAL_RIVER_CATCHMENT_HA,
                };
                if spec.unit == "m" {
                    spec.usual = (low_m.floor(), high_m.ceil() + 1.0);
                }
                fields::optional(ui, value, &spec, first);
            }
            (field, _) => _ = fields::show(ui, [field]),
        }
    }
}

fn override_row(ui: &mut Ui, label: &str, help: &str, value: &mut Option<f32>, first: f32) {
    fields::row(ui, label, help, |ui| {
        let switch = fields::switch(ui, value, first);
        if let Some(value) = value {
            let speed = *value / 200.0;
            ui.add(fields::number(value).range(1e-3..=1e6).speed(speed).suffix(" m")).on_hover_text(help);
        }
        switch
    });
}

fn steps(ui: &mut Ui, steps: &mut Vec<Step>) {
    let count = steps.len();
    let mut swapped = None;
    let mut removed = None;
    for (index, step) in steps.iter_mut().enumerate() {
        let [name, help] = <[&str; 2]>::from(step.describe()).map(term);
        let state = egui::collapsing_header::CollapsingState::load_with_default_open(
            ui.ctx(),
            ui.scope_id().with((name, index)),
            false,
        );
        let mut title_clicked = false;
        let mut header = state.show_header(ui, |ui| {
            title_clicked = ui
                .add(egui::Label::new(format!("{}. {name}", index + 1)).sense(egui::Sense::click()))
                .on_hover_text(help)
                .clicked();
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                ui.spacing_mut().item_spacing.x = 2.0;
                removed = removed.or(theme::button(ui, "×", tr!("land-remove-this-step")).then_some(index));
                swapped = swapped.or(theme::button_if(
                    ui,
                    index + 1 < count,
                    tr!("land-down"),
                    tr!("land-do-this-step-later"),
                )
                .then_some(index));
                swapped = swapped.or(theme::button_if(
                    ui,
                    index > 0,
                    tr!("land-up"),
                    tr!("land-do-this-step-earlier"),
                )
                .then(|| index - 1));
            });
        });
        if title_clicked {
            header.toggle();
        }
        header.body_unindented(|ui| fields::show(ui, step.fields()));
    }
    swapped.into_iter().for_each(|first| steps.swap(first, first + 1));
    removed.into_iter().for_each(|index| _ = steps.remove(index));
    let menu = ui.menu_button(tr!("land-add-step"), |ui| {
        steps.extend(
            Step::kinds()
                .into_iter()
                .filter(|step| theme::button(ui, term(step.describe().0), term(step.describe().1))),
        )
    });
    menu.response.on_hover_text(tr!("land-add-step-at-end"));
}
