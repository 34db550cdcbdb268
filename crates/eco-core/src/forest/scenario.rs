use serde::{Deserialize, Serialize};

use crate::terrain::{Area, Climate, Landscape};
use crate::{Error, parameter};

/// Where a scenario's land comes from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub enum TerrainSource {
    /// A built-in landscape, by name.
    BuiltIn(String),
    /// An elevation file.
    File {
        /// Its path, from the scenario's folder.
        path: String,
        /// The size of a cell in metres, in place of what the file says or leaves out.
        #[serde(default)]
        cell_size: Option<f32>,
        /// The metres in one unit of height, likewise.
        #[serde(default)]
        height_scale: Option<f32>,
    },
    /// A list of steps.
    Generated(Landscape),
}

parameters! {
    /// The rules of succession that hold for all species.
    pub struct Rules {
        /// The yearly chance of dying of a site factor that a plant does not fit at all.
        stress: f32 = 0.05 => "Stress", "", 0..=0.3, within 0..=1;
    }
}

/// Where a camera stands and which way it looks.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Viewpoint {
    /// What it is called.
    pub name: String,
    /// Metres east of the terrain's south-west corner.
    pub x: f32,
    /// Metres north of it.
    pub y: f32,
    /// Metres above the ground.
    pub up: f32,
    /// The compass bearing in which it looks, in degrees.
    pub bearing: f32,
    /// How far it looks down, in degrees.
    pub pitch: f32,
}

impl Viewpoint {
    /// A viewpoint with no name, from its `x`, `y`, `up`, `bearing` and `pitch`.
    pub fn new([x, y, up, bearing, pitch]: [f32; 5]) -> Self {
        Self { name: String::new(), x, y, up, bearing, pitch }
    }

    /// Refuses numbers that are no place.
    pub fn check(&self) -> Result<(), Error> {
        match [self.x, self.y, self.up, self.bearing, self.pitch]
            .into_iter()
            .find(|number| !(-1e8..=1e8).contains(number))
        {
            Some(number) => Err(Error::parameter(
                "viewpoints",
                format!("has the number {number}, which is no place or angle"),
            )),
            None => Ok(()),
        }
    }
}

/// All that decides a run: land, climate, growth area, species and seed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Scenario {
    /// The version of the file format.
    pub version: u32,
    /// A line about it.
    pub description: String,
    /// The land.
    pub terrain: TerrainSource,
    /// Sun, wind and water.
    pub climate: Climate,
    /// Where plants grow. Left out, it is all of a small terrain or the central km² of a large one.
    pub area: Option<Area>,
    /// The names of built-in species, or the paths of species files from the scenario's folder.
    pub species: Vec<String>,
    /// The rules of succession.
    pub rules: Rules,
    /// Picks one of the histories that the scenario can have.
    pub seed: u64,
    /// Saved places to look from. In their order they are also the keyframes of a flight.
    pub viewpoints: Vec<Viewpoint>,
}

impl Scenario {
    /// The newest file format version.
    pub const VERSION: u32 = 1;

    /// Finds the first parameter that is outside its limits.
    pub fn check(&self) -> Result<(), Error> {
        if let TerrainSource::Generated(landscape) = &self.terrain {
            landscape.check().map_err(|error| error.within("terrain"))?;
        }
        self.viewpoints.iter().try_for_each(Viewpoint::check)?;
        parameter::check(&self.climate).map_err(|error| error.within("climate"))?;
        parameter::check(&self.rules).map_err(|error| error.within("rules"))
    }
}

impl Default for Scenario {
    fn default() -> Self {
        Self {
            version: Self::VERSION,
            description: String::new(),
            terrain: TerrainSource::BuiltIn("valley".to_owned()),
            climate: Climate::default(),
            area: None,
            species: ["shrub", "maple", "beech", "spruce"].map(String::from).to_vec(),
            rules: Rules::default(),
            seed: 1,
            viewpoints: Vec::new(),
        }
    }
}
