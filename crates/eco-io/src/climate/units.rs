//! A month as its table gives it, and its conversion to degrees Celsius and millimetres.

use crate::message::{ClimateNote, MonthRef, PrecipitationUnit, TemperatureUnit};

const DAYS: [f64; 12] = [31.0, 28.25, 31.0, 30.0, 31.0, 30.0, 31.0, 31.0, 30.0, 31.0, 30.0, 31.0];
const SECONDS_PER_DAY: f64 = 86_400.0;
const MM_PER_INCH: f64 = 25.4;
const FREEZING_K: f64 = 273.15;
const FREEZING_F: f64 = 32.0;
const FAHRENHEIT_PER_CELSIUS: f64 = 1.8;

/// One row, in the table's own units.
pub(super) struct MonthRow {
    pub line: usize,
    pub date: MonthRef,
    pub temperature: f64,
    pub precipitation: f64,
    pub temperature_spread: Option<f64>,
    pub precipitation_spread: Option<f64>,
}

/// A month's standard deviations, where its table gives them.
pub(super) struct Spread {
    pub celsius: Option<f32>,
    pub mm: Option<f32>,
}

/// The units of a table. A standard deviation has that of its mean.
#[derive(Clone, Copy)]
pub(super) struct Units {
    pub temperature: TemperatureUnit,
    pub precipitation: PrecipitationUnit,
}

impl Units {
    pub fn celsius(self, row: &MonthRow) -> f64 {
        to_celsius(row.temperature, self.temperature)
    }

    pub fn millimetres(self, row: &MonthRow) -> f64 {
        row.precipitation * mm_per_unit(self.precipitation, row.date.month)
    }

    pub fn spread(self, row: &MonthRow) -> Spread {
        let degree_c = to_celsius(1.0, self.temperature) - to_celsius(0.0, self.temperature);
        let unit_mm = mm_per_unit(self.precipitation, row.date.month);
        Spread {
            celsius: row.temperature_spread.map(|spread| (spread * degree_c) as f32),
            mm: row.precipitation_spread.map(|spread| (spread * unit_mm) as f32),
        }
    }

    /// A note for each unit that is converted.
    pub fn notes(self) -> Vec<ClimateNote> {
        let mut notes = Vec::new();
        if self.temperature != TemperatureUnit::Celsius {
            notes.push(ClimateNote::TemperatureConverted(self.temperature));
        }
        if self.precipitation != PrecipitationUnit::Millimetres {
            notes.push(ClimateNote::PrecipitationConverted(self.precipitation));
        }
        notes
    }
}

pub(super) fn to_celsius(value: f64, unit: TemperatureUnit) -> f64 {
    match unit {
        TemperatureUnit::Celsius => value,
        TemperatureUnit::Kelvin => value - FREEZING_K,
        TemperatureUnit::Fahrenheit => (value - FREEZING_F) / FAHRENHEIT_PER_CELSIUS,
        TemperatureUnit::TenthsOfCelsius => value / 10.0,
    }
}

/// The millimetres that fall in `month` for each unit of its precipitation.
pub(super) fn mm_per_unit(unit: PrecipitationUnit, month: usize) -> f64 {
    match unit {
        PrecipitationUnit::Millimetres => 1.0,
        PrecipitationUnit::TenthsOfMillimetre => 0.1,
        PrecipitationUnit::Centimetres => 10.0,
        PrecipitationUnit::Inches => MM_PER_INCH,
        PrecipitationUnit::MillimetresPerDay => DAYS[month],
        PrecipitationUnit::Metres => 1000.0,
        PrecipitationUnit::MetresPerDay => 1000.0 * DAYS[month],
        PrecipitationUnit::MillimetresPerSecond => SECONDS_PER_DAY * DAYS[month],
    }
}
