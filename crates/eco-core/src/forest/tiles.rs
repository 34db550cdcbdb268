//! Plants kept in the order of square tiles, so that neighbours on the ground are neighbours in memory
//! and each tile is a piece of work for one thread.

use std::ops::Range;

use glam::{UVec2, Vec2};

/// The tiles of a growth area, and which items of some list lie in each.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Tiles {
    size: UVec2,
    /// Where each tile's items begin, and where the last one's end.
    starts: Vec<u32>,
}

impl Tiles {
    pub(super) const SIDE_M: f32 = 128.0;

    /// Empty tiles.
    pub(super) fn new(size_m: Vec2) -> Self {
        let size = (size_m / Self::SIDE_M).ceil().as_uvec2().max(UVec2::ONE);
        Self { size, starts: vec![0; size.element_product() as usize + 1] }
    }

    /// The same tiles with these numbers of items.
    pub(super) fn with_counts(&self, counts: impl Iterator<Item = usize>) -> Self {
        let mut starts = vec![0];
        counts.for_each(|count| starts.push(starts[starts.len() - 1] + count as u32));
        Self { starts, ..*self }
    }

    pub(super) fn count(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn items_of(&self, tile: usize) -> Range<usize> {
        self.starts[tile] as usize..self.starts[tile + 1] as usize
    }

    pub(super) fn centre(&self, tile: usize) -> Vec2 {
        (UVec2::new(tile as u32 % self.size.x, tile as u32 / self.size.x).as_vec2() + 0.5) * Self::SIDE_M
    }

    fn locate(&self, place: Vec2) -> UVec2 {
        (place / Self::SIDE_M).as_uvec2().min(self.size - 1)
    }

    pub(super) fn tile_of(&self, place: Vec2) -> usize {
        self.locate(place).dot(UVec2::new(1, self.size.x)) as usize
    }

    /// The tiles that touch a box.
    pub(super) fn touching(&self, low: Vec2, high: Vec2) -> impl Iterator<Item = usize> {
        let first = self.locate(low);
        let last = self.locate(high);
        let rows = (first.y..last.y + 1).map(|row| row * self.size.x);
        rows.flat_map(move |row| (row + first.x) as usize..(row + last.x + 1) as usize)
    }

    /// The other tiles that come within `reach_m` of one.
    pub(super) fn around(&self, tile: usize, reach_m: f32) -> impl Iterator<Item = usize> {
        let centre = self.centre(tile);
        let half_m = Self::SIDE_M / 2.0 + reach_m;
        self.touching(centre - half_m, centre + half_m).filter(move |&other| other != tile)
    }

    /// The items of all tiles that touch a box, a run for each row of tiles.
    pub(super) fn items_near(&self, low: Vec2, high: Vec2) -> impl Iterator<Item = Range<usize>> {
        let first = self.locate(low);
        let last = self.locate(high);
        (first.y..last.y + 1).map(move |row| {
            let tile = |column: u32| self.items_of((row * self.size.x + column) as usize);
            tile(first.x).start..tile(last.x).end
        })
    }

    /// The items of several lists in tile order, by a stable counting sort, and their tiles.
    pub(super) fn sort<T: Copy + Default>(
        &self,
        lists: &[impl AsRef<[T]>],
        place: impl Fn(&T) -> Vec2,
    ) -> (Vec<T>, Self) {
        let tile_of = |item: &T| self.tile_of(place(item));
        let items = || lists.iter().flat_map(AsRef::as_ref);
        let mut counts = vec![0; self.count()];
        items().for_each(|item| counts[tile_of(item)] += 1);
        let tiles = self.with_counts(counts.into_iter());
        let mut next = tiles.starts.clone();
        let mut sorted = vec![T::default(); next[self.count()] as usize];
        items().for_each(|item| {
            let next = &mut next[tile_of(item)];
            sorted[*next as usize] = *item;
            *next += 1;
        });
        (sorted, tiles)
    }

    /// A list in tile order, cut into its tiles.
    pub(super) fn split_mut<'a, T>(&self, mut items: &'a mut [T]) -> Vec<&'a mut [T]> {
        (0..self.count()).filter_map(|tile| items.split_off_mut(..self.items_of(tile).len())).collect()
    }
}
