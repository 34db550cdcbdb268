//! The cells of a table of stems, and the rows of it that are still in use.

pub(super) mod geojson;

use std::collections::BTreeMap;

use super::roles;
use crate::message::{ParseError, Role, SkipReason, StemError, TableError, TableNote};
use crate::table::delimited::{self, DelimitedTable};
use crate::table::heading::{Heading, Unit, fold_case_and_accents};
use crate::table::{self, axes};
use crate::text::NumberParser;

const MAX_CELLS: usize = 100_000_000;

/// One column's cells, stored end to end.
#[derive(Clone, Default)]
struct Cells {
    text: String,
    ends: Vec<u32>,
}

#[derive(Clone)]
pub(super) struct Table {
    pub headings: Vec<Heading>,
    pub heading_line: usize,
    /// The rows that have not been set aside, in order.
    pub rows: Vec<usize>,
    /// The line of each row, or in GeoJSON the number of its feature.
    lines: Vec<usize>,
    columns: Vec<Cells>,
    /// The lines of the rows that give no stem, by the reason.
    pub skipped: BTreeMap<SkipReason, Vec<usize>>,
    /// The coordinate system, if the file names it.
    pub epsg: Option<u16>,
    pub sheet_note: Option<TableNote>,
    pub encoding_guessed: bool,
}

/// The columns that must hold numbers, if these could be the headings of a table of stems.
fn number_columns(texts: &[String], overrides: &BTreeMap<String, String>) -> Option<Vec<usize>> {
    let headings = Heading::all(texts);
    let column = |role: Role| match overrides.get(role.key()) {
        Some(heading) => position_of(&headings, heading),
        None => roles::candidates(&headings, role).first().copied(),
    };
    let found = axes::find(&headings).first().map(|axes| vec![axes.east, axes.north]);
    let coordinates = column(Role::X).zip(column(Role::Y)).map(|(x, y)| vec![x, y]).or(found);
    let known = roles::ROLES.into_iter().filter_map(column).count();
    let size = || [Role::Density, Role::Diameter, Role::Height, Role::Girth].into_iter().find_map(column);
    coordinates.or_else(|| Some(vec![size().filter(|_| known > 1)?]))
}

/// The column whose heading is `text`, in any case.
pub(super) fn position_of(headings: &[Heading], text: &str) -> Option<usize> {
    let wanted = fold_case_and_accents(text);
    headings.iter().position(|heading| !wanted.is_empty() && fold_case_and_accents(&heading.text) == wanted)
}

/// Whether `text` holds something like a table of stems.
pub(super) fn is_in(text: &str, overrides: &BTreeMap<String, String>) -> bool {
    geojson::detect(text)
        || DelimitedTable::find(text, |headings| number_columns(headings, overrides)).is_some()
}

impl Table {
    pub fn new(headings: &[String], heading_line: usize) -> Self {
        Self {
            headings: Heading::all(headings),
            heading_line,
            rows: Vec::new(),
            lines: Vec::new(),
            columns: vec![Cells::default(); headings.len()],
            skipped: BTreeMap::new(),
            epsg: None,
            sheet_note: None,
            encoding_guessed: false,
        }
    }

    pub fn read(bytes: &[u8], overrides: &BTreeMap<String, String>) -> Result<Self, ParseError> {
        let (text, sheet_note) = table::open(bytes, |text| is_in(text, overrides))?;
        let table = Self::parse(&text.content, overrides)?;
        Ok(Self { sheet_note, encoding_guessed: text.encoding_guessed, ..table })
    }

    pub fn parse(text: &str, overrides: &BTreeMap<String, String>) -> Result<Self, ParseError> {
        if geojson::detect(text) {
            return geojson::read(text);
        }
        // Unknown headings still make a table, whose columns the user can name.
        let are_words = |texts: &[String]| {
            (texts.len() > 2 && !texts.iter().any(|text| NumberParser::is_number(text))).then(Vec::new)
        };
        let source = DelimitedTable::find(text, |headings| number_columns(headings, overrides))
            .or_else(|| DelimitedTable::find(text, are_words).filter(|table| table.rows().next().is_some()))
            .ok_or_else(|| {
                ParseError::new(StemError::NoHeadings { first_line: delimited::first_line(text) })
            })?;
        let mut table = Self::new(&source.headings, source.heading_line);
        for (line, cells) in source.rows() {
            if table.rows.is_empty() && table.take_units(&cells) {
                continue;
            }
            source.check_width(line, &cells)?;
            if source.has_unplaced_gap(&cells) {
                table.skipped.entry(SkipReason::MissingValue).or_default().push(line);
            } else {
                table.push(line, &cells)?;
            }
        }
        table.split_wkt_points();
        Ok(table)
    }

    /// Gives the headings their units, if this is a row of units.
    fn take_units(&mut self, cells: &[String]) -> bool {
        let is_units = cells.iter().any(|cell| Unit::named(cell).is_some())
            && !cells.iter().any(|cell| NumberParser::is_number(cell));
        for (heading, cell) in self.headings.iter_mut().zip(cells).filter(|_| is_units) {
            heading.unit = Unit::named(cell).or(heading.unit);
        }
        is_units
    }

    pub fn push(&mut self, line: usize, cells: &[String]) -> Result<(), ParseError> {
        if (self.lines.len() + 1) * self.columns.len() > MAX_CELLS {
            return Err(ParseError::at(line, TableError::TooLarge { limit: MAX_CELLS }));
        }
        for (index, column) in self.columns.iter_mut().enumerate() {
            column.push(cells.get(index).map_or("", String::as_str));
        }
        self.rows.push(self.lines.len());
        self.lines.push(line);
        Ok(())
    }

    /// Adds columns of x and y for a column of geometries such as `POINT (15.1 46.2)`, which a GIS exports.
    fn split_wkt_points(&mut self) {
        let point = |cell: &str| {
            let (kind, numbers) = cell.split_once('(')?;
            let mut numbers = numbers.trim_matches(['(', ')', ' ']).split_whitespace();
            kind.to_uppercase()
                .contains("POINT")
                .then_some([numbers.next()?.to_owned(), numbers.next()?.to_owned()])
        };
        let is_points =
            |&column: &usize| self.rows.first().is_some_and(|&row| point(self.cell(row, column)).is_some());
        let Some(column) = (0..self.columns.len()).find(is_points) else { return };
        for (axis, name) in ["x", "y"].into_iter().enumerate() {
            let mut cells = Cells::default();
            for &row in &self.rows {
                cells.push(&point(self.cell(row, column)).unwrap_or_default()[axis]);
            }
            self.headings.push(Heading::new(&format!("{} {name}", self.headings[column].text)));
            self.columns.push(cells);
        }
    }

    pub fn line(&self, row: usize) -> usize {
        self.lines[row]
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        let Cells { text, ends } = &self.columns[column];
        &text[row.checked_sub(1).map_or(0, |before| ends[before] as usize)..ends[row] as usize]
    }

    /// A column's cells in the rows that are in use.
    pub fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        self.rows.iter().map(move |&row| self.cell(row, column))
    }

    pub fn number(&self, row: usize, column: usize) -> Option<f64> {
        NumberParser::number(self.cell(row, column))
    }

    /// The numbers in a column, without its other cells.
    pub fn numbers(&self, column: usize) -> impl Iterator<Item = f64> {
        self.cells(column).filter_map(NumberParser::number)
    }

    pub fn heading_texts(&self) -> Vec<String> {
        self.headings.iter().map(|heading| heading.text.clone()).collect()
    }

    /// Refuses a table whose `columns` mix decimal points and commas, since one of them then groups thousands.
    pub fn check_decimal_marks(&self, columns: &[usize]) -> Result<(), ParseError> {
        let mut parser = NumberParser::default();
        for &row in &self.rows {
            let numbers = columns
                .iter()
                .map(|&column| self.cell(row, column))
                .filter(|cell| NumberParser::is_number(cell));
            for cell in numbers {
                parser.parse(cell, self.line(row))?;
            }
        }
        Ok(())
    }
}

impl Cells {
    fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.ends.push(self.text.len() as u32);
    }
}
