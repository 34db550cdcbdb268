//! The calibrated model's part of a plan: its climate, and each species' calibration and site index.

use std::path::Path;

use eco_core::forest::{
    CalibratedPlan, CalibratedSettings, CalibratedSpecies, ClimateSource, Habitat, Rules, Scenario,
};
use eco_core::weather::{ClimateRecord, StationClimate};
use eco_core::{Species, nearest_name};

use crate::calibration::{self, Reason};
use crate::climate::{self, ClimateTable};
use crate::message::{ClimateNote, Note, PlanError, PlanNote, Subject};
use crate::{Attachments, Error, presets};

/// An altitude in a table gets a note if it is this far from the one that is used, which is half a degree.
const ALTITUDE_TOLERANCE_M: f32 = 100.0;

/// `species` are without the scenario's changes. What the user should know is added to `notes`.
pub(super) fn prepare(
    settings: &CalibratedSettings,
    species: &[Species],
    habitat: &Habitat,
    attachments: &mut Attachments,
    notes: &mut Vec<Note>,
) -> Result<CalibratedPlan, Error> {
    let assumed_m = settings.rules.climate_altitude.is_none().then(|| habitat.mean_altitude_m());
    let climate = climate_of(&settings.climate, assumed_m, attachments, notes)?;
    let find = |name: &str| species.iter().find(|species| species.name.eq_ignore_ascii_case(name));
    if let Some(name) = settings.site_index.keys().find(|name| find(name).is_none()) {
        let nearest = nearest_name(name, species.iter().map(|species| species.name.as_str()));
        let error = PlanError::UnknownSpecies { name: name.clone(), nearest: nearest.map(str::to_owned) };
        return Err(Error::about(Subject::SiteIndex, error));
    }
    for (borrower, name) in &settings.calibrations {
        let chosen = calibration::named(name, borrower)?;
        let species = borrower.clone();
        if find(borrower).is_none() {
            notes.push(Note::Plan(PlanNote::UnusedCalibration { species }));
        } else if presets::calibration(borrower).is_some_and(|own| own.name != chosen.name) {
            notes.push(Note::Plan(PlanNote::HasOwnCalibration { species }));
        }
    }

    let mut calibrated = Vec::new();
    for species in species {
        let choice = calibration::choose(species, settings)?;
        if choice.reason == Reason::Nearest {
            let lender = choice.calibration.name.clone();
            notes.push(Note::Plan(PlanNote::BorrowedCalibration { species: species.name.clone(), lender }));
        }
        let site_index =
            settings.site_index.iter().find(|(name, _)| name.eq_ignore_ascii_case(&species.name));
        calibrated.push(CalibratedSpecies {
            calibration: choice.calibration.clone(),
            site_index_m: site_index.map(|(_, &metres)| metres),
        });
    }
    Ok(CalibratedPlan { climate, rules: settings.rules.clone(), species: calibrated })
}

/// The climate that `source` names. A table is taken from `attachments`, and added to it if it is not there.
#[doc(hidden)]
pub fn load_climate(source: &ClimateSource, attachments: &mut Attachments) -> Result<StationClimate, Error> {
    climate_of(source, None, attachments, &mut Vec::new())
}

/// `assumed_m` is the altitude at which a table will be taken to hold, if the scenario gives none.
fn climate_of(
    source: &ClimateSource,
    assumed_m: Option<f32>,
    attachments: &mut Attachments,
    notes: &mut Vec<Note>,
) -> Result<StationClimate, Error> {
    match source {
        ClimateSource::Station(name) => presets::station(name).ok_or_else(|| {
            let nearest = nearest_name(name, presets::station_names()).unwrap_or_default().to_owned();
            Error::about(Subject::Climate, PlanError::UnknownStation { name: name.clone(), nearest })
        }),
        ClimateSource::File(stored) => {
            let path = Path::new(stored);
            let mut table =
                ClimateTable::from_bytes(path, attachments.get_within(stored, climate::MAX_BYTES)?)?;
            if let Some((stated_m, assumed_m)) = table.stated_altitude_m.zip(assumed_m)
                && (stated_m - assumed_m).abs() > ALTITUDE_TOLERANCE_M
            {
                table.notes.push(ClimateNote::AltitudeNotUsed { stated_m, assumed_m });
            }
            let (climate, table_notes) = table.into_climate(path)?;
            notes.extend(table_notes);
            Ok(climate)
        }
        &ClimateSource::Annual { temperature, precipitation } => {
            let name = format!("{temperature} °C, {precipitation} mm");
            StationClimate::new(name, None, ClimateRecord::from_annual(temperature, precipitation))
                .map_err(|error| Error::about(Subject::Climate, error))
        }
        _ => Err(Error::about(Subject::Climate, PlanError::UnknownClimate)),
    }
}

/// A note for each of the classic model's settings that a scenario of the calibrated model has.
pub(super) fn classic_setting_notes(scenario: &Scenario) -> Vec<Note> {
    let mut notes = Vec::new();
    if scenario.changes.values().any(|changes| !changes.is_empty()) {
        notes.push(Note::Plan(PlanNote::ClassicChanges));
    }
    if scenario.rules != Rules::default() {
        notes.push(Note::Plan(PlanNote::ClassicRules));
    }
    notes
}
