//! Scenario files.

use std::path::{Path, PathBuf};

use eco_core::forest::{Event, Happening, Scenario, TerrainSource};

use crate::message::{ParseError, WriteError};
use crate::ron_file::{self, Header};
use crate::{Error, paths};

pub(crate) fn parse(text: &str) -> Result<Scenario, ParseError> {
    let mut scenario = ron_file::parse(text, Scenario::VERSION, Scenario::check)?;
    scenario.version = Scenario::VERSION;
    Ok(scenario)
}

fn event_paths(events: &mut [Event]) -> impl Iterator<Item = &mut String> {
    events.iter_mut().filter_map(|event| match &mut event.what {
        Happening::Planting(planting) => planting.image.as_mut(),
        Happening::Stems(table) => Some(&mut table.path),
        _ => None,
    })
}

/// The paths of its density images and tables of stems.
pub(crate) fn attached_paths(scenario: &mut Scenario) -> impl Iterator<Item = &mut String> {
    event_paths(&mut scenario.events)
}

fn held_paths(scenario: &mut Scenario) -> impl Iterator<Item = &mut String> {
    let terrain =
        if let TerrainSource::File { path, .. } = &mut scenario.terrain { Some(path) } else { None };
    let species = scenario.species.iter_mut().filter(|name| crate::species::is_file_name(name));
    species.chain(terrain).chain(event_paths(&mut scenario.events))
}

/// The files that a scenario reads.
#[doc(hidden)]
pub fn inputs(scenario: &Scenario) -> Vec<PathBuf> {
    held_paths(&mut scenario.clone()).map(|path| PathBuf::from(&*path)).collect()
}

/// Whether the RON file at `path` holds a scenario, as against a species.
#[doc(hidden)]
pub fn is_scenario(path: &Path) -> Result<bool, Error> {
    Ok(Header::of(&ron_file::read_text(path)?).is_scenario())
}

/// Reads a scenario. The paths in it then hold from any folder.
pub fn read(path: &Path) -> Result<Scenario, Error> {
    let mut scenario = parse(&ron_file::read_text(path)?).map_err(|error| error.in_file(path))?;
    held_paths(&mut scenario).for_each(|held| paths::resolve(held, path));
    Ok(scenario)
}

/// Writes a scenario, unless it could not be read back.
pub fn write(path: &Path, scenario: &Scenario) -> Result<(), Error> {
    scenario.check().map_err(|error| Error::new(path, WriteError::Invalid(error)))?;
    let mut scenario = scenario.clone();
    held_paths(&mut scenario).for_each(|held| paths::relate(held, path));
    ron_file::write(path, &scenario)
}
