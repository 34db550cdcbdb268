use glam::Vec3;

use super::{Area, Site, WaterMap};
use crate::Picture;
use crate::picture::quantise;
use crate::tree::smoothstep;

impl Site {
    /// A part of the land from above in natural colours, at most `most` pixels a side: grass, rock and
    /// water. `relief`, in 0–1, is how much hill shade is added.
    #[doc(hidden)]
    pub fn portrait(&self, area: &Area, most: usize, relief: f32) -> Picture {
        let (corner, water) = (self.land().corner_of(area), WaterMap::new(self, area, most).depth_m);
        let light = Vec3::new(-1.0, 1.4, -1.0).normalize();
        Picture::from_fn(water.columns as u32, water.rows as u32, |x, y| {
            let (place, depth_m) =
                (corner + water.centre(x as usize, y as usize), water.get(x as usize, y as usize));
            if self.land().heights().nearest(place).is_nan() {
                return [60, 66, 72, 255];
            }
            let (factors, (column, row, _)) = (self.factors(place), self.ground().locate(place));
            let grass = Vec3::new(0.43, 0.44, 0.23).lerp(Vec3::new(0.24, 0.36, 0.16), factors.moisture);
            let land = grass.lerp(Vec3::new(0.46, 0.43, 0.38), smoothstep(0.24, 0.36, factors.slope));
            let shaded =
                land * (1.0 + 1.2 * relief * (self.ground().normal(column, row).dot(light) - light.y));
            let lake =
                Vec3::new(0.24, 0.44, 0.52).lerp(Vec3::new(0.12, 0.28, 0.42), smoothstep(0.0, 4.0, depth_m));
            quantise(shaded.lerp(lake, smoothstep(-0.1, 0.1, depth_m)), 1.0)
        })
    }
}
