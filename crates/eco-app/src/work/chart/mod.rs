//! Charts of a run. The window and the exported picture draw the same marks, and the exported table holds
//! the same points.

mod axis;
mod export;
mod layout;
mod topics;

pub use self::axis::Axis;
pub use self::export::EXTENSIONS;
pub use self::layout::{Anchor, Mark, Plot};
pub use self::topics::{Question, Study, Topic};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    /// Lines through the years.
    Years,
    /// Bars for classes of this width.
    Classes(f64),
    /// Lines of one measure against another, with a point for each year.
    Trace,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Series {
    pub name: String,
    pub colour: [u8; 3],
    /// That of a pinned run, or a line to compare with.
    pub dashed: bool,
    /// NaN leaves a gap.
    pub points: Vec<[f64; 2]>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Chart {
    pub title: String,
    pub form: Form,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    /// A line that theory predicts.
    pub guide: Option<Series>,
}

impl Chart {
    /// What to say of a series in a year, or in the class that holds `at`.
    pub fn reading(&self, series: &Series, at: f64) -> Option<String> {
        let text = match self.form {
            Form::Years if at > series.points.last()?[0] + 4.0 => return None,
            Form::Years | Form::Classes(_) => self
                .y
                .text(series.points[..series.points.partition_point(|point| point[0] <= at)].last()?[1])?,
            Form::Trace => {
                let (now, before) =
                    (series.points.get(at as usize)?, series.points.get((at as usize).saturating_sub(10))?);
                let slope = (now[1] / before[1]).ln() / (now[0] / before[0]).ln();
                let slope = if slope.abs() < 10.0 { format!(", slope {slope:.2}") } else { String::new() };
                format!("{}/ha{slope}", self.x.text(now[0])?)
            }
        };
        Some(text)
    }
}
