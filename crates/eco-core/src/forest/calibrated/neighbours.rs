//! A spatial hash, for the neighbour searches of fellings.

use std::collections::HashMap;

use glam::{IVec2, Vec2};

pub(super) struct Neighbours {
    cell_m: f32,
    cells: HashMap<IVec2, Vec<(usize, Vec2)>>,
}

impl Neighbours {
    /// Searches are quickest if they reach about `cell_m`.
    pub fn new(cell_m: f32) -> Self {
        Self { cell_m, cells: HashMap::new() }
    }

    /// Each place's index is its position.
    pub fn of(cell_m: f32, places: impl Iterator<Item = Vec2>) -> Self {
        let mut neighbours = Self::new(cell_m);
        places.enumerate().for_each(|(index, place)| neighbours.insert(index, place));
        neighbours
    }

    fn cell_of(&self, place: Vec2) -> IVec2 {
        (place / self.cell_m).floor().as_ivec2()
    }

    pub fn insert(&mut self, index: usize, place: Vec2) {
        self.cells.entry(self.cell_of(place)).or_default().push((index, place));
    }

    /// The index and the distance of each item within `reach_m`, in an order that does not depend on the hashing.
    pub fn near(&self, place: Vec2, reach_m: f32) -> impl Iterator<Item = (usize, f32)> {
        let first = self.cell_of(place - reach_m);
        let last = self.cell_of(place + reach_m);
        let cells = (first.y..=last.y).flat_map(move |y| (first.x..=last.x).map(move |x| IVec2::new(x, y)));
        cells
            .filter_map(|cell| self.cells.get(&cell))
            .flatten()
            .map(move |&(index, other)| (index, other.distance(place)))
            .filter(move |&(_, distance_m)| distance_m < reach_m)
    }

    /// Adds a place unless another is within `spacing_m`, and says whether it did.
    pub fn insert_if_apart(&mut self, index: usize, place: Vec2, spacing_m: f32) -> bool {
        let is_apart = self.near(place, spacing_m).next().is_none();
        if is_apart {
            self.insert(index, place);
        }
        is_apart
    }
}
