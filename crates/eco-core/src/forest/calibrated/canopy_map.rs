//! A canopy height model: the tallest crown over each cell.

use glam::Vec2;

use super::tree::Tree;
use crate::forest::raster::Raster;

#[derive(Clone, Copy, Default)]
pub(super) struct Canopy {
    /// 0 where there is no tree.
    pub height_m: f32,
    pub species: u8,
}

impl Raster<Canopy> {
    /// A crown takes about one cell at the least.
    pub(super) fn add_crown(&mut self, place: Vec2, radius_m: f32, crown: Canopy) {
        const MIN_RADIUS_CELLS: f32 = 0.6;
        self.for_each_in_disc(place, radius_m.max(MIN_RADIUS_CELLS * self.cell_m()), |cell, _| {
            if crown.height_m > cell.height_m {
                *cell = crown;
            }
        });
    }

    pub(super) fn add_tree(&mut self, tree: &Tree) {
        let crown = Canopy { height_m: tree.size.height_m, species: tree.species };
        self.add_crown(tree.place, tree.crown.radius_m(), crown);
    }
}
