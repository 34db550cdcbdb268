//! A natural-colour map of the terrain, for the minimap and as the texture of exported ground.

use glam::Vec3;

use super::layer::HILLSHADE_LIGHT;
use super::{Area, Site, WaterMap};
use crate::Picture;
use crate::math::smoothstep;
use crate::picture::quantise;

// Colours are sRGB.
const NO_DATA: [u8; 4] = [60, 66, 72, 255];
const DRY_GRASS: Vec3 = Vec3::new(0.43, 0.44, 0.23);
const WET_GRASS: Vec3 = Vec3::new(0.24, 0.36, 0.16);
const ROCK: Vec3 = Vec3::new(0.46, 0.43, 0.38);
const SHALLOW_WATER: Vec3 = Vec3::new(0.24, 0.44, 0.52);
const DEEP_WATER: Vec3 = Vec3::new(0.12, 0.28, 0.42);

/// The slope factors between which grass gives way to rock.
const ROCK_FROM_SLOPE: f32 = 0.24;
const ALL_ROCK_SLOPE: f32 = 0.36;
const DEEP_M: f32 = 4.0;
/// Land blends into water from this far above the water's surface to this far below it.
const SHORE_BLEND_M: f32 = 0.1;
const HILLSHADE_GAIN: f32 = 1.2;

impl Site {
    /// A part of the land from above in natural colours, at most `max_pixels` pixels a side: grass, rock and
    /// water. `hillshade`, in 0–1, is the strength of the relief shading.
    #[doc(hidden)]
    pub fn natural_colour_map(&self, area: &Area, max_pixels: usize, hillshade: f32) -> Picture {
        let corner = self.land().corner_of(area);
        let water = WaterMap::new(self, area, max_pixels).depth_m;
        let light = HILLSHADE_LIGHT.normalize();
        Picture::from_fn(water.columns as u32, water.rows as u32, |x, y| {
            let place = corner + water.centre(x as usize, y as usize);
            let depth_m = water.get(x as usize, y as usize);
            if self.land().heights().nearest(place).is_nan() {
                return NO_DATA;
            }
            let factors = self.factors(place);
            let (column, row, _) = self.ground().locate(place);
            let grass = DRY_GRASS.lerp(WET_GRASS, factors.moisture);
            let land = grass.lerp(ROCK, smoothstep(ROCK_FROM_SLOPE, ALL_ROCK_SLOPE, factors.slope));
            let shaded = land
                * (1.0
                    + HILLSHADE_GAIN * hillshade * (self.ground().normal(column, row).dot(light) - light.y));
            let lake = SHALLOW_WATER.lerp(DEEP_WATER, smoothstep(0.0, DEEP_M, depth_m));
            quantise(shaded.lerp(lake, smoothstep(-SHORE_BLEND_M, SHORE_BLEND_M, depth_m)), 1.0)
        })
    }
}
