//! Rivers: the courses through which more than a set area drains.

use std::collections::HashMap;

use glam::Vec2;

use super::Grid;
use super::drainage::Drainage;

/// The bankfull discharge from one square kilometre, in m³/s.
const DISCHARGE_PER_KM2: f32 = 2.0;

/// A channel's width over its mean depth.
const WIDTH_OVER_DEPTH: f32 = 30.0;

/// A river's way from one cell to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Reach {
    pub cell: usize,
    pub into: usize,
    pub from: Vec2,
    pub to: Vec2,
    pub width_m: f32,
    pub depth_m: f32,
    pub speed_m_per_s: f32,
}

/// The reaches that leave each dry cell whose catchment is at least `least_m2`.
pub(super) fn trace(
    surface: &Grid,
    drainage: &Drainage,
    catchment_m2: &Grid,
    least_m2: f32,
    is_dry: impl Fn(usize) -> bool,
) -> Vec<Reach> {
    let centre = |cell: usize| surface.centre(cell % surface.columns, cell / surface.columns);
    let mut reaches = Vec::new();
    for (cell, &into) in drainage.receivers.iter().enumerate() {
        let into = into as usize;
        if into == cell || catchment_m2.values[cell] < least_m2 {
            continue;
        }
        // A lake's outflow begins in its last cell.
        if is_dry(cell) || is_dry(into) {
            let (from, to) = (centre(cell), centre(into));
            let slope = ((surface.values[cell] - surface.values[into]) / from.distance(to)).clamp(0.0, 0.3);
            // Floods from the parts of a large catchment do not all arrive at once.
            let discharge = DISCHARGE_PER_KM2 * libm::powf(catchment_m2.values[cell] / 1e6, 0.75);
            let speed_m_per_s = 0.6 + 2.5 * slope.sqrt();
            let section_m2 = discharge / speed_m_per_s;
            let width_m = (section_m2 * WIDTH_OVER_DEPTH).sqrt();
            reaches.push(Reach {
                cell,
                into,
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

/// Eases the grid's 45° steps into curves, by drawing each joint toward its neighbours on the main course.
fn smooth(reaches: &mut [Reach], catchment_m2: &Grid) {
    let leaving: HashMap<usize, usize> =
        reaches.iter().enumerate().map(|(index, reach)| (reach.cell, index)).collect();
    let below: Vec<Option<usize>> = reaches.iter().map(|reach| leaving.get(&reach.into).copied()).collect();
    let mut above: Vec<Option<usize>> = vec![None; reaches.len()];
    let size = |index: usize| catchment_m2.values[reaches[index].cell];
    for (index, &next) in below.iter().enumerate() {
        if let Some(next) = next.filter(|&next| above[next].is_none_or(|rival| size(rival) < size(index))) {
            above[next] = Some(index);
        }
    }
    for _ in 0..2 {
        let eased = |(reach, above): (&Reach, &Option<usize>)| {
            above.map_or(reach.from, |above| reach.from.midpoint(reaches[above].from.midpoint(reach.to)))
        };
        let starts: Vec<Vec2> = reaches.iter().zip(&above).map(eased).collect();
        for (index, reach) in reaches.iter_mut().enumerate() {
            (reach.from, reach.to) = (starts[index], below[index].map_or(reach.to, |next| starts[next]));
        }
    }
}
