//! The controls of a scenario's two futures.

use eco_core::forest::{Branch, Scenario};
use egui::Ui;

use super::viewport::ForestViewport;
use crate::window::{fields, theme};
use crate::work::results::Future;

const FUTURES: [(Future, &str, &str); 2] = [
    (Future::A, "Future A", "Edit and inspect the first future, which is on the left."),
    (Future::B, "Future B", "Edit and inspect the second future, which is on the right."),
];

/// Chooses the future that events are added to.
pub fn future_choice(ui: &mut Ui, viewport: &mut ForestViewport) {
    let before = viewport.future;
    ui.horizontal(|ui| {
        ui.label("Editing");
        fields::segmented_control(ui, &mut viewport.future, FUTURES);
    });
    if viewport.future != before {
        viewport.area_tools.event = None;
        viewport.selection = None;
    }
}

pub fn show(ui: &mut Ui, scenario: &mut Scenario, viewport: &mut ForestViewport, year: u32) {
    ui.strong("Two futures");
    let Some(branch) = &scenario.branch else {
        ui.label("Branch the run, give the two futures different events, and watch them side by side.");
        if theme::button(
            ui,
            &format!("Branch in year {year}"),
            "Future B starts as a copy of this run, which becomes future A.",
        ) {
            scenario.branch = Some(Branch::new(year, &scenario.events));
            viewport.future = Future::B;
            viewport.side_by_side = true;
        }
        return;
    };
    ui.label(format!(
        "They share the years before {}. Use Events or Mark to change one of them. In the charts, B is dashed.",
        branch.year
    ));
    ui.checkbox(&mut viewport.side_by_side, "Side by side")
        .on_hover_text("Show both futures through one camera. Pictures and films then show both too.");
    ui.horizontal(|ui| {
        for future in [Future::A, Future::B] {
            let help =
                format!("End the comparison, and drop the events of future {}.", future.other().letter());
            if theme::button(ui, &format!("Keep only {}", future.letter()), &help) {
                *scenario = future.of(scenario);
                scenario.branch = None;
            }
        }
    });
}
