//! A digital elevation model (DEM), its georeferencing, and rectangles on it.

use std::ops::RangeInclusive;

use glam::{DVec2, Vec2};
use serde::{Deserialize, Serialize};

use super::Grid;
use crate::{Error, LandError, LimitError};

pub(super) const M2_PER_HECTARE: f32 = 1e4;

/// A GeoTIFF's description of its coordinate reference system (CRS), kept verbatim so that exports can repeat it.
#[derive(Clone, Debug, Default, PartialEq)]
#[doc(hidden)]
pub struct GeoKeys {
    /// The key directory.
    pub directory: Vec<u16>,
    /// The real numbers that keys point to.
    pub numbers: Vec<f64>,
    /// The text that keys point to.
    pub text: String,
}

/// Where a grid lies on the map.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Georeference {
    /// The map coordinates, east and north, of the grid's north-west corner.
    pub north_west: DVec2,
    /// A cell's width and height in map units, both positive.
    pub step: DVec2,
    /// The latitude of the grid's centre in degrees, where it is known.
    pub latitude: Option<f32>,
    /// The coordinate system, where it is known.
    #[doc(hidden)]
    pub keys: GeoKeys,
}

impl Georeference {
    /// A georeference with no known latitude or coordinate system.
    pub fn new(north_west: DVec2, step: DVec2) -> Self {
        Self { north_west, step, latitude: None, keys: GeoKeys::default() }
    }
}

/// A rectangle of land, in metres from the terrain's south-west corner.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Area {
    /// How far east its west side is.
    pub x: f32,
    /// How far north its south side is.
    pub y: f32,
    /// Its size from west to east.
    pub width: f32,
    /// Its size from south to north.
    pub height: f32,
}

impl Area {
    /// The bounding box of `points`, or `None` if there are none.
    pub fn bounding(points: impl IntoIterator<Item = Vec2>) -> Option<Self> {
        let (low, high) =
            points.into_iter().map(|point| (point, point)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
        Some(Self { x: low.x, y: low.y, width: high.x - low.x, height: high.y - low.y })
    }

    /// The former name of [`Self::bounding`].
    #[deprecated(note = "renamed to `bounding`")]
    pub fn round(points: impl IntoIterator<Item = Vec2>) -> Option<Self> {
        Self::bounding(points)
    }

    /// Its width and height.
    pub fn size_m(&self) -> Vec2 {
        Vec2::new(self.width, self.height)
    }

    /// Its size in hectares.
    pub fn hectares(&self) -> f64 {
        f64::from(self.width) * f64::from(self.height) / f64::from(M2_PER_HECTARE)
    }
}

/// Heights on a grid, and the grid's place on the map.
#[derive(Clone, Debug, PartialEq)]
pub struct Heightfield {
    heights: Grid,
    georeference: Georeference,
    pub(crate) sea_level_m: Option<f32>,
}

impl Heightfield {
    /// The most cells that a terrain may have: 8193² and a little more.
    pub const MAX_CELLS: usize = 70_000_000;

    /// The longest side of a terrain whose default growth area is all of it.
    const MAX_WHOLE_SIDE_M: f32 = 1500.0;

    /// The side of the default growth area on a larger terrain.
    const DEFAULT_AREA_SIDE_M: f32 = 1000.0;

    const CELL_SIDES_M: RangeInclusive<f32> = 1e-3..=1e6;

    /// A height beyond ± this is taken for an undeclared no-data value.
    const MAX_HEIGHT_M: f32 = 1e6;

    /// Checks a grid's size against the limit, which a reader must do before it allocates.
    #[doc(hidden)]
    pub fn check_size(columns: usize, rows: usize) -> Result<(), Error> {
        match columns.checked_mul(rows) {
            Some(1..=Self::MAX_CELLS) => Ok(()),
            Some(0) => Err(LandError::EmptyGrid { columns, rows }.into()),
            _ => Err(LimitError::GridCells { columns, rows, limit: Self::MAX_CELLS }.into()),
        }
    }

    /// A terrain of `columns` cells a row, north row first, in metres. A height that is not finite means no
    /// data. With no `georeference`, map coordinates are metres from the south-west corner.
    pub fn new(
        columns: usize,
        mut heights: Vec<f32>,
        cell_m: Vec2,
        georeference: Option<Georeference>,
    ) -> Result<Self, Error> {
        let rows = heights.len().checked_div(columns).unwrap_or(0);
        Self::check_size(columns, rows)?;
        if columns * rows != heights.len() {
            return Err(LandError::IncompleteRow { heights: heights.len(), columns }.into());
        }
        if !cell_m.to_array().iter().all(|side| Self::CELL_SIDES_M.contains(side)) {
            return Err(LandError::CellSize { cell_m }.into());
        }
        heights.iter_mut().filter(|height| height.is_infinite()).for_each(|height| *height = f32::NAN);
        let heights = Grid { columns, rows, cell_m, values: heights };
        let (low, high) = heights.range();
        if low > high {
            return Err(LandError::NoData.into());
        }
        if low < -Self::MAX_HEIGHT_M || high > Self::MAX_HEIGHT_M {
            return Err(LandError::HeightRange { min_m: low, max_m: high }.into());
        }
        let step = cell_m.as_dvec2();
        let georeference =
            georeference.unwrap_or_else(|| Georeference::new(DVec2::new(0.0, step.y * rows as f64), step));
        let Georeference { north_west, step, latitude, .. } = georeference;
        if !(north_west.is_finite()
            && step.is_finite()
            && step.min_element() > 0.0
            && latitude.is_none_or(|latitude| latitude.abs() <= 90.0))
        {
            return Err(LandError::Georeference.into());
        }
        Ok(Self { heights, georeference, sea_level_m: None })
    }

    /// The heights in metres, NaN where there is no data.
    pub fn heights(&self) -> &Grid {
        &self.heights
    }

    /// The terrain's own sea level, such as a generated island has.
    pub fn sea_level_m(&self) -> Option<f32> {
        self.sea_level_m
    }

    /// The same terrain with another sea level, or with none.
    pub fn with_sea_level(self, sea_level_m: Option<f32>) -> Self {
        Self { sea_level_m: sea_level_m.filter(|level| level.is_finite()), ..self }
    }

    /// Where the grid lies on the map.
    pub fn georeference(&self) -> &Georeference {
        &self.georeference
    }

    /// The number of cells with no data.
    pub fn nodata_cells(&self) -> usize {
        self.heights.values.iter().filter(|height| height.is_nan()).count()
    }

    /// The map coordinates, east and north, of a place given in metres east and south of the corner.
    pub fn map_coordinates(&self, place: DVec2) -> DVec2 {
        let cells = place / self.heights.cell_m.as_dvec2();
        self.georeference.north_west + cells * self.georeference.step * DVec2::new(1.0, -1.0)
    }

    /// The place, in metres east and south of the corner, of a pair of map coordinates.
    pub fn place_of(&self, map: DVec2) -> DVec2 {
        (map - self.georeference.north_west) * DVec2::new(1.0, -1.0) / self.georeference.step
            * self.heights.cell_m.as_dvec2()
    }

    /// The decimal places that give map coordinates a precision of `precision_m`, in metres or in degrees.
    #[doc(hidden)]
    pub fn decimals_for(&self, precision_m: f64) -> usize {
        (f64::from(self.heights.cell_m.y) / self.georeference.step.y / precision_m)
            .log10()
            .round()
            .clamp(0.0, 12.0) as usize
    }

    /// The area of the whole terrain.
    pub fn extent(&self) -> Area {
        let size = self.heights.size_m();
        Area { x: 0.0, y: 0.0, width: size.x, height: size.y }
    }

    /// The former name of [`Self::extent`].
    #[deprecated(note = "renamed to `extent`")]
    pub fn whole(&self) -> Area {
        self.extent()
    }

    /// The default growth area: the whole terrain, or on a large one the central square kilometre.
    /// If the centre has no data, that moves to the nearest cell that has.
    pub fn default_area(&self) -> Area {
        let size = self.heights.size_m();
        if size.max_element() <= Self::MAX_WHOLE_SIDE_M {
            return self.extent();
        }
        let side = size.min(Vec2::splat(Self::DEFAULT_AREA_SIDE_M));
        let mut centre = size / 2.0;
        if self.heights.nearest(centre).is_nan() {
            let grid = &self.heights;
            let known = (0..).zip(&self.heights.values).filter(|(_, height)| !height.is_nan());
            let places =
                known.map(|(cell, _): (usize, _)| grid.centre(cell % grid.columns, cell / grid.columns));
            centre = places
                .min_by(|a, b| a.distance_squared(centre).total_cmp(&b.distance_squared(centre)))
                .unwrap_or(centre);
        }
        let corner = (centre.with_y(size.y - centre.y) - side / 2.0).clamp(Vec2::ZERO, size - side).floor();
        Area { x: corner.x, y: corner.y, width: side.x, height: side.y }
    }

    /// The place of an area's north-west corner.
    #[doc(hidden)]
    pub fn corner_of(&self, area: &Area) -> Vec2 {
        Vec2::new(area.x, self.heights.size_m().y - area.y - area.height)
    }

    pub(crate) fn check_area(&self, area: &Area) -> Result<(), Error> {
        let size = self.heights.size_m();
        // Sizes are printed rounded, so allow an area that is typed from them.
        let tolerance_m = 0.5 + size * 1e-6;
        let fits = Vec2::new(area.x, area.y).cmpge(Vec2::ZERO).all()
            && (Vec2::new(area.x, area.y) + area.size_m()).cmple(size + tolerance_m).all();
        if fits && area.width > 0.0 && area.height > 0.0 {
            return Ok(());
        }
        Err(LandError::AreaOffTerrain {
            corner_m: Vec2::new(area.x, area.y),
            size_m: area.size_m(),
            terrain_m: size,
        }
        .into())
    }
}
