//! Each species' count or cover through the years.

use eco_core::forest::Census;
use egui::Ui;
use egui_plot::{Line, Plot};

use super::simulation::Snapshot;
use crate::window::theme;

#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    Count,
    Cover,
}

impl Measure {
    fn of(self, census: &Census) -> f64 {
        if self == Self::Count { census.count as f64 } else { census.cover * 100.0 }
    }

    fn text(self, value: f64) -> String {
        if self == Self::Count {
            theme::count(value.max(0.0) as usize)
        } else {
            format!("{}%", (value * 10.0).round() / 10.0)
        }
    }
}

pub fn show(ui: &mut Ui, snapshot: &Snapshot, measure: Measure) {
    let size = ui.available_size() - egui::vec2(176.0, 0.0);
    ui.take_available_height();
    ui.horizontal_top(|ui| {
        let plot = Plot::new("population")
            .width(size.x)
            .height(size.y)
            .show_x(false)
            .show_y(false)
            .y_axis_min_width(44.0);
        let plot = plot
            .allow_zoom(false)
            .allow_scroll(false)
            .allow_drag(false)
            .allow_boxed_zoom(false)
            .allow_axis_zoom_drag(false);
        let plot = plot
            .include_x(0.0)
            .include_x(50.0)
            .include_y(0.0)
            .include_y(10.0)
            .set_margin_fraction(egui::vec2(0.01, 0.08));
        let plot = plot
            .y_axis_formatter(move |mark, _| measure.text(mark.value))
            .grid_spacing(14.0..=60.0)
            .grid_color(egui::Color32::from_gray(58));
        let plot = plot.custom_x_axes(vec![egui_plot::AxisHints::new_x().label_spacing(30.0..=40.0)]);
        let hovered_year = plot.show(ui, |plot| {
            for (index, species) in snapshot.species.iter().enumerate() {
                let points: Vec<[f64; 2]> = (0..)
                    .zip(&snapshot.history)
                    .map(|(year, census)| [f64::from(year), measure.of(&census[index])])
                    .collect();
                plot.line(
                    Line::new(&species.name, points)
                        .color(theme::colour(species.ecology.chart_colour))
                        .width(2.0)
                        .allow_hover(false),
                );
            }
            let year = plot
                .pointer_coordinate()
                .filter(|_| plot.response().hovered())
                .map(|pointer| (pointer.x.round() as usize).min(snapshot.history.len() - 1));
            year.inspect(|&year| {
                plot.vline(egui_plot::VLine::new("year", year as f64).color(egui::Color32::GRAY))
            })
        });

        // The key gives the values in the year under the pointer, or else in the last.
        let year = hovered_year.inner.unwrap_or(snapshot.history.len() - 1);
        egui::ScrollArea::vertical().max_height(size.y).show(ui, |ui| {
            egui::Grid::new("key").min_col_width(76.0).min_row_height(16.0).spacing([4.0, 1.0]).show(
                ui,
                |ui| {
                    ui.strong(format!("Year {year}"));
                    ui.weak(if measure == Measure::Count { "plants" } else { "cover" });
                    ui.end_row();
                    for (species, census) in snapshot.species.iter().zip(&snapshot.history[year]) {
                        ui.add(
                            egui::Label::new(
                                egui::RichText::new(&species.name)
                                    .color(theme::colour(species.ecology.chart_colour)),
                            )
                            .truncate(),
                        );
                        ui.label(measure.text(measure.of(census)));
                        ui.end_row();
                    }
                },
            );
        });
    });
}
