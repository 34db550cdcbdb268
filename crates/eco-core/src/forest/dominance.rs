//! Finds the plants whose crowns overlap that of a more powerful one.
//!
//! Each tile enters the crowns that reach it in a fine grid, in every cell that their boxes touch. Two
//! crowns that overlap then share a cell, so a seedling looks in one cell however large the trees are.

use glam::{UVec2, Vec2};
use rayon::prelude::*;

use super::Plant;
use super::tiles::Tiles;

const CELL_M: f32 = 4.0;

#[derive(Clone, Copy, Default)]
pub(super) struct Crown {
    pub centre: Vec2,
    pub radius_m: f32,
    pub power: f32,
    pub id: u64,
}

impl Crown {
    /// Of two equal powers the older plant's is the greater.
    pub(super) fn dominates(&self, other: &Self) -> bool {
        let reach_m = self.radius_m + other.radius_m;
        let stronger = (self.power > other.power) | ((self.power == other.power) & (self.id < other.id));
        stronger & (self.centre.distance_squared(other.centre) < reach_m * reach_m)
    }
}

/// A tile's grid, whose buffers are kept from one tile to the next.
#[derive(Default)]
struct Canopy {
    corner: Vec2,
    side: u32,
    /// The crowns that reach the tile, each with its first and last cell.
    near: Vec<(Crown, UVec2, UVec2)>,
    /// Where each cell's entries end.
    ends: Vec<u32>,
    entries: Vec<Crown>,
}

impl Canopy {
    fn span(&self, crown: &Crown) -> (UVec2, UVec2) {
        let cell = |place: Vec2| ((place - self.corner) / CELL_M).as_uvec2().min(UVec2::splat(self.side - 1));
        (cell(crown.centre - crown.radius_m), cell(crown.centre + crown.radius_m))
    }

    fn enter(&mut self, corner: Vec2, side_m: f32, crowns: impl Iterator<Item = Crown>) {
        (self.corner, self.side) = (corner, (side_m / CELL_M).ceil() as u32);
        self.near.clear();
        let middle = corner + side_m / 2.0;
        for crown in crowns
            .filter(|crown| (crown.centre - middle).abs().max_element() <= side_m / 2.0 + crown.radius_m)
        {
            let (first, last) = self.span(&crown);
            self.near.push((crown, first, last));
        }

        let side = self.side;
        let cells = move |first: UVec2, last: UVec2| {
            (first.y..last.y + 1).flat_map(move |y| y * side + first.x..y * side + last.x + 1)
        };
        self.ends.clear();
        self.ends.resize((side * side + 2) as usize, 0);
        for &(_, first, last) in &self.near {
            cells(first, last).for_each(|cell| self.ends[cell as usize + 2] += 1);
        }
        (1..self.ends.len()).for_each(|cell| self.ends[cell] += self.ends[cell - 1]);
        self.entries.resize(self.ends[self.ends.len() - 1] as usize, Crown::default());
        for &(crown, first, last) in &self.near {
            cells(first, last).for_each(|cell| {
                let next = &mut self.ends[cell as usize + 1];
                self.entries[*next as usize] = crown;
                *next += 1;
            });
        }
    }

    fn is_dominated(&self, crown: &Crown) -> bool {
        let (first, last) = self.span(crown);
        (first.y..last.y + 1).any(|y| {
            let row = (y * self.side) as usize;
            let entries =
                self.ends[row + first.x as usize] as usize..self.ends[row + last.x as usize + 1] as usize;
            self.entries[entries].iter().any(|rival| rival.dominates(crown))
        })
    }
}

/// Whether each of `plants`, which are in the order of `tiles`, is dominated.
pub(super) fn find(
    plants: &[Plant],
    tiles: &Tiles,
    widest_radius_m: f32,
    crown: impl Fn(&Plant) -> Crown + Sync,
) -> Vec<bool> {
    let of_tile = |canopy: &mut Canopy, tile: usize| -> Vec<bool> {
        let own = &plants[tiles.plants_of(tile)];
        if own.is_empty() {
            return Vec::new();
        }
        let (column, row) = (tile % tiles.columns, tile / tiles.columns);
        let corner = Vec2::new(column as f32, row as f32) * tiles.side_m;
        let (middle, within_m) = (corner + tiles.side_m / 2.0, tiles.side_m / 2.0 + 2.0 * widest_radius_m);
        let around = (row.saturating_sub(1)..(row + 2).min(tiles.rows)).flat_map(|row| {
            let [west, east] = [column.saturating_sub(1), (column + 1).min(tiles.columns - 1)]
                .map(|column| row * tiles.columns + column);
            &plants[tiles.plants_of(west).start..tiles.plants_of(east).end]
        });
        let near = around.filter(|plant| (plant.place - middle).abs().max_element() <= within_m);
        canopy.enter(corner - widest_radius_m, tiles.side_m + 2.0 * widest_radius_m, near.map(&crown));
        own.iter().map(|plant| canopy.is_dominated(&crown(plant))).collect()
    };
    (0..tiles.count()).into_par_iter().map_init(Canopy::default, of_tile).collect::<Vec<_>>().concat()
}
