//! Soil moisture, in 0–1, by the topographic wetness index (TWI) or by a runoff model.
//!
//! Both methods depend on the cell size, so both work on the terrain resampled to a fixed resolution.
//! Banks and shores are then made wet at the terrain's own resolution.

use rayon::prelude::*;

use super::drainage::{Drainage, PROCESSED};
use super::grid::{CARDINAL_NEIGHBOURS, sort_key};
use super::{Climate, Grid, MoistureMethod};

/// The distance from water at which its wetting has fallen to 1/e.
const BANK_DECAY_M: f32 = 30.0;
/// Beyond this many of [`BANK_DECAY_M`], the wetting is negligible.
const MAX_DECAY_LENGTHS: f32 = 8.0;

const WETNESS_CELL_M: f32 = 12.5;
const WETNESS_SIGMA_CELLS: f32 = 1.2;
const RUNOFF_CELL_M: f32 = 25.0;
/// A Gaussian blur of this width equals ten five-point diffusion passes.
const RUNOFF_SIGMA_CELLS: f32 = 2.0;

pub(super) fn compute(surface: &Grid, water: &[bool], climate: &Climate) -> Grid {
    let coarse = match climate.moisture {
        MoistureMethod::Catchment => wetness_index(&at_resolution(surface, WETNESS_CELL_M)),
        MoistureMethod::Runoff => {
            let land = at_resolution(surface, RUNOFF_CELL_M);
            let wet = surface
                .with_values(water.iter().map(|&wet| f32::from(wet)).collect())
                .resampled(land.columns, land.rows);
            let sigma_m = RUNOFF_SIGMA_CELLS * land.cell_m.min_element().min(RUNOFF_CELL_M);
            let retained = route_runoff(&land, &wet, climate.runoff).blurred(sigma_m);
            retained.with_values(retained.values.iter().map(|water| water / (1.0 + water)).collect())
        }
    };
    let distance_m = distance_transform(surface, water);
    surface.map_cells(|column, row| {
        let inland = coarse.at(surface.centre(column, row));
        let decay_lengths = distance_m.get(column, row) / BANK_DECAY_M;
        if decay_lengths > MAX_DECAY_LENGTHS {
            inland
        } else {
            inland + (1.0 - inland) * libm::expf(-decay_lengths)
        }
    })
}

/// The land in cells of about `cell_m`: smaller if it would have under 16 a side, and larger if it would
/// have many more than it has now.
fn at_resolution(surface: &Grid, cell_m: f32) -> Grid {
    const MIN_CELLS_PER_SIDE: f32 = 16.0;
    const ALWAYS_ALLOWED_CELLS: usize = 1 << 18;
    let size = surface.size_m();
    let max_cells = surface.values.len().max(ALWAYS_ALLOWED_CELLS) as f32;
    let cell_m =
        cell_m.min(size.max_element() / MIN_CELLS_PER_SIDE).max((size.element_product() / max_cells).sqrt());
    let cells = (size / cell_m).round().max(glam::Vec2::ONE);
    surface.resampled(cells.x as usize, cells.y as usize)
}

/// The water that each cell is left with, when each passes a share of its own to its lower neighbours.
pub(super) fn route_runoff(land: &Grid, wet: &Grid, runoff: f32) -> Grid {
    /// The extra water that open water starts with, where rain gives every cell 1.
    const OPEN_WATER_SUPPLY: f32 = 10.0;
    let mut water: Vec<f32> = wet.values.iter().map(|wet| 1.0 + OPEN_WATER_SUPPLY * wet).collect();
    let mut highest_first: Vec<u32> = (0..water.len() as u32).collect();
    highest_first.sort_by_cached_key(|&cell| !sort_key(land.values[cell as usize]));
    for cell in highest_first.into_iter().map(|cell| cell as usize) {
        let lower = || {
            land.neighbours(cell).filter(|&(next, direction)| {
                direction < CARDINAL_NEIGHBOURS && land.values[next] < land.values[cell]
            })
        };
        let count = lower().count();
        if count > 0 {
            let slope = 1.0 - land.normal(cell % land.columns, cell / land.columns).y;
            let passed = water[cell] * (slope * runoff).min(1.0);
            water[cell] -= passed;
            lower().for_each(|(next, _)| water[next] += passed / count as f32);
        }
    }
    land.with_values(water)
}

/// Beven and Kirkby's (1979) ln(a / tan β), with multiple flow directions (MFD), scaled to 0–1.
fn wetness_index(land: &Grid) -> Grid {
    const DRIEST_INDEX: f32 = 3.0;
    const WETTEST_INDEX: f32 = 10.5;
    /// Keeps the index finite on flats.
    const MIN_TANGENT: f32 = 0.03;
    let Drainage { receivers, filled, .. } = Drainage::to_edge(land);
    let levels = &filled.values;
    let inverse_distances = land.neighbour_distances_m().map(f32::recip);
    let drains_into = |from: usize, to: usize| levels[from] > levels[to] || receivers[from] as usize == to;
    // Topological order: a cell is processed once all its donors are.
    let mut pending_donors: Vec<u8> = (0..levels.len())
        .into_par_iter()
        .map(|cell| land.neighbours(cell).filter(|&(next, _)| drains_into(next, cell)).count() as u8)
        .collect();
    let mut cells = vec![1.0_f32; levels.len()];
    let mut ready = Vec::new();
    for start in 0..levels.len() {
        ready.extend((pending_donors[start] == 0).then_some(start));
        while let Some(cell) = ready.pop() {
            pending_donors[cell] = PROCESSED;
            let downstream = || land.neighbours(cell).filter(|&(next, _)| drains_into(cell, next));
            let slope = |next: usize, direction: usize| {
                ((levels[cell] - levels[next]) * inverse_distances[direction]).max(1e-12)
            };
            let share =
                cells[cell] / downstream().map(|(next, direction)| slope(next, direction)).sum::<f32>();
            for (next, direction) in downstream() {
                cells[next] += share * slope(next, direction);
                pending_donors[next] -= 1;
                // A later cell is left for the outer loop to reach, for cache locality.
                ready.extend((pending_donors[next] == 0 && next < start).then_some(next));
            }
        }
    }
    let width_m = land.cell_m.element_product().sqrt();
    land.map_cells(|column, row| {
        let up = land.normal(column, row).y;
        let tangent = ((1.0 - up * up).max(0.0).sqrt() / up).max(MIN_TANGENT);
        let index = libm::logf(cells[row * land.columns + column] * width_m / tangent);
        ((index - DRIEST_INDEX) / (WETTEST_INDEX - DRIEST_INDEX)).clamp(0.0, 1.0)
    })
    .blurred(WETNESS_SIGMA_CELLS * land.cell_m.min_element().min(WETNESS_CELL_M))
}

/// The distance from each cell to the nearest marked one, by two chamfer passes.
fn distance_transform(grid: &Grid, marked: &[bool]) -> Grid {
    let columns = grid.columns;
    let [east_m, south_m, _, _, diagonal_m, ..] = grid.neighbour_distances_m();
    let mut distance: Vec<f32> =
        marked.iter().map(|&marked| if marked { 0.0 } else { f32::INFINITY }).collect();
    for _ in 0..2 {
        for row in 0..grid.rows {
            for column in 0..columns {
                let cell = row * columns + column;
                let mut nearest =
                    if column > 0 { distance[cell].min(distance[cell - 1] + east_m) } else { distance[cell] };
                if row > 0 {
                    let above = &distance[cell - column - columns..cell - column];
                    let diagonal = above[column.saturating_sub(1)].min(above[(column + 1).min(columns - 1)]);
                    nearest = nearest.min(above[column] + south_m).min(diagonal + diagonal_m);
                }
                distance[cell] = nearest;
            }
        }
        distance.reverse();
    }
    grid.with_values(distance)
}
