//! The heights, diameters and ages of a table's stems, as each model takes them.

use std::ops::Range;

use eco_core::Species;
use eco_core::forest::{ModelKind, Stem};
use glam::Vec2;

use super::columns::{DIAMETER, HEIGHT};
use super::table::{Row, Table};
use crate::message::{ParseError, SkipReason, StemError, StemNote, TableError};

/// No tree is this tall, so a table with many such heights has another unit.
const MAX_HEIGHT_M: f64 = 150.0;

/// The tallest and the thickest tree that the calibrated model holds.
const MAX_CALIBRATED_HEIGHT_M: f64 = 130.0;
const MAX_CALIBRATED_DIAMETER_CM: f64 = 1200.0;

/// If a table's largest diameter is outside this range, its unit may not be centimetres.
const PLAUSIBLE_MAX_DIAMETER_CM: Range<f64> = 2.0..300.0;

/// The ratios of height to diameter that trees have, once they are `MIN_POLE_HEIGHT_M` tall.
const PLAUSIBLE_SLENDERNESS: Range<f64> = 15.0..1000.0;
const MIN_POLE_HEIGHT_M: f64 = 4.0;

/// A lower tree has no diameter.
const BREAST_HEIGHT_M: f64 = 1.3;

/// The stem of a row. `index` is the position of its `species`.
pub(super) fn stem_of(
    row: &Row,
    place: Vec2,
    index: usize,
    species: &Species,
    model: ModelKind,
) -> Result<Stem, SkipReason> {
    let measured = |value: f64| value.is_finite().then_some(value as f32);
    let dbh_cm = measured(row.diameter_cm);
    let from_diameter = || dbh_cm.map(|cm| species.ecology.height_of_stem(cm));
    let height_m = measured(row.height_m).or_else(from_diameter).ok_or(SkipReason::NoSize)?;
    let mut stem = Stem::new(place, index, height_m);
    stem.age = (row.age >= 0.0).then_some(row.age.round() as u32);
    if model == ModelKind::Calibrated {
        if row.height_m > MAX_CALIBRATED_HEIGHT_M || row.diameter_cm > MAX_CALIBRATED_DIAMETER_CM {
            return Err(SkipReason::ImpossibleSize);
        }
        stem.dbh_cm = dbh_cm;
        stem.height_is_estimated = !row.height_m.is_finite();
    }
    Ok(stem)
}

/// Refuses a table that gives no sizes, or whose sizes are in another unit than they are taken to be.
pub(super) fn check(table: &Table, model: ModelKind) -> Result<(), ParseError> {
    if table.rows.is_empty() {
        return Err(match table.unreadable.first() {
            Some(&(line, first_reason)) => ParseError::at(line, StemError::NoReadableRow { first_reason }),
            None => ParseError::new(TableError::NoRows),
        });
    }
    if table.columns[HEIGHT].is_none() && table.columns[DIAMETER].is_none() {
        return Err(ParseError::new(StemError::NoSizeColumn { headings: table.headings.clone() }));
    }
    if let Some(&Row { line, height_m, .. }) = first_of_many(table, |row| row.height_m > MAX_HEIGHT_M) {
        return Err(ParseError::at(line, StemError::ImplausibleHeight { height_m }));
    }
    if model == ModelKind::Calibrated
        && !has_diameter_unit(table)
        && let Some(row) = first_of_many(table, has_implausible_diameter)
    {
        let error = StemError::ImplausibleDiameter { diameter_cm: row.diameter_cm as f32 };
        return Err(ParseError::at(row.line, error));
    }
    Ok(())
}

/// The first row that is wrong, if over a quarter of them are.
fn first_of_many(table: &Table, is_wrong: impl Fn(&Row) -> bool) -> Option<&Row> {
    let wrong: Vec<&Row> = table.rows.iter().filter(|row| is_wrong(row)).collect();
    wrong.first().copied().filter(|_| 4 * wrong.len() > table.rows.len())
}

fn has_diameter_unit(table: &Table) -> bool {
    table.columns[DIAMETER].is_some_and(|column| column.unit_m.is_some())
}

fn has_implausible_diameter(row: &Row) -> bool {
    let slenderness = 100.0 * row.height_m / row.diameter_cm;
    let is_measured_pole = row.height_m >= MIN_POLE_HEIGHT_M && slenderness.is_finite();
    row.diameter_cm > PLAUSIBLE_MAX_DIAMETER_CM.end
        || (is_measured_pole && !PLAUSIBLE_SLENDERNESS.contains(&slenderness))
}

/// The notes on rows that have a diameter and no height, or the reverse.
pub(super) fn estimate_notes(table: &Table, model: ModelKind) -> Vec<StemNote> {
    let mut notes = Vec::new();
    let diameters_cm: Vec<f64> = table
        .rows
        .iter()
        .filter(|row| row.height_m.is_nan())
        .map(|row| row.diameter_cm)
        .filter(|cm| cm.is_finite())
        .collect();
    if let Some(max_cm) = diameters_cm.iter().copied().reduce(f64::max) {
        let unit_in_doubt = !has_diameter_unit(table) && !PLAUSIBLE_MAX_DIAMETER_CM.contains(&max_cm);
        notes.push(StemNote::HeightsFromDiameter { count: diameters_cm.len(), unit_in_doubt });
    }
    let count =
        table.rows.iter().filter(|row| row.height_m > BREAST_HEIGHT_M && row.diameter_cm.is_nan()).count();
    if count > 0 && model == ModelKind::Calibrated {
        notes.push(StemNote::DiametersFromHeight { count });
    }
    notes
}
