//! Play, pause, step and reset, over the population chart.

use egui::{Key, Ui};

use super::chart::{self, Measure};
use super::simulation::Simulation;
use crate::window::viewport::pressed;
use crate::window::{fields, theme};
use crate::work::world::LAST_YEAR;

pub struct Timeline {
    /// The year that is wanted, which the run may not have reached yet.
    pub year: u32,
    pub playing: bool,
    pub years_per_s: f32,
    /// The part of a year that play has gone beyond `year`.
    part_year: f32,
    measure: Measure,
}

impl Default for Timeline {
    fn default() -> Self {
        Self { year: 0, playing: false, years_per_s: 6.0, part_year: 0.0, measure: Measure::Cover }
    }
}

impl Timeline {
    pub fn reset(&mut self) {
        (self.year, self.playing) = (0, false);
    }

    /// `drawn` is the year that the viewport shows.
    pub fn show(&mut self, ui: &mut Ui, simulation: &Simulation, drawn: u32) {
        let reached = simulation.year();
        ui.add_space(5.0);
        ui.horizontal(|ui| {
            let running = self.playing || reached + 3 < self.year;
            let play = egui::Button::new(if running { "Pause" } else { "Play" })
                .selected(true)
                .min_size(egui::vec2(62.0, 0.0));
            if ui.add(play).on_hover_text("Let the years pass, or stop them (Space).").clicked()
                || pressed(ui, Key::Space)
            {
                self.playing = !running;
                // Stopping a long way short of the wanted year stops about where the run has got to.
                self.year = self.year.min(reached + 1);
            }
            if theme::button(ui, "Step a year", "Go on by one year (N).") || pressed(ui, Key::N) {
                (self.year, self.playing) = ((self.year + 1).min(LAST_YEAR), false);
            }
            if theme::button(ui, "Reset", "Go back to bare ground in year 0.") {
                self.reset();
            }
            let label = ui.label("Year");
            let year = fields::number(&mut self.year).range(0..=LAST_YEAR).speed(0.3);
            ui.add(year).labelled_by(label.id).on_hover_text(
                "Type a year to go to. An earlier one is reached by replaying from the start.",
            );
            ui.separator();
            ui.label("Speed");
            ui.spacing_mut().slider_width = 70.0;
            let speed = egui::Slider::new(&mut self.years_per_s, 1.0..=50.0)
                .logarithmic(true)
                .max_decimals(0)
                .suffix(" years/s");
            ui.add(speed).on_hover_text("How fast the years pass, if the machine can keep up.");
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                let measures = [
                    (Measure::Count, "Count", "Chart the number of plants."),
                    (Measure::Cover, "Cover", "Chart the share of the ground under each species' crowns."),
                ];
                fields::segments(ui, &mut self.measure, measures);
            });
        });

        self.playing &= simulation.error.is_none() && self.year < LAST_YEAR;
        if self.playing {
            self.part_year += ui.input(|input| input.unstable_dt.min(0.25)) * self.years_per_s;
            // Play waits for the run, so that Pause stops it at once, and for the picture, so that it is seen.
            let furthest =
                (reached + 3).min(if drawn == 0 { 1 } else { drawn + self.years_per_s.ceil() as u32 });
            self.year = (self.year + self.part_year as u32).min(furthest).max(self.year);
            self.part_year = self.part_year.fract();
            ui.request_repaint_after(std::time::Duration::from_secs_f32(1.0 / self.years_per_s));
        }
        match &simulation.latest {
            Some(snapshot) => chart::show(ui, snapshot, self.measure),
            None => ui.take_available_height(),
        }
    }
}
