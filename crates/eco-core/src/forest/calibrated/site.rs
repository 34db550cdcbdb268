//! Warmth, drought and site index, worked out for classes of altitude, sun and soil rather than for each tree.

use std::array::from_fn;
use std::sync::OnceLock;

use glam::Vec2;
use rayon::prelude::*;

use super::potential::Potential;
use crate::forest::diagnosis::SiteConditions;
use crate::forest::plan::CalibratedPlan;
use crate::forest::tiles::Tiles;
use crate::forest::{Habitat, Plan};
use crate::simd::*;
use crate::terrain::{Factors, Site};
use crate::weather::{WeatherYear, degree_days, drought, potential_evaporation_mm};

/// The height of an altitude class. One is centred on the station.
const BAND_M: f32 = 25.0;

/// No land spans more bands than this, and their classes can be numbered in 16 bits.
const MAX_BANDS: usize = 1000;

/// Evaporation over that from open, level ground: from a steep shaded slope to a steep sunny one.
const EVAPORATION_SCALES: [f32; 7] = [0.87, 0.9375, 1.0, 1.0625, 1.125, 1.1875, 1.25];
const EVAPORATION_STEP: f32 = 0.0625;
const LEVEL_GROUND_CLASS: f32 = 2.0;

/// What the soil holds over what the scenario says, for each eighth of the moisture factor.
const SOIL_SCALES: [f32; 8] = [0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.25, 1.5];

const CLASSES_PER_BAND: usize = EVAPORATION_SCALES.len() * SOIL_SCALES.len();

/// What tells the climate of one year from that of another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct ClimatePeriod {
    normal_start: usize,
    warming_c: f32,
    precipitation_scale: f32,
}

impl ClimatePeriod {
    pub fn of(plan: &Plan, calibrated: &CalibratedPlan, year: u32) -> Self {
        let (warming_c, precipitation_scale) = plan.climate_in(year);
        Self { normal_start: calibrated.climate.record.normal_start(year), warming_c, precipitation_scale }
    }
}

/// The long-term climate of every place in one year of a run, and each species' site index there.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct SiteClimate {
    pub(super) period: ClimatePeriod,
    station_m: f32,
    /// The number of the lowest band, counted from the station's.
    first_band: f32,
    bands: usize,
    latitude: f32,
    is_southern: bool,
    level_sun: f32,
    soil_water_mm: f32,
    normal: WeatherYear,
    species: usize,
    normals: Vec<SiteConditions>,
    /// The records of each [`Potential`], by class, and within a class by species.
    potentials: Vec<[f32; 8]>,
    /// By band, and within a band by species: the greatest chance of establishment in any of its classes.
    best_establishment: Vec<f32>,
    /// The same by tile, over the bands that it reaches.
    best_in_tiles: OnceLock<Vec<f32>>,
}

impl SiteClimate {
    /// For all of a habitat's terrain, if the plan is of the calibrated model.
    pub fn of_terrain(habitat: &Habitat, plan: &Plan, year: u32) -> Option<Self> {
        let calibrated = plan.calibrated.as_deref()?;
        Some(Self::new(
            habitat,
            habitat.site().height_range_m(),
            calibrated,
            ClimatePeriod::of(plan, calibrated, year),
            year,
        ))
    }

    /// For the ground within `altitudes_m`.
    pub(super) fn new(
        habitat: &Habitat,
        altitudes_m: (f32, f32),
        plan: &CalibratedPlan,
        period: ClimatePeriod,
        year: u32,
    ) -> Self {
        let record = &plan.climate.record;
        let station_m =
            plan.rules.climate_altitude.or(plan.climate.altitude_m).unwrap_or(habitat.altitudes().mean_m);
        let [first_band, last_band] =
            [altitudes_m.0, altitudes_m.1].map(|metres| ((metres - station_m) / BAND_M).round());
        let mut climate = Self {
            period,
            station_m,
            first_band,
            bands: ((last_band - first_band) as usize).min(MAX_BANDS - 1) + 1,
            latitude: habitat.site().latitude(),
            is_southern: record.is_southern(),
            level_sun: habitat.site().level_sun(),
            soil_water_mm: plan.rules.soil_water,
            normal: record.normal(year).shifted(period.warming_c, period.precipitation_scale),
            species: plan.species.len(),
            normals: Vec::new(),
            potentials: Vec::new(),
            best_establishment: Vec::new(),
            best_in_tiles: OnceLock::new(),
        };
        let years = record.normal_years(year);
        let mean_of_band = |band: usize| {
            let mut means = [SiteConditions::default(); CLASSES_PER_BAND];
            let weight = (years.len() as f32).recip();
            for weather in &years {
                for (mean, conditions) in means.iter_mut().zip(climate.band_conditions(band, weather)) {
                    mean.degree_days += weight * conditions.degree_days;
                    mean.drought += weight * conditions.drought;
                    mean.winter_c += weight * conditions.winter_c;
                }
            }
            means
        };
        climate.normals = (0..climate.bands).into_par_iter().flat_map_iter(mean_of_band).collect();
        let of_class = |site: &SiteConditions| {
            let site = *site;
            plan.species.iter().map(move |species| {
                Potential::new(&species.calibration, &site, species.site_index_m).to_record()
            })
        };
        climate.potentials = climate.normals.par_iter().flat_map_iter(of_class).collect();
        let species = plan.species.len();
        for band in climate.potentials.chunks((CLASSES_PER_BAND * species).max(1)) {
            let best = |own: usize| {
                band[own..]
                    .iter()
                    .step_by(species)
                    .map(|own| Potential::from_record(*own).establishment)
                    .fold(0.0, f32::max)
            };
            climate.best_establishment.extend((0..species).map(best));
        }
        climate
    }

    /// The conditions of a band's classes in a year with this weather at the station.
    fn band_conditions(&self, band: usize, weather: &WeatherYear) -> [SiteConditions; CLASSES_PER_BAND] {
        let weather = weather
            .shifted(self.period.warming_c, self.period.precipitation_scale)
            .raised((self.first_band + band as f32) * BAND_M, self.is_southern);
        let evaporation_mm = potential_evaporation_mm(&weather, self.latitude, self.is_southern);
        let capacities_mm = SOIL_SCALES.map(|scale| scale * self.soil_water_mm);
        let droughts = EVAPORATION_SCALES
            .map(|scale| drought(&weather, evaporation_mm.map(|mm| scale * mm), capacities_mm));
        let degree_days = degree_days(&weather);
        let winter_c = weather.winter_c();
        from_fn(|class| SiteConditions { degree_days, drought: droughts.as_flattened()[class], winter_c })
    }

    /// The conditions of every class in a year with this weather at the station.
    pub(super) fn in_weather(&self, weather: &WeatherYear) -> Vec<SiteConditions> {
        (0..self.bands).flat_map(|band| self.band_conditions(band, weather)).collect()
    }

    #[inline(always)]
    fn band_of(&self, altitude_m: f32) -> usize {
        (((altitude_m - self.station_m) / BAND_M - self.first_band + 0.5) as usize).min(self.bands - 1)
    }

    /// For each species, an upper bound on its chance of establishment anywhere in a tile.
    pub(super) fn establishment_bounds(&self, habitat: &Habitat, tiles: &Tiles, tile: usize) -> &[f32] {
        // It covers the rounding of interpolated heights.
        const MARGIN_M: f32 = 0.1;
        let ground = habitat.site().ground();
        let of_tile = |tile: usize| {
            let centre = habitat.corner() + tiles.centre(tile);
            let [(west, north, _), (east, south, _)] =
                [-0.5, 0.5].map(|side| ground.locate(centre + side * (Tiles::SIDE_M + 1.0)));
            let rows = north..(south + 2).min(ground.rows());
            let heights = rows.flat_map(|row| {
                (west..(east + 2).min(ground.columns())).map(move |column| ground.get(column, row))
            });
            let (low_m, high_m) =
                heights.fold((f32::MAX, f32::MIN), |(low, high), own| (low.min(own), high.max(own)));
            let bands = self.band_of(low_m - MARGIN_M)..=self.band_of(high_m + MARGIN_M);
            (0..self.species).map(move |species| {
                bands
                    .clone()
                    .map(|band| self.best_establishment[band * self.species + species])
                    .fold(0.0, f32::max)
            })
        };
        let all = self.best_in_tiles.get_or_init(|| (0..tiles.count()).flat_map(of_tile).collect());
        &all[tile * self.species..][..self.species]
    }

    /// The class of a place on the whole terrain, whose factors are `factors`.
    pub(super) fn class_of(&self, site: &Site, place: Vec2, factors: &Factors) -> u16 {
        // Rain falls on the ground's plan area, so the sun is counted on that too.
        let sun = factors.sun / (self.level_sun * (1.0 - factors.slope));
        let sun_class = ((sun - 1.0) / EVAPORATION_STEP + LEVEL_GROUND_CLASS + 0.5) as usize;
        let soil_class = (factors.moisture * SOIL_SCALES.len() as f32) as usize;
        let class = self.band_of(site.ground().at(place)) * CLASSES_PER_BAND
            + sun_class.min(EVAPORATION_SCALES.len() - 1) * SOIL_SCALES.len()
            + soil_class.min(SOIL_SCALES.len() - 1);
        class as u16
    }

    #[inline(always)]
    pub(super) fn normal_of(&self, class: u16) -> &SiteConditions {
        &self.normals[usize::from(class)]
    }

    #[inline(always)]
    pub(super) fn potential(&self, class: u16, species: u8) -> Potential {
        Potential::from_record(self.potentials[usize::from(class) * self.species + usize::from(species)])
    }

    #[inline(always)]
    pub(super) fn potentials_of<S: Simd>(
        &self,
        classes: u32x16<S>,
        species: u32x16<S>,
    ) -> Potential<f32x16<S>> {
        let all: &[[u32; 8]] = bytemuck::cast_slice(&self.potentials);
        let mut records = [&all[0]; LANES];
        for (record, index) in records.iter_mut().zip((classes * self.species as u32 + species).to_array()) {
            *record = &all[index as usize];
        }
        let mut numbers = [f32x16::splat(classes.simd, 0.0); 8];
        for (numbers, words) in numbers.iter_mut().zip(transpose(classes.simd, records)) {
            *numbers = f32x16::from_bits(words);
        }
        Potential::from_record(numbers)
    }

    pub(super) fn memory_bytes(&self) -> usize {
        size_of_val(&self.normals[..]) + size_of_val(&self.potentials[..])
    }

    /// The long-term conditions at a place on the whole terrain.
    pub fn conditions(&self, site: &Site, place: Vec2) -> SiteConditions {
        *self.normal_of(self.class_of(site, place, &site.factors(place)))
    }

    /// The site index there of one of the plan's species.
    pub fn site_index_m(&self, site: &Site, place: Vec2, species: u8) -> f32 {
        self.potential(self.class_of(site, place, &site.factors(place)), species).site_index_m
    }

    /// The height at which the climate was measured, or is taken to have been.
    pub fn station_altitude_m(&self) -> f32 {
        self.station_m
    }

    /// The mean weather at an altitude, for a climate diagram.
    pub fn normal_weather(&self, altitude_m: f32) -> WeatherYear {
        self.normal.raised(altitude_m - self.station_m, self.is_southern)
    }
}
