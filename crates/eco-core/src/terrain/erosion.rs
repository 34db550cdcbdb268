//! Thermal, hydraulic and stream-power erosion. Each pass computes every move from the same state.

use super::Grid;
use super::drainage::Drainage;

parameters! {
    /// Thermal erosion: loose ground slides until no slope is steeper than the talus angle.
    pub struct Thermal {
        /// How many times it slides.
        passes: u32 = 30 => "Passes", "", 1..=200, within 0..=5000;
        /// The angle of repose on the lowest ground.
        talus: f32 = 30.0 => "Talus", "°", 1..=60, within 0..=85;
        /// How many times steeper the highest ground can rest, which keeps ridges sharp.
        ridge_hardness: f32 = 1.6 => "Ridge hardness", "", 1..=4, within 1..=100;
    }
}

parameters! {
    /// Hydraulic erosion: rain dissolves the ground, carries it downhill and deposits it as the water evaporates.
    pub struct Hydraulic {
        /// How many showers fall.
        passes: u32 = 60 => "Passes", "", 1..=300, within 0..=5000;
        /// The depth of each shower.
        rain: f32 = 0.3 => "Rain", "m", 0..=2, within 0..=100;
        /// The share of its own depth that water dissolves in each pass.
        solubility: f32 = 0.05 => "Solubility", "", 0..=0.3, within 0..=1;
        /// The share of the water that evaporates in each pass.
        evaporation: f32 = 0.1 => "Evaporation", "", 0..=1;
        /// The share of its own depth that water can carry as sediment.
        capacity: f32 = 0.2 => "Capacity", "", 0..=1;
    }
}

parameters! {
    /// Stream-power erosion: streams cut branching valleys, faster where the catchment is larger. Depressions
    /// silt up, and the rest of the sediment is carried away.
    pub struct Incision {
        /// How many times the flow is routed and the streams cut.
        passes: u32 = 20 => "Passes", "", 1..=100, within 0..=1000;
        /// How fast they cut.
        strength: f32 = 0.3 => "Strength", "", 0..=2, within 0..=100;
    }
}

/// Moves half of each drop's excess over the talus to the lower neighbours (Olsen 2004).
pub(super) fn thermal(land: &mut Grid, step: &Thermal) {
    let (low, high) = land.range();
    let talus = libm::tanf(step.talus.to_radians());
    let neighbour_distances_m = land.neighbour_distances_m();
    for _ in 0..step.passes {
        let mut next = land.values.clone();
        for (cell, &height) in land.values.iter().enumerate() {
            let max_slope =
                talus * (1.0 + (step.ridge_hardness - 1.0) * (height - low) / (high - low).max(1e-3));
            let mut drops = [(cell, 0.0); 8];
            let mut excess = 0.0_f32;
            for (lower, direction) in land.neighbours(cell) {
                let drop = height - land.values[lower];
                if drop > max_slope * neighbour_distances_m[direction] {
                    drops[direction] = (lower, drop);
                    excess = excess.max(drop - max_slope * neighbour_distances_m[direction]);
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

/// Rainfall, dissolution, sediment transport, evaporation and deposition (Beneš and Forsbach 2002). Returns
/// the sediment that left at the edge, as a sum of depths in metres.
pub(super) fn hydraulic(land: &mut Grid, step: &Hydraulic) -> f64 {
    let cells = land.values.len();
    let mut water = vec![0.0_f32; cells];
    let mut sediment = vec![0.0_f32; cells];
    let mut lost = 0.0;
    for _ in 0..step.passes {
        for cell in 0..cells {
            water[cell] += step.rain;
            let dissolved = step.solubility * water[cell];
            land.values[cell] -= dissolved;
            sediment[cell] += dissolved;
        }

        let surface = |cell: usize| land.values[cell] + water[cell];
        let mut next_water = water.clone();
        let mut next_sediment = sediment.clone();
        for cell in (0..cells).filter(|&cell| water[cell] > 0.0) {
            let mut drops = [(cell, 0.0); 8];
            land.neighbours(cell).for_each(|(next, direction)| {
                drops[direction] = (next, (surface(cell) - surface(next)).max(0.0))
            });
            let total = drops.iter().map(|drop| drop.1).sum::<f32>();
            let lower = drops.iter().filter(|drop| drop.1 > 0.0).count();
            if lower > 0 {
                // Move enough to bring the water surface down to the mean of itself and its lower neighbours.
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
        water = next_water;
        sediment = next_sediment;

        for cell in 0..cells {
            water[cell] *= 1.0 - step.evaporation;
            let deposit = (sediment[cell] - step.capacity * water[cell]).max(0.0);
            land.values[cell] += deposit;
            sediment[cell] -= deposit;
            if land.is_edge(cell) {
                lost += f64::from(std::mem::take(&mut sediment[cell]));
                water[cell] = 0.0;
            }
        }
    }
    land.values.iter_mut().zip(sediment).for_each(|(height, sediment)| *height += sediment);
    lost
}

/// The stream power law: lowers each cell toward its receiver at a rate proportional to √catchment × slope,
/// solved implicitly from the outlets up (Braun and Willett 2013), with hillslope diffusion.
pub(super) fn incision(land: &mut Grid, step: &Incision) {
    const FLOOD_PLAIN_GRADIENT: f32 = 0.015;
    const ERODIBILITY: f32 = 0.05;
    const DIFFUSION_SIGMA_CELLS: f32 = 0.3;
    for _ in 0..step.passes {
        let drainage = Drainage::to_edge(land);
        let accumulation = drainage.flow_accumulation();
        for cell in drainage.order.iter().rev().map(|&cell| cell as usize) {
            let receiver = drainage.receivers[cell] as usize;
            let is_cardinal = receiver.abs_diff(cell) == 1 || receiver.abs_diff(cell) == land.columns;
            let rate = ERODIBILITY * step.strength * (accumulation[cell] as f32).sqrt()
                / if is_cardinal { 1.0 } else { std::f32::consts::SQRT_2 };
            // A depression silts up into a flood plain that falls gently to its outlet.
            let min_drop = if receiver == cell { 0.0 } else { FLOOD_PLAIN_GRADIENT * land.cell_m.x };
            let drop = land.values[cell] - land.values[receiver];
            land.values[cell] = land.values[receiver] + (drop / (1.0 + rate)).max(min_drop);
        }
        // Edge cells are outlets and do not erode. Lower them toward their inner neighbours, or they form a wall.
        let inner = |n: usize, count: usize| n.max(1).min(count.saturating_sub(2));
        let lowered = land.map_cells(|column, row| {
            let here = land.get(column, row);
            let inside = land.get(inner(column, land.columns), inner(row, land.rows));
            here.min(0.5 * (here + inside))
        });
        *land = lowered.blurred(DIFFUSION_SIGMA_CELLS * land.cell_m.x);
    }
}
