//! A chart as lines, boxes and text, in pixels from the top left.

use glam::Vec2;

use super::{Chart, ChartKind, Series};

const GRID: [u8; 3] = [52, 56, 58];
pub(super) const INK: [u8; 3] = [200, 204, 204];

#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    Left,
    Middle,
    Right,
}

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
    /// `at` is at the middle of its height.
    Text {
        at: Vec2,
        anchor: Anchor,
        text: String,
        colour: [u8; 3],
    },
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
        let low = low + Vec2::new(4.6, 0.5) * em;
        Self { chart, low, high: (high - Vec2::new(1.0, 1.5) * em).max(low + 1.0), em }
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

    /// The grid lines and tick labels.
    pub fn grid(&self) -> Vec<Mark> {
        let chart = self.chart;
        let size = self.high - self.low;
        let em = self.em;
        let grid_line = |from: Vec2, to: Vec2| Mark::Line {
            points: vec![from, to],
            colour: GRID,
            width: em / 12.0,
            dashed: false,
        };
        let tick_label = |at, anchor, text: Option<String>| Mark::Text {
            at,
            anchor,
            text: text.unwrap_or_default(),
            colour: INK,
        };
        let mut marks = vec![grid_line(self.low.with_y(self.high.y), self.high)];
        for tick in chart.x.ticks(size.x / (4.5 * em)) {
            let foot = self.to_pixel([tick, 1.0]).with_y(self.high.y);
            marks.extend([
                grid_line(foot.with_y(self.low.y), foot),
                tick_label(foot + Vec2::Y * 0.8 * em, Anchor::Middle, chart.x.text(tick)),
            ]);
        }
        for tick in chart.y.ticks(size.y / (1.7 * em)) {
            let end = self.to_pixel([1.0, tick]).with_x(self.low.x);
            marks.extend([
                grid_line(end, end.with_x(self.high.x)),
                tick_label(end - Vec2::X * 0.4 * em, Anchor::Right, chart.y.text(tick)),
            ]);
        }
        marks
    }

    /// The series, which are to be clipped to the axes.
    pub fn data(&self) -> Vec<Mark> {
        let mut marks: Vec<Mark> =
            self.chart.reference_line.iter().flat_map(|reference_line| self.lines(reference_line)).collect();
        let ChartKind::Histogram(width) = self.chart.kind else {
            marks.extend(self.chart.series.iter().rev().flat_map(|series| self.lines(series)));
            return marks;
        };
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
                    true => Mark::Line {
                        points: vec![low.with_y(high.y), low, right, high],
                        colour: series.colour.map(|channel| channel / 2 + 127),
                        width: self.em / 12.0,
                        dashed: true,
                    },
                    false => Mark::Box { low, high, colour: series.colour },
                });
            }
        }
        marks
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
            Mark::Line {
                points,
                colour: series.colour,
                width: self.em / if series.dashed { 9.0 } else { 6.5 },
                dashed: series.dashed,
            }
        };
        pixels.split(|pixel| !pixel.is_finite()).filter(|pixels| pixels.len() > 1).map(line).collect()
    }
}
