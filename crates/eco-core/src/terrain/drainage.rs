//! D8 flow routing and flow accumulation.
//!
//! Once depressions are filled, every cell has a steepest-descent neighbour except those on flats. Only the
//! flats are routed by a priority-flood (Barnes, Lehman and Mulla 2014), one level at a time. It starts at
//! the flat's exits and always takes the lowest cell in its queue, so that flow follows the bed of the filled
//! depression. Flooding the whole grid would give much the same, but its memory access would not scale.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::grid::sort_key;
use super::{Grid, depressions};

pub(super) struct Drainage {
    /// The cell that each one drains into. An outlet drains into itself.
    pub receivers: Vec<u32>,
    /// All cells in topological order: each before its receiver.
    pub order: Vec<u32>,
    /// The surface with its depressions filled.
    pub filled: Grid,
}

/// The receiver of a cell on a flat, until the priority-flood finds one.
const UNROUTED: u32 = u32::MAX;

/// In place of a count of pending donors, marks a cell that has been processed.
pub(super) const PROCESSED: u8 = u8::MAX;

impl Drainage {
    /// Routes water over `surface` to the cells that are marked in `outlets`.
    pub(super) fn new(surface: &Grid, outlets: &[bool]) -> Self {
        let filled = depressions::fill(surface, outlets);
        let inverse_distances = surface.neighbour_distances_m().map(f32::recip);
        let levels = &filled.values;
        let steepest_descent = |cell: usize| {
            let slopes = filled.neighbours(cell).map(|(next, direction)| {
                ((levels[cell] - levels[next]) * inverse_distances[direction], next as u32)
            });
            if outlets[cell] {
                cell as u32
            } else {
                slopes.fold((0.0, UNROUTED), |best, slope| if slope.0 > best.0 { slope } else { best }).1
            }
        };
        let mut receivers: Vec<u32> = (0..levels.len()).into_par_iter().map(steepest_descent).collect();

        let is_exit = |&cell: &usize| {
            receivers[cell] != UNROUTED
                && filled
                    .neighbours(cell)
                    .any(|(next, _)| receivers[next] == UNROUTED && levels[next] == levels[cell])
        };
        let mut exits: Vec<usize> = (0..levels.len()).into_par_iter().filter(is_exit).collect();
        exits.par_sort_by_key(|&cell| sort_key(levels[cell]));
        let mut done = vec![false; levels.len()];
        for exits in exits.chunk_by(|&a, &b| levels[a] == levels[b]) {
            route_flat(surface, levels, exits, &mut receivers, &mut done);
        }

        // Topological sort: a cell is listed once all its donors are.
        let donors = |cell: usize| {
            filled.neighbours(cell).filter(|&(next, _)| receivers[next] == cell as u32).count() as u8
        };
        let mut pending_donors: Vec<u8> = (0..levels.len()).into_par_iter().map(donors).collect();
        let mut order = Vec::with_capacity(levels.len());
        for mut cell in 0..levels.len() {
            while pending_donors[cell] == 0 {
                order.push(cell as u32);
                pending_donors[cell] = PROCESSED;
                cell = receivers[cell] as usize;
                pending_donors[cell] -= 1;
            }
        }
        Self { receivers, order, filled }
    }

    /// Routes water to the edge of the grid.
    pub(super) fn to_edge(surface: &Grid) -> Self {
        Self::new(surface, &(0..surface.values.len()).map(|cell| surface.is_edge(cell)).collect::<Vec<_>>())
    }

    /// The number of cells that drain through each cell, itself included.
    pub(super) fn flow_accumulation(&self) -> Vec<u32> {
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

/// Priority-flood: gives receivers to the flats that drain through `exits`, which are all at one level.
fn route_flat(surface: &Grid, levels: &[f32], exits: &[usize], receivers: &mut [u32], done: &mut [bool]) {
    let heights = &surface.values;
    let inverse_distances = surface.neighbour_distances_m().map(f32::recip);
    // Ties are first in, first out, so that water crosses a lake or a plain by the shortest path.
    let mut queue: BinaryHeap<_> = (0..)
        .zip(exits)
        .map(|(arrival, &cell)| Reverse((sort_key(heights[cell]), arrival, cell as u32)))
        .collect();
    let mut arrivals = exits.len() as u32;
    while let Some(Reverse((_, arrival, cell))) = queue.pop() {
        let cell = cell as usize;
        let mut steepest = if (arrival as usize) < exits.len() { f32::INFINITY } else { 0.0 };
        for (next, direction) in surface.neighbours(cell).filter(|&(next, _)| levels[next] == levels[cell]) {
            let slope = (heights[cell] - heights[next]) * inverse_distances[direction];
            if receivers[next] == UNROUTED {
                receivers[next] = cell as u32;
                queue.push(Reverse((sort_key(heights[next]), arrivals, next as u32)));
                arrivals += 1;
            } else if done[next] && slope > steepest {
                steepest = slope;
                receivers[cell] = next as u32;
            }
        }
        done[cell] = true;
    }
}
