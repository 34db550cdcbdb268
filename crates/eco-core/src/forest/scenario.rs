use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::region::{MAX_COORDINATE_M, Region};
use super::run_state::LAST_YEAR;
use super::{EcologyOverrides, Event, ForestModel, Rules, Streams};
use crate::terrain::{Area, Climate, Landscape};
use crate::{Error, Species, parameter};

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
    /// Adjacent elevation files, joined into one terrain.
    Tiles {
        /// Their paths, from the scenario's folder.
        paths: Vec<String>,
        /// The size of a cell in metres, in place of what the files say or leave out.
        #[serde(default)]
        cell_size: Option<f32>,
        /// The metres in one unit of height, likewise.
        #[serde(default)]
        height_scale: Option<f32>,
    },
}

impl TerrainSource {
    /// The paths that it is read from. Generated land has none.
    #[doc(hidden)]
    pub fn paths(&self) -> &[String] {
        match self {
            Self::File { path, .. } => std::slice::from_ref(path),
            Self::Tiles { paths, .. } => paths,
            Self::BuiltIn(_) | Self::Generated(_) => &[],
        }
    }

    /// Whether it is read from files, and so is a real place.
    #[doc(hidden)]
    pub fn is_read(&self) -> bool {
        !self.paths().is_empty()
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

    /// Refuses numbers that are not finite, or are absurdly large.
    pub fn check(&self) -> Result<(), Error> {
        match [self.x, self.y, self.up, self.bearing, self.pitch]
            .into_iter()
            .find(|number| !(-MAX_COORDINATE_M..=MAX_COORDINATE_M).contains(number))
        {
            Some(number) => Err(Error::parameter(
                "viewpoints",
                format!("has the number {number}, which is no place or angle"),
            )),
            None => Ok(()),
        }
    }
}

/// A strip of forest that is drawn from the side, in a profile diagram.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Transect {
    /// Its start, in metres east and north of the terrain's south-west corner.
    pub from: (f32, f32),
    /// Its end.
    pub to: (f32, f32),
    /// Its width in metres.
    #[serde(default = "Transect::default_width")]
    pub width: f32,
}

impl Transect {
    /// A transect of the usual width.
    pub fn new(from: (f32, f32), to: (f32, f32)) -> Self {
        Self { from, to, width: Self::default_width() }
    }

    fn default_width() -> f32 {
        10.0
    }

    fn check(&self) -> Result<(), Error> {
        const MAX_WIDTH_M: f32 = 100.0;
        let length_m = glam::Vec2::from(self.from).distance(self.to.into());
        if !(1.0..=MAX_COORDINATE_M).contains(&length_m) {
            Err(Error::parameter(
                "transect",
                format!("is {length_m} m long, but must be from 1 to {MAX_COORDINATE_M} m"),
            ))
        } else if !(self.width > 0.0 && self.width <= MAX_WIDTH_M) {
            Err(Error::parameter(
                "transect.width",
                format!("is {}, but must be above 0 and at most {MAX_WIDTH_M}", self.width),
            ))
        } else {
            Ok(())
        }
    }
}

/// A second future of a scenario. It shares the events that begin before its year, and has its own from then on.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Branch {
    /// The first year in which the two may differ.
    pub year: u32,
    /// Its events, none of which is before that year.
    #[serde(default)]
    pub events: Vec<Event>,
}

impl Branch {
    /// A branch that is the same as a scenario of these `events`, until either is changed.
    pub fn new(year: u32, events: &[Event]) -> Self {
        Self { year, events: events.iter().filter(|event| event.year >= year).cloned().collect() }
    }

    fn check(&self) -> Result<(), Error> {
        let mut years = self.events.iter().map(|event| event.year).chain([self.year]);
        if let Some(year) = years.find(|year| !(self.year..=LAST_YEAR).contains(year)) {
            let cause = format!("is {year}, but must be from the branch's year to {LAST_YEAR}");
            return Err(Error::parameter(if year == self.year { "year" } else { "events.year" }, cause));
        }
        self.events.iter().try_for_each(Event::check).map_err(|error| error.within("events"))
    }
}

/// All that decides a run: land, climate, growth area, species, seed and events.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Scenario {
    /// The version of the file format.
    pub version: u32,
    /// A line about it.
    pub description: String,
    /// A page that is shown beside the forest. A line that starts with `## ` is a heading, and a blank
    /// line ends a paragraph.
    pub lesson: String,
    /// The land.
    pub terrain: TerrainSource,
    /// Sun, wind and water.
    pub climate: Climate,
    /// Where plants grow. Left out, it is all of a small terrain or the central km² of a large one.
    pub area: Option<Area>,
    /// The names of built-in species, or the paths of species files from the scenario's folder.
    pub species: Vec<String>,
    /// What this scenario changes in the ecology of its species, by their names.
    pub changes: BTreeMap<String, EcologyOverrides>,
    /// The model of succession. Left out, it is the classic one.
    pub model: ForestModel,
    /// The rules of the classic model.
    pub rules: Rules,
    /// The random seed.
    pub seed: u64,
    /// Other random seeds for single processes.
    pub streams: Streams,
    /// What is done to the forest, and when.
    pub events: Vec<Event>,
    /// The year that it runs to, unless another is asked for.
    pub years: u32,
    /// Saved places to look from. In their order they are also the keyframes of a flight.
    pub viewpoints: Vec<Viewpoint>,
    /// The plot that the stand table and its charts measure. Left out, it is all of the growth area.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plot: Option<Area>,
    /// The strip that the profile diagram shows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transect: Option<Transect>,
    /// The path of a yield table that is laid over the charts, from the scenario's folder.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub yield_table: Option<String>,
    /// A second future, to compare with.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub branch: Option<Branch>,
}

impl Scenario {
    /// The newest file format version.
    pub const VERSION: u32 = 2;

    /// Its species with its changes to their ecology.
    #[doc(hidden)]
    pub fn changed(&self, species: &[Species]) -> Vec<Species> {
        let change = |species: &Species| match self.changes.get(&species.name) {
            Some(changes) => Species { ecology: changes.applied_to(&species.ecology), ..species.clone() },
            None => species.clone(),
        };
        species.iter().map(change).collect()
    }

    /// The scenario of its branch, if it has one.
    pub fn second_future(&self) -> Option<Self> {
        let branch = self.branch.as_ref()?;
        let shared = self.events.iter().filter(|event| event.year < branch.year);
        Some(Self { events: shared.chain(&branch.events).cloned().collect(), branch: None, ..self.clone() })
    }

    /// Finds the first parameter that is outside its limits.
    pub fn check(&self) -> Result<(), Error> {
        if let TerrainSource::Generated(landscape) = &self.terrain {
            landscape.check().map_err(|error| error.within("terrain"))?;
        }
        Region::new(self.area, &[])?;
        if matches!(self.terrain, TerrainSource::Tiles { .. }) && !self.terrain.is_read() {
            return Err(Error::parameter("terrain.paths", "is empty, but must name a file"));
        }
        if let TerrainSource::File { cell_size, height_scale, .. }
        | TerrainSource::Tiles { cell_size, height_scale, .. } = self.terrain
        {
            for (name, metres) in [("terrain.cell_size", cell_size), ("terrain.height_scale", height_scale)] {
                if let Some(metres) = metres.filter(|metres| !(metres.is_finite() && *metres > 0.0)) {
                    return Err(Error::parameter(name, format!("is {metres}, but must be above zero")));
                }
            }
        }
        if let Some(year) =
            self.events.iter().map(|event| event.year).chain([self.years]).find(|&year| year > LAST_YEAR)
        {
            let name = if year == self.years { "years" } else { "events.year" };
            return Err(Error::parameter(name, format!("is {year}, but must be from 0 to {LAST_YEAR}")));
        }
        self.events.iter().try_for_each(Event::check).map_err(|error| error.within("events"))?;
        self.branch.iter().try_for_each(Branch::check).map_err(|error| error.within("branch"))?;
        self.transect.iter().try_for_each(Transect::check)?;
        if Region::new(self.plot, &[]).is_err() {
            return Err(Error::parameter("plot", "must have a place, and a width and a height above zero"));
        }
        for (species, changes) in &self.changes {
            changes.check().map_err(|error| error.within(species).within("changes"))?;
        }
        if let Some(settings) = self.model.calibrated() {
            settings.check().map_err(|error| error.within("model"))?;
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
            lesson: String::new(),
            changes: BTreeMap::new(),
            streams: Streams::default(),
            events: Vec::new(),
            years: 180,
            model: ForestModel::Classic,
            rules: Rules::default(),
            seed: 1,
            viewpoints: Vec::new(),
            plot: None,
            transect: None,
            yield_table: None,
            branch: None,
        }
    }
}
