//! A surface fire: its fuel, its intensity, and the trees that it kills.
//!
//! Mortality is Ryan and Reinhardt's (1988). The other constants are plausible and not fitted.

use glam::Vec2;

use super::burn::{Burn, SCORCH_STEP_M};
use super::canopy_map::Canopy;
use super::fire_spread::{self, Spread};
use super::state::CalibratedForest;
use super::tree::Tree;
use crate::forest::Wildfire;
use crate::forest::raster::{Raster, direction_of};
use crate::forest::region::Footprint;

const CELL_M: f32 = 3.0;
const MAX_SIDE_CELLS: u32 = 1500;

/// The rate of spread on level ground with no wind, where fuel and dryness are 1.
const CALM_M_PER_MIN: f32 = 1.5;

/// The fuel of open ground. Under trees it is their species' flammability.
const GRASS_FUEL: f32 = 0.8;
const MIN_LITTER_HEIGHT_M: f32 = 2.0;

/// Each cubic metre of deadwood on a square metre adds this much fuel, up to a limit.
const FUEL_PER_DEADWOOD_M: f32 = 15.0;
const MAX_DEADWOOD_FUEL: f32 = 0.5;

/// The fuel of burnt ground is back after this long.
pub(super) const RECOVERY_YEARS: u32 = 10;

/// What the year's drought index adds to the day's dryness, and the most that the two make.
const DRYNESS_PER_DROUGHT: f32 = 2.0;
const MAX_DRYNESS: f32 = 1.5;

/// A slope drives a fire as a wind of this speed times its gradient would, up to a gradient of 1.
const SLOPE_WIND_M_PER_S: f32 = 7.0;

/// Fireline intensity is heat yield times fuel load times rate of spread. The load is that of a fuel of 1.
const HEAT_KJ_PER_KG: f32 = 18_000.0;
const LOAD_KG_PER_M2: f32 = 1.5;

/// Foliage is scorched up to this factor times the intensity in kW/m to the power 2/3.
const SCORCH_FACTOR: f32 = 0.148;

/// The share of the deadwood that a fire consumes.
pub(super) const DEADWOOD_CONSUMED: f32 = 0.3;

impl CalibratedForest {
    /// The litter and the deadwood on each cell of a box.
    fn fuel(&self, bounds: [Vec2; 2]) -> Raster<f32> {
        let mut canopy = Raster::filled(bounds, CELL_M, MAX_SIDE_CELLS, Canopy::default());
        self.plants_within(bounds[0], bounds[1]).for_each(|tree| canopy.add_tree(tree));
        let mut deadwood_m3 = vec![0.0; canopy.cells.len()];
        for dead in &self.model.deadwood {
            if let Some(index) = canopy.index(canopy.cell_of(dead.place)) {
                deadwood_m3[index] += dead.remaining_m3();
            }
        }
        canopy.map(|index, centre| {
            let Canopy { height_m, species } = canopy.cells[index];
            let litter = if height_m < MIN_LITTER_HEIGHT_M {
                GRASS_FUEL
            } else {
                self.calibration(species).disturbance.flammability
            };
            let deadwood = FUEL_PER_DEADWOOD_M * deadwood_m3[index] / (canopy.cell_m() * canopy.cell_m());
            let earlier = self.model.burns.iter().filter(|burn| burn.scorch_height_m(centre).is_some());
            let recovery = earlier
                .map(|burn| (self.year - burn.year) as f32 / RECOVERY_YEARS as f32)
                .fold(1.0, f32::min);
            (litter + deadwood.min(MAX_DEADWOOD_FUEL)) * recovery
        })
    }

    /// Spreads a fire within its event's footprint.
    pub(super) fn burn(&self, fire: &Wildfire, footprint: &Footprint) -> Burn {
        const MAX_FUEL: f32 = 2.0;
        let minutes = 60.0 * fire.hours;
        let ignition = fire.ignition(&self.habitat, footprint);
        let wind = -direction_of(fire.wind_from.unwrap_or(self.habitat.site().wind_from())) * fire.wind_speed;
        let fastest = Spread::new(
            CALM_M_PER_MIN * MAX_FUEL * MAX_DRYNESS,
            Vec2::X * (fire.wind_speed + SLOPE_WIND_M_PER_S),
        );
        let reach_m = fastest.rate_m_per_min(Vec2::X) * minutes;
        let low = footprint.low.max(ignition - reach_m);
        let fuel = self.fuel([low, footprint.high.min(ignition + reach_m).max(low)]);

        let half_m = fuel.cell_m() / 2.0;
        let last = self.habitat.area().size_m() * (1.0 - f32::EPSILON);
        let ground_m = |place: Vec2| self.habitat.site().ground().at(self.habitat.corner() + place);
        let spread_at = |index: usize, centre: Vec2| {
            // Water at any corner stops it, so that it cannot slip across a stream diagonally.
            let corners = [Vec2::ONE, Vec2::NEG_ONE, Vec2::new(1.0, -1.0), Vec2::new(-1.0, 1.0)];
            let is_land = |corner: &Vec2| {
                self.habitat.site_factors((centre + *corner * half_m).clamp(Vec2::ZERO, last)).is_some()
            };
            let class = self
                .site_class(centre)
                .filter(|_| footprint.contains(centre) && corners.iter().all(is_land))?;
            let drought = self.model.weather[usize::from(class)].drought;
            let dryness = (fire.dryness + DRYNESS_PER_DROUGHT * drought).min(MAX_DRYNESS);
            let rise_m = |axis: Vec2| ground_m(centre + axis * half_m) - ground_m(centre - axis * half_m);
            let gradient = Vec2::new(rise_m(Vec2::X), rise_m(Vec2::Y)) / fuel.cell_m();
            let drive = wind + SLOPE_WIND_M_PER_S * gradient.clamp_length_max(1.0);
            Some(Spread::new(CALM_M_PER_MIN * fuel.cells[index] * dryness, drive))
        };
        let spread = fuel.map(|index, centre| spread_at(index, centre).unwrap_or_default());
        let rates_m_per_min = fire_spread::burn(&spread, ignition, minutes);

        let scorch = fuel.map(|index, _| {
            let intensity_kw_per_m =
                HEAT_KJ_PER_KG * LOAD_KG_PER_M2 * fuel.cells[index] * rates_m_per_min[index] / 60.0;
            (SCORCH_FACTOR * libm::powf(intensity_kw_per_m, 2.0 / 3.0) / SCORCH_STEP_M).ceil() as u8
        });
        Burn { year: self.year, scorch }
    }

    /// The probability that a tree dies, from the thickness of its bark and the share of its crown that is scorched.
    pub(super) fn fire_mortality(&self, tree: &Tree, scorch_height_m: f32) -> f32 {
        const CM_PER_INCH: f32 = 2.54;
        let bark_inches =
            self.calibration(tree.species).disturbance.bark_share * tree.size.dbh_cm / CM_PER_INCH;
        let base_m = tree.crown.base_m();
        let length = ((scorch_height_m - base_m) / (tree.size.height_m - base_m)).clamp(0.0, 1.0);
        let volume = length * (2.0 - length);
        1.0 / (1.0 + libm::expf(-1.941 + 6.316 * (1.0 - libm::expf(-bark_inches)) - 5.35 * volume * volume))
    }
}
