//! Notes and errors from reading climate tables.

use super::{Message, Setting, TableNote, Terms};

/// In English.
pub const MONTH_NAMES: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// A unit of a month's mean temperature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TemperatureUnit {
    Celsius,
    Kelvin,
    Fahrenheit,
    TenthsOfCelsius,
}

impl TemperatureUnit {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Celsius => "°C",
            Self::Kelvin => "K",
            Self::Fahrenheit => "°F",
            Self::TenthsOfCelsius => "0.1 °C",
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Celsius => "°C",
            Self::Kelvin => "kelvins",
            Self::Fahrenheit => "degrees Fahrenheit",
            Self::TenthsOfCelsius => "tenths of a degree",
        }
    }

    fn remedy(self) -> &'static str {
        match self {
            Self::Celsius => "head the column `t_c`",
            Self::Kelvin => "subtract 273.15, or head the column `t_k`",
            Self::Fahrenheit => "convert them to °C, or head the column `t_f`",
            Self::TenthsOfCelsius => "divide them by 10",
        }
    }
}

/// A unit of a month's precipitation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrecipitationUnit {
    Millimetres,
    TenthsOfMillimetre,
    Centimetres,
    Inches,
    MillimetresPerDay,
    Metres,
    MetresPerDay,
    MillimetresPerSecond,
}

impl PrecipitationUnit {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Millimetres => "mm",
            Self::TenthsOfMillimetre => "0.1 mm",
            Self::Centimetres => "cm",
            Self::Inches => "in",
            Self::MillimetresPerDay => "mm/d",
            Self::Metres => "m",
            Self::MetresPerDay => "m/d",
            Self::MillimetresPerSecond => "mm/s",
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Millimetres => "millimetres",
            Self::TenthsOfMillimetre => "tenths of a millimetre",
            Self::Centimetres => "centimetres",
            Self::Inches => "inches",
            Self::MillimetresPerDay => "mm a day",
            Self::Metres => "metres",
            Self::MetresPerDay => "metres a day",
            Self::MillimetresPerSecond => "kg/m² a second",
        }
    }
}

/// A year's precipitation as a table gives it, and the units in which it would be a usual one.
#[derive(Clone, Debug, PartialEq)]
pub struct AnnualTotal {
    pub mm: f64,
    /// Each unit, with the millimetres that the total would then be.
    pub likely_units: Vec<(PrecipitationUnit, f64)>,
}

impl AnnualTotal {
    fn english(&self, verdict: &str) -> String {
        let decimals = if self.mm < 10.0 { 2 } else { 0 };
        let units: Vec<String> = self
            .likely_units
            .iter()
            .map(|(unit, mm)| format!("{} ({mm:.0} mm a year)", unit.name()))
            .collect();
        let guess = match units.join(" or ") {
            units if units.is_empty() => "check its unit".to_owned(),
            units => format!("its unit may be {units}"),
        };
        format!("the precipitation adds up to {:.decimals$} mm a year, which is {verdict}; {guess}", self.mm)
    }
}

/// A month of the normals, or of one year of a series.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct MonthRef {
    pub year: Option<i32>,
    /// From 0 for January.
    pub month: usize,
}

fn name_months(months: &[usize], year: Option<i32>) -> String {
    let names: Vec<&str> = months.iter().map(|&month| MONTH_NAMES[month]).collect();
    let numbers: Vec<String> = months.iter().map(|month| (month + 1).to_string()).collect();
    let plural = if months.len() > 1 { "s" } else { "" };
    let year = year.map(|year| format!(" of {year}")).unwrap_or_default();
    format!("month{plural} {} ({}){year}", numbers.join(", "), names.join(", "))
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ClimateNote {
    Table(TableNote),
    TemperatureConverted(TemperatureUnit),
    PrecipitationConverted(PrecipitationUnit),
    VeryDry(AnnualTotal),
    VeryWet(AnnualTotal),
    OutlyingYear {
        year: i32,
        mm: f64,
        median_mm: f64,
    },
    ShortSeries {
        years: usize,
    },
    /// The table gives its station's altitude, and the scenario does not.
    AltitudeNotUsed {
        stated_m: f32,
        assumed_m: f32,
    },
}

impl Message for ClimateNote {
    fn english(&self, terms: &dyn Terms) -> String {
        match self {
            Self::Table(note) => note.english(terms),
            Self::TemperatureConverted(unit) => {
                format!("the temperatures are converted from {}, as their heading says", unit.name())
            }
            Self::PrecipitationConverted(unit) => {
                format!("the precipitation is converted from {}, as its heading says", unit.name())
            }
            Self::VeryDry(total) => format!("{}, but it is read as it stands", total.english("a desert's")),
            Self::VeryWet(total) => format!("{}, but it is read as it stands", total.english("rare")),
            Self::OutlyingYear { year, mm, median_mm } => format!(
                "{year} has {mm:.0} mm of precipitation, where a usual year has {median_mm:.0}; check its values and their unit"
            ),
            Self::ShortSeries { years } => format!(
                "the series has only {years} year{}, so the same weather repeats; a table of normals, with no column of years, varies at random",
                if *years == 1 { "" } else { "s" }
            ),
            Self::AltitudeNotUsed { stated_m, assumed_m } => format!(
                "the table speaks of an altitude of {stated_m:.0} m, but is taken to hold at the growth area's mean of {assumed_m:.0} m; give the station's with {}",
                terms.setting(Setting::ClimateAltitude)
            ),
        }
    }
}

/// `heading` is that of the column, and `cell` is what stands in it.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ClimateError {
    #[error(
        "no line has the headings `month`, `t_c` and `p_mm`; the table begins `{}`. Put those above a row for each month",
        first_line.escape_debug()
    )]
    NoHeadings { first_line: String },
    #[error("there is no column `{wanted}` for {meaning}; there are {}", headings.join(", "))]
    MissingColumn { wanted: &'static str, meaning: &'static str, headings: Vec<String> },
    #[error("two columns are headed `{heading}`; keep one station and one period in a file")]
    RepeatedColumn { heading: String },
    #[error("`{}` is not a month; write 1 to 12, the month's name, or in every row a date such as 1961-07", cell.escape_debug())]
    NotAMonth { cell: String },
    #[error("`{}` is not a year; for normals, leave the column of years out", cell.escape_debug())]
    NotAYear { cell: String },
    #[error("the value of `{heading}` is missing; every month needs one")]
    MissingValue { heading: String },
    #[error("a value is missing from this row, and blanks do not show which")]
    ShortRow,
    #[error(
        "`{heading}` is {value}, which is a code for a missing value; put a measured or estimated one there"
    )]
    MissingValueCode { heading: String, value: f32 },
    #[error("{} missing; a year needs all twelve", name_missing(months, *year))]
    MissingMonths { year: Option<i32>, months: Vec<usize> },
    #[error("{} is repeated from line {first_line}; {}", name_months(&[month.month], month.year), advice_on_repeat(month))]
    RepeatedMonth { month: MonthRef, first_line: usize },
    #[error(
        "there is a gap in the years: {before} is followed by {after}; fill it, or keep the years on one side"
    )]
    YearGap { before: i32, after: i32 },
    #[error(
        "the table holds several {kind}s: `{}` here, and `{}` on line {first_line}; keep the rows of one",
        cell.escape_debug(),
        first.escape_debug()
    )]
    SeveralClimates { kind: &'static str, cell: String, first: String, first_line: usize },
    #[error("a temperature of {value} is no month's mean in {}; the column seems to be in {}, so {}", stated.name(), likely.name(), likely.remedy())]
    WrongTemperatureUnit { value: f32, stated: TemperatureUnit, likely: TemperatureUnit },
    #[error("a temperature of {celsius:.1} °C is no month's mean; check the value and its unit")]
    ImplausibleTemperature { celsius: f64 },
    #[error(
        "the precipitation is {value}, but cannot be negative; if that marks a missing value, put a measured or estimated one there"
    )]
    NegativePrecipitation { value: f32 },
    #[error("{mm:.0} mm is more precipitation than any month has had; check the value and its unit")]
    ImplausiblePrecipitation { mm: f64 },
    #[error("`{heading}` is {value}, but a standard deviation must be from 0 to {limit:.0}")]
    ImplausibleSpread { heading: String, value: f32, limit: f64 },
    #[error(
        "{}. Give each month's total in mm; for a real desert, type its mean temperature and precipitation in place of a table",
        .0.english("too little rain for any forest")
    )]
    TooDry(AnnualTotal),
    #[error("{}. Give each month's total in mm", .0.english("more rain than falls at such temperatures"))]
    TooWet(AnnualTotal),
}

fn name_missing(months: &[usize], year: Option<i32>) -> String {
    format!("{} {}", name_months(months, year), if months.len() > 1 { "are" } else { "is" })
}

fn advice_on_repeat(month: &MonthRef) -> &'static str {
    match month.year {
        Some(_) => "keep one row a month, of one station",
        None => "keep the rows of one station and one period, or for a series add a column `year`",
    }
}
