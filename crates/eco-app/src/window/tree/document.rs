//! The open species, with its file and its history.

use std::path::{Path, PathBuf};

use anyhow::Result;
use eco_core::Species;

use crate::window::history::History;

pub struct Document {
    /// The species as it is this instant, in the middle of a drag too.
    pub species: Species,
    pub path: Option<PathBuf>,
    /// As it was opened or last saved.
    saved: Species,
    pub history: History<Species>,
}

impl Document {
    pub fn new(species: Species, path: Option<PathBuf>) -> Self {
        Self { saved: species.clone(), history: History::new(&species), species, path }
    }

    pub fn saved(&self) -> &Species {
        &self.saved
    }

    pub fn is_changed(&self) -> bool {
        // A tree's age and season are saved with it, but looking at others is no work that could be lost.
        let mut saved = self.saved.clone();
        saved.individual.age = self.species.individual.age;
        saved.individual.season = self.species.individual.season;
        saved.individual.month = self.species.individual.month;
        self.species != saved
    }

    /// Continues with a copy, which has no file yet.
    pub fn duplicate(&mut self) {
        self.species.name = tr!("tree-file-copy", name = self.species.name);
        self.path = None;
    }

    pub fn save(&mut self, path: &Path) -> Result<()> {
        eco_io::species::write(path, &self.species)?;
        self.saved = self.species.clone();
        self.path = Some(path.to_owned());
        Ok(())
    }
}
