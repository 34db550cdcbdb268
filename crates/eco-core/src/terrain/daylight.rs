//! The sun at one instant, and the shadows that the land then casts.

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::{Grid, Site};
use crate::tree::Season;

/// The direction toward the sun. The angles are in radians, and the hour angle is 0 at noon.
pub(super) fn toward_sun(latitude: f32, declination: f32, hour_angle: f32) -> Vec3 {
    let [(sin_latitude, cos_latitude), (sin_declination, cos_declination), (sin_hour, cos_hour)] =
        [latitude, declination, hour_angle].map(libm::sincosf);
    let up = sin_latitude * sin_declination + cos_latitude * cos_declination * cos_hour;
    let south = sin_latitude * cos_declination * cos_hour - cos_latitude * sin_declination;
    Vec3::new(-cos_declination * sin_hour, up, south)
}

impl Site {
    /// The direction toward the sun at an `hour` of solar time, on a typical day of the local `season`.
    #[doc(hidden)]
    pub fn toward_sun(&self, season: Season, hour: f32) -> Vec3 {
        let declination = [8.0, 18.0, 0.0, -10.0][season as usize] * self.latitude().signum();
        toward_sun(
            self.latitude().to_radians(),
            declination.to_radians(),
            (15.0 * (hour - 12.0)).to_radians(),
        )
    }

    /// The height up to which other ground hides the sun from each place, on a grid of at most `most` cells
    /// a side that covers all the land.
    #[doc(hidden)]
    pub fn shadow_heights(&self, to_sun: Vec3, most: usize) -> Grid {
        let ground = self.ground().resampled(self.ground().columns.min(most), self.ground().rows.min(most));
        let cells = to_sun.xz() / ground.cell_m;
        let step = to_sun / cells.abs().max_element().max(1e-9);
        // Each cell looks one row or column toward the sun, where the answer is already known.
        let (along_rows, size) = (cells.y.abs() >= cells.x.abs(), [ground.columns, ground.rows]);
        let (major, minor) = (usize::from(along_rows), usize::from(!along_rows));
        let (mut tops, mut shadows) =
            (ground.clone(), ground.derive(|column, row| ground.get(column, row) - step.y.clamp(1.0, 1e4)));
        for line in 1..size[major] {
            for across in 0..size[minor] {
                let mut cell = [across; 2];
                cell[major] = if cells[major] > 0.0 { size[major] - 1 - line } else { line };
                let index = cell[1] * ground.columns + cell[0];
                let sunward = (ground.centre(cell[0], cell[1]) + step.xz()).max(Vec2::ZERO);
                shadows.values[index] = tops.at(sunward) - step.y.min(1e4);
                tops.values[index] = tops.values[index].max(shadows.values[index]);
            }
        }
        shadows
    }
}
