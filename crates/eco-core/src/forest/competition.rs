//! Each plant's power and crown, and the shade that it gets from its neighbours.

use glam::Vec2;

use super::dominance::{Canopy, Crown};
use super::tiles::Tiles;
use super::{Forest, Plant};

impl Forest {
    /// A plant's strength in competition and in seeding: its vigour, times its size, times its species'
    /// life span over the longest of any. The rules of stability lessen it.
    #[inline]
    pub fn power(&self, plant: &Plant) -> f32 {
        let power = plant.vigour() * plant.size * self.nature(plant).weight;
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
            cast: self.nature(plant).cast * f32::from(radius_m > 0.0),
        }
    }

    /// The farthest apart that two plants can be and overlap.
    pub(super) fn reach_m(&self) -> f32 {
        2.0 * self.plan.species.iter().map(|ecology| ecology.crown_radius).fold(0.0, f32::max) + 0.01
    }

    /// The crowns of a tile that may overlap one of another tile.
    pub(super) fn rim(&self, tile: usize) -> Vec<Crown> {
        let (middle, core_m) = (self.tiles.middle(tile), (Tiles::SIDE_M - self.reach_m()) / 2.0 - 0.01);
        let reaches_out = |plant: &Plant| {
            ((plant.place - middle).abs() + self.crown_radius_m(plant)).cmpgt(Vec2::splat(core_m)).bitmask()
        };
        self.sift(tile, reaches_out).map(|(plant, _)| self.crown(plant)).collect()
    }

    /// The deepest shade that is cast on each of a tile's plants, and then on each of its seedlings. `rims`
    /// has each tile's [`Self::rim`].
    pub(super) fn shades(
        &self,
        canopy: &mut Canopy,
        rims: &[Vec<Crown>],
        tile: usize,
        seedlings: &[Plant],
    ) -> Vec<f32> {
        canopy.crowns.clear();
        for plants in [self.plants_of(tile), seedlings] {
            canopy.crowns.extend(plants.iter().map(|plant| self.crown(plant)));
        }
        let (own, middle, half_m) =
            (canopy.crowns.len(), self.tiles.middle(tile), (Tiles::SIDE_M + self.reach_m()) / 2.0 + 0.01);
        for rim in self.tiles.around(tile, self.reach_m()).map(|other| &rims[other]) {
            let mut kept = canopy.crowns.len();
            canopy.crowns.resize(kept + rim.len(), Crown::default());
            for crown in rim {
                let offset = (crown.centre - middle).abs() - crown.radius_m;
                canopy.crowns[kept] = *crown;
                kept += usize::from((offset.x < half_m) & (offset.y < half_m));
            }
            canopy.crowns.truncate(kept);
        }
        canopy.shades(middle - half_m, 2.0 * half_m)[..own].to_vec()
    }
}
