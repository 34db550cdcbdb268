//! Scenario files.

use std::path::{Path, PathBuf};

use eco_core::forest::{Branch, ClimateSource, Event, EventKind, ForestModel, Scenario, TerrainSource};

use crate::message::{ErrorKind, ParseError, WriteError};
use crate::ron_file::{self, Header};
use crate::{Error, paths};

pub(crate) fn parse(text: &str) -> Result<Scenario, ParseError> {
    let mut scenario = ron_file::parse(text, Scenario::VERSION, Scenario::check)?;
    scenario.version = Scenario::VERSION;
    Ok(scenario)
}

fn event_paths<'a>(
    events: &'a mut [Event],
    branch: &'a mut Option<Branch>,
) -> impl Iterator<Item = &'a mut String> {
    let of_branch = branch.iter_mut().flat_map(|branch| &mut branch.events);
    events.iter_mut().chain(of_branch).filter_map(|event| match &mut event.what {
        EventKind::Planting(planting) => planting.image.as_mut(),
        EventKind::Stems(table) => Some(&mut table.path),
        _ => None,
    })
}

fn climate_path(model: &mut ForestModel) -> Option<&mut String> {
    if let ClimateSource::File(path) = &mut model.calibrated_mut()?.climate { Some(path) } else { None }
}

/// The paths of its density images, and of its tables of stems, climate and yield.
pub(crate) fn attached_paths(scenario: &mut Scenario) -> impl Iterator<Item = &mut String> {
    event_paths(&mut scenario.events, &mut scenario.branch)
        .chain(climate_path(&mut scenario.model))
        .chain(&mut scenario.yield_table)
}

fn terrain_paths(terrain: &mut TerrainSource) -> &mut [String] {
    match terrain {
        TerrainSource::File { path, .. } => std::slice::from_mut(path),
        TerrainSource::Tiles { paths, .. } => paths,
        _ => &mut [],
    }
}

/// The paths of all the files that it reads.
fn file_paths(scenario: &mut Scenario) -> impl Iterator<Item = &mut String> {
    let species = scenario.species.iter_mut().filter(|name| crate::species::is_file_name(name));
    species
        .chain(terrain_paths(&mut scenario.terrain))
        .chain(event_paths(&mut scenario.events, &mut scenario.branch))
        .chain(climate_path(&mut scenario.model))
        .chain(&mut scenario.yield_table)
}

/// Every string of a scenario that may be a path. A species' file need not have an extension, so all its
/// species are among them.
pub(crate) fn possible_paths(scenario: &mut Scenario) -> impl Iterator<Item = &mut String> {
    scenario
        .species
        .iter_mut()
        .chain(terrain_paths(&mut scenario.terrain))
        .chain(event_paths(&mut scenario.events, &mut scenario.branch))
        .chain(climate_path(&mut scenario.model))
        .chain(&mut scenario.yield_table)
}

/// An event from its RON text, or what is wrong with that.
#[doc(hidden)]
pub fn parse_event(text: &str) -> Result<Event, ErrorKind> {
    ron_file::parse(text, Scenario::VERSION, |_: &Event| Ok(())).map_err(ParseError::into_kind)
}

/// The files that a scenario reads.
#[doc(hidden)]
pub fn inputs(scenario: &Scenario) -> Vec<PathBuf> {
    file_paths(&mut scenario.clone()).map(|path| PathBuf::from(&*path)).collect()
}

/// Whether the RON file at `path` holds a scenario and not a species.
#[doc(hidden)]
pub fn is_scenario(path: &Path) -> Result<bool, Error> {
    Ok(Header::of(&ron_file::read_text(path)?).is_scenario())
}

/// Reads a scenario. Its relative paths are made absolute.
pub fn read(path: &Path) -> Result<Scenario, Error> {
    let mut scenario = parse(&ron_file::read_text(path)?).map_err(|error| error.in_file(path))?;
    file_paths(&mut scenario).for_each(|stored| paths::resolve(stored, path));
    Ok(scenario)
}

/// Writes a scenario, unless it could not be read back.
pub fn write(path: &Path, scenario: &Scenario) -> Result<(), Error> {
    scenario.check().map_err(|error| Error::new(path, WriteError::Invalid(error)))?;
    let mut scenario = scenario.clone();
    file_paths(&mut scenario).for_each(|stored| paths::make_relative(stored, path));
    ron_file::write(path, &scenario)
}
