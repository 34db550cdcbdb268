//! A user's yield table, to be laid over the charts: stand figures by age, and perhaps by species and site class.

use std::path::Path;

use crate::message::{ColumnUse, ParseError, Role, TableError, TableNote, YieldTableError};
use crate::table::delimited::{self, DelimitedTable};
use crate::table::heading::{Heading, Unit};
use crate::text::NumberParser;
use crate::{Error, stems, table};

pub(crate) const MAX_BYTES: u64 = 16 << 20;
const MAX_AGE_YEARS: f64 = 2000.0;

/// Each figure's usual headings, the likeliest first and without their units; its unit; and its greatest value.
const FIGURES: [(Role, &str, &str, f64); 6] = [
    (
        Role::Density,
        "n stems stem trees stammzahl anzahl nombre tiges densite density stevilo stevilodreves",
        "stems/ha",
        1e6,
    ),
    (Role::BasalArea, "ba g basalarea grundflache kreisflache surfaceterriere temeljnica", "m²/ha", 300.0),
    (
        Role::Diameter,
        "dq dg qmd dbh bhd d dm diameter meandiameter durchmesser mitteldurchmesser diametre premer srednjipremer",
        "cm",
        500.0,
    ),
    (
        Role::TopHeight,
        "topheight htop hdom ho h0 h100 dominantheight oberhohe hauteurdominante zgornjavisina height h hohe hauteur visina",
        "m",
        130.0,
    ),
    (
        Role::Volume,
        "v vol volume standingvolume growingstock vorrat volumen derbholz lesnazaloga zaloga",
        "m³/ha",
        1e4,
    ),
    (
        Role::Increment,
        "increment pai cai iv lz lfz zuwachs laufenderzuwachs accroissement prirastek tekociprirastek",
        "m³/ha a year",
        200.0,
    ),
];
const AGE: &str = "age standage alter bestandesalter starost edad year jahr t";
const SPECIES: &str = "species baumart essence vrsta drevesnavrsta";
const CLASS: &str =
    "siteclass yieldclass siteindex class si bonitat ertragsklasse ekl classe fertilite boniteta";
const SOURCE: &str = "table tafel ertragstafel source";

/// The words of units, which a heading may end in.
const UNIT_WORDS: &str = "m m² m³ 2 3 1 ha hectare yr year a jahr per pro je vfm fm efm";

/// One site class of one species.
#[derive(Clone, Debug, PartialEq)]
pub struct YieldCurve {
    /// The built-in species that the table names, or else its own word. None if it has no such column.
    pub species: Option<String>,
    /// Its class and its source, as far as the table gives them.
    pub label: String,
    /// Each age, with a value or NaN for each of [`FIGURES`].
    rows: Vec<(f64, [f64; FIGURES.len()])>,
}

impl YieldCurve {
    /// The ages, and a figure's values at them. NaN is a value that the table lacks.
    pub fn points(&self, figure: Role) -> impl Iterator<Item = [f64; 2]> {
        let column = FIGURES.iter().position(|(role, ..)| *role == figure);
        self.rows.iter().map(move |(age, values)| [*age, column.map_or(f64::NAN, |column| values[column])])
    }
}

/// The curves of a yield table, in its order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct YieldTable {
    /// At least one.
    pub curves: Vec<YieldCurve>,
}

/// The columns whose names, less their units, are among `names`, the likeliest first.
fn columns_named(headings: &[Heading], names: &str) -> Vec<usize> {
    let rank = |heading: &Heading| {
        let is_unit = |word: &&String| UNIT_WORDS.split(' ').any(|unit| unit == *word);
        let length = heading.words.len() - heading.words.iter().skip(1).rev().take_while(is_unit).count();
        let name = heading.words[..length].concat();
        heading.rank_in(names).or(names.split(' ').position(|usual| usual == name))
    };
    let mut columns: Vec<usize> =
        (0..headings.len()).filter(|&column| rank(&headings[column]).is_some()).collect();
    columns.sort_by_key(|&column| rank(&headings[column]));
    columns
}

/// The column of ages, if these are the headings of ages and of at least one figure.
fn age_column(texts: &[String]) -> Option<Vec<usize>> {
    let headings = Heading::all(texts);
    let has_figure = FIGURES.iter().any(|(_, names, ..)| !columns_named(&headings, names).is_empty());
    Some(vec![*columns_named(&headings, AGE).first().filter(|_| has_figure)?])
}

/// Whether `text` begins as a yield table does, and not as a list of trees.
pub(crate) fn has_table(text: &str) -> bool {
    DelimitedTable::find(text, age_column).is_some_and(|source| {
        let headings = Heading::all(&source.headings);
        let has = |wanted: Role| {
            FIGURES
                .iter()
                .any(|(role, names, ..)| *role == wanted && !columns_named(&headings, names).is_empty())
        };
        table::axes::find(&headings).is_empty()
            && (has(Role::BasalArea) || has(Role::Volume) || has(Role::Increment))
    })
}

/// One column of figures.
struct FigureColumn {
    column: usize,
    /// From the column's unit to the figure's.
    scale: f64,
}

/// Chooses the column of each of [`FIGURES`], and notes the choices.
fn figure_columns(
    headings: &[Heading],
    age: usize,
    notes: &mut Vec<TableNote>,
) -> [Option<FigureColumn>; FIGURES.len()] {
    let mut uses = vec![ColumnUse { role: Role::Age, heading: headings[age].text.clone(), unit: None }];
    let columns = FIGURES.map(|(role, names, symbol, _)| {
        let candidates = columns_named(headings, names);
        let column = *candidates.first()?;
        let heading = &headings[column];
        notes.extend(candidates.get(1).map(|&other| TableNote::OtherColumn {
            role,
            taken: heading.text.clone(),
            other: headings[other].text.clone(),
            setting: None,
        }));
        let lengths = heading.unit.and_then(Unit::metres).zip(Unit::named(symbol).and_then(Unit::metres));
        let lengths = lengths.filter(|_| matches!(role, Role::Diameter | Role::TopHeight));
        let unit = heading.unit.filter(|_| lengths.is_some()).map_or(symbol, Unit::symbol);
        uses.push(ColumnUse { role, heading: heading.text.clone(), unit: Some(unit) });
        Some(FigureColumn { column, scale: lengths.map_or(1.0, |(own_m, wanted_m)| own_m / wanted_m) })
    });
    notes.insert(0, TableNote::Columns(uses));
    columns
}

fn parse(text: &str, notes: &mut Vec<TableNote>) -> Result<YieldTable, ParseError> {
    let no_headings =
        || ParseError::new(YieldTableError::NoHeadings { first_line: delimited::first_line(text) });
    let source = DelimitedTable::find(text, age_column).ok_or_else(no_headings)?;
    let headings = Heading::all(&source.headings);
    if let Some(heading) = headings.iter().find(|heading| heading.has_word("ac acre")) {
        return Err(ParseError::at(
            source.heading_line,
            YieldTableError::PerAcre { heading: heading.text.clone() },
        ));
    }
    let first = |names: &str| columns_named(&headings, names).first().copied();
    let age = first(AGE).ok_or_else(no_headings)?;
    let figures = figure_columns(&headings, age, notes);

    let mut parser = NumberParser::default();
    let mut curves: Vec<YieldCurve> = Vec::new();
    for (line, cells) in source.rows() {
        source.check_width(line, &cells)?;
        let cell = |column: usize| cells.get(column).map_or("", String::as_str);
        // A row of units or a subheading has no age.
        if !NumberParser::is_number(cell(age)) {
            continue;
        }
        if source.has_unplaced_gap(&cells) {
            return Err(ParseError::at(line, YieldTableError::MissingCell));
        }
        let mut number = |column: usize, scale: f64, greatest: f64| {
            if NumberParser::is_missing(cell(column)) {
                return Ok(f64::NAN);
            }
            let value = parser.parse(cell(column), line)? * scale;
            if (0.0..=greatest).contains(&value) {
                return Ok(value);
            }
            let heading = headings[column].text.clone();
            Err(ParseError::at(line, YieldTableError::OutOfRange { heading, value, greatest }))
        };
        let years = number(age, 1.0, MAX_AGE_YEARS)?;
        let mut values = [f64::NAN; FIGURES.len()];
        for ((value, figure), (.., greatest)) in values.iter_mut().zip(&figures).zip(FIGURES) {
            if let Some(FigureColumn { column, scale }) = *figure {
                *value = number(column, scale, greatest)?;
            }
        }

        // Books print a species or a class only in its first row.
        let last = curves.last();
        let text_of = |names: &str| first(names).map(cell).filter(|text| !text.is_empty());
        let species = text_of(SPECIES).map(|name| stems::built_in_species(name).unwrap_or(name).to_owned());
        let species = species.or(last.and_then(|last| last.species.clone()));
        let label = [SOURCE, CLASS].map(text_of).into_iter().flatten().collect::<Vec<_>>().join(", ");
        let label = last.filter(|_| label.is_empty()).map_or(label, |last| last.label.clone());
        let continues = |curve: &&mut YieldCurve| curve.species == species && curve.label == label;
        match curves.iter_mut().rfind(continues).filter(|curve| curve.rows.iter().all(|row| row.0 != years)) {
            Some(curve) => curve.rows.push((years, values)),
            None => curves.push(YieldCurve { species, label, rows: vec![(years, values)] }),
        }
        const MAX_CURVES: usize = 2000;
        if curves.len() > MAX_CURVES {
            return Err(ParseError::at(line, YieldTableError::TooManyCurves { limit: MAX_CURVES }));
        }
    }
    if curves.is_empty() {
        return Err(ParseError::new(TableError::NoRows));
    }
    curves.iter_mut().for_each(|curve| curve.rows.sort_by(|a, b| a.0.total_cmp(&b.0)));
    Ok(YieldTable { curves })
}

/// The table in the `bytes` of the file at `path`, and the notes on how it was read.
pub(crate) fn read(path: &Path, bytes: &[u8]) -> Result<(YieldTable, Vec<TableNote>), Error> {
    let read = || {
        let (text, sheet_note) = table::open(bytes, |text| DelimitedTable::find(text, age_column).is_some())?;
        let mut notes = Vec::from_iter(sheet_note);
        parse(&text.content, &mut notes).map(|table| (table, notes))
    };
    read().map_err(|error| error.in_file(path))
}
