//! The Measure tab: the plot, the transect and a yield table, each with the charts that show it.

use std::path::Path;

use eco_core::forest::{ModelKind, Scenario};
use egui::Ui;
use glam::Vec2;

use super::area_tools::Tool;
use super::charts::Charts;
use crate::language::fixed;
use crate::window::file_action::ForestFileAction;
use crate::window::{fields, theme};
use crate::work::chart::Topic;

pub fn show(
    ui: &mut Ui,
    scenario: &mut Scenario,
    tool: &mut Option<Tool>,
    charts: &mut Charts,
) -> Option<ForestFileAction> {
    ui.strong(tr!("common-plot"));
    ui.label(match scenario.plot {
        Some(plot) => tr!(
            "measure-charts-are-of-m",
            width = fixed(plot.width, 0),
            height = fixed(plot.height, 0),
            hectares = fixed(plot.hectares(), 2)
        ),
        None => tr!("measure-with-no-plot-charts").to_owned(),
    });
    ui.horizontal(|ui| {
        tool_button(ui, tool, Tool::Plot, tr!("measure-draw-plot"), tr!("measure-drag-out-rectangle-on"));
        scenario
            .plot
            .take_if(|_| theme::button(ui, tr!("measure-remove-plot"), tr!("measure-measure-all-of-growth")));
    });
    chart_buttons(
        ui,
        charts,
        &[
            (Topic::StandTable, tr!("measure-show-its-table")),
            (Topic::CrownMap, tr!("measure-its-crowns")),
            (Topic::Light, tr!("measure-its-light")),
        ],
    );
    ui.separator();

    ui.strong(tr!("measure-transect"));
    ui.label(match scenario.transect {
        Some(own) => {
            tr!("measure-it-runs-for-m", to = fixed(Vec2::from(own.from).distance(own.to.into()), 0))
        }
        None => tr!("measure-strip-whose-trees-are").to_owned(),
    });
    ui.horizontal(|ui| {
        if tool_button(
            ui,
            tool,
            Tool::Transect,
            tr!("measure-draw-transect"),
            tr!("measure-drag-line-on-land"),
        ) {
            charts.spec.topic = Topic::Profile;
        }
        scenario
            .transect
            .take_if(|_| theme::button(ui, tr!("measure-remove-transect"), tr!("measure-take-it-off-land")));
    });
    if let Some(transect) = &mut scenario.transect {
        fields::row(ui, tr!("measure-width-m"), tr!("measure-trees-whose-stems-stand"), |ui| {
            fields::plain_slider(ui, &mut transect.width, 2.0..=50.0)
        });
        chart_buttons(ui, charts, &[(Topic::Profile, tr!("measure-show-its-profile"))]);
    }
    ui.separator();

    ui.strong(tr!("measure-one-tree"));
    ui.label(tr!("measure-click-tree-in-view"));
    ui.separator();

    ui.strong(tr!("measure-yield-table"));
    match &scenario.yield_table {
        Some(path) => {
            ui.label(Path::new(path).file_name().unwrap_or_default().to_string_lossy()).on_hover_text(path)
        }
        None => ui.label(tr!("measure-lay-table-of-your")),
    };
    let row = ui.horizontal(|ui| {
        let help = tr!("measure-csv-or-workbook-with");
        let is_wanted = theme::button(ui, tr!("measure-open-yield-table"), help);
        scenario
            .yield_table
            .take_if(|_| theme::button(ui, tr!("measure-remove-it"), tr!("measure-take-its-curves-off")));
        is_wanted
    });
    row.inner.then_some(ForestFileAction::YieldTable)
}

/// True when the tool is taken up.
fn tool_button(ui: &mut Ui, tool: &mut Option<Tool>, own: Tool, label: &str, help: &str) -> bool {
    let was_chosen = *tool == Some(own);
    let mut is_chosen = was_chosen;
    theme::toggle(ui, &mut is_chosen, label, help);
    if is_chosen != was_chosen {
        *tool = is_chosen.then_some(own);
    }
    is_chosen && !was_chosen
}

fn chart_buttons(ui: &mut Ui, charts: &mut Charts, topics: &[(Topic, &str)]) {
    let options = topics.iter().map(|&(topic, label)| (topic, label, topic.help(ModelKind::Calibrated)));
    fields::segmented_control(ui, &mut charts.spec.topic, options);
}
