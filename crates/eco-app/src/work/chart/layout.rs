//! A chart as lines, boxes and text, in pixels from the top left.

mod walter_lieth;

use glam::Vec2;

use super::drawing::{Anchor, Shape, with_opacity};
use super::{Band, Chart, ChartKind, INK, Series};
use crate::work::text::one_line;

const BAND_OPACITY: f32 = 0.25;

/// In a table, the height of a row and the width of the first column, in text heights.
const ROW_EMS: f32 = 1.35;
const NAME_EMS: f32 = 8.5;

/// The room between two columns of a table in letters, and the most room for a letter in text heights.
const COLUMN_GAP_LETTERS: usize = 2;
const MAX_LETTER_EMS: f32 = 0.75;

const GRID: [u8; 3] = [52, 56, 58];

pub enum Mark {
    Line {
        points: Vec<Vec2>,
        colour: [u8; 3],
        width: f32,
        dashed: bool,
    },
    Box {
        low: Vec2,
        high: Vec2,
        colour: [u8; 3],
    },
    /// It is convex.
    Polygon {
        points: Vec<Vec2>,
        fill: [u8; 4],
        outline: Option<[u8; 3]>,
    },
    /// The strip between two lines.
    Band {
        edges: Vec<[Vec2; 2]>,
        fill: [u8; 4],
    },
    /// `at` is at the middle of its height.
    Text {
        at: Vec2,
        anchor: Anchor,
        text: String,
        colour: [u8; 3],
    },
}

fn tick_label(at: Vec2, anchor: Anchor, text: Option<String>) -> Mark {
    Mark::Text { at, anchor, text: text.unwrap_or_default(), colour: INK }
}

/// A chart in a box of pixels.
pub struct Plot<'a> {
    pub chart: &'a Chart,
    /// The corners of the plot area, inside the axes.
    pub low: Vec2,
    pub high: Vec2,
    /// The height of its text.
    pub em: f32,
}

impl<'a> Plot<'a> {
    /// The tick labels go inside the box from `low` to `high`.
    pub fn new(chart: &'a Chart, low: Vec2, high: Vec2, em: f32) -> Self {
        let [left, right] = if chart.kind == ChartKind::ClimateDiagram { [2.6, 2.8] } else { [4.6, 1.0] };
        let low = low + Vec2::new(left, 0.5) * em;
        let mut size = (high - Vec2::new(right, 1.5) * em - low).max(Vec2::ONE);
        if chart.kind == ChartKind::Diagram {
            let span = Vec2::new((chart.x.high - chart.x.low) as f32, (chart.y.high - chart.y.low) as f32);
            size = span * (size / span).min_element();
        }
        Self { chart, low, high: low + size, em }
    }

    /// A table's rows from the top of the box from `low` to `high`, and the height that they take.
    pub fn table(chart: &Chart, low: Vec2, high: Vec2, em: f32) -> (Vec<Mark>, f32) {
        let mut marks = Vec::new();
        let top_of = |row: usize| low.y + row as f32 * ROW_EMS * em;
        // The columns share the width by the lengths of their longest texts.
        let columns = chart.text.first().map_or(0, |row| row.cells.len());
        let lengths: Vec<f32> = (1..columns)
            .map(|column| {
                let cells = chart.text.iter().filter_map(|row| row.cells.get(column));
                (cells.map(|cell| cell.chars().count()).max().unwrap_or(0) + COLUMN_GAP_LETTERS) as f32
            })
            .collect();
        let letter_width =
            ((high.x - low.x - NAME_EMS * em) / lengths.iter().sum::<f32>()).min(MAX_LETTER_EMS * em);
        let right_of =
            |column: usize| low.x + NAME_EMS * em + letter_width * lengths.iter().take(column).sum::<f32>();
        for (number, row) in chart.text.iter().enumerate() {
            if number > 1 {
                let points =
                    [low.x, right_of(row.cells.len() - 1)].map(|x| Vec2::new(x, top_of(number))).to_vec();
                marks.push(Mark::Line { points, colour: GRID, width: em / 12.0, dashed: false });
            }
            for (column, cell) in row.cells.iter().enumerate() {
                let (x, anchor) =
                    if column == 0 { (low.x, Anchor::Left) } else { (right_of(column), Anchor::Right) };
                let at = Vec2::new(x, top_of(number).midpoint(top_of(number + 1)));
                marks.push(Mark::Text { at, anchor, text: one_line(cell), colour: row.colour });
            }
        }
        (marks, top_of(chart.text.len()) - low.y)
    }

    /// The pixel of a data point.
    pub fn to_pixel(&self, [x, y]: [f64; 2]) -> Vec2 {
        self.low
            + Vec2::new(self.chart.x.normalise(x), 1.0 - self.chart.y.normalise(y)) * (self.high - self.low)
    }

    /// The value on the horizontal axis at a pixel's x.
    pub fn x_at(&self, x: f32) -> f64 {
        self.chart.x.value(((x - self.low.x) / (self.high.x - self.low.x)).clamp(0.0, 1.0))
    }

    fn grid_line(&self, from: Vec2, to: Vec2) -> Mark {
        Mark::Line { points: vec![from, to], colour: GRID, width: self.em / 12.0, dashed: false }
    }

    /// The grid lines and tick labels.
    pub fn grid(&self) -> Vec<Mark> {
        let chart = self.chart;
        if chart.kind == ChartKind::ClimateDiagram {
            return walter_lieth::grid(self);
        }
        let size = self.high - self.low;
        let em = self.em;
        let mut marks = vec![self.grid_line(self.low.with_y(self.high.y), self.high)];
        for tick in chart.x.ticks(size.x / (4.5 * em)) {
            let foot = self.to_pixel([tick, 1.0]).with_y(self.high.y);
            marks.extend([
                self.grid_line(foot.with_y(self.low.y), foot),
                tick_label(foot + Vec2::Y * 0.8 * em, Anchor::Middle, chart.x.text(tick)),
            ]);
        }
        for tick in chart.y.ticks(size.y / (1.7 * em)) {
            let end = self.to_pixel([1.0, tick]).with_x(self.low.x);
            marks.extend([
                self.grid_line(end, end.with_x(self.high.x)),
                tick_label(end - Vec2::X * 0.4 * em, Anchor::Right, chart.y.text(tick)),
            ]);
        }
        marks
    }

    /// The series, which are to be clipped to the axes, apart from text.
    pub fn data(&self) -> Vec<Mark> {
        match self.chart.kind {
            ChartKind::TimeSeries | ChartKind::Trajectory => {
                let curves = self.chart.yield_curves.iter().flat_map(|(_, curves)| curves);
                let series = self
                    .chart
                    .reference_line
                    .iter()
                    .chain(curves.clone())
                    .chain(self.chart.series.iter().rev());
                let bands = self.chart.bands.iter().rev().flat_map(|band| self.band(band));
                bands
                    .chain(series.flat_map(|series| self.lines(series)))
                    .chain(curves.filter_map(|curve| self.end_label(curve)))
                    .collect()
            }
            ChartKind::Diagram => self.chart.shapes.iter().map(|shape| shape.mark(self)).collect(),
            ChartKind::Table => Vec::new(),
            ChartKind::Histogram(width) if self.chart.is_stacked => self.stacked_bars(width),
            ChartKind::Histogram(width) => self.grouped_bars(width),
            ChartKind::ClimateDiagram => walter_lieth::data(self),
        }
    }

    /// Each bin's total, divided by the species' shares whatever the scale, and the outline of a pinned run's total.
    fn stacked_bars(&self, width: f64) -> Vec<Mark> {
        let mut marks = Vec::new();
        let (pinned, own): (Vec<_>, Vec<_>) = self.chart.series.iter().partition(|series| series.dashed);
        let bins = self.chart.series.first().map_or(&[][..], |series| &series.points);
        for (bin, &[from, _]) in bins.iter().enumerate() {
            let total = |series: &[&Series]| series.iter().map(|series| series.points[bin][1]).sum::<f64>();
            let corners = |top: f64| {
                let [left, right] = [0.07, 0.93].map(|share| self.to_pixel([from + share * width, top]));
                [left, right.with_y(self.high.y)]
            };
            let own_total = total(&own);
            let [low, high] = corners(own_total);
            let mut bottom = high.y;
            for series in own.iter().filter(|series| series.points[bin][1] > 0.0) {
                let top = bottom - (high.y - low.y) * (series.points[bin][1] / own_total) as f32;
                marks.push(Mark::Box {
                    low: low.with_y(top),
                    high: high.with_y(bottom),
                    colour: series.colour,
                });
                bottom = top;
            }
            if total(&pinned) > 0.0 {
                let [low, high] = corners(total(&pinned));
                marks.push(self.bar_outline(low, high, INK));
            }
        }
        marks
    }

    fn band(&self, band: &Band) -> Vec<Mark> {
        let edge =
            |&[x, low, high]: &[f64; 3]| [low.max(self.chart.y.low), high].map(|y| self.to_pixel([x, y]));
        let edges: Vec<[Vec2; 2]> = band.points.iter().map(edge).collect();
        let parts =
            edges.split(|edge| !edge.iter().all(|pixel| pixel.is_finite())).filter(|edges| edges.len() > 1);
        parts
            .map(|edges| Mark::Band { edges: edges.to_vec(), fill: with_opacity(band.colour, BAND_OPACITY) })
            .collect()
    }

    /// A curve's name, over the last of its points that is in view.
    fn end_label(&self, curve: &Series) -> Option<Mark> {
        let is_in_view = |pixel: &Vec2| (pixel.cmpge(self.low + self.em) & pixel.cmple(self.high)).all();
        let end = curve.points.iter().map(|&point| self.to_pixel(point)).rfind(is_in_view)?;
        let class = curve.name.rsplit(", ").next().unwrap_or_default();
        Some(Mark::Text {
            at: end - Vec2::Y * 0.5 * self.em,
            anchor: Anchor::Right,
            text: one_line(class),
            colour: curve.colour,
        })
    }

    fn bar_outline(&self, low: Vec2, high: Vec2, colour: [u8; 3]) -> Mark {
        let points = vec![low.with_y(high.y), low, high.with_y(low.y), high];
        Mark::Line { points, colour, width: self.em / 12.0, dashed: true }
    }

    /// The species side by side.
    fn grouped_bars(&self, width: f64) -> Vec<Mark> {
        let mut marks = Vec::new();
        // A pinned run's classes are outlines over the bars of the same species.
        let mut names: Vec<&str> = Vec::new();
        for series in &self.chart.series {
            names.extend((!names.contains(&series.name.as_str())).then_some(series.name.as_str()));
        }
        for series in &self.chart.series {
            let slot = names.iter().position(|name| *name == series.name).unwrap_or(0) as f64;
            let bar = 0.86 * width / names.len() as f64;
            for &[from, count] in series.points.iter().filter(|point| point[1] > 0.0) {
                let [low, right] =
                    [slot, slot + 0.92].map(|slot| self.to_pixel([from + 0.07 * width + slot * bar, count]));
                let high = right.with_y(self.high.y);
                marks.push(match series.dashed {
                    true => self.bar_outline(low, high, series.colour.map(|channel| channel / 2 + 127)),
                    false => Mark::Box { low, high, colour: series.colour },
                });
            }
        }
        marks
    }

    fn curve(&self, series: &Series, points: Vec<Vec2>) -> Mark {
        let width = self.em / if series.dashed { 9.0 } else { 6.5 };
        Mark::Line { points, colour: series.colour, width, dashed: series.dashed }
    }

    fn lines(&self, series: &Series) -> Vec<Mark> {
        let pixels: Vec<Vec2> = series.points.iter().map(|&point| self.to_pixel(point)).collect();
        let line = |pixels: &[Vec2]| {
            // Min-max decimation: each column of pixels keeps only its highest and lowest point.
            let columns = pixels
                .chunk_by(|a, b| self.chart.kind == ChartKind::TimeSeries && a.x.floor() == b.x.floor());
            let extremes = |column: &[Vec2]| {
                column.iter().fold([column[0]; 2], |[top, bottom], pixel| {
                    [top.with_y(top.y.min(pixel.y)), bottom.with_y(bottom.y.max(pixel.y))]
                })
            };
            let mut points: Vec<Vec2> = columns.flat_map(extremes).collect();
            points.dedup();
            self.curve(series, points)
        };
        pixels.split(|pixel| !pixel.is_finite()).filter(|pixels| pixels.len() > 1).map(line).collect()
    }
}

impl Shape {
    fn mark(&self, plot: &Plot<'_>) -> Mark {
        let pixel = |point: Vec2| plot.to_pixel(point.as_dvec2().to_array());
        let pixels = |points: &[Vec2]| points.iter().map(|&point| pixel(point)).collect();
        match self {
            Self::Polygon { points, fill, outline } => {
                Mark::Polygon { points: pixels(points), fill: *fill, outline: *outline }
            }
            Self::Line { points, colour, width } => {
                let width = (pixel(Vec2::X * *width).x - pixel(Vec2::ZERO).x).max(plot.em / 16.0);
                Mark::Line { points: pixels(points), colour: *colour, width, dashed: false }
            }
            Self::Band { points, fill } => {
                let edges = points.iter().map(|&[x, low, high]| [low, high].map(|y| pixel(Vec2::new(x, y))));
                Mark::Band { edges: edges.collect(), fill: *fill }
            }
            // On whole pixels, so that no seams show.
            Self::Cell { corners, colour } => {
                let [a, b] = corners.map(|corner| pixel(corner).round());
                Mark::Box { low: a.min(b), high: a.max(b), colour: *colour }
            }
            Self::Label { at, anchor, text } => {
                Mark::Text { at: pixel(*at), anchor: *anchor, text: text.clone(), colour: INK }
            }
        }
    }
}
