//! The Measure tab: the plot, the transect and a yield table, each with the charts that show it.

use std::path::Path;

use eco_core::forest::{ModelKind, Scenario};
use egui::Ui;
use glam::Vec2;

use super::area_tools::Tool;
use super::charts::Charts;
use crate::window::file_action::ForestFileAction;
use crate::window::{fields, theme};
use crate::work::chart::Topic;

pub fn show(
    ui: &mut Ui,
    scenario: &mut Scenario,
    tool: &mut Option<Tool>,
    charts: &mut Charts,
) -> Option<ForestFileAction> {
    ui.strong("Plot");
    ui.label(match scenario.plot {
        Some(plot) => format!(
            "The charts are of {:.0} × {:.0} m, or {:.2} ha.",
            plot.width,
            plot.height,
            plot.hectares()
        ),
        None => "With no plot, the charts are of all the growth area.".to_owned(),
    });
    ui.horizontal(|ui| {
        tool_button(ui, tool, Tool::Plot, "Draw a plot", "Drag out a rectangle on the land.");
        scenario
            .plot
            .take_if(|_| theme::button(ui, "Remove the plot", "Measure all of the growth area again."));
    });
    chart_buttons(
        ui,
        charts,
        &[
            (Topic::StandTable, "Show its table"),
            (Topic::CrownMap, "Its crowns"),
            (Topic::Light, "Its light"),
        ],
    );
    ui.separator();

    ui.strong("Transect");
    ui.label(match scenario.transect {
        Some(own) => {
            format!("It runs for {:.0} m from the pin.", Vec2::from(own.from).distance(own.to.into()))
        }
        None => "A strip whose trees are drawn from the side.".to_owned(),
    });
    ui.horizontal(|ui| {
        if tool_button(ui, tool, Tool::Transect, "Draw a transect", "Drag a line on the land.") {
            charts.spec.topic = Topic::Profile;
        }
        scenario.transect.take_if(|_| theme::button(ui, "Remove the transect", "Take it off the land."));
    });
    if let Some(transect) = &mut scenario.transect {
        fields::row(ui, "Width, m", "Trees whose stems stand in this strip are drawn.", |ui| {
            fields::plain_slider(ui, &mut transect.width, 2.0..=50.0)
        });
        chart_buttons(ui, charts, &[(Topic::Profile, "Show its profile")]);
    }
    ui.separator();

    ui.strong("One tree");
    ui.label("Click a tree in the view for its growth rings and its height through its life.");
    ui.separator();

    ui.strong("Yield table");
    match &scenario.yield_table {
        Some(path) => {
            ui.label(Path::new(path).file_name().unwrap_or_default().to_string_lossy()).on_hover_text(path)
        }
        None => ui.label(
            "Lay a table of your own over the charts of top height, basal area, volume, stems and dq.",
        ),
    };
    let row = ui.horizontal(|ui| {
        let help = "CSV or a workbook, with a column of ages. You can also drop it on the window.";
        let is_wanted = theme::button(ui, "Open a yield table…", help);
        scenario.yield_table.take_if(|_| theme::button(ui, "Remove it", "Take its curves off the charts."));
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
