//! Wind exposure, from the upwind horizon angle (a shelter index): 1 in the open, and 0 below ground that
//! rises 45° or more upwind.

use glam::Vec2;

use super::{Climate, Grid};

const SAMPLES: usize = 16;
/// The first terms of the quadratic spacing are skipped, as they are too near to give shelter.
const SKIPPED: usize = 2;

pub(super) fn exposure(surface: &Grid, climate: &Climate) -> Grid {
    let (east, north) = libm::sincosf(climate.wind_from.to_radians());
    // The samples are at fixed distances, closer together nearby, so that the cell size does not matter.
    let samples: [(Vec2, f32); SAMPLES] = std::array::from_fn(|n| {
        let share = (n + 1 + SKIPPED) as f32 / (SAMPLES + SKIPPED) as f32;
        let distance_m = climate.shelter_distance * share * share;
        (Vec2::new(east, -north) * distance_m, distance_m.recip())
    });
    surface.map_cells(|column, row| {
        let place = surface.centre(column, row);
        let height = surface.get(column, row);
        let horizon_slope = samples
            .iter()
            .map(|&(offset, per_m)| (surface.at(place + offset) - height) * per_m)
            .fold(0.0, f32::max);
        1.0 - (libm::atanf(horizon_slope) / std::f32::consts::FRAC_PI_4).min(1.0)
    })
}
