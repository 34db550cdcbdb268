//! Fire spread by minimum travel time: Dijkstra's algorithm on a raster, with an elliptical rate in each cell.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use glam::{IVec2, Vec2};

use crate::forest::raster::Raster;

/// A fire can jump this many cells, which gives 32 directions. A circle then comes out within 1.3% of round.
const REACH_CELLS: i32 = 3;

/// The head of a fire is faster than a calm one by this factor times the wind in m/s to this power.
const WIND_FACTOR: f32 = 0.5;
const WIND_EXPONENT: f32 = 1.2;

/// The ratio of a fire's length to its breadth rises by this for each m/s.
const ELONGATION_PER_M_PER_S: f32 = 0.25;

/// How fast a fire crosses one cell in each direction.
#[derive(Clone, Copy, Default)]
pub(super) struct Spread {
    /// The ellipse's semi-latus rectum: the rate across the wind. It is 0 where nothing burns.
    across_m_per_min: f32,
    /// Downwind, and as long as the ellipse's eccentricity.
    eccentricity: Vec2,
}

impl Spread {
    /// `wind` is in m/s, and points downwind.
    pub fn new(calm_m_per_min: f32, wind: Vec2) -> Self {
        let speed = wind.length();
        let elongation = 1.0 + ELONGATION_PER_M_PER_S * speed;
        let eccentricity = (1.0 - (elongation * elongation).recip()).sqrt();
        let head_m_per_min = calm_m_per_min * (1.0 + WIND_FACTOR * libm::powf(speed, WIND_EXPONENT));
        Self {
            across_m_per_min: head_m_per_min * (1.0 - eccentricity),
            eccentricity: wind.normalize_or_zero() * eccentricity,
        }
    }

    pub fn rate_m_per_min(&self, direction: Vec2) -> f32 {
        self.across_m_per_min / (1.0 - self.eccentricity.dot(direction))
    }
}

/// A straight jump from one cell to another.
struct Jump {
    offset: IVec2,
    direction: Vec2,
    /// The cells under evenly spaced points on the way, and the length in cells that each point stands for.
    path: Vec<IVec2>,
    step_cells: f32,
}

fn jumps() -> Vec<Jump> {
    const POINTS_PER_CELL: i32 = 2;
    let range = || -REACH_CELLS..=REACH_CELLS;
    let offsets = range().flat_map(|y| range().map(move |x| IVec2::new(x, y)));
    // A multiple of a shorter jump adds no direction.
    let is_shortest = |offset: &IVec2| (2..=REACH_CELLS).all(|factor| *offset % factor != IVec2::ZERO);
    let jump = |offset: IVec2| {
        let points = POINTS_PER_CELL * offset.abs().max_element();
        let point =
            |number: i32| (offset.as_vec2() * (number as f32 + 0.5) / points as f32).round().as_ivec2();
        Jump {
            offset,
            direction: offset.as_vec2().normalize(),
            path: (0..points).map(point).collect(),
            step_cells: offset.as_vec2().length() / points as f32,
        }
    };
    offsets.filter(is_shortest).map(jump).collect()
}

/// The rate at which the fire crosses each cell, or 0 if it does not get there within `minutes`.
pub(super) fn burn(fuel: &Raster<Spread>, ignition: Vec2, minutes: f32) -> Vec<f32> {
    let mut rates_m_per_min = vec![0.0; fuel.cells.len()];
    let Some(start) = fuel.index(fuel.cell_of(ignition)) else { return rates_m_per_min };
    rates_m_per_min[start] = fuel.cells[start].across_m_per_min;

    let jumps = jumps();
    let mut arrivals_min = vec![minutes; fuel.cells.len()];
    arrivals_min[start] = 0.0;
    // Times are not negative, so their bits have their order.
    let mut front = BinaryHeap::from([Reverse((0, start))]);
    while let Some(Reverse((time, from))) = front.pop() {
        if f32::from_bits(time) > arrivals_min[from] {
            continue;
        }
        let cell = fuel.cell_at(from);
        for jump in &jumps {
            let Some(to) = fuel.index(cell + jump.offset).filter(|&to| arrivals_min[to] > arrivals_min[from])
            else {
                continue;
            };
            let rate = |offset: &IVec2| {
                fuel.index(cell + *offset).map_or(0.0, |on| fuel.cells[on].rate_m_per_min(jump.direction))
            };
            // A cell that does not burn takes for ever to cross.
            let pace: f32 = jump.path.iter().map(|offset| rate(offset).recip()).sum();
            let arrival_min = arrivals_min[from] + pace * jump.step_cells * fuel.cell_m();
            if arrival_min < arrivals_min[to] {
                arrivals_min[to] = arrival_min;
                rates_m_per_min[to] = rate(&jump.offset);
                front.push(Reverse((arrival_min.to_bits(), to)));
            }
        }
    }
    rates_m_per_min
}
