//! One plant's competition, growth and mortality, worked out on their own to explain them.

use super::Plant;
use super::mortality::RANDOM_CAUSES;
use super::state::ClassicForest;
use crate::forest::{Cause, ClassicDetails, Diagnosis, ModelDetails};
use crate::random::Purpose;

/// The competition, growth and mortality risks of a classic plant in the coming year.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Outlook {
    /// Of the more powerful plants whose crowns overlap its own, the one with the deepest shade, and of
    /// those the most powerful.
    pub dominator: Option<Plant>,
    /// How many such plants there are.
    pub dominators: usize,
    /// The share of full shade that it suffers.
    pub shade: f32,
    /// The height that it will gain if it lives.
    pub growth_m: f32,
    /// Its probability of dying of each random cause.
    pub risks: Vec<(Cause, f32)>,
}

/// How a classic plant died.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Death {
    /// The first year without it.
    pub year: u32,
    /// What killed it.
    pub cause: Cause,
    /// The plant as it stood the year before.
    pub plant: Plant,
    /// Its outlook then.
    pub outlook: Outlook,
}

impl ClassicForest {
    pub fn outlook(&self, plant: &Plant) -> Outlook {
        let own = self.crown(plant);
        let range_m = self.interaction_range_m();
        let near = self.plants_within(plant.place - range_m, plant.place + range_m);
        let dominators: Vec<_> =
            near.map(|other| (self.crown(other), other)).filter(|(crown, _)| crown.dominates(&own)).collect();
        let worst = dominators
            .iter()
            .max_by(|(a, _), (b, _)| a.shade_cast.total_cmp(&b.shade_cast).then(a.power.total_cmp(&b.power)));
        let shade = self.effective_shade(plant, worst.map_or(0.0, |(crown, _)| crown.shade_cast));
        let mut survival = 1.0;
        let risk = |hazard: f32| {
            let risk = survival * hazard;
            survival -= risk;
            risk
        };
        Outlook {
            dominator: worst.map(|&(_, other)| *other),
            dominators: dominators.len(),
            shade,
            growth_m: (self.grown_size(plant, shade) - plant.size) * self.ecology(plant).height,
            risks: RANDOM_CAUSES.into_iter().zip(self.hazards(plant, shade).map(risk)).collect(),
        }
    }

    pub fn diagnose(&self, plant: &Plant) -> Diagnosis {
        let outlook = self.outlook(plant);
        Diagnosis {
            plant: self.individual(plant),
            competitor: outlook.dominator.map(|other| self.individual(&other)),
            competitors: outlook.dominators,
            growth_m: outlook.growth_m,
            risks: outlook.risks,
            dies_of_age: plant.dies_of_age(),
            details: ModelDetails::Classic(ClassicDetails {
                site: self.site_factors(plant.place),
                suitability: plant.suitability(),
                power: self.power(plant),
                competitor_power: outlook.dominator.map(|other| self.power(&other)),
            }),
        }
    }

    /// What kills a plant on the way to `next`, the year after, if anything does.
    pub fn cause_of_death(&self, plant: &Plant, next: &Self) -> Option<Cause> {
        let shade = self.outlook(plant).shade;
        let grown = Plant { size: self.grown_size(plant, shade), ..*plant };
        self.mortality(plant, shade, self.random_stream(Purpose::Death))
            .or_else(|| next.death_by_event(plant.id, plant.place, next.height_m(&grown)))
    }
}
