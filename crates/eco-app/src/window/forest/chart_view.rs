//! Paints a chart in the window, with a cursor that follows the pointer and the year.

use egui::{Align2, Color32, FontId, Pos2, Rect, Sense, Shape, Ui, vec2};
use glam::Vec2;

use super::chart_legend::ChartLegend;
use super::timeline::Timeline;
use crate::window::theme;
use crate::work::chart::{Anchor, Chart, ChartKind, Mark, Missing, Plot};

const EM: f32 = 12.0;

fn pos(pixel: Vec2) -> Pos2 {
    pixel.to_array().into()
}

fn corners(rect: Rect) -> [Vec2; 2] {
    [rect.min, rect.max].map(|corner| Vec2::new(corner.x, corner.y))
}

fn translucent([red, green, blue, alpha]: [u8; 4]) -> Color32 {
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}

/// Fills what is left of `ui` with a chart and its legend.
pub fn show(ui: &mut Ui, chart: &Chart, now: u32, timeline: &mut Timeline) {
    let size = ui.available_size();
    let scroll = egui::ScrollArea::vertical().max_height(size.y).min_scrolled_height(20.0).auto_shrink(false);
    match chart.missing {
        Some(Missing::Transect) => _ = ui.label(tr!("chart-view-there-is-no-transect")),
        Some(Missing::Tree) => _ = ui.label(tr!("chart-view-click-tree-in-view")),
        None if chart.kind == ChartKind::Table => _ = scroll.id_salt("table").show(ui, |ui| table(ui, chart)),
        None => {
            let legend = ChartLegend::new(chart, size);
            let mut plot_size = size - vec2(legend.width, 0.0);
            if chart.kind == ChartKind::Diagram {
                // The legend stands next to the drawing, which keeps its own proportions.
                let drawing = Plot::new(chart, Vec2::ZERO, Vec2::new(plot_size.x, plot_size.y), EM);
                plot_size.x = drawing.high.x + EM;
            }
            ui.horizontal_top(|ui| {
                let hovered = plot(ui, chart, plot_size, now, timeline);
                scroll.show(ui, |ui| ui.vertical(|ui| legend.show(ui, hovered, now)));
            });
        }
    }
}

fn allocate(ui: &mut Ui, chart: &Chart, size: egui::Vec2, sense: Sense) -> (Rect, egui::Response) {
    let (rect, response) = ui.allocate_exact_size(size.max(vec2(80.0, 30.0)), sense);
    response.widget_info(|| {
        egui::WidgetInfo::labeled(egui::Role::Image, true, tr!("chart-view-chart", title = chart.title))
    });
    (rect, response)
}

fn table(ui: &mut Ui, chart: &Chart) {
    ui.weak(&chart.title);
    let [low, high] = corners(ui.available_rect_before_wrap());
    let (marks, height) = Plot::table(chart, low, high, EM);
    allocate(ui, chart, vec2(high.x - low.x, height), Sense::hover());
    paint(ui.painter(), marks, true);
}

/// Draws a chart's axes and series in `rect`.
pub fn paint_chart<'a>(ui: &Ui, chart: &'a Chart, rect: Rect) -> Plot<'a> {
    let [low, high] = corners(rect);
    let plot = Plot::new(chart, low, high, EM);
    let plot_area = Rect::from_min_max(pos(plot.low), pos(plot.high));
    // The colours of a drawing stand for light, wood or leaves, so they are the same in both themes.
    let is_drawing = chart.kind == ChartKind::Diagram;
    ui.painter().rect_filled(
        plot_area,
        0.0,
        if is_drawing { theme::INSET } else { theme::adapt(ui, theme::INSET) },
    );
    paint(ui.painter(), plot.grid(), true);
    let (text, shapes) = plot.data().into_iter().partition(|mark| matches!(mark, Mark::Text { .. }));
    paint(&ui.painter_at(plot_area.expand(1.5)), shapes, !is_drawing);
    paint(ui.painter(), text, true);
    plot
}

fn paint(painter: &egui::Painter, marks: Vec<Mark>, follows_theme: bool) {
    let themed = |colour| if follows_theme { theme::adapt(painter.ctx(), colour) } else { colour };
    for mark in marks {
        match mark {
            Mark::Line { points, colour, width, dashed } => {
                let points: Vec<Pos2> = points.into_iter().map(pos).collect();
                let stroke = egui::Stroke::new(width, themed(theme::colour(colour)));
                if dashed {
                    painter.extend(Shape::dashed_line(&points, stroke, 5.0, 3.5))
                } else {
                    points.windows(2).for_each(|ends| _ = painter.line_segment([ends[0], ends[1]], stroke))
                }
            }
            Mark::Box { low, high, colour } => {
                _ = painter.rect_filled(
                    Rect::from_min_max(pos(low), pos(high)),
                    0.0,
                    themed(theme::colour(colour)),
                )
            }
            Mark::Polygon { points, fill, outline } => {
                let stroke = outline.map_or(egui::Stroke::NONE, |colour| {
                    egui::Stroke::new(0.8, themed(theme::colour(colour)))
                });
                painter.add(Shape::convex_polygon(
                    points.into_iter().map(pos).collect(),
                    themed(translucent(fill)),
                    stroke,
                ));
            }
            Mark::Band { edges, fill } => {
                let mut mesh = egui::Mesh::default();
                edges
                    .iter()
                    .flatten()
                    .for_each(|&pixel| mesh.colored_vertex(pos(pixel), themed(translucent(fill))));
                (2..mesh.vertices.len() as u32).for_each(|last| mesh.add_triangle(last - 2, last - 1, last));
                painter.add(mesh);
            }
            Mark::Text { at, anchor, text, colour } => {
                let align = match anchor {
                    Anchor::Left => Align2::LEFT_CENTER,
                    Anchor::Middle => Align2::CENTER_CENTER,
                    Anchor::Right => Align2::RIGHT_CENTER,
                };
                painter.text(pos(at), align, text, FontId::proportional(EM), themed(theme::colour(colour)));
            }
        }
    }
}

/// The place along the top of the plot area where a caption hides the fewest points.
fn caption_place(plot: &Plot<'_>, size: egui::Vec2) -> Rect {
    // Curves over the years mostly start low, and the others end low, so those corners are tried first.
    let mut corners = [Align2::RIGHT_TOP, Align2::CENTER_TOP, Align2::LEFT_TOP];
    if plot.chart.kind == ChartKind::TimeSeries {
        corners.reverse();
    }
    let area = Rect::from_min_max(pos(plot.low), pos(plot.high)).shrink2(vec2(5.0, 2.0));
    let mut places = corners.map(|corner| corner.align_size_within_rect(size, area));
    places.sort_by_cached_key(|place| {
        let points = plot.chart.series.iter().flat_map(|series| &series.points);
        points.filter(|&&point| place.expand(3.0).contains(pos(plot.to_pixel(point)))).count()
    });
    places[0]
}

/// Draws the chart with a cursor at the year `now`. Returns the year or the bin under the pointer; a press
/// goes to that year.
fn plot(ui: &mut Ui, chart: &Chart, size: egui::Vec2, now: u32, timeline: &mut Timeline) -> Option<f64> {
    let (rect, response) = allocate(ui, chart, size, Sense::click_and_drag());
    let plot = paint_chart(ui, chart, rect);
    let plot_area = Rect::from_min_max(pos(plot.low), pos(plot.high));
    let painter = ui.painter_at(plot_area.expand(1.5));

    let own = || chart.series.iter().filter(|series| !series.dashed);
    let hovered = response.interact_pointer_pos().or(response.hover_pos()).and_then(|at| match chart.kind {
        ChartKind::TimeSeries => Some(plot.x_at(at.x).round()),
        ChartKind::Histogram(width) => {
            Some((plot.x_at(at.x).min(chart.x.high - width / 2.0) / width).floor() * width)
        }
        ChartKind::Diagram | ChartKind::Table => None,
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
            ChartKind::TimeSeries => {
                _ = painter.vline(x_of(at), plot_area.y_range(), (1.0, theme::adapt(ui, colour)))
            }
            ChartKind::Diagram | ChartKind::Table => {}
            ChartKind::ClimateDiagram => {
                _ = painter.vline(x_of(at + 0.5), plot_area.y_range(), (1.0, theme::adapt(ui, colour)))
            }
            ChartKind::Histogram(width) => {
                _ = painter.rect_filled(
                    Rect::from_x_y_ranges(x_of(at)..=x_of(at + width), plot_area.y_range()),
                    0.0,
                    theme::adapt(ui, Color32::from_white_alpha(14)),
                )
            }
            ChartKind::Trajectory => {
                let pixels = own()
                    .filter_map(|series| series.points.get(at as usize))
                    .map(|&point| plot.to_pixel(point));
                pixels.filter(|pixel| pixel.is_finite()).for_each(|pixel| {
                    _ = painter.circle_stroke(pos(pixel), 4.0, (1.5, theme::adapt(ui, colour)))
                });
            }
        }
    }
    let axes = match chart.kind {
        ChartKind::Diagram => return None,
        ChartKind::TimeSeries => match chart.y.label.split_once(", ") {
            Some((_, unit)) => format!("{} ({unit})", chart.title),
            None => format!("{} ({})", chart.title, chart.y.label),
        },
        ChartKind::ClimateDiagram => chart.title.clone(),
        _ => tr!("chart-view-against", y = chart.y.label, x = chart.x.label),
    };
    let caption = painter.layout_no_wrap(
        axes,
        FontId::proportional(EM - 1.0),
        theme::adapt(ui, Color32::from_gray(190)),
    );
    let place = caption_place(&plot, caption.size());
    painter.rect_filled(place.expand(1.0), 2.0, theme::adapt(ui, theme::INSET).gamma_multiply(0.8));
    painter.galley(place.min, caption, Color32::GRAY);
    if let Some(year) =
        hovered.filter(|_| response.interact_pointer_pos().is_some() && chart.kind.follows_years())
    {
        timeline.go_to(year as u32);
    }
    hovered
}
