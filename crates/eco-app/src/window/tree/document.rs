//! The open species, with its file and its history.

use std::path::{Path, PathBuf};

use anyhow::Result;
use eco_core::Species;

pub struct Document {
    /// The species as it is this instant, in the middle of a drag too.
    pub species: Species,
    pub path: Option<PathBuf>,
    /// As it was opened or last saved.
    saved: Species,
    /// As it was at the end of the last finished step.
    committed: Species,
    undone: Vec<Species>,
    earlier: Vec<Species>,
}

impl Document {
    pub fn new(species: Species, path: Option<PathBuf>) -> Self {
        Self {
            saved: species.clone(),
            committed: species.clone(),
            species,
            path,
            undone: Vec::new(),
            earlier: Vec::new(),
        }
    }

    pub fn saved(&self) -> &Species {
        &self.saved
    }

    pub fn is_changed(&self) -> bool {
        self.species != self.saved
    }

    /// Makes one step of all that has changed since the last.
    pub fn commit(&mut self) {
        if self.species != self.committed {
            self.earlier.push(std::mem::replace(&mut self.committed, self.species.clone()));
            self.undone.clear();
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.earlier.is_empty() || self.species != self.committed
    }

    pub fn can_redo(&self) -> bool {
        !self.undone.is_empty()
    }

    pub fn undo(&mut self) {
        self.commit();
        if let Some(species) = self.earlier.pop() {
            let left = self.go_to(species);
            self.undone.push(left);
        }
    }

    pub fn redo(&mut self) {
        self.commit();
        if let Some(species) = self.undone.pop() {
            let left = self.go_to(species);
            self.earlier.push(left);
        }
    }

    fn go_to(&mut self, species: Species) -> Species {
        self.species = species.clone();
        std::mem::replace(&mut self.committed, species)
    }

    /// Goes on with a copy, which has no file yet.
    pub fn duplicate(&mut self) {
        self.species.name += " copy";
        self.path = None;
    }

    pub fn save(&mut self, path: &Path) -> Result<()> {
        eco_io::species::write(path, &self.species)?;
        (self.saved, self.path) = (self.species.clone(), Some(path.to_owned()));
        Ok(())
    }
}
