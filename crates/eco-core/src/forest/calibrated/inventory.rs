//! The yearly inventory: each species' census and stand figures.

use glam::Vec2;
use rayon::prelude::*;

use super::cover::CoverSample;
use super::state::CalibratedForest;
use super::tally::{Histograms, Sums, add_stems};

use crate::forest::tiles::Tiles;

use crate::simd::*;

/// One tile's sums for each species, and the ground under any of its crowns.
struct TileSums {
    species: Vec<Sums>,
    covered_m2: f64,
}

impl CalibratedForest {
    /// Also adds the tile's trees to `histograms`.
    #[inline(always)]
    fn measure_tile<S: Simd>(&self, simd: S, tile: usize, histograms: &mut Histograms) -> TileSums {
        let corner = self.tiles.centre(tile) - Tiles::SIDE_M / 2.0;
        let size_m = (self.habitat.area().size_m() - corner).min(Vec2::splat(Tiles::SIDE_M));
        let mut cover = CoverSample::new(corner, size_m, self.census.len());
        let mut species = vec![Sums::default(); self.census.len()];
        for trees in self.plants_of(tile).chunks(LANES) {
            let batch = self.batch(simd, trees);
            let relative_heights = (batch.height_m() / batch.of(&batch.tables.full_height_m)).min(1.0);
            for (tree, relative_height) in trees.iter().zip(relative_heights.to_array()) {
                species[usize::from(tree.species)].census.add_plant(relative_height);
            }
            cover.add(&batch);
            add_stems(&batch, &mut species, histograms);
        }
        let area_m2 = f64::from(size_m.element_product());
        for (index, sums) in species.iter_mut().enumerate().filter(|(_, sums)| sums.census.count > 0) {
            sums.covered_m2 = cover.of_species(index) * area_m2;
        }
        TileSums { species, covered_m2: cover.total() * area_m2 }
    }

    /// Counts and measures the living trees and the deadwood. The year's births and deaths are kept.
    pub fn take_inventory(&mut self) {
        let species = self.census.len();
        let tiles: Vec<usize> =
            (0..self.tiles.count()).filter(|&tile| !self.plants_of(tile).is_empty()).collect();
        let measure = |tiles: &[usize]| {
            let mut histograms = Histograms::new(species);
            let measure_tile =
                |&tile: &usize| with_simd!(simd => self.measure_tile(simd, tile, &mut histograms));
            let sums: Vec<TileSums> = tiles.iter().map(measure_tile).collect();
            (sums, histograms)
        };
        let chunk = tiles.len().div_ceil(4 * rayon::current_num_threads()).max(1);
        let (mut tally, parts): (_, Vec<_>) =
            rayon::join(|| self.tally_of_wood(|_| true), || tiles.par_chunks(chunk).map(measure).collect());

        // Tiles are summed one by one in order, so any number of threads gives the same.
        for (tiles, histograms) in &parts {
            tally.histograms.add(histograms);
            for tile in tiles {
                tally.species.iter_mut().zip(&tile.species).for_each(|(sums, part)| sums.add(part));
                tally.covered_m2 += tile.covered_m2;
            }
        }
        for (census, sums) in self.census.iter_mut().zip(&tally.species) {
            census.clear_plants();
            census.add(&sums.census);
            census.cover = sums.covered_m2 / self.habitat.area_m2();
        }
        self.model.stand = tally.stand(self.habitat.area().hectares());
    }
}
