//! The text of a table of stems, as rows of numbers.

use std::collections::BTreeMap;

use glam::DVec2;

use super::columns::{self, AGE, Column, DIAMETER, HEIGHT, ROLES, SPECIES, X, Y};
use crate::delimited::{self, DelimitedTable};
use crate::message::{ParseError, SkipReason, StemError};
use crate::text::NumberParser;

/// A diameter of zero is a true one in a tree lower than this, which has only just passed breast height.
const MAX_SAPLING_HEIGHT_M: f64 = 3.0;

/// One stem. What is missing is NaN.
pub(super) struct Row {
    pub line: usize,
    pub coordinates: DVec2,
    pub code: String,
    pub height_m: f64,
    pub diameter_cm: f64,
    pub age: f64,
}

pub(super) struct Table {
    pub headings: Vec<String>,
    pub columns: [Option<Column>; 6],
    pub rows: Vec<Row>,
    /// The lines that could not be read, each with the reason.
    pub unreadable: Vec<(usize, SkipReason)>,
}

fn find_table<'a>(
    text: &'a str,
    overrides: &BTreeMap<String, String>,
) -> Result<DelimitedTable<'a>, ParseError> {
    let coordinates = |headings: &[String]| {
        let [x, y, ..] = columns::find(headings, overrides);
        Some(vec![x?.index, y?.index])
    };
    DelimitedTable::find(text, coordinates).ok_or_else(|| {
        let wanted = |role: &str| overrides.get(role).map_or(role.to_owned(), Clone::clone);
        let first_line = delimited::first_line(text);
        ParseError::new(StemError::NoCoordinateHeadings { x: wanted("x"), y: wanted("y"), first_line })
    })
}

pub(super) fn read(text: &str, overrides: &BTreeMap<String, String>) -> Result<Table, ParseError> {
    if let Some(role) = overrides.keys().find(|role| !ROLES.contains(&role.as_str())) {
        return Err(ParseError::new(StemError::UnknownRole { role: role.clone(), known: &ROLES }));
    }
    let table = find_table(text, overrides)?;
    let headings = table.headings.clone();
    let mut columns = columns::find(&headings, overrides);
    for (role, column) in ROLES.iter().zip(columns) {
        if let Some(heading) = overrides.get(*role).filter(|heading| !heading.is_empty() && column.is_none())
        {
            return Err(ParseError::at(
                table.heading_line,
                StemError::NoSuchColumn { heading: heading.clone(), headings },
            ));
        }
    }

    let mut numbers = NumberParser::default();
    let mut rows = Vec::new();
    let mut unreadable = Vec::new();
    for (line, cells) in table.rows() {
        let cell = |column: Option<Column>| {
            column.and_then(|column| cells.get(column.index)).map_or("", String::as_str)
        };
        if rows.is_empty()
            && columns[HEIGHT..=DIAMETER].iter().any(|&column| columns::unit_m(cell(column)).is_some())
        {
            for column in columns.iter_mut().flatten() {
                column.unit_m = columns::unit_m(cell(Some(*column))).or(column.unit_m);
            }
            continue;
        }
        table.check_width(line, &cells)?;
        if table.has_unplaced_gap(&cells) {
            unreadable.push((line, SkipReason::MissingValue));
            continue;
        }
        let words = [X, Y, HEIGHT, DIAMETER, AGE].map(|role| cell(columns[role]));
        if words.iter().any(|word| NumberParser::default().parse_or_missing(word, line).is_err()) {
            unreadable.push((line, SkipReason::NotANumber));
            continue;
        }
        let [x, y, height, diameter, age] = words.map(|word| numbers.parse_or_missing(word, line));
        // Zero and numbers such as −9999 stand for what was not measured.
        let measured = |value: f64, role: usize, default_unit_m: f64| {
            let (unit_m, is_girth) =
                columns[role].map_or((None, false), |column| (column.unit_m, column.is_girth));
            if value > 0.0 && value.is_finite() {
                value * unit_m.unwrap_or(default_unit_m) / if is_girth { std::f64::consts::PI } else { 1.0 }
            } else {
                f64::NAN
            }
        };
        let height_m = measured(height?, HEIGHT, 1.0);
        let diameter = diameter?;
        let is_sapling = diameter == 0.0 && height_m < MAX_SAPLING_HEIGHT_M;
        rows.push(Row {
            line,
            coordinates: DVec2::new(x?, y?),
            code: cell(columns[SPECIES]).trim_start_matches('\'').to_owned(),
            height_m,
            diameter_cm: if is_sapling { 0.0 } else { 100.0 * measured(diameter, DIAMETER, 0.01) },
            age: age?,
        });
    }
    Ok(Table { headings, columns, rows, unreadable })
}
