use serde::{Deserialize, Serialize};

use crate::ecology::Ecology;
use crate::parameter::is_default;
use crate::tree::{Look, Month, Organ, Season, Shape, Shaping, Skeleton};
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
    /// What is done to that skeleton, whatever its model.
    #[serde(skip_serializing_if = "is_default")]
    pub shaping: Shaping,
    /// Its bark and foliage.
    pub look: Look,
    /// Its flowers, fruit and cones.
    #[doc(hidden)]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub organs: Vec<Organ>,
    /// How it lives in a forest.
    pub ecology: Ecology,
    /// The tree of it that is shown first.
    #[serde(skip_serializing_if = "is_default")]
    pub individual: Individual,
}

/// One tree of a species, at one age and in one season.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Individual {
    /// The random seed.
    pub seed: u64,
    /// From 0, a seed, to 1, full-grown.
    pub age: f32,
    /// The time of year.
    pub season: Season,
    /// The time of year, from 1 at the start of January to 13. If it is given, `season` is not used.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub month: Option<f32>,
}

impl Individual {
    /// Its month, or else that of its season.
    #[doc(hidden)]
    pub fn time_of_year(&self) -> Month {
        self.month.map_or(self.season.into(), Month)
    }
}

impl Default for Individual {
    fn default() -> Self {
        Self { seed: 1, age: 1.0, season: Season::Summer, month: None }
    }
}

impl Species {
    /// The newest file format version.
    pub const VERSION: u32 = 2;

    /// Grows the mature individual that `seed` picks, and shapes it.
    pub fn skeleton(&self, seed: u64) -> Result<Skeleton, Error> {
        Skeleton::grow(&self.shape, seed)?.shaped(&self.shaping, &self.look)
    }

    /// Finds the first parameter that is outside its limits.
    pub fn check(&self) -> Result<(), Error> {
        self.shape.check().map_err(|error| error.within("shape"))?;
        self.shaping.check().map_err(|error| error.within("shaping"))?;
        if !(0.0..=1.0).contains(&self.individual.age) {
            return Err(Error::parameter(
                "individual.age",
                format!("is {}, but must be from 0 to 1", self.individual.age),
            ));
        }
        if let Some(month) = self.individual.month.filter(|month| !(1.0..=13.0).contains(month)) {
            return Err(Error::parameter(
                "individual.month",
                format!("is {month}, but must be from 1 to 13"),
            ));
        }
        Organ::check_all(&self.organs)?;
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
            shaping: Shaping::default(),
            individual: Individual::default(),
            look: Look::default(),
            organs: Vec::new(),
            ecology: Ecology::default(),
        }
    }
}
