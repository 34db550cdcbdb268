//! Tileable value noise and Worley noise on the unit square, which the general noise libraries do not offer.
//!
//! A point may lie up to one tile outside the square. It is shifted to be positive, so that a cast floors it.

use glam::{UVec2, Vec2};

/// The amplitude of each octave over that of the one before.
const PERSISTENCE: f32 = 0.62;

/// The shift of each octave's lattice, in cells, so that their lines do not coincide.
const OCTAVE_SHIFT: f32 = 0.37;

/// A hash of a lattice cell, in 0–1.
fn lattice(x: u32, y: u32, seed: u32) -> f32 {
    let mut hash = (x | y << 10 | seed << 20).wrapping_mul(0x9e37_79b1);
    hash = (hash ^ (hash >> 15)).wrapping_mul(0x85eb_ca6b);
    hash = (hash ^ (hash >> 13)).wrapping_mul(0xc2b2_ae35);
    (hash >> 8) as f32 / (1 << 24) as f32
}

/// Fractal value noise (fBm) in 0–1, whose first octave has `cells` across and down.
pub(super) fn fbm(position: Vec2, cells: [u32; 2], octaves: u32, seed: u32) -> f32 {
    let mut sum = 0.0;
    let mut total = 0.0;
    let mut weight = 1.0;
    for octave in 0..octaves {
        let cells = UVec2::from(cells) << octave;
        let scaled = (position + 1.0) * cells.as_vec2() + OCTAVE_SHIFT * octave as f32;
        let t = scaled - scaled.as_uvec2().as_vec2();
        let t = t * t * (3.0 - 2.0 * t);
        let first = scaled.as_uvec2() % cells;
        let second = UVec2::select((first + 1).cmpeq(cells), UVec2::ZERO, first + 1);
        let row = |y| {
            lattice(first.x, y, 8 * seed + octave) * (1.0 - t.x)
                + lattice(second.x, y, 8 * seed + octave) * t.x
        };
        sum += (row(first.y) * (1.0 - t.y) + row(second.y) * t.y) * weight;
        total += weight;
        weight *= PERSISTENCE;
    }
    sum / total
}

/// Worley noise: the distance to the nearest Voronoi border, in halves of a cell's width, and a hash of the
/// cell in 0–1. Each column has its own phase, or the ends of tall cells would line up in rings round a
/// trunk.
pub(super) fn worley(position: Vec2, cells: [u32; 2], seed: u32) -> (f32, f32) {
    let size = UVec2::from(cells).as_vec2();
    let scaled = (position + 3.0) * size;
    let mut sites = [(Vec2::ZERO, 0, 0); 9];
    for (column, sites) in (scaled.x as u32 - 1..).zip(sites.as_chunks_mut::<3>().0) {
        let x = column % cells[0];
        let phase = lattice(x, 0, 8 * seed + 3);
        for (row, site) in ((scaled.y - phase) as u32 - 1..).zip(sites) {
            let y = row % cells[1];
            let jitter = Vec2::new(lattice(x, y, 8 * seed), lattice(x, y, 8 * seed + 1));
            *site = (Vec2::new(column as f32, row as f32 + phase) + 0.1 + 0.8 * jitter - scaled, x, y);
        }
    }
    let nearer = |a: (Vec2, u32, u32), b: (Vec2, u32, u32)| {
        if b.0.length_squared() < a.0.length_squared() { b } else { a }
    };
    let (nearest, x, y) = sites.into_iter().fold(sites[0], nearer);
    let to_border =
        |other: Vec2| (other + nearest).dot(other - nearest) / ((other - nearest) * size / size.x).length();
    let others = sites.into_iter().map(|site| site.0).filter(|&other| other != nearest);
    (others.map(to_border).fold(f32::MAX, f32::min), lattice(x, y, 8 * seed + 2))
}
