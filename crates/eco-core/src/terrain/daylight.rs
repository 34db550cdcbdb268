//! The sun's direction at one instant, and the terrain's shadows as a shadow height map.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::{Grid, Site, sun};
use crate::season::Season;

/// The sun's declination on a typical day of spring, summer, autumn and winter, in the northern hemisphere.
const SEASON_DECLINATIONS_DEG: [f32; 4] = [8.0, 18.0, 0.0, -10.0];
const HOUR_ANGLE_DEG_PER_HOUR: f32 = 15.0;
const NOON_HOUR: f32 = 12.0;
/// Keeps shadow heights finite when the sun is overhead.
const MAX_DROP_PER_CELL_M: f32 = 1e4;

impl Site {
    /// The direction toward the sun at an `hour` of solar time, on a typical day of the local `season`.
    #[doc(hidden)]
    pub fn sun_direction(&self, season: Season, hour: f32) -> Vec3 {
        let declination = SEASON_DECLINATIONS_DEG[season as usize] * self.latitude().signum();
        sun::sun_direction(
            self.latitude().to_radians(),
            declination.to_radians(),
            (HOUR_ANGLE_DEG_PER_HOUR * (hour - NOON_HOUR)).to_radians(),
        )
    }

    /// The height up to which other ground hides the sun from each place, on a grid of at most
    /// `max_cells` a side that covers the whole terrain.
    #[doc(hidden)]
    pub fn shadow_heights(&self, to_sun: Vec3, max_cells: usize) -> Grid {
        let ground =
            self.ground().resampled(self.ground().columns.min(max_cells), self.ground().rows.min(max_cells));
        let cells = to_sun.xz() / ground.cell_m;
        let step = to_sun / cells.abs().max_element().max(1e-9);
        // Sweep away from the sun: each cell samples the previous row or column, which is finished.
        let along_rows = cells.y.abs() >= cells.x.abs();
        let size = [ground.columns, ground.rows];
        let major = usize::from(along_rows);
        let minor = usize::from(!along_rows);
        let mut occluder_heights = ground.clone();
        let mut shadows =
            ground.map_cells(|column, row| ground.get(column, row) - step.y.clamp(1.0, MAX_DROP_PER_CELL_M));
        for line in 1..size[major] {
            for across in 0..size[minor] {
                let mut cell = [across; 2];
                cell[major] = if cells[major] > 0.0 { size[major] - 1 - line } else { line };
                let index = cell[1] * ground.columns + cell[0];
                let sunward = (ground.centre(cell[0], cell[1]) + step.xz()).max(Vec2::ZERO);
                shadows.values[index] = occluder_heights.at(sunward) - step.y.min(MAX_DROP_PER_CELL_M);
                occluder_heights.values[index] = occluder_heights.values[index].max(shadows.values[index]);
            }
        }
        shadows
    }
}
