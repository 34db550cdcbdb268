//! Noise that wraps round the unit square, which the general noise libraries do not offer.

use glam::{IVec2, Vec2};

use crate::random::hash_unit;

fn lattice(cell: IVec2, cells: IVec2, seed: u64) -> f32 {
    let wrapped = cell.rem_euclid(cells);
    hash_unit(seed, (wrapped.x as u64) << 32 | wrapped.y as u64)
}

/// Fractal value noise in 0–1, whose first octave has `cells` across and down.
pub(super) fn clouds(place: Vec2, cells: [u32; 2], octaves: u32, seed: u64) -> f32 {
    let (mut sum, mut total) = (0.0, 0.0);
    for octave in 0..octaves {
        let cells = IVec2::new(cells[0] as i32, cells[1] as i32) << octave;
        let scaled = place * cells.as_vec2() + 0.37 * octave as f32;
        let (cell, t) = (scaled.floor().as_ivec2(), scaled - scaled.floor());
        let t = t * t * (3.0 - 2.0 * t);
        let at = |x, y| lattice(cell + IVec2::new(x, y), cells, seed + 97 * u64::from(octave));
        let row = |y| at(0, y) * (1.0 - t.x) + at(1, y) * t.x;
        let weight = 0.62_f32.powi(octave as i32);
        sum += (row(0) * (1.0 - t.y) + row(1) * t.y) * weight;
        total += weight;
    }
    sum / total
}

/// Worley's cells: the distance to the nearest border, in cells, and a number in 0–1 for the cell.
pub(super) fn plates(place: Vec2, cells: [u32; 2], seed: u64) -> (f32, f32) {
    let cells = IVec2::new(cells[0] as i32, cells[1] as i32);
    let scaled = place * cells.as_vec2();
    let (mut nearest, mut second, mut label) = (f32::MAX, f32::MAX, 0.0);
    for n in 0..9 {
        let cell = scaled.floor().as_ivec2() + IVec2::new(n % 3 - 1, n / 3 - 1);
        let chance = lattice(cell, cells, seed);
        let distance = scaled.distance(cell.as_vec2() + 0.1 + 0.8 * Vec2::new(chance, (chance * 251.0).fract()));
        if distance < nearest {
            (second, nearest, label) = (nearest, distance, (chance * 4093.0).fract());
        } else {
            second = second.min(distance);
        }
    }
    (second - nearest, label)
}
