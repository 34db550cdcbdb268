//! A calibrated forest in one year.

use std::sync::Arc;

use glam::Vec2;

use super::burn::Burn;
use super::dead_tree::{DeadTree, PlantedWood};
use super::site::{ClimatePeriod, SiteClimate};
use super::species_tables::SpeciesTables;
use super::tree::Tree;
use crate::forest::calibration::Calibration;
use crate::forest::diagnosis::SiteConditions;
use crate::forest::plan::CalibratedPlan;
use crate::forest::population::Population;
use crate::forest::region::Footprint;
use crate::forest::{Habitat, Individual, Plan, Stand};
use crate::random::{Purpose, RandomStream};

pub(in crate::forest) type CalibratedForest = Population<Tree, CalibratedState>;

#[derive(Clone, Debug)]
pub(in crate::forest) struct CalibratedState {
    pub(super) plan: Arc<CalibratedPlan>,
    pub(super) tables: Arc<SpeciesTables>,
    /// Years of one climate share it.
    pub climate: Arc<SiteClimate>,
    /// Whether this year made `climate`, and so answers for its memory.
    owns_climate: bool,
    /// Of each site class, between this year and the next.
    pub(super) weather: Vec<SiteConditions>,
    pub(super) vigours: RandomStream,
    pub deadwood: Vec<DeadTree>,
    /// What this year's events have set.
    pub planted: Vec<PlantedWood>,
    /// The fires whose ground has not yet recovered.
    pub burns: Vec<Arc<Burn>>,
    pub(super) fences: Vec<Footprint>,
    pub stand: Stand,
}

impl CalibratedForest {
    /// Bare ground in `year`. The `earlier` climate is used if it has not changed.
    pub fn bare(
        habitat: Arc<Habitat>,
        plan: Arc<Plan>,
        calibrated: Arc<CalibratedPlan>,
        year: u32,
        earlier: Option<&Arc<SiteClimate>>,
    ) -> Self {
        let period = ClimatePeriod::of(&plan, &calibrated, year);
        let unchanged = earlier.filter(|climate| climate.period == period);
        let climate = unchanged.cloned().unwrap_or_else(|| {
            let altitudes = habitat.altitudes();
            Arc::new(SiteClimate::new(
                &habitat,
                (altitudes.lowest_m, altitudes.highest_m),
                &calibrated,
                period,
                year,
            ))
        });
        let state = CalibratedState {
            weather: climate
                .in_weather(&calibrated.climate.record.weather(plan.seed(Purpose::Weather), year)),
            vigours: RandomStream::new(plan.seed(Purpose::LifeSpan), Purpose::LifeSpan, 0),
            owns_climate: unchanged.is_none(),
            tables: Arc::new(SpeciesTables::new(&calibrated.species)),
            plan: calibrated,
            climate,
            deadwood: Vec::new(),
            planted: Vec::new(),
            burns: Vec::new(),
            fences: plan.fenced_in(year).map(|region| region.on(&habitat)).collect(),
            stand: Stand::default(),
        };
        Self::empty(habitat, plan, year, state)
    }

    #[inline(always)]
    pub(super) fn calibration(&self, species: u8) -> &Calibration {
        &self.model.plan.species[usize::from(species)].calibration
    }

    /// The share of the most palatable seedlings that deer browse at a place.
    #[inline(always)]
    pub(super) fn browsing_at(&self, place: Vec2) -> f32 {
        if self.model.fences.iter().any(|fence| fence.contains(place)) {
            0.0
        } else {
            self.model.plan.rules.browsing
        }
    }

    /// The site class of a place, unless it is in water, on no data or outside the growth area.
    pub(super) fn site_class(&self, place: Vec2) -> Option<u16> {
        let factors = self.habitat.site_factors(place)?;
        Some(self.model.climate.class_of(self.habitat.site(), self.habitat.corner() + place, &factors))
    }

    /// Gives trees that were read from a file their site classes. False if one has no ground to stand on.
    pub fn classify_trees(&mut self) -> bool {
        let classes: Option<Vec<u16>> = self.plants.iter().map(|tree| self.site_class(tree.place)).collect();
        let Some(classes) = classes else { return false };
        self.plants.iter_mut().zip(classes).for_each(|(tree, class)| tree.site_class = class);
        true
    }

    #[inline]
    pub fn individual(&self, tree: &Tree) -> Individual {
        Individual {
            id: tree.id,
            place: tree.place,
            species: tree.species,
            age: tree.age,
            height_m: tree.size.height_m,
            dbh_cm: Some(tree.size.dbh_cm),
            crown_radius_m: tree.crown.radius_m(),
            crown_base_m: tree.crown.base_m(),
            vigour: 1.0 - f32::from(tree.stress) / 255.0,
            relative_height: self.calibration(tree.species).relative_height(tree.size.height_m),
            drawn_crown_radius_m: tree.crown.radius_m(),
        }
    }

    /// The memory that it holds beside its trees.
    pub fn extra_bytes(&self) -> usize {
        let CalibratedState { climate, owns_climate, weather, deadwood, .. } = &self.model;
        usize::from(*owns_climate) * climate.memory_bytes()
            + size_of::<SpeciesTables>()
            + size_of_val(&weather[..])
            + deadwood.capacity() * size_of::<DeadTree>()
    }
}
