//! The text of a table of stems, as rows of numbers.

use std::collections::BTreeMap;

use glam::DVec2;

use super::columns::{self, AGE, Column, DIAMETER, HEIGHT, ROLES, SPECIES, X, Y};
use crate::message::{ParseError, SkipReason, StemError};
use crate::text::{NumberParser, fields, is_blank_or_comment};

/// A blank stands for any run of blanks and tabs.
const SEPARATORS: [char; 5] = [';', '\t', ',', '|', ' '];

/// Headings are looked for this far down, under any title.
const MAX_TITLE_LINES: usize = 200;

/// How many rows are tested against a candidate line of headings, and how many for row names.
const HEADING_SAMPLE_ROWS: usize = 30;
const ROW_NAME_SAMPLE_ROWS: usize = 50;

/// An error quotes at most this much of a line.
const MAX_QUOTED_CHARS: usize = 80;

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

/// The cells of each record, with the line that it starts on. `text` starts on line `first`.
fn records(text: &str, first: usize, separator: char) -> Box<dyn Iterator<Item = (usize, Vec<String>)> + '_> {
    if separator == ' ' {
        let lines = (first..).zip(text.lines());
        return Box::new(
            lines.map(|(number, line)| (number, fields(line, ' ').into_iter().map(str::to_owned).collect())),
        );
    }
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator as u8)
        .from_reader(text.as_bytes());
    Box::new(reader.into_records().flatten().map(move |record| {
        // A record's position is before any blank lines that lead up to it.
        let (line, byte) =
            record.position().map_or((1, 0), |position| (position.line() as usize, position.byte() as usize));
        let blank = text.as_bytes().iter().skip(byte).take_while(|&&byte| byte == b'\n').count();
        (
            first + line - 1 + blank,
            record.iter().map(|cell| cell.trim().trim_matches('"').to_owned()).collect(),
        )
    }))
}

fn headings_of(line: &str, separator: char) -> Vec<String> {
    let mut headings: Vec<String> = Vec::new();
    for cell in fields(line.trim_start_matches(['#', '%']), separator) {
        match headings.last_mut().filter(|_| separator == ' ' && cell.starts_with(['(', '['])) {
            Some(heading) => *heading = format!("{heading} {cell}"),
            None => headings.push(cell.to_owned()),
        }
    }
    headings
}

/// The line of the headings, the separator, the headings, and the text under them.
fn find_headings<'a>(
    text: &'a str,
    overrides: &BTreeMap<String, String>,
) -> Result<(usize, char, Vec<String>, &'a str), ParseError> {
    let mut rest = text;
    let mut candidates = Vec::new();
    for (number, line) in (1..).zip(text.split_inclusive('\n')).take(MAX_TITLE_LINES) {
        rest = &rest[line.len()..];
        for separator in SEPARATORS {
            let headings = headings_of(line.trim_end_matches('\n'), separator);
            let [Some(x), Some(y), ..] = columns::find(&headings, overrides) else { continue };
            // A title may speak of x and y, and blanks may follow commas, so the rows decide.
            let rows = rest
                .lines()
                .filter(|line| !is_blank_or_comment(line))
                .take(HEADING_SAMPLE_ROWS)
                .map(|line| fields(line, separator));
            let matching = rows.filter(|cells| {
                cells.len().abs_diff(headings.len()) <= 1
                    && [x, y].iter().all(|column| {
                        cells.get(column.index).is_some_and(|cell| NumberParser::is_number(cell))
                    })
            });
            candidates.push((matching.count(), (number, separator, headings, rest)));
        }
    }
    candidates.into_iter().rev().max_by_key(|(matching, _)| *matching).map(|(_, found)| found).ok_or_else(
        || {
            let wanted = |role: &str| overrides.get(role).map_or(role.to_owned(), Clone::clone);
            let first: String = text
                .lines()
                .find(|line| !is_blank_or_comment(line))
                .unwrap_or_default()
                .chars()
                .take(MAX_QUOTED_CHARS)
                .collect();
            ParseError::new(StemError::NoCoordinateHeadings {
                x: wanted("x"),
                y: wanted("y"),
                first_line: first,
            })
        },
    )
}

pub(super) fn read(text: &str, overrides: &BTreeMap<String, String>) -> Result<Table, ParseError> {
    if let Some(role) = overrides.keys().find(|role| !ROLES.contains(&role.as_str())) {
        return Err(ParseError::new(StemError::UnknownRole { role: role.clone(), known: &ROLES }));
    }
    let (first, separator, headings, body) = find_headings(text, overrides)?;
    let mut columns = columns::find(&headings, overrides);
    for (role, column) in ROLES.iter().zip(columns) {
        if let Some(heading) = overrides.get(*role).filter(|heading| !heading.is_empty() && column.is_none())
        {
            return Err(ParseError::at(
                first,
                StemError::NoSuchColumn { heading: heading.clone(), headings },
            ));
        }
    }

    let is_data = |cells: &[String]| {
        cells.iter().any(|cell| !cell.is_empty())
            && (cells[0].is_empty()
                || cells[0] == "#N/A"
                || !is_blank_or_comment(&cells[0])
                || cells[1..].iter().filter(|cell| NumberParser::is_number(cell)).count() > 1
                    && cells.len() == headings.len())
    };
    let data =
        || records(body, first + 1, separator).filter(|(_, cells)| is_data(cells) && *cells != headings);
    // R writes a name before each row, and no heading for it.
    let has_row_names = separator != ','
        && data().take(ROW_NAME_SAMPLE_ROWS).all(|(_, cells)| {
            cells.len() == headings.len() + 1 && cells.last().is_some_and(|cell| !cell.is_empty())
        });
    let mut numbers = NumberParser::default();
    let mut rows = Vec::new();
    let mut unreadable = Vec::new();
    for (line, cells) in data() {
        let cells = &cells[usize::from(has_row_names)..];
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
        if cells.iter().skip(headings.len()).any(|cell| !cell.is_empty())
            && cells.iter().filter(|cell| NumberParser::is_number(cell)).count() > 1
        {
            return Err(ParseError::at(
                line,
                StemError::TooManyCells { cells: cells.len(), headings: headings.len(), separator },
            ));
        }
        if separator == ' ' && cells.len() < headings.len() {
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
        rows.push(Row {
            line,
            coordinates: DVec2::new(x?, y?),
            code: cell(columns[SPECIES]).trim_start_matches('\'').to_owned(),
            height_m: measured(height?, HEIGHT, 1.0),
            diameter_cm: 100.0 * measured(diameter?, DIAMETER, 0.01),
            age: age?,
        });
    }
    Ok(Table { headings, columns, rows, unreadable })
}
