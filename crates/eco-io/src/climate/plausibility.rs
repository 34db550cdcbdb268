//! Tells weather from missing-value codes, typing errors and numbers in another unit.

use std::ops::RangeInclusive;

use super::calendar::Year;
use super::rows::MonthTable;
use super::units::{MonthRow, Units, mm_per_unit, to_celsius};
use crate::message::{
    AnnualTotal, ClimateError, ClimateNote, ParseError, PrecipitationUnit, TemperatureUnit,
};

/// The monthly means of any place with plants, and the widest range of them in one place.
const MONTH_MEANS_C: RangeInclusive<f64> = -60.0..=40.0;
const MAX_RANGE_C: f64 = 75.0;

/// If one temperature in this many is impossible, the unit is wrong and not the single value.
const ROWS_PER_WRONG_UNIT: usize = 8;

/// No table has a temperature beyond this in any unit.
const MAX_TEMPERATURE_IN_ANY_UNIT: f64 = 900.0;

const MAX_MONTH_MM: f64 = 9_500.0;
const MAX_SPREAD_C: f64 = 10.0;

/// A code such as 999 could be a month's precipitation, but not where no other month has this much.
const MONSOON_MONTH_MM: f64 = 500.0;

/// A drier year carries no forest. It is also what a year of 1,200 mm adds up to in centimetres.
const MIN_YEAR_MM: f64 = 120.0;

/// A year outside this range gets a note.
const USUAL_YEAR_MM: RangeInclusive<f64> = 250.0..=3_500.0;

/// The wettest places that have a winter, which is a month below `WINTER_C`, and the wettest of all.
const MAX_TEMPERATE_YEAR_MM: f64 = 7_000.0;
const MAX_YEAR_MM: f64 = 13_000.0;
const WINTER_C: f64 = 5.0;

/// A year of a series gets a note if it is this many times wetter or drier than the median.
const OUTLYING_YEAR_RATIO: f64 = 5.0;

/// Whether a number is one of those that stand for no measurement: −99.9, 9999, −32768, 1e20 and their like.
fn looks_like_code(value: f64) -> bool {
    const FILL_VALUES: [f64; 4] = [7777.0, 8888.0, 32767.0, 32768.0];
    const MIN_FLOAT_FILL: f64 = 1e9;
    let size = value.abs();
    let is_all_nines = size >= 99.0 && size.to_string().chars().all(|digit| matches!(digit, '9' | '.'));
    is_all_nines || FILL_VALUES.contains(&size) || size >= MIN_FLOAT_FILL
}

fn code_error(row: &MonthRow, heading: &str, value: f64) -> ParseError {
    ParseError::at(
        row.line,
        ClimateError::MissingValueCode { heading: heading.to_owned(), value: value as f32 },
    )
}

/// Refuses a table with a value that no month can have.
pub(super) fn check_values(table: &MonthTable) -> Result<(), ParseError> {
    check_temperatures(table)?;
    check_precipitation(table)?;
    for row in &table.rows {
        let spread = table.units.spread(row);
        for (heading, given, converted, limit) in [
            (&table.headings.temperature_spread, row.temperature_spread, spread.celsius, MAX_SPREAD_C),
            (&table.headings.precipitation_spread, row.precipitation_spread, spread.mm, MAX_MONTH_MM),
        ] {
            let Some((given, converted)) = given.zip(converted) else { continue };
            if (0.0..=limit).contains(&converted.into()) {
                continue;
            }
            if looks_like_code(given) {
                return Err(code_error(row, heading, given));
            }
            let error = ClimateError::ImplausibleSpread { heading: heading.clone(), value: converted, limit };
            return Err(ParseError::at(row.line, error));
        }
    }
    Ok(())
}

fn check_temperatures(table: &MonthTable) -> Result<(), ParseError> {
    let impossible: Vec<&MonthRow> =
        table.rows.iter().filter(|row| !MONTH_MEANS_C.contains(&table.units.celsius(row))).collect();
    let Some(&first) = impossible.first() else { return Ok(()) };

    // In tenths of a degree 99 is a temperature, so small codes count only where nothing else is wrong.
    let are_all_codes = impossible.iter().all(|row| looks_like_code(row.temperature));
    let is_code = |row: &&&MonthRow| {
        looks_like_code(row.temperature)
            && (are_all_codes || row.temperature.abs() > MAX_TEMPERATURE_IN_ANY_UNIT)
    };
    if let Some(row) = impossible.iter().find(is_code) {
        return Err(code_error(row, &table.headings.temperature, row.temperature));
    }

    let explains_all = |unit: &TemperatureUnit| {
        let celsius = || table.rows.iter().map(|row| to_celsius(row.temperature, *unit));
        let range_c = celsius().fold(f64::MIN, f64::max) - celsius().fold(f64::MAX, f64::min);
        celsius().all(|celsius| MONTH_MEANS_C.contains(&celsius)) && range_c <= MAX_RANGE_C
    };
    let units = [
        TemperatureUnit::Celsius,
        TemperatureUnit::Kelvin,
        TemperatureUnit::Fahrenheit,
        TemperatureUnit::TenthsOfCelsius,
    ];
    let is_widespread = impossible.len() * ROWS_PER_WRONG_UNIT >= table.rows.len();
    let error = match units.into_iter().find(explains_all).filter(|_| is_widespread) {
        Some(likely) => ClimateError::WrongTemperatureUnit {
            value: first.temperature as f32,
            stated: table.units.temperature,
            likely,
        },
        None => ClimateError::ImplausibleTemperature { celsius: table.units.celsius(first) },
    };
    Err(ParseError::at(first.line, error))
}

fn check_precipitation(table: &MonthTable) -> Result<(), ParseError> {
    let measured = table.rows.iter().filter(|row| !looks_like_code(row.precipitation));
    let has_monsoon = measured.map(|row| table.units.millimetres(row)).any(|mm| mm > MONSOON_MONTH_MM);
    let max_measured_mm = if has_monsoon { MAX_MONTH_MM } else { MONSOON_MONTH_MM };
    for row in &table.rows {
        let mm = table.units.millimetres(row);
        if looks_like_code(row.precipitation) && !(0.0..=max_measured_mm).contains(&mm) {
            return Err(code_error(row, &table.headings.precipitation, row.precipitation));
        }
        if mm < 0.0 {
            let error = ClimateError::NegativePrecipitation { value: row.precipitation as f32 };
            return Err(ParseError::at(row.line, error));
        }
        if mm > MAX_MONTH_MM {
            return Err(ParseError::at(row.line, ClimateError::ImplausiblePrecipitation { mm }));
        }
    }
    Ok(())
}

/// Refuses a mean year that is too dry or too wet to be in the table's unit, and notes doubtful ones.
pub(super) fn check_totals(years: &[Year], units: Units) -> Result<Vec<ClimateNote>, ParseError> {
    let total_in = |year: &Year, unit: PrecipitationUnit| -> f64 {
        year.months.iter().map(|row| row.precipitation * mm_per_unit(unit, row.date.month)).sum()
    };
    let mean_in = |unit| years.iter().map(|year| total_in(year, unit)).sum::<f64>() / years.len() as f64;
    let all_units = [
        PrecipitationUnit::Millimetres,
        PrecipitationUnit::TenthsOfMillimetre,
        PrecipitationUnit::Centimetres,
        PrecipitationUnit::Inches,
        PrecipitationUnit::MillimetresPerDay,
        PrecipitationUnit::Metres,
        PrecipitationUnit::MetresPerDay,
        PrecipitationUnit::MillimetresPerSecond,
    ];
    let likely_units = all_units.into_iter().map(|unit| (unit, mean_in(unit)));
    let total = AnnualTotal {
        mm: mean_in(units.precipitation),
        likely_units: likely_units.filter(|(_, mm)| USUAL_YEAR_MM.contains(mm)).collect(),
    };
    let has_winter = years.iter().flat_map(|year| year.months).any(|row| units.celsius(row) < WINTER_C);
    let max_mm = if has_winter { MAX_TEMPERATE_YEAR_MM } else { MAX_YEAR_MM };
    let first_line = years[0].months[0].line;
    let mut notes = match total.mm {
        mm if mm < MIN_YEAR_MM => return Err(ParseError::at(first_line, ClimateError::TooDry(total))),
        mm if mm > max_mm => return Err(ParseError::at(first_line, ClimateError::TooWet(total))),
        mm if mm < *USUAL_YEAR_MM.start() => vec![ClimateNote::VeryDry(total)],
        mm if mm > *USUAL_YEAR_MM.end() => vec![ClimateNote::VeryWet(total)],
        _ => Vec::new(),
    };

    let mut totals_mm: Vec<f64> = years.iter().map(|year| total_in(year, units.precipitation)).collect();
    totals_mm.sort_by(f64::total_cmp);
    let median_mm = totals_mm[totals_mm.len() / 2];
    let usual_mm = median_mm / OUTLYING_YEAR_RATIO..=median_mm * OUTLYING_YEAR_RATIO;
    notes.extend(years.iter().find_map(|year| {
        let mm = total_in(year, units.precipitation);
        (!usual_mm.contains(&mm)).then_some(ClimateNote::OutlyingYear { year: year.number?, mm, median_mm })
    }));
    Ok(notes)
}
