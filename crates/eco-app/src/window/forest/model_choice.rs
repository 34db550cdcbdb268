//! The choice between the calibrated and the classic model.

use eco_core::forest::{CalibratedSettings, ClimateSource, ForestModel, ModelKind, Scenario};
use egui::Ui;

use crate::window::fields;
use crate::work::model_choice::{kind_of, use_calibrated, use_classic};

/// The climate of a scenario that has had none: temperate lowland.
pub fn default_climate() -> ClimateSource {
    ClimateSource::Station("bern".to_owned())
}

fn models() -> [(ModelKind, &'static str, &'static str); 2] {
    [
        (ModelKind::Calibrated, tr!("model-choice-calibrated"), tr!("model-choice-trees-in-real-units")),
        (
            ModelKind::Classic,
            tr!("model-choice-classic-illustrative"),
            tr!("model-choice-simple-model-whose-rules"),
        ),
    ]
}

#[derive(Default)]
pub struct ModelChoice {
    /// The calibrated model's settings while the classic one is in use, so that switching back loses nothing,
    /// and the species that they were for.
    set_aside: Option<(CalibratedSettings, Vec<String>)>,
}

impl ModelChoice {
    pub fn show(&mut self, ui: &mut Ui, scenario: &mut Scenario) {
        let mut kind = kind_of(&scenario.model);
        ui.horizontal(|ui| {
            ui.label(tr!("common-model")).on_hover_text(tr!("model-choice-switching-keeps-land-events"));
            fields::segmented_control(ui, &mut kind, models());
        });
        self.switch(scenario, kind);
    }

    pub fn switch(&mut self, scenario: &mut Scenario, kind: ModelKind) {
        match (kind, scenario.model.calibrated()) {
            (ModelKind::Classic, Some(settings)) => {
                self.set_aside = Some((settings.clone(), scenario.species.clone()));
                use_classic(scenario);
            }
            (ModelKind::Calibrated, None) => {
                use_calibrated(scenario, default_climate());
                if let Some((mut settings, species)) = self.set_aside.take() {
                    if species != scenario.species {
                        settings.site_index.retain(|name, _| scenario.species.contains(name));
                        settings.calibrations.retain(|name, _| scenario.species.contains(name));
                    }
                    scenario.model = ForestModel::Calibrated(settings);
                }
            }
            _ => {}
        }
    }
}
