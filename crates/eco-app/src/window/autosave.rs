//! Autosave and crash recovery: keeps unsaved work on disk, and finds what a crashed window left there.
//!
//! Each window has its own folder, and holds a file lock in it. The system releases a lock however its
//! process ends, so a folder that can be locked is orphaned.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result};
use eco_core::Species;
use eco_core::forest::Scenario;
use serde_json::{Value, json};

use super::panics;
use crate::library::Library;

const SPECIES_FILE: &str = "species.ron";
const SCENARIO_FILE: &str = "scenario.ron";
const ORIGINS_FILE: &str = "origins.json";

const MIN_WRITE_INTERVAL: Duration = Duration::from_millis(500);

/// The documents with unsaved changes, each with the file that it came from.
#[derive(Clone, Default, PartialEq)]
pub struct Unsaved {
    pub species: Option<(Species, Option<PathBuf>)>,
    /// With the year that was shown.
    pub scenario: Option<(Scenario, Option<PathBuf>, u32)>,
}

/// A borrowed [`Unsaved`], which can be compared in every frame with no copy.
#[derive(Clone, Copy, PartialEq)]
pub struct UnsavedRef<'a> {
    pub species: Option<(&'a Species, Option<&'a Path>)>,
    pub scenario: Option<(&'a Scenario, Option<&'a Path>, u32)>,
}

impl Unsaved {
    fn borrowed(&self) -> UnsavedRef<'_> {
        UnsavedRef {
            species: self.species.as_ref().map(|(species, path)| (species, path.as_deref())),
            scenario: self.scenario.as_ref().map(|(scenario, path, year)| (scenario, path.as_deref(), *year)),
        }
    }
}

impl UnsavedRef<'_> {
    fn cloned(self) -> Unsaved {
        Unsaved {
            species: self.species.map(|(species, path)| (species.clone(), path.map(Path::to_owned))),
            scenario: self
                .scenario
                .map(|(scenario, path, year)| (scenario.clone(), path.map(Path::to_owned), year)),
        }
    }
}

/// A locked folder of unsaved work.
pub struct RecoveryFolder {
    pub path: PathBuf,
    lock: File,
}

impl RecoveryFolder {
    fn lock(path: PathBuf) -> std::io::Result<Self> {
        fs::create_dir_all(&path)?;
        let lock = File::options().create(true).append(true).read(true).open(path.join("lock"))?;
        lock.try_lock()?;
        Ok(Self { path, lock })
    }

    /// The newest folder that no running window holds.
    pub fn orphaned(library: &Library) -> Option<Self> {
        let folders = fs::read_dir(library.home.join("unsaved")).ok()?.flatten().map(|entry| entry.path());
        let mut folders: Vec<PathBuf> = folders
            .filter(|folder| [SPECIES_FILE, SCENARIO_FILE].iter().any(|name| folder.join(name).is_file()))
            .collect();
        folders.sort();
        folders.into_iter().rev().find_map(|folder| Self::lock(folder).ok())
    }

    pub fn read(&self) -> Result<Unsaved> {
        let origins: Value = fs::read(self.path.join(ORIGINS_FILE))
            .ok()
            .and_then(|bytes| serde_json::from_slice(&bytes).ok())
            .unwrap_or_default();
        let origin = |key: &str| origins[key].as_str().map(PathBuf::from);
        let existing = |name: &str| Some(self.path.join(name)).filter(|file| file.is_file());
        let mut species = existing(SPECIES_FILE).map(|file| eco_io::species::read(&file)).transpose()?;
        // A species with the default name would otherwise take that of the file.
        if let Some((species, name)) = species.as_mut().zip(origins["name"].as_str()) {
            name.clone_into(&mut species.name);
        }
        let scenario = existing(SCENARIO_FILE).map(|file| eco_io::scenario::read(&file)).transpose()?;
        let year = origins["year"].as_u64().unwrap_or(0) as u32;
        Ok(Unsaved {
            species: species.map(|species| (species, origin("species"))),
            scenario: scenario.map(|scenario| (scenario, origin("scenario"), year)),
        })
    }

    /// Writes each document even if the other fails.
    fn write(&self, Unsaved { species, scenario }: &Unsaved) -> Result<()> {
        let species_file = self.path.join(SPECIES_FILE);
        let species_result = species.as_ref().map_or_else(
            || Ok(_ = fs::remove_file(&species_file)),
            |(species, _)| eco_io::species::write(&species_file, species),
        );
        let scenario_file = self.path.join(SCENARIO_FILE);
        let scenario_result = scenario.as_ref().map_or_else(
            || Ok(_ = fs::remove_file(&scenario_file)),
            |(scenario, ..)| eco_io::scenario::write(&scenario_file, scenario),
        );
        let absolute =
            |path: &Option<PathBuf>| Some(std::path::absolute(path.as_ref()?).ok()?.to_str()?.to_owned());
        let origins = json!({
            "species": species.as_ref().and_then(|(_, path)| absolute(path)),
            "name": species.as_ref().map(|(species, _)| &species.name),
            "scenario": scenario.as_ref().and_then(|(_, path, _)| absolute(path)),
            "year": scenario.as_ref().map(|(.., year)| year),
        });
        eco_io::write_bytes(&self.path.join(ORIGINS_FILE), origins.to_string().as_bytes())?;
        Ok(species_result.and(scenario_result)?)
    }

    pub fn delete(self) {
        // Windows cannot remove a file that is open.
        drop(self.lock);
        _ = fs::remove_dir_all(self.path);
    }
}

enum Command {
    Save(Box<Unsaved>),
    MoveTo(RecoveryFolder),
}

type WriteFn = fn(&RecoveryFolder, &Unsaved) -> Result<()>;

/// The background thread's state.
struct Writer {
    /// None while nothing is unsaved.
    folder: Option<RecoveryFolder>,
    new_folder_path: PathBuf,
    write: WriteFn,
}

impl Writer {
    /// Of several saves, only the last is written.
    fn run(&mut self, commands: impl Iterator<Item = Command>) -> Result<()> {
        let mut newest = None;
        for command in commands {
            match command {
                Command::Save(unsaved) => newest = Some(*unsaved),
                Command::MoveTo(other) => {
                    self.folder.replace(other).into_iter().for_each(RecoveryFolder::delete)
                }
            }
        }
        let Some(unsaved) = newest else { return Ok(()) };
        if unsaved == Unsaved::default() {
            self.folder.take().into_iter().for_each(RecoveryFolder::delete);
            return Ok(());
        }
        let folder = match self.folder.take() {
            Some(folder) => folder,
            None => RecoveryFolder::lock(self.new_folder_path.clone())
                .with_context(|| self.new_folder_path.display().to_string())?,
        };
        (self.write)(self.folder.insert(folder), &unsaved)
    }
}

/// Writes in the background. Dropping it waits for the last write, so that a panic of the UI thread loses nothing.
pub struct Autosave {
    writer: Option<(Sender<Command>, JoinHandle<()>)>,
    errors: Receiver<anyhow::Error>,
    last: Unsaved,
}

impl Autosave {
    pub fn new(context: &egui::Context, library: &Library) -> Self {
        Self::with_write_fn(context, library, RecoveryFolder::write)
    }

    fn with_write_fn(context: &egui::Context, library: &Library, write: WriteFn) -> Self {
        let now = SystemTime::now().duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
        let new_folder_path =
            library.home.join("unsaved").join(format!("{}-{}", now.as_millis(), std::process::id()));
        let mut writer = Writer { folder: None, new_folder_path, write };
        let (command_sender, commands) = mpsc::channel();
        let (error_sender, errors) = mpsc::channel();
        let context = context.clone();
        let thread = std::thread::spawn(move || {
            while let Ok(first) = commands.recv() {
                // The writer's only state is its locked folder, which is still good after a panic.
                let result =
                    panics::catch("autosave", || writer.run([first].into_iter().chain(commands.try_iter())));
                if let Err(error) = result.flatten() {
                    _ = error_sender.send(error.context(tr!("autosave-your-changes-could-not")));
                    context.request_repaint();
                }
                std::thread::park_timeout(MIN_WRITE_INTERVAL);
            }
        });
        Self { writer: Some((command_sender, thread)), errors, last: Unsaved::default() }
    }

    fn send(&self, command: Command) {
        self.writer.as_ref().map(|(commands, _)| commands.send(command));
    }

    /// To be called in each frame. Returns the error of a write that has failed since the last call.
    pub fn update(&mut self, unsaved: UnsavedRef<'_>) -> Option<anyhow::Error> {
        if unsaved != self.last.borrowed() {
            self.last = unsaved.cloned();
            self.send(Command::Save(self.last.clone().into()));
        }
        self.errors.try_iter().last()
    }

    /// Continues in the folder from which `unsaved` was recovered, so that it is on disk all the while.
    pub fn adopt(&mut self, folder: RecoveryFolder, unsaved: Unsaved) {
        self.last = unsaved;
        self.send(Command::MoveTo(folder));
    }
}

impl Drop for Autosave {
    fn drop(&mut self) {
        if let Some((commands, thread)) = self.writer.take() {
            drop(commands);
            thread.thread().unpark();
            _ = thread.join();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::time::Instant;

    use super::*;

    #[test]
    fn a_panic_in_a_write_is_reported_and_later_changes_are_still_saved() {
        let home = tempfile::tempdir().unwrap();
        let library = Library { home: home.path().to_owned() };
        let mut autosave = Autosave::with_write_fn(&egui::Context::default(), &library, |folder, unsaved| {
            assert!(unsaved.species.as_ref().unwrap().0.name != "oak", "no oaks");
            folder.write(unsaved)
        });
        let [oak, beech] = ["oak", "beech"].map(|name| eco_io::presets::species(name).unwrap());
        let start = Instant::now();
        let error = loop {
            if let Some(error) = autosave.update(UnsavedRef { species: Some((&oak, None)), scenario: None }) {
                break format!("{error:#}");
            }
            assert!(start.elapsed() < Duration::from_secs(60), "the panic was not reported");
            std::thread::sleep(Duration::from_millis(1));
        };
        assert!(error.contains("internal error (no oaks)"), "{error}");

        autosave.update(UnsavedRef { species: Some((&beech, None)), scenario: None });
        drop(autosave);
        let recovered = RecoveryFolder::orphaned(&library).unwrap().read().unwrap();
        assert_eq!(recovered.species, Some((beech, None)));
    }
}
