//! Exposure to the prevailing wind: 1 in the open, and 0 under ground that rises 45° or more upwind.

use glam::Vec2;

use super::{Climate, Grid};

const LOOKS: usize = 16;

pub(super) fn exposure(surface: &Grid, climate: &Climate) -> Grid {
    let (east, north) = libm::sincosf(climate.wind_from.to_radians());
    // The looks are at fixed distances, closer together nearby, so that the cell size does not matter.
    let looks: [(Vec2, f32); LOOKS] = std::array::from_fn(|n| {
        let share = (n + 3) as f32 / (LOOKS + 2) as f32;
        let distance_m = climate.shelter_distance * share * share;
        (Vec2::new(east, -north) * distance_m, distance_m.recip())
    });
    surface.derive(|column, row| {
        let (place, height) = (surface.centre(column, row), surface.get(column, row));
        let rise = looks
            .iter()
            .map(|&(offset, per_m)| (surface.at(place + offset) - height) * per_m)
            .fold(0.0, f32::max);
        1.0 - (libm::atanf(rise) / std::f32::consts::FRAC_PI_4).min(1.0)
    })
}
