//! The generator steps that add relief: fault formation, diamond-square, fractal noise, valleys and domes.

use std::f32::consts::TAU;

use fastnoise_lite::{FastNoiseLite, FractalType, NoiseType};
use glam::Vec2;

use super::Grid;
use crate::math::smoothstep;
use crate::random::SubjectRng;

parameters! {
    /// Fault formation: repeatedly raises one side of a random line, by a shrinking amount.
    pub struct Faults {
        /// From the lowest to the highest ground that the step adds.
        height: f32 = 120.0 => "Height", "m", 0..=1000, within -10_000..=10_000;
        /// How many faults there are.
        count: u32 = 120 => "Faults", "", 1..=500, within 1..=5000;
        /// How wide each scarp is smoothed.
        smoothing: f32 = 60.0 => "Smoothing", "m", 0..=300, within 0..=100_000;
    }
}

parameters! {
    /// Midpoint displacement: repeatedly subdivides the terrain, and displaces each new midpoint at random.
    pub struct DiamondSquare {
        /// From the lowest to the highest ground that the step adds.
        height: f32 = 120.0 => "Height", "m", 0..=1000, within -10_000..=10_000;
        /// How much of the displacement is kept at each subdivision: more makes rougher land.
        roughness: f32 = 0.5 => "Roughness", "", 0.2..=0.8, within 0..=1;
    }
}

parameters! {
    /// Adds fractal noise.
    pub struct Noise {
        /// From the lowest to the highest ground that the step adds.
        height: f32 = 80.0 => "Height", "m", 0..=1000, within -10_000..=10_000;
        /// The distance between the largest hills.
        wavelength: f32 = 600.0 => "Wavelength", "m", 20..=3000, within 0.1..=1_000_000;
        /// How many ever finer layers are added.
        octaves: u32 = 5 => "Octaves", "", 1..=10, within 1..=16;
        /// Whether the hills have sharp crests.
        ridged: bool = false => "Ridged";
    }
}

parameters! {
    /// Raises two ranges with a winding valley between them.
    pub struct Valley {
        /// From the valley's floor to the ranges.
        depth: f32 = 200.0 => "Depth", "m", 0..=1000, within -10_000..=10_000;
        /// The compass bearing down the valley.
        bearing: f32 = 180.0 => "Bearing", "°", 0..=360, within -360..=720;
        /// How far the floor falls from end to end.
        fall: f32 = 50.0 => "Fall", "m", 0..=500, within -10_000..=10_000;
        /// How much the valley winds.
        winding: f32 = 0.5 => "Winding", "", 0..=1;
    }
}

parameters! {
    /// Raises a round hill or an island, or sinks a basin.
    pub struct Dome {
        /// The height of its middle. Below zero it is a basin.
        height: f32 = 100.0 => "Height", "m", -200..=600, within -10_000..=10_000;
        /// The distance from its middle to its foot.
        radius: f32 = 400.0 => "Radius", "m", 10..=2000, within 0.1..=1_000_000;
        /// Where its middle is, from 0 in the west to 1 in the east.
        east: f32 = 0.5 => "East", "", 0..=1, within -10..=10;
        /// Where its middle is, from 0 in the south to 1 in the north.
        north: f32 = 0.5 => "North", "", 0..=1, within -10..=10;
    }
}

/// The octaves of the noise that roughens the outline of a valley or a dome.
const OUTLINE_OCTAVES: u32 = 3;

fn add_relief(land: &mut Grid, relief: impl Fn(Vec2) -> f32 + Sync) {
    *land = land.map_cells(|column, row| land.get(column, row) + relief(land.centre(column, row)));
}

/// Adds `relief`, rescaled so that it spans `height_m`.
fn add_normalised(land: &mut Grid, height_m: f32, relief: impl Fn(Vec2) -> f32 + Sync) {
    let relief = land.map_cells(|column, row| relief(land.centre(column, row)));
    let (low, high) = relief.range();
    let scale = if high > low { height_m / (high - low) } else { 0.0 };
    land.values.iter_mut().zip(relief.values).for_each(|(height, value)| *height += (value - low) * scale);
}

/// The unit vector along a compass bearing.
fn from_bearing(radians: f32) -> Vec2 {
    let (east, north) = libm::sincosf(radians);
    Vec2::new(east, -north)
}

fn fractal_noise(
    random: &mut SubjectRng,
    wavelength_m: f32,
    octaves: u32,
    kind: FractalType,
) -> impl Fn(Vec2) -> f32 + Sync + use<> {
    const SEED_RANGE: f32 = 16e6;
    /// The amplitude of each octave relative to the one before.
    const GAIN: f32 = 0.45;
    /// In wavelengths. Avoids the origin, where all the octaves' lattices coincide.
    const OFFSET: Vec2 = Vec2::new(31.7, 17.3);
    let mut noise = FastNoiseLite::with_seed((random.unit() * SEED_RANGE) as i32);
    noise.set_noise_type(Some(NoiseType::OpenSimplex2S));
    noise.set_fractal_type(Some(kind));
    noise.set_fractal_octaves(Some(octaves as i32));
    noise.set_fractal_gain(Some(GAIN));
    noise.set_frequency(Some(wavelength_m.recip()));
    move |place| noise.get_noise_2d(place.x + OFFSET.x * wavelength_m, place.y + OFFSET.y * wavelength_m)
}

pub(super) fn faults(land: &mut Grid, step: &Faults, mut random: SubjectRng) {
    /// The share of its displacement that a fault loses from the first to the last.
    const DECAY: f32 = 0.9;
    let mut fault = |n: u32| {
        let origin = Vec2::new(random.unit(), random.unit()) * land.size_m();
        (origin, from_bearing(random.unit() * TAU), 1.0 - DECAY * n as f32 / step.count as f32)
    };
    let faults: Vec<_> = (0..step.count).map(&mut fault).collect();
    // Each scarp is a smoothstep ramp, which saves blurring the result.
    let half_width_m = step.smoothing.max(1e-3);
    add_normalised(land, step.height, |place| {
        faults
            .iter()
            .map(|&(origin, normal, lift)| {
                lift * smoothstep(-half_width_m, half_width_m, (place - origin).dot(normal))
            })
            .sum()
    });
}

pub(super) fn diamond_square(land: &mut Grid, step: &DiamondSquare, mut random: SubjectRng) {
    let last = (land.columns - 1).next_power_of_two();
    let side = last + 1;
    let mut values = vec![0.0; side * side];
    [0, last, last * side, side * side - 1].into_iter().for_each(|corner| values[corner] = random.signed());
    let mut half_step = last / 2;
    let mut amplitude = 1.0;
    while half_step > 0 {
        // The diamond step sets the squares' centres, and the square step then sets the edges' midpoints.
        for (odd_coordinates, offsets) in
            [(2, [(-1, -1), (1, -1), (-1, 1), (1, 1)]), (1, [(-1, 0), (1, 0), (0, -1), (0, 1)])]
        {
            let points =
                (0..side).step_by(half_step).flat_map(|y| (0..side).step_by(half_step).map(move |x| (x, y)));
            for (x, y) in points.filter(|(x, y)| x / half_step % 2 + y / half_step % 2 == odd_coordinates) {
                let mut sum = 0.0;
                let mut count = 0.0;
                for (dx, dy) in offsets {
                    let x = x.wrapping_add_signed(dx * half_step as isize);
                    let y = y.wrapping_add_signed(dy * half_step as isize);
                    if x < side && y < side {
                        sum += values[y * side + x];
                        count += 1.0;
                    }
                }
                values[y * side + x] = sum / count + amplitude * random.signed();
            }
        }
        half_step /= 2;
        amplitude *= step.roughness;
    }
    let relief = Grid { columns: side, rows: side, cell_m: land.size_m() / side as f32, values };
    add_normalised(land, step.height, |place| relief.at(place));
}

pub(super) fn noise(land: &mut Grid, step: &Noise, mut random: SubjectRng) {
    let kind = if step.ridged { FractalType::Ridged } else { FractalType::FBm };
    add_normalised(land, step.height, fractal_noise(&mut random, step.wavelength, step.octaves, kind));
}

pub(super) fn valley(land: &mut Grid, step: &Valley, mut random: SubjectRng) {
    // Lengths are fractions of the terrain's side.
    const MEANDER_AMPLITUDE: f32 = 0.12;
    const MEANDER_RADIANS_PER_SIDE: f32 = 7.0;
    const FLANK_START: f32 = -0.04;
    const FLANK_END: f32 = 0.62;
    const NOISE_WAVELENGTH: f32 = 0.4;
    const NOISE_STRENGTH: f32 = 0.45;
    let size_m = land.size_m();
    let down = from_bearing(step.bearing.to_radians());
    let phase = random.unit() * TAU;
    let flank_noise =
        fractal_noise(&mut random, NOISE_WAVELENGTH * size_m.x, OUTLINE_OCTAVES, FractalType::FBm);
    add_relief(land, |place| {
        let from_centre = place / size_m - 0.5;
        let along = from_centre.dot(down);
        let across = from_centre.perp_dot(down)
            - MEANDER_AMPLITUDE * step.winding * libm::sinf(MEANDER_RADIANS_PER_SIDE * along + phase);
        let flank =
            smoothstep(FLANK_START, FLANK_END, across.abs() * (1.0 + NOISE_STRENGTH * flank_noise(place)));
        step.depth * flank - step.fall * along
    });
}

pub(super) fn dome(land: &mut Grid, step: &Dome, mut random: SubjectRng) {
    const NOISE_WAVELENGTH_RADII: f32 = 1.2;
    const NOISE_STRENGTH: f32 = 0.35;
    let centre = Vec2::new(step.east, 1.0 - step.north) * land.size_m();
    let outline_noise =
        fractal_noise(&mut random, NOISE_WAVELENGTH_RADII * step.radius, OUTLINE_OCTAVES, FractalType::FBm);
    add_relief(land, |place| {
        step.height
            * smoothstep(
                1.0,
                0.0,
                place.distance(centre) / step.radius * (1.0 + NOISE_STRENGTH * outline_noise(place)),
            )
    });
}
