//! CSV tables of a run.

use std::borrow::Cow;
use std::path::Path;

use eco_core::forest::{Cause, Census, Forest, ModelKind, Record, StandFigures};
use eco_core::parameter::Choice;

use crate::{Error, atomic};

/// A spreadsheet would run a cell that starts like a formula; a leading apostrophe keeps it text.
fn as_text(name: &str) -> Cow<'_, str> {
    if name.trim_start().starts_with(['=', '+', '-', '@']) { format!("'{name}").into() } else { name.into() }
}

fn write_table(
    path: &Path,
    header: Vec<String>,
    rows: impl Iterator<Item = Vec<String>>,
) -> Result<(), Error> {
    atomic::write(path, |out| {
        let mut table = csv::Writer::from_writer(out);
        std::iter::once(header).chain(rows).try_for_each(|row| table.write_record(row))?;
        table.flush()
    })
}

/// One cell of a table.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub enum Cell {
    /// Text, which a spreadsheet will not run as a formula.
    Text(String),
    /// A number, written to seven digits. NaN leaves the cell empty.
    Number(f64),
}

/// Writes any table.
#[doc(hidden)]
pub fn write(path: &Path, header: &[&str], rows: impl Iterator<Item = Vec<Cell>>) -> Result<(), Error> {
    let word = |cell: Cell| match cell {
        Cell::Text(text) => as_text(&text).into(),
        Cell::Number(number) if number.is_nan() => String::new(),
        Cell::Number(number) if number.fract() == 0.0 => number.to_string(),
        Cell::Number(number) => (number as f32).to_string(),
    };
    write_table(
        path,
        header.iter().map(|name| as_text(name).into()).collect(),
        rows.map(|row| row.into_iter().map(word).collect()),
    )
}

const STAND_HEADINGS: [&str; 10] = [
    "stems_ha",
    "basal_area_m2_ha",
    "dq_cm",
    "top_height_m",
    "volume_m3_ha",
    "carbon_t_ha",
    "deadwood_m3_ha",
    "increment_m3_ha",
    "harvested_m3_ha",
    "deaths_beetles",
];

/// The cells under [`STAND_HEADINGS`]. With no stems there is no diameter and no height.
fn stand_cells(figures: &StandFigures, census: &Census) -> [String; 10] {
    let per_hectare = |value: f32| format!("{value:.3}");
    let of_stems = |value: f32| if figures.stems_ha > 0.0 { format!("{value:.2}") } else { String::new() };
    [
        per_hectare(figures.stems_ha),
        per_hectare(figures.basal_area_m2_ha),
        of_stems(figures.dq_cm),
        of_stems(figures.top_height_m),
        per_hectare(figures.volume_m3_ha),
        per_hectare(figures.carbon_t_ha),
        per_hectare(figures.deadwood_m3_ha),
        per_hectare(figures.increment_m3_ha.max(0.0)),
        per_hectare(figures.harvested_m3_ha),
        census.deaths(Cause::Beetles).to_string(),
    ]
}

/// Writes a row for each year and species. `history` starts at year 0, and `names` are the species'.
/// A run of the calibrated model also has its stand figures.
pub fn write_stats(path: &Path, names: &[&str], history: &[Record]) -> Result<(), Error> {
    let mut header = ["year", "species", "count", "cover", "births"].map(String::from).to_vec();
    header.extend(
        Cause::Age
            .options()
            .iter()
            .take(Cause::CLASSIC.len())
            .map(|(cause, _)| format!("deaths_{}", cause.to_lowercase())),
    );
    header.extend(["mean_mass", "hopkins", "shannon"].map(String::from));
    if history.iter().any(|record| record.stand.is_some()) {
        header.extend(STAND_HEADINGS.map(String::from));
    }
    let rows = history.iter().enumerate().flat_map(|(year, record)| {
        let species = names.iter().zip(&record.species).zip(&record.hopkins);
        species.enumerate().map(move |(index, ((name, census), hopkins))| {
            let mut row = vec![
                year.to_string(),
                as_text(name).into(),
                census.count.to_string(),
                format!("{:.6}", census.cover),
                census.births.to_string(),
            ];
            row.extend(Cause::CLASSIC.iter().map(|&cause| census.deaths(cause).to_string()));
            row.push(format!("{:.4e}", census.mean_mass()));
            row.push(hopkins.map(|index| format!("{index:.3}")).unwrap_or_default());
            row.push(format!("{:.4}", record.shannon(|census| census.count as f64)));
            row.extend(record.stand.iter().flat_map(|stand| stand_cells(&stand.species[index], census)));
            row
        })
    });
    write_table(path, header, rows)
}

/// Writes a row for each living plant, oldest first, in the terrain's map coordinates. A tree of the
/// calibrated model also has its diameter and its crown base.
pub fn write_plants(path: &Path, names: &[&str], forest: &Forest) -> Result<(), Error> {
    let habitat = forest.habitat();
    let decimals = habitat.site().land().decimals_for(1e-3).max(3);
    let is_calibrated = forest.model() == ModelKind::Calibrated;
    let mut plants: Vec<_> = forest.individuals().collect();
    plants.sort_unstable_by_key(|plant| plant.id);
    let rows = plants.into_iter().map(|plant| {
        let place = habitat.map_coordinates(plant.place);
        let mut row = vec![
            plant.id.to_string(),
            as_text(names.get(usize::from(plant.species)).unwrap_or(&"")).into(),
            format!("{:.decimals$}", place.x),
            format!("{:.decimals$}", place.y),
            format!("{:.2}", habitat.surface_m(plant.place)),
            plant.age.to_string(),
            format!("{:.3}", plant.height_m),
            format!("{:.3}", plant.crown_radius_m),
            format!("{:.3}", plant.vigour),
        ];
        if is_calibrated {
            row.push(format!("{:.3}", plant.dbh_cm.unwrap_or_default()));
            row.push(format!("{:.3}", plant.crown_base_m));
        }
        row
    });
    let mut header = vec!["id", "species", "x", "y", "z", "age", "height_m", "radius_m", "vigour"];
    if is_calibrated {
        header.extend(["dbh_cm", "crown_base_m"]);
    }
    write_table(path, header.into_iter().map(String::from).collect(), rows)
}
