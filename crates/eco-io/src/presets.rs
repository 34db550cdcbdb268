//! The species, landscapes, scenarios, stations and calibrations that are built into the program.

mod calibrations;
mod stations;

use eco_core::Species;
use eco_core::forest::{Scenario, TerrainSource};
use eco_core::terrain::Landscape;

pub(crate) use self::calibrations::calibrations;
pub use self::calibrations::{calibrated_species_names, calibration};
pub use self::stations::{station, station_names, station_source};

macro_rules! embed {
    ($folder:literal: $($name:literal)*) => {
        &[$(($name, include_str!(concat!("../../../presets/", $folder, "/", $name, ".ron")))),*]
    };
}

type Presets = &'static [(&'static str, &'static str)];

/// The commonest forest trees come first, and last those that show what a model can do.
const SPECIES: Presets = embed!("species": "beech" "oak" "maple" "ash" "lime" "hornbeam" "birch" "aspen" "alder"
    "rowan" "cherry" "apple" "spruce" "fir" "pine" "larch" "stone-pine" "willow" "poplar" "shrub" "juniper" "acacia" "palm"
    "sunflower" "foxglove" "reed" "monopodial" "sympodial" "fern");

/// These show a pattern of branching, a leaf or a herb, and are no species of tree.
const MODEL_EXAMPLES: [&str; 6] = ["sunflower", "foxglove", "reed", "monopodial", "sympodial", "fern"];

/// The first release left these names free, so users may have species of their own under them.
const UNRESERVED_NAMES: [&str; 10] =
    ["stone-pine", "ash", "hornbeam", "alder", "rowan", "cherry", "apple", "sunflower", "foxglove", "reed"];

/// Trees that reproduce the figures of a publication. They serve to check a model, and not to fill a forest.
const REFERENCE_SPECIES: Presets =
    embed!("species": "tajic-a" "tajic-c" "beech-2006" "spruce-2006" "willow-2006");

/// Each built-in landscape is the terrain of the scenario of the same name.
const SCENARIOS: Presets = embed!("scenarios": "valley" "hills" "lakes" "island" "alpine-valley");

macro_rules! lessons {
    ($($name:literal)*) => {
        (embed!("lessons": $($name)*), &[$(include_str!(concat!("../../../docs/lessons/", $name, ".md"))),*])
    };
}

/// Scenarios that pose a question, and their pages of the manual: the calibrated model's, the simplest first, and then
/// the classic one's.
const LESSONS: (Presets, &[&str]) = lessons!("thinning" "light-and-gaps" "after-the-storm" "treeline" "your-plot" "old-field" "self-thinning" "altitude-belts" "clear-cut" "invasion");

/// A page of the manual without its pictures and its commands.
fn prose_of(page: &str) -> String {
    let blocks = page.split("\n\n").filter(|block| !block.starts_with("![") && !block.starts_with("```"));
    blocks.collect::<Vec<_>>().join("\n\n")
}

fn find(presets: Presets, name: &str) -> Option<&'static str> {
    presets.iter().find(|(preset, _)| preset.eq_ignore_ascii_case(name)).map(|&(_, text)| text)
}

/// The names of the built-in species.
pub fn species_names() -> impl Iterator<Item = &'static str> {
    SPECIES.iter().chain(REFERENCE_SPECIES).map(|&(name, _)| name)
}

/// Whether `name` is a built-in species that reproduces a published figure, and is not meant for forests.
#[doc(hidden)]
pub fn is_reference_species(name: &str) -> bool {
    find(REFERENCE_SPECIES, name).is_some()
}

/// Whether `name` is a built-in example of a tree model or a published figure, and not a tree that grows in forests.
#[doc(hidden)]
pub fn is_model_example(name: &str) -> bool {
    is_reference_species(name) || MODEL_EXAMPLES.contains(&name)
}

/// Whether `name` means the built-in species even if the user's species folder has a file of that name.
#[doc(hidden)]
pub fn is_reserved_species_name(name: &str) -> bool {
    let is_name = |other: &str| other.eq_ignore_ascii_case(name);
    species_names().any(is_name) && !UNRESERVED_NAMES.into_iter().any(is_name)
}

/// The built-in species of this name.
pub fn species(name: &str) -> Option<Species> {
    crate::species::parse(find(SPECIES, name).or(find(REFERENCE_SPECIES, name))?).ok()
}

/// The names of the built-in landscapes, each of which is also a scenario. The first is the default.
pub fn landscape_names() -> impl Iterator<Item = &'static str> {
    SCENARIOS.iter().map(|&(name, _)| name)
}

/// The names of the built-in scenarios that have a lesson.
#[doc(hidden)]
pub fn lesson_names() -> impl Iterator<Item = &'static str> {
    LESSONS.0.iter().map(|&(name, _)| name)
}

/// The names of all built-in scenarios.
pub fn scenario_names() -> impl Iterator<Item = &'static str> {
    landscape_names().chain(lesson_names())
}

/// The built-in scenario of this name.
pub fn scenario(name: &str) -> Option<Scenario> {
    let mut scenario = crate::scenario::parse(find(SCENARIOS, name).or(find(LESSONS.0, name))?).ok()?;
    if let Some(lesson) = lesson_names().position(|preset| preset.eq_ignore_ascii_case(name)) {
        scenario.lesson = prose_of(&LESSONS.1[lesson].replace("\r\n", "\n"));
    }
    Some(scenario)
}

/// Whether the built-in scenario of this name uses the calibrated model.
#[doc(hidden)]
pub fn is_calibrated_scenario(name: &str) -> bool {
    scenario(name).is_some_and(|scenario| scenario.model.calibrated().is_some())
}

/// The built-in landscape of this name.
pub fn landscape(name: &str) -> Option<Landscape> {
    if let TerrainSource::Generated(landscape) = scenario(name)?.terrain { Some(landscape) } else { None }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reference_species_is_told_by_the_list_and_not_by_its_name() {
        assert!(is_reference_species("beech-2006"));
        assert!(!is_reference_species("beech"));
        assert!(!is_reference_species("plot-2006"));
    }

    #[test]
    fn every_preset_parses() {
        for (name, text) in SPECIES.iter().chain(REFERENCE_SPECIES) {
            assert_eq!(crate::species::parse(text).expect(name).name, *name);
        }
        for (name, text) in SCENARIOS.iter().chain(LESSONS.0) {
            let scenario = crate::scenario::parse(text).expect(name);
            assert!(landscape(name).is_some(), "{name} has no landscape");
            for entry in &scenario.species {
                assert!(species(entry).is_some(), "{name} names {entry}");
            }
        }
    }
}
