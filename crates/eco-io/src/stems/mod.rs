//! Tables of stems: forest inventories, with a row for each tree or each diameter class.

mod codes;
mod columns;
mod destination;
mod names;
mod placement;
mod positions;
mod roles;
mod selection;
mod size_units;
mod sizes;
mod spreading;
mod status;
mod table;
mod version_1;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use eco_core::forest::{Stem, StemTable};
use eco_core::terrain::Area;
use glam::Vec2;

use self::codes::Codes;
use self::columns::Columns;
pub use self::destination::Destination;
use self::positions::Positions;
pub use self::roles::ROLES;
use self::sizes::{Size, Sizes};
use self::status::{Status, StatusColumn};
use self::table::Table;
use crate::message::{
    self, ColumnUse, Excerpt, Note, ParseError, Role, SkipReason, StemError, StemNote, TableError, TableNote,
};
use crate::{Attachments, Error};

/// How a table was read.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ImportReport {
    /// The headings of its columns.
    pub headings: Vec<String>,
    /// The index among them of each of the first six [`ROLES`].
    pub columns: [Option<usize>; 6],
    /// Each column that was read, with its role and unit.
    pub uses: Vec<ColumnUse>,
    /// The cells of its first rows.
    pub first_rows: Vec<Vec<String>>,
    /// Its censuses, the last one last.
    pub censuses: Vec<String>,
    /// Its plots.
    pub plots: Vec<String>,
    /// Each species code, with its number of rows and the index of its species.
    pub codes: Vec<(String, usize, Option<usize>)>,
    /// The built-in species that it names and the scenario lacks.
    pub absent_species: Vec<&'static str>,
    /// The bounding box of the placed stems.
    pub extent: Option<Area>,
    /// How many stems were placed, which were not and why, and what was assumed.
    pub notes: Vec<String>,
    /// The same notes, for a front end to word.
    pub typed_notes: Vec<Note>,
}

/// The built-in species that a name or a code stands for.
pub(crate) fn built_in_species(name: &str) -> Option<&'static str> {
    names::built_in(name, false).map(|(species, _)| species)
}

/// Whether `text` begins as a table of stems does, and not as the points of a terrain.
pub(crate) fn has_table(text: &str) -> bool {
    if table::geojson::detect(text) {
        return true;
    }
    let Ok(table) = Table::parse(text, &BTreeMap::new()) else { return false };
    let has = |role: Role| !roles::candidates(&table.headings, role).is_empty();
    let is_about_trees =
        [Role::Species, Role::Genus, Role::Diameter, Role::Girth, Role::Density].into_iter().any(has)
            || table
                .headings
                .iter()
                .any(|heading| heading.name.starts_with("tree") || roles::is_tree_height(heading));
    // The points of a grid share their x or their y with many others.
    let is_scattered =
        |column: usize| 2 * table.cells(column).collect::<BTreeSet<_>>().len() > table.rows.len();
    let axes = crate::table::axes::find(&table.headings);
    is_about_trees
        || (has(Role::Height)
            && axes.first().is_some_and(|axes| is_scattered(axes.east) && is_scattered(axes.north)))
}

/// The stems of a table, and as much as could be told of it even if it is refused.
pub fn preview(
    options: &StemTable,
    destination: &Destination<'_>,
    attachments: &mut Attachments,
) -> (Result<Vec<Stem>, Error>, ImportReport) {
    let mut report = ImportReport::default();
    let stems = attachments.get(&options.path).and_then(|bytes| {
        read(bytes, options, destination, &mut report)
            .map_err(|error| error.in_file(Path::new(&options.path)))
    });
    (stems, report)
}

/// The stems of a table that can stand at `destination`.
pub(crate) fn import(
    bytes: &[u8],
    options: &StemTable,
    destination: &Destination<'_>,
) -> Result<(Vec<Stem>, ImportReport), ParseError> {
    let mut report = ImportReport::default();
    read(bytes, options, destination, &mut report).map(|stems| (stems, report))
}

fn read(
    bytes: &[u8],
    options: &StemTable,
    destination: &Destination<'_>,
    report: &mut ImportReport,
) -> Result<Vec<Stem>, ParseError> {
    const PREVIEW_ROWS: usize = 5;
    let (stems, notes) = if options.version_1_rules {
        let (stems, total) = version_1::import(bytes, options, destination)?;
        let notes = vec![StemNote::Placed { placed: stems.len(), total }, StemNote::Version1Rules];
        (stems, notes)
    } else {
        let mut table = Table::read(bytes, &options.columns)?;
        report.headings = table.heading_texts();
        let cells = |&row: &usize| {
            (0..table.headings.len()).map(|column| table.cell(row, column).to_owned()).collect()
        };
        report.first_rows = table.rows.iter().take(PREVIEW_ROWS).map(cells).collect();
        let mut columns = Columns::new(&table, options)?;
        let result = read_rows(&mut table, &mut columns, destination, report);
        report.uses = columns.uses(&table);
        report.columns = std::array::from_fn(|role| columns.of(ROLES[role]));
        let (stems, mut notes) = result?;
        notes.extend(table.sheet_note.map(StemNote::Table));
        notes.push(StemNote::Table(TableNote::Columns(report.uses.clone())));
        notes.extend(columns.notes);
        (stems, notes)
    };
    report.extent = Area::bounding(stems.iter().map(|stem| destination.habitat.point_of(stem.place)));
    report.typed_notes = notes.into_iter().map(Note::Stems).collect();
    report.notes = message::to_strings(&report.typed_notes);
    Ok(stems)
}

/// A row that can give stems.
struct Record {
    species: usize,
    size: Size,
    is_dead: bool,
}

impl Record {
    /// `share` runs from 0 to 1 through a diameter class.
    fn stem(&self, place: Vec2, share: f64, destination: &Destination<'_>) -> Stem {
        let dbh_cm =
            self.size.diameter_cm.map(|[least, greatest]| (least + share * (greatest - least)) as f32);
        let from_diameter =
            || destination.species[self.species].ecology.height_of_stem(dbh_cm.unwrap_or_default());
        let mut stem = Stem::new(
            place,
            self.species,
            self.size.height_m.map_or_else(from_diameter, |height_m| height_m as f32),
        );
        stem.age = self.size.age;
        stem.is_dead = self.is_dead;
        if destination.is_calibrated() {
            stem.dbh_cm = dbh_cm;
            stem.height_is_estimated = self.size.height_m.is_none();
        }
        stem
    }
}

/// The stems, and the notes on how many were placed and which were not.
fn read_rows(
    table: &mut Table,
    columns: &mut Columns<'_>,
    destination: &Destination<'_>,
    report: &mut ImportReport,
) -> Result<(Vec<Stem>, Vec<StemNote>), ParseError> {
    if table.rows.is_empty() {
        return Err(match table.skipped.first_key_value() {
            Some((&first_reason, lines)) => {
                ParseError::at(lines[0], StemError::NoReadableRow { first_reason })
            }
            None => ParseError::new(TableError::NoRows),
        });
    }

    // Narrow the table to one census and, if need be, one plot.
    report.censuses = selection::select_census(table, columns)?;
    let positions = Positions::find(table, columns);
    report.plots =
        selection::select_plot(table, columns, |table, column| positions.plots_overlap(table, column))?;

    // Decide what each column means.
    let mut places = Vec::new();
    let mut densities = None;
    if positions.pairs.is_empty() && positions.polar.is_none() {
        let no_positions =
            || ParseError::at(table.heading_line, StemError::NoPositions { headings: table.heading_texts() });
        densities = Some(spreading::densities(table, columns).ok_or_else(no_positions)?);
    } else {
        places = placement::places(&positions, table, columns, destination)?;
    }
    let sizes = Sizes::read(table, columns, &places, destination)?;
    let status = StatusColumn::find(table, columns);
    let mut codes = Codes::find(table, columns, destination);
    let numeric =
        [Role::X, Role::Y, Role::Distance, Role::Height, Role::Diameter, Role::Girth, Role::Density];
    table
        .check_decimal_marks(&numeric.into_iter().filter_map(|role| columns.of(role)).collect::<Vec<_>>())?;

    // Turn each row into a record, or note why not.
    let mut skipped = std::mem::take(&mut table.skipped);
    let total = table.rows.len() + skipped.values().map(Vec::len).sum::<usize>();
    let mut stems = Vec::new();
    let mut dead_lines = Vec::new();
    let mut listed = Vec::new();
    for (index, &row) in table.rows.iter().enumerate() {
        let line = table.line(row);
        let Some(species) = codes.species_of(table, row) else { continue };
        let mut add = || {
            let is_dead = match status.as_ref().map_or(Status::Alive, |status| status.of(table, row)) {
                Status::Gone => return Err(SkipReason::Gone),
                Status::Dead if !destination.is_calibrated() => return Err(SkipReason::Dead),
                status => status == Status::Dead,
            };
            let record = Record { species, size: sizes.rows[index]?, is_dead };
            match &densities {
                Some(densities) => {
                    record.size.check(is_dead)?;
                    listed.push((densities[index].ok_or(SkipReason::NoDensity)?, record));
                }
                None => {
                    let place = destination.admit(places[index].ok_or(SkipReason::MissingCoordinate)?)?;
                    record.size.check(is_dead)?;
                    stems.push(record.stem(place, 0.5, destination));
                }
            }
            dead_lines.extend(is_dead.then_some(line));
            Ok(())
        };
        if let Err(reason) = add() {
            skipped.entry(reason).or_default().push(line);
        }
    }
    report.codes = codes.summary();
    report.absent_species = codes.absent_species();
    let mut notes = vec![StemNote::Placed { placed: stems.len() - dead_lines.len().min(stems.len()), total }];
    if densities.is_some() {
        stems = spread(&listed, destination)?;
        let stems_ha = listed.iter().filter(|(_, record)| !record.is_dead).map(|(density, _)| density).sum();
        notes[0] = StemNote::Spread {
            placed: stems.iter().filter(|stem| !stem.is_dead).count(),
            rows: listed.len(),
            stems_ha,
        };
    }

    // Report the count first, then what was left out, then what was assumed.
    let mut left_out: Vec<StemNote> = codes.unknown_note().into_iter().collect();
    left_out.extend(
        skipped
            .into_iter()
            .map(|(reason, lines)| StemNote::Skipped { lines: Excerpt::of(lines.into_iter()), reason }),
    );
    if stems.is_empty() {
        return Err(ParseError::new(StemError::NonePlaced { causes: left_out }));
    }
    notes.extend(
        (!dead_lines.is_empty()).then(|| StemNote::Snags { lines: Excerpt::of(dead_lines.into_iter()) }),
    );
    notes.extend(left_out);
    let too_tall = stems
        .iter()
        .filter(|stem| stem.height_m > destination.plan.full_height_m(stem.species as u8))
        .count();
    notes.extend(
        (too_tall > 0 && !destination.is_calibrated()).then_some(StemNote::TooTall { count: too_tall }),
    );
    if table.encoding_guessed && report.codes.iter().any(|(code, ..)| !code.is_ascii()) {
        notes.push(StemNote::NotUtf8);
    }
    columns.notes.extend(codes.translation_note());
    columns.notes.extend(sizes.estimate_notes(destination.is_calibrated()));
    Ok((stems, notes))
}

/// The stems of rows that each have a density. Those that fall in water are lost, so the land gets the full density.
fn spread(listed: &[(f64, Record)], destination: &Destination<'_>) -> Result<Vec<Stem>, ParseError> {
    let densities: Vec<f64> = listed.iter().map(|&(density, _)| density).collect();
    let mut stems = Vec::new();
    for ((_, record), places) in listed.iter().zip(spreading::places(&densities, destination)?) {
        for (number, &place) in places.iter().enumerate() {
            let share = (number as f64 + 0.5) / places.len() as f64;
            stems.extend(destination.admit(place).map(|place| record.stem(place, share, destination)));
        }
    }
    Ok(stems)
}
