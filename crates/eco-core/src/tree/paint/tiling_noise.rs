//! Noise that wraps round the unit square, which the general noise libraries do not offer.
//!
//! A place may lie up to one tile outside the square. It is shifted to be positive, so that a cast floors it.

use glam::{UVec2, Vec2};

/// A number in 0–1 for a cell of the lattice.
fn lattice(x: u32, y: u32, seed: u32) -> f32 {
    let mut hash = (x | y << 10 | seed << 20).wrapping_mul(0x9e37_79b1);
    hash = (hash ^ (hash >> 15)).wrapping_mul(0x85eb_ca6b);
    hash = (hash ^ (hash >> 13)).wrapping_mul(0xc2b2_ae35);
    (hash >> 8) as f32 / (1 << 24) as f32
}

/// Fractal value noise in 0–1, whose first octave has `cells` across and down.
pub(super) fn clouds(place: Vec2, cells: [u32; 2], octaves: u32, seed: u32) -> f32 {
    let (mut sum, mut total, mut weight) = (0.0, 0.0, 1.0);
    for octave in 0..octaves {
        let cells = UVec2::from(cells) << octave;
        let scaled = (place + 1.0) * cells.as_vec2() + 0.37 * octave as f32;
        let t = scaled - scaled.as_uvec2().as_vec2();
        let (t, first) = (t * t * (3.0 - 2.0 * t), scaled.as_uvec2() % cells);
        let second = UVec2::select((first + 1).cmpeq(cells), UVec2::ZERO, first + 1);
        let row = |y| {
            lattice(first.x, y, 8 * seed + octave) * (1.0 - t.x)
                + lattice(second.x, y, 8 * seed + octave) * t.x
        };
        sum += (row(first.y) * (1.0 - t.y) + row(second.y) * t.y) * weight;
        (total, weight) = (total + weight, weight * 0.62);
    }
    sum / total
}

/// Worley's cells: the distance to the nearest border, in cells, and a number in 0–1 for the cell.
pub(super) fn plates(place: Vec2, cells: [u32; 2], seed: u32) -> (f32, f32) {
    let scaled = (place + 2.0) * UVec2::from(cells).as_vec2();
    let corner = scaled.as_uvec2() - 1;
    let [columns, rows] = [0, 1].map(|axis| [0, 1, 2].map(|step| (corner[axis] + step) % cells[axis]));
    let (mut nearest, mut second, mut owner) = (f32::MAX, f32::MAX, (0, 0));
    for (down, y) in (0..).zip(rows) {
        for (across, x) in (0..).zip(columns) {
            let jitter = Vec2::new(lattice(x, y, 8 * seed), lattice(x, y, 8 * seed + 1));
            let distance =
                scaled.distance((corner + UVec2::new(across, down)).as_vec2() + 0.1 + 0.8 * jitter);
            if distance < nearest {
                (second, nearest, owner) = (nearest, distance, (x, y));
            } else {
                second = second.min(distance);
            }
        }
    }
    (second - nearest, lattice(owner.0, owner.1, 8 * seed + 2))
}
