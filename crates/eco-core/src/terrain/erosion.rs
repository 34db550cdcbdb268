//! The steps that wear relief down. Each pass decides every move from the same state.

use super::drainage::{Drainage, is_edge};
use super::{Grid, Hydraulic, Incision, Thermal};

/// Moves half of each drop's excess over the talus to the lower neighbours (Olsen 2004).
pub(super) fn thermal(land: &mut Grid, step: &Thermal) {
    let (low, high) = land.range();
    let (talus, steps_m) = (libm::tanf(step.talus.to_radians()), land.steps_m());
    for _ in 0..step.passes {
        let mut next = land.values.clone();
        for (cell, &height) in land.values.iter().enumerate() {
            let resting =
                talus * (1.0 + (step.ridge_hardness - 1.0) * (height - low) / (high - low).max(1e-3));
            let (mut drops, mut excess) = ([(cell, 0.0); 8], 0.0_f32);
            for (lower, way) in land.neighbours(cell) {
                let drop = height - land.values[lower];
                if drop > resting * steps_m[way] {
                    (drops[way], excess) = ((lower, drop), excess.max(drop - resting * steps_m[way]));
                }
            }
            if excess > 0.0 {
                let total: f32 = drops.iter().map(|drop| drop.1).sum();
                next[cell] -= 0.5 * excess;
                drops.into_iter().for_each(|(lower, drop)| next[lower] += 0.5 * excess * drop / total);
            }
        }
        land.values = next;
    }
}

/// Rains, dissolves, flows, dries and deposits (Beneš and Forsbach 2002). Returns the sum of the depths
/// of ground that were carried over the edge.
pub(super) fn hydraulic(land: &mut Grid, step: &Hydraulic) -> f64 {
    let cells = land.values.len();
    let (mut water, mut sediment, mut lost) = (vec![0.0_f32; cells], vec![0.0_f32; cells], 0.0);
    for _ in 0..step.passes {
        for cell in 0..cells {
            water[cell] += step.rain;
            let dissolved = step.solubility * water[cell];
            land.values[cell] -= dissolved;
            sediment[cell] += dissolved;
        }

        let surface = |cell: usize| land.values[cell] + water[cell];
        let (mut next_water, mut next_sediment) = (water.clone(), sediment.clone());
        for cell in (0..cells).filter(|&cell| water[cell] > 0.0) {
            let mut drops = [(cell, 0.0); 8];
            land.neighbours(cell)
                .for_each(|(next, way)| drops[way] = (next, (surface(cell) - surface(next)).max(0.0)));
            let (total, lower) = (
                drops.iter().map(|drop| drop.1).sum::<f32>(),
                drops.iter().filter(|drop| drop.1 > 0.0).count(),
            );
            if lower > 0 {
                // As much as brings this surface down to the mean of itself and the lower ones.
                let moved = water[cell].min(total / (lower + 1) as f32);
                let carried = sediment[cell] * moved / water[cell];
                next_water[cell] -= moved;
                next_sediment[cell] -= carried;
                for (next, drop) in drops {
                    next_water[next] += moved * drop / total;
                    next_sediment[next] += carried * drop / total;
                }
            }
        }
        (water, sediment) = (next_water, next_sediment);

        for cell in 0..cells {
            water[cell] *= 1.0 - step.evaporation;
            let deposit = (sediment[cell] - step.capacity * water[cell]).max(0.0);
            land.values[cell] += deposit;
            sediment[cell] -= deposit;
            if is_edge(land, cell) {
                lost += f64::from(std::mem::take(&mut sediment[cell]));
                water[cell] = 0.0;
            }
        }
    }
    land.values.iter_mut().zip(sediment).for_each(|(height, sediment)| *height += sediment);
    lost
}

/// Lowers each cell toward the one it drains into at a rate that goes as √catchment × slope, solved
/// implicitly from the outlets up (Braun and Willett 2013), with a little soil creep.
pub(super) fn incision(land: &mut Grid, step: &Incision) {
    const FLOOD_PLAIN_GRADIENT: f32 = 0.015;
    for _ in 0..step.passes {
        let drainage = Drainage::to_edge(land);
        let upstream = drainage.upstream_cells();
        for cell in drainage.order.iter().rev().map(|&cell| cell as usize) {
            let receiver = drainage.receivers[cell] as usize;
            let straight = receiver.abs_diff(cell) == 1 || receiver.abs_diff(cell) == land.columns;
            let rate = 0.05 * step.strength * (upstream[cell] as f32).sqrt()
                / if straight { 1.0 } else { std::f32::consts::SQRT_2 };
            // A hollow silts up into a flood plain that falls gently to its outlet.
            let least_drop = if receiver == cell { 0.0 } else { FLOOD_PLAIN_GRADIENT * land.cell_m.x };
            let drop = land.values[cell] - land.values[receiver];
            land.values[cell] = land.values[receiver] + (drop / (1.0 + rate)).max(least_drop);
        }
        // Outlets do not cut, so they follow the land inside them down rather than stand as a wall.
        let inner = |n: usize, count: usize| n.max(1).min(count.saturating_sub(2));
        let sunk = land.derive(|column, row| {
            let (here, inside) =
                (land.get(column, row), land.get(inner(column, land.columns), inner(row, land.rows)));
            here.min(0.5 * (here + inside))
        });
        *land = sunk.blurred(0.3 * land.cell_m.x);
    }
}
