//! Notes and errors that any table can have.

use super::{Message, Setting, Terms};

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Role {
    X,
    Y,
    Distance,
    Azimuth,
    Genus,
    Species,
    Height,
    /// The altitude of a tree's top.
    Top,
    Diameter,
    Girth,
    Age,
    Status,
    Census,
    Plot,
    /// The stems on a hectare that a row stands for.
    Density,
    Count,
    PlotArea,
    Longitude,
    Latitude,
    Elevation,
    Year,
    Month,
    Temperature,
    Precipitation,
    TemperatureSpread,
    PrecipitationSpread,
    BasalArea,
    TopHeight,
    Volume,
    Increment,
}

impl Role {
    /// Its key in a scenario or a flag, or the heading that is sure to be taken for it.
    pub fn key(self) -> &'static str {
        self.names()[0]
    }

    pub fn english(self) -> &'static str {
        self.names()[1]
    }

    fn names(self) -> [&'static str; 2] {
        match self {
            Self::X => ["x", "x (east)"],
            Self::Y => ["y", "y (north)"],
            Self::Distance => ["distance", "distance"],
            Self::Azimuth => ["azimuth", "azimuth"],
            Self::Genus => ["genus", "genus"],
            Self::Species => ["species", "species"],
            Self::Height => ["height", "height"],
            Self::Top => ["top", "altitude of the top"],
            Self::Diameter => ["diameter", "diameter"],
            Self::Girth => ["girth", "girth"],
            Self::Age => ["age", "age"],
            Self::Status => ["status", "status"],
            Self::Census => ["census", "census"],
            Self::Plot => ["plot", "plot"],
            Self::Density => ["density", "stem density"],
            Self::Count => ["count", "count"],
            Self::PlotArea => ["plot_area", "plot area"],
            Self::Longitude => ["x", "longitude"],
            Self::Latitude => ["y", "latitude"],
            Self::Elevation => ["z", "elevation"],
            Self::Year => ["year", "year"],
            Self::Month => ["month", "month"],
            Self::Temperature => ["t_c", "temperature"],
            Self::Precipitation => ["p_mm", "precipitation"],
            Self::TemperatureSpread => ["t_sd", "temperature's standard deviation"],
            Self::PrecipitationSpread => ["p_sd", "precipitation's standard deviation"],
            Self::BasalArea => ["basal_area", "basal area"],
            Self::TopHeight => ["top_height", "top height"],
            Self::Volume => ["volume", "volume"],
            Self::Increment => ["increment", "increment"],
        }
    }
}

/// A column that was read.
#[derive(Clone, Debug, PartialEq)]
pub struct ColumnUse {
    pub role: Role,
    pub heading: String,
    /// The symbol of its unit.
    pub unit: Option<&'static str>,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum TableNote {
    Columns(Vec<ColumnUse>),
    /// `others` are the sheets that could have been read too.
    Sheet {
        name: String,
        others: Vec<String>,
    },
    /// Two columns could have the role. With no `setting` to choose by, the user renames one.
    OtherColumn {
        role: Role,
        taken: String,
        other: String,
        setting: Option<Setting>,
    },
}

impl Message for TableNote {
    fn english(&self, terms: &dyn Terms) -> String {
        match self {
            Self::Columns(columns) => {
                let word = |column: &ColumnUse| {
                    let unit = match column.unit {
                        Some("°") => " in degrees".to_owned(),
                        unit => unit.map(|unit| format!(" in {unit}")).unwrap_or_default(),
                    };
                    format!("{} as {}{unit}", terms.quote(&column.heading), column.role.english())
                };
                format!("read {}", columns.iter().map(word).collect::<Vec<_>>().join(", "))
            }
            Self::Sheet { name, others } => match others.first() {
                None => format!("the table is read from {}", terms.quote(name)),
                Some(other) => format!(
                    "the table is read from {}, though {} has one too; to read that, move it to the front or save it alone",
                    terms.quote(name),
                    terms.quote(other)
                ),
            },
            Self::OtherColumn { role, taken, other, setting } => {
                let remedy = match setting {
                    Some(setting) => format!(
                        "set {} with {}",
                        terms.quote(&format!("{}={other}", role.key())),
                        terms.setting(*setting)
                    ),
                    None => format!("give it alone the heading {}", terms.quote(role.key())),
                };
                format!(
                    "{} is taken as {}, but {} could be too; to take that, {remedy}",
                    terms.quote(taken),
                    role.english(),
                    terms.quote(other)
                )
            }
        }
    }
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TableError {
    #[error("this row has {cells} cells under {headings} headings; {}", advice_on_cells(*separator))]
    TooManyCells { cells: usize, headings: usize, separator: char },
    #[error("there are headings, but no rows under them")]
    NoRows,
    #[error("the table has more than the limit of {} million cells", limit / 1_000_000)]
    TooLarge { limit: usize },
    #[error("the workbook is damaged, or has a password ({detail}); save it again as .xlsx or CSV")]
    DamagedWorkbook { detail: String },
    #[error("the sheet's cells are not stored in order; open it and save it again")]
    CellsOutOfOrder,
}

fn advice_on_cells(separator: char) -> &'static str {
    match separator {
        ' ' => "put names that hold blanks in quotes",
        _ => "a decimal comma needs semicolons between the columns",
    }
}
