//! A run in one year, with all that has been measured on it.

use eco_core::Species;
use eco_core::forest::{Event, Forest, Individual, Record, Scenario, Stand, Transect};
use eco_core::terrain::Area;
use eco_io::yield_table::YieldTable;
use glam::Vec2;

use super::memo::Shared;

/// One of the two futures of a scenario that has a branch.
#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Future {
    /// The scenario itself
    #[default]
    A,
    /// Its branch
    B,
}

impl Future {
    pub fn letter(self) -> &'static str {
        match self {
            Self::A => "A",
            Self::B => "B",
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::A => Self::B,
            Self::B => Self::A,
        }
    }

    /// The events that belong to it alone, and the first year that they may have.
    pub fn own_events(self, scenario: &mut Scenario) -> (&mut Vec<Event>, u32) {
        match scenario.branch.as_mut().filter(|_| self == Self::B) {
            Some(branch) => (&mut branch.events, branch.year),
            None => (&mut scenario.events, 0),
        }
    }

    /// Its own scenario. With no branch, both are the same.
    pub fn of(self, scenario: &Scenario) -> Scenario {
        scenario.second_future().filter(|_| self == Self::B).unwrap_or_else(|| scenario.clone())
    }
}

/// Those of future A, and then B's own.
pub fn events_of_both_futures(scenario: &Scenario) -> impl Iterator<Item = &Event> {
    scenario.events.iter().chain(scenario.branch.iter().flat_map(|branch| &branch.events))
}

#[derive(Clone, PartialEq)]
pub struct PlotResults {
    /// The part of the plot that lies in the growth area.
    pub area: Area,
    /// From year 0, as far as they have been measured.
    pub stands: Shared<Vec<Stand>>,
    pub now: Shared<Stand>,
}

#[derive(Clone, PartialEq)]
pub struct RunResults {
    pub forest: Shared<Forest>,
    /// Of all the years that the run has reached.
    pub history: Shared<Vec<Record>>,
    /// With the scenario's changes.
    pub species: Vec<Species>,
    pub plot: Option<PlotResults>,
    pub transect: Option<Transect>,
    pub yield_table: Option<Shared<YieldTable>>,
    /// The picked tree in each year of its life.
    pub tree: Option<Shared<Vec<(u32, Individual)>>>,
}

impl RunResults {
    /// The plot, or else the growth area.
    pub fn measured_area(&self) -> Area {
        self.plot.as_ref().map_or(self.forest.habitat().area(), |plot| plot.area)
    }

    /// A test of whether a place lies in the measured area.
    pub fn is_measured(&self) -> impl Fn(Vec2) -> bool + use<> {
        let bounds = self.plot.as_ref().map(|plot| self.forest.habitat().bounds_of(&plot.area));
        move |place| bounds.is_none_or(|[low, high]| (place.cmpge(low) & place.cmplt(high)).all())
    }

    /// The figures of the measured area in each year from 0. The classic model has none.
    pub fn stands(&self) -> Vec<&Stand> {
        match &self.plot {
            Some(plot) => plot.stands.iter().collect(),
            None => self.history.iter().filter_map(|record| record.stand.as_ref()).collect(),
        }
    }

    /// Those of the years up to the present.
    pub fn stands_so_far(&self) -> Vec<&Stand> {
        let mut stands = self.stands();
        stands.truncate(self.forest.year() as usize + 1);
        stands
    }

    /// Those of the present year.
    pub fn stand(&self) -> Option<&Stand> {
        self.plot.as_ref().map(|plot| &*plot.now).or(self.forest.stand())
    }

    pub fn names(&self) -> Vec<&str> {
        self.species.iter().map(|species| species.name.as_str()).collect()
    }

    /// The same without the years after the present.
    pub fn up_to_now(mut self) -> Self {
        let years = self.forest.year() as usize + 1;
        self.history = Shared::new(self.history.iter().take(years).cloned().collect());
        if let Some(plot) = &mut self.plot {
            plot.stands = Shared::new(plot.stands.iter().take(years).cloned().collect());
        }
        self
    }
}
