//! Competition: each plant's power and crown, and the shade that it gets from its neighbours.

use super::Plant;
use super::dominance::{Crown, DominanceSearch, MARGIN_M};
use super::state::ClassicForest;
use crate::forest::tiles::Tiles;
use crate::simd::*;

/// The crowns of a tile that may overlap one beyond its west, east, north and south side.
pub(super) type BorderCrowns = [Vec<Crown>; 4];

impl ClassicForest {
    /// A plant's strength in competition and in seed production.
    #[inline]
    pub fn power(&self, plant: &Plant) -> f32 {
        let power = plant.vigour() * plant.size * self.rates(plant).power_weight;
        if !self.plan.rules.mid_life_peak {
            return power;
        }
        power * (1.0 - ((2.0 * f32::from(plant.age) + 1.0) / f32::from(plant.life_span) - 1.0).abs())
    }

    #[inline(always)]
    pub(super) fn crown(&self, plant: &Plant) -> Crown {
        let radius_m = self.crown_radius_m(plant);
        Crown {
            centre: plant.place,
            radius_m,
            power: self.power(plant),
            serial: plant.id as i32,
            shade_cast: self.rates(plant).shade_cast * f32::from(radius_m > 0.0),
        }
    }

    /// The farthest apart that two plants can be and overlap.
    pub(super) fn interaction_range_m(&self) -> f32 {
        2.0 * self.plan.species.iter().map(|ecology| ecology.crown_radius).fold(0.0, f32::max) + MARGIN_M
    }

    pub(super) fn border_crowns(&self, tile: usize) -> BorderCrowns {
        let centre = self.tiles.centre(tile);
        let interior_m = (Tiles::SIDE_M - self.interaction_range_m()) / 2.0 - MARGIN_M;
        let mut sides = BorderCrowns::default();
        with_simd!(simd => for plants in self.plants_of(tile).chunks(LANES) {
            let batch = self.batch(simd, plants);
            let [east_m, south_m] = [batch.east_m - centre.x, batch.south_m - centre.y];
            let crowns = batch.crowns();
            for (side, outward_m) in sides.iter_mut().zip([-east_m, east_m, -south_m, south_m]) {
                for lane in lanes_of(batch.bits((outward_m + batch.crown_radius_m()).simd_gt(interior_m))) {
                    side.push(crowns.of(lane));
                }
            }
        });
        sides
    }

    /// The deepest shade that is cast on each of a tile's plants, and then on each of its seedlings.
    /// `borders` has each tile's [`Self::border_crowns`].
    pub(super) fn shades<'a>(
        &self,
        search: &'a mut DominanceSearch,
        borders: &[BorderCrowns],
        tile: usize,
        seedlings: &[Plant],
    ) -> &'a [f32] {
        search.crowns.clear();
        for plants in [self.plants_of(tile), seedlings] {
            with_simd!(simd => for plants in plants.chunks(LANES) {
                let crowns = self.batch(simd, plants).crowns();
                search.crowns.extend((0..plants.len()).map(|lane| crowns.of(lane)));
            });
        }
        let own = search.crowns.len();
        let centre = self.tiles.centre(tile);
        let half_m = (Tiles::SIDE_M + self.interaction_range_m()) / 2.0 + MARGIN_M;
        for other in self.tiles.around(tile, self.interaction_range_m()) {
            let from_other = centre - self.tiles.centre(other);
            let side = if from_other.x == 0.0 {
                2 + usize::from(from_other.y > 0.0)
            } else {
                usize::from(from_other.x > 0.0)
            };
            let border = &borders[other][side];
            let mut kept = search.crowns.len();
            search.crowns.resize(kept + border.len(), Crown::default());
            for crown in border {
                let offset = (crown.centre - centre).abs() - crown.radius_m;
                search.crowns[kept] = *crown;
                kept += usize::from((offset.x < half_m) & (offset.y < half_m));
            }
            search.crowns.truncate(kept);
        }
        &search.shades(centre - half_m, 2.0 * half_m)[..own]
    }
}
