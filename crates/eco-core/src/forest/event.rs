//! Events as a scenario holds them.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::region::Region;
use super::{
    Dab, Felling, Fence, GroupFelling, Habitat, ModelKind, RowPlanting, Shelterwood, Storm, TargetDiameter,
    Thinning, ThinningMethod, TreeMark, Wildfire,
};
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
    /// A thinning. This and the kinds below need the calibrated model.
    Thinning(Thinning),
    /// Target-diameter felling.
    TargetDiameter(TargetDiameter),
    /// A seeding cut, and later the final felling.
    Shelterwood(Shelterwood),
    /// Group felling.
    GroupFelling(GroupFelling),
    /// Felling of marked trees.
    Felling(Felling),
    /// Planting in rows.
    Rows(RowPlanting),
    /// A fence against browsing.
    Fence(Fence),
    /// A fire that spreads from a point.
    Wildfire(Wildfire),
    /// A storm with a direction and a speed.
    Storm(Storm),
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
            Self::Thinning(Thinning::default()),
            Self::TargetDiameter(TargetDiameter::default()),
            Self::Shelterwood(Shelterwood::default()),
            Self::GroupFelling(GroupFelling::default()),
            Self::Felling(Felling::default()),
            Self::Rows(RowPlanting::default()),
            Self::Fence(Fence::default()),
            Self::Wildfire(Wildfire::default()),
            Self::Storm(Storm::default()),
        ]
    }

    /// Whether it has any effect in a model.
    #[doc(hidden)]
    pub fn acts_in(&self, model: ModelKind) -> bool {
        let is_of_both = matches!(
            self,
            Self::ClearCut(_)
                | Self::Fire(_)
                | Self::Windthrow(_)
                | Self::Planting(_)
                | Self::Stems(_)
                | Self::Climate(_)
        );
        is_of_both || model == ModelKind::Calibrated
    }

    /// Whether it can happen at intervals.
    #[doc(hidden)]
    pub fn can_repeat(&self) -> bool {
        !matches!(self, Self::Stems(_) | Self::Climate(_) | Self::Felling(_))
    }

    /// The species that it plants, or to which it is limited.
    #[doc(hidden)]
    pub fn species(&self) -> &[String] {
        match self {
            Self::Planting(planting) => std::slice::from_ref(&planting.species),
            Self::Thinning(thinning) => &thinning.species,
            Self::TargetDiameter(felling) => &felling.species,
            Self::Rows(rows) => &rows.species,
            _ => &[],
        }
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        match self {
            Self::Thinning(Thinning { method, stems: None, basal_area: None, .. })
                if *method != ThinningMethod::FutureTrees =>
            {
                Err(Error::parameter("stems", "or `basal_area` must say how much is left"))
            }
            Self::Rows(rows) if rows.species.is_empty() => {
                Err(Error::parameter("species", "is empty, but must name a species"))
            }
            _ => parameter::check(self),
        }
        .map_err(|error| error.within(self.describe()[0]))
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
            Self::Thinning(_) => ["Thinning", "Thinning", Thinning::HELP],
            Self::TargetDiameter(_) => ["TargetDiameter", "Target diameter", TargetDiameter::HELP],
            Self::Shelterwood(_) => ["Shelterwood", "Shelterwood", Shelterwood::HELP],
            Self::GroupFelling(_) => ["GroupFelling", "Group felling", GroupFelling::HELP],
            Self::Felling(_) => ["Felling", "Felling", Felling::HELP],
            Self::Rows(_) => ["Rows", "Planting in rows", RowPlanting::HELP],
            Self::Fence(_) => ["Fence", "Fence", Fence::HELP],
            Self::Wildfire(_) => ["Wildfire", "Wildfire", Wildfire::HELP],
            Self::Storm(_) => ["Storm", "Storm", Storm::HELP],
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
            Self::Thinning(thinning) => thinning.fields(),
            Self::TargetDiameter(felling) => felling.fields(),
            Self::Shelterwood(felling) => felling.fields(),
            Self::GroupFelling(felling) => felling.fields(),
            Self::Felling(felling) => felling.fields(),
            Self::Rows(rows) => rows.fields(),
            Self::Fence(fence) => fence.fields(),
            Self::Wildfire(fire) => fire.fields(),
            Self::Storm(storm) => storm.fields(),
        }
    }
}

/// How an event repeats.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(hidden)]
pub struct Repeat {
    /// The years from one time to the next.
    pub every: u32,
    /// The last year in which it may happen.
    pub until: u32,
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
    /// The years after which it happens again. Left out, it happens once.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub every: Option<u32>,
    /// The last year in which it may happen again.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub until: Option<u32>,
    /// The trees that a `Felling` takes, or the future trees of a `Thinning`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub trees: Vec<TreeMark>,
}

impl Event {
    /// An event over all of the growth area.
    pub fn new(year: u32, what: EventKind) -> Self {
        Self { year, what, area: None, brush: Vec::new(), every: None, until: None, trees: Vec::new() }
    }

    /// How it repeats, if it does.
    #[doc(hidden)]
    pub fn repeat(&self) -> Option<Repeat> {
        self.every.map(|every| Repeat { every, until: self.until.unwrap_or(u32::MAX) })
    }

    /// The years in which it happens, up to `last`.
    #[doc(hidden)]
    pub fn years(&self, last: u32) -> impl Iterator<Item = u32> {
        let last = self.repeat().map_or(self.year, |repeat| repeat.until.max(self.year)).min(last);
        (self.year..=last).step_by(self.every.unwrap_or(1).max(1) as usize)
    }

    /// The place at which it starts, if it is a fire that spreads.
    #[doc(hidden)]
    pub fn ignition(&self, habitat: &Habitat) -> Option<glam::Vec2> {
        let EventKind::Wildfire(fire) = &self.what else { return None };
        Some(fire.ignition(habitat, &Region::new(self.area, &self.brush).ok()?.on(habitat)))
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        Region::new(self.area, &self.brush)?;
        let name = self.what.describe()[0];
        let takes_trees = matches!(self.what, EventKind::Felling(_) | EventKind::Thinning(_));
        match (self.every, self.until) {
            (Some(0), _) => Err(Error::parameter("every", "is 0, but must be 1 or more")),
            (Some(_), _) if !self.what.can_repeat() => {
                Err(Error::parameter("every", format!("is given, but `{name}` happens only once")))
            }
            (None, Some(_)) => Err(Error::parameter("until", "needs `every`")),
            (_, Some(until)) if until < self.year => Err(Error::parameter(
                "until",
                format!("is {until}, which is before the event's year {}", self.year),
            )),
            _ if !takes_trees && !self.trees.is_empty() => Err(Error::parameter(
                "trees",
                format!("is for `Felling` and `Thinning`, and not for `{name}`"),
            )),
            _ => self.what.check(),
        }
    }
}
