//! The tabs of the scenario's panel: a row that sets the forest up, and a row for working in it.

use eco_core::forest::ModelKind;
use egui::Ui;

use crate::window::fields;

#[derive(Clone, Copy, PartialEq)]
pub enum Tab {
    Species,
    Climate,
    Land,
    View,
    Events,
    Mark,
    Measure,
    Compare,
}

const ROWS: [[(Tab, &str, &str); 4]; 2] = [
    [
        (Tab::Land, "Land", "The growth area, the terrain, and its sun, wind and water."),
        (Tab::Climate, "Climate", "The weather and its diagram, the soil, regeneration and browsing."),
        (Tab::Species, "Species", "Which species grow, how they grow, and the random seed."),
        (Tab::View, "View", "What is drawn, and from where."),
    ],
    [
        (Tab::Measure, "Measure", "A plot, a transect, and a yield table to compare with."),
        (Tab::Events, "Events", "Thinning, felling, planting, fire, storms and changes of climate."),
        (Tab::Mark, "Mark", "Mark trees with a click, see what that takes and leaves, and fell them."),
        (Tab::Compare, "Compare", "Two futures side by side, and many runs as bands."),
    ],
];

impl Tab {
    fn is_offered(self, model: ModelKind) -> bool {
        model == ModelKind::Calibrated || !matches!(self, Self::Climate | Self::Mark | Self::Measure)
    }

    pub fn show_buttons(&mut self, ui: &mut Ui, model: ModelKind) {
        if !self.is_offered(model) {
            *self = Self::Species;
        }
        for row in ROWS {
            fields::segmented_control(ui, self, row.into_iter().filter(|(tab, ..)| tab.is_offered(model)));
        }
    }
}
