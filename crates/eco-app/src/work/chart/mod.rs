//! Charts of a run. The window and the exported picture draw the same marks, and the exported table holds
//! the same points.

mod axis;
mod climate;
mod drawing;
mod export;
mod layout;
mod spec;
mod topic;

use eco_io::tables::Cell;

pub use self::axis::Axis;
pub use self::climate::{climate_diagram, month_name};
pub use self::drawing::Anchor;
pub use self::export::EXTENSIONS;
pub use self::layout::{Mark, Plot};
#[cfg(test)]
pub use self::spec::{CAUSE_COLOURS, COLD_COLOUR, DROUGHT_COLOUR, TOTAL_COLOUR};
pub use self::spec::{ChartSpec, OtherRun, YIELD_COLOUR};
pub use self::topic::{Topic, TopicGroup};
use crate::language::fixed;

/// The colour of text.
const INK: [u8; 3] = [200, 204, 204];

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
    /// Shapes that are drawn to one scale on both axes.
    Diagram,
    /// Rows of text, with no axes.
    Table,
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
    /// True for a second run and for a reference line.
    pub dashed: bool,
    /// NaN leaves a gap.
    pub points: Vec<[f64; 2]>,
}

impl Series {
    /// An entry of a legend, with no points.
    pub fn key(name: &str, colour: [u8; 3]) -> Self {
        Self { name: name.to_owned(), colour, dashed: false, points: Vec::new() }
    }
}

/// The range of many runs.
#[derive(Clone, Debug, PartialEq)]
pub struct Band {
    pub colour: [u8; 3],
    /// Each year, with the least and the greatest value.
    pub points: Vec<[f64; 3]>,
}

/// What a chart saves as CSV, if that is not its series.
#[derive(Clone, Debug, PartialEq)]
pub struct Table {
    header: Vec<&'static str>,
    rows: Vec<Vec<Cell>>,
}

impl Table {
    fn new(header: &[&'static str], rows: Vec<Vec<Cell>>) -> Self {
        Self { header: header.to_vec(), rows }
    }
}

/// A row of a [`ChartKind::Table`].
#[derive(Clone, Debug, PartialEq)]
pub struct TextRow {
    pub colour: [u8; 3],
    pub cells: Vec<String>,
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
    /// What its dashed series are of.
    pub other_run: OtherRun,
    /// If there are any, one for each series.
    pub bands: Vec<Band>,
    /// The legend's entry for a yield table, and its site classes.
    pub yield_curves: Option<(String, Vec<Series>)>,
    pub shapes: Vec<drawing::Shape>,
    pub text: Vec<TextRow>,
    pub table: Option<Table>,
    /// What the user must do before there is anything to show.
    pub missing: Option<Missing>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Missing {
    Transect,
    Tree,
}

impl Chart {
    /// A chart with nothing in it.
    fn new(title: String, kind: ChartKind, x: Axis, y: Axis) -> Self {
        Self {
            title,
            kind,
            x,
            y,
            series: Vec::new(),
            is_stacked: false,
            reference_line: None,
            other_run: OtherRun::Pinned,
            bands: Vec::new(),
            yield_curves: None,
            shapes: Vec::new(),
            text: Vec::new(),
            table: None,
            missing: None,
        }
    }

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
                let slope = if slope.abs() < MAX_SHOWN_SLOPE {
                    ", ".to_owned() + &tr!("chart-slope", slope = fixed(slope, 2))
                } else {
                    String::new()
                };
                let density = if self.y.is_density { self.y.text(now[1]) } else { self.x.text(now[0]) };
                format!("{}/ha{slope}", density?)
            }
            ChartKind::Diagram | ChartKind::Table => return None,
            ChartKind::ClimateDiagram => climate::value_text(series, series.points.get(at as usize)?[1]),
        };
        Some(text)
    }

    /// In a climate diagram, a series' mean or sum over the year.
    pub fn yearly_text(&self, series: &Series) -> Option<String> {
        (self.kind == ChartKind::ClimateDiagram).then(|| climate::yearly_text(series))
    }
}
