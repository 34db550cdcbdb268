//! The climate diagram of the present year, at the station or at either end of the land.

use egui::{RichText, Sense, Ui, vec2};

use super::chart_view;
use super::climate_text::{metres, summary};
use super::simulation::Snapshot;
use crate::language::term;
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

fn levels() -> [(Level, &'static str, &'static str); 3] {
    [
        (Level::Lowest, tr!("climate-diagram-bottom"), tr!("climate-diagram-climate-on-terrains-lowest")),
        (Level::Highest, tr!("climate-diagram-top"), tr!("climate-diagram-climate-on-its-highest")),
        (
            Level::Station,
            tr!("climate-diagram-stations-height"),
            tr!("climate-diagram-climate-at-stations-altitude"),
        ),
    ]
}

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
            ui.label(tr!("climate-diagram-show-at"));
            fields::segmented_control(ui, &mut self.level, levels());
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
                let text = RichText::new(format!("{}, {unit}", term(&series.name)));
                ui.label(text.size(11.5).color(theme::adapt(ui, theme::colour(series.colour))));
            };
            egui::Sides::new().height(12.0).show(
                ui,
                |ui| caption(ui, temperature, "°C"),
                |ui| caption(ui, precipitation, "mm"),
            );
        }
        let (rect, response) = ui.allocate_exact_size(vec2(ui.available_width(), HEIGHT), Sense::hover());
        response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::Role::Image, true, tr!("climate-diagram-climate-diagram"))
        });
        chart_view::paint_chart(ui, &diagram, rect);
        response.on_hover_text(tr!("climate-diagram-walter-and-lieths-diagram"));
        ui.strong(tr!("climate-diagram-at-year", altitude = metres(altitude_m), weather = summary(&weather)));
    }
}
