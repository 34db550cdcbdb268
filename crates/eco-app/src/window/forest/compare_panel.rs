//! The controls of a scenario's two futures.

use eco_core::forest::{Branch, Scenario};
use egui::Ui;

use super::viewport::ForestViewport;
use crate::window::{fields, theme};
use crate::work::results::Future;

fn futures() -> [(Future, &'static str, &'static str); 2] {
    [
        (Future::A, tr!("compare-future"), tr!("compare-edit-and-inspect-first")),
        (Future::B, tr!("compare-future-b"), tr!("compare-edit-and-inspect-second")),
    ]
}

/// Chooses the future that events are added to.
pub fn future_choice(ui: &mut Ui, viewport: &mut ForestViewport) {
    let before = viewport.future;
    ui.horizontal(|ui| {
        ui.label(tr!("compare-editing"));
        fields::segmented_control(ui, &mut viewport.future, futures());
    });
    if viewport.future != before {
        viewport.area_tools.event = None;
        viewport.selection = None;
    }
}

pub fn show(ui: &mut Ui, scenario: &mut Scenario, viewport: &mut ForestViewport, year: u32) {
    ui.strong(tr!("compare-two-futures"));
    let Some(branch) = &scenario.branch else {
        ui.label(tr!("compare-branch-run-give-two"));
        if theme::button(ui, &tr!("compare-branch-in-year", year), tr!("compare-future-b-starts-as")) {
            scenario.branch = Some(Branch::new(year, &scenario.events));
            viewport.future = Future::B;
            viewport.side_by_side = true;
        }
        return;
    };
    ui.label(tr!("compare-they-share-years-before", year = branch.year));
    ui.checkbox(&mut viewport.side_by_side, tr!("compare-side-by-side"))
        .on_hover_text(tr!("compare-show-both-futures-through"));
    ui.horizontal(|ui| {
        for future in [Future::A, Future::B] {
            let help = tr!("compare-end-comparison-and-drop", future = future.other().letter());
            if theme::button(ui, &tr!("compare-keep-only", future = future.letter()), &help) {
                *scenario = future.of(scenario);
                scenario.branch = None;
            }
        }
    });
}
