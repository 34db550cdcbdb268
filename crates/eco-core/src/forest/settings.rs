//! Which model a scenario uses, and the calibrated model's settings.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::{Error, parameter};

/// The range of a site index that is set by hand.
const SITE_INDEX_LIMITS_M: (f32, f32) = (1.0, 60.0);

/// The model of succession.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ForestModel {
    /// Zamuda's (2006), whose values are illustrative.
    #[default]
    Classic,
    /// Trees in real units under a real climate, fitted to yield tables.
    Calibrated(CalibratedSettings),
}

/// Where the calibrated model's weather comes from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum ClimateSource {
    /// A built-in station, by name.
    Station(String),
    /// A table of monthly normals or years, by its path from the scenario's folder.
    File(String),
    /// A year's figures, which are given the seasons of Central Europe.
    Annual {
        /// The mean temperature in °C.
        temperature: f32,
        /// The rain and snow in mm.
        precipitation: f32,
    },
}

parameters! {
    /// The site and the rules of the calibrated model.
    pub struct CalibratedRules {
        /// The height at which the climate was measured. Left out, it is a built-in station's own, and
        /// otherwise the growth area's mean.
        climate_altitude: Option<f32> = None => "Station altitude", "m", 0..=3000, within -500..=9000;
        /// The water that the soil can hold for plants. Ridges hold less, and hollows and banks more.
        soil_water: f32 = 150.0 => "Soil water", "mm", 40..=300, within 10..=1000;
        /// Whether new trees grow from seed.
        regeneration: bool = true => "Regeneration";
        /// The share of the most palatable seedlings that deer browse in a year.
        browsing: f32 = 0.3 => "Browsing", "", 0..=1;
        /// How much seed comes from outside the growth area, where 1 is as from woods nearby.
        seed_rain: f32 = 1.0 => "Seed rain", "", 0..=3, within 0..=100;
        /// Whether bark beetles attack spruce after storms and droughts.
        bark_beetles: bool = true => "Bark beetles";
    }
}

/// What a scenario tells the calibrated model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct CalibratedSettings {
    /// The weather.
    pub climate: ClimateSource,
    /// Soil, regeneration and browsing.
    #[serde(default)]
    pub rules: CalibratedRules,
    /// By species, the top height in metres at 100 years, in place of what the climate gives.
    #[serde(default)]
    pub site_index: BTreeMap<String, f32>,
    /// By species, the calibrated species whose parameters it borrows.
    #[serde(default)]
    pub calibrations: BTreeMap<String, String>,
}

impl CalibratedSettings {
    /// The default settings under a climate.
    pub fn new(climate: ClimateSource) -> Self {
        Self {
            climate,
            rules: CalibratedRules::default(),
            site_index: BTreeMap::new(),
            calibrations: BTreeMap::new(),
        }
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        if let ClimateSource::Annual { temperature, precipitation } = self.climate {
            check_range("climate.temperature", temperature, (-30.0, 35.0))?;
            check_range("climate.precipitation", precipitation, (0.0, 15_000.0))?;
        }
        for (species, &metres) in &self.site_index {
            check_site_index(metres).map_err(|error| error.within(species))?;
        }
        parameter::check(&self.rules).map_err(|error| error.within("rules"))
    }
}

pub(super) fn check_site_index(metres: f32) -> Result<(), Error> {
    check_range("site_index", metres, SITE_INDEX_LIMITS_M)
}

fn check_range(name: &str, value: f32, (low, high): (f32, f32)) -> Result<(), Error> {
    if (low..=high).contains(&value) {
        return Ok(());
    }
    Err(Error::parameter(name, format!("is {value}, but must be from {low} to {high}")))
}

impl ForestModel {
    /// The calibrated model's settings, if it is that.
    pub fn calibrated(&self) -> Option<&CalibratedSettings> {
        if let Self::Calibrated(settings) = self { Some(settings) } else { None }
    }

    /// The same, to change.
    pub fn calibrated_mut(&mut self) -> Option<&mut CalibratedSettings> {
        if let Self::Calibrated(settings) = self { Some(settings) } else { None }
    }
}
