use glam::Vec2;

use super::{Area, Grid, Site};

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

    /// Maps `area` in cells of a metre, or in larger ones if it would take more than `most` a side.
    pub fn new(site: &Site, area: &Area, most: usize) -> Self {
        let corner = site.land().corner_of(area);
        let cells = (area.size_m() / (area.size_m().max_element() / most as f32).max(1.0))
            .ceil()
            .clamp(Vec2::ONE, Vec2::splat(most as f32));
        let cell_m = area.size_m() / cells;
        let mut depth_m = Grid::from_fn(cells.x as usize, cells.y as usize, cell_m, |column, row| {
            let place = corner + (Vec2::new(column as f32, row as f32) + 0.5) * cell_m;
            site.water_level_near(place)
                .map_or(-Self::DRY_M, |level| (level - site.ground().smooth_at(place)).max(-Self::DRY_M))
        });

        let mut flow = vec![[0; 2]; depth_m.values.len()];
        for reach in &site.reaches {
            // A stream narrower than a cell would break into dots.
            let half_width_m = (reach.width_m / 2.0).max(0.75 * cell_m.max_element());
            let (from, to, margin_m) = (reach.from - corner, reach.to - corner, 3.0 * half_width_m);
            let low = ((from.min(to) - margin_m) / cell_m).max(Vec2::ZERO);
            let high = ((from.max(to) + margin_m) / cell_m).ceil().min(cells);
            let current = ((to - from).normalize_or_zero() * reach.speed_m_per_s * 10.0)
                .to_array()
                .map(|part| part as i8);
            for row in low.y as usize..high.y as usize {
                for column in low.x as usize..high.x as usize {
                    let offset = depth_m.centre(column, row) - from;
                    let along = (offset.dot(to - from) / from.distance_squared(to).max(1e-6)).clamp(0.0, 1.0);
                    let across = offset.distance((to - from) * along) / half_width_m;
                    let depth =
                        (1.0 - across) * if across < 1.0 { (2.0 * reach.depth_m).max(0.5) } else { 0.5 };
                    let cell = row * depth_m.columns + column;
                    if depth > depth_m.values[cell] {
                        (depth_m.values[cell], flow[cell]) = (depth, current);
                    }
                }
            }
        }
        Self { depth_m, flow }
    }
}
