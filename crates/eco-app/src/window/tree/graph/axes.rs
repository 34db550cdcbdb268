//! A graph's axes: its ranges, its grid and its labels.

use eco_core::tree::Polyline;
use egui::{Align2, Color32, FontId, Pos2, Rect, Stroke, Ui, Vec2, pos2, vec2};

use crate::window::theme;

/// How near a whole order, in points, a dragged point snaps to it.
const SNAP_DISTANCE: f32 = 4.0;
const MAX_HISTOGRAM_BARS: usize = 2000;

/// The orders and the values that a graph spans.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ranges {
    pub x: (f32, f32),
    pub y: (f32, f32),
}

impl Ranges {
    pub fn screen_position(&self, (x, y): (f32, f32), plot: Rect) -> Pos2 {
        plot.lerp_inside(vec2((x - self.x.0) / (self.x.1 - self.x.0), (self.y.1 - y) / (self.y.1 - self.y.0)))
    }

    pub fn value_at(&self, place: Pos2, plot: Rect) -> (f32, f32) {
        let share = (place - plot.min) / plot.size();
        (self.x.0 + share.x * (self.x.1 - self.x.0), self.y.1 - share.y * (self.y.1 - self.y.0))
    }

    pub fn zoom(&mut self, factor: Vec2, about: (f32, f32)) {
        let scale = |(low, high): (f32, f32), about: f32, factor: f32, min_span: f32| {
            let wanted = (about + (low - about) * factor, about + (high - about) * factor);
            if factor != 1.0 && (min_span..1e5).contains(&(wanted.1 - wanted.0)) {
                wanted
            } else {
                (low, high)
            }
        };
        self.x = scale(self.x, about.0, factor.x, 1.0);
        self.y = scale(self.y, about.1, factor.y, 0.01);
        self.keep_orders_non_negative();
    }

    pub fn pan(&mut self, by: Vec2, plot: Rect) {
        let across = -by.x / plot.width() * (self.x.1 - self.x.0);
        let up = by.y / plot.height() * (self.y.1 - self.y.0);
        self.x = (self.x.0 + across, self.x.1 + across);
        self.y = (self.y.0 + up, self.y.1 + up);
        self.keep_orders_non_negative();
    }

    fn keep_orders_non_negative(&mut self) {
        self.x = (self.x.0.max(0.0), self.x.1 - self.x.0.min(0.0));
    }

    pub fn include_y(&mut self, y: f32) {
        self.y = (self.y.0.min(y), self.y.1.max(y));
    }

    /// A whole order if one is within a few points on screen, and otherwise two decimals.
    pub fn snap_x(&self, x: f32, plot: Rect) -> f32 {
        let points_per_order = plot.width() / (self.x.1 - self.x.0);
        if (x - x.round()).abs() * points_per_order < SNAP_DISTANCE {
            // Adding zero turns -0 into 0.
            x.round() + 0.0
        } else {
            (x * 100.0).round() / 100.0
        }
    }

    /// Drops the digits that are finer than the screen.
    pub fn round_y(&self, y: f32) -> f32 {
        let per_step = 10_f32.powf(-((self.y.1 - self.y.0) / 300.0).log10().floor());
        (y * per_step).round() / per_step
    }

    /// Spans the orders that the tree has, and the values that the line takes over them, with room to drag.
    pub fn fitted(line: &Polyline, orders: usize, (least, greatest): (f32, f32)) -> Self {
        let end = orders.saturating_sub(1).max(2) as f32;
        let values = line
            .0
            .iter()
            .filter(|point| point.0 <= end)
            .map(|point| point.1)
            .chain([line.at(0.0), line.at(end)]);
        let (low, high) = values.fold((f32::MAX, f32::MIN), |(low, high), y| (low.min(y), high.max(y)));
        let margin = (0.5 * (high - low)).max(0.3 * high.abs()).max(0.07 * (greatest - least));
        Self {
            x: (0.0, end),
            y: ((low - margin).max(least.min(low)), (high + margin).min(greatest.max(high))),
        }
    }

    /// The usual ranges, widened to hold every point.
    pub fn whole(line: &Polyline, last_order: f32, usual: (f32, f32)) -> Self {
        let mut ranges =
            Self { x: (0.0, line.0.last().map_or(0.0, |point| point.0).max(last_order)), y: usual };
        line.0.iter().for_each(|point| ranges.include_y(point.1));
        ranges
    }
}

pub struct Axes<'a> {
    pub x_title: &'a str,
    pub y_title: String,
    pub unit: &'a str,
    /// How many segments the tree has of each order. With `None` the axis is continuous, and not of orders.
    pub segments: Option<&'a [u32]>,
}

/// Round values from `low` to `high`, at most `max_count` of them.
fn ticks((low, high): (f32, f32), max_count: f32, min_step: f32) -> impl Iterator<Item = f32> {
    let rough = ((high - low) / max_count.max(1.0)).max(min_step);
    let decade = 10_f32.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0]
        .into_iter()
        .map(|factor| factor * decade)
        .find(|&step| step >= rough)
        .unwrap_or(10.0 * decade);
    ((low / step - 1e-3).ceil() as i64..=(high / step + 1e-3).floor() as i64)
        .map(move |n| (n as f32 * step * 1e4).round() / 1e4)
}

impl Axes<'_> {
    /// The part of `outer` that is inside the labels.
    pub fn plot_of(outer: Rect) -> Rect {
        Rect::from_min_max(outer.min + vec2(34.0, 22.0), outer.max - vec2(8.0, 34.0))
    }

    pub fn paint(&self, ui: &Ui, outer: Rect, ranges: &Ranges) {
        let plot = Self::plot_of(outer);
        let painter = ui.painter();
        let text = ui.visuals().text_color();
        let weak = ui.visuals().weak_text_color();
        let font = FontId::proportional(11.0);
        let x_of = |order: f32| ranges.screen_position((order, 0.0), plot).x;
        let inside = painter.with_clip_rect(plot.intersect(ui.clip_rect()));

        // The orders that the tree has are lighter, and have bars for their numbers of segments.
        inside.rect_filled(plot, 0.0, theme::adapt(ui, theme::INSET));
        let segments = self.segments.unwrap_or_default();
        let present = Rect::from_x_y_ranges(plot.left()..=x_of(segments.len() as f32 - 0.5), plot.y_range());
        inside.rect_filled(present, 0.0, theme::adapt(ui, Color32::from_rgb(38, 46, 42)));
        let largest_count = segments.iter().copied().max().unwrap_or(1) as f32;
        for (order, &count) in segments.iter().enumerate().take(MAX_HISTOGRAM_BARS) {
            let top = plot.bottom() - 2.0 - 26.0 * (count as f32 / largest_count).sqrt();
            inside.rect_filled(
                Rect::from_x_y_ranges(
                    x_of(order as f32 - 0.4)..=x_of(order as f32 + 0.4),
                    top..=plot.bottom(),
                ),
                0.0,
                theme::adapt(ui, Color32::from_rgb(66, 86, 72)),
            );
        }

        let grid = |zero: bool| {
            Stroke::new(1.0, theme::adapt(ui, Color32::from_white_alpha(if zero { 46 } else { 12 })))
        };
        for x in ticks(ranges.x, plot.width() / 30.0, if self.segments.is_some() { 1.0 } else { 0.05 }) {
            inside.vline(x_of(x), plot.y_range(), grid(false));
            painter.text(
                pos2(x_of(x), plot.bottom() + 4.0),
                Align2::CENTER_TOP,
                decimal!("{x}"),
                font.clone(),
                weak,
            );
        }
        for y in ticks(ranges.y, plot.height() / 22.0, 1e-4) {
            let height = ranges.screen_position((0.0, y), plot).y;
            inside.hline(plot.x_range(), height, grid(y == 0.0));
            painter.text(
                pos2(plot.left() - 7.0, height),
                Align2::RIGHT_CENTER,
                decimal!("{y}"),
                font.clone(),
                weak,
            );
        }
        painter.text(
            pos2(plot.left(), outer.top()),
            Align2::LEFT_TOP,
            &self.y_title,
            FontId::proportional(12.5),
            text,
        );
        painter.text(
            pos2(outer.center().x + 8.0, outer.bottom()),
            Align2::CENTER_BOTTOM,
            self.x_title,
            FontId::proportional(11.5),
            text,
        );
    }
}
