//! Lists with no positions: each row stands for so many stems a hectare, which are spread over the area.

use glam::Vec2;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::columns::Columns;
use super::table::Table;
use super::{Destination, roles};
use crate::message::{ParseError, Role, StemError};

const MAX_STEMS: usize = 5_000_000;
const ACRES_PER_HECTARE: f64 = 2.471_053_8;
const M2_PER_HECTARE: f64 = 1e4;

/// With no unit, a plot's area is in square metres if it is at least this, and otherwise in hectares.
const MIN_AREA_M2: f64 = 20.0;

/// A stem stands at random in this middle share of its cell, so that no two touch.
const JITTER: f32 = 0.8;

/// The stems a hectare of each row that is in use, or None if the table does not give them.
pub(super) fn densities(table: &Table, columns: &mut Columns<'_>) -> Option<Vec<Option<f64>>> {
    let positive = |row: usize, column: usize| table.number(row, column).filter(|&value| value >= 0.0);
    if let Some(&column) = columns.candidates(table, Role::Density).first() {
        let (factor, unit) = if roles::is_per_acre(&table.headings[column]) {
            (ACRES_PER_HECTARE, "1/acre")
        } else {
            (1.0, "1/ha")
        };
        columns.take(table, Role::Density, Some(unit));
        return Some(table.rows.iter().map(|&row| Some(positive(row, column)? * factor)).collect());
    }
    let area = *columns.candidates(table, Role::PlotArea).first()?;
    let name = &table.headings[area].name;
    let is_m2 = !name.ends_with("ha")
        && (name.ends_with("m2") || table.numbers(area).all(|value| value >= MIN_AREA_M2));
    columns.take(table, Role::PlotArea, Some(if is_m2 { "m²" } else { "ha" }));
    let count = columns.take(table, Role::Count, None);
    let density = |&row: &usize| {
        let hectares =
            positive(row, area).filter(|&area| area > 0.0)? / if is_m2 { M2_PER_HECTARE } else { 1.0 };
        Some(count.map_or(Some(1.0), |column| positive(row, column))? / hectares)
    };
    Some(table.rows.iter().map(density).collect())
}

/// The places of each row's stems: a jittered grid, dealt out at random. Rounding errors are carried from row to
/// row, so the total is right.
pub(super) fn places(densities: &[f64], destination: &Destination<'_>) -> Result<Vec<Vec<Vec2>>, ParseError> {
    let hectares = destination.area.hectares();
    let expected = densities.iter().sum::<f64>() * hectares;
    if expected > MAX_STEMS as f64 {
        return Err(ParseError::new(StemError::TooManyToSpread {
            stems_ha: expected / hectares,
            hectares,
            limit: MAX_STEMS,
        }));
    }
    let size_m = destination.area.size_m();
    let total = expected.round().max(1.0);
    let grid_columns = (total * f64::from(size_m.x / size_m.y)).sqrt().clamp(1.0, total).round() as u32;
    let grid_rows = (total as u32).div_ceil(grid_columns);
    let cell_m = size_m / Vec2::new(grid_columns as f32, grid_rows as f32);

    let mut rng = Pcg64Mcg::seed_from_u64(destination.seed);
    let mut cells: Vec<u32> = (0..grid_columns * grid_rows).collect();
    cells.shuffle(&mut rng);
    let mut places = cells.into_iter().map(|cell| {
        let jitter = JITTER * (Vec2::new(rng.random(), rng.random()) - 0.5);
        destination.corner()
            + (Vec2::new((cell % grid_columns) as f32, (cell / grid_columns) as f32) + 0.5 + jitter) * cell_m
    });
    let mut sum = 0.0;
    let deal = |density: &f64| {
        let before = f64::round(sum);
        sum += density * hectares;
        places.by_ref().take((sum.round() - before) as usize).collect()
    };
    Ok(densities.iter().map(deal).collect())
}
