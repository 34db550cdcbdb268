//! Rasterises the sea, lakes and rivers into a depth map and a flow map.

use glam::{FloatExt, Vec2};
use rayon::prelude::*;

use super::{Area, Grid, Site};
use crate::math::smoothstep;

/// A stream narrower than this would break into dots.
const MIN_HALF_WIDTH_CELLS: f32 = 0.75;
/// How far from a reach's centre line its banks are drawn.
const MARGIN_HALF_WIDTHS: f32 = 3.0;
const MIN_CENTRE_DEPTH_M: f32 = 0.5;
const BANK_RISE_M_PER_HALF_WIDTH: f32 = 0.5;
const DECIMETRES_PER_M: f32 = 10.0;

/// The cells along a side of a block.
const BLOCK_CELLS: usize = 8;

/// The water on a part of the land, at a finer scale than the terrain's cells.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(hidden)]
pub struct WaterMap {
    /// The water's depth. It falls below zero over the bank, to −1 m, so that an
    /// interpolated shoreline is smooth. Places are measured from the part's own north-west corner.
    pub depth_m: Grid,
    /// The current in each cell, eastward and southward, in decimetres a second.
    pub flow: Vec<[i8; 2]>,
    /// For each block of cells, whether it and the cells next to it are far from any water. It fits in the processor's
    /// cache, which the depths do not.
    dry_blocks: Vec<bool>,
}

impl WaterMap {
    /// How far below zero the depth goes on dry land.
    pub(crate) const DRY_M: f32 = 1.0;

    /// How far below the land a river is drawn. `shaders/land.wgsl` has the same.
    pub const BED_DEPTH_M: f32 = 0.7;

    /// How far a cell is lowered into a river's bed, from 0 to 1.
    pub fn bed(&self, cell: usize) -> f32 {
        if self.flow[cell] == [0; 2] { 0.0 } else { smoothstep(-0.8, 0.0, self.depth_m.values[cell]) }
    }

    #[inline(always)]
    fn is_in_dry_block(&self, column: usize, row: usize) -> bool {
        self.dry_blocks[row / BLOCK_CELLS * self.depth_m.columns.div_ceil(BLOCK_CELLS) + column / BLOCK_CELLS]
    }

    /// False only if a bounding box is far from any water. Its part outside the map counts as the map's edge.
    pub(crate) fn may_have_water(&self, low: Vec2, high: Vec2) -> bool {
        let [(west, north, _), (east, south, _)] = [low, high].map(|corner| self.depth_m.locate(corner));
        let rows = self.dry_blocks.chunks(self.depth_m.columns.div_ceil(BLOCK_CELLS));
        rows.take(south / BLOCK_CELLS + 1)
            .skip(north / BLOCK_CELLS)
            .any(|row| row[west / BLOCK_CELLS..=east / BLOCK_CELLS].contains(&false))
    }

    /// The interpolated depth at a place.
    #[inline(always)]
    pub(crate) fn depth_at_m(&self, place: Vec2) -> f32 {
        let location @ (column, row, _) = self.depth_m.locate(place);
        if self.is_in_dry_block(column, row) { -Self::DRY_M } else { self.depth_m.interpolate(location) }
    }

    /// How far the ground is drawn below its height at a place, where a river has cut its bed.
    pub(crate) fn bed_m(&self, place: Vec2) -> f32 {
        let (column, row, t) = self.depth_m.locate(place);
        if self.is_in_dry_block(column, row) {
            return 0.0;
        }
        let [a, b, c, d] = self.depth_m.corners(column, row).map(|cell| self.bed(cell));
        Self::BED_DEPTH_M * a.lerp(b, t.x).lerp(c.lerp(d, t.x), t.y)
    }

    /// Maps `area` in cells of a metre, or in larger ones if it would take more than `max_cells` a side.
    pub fn new(site: &Site, area: &Area, max_cells: usize) -> Self {
        let corner = site.land().corner_of(area);
        let cells = (area.size_m() / (area.size_m().max_element() / max_cells as f32).max(1.0))
            .ceil()
            .clamp(Vec2::ONE, Vec2::splat(max_cells as f32));
        let cell_m = area.size_m() / cells;
        let mut depth_m = Grid::from_fn(cells.x as usize, cells.y as usize, cell_m, |column, row| {
            let place = corner + (Vec2::new(column as f32, row as f32) + 0.5) * cell_m;
            site.water_level_near(place)
                .map_or(-Self::DRY_M, |level| (level - site.ground().smooth_at(place)).max(-Self::DRY_M))
        });

        let mut flow = vec![[0; 2]; depth_m.values.len()];
        for reach in &site.reaches {
            let half_width_m = (reach.width_m / 2.0).max(MIN_HALF_WIDTH_CELLS * cell_m.max_element());
            let from = reach.from - corner;
            let to = reach.to - corner;
            let margin_m = MARGIN_HALF_WIDTHS * half_width_m;
            let low = ((from.min(to) - margin_m) / cell_m).max(Vec2::ZERO);
            let high = ((from.max(to) + margin_m) / cell_m).ceil().min(cells);
            let current = ((to - from).normalize_or_zero() * reach.speed_m_per_s * DECIMETRES_PER_M)
                .to_array()
                .map(|part| part as i8);
            for row in low.y as usize..high.y as usize {
                for column in low.x as usize..high.x as usize {
                    let offset = depth_m.centre(column, row) - from;
                    let along = (offset.dot(to - from) / from.distance_squared(to).max(1e-6)).clamp(0.0, 1.0);
                    let across = offset.distance((to - from) * along) / half_width_m;
                    // The channel is V-shaped, so its centre is twice its mean depth.
                    let depth = (1.0 - across)
                        * if across < 1.0 {
                            (2.0 * reach.depth_m).max(MIN_CENTRE_DEPTH_M)
                        } else {
                            BANK_RISE_M_PER_HALF_WIDTH
                        };
                    let cell = row * depth_m.columns + column;
                    if depth > depth_m.values[cell] {
                        depth_m.values[cell] = depth;
                        flow[cell] = current;
                    }
                }
            }
        }
        Self { dry_blocks: dry_blocks(&depth_m), depth_m, flow }
    }
}

fn dry_blocks(depth_m: &Grid) -> Vec<bool> {
    let &Grid { columns, rows, .. } = depth_m;
    let across = columns.div_ceil(BLOCK_CELLS);
    let is_dry = |block: usize| {
        let [west, north] = [block % across, block / across].map(|index| index * BLOCK_CELLS);
        let [east, south] = [(west + BLOCK_CELLS).min(columns - 1), (north + BLOCK_CELLS).min(rows - 1)];
        (north..=south).all(|row| {
            depth_m.values[row * columns..][west..=east].iter().all(|&depth_m| depth_m == -WaterMap::DRY_M)
        })
    };
    (0..across * rows.div_ceil(BLOCK_CELLS)).into_par_iter().map(is_dry).collect()
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::random::hash_unit;
    use crate::terrain::{Climate, Heightfield};

    #[test]
    fn skipping_dry_blocks_changes_no_depth_and_no_bed() {
        let valley = |cell: usize| 0.5 * (cell / 30) as f32 + ((cell % 30) as f32 - 11.0).abs();
        let land = Heightfield::new(30, (0..900).map(valley).collect(), Vec2::splat(10.1), None).unwrap();
        let area = land.extent();
        let climate = Climate { river_catchment: Some(0.3), ..Climate::default() };
        let quick = WaterMap::new(&Site::new(Arc::new(land), &climate).unwrap(), &area, 2048);
        assert!(quick.dry_blocks.contains(&true) && quick.dry_blocks.contains(&false));
        let plain = WaterMap { dry_blocks: vec![false; quick.dry_blocks.len()], ..quick.clone() };
        for sample in 0..100_000 {
            let place = Vec2::from([0, 1].map(|axis| hash_unit(sample, axis))) * area.size_m();
            assert_eq!(
                [quick.depth_at_m(place), quick.bed_m(place)],
                [plain.depth_m.at(place), plain.bed_m(place)]
            );
            let reach_m = 30.0 * hash_unit(sample, 2);
            assert!(
                quick.may_have_water(place - reach_m, place + 1.0)
                    || plain.depth_m.at(place) == -WaterMap::DRY_M
            );
        }
    }
}
