//! One tree's light, growth and mortality, worked out on their own to explain them.

use fearless_simd::Fallback;
use glam::Vec2;

use super::growth::Growth;
use super::light::Competition;
use super::mortality::{Fates, Mortality};
use super::state::CalibratedForest;
use super::tree::{MAX_CROWN_RADIUS_M, Tree};
use crate::forest::diagnosis::{CalibratedDetails, Prospect, SiteReport};
use crate::forest::{Cause, Diagnosis, ModelDetails};
use crate::random::Purpose;
use crate::simd::*;

/// A taller tree is named as a competitor if its crown comes this near to the stem.
const COMPETITOR_GAP_M: f32 = 4.0;

/// A tree with more light than this has no competitor worth naming.
const FREE_LIGHT: f32 = 0.9;

/// A factor above this is not said to hold a tree back.
const LIMITING_BELOW: f32 = 0.85;

fn first(lanes: f32x16<Fallback>) -> f32 {
    lanes[0]
}

impl CalibratedForest {
    /// A tree's year exactly as the step has it, in the first lane of each part.
    fn coming_year(
        &self,
        tree: &Tree,
    ) -> (Competition<Fallback>, Growth<Fallback>, Mortality<Fallback>, Fates) {
        let batch = self.alone(tree);
        let competition = self.light_grid(self.tiles.tile_of(tree.place)).competition_of(&batch);
        let growth = self.growth(&batch, competition, self.random_stream(Purpose::Browsing));
        let mortality = Mortality::new(&batch, &growth, self.random_stream(Purpose::Death));
        (competition, growth, mortality, mortality.fates(&batch, &growth))
    }

    /// The taller trees that stand over one, each with a measure of the foliage that it holds over it.
    fn competitors(&self, tree: &Tree) -> Vec<(f32, &Tree)> {
        let reach_m = COMPETITOR_GAP_M + MAX_CROWN_RADIUS_M;
        let shading = |other: &Tree| {
            let spread_m = other.crown.radius_m() + COMPETITOR_GAP_M;
            let distance_m = other.place.distance(tree.place);
            let above =
                (other.size.height_m - tree.size.height_m) / (other.size.height_m - other.crown.base_m());
            (above > 0.0 && distance_m < spread_m && other.size.dbh_cm > 0.0).then(|| {
                let leaf_area_m2 = first(self.alone(other).leaf_area_m2());
                leaf_area_m2 * above.min(1.0) * (1.0 - distance_m / spread_m) / (spread_m * spread_m)
            })
        };
        let near = self.plants_within(tree.place - reach_m, tree.place + reach_m);
        near.filter_map(|other| Some((shading(other)?, other))).collect()
    }

    pub fn diagnose(&self, tree: &Tree) -> Diagnosis {
        let (competition, growth, mortality, fates) = self.coming_year(tree);
        let light = first(growth.light);
        let competitors = if light < FREE_LIGHT { self.competitors(tree) } else { Vec::new() };
        let strongest = competitors.iter().max_by(|a, b| a.0.total_cmp(&b.0));

        let mut risks = vec![
            (Cause::Age, first(mortality.age)),
            (Cause::Shade, 0.0),
            (Cause::COLD, 0.0),
            (Cause::DROUGHT, first(mortality.drought)),
            (Cause::Beetles, self.beetles().map_or(0.0, |beetles| self.beetle_risk(&beetles, tree))),
        ];
        let slowed_by = self.limiting_cause(tree, &fates, 0);
        risks
            .iter_mut()
            .filter(|(cause, _)| *cause == slowed_by)
            .for_each(|(_, risk)| *risk += first(mortality.slow_growth));

        let (warmth_factor, drought_factor) = self.climate_factors(tree);
        let least =
            first(growth.light_factor * growth.crowding_factor).min(warmth_factor).min(drought_factor);
        Diagnosis {
            plant: self.individual(tree),
            competitor: strongest.map(|(_, other)| self.individual(other)),
            competitors: competitors.len(),
            growth_m: first(growth.height_m) - tree.size.height_m,
            risks,
            dies_of_age: false,
            details: ModelDetails::Calibrated(CalibratedDetails {
                light,
                basal_area_m2_ha: first(competition.stocking)
                    * self.calibration(tree.species).growth.full_basal_area_m2_ha,
                site: *self.model.climate.normal_of(tree.site_class),
                weather: self.model.weather[usize::from(tree.site_class)],
                site_index_m: self.model.climate.potential(tree.site_class, tree.species).site_index_m,
                light_factor: first(growth.light_factor),
                crowding_factor: first(growth.crowding_factor),
                warmth_factor,
                drought_factor,
                limited_by: (least < LIMITING_BELOW || slowed_by == Cause::Age).then_some(slowed_by),
                increment_cm: first(growth.dbh_cm) - tree.size.dbh_cm,
                is_browsed: growth.is_browsed.any_true(),
            }),
        }
    }

    /// What kills a tree on the way to the next year, if anything does.
    pub fn cause_of_death(&self, tree: &Tree) -> Option<Cause> {
        let (.., fates) = self.coming_year(tree);
        if fates.dying != 0 {
            return Some(self.cause_in_lane(tree, &fates, 0));
        }
        // An event's victims depend on their neighbours, so the whole year is worked out again.
        let mut next = self.grown(Vec::new()).ok()?;
        for (number, event) in (0..).zip(self.plan.events_in(next.year)) {
            let Some(position) = next.plants.iter().position(|own| own.id == tree.id) else { break };
            let damage = next.damage(number, event);
            if let Some(&Some(cause)) = damage.causes.get(position) {
                return Some(cause);
            }
            next.apply_event(number, event, damage).ok()?;
        }
        next.find(tree.id, tree.place).is_none().then_some(Cause::Beetles)
    }

    /// How each species would fare at a place.
    pub fn site_report(&self, place: Vec2) -> Option<SiteReport> {
        let class = self.site_class(place)?;
        let site = *self.model.climate.normal_of(class);
        let grid = self.light_grid(self.tiles.tile_of(place));
        let floor_light = grid.floor_light(grid.cell_of(place));
        let prospect = |species: u8| {
            let tolerance = &self.calibration(species).tolerance;
            let (warmth_factor, drought_factor) =
                self.climate_factors(&Tree { species, site_class: class, ..Tree::default() });
            Prospect {
                site_index_m: self.model.climate.potential(class, species).site_index_m,
                warmth_factor,
                drought_factor,
                winter_factor: tolerance.winter_response(site.winter_c),
                has_enough_light: floor_light >= tolerance.min_seedling_light,
            }
        };
        Some(SiteReport { site, floor_light, species: (0..self.census.len() as u8).map(prospect).collect() })
    }
}
