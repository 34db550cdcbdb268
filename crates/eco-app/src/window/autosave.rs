//! Keeps unsaved work on disk, and finds what a window that is gone has left there.
//!
//! Each window has a folder of its own, and holds a lock in it. The system lets go of a lock however its
//! program ends, so a folder that can be locked has been left behind.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, SystemTime};

use anyhow::{Context, Result};
use eco_core::Species;
use eco_core::forest::Scenario;
use serde_json::{Value, json};

use crate::library::Library;

const SPECIES: &str = "species.ron";
const SCENARIO: &str = "scenario.ron";
const ORIGINS: &str = "origins.json";

/// The least time between two writes.
const PAUSE: Duration = Duration::from_millis(500);

/// What would be lost, each with the file that it came from.
#[derive(Clone, Default, PartialEq)]
pub struct Unsaved {
    pub species: Option<(Species, Option<PathBuf>)>,
    /// With the year that was shown.
    pub scenario: Option<(Scenario, Option<PathBuf>, u32)>,
}

/// A folder of unsaved work that no other window can take.
pub struct Shelf {
    pub folder: PathBuf,
    lock: File,
}

impl Shelf {
    fn take(folder: PathBuf) -> std::io::Result<Self> {
        fs::create_dir_all(&folder)?;
        let lock = File::options().create(true).append(true).read(true).open(folder.join("lock"))?;
        lock.try_lock()?;
        Ok(Self { folder, lock })
    }

    /// The newest that was left behind.
    pub fn abandoned(library: &Library) -> Option<Self> {
        let folders = fs::read_dir(library.home.join("unsaved")).ok()?.flatten().map(|entry| entry.path());
        let mut folders: Vec<PathBuf> = folders
            .filter(|folder| [SPECIES, SCENARIO].iter().any(|name| folder.join(name).is_file()))
            .collect();
        folders.sort();
        folders.into_iter().rev().find_map(|folder| Self::take(folder).ok())
    }

    pub fn read(&self) -> Result<Unsaved> {
        let origins: Value = fs::read(self.folder.join(ORIGINS))
            .ok()
            .and_then(|bytes| serde_json::from_slice(&bytes).ok())
            .unwrap_or_default();
        let (origin, own) = (
            |key: &str| origins[key].as_str().map(PathBuf::from),
            |name: &str| Some(self.folder.join(name)).filter(|file| file.is_file()),
        );
        let mut species = own(SPECIES).map(|file| eco_io::species::read(&file)).transpose()?;
        // A species with the default name would otherwise take that of the file.
        if let Some((species, name)) = species.as_mut().zip(origins["name"].as_str()) {
            name.clone_into(&mut species.name);
        }
        let scenario = own(SCENARIO).map(|file| eco_io::scenario::read(&file)).transpose()?;
        let year = origins["year"].as_u64().unwrap_or(0) as u32;
        Ok(Unsaved {
            species: species.map(|species| (species, origin("species"))),
            scenario: scenario.map(|scenario| (scenario, origin("scenario"), year)),
        })
    }

    fn write(&self, Unsaved { species, scenario }: &Unsaved) -> Result<()> {
        let (species_file, scenario_file) = (self.folder.join(SPECIES), self.folder.join(SCENARIO));
        let written = [
            species.as_ref().map_or_else(
                || Ok(_ = fs::remove_file(&species_file)),
                |(species, _)| eco_io::species::write(&species_file, species),
            ),
            scenario.as_ref().map_or_else(
                || Ok(_ = fs::remove_file(&scenario_file)),
                |(scenario, ..)| eco_io::scenario::write(&scenario_file, scenario),
            ),
        ];
        let whole =
            |path: &Option<PathBuf>| Some(std::path::absolute(path.as_ref()?).ok()?.to_str()?.to_owned());
        let origins = json!({
            "species": species.as_ref().and_then(|own| whole(&own.1)), "name": species.as_ref().map(|own| &own.0.name),
            "scenario": scenario.as_ref().and_then(|own| whole(&own.1)), "year": scenario.as_ref().map(|own| own.2),
        });
        eco_io::write_bytes(&self.folder.join(ORIGINS), origins.to_string().as_bytes())?;
        Ok(written.into_iter().collect::<Result<(), _>>()?)
    }

    pub fn clear(self) {
        // Windows removes no file that is open.
        drop(self.lock);
        _ = fs::remove_dir_all(self.folder);
    }
}

enum Order {
    Keep(Box<Unsaved>),
    MoveTo(Shelf),
}

/// Writes in the background. Dropping it waits for the last write, so that a panic loses nothing either.
pub struct Autosave {
    writer: Option<(Sender<Order>, JoinHandle<()>)>,
    failures: Receiver<anyhow::Error>,
    last: Unsaved,
}

impl Autosave {
    pub fn new(context: &egui::Context, library: &Library) -> Self {
        let since = SystemTime::now().duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default();
        let folder =
            library.home.join("unsaved").join(format!("{}-{}", since.as_millis(), std::process::id()));
        let ((orders, inbox), (outbox, failures), context) =
            (mpsc::channel(), mpsc::channel(), context.clone());
        let thread = std::thread::spawn(move || {
            let mut shelf = None;
            while let Ok(first) = inbox.recv() {
                if let Err(error) = obey([first].into_iter().chain(inbox.try_iter()), &mut shelf, &folder) {
                    _ = outbox.send(error.context("your changes could not be autosaved"));
                    context.request_repaint();
                }
                std::thread::park_timeout(PAUSE);
            }
        });
        Self { writer: Some((orders, thread)), failures, last: Unsaved::default() }
    }

    fn send(&self, order: Order) {
        self.writer.as_ref().map(|(orders, _)| orders.send(order));
    }

    /// To be called in each frame. Gives the reason if a write has failed.
    pub fn keep(&mut self, unsaved: Unsaved) -> Option<anyhow::Error> {
        if unsaved != self.last {
            self.last = unsaved.clone();
            self.send(Order::Keep(unsaved.into()));
        }
        self.failures.try_iter().last()
    }

    /// Goes on in the folder from which `unsaved` was recovered, so that it is on disk all the while.
    pub fn adopt(&mut self, shelf: Shelf, unsaved: Unsaved) {
        self.last = unsaved;
        self.send(Order::MoveTo(shelf));
    }
}

/// Of several things to keep, only the last is written.
fn obey(orders: impl Iterator<Item = Order>, shelf: &mut Option<Shelf>, folder: &Path) -> Result<()> {
    let mut newest = None;
    for order in orders {
        match order {
            Order::Keep(unsaved) => newest = Some(*unsaved),
            Order::MoveTo(other) => shelf.replace(other).into_iter().for_each(Shelf::clear),
        }
    }
    let Some(unsaved) = newest else { return Ok(()) };
    match shelf.take() {
        own if unsaved == Unsaved::default() => own.into_iter().for_each(Shelf::clear),
        Some(own) => shelf.insert(own).write(&unsaved)?,
        None => shelf
            .insert(Shelf::take(folder.to_owned()).with_context(|| folder.display().to_string())?)
            .write(&unsaved)?,
    }
    Ok(())
}

impl Drop for Autosave {
    fn drop(&mut self) {
        if let Some((orders, thread)) = self.writer.take() {
            drop(orders);
            thread.thread().unpark();
            _ = thread.join();
        }
    }
}
