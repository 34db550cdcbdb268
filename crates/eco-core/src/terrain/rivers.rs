//! Stream network extraction: a river flows wherever the catchment exceeds a threshold. Hydraulic geometry
//! gives each channel's size.

use std::collections::HashMap;

use glam::Vec2;

use super::Grid;
use super::drainage::Drainage;

/// The bankfull discharge from one square kilometre, in m³/s.
const DISCHARGE_PER_KM2: f32 = 2.0;

/// Discharge grows more slowly than area, since a large catchment's floods do not all arrive at once.
const DISCHARGE_EXPONENT: f32 = 0.75;
const M2_PER_KM2: f32 = 1e6;

/// Flow speed is the base speed plus the gain times the square root of the slope, up to the maximum.
const BASE_SPEED_M_PER_S: f32 = 0.6;
const SPEED_GAIN_M_PER_S: f32 = 2.5;
const MAX_SLOPE: f32 = 0.3;

const SMOOTHING_PASSES: usize = 2;

/// A channel's width over its mean depth.
const WIDTH_OVER_DEPTH: f32 = 30.0;

/// The stretch of a river from one cell to its receiver.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Reach {
    pub cell: usize,
    pub receiver: usize,
    pub from: Vec2,
    pub to: Vec2,
    pub width_m: f32,
    pub depth_m: f32,
    pub speed_m_per_s: f32,
}

/// The reaches that leave each dry cell whose catchment is at least `threshold_m2`.
pub(super) fn trace(
    surface: &Grid,
    drainage: &Drainage,
    catchment_m2: &Grid,
    threshold_m2: f32,
    is_dry: impl Fn(usize) -> bool,
) -> Vec<Reach> {
    let centre = |cell: usize| surface.centre(cell % surface.columns, cell / surface.columns);
    let mut reaches = Vec::new();
    for (cell, &receiver) in drainage.receivers.iter().enumerate() {
        let receiver = receiver as usize;
        if receiver == cell || catchment_m2.values[cell] < threshold_m2 {
            continue;
        }
        // A lake's outflow begins in its last cell.
        if is_dry(cell) || is_dry(receiver) {
            let from = centre(cell);
            let to = centre(receiver);
            let slope =
                ((surface.values[cell] - surface.values[receiver]) / from.distance(to)).clamp(0.0, MAX_SLOPE);
            let discharge =
                DISCHARGE_PER_KM2 * libm::powf(catchment_m2.values[cell] / M2_PER_KM2, DISCHARGE_EXPONENT);
            let speed_m_per_s = BASE_SPEED_M_PER_S + SPEED_GAIN_M_PER_S * slope.sqrt();
            let section_m2 = discharge / speed_m_per_s;
            let width_m = (section_m2 * WIDTH_OVER_DEPTH).sqrt();
            reaches.push(Reach {
                cell,
                receiver,
                from,
                to,
                width_m,
                depth_m: section_m2 / width_m,
                speed_m_per_s,
            });
        }
    }
    smooth(&mut reaches, catchment_m2);
    reaches
}

/// Laplacian smoothing of the grid's 45° turns: moves each vertex toward its neighbours on the main stem.
fn smooth(reaches: &mut [Reach], catchment_m2: &Grid) {
    let reach_by_cell: HashMap<usize, usize> =
        reaches.iter().enumerate().map(|(index, reach)| (reach.cell, index)).collect();
    let downstream: Vec<Option<usize>> =
        reaches.iter().map(|reach| reach_by_cell.get(&reach.receiver).copied()).collect();
    let mut upstream: Vec<Option<usize>> = vec![None; reaches.len()];
    let catchment_of = |index: usize| catchment_m2.values[reaches[index].cell];
    for (index, &next) in downstream.iter().enumerate() {
        if let Some(next) =
            next.filter(|&next| upstream[next].is_none_or(|rival| catchment_of(rival) < catchment_of(index)))
        {
            upstream[next] = Some(index);
        }
    }
    for _ in 0..SMOOTHING_PASSES {
        let smoothed = |(reach, upstream): (&Reach, &Option<usize>)| {
            upstream
                .map_or(reach.from, |upstream| reach.from.midpoint(reaches[upstream].from.midpoint(reach.to)))
        };
        let starts: Vec<Vec2> = reaches.iter().zip(&upstream).map(smoothed).collect();
        for (index, reach) in reaches.iter_mut().enumerate() {
            reach.from = starts[index];
            reach.to = downstream[index].map_or(reach.to, |next| starts[next]);
        }
    }
}
