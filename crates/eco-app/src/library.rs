//! Resolves a name: to a built-in preset, a file in the user's species folder, or a path.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow, ensure};
use eco_core::Species;
use eco_core::forest::{ClimateSource, Scenario, TerrainSource};
use eco_io::run::SavedRun;
use eco_io::{extension, presets};

use crate::language::term;

/// These names always mean the built-in scenario. The first release left all others free for users' files.
const RESERVED_SCENARIO_NAMES: [&str; 9] = [
    "valley",
    "hills",
    "lakes",
    "island",
    "old-field",
    "self-thinning",
    "altitude-belts",
    "clear-cut",
    "invasion",
];

#[derive(Clone, Debug, PartialEq)]
pub struct Library {
    /// The folder that holds the user's species, autosaves, recent files and log.
    pub home: PathBuf,
}

/// A species, where it came from, and what its reader noted.
pub struct LoadedSpecies {
    pub species: Species,
    /// None if it is built in.
    pub file: Option<PathBuf>,
    pub notes: Vec<eco_io::message::Note>,
}

impl Library {
    pub fn of_user() -> Self {
        let data_folder =
            || directories::ProjectDirs::from("", "", "sylva").map(|folders| folders.data_dir().to_owned());
        Self {
            home: std::env::var_os("SYLVA_HOME")
                .map(PathBuf::from)
                .or_else(data_folder)
                .unwrap_or_else(|| ".sylva".into()),
        }
    }

    pub fn species_folder(&self) -> PathBuf {
        self.home.join("species")
    }

    /// The files in the user's species folder, in order of name.
    pub fn user_species(&self) -> Vec<PathBuf> {
        let entries = std::fs::read_dir(self.species_folder()).into_iter().flatten().flatten();
        let mut files: Vec<PathBuf> = entries
            .map(|entry| entry.path())
            .filter(|path| eco_io::species::EXTENSIONS.contains(&extension(path).as_str()))
            .collect();
        files.sort();
        files
    }

    /// The built-in species by name, then the user's own by path.
    pub fn all_species(&self) -> Vec<PathBuf> {
        let built_in = presets::species_names().filter(|name| !self.replaces_built_in(name));
        built_in.map(PathBuf::from).chain(self.user_species()).collect()
    }

    /// Whether a file in the species folder takes the place of the built-in species `name`.
    fn replaces_built_in(&self, name: &str) -> bool {
        !presets::is_reserved_species_name(name)
            && self.user_species().iter().any(|path| path.file_stem() == Some(name.as_ref()))
    }

    /// What to call a species' file in a scenario or on the command line: its bare name if that finds it.
    pub fn entry_for(&self, file: &Path) -> String {
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        let found_by_name =
            file.parent() == Some(&self.species_folder()) && !presets::is_reserved_species_name(&stem);
        if found_by_name { stem.into_owned() } else { file.to_string_lossy().into_owned() }
    }

    /// A saved run, with its species' images where they can be read.
    pub fn read_run(&self, path: &Path) -> Result<SavedRun> {
        let mut saved = eco_io::run::read(path)?;
        saved.unpack_images(&self.home.join("images"))?;
        Ok(saved)
    }

    /// The species of a name or a path.
    pub fn species(&self, name: &Path) -> Result<LoadedSpecies> {
        let is_users = |text: &str| {
            self.replaces_built_in(text) || (name.is_file() && !presets::is_reserved_species_name(text))
        };
        let built_in = name.to_str().filter(|text| !is_users(text));
        if let Some(species) = built_in.and_then(presets::species) {
            return Ok(LoadedSpecies { species, file: None, notes: Vec::new() });
        }
        let user_files = self.user_species();
        let with_stem = |stem: &OsStr| user_files.iter().find(|path| path.file_stem() == Some(stem));
        let path = match with_stem(name.as_os_str()).or_else(|| with_stem(saved_stem(name)?.as_ref())) {
            Some(path) => path,
            None => file_or_suggestion(
                name,
                "species",
                user_files
                    .iter()
                    .filter_map(|path| path.file_stem()?.to_str())
                    .chain(presets::species_names().map(|name| name as &str)),
            )?,
        };
        let (species, notes) = eco_io::species::read_with_typed_notes(path)?;
        Ok(LoadedSpecies { species, file: Some(path.to_owned()), notes })
    }
}

/// The file stem under which a species called `name` is saved: "St. John's oak" is `St__John_s_oak`.
/// None if `name` is a path, so that `./rowan` never finds the species folder's rowan.
fn saved_stem(name: &Path) -> Option<String> {
    let text = name.to_str()?;
    let is_path = text.contains(std::path::is_separator) || name.is_file();
    // A name with no letter or digit would get the fallback stem, and so find another species.
    (!is_path && text.contains(char::is_alphanumeric)).then(|| eco_io::safe_file_stem(text))
}

fn is_built_in(name: &str) -> bool {
    presets::species_names().any(|preset| preset.eq_ignore_ascii_case(name))
}

/// What to show for a species' name or file. A file with a built-in name keeps its extension.
pub fn label_of(entry: &Path) -> String {
    let stem = entry.file_stem().unwrap_or_default().to_string_lossy();
    if is_built_in(&stem) { entry.file_name().unwrap_or_default().to_string_lossy() } else { stem }
        .replace('_', " ")
}

/// The built-in scenario of this name, unless a file of the user's has the name and may keep it.
pub fn built_in_scenario(name: &Path) -> Option<Scenario> {
    let text = name.to_str()?;
    let is_reserved = RESERVED_SCENARIO_NAMES.iter().any(|reserved| reserved.eq_ignore_ascii_case(text));
    presets::scenario(text).filter(|_| is_reserved || !name.is_file())
}

pub fn scenario(name: &Path) -> Result<Scenario> {
    match built_in_scenario(name) {
        Some(scenario) => Ok(scenario),
        None => Ok(eco_io::scenario::read(file_or_suggestion(name, "scenario", presets::scenario_names())?)?),
    }
}

/// The scenario of a command that names none. It is of the classic model.
pub fn default_scenario() -> Scenario {
    presets::scenario("valley").unwrap_or_default()
}

/// The scenario that the window opens on.
pub fn window_scenario() -> Scenario {
    presets::scenario("alpine-valley").unwrap_or_else(default_scenario)
}

/// The climate of a table's path or a built-in station's name. A file wins over a station.
pub fn climate(name: &str) -> Result<ClimateSource> {
    let path = Path::new(name);
    let station = presets::station_names().find(|station| station.eq_ignore_ascii_case(name));
    if let Some(station) = station.filter(|_| !path.is_file()) {
        return Ok(ClimateSource::Station(station.to_owned()));
    }
    file_or_suggestion(path, "climate station", presets::station_names())?;
    Ok(ClimateSource::File(name.to_owned()))
}

/// Whether a terrain is named by its scenario, and not by an elevation file.
pub fn is_scenario(terrain: &Path) -> bool {
    extension(terrain) == "ron" || built_in_scenario(terrain).is_some()
}

/// The default species on a terrain: an elevation file, or the land and climate of a scenario.
pub fn scenario_on(terrain: &Path) -> Result<Scenario> {
    let mut default = Scenario::default();
    if is_scenario(terrain) {
        let Scenario { terrain, climate, .. } = scenario(terrain)?;
        default.terrain = terrain;
        default.climate = climate;
    } else {
        let path = file_or_suggestion(terrain, "terrain", presets::scenario_names())?;
        let path =
            path.to_str().ok_or_else(|| anyhow!(tr!("library-name-is-not-valid", file = path.display())))?;
        default.terrain = TerrainSource::File { path: path.to_owned(), cell_size: None, height_scale: None };
    }
    Ok(default)
}

/// [`scenario_on`] for one terrain, or for several elevation files that are to be joined.
pub fn scenario_on_tiles(terrains: &[PathBuf]) -> Result<Scenario> {
    let [first, _, ..] = terrains else {
        return terrains.first().map_or_else(|| Ok(default_scenario()), |terrain| scenario_on(terrain));
    };
    let mut paths = Vec::new();
    for terrain in terrains {
        ensure!(!is_scenario(terrain), tr!("library-only-elevation-files-can", file = terrain.display()));
        paths.extend_from_slice(scenario_on(terrain)?.terrain.paths());
    }
    let mut scenario = scenario_on(first)?;
    scenario.terrain = TerrainSource::Tiles { paths, cell_size: None, height_scale: None };
    Ok(scenario)
}

/// What to call a terrain that is read from files.
pub fn terrain_label(terrain: &TerrainSource) -> Option<String> {
    let (first, others) = terrain.paths().split_first()?;
    let name = Path::new(first).file_name().unwrap_or_default().display();
    Some(if others.is_empty() {
        name.to_string()
    } else {
        tr!("library-and-more", name, count = others.len())
    })
}

/// `name` as a path, unless it is a bare word that names no file and so is a misspelt built-in name.
fn file_or_suggestion<'a, 'b>(
    name: &'a Path,
    kind: &str,
    known: impl Iterator<Item = &'b str>,
) -> Result<&'a Path> {
    if name.exists() || name.extension().is_some() || name.components().count() > 1 {
        return Ok(name);
    }
    let nearest = eco_core::nearest_name(&name.to_string_lossy(), known).unwrap_or_default();
    Err(anyhow!(tr!("library-is-neither-that-sylva", name = name.display(), kind = term(kind), nearest)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_saved_species_is_found_by_a_name_with_punctuation_but_not_by_a_path() {
        let home = tempfile::tempdir().unwrap();
        let library = Library { home: home.path().to_owned() };
        for name in ["St. John's oak", "rowan (old)", "rowan", "tree"] {
            let mut species = Species::default();
            species.name = name.to_owned();
            let file = library.species_folder().join(eco_io::safe_file_stem(name) + ".ron");
            eco_io::species::write(&file, &species).unwrap();
            assert_eq!(library.species(Path::new(name)).unwrap().file, Some(file), "{name}");
        }
        for other in ["./rowan", "../rowan", "/rowan", "rowan/", "???"] {
            assert!(library.species(Path::new(other)).is_err(), "{other}");
        }
    }
}
