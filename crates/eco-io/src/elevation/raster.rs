//! A grid as a file holds it, and the steps that turn it north up and put it on the map.

use eco_core::terrain::{GeoKeys, Georeference};
use glam::DVec2;

use super::geo_keys;
use super::map_unit::MapUnit;
use crate::message::{ElevationError, ElevationNote, ParseError};

/// The map coordinates of the first cell's outer corner, and the signed step to the next column and row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Transform {
    pub origin: DVec2,
    pub step: DVec2,
}

impl Transform {
    /// For a grid whose first cell is its north-west one. `cell` is positive.
    pub fn north_up(north_west: DVec2, cell: DVec2) -> Self {
        Self { origin: north_west, step: DVec2::new(cell.x, -cell.y) }
    }

    /// From the six numbers of GDAL's geotransform. None if they place nothing.
    pub fn from_affine([x, across, skew_x, y, skew_y, down]: [f64; 6]) -> Result<Option<Self>, ParseError> {
        if skew_x.abs() + skew_y.abs() > 1e-6 * across.abs() {
            return Err(ParseError::new(ElevationError::RotatedGrid));
        }
        Ok(Self { origin: DVec2::new(x, y), step: DVec2::new(across, down) }.if_valid())
    }

    pub fn if_valid(self) -> Option<Self> {
        (self.origin.is_finite() && self.step.is_finite() && self.step.abs().min_element() > 0.0)
            .then_some(self)
    }
}

#[derive(Default)]
pub(super) struct Raster {
    pub columns: usize,
    pub values: Vec<f32>,
    /// The value that marks a gap, and how the others become heights. [`Self::normalise`] applies them.
    pub nodata: Option<f32>,
    pub scale: Option<f32>,
    pub offset: Option<f32>,
    pub transform: Option<Transform>,
    pub keys: GeoKeys,
    /// The unit of the map, where the file gives one without `keys`.
    pub map_unit: MapUnit,
    /// The metres in one unit of height, if the file says.
    pub height_unit_m: Option<f64>,
    /// Whether the values are depths.
    pub points_down: bool,
    /// Whether the values are shades of grey, not heights in any unit.
    pub is_greyscale: bool,
    pub notes: Vec<ElevationNote>,
}

impl Raster {
    /// Its columns and rows.
    pub fn cells(&self) -> DVec2 {
        DVec2::new(self.columns as f64, (self.values.len() / self.columns.max(1)) as f64)
    }

    /// Turns the values into heights with NaN for a gap, and flips the grid so that it starts in the north-west.
    pub fn normalise(&mut self) {
        let nodata = self.nodata.take();
        self.is_greyscale &= self.scale.is_none();
        let sign = if std::mem::take(&mut self.points_down) { -1.0 } else { 1.0 };
        let scale = self.scale.take().unwrap_or(1.0);
        let offset = self.offset.take().unwrap_or(0.0);
        for value in &mut self.values {
            *value = if Some(*value) == nodata { f32::NAN } else { sign * (*value * scale + offset) };
        }
        let Some(Transform { origin, step }) = self.transform else { return };
        if step.y > 0.0 {
            self.values.reverse();
        }
        if (step.y > 0.0) != (step.x < 0.0) {
            self.values.chunks_mut(self.columns).for_each(<[f32]>::reverse);
        }
        let opposite = origin + step * self.cells();
        self.transform = Some(Transform::north_up(
            DVec2::new(origin.x.min(opposite.x), origin.y.max(opposite.y)),
            step.abs(),
        ));
    }

    /// Where a normalised raster lies. This also settles the unit of its map, if its keys give one.
    pub fn georeference(&mut self) -> Option<Georeference> {
        let Transform { origin, step } = self.transform?;
        let (unit, latitude) =
            geo_keys::map_unit_and_latitude(&self.keys, origin.midpoint(origin + step * self.cells()));
        if unit != MapUnit::Unknown {
            self.map_unit = unit;
        }
        let mut georeference = Georeference::new(origin, step.abs());
        georeference.keys = self.keys.clone();
        georeference.latitude = latitude.map(|latitude| latitude as f32);
        Some(georeference)
    }
}
