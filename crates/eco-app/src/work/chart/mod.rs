//! Charts of a run. The window and the exported picture draw the same marks, and the exported table holds
//! the same points.

mod axis;
mod climate;
mod export;
mod layout;
mod spec;
mod topic;

pub use self::axis::Axis;
pub use self::climate::{climate_diagram, month_name};
pub use self::export::EXTENSIONS;
pub use self::layout::{Anchor, Mark, Plot};
pub use self::spec::{ChartSpec, RunResults};
pub use self::topic::Topic;

/// A series that is not sampled every year keeps its last value for this long.
const MAX_SAMPLE_GAP_YEARS: f64 = 4.0;
/// The log-log slope of a trajectory is measured over this many years.
const SLOPE_WINDOW_YEARS: usize = 10;
const MAX_SHOWN_SLOPE: f64 = 10.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ChartKind {
    /// Lines against the year.
    TimeSeries,
    /// Bars for bins of this width.
    Histogram(f64),
    /// Lines of one measure against another, with a point for each year.
    Trajectory,
    /// Walter and Lieth's: temperature and precipitation, with a point at the start of each month from 0 to 11.
    ClimateDiagram,
}

impl ChartKind {
    /// Whether its points are years of the run.
    pub fn follows_years(self) -> bool {
        matches!(self, Self::TimeSeries | Self::Trajectory)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub name: String,
    pub colour: [u8; 3],
    /// True for a pinned run and for a reference line.
    pub dashed: bool,
    /// NaN leaves a gap.
    pub points: Vec<[f64; 2]>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Chart {
    pub title: String,
    pub kind: ChartKind,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    /// Whether a histogram has one bar in each bin, which the species divide by their shares, or a bar for each.
    pub is_stacked: bool,
    /// A line that theory predicts.
    pub reference_line: Option<Series>,
}

impl Chart {
    /// The legend's text for a series in the year `at`, or in the bin or the month that holds `at`.
    pub fn value_text(&self, series: &Series, at: f64) -> Option<String> {
        let text = match self.kind {
            ChartKind::TimeSeries if at > series.points.last()?[0] + MAX_SAMPLE_GAP_YEARS => return None,
            ChartKind::TimeSeries | ChartKind::Histogram(_) => self
                .y
                .text(series.points[..series.points.partition_point(|point| point[0] <= at)].last()?[1])?,
            ChartKind::Trajectory => {
                let now = series.points.get(at as usize)?;
                let before = series.points.get((at as usize).saturating_sub(SLOPE_WINDOW_YEARS))?;
                let slope = (now[1] / before[1]).ln() / (now[0] / before[0]).ln();
                let slope =
                    if slope.abs() < MAX_SHOWN_SLOPE { format!(", slope {slope:.2}") } else { String::new() };
                let density = if self.y.is_density { self.y.text(now[1]) } else { self.x.text(now[0]) };
                format!("{}/ha{slope}", density?)
            }
            ChartKind::ClimateDiagram => climate::value_text(series, series.points.get(at as usize)?[1]),
        };
        Some(text)
    }

    /// In a climate diagram, a series' mean or sum over the year.
    pub fn yearly_text(&self, series: &Series) -> Option<String> {
        (self.kind == ChartKind::ClimateDiagram).then(|| climate::yearly_text(series))
    }
}
