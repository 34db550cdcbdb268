//! Bark beetles. They breed in spruce that a storm has thrown or that they have killed, and attack the thick spruces
//! nearby, the more so in a warm, dry year. A severe drought starts outbreaks by itself.
//!
//! The constants are plausible and not fitted.

use glam::Vec2;

use super::dead_tree::DeadTree;
use super::state::CalibratedForest;
use super::tree::Tree;
use crate::forest::Cause;
use crate::forest::diagnosis::SiteConditions;
use crate::forest::habitat::M2_PER_HECTARE;
use crate::forest::raster::Raster;

/// Thinner trees have too thin a bark to breed in.
const MIN_HOST_DBH_CM: f32 = 20.0;

const CELL_M: f32 = 16.0;
const MAX_SIDE_CELLS: u32 = 2048;

/// Beetles attack within this distance of where they bred.
const FLIGHT_M: f32 = 80.0;

/// Thrown timber breeds beetles for this many summers, in each this share of what a killed tree does in its one.
const WINDTHROW_SUMMERS: u8 = 2;
const WINDTHROW_BROOD: f32 = 0.5;

/// A healthy host's risk for each m³/ha of brood wood round it.
const RISK_PER_BROOD_M3_HA: f32 = 1.0 / 1300.0;

/// Hosts weaken from this share of the drought that they tolerate, by this factor for each such drought more.
const WEAKENING_FROM: f32 = 0.5;
const WEAKENING: f32 = 4.0;

/// The risk with no brood wood near, for each tolerated drought by which the year's exceeds it.
const OUTBREAK_RISK: f32 = 0.004;

/// With the first number of degree days a brood does not mature, and with the second two generations do.
const DEGREE_DAYS: [f32; 2] = [500.0, 1500.0];

const MAX_RISK: f32 = 0.6;

/// The beetles of the coming year.
pub(super) struct Beetles {
    /// A bit for each species that they attack.
    hosts: u32,
    /// The volume that they have bred in, spread over their flight.
    brood_m3_ha: Option<Raster<f32>>,
}

fn brood_m3(dead: &DeadTree) -> f32 {
    let share = match dead.cause {
        _ if dead.years_dead >= WINDTHROW_SUMMERS || dead.is_stump || dead.is_charred => 0.0,
        Cause::Windthrow => WINDTHROW_BROOD,
        Cause::Beetles => f32::from(dead.years_dead == 0),
        _ => 0.0,
    };
    if dead.dbh_cm < MIN_HOST_DBH_CM { 0.0 } else { share * dead.volume_m3 }
}

impl CalibratedForest {
    /// None if no tree is at risk.
    pub(super) fn beetles(&self) -> Option<Beetles> {
        let species = 0..self.census.len() as u8;
        let is_host = |&own: &u8| {
            self.model.plan.rules.bark_beetles && self.calibration(own).disturbance.is_beetle_host
        };
        let hosts = species.clone().filter(is_host).fold(0_u32, |bits, own| bits | 1 << own);
        if hosts == 0 {
            return None;
        }
        let mut bred: Option<Raster<f32>> = None;
        for dead in
            self.model.deadwood.iter().filter(|dead| brood_m3(dead) > 0.0 && hosts >> dead.species & 1 != 0)
        {
            let bounds = [Vec2::ZERO, self.habitat.area().size_m()];
            let bred = bred.get_or_insert_with(|| Raster::filled(bounds, CELL_M, MAX_SIDE_CELLS, 0.0));
            if let Some(index) = bred.index(bred.cell_of(dead.place)) {
                bred.cells[index] += brood_m3(dead);
            }
        }
        let starts_outbreak =
            |own: u8| self.model.weather.iter().any(|year| self.relative_drought(own, year) > 1.0);
        (bred.is_some() || species.filter(is_host).any(starts_outbreak))
            .then(|| Beetles { hosts, brood_m3_ha: bred.map(|bred| spread(&bred)) })
    }

    /// A year's drought over what a species tolerates, or 0 where its site index is given.
    fn relative_drought(&self, species: u8, weather: &SiteConditions) -> f32 {
        let own = &self.model.plan.species[usize::from(species)];
        if own.site_index_m.is_some() { 0.0 } else { weather.drought / own.calibration.tolerance.max_drought }
    }

    /// The probability that beetles kill a tree in the coming year.
    #[inline(always)]
    pub(super) fn beetle_risk(&self, beetles: &Beetles, tree: &Tree) -> f32 {
        if (beetles.hosts >> tree.species & 1 == 0) | (tree.size.dbh_cm < MIN_HOST_DBH_CM) {
            return 0.0;
        }
        let weather = &self.model.weather[usize::from(tree.site_class)];
        let drought = self.relative_drought(tree.species, weather);
        let brood_m3_ha = beetles.brood_m3_ha.as_ref().map_or(0.0, |brood| *brood.nearest(tree.place));
        let warmth =
            ((weather.degree_days - DEGREE_DAYS[0]) / (DEGREE_DAYS[1] - DEGREE_DAYS[0])).clamp(0.0, 1.0);
        let weakness = 1.0 + WEAKENING * (drought - WEAKENING_FROM).clamp(0.0, 1.0);
        let risk =
            RISK_PER_BROOD_M3_HA * brood_m3_ha * weakness + OUTBREAK_RISK * (drought - 1.0).clamp(0.0, 2.0);
        (warmth * risk).min(MAX_RISK)
    }
}

/// Spreads the cubic metres of each cell by a biweight kernel, and gives them by the hectare.
fn spread(bred_m3: &Raster<f32>) -> Raster<f32> {
    let reach_m = FLIGHT_M.max(2.0 * bred_m3.cell_m());
    let peak_per_ha = 3.0 * M2_PER_HECTARE as f32 / (std::f32::consts::PI * reach_m * reach_m);
    let mut brood = bred_m3.map(|_, _| 0.0);
    for (index, &volume_m3) in bred_m3.cells.iter().enumerate().filter(|(_, volume_m3)| **volume_m3 > 0.0) {
        let source = bred_m3.centre(index);
        brood.for_each_in_disc(source, reach_m, |cell, centre| {
            let nearness = 1.0 - centre.distance_squared(source) / (reach_m * reach_m);
            *cell += volume_m3 * peak_per_ha * nearness * nearness;
        });
    }
    brood
}
