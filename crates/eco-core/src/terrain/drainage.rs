//! Where water goes.
//!
//! With its hollows filled, land has a way downhill from every cell but those on level ground. Only these
//! are routed by a priority-flood (Barnes, Lehman and Mulla 2014), one level at a time. It starts at the
//! way out and always takes the lowest cell on its front, so that water follows a hollow's own bed. Flooding
//! all the land would give much the same, but would wander through memory and not scale.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::Grid;
use super::lakes;

/// Maps a height to a whole number of the same order.
pub(super) fn ordinal(height: f32) -> u32 {
    let bits = (height + 0.0).to_bits();
    if bits >> 31 == 1 { !bits } else { bits | 1 << 31 }
}

pub(super) struct Drainage {
    /// The cell that each one drains into. An outlet drains into itself.
    pub receivers: Vec<u32>,
    /// All cells, each before its receiver.
    pub order: Vec<u32>,
    /// The land with its hollows filled.
    pub filled: Grid,
}

/// The receiver of a cell on level ground, until the flood finds one.
const UNKNOWN: u32 = u32::MAX;

impl Drainage {
    /// Routes water over `surface` to the cells that are marked in `outlets`.
    pub(super) fn new(surface: &Grid, outlets: &[bool]) -> Self {
        let (filled, per_step) = (lakes::brimming(surface, outlets), surface.steps_m().map(f32::recip));
        let levels = &filled.values;
        let downhill = |cell: usize| {
            let falls = filled
                .neighbours(cell)
                .map(|(next, way)| ((levels[cell] - levels[next]) * per_step[way], next as u32));
            if outlets[cell] {
                cell as u32
            } else {
                falls.fold((0.0, UNKNOWN), |best, fall| if fall.0 > best.0 { fall } else { best }).1
            }
        };
        let mut receivers: Vec<u32> = (0..levels.len()).into_par_iter().map(downhill).collect();

        let is_way_out = |&cell: &usize| {
            receivers[cell] != UNKNOWN
                && filled
                    .neighbours(cell)
                    .any(|(next, _)| receivers[next] == UNKNOWN && levels[next] == levels[cell])
        };
        let mut ways_out: Vec<usize> = (0..levels.len()).into_par_iter().filter(is_way_out).collect();
        ways_out.par_sort_by_key(|&cell| ordinal(levels[cell]));
        let mut done = vec![false; levels.len()];
        for ways_out in ways_out.chunk_by(|&a, &b| levels[a] == levels[b]) {
            flood(surface, levels, ways_out, &mut receivers, &mut done);
        }

        // A cell takes its turn once all that drain into it have had theirs.
        let donors = |cell: usize| {
            filled.neighbours(cell).filter(|&(next, _)| receivers[next] == cell as u32).count() as u8
        };
        let mut waiting: Vec<u8> = (0..levels.len()).into_par_iter().map(donors).collect();
        let mut order = Vec::with_capacity(levels.len());
        for mut cell in 0..levels.len() {
            while waiting[cell] == 0 {
                order.push(cell as u32);
                waiting[cell] = u8::MAX;
                cell = receivers[cell] as usize;
                waiting[cell] -= 1;
            }
        }
        Self { receivers, order, filled }
    }

    /// Routes water to the edge of the grid.
    pub(super) fn to_edge(surface: &Grid) -> Self {
        Self::new(surface, &(0..surface.values.len()).map(|cell| is_edge(surface, cell)).collect::<Vec<_>>())
    }

    /// The number of cells that drain through each cell, itself included.
    pub(super) fn upstream_cells(&self) -> Vec<u32> {
        let mut cells = vec![1; self.receivers.len()];
        for &cell in &self.order {
            let receiver = self.receivers[cell as usize];
            if receiver != cell {
                cells[receiver as usize] += cells[cell as usize];
            }
        }
        cells
    }
}

/// Gives receivers to the level ground that lies behind `ways_out`, which are all at one level.
fn flood(surface: &Grid, levels: &[f32], ways_out: &[usize], receivers: &mut [u32], done: &mut [bool]) {
    let (heights, per_step) = (&surface.values, surface.steps_m().map(f32::recip));
    // Ties go first come, first served, so that water crosses a lake or a plain by the shortest way.
    let mut front: BinaryHeap<_> = (0..)
        .zip(ways_out)
        .map(|(arrival, &cell)| Reverse((ordinal(heights[cell]), arrival, cell as u32)))
        .collect();
    let mut arrivals = ways_out.len() as u32;
    while let Some(Reverse((_, arrival, cell))) = front.pop() {
        let cell = cell as usize;
        let mut steepest = if (arrival as usize) < ways_out.len() { f32::INFINITY } else { 0.0 };
        for (next, way) in surface.neighbours(cell).filter(|&(next, _)| levels[next] == levels[cell]) {
            let fall = (heights[cell] - heights[next]) * per_step[way];
            if receivers[next] == UNKNOWN {
                receivers[next] = cell as u32;
                front.push(Reverse((ordinal(heights[next]), arrivals, next as u32)));
                arrivals += 1;
            } else if done[next] && fall > steepest {
                (steepest, receivers[cell]) = (fall, next as u32);
            }
        }
        done[cell] = true;
    }
}

pub(super) fn is_edge(grid: &Grid, cell: usize) -> bool {
    let (column, row) = (cell % grid.columns, cell / grid.columns);
    column == 0 || row == 0 || column == grid.columns - 1 || row == grid.rows - 1
}
