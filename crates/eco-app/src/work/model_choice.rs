//! Switches a scenario between the classic and the calibrated model.

use eco_core::forest::{CalibratedSettings, ClimateSource, EventKind, ForestModel, ModelKind, Scenario};
use eco_io::presets;

use super::results::events_of_both_futures;

pub fn kind_of(model: &ForestModel) -> ModelKind {
    if model.calibrated().is_some() { ModelKind::Calibrated } else { ModelKind::Classic }
}

pub fn model_name(model: ModelKind) -> &'static str {
    match model {
        ModelKind::Classic => "classic",
        ModelKind::Calibrated => "calibrated",
    }
}

/// The names of all the calibrated species, as a scenario lists them.
pub fn calibrated_species() -> Vec<String> {
    presets::calibrated_species_names().map(String::from).collect()
}

/// Puts a scenario under `climate`. A classic one that has only the default species gets all the calibrated ones.
pub fn use_calibrated(scenario: &mut Scenario, climate: ClimateSource) {
    match scenario.model.calibrated_mut() {
        Some(settings) if settings.climate == climate => {}
        Some(settings) => {
            settings.climate = climate;
            // It was the height of the former station.
            settings.rules.climate_altitude = None;
        }
        None => {
            if scenario.species == Scenario::default().species {
                replace_species(scenario, calibrated_species());
            }
            scenario.model = ForestModel::Calibrated(CalibratedSettings::new(climate));
        }
    }
}

/// Changes to the classic model. A scenario that has all the calibrated species gets the default ones.
pub fn use_classic(scenario: &mut Scenario) {
    if scenario.model.calibrated().is_some() && scenario.species == calibrated_species() {
        replace_species(scenario, Scenario::default().species);
    }
    scenario.model = ForestModel::Classic;
}

/// Any former species that an event sets is kept.
fn replace_species(scenario: &mut Scenario, mut species: Vec<String>) {
    let is_set_by_event = |name: &String| {
        events_of_both_futures(scenario).any(|event| match &event.what {
            EventKind::Stems(table) => table.species.values().any(|mapped| mapped.eq_ignore_ascii_case(name)),
            other => other.species().iter().any(|own| own.eq_ignore_ascii_case(name)),
        })
    };
    for name in scenario.species.iter().filter(|name| is_set_by_event(name)) {
        if !species.contains(name) {
            species.push(name.clone());
        }
    }
    scenario.species = species;
}

#[cfg(test)]
mod tests {
    use eco_core::forest::{Event, Planting};

    use super::*;

    fn station(name: &str) -> ClimateSource {
        ClimateSource::Station(name.to_owned())
    }

    #[test]
    fn switching_there_and_back_restores_the_default_species() {
        let mut scenario = Scenario::default();
        use_calibrated(&mut scenario, station("bern"));
        assert_eq!(scenario.species.len(), 15);
        use_classic(&mut scenario);
        assert_eq!(scenario, Scenario::default());
    }

    #[test]
    fn chosen_and_planted_species_survive_a_switch() {
        let mut chosen = Scenario::default();
        chosen.species = vec!["oak".to_owned()];
        use_calibrated(&mut chosen, station("bern"));
        assert_eq!(chosen.species, ["oak"]);

        let mut planting = Planting::default();
        planting.species = "shrub".to_owned();
        let mut planted = Scenario::default();
        planted.events.push(Event::new(0, EventKind::Planting(planting)));
        use_calibrated(&mut planted, station("bern"));
        assert_eq!(planted.species[15..], ["shrub"]);
    }

    #[test]
    fn another_station_keeps_the_soil_but_not_the_former_altitude() {
        let mut scenario = Scenario::default();
        use_calibrated(&mut scenario, station("bern"));
        let rules = &mut scenario.model.calibrated_mut().unwrap().rules;
        rules.soil_water = 80.0;
        rules.climate_altitude = Some(900.0);
        use_calibrated(&mut scenario, station("davos"));
        let rules = &scenario.model.calibrated().unwrap().rules;
        assert_eq!(rules.soil_water, 80.0);
        assert_eq!(rules.climate_altitude, None);
    }
}
