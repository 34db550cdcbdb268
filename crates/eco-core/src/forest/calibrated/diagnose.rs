//! One tree's light, growth and mortality, worked out on their own to explain them.

use glam::Vec2;

use super::growth::Growth;
use super::light::{Competition, transmittance};
use super::state::CalibratedForest;
use super::tree::Tree;
use crate::forest::diagnosis::{CalibratedDetails, Prospect, SiteReport};
use crate::forest::{Cause, Diagnosis, ModelDetails};
use crate::random::Purpose;

/// A taller tree is named as a competitor if its crown comes this near to the stem.
const COMPETITOR_GAP_M: f32 = 4.0;
const MAX_CROWN_RADIUS_M: f32 = 13.0;

/// A tree with more light than this has no competitor worth naming.
const FREE_LIGHT: f32 = 0.9;

/// A factor above this is not said to hold a tree back.
const LIMITING_BELOW: f32 = 0.85;

impl CalibratedForest {
    /// A tree's competition and growth, exactly as the year's step has them.
    fn coming_year(&self, tree: &Tree) -> (Competition, Growth) {
        let tile = self.tiles.tile_of(tree.place);
        let grid = self.light_grid(tile);
        let competition =
            self.plants_of(tile).iter().zip(grid.competition()).find(|(own, _)| own.id == tree.id);
        let competition = competition
            .map_or(Competition { leaf_area_index: 0.0, basal_area_m2_ha: 0.0 }, |(_, competition)| {
                competition
            });
        (competition, self.growth(tree, competition, self.random_stream(Purpose::Browsing)))
    }

    /// The taller trees that stand over one, each with a measure of the foliage that it holds over it.
    fn competitors(&self, tree: &Tree) -> Vec<(f32, &Tree)> {
        let reach_m = COMPETITOR_GAP_M + MAX_CROWN_RADIUS_M;
        let shading = |other: &Tree| {
            let spread_m = other.crown.radius_m() + COMPETITOR_GAP_M;
            let distance_m = other.place.distance(tree.place);
            let above =
                (other.size.height_m - tree.size.height_m) / (other.size.height_m - other.crown.base_m());
            let leaf_area_m2 = self.calibration(other.species).allometry.leaf_area_m2(other.size.dbh_cm);
            (above > 0.0 && distance_m < spread_m && other.size.dbh_cm > 0.0).then(|| {
                leaf_area_m2 * above.min(1.0) * (1.0 - distance_m / spread_m) / (spread_m * spread_m)
            })
        };
        let near = self.plants_within(tree.place - reach_m, tree.place + reach_m);
        near.filter_map(|other| Some((shading(other)?, other))).collect()
    }

    pub fn diagnose(&self, tree: &Tree) -> Diagnosis {
        let (competition, growth) = self.coming_year(tree);
        let light = transmittance(competition.leaf_area_index);
        let competitors = if light < FREE_LIGHT { self.competitors(tree) } else { Vec::new() };
        let strongest = competitors.iter().max_by(|a, b| a.0.total_cmp(&b.0));

        let own = self.risks(tree, self.stress_after(tree, &growth));
        let mut risks = vec![
            (Cause::Age, own.age),
            (Cause::Shade, 0.0),
            (Cause::COLD, 0.0),
            (Cause::DROUGHT, own.drought),
        ];
        let slowed_by = self.limiting_cause(tree, &growth);
        risks
            .iter_mut()
            .filter(|(cause, _)| *cause == slowed_by)
            .for_each(|(_, risk)| *risk += own.slow_growth);

        let (warmth_factor, drought_factor) = self.climate_factors(tree);
        let least = (growth.light_factor * growth.crowding_factor).min(warmth_factor).min(drought_factor);
        Diagnosis {
            plant: self.individual(tree),
            competitor: strongest.map(|(_, other)| self.individual(other)),
            competitors: competitors.len(),
            growth_m: growth.size.height_m - tree.size.height_m,
            risks,
            dies_of_age: false,
            details: ModelDetails::Calibrated(CalibratedDetails {
                light,
                basal_area_m2_ha: competition.basal_area_m2_ha,
                site: *self.model.climate.normal_of(tree.site_class),
                weather: self.model.weather[usize::from(tree.site_class)],
                site_index_m: self.model.climate.potential(tree.site_class, tree.species).site_index_m,
                light_factor: growth.light_factor,
                crowding_factor: growth.crowding_factor,
                warmth_factor,
                drought_factor,
                limited_by: (least < LIMITING_BELOW || slowed_by == Cause::Age).then_some(slowed_by),
                increment_cm: growth.size.dbh_cm - tree.size.dbh_cm,
                is_browsed: growth.is_browsed,
            }),
        }
    }

    /// What kills a tree on the way to `next`, the year after, if anything does.
    pub fn cause_of_death(&self, tree: &Tree, next: &Self) -> Option<Cause> {
        let (_, growth) = self.coming_year(tree);
        self.mortality(tree, &growth, self.stress_after(tree, &growth), self.random_stream(Purpose::Death))
            .or_else(|| next.death_by_event(tree.id, tree.place, growth.size.height_m))
    }

    /// How each species would fare at a place.
    pub fn site_report(&self, place: Vec2) -> Option<SiteReport> {
        let class = self.site_class(place)?;
        let site = *self.model.climate.normal_of(class);
        let floor_light = self.light_grid(self.tiles.tile_of(place)).floor_light(place);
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
