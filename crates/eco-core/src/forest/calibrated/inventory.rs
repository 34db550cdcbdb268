//! The yearly inventory: each species' census and stand figures.

use glam::Vec2;
use rayon::prelude::*;

use super::cover::CoverSample;
use super::state::CalibratedForest;
use crate::fast_math::simd::at_most;
use crate::fast_math::with_best_instructions;
use crate::forest::tiles::Tiles;
use crate::forest::{Calibration, Census, Stand, StandFigures};

/// Top height is that of this many of the thickest trees on a hectare.
const TOP_TREES_PER_HECTARE: f64 = 100.0;

/// The histogram of diameters has this many classes, of which the last is open.
const DIAMETER_CLASSES: usize = 600;
const CLASSES_PER_CM: f32 = 4.0;

/// Sums over some trees of one species.
#[derive(Clone, Copy, Default)]
struct Sums {
    census: Census,
    covered_m2: f64,
    stems: f64,
    basal_area_m2: f64,
    volume_m3: f64,
    carbon_t: f64,
    deadwood_m3: f64,
}

impl Sums {
    fn add(&mut self, other: &Self) {
        self.census.add(&other.census);
        self.covered_m2 += other.covered_m2;
        self.stems += other.stems;
        self.basal_area_m2 += other.basal_area_m2;
        self.volume_m3 += other.volume_m3;
        self.carbon_t += other.carbon_t;
        self.deadwood_m3 += other.deadwood_m3;
    }

    fn figures(&self, histogram: &[DiameterClass], hectares: f64) -> StandFigures {
        let mean_basal_area_m2 = self.basal_area_m2 / self.stems.max(1.0);
        StandFigures {
            stems_ha: (self.stems / hectares) as f32,
            basal_area_m2_ha: (self.basal_area_m2 / hectares) as f32,
            dq_cm: (200.0 * (mean_basal_area_m2 / std::f64::consts::PI).sqrt()) as f32,
            top_height_m: top_height_m(histogram, TOP_TREES_PER_HECTARE * hectares),
            volume_m3_ha: (self.volume_m3 / hectares) as f32,
            carbon_t_ha: (self.carbon_t / hectares) as f32,
            deadwood_m3_ha: (self.deadwood_m3 / hectares) as f32,
        }
    }
}

/// The trees of one diameter class. Its sums are whole numbers, so the order of adding does not matter.
#[derive(Clone, Copy, Default)]
struct DiameterClass {
    trees: u64,
    heights_mm: u64,
}

fn add_histogram(total: &mut [DiameterClass], part: &[DiameterClass]) {
    for (total, part) in total.iter_mut().zip(part) {
        total.trees += part.trees;
        total.heights_mm += part.heights_mm;
    }
}

/// The mean height of the `count` thickest trees.
fn top_height_m(histogram: &[DiameterClass], count: f64) -> f32 {
    let mut taken = 0.0;
    let mut heights_mm = 0.0;
    for class in histogram.iter().rev().filter(|class| class.trees > 0) {
        let trees = (class.trees as f64).min(count - taken);
        taken += trees;
        heights_mm += trees * class.heights_mm as f64 / class.trees as f64;
    }
    if taken > 0.0 { (heights_mm / taken / 1000.0) as f32 } else { 0.0 }
}

/// One tile's sums for each species, and the ground under any of its crowns.
struct TileSums {
    species: Vec<Sums>,
    covered_m2: f64,
}

impl CalibratedForest {
    /// Also adds the tile's trees to `histograms`, which has one species after another.
    #[inline(always)]
    fn measure_tile(&self, tile: usize, histograms: &mut [DiameterClass]) -> TileSums {
        let corner = self.tiles.centre(tile) - Tiles::SIDE_M / 2.0;
        let size_m = (self.habitat.area().size_m() - corner).min(Vec2::splat(Tiles::SIDE_M));
        let mut cover = CoverSample::new(corner, size_m, self.census.len());
        let mut species = vec![Sums::default(); self.census.len()];
        for batch in self.batches(self.plants_of(tile)) {
            let relative_heights =
                at_most(batch.height_m() / batch.of_species(Calibration::full_height_m), 1.0);
            for (tree, relative_height) in batch.trees.iter().zip(relative_heights.to_array()).take(batch.len)
            {
                species[usize::from(tree.species)].census.add_plant(relative_height);
            }
            cover.add(&batch);
        }
        for batch in self.batches(&self.trees_where(tile, |tree| tree.size.dbh_cm >= Stand::MIN_DBH_CM)) {
            let basal_areas_m2 = batch.basal_area_m2().to_array();
            let volumes_m3 = batch.volume_m3().to_array();
            let carbons_t = batch.carbon_t().to_array();
            for (lane, tree) in batch.trees.iter().enumerate().take(batch.len) {
                let sums = &mut species[usize::from(tree.species)];
                sums.stems += 1.0;
                sums.basal_area_m2 += f64::from(basal_areas_m2[lane]);
                sums.volume_m3 += f64::from(volumes_m3[lane]);
                sums.carbon_t += f64::from(carbons_t[lane]);
                let class = ((tree.size.dbh_cm * CLASSES_PER_CM) as u32 as usize).min(DIAMETER_CLASSES - 1);
                let class = &mut histograms[usize::from(tree.species) * DIAMETER_CLASSES + class];
                class.trees += 1;
                class.heights_mm += u64::from((tree.size.height_m * 1000.0 + 0.5) as u32);
            }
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
        let empty = || vec![DiameterClass::default(); species * DIAMETER_CLASSES];
        let tiles: Vec<usize> =
            (0..self.tiles.count()).filter(|&tile| !self.plants_of(tile).is_empty()).collect();
        let measure = |tiles: &[usize]| {
            let mut histograms = empty();
            (
                tiles
                    .iter()
                    .map(|&tile| {
                        with_best_instructions(
                            #[inline(always)]
                            || self.measure_tile(tile, &mut histograms),
                        )
                    })
                    .collect::<Vec<_>>(),
                histograms,
            )
        };
        let chunk = tiles.len().div_ceil(4 * rayon::current_num_threads()).max(1);
        let parts: Vec<_> = tiles.par_chunks(chunk).map(measure).collect();

        // Tiles are summed one by one in order, so any number of threads gives the same.
        let mut sums = vec![Sums::default(); species];
        let mut histograms = empty();
        let mut covered_m2 = 0.0;
        for (tiles, part) in &parts {
            add_histogram(&mut histograms, part);
            for tile in tiles {
                sums.iter_mut().zip(&tile.species).for_each(|(sums, part)| sums.add(part));
                covered_m2 += tile.covered_m2;
            }
        }
        for dead in &self.model.deadwood {
            sums[usize::from(dead.species)].deadwood_m3 += f64::from(dead.volume_m3 * dead.remaining_share);
        }

        let hectares = self.habitat.area().hectares();
        let mut stand =
            Stand { canopy_cover: (covered_m2 / self.habitat.area_m2()) as f32, ..Stand::default() };
        let mut total = Sums::default();
        let mut total_histogram = vec![DiameterClass::default(); DIAMETER_CLASSES];
        for ((census, sums), histogram) in
            self.census.iter_mut().zip(&sums).zip(histograms.chunks(DIAMETER_CLASSES))
        {
            census.clear_plants();
            census.add(&sums.census);
            census.cover = sums.covered_m2 / self.habitat.area_m2();
            stand.species.push(sums.figures(histogram, hectares));
            total.add(sums);
            add_histogram(&mut total_histogram, histogram);
        }
        stand.total = total.figures(&total_histogram, hectares);
        self.model.stand = stand;
    }
}
