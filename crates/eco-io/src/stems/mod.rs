//! Tables of stems: forest inventory plots, with a row for each tree.

mod codes;
mod columns;
mod placement;
mod sizes;
mod table;

use std::collections::BTreeMap;

use eco_core::Species;
use eco_core::forest::{Habitat, ModelKind, Placement, Plan, Stem, StemTable};
use eco_core::terrain::Area;
use glam::Vec2;

pub use self::columns::ROLES;
use self::columns::{DIAMETER, SPECIES};
use self::placement::PlotTransform;
use crate::message::{self, Excerpt, Note, ParseError, SkipReason, StemNote};
use crate::text;

/// How a table was read.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ImportReport {
    /// The headings of its columns.
    pub headings: Vec<String>,
    /// The index among them of each of [`ROLES`].
    pub columns: [Option<usize>; 6],
    /// Each species code, with its number of rows and the index of its species.
    pub codes: Vec<(String, usize, Option<usize>)>,
    /// The bounding box of the placed stems.
    pub extent: Option<Area>,
    /// How many stems were placed, which were not and why, and what was assumed.
    pub notes: Vec<String>,
    /// The same notes, for a front end to word.
    pub typed_notes: Vec<Note>,
}

/// The rows that have one species code.
struct CodeUse {
    rows: usize,
    species: Option<usize>,
}

/// Whether the file at `path` begins as a table of stems does, and not as points of a terrain.
pub fn is_table(path: &std::path::Path) -> bool {
    let table = text::read_start(path).and_then(|start| table::read(&start, &BTreeMap::new()).ok());
    table.is_some_and(|table| table.columns[SPECIES].or(table.columns[DIAMETER]).is_some())
}

/// The stems of a table that can stand in `area` of a habitat. `is_georeferenced` is false for generated land.
pub(crate) fn import(
    bytes: &[u8],
    options: &StemTable,
    area: Option<Area>,
    species: &[Species],
    plan: &Plan,
    habitat: &Habitat,
    is_georeferenced: bool,
) -> Result<(Vec<Stem>, ImportReport), ParseError> {
    let text = text::decode(bytes);
    let table = table::read(&text.content, &options.columns)?;
    let model = if plan.calibrated().is_some() { ModelKind::Calibrated } else { ModelKind::Classic };
    sizes::check(&table, model)?;
    let mut assumptions = sizes::estimate_notes(&table, model);

    // Decide what the coordinates mean.
    let area = area.unwrap_or(habitat.area());
    let corner = habitat.place_of(Vec2::new(area.x, area.y + area.height));
    let area_centre = corner + area.size_m() / 2.0;
    let transform = PlotTransform::choose(&table, options.placing, area_centre, habitat, is_georeferenced)?;
    if matches!(transform, PlotTransform::Centred { .. }) && options.placing == Placement::Automatic {
        assumptions.push(StemNote::PlotCentred);
    }

    // A table that names no species is of the tallest.
    let full_height_m = |index: usize| plan.full_height_m(index as u8);
    let tallest = (0..species.len()).max_by(|&a, &b| full_height_m(a).total_cmp(&full_height_m(b)));
    let default_species = tallest.filter(|_| table.columns[SPECIES].is_none() && options.species.is_empty());
    assumptions
        .extend(default_species.map(|index| StemNote::SpeciesAssumed { name: species[index].name.clone() }));

    // Turn each row into a stem, or record why not.
    let mut codes: BTreeMap<&str, CodeUse> = BTreeMap::new();
    let mut stems = Vec::new();
    let mut skipped: BTreeMap<SkipReason, Vec<usize>> = BTreeMap::new();
    let mut unknown_species_lines = Vec::new();
    for row in &table.rows {
        let code = codes.entry(&row.code).or_insert_with(|| CodeUse {
            rows: 0,
            species: codes::species_of(&row.code, &options.species, species, model).or(default_species),
        });
        code.rows += 1;
        let place = transform.apply(row.coordinates, habitat);
        let inside = |min: Vec2, size: Vec2| place.cmpge(min).all() && place.cmplt(min + size).all();
        let stem = match code.species {
            _ if !row.coordinates.is_finite() => Err(SkipReason::MissingCoordinate),
            None => {
                unknown_species_lines.push(row.line);
                continue;
            }
            _ if !inside(Vec2::ZERO, habitat.area().size_m()) => Err(SkipReason::OutsideGrowthArea),
            _ if !inside(corner, area.size_m()) => Err(SkipReason::OutsideEventArea),
            _ if habitat.site_factors(place).is_none() => Err(SkipReason::NoSoil),
            Some(index) => sizes::stem_of(row, place, index, &species[index], model),
        };
        match stem {
            Ok(stem) => stems.push(stem),
            Err(reason) => skipped.entry(reason).or_default().push(row.line),
        }
    }
    for &(line, reason) in &table.unreadable {
        skipped.entry(reason).or_default().push(line);
    }

    // Report the count first, then what was left out, then what was assumed.
    let mut notes =
        vec![StemNote::Placed { placed: stems.len(), total: table.rows.len() + table.unreadable.len() }];
    if !unknown_species_lines.is_empty() {
        let unknown = codes.iter().filter(|(_, used)| used.species.is_none());
        notes.push(StemNote::UnknownSpecies {
            lines: Excerpt::of(unknown_species_lines.into_iter()),
            codes: Excerpt::of(unknown.map(|(&code, used)| (code.to_owned(), used.rows))),
        });
    }
    for (reason, lines) in skipped {
        notes.push(StemNote::Skipped { lines: Excerpt::of(lines.into_iter()), reason });
    }
    let too_tall = stems.iter().filter(|stem| stem.height_m > full_height_m(stem.species)).count();
    if too_tall > 0 && model == ModelKind::Classic {
        notes.push(StemNote::TooTall { count: too_tall });
    }
    if text.encoding_guessed && codes.keys().any(|code| !code.is_ascii()) {
        notes.push(StemNote::NotUtf8);
    }
    let typed_notes: Vec<Note> = notes.into_iter().chain(assumptions).map(Note::Stems).collect();
    let report = ImportReport {
        extent: Area::bounding(stems.iter().map(|stem| habitat.point_of(stem.place))),
        columns: table.columns.map(|column| column.map(|column| column.index)),
        headings: table.headings.clone(),
        codes: codes.into_iter().map(|(code, used)| (code.to_owned(), used.rows, used.species)).collect(),
        notes: message::to_strings(&typed_notes),
        typed_notes,
    };
    Ok((stems, report))
}
