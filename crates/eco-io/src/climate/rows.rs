//! The text of a climate table, as rows of numbers.

use super::calendar::{parse_month, parse_year};
use super::columns::{Columns, precipitation_unit, temperature_unit};
use super::units::{MonthRow, Units};
use crate::message::{
    ClimateError, ColumnUse, MonthRef, ParseError, PrecipitationUnit, Role, TableError, TableNote,
    TemperatureUnit,
};
use crate::table::delimited::{self, DelimitedTable, excerpt, title_value};
use crate::table::heading::fold_case_and_accents;
use crate::text::NumberParser;

/// What stands in the column of months in a row that sums up the year.
const SUMMARY_LABELS: &str =
    "year annual ann total totals sum mean average jahr summe mittel annee ano anno leto letno skupaj";

type Cells = (usize, Vec<String>);

pub(super) struct MonthTable {
    pub rows: Vec<MonthRow>,
    pub units: Units,
    pub headings: ValueHeadings,
    pub altitude_m: Option<f32>,
    /// Which column was taken for what.
    pub notes: Vec<TableNote>,
}

/// The headings of the columns of numbers, for errors to name.
pub(super) struct ValueHeadings {
    pub temperature: String,
    pub precipitation: String,
    pub temperature_spread: String,
    pub precipitation_spread: String,
}

fn cell(cells: &[String], column: Option<usize>) -> &str {
    column.and_then(|column| cells.get(column)).map_or("", String::as_str)
}

/// The table in `text`, which has columns of months, temperature and precipitation.
pub(super) fn find_table(text: &str) -> Result<DelimitedTable<'_>, ParseError> {
    let with_at_least = |count: usize| {
        DelimitedTable::find(text, |headings| {
            let Columns { month, temperature, precipitation, .. } = Columns::find(headings);
            let values: Vec<usize> = temperature.into_iter().chain(precipitation).collect();
            (values.len() + usize::from(month.is_some()) >= count).then_some(values)
        })
    };
    if let Some(table) = with_at_least(3) {
        return Ok(table);
    }
    let Some(table) = with_at_least(2) else {
        return Err(ParseError::new(ClimateError::NoHeadings { first_line: delimited::first_line(text) }));
    };
    let (wanted, meaning) = match Columns::find(&table.headings) {
        Columns { month: None, .. } => ("month", "the months"),
        Columns { temperature: None, .. } => ("t_c", "the mean temperature in °C"),
        _ => ("p_mm", "the precipitation in mm"),
    };
    Err(ParseError::at(
        table.heading_line,
        ClimateError::MissingColumn { wanted, meaning, headings: table.headings },
    ))
}

pub(super) fn read(text: &str) -> Result<MonthTable, ParseError> {
    let table = find_table(text)?;
    let columns = Columns::find(&table.headings);
    let heading = |column: Option<usize>| cell(&table.headings, column).to_owned();
    for heading in [columns.temperature, columns.precipitation].map(heading) {
        if table.headings.iter().filter(|other| **other == heading).count() > 1 {
            return Err(ParseError::at(table.heading_line, ClimateError::RepeatedColumn { heading }));
        }
    }

    // Units stand in the headings, or in a row of their own under them.
    let (data, others): (Vec<Cells>, Vec<Cells>) =
        table.rows().partition(|(_, cells)| is_month_row(cells, &columns));
    let Some((first_line, first_cells)) = data.first() else {
        return Err(ParseError::new(TableError::NoRows));
    };
    let unit_rows = || {
        let above_data = others.iter().filter(|(line, _)| line < first_line).map(|(_, cells)| cells);
        above_data.chain([&table.headings])
    };
    let units = Units {
        temperature: unit_rows()
            .find_map(|cells| temperature_unit(cell(cells, columns.temperature)))
            .unwrap_or(TemperatureUnit::Celsius),
        precipitation: unit_rows()
            .find_map(|cells| precipitation_unit(cell(cells, columns.precipitation)))
            .unwrap_or(PrecipitationUnit::Millimetres),
    };

    // A column of years that is empty, or that names one period throughout, belongs to normals.
    let first_year = cell(first_cells, columns.year);
    let has_years = parse_year(first_year).is_some()
        || data.iter().any(|(_, cells)| cell(cells, columns.year) != first_year);
    let year_column = columns.year.filter(|_| has_years);
    let is_series =
        has_years || parse_month(cell(first_cells, columns.month)).is_some_and(|date| date.year.is_some());

    for (line, cells) in &data {
        table.check_width(*line, cells)?;
        if table.has_unplaced_gap(cells) {
            return Err(ParseError::at(*line, ClimateError::ShortRow));
        }
    }
    check_uniform(&data, columns.station, "station")?;
    check_uniform(&data, columns.period.filter(|_| !is_series), "period")?;

    let mut numbers = NumberParser::default();
    let mut rows = Vec::new();
    for &(line, ref cells) in &data {
        let date = date_of(cells, columns.month, year_column, is_series)
            .map_err(|error| ParseError::at(line, error))?;
        let mut value = |column: Option<usize>| {
            let number = numbers.parse_or_missing(cell(cells, column), line);
            number.map(|number| Some(number).filter(|number| number.is_finite()))
        };
        let missing = |column: Option<usize>| {
            ParseError::at(line, ClimateError::MissingValue { heading: heading(column) })
        };
        rows.push(MonthRow {
            line,
            date,
            temperature: value(columns.temperature)?.ok_or_else(|| missing(columns.temperature))?,
            precipitation: value(columns.precipitation)?.ok_or_else(|| missing(columns.precipitation))?,
            temperature_spread: value(columns.temperature_spread.filter(|_| !is_series))?,
            precipitation_spread: value(columns.precipitation_spread.filter(|_| !is_series))?,
        });
    }

    let altitude = title_value(text, "altitude").unwrap_or(cell(first_cells, columns.altitude));
    let altitude_m = NumberParser::default().parse(altitude.trim_end_matches(['m', ' ']), *first_line).ok();
    let headings = ValueHeadings {
        temperature: heading(columns.temperature),
        precipitation: heading(columns.precipitation),
        temperature_spread: heading(columns.temperature_spread),
        precipitation_spread: heading(columns.precipitation_spread),
    };
    let temperature_unit = Some(units.temperature.symbol());
    let precipitation_unit = Some(units.precipitation.symbol());
    let used = [
        (Role::Year, year_column, None),
        (Role::Month, columns.month, None),
        (Role::Temperature, columns.temperature, temperature_unit),
        (Role::Precipitation, columns.precipitation, precipitation_unit),
        (Role::TemperatureSpread, columns.temperature_spread.filter(|_| !is_series), temperature_unit),
        (Role::PrecipitationSpread, columns.precipitation_spread.filter(|_| !is_series), precipitation_unit),
    ];
    let used = used.into_iter().filter(|(_, column, _)| column.is_some());
    let used = used.map(|(role, column, unit)| ColumnUse { role, heading: heading(column), unit });
    let mut notes = vec![TableNote::Columns(used.collect())];
    notes.extend(columns.runners_up.iter().map(|&(role, [taken, other])| TableNote::OtherColumn {
        role,
        taken: heading(Some(taken)),
        other: heading(Some(other)),
        setting: None,
    }));
    Ok(MonthTable { rows, units, headings, notes, altitude_m: altitude_m.map(|metres| metres as f32) })
}

/// False for a row of units, a footnote or a year's summary.
fn is_month_row(cells: &[String], columns: &Columns) -> bool {
    let month = cell(cells, columns.month);
    let is_summary = |text: &str| {
        let label = fold_case_and_accents(text.trim_end_matches([':', '.']));
        SUMMARY_LABELS.split(' ').any(|summary| summary == label)
    };
    let has_values = [columns.temperature, columns.precipitation]
        .iter()
        .any(|&column| NumberParser::is_number(cell(cells, column)));
    parse_month(month).is_some() || (has_values && !is_summary(month) && !is_summary(&cells[0]))
}

fn date_of(
    cells: &[String],
    month_column: Option<usize>,
    year_column: Option<usize>,
    is_series: bool,
) -> Result<MonthRef, ClimateError> {
    let month = cell(cells, month_column);
    let not_a_month = || ClimateError::NotAMonth { cell: excerpt(month) };
    let mut date = parse_month(month).ok_or_else(not_a_month)?;
    if year_column.is_some() {
        let year = cell(cells, year_column);
        date.year = Some(parse_year(year).ok_or_else(|| ClimateError::NotAYear { cell: excerpt(year) })?);
    }
    if date.year.is_some() == is_series { Ok(date) } else { Err(not_a_month()) }
}

/// Refuses a table in which `column` names more than one station or period, which is its `kind`.
fn check_uniform(data: &[Cells], column: Option<usize>, kind: &'static str) -> Result<(), ParseError> {
    let mut names =
        data.iter().map(|(line, cells)| (*line, cell(cells, column))).filter(|(_, name)| !name.is_empty());
    let Some((first_line, first)) = names.next() else { return Ok(()) };
    match names.find(|(_, name)| fold_case_and_accents(name) != fold_case_and_accents(first)) {
        Some((line, name)) => {
            let error = ClimateError::SeveralClimates {
                kind,
                cell: excerpt(name),
                first: excerpt(first),
                first_line,
            };
            Err(ParseError::at(line, error))
        }
        None => Ok(()),
    }
}
