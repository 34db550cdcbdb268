//! Canopy cover by line-intercept sampling: the share of some transects that lies under a crown.

use glam::Vec2;

use super::batch::Batch;
use super::tree::Tree;
use crate::fast_math::min;
use crate::simd::*;

/// The transects across a tile, from west to east. Their spacing is no round number, which keeps them out of
/// step with planted rows.
const LINES: usize = 31;

/// A transect has one sample for each bit.
const SAMPLES: f32 = u128::BITS as f32;

/// Whole turns round the tile, in samples and in transects. They make coordinates positive, so that truncation
/// rounds down.
const WRAP: Vec2 = Vec2::new(8.0 * SAMPLES, 8.0 * LINES as f32);

type Transects = [u128; LINES];

/// The crowns over one tile's transects. A crown that leaves the tile comes in again on the opposite side,
/// which stands for those that reach in from its neighbours.
pub(super) struct CoverSample {
    corner: Vec2,
    /// Samples a metre eastward, and transects a metre southward.
    scale: Vec2,
    species: Vec<Transects>,
}

impl CoverSample {
    pub fn new(corner: Vec2, size_m: Vec2, species: usize) -> Self {
        // A sliver of a tile is sampled as a wider one, so that a crown does not wrap round it many times.
        const MIN_SIDE_M: f32 = 8.0;
        let scale = Vec2::new(SAMPLES, LINES as f32) / size_m.max(Vec2::splat(MIN_SIDE_M));
        Self { corner, scale, species: vec![[0; LINES]; species] }
    }

    #[inline(always)]
    pub fn add<S: Simd>(&mut self, batch: &Batch<'_, S>) {
        // Transects lie at the whole numbers.
        let south = (batch.south_m() - self.corner.y) * self.scale.y + (WRAP.y - 0.5);
        let radius = batch.crown_radius_m() * self.scale.y;
        let [before, last] = [truncate(south - radius), truncate(south + radius)];

        // Most saplings cross none.
        for lane in lanes_of(batch.bits(last.simd_gt(before))) {
            self.add_crown(&batch.trees[lane], south[lane], radius[lane], before[lane] + 1..last[lane] + 1);
        }
    }

    #[inline(always)]
    fn add_crown(&mut self, tree: &Tree, south: f32, radius: f32, lines: std::ops::Range<i32>) {
        let east = (tree.place.x - self.corner.x) * self.scale.x + (WRAP.x + 0.5);
        let aspect = self.scale.x / self.scale.y;
        let transects = &mut self.species[usize::from(tree.species)];
        for line in lines {
            let across = line as f32 - south;
            let half_chord = min(aspect * (radius * radius - across * across).abs().sqrt(), SAMPLES);
            let west = (east - half_chord) as i32;
            let length = (east + half_chord) as i32 - west;
            transects[line as u32 as usize % LINES] |=
                (!u128::MAX.unbounded_shl(length as u32)).rotate_left(west as u32);
        }
    }

    fn share(transects: impl Iterator<Item = u128>) -> f64 {
        let covered: u32 = transects.filter(|&line| line != 0).map(u128::count_ones).sum();
        f64::from(covered) / f64::from(SAMPLES * LINES as f32)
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
