use std::sync::Arc;

use glam::{Vec2, Vec4};

use super::drainage::{Drainage, is_edge};
use super::lakes::Lakes;
use super::rivers::{self, Reach};
use super::{Climate, Grid, Heightfield, moisture, sun, wind};
use crate::{Error, parameter};

const DEFAULT_LATITUDE: f32 = 46.0;

/// Standing water that is nowhere this deep dries up, and is no lake.
const LEAST_LAKE_DEPTH_M: f32 = 0.25;

/// The conditions at one place, each in 0–1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Factors {
    /// From lowland to highland.
    pub altitude: f32,
    /// One less the upward part of the ground's normal.
    pub slope: f32,
    /// From the driest ridge to the water's edge.
    pub moisture: f32,
    /// From full shelter to the open.
    pub wind: f32,
    /// The mean of the sun's height over the ground's own plane, through the growing season.
    pub sun: f32,
}

/// Land with its water and its site factors, all computed once.
#[derive(Clone, Debug, PartialEq)]
pub struct Site {
    land: Arc<Heightfield>,
    ground: Grid,
    height_range_m: (f32, f32),
    /// The heights at which the altitude factor is 0 and 1.
    altitudes_m: (f32, f32),
    latitude: f32,
    wind_from: f32,
    water_levels: Grid,
    pub(super) slope: Grid,
    pub(super) moisture: Grid,
    pub(super) wind: Grid,
    pub(super) sun: Grid,
    pub(super) catchment_m2: Grid,
    pub(super) reaches: Vec<Reach>,
}

impl Site {
    /// Works out the water and the factors of `land` under `climate`.
    pub fn new(land: Arc<Heightfield>, climate: &Climate) -> Result<Self, Error> {
        parameter::check(climate).map_err(|error| error.within("climate"))?;
        let ground = land.heights().patched();
        let latitude = climate.latitude.or(land.georeference().latitude).unwrap_or(DEFAULT_LATITUDE);
        let sea_m = climate.water_level.or(land.sea_level_m).unwrap_or(f32::NEG_INFINITY);
        let (lowest_m, highest_m) = land.heights().range();
        let altitudes_m =
            (climate.lowland.unwrap_or(lowest_m.max(sea_m)), climate.highland.unwrap_or(highest_m));
        if altitudes_m.0 > altitudes_m.1 && climate.lowland.or(climate.highland).is_some() {
            let problem = format!("is {} m, which is above `highland`, {} m", altitudes_m.0, altitudes_m.1);
            return Err(Error::parameter("climate.lowland", problem));
        }

        // Water leaves the land at its edge, into the sea, and where there is no data.
        let heights = land.heights().values();
        let mut outlets: Vec<bool> = (0..heights.len())
            .map(|cell| heights[cell].is_nan() || heights[cell] <= sea_m || is_edge(&ground, cell))
            .collect();
        let Lakes { levels: mut water_levels, sinks, .. } =
            Lakes::fill(&ground, &outlets, climate.lake_rain, LEAST_LAKE_DEPTH_M);
        sinks.into_iter().for_each(|cell| outlets[cell] = true);
        water_levels
            .values
            .iter_mut()
            .zip(heights)
            .filter(|(_, height)| **height <= sea_m)
            .for_each(|(level, _)| *level = sea_m);
        let surface = ground.derive(|column, row| ground.get(column, row).max(water_levels.get(column, row)));

        let ((catchment_m2, reaches, moisture), (sun, wind)) = rayon::join(
            || flowing_water(&surface, &water_levels, &outlets, climate),
            || (sun::light(&surface, latitude), wind::exposure(&surface, climate)),
        );
        let slope = ground.derive(|column, row| 1.0 - ground.normal(column, row).y);
        Ok(Self {
            land,
            ground,
            height_range_m: (lowest_m, highest_m),
            altitudes_m,
            latitude,
            wind_from: climate.wind_from,
            water_levels,
            slope,
            moisture,
            wind,
            sun,
            catchment_m2,
            reaches,
        })
    }

    /// The land as it was given.
    pub fn land(&self) -> &Arc<Heightfield> {
        &self.land
    }

    /// The land's heights, with any gaps in the data filled smoothly.
    pub fn ground(&self) -> &Grid {
        &self.ground
    }

    /// The height of the surface of a lake or the sea in each cell, NaN on dry land.
    pub fn water_levels(&self) -> &Grid {
        &self.water_levels
    }

    /// The moisture factor of each cell.
    pub fn moisture(&self) -> &Grid {
        &self.moisture
    }

    /// The area that drains through each cell, its own included.
    pub fn catchment_m2(&self) -> &Grid {
        &self.catchment_m2
    }

    /// The lowest and the highest ground.
    pub fn height_range_m(&self) -> (f32, f32) {
        self.height_range_m
    }

    /// The latitude that the sun was worked out for, in degrees.
    pub fn latitude(&self) -> f32 {
        self.latitude
    }

    /// The compass bearing that the wind comes from, in degrees.
    #[doc(hidden)]
    pub fn wind_from(&self) -> f32 {
        self.wind_from
    }

    /// How much lower a degree of warming makes the altitude factor, at the usual lapse of 6.5 °C a
    /// kilometre. Land with under 100 m between lowland and highland is taken to have 100.
    pub(crate) fn altitude_per_degree(&self) -> f32 {
        1000.0 / 6.5 / (self.altitudes_m.1 - self.altitudes_m.0).max(100.0)
    }

    /// The factors at a place.
    pub fn factors(&self, place: Vec2) -> Factors {
        self.factors_at(self.ground.locate(place))
    }

    /// The same, unless a lake or the sea covers the place.
    #[inline(always)]
    pub(crate) fn dry_factors(&self, place: Vec2) -> Option<Factors> {
        let spot = self.ground.locate(place);
        let is_far_from_water = Vec4::from(self.water_levels.square(spot.0, spot.1)).is_nan_mask().all();
        let is_dry = is_far_from_water || self.water_level_near(place) < Some(self.ground.smooth_at(place));
        is_dry.then(|| self.factors_at(spot))
    }

    #[inline(always)]
    fn factors_at(&self, spot @ (column, row, t): (usize, usize, Vec2)) -> Factors {
        let grids = [&self.slope, &self.moisture, &self.wind, &self.sun];
        let [a, b, c, d] =
            self.ground.corners(column, row).map(|cell| Vec4::from(grids.map(|grid| grid.values[cell])));
        let (north, south) = (a + (b - a) * t.x, c + (d - c) * t.x);
        let ([slope, moisture, wind, sun], (low_m, high_m)) =
            ((north + (south - north) * t.y).to_array(), self.altitudes_m);
        let altitude = if high_m > low_m {
            ((self.ground.between(spot) - low_m) / (high_m - low_m)).clamp(0.0, 1.0)
        } else {
            0.5
        };
        Factors { altitude, slope, moisture, wind, sun }
    }

    /// The height of the ground at a place, or of the water that covers it.
    pub fn surface_m(&self, place: Vec2) -> f32 {
        self.ground.smooth_at(place).max(self.water_level_near(place).unwrap_or(f32::MIN))
    }

    /// The level of any standing water in the four cells round a place.
    pub(super) fn water_level_near(&self, place: Vec2) -> Option<f32> {
        let (column, row, _) = self.water_levels.locate(place);
        self.water_levels.square(column, row).into_iter().filter(|level| !level.is_nan()).reduce(f32::max)
    }
}

/// The catchment, the rivers and the moisture.
fn flowing_water(
    surface: &Grid,
    water_levels: &Grid,
    outlets: &[bool],
    climate: &Climate,
) -> (Grid, Vec<Reach>, Grid) {
    let drainage = Drainage::new(surface, outlets);
    let cell_m2 = surface.cell_m.element_product();
    let catchment_m2 = surface
        .with_values(drainage.upstream_cells().into_iter().map(|cells| cells as f32 * cell_m2).collect());
    let least_m2 = climate.river_catchment.map_or((150.0 * cell_m2).max(6e4), |hectares| hectares * 1e4);
    let mut water: Vec<bool> = water_levels.values.iter().map(|level| !level.is_nan()).collect();
    let reaches = rivers::trace(surface, &drainage, &catchment_m2, least_m2, |cell| !water[cell]);
    reaches.iter().for_each(|reach| water[reach.cell] = true);
    (catchment_m2, reaches, moisture::compute(surface, &water, climate))
}
