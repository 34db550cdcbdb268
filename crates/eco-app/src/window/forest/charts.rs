//! The charts under the timeline, with a legend that shows their values.

use egui::{Align2, Color32, FontId, Pos2, Rect, Sense, Shape, Ui, vec2};
use glam::Vec2;

use super::timeline::Timeline;
use crate::window::{fields, theme};
use crate::work::chart::{Anchor, Chart, ChartKind, ChartSpec, Mark, Plot, RunResults, Topic};
use crate::work::memo::Memo;

const LEGEND_WIDTH: f32 = 216.0;
/// In a narrower panel, the topics are a drop-down list.
const TOPIC_BUTTONS_MIN_WIDTH: f32 = 915.0;
const EM: f32 = 12.0;

pub struct Charts {
    pub spec: ChartSpec,
    /// An earlier run, whose curves are drawn dashed.
    pub pinned: Option<RunResults>,
    chart: Memo<(ChartSpec, RunResults, Option<RunResults>), Chart>,
}

impl Default for Charts {
    fn default() -> Self {
        Self { spec: ChartSpec::new(Topic::Cover), pinned: None, chart: Memo::default() }
    }
}

fn pos(pixel: Vec2) -> Pos2 {
    pixel.to_array().into()
}

impl Charts {
    pub fn chart(&mut self, results: &RunResults) -> &Chart {
        let cache_key = (self.spec.clone(), results.clone(), self.pinned.clone());
        self.chart
            .get_or_insert_with(cache_key, |(spec, results, pinned)| spec.chart(results, pinned.as_ref()))
    }

    /// True if the user wants the chart saved.
    pub fn show(&mut self, ui: &mut Ui, results: &RunResults, timeline: &mut Timeline) -> bool {
        let save = ui.horizontal(|ui| self.toolbar(ui, results)).inner;
        self.spec.years = timeline.span;
        let chart = self.chart(results);
        let size = ui.available_size();
        ui.horizontal_top(|ui| {
            let hovered = plot(ui, chart, size - vec2(LEGEND_WIDTH, 0.0), results.forest.year(), timeline);
            let scroll =
                egui::ScrollArea::vertical().max_height(size.y).min_scrolled_height(20.0).auto_shrink(false);
            scroll.show(ui, |ui| legend(ui, chart, hovered, results.forest.year()));
        });
        save
    }

    fn toolbar(&mut self, ui: &mut Ui, results: &RunResults) -> bool {
        let model = results.forest.model();
        let topics = Topic::offered(model)
            .into_iter()
            .map(|topic| (topic, topic.label().to_owned(), topic.help(model).to_owned()));
        let topics: Vec<_> = topics.collect();
        let spec = &mut self.spec;
        if ui.available_width() > TOPIC_BUTTONS_MIN_WIDTH {
            fields::segmented_control(
                ui,
                &mut spec.topic,
                topics.iter().map(|(topic, name, help)| (*topic, name.as_str(), help.as_str())),
            );
        } else {
            fields::combo_box(
                ui,
                "topic",
                &mut spec.topic,
                topics.iter().map(|(topic, name, help)| (*topic, name.clone(), help.as_str())),
            );
        }
        spec.species =
            spec.species.take().filter(|name| results.species.iter().any(|species| species.name == *name));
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
            self.pinned = pinned.then(|| self.pinned.take().unwrap_or_else(|| results.clone()));
            ui.add_enabled_ui(
                matches!(spec.topic, Topic::Cover | Topic::Count | Topic::Recruitment | Topic::Mortality),
                |ui| {
                    theme::toggle(
                        ui,
                        &mut spec.logarithmic,
                        "Log",
                        "A logarithmic scale, which shows the rare beside the common.",
                    )
                },
            );
            let species = results.species.iter().map(|species| {
                (Some(species.name.clone()), species.name.clone(), "Chart only this species.")
            });
            ui.allocate_ui(vec2(104.0, 20.0), |ui| {
                ui.add_enabled_ui(spec.topic != Topic::Diversity, |ui| {
                    fields::combo_box(
                        ui,
                        "charted",
                        &mut spec.species,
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
                let points: Vec<Pos2> = points.into_iter().map(pos).collect();
                let stroke = egui::Stroke::new(width, theme::colour(colour));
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

/// Draws the chart with a cursor at the year `now`. Returns the year or the bin under the pointer; a press
/// goes to that year.
fn plot(ui: &mut Ui, chart: &Chart, size: egui::Vec2, now: u32, timeline: &mut Timeline) -> Option<f64> {
    let (rect, response) = ui.allocate_exact_size(size.max(vec2(80.0, 30.0)), Sense::click_and_drag());
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Chart: {}", chart.title))
    });
    let plot =
        Plot::new(chart, Vec2::new(rect.left(), rect.top()), Vec2::new(rect.right(), rect.bottom()), EM);
    let plot_area = Rect::from_min_max(pos(plot.low), pos(plot.high));
    ui.painter().rect_filled(plot_area, 0.0, theme::INSET);
    paint(ui.painter(), plot.grid());
    let painter = ui.painter_at(plot_area.expand(1.5));
    paint(&painter, plot.data());

    let own = || chart.series.iter().filter(|series| !series.dashed);
    let hovered = response.interact_pointer_pos().or(response.hover_pos()).and_then(|at| match chart.kind {
        ChartKind::ClimateDiagram => Some(plot.x_at(at.x).floor().min(11.0)),
        ChartKind::TimeSeries => Some(plot.x_at(at.x).round()),
        ChartKind::Histogram(width) => {
            Some((plot.x_at(at.x).min(chart.x.high - width / 2.0) / width).floor() * width)
        }
        ChartKind::Trajectory => {
            let pixels = own()
                .flat_map(|series| (0..).zip(&series.points))
                .map(|(year, &point)| (f64::from(year), pos(plot.to_pixel(point)).distance(at)));
            pixels
                .filter(|(_, distance)| distance.is_finite())
                .min_by(|a, b| a.1.total_cmp(&b.1))
                .map(|(year, _)| year)
        }
    });
    for (at, colour) in [
        (hovered, Color32::GRAY),
        (Some(now.into()).filter(|_| !matches!(chart.kind, ChartKind::Histogram(_))), Color32::WHITE),
    ] {
        let Some(at) = at else { continue };
        let x_of = |at: f64| plot.to_pixel([at, 1.0]).x;
        match chart.kind {
            ChartKind::ClimateDiagram => {}
            ChartKind::TimeSeries => _ = painter.vline(x_of(at), plot_area.y_range(), (1.0, colour)),
            ChartKind::Histogram(width) => {
                _ = painter.rect_filled(
                    Rect::from_x_y_ranges(x_of(at)..=x_of(at + width), plot_area.y_range()),
                    0.0,
                    Color32::from_white_alpha(14),
                )
            }
            ChartKind::Trajectory => {
                let pixels = own()
                    .filter_map(|series| series.points.get(at as usize))
                    .map(|&point| plot.to_pixel(point));
                pixels
                    .filter(|pixel| pixel.is_finite())
                    .for_each(|pixel| _ = painter.circle_stroke(pos(pixel), 4.0, (1.5, colour)));
            }
        }
    }
    let axes = if chart.kind == ChartKind::TimeSeries {
        chart.y.label.clone()
    } else {
        format!("{}, against {}", chart.y.label, chart.x.label)
    };
    let caption = painter.layout_no_wrap(axes, FontId::proportional(EM - 1.0), Color32::from_gray(150));
    let place = Align2::RIGHT_TOP.anchor_size(plot_area.right_top() + vec2(-5.0, 2.0), caption.size());
    painter.rect_filled(place.expand(1.0), 2.0, theme::INSET.gamma_multiply(0.8));
    painter.galley(place.min, caption, Color32::GRAY);
    if let Some(year) = hovered.filter(|_| {
        response.interact_pointer_pos().is_some() && !matches!(chart.kind, ChartKind::Histogram(_))
    }) {
        timeline.go_to(year as u32);
    }
    hovered
}

/// The values under the pointer, or else in the present year. Those of a pinned run follow in brackets.
fn legend(ui: &mut Ui, chart: &Chart, hovered: Option<f64>, now: u32) {
    let (heading, at) = match (chart.kind, hovered) {
        (ChartKind::Histogram(width), Some(from)) => {
            (format!("{} to {}", from as f32, (from + width) as f32), Some(from))
        }
        (ChartKind::Histogram(_), None) => (format!("Year {now}"), None),
        _ => (format!("Year {}", hovered.unwrap_or(now.into())), hovered.or(Some(now.into()))),
    };
    egui::Grid::new("legend")
        .num_columns(2)
        .min_col_width(52.0)
        .min_row_height(15.0)
        .spacing([6.0, 0.0])
        .show(ui, |ui| {
            ui.strong(heading);
            ui.end_row();
            let find_series = |name: &str, dashed: bool| {
                chart.series.iter().find(|other| other.name == name && other.dashed == dashed)
            };
            for series in chart
                .series
                .iter()
                .filter(|series| !series.dashed || find_series(&series.name, false).is_none())
            {
                let name: String = series.name.replace(char::is_control, " ").chars().take(14).collect();
                ui.colored_label(theme::colour(series.colour), name);
                let [own, pinned] =
                    [false, true].map(|dashed| chart.value_text(find_series(&series.name, dashed)?, at?));
                ui.add(
                    egui::Label::new(
                        own.unwrap_or_default()
                            + &pinned.map(|value| format!("  ({value})")).unwrap_or_default(),
                    )
                    .wrap(),
                );
                ui.end_row();
            }
            chart
                .reference_line
                .iter()
                .for_each(|reference_line| _ = ui.weak(format!("- - {}", reference_line.name)));
        });
}
