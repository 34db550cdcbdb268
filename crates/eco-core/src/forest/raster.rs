//! Square cells over part of a growth area.

use glam::{IVec2, UVec2, Vec2};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

/// Saved runs hold it as it is serialised.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Raster<T> {
    corner: Vec2,
    cell_m: f32,
    size: UVec2,
    /// Row by row from the north.
    pub cells: Vec<T>,
}

impl<T: Clone> Raster<T> {
    /// Covers the box from `low` to `high` with cells of `cell_m`, or with larger ones if a side would have over
    /// `max_side`.
    pub fn filled([low, high]: [Vec2; 2], cell_m: f32, max_side: u32, value: T) -> Self {
        let cell_m = cell_m.max((high - low).max_element() / max_side as f32);
        let size = ((high - low) / cell_m).ceil().as_uvec2().max(UVec2::ONE);
        Self { corner: low, cell_m, size, cells: vec![value; size.element_product() as usize] }
    }
}

impl<T> Raster<T> {
    pub fn cell_m(&self) -> f32 {
        self.cell_m
    }

    /// Whether its size and its cells agree.
    pub fn is_valid(&self) -> bool {
        self.corner.is_finite()
            && self.cell_m > 0.0
            && self.size.cmpgt(UVec2::ZERO).all()
            && (u64::from(self.size.x) * u64::from(self.size.y)) == self.cells.len() as u64
    }

    /// The same cells, each with the value for its index and its centre.
    pub fn map<U: Send>(&self, value: impl Fn(usize, Vec2) -> U + Sync) -> Raster<U>
    where
        T: Sync,
    {
        let cells = (0..self.cells.len()).into_par_iter().map(|index| value(index, self.centre(index)));
        Raster { corner: self.corner, cell_m: self.cell_m, size: self.size, cells: cells.collect() }
    }

    /// The column and the row of a place, which may lie outside.
    pub fn cell_of(&self, place: Vec2) -> IVec2 {
        ((place - self.corner) / self.cell_m).floor().as_ivec2()
    }

    pub fn cell_at(&self, index: usize) -> IVec2 {
        UVec2::new(index as u32 % self.size.x, index as u32 / self.size.x).as_ivec2()
    }

    pub fn index(&self, cell: IVec2) -> Option<usize> {
        let is_inside = cell.cmpge(IVec2::ZERO).all() && cell.cmplt(self.size.as_ivec2()).all();
        is_inside.then(|| cell.y as usize * self.size.x as usize + cell.x as usize)
    }

    pub fn centre(&self, index: usize) -> Vec2 {
        self.corner + (self.cell_at(index).as_vec2() + 0.5) * self.cell_m
    }

    pub fn get(&self, place: Vec2) -> Option<&T> {
        self.index(self.cell_of(place)).map(|index| &self.cells[index])
    }

    /// The value at a place, or outside at the nearest edge.
    pub fn nearest(&self, place: Vec2) -> &T {
        let cell = self.cell_of(place).clamp(IVec2::ZERO, self.size.as_ivec2() - 1);
        &self.cells[cell.y as usize * self.size.x as usize + cell.x as usize]
    }

    /// Visits the cells whose centres lie in a disc, each with that centre.
    pub fn for_each_in_disc(&mut self, centre: Vec2, radius_m: f32, mut visit: impl FnMut(&mut T, Vec2)) {
        let first = self.cell_of(centre - radius_m).max(IVec2::ZERO);
        let last = self.cell_of(centre + radius_m).min(self.size.as_ivec2() - 1);
        for row in first.y..=last.y {
            for column in first.x..=last.x {
                let own = self.corner + (IVec2::new(column, row).as_vec2() + 0.5) * self.cell_m;
                if own.distance_squared(centre) <= radius_m * radius_m {
                    visit(&mut self.cells[row as usize * self.size.x as usize + column as usize], own);
                }
            }
        }
    }
}

/// The direction of a compass bearing, in metres east and south.
pub(super) fn direction_of(bearing_degrees: f32) -> Vec2 {
    let (sin, cos) = libm::sincosf(bearing_degrees.to_radians());
    Vec2::new(sin, -cos)
}
