//! The timeline: transport buttons, and a track for scrubbing to any year.

use eco_core::forest::{Run, Scenario};
use egui::{Color32, Key, Rect, Sense, Ui, pos2, vec2};

use super::simulation::Simulation;
use crate::language::term;
use crate::window::viewport::key_pressed;
use crate::window::{fields, theme};
use crate::work::results::{Future, events_of_both_futures};

/// Playback asks for no more than this many years beyond the last that has been simulated.
const MAX_LEAD_YEARS: u32 = 3;
/// Past the end of the scenario, the track grows in steps of this length.
const SPAN_STEP_YEARS: u32 = 50;
const MIN_SPAN_YEARS: u32 = 10;

pub struct Timeline {
    /// The year that is wanted, which the run may not have reached yet.
    pub year: u32,
    pub playing: bool,
    pub years_per_s: f32,
    /// The fraction of a year that playback has gone beyond `year`.
    year_fraction: f32,
    /// The year in which playback pauses by itself.
    pause_in: Option<u32>,
    /// The last year on the track.
    pub span: u32,
}

struct Tick {
    year: u32,
    name: &'static str,
    /// None if it is of both.
    future: Option<Future>,
    colour: Color32,
}

impl Tick {
    fn text(&self) -> String {
        let Self { name, year, .. } = self;
        "\n".to_owned()
            + &match self.future {
                Some(future) => tr!("timeline-in-year-in-future", name, year, future = future.letter()),
                None => tr!("timeline-in-year", name, year),
            }
    }
}

/// The branch, and each time that an event happens up to the year `last`.
fn ticks(scenario: &Scenario, last: u32) -> Vec<Tick> {
    let branch_year = scenario.branch.as_ref().map(|branch| branch.year);
    let mut ticks: Vec<Tick> = branch_year
        .into_iter()
        .map(|year| Tick { year, name: tr!("timeline-branch"), future: None, colour: Color32::WHITE })
        .collect();
    for (index, event) in events_of_both_futures(scenario).enumerate() {
        let own = if index < scenario.events.len() { Future::A } else { Future::B };
        let future = branch_year.filter(|&year| event.year >= year).map(|_| own);
        let name = term(event.what.describe()[1]);
        ticks.extend(event.years(last).map(|year| Tick { year, name, future, colour: theme::HIGHLIGHT }));
    }
    ticks
}

impl Default for Timeline {
    fn default() -> Self {
        Self {
            year: 0,
            playing: false,
            years_per_s: 6.0,
            year_fraction: 0.0,
            pause_in: None,
            span: MIN_SPAN_YEARS,
        }
    }
}

impl Timeline {
    pub fn go_to(&mut self, year: u32) {
        self.year = year.min(Run::LAST_YEAR);
        self.playing = false;
    }

    pub fn play_until(&mut self, year: u32) {
        self.playing = true;
        self.pause_in = Some(year);
    }

    /// `drawn` is the year that the viewport shows.
    pub fn show(&mut self, ui: &mut Ui, simulation: &Simulation, scenario: &Scenario, drawn: u32) {
        let reached = simulation.year();
        let simulated =
            simulation.latest.as_ref().map_or(0, |latest| latest.results.history.len() as u32 - 1);
        // The track is not rescaled during a drag.
        if !ui.input(|input| input.pointer.any_down()) {
            let furthest = events_of_both_futures(scenario)
                .map(|event| event.year)
                .chain([simulated, self.year])
                .max()
                .unwrap_or(0);
            self.span = if furthest > scenario.years {
                furthest.next_multiple_of(SPAN_STEP_YEARS)
            } else {
                scenario.years.max(MIN_SPAN_YEARS)
            };
        }
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            self.transport(ui, reached);
            ui.add_space(6.0);
            let label = ui.label(tr!("common-year"));
            ui.add(fields::number(&mut self.year).range(0..=Run::LAST_YEAR).speed(0.3))
                .labelled_by(label.id)
                .on_hover_text(tr!("timeline-type-any-year-to"));
            ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
                let speed = fields::number(&mut self.years_per_s)
                    .range(0.5..=200.0)
                    .speed(0.1)
                    .custom_formatter(|speed, _| decimal!("{}", (speed * 10.0).round() / 10.0));
                let speed = ui
                    .add(speed.suffix(tr!("timeline-years-s")))
                    .on_hover_text(tr!("timeline-how-fast-years-pass"));
                speed.labelled_by(ui.label(tr!("timeline-speed")).id);
                self.track(ui, simulated, reached, scenario);
            });
        });

        // Play pauses once, at the end of the scenario.
        if self.playing && self.pause_in.is_none() {
            self.pause_in = Some(if self.year < scenario.years { scenario.years } else { Run::LAST_YEAR });
        }
        let last_year = self.pause_in.unwrap_or(Run::LAST_YEAR).min(Run::LAST_YEAR);
        self.playing &= simulation.error.is_none() && self.year < last_year;
        self.pause_in = self.pause_in.filter(|_| self.playing);
        if self.playing {
            self.year_fraction += ui.input(|input| input.unstable_dt.min(0.25)) * self.years_per_s;
            // Play waits for the run, so that Pause stops it at once, and for the picture, so that it is seen.
            let furthest = (reached + MAX_LEAD_YEARS).min(if drawn == 0 {
                1
            } else {
                drawn + self.years_per_s.ceil() as u32
            });
            self.year = (self.year + self.year_fraction as u32).min(furthest).min(last_year).max(self.year);
            self.year_fraction = self.year_fraction.fract();
            ui.request_repaint_after(std::time::Duration::from_secs_f32((1.0 / self.years_per_s).min(0.2)));
        }
    }

    fn transport(&mut self, ui: &mut Ui, reached: u32) {
        if theme::button(ui, tr!("timeline-start"), tr!("timeline-go-back-to-year"))
            || key_pressed(ui, Key::Home)
        {
            self.go_to(0);
        }
        if theme::button(ui, tr!("common-back"), tr!("timeline-go-back-by-one")) || key_pressed(ui, Key::B) {
            self.go_to(self.year.saturating_sub(1));
        }
        let running = self.playing || reached + MAX_LEAD_YEARS < self.year;
        let play = egui::Button::new(if running { tr!("common-pause") } else { tr!("timeline-play") })
            .selected(true)
            .min_size(vec2(62.0, 0.0));
        if ui.add(play).on_hover_text(tr!("timeline-play-or-pause-simulation")).clicked()
            || key_pressed(ui, Key::Space)
        {
            // Stopping a long way short of the wanted year stops about where the run has got to.
            self.playing = !running;
            self.year = self.year.min(reached + 1);
        }
        if theme::button(ui, tr!("timeline-step"), tr!("timeline-go-forward-by-one"))
            || key_pressed(ui, Key::N)
        {
            self.go_to(self.year + 1);
        }
    }

    /// The years that have been simulated are lighter, and each event has a tick: above the track in future A, and below it in B.
    fn track(&mut self, ui: &mut Ui, simulated: u32, reached: u32, scenario: &Scenario) {
        let (rect, response) =
            ui.allocate_exact_size(vec2(ui.available_width().max(40.0), 22.0), Sense::click_and_drag());
        response.widget_info(|| egui::WidgetInfo::slider(true, self.year.into(), tr!("timeline-timeline")));
        let ends = rect.shrink2(vec2(12.0, 0.0));
        let span = self.span as f32;
        let x_of = |year: u32| ends.left() + ends.width() * (year as f32 / span).min(1.0);
        let year_at = |x: f32| (((x - ends.left()) / ends.width()).clamp(0.0, 1.0) * span).round() as u32;
        if let Some(at) = response.interact_pointer_pos() {
            self.go_to(year_at(at.x));
        }
        let y = rect.center().y;
        for (year, colour) in [
            (self.span, theme::adapt(ui, theme::INSET)),
            (simulated, theme::adapt(ui, Color32::from_gray(84))),
            (reached, ui.visuals().selection.bg_fill),
        ] {
            ui.painter().rect_filled(
                Rect::from_min_max(pos2(ends.left(), y - 4.0), pos2(x_of(year), y + 4.0)),
                3.0,
                colour,
            );
        }
        let ticks = ticks(scenario, self.span);
        for tick in &ticks {
            let top = if tick.future == Some(Future::B) { y } else { y - 9.0 };
            let bottom = if tick.future == Some(Future::A) { y } else { y + 9.0 };
            ui.painter().vline(x_of(tick.year), top..=bottom, (2.0, tick.colour));
        }
        ui.painter().circle(
            pos2(x_of(self.year), y),
            7.0,
            theme::adapt(ui, Color32::from_gray(60)),
            (1.5, theme::adapt(ui, Color32::from_gray(225))),
        );
        if let Some(at) = response.hover_pos() {
            let near = ticks.iter().filter(|tick| (x_of(tick.year) - at.x).abs() < 5.0).map(Tick::text);
            response.on_hover_text_at_pointer(tr!(
                "timeline-go-to-year",
                year = year_at(at.x),
                events = near.collect::<String>()
            ));
        }
    }
}
