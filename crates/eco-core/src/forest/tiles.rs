//! Plants kept in the order of square tiles, so that neighbours on the ground are neighbours in memory
//! and each tile is a piece of work for one thread.

use std::ops::Range;

use glam::Vec2;

use super::Plant;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Tiles {
    pub side_m: f32,
    pub columns: usize,
    pub rows: usize,
    /// Where each tile's plants begin, and where the last one's end.
    starts: Vec<u32>,
}

impl Tiles {
    /// Tiles so large that a crown of `widest_radius_m` can touch only those of the eight around its own.
    pub(super) fn new(size_m: Vec2, widest_radius_m: f32) -> Self {
        let side_m = (2.0 * widest_radius_m).max(96.0);
        let [columns, rows] = (size_m / side_m).ceil().to_array().map(|count| (count as usize).max(1));
        Self { side_m, columns, rows, starts: vec![0; columns * rows + 1] }
    }

    pub(super) fn count(&self) -> usize {
        self.columns * self.rows
    }

    pub(super) fn plants_of(&self, tile: usize) -> Range<usize> {
        self.starts[tile] as usize..self.starts[tile + 1] as usize
    }

    fn tile_of(&self, plant: &Plant) -> usize {
        let place = plant.place / self.side_m;
        (place.y as usize).min(self.rows - 1) * self.columns + (place.x as usize).min(self.columns - 1)
    }

    /// The plants of both lists in tile order, by a stable counting sort.
    pub(super) fn sort(&mut self, standing: &[Plant], new: &[Plant]) -> Vec<Plant> {
        let tiles: Vec<u32> = standing.iter().chain(new).map(|plant| self.tile_of(plant) as u32).collect();
        self.starts.fill(0);
        tiles.iter().for_each(|&tile| self.starts[tile as usize + 1] += 1);
        (0..self.count()).for_each(|tile| self.starts[tile + 1] += self.starts[tile]);
        let mut next = self.starts.clone();
        let mut sorted = vec![Plant::default(); tiles.len()];
        for (plant, tile) in standing.iter().chain(new).zip(tiles) {
            sorted[next[tile as usize] as usize] = *plant;
            next[tile as usize] += 1;
        }
        sorted
    }
}
