//! Light under layered foliage, by Beer and Lambert's law on a grid of cells and height levels.
//!
//! Each crown adds its leaf area to the cells under it. Skylight is slanted, so foliage that lies farther above
//! a point is read from a more widely blurred copy of the grid. No neighbour is searched for.

use std::array::from_fn;

use glam::{BVec2, Vec2};
use wide::{f32x4, f32x8};

use super::batch::{LANES, gather};
use super::state::CalibratedForest;
use super::tree::Tree;
use crate::fast_math::simd::{at_least, at_most, clamp};
use crate::fast_math::{exp, max, min};
use crate::forest::habitat::M2_PER_HECTARE;
use crate::forest::tiles::Tiles;

/// The extinction coefficient for a leaf area index (Bugmann 1994).
pub(super) const EXTINCTION: f32 = 0.25;

pub(super) const TILE_CELLS: usize = 24;
pub(super) const CELL_M: f32 = Tiles::SIDE_M / TILE_CELLS as f32;

/// The cells round a tile that the two blurs read.
const HALO_CELLS: usize = 2;
const HALO_M: f32 = HALO_CELLS as f32 * CELL_M;
const SIDE_CELLS: usize = TILE_CELLS + 2 * HALO_CELLS;

/// The first and the last of the tile's own columns and rows.
const OWN_CELLS: [f32; 2] = [HALO_CELLS as f32, (HALO_CELLS + TILE_CELLS - 1) as f32];

/// Level k is at k + 0.07 k² metres, so levels are a metre apart at the ground and the last is at 56 m.
const LEVELS: usize = 23;
const LEVEL_CURVATURE: f32 = 0.07;
const TOP_LEVEL_M: f32 = level_m(LEVELS - 1);

/// Foliage within this many levels above a point is read unblurred, and then blurred once. The rest is read
/// blurred twice.
const NEAR_LEVELS: usize = 3;
const MIDDLE_LEVELS: usize = 8;

/// The vectors of a cell. Their last lane holds the stocking.
const VECTORS: usize = (LEVELS + 1) / 4;

/// The side of a square with the area of a circle of radius 1.
const SQUARE_SIDE: f32 = 1.772_454;

/// No crown reaches farther than this from its stem.
const MAX_HALF_SIDE_M: f32 = 12.0;

const fn level_m(level: usize) -> f32 {
    level as f32 * (1.0 + LEVEL_CURVATURE * level as f32)
}

/// One cell: the leaf area index above each level, and then the stocking.
type Column = [f32x4; VECTORS];

#[inline(always)]
fn lanes(column: &Column) -> &[f32; LEVELS + 1] {
    bytemuck::cast_ref(column)
}

/// A tree as the grid takes it: a box of evenly spread foliage, at least a cell wide.
#[derive(Clone, Copy)]
pub(super) struct Foliage {
    place: Vec2,
    half_side_m: f32,
    top_m: f32,
    /// Leaf area in each cubic metre.
    density: f32,
    /// Both are for each square metre of the box's plan.
    leaf_area_index: f32,
    stocking: f32,
}

impl Foliage {
    #[inline(always)]
    fn half_side_m(tree: &Tree) -> f32 {
        0.5 * max(SQUARE_SIDE * tree.crown.radius_m(), CELL_M)
    }
}

/// What their neighbours leave a batch of trees.
#[derive(Clone, Copy, Debug)]
pub(super) struct Competition {
    /// The leaf area index above each one's top.
    pub leaf_area_index: f32x8,
    /// The basal area round each, its own included, as a share of that of a fully stocked stand.
    pub stocking: f32x8,
}

/// The share of full light under a leaf area index.
#[inline(always)]
pub(super) fn transmittance(leaf_area_index: f32) -> f32 {
    exp(-EXTINCTION * leaf_area_index)
}

/// The foliage over one tile and its halo. Its buffers are kept from tile to tile.
pub(super) struct LightGrid {
    /// The north-west corner of the halo.
    corner: Vec2,
    /// Unblurred, blurred once and blurred twice.
    grids: [Vec<Column>; 3],
    scratch: Vec<Column>,
    /// That of each of the tile's own trees.
    foliage: Vec<Foliage>,
}

impl Default for LightGrid {
    fn default() -> Self {
        let grid = || vec![[f32x4::ZERO; VECTORS]; SIDE_CELLS * SIDE_CELLS];
        Self { corner: Vec2::ZERO, grids: from_fn(|_| grid()), scratch: grid(), foliage: Vec::new() }
    }
}

/// The share of a cell's side that lies between `low` and `high`, which are in cells.
#[inline(always)]
fn overlap(cell: i32, low: f32, high: f32) -> f32 {
    min(high, (cell + 1) as f32) - max(low, cell as f32)
}

impl LightGrid {
    /// Adds a crown as if it stood at `place`.
    #[inline(always)]
    fn deposit(&mut self, foliage: &Foliage, place: Vec2) {
        const LEVELS_M: [f32; LEVELS + 1] = {
            let mut levels = [TOP_LEVEL_M; LEVELS + 1];
            let mut level = 0;
            while level < LEVELS {
                levels[level] = level_m(level);
                level += 1;
            }
            levels
        };
        let levels_m: Column = bytemuck::cast(LEVELS_M);
        let whole = f32x4::splat(foliage.leaf_area_index);
        let mut profile: Column = from_fn(|vector| {
            ((foliage.top_m - levels_m[vector]) * foliage.density).fast_max(f32x4::ZERO).fast_min(whole)
        });
        profile[VECTORS - 1] += f32x4::from([0.0, 0.0, 0.0, foliage.stocking]);
        let add = |cell: &mut Column, share: f32| {
            for vector in 0..VECTORS {
                cell[vector] += profile[vector] * share;
            }
        };

        let centre = (place - self.corner) * CELL_M.recip();
        let half = foliage.half_side_m * CELL_M.recip();
        let edges =
            f32x4::from([centre.x, centre.y, centre.x, centre.y]) + f32x4::from([-half, -half, half, half]);
        let edges = edges.fast_max(f32x4::ZERO).fast_min(f32x4::splat(SIDE_CELLS as f32 - 1e-3));
        let [west, north, east, south] = edges.to_array();
        let [first_column, first_row, last_column, last_row] = edges.fast_trunc_int().to_array();
        let first = first_row as usize * SIDE_CELLS + first_column as usize;

        // Most crowns are one cell wide, and so lie on two by two.
        if (last_column - first_column == 1) & (last_row - first_row == 1) {
            let columns = [last_column as f32 - west, east - last_column as f32];
            let rows = [last_row as f32 - north, south - last_row as f32];
            let cells = &mut self.grids[0][first..first + SIDE_CELLS + 2];
            add(&mut cells[0], rows[0] * columns[0]);
            add(&mut cells[1], rows[0] * columns[1]);
            add(&mut cells[SIDE_CELLS], rows[1] * columns[0]);
            add(&mut cells[SIDE_CELLS + 1], rows[1] * columns[1]);
            return;
        }
        for row in first_row..last_row + 1 {
            let row_share = overlap(row, north, south);
            for column in first_column..last_column + 1 {
                add(
                    &mut self.grids[0][row as usize * SIDE_CELLS + column as usize],
                    row_share * overlap(column, west, east),
                );
            }
        }
    }

    /// Adds a crown, and its mirror images in the edges of the growth area, so that an edge gets no extra light.
    #[inline(always)]
    fn deposit_mirrored(&mut self, foliage: &Foliage, area_m: Vec2) {
        self.deposit(foliage, foliage.place);
        let reach_m = Vec2::splat(foliage.half_side_m + HALO_M + CELL_M);
        let near_start = foliage.place.cmplt(reach_m);
        let near_end = (area_m - foliage.place).cmplt(reach_m);
        if (near_start | near_end).any() {
            self.deposit_images(foliage, area_m, near_start, near_end);
        }
    }

    #[inline(never)]
    fn deposit_images(&mut self, foliage: &Foliage, area_m: Vec2, near_start: BVec2, near_end: BVec2) {
        let images = [
            (foliage.place, BVec2::TRUE),
            (-foliage.place, near_start),
            (2.0 * area_m - foliage.place, near_end),
        ];
        for (across, (x, has_x)) in images.iter().enumerate() {
            for (down, (y, has_y)) in images.iter().enumerate() {
                if has_x.x && has_y.y && across + down > 0 {
                    self.deposit(foliage, Vec2::new(x.x, y.y));
                }
            }
        }
    }

    /// Makes the blurred grids, by a box filter of three cells each way. Each is valid one cell less far out.
    fn blur(&mut self) {
        fn sum_of_three(from: &[Column], to: &mut [Column], stride: usize, scale: f32) {
            let threes = from.iter().zip(&from[stride..]).zip(&from[2 * stride..]);
            for (sum, ((a, b), c)) in to[stride..].iter_mut().zip(threes) {
                *sum = from_fn(|vector| (a[vector] + b[vector] + c[vector]) * scale);
            }
        }
        for pass in 0..2 {
            sum_of_three(&self.grids[pass], &mut self.scratch, 1, 1.0);
            sum_of_three(&self.scratch, &mut self.grids[pass + 1], SIDE_CELLS, 1.0 / 9.0);
        }
    }

    /// The column and row of a place in the tile, counted from the halo's corner.
    #[inline(always)]
    fn cell_of(&self, place: Vec2) -> [i32; 2] {
        let cells = (place - self.corner) * CELL_M.recip();
        cells.to_array().map(|cells| min(max(cells, OWN_CELLS[0]), OWN_CELLS[1]) as i32)
    }

    /// The number of a place's cell among the tile's own.
    #[inline(always)]
    pub fn tile_cell(&self, place: Vec2) -> usize {
        let [column, row] = self.cell_of(place).map(|index| index as usize - HALO_CELLS);
        row * TILE_CELLS + column
    }

    #[inline(always)]
    fn columns(&self, [column, row]: [i32; 2]) -> [&[f32; LEVELS + 1]; 3] {
        self.grids.each_ref().map(|grid| lanes(&grid[row as usize * SIDE_CELLS + column as usize]))
    }

    /// The leaf area index above a level of a cell.
    #[inline(always)]
    fn above_level([near, middle, far]: [&[f32; LEVELS + 1]; 3], level: usize) -> f32 {
        let [own, lower, upper] =
            [level, level + NEAR_LEVELS, level + MIDDLE_LEVELS].map(|level| level.min(LEVELS - 1));
        (near[own] - near[lower]) + (middle[lower] - middle[upper]) + far[upper]
    }

    /// The share of full light on the forest floor.
    pub fn floor_light(&self, place: Vec2) -> f32 {
        transmittance(Self::above_level(self.columns(self.cell_of(place)), 0))
    }

    /// The competition of the tile's trees, a batch at a time.
    pub fn competition(&self) -> impl Iterator<Item = Competition> {
        self.foliage.chunks(LANES).map(|foliage| self.competition_of(foliage))
    }

    /// The competition of from one to eight of the tile's trees.
    #[inline(always)]
    pub fn competition_of(&self, foliage: &[Foliage]) -> Competition {
        let foliage: [&Foliage; LANES] = from_fn(|lane| &foliage[lane.min(foliage.len() - 1)]);
        let top_m = gather(&foliage, |own| own.top_m);
        let level = ((1.0 + 4.0 * LEVEL_CURVATURE * top_m).sqrt() - 1.0) * (0.5 / LEVEL_CURVATURE);
        let levels = at_most(level, (LEVELS - 2) as f32).fast_trunc_int();
        let level = f32x8::from_i32x8(levels);
        let into_layer_m = top_m - level * (1.0 + LEVEL_CURVATURE * level);
        let along = into_layer_m / (1.0 + LEVEL_CURVATURE * (2.0 * level + 1.0));

        // Along each axis, a tree's cell and the share of it that its own crown covers.
        let half = gather(&foliage, |own| own.half_side_m) * CELL_M.recip();
        let locate = |offset_m: f32x8| {
            let centre = offset_m * CELL_M.recip();
            let cells = clamp(centre, OWN_CELLS).fast_trunc_int();
            let cell = f32x8::from_i32x8(cells);
            (cells.to_array(), (centre + half).fast_min(cell + 1.0) - (centre - half).fast_max(cell))
        };
        let (columns, across) = locate(gather(&foliage, |own| own.place.x) - self.corner.x);
        let (rows, down) = locate(gather(&foliage, |own| own.place.y) - self.corner.y);

        let mut lower = [0.0; LANES];
        let mut upper = [0.0; LANES];
        let mut stocking = [0.0; LANES];
        for (lane, level) in levels.to_array().into_iter().enumerate() {
            let cell = self.columns([columns[lane], rows[lane]]);
            lower[lane] = Self::above_level(cell, level as usize);
            upper[lane] = Self::above_level(cell, level as usize + 1);
            stocking[lane] = cell[2][LEVELS];
        }

        // The tip of a tree's own crown is above the lower level, and must not shade it.
        let tip = (into_layer_m * gather(&foliage, |own| own.density))
            .fast_min(gather(&foliage, |own| own.leaf_area_index));
        let lower = f32x8::from_array(lower) - across * down * tip;
        Competition {
            leaf_area_index: at_least(lower + (f32x8::from_array(upper) - lower) * along, 0.0),
            stocking: stocking.into(),
        }
    }
}

impl CalibratedForest {
    pub(super) fn foliage(&self, trees: &[Tree]) -> Vec<Foliage> {
        const MIN_DEPTH_M: f32 = 0.1;
        let mut foliage = Vec::with_capacity(trees.len().next_multiple_of(LANES));
        for batch in self.batches(trees) {
            let half_side_m = batch.of_tree(Foliage::half_side_m);
            let per_m2 = 0.25 / (half_side_m * half_side_m);
            let top_m = at_most(batch.height_m(), TOP_LEVEL_M);
            // A seedling below breast height casts no shade.
            let leaf_area_index = (batch.leaf_area_m2() * per_m2) & batch.dbh_cm().simd_gt(f32x8::ZERO);
            let density =
                leaf_area_index / at_least(top_m - batch.of_tree(|tree| tree.crown.base_m()), MIN_DEPTH_M);
            let stocking = batch.basal_area_m2() * M2_PER_HECTARE as f32 * per_m2
                / batch.of_species(|own| own.growth.full_basal_area_m2_ha);
            foliage.extend((0..LANES).map(|lane| Foliage {
                place: batch.trees[lane].place,
                half_side_m: half_side_m.as_array()[lane],
                top_m: top_m.as_array()[lane],
                density: density.as_array()[lane],
                leaf_area_index: leaf_area_index.as_array()[lane],
                stocking: stocking.as_array()[lane],
            }));
        }
        foliage.truncate(trees.len());
        foliage
    }

    /// The foliage of a tile that may reach the halo of another.
    pub(super) fn border_foliage(&self, tile: usize) -> Vec<Foliage> {
        let centre = self.tiles.centre(tile);
        let reaches_out = |tree: &Tree| {
            let offset = (tree.place - centre).abs();
            let reach_m = max(offset.x, offset.y) + Foliage::half_side_m(tree) + HALO_M;
            (reach_m > Tiles::SIDE_M / 2.0) & (tree.size.dbh_cm > 0.0)
        };
        self.foliage(&self.trees_where(tile, reaches_out))
    }

    /// Fills `grid` for a tile. `border` gives the [`Self::border_foliage`] of another.
    pub(super) fn fill_light_grid<B: AsRef<[Foliage]>>(
        &self,
        grid: &mut LightGrid,
        tile: usize,
        border: impl Fn(usize) -> B,
    ) {
        let centre = self.tiles.centre(tile);
        let half_m = Tiles::SIDE_M / 2.0 + HALO_M;
        let area_m = self.habitat.area().size_m();
        grid.corner = centre - half_m;
        grid.grids[0].fill([f32x4::ZERO; VECTORS]);

        let own = self.foliage(self.plants_of(tile));
        for foliage in own.iter().filter(|foliage| foliage.leaf_area_index > 0.0) {
            grid.deposit_mirrored(foliage, area_m);
        }
        grid.foliage = own;
        for other in self.tiles.around(tile, HALO_M + MAX_HALF_SIDE_M) {
            for foliage in border(other).as_ref() {
                let offset = (foliage.place - centre).abs();
                if max(offset.x, offset.y) - foliage.half_side_m < half_m {
                    grid.deposit_mirrored(foliage, area_m);
                }
            }
        }
        grid.blur();
    }

    /// The grid of one tile, as the year's step has it.
    pub(super) fn light_grid(&self, tile: usize) -> LightGrid {
        let mut grid = LightGrid::default();
        self.fill_light_grid(&mut grid, tile, |other| self.border_foliage(other));
        grid
    }
}
