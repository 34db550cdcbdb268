//! A station's climate, and the weather of each simulated year.

use std::array::from_fn;
use std::f32::consts::TAU;

use super::WeatherYear;
use super::year::northern_month;
use crate::Error;
use crate::fast_math::{exp, ln};
use crate::random::{Purpose, SubjectRng};

/// The length of a climate normal.
const NORMAL_YEARS: usize = 30;

/// The monthly temperatures and the most precipitation that a record may have.
const TEMPERATURE_LIMITS_C: (f32, f32) = (-70.0, 50.0);
const MAX_PRECIPITATION_MM: f32 = 10_000.0;

/// A climate as it was measured.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum ClimateRecord {
    /// Monthly normals, about which simulated years vary at random.
    Normals {
        /// The mean year.
        mean: WeatherYear,
        /// Each month's standard deviation from year to year.
        spread: WeatherYear,
    },
    /// Years that are simulated in order. The last thirty then repeat.
    Series(Vec<WeatherYear>),
}

/// A climate and where it was measured.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct StationClimate {
    /// What it is called in captions.
    pub name: String,
    /// The station's height. If it is not known, the growth area's mean height stands for it.
    pub altitude_m: Option<f32>,
    /// Its weather.
    pub record: ClimateRecord,
}

impl StationClimate {
    /// Refuses weather that occurs nowhere.
    pub fn new(name: String, altitude_m: Option<f32>, record: ClimateRecord) -> Result<Self, Error> {
        let years = match &record {
            ClimateRecord::Normals { mean, spread } => &[*mean, *spread][..],
            ClimateRecord::Series(years) => years,
        };
        if years.is_empty() {
            return Err(Error::parameter("climate", "has no years"));
        }
        for year in years {
            check_range("climate.temperature", &year.temperature_c, TEMPERATURE_LIMITS_C)?;
            check_range("climate.precipitation", &year.precipitation_mm, (0.0, MAX_PRECIPITATION_MM))?;
        }
        Ok(Self { name, altitude_m, record })
    }
}

fn check_range(name: &str, months: &[f32; 12], (low, high): (f32, f32)) -> Result<(), Error> {
    match months.iter().find(|value| !(low..=high).contains(value)) {
        Some(value) => {
            Err(Error::parameter(name, format!("is {value} in a month, but must be from {low} to {high}")))
        }
        None => Ok(()),
    }
}

/// 1 at the height of a northern summer, in the second half of July, and −1 half a year later.
fn summer_phase(month: usize, is_southern: bool) -> f32 {
    const WARMEST_MONTH: f32 = 6.1;
    libm::cosf(TAU * (northern_month(month, is_southern) as f32 - WARMEST_MONTH) / 12.0)
}

impl ClimateRecord {
    /// Normals with the spread that is usual in Central Europe.
    pub fn from_normals(mean: WeatherYear) -> Self {
        Self::Normals { mean, spread: Self::usual_spread(&mean) }
    }

    /// That spread: 1.2 °C in summer, 2.2 °C in winter, and half of a month's precipitation.
    #[doc(hidden)]
    pub fn usual_spread(mean: &WeatherYear) -> WeatherYear {
        WeatherYear {
            temperature_c: from_fn(|month| 1.7 - 0.5 * summer_phase(month, mean.is_southern())),
            precipitation_mm: mean.precipitation_mm.map(|mm| 0.5 * mm),
        }
    }

    /// Normals with the seasons of Central Europe, from a year's mean temperature and its precipitation.
    pub fn from_annual(temperature_c: f32, precipitation_mm: f32) -> Self {
        const AMPLITUDE_C: f32 = 9.0;
        const SUMMER_EXCESS: f32 = 0.25;
        Self::from_normals(WeatherYear {
            temperature_c: from_fn(|month| temperature_c + AMPLITUDE_C * summer_phase(month, false)),
            precipitation_mm: from_fn(|month| {
                precipitation_mm / 12.0 * (1.0 + SUMMER_EXCESS * summer_phase(month, false))
            }),
        })
    }

    /// The mean weather of the climate in a simulated year.
    pub fn normal(&self, year: u32) -> WeatherYear {
        match self {
            Self::Normals { mean, .. } => *mean,
            Self::Series(_) => WeatherYear::mean_of(&self.normal_years(year)),
        }
    }

    /// Whether its warm season is around January.
    #[doc(hidden)]
    pub fn is_southern(&self) -> bool {
        self.normal(0).is_southern()
    }

    /// The first of the years of a series that make the climate of a simulated year, which is their middle.
    pub(crate) fn normal_start(&self, year: u32) -> usize {
        match self {
            Self::Normals { .. } => 0,
            Self::Series(years) => {
                (year as usize).saturating_sub(NORMAL_YEARS / 2).min(years.len().saturating_sub(NORMAL_YEARS))
            }
        }
    }

    /// Up to thirty years that stand for the climate of a simulated year. They do not depend on the seed.
    pub(crate) fn normal_years(&self, year: u32) -> Vec<WeatherYear> {
        match self {
            Self::Series(years) => {
                years.iter().skip(self.normal_start(year)).take(NORMAL_YEARS).copied().collect()
            }
            Self::Normals { mean, spread } => {
                // Moment matching: the sample is corrected to have the normals' means exactly.
                let mut years: Vec<_> =
                    (0..NORMAL_YEARS as u32).map(|year| random_year(mean, spread, 0, year)).collect();
                let drawn = WeatherYear::mean_of(&years);
                for year in &mut years {
                    for month in 0..12 {
                        year.temperature_c[month] += mean.temperature_c[month] - drawn.temperature_c[month];
                        year.precipitation_mm[month] *= mean.precipitation_mm[month]
                            / drawn.precipitation_mm[month].max(f32::MIN_POSITIVE);
                    }
                }
                years
            }
        }
    }

    /// The weather between a simulated year and the next.
    pub(crate) fn weather(&self, seed: u64, year: u32) -> WeatherYear {
        match self {
            Self::Normals { mean, spread } => random_year(mean, spread, seed, year),
            Self::Series(years) => {
                let repeat_from = years.len().saturating_sub(NORMAL_YEARS);
                let year = year as usize;
                let index = year
                    .checked_sub(repeat_from)
                    .map_or(year, |past| repeat_from + past % (years.len() - repeat_from));
                years[index]
            }
        }
    }
}

/// Temperature is normal and precipitation log-normal. Months are independent.
fn random_year(mean: &WeatherYear, spread: &WeatherYear, seed: u64, year: u32) -> WeatherYear {
    const MAX_VARIATION: f32 = 3.0;
    let mut rng = SubjectRng::new(seed, Purpose::Weather, 0, year);
    let mut weather = *mean;
    for month in 0..12 {
        let normal = rng.normal_pair();
        weather.temperature_c[month] += spread.temperature_c[month] * normal.x;
        let variation = (spread.precipitation_mm[month]
            / mean.precipitation_mm[month].max(f32::MIN_POSITIVE))
        .min(MAX_VARIATION);
        let variance = ln(1.0 + variation * variation);
        weather.precipitation_mm[month] *= exp(variance.sqrt() * normal.y - variance / 2.0);
    }
    weather
}
