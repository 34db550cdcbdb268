//! Events as a scenario holds them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Dab;
use super::region::Region;
use crate::Error;
use crate::parameter::{self, Field, Parameters};
use crate::terrain::Area;

parameters! {
    /// Fells plants, whatever their species.
    pub struct ClearCut {
        /// Plants that are lower than this are left standing.
        least_height: f32 = 0.0 => "Taller than", "m", 0..=30, within 0..=200;
        /// The share of the others that is felled. Below 1 this is a thinning, or leaves seed trees.
        share: f32 = 1.0 => "Share felled", "", 0..=1;
    }
}

parameters! {
    /// A fire, which is likeliest to kill low plants.
    pub struct Fire {
        /// The chance that it kills a seedling.
        severity: f32 = 1.0 => "Severity", "", 0..=1;
        /// A plant of this height has half that chance, and taller ones less.
        flame_height: f32 = 15.0 => "Flame height", "m", 1..=60, within 0.01..=1000;
    }
}

parameters! {
    /// A storm, which is likeliest to throw tall plants on exposed ground.
    pub struct Windthrow {
        /// The chance that it throws a tree of 20 m that has no shelter. The chance goes with the square
        /// of a plant's height and with the wind factor of its place.
        strength: f32 = 0.8 => "Strength", "", 0..=2, within 0..=100;
    }
}

parameters! {
    /// A lasting change of climate over all the land.
    pub struct ClimateShift {
        /// Each degree makes every place like one that is 154 m lower. Below zero it is cooler.
        warmer: f32 = 1.0 => "Warmer", "°C", -3..=3, within -30..=30;
        /// The share of its moisture that the soil loses. Below zero it is wetter.
        drier: f32 = 0.0 => "Drier", "", -1..=1;
        /// The years over which the change comes.
        years: u32 = 1 => "Over years", "years", 1..=100, within 1..=100_000;
    }
}

parameters! {
    /// Plants of one species and age.
    pub struct Planting {
        /// The name of one of the scenario's species.
        species: String = String::new() => "Species";
        /// How many are set on a hectare.
        per_hectare: f32 = 400.0 => "Density", "/ha", 1..=20_000, within 0..=1_000_000;
        /// Their age. They are as large as if they had grown there in the open.
        age: u32 = 5 => "Age", "years", 0..=100, within 0..=60_000;
        /// A picture that is stretched over the area, north up. White gets the full density and black
        /// none, evenly spaced. With no picture the plants fall at random.
        image: Option<String> = None => "Density image";
    }
}

choices! {
    /// What the coordinates in a table of stems mean.
    pub enum Placement {
        /// As on the map, but on generated land centred unless the stems lie on it.
        Automatic,
        /// They are the terrain's map coordinates.
        Map,
        /// They are metres, and the plot goes on dry ground near the middle of the area.
        Centred,
    }
}

/// Plants from a table with a row for each stem.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct StemTable {
    /// The table's path, from the scenario's folder.
    pub path: String,
    /// What its coordinates mean.
    pub placing: Placement,
    /// The species that each code stands for. The code `*` is any other, and an empty name leaves the
    /// stems out.
    pub species: BTreeMap<String, String>,
    /// The heading of the column for any role, such as `x`, `species` or `diameter`, that is not found by its
    /// usual names. An empty heading says that there is no such column.
    pub columns: BTreeMap<String, String>,
    /// The unit of the column of any role, such as `mm` for `diameter`, in place of what is detected.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub units: BTreeMap<String, String>,
    /// Which of several censuses to take. Left out, it is the last.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub census: Option<String>,
    /// Which of several plots to take. Left out, it is all of them, or the first if each has coordinates of its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plot: Option<String>,
    /// Whether the table is read by the rules of saved runs of version 1, so that such a run replays exactly.
    #[doc(hidden)]
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub version_1_rules: bool,
}

impl Default for StemTable {
    fn default() -> Self {
        Self {
            path: String::new(),
            placing: Placement::Automatic,
            species: BTreeMap::new(),
            columns: BTreeMap::new(),
            units: BTreeMap::new(),
            census: None,
            plot: None,
            version_1_rules: false,
        }
    }
}

/// What happens in an event.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum EventKind {
    /// Felling.
    ClearCut(ClearCut),
    /// A fire.
    Fire(Fire),
    /// A storm.
    Windthrow(Windthrow),
    /// Planting.
    Planting(Planting),
    /// Plants from a table.
    Stems(StemTable),
    /// A change of climate.
    Climate(ClimateShift),
}

impl EventKind {
    /// One of each kind, with its defaults.
    #[doc(hidden)]
    pub fn kinds() -> Vec<Self> {
        vec![
            Self::ClearCut(ClearCut::default()),
            Self::Fire(Fire::default()),
            Self::Windthrow(Windthrow::default()),
            Self::Planting(Planting::default()),
            Self::Stems(StemTable::default()),
            Self::Climate(ClimateShift::default()),
        ]
    }

    /// Its name in files, its name for people, and what it does.
    #[doc(hidden)]
    pub fn describe(&self) -> [&'static str; 3] {
        match self {
            Self::ClearCut(_) => ["ClearCut", "Clear-cut", ClearCut::HELP],
            Self::Fire(_) => ["Fire", "Fire", Fire::HELP],
            Self::Windthrow(_) => ["Windthrow", "Windthrow", Windthrow::HELP],
            Self::Planting(_) => ["Planting", "Planting", Planting::HELP],
            Self::Stems(_) => ["Stems", "Table of stems", "Plants from a table with a row for each stem."],
            Self::Climate(_) => ["Climate", "Climate shift", ClimateShift::HELP],
        }
    }
}

impl Parameters for EventKind {
    fn fields(&mut self) -> Vec<Field<'_>> {
        match self {
            Self::ClearCut(cut) => cut.fields(),
            Self::Fire(fire) => fire.fields(),
            Self::Windthrow(storm) => storm.fields(),
            Self::Planting(planting) => planting.fields(),
            Self::Stems(_) => Vec::new(),
            Self::Climate(shift) => shift.fields(),
        }
    }
}

/// Something that is done to the forest at the end of a year. Those of year 0 make its start.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Event {
    /// The first year that shows it.
    #[serde(default)]
    pub year: u32,
    /// What happens.
    pub what: EventKind,
    /// Where. Left out, it is all of the growth area.
    #[serde(default)]
    pub area: Option<Area>,
    /// The dabs of a brush stroke. If there are any, it happens only under them.
    #[serde(default)]
    pub brush: Vec<Dab>,
}

impl Event {
    /// An event over all of the growth area.
    pub fn new(year: u32, what: EventKind) -> Self {
        Self { year, what, area: None, brush: Vec::new() }
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        Region::new(self.area, &self.brush)?;
        parameter::check(&self.what).map_err(|error| error.within(self.what.describe()[0]))
    }
}
