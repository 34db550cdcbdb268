//! Soil moisture, in 0–1.
//!
//! Both methods depend on the size of a cell, so both work on the land resampled to cells of a fixed
//! size in metres. Banks and shores are then made wet at the terrain's own resolution.

use rayon::prelude::*;

use super::drainage::{Drainage, ordinal};
use super::{Climate, Grid, MoistureMethod};

/// The distance from water at which its wetting has fallen to 1/e.
const BANK_M: f32 = 30.0;

pub(super) fn compute(surface: &Grid, water: &[bool], climate: &Climate) -> Grid {
    let coarse = match climate.moisture {
        MoistureMethod::Catchment => wetness_index(&at_scale(surface, 12.5)),
        MoistureMethod::Runoff => {
            let land = at_scale(surface, 25.0);
            let wet = surface
                .with_values(water.iter().map(|&wet| f32::from(wet)).collect())
                .resampled(land.columns, land.rows);
            // Ten five-point passes at 25 m spread as a Gaussian of two cells does.
            let sigma_m = 2.0 * land.cell_m.min_element().min(25.0);
            let soaked = run_off(&land, &wet, climate.runoff).blurred(sigma_m);
            soaked.with_values(soaked.values.iter().map(|water| water / (1.0 + water)).collect())
        }
    };
    let distance_m = distance_to(surface, water);
    surface.derive(|column, row| {
        let (inland, far) = (coarse.at(surface.centre(column, row)), distance_m.get(column, row) / BANK_M);
        if far > 8.0 { inland } else { inland + (1.0 - inland) * libm::expf(-far) }
    })
}

/// The land in cells of about `cell_m`: smaller if it would have under 16 a side, and larger if it would
/// have many more than it has now.
fn at_scale(surface: &Grid, cell_m: f32) -> Grid {
    let size = surface.size_m();
    let most_cells = surface.values.len().max(1 << 18) as f32;
    let cell_m = cell_m.min(size.max_element() / 16.0).max((size.element_product() / most_cells).sqrt());
    let cells = (size / cell_m).round().max(glam::Vec2::ONE);
    surface.resampled(cells.x as usize, cells.y as usize)
}

/// The water that each cell is left with, when each passes a share of its own to its lower neighbours.
pub(super) fn run_off(land: &Grid, wet: &Grid, runoff: f32) -> Grid {
    let mut water: Vec<f32> = wet.values.iter().map(|wet| 1.0 + 10.0 * wet).collect();
    let mut highest_first: Vec<u32> = (0..water.len() as u32).collect();
    highest_first.sort_by_cached_key(|&cell| !ordinal(land.values[cell as usize]));
    for cell in highest_first.into_iter().map(|cell| cell as usize) {
        let lower =
            || land.neighbours(cell).filter(|&(next, way)| way < 4 && land.values[next] < land.values[cell]);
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

/// Beven and Kirkby's (1979) ln(a / tan β), with flow shared among all lower neighbours, scaled to 0–1.
fn wetness_index(land: &Grid) -> Grid {
    const DRIEST: f32 = 3.0;
    const WETTEST: f32 = 10.5;
    let Drainage { receivers, filled, .. } = Drainage::to_edge(land);
    let (levels, per_step) = (&filled.values, land.steps_m().map(f32::recip));
    let feeds = |from: usize, to: usize| levels[from] > levels[to] || receivers[from] as usize == to;
    // A cell passes its water on once it has had all of its own.
    let mut waiting: Vec<u8> = (0..levels.len())
        .into_par_iter()
        .map(|cell| land.neighbours(cell).filter(|&(next, _)| feeds(next, cell)).count() as u8)
        .collect();
    let (mut cells, mut ready) = (vec![1.0_f32; levels.len()], Vec::new());
    for start in 0..levels.len() {
        ready.extend((waiting[start] == 0).then_some(start));
        while let Some(cell) = ready.pop() {
            waiting[cell] = u8::MAX;
            let fed = || land.neighbours(cell).filter(|&(next, _)| feeds(cell, next));
            let fall = |next: usize, way: usize| ((levels[cell] - levels[next]) * per_step[way]).max(1e-12);
            let share = cells[cell] / fed().map(|(next, way)| fall(next, way)).sum::<f32>();
            for (next, way) in fed() {
                cells[next] += share * fall(next, way);
                waiting[next] -= 1;
                // One that is further on in the grid is left for the sweep to reach, which keeps to the cache.
                ready.extend((waiting[next] == 0 && next < start).then_some(next));
            }
        }
    }
    let width_m = land.cell_m.element_product().sqrt();
    land.derive(|column, row| {
        let up = land.normal(column, row).y;
        let tangent = ((1.0 - up * up).max(0.0).sqrt() / up).max(0.03);
        let index = libm::logf(cells[row * land.columns + column] * width_m / tangent);
        ((index - DRIEST) / (WETTEST - DRIEST)).clamp(0.0, 1.0)
    })
    .blurred(1.2 * land.cell_m.min_element().min(12.5))
}

/// The distance from each cell to the nearest marked one, by two chamfer passes.
fn distance_to(grid: &Grid, marked: &[bool]) -> Grid {
    let (columns, [east_m, south_m, _, _, diagonal_m, ..]) = (grid.columns, grid.steps_m());
    let mut distance: Vec<f32> =
        marked.iter().map(|&marked| if marked { 0.0 } else { f32::INFINITY }).collect();
    for _ in 0..2 {
        for row in 0..grid.rows {
            for column in 0..columns {
                let cell = row * columns + column;
                let mut least =
                    if column > 0 { distance[cell].min(distance[cell - 1] + east_m) } else { distance[cell] };
                if row > 0 {
                    let above = &distance[cell - column - columns..cell - column];
                    let aside = above[column.saturating_sub(1)].min(above[(column + 1).min(columns - 1)]);
                    least = least.min(above[column] + south_m).min(aside + diagonal_m);
                }
                distance[cell] = least;
            }
        }
        distance.reverse();
    }
    grid.with_values(distance)
}
