//! Tables as people and spreadsheets write them: any separator, with titles and comments above the headings.

use crate::message::{ParseError, TableError};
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

/// A table whose headings and separator have been found.
pub(crate) struct DelimitedTable<'a> {
    /// The line of the headings, from 1.
    pub heading_line: usize,
    pub headings: Vec<String>,
    separator: char,
    /// The text under the headings.
    body: &'a str,
}

impl<'a> DelimitedTable<'a> {
    /// Finds the table in `text`. If a line's cells could be its headings, `number_columns` gives the columns
    /// that must then hold numbers.
    pub fn find(text: &'a str, number_columns: impl Fn(&[String]) -> Option<Vec<usize>>) -> Option<Self> {
        let mut body = text;
        let mut candidates = Vec::new();
        for (heading_line, line) in (1..).zip(text.split_inclusive('\n')).take(MAX_TITLE_LINES) {
            body = &body[line.len()..];
            for separator in SEPARATORS {
                let headings = headings_of(line.trim_end_matches('\n'), separator);
                let Some(columns) = number_columns(&headings) else { continue };
                // A title may use the words of the headings, and blanks may follow commas, so the rows decide.
                let rows = body
                    .lines()
                    .filter(|line| !is_blank_or_comment(line))
                    .take(HEADING_SAMPLE_ROWS)
                    .map(|line| fields(line, separator));
                let matching = rows.filter(|cells| {
                    cells.len().abs_diff(headings.len()) <= 1
                        && columns.iter().all(|&column| {
                            cells.get(column).is_some_and(|cell| NumberParser::is_number(cell))
                        })
                });
                candidates.push((matching.count(), Self { heading_line, headings, separator, body }));
            }
        }
        candidates.into_iter().rev().max_by_key(|(matching, _)| *matching).map(|(_, table)| table)
    }

    /// The line and the cells of each row. Comments, empty rows and repeated headings are left out.
    pub fn rows(&self) -> impl Iterator<Item = (usize, Vec<String>)> {
        let data = || {
            records(self.body, self.heading_line + 1, self.separator).filter(|(_, cells)| self.is_data(cells))
        };
        // R writes a name before each row, and no heading for it.
        let has_row_names = self.separator != ','
            && data().take(ROW_NAME_SAMPLE_ROWS).all(|(_, cells)| {
                cells.len() == self.headings.len() + 1 && cells.last().is_some_and(|cell| !cell.is_empty())
            });
        data().map(move |(line, mut cells)| {
            cells.drain(..usize::from(has_row_names));
            (line, cells)
        })
    }

    fn is_data(&self, cells: &[String]) -> bool {
        cells.iter().any(|cell| !cell.is_empty())
            && cells != self.headings
            && (cells[0].is_empty()
                || cells[0] == "#N/A"
                || !is_blank_or_comment(&cells[0])
                || count_numbers(&cells[1..]) > 1 && cells.len() == self.headings.len())
    }

    /// Refuses a row of numbers that has more cells than there are headings.
    pub fn check_width(&self, line: usize, cells: &[String]) -> Result<(), ParseError> {
        let headings = self.headings.len();
        if cells.iter().skip(headings).any(|cell| !cell.is_empty()) && count_numbers(cells) > 1 {
            let error = TableError::TooManyCells { cells: cells.len(), headings, separator: self.separator };
            return Err(ParseError::at(line, error));
        }
        Ok(())
    }

    /// Whether a row lacks a cell, and its blanks do not show which.
    pub fn has_unplaced_gap(&self, cells: &[String]) -> bool {
        self.separator == ' ' && cells.len() < self.headings.len()
    }
}

fn count_numbers(cells: &[String]) -> usize {
    cells.iter().filter(|cell| NumberParser::is_number(cell)).count()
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

pub(crate) fn headings_of(line: &str, separator: char) -> Vec<String> {
    let mut headings: Vec<String> = Vec::new();
    for cell in fields(line.trim_start_matches(['#', '%']), separator) {
        match headings.last_mut().filter(|_| separator == ' ' && cell.starts_with(['(', '['])) {
            Some(heading) => *heading = format!("{heading} {cell}"),
            None => headings.push(cell.to_owned()),
        }
    }
    headings
}

/// The start of a line or a cell, for an error to quote.
pub(crate) fn excerpt(text: &str) -> String {
    text.chars().take(MAX_QUOTED_CHARS).collect()
}

/// The start of the first line that is neither blank nor a comment.
pub(crate) fn first_line(text: &str) -> String {
    excerpt(text.lines().find(|line| !is_blank_or_comment(line)).unwrap_or_default())
}

/// What follows `key` and a colon in a title line, as in `# Altitude: 553 m`.
pub(crate) fn title_value<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    text.lines().find_map(|line| {
        let (found, value) = line.trim_start_matches('#').split_once(':')?;
        found.trim().eq_ignore_ascii_case(key).then(|| value.trim())
    })
}
