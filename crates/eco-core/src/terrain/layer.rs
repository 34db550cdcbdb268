//! A site's raster layers, their colour ramps, and hillshaded maps of them.

use glam::Vec3;

use super::{Grid, Site};
use crate::picture::{quantise, unit_colour};
use crate::{Picture, ramp_colour};

/// The direction toward the light of a hillshade: north-west and 45° up, as is usual on maps.
pub(super) const HILLSHADE_LIGHT: Vec3 = Vec3::new(-1.0, 1.4, -1.0);

const DRY_LAND_COLOUR: [u8; 3] = [232, 226, 208];

choices! {
    /// A map of one property of a site.
    pub enum Layer {
        /// The height of the ground.
        Elevation,
        /// How steep the ground is.
        Slope,
        /// How wet the soil is, from 0 on the driest ridge to 1 at the water's edge.
        Moisture,
        /// How open a place is to the prevailing wind, from 0 in full shelter to 1.
        Wind,
        /// How much sun the ground gets over the growing season; 1 would be a sun always perpendicular to it.
        Sun,
        /// The area that drains through each place.
        Catchment,
        /// The depth of the sea, lakes and rivers.
        WaterDepth,
    }
}

/// A colour ramp over a range of a map's values.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(hidden)]
pub struct Legend {
    range: (f32, f32),
    logarithmic: bool,
    stops: &'static [[u8; 3]],
}

impl Legend {
    /// A scale from poor to good over `range`.
    pub fn poor_to_good(range: (f32, f32)) -> Self {
        Self {
            range,
            logarithmic: false,
            stops: &[[120, 40, 60], [214, 120, 70], [245, 226, 150], [120, 184, 96], [16, 100, 70]],
        }
    }

    /// A linear scale through the sRGB colours `stops`.
    pub fn linear(range: (f32, f32), stops: &'static [[u8; 3]]) -> Self {
        Self { range, logarithmic: false, stops }
    }

    /// The value at `t`, in 0–1, along the scale.
    pub fn value(&self, t: f32) -> f32 {
        let (low, high) = self.range;
        if self.logarithmic { low * (high / low).powf(t) } else { low + (high - low) * t }
    }

    /// The sRGB colour of a value.
    #[doc(hidden)]
    pub fn colour(&self, value: f32) -> [u8; 3] {
        let (low, high) = self.range;
        let t = if self.logarithmic {
            (value / low).ln() / (high / low).ln()
        } else {
            (value - low) / (high - low)
        };
        ramp_colour(self.stops, if t.is_finite() { t } else { 0.0 })
    }
}

impl Layer {
    /// Its name in files.
    pub fn name(self) -> &'static str {
        ["elevation", "slope", "moisture", "wind", "sun", "catchment", "water_depth"][self as usize]
    }

    /// The unit of its values, which is empty for a factor in 0–1.
    pub fn unit(self) -> &'static str {
        ["m", "°", "", "", "", "m²", "m"][self as usize]
    }

    /// A scale that spans this layer's `values`.
    fn legend(self, values: &Grid) -> Legend {
        let (low, high) = values.range();
        let (range, stops): (_, &[[u8; 3]]) = match self {
            Self::Elevation => (
                (low, high),
                &[[52, 110, 72], [140, 168, 92], [222, 204, 134], [160, 116, 84], [248, 246, 242]],
            ),
            Self::Slope => {
                ((0.0, high.max(1.0)), &[[250, 248, 226], [244, 190, 96], [206, 84, 52], [84, 22, 60]])
            }
            Self::Moisture => {
                ((0.0, 1.0), &[[158, 104, 46], [232, 216, 160], [110, 186, 168], [22, 72, 140]])
            }
            Self::Wind => ((0.0, 1.0), &[[40, 30, 84], [76, 112, 170], [160, 204, 214], [250, 250, 240]]),
            Self::Sun => ((low, high), &[[28, 26, 76], [134, 52, 116], [232, 124, 62], [254, 244, 160]]),
            Self::Catchment => {
                ((low, high), &[[246, 244, 228], [176, 214, 190], [52, 140, 190], [10, 30, 100]])
            }
            Self::WaterDepth => ((0.0, high.max(0.1)), &[[160, 214, 232], [52, 130, 196], [10, 36, 104]]),
        };
        Legend { range, logarithmic: self == Self::Catchment, stops }
    }

    /// The colour of one of its values. On the depth layer, dry land has a colour outside the ramp.
    #[doc(hidden)]
    pub fn colour(self, legend: &Legend, value: f32) -> [u8; 3] {
        if self == Self::WaterDepth && value <= 0.0 { DRY_LAND_COLOUR } else { legend.colour(value) }
    }
}

impl Site {
    /// A layer's value in each cell, NaN where the land has no data.
    pub fn layer(&self, layer: Layer) -> Grid {
        let ground = self.ground();
        let mut grid = match layer {
            Layer::Elevation => ground.clone(),
            Layer::Slope => ground.map_cells(|column, row| {
                let normal = ground.normal(column, row);
                libm::atan2f(libm::hypotf(normal.x, normal.z), normal.y).to_degrees()
            }),
            Layer::Moisture => self.moisture.clone(),
            Layer::Wind => self.wind.clone(),
            Layer::Sun => self.sun.clone(),
            Layer::Catchment => self.catchment_m2.clone(),
            Layer::WaterDepth => {
                let mut depth = ground.map_cells(|column, row| {
                    (self.water_levels().get(column, row) - ground.get(column, row)).max(0.0)
                });
                self.reaches
                    .iter()
                    .for_each(|reach| depth.values[reach.cell] = depth.values[reach.cell].max(reach.depth_m));
                depth
            }
        };
        let gaps =
            grid.values.iter_mut().zip(self.land().heights().values()).filter(|(_, height)| height.is_nan());
        gaps.for_each(|(value, _)| *value = f32::NAN);
        grid
    }

    /// A hillshaded map of a layer and its legend. It has one pixel per cell, transparent where there is no data.
    #[doc(hidden)]
    pub fn map(&self, layer: Layer) -> (Picture, Legend) {
        self.map_of(layer, &self.layer(layer))
    }

    /// [`Self::map`] for a `grid` that [`Self::layer`] has already given.
    #[doc(hidden)]
    pub fn map_of(&self, layer: Layer, grid: &Grid) -> (Picture, Legend) {
        let legend = layer.legend(grid);
        let hillshade_strength =
            if matches!(layer, Layer::Elevation | Layer::WaterDepth) { 0.7 } else { 0.2 };
        (self.map_with(grid, hillshade_strength, |value| layer.colour(&legend, value)), legend)
    }

    /// A hillshaded map of any grid of the land's cells, transparent where that is NaN.
    #[doc(hidden)]
    pub fn map_with(
        &self,
        grid: &Grid,
        hillshade_strength: f32,
        colour: impl Fn(f32) -> [u8; 3] + Sync,
    ) -> Picture {
        let light = HILLSHADE_LIGHT.normalize();
        Picture::from_fn(grid.columns as u32, grid.rows as u32, |x, y| {
            let value = grid.get(x as usize, y as usize);
            let normal = self.ground().normal(x as usize, y as usize);
            let shade = 1.0 + hillshade_strength * (normal.dot(light) - light.y);
            if value.is_nan() { [0; 4] } else { quantise(unit_colour(colour(value)) * shade, 1.0) }
        })
    }
}
