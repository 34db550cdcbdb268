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

fn rows() -> [[(Tab, &'static str, &'static str); 4]; 2] {
    [
        [
            (Tab::Land, tr!("tabs-land"), tr!("tabs-growth-area-terrain-and")),
            (Tab::Climate, tr!("common-climate"), tr!("tabs-weather-and-its-diagram")),
            (Tab::Species, tr!("common-species"), tr!("tabs-which-species-grow-how")),
            (Tab::View, tr!("tabs-view"), tr!("tabs-what-is-drawn-and")),
        ],
        [
            (Tab::Measure, tr!("tabs-measure"), tr!("tabs-plot-transect-and-yield")),
            (Tab::Events, tr!("common-events"), tr!("tabs-thinning-felling-planting-fire")),
            (Tab::Mark, tr!("tabs-mark"), tr!("tabs-mark-trees-with-click")),
            (Tab::Compare, tr!("tabs-compare"), tr!("tabs-two-futures-side-by")),
        ],
    ]
}

impl Tab {
    fn is_offered(self, model: ModelKind) -> bool {
        model == ModelKind::Calibrated || !matches!(self, Self::Climate | Self::Mark | Self::Measure)
    }

    pub fn show_buttons(&mut self, ui: &mut Ui, model: ModelKind) {
        if !self.is_offered(model) {
            *self = Self::Species;
        }
        for row in rows() {
            fields::segmented_control(ui, self, row.into_iter().filter(|(tab, ..)| tab.is_offered(model)));
        }
    }
}
