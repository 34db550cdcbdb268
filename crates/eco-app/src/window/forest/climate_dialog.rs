//! The dialog that asks for the climate of a terrain that has just been opened.
//!
//! It edits the document itself, so the simulation's thread reads the terrain and the climate behind it.

use eco_core::forest::{ModelKind, Scenario, TerrainSource};
use egui::Ui;

use super::climate_panel::ClimatePanel;
use super::climate_text::metres;
use super::document::Document;
use super::simulation::{Simulation, Snapshot};
use super::warnings;
use crate::window::theme;
use crate::work::model_choice::kind_of;

const WIDTH: f32 = 400.0;
/// The options have a fixed height, so that the buttons stay where they are. In a low window they scroll.
const BODY_HEIGHT: f32 = 410.0;
/// The room for the heading, the choice of model and the buttons.
const FRAME_HEIGHT: f32 = 150.0;

pub struct ClimateDialog {
    /// The document's scenario and its saved state before the terrain was opened.
    scenario_before: Scenario,
    saved_before: Scenario,
    /// Whether the document held nothing of the user's, so that there is still nothing to save.
    was_untouched: bool,
    climate: ClimatePanel,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Answer {
    Accepted,
    Cancelled,
    WantsTable,
}

impl ClimateDialog {
    /// To be made before the document's land is changed.
    pub fn new(document: &Document) -> Self {
        Self {
            scenario_before: document.scenario.clone(),
            saved_before: document.saved.clone(),
            was_untouched: !document.is_changed() && document.path.is_none(),
            climate: ClimatePanel::default(),
        }
    }

    pub fn show(
        &mut self,
        context: &egui::Context,
        document: &mut Document,
        simulation: &Simulation,
    ) -> Option<Answer> {
        let snapshot =
            simulation.latest.as_ref().filter(|latest| latest.scenario.terrain == document.scenario.terrain);
        let dialog = egui::Modal::new(egui::Id::unique("terrain's climate")).show(context, |ui| {
            ui.set_width(WIDTH);
            ui.heading(tr!("climate-what-is-climate-here"));
            describe_terrain(ui, &document.scenario.terrain, snapshot, simulation);
            document.model_choice.show(ui, &mut document.scenario);
            ui.separator();
            let height = BODY_HEIGHT.min(context.content_rect().height() - FRAME_HEIGHT);
            let scroll = egui::ScrollArea::vertical()
                .max_height(height)
                .min_scrolled_height(height)
                .auto_shrink(false);
            let body = scroll.show(ui, |ui| {
                if kind_of(&document.scenario.model) == ModelKind::Classic {
                    ui.label(tr!("climate-classic-model-needs-no"));
                }
                let valid = snapshot.filter(|_| simulation.error.is_none());
                let wants_table = self.climate.show_climate(ui, &mut document.scenario, valid);
                simulation.error.iter().for_each(|error| _ = theme::warning(ui, error));
                valid.into_iter().for_each(|snapshot| warnings::show(ui, snapshot));
                wants_table
            });
            ui.horizontal(buttons).inner.or(body.inner.then_some(Answer::WantsTable))
        });
        let answer = dialog.inner.or(dialog.should_close().then_some(Answer::Cancelled));
        if answer == Some(Answer::Cancelled) {
            document.scenario.clone_from(&self.scenario_before);
            document.saved.clone_from(&self.saved_before);
        } else if self.was_untouched {
            document.saved.clone_from(&document.scenario);
        }
        answer
    }
}

fn describe_terrain(
    ui: &mut Ui,
    terrain: &TerrainSource,
    snapshot: Option<&Snapshot>,
    simulation: &Simulation,
) {
    let name = crate::library::terrain_label(terrain).unwrap_or(tr!("climate-land").to_owned());
    ui.label(match snapshot {
        Some(snapshot) => {
            let (low_m, high_m) = snapshot.results.forest.habitat().site().height_range_m();
            tr!("climate-lies-between-and", name, low = metres(low_m), high = metres(high_m))
        }
        None if simulation.error.is_some() => name,
        None => tr!("climate-reading", name),
    });
}

fn buttons(ui: &mut Ui) -> Option<Answer> {
    let accepted = theme::button(ui, tr!("climate-use-this-terrain"), tr!("climate-climate-tab-can-change"));
    let cancelled = theme::button(ui, tr!("common-cancel"), tr!("climate-go-back-to-land"));
    accepted.then_some(Answer::Accepted).or(cancelled.then_some(Answer::Cancelled))
}
