//! The trees that a planting or a table of stems sets.

use glam::Vec2;

use super::potential::Potential;
use super::state::CalibratedForest;
use super::tree::{MAX_DBH_CM, MAX_HEIGHT_M, Tree, TreeSize};
use crate::Error;
use crate::forest::habitat::M2_PER_HECTARE;
use crate::forest::plan::{CalibratedAction, ScheduledEvent};
use crate::forest::{Calibration, EventAction, EventKind, Stem, planting};
use crate::random::SubjectRng;

const MIN_HEIGHT_M: f32 = 0.01;

/// A stem of unknown age is given no more than this share of its species' greatest.
const MAX_ESTIMATED_AGE_SHARE: f32 = 0.4;

/// A stem's size and age. Whatever its table gives is kept.
fn complete(stem: &Stem, calibration: &Calibration, potential: &Potential) -> (TreeSize, f32) {
    let height_m = match stem.dbh_cm {
        Some(dbh_cm) if stem.height_is_estimated => potential.height_for(dbh_cm),
        _ => stem.height_m,
    };
    let dbh_cm = stem.dbh_cm.unwrap_or_else(|| potential.dbh_for(height_m));
    let oldest = MAX_ESTIMATED_AGE_SHARE * calibration.life_history.max_age_years;
    let estimate = || {
        potential
            .age_at(height_m, calibration.growth.height_shape)
            .map_or(oldest, |age| age.min(oldest).round())
    };
    (TreeSize { dbh_cm, height_m }, stem.age.map_or_else(estimate, |age| age as f32))
}

/// Gives the size and the age of a tree that has grown in the open.
fn open_grown(age: u32) -> impl Fn(&Calibration, &Potential) -> (TreeSize, f32) {
    move |calibration, potential| {
        let height_m = potential.height_at(age as f32, calibration.growth.height_shape);
        (TreeSize { dbh_cm: potential.dbh_for(height_m), height_m }, age as f32)
    }
}

impl CalibratedForest {
    /// The living trees that an event sets, in order of id, and the dead ones. Those in water or on no data are lost.
    pub(super) fn planted(
        &self,
        event: &ScheduledEvent,
        mut rng: SubjectRng,
    ) -> Result<[Vec<Tree>; 2], Error> {
        let footprint = event.region.on(&self.habitat);
        let set = |number: u64,
                   place: Vec2,
                   species: usize,
                   measure: &dyn Fn(&Calibration, &Potential) -> (TreeSize, f32)| {
            let species = species as u8;
            let site_class = self.site_class(place).filter(|_| footprint.contains(place))?;
            let calibration = self.calibration(species);
            let (size, age) = measure(calibration, &self.model.climate.potential(site_class, species));
            let size = TreeSize {
                dbh_cm: if size.dbh_cm > 0.0 { size.dbh_cm.min(MAX_DBH_CM) } else { 0.0 },
                height_m: if size.height_m > MIN_HEIGHT_M {
                    size.height_m.min(MAX_HEIGHT_M)
                } else {
                    MIN_HEIGHT_M
                },
            };

            Some(Tree {
                id: self.next_id + number,
                place,
                size,
                age: age as u16,
                site_class,
                species,
                ..Tree::default()
            })
        };
        match &event.action {
            EventAction::Planting { species, per_hectare, age, density } => {
                let expected = f64::from(*per_hectare) * footprint.hectares();
                self.check_room_for(expected)?;
                let places = planting::places(&footprint, expected, density.as_deref(), &mut rng);
                let at_age = open_grown(*age);
                let trees =
                    (0..).zip(places).filter_map(|(number, place)| set(number, place, *species, &at_age));
                Ok([trees.collect(), Vec::new()])
            }
            EventAction::Calibrated(CalibratedAction { what: EventKind::Rows(rule), species, .. }) => {
                self.check_room_for(
                    footprint.hectares() * M2_PER_HECTARE / f64::from(rule.row_spacing * rule.spacing),
                )?;
                let at_age = open_grown(rule.age);
                let tree = |(number, (place, band)): (u64, (Vec2, i32))| {
                    set(
                        number,
                        place,
                        species[band.checked_rem_euclid(species.len() as i32)? as usize],
                        &at_age,
                    )
                };
                let trees = (0..).zip(planting::rows(&footprint, rule, &mut rng)).filter_map(tree);
                Ok([trees.collect(), Vec::new()])
            }
            EventAction::Stems(stems) => {
                self.check_room_for(stems.len() as f64)?;
                let from_stem = |(number, stem): (u64, &Stem)| {
                    set(number, stem.place, stem.species, &|calibration, potential| {
                        complete(stem, calibration, potential)
                    })
                };
                Ok([false, true].map(|is_dead| {
                    (0..)
                        .zip(stems.iter().filter(|stem| stem.is_dead == is_dead))
                        .filter_map(from_stem)
                        .collect()
                }))
            }
            EventAction::ClearCut(_)
            | EventAction::Fire(_)
            | EventAction::Windthrow(_)
            | EventAction::Calibrated(_)
            | EventAction::Climate(_) => Ok(Default::default()),
        }
    }
}
