//! Measurements on part of the growth area: a plot's stand figures, and the light on the floor.

use glam::Vec2;
use rayon::prelude::*;

use super::state::CalibratedForest;
use super::tally::add_stems;
use super::tree::{MAX_CROWN_RADIUS_M, Tree};
use crate::forest::Stand;
use crate::forest::habitat::M2_PER_HECTARE;
use crate::forest::raster::Raster;
use crate::simd::{LANES, plain};

/// Cover is counted on points this far apart, or on this many a side.
const COVER_STEP_M: f32 = 0.25;
const MAX_COVER_SIDE: u32 = 400;

impl CalibratedForest {
    /// The stand, in the box from `low` to `high`, of the trees whose ids are `chosen`. Crowns that reach in from
    /// outside count toward its cover. Its increments and its decay are not yet set.
    pub fn stand_within(&self, [low, high]: [Vec2; 2], chosen: impl Fn(u64) -> bool) -> Stand {
        let is_inside = |place: Vec2| (place.cmpge(low) & place.cmplt(high)).all();
        let area_m2 = (high - low).as_dvec2().element_product().max(f64::MIN_POSITIVE);
        let mut tally = self.tally_of_wood(is_inside);

        // Each point has a bit for each species that covers it.
        let mut points = Raster::filled([low, high], COVER_STEP_M, MAX_COVER_SIDE, 0_u32);
        let mut stems: Vec<Tree> = Vec::new();
        let near = self.plants_within(low - MAX_CROWN_RADIUS_M, high + MAX_CROWN_RADIUS_M);
        for tree in near.filter(|tree| chosen(tree.id)) {
            points.for_each_in_disc(tree.place, tree.crown.radius_m(), |bits, _| *bits |= 1 << tree.species);
            stems.extend((is_inside(tree.place) && tree.size.dbh_cm >= Stand::MIN_DBH_CM).then_some(tree));
        }
        let share_m2 = |mask: u32| {
            area_m2 * points.cells.iter().filter(|&&bits| bits & mask != 0).count() as f64
                / points.cells.len() as f64
        };
        tally.covered_m2 = share_m2(u32::MAX);
        for (species, sums) in tally.species.iter_mut().enumerate() {
            sums.covered_m2 = share_m2(1 << species);
        }
        for stems in stems.chunks(LANES) {
            add_stems(&self.batch(plain(), stems), &mut tally.species, &mut tally.histograms);
        }
        tally.stand(area_m2 / M2_PER_HECTARE)
    }

    /// The share of full light on the floor at each place, or NaN outside the growth area.
    pub fn floor_light(&self, places: &[Vec2]) -> Vec<f32> {
        let size_m = self.habitat.area().size_m();
        let is_inside =
            |&index: &usize| (places[index].cmpge(Vec2::ZERO) & places[index].cmple(size_m)).all();
        let inside: Vec<usize> = (0..places.len()).filter(is_inside).collect();
        let (order, tiles) = self.tiles.sort(&[inside], |&index: &usize| places[index]);
        let of_tile = |tile: usize| {
            let own = &order[tiles.items_of(tile)];
            let grid = (!own.is_empty()).then(|| self.light_grid(tile));
            let light =
                |&index: &usize| grid.as_ref().map(|grid| grid.floor_light(grid.cell_of(places[index])));
            own.iter().filter_map(light).collect::<Vec<f32>>()
        };
        let sorted: Vec<f32> = (0..tiles.count()).into_par_iter().flat_map_iter(of_tile).collect();
        let mut light = vec![f32::NAN; places.len()];
        order.iter().zip(sorted).for_each(|(&index, share)| light[index] = share);
        light
    }
}
