//! Insolation over the growing season, with terrain shadowing.
//!
//! For one position of the sun, a line sweep away from it carries the shadow height from row to row, so
//! each cell costs the same however long the shadows are.

use std::f32::consts::PI;

use glam::{Vec3, Vec3Swizzles};
use rayon::prelude::*;

use super::Grid;

/// The share of the light that still reaches ground in shadow.
const AMBIENT: f32 = 0.2;
/// The number of days that are sampled.
const DAYS: usize = 3;
const POSITIONS_PER_DAY: usize = 12;
const AXIAL_TILT_DEG: f32 = 23.44;

/// Solar position: the unit vector toward the sun. The angles are in radians, and the hour angle is 0 at noon.
pub(super) fn sun_direction(latitude: f32, declination: f32, hour_angle: f32) -> Vec3 {
    let [(sin_latitude, cos_latitude), (sin_declination, cos_declination), (sin_hour, cos_hour)] =
        [latitude, declination, hour_angle].map(libm::sincosf);
    let up = sin_latitude * sin_declination + cos_latitude * cos_declination * cos_hour;
    let south = sin_latitude * cos_declination * cos_hour - cos_latitude * sin_declination;
    Vec3::new(-cos_declination * sin_hour, up, south)
}

/// Directions toward the sun from the spring equinox to midsummer, which autumn mirrors, with weights
/// that sum to 1.
fn sun_positions(latitude: f32) -> Vec<(Vec3, f32)> {
    let (sin_latitude, cos_latitude) = libm::sincosf(latitude.to_radians());
    let mut suns = Vec::new();
    for day in 0..DAYS {
        let declination =
            AXIAL_TILT_DEG.copysign(latitude) * libm::sinf(PI / 2.0 * (day as f32 + 0.5) / DAYS as f32);
        let (sin_declination, cos_declination) = libm::sincosf(declination.to_radians());
        let sunset_hour_angle = libm::acosf(
            (-sin_latitude * sin_declination / (cos_latitude.max(1e-6) * cos_declination)).clamp(-1.0, 1.0),
        );
        for position in 0..POSITIONS_PER_DAY {
            let from_noon = (2 * position + 1) as f32 / POSITIONS_PER_DAY as f32 - 1.0;
            let to_sun =
                sun_direction(latitude.to_radians(), declination.to_radians(), from_noon * sunset_hour_angle);
            suns.push((to_sun, (2.0 - from_noon.abs()) * sunset_hour_angle));
        }
    }
    let total: f32 = suns.iter().map(|sun| sun.1).sum();
    suns.into_iter().map(|(to_sun, weight)| (to_sun, weight / total)).collect()
}

/// The weighted mean, over [`sun_positions`], of the cosine of the angle of incidence, dimmed in shadow.
pub(super) fn insolation(surface: &Grid, latitude: f32) -> Grid {
    // Easterly and westerly suns are swept over the transposed grid, so that every sweep reads along rows.
    let transposed_surface = Grid::from_fn(
        surface.rows,
        surface.columns,
        glam::Vec2::new(surface.cell_m.y, surface.cell_m.x),
        |column, row| surface.get(row, column),
    );
    let mut groups: [Vec<(Vec3, f32)>; 4] = Default::default();
    for (to_sun, weight) in sun_positions(latitude) {
        let transposed = to_sun.x.abs() / surface.cell_m.x > to_sun.z.abs() / surface.cell_m.y;
        let to_sun = if transposed { to_sun.zyx() } else { to_sun };
        groups[2 * usize::from(transposed) + usize::from(to_sun.z > 0.0)].push((to_sun, weight));
    }
    let sweep_group = |(group, suns): (usize, &Vec<_>)| {
        sweep(if group < 2 { surface } else { &transposed_surface }, suns, group % 2 == 1)
    };
    let parts: Vec<Grid> = groups.par_iter().enumerate().map(sweep_group).collect();
    surface.map_cells(|column, row| {
        parts[0].get(column, row)
            + parts[1].get(column, row)
            + parts[2].get(row, column)
            + parts[3].get(row, column)
    })
}

/// The insolation from sun positions that are all beyond the last row, or all before the first.
fn sweep(land: &Grid, suns: &[(Vec3, f32)], from_last_row: bool) -> Grid {
    const NO_SHADOW_M: f32 = -1e9;
    let columns = land.columns;
    let mut light = vec![0.0; land.values.len()];
    // Each row of shadow heights has a padding cell at either end.
    let mut shadow_heights = vec![vec![NO_SHADOW_M; columns + 2]; suns.len()];
    let mut next_heights = vec![NO_SHADOW_M; columns + 2];
    for step in 0..if suns.is_empty() { 0 } else { land.rows } {
        let row = if from_last_row { land.rows - 1 - step } else { step };
        let cells = row * columns..(row + 1) * columns;
        let normals: Vec<Vec3> = (0..columns).map(|column| land.normal(column, row)).collect();
        for (&(to_sun, weight), shadow_heights) in suns.iter().zip(&mut shadow_heights) {
            let ray = to_sun * (land.cell_m.y / to_sun.z.abs().max(1e-6));
            let shift = ray.x / land.cell_m.x;
            let diagonal = if shift > 0.0 { &shadow_heights[2..] } else { &shadow_heights[..] };
            let blend = shift.abs();
            let lit = light[cells.clone()].iter_mut().zip(&normals).zip(&land.values[cells.clone()]);
            for ((((light, normal), &height), (&straight, &diagonal)), next_height) in
                lit.zip(shadow_heights[1..].iter().zip(diagonal)).zip(&mut next_heights[1..])
            {
                let shadow = straight + (diagonal - straight) * blend - ray.y;
                *light += weight * normal.dot(to_sun).max(0.0) * if shadow > height { AMBIENT } else { 1.0 };
                *next_height = shadow.max(height);
            }
            next_heights[0] = next_heights[1];
            next_heights[columns + 1] = next_heights[columns];
            std::mem::swap(shadow_heights, &mut next_heights);
        }
    }
    land.with_values(light)
}

/// The insolation of open, level ground.
pub(super) fn level_insolation(latitude: f32) -> f32 {
    sun_positions(latitude).iter().map(|(toward, weight)| weight * toward.y.max(0.0)).sum()
}
