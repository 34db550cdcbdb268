//! The charts under the timeline, with a legend that shows their values.

use eco_core::forest::ModelKind;
use egui::{Align2, Color32, FontId, Pos2, Rect, Sense, Shape, Ui, vec2};
use glam::Vec2;

use super::chart_legend::ChartLegend;
use super::timeline::Timeline;
use crate::window::{fields, theme};
use crate::work::chart::{Anchor, Chart, ChartKind, ChartSpec, Mark, Plot, RunResults, Topic};
use crate::work::memo::Memo;

/// The room at the right of the toolbar, for the list of species and the buttons.
const TOOLS_WIDTH: f32 = 246.0;
/// The room for the menu of the topics that have no button.
const MORE_WIDTH: f32 = 104.0;
const EM: f32 = 12.0;

pub struct Charts {
    pub spec: ChartSpec,
    /// An earlier run, whose curves are drawn dashed.
    pub pinned: Option<RunResults>,
    /// That of the run that was last charted.
    model: ModelKind,
    chart: Memo<(ChartSpec, RunResults, Option<RunResults>), Chart>,
}

impl Default for Charts {
    fn default() -> Self {
        let model = ModelKind::Calibrated;
        Self { spec: ChartSpec::new(default_topic(model)), pinned: None, model, chart: Memo::default() }
    }
}

fn default_topic(model: ModelKind) -> Topic {
    match model {
        ModelKind::Classic => Topic::Cover,
        ModelKind::Calibrated => Topic::BasalArea,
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
        if self.model != results.forest.model() {
            self.model = results.forest.model();
            // With a pinned run the two models are being compared, so a topic that both have stays.
            if self.pinned.is_none() || !Topic::offered(self.model).contains(&self.spec.topic) {
                self.spec.topic = default_topic(self.model);
            }
        }
        let save = ui.horizontal(|ui| self.toolbar(ui, results)).inner;
        self.spec.years = timeline.span;
        let chart = self.chart(results);
        let size = ui.available_size();
        let legend = ChartLegend::new(chart, size);
        ui.horizontal_top(|ui| {
            let hovered = plot(ui, chart, size - vec2(legend.width, 0.0), results.forest.year(), timeline);
            let scroll =
                egui::ScrollArea::vertical().max_height(size.y).min_scrolled_height(20.0).auto_shrink(false);
            scroll.show(ui, |ui| legend.show(ui, hovered, results.forest.year()));
        });
        save
    }

    fn toolbar(&mut self, ui: &mut Ui, results: &RunResults) -> bool {
        let spec = &mut self.spec;
        topic_buttons(ui, &mut spec.topic, results.forest.model());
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
            ui.add_enabled_ui(spec.topic.can_be_logarithmic(), |ui| {
                theme::toggle(
                    ui,
                    &mut spec.logarithmic,
                    "Log",
                    "A logarithmic scale, which shows the rare beside the common.",
                )
            });
            let species = results.species.iter().map(|species| {
                (Some(species.name.clone()), species.name.clone(), "Chart only this species.")
            });
            ui.allocate_ui(vec2(104.0, 20.0), |ui| {
                ui.add_enabled_ui(spec.topic.can_choose_species(), |ui| {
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

/// A button for each topic that there is room for, and a menu of the rest.
fn topic_buttons(ui: &mut Ui, chosen: &mut Topic, model: ModelKind) {
    let topics = Topic::offered(model);
    let font = egui::TextStyle::Button.resolve(ui.style());
    let padding = 2.0 * ui.spacing().button_padding.x + 2.0;
    let mut right = 0.0;
    let mut right_edges = Vec::new();
    for topic in &topics {
        right += ui.painter().layout_no_wrap(topic.label().to_owned(), font.clone(), Color32::WHITE).size().x
            + padding;
        right_edges.push(right);
    }
    let room = ui.available_width() - TOOLS_WIDTH;
    let room = if right <= room { room } else { room - MORE_WIDTH };
    let (shown, rest) = topics.split_at(right_edges.partition_point(|&edge| edge <= room));

    ui.spacing_mut().item_spacing.x = 2.0;
    let button = |ui: &mut Ui, topic: Topic, is_chosen: bool| {
        let button = ui.add(egui::Button::new(topic.label()).selected(is_chosen));
        button.on_hover_text(topic.help(model)).clicked().then_some(topic)
    };
    let mut clicked = None;
    for &topic in shown {
        clicked = clicked.or(button(ui, topic, topic == *chosen));
    }
    if !rest.is_empty() {
        let is_in_menu = rest.contains(chosen);
        let title = if is_in_menu { format!("{}…", chosen.label()) } else { "More charts…".to_owned() };
        let menu =
            egui::containers::menu::MenuButton::from_button(egui::Button::new(title).selected(is_in_menu));
        menu.ui(ui, |ui| {
            for &topic in rest {
                clicked = clicked.or(button(ui, topic, topic == *chosen));
            }
        });
    }
    *chosen = clicked.unwrap_or(*chosen);
}

/// Draws a chart's axes and series in `rect`.
pub fn paint_chart<'a>(ui: &Ui, chart: &'a Chart, rect: Rect) -> Plot<'a> {
    let plot =
        Plot::new(chart, Vec2::new(rect.left(), rect.top()), Vec2::new(rect.right(), rect.bottom()), EM);
    let plot_area = Rect::from_min_max(pos(plot.low), pos(plot.high));
    ui.painter().rect_filled(plot_area, 0.0, theme::INSET);
    paint(ui.painter(), plot.grid());
    paint(&ui.painter_at(plot_area.expand(1.5)), plot.data());
    plot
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
                let align = match anchor {
                    Anchor::Left => Align2::LEFT_CENTER,
                    Anchor::Middle => Align2::CENTER_CENTER,
                    Anchor::Right => Align2::RIGHT_CENTER,
                };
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
    let plot = paint_chart(ui, chart, rect);
    let plot_area = Rect::from_min_max(pos(plot.low), pos(plot.high));
    let painter = ui.painter_at(plot_area.expand(1.5));

    let own = || chart.series.iter().filter(|series| !series.dashed);
    let hovered = response.interact_pointer_pos().or(response.hover_pos()).and_then(|at| match chart.kind {
        ChartKind::TimeSeries => Some(plot.x_at(at.x).round()),
        ChartKind::Histogram(width) => {
            Some((plot.x_at(at.x).min(chart.x.high - width / 2.0) / width).floor() * width)
        }
        ChartKind::ClimateDiagram => Some(plot.x_at(at.x).min(chart.x.high - 0.5).floor()),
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
    for (at, colour) in
        [(hovered, Color32::GRAY), (Some(now.into()).filter(|_| chart.kind.follows_years()), Color32::WHITE)]
    {
        let Some(at) = at else { continue };
        let x_of = |at: f64| plot.to_pixel([at, 1.0]).x;
        match chart.kind {
            ChartKind::TimeSeries => _ = painter.vline(x_of(at), plot_area.y_range(), (1.0, colour)),
            ChartKind::ClimateDiagram => {
                _ = painter.vline(x_of(at + 0.5), plot_area.y_range(), (1.0, colour))
            }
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
    let axes = match chart.kind {
        ChartKind::TimeSeries => chart.y.label.clone(),
        ChartKind::ClimateDiagram => chart.title.clone(),
        _ => format!("{}, against {}", chart.y.label, chart.x.label),
    };
    let caption = painter.layout_no_wrap(axes, FontId::proportional(EM - 1.0), Color32::from_gray(150));
    let place = Align2::RIGHT_TOP.anchor_size(plot_area.right_top() + vec2(-5.0, 2.0), caption.size());
    painter.rect_filled(place.expand(1.0), 2.0, theme::INSET.gamma_multiply(0.8));
    painter.galley(place.min, caption, Color32::GRAY);
    if let Some(year) =
        hovered.filter(|_| response.interact_pointer_pos().is_some() && chart.kind.follows_years())
    {
        timeline.go_to(year as u32);
    }
    hovered
}
