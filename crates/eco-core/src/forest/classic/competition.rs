//! Competition: each plant's power and crown, and the shade that it gets from its neighbours.

use glam::Vec2;

use super::Plant;
use super::dominance::{Crown, DominanceSearch, MARGIN_M};
use super::state::ClassicForest;
use crate::forest::tiles::Tiles;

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

    /// The crowns of a tile that may overlap one of another tile.
    #[inline(always)]
    pub(super) fn border_crowns(&self, tile: usize) -> Vec<Crown> {
        let centre = self.tiles.centre(tile);
        let interior_m = (Tiles::SIDE_M - self.interaction_range_m()) / 2.0 - MARGIN_M;
        let reaches_out = |plant: &Plant| {
            ((plant.place - centre).abs() + self.crown_radius_m(plant))
                .cmpgt(Vec2::splat(interior_m))
                .bitmask()
        };
        self.filter_nonzero(tile, reaches_out).map(|(plant, _)| self.crown(plant)).collect()
    }

    /// The deepest shade that is cast on each of a tile's plants, and then on each of its seedlings.
    /// `borders` has each tile's [`Self::border_crowns`].
    pub(super) fn shades<'a>(
        &self,
        search: &'a mut DominanceSearch,
        borders: &[Vec<Crown>],
        tile: usize,
        seedlings: &[Plant],
    ) -> &'a [f32] {
        search.crowns.clear();
        for plants in [self.plants_of(tile), seedlings] {
            search.crowns.extend(plants.iter().map(|plant| self.crown(plant)));
        }
        let own = search.crowns.len();
        let centre = self.tiles.centre(tile);
        let half_m = (Tiles::SIDE_M + self.interaction_range_m()) / 2.0 + MARGIN_M;
        for border in self.tiles.around(tile, self.interaction_range_m()).map(|other| &borders[other]) {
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
