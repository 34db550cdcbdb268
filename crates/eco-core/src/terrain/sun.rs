//! Sunlight over the growing season, with the shadows that the land casts.
//!
//! For one position of the sun, a sweep away from it carries the height of the shadow's top from row
//! to row, so each cell costs the same however long the shadows are.

use std::f32::consts::PI;

use glam::{Vec3, Vec3Swizzles};
use rayon::prelude::*;

use super::Grid;
use super::daylight::toward_sun;

/// The share of the light that still reaches ground in shadow.
const AMBIENT: f32 = 0.2;
const DAYS: usize = 3;
const POSITIONS_A_DAY: usize = 12;
const AXIAL_TILT: f32 = 23.44;

/// Directions toward the sun from the spring equinox to midsummer, which autumn mirrors, with weights
/// that sum to 1.
fn positions(latitude: f32) -> Vec<(Vec3, f32)> {
    let (sin_latitude, cos_latitude) = libm::sincosf(latitude.to_radians());
    let mut suns = Vec::new();
    for day in 0..DAYS {
        let declination =
            AXIAL_TILT.copysign(latitude) * libm::sinf(PI / 2.0 * (day as f32 + 0.5) / DAYS as f32);
        let (sin_declination, cos_declination) = libm::sincosf(declination.to_radians());
        let sunset = libm::acosf(
            (-sin_latitude * sin_declination / (cos_latitude.max(1e-6) * cos_declination)).clamp(-1.0, 1.0),
        );
        for position in 0..POSITIONS_A_DAY {
            let from_noon = (2 * position + 1) as f32 / POSITIONS_A_DAY as f32 - 1.0;
            let toward = toward_sun(latitude.to_radians(), declination.to_radians(), from_noon * sunset);
            suns.push((toward, (2.0 - from_noon.abs()) * sunset));
        }
    }
    let total: f32 = suns.iter().map(|sun| sun.1).sum();
    suns.into_iter().map(|(toward, weight)| (toward, weight / total)).collect()
}

pub(super) fn light(surface: &Grid, latitude: f32) -> Grid {
    // Suns to the east or west are swept over the transposed land, so that every sweep reads along rows.
    let across = Grid::from_fn(
        surface.rows,
        surface.columns,
        glam::Vec2::new(surface.cell_m.y, surface.cell_m.x),
        |column, row| surface.get(row, column),
    );
    let mut groups: [Vec<(Vec3, f32)>; 4] = Default::default();
    for (toward, weight) in positions(latitude) {
        let transposed = toward.x.abs() / surface.cell_m.x > toward.z.abs() / surface.cell_m.y;
        let toward = if transposed { toward.zyx() } else { toward };
        groups[2 * usize::from(transposed) + usize::from(toward.z > 0.0)].push((toward, weight));
    }
    let sweep_group = |(group, suns): (usize, &Vec<_>)| {
        sweep(if group < 2 { surface } else { &across }, suns, group % 2 == 1)
    };
    let parts: Vec<Grid> = groups.par_iter().enumerate().map(sweep_group).collect();
    surface.derive(|column, row| {
        parts[0].get(column, row)
            + parts[1].get(column, row)
            + parts[2].get(row, column)
            + parts[3].get(row, column)
    })
}

/// The light from suns that all stand beyond the last row, or all before the first.
fn sweep(land: &Grid, suns: &[(Vec3, f32)], from_last_row: bool) -> Grid {
    const NO_SHADOW: f32 = -1e9;
    let columns = land.columns;
    let mut light = vec![0.0; land.values.len()];
    // Each row of shadow tops has an extra cell at either end.
    let mut tops = vec![vec![NO_SHADOW; columns + 2]; suns.len()];
    let mut next_tops = vec![NO_SHADOW; columns + 2];
    for step in 0..if suns.is_empty() { 0 } else { land.rows } {
        let row = if from_last_row { land.rows - 1 - step } else { step };
        let cells = row * columns..(row + 1) * columns;
        let normals: Vec<Vec3> = (0..columns).map(|column| land.normal(column, row)).collect();
        for (&(toward, weight), tops) in suns.iter().zip(&mut tops) {
            let ray = toward * (land.cell_m.y / toward.z.abs().max(1e-6));
            let shift = ray.x / land.cell_m.x;
            let (aside, share) = (if shift > 0.0 { &tops[2..] } else { &tops[..] }, shift.abs());
            let lit = light[cells.clone()].iter_mut().zip(&normals).zip(&land.values[cells.clone()]);
            for ((((light, normal), &height), (&straight, &aside)), top) in
                lit.zip(tops[1..].iter().zip(aside)).zip(&mut next_tops[1..])
            {
                let shadow = straight + (aside - straight) * share - ray.y;
                *light += weight * normal.dot(toward).max(0.0) * if shadow > height { AMBIENT } else { 1.0 };
                *top = shadow.max(height);
            }
            (next_tops[0], next_tops[columns + 1]) = (next_tops[1], next_tops[columns]);
            std::mem::swap(tops, &mut next_tops);
        }
    }
    land.with_values(light)
}
