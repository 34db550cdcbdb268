//! The flags that choose the calibrated model and set it up.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::Result;
use eco_core::Species;
use eco_core::forest::{CalibratedSettings, ClimateSource, Scenario};
use eco_io::presets;

use super::{usage_error, values};
use crate::library;
use crate::work::model_choice;

const HEADING: &str = "Calibrated model";

/// The value of `--climate`.
#[derive(Clone)]
enum ClimateArgument {
    /// A station or a file.
    Named(String),
    /// A year's mean temperature and its precipitation.
    Annual([f32; 2]),
}

fn parse_climate(text: &str) -> Result<ClimateArgument, String> {
    let starts_with_number = text.split(',').next().is_some_and(|first| values::finite(first).is_ok());
    if !starts_with_number || Path::new(text).is_file() {
        return Ok(ClimateArgument::Named(text.to_owned()));
    }
    values::numbers(text)
        .map(ClimateArgument::Annual)
        .map_err(|_| "write the year's mean in °C and its precipitation in mm, as 8.5,900".to_owned())
}

fn parse_site_index(text: &str) -> Result<(String, f32), String> {
    let (species, metres) = values::pair(text).map_err(|_| "write it as spruce=32")?;
    Ok((species, values::positive(&metres)?))
}

fn parse_calibration(text: &str) -> Result<(String, String), String> {
    let (species, wanted) = values::pair(text).map_err(|_| "write it as willow=alder")?;
    match presets::calibrated_species_names().find(|name| name.eq_ignore_ascii_case(&wanted)) {
        Some(calibrated) => Ok((species, calibrated.to_owned())),
        None => Err(format!(
            "`{wanted}` is not calibrated; these are: {}",
            model_choice::calibrated_species().join(", ")
        )),
    }
}

/// What decides warmth, drought and site index.
#[derive(clap::Args)]
#[command(next_help_heading = HEADING)]
pub struct SiteOptions {
    /// Use the calibrated model, under the climate of a built-in station (see `sylva list`), of a table with the
    /// columns month, t_c and p_mm, or of a year's mean in °C and its precipitation in mm, as 8.5,900
    #[arg(long, value_name = "NAME|FILE|C,MM", allow_hyphen_values = true, value_parser = parse_climate)]
    climate: Option<ClimateArgument>,
    /// The height of that climate's station [default: a built-in station's own, or the growth area's mean]
    #[arg(long, value_name = "M", allow_hyphen_values = true, value_parser = values::finite)]
    climate_altitude: Option<f32>,
    /// The water that the soil can hold for plants [default: the scenario's, usually 150]
    #[arg(long, value_name = "MM", value_parser = values::positive)]
    soil_water: Option<f32>,
    /// A species' top height at 100 years, in place of what the climate gives
    #[arg(long, value_name = "SPECIES=M,…", value_delimiter = ',', value_parser = parse_site_index)]
    site_index: Vec<(String, f32)>,
    /// The calibrated species whose growth and tolerances another borrows
    #[arg(long, value_name = "SPECIES=CALIBRATED,…", value_delimiter = ',', value_parser = parse_calibration)]
    calibration: Vec<(String, String)>,
}

#[derive(clap::Args)]
#[command(next_help_heading = HEADING)]
pub struct RegenerationOptions {
    /// Let no new trees grow from seed
    #[arg(long)]
    no_regeneration: bool,
    /// Let no bark beetles kill spruce
    #[arg(long)]
    no_bark_beetles: bool,
    /// The share of the most palatable seedlings that deer browse in a year [default: the scenario's, usually 0.3]
    #[arg(long, value_name = "0..1", value_parser = values::fraction)]
    browsing: Option<f32>,
    /// How much seed comes from outside the growth area, where 1 is as from woods nearby [default: the scenario's,
    /// usually 1]
    #[arg(long, value_name = "K", value_parser = values::finite)]
    seed_rain: Option<f32>,
}

/// The scenario's calibrated settings. If it has none, it is an error that any of `flags` was given.
fn settings_for<'a>(
    scenario: &'a mut Scenario,
    flags: &[(&str, bool)],
) -> Result<Option<&'a mut CalibratedSettings>> {
    match (scenario.model.calibrated_mut(), flags.iter().find(|(_, is_given)| *is_given)) {
        (None, Some((flag, _))) => Err(usage_error(format!(
            "{flag} is for the calibrated model, and this scenario uses the classic one; add --climate"
        ))),
        (settings, _) => Ok(settings),
    }
}

/// Sets `entries` in a map by species, whatever the case of its keys.
fn set_by_species<T: Clone>(map: &mut BTreeMap<String, T>, entries: &[(String, T)]) {
    for (species, value) in entries {
        let key = map.keys().find(|key| key.eq_ignore_ascii_case(species)).unwrap_or(species).clone();
        map.insert(key, value.clone());
    }
}

impl SiteOptions {
    pub fn apply(&self, scenario: &mut Scenario) -> Result<()> {
        let climate = match &self.climate {
            Some(ClimateArgument::Named(name)) => Some(library::climate(name)?),
            &Some(ClimateArgument::Annual([temperature, precipitation])) => {
                Some(ClimateSource::Annual { temperature, precipitation })
            }
            None => None,
        };
        if let Some(climate) = climate {
            model_choice::use_calibrated(scenario, climate);
        }
        let flags = [
            ("--climate-altitude", self.climate_altitude.is_some()),
            ("--soil-water", self.soil_water.is_some()),
            ("--site-index", !self.site_index.is_empty()),
            ("--calibration", !self.calibration.is_empty()),
        ];
        let Some(settings) = settings_for(scenario, &flags)? else { return Ok(()) };
        settings.rules.climate_altitude = self.climate_altitude.or(settings.rules.climate_altitude);
        settings.rules.soil_water = self.soil_water.unwrap_or(settings.rules.soil_water);
        set_by_species(&mut settings.site_index, &self.site_index);
        set_by_species(&mut settings.calibrations, &self.calibration);
        Ok(())
    }

    /// Refuses a flag for a species that does not take part.
    pub fn check_species(&self, species: &[Species]) -> Result<()> {
        let names: Vec<&str> = species.iter().map(|species| species.name.as_str()).collect();
        let site_indices = self.site_index.iter().map(|(name, _)| ("--site-index", name));
        let calibrations = self.calibration.iter().map(|(name, _)| ("--calibration", name));
        match site_indices
            .chain(calibrations)
            .find(|(_, name)| !names.iter().any(|own| own.eq_ignore_ascii_case(name)))
        {
            Some((flag, name)) => Err(usage_error(format!(
                "{flag} names `{name}`, which does not take part; the species are {}",
                names.join(", ")
            ))),
            None => Ok(()),
        }
    }
}

impl RegenerationOptions {
    pub fn apply(&self, scenario: &mut Scenario) -> Result<()> {
        let flags = [
            ("--no-regeneration", self.no_regeneration),
            ("--no-bark-beetles", self.no_bark_beetles),
            ("--browsing", self.browsing.is_some()),
            ("--seed-rain", self.seed_rain.is_some()),
        ];
        let Some(CalibratedSettings { rules, .. }) = settings_for(scenario, &flags)? else { return Ok(()) };
        rules.regeneration &= !self.no_regeneration;
        rules.bark_beetles &= !self.no_bark_beetles;
        rules.browsing = self.browsing.unwrap_or(rules.browsing);
        rules.seed_rain = self.seed_rain.unwrap_or(rules.seed_rain);
        Ok(())
    }
}
