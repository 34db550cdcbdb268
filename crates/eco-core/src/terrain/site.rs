//! A terrain's water and site factors: altitude, slope, moisture, wind exposure and insolation.

use std::sync::Arc;

use glam::{Vec2, Vec4};

use super::drainage::Drainage;
use super::heightfield::M2_PER_HECTARE;
use super::lakes::Lakes;
use super::rivers::{self, Reach};
use super::{Climate, Grid, Heightfield, moisture, sun, wind};
use crate::{Error, parameter};

const DEFAULT_LATITUDE_DEG: f32 = 46.0;

/// Standing water that is nowhere this deep is not counted as a lake.
const MIN_LAKE_DEPTH_M: f32 = 0.25;

/// By default a river begins where its catchment reaches both of these.
const RIVER_CATCHMENT_M2: f32 = 6e4;
const RIVER_CATCHMENT_CELLS: f32 = 150.0;

const LAPSE_RATE_C_PER_KM: f32 = 6.5;

/// The site factors at one place, each in 0–1.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Factors {
    /// From lowland to highland.
    pub altitude: f32,
    /// One minus the cosine of the slope angle.
    pub slope: f32,
    /// From the driest ridge to the water's edge.
    pub moisture: f32,
    /// Wind exposure, from full shelter to the open.
    pub wind: f32,
    /// Insolation: the mean cosine of the sun's angle of incidence through the growing season.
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
    /// Computes the water and the factors of `land` under `climate`.
    pub fn new(land: Arc<Heightfield>, climate: &Climate) -> Result<Self, Error> {
        parameter::check(climate).map_err(|error| error.within("climate"))?;
        let ground = land.heights().gaps_filled();
        let latitude = climate.latitude.or(land.georeference().latitude).unwrap_or(DEFAULT_LATITUDE_DEG);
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
            .map(|cell| heights[cell].is_nan() || heights[cell] <= sea_m || ground.is_edge(cell))
            .collect();
        let Lakes { levels: mut water_levels, sinks, .. } =
            Lakes::fill(&ground, &outlets, climate.lake_rain, MIN_LAKE_DEPTH_M);
        sinks.into_iter().for_each(|cell| outlets[cell] = true);
        water_levels
            .values
            .iter_mut()
            .zip(heights)
            .filter(|(_, height)| **height <= sea_m)
            .for_each(|(level, _)| *level = sea_m);
        let surface =
            ground.map_cells(|column, row| ground.get(column, row).max(water_levels.get(column, row)));

        let ((catchment_m2, reaches, moisture), (sun, wind)) = rayon::join(
            || flowing_water(&surface, &water_levels, &outlets, climate),
            || (sun::insolation(&surface, latitude), wind::exposure(&surface, climate)),
        );
        let slope = ground.map_cells(|column, row| 1.0 - ground.normal(column, row).y);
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

    /// The latitude that the insolation was computed for, in degrees.
    pub fn latitude(&self) -> f32 {
        self.latitude
    }

    /// The compass bearing that the wind comes from, in degrees.
    #[doc(hidden)]
    pub fn wind_from(&self) -> f32 {
        self.wind_from
    }

    /// How much lower a degree of warming makes the altitude factor, at the standard lapse rate.
    pub(crate) fn altitude_per_degree(&self) -> f32 {
        const MIN_RELIEF_M: f32 = 100.0;
        1000.0 / LAPSE_RATE_C_PER_KM / (self.altitudes_m.1 - self.altitudes_m.0).max(MIN_RELIEF_M)
    }

    /// The sun factor of open, level ground.
    pub(crate) fn level_sun(&self) -> f32 {
        sun::level_insolation(self.latitude)
    }

    /// A grid of some value at the centre of each of the land's cells.
    #[doc(hidden)]
    pub fn grid_of(&self, value: impl Fn(Vec2) -> f32 + Sync) -> Grid {
        self.ground.map_cells(|column, row| value(self.ground.centre(column, row)))
    }

    /// The factors at a place.
    pub fn factors(&self, place: Vec2) -> Factors {
        self.factors_at(self.ground.locate(place))
    }

    /// The factors at a place, or `None` if a lake or the sea covers it.
    #[inline(always)]
    pub(crate) fn dry_factors(&self, place: Vec2) -> Option<Factors> {
        let location = self.ground.locate(place);
        let is_far_from_water =
            Vec4::from(self.water_levels.corner_values(location.0, location.1)).is_nan_mask().all();
        let is_dry = is_far_from_water || self.water_level_near(place) < Some(self.ground.smooth_at(place));
        is_dry.then(|| self.factors_at(location))
    }

    #[inline(always)]
    fn factors_at(&self, location @ (column, row, t): (usize, usize, Vec2)) -> Factors {
        let grids = [&self.slope, &self.moisture, &self.wind, &self.sun];
        let [a, b, c, d] =
            self.ground.corners(column, row).map(|cell| Vec4::from(grids.map(|grid| grid.values[cell])));
        let north = a + (b - a) * t.x;
        let south = c + (d - c) * t.x;
        let [slope, moisture, wind, sun] = (north + (south - north) * t.y).to_array();
        let (low_m, high_m) = self.altitudes_m;
        let altitude = if high_m > low_m {
            ((self.ground.interpolate(location) - low_m) / (high_m - low_m)).clamp(0.0, 1.0)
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
        self.water_levels
            .corner_values(column, row)
            .into_iter()
            .filter(|level| !level.is_nan())
            .reduce(f32::max)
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
        .with_values(drainage.flow_accumulation().into_iter().map(|cells| cells as f32 * cell_m2).collect());
    let threshold_m2 = climate
        .river_catchment
        .map_or((RIVER_CATCHMENT_CELLS * cell_m2).max(RIVER_CATCHMENT_M2), |hectares| {
            hectares * M2_PER_HECTARE
        });
    let mut water: Vec<bool> = water_levels.values.iter().map(|level| !level.is_nan()).collect();
    let reaches = rivers::trace(surface, &drainage, &catchment_m2, threshold_m2, |cell| !water[cell]);
    reaches.iter().for_each(|reach| water[reach.cell] = true);
    (catchment_m2, reaches, moisture::compute(surface, &water, climate))
}
