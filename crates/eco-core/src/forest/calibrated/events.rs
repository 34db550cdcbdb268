//! What an event does to a calibrated forest: the trees that it kills, what they leave, and the trees that it sets.

use std::collections::HashMap;
use std::sync::Arc;

use glam::Vec2;
use rayon::prelude::*;

use super::burn::Burn;
use super::dead_tree::{DeadTree, PlantedWood};
use super::fire::DEADWOOD_CONSUMED;
use super::marking::{self, Candidate};
use super::state::CalibratedForest;
use super::tree::Tree;
use crate::Error;
use crate::forest::plan::{CalibratedAction, ScheduledEvent};
use crate::forest::region::Footprint;
use crate::forest::{Cause, EventAction, EventKind, Stand};
use crate::random::{Purpose, hash_unit};

/// A tree is taken for a marked one within this distance of the mark.
const MARK_TOLERANCE_M: f32 = 0.5;

/// Thrown trees lie within this angle of the wind.
const THROW_SCATTER_DEGREES: f32 = 25.0;

/// The trees that an event kills, and what becomes of them.
#[derive(Default)]
pub(super) struct Damage {
    /// For each tree.
    pub causes: Vec<Option<Cause>>,
    is_harvested: bool,
    /// The compass bearing toward which they fall.
    downwind: Option<f32>,
    /// The positions in the deadwood of the snags that fall too.
    fallen_snags: Vec<usize>,
    burn: Option<Burn>,
}

impl CalibratedForest {
    /// Applies this year's events in order, and takes the inventory. `before` is last year's stand.
    pub fn finish_year(&mut self, before: Option<&Stand>) -> Result<(), Error> {
        for (number, event) in (0..).zip(self.plan.clone().events_in(self.year)) {
            self.apply_event(number, event, self.damage(number, event))?;
        }
        self.take_inventory();
        self.model.stand.set_flows(before);
        Ok(())
    }

    /// What this year's event of a `number` would kill.
    pub(super) fn damage(&self, number: u64, event: &ScheduledEvent) -> Damage {
        let prevailing = self.habitat.site().wind_from();
        let EventAction::Calibrated(action) = &event.action else {
            return Damage {
                causes: self.event_causes(number, event, |tree| tree.size.height_m),
                is_harvested: matches!(event.action, EventAction::ClearCut(_)),
                downwind: matches!(event.action, EventAction::Windthrow(_)).then_some(prevailing + 180.0),
                ..Damage::default()
            };
        };
        let footprint = event.region.on(&self.habitat);
        let key = self.random_stream(Purpose::Events).key(number);
        match &action.what {
            EventKind::Storm(storm) => {
                let wind_from = storm.wind_from.unwrap_or(prevailing);
                let thrown = self.thrown(storm, wind_from, &footprint, key);
                Damage {
                    fallen_snags: self.thrown_snags(&thrown, &footprint, key),
                    causes: thrown
                        .into_iter()
                        .map(|is_thrown| is_thrown.then_some(Cause::Windthrow))
                        .collect(),
                    is_harvested: storm.salvage,
                    downwind: Some(wind_from + 180.0),
                    burn: None,
                }
            }
            EventKind::Wildfire(fire) => {
                let burn = self.burn(fire, &footprint);
                let cause = |tree: &Tree| {
                    let risk = self.fire_mortality(tree, burn.scorch_height_m(tree.place)?);
                    (hash_unit(key, tree.id) < risk).then_some(Cause::Fire)
                };
                let causes = self.plants.par_iter().map(cause).collect();
                Damage { causes, burn: Some(burn), ..Damage::default() }
            }
            what => Damage {
                causes: self.marked(action, &footprint),
                is_harvested: !matches!(what, EventKind::Felling(felling) if felling.leave_lying),
                ..Damage::default()
            },
        }
    }

    /// The trees that a felling of any kind takes.
    fn marked(&self, action: &CalibratedAction, footprint: &Footprint) -> Vec<Option<Cause>> {
        let marks: HashMap<u64, Option<Vec2>> = action
            .trees
            .iter()
            .map(|mark| (mark.id, mark.at.map(|at| self.habitat.place_of(at.into()))))
            .collect();
        let is_named = |tree: &Tree| {
            marks
                .get(&tree.id)
                .is_some_and(|at| at.is_none_or(|at| at.distance(tree.place) < MARK_TOLERANCE_M))
        };
        if let EventKind::Felling(_) = action.what {
            let cause =
                |tree: &Tree| (is_named(tree) && footprint.contains(tree.place)).then_some(Cause::Felling);
            return self.plants.iter().map(cause).collect();
        }

        let is_stem = |tree: &Tree| tree.size.dbh_cm >= Stand::MIN_DBH_CM && footprint.contains(tree.place);
        let candidate = |tree: &Tree| Candidate {
            place: tree.place,
            dbh_cm: tree.size.dbh_cm,
            height_m: tree.size.height_m,
            age: tree.age,
            may_be_felled: action.species.is_empty() || action.species.contains(&tree.species.into()),
            is_named: is_named(tree),
        };
        let (positions, stems): (Vec<usize>, Vec<Candidate>) = self
            .plants
            .par_iter()
            .enumerate()
            .filter(|(_, tree)| is_stem(tree))
            .map(|(at, tree)| (at, candidate(tree)))
            .unzip();
        let hectares = || footprint.land_hectares(&self.habitat);
        let felled = match &action.what {
            EventKind::Thinning(rule) => marking::thinning(&stems, hectares(), rule, !marks.is_empty()),
            EventKind::TargetDiameter(rule) => marking::target_diameter(&stems, rule),
            EventKind::Shelterwood(rule) if action.is_final_felling => marking::final_felling(&stems, rule),
            EventKind::Shelterwood(rule) => marking::seeding_cut(&stems, hectares(), rule),
            EventKind::GroupFelling(rule) => marking::group_felling(&stems, hectares(), rule),
            _ => Vec::new(),
        };
        let mut causes = vec![None; self.plants.len()];
        felled.into_iter().for_each(|stem| causes[positions[stem]] = Some(Cause::Felling));
        causes
    }

    /// Applies this year's event of a `number`, which does this `damage`.
    pub(super) fn apply_event(
        &mut self,
        number: u64,
        event: &ScheduledEvent,
        damage: Damage,
    ) -> Result<(), Error> {
        let Damage { causes, is_harvested, downwind, fallen_snags, burn } = damage;
        let fall = |dead: DeadTree| {
            let scatter = THROW_SCATTER_DEGREES * (f32::from(dead.bearing) / 128.0 - 1.0);
            downwind
                .map_or(dead.bearing, |degrees| ((degrees + scatter).rem_euclid(360.0) / 360.0 * 256.0) as u8)
        };
        for position in fallen_snags {
            let snag = &mut self.model.deadwood[position];
            snag.standing_years = 0;
            snag.bearing = fall(*snag);
        }
        if let Some(burn) = burn {
            for dead in
                self.model.deadwood.iter_mut().filter(|dead| burn.scorch_height_m(dead.place).is_some())
            {
                dead.remaining_share *= 1.0 - DEADWOOD_CONSUMED;
                dead.is_charred = true;
            }
            self.model.burns.push(Arc::new(burn));
        }
        let remains = |(tree, cause): (&Tree, &Option<Cause>)| {
            let dead = self.dead_tree(tree, (*cause)?)?;
            Some(DeadTree { is_stump: is_harvested, bearing: fall(dead), ..dead })
        };
        let deadwood: Vec<DeadTree> = self.plants.iter().zip(&causes).filter_map(remains).collect();
        self.model.deadwood.extend(deadwood);
        self.remove_killed(causes);

        let [planted, dead] = self.planted(event, self.random_stream(Purpose::Events).stream(number))?;
        let stems = planted.iter().chain(&dead).filter(|tree| tree.size.dbh_cm >= Stand::MIN_DBH_CM);
        let wood = |tree: &Tree| PlantedWood {
            place: tree.place,
            species: tree.species,
            volume_m3: self.volume_m3(tree),
        };
        let wood: Vec<PlantedWood> = stems.map(wood).collect();
        let snags: Vec<DeadTree> = dead.iter().filter_map(|tree| self.dead_tree(tree, Cause::Age)).collect();
        self.model.planted.extend(wood);
        self.model.deadwood.extend(snags);
        self.add_planted(&self.with_crowns(planted));
        Ok(())
    }
}
