//! Canopy cover by line-intercept sampling: the share of some transects that lies under a crown.

use glam::Vec2;

use super::tree::Tree;
use crate::fast_math::min;

/// The transects across a tile, from west to east. Each has one sample for each bit.
const LINES: usize = 32;
const SAMPLES: f32 = u128::BITS as f32;

/// Where a transect lies within its strip. The golden ratio keeps it out of step with planted rows.
const OFFSETS: [f32; LINES] = {
    let mut offsets = [0.0; LINES];
    let mut line = 0;
    while line < LINES {
        offsets[line] = (0.5 + line as f32 * 0.618_034) % 1.0;
        line += 1;
    }
    offsets
};

type Transects = [u128; LINES];

/// The crowns over one tile's transects. A crown that leaves the tile comes in again on the opposite side,
/// which stands for those that reach in from its neighbours.
pub(super) struct CoverSample {
    corner: Vec2,
    /// Samples a metre eastward, and transects a metre southward.
    scale: Vec2,
    /// The first of those over the second.
    aspect: f32,
    species: Vec<Transects>,
}

impl CoverSample {
    pub fn new(corner: Vec2, size_m: Vec2, species: usize) -> Self {
        // A sliver of a tile is sampled as a wider one, so that a crown does not wrap round it many times.
        const MIN_SIDE_M: f32 = 8.0;
        let scale = Vec2::new(SAMPLES, LINES as f32) / size_m.max(Vec2::splat(MIN_SIDE_M));
        Self { corner, scale, aspect: scale.x / scale.y, species: vec![[0; LINES]; species] }
    }

    #[inline(always)]
    pub fn add(&mut self, tree: &Tree) {
        // Added to coordinates, so that they are positive and truncation rounds down.
        const WRAP: f32 = 8.0 * SAMPLES;
        let centre = (tree.place - self.corner) * self.scale + WRAP;
        let radius = tree.crown.radius_m() * self.scale.y;
        let transects = &mut self.species[usize::from(tree.species)];
        for strip in (centre.y - radius) as i32..(centre.y + radius) as i32 + 1 {
            let line = strip as usize % LINES;
            let across = strip as f32 + OFFSETS[line] - centre.y;
            // Most saplings miss the transect.
            if across.abs() >= radius {
                continue;
            }
            let half_chord = min(self.aspect * (radius * radius - across * across).sqrt(), SAMPLES);
            let west = (centre.x - half_chord + 0.5) as i32;
            let length = (centre.x + half_chord + 0.5) as i32 - west;
            transects[line] |= (!u128::MAX.unbounded_shl(length as u32)).rotate_left(west as u32);
        }
    }

    fn share(transects: impl Iterator<Item = u128>) -> f64 {
        f64::from(transects.filter(|&line| line != 0).map(u128::count_ones).sum::<u32>())
            / f64::from(SAMPLES * LINES as f32)
    }

    /// The share of the tile that is under a crown of one species.
    pub fn of_species(&self, species: usize) -> f64 {
        Self::share(self.species[species].into_iter())
    }

    /// The share that is under any crown.
    pub fn total(&self) -> f64 {
        Self::share((0..LINES).map(|line| self.species.iter().fold(0, |all, own| all | own[line])))
    }
}
