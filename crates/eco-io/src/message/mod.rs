//! Notes and errors as typed values, with one file for each reader.
//!
//! A front end can match on them to word them in any language. [`Message::english`] gives the English
//! sentence in the front end's own [`Terms`], and `Display` gives it in terms that suit any program.

mod climate;
mod elevation;
mod error;
mod file;
mod format;
mod import;
mod plan;
mod ron;
mod run;
mod stems;
mod table;
mod yield_table;

use std::fmt;

pub use self::climate::{
    AnnualTotal, ClimateError, ClimateNote, MONTH_NAMES, MonthRef, PrecipitationUnit, TemperatureUnit,
};
pub use self::elevation::{ElevationError, ElevationNote};
pub(crate) use self::error::ParseError;
pub use self::error::{Error, Subject};
pub use self::file::{FileError, NumberError, WriteError};
pub use self::format::{FileFormat, Wanted};
pub use self::import::{ImportError, ImportNote};
pub use self::plan::{ClimateLimit, EventRef, PlanError, PlanNote};
pub use self::ron::RonError;
pub use self::run::RunError;
pub use self::stems::{Bounds, Excerpt, SkipReason, StemError, StemNote};
pub use self::table::{ColumnUse, Role, TableError, TableNote};
pub use self::yield_table::YieldTableError;

/// A setting that a message tells the user to change. It is exhaustive, so that a front end cannot
/// compile without a name for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    CellSize,
    HeightScale,
    GrowthArea,
    StemSpecies,
    StemColumns,
    StemPlacing,
    StemUnits,
    StemCensus,
    StemPlot,
    Species,
    Climate,
    ClimateAltitude,
    SoilWater,
    Calibrations,
}

/// How a front end writes the parts of a message that depend on it.
pub trait Terms {
    /// What the user knows a setting as.
    fn setting(&self, setting: Setting) -> String;

    /// Text from the user's file, or to be typed, set off from the sentence of a note.
    fn quote(&self, text: &str) -> String {
        format!("`{text}`")
    }
}

/// The terms of `Display`: a setting is named by its field in a scenario.
pub(crate) struct FieldNames;

impl Terms for FieldNames {
    fn setting(&self, setting: Setting) -> String {
        self.quote(match setting {
            Setting::CellSize => "cell_size",
            Setting::HeightScale => "height_scale",
            Setting::GrowthArea => "area",
            Setting::StemSpecies => "species",
            Setting::StemColumns => "columns",
            Setting::StemPlacing => "placing",
            Setting::StemUnits => "units",
            Setting::StemCensus => "census",
            Setting::StemPlot => "plot",
            Setting::Species => "species",
            Setting::Climate => "model.climate",
            Setting::ClimateAltitude => "climate_altitude",
            Setting::SoilWater => "soil_water",
            Setting::Calibrations => "calibrations",
        })
    }
}

/// A note or an error.
pub trait Message {
    /// The message in English, with no capital and no full stop.
    fn english(&self, terms: &dyn Terms) -> String;
}

/// Something that a reader assumed or left out, which the user should be told.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Note {
    Climate { file_name: String, note: ClimateNote },
    Elevation(ElevationNote),
    Import(ImportNote),
    Plan(PlanNote),
    Stems(StemNote),
    YieldTable { file_name: String, note: TableNote },
}

impl Note {
    /// Whether it only says how a file was read, and doubts nothing.
    pub fn is_routine(&self) -> bool {
        let is_routine = |note: &TableNote| match note {
            TableNote::Columns(_) => true,
            TableNote::Sheet { others, .. } => others.is_empty(),
            TableNote::OtherColumn { .. } => false,
        };
        match self {
            Self::Climate { note: ClimateNote::Table(note), .. }
            | Self::Elevation(ElevationNote::Table(note))
            | Self::YieldTable { note, .. }
            | Self::Stems(StemNote::Table(note)) => is_routine(note),
            Self::Elevation(ElevationNote::TilesJoined { .. } | ElevationNote::MemberRead { .. })
            | Self::Stems(StemNote::Placed { .. } | StemNote::Spread { .. } | StemNote::SpeciesRead(_)) => {
                true
            }
            _ => false,
        }
    }
}

impl Message for Note {
    fn english(&self, terms: &dyn Terms) -> String {
        match self {
            Self::Climate { file_name, note } => format!("{file_name}: {}", note.english(terms)),
            Self::YieldTable { file_name, note } => format!("{file_name}: {}", note.english(terms)),
            Self::Elevation(note) => note.english(terms),
            Self::Import(note) => note.english(terms),
            Self::Plan(note) => note.english(terms),
            Self::Stems(note) => note.english(terms),
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.english(&FieldNames))
    }
}

/// Notes as the text that the public interface gives.
pub(crate) fn to_strings(notes: &[Note]) -> Vec<String> {
    notes.iter().map(Note::to_string).collect()
}

/// The cause of an [`Error`]. A field named `detail` holds the text of the operating system or
/// of another library.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file was read, and a model refuses what it holds.
    #[error(transparent)]
    Model(#[from] eco_core::Error),
    #[error(transparent)]
    File(#[from] FileError),
    #[error("cannot be written: {0}")]
    Write(#[from] WriteError),
    #[error(transparent)]
    Number(#[from] NumberError),
    #[error(transparent)]
    Ron(#[from] RonError),
    #[error(transparent)]
    Elevation(#[from] ElevationError),
    #[error(transparent)]
    Import(#[from] ImportError),
    #[error(transparent)]
    Table(#[from] TableError),
    #[error(transparent)]
    Stems(#[from] StemError),
    #[error(transparent)]
    Climate(#[from] ClimateError),
    #[error(transparent)]
    YieldTable(#[from] YieldTableError),
    #[error(transparent)]
    Plan(#[from] PlanError),
    #[error(transparent)]
    Run(#[from] RunError),
    /// The error is in another file that this one refers to.
    #[error(transparent)]
    Referenced(#[from] Error),
}

impl Message for ErrorKind {
    fn english(&self, terms: &dyn Terms) -> String {
        match self {
            Self::Stems(error) => error.english(terms),
            Self::Referenced(error) => error.english(terms),
            names_no_setting => names_no_setting.to_string(),
        }
    }
}
