//! The steps that add relief.

use std::f32::consts::TAU;

use fastnoise_lite::{FastNoiseLite, FractalType, NoiseType};
use glam::Vec2;

use super::{DiamondSquare, Dome, Faults, Grid, Noise, Valley};
use crate::random::Stream;
use crate::tree::smoothstep;

fn add(land: &mut Grid, relief: impl Fn(Vec2) -> f32 + Sync) {
    *land = land.derive(|column, row| land.get(column, row) + relief(land.centre(column, row)));
}

/// Adds `relief`, stretched so that it spans `height_m`.
fn add_spanning(land: &mut Grid, height_m: f32, relief: impl Fn(Vec2) -> f32 + Sync) {
    let relief = land.derive(|column, row| relief(land.centre(column, row)));
    let (low, high) = relief.range();
    let scale = if high > low { height_m / (high - low) } else { 0.0 };
    land.values.iter_mut().zip(relief.values).for_each(|(height, value)| *height += (value - low) * scale);
}

fn bearing(radians: f32) -> Vec2 {
    let (east, north) = libm::sincosf(radians);
    Vec2::new(east, -north)
}

fn fractal(
    chance: &mut Stream,
    wavelength_m: f32,
    octaves: u32,
    kind: FractalType,
) -> impl Fn(Vec2) -> f32 + Sync + use<> {
    let mut noise = FastNoiseLite::with_seed((chance.unit() * 16e6) as i32);
    noise.set_noise_type(Some(NoiseType::OpenSimplex2S));
    noise.set_fractal_type(Some(kind));
    noise.set_fractal_octaves(Some(octaves as i32));
    noise.set_fractal_gain(Some(0.45));
    noise.set_frequency(Some(wavelength_m.recip()));
    move |place| noise.get_noise_2d(place.x + 31.7 * wavelength_m, place.y + 17.3 * wavelength_m)
}

pub(super) fn faults(land: &mut Grid, step: &Faults, mut chance: Stream) {
    let mut fault = |n: u32| {
        let through = Vec2::new(chance.unit(), chance.unit()) * land.size_m();
        (through, bearing(chance.unit() * TAU), 1.0 - 0.9 * n as f32 / step.count as f32)
    };
    let faults: Vec<_> = (0..step.count).map(&mut fault).collect();
    // Smoothing a step is the same as making it a ramp.
    let half_m = step.smoothing.max(1e-3);
    add_spanning(land, step.height, |place| {
        faults
            .iter()
            .map(|&(through, raised, lift)| lift * smoothstep(-half_m, half_m, (place - through).dot(raised)))
            .sum()
    });
}

pub(super) fn diamond_square(land: &mut Grid, step: &DiamondSquare, mut chance: Stream) {
    let last = (land.columns - 1).next_power_of_two();
    let side = last + 1;
    let mut values = vec![0.0; side * side];
    [0, last, last * side, side * side - 1].into_iter().for_each(|corner| values[corner] = chance.signed());
    let (mut half, mut nudge) = (last / 2, 1.0);
    while half > 0 {
        // First the squares' centres from their corners, then the sides' midpoints from the diamonds round them.
        for (odd_parts, around) in
            [(2, [(-1, -1), (1, -1), (-1, 1), (1, 1)]), (1, [(-1, 0), (1, 0), (0, -1), (0, 1)])]
        {
            let points = (0..side).step_by(half).flat_map(|y| (0..side).step_by(half).map(move |x| (x, y)));
            for (x, y) in points.filter(|(x, y)| x / half % 2 + y / half % 2 == odd_parts) {
                let (mut sum, mut count) = (0.0, 0.0);
                for (dx, dy) in around {
                    let (x, y) = (
                        x.wrapping_add_signed(dx * half as isize),
                        y.wrapping_add_signed(dy * half as isize),
                    );
                    if x < side && y < side {
                        (sum, count) = (sum + values[y * side + x], count + 1.0);
                    }
                }
                values[y * side + x] = sum / count + nudge * chance.signed();
            }
        }
        (half, nudge) = (half / 2, nudge * step.roughness);
    }
    let relief = Grid { columns: side, rows: side, cell_m: land.size_m() / side as f32, values };
    add_spanning(land, step.height, |place| relief.at(place));
}

pub(super) fn noise(land: &mut Grid, step: &Noise, mut chance: Stream) {
    let kind = if step.ridged { FractalType::Ridged } else { FractalType::FBm };
    add_spanning(land, step.height, fractal(&mut chance, step.wavelength, step.octaves, kind));
}

pub(super) fn valley(land: &mut Grid, step: &Valley, mut chance: Stream) {
    let (size_m, down) = (land.size_m(), bearing(step.bearing.to_radians()));
    let phase = chance.unit() * TAU;
    let spurs = fractal(&mut chance, 0.4 * size_m.x, 3, FractalType::FBm);
    add(land, |place| {
        let from_centre = place / size_m - 0.5;
        let along = from_centre.dot(down);
        let across = from_centre.perp_dot(down) - 0.12 * step.winding * libm::sinf(7.0 * along + phase);
        let flank = smoothstep(-0.04, 0.62, across.abs() * (1.0 + 0.45 * spurs(place)));
        step.depth * flank - step.fall * along
    });
}

pub(super) fn dome(land: &mut Grid, step: &Dome, mut chance: Stream) {
    let centre = Vec2::new(step.east, 1.0 - step.north) * land.size_m();
    let bays = fractal(&mut chance, 1.2 * step.radius, 3, FractalType::FBm);
    add(land, |place| {
        step.height * smoothstep(1.0, 0.0, place.distance(centre) / step.radius * (1.0 + 0.35 * bays(place)))
    });
}
