//! Reads months and years, and arranges a table's rows as whole years.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::units::MonthRow;
use crate::message::{ClimateError, MonthRef, ParseError};
use crate::table::heading::fold_case_and_accents;
use crate::text::NumberParser;

/// In English, German, French, Spanish, Italian and Slovene, with no accents.
const MONTH_NAMES: [&str; 12] = [
    "january januar janner janvier enero gennaio",
    "february februar fevrier febrero febbraio",
    "march marz maerz mrz mars marzo marec",
    "april avril abril aprile",
    "may mai mayo maggio maj",
    "june juni juin junio giugno junij",
    "july juli juillet julio luglio julij",
    "august aout agosto avgust",
    "september septembre septiembre settembre",
    "october oktober octobre octubre ottobre",
    "november novembre noviembre",
    "december dezember decembre diciembre dicembre",
];

/// A month's name may be cut to this many letters.
const MIN_NAME_CHARS: usize = 3;

const YEARS: RangeInclusive<i32> = -1_000_000..=1_000_000;

/// The twelve rows of the normals, or of one year of a series.
pub(super) struct Year<'a> {
    pub number: Option<i32>,
    pub months: [&'a MonthRow; 12],
}

fn whole_number(cell: &str, range: RangeInclusive<i32>) -> Option<i32> {
    let number = NumberParser::default().parse(cell, 0).ok()?;
    Some(number as i32).filter(|whole| f64::from(*whole) == number && range.contains(whole))
}

pub(super) fn parse_year(cell: &str) -> Option<i32> {
    whole_number(cell, YEARS)
}

/// A month by its number or its name, or a month and its year from a date such as `1961-07` or `1961-07-15`.
pub(super) fn parse_month(cell: &str) -> Option<MonthRef> {
    let numbered = |cell: &str| whole_number(cell, 1..=12).map(|number| number as usize - 1);
    if let [year, month, ..] = cell.split(['-', '/']).collect::<Vec<_>>()[..] {
        let year = whole_number(year, 1000..=9999)?;
        return Some(MonthRef { year: Some(year), month: numbered(month)? });
    }
    Some(MonthRef { year: None, month: numbered(cell).or_else(|| named_month(cell))? })
}

fn named_month(cell: &str) -> Option<usize> {
    let start = fold_case_and_accents(cell.trim_end_matches('.'));
    let mut months =
        (0..12).filter(|&month| MONTH_NAMES[month].split(' ').any(|name| name.starts_with(&start)));
    months.next().filter(|_| start.len() >= MIN_NAME_CHARS && months.next().is_none())
}

/// The rows as consecutive years. Each month must be there once.
pub(super) fn arrange(rows: &[MonthRow]) -> Result<Vec<Year<'_>>, ParseError> {
    let mut by_year: BTreeMap<Option<i32>, [Option<&MonthRow>; 12]> = BTreeMap::new();
    for row in rows {
        if let Some(first) = by_year.entry(row.date.year).or_default()[row.date.month].replace(row) {
            let error = ClimateError::RepeatedMonth { month: row.date, first_line: first.line };
            return Err(ParseError::at(row.line, error));
        }
    }
    let mut years: Vec<Year> = Vec::new();
    for (number, slots) in by_year {
        let present: Vec<&MonthRow> = slots.into_iter().flatten().collect();
        if let (Some(before), Some(after)) = (years.last().and_then(|year| year.number), number)
            && after != before + 1
        {
            return Err(ParseError::at(present[0].line, ClimateError::YearGap { before, after }));
        }
        let Ok(months) = present[..].try_into() else {
            // The error points at the row after the first gap, or else at the year's last.
            let months: Vec<usize> = (0..12).filter(|&month| slots[month].is_none()).collect();
            let line = present[months[0].min(present.len() - 1)].line;
            return Err(ParseError::at(line, ClimateError::MissingMonths { year: number, months }));
        };
        years.push(Year { number, months });
    }
    Ok(years)
}
