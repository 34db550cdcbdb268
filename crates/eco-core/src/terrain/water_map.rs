//! Rasterises the sea, lakes and rivers into a depth map and a flow map.

use glam::{FloatExt, Vec2};

use super::{Area, Grid, Site};
use crate::math::smoothstep;

/// A stream narrower than this would break into dots.
const MIN_HALF_WIDTH_CELLS: f32 = 0.75;
/// How far from a reach's centre line its banks are drawn.
const MARGIN_HALF_WIDTHS: f32 = 3.0;
const MIN_CENTRE_DEPTH_M: f32 = 0.5;
const BANK_RISE_M_PER_HALF_WIDTH: f32 = 0.5;
const DECIMETRES_PER_M: f32 = 10.0;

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

    /// How far the ground is drawn below its height at a place, where a river has cut its bed.
    pub(crate) fn bed_m(&self, place: Vec2) -> f32 {
        let (column, row, t) = self.depth_m.locate(place);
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
        Self { depth_m, flow }
    }
}
