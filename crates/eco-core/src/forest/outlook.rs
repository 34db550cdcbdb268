//! Why one plant fares as it does.

use super::{Cause, Forest, Plant};
use crate::random::Purpose;

/// What the coming year holds for a plant.
#[derive(Clone, Debug, PartialEq)]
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
    /// Its chance of dying of each cause that is left to chance.
    pub risks: Vec<(Cause, f32)>,
}

/// How a plant died.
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

impl Forest {
    /// The coming year of one of this forest's plants, apart from any event.
    pub fn outlook(&self, plant: &Plant) -> Outlook {
        let own = self.crown(plant);
        let near = self.plants_within(plant.place - self.reach_m(), plant.place + self.reach_m());
        let rivals: Vec<_> =
            near.map(|rival| (self.crown(rival), rival)).filter(|(crown, _)| crown.dominates(&own)).collect();
        let worst = rivals
            .iter()
            .max_by(|(a, _), (b, _)| a.cast.total_cmp(&b.cast).then(a.power.total_cmp(&b.power)));
        let shade = self.shade_felt(plant, worst.map_or(0.0, |(crown, _)| crown.cast));
        let mut survival = 1.0;
        let risk = |hazard: f32| {
            let risk = survival * hazard;
            survival -= risk;
            risk
        };
        Outlook {
            dominator: worst.map(|&(_, rival)| *rival),
            dominators: rivals.len(),
            shade,
            growth_m: (self.grown_size(plant, shade) - plant.size) * self.ecology(plant).height,
            risks: Cause::BY_CHANCE.into_iter().zip(self.hazards(plant, shade).map(risk)).collect(),
        }
    }

    /// How one of this forest's plants dies on the way to `next`, the year after, if it does.
    pub(super) fn death_of(&self, plant: &Plant, next: &Self) -> Option<Death> {
        let outlook = self.outlook(plant);
        let grown = Plant { size: self.grown_size(plant, outlook.shade), ..*plant };
        let by_event = || {
            (0..)
                .zip(next.plan.events_in(next.year))
                .find_map(|(number, event)| next.killer(number, event)(&grown))
        };
        let cause = self.death(plant, outlook.shade, self.occasion(Purpose::Death)).or_else(by_event)?;
        Some(Death { year: next.year, cause, plant: *plant, outlook })
    }
}
