//! The climate diagram of the present year, at the station or at either end of the land.

use egui::{RichText, Sense, Ui, vec2};

use super::chart_view;
use super::climate_text::{metres, summary};
use super::simulation::Snapshot;
use crate::window::{fields, theme};
use crate::work::chart::{self, Series};

const HEIGHT: f32 = 150.0;

#[derive(Clone, Copy, Default, PartialEq)]
enum Level {
    #[default]
    Lowest,
    Highest,
    Station,
}

const LEVELS: [(Level, &str, &str); 3] = [
    (Level::Lowest, "Bottom", "The climate on the terrain's lowest ground."),
    (Level::Highest, "Top", "The climate on its highest ground: about 0.5 °C colder for each 100 m."),
    (Level::Station, "Station's height", "The climate at the station's altitude."),
];

#[derive(Default)]
pub struct ClimateDiagramView {
    level: Level,
}

impl ClimateDiagramView {
    pub fn show(&mut self, ui: &mut Ui, snapshot: Option<&Snapshot>) {
        let Some(snapshot) = snapshot else { return };
        let forest = &snapshot.results.forest;
        let Some((plan, survey)) = forest.plan().calibrated().zip(snapshot.survey.as_ref()) else { return };
        ui.horizontal(|ui| {
            ui.label("Show at");
            fields::segmented_control(ui, &mut self.level, LEVELS);
        });
        let (lowest_m, highest_m) = forest.habitat().site().height_range_m();
        let altitude_m = match self.level {
            Level::Lowest => lowest_m,
            Level::Highest => highest_m,
            Level::Station => survey.climate.station_altitude_m(),
        };
        let weather = survey.climate.normal_weather(altitude_m);
        let diagram = chart::climate_diagram(&plan.climate.name, altitude_m, &weather);
        if let [temperature, precipitation] = &diagram.series[..] {
            let caption = |ui: &mut Ui, series: &Series, unit: &str| {
                let text = RichText::new(format!("{}, {unit}", series.name));
                ui.label(text.size(11.5).color(theme::colour(series.colour)));
            };
            egui::Sides::new().height(12.0).show(
                ui,
                |ui| caption(ui, temperature, "°C"),
                |ui| caption(ui, precipitation, "mm"),
            );
        }
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::hover());
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, "Climate diagram"));
        chart_view::paint_chart(ui, &diagram, rect);
        response.on_hover_text(
            "Walter and Lieth's diagram of each month's mean temperature and precipitation. Humid months are hatched, dry ones dotted, and precipitation over 100 mm is solid.",
        );
        ui.strong(format!("At {}: {} a year", metres(altitude_m), summary(&weather)));
    }
}
