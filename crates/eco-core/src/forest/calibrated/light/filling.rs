//! Fills a tile's light grid: with its own crowns, and with those that reach in from the tiles round it.

use std::borrow::Cow;

use super::{CELL_M, EMPTY, HALO_M, LightGrid, TOP_LEVEL_M, UNDERSTOREY_M};
use crate::forest::calibrated::foliage::{Foliage, MAX_HALF_SIDE_M};
use crate::forest::calibrated::state::CalibratedForest;
use crate::forest::tiles::Tiles;
use crate::simd::*;

/// Up to sixteen crowns that may reach out of their tile.
#[derive(Clone, Copy)]
pub(in crate::forest::calibrated) struct BorderFoliage {
    lanes: Foliage<[f32; LANES]>,
    count: usize,
}

/// Gives the [`CalibratedForest::border_foliage`] of a tile.
type Borders<'a> = &'a dyn Fn(usize) -> Cow<'a, [BorderFoliage]>;

impl CalibratedForest {
    /// The foliage of a tile that may reach the halo of another.
    pub(in crate::forest::calibrated) fn border_foliage(&self, tile: usize) -> Vec<BorderFoliage> {
        let centre = self.tiles.centre(tile);
        let mut reaching = Vec::new();
        let mut border = Vec::new();
        with_simd!(simd => {
            for trees in self.plants_of(tile).chunks(LANES) {
                let batch = self.batch(simd, trees);
                let offset_m = (batch.east_m() - centre.x).abs().max((batch.south_m() - centre.y).abs());
                let reach_m = offset_m + Foliage::half_sides_m(&batch, CELL_M) + HALO_M;
                let reaches_out = reach_m.simd_gt(Tiles::SIDE_M / 2.0) & batch.height_m().simd_ge(UNDERSTOREY_M);
                reaching.extend(lanes_of(batch.bits(reaches_out)).map(|lane| trees[lane]));
            }

            for trees in reaching.chunks(LANES) {
                let foliage = Foliage::of(&self.batch(simd, trees), CELL_M, TOP_LEVEL_M);
                border.push(BorderFoliage { lanes: foliage.store(), count: trees.len() });
            }
        });
        border
    }

    pub(in crate::forest::calibrated) fn fill_light_grid(
        &self,
        grid: &mut LightGrid,
        tile: usize,
        borders: Borders<'_>,
    ) {
        with_simd!(simd => self.fill_with(simd, grid, tile, borders));
    }

    #[inline(always)]
    fn fill_with<S: Simd>(&self, simd: S, grid: &mut LightGrid, tile: usize, border: Borders<'_>) {
        let centre = self.tiles.centre(tile);
        let half_m = Tiles::SIDE_M / 2.0 + HALO_M;
        let reach_m = half_m + MAX_HALF_SIDE_M;
        let area_m = self.habitat.area().size_m();
        let mirror = (centre.min(area_m - centre).min_element() < reach_m).then_some(area_m);
        grid.corner = centre - half_m;
        grid.grids[0].fill(EMPTY);
        grid.saplings.fill(0);
        grid.samples.clear();
        grid.foliage.clear();

        // The arithmetic has a loop of its own, which has no branch to wait for.
        for trees in self.plants_of(tile).chunks(LANES) {
            let foliage = Foliage::of(&self.batch(simd, trees), CELL_M, TOP_LEVEL_M);
            grid.samples.push(grid.sample_points(&foliage));
            grid.foliage.push(foliage.store());
        }
        for (number, trees) in self.plants_of(tile).chunks(LANES).enumerate() {
            grid.add_batch(simd, number, trees, mirror);
        }
        let mut is_open = self.plants_of(tile).is_empty();
        for other in self.tiles.around(tile, HALO_M + MAX_HALF_SIDE_M) {
            for BorderFoliage { lanes, count } in border(other).iter() {
                let foliage = lanes.load(simd);
                let offset_m = (foliage.east_m - centre.x).abs().max((foliage.south_m - centre.y).abs());
                let reaching = first_bits((offset_m - foliage.half_side_m).simd_lt(half_m), *count);
                is_open &= reaching == 0;
                let footprints = grid.footprints(&foliage);
                for lane in lanes_of(reaching) {
                    grid.deposit_mirrored(&lanes.lane(lane), footprints.lane(lane), mirror);
                }
            }
        }
        if is_open { grid.combined.fill(EMPTY) } else { grid.blur_and_combine() }
    }

    /// The grid of one tile, as the year's step has it.
    pub(in crate::forest::calibrated) fn light_grid(&self, tile: usize) -> LightGrid {
        let mut grid = LightGrid::default();
        self.fill_light_grid(&mut grid, tile, &|other| self.border_foliage(other).into());
        grid
    }
}
