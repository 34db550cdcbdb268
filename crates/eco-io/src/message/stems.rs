//! Notes and errors from reading tables of stems.

use std::fmt;

use glam::DVec2;

use super::{FieldNames, Message, Setting, Terms};

/// The start of a list that may be too long to show.
#[derive(Clone, Debug, PartialEq)]
pub struct Excerpt<T> {
    pub first: Vec<T>,
    /// The length of the whole list.
    pub total: usize,
}

impl<T> Excerpt<T> {
    const MAX_SHOWN: usize = 8;

    pub(crate) fn of(mut items: impl Iterator<Item = T>) -> Self {
        let first: Vec<T> = items.by_ref().take(Self::MAX_SHOWN).collect();
        Self { total: first.len() + items.count(), first }
    }

    fn english(&self, word: impl Fn(&T) -> String) -> String {
        let list = self.first.iter().map(word).collect::<Vec<_>>().join(", ");
        if self.total > self.first.len() { format!("{list} and more") } else { list }
    }
}

/// A bounding box in map coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: DVec2,
    pub max: DVec2,
}

impl fmt::Display for Bounds {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let min = self.min.as_vec2();
        let max = self.max.as_vec2();
        write!(formatter, "x {}–{}, y {}–{}", min.x, max.x, min.y, max.y)
    }
}

/// Why a row gives no stem. The reasons are reported in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
#[non_exhaustive]
pub enum SkipReason {
    #[error("a coordinate is missing")]
    MissingCoordinate,
    #[error("a value is missing, and blanks do not show which")]
    MissingValue,
    #[error("a value is not a number")]
    NotANumber,
    #[error("in water, or where the terrain has no data")]
    NoSoil,
    #[error("neither height nor diameter is given")]
    NoSize,
    #[error("the height or the diameter is no tree's")]
    ImpossibleSize,
    #[error("outside the event's area")]
    OutsideEventArea,
    #[error("outside the growth area")]
    OutsideGrowthArea,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum StemNote {
    Placed {
        placed: usize,
        total: usize,
    },
    /// `codes` holds each code that stands for no species, with its number of rows.
    UnknownSpecies {
        lines: Excerpt<usize>,
        codes: Excerpt<(String, usize)>,
    },
    Skipped {
        lines: Excerpt<usize>,
        reason: SkipReason,
    },
    TooTall {
        count: usize,
    },
    NotUtf8,
    HeightsFromDiameter {
        count: usize,
        unit_in_doubt: bool,
    },
    DiametersFromHeight {
        count: usize,
    },
    PlotCentred,
    SpeciesAssumed {
        name: String,
    },
}

impl Message for StemNote {
    fn english(&self, terms: &dyn Terms) -> String {
        let left_out = |lines: &Excerpt<usize>| {
            let plural = if lines.total > 1 { "s" } else { "" };
            format!("{} left out, on line{plural} {}", lines.total, lines.english(usize::to_string))
        };
        match self {
            Self::Placed { placed, total } => format!("{placed} of {total} stems were placed"),
            Self::UnknownSpecies { lines, codes } => format!(
                "{}: no species of the scenario for {}; map codes with {}",
                left_out(lines),
                codes.english(|(code, rows)| format!("{} ({rows})", terms.quote(&code.escape_debug().to_string()))),
                terms.setting(Setting::StemSpecies)
            ),
            Self::Skipped { lines, reason } => format!("{}: {reason}", left_out(lines)),
            Self::TooTall { count } => {
                format!("{count} are taller than their species grows, and start at its full height")
            }
            Self::NotUtf8 => "the file is not UTF-8, so its accents were read as Western European".into(),
            Self::HeightsFromDiameter { count, unit_in_doubt: false } => {
                format!("{count} heights are estimated from the diameter")
            }
            Self::HeightsFromDiameter { count, unit_in_doubt: true } => format!(
                "{count} heights are estimated from the diameter, taken as centimetres; if it is not, put the unit in the heading, as in {}",
                terms.quote("dbh (mm)")
            ),
            Self::DiametersFromHeight { count } => format!("{count} diameters are estimated from the height"),
            Self::PlotCentred => {
                "the coordinates are not this land's, so the plot is put on dry ground near the middle of the growth area".into()
            }
            Self::SpeciesAssumed { name } => format!(
                "there is no column of species, so all are {name}; choose another with {}",
                terms.setting(Setting::StemSpecies)
            ),
        }
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}", self.english(&FieldNames))]
#[non_exhaustive]
pub enum StemError {
    /// `x` and `y` are the headings that were looked for.
    NoCoordinateHeadings {
        x: String,
        y: String,
        first_line: String,
    },
    UnknownRole {
        role: String,
        known: &'static [&'static str],
    },
    NoSuchColumn {
        heading: String,
        headings: Vec<String>,
    },
    NoSizeColumn {
        headings: Vec<String>,
    },
    NoReadableRow {
        first_reason: SkipReason,
    },
    ImplausibleHeight {
        height_m: f64,
    },
    ImplausibleDiameter {
        diameter_cm: f32,
    },
    OffTerrain {
        stems: Bounds,
        terrain: Bounds,
    },
}

impl Message for StemError {
    fn english(&self, terms: &dyn Terms) -> String {
        match self {
            Self::NoCoordinateHeadings { x, y, first_line } => format!(
                "no line has the headings `{x}` and `{y}`, or others that are usual for coordinates; the table begins `{}`. Add headings, or name the columns with {}",
                first_line.escape_debug(),
                terms.setting(Setting::StemColumns)
            ),
            Self::UnknownRole { role, known } => {
                format!("a column cannot be `{role}`; it can be {}", known.join(", "))
            }
            Self::NoSuchColumn { heading, headings } => {
                format!("there is no column `{heading}`; there are {}", headings.join(", "))
            }
            Self::NoSizeColumn { headings } => format!(
                "none of the columns {} is known as a height or a diameter; name one with {}",
                headings.join(", "),
                terms.setting(Setting::StemColumns)
            ),
            Self::NoReadableRow { first_reason } => format!("no row can be read; in this one {first_reason}"),
            Self::ImplausibleHeight { height_m } => {
                format!(
                    "a height of {height_m} m is no tree's; put the unit in the heading, as in `height (cm)`"
                )
            }
            Self::ImplausibleDiameter { diameter_cm } => format!(
                "diameters such as {diameter_cm} do not seem to be centimetres; put the unit in the heading, as in `dbh (mm)`, `dbh (m)` or `dbh (cm)`"
            ),
            Self::OffTerrain { stems, terrain } => format!(
                "no stem is on the terrain: they lie in {stems}, and it in {terrain}. To put the plot in the middle of the growth area, choose centred with {}",
                terms.setting(Setting::StemPlacing)
            ),
        }
    }
}
