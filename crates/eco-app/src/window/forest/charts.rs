//! The charts under the timeline, with a key that reads them out.

use clap::ValueEnum;
use egui::{Align2, Color32, FontId, Pos2, Rect, Sense, Shape, Ui, vec2};
use glam::Vec2;

use super::timeline::Timeline;
use crate::window::{fields, theme};
use crate::work::chart::{Anchor, Chart, Form, Mark, Plot, Question, Study, Topic};
use crate::work::memo::Memo;
use crate::work::wording;

const KEY_WIDTH: f32 = 216.0;
const EM: f32 = 12.0;

pub struct Charts {
    pub question: Question,
    /// An earlier run, whose curves are drawn dashed.
    pub pinned: Option<Study>,
    chart: Memo<(Question, Study, Option<Study>), Chart>,
}

impl Default for Charts {
    fn default() -> Self {
        Self { question: Question::new(Topic::Cover), pinned: None, chart: Memo::default() }
    }
}

fn pos(spot: Vec2) -> Pos2 {
    spot.to_array().into()
}

impl Charts {
    pub fn chart(&mut self, study: &Study) -> &Chart {
        let key = (self.question.clone(), study.clone(), self.pinned.clone());
        self.chart.get_or(key, |(question, study, pinned)| question.chart(study, pinned.as_ref()))
    }

    /// True if the user wants the chart saved.
    pub fn show(&mut self, ui: &mut Ui, study: &Study, timeline: &mut Timeline) -> bool {
        let save = ui.horizontal(|ui| self.choices(ui, study)).inner;
        self.question.years = timeline.span;
        let (chart, size) = (self.chart(study), ui.available_size());
        ui.horizontal_top(|ui| {
            let pointed = plot(ui, chart, size - vec2(KEY_WIDTH, 0.0), study.forest.year(), timeline);
            let scroll =
                egui::ScrollArea::vertical().max_height(size.y).min_scrolled_height(20.0).auto_shrink(false);
            scroll.show(ui, |ui| key(ui, chart, pointed, study.forest.year()));
        });
        save
    }

    fn choices(&mut self, ui: &mut Ui, study: &Study) -> bool {
        let topics = Topic::value_variants().iter().filter_map(|topic| {
            let about = topic.to_possible_value()?;
            Some((*topic, wording::capitalised(about.get_name()), format!("{}.", about.get_help()?)))
        });
        let topics: Vec<_> = topics.collect();
        let question = &mut self.question;
        if ui.available_width() > 860.0 {
            fields::segments(
                ui,
                &mut question.topic,
                topics.iter().map(|(topic, name, help)| (*topic, name.as_str(), help.as_str())),
            );
        } else {
            fields::select(
                ui,
                "topic",
                &mut question.topic,
                topics.iter().map(|(topic, name, help)| (*topic, name.clone(), help.as_str())),
            );
        }
        question.species =
            question.species.take().filter(|name| study.species.iter().any(|species| species.name == *name));
        let row = ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            let save = theme::button(ui, "Save…", "Write this chart as a PNG picture or as a CSV table.");
            let mut pinned = self.pinned.is_some();
            theme::toggle(
                ui,
                &mut pinned,
                "Pin",
                "Keep this run's curves, dashed, to compare the next run with. Press again to drop them.",
            );
            self.pinned = pinned.then(|| self.pinned.take().unwrap_or_else(|| study.clone()));
            ui.add_enabled_ui(
                matches!(question.topic, Topic::Cover | Topic::Count | Topic::Births | Topic::Deaths),
                |ui| {
                    theme::toggle(
                        ui,
                        &mut question.logarithmic,
                        "Log",
                        "A logarithmic scale, which shows the rare beside the common.",
                    )
                },
            );
            let species = study.species.iter().map(|species| {
                (Some(species.name.clone()), species.name.clone(), "Chart only this species.")
            });
            ui.allocate_ui(vec2(104.0, 20.0), |ui| {
                ui.add_enabled_ui(question.topic != Topic::Diversity, |ui| {
                    fields::select(
                        ui,
                        "charted",
                        &mut question.species,
                        [(None, "All species".to_owned(), "Chart every species.")].into_iter().chain(species),
                    )
                    .on_hover_text("The species that are charted.")
                })
            });
            save
        });
        row.inner
    }
}

fn paint(painter: &egui::Painter, marks: Vec<Mark>) {
    for mark in marks {
        match mark {
            Mark::Line { points, colour, width, dashed } => {
                let (points, stroke): (Vec<Pos2>, _) =
                    (points.into_iter().map(pos).collect(), egui::Stroke::new(width, theme::colour(colour)));
                if dashed {
                    painter.extend(Shape::dashed_line(&points, stroke, 5.0, 3.5))
                } else {
                    points.windows(2).for_each(|ends| _ = painter.line_segment([ends[0], ends[1]], stroke))
                }
            }
            Mark::Box { low, high, colour } => {
                _ = painter.rect_filled(Rect::from_min_max(pos(low), pos(high)), 0.0, theme::colour(colour))
            }
            Mark::Text { at, anchor, text, colour } => {
                let align =
                    if anchor == Anchor::Right { Align2::RIGHT_CENTER } else { Align2::CENTER_CENTER };
                painter.text(pos(at), align, text, FontId::proportional(EM), theme::colour(colour));
            }
        }
    }
}

/// Draws the chart with a cursor at the year `now`. Gives the year or the class under the pointer; a press
/// goes to that year.
fn plot(ui: &mut Ui, chart: &Chart, size: egui::Vec2, now: u32, timeline: &mut Timeline) -> Option<f64> {
    let (rect, response) = ui.allocate_exact_size(size.max(vec2(80.0, 30.0)), Sense::click_and_drag());
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Chart: {}", chart.title))
    });
    let plot =
        Plot::new(chart, Vec2::new(rect.left(), rect.top()), Vec2::new(rect.right(), rect.bottom()), EM);
    let within = Rect::from_min_max(pos(plot.low), pos(plot.high));
    ui.painter().rect_filled(within, 0.0, theme::WELL);
    paint(ui.painter(), plot.frame());
    let painter = ui.painter_at(within.expand(1.5));
    paint(&painter, plot.data());

    let own = || chart.series.iter().filter(|series| !series.dashed);
    let pointed = response.interact_pointer_pos().or(response.hover_pos()).and_then(|at| match chart.form {
        Form::Years => Some(plot.x_at(at.x).round()),
        Form::Classes(width) => {
            Some((plot.x_at(at.x).min(chart.x.high - width / 2.0) / width).floor() * width)
        }
        Form::Trace => {
            let spots = own()
                .flat_map(|series| (0..).zip(&series.points))
                .map(|(year, &point)| (f64::from(year), pos(plot.spot(point)).distance(at)));
            spots
                .filter(|(_, distance)| distance.is_finite())
                .min_by(|a, b| a.1.total_cmp(&b.1))
                .map(|(year, _)| year)
        }
    });
    for (at, colour) in [
        (pointed, Color32::GRAY),
        (Some(now.into()).filter(|_| !matches!(chart.form, Form::Classes(_))), Color32::WHITE),
    ] {
        let Some(at) = at else { continue };
        let x_of = |at: f64| plot.spot([at, 1.0]).x;
        match chart.form {
            Form::Years => _ = painter.vline(x_of(at), within.y_range(), (1.0, colour)),
            Form::Classes(width) => {
                _ = painter.rect_filled(
                    Rect::from_x_y_ranges(x_of(at)..=x_of(at + width), within.y_range()),
                    0.0,
                    Color32::from_white_alpha(14),
                )
            }
            Form::Trace => {
                let spots =
                    own().filter_map(|series| series.points.get(at as usize)).map(|&point| plot.spot(point));
                spots
                    .filter(|spot| spot.is_finite())
                    .for_each(|spot| _ = painter.circle_stroke(pos(spot), 4.0, (1.5, colour)));
            }
        }
    }
    let axes = if chart.form == Form::Years {
        chart.y.label.clone()
    } else {
        format!("{}, against {}", chart.y.label, chart.x.label)
    };
    let caption = painter.layout_no_wrap(axes, FontId::proportional(EM - 1.0), Color32::from_gray(150));
    let place = Align2::RIGHT_TOP.anchor_size(within.right_top() + vec2(-5.0, 2.0), caption.size());
    painter.rect_filled(place.expand(1.0), 2.0, theme::WELL.gamma_multiply(0.8));
    painter.galley(place.min, caption, Color32::GRAY);
    if let Some(year) = pointed
        .filter(|_| response.interact_pointer_pos().is_some() && !matches!(chart.form, Form::Classes(_)))
    {
        timeline.go_to(year as u32);
    }
    pointed
}

/// The values under the pointer, or else in the present year. Those of a pinned run follow in brackets.
fn key(ui: &mut Ui, chart: &Chart, pointed: Option<f64>, now: u32) {
    let (heading, at) = match (chart.form, pointed) {
        (Form::Classes(width), Some(from)) => {
            (format!("{} to {}", from as f32, (from + width) as f32), Some(from))
        }
        (Form::Classes(_), None) => (format!("Year {now}"), None),
        _ => (format!("Year {}", pointed.unwrap_or(now.into())), pointed.or(Some(now.into()))),
    };
    egui::Grid::new("key").num_columns(2).min_col_width(52.0).min_row_height(15.0).spacing([6.0, 0.0]).show(
        ui,
        |ui| {
            ui.strong(heading);
            ui.end_row();
            let twin = |name: &str, dashed: bool| {
                chart.series.iter().find(|other| other.name == name && other.dashed == dashed)
            };
            for series in
                chart.series.iter().filter(|series| !series.dashed || twin(&series.name, false).is_none())
            {
                let name: String = series.name.replace(char::is_control, " ").chars().take(14).collect();
                ui.colored_label(theme::colour(series.colour), name);
                let [own, pinned] =
                    [false, true].map(|dashed| chart.reading(twin(&series.name, dashed)?, at?));
                ui.add(
                    egui::Label::new(
                        own.unwrap_or_default()
                            + &pinned.map(|value| format!("  ({value})")).unwrap_or_default(),
                    )
                    .wrap(),
                );
                ui.end_row();
            }
            chart.guide.iter().for_each(|guide| _ = ui.weak(format!("- - {}", guide.name)));
        },
    );
}
