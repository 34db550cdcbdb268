//! Where water goes, by priority-flood (Barnes, Lehman and Mulla 2014).
//!
//! The flood starts at the outlets and always takes the lowest cell on its front, so it enters a hollow
//! by its lowest pass. That gives every cell a way out, with no need to alter the land.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::Grid;

/// Maps a height to a whole number of the same order.
pub(super) fn ordinal(height: f32) -> u32 {
    let bits = (height + 0.0).to_bits();
    if bits >> 31 == 1 { !bits } else { bits | 1 << 31 }
}

pub(super) struct Drainage {
    /// The cell that each one drains into. An outlet drains into itself.
    pub receivers: Vec<u32>,
    /// All cells, each after its receiver.
    pub order: Vec<u32>,
}

impl Drainage {
    /// Routes water over `surface` to the cells for which `is_outlet` holds.
    pub(super) fn new(surface: &Grid, is_outlet: impl Fn(usize) -> bool) -> Self {
        const UNSEEN: u32 = u32::MAX;
        let heights = &surface.values;
        let per_step = surface.steps_m().map(f32::recip);
        let mut receivers = vec![UNSEEN; heights.len()];
        let mut done = vec![false; heights.len()];
        let mut order = Vec::with_capacity(heights.len());

        // Ties go first come, first served, so that water crosses level ground by the shortest way.
        let mut arrivals: Vec<u32> = Vec::with_capacity(heights.len());
        let mut front = BinaryHeap::new();
        let enter = |cell: usize, arrivals: &mut Vec<u32>| {
            arrivals.push(cell as u32);
            Reverse(u64::from(ordinal(heights[cell])) << 32 | (arrivals.len() - 1) as u64)
        };
        for cell in (0..heights.len()).filter(|&cell| is_outlet(cell)) {
            receivers[cell] = cell as u32;
            if surface.neighbours(cell).all(|(neighbour, _)| is_outlet(neighbour)) {
                order.push(cell as u32);
            } else {
                front.push(enter(cell, &mut arrivals));
            }
        }

        while let Some(Reverse(key)) = front.pop() {
            let cell = arrivals[key as u32 as usize] as usize;
            let mut steepest = if receivers[cell] == cell as u32 { f32::INFINITY } else { 0.0 };
            for (neighbour, way) in surface.neighbours(cell) {
                if receivers[neighbour] == UNSEEN {
                    receivers[neighbour] = cell as u32;
                    front.push(enter(neighbour, &mut arrivals));
                } else if done[neighbour] {
                    let fall = (heights[cell] - heights[neighbour]) * per_step[way];
                    if fall > steepest {
                        (steepest, receivers[cell]) = (fall, neighbour as u32);
                    }
                }
            }
            done[cell] = true;
            order.push(cell as u32);
        }
        Self { receivers, order }
    }

    /// Routes water to the edge of the grid.
    pub(super) fn to_edge(surface: &Grid) -> Self {
        Self::new(surface, |cell| is_edge(surface, cell))
    }

    /// The number of cells that drain through each cell, itself included.
    pub(super) fn upstream_cells(&self) -> Vec<u32> {
        let mut cells = vec![1; self.receivers.len()];
        for &cell in self.order.iter().rev() {
            let receiver = self.receivers[cell as usize];
            if receiver != cell {
                cells[receiver as usize] += cells[cell as usize];
            }
        }
        cells
    }
}

pub(super) fn is_edge(grid: &Grid, cell: usize) -> bool {
    let (column, row) = (cell % grid.columns, cell / grid.columns);
    column == 0 || row == 0 || column == grid.columns - 1 || row == grid.rows - 1
}
