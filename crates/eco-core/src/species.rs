use serde::{Deserialize, Serialize};

use crate::ecology::Ecology;
use crate::tree::{Look, Shape};
use crate::{Error, parameter};

/// All that makes a kind of plant: how it branches, what it looks like and how it lives.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Species {
    /// The version of the file format.
    pub version: u32,
    /// The name shown in the window and written to tables.
    pub name: String,
    /// A line about it.
    pub description: String,
    /// The model that builds its skeleton.
    pub shape: Shape,
    /// Its bark and foliage.
    pub look: Look,
    /// How it lives in a forest.
    pub ecology: Ecology,
}

impl Species {
    /// The newest file format version.
    pub const VERSION: u32 = 2;

    /// Finds the first parameter that is outside its limits.
    pub fn check(&self) -> Result<(), Error> {
        self.shape.check().map_err(|error| error.within("shape"))?;
        parameter::check(&self.look).map_err(|error| error.within("look"))?;
        self.ecology.check().map_err(|error| error.within("ecology"))
    }
}

impl Default for Species {
    fn default() -> Self {
        Self {
            version: Self::VERSION,
            name: "untitled".to_owned(),
            description: String::new(),
            shape: Shape::default(),
            look: Look::default(),
            ecology: Ecology::default(),
        }
    }
}
