//! A classic forest in one year, and the measures of its plants.

use std::sync::Arc;

use glam::Vec2;

use super::Plant;
use super::rates::{RateTables, SpeciesRates};
use crate::forest::population::Population;
use crate::forest::{Ecology, Habitat, Individual, Plan};
use crate::random::{Purpose, RandomStream};
use crate::terrain::Factors;

/// Crowns interlock, so one is drawn this much wider than the circle with which its plant competes.
pub(in crate::forest) const DRAWN_CROWN_SCALE: f32 = 1.7;

/// The share of a plant's height that is taken to be bare trunk.
const CROWN_BASE_SHARE: f32 = 0.25;

pub(in crate::forest) type ClassicForest = Population<Plant, ClassicState>;

/// What the classic model derives from the plan for one year.
#[derive(Clone, Debug)]
pub(in crate::forest) struct ClassicState {
    pub(super) rates: Vec<SpeciesRates>,
    pub(super) tables: Arc<RateTables>,
    pub(super) shift: FactorShift,
    pub(super) life_spans: RandomStream,
}

/// What the climate shifts so far have done to the site factors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct FactorShift {
    altitude_drop: f32,
    moisture_scale: f32,
}

impl ClassicForest {
    /// Bare ground in `year`.
    pub fn bare(habitat: Arc<Habitat>, plan: Arc<Plan>, year: u32) -> Self {
        let (warming_c, moisture_scale) = plan.climate_in(year);
        let rates: Vec<_> =
            plan.species.iter().map(|ecology| SpeciesRates::new(ecology, &plan.rules)).collect();
        let state = ClassicState {
            tables: Arc::new(RateTables::new(&rates, &plan.species)),
            rates,
            shift: FactorShift {
                altitude_drop: warming_c * habitat.site().altitude_per_degree(),
                moisture_scale,
            },
            life_spans: RandomStream::new(plan.seed(Purpose::LifeSpan), Purpose::LifeSpan, 0),
        };
        Self::empty(habitat, plan, year, state)
    }

    pub(super) fn ecology(&self, plant: &Plant) -> &Ecology {
        &self.plan.species[usize::from(plant.species)]
    }

    pub(super) fn rates(&self, plant: &Plant) -> &SpeciesRates {
        &self.model.rates[usize::from(plant.species)]
    }

    /// The site factors at a place in this year's climate.
    pub fn site_factors(&self, place: Vec2) -> Option<Factors> {
        let shift = self.model.shift;
        self.habitat.site_factors(place).map(|site| Factors {
            altitude: site.altitude - shift.altitude_drop,
            moisture: (site.moisture * shift.moisture_scale).min(1.0),
            ..site
        })
    }

    pub fn crown_radius_m(&self, plant: &Plant) -> f32 {
        plant.size * self.rates(plant).crown_radius_m
    }

    pub fn height_m(&self, plant: &Plant) -> f32 {
        plant.size * self.ecology(plant).height
    }

    #[inline]
    pub fn individual(&self, plant: &Plant) -> Individual {
        let height_m = self.height_m(plant);
        let crown_radius_m = self.crown_radius_m(plant);
        Individual {
            id: plant.id,
            place: plant.place,
            species: plant.species,
            age: plant.age,
            height_m,
            dbh_cm: None,
            crown_radius_m,
            crown_base_m: CROWN_BASE_SHARE * height_m,
            vigour: plant.vigour(),
            relative_height: plant.size,
            drawn_crown_radius_m: DRAWN_CROWN_SCALE * crown_radius_m,
        }
    }
}
