//! The resolved inputs of a run, apart from its habitat.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::event::Repeat;
use super::region::Region;
use super::settings::check_site_index;
use super::{
    CalibratedRules, Calibration, ClearCut, ClimateShift, Dab, Ecology, EventKind, Fire, Stem, TreeMark,
    Windthrow,
};
use crate::random::Purpose;
use crate::terrain::Area;
use crate::weather::StationClimate;
use crate::{Error, LimitError, Picture, parameter};

/// The most species that a forest may hold.
const MAX_SPECIES: usize = 32;

parameters! {
    /// The rules of the classic model that hold for all species.
    pub struct Rules {
        /// The yearly mortality from a site factor that is wholly unsuitable.
        stress: f32 = 0.05 => "Stress", "", 0..=0.3, within 0..=1;
        /// Plants are strongest in the middle of their lives, and weak when young or old. This keeps
        /// old trees from holding their ground to the last.
        mid_life_peak: bool = false => "Mid-life peak";
        /// How much a species is weakened by its own share of all cover. This keeps one species from
        /// flooding the map.
        crowding: f32 = 0.0 => "Crowding", "", 0..=1;
        /// A dominated plant suffers by how deep a shade its neighbour casts and how well it bears
        /// shade itself. Off, all shade is alike.
        shade: bool = false => "Graded shade";
    }
}

/// Random seeds for single processes, in place of the scenario's. Holding some fixed shows what the others do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Streams {
    /// How many seedlings each parent has.
    pub fecundity: Option<u64>,
    /// Where they fall.
    pub dispersal: Option<u64>,
    /// The seeds that come from outside.
    pub seed_rain: Option<u64>,
    /// Each plant's life span, or in the calibrated model its vigour.
    pub life_span: Option<u64>,
    /// Mortality from shade and from the site.
    pub death: Option<u64>,
    /// Where plantings fall, and which plants a fire or a storm takes.
    pub events: Option<u64>,
}

/// An event as the model takes it, with species by position and files already read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum EventAction {
    /// Felling.
    ClearCut(ClearCut),
    /// A fire.
    Fire(Fire),
    /// A storm.
    Windthrow(Windthrow),
    /// A change of climate, which holds everywhere.
    Climate(ClimateShift),
    /// Plants of one species and age.
    Planting {
        /// The position of their species.
        species: usize,
        /// How many are set on a hectare, or on a white hectare of `density`.
        per_hectare: f32,
        /// Their age in years.
        age: u32,
        /// A picture that is stretched over the area, whose brightness is the share that is set.
        density: Option<Arc<Picture>>,
    },
    /// Plants of known place and size.
    Stems(Arc<Vec<Stem>>),
    /// Any kind of event that only the calibrated model has.
    #[doc(hidden)]
    Calibrated(CalibratedAction),
}

/// An event that only the calibrated model has.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct CalibratedAction {
    pub(super) what: EventKind,
    pub(super) species: Vec<usize>,
    pub(super) trees: Vec<TreeMark>,
    /// Whether it is the second part of a shelterwood.
    pub(super) is_final_felling: bool,
}

impl CalibratedAction {
    /// `species` are the positions of [`EventKind::species`], and `trees` those that the event names.
    pub fn new(what: EventKind, species: Vec<usize>, trees: Vec<TreeMark>) -> Self {
        Self { what, species, trees, is_final_felling: false }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct ScheduledEvent {
    pub year: u32,
    pub region: Region,
    pub action: EventAction,
    repeat: Option<Repeat>,
}

impl ScheduledEvent {
    /// The last year up to `year` in which it happens.
    fn latest_by(&self, year: u32) -> Option<u32> {
        let since = year.checked_sub(self.year)?;
        let Some(Repeat { every, until }) = self.repeat else { return Some(self.year) };
        Some(self.year + since.min(until.saturating_sub(self.year)) / every.max(1) * every)
    }
}

/// One species as the calibrated model takes it.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct CalibratedSpecies {
    /// Its own parameters, or those that it borrows.
    pub calibration: Calibration,
    /// Its site index everywhere, in place of what the climate gives.
    pub site_index_m: Option<f32>,
}

/// What a plan adds for the calibrated model.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct CalibratedPlan {
    /// The weather.
    pub climate: StationClimate,
    /// Soil, regeneration and browsing.
    pub rules: CalibratedRules,
    /// In the order of the plan's species.
    pub species: Vec<CalibratedSpecies>,
}

/// Model, species, rules, seeds and events.
#[derive(Clone, Debug, PartialEq)]
pub struct Plan {
    pub(super) species: Vec<Ecology>,
    pub(super) rules: Rules,
    /// If there is none, the model is the classic one.
    pub(super) calibrated: Option<Arc<CalibratedPlan>>,
    seed: u64,
    streams: Streams,
    /// In order of year, and within a year in the order given.
    events: Vec<ScheduledEvent>,
    /// It decides only whether a year is refused, and not what the year holds.
    pub(super) memory_limit_bytes: Option<usize>,
}

impl Plan {
    /// A plan of the classic model with no events.
    pub fn new(species: Vec<Ecology>, rules: Rules, seed: u64) -> Result<Self, Error> {
        if species.len() > MAX_SPECIES {
            return Err(LimitError::Species { count: species.len(), limit: MAX_SPECIES }.into());
        }
        species.iter().try_for_each(Ecology::check)?;
        parameter::check(&rules)?;
        Ok(Self {
            species,
            rules,
            calibrated: None,
            seed,
            streams: Streams::default(),
            events: Vec::new(),
            memory_limit_bytes: None,
        })
    }

    /// Changes to the calibrated model.
    #[doc(hidden)]
    pub fn with_calibrated(self, calibrated: CalibratedPlan) -> Result<Self, Error> {
        if calibrated.species.len() != self.species.len() {
            return Err(Error::parameter("calibrations", "must be as many as the species"));
        }
        parameter::check(&calibrated.rules)?;
        calibrated
            .species
            .iter()
            .filter_map(|species| species.site_index_m)
            .try_for_each(check_site_index)?;
        Ok(Self { calibrated: Some(Arc::new(calibrated)), ..self })
    }

    /// What it holds for the calibrated model, if that is its model.
    #[doc(hidden)]
    pub fn calibrated(&self) -> Option<&CalibratedPlan> {
        self.calibrated.as_deref()
    }

    /// Has a year refused if it would take more than this.
    #[doc(hidden)]
    pub fn set_memory_limit(&mut self, bytes: Option<usize>) {
        self.memory_limit_bytes = bytes;
    }

    /// Gives some random streams seeds of their own.
    pub fn with_streams(self, streams: Streams) -> Self {
        Self { streams, ..self }
    }

    /// Adds an event at the end of `year`. It reaches what is both in `area` and under `brush`, where
    /// those are given.
    pub fn schedule(
        &mut self,
        year: u32,
        area: Option<Area>,
        brush: &[Dab],
        action: EventAction,
    ) -> Result<(), Error> {
        self.schedule_repeating(year, None, area, brush, action)
    }

    /// [`Self::schedule`] for an event that may happen again.
    #[doc(hidden)]
    pub fn schedule_repeating(
        &mut self,
        year: u32,
        repeat: Option<Repeat>,
        area: Option<Area>,
        brush: &[Dab],
        action: EventAction,
    ) -> Result<(), Error> {
        let known = |species: usize| match self.species.len() {
            count if species < count => Ok(()),
            count => Err(Error::parameter("species", format!("is {species}, but there are only {count}"))),
        };
        match &action {
            EventAction::ClearCut(cut) => parameter::check(cut),
            EventAction::Fire(fire) => parameter::check(fire),
            EventAction::Windthrow(storm) => parameter::check(storm),
            EventAction::Climate(shift) => parameter::check(shift),
            EventAction::Planting { species, .. } => known(*species),
            EventAction::Stems(stems) => stems.iter().try_for_each(|stem| known(stem.species)),
            EventAction::Calibrated(action) => {
                action.what.check().and(action.species.iter().try_for_each(|&species| known(species)))
            }
        }?;
        let event = ScheduledEvent { year, region: Region::new(area, brush)?, action, repeat };
        if let EventAction::Calibrated(action) = &event.action
            && let EventKind::Shelterwood(shelterwood) = &action.what
        {
            let later = |year: u32| year.saturating_add(shelterwood.years);
            self.insert(ScheduledEvent {
                year: later(year),
                region: event.region.clone(),
                action: EventAction::Calibrated(CalibratedAction {
                    is_final_felling: true,
                    ..action.clone()
                }),
                repeat: repeat.map(|repeat| Repeat { until: later(repeat.until), ..repeat }),
            });
        }
        self.insert(event);
        Ok(())
    }

    fn insert(&mut self, event: ScheduledEvent) {
        let after = self.events.partition_point(|other| other.year <= event.year);
        self.events.insert(after, event);
    }

    /// The species, in the order by which plants name them.
    pub fn species(&self) -> &[Ecology] {
        &self.species
    }

    /// The height of a full-grown plant of a species.
    #[doc(hidden)]
    pub fn full_height_m(&self, species: u8) -> f32 {
        match &self.calibrated {
            Some(plan) => plan.species[usize::from(species)].calibration.full_height_m(),
            None => self.species[usize::from(species)].height,
        }
    }

    pub(super) fn seed(&self, purpose: Purpose) -> u64 {
        let own = match purpose {
            Purpose::Fecundity => self.streams.fecundity,
            Purpose::Dispersal | Purpose::Establishment => self.streams.dispersal,
            Purpose::SeedRain => self.streams.seed_rain,
            Purpose::LifeSpan => self.streams.life_span,
            Purpose::Death | Purpose::Browsing | Purpose::Beetles => self.streams.death,
            Purpose::Weather => None,
            _ => self.streams.events,
        };
        own.unwrap_or(self.seed)
    }

    pub(super) fn events_in(&self, year: u32) -> impl Iterator<Item = &ScheduledEvent> {
        self.events.iter().filter(move |event| event.latest_by(year) == Some(year))
    }

    /// The ground that is fenced from `year` to the next.
    pub(super) fn fenced_in(&self, year: u32) -> impl Iterator<Item = &Region> {
        let is_standing = move |event: &&ScheduledEvent| match &event.action {
            EventAction::Calibrated(CalibratedAction { what: EventKind::Fence(fence), .. }) => {
                event.latest_by(year).is_some_and(|built| year - built < fence.years)
            }
            _ => false,
        };
        self.events.iter().filter(is_standing).map(|event| &event.region)
    }

    /// The degrees by which it is warmer in `year`, and the share of the soil's moisture, or in the
    /// calibrated model of the precipitation, that is left.
    pub(super) fn climate_in(&self, year: u32) -> (f32, f32) {
        self.events.iter().fold((0.0, 1.0), |(warmer, moisture), event| match &event.action {
            EventAction::Climate(shift) if event.year <= year => {
                let done = ((year - event.year + 1) as f32 / shift.years as f32).min(1.0);
                (warmer + shift.warmer * done, moisture * (1.0 - shift.drier * done))
            }
            _ => (warmer, moisture),
        })
    }

    /// The first year in which the two plans give different forests, if they ever do.
    pub(super) fn first_year_unlike(&self, other: &Self) -> Option<u32> {
        if (&self.species, &self.rules, &self.calibrated, self.seed, self.streams)
            != (&other.species, &other.rules, &other.calibrated, other.seed, other.streams)
        {
            return Some(0);
        }
        let shared = self.events.iter().zip(&other.events).take_while(|(a, b)| a == b).count();
        self.events.get(shared).into_iter().chain(other.events.get(shared)).map(|event| event.year).min()
    }
}
