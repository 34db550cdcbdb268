//! Light under layered foliage, by Beer and Lambert's law on a grid of cells and height levels.
//!
//! Each crown adds its leaf area to the cells under it. Skylight is slanted, so foliage that lies farther above
//! a point is read from a more widely blurred copy of the grid. No neighbour is searched for.

use std::array::from_fn;

use glam::{BVec2, Vec2};
use wide::{f32x4, f32x8};

use super::batch::{Batch, LANES, gather};
use super::foliage::{Foliage, MAX_HALF_SIDE_M};
use super::state::CalibratedForest;
use super::tree::Tree;
use crate::fast_math::simd::{at_least, at_most, clamp};
use crate::fast_math::{exp, max, min};
use crate::forest::Stand;
use crate::forest::tiles::Tiles;

/// The extinction coefficient for a leaf area index (Bugmann 1994).
pub(super) const EXTINCTION: f32 = 0.25;

const TILE_CELLS: usize = 24;
const CELL_M: f32 = Tiles::SIDE_M / TILE_CELLS as f32;

/// The cells round a tile that the two blurs read.
const HALO_CELLS: usize = 2;
const HALO_M: f32 = HALO_CELLS as f32 * CELL_M;
const SIDE_CELLS: usize = TILE_CELLS + 2 * HALO_CELLS;
pub(super) const CELLS: usize = SIDE_CELLS * SIDE_CELLS;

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

/// A lower tree is never read blurred. It is put into its own cell alone, and crowds no other tree.
const UNDERSTOREY_M: f32 = level_m(NEAR_LEVELS);

/// The values of a cell: one for each level, and then the stocking.
const VALUES: usize = LEVELS + 1;

const fn level_m(level: usize) -> f32 {
    level as f32 * (1.0 + LEVEL_CURVATURE * level as f32)
}

/// One cell: the leaf area index above each level, and then the stocking. Its loops are over plain numbers, so that the
/// compiler can use the widest vectors that the processor has.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(32))]
struct Column([f32; VALUES]);

const EMPTY: Column = Column([0.0; VALUES]);

const LEVELS_M: [f32; VALUES] = {
    let mut heights_m = [0.0; VALUES];
    let mut level = 0;
    while level < VALUES {
        heights_m[level] = level_m(level);
        level += 1;
    }
    heights_m
};

/// The leaf area index that a tree has above each of the lowest `N` levels.
#[inline(always)]
fn profile<const N: usize>(foliage: &Foliage) -> [f32; N] {
    let mut above = [0.0; N];
    for level in 0..N {
        above[level] =
            min(max((foliage.top_m - LEVELS_M[level]) * foliage.density, 0.0), foliage.leaf_area_index);
    }
    above
}

/// Adds a `share` of a profile to a cell's lowest levels.
#[inline(always)]
fn add_share<const N: usize>(cell: &mut Column, profile: &[f32; N], share: f32) {
    let mut sums = [0.0; N];
    for level in 0..N {
        sums[level] = cell.0[level] + profile[level] * share;
    }
    cell.0[..N].copy_from_slice(&sums);
}

/// What their neighbours leave a batch of trees.
#[derive(Clone, Copy, Debug)]
pub(super) struct Competition {
    /// The leaf area index above each one's top.
    pub leaf_area_index: f32x8,
    /// The basal area round each, its own included, as a share of that of a fully stocked stand.
    pub stocking: f32x8,
}

/// Where in the grid a batch of trees takes its light.
#[derive(Clone, Copy)]
pub(super) struct SamplePoints {
    cells: [i32; LANES],
    /// The level below each top, as an index among all the grid's values, and how far the top is on the way to
    /// the next.
    below: [i32; LANES],
    along: f32x8,
    /// The leaf area index of its own tip above that level, which must not shade it.
    own_tip: f32x8,
}

/// The foliage over one tile and its halo. Its buffers are kept from tile to tile.
pub(super) struct LightGrid {
    /// The north-west corner of the halo.
    corner: Vec2,
    /// Unblurred, blurred once and blurred twice.
    grids: [Vec<Column>; 3],
    /// What each level of the tile's own cells has above it, from all three. It is also the blurs' scratch space.
    combined: Vec<Column>,
    /// Those of each batch of the tile's own trees.
    samples: Vec<SamplePoints>,
    /// The trees under 7 cm in each cell.
    pub saplings: [u32; CELLS],
}

impl Default for LightGrid {
    fn default() -> Self {
        Self {
            corner: Vec2::ZERO,
            grids: from_fn(|_| vec![EMPTY; CELLS]),
            combined: vec![EMPTY; CELLS],
            samples: Vec::new(),
            saplings: [0; CELLS],
        }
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
        let mut profile: [f32; VALUES] = profile(foliage);
        for (value, own) in profile.iter_mut().enumerate() {
            *own += f32::from(value == LEVELS) * foliage.stocking;
        }

        let centre =
            f32x4::splat(place.x - self.corner.x).interleave_low(f32x4::splat(place.y - self.corner.y));
        let edges = (centre + f32x4::from([-1.0, -1.0, 1.0, 1.0]) * foliage.half_side_m) * CELL_M.recip();
        let edges = edges.fast_max(f32x4::ZERO).fast_min(f32x4::splat(SIDE_CELLS as f32 - 1e-3));
        let [west, north, east, south] = edges.to_array();
        let [first_column, first_row, last_column, last_row] = edges.fast_trunc_int().to_array();

        // Most crowns are one cell wide, and so lie on two by two.
        if (last_column - first_column == 1) & (last_row - first_row == 1) {
            let columns = [last_column as f32 - west, east - last_column as f32];
            let rows = [last_row as f32 - north, south - last_row as f32];
            let first = first_row as usize * SIDE_CELLS + first_column as usize;
            let cells = &mut self.grids[0][first..first + SIDE_CELLS + 2];
            add_share(&mut cells[0], &profile, rows[0] * columns[0]);
            add_share(&mut cells[1], &profile, rows[0] * columns[1]);
            add_share(&mut cells[SIDE_CELLS], &profile, rows[1] * columns[0]);
            add_share(&mut cells[SIDE_CELLS + 1], &profile, rows[1] * columns[1]);
            return;
        }
        for row in first_row..last_row + 1 {
            let row_share = overlap(row, north, south);
            for column in first_column..last_column + 1 {
                add_share(
                    &mut self.grids[0][row as usize * SIDE_CELLS + column as usize],
                    &profile,
                    row_share * overlap(column, west, east),
                );
            }
        }
    }

    /// Adds a crown. With the size of the growth area, also adds its mirror images in the edges, so that an edge
    /// gets no extra light.
    #[inline(always)]
    fn deposit_mirrored(&mut self, foliage: &Foliage, area_m: Option<Vec2>) {
        self.deposit(foliage, foliage.place());
        let Some(area_m) = area_m else { return };
        let reach_m = Vec2::splat(foliage.half_side_m + HALO_M + CELL_M);
        let near_start = foliage.place().cmplt(reach_m);
        let near_end = (area_m - foliage.place()).cmplt(reach_m);
        if (near_start | near_end).any() {
            self.deposit_images(*foliage, area_m, near_start, near_end);
        }
    }

    #[inline(never)]
    fn deposit_images(&mut self, foliage: Foliage, area_m: Vec2, near_start: BVec2, near_end: BVec2) {
        let place = foliage.place();
        let images = [(place, BVec2::TRUE), (-place, near_start), (2.0 * area_m - place, near_end)];
        for (across, (x, has_x)) in images.iter().enumerate() {
            for (down, (y, has_y)) in images.iter().enumerate() {
                if has_x.x && has_y.y && across + down > 0 {
                    self.deposit(&foliage, Vec2::new(x.x, y.y));
                }
            }
        }
    }

    /// Adds a batch of the tile's own trees.
    #[inline(always)]
    fn add_batch(&mut self, batch: &Batch<'_>, area_m: Option<Vec2>) {
        let foliage = Foliage::of(batch, CELL_M, TOP_LEVEL_M);
        let samples = self.sample_points(&foliage);
        for lane in 0..batch.len.min(LANES) {
            let cell = samples.cells[lane] as usize;
            self.saplings[cell] += u32::from(batch.trees[lane].size.dbh_cm < Stand::MIN_DBH_CM);
            if foliage.top_m.as_array()[lane] < UNDERSTOREY_M {
                add_share(
                    &mut self.grids[0][cell],
                    &profile::<{ NEAR_LEVELS + 1 }>(&foliage.lane(lane)),
                    1.0,
                );
            } else {
                self.deposit_mirrored(&foliage.lane(lane), area_m);
            }
        }
        self.samples.push(samples);
    }

    /// Blurs the grid twice by a box filter of three cells each way, each time valid one cell less far out, and
    /// combines the three grids.
    #[inline(always)]
    fn blur_and_combine(&mut self) {
        #[inline(always)]
        fn sum_of_three(from: &[Column], to: &mut [Column], stride: usize, scale: f32) {
            let from: &[f32] = bytemuck::cast_slice(from);
            let to: &mut [f32] = bytemuck::cast_slice_mut(&mut to[stride..]);
            let threes = from.iter().zip(&from[stride * VALUES..]).zip(&from[2 * stride * VALUES..]);
            for (sum, ((a, b), c)) in to.iter_mut().zip(threes) {
                *sum = (a + b + c) * scale;
            }
        }
        for pass in 0..2 {
            sum_of_three(&self.grids[pass], &mut self.combined, 1, 1.0);
            sum_of_three(&self.combined, &mut self.grids[pass + 1], SIDE_CELLS, 1.0 / 9.0);
        }
        for row in HALO_CELLS..HALO_CELLS + TILE_CELLS {
            for cell in row * SIDE_CELLS + HALO_CELLS..(row + 1) * SIDE_CELLS - HALO_CELLS {
                let [near, middle, far] = self.grids.each_ref().map(|grid| &grid[cell].0);
                let mut above = *near;
                for level in NEAR_LEVELS..LEVELS {
                    above[level - NEAR_LEVELS] += middle[level] - near[level];
                }
                for level in MIDDLE_LEVELS..LEVELS {
                    above[level - MIDDLE_LEVELS] += far[level] - middle[level];
                }
                above[LEVELS] = far[LEVELS];
                self.combined[cell] = Column(above);
            }
        }
    }

    /// The cell of a place in the tile.
    #[inline(always)]
    pub fn cell_of(&self, place: Vec2) -> usize {
        let cells = (place - self.corner) * CELL_M.recip();
        let [column, row] = cells.to_array().map(|cells| min(max(cells, OWN_CELLS[0]), OWN_CELLS[1]) as i32);
        row as usize * SIDE_CELLS + column as usize
    }

    /// The share of full light on the forest floor.
    #[inline(always)]
    pub fn floor_light(&self, cell: usize) -> f32 {
        exp(-EXTINCTION * max(self.combined[cell].0[0], 0.0))
    }

    /// [`Self::floor_light`] of every cell, which has a meaning only in the tile's own.
    pub fn floor_lights(&self) -> [f32; CELLS] {
        let mut lights = from_fn(|cell| -EXTINCTION * max(self.combined[cell].0[0], 0.0));
        lights.iter_mut().for_each(|light| *light = exp(*light));
        lights
    }

    #[inline(always)]
    fn sample_points(&self, foliage: &Foliage<f32x8>) -> SamplePoints {
        let level = ((1.0 + 4.0 * LEVEL_CURVATURE * foliage.top_m).sqrt() - 1.0) * (0.5 / LEVEL_CURVATURE);
        let level = f32x8::from_i32x8(at_most(level, (LEVELS - 2) as f32).fast_trunc_int());
        let into_layer_m = foliage.top_m - level * (1.0 + LEVEL_CURVATURE * level);

        // Along each axis, a tree's cell and the share of it that its own crown covers.
        let half = foliage.half_side_m * CELL_M.recip();
        let locate = |offset_m: f32x8| {
            let centre = offset_m * CELL_M.recip();
            let cell = f32x8::from_i32x8(clamp(centre, OWN_CELLS).fast_trunc_int());
            (cell, (centre + half).fast_min(cell + 1.0) - (centre - half).fast_max(cell))
        };
        let (column, across) = locate(foliage.east_m - self.corner.x);
        let (row, down) = locate(foliage.south_m - self.corner.y);
        let share = foliage.top_m.simd_lt(f32x8::splat(UNDERSTOREY_M)).select(f32x8::ONE, across * down);
        let cell = row * SIDE_CELLS as f32 + column;
        SamplePoints {
            cells: cell.fast_trunc_int().to_array(),
            below: (cell * (LEVELS + 1) as f32 + level).fast_trunc_int().to_array(),
            along: into_layer_m / (1.0 + LEVEL_CURVATURE * (2.0 * level + 1.0)),
            own_tip: share * (into_layer_m * foliage.density).fast_min(foliage.leaf_area_index),
        }
    }

    #[inline(always)]
    fn read(&self, samples: &SamplePoints) -> Competition {
        let values: &[f32] = bytemuck::cast_slice(&self.combined);
        let lower = gather(&samples.below, |index| values[index as usize]) - samples.own_tip;
        let upper = gather(&samples.below, |index| values[index as usize + 1]);
        Competition {
            leaf_area_index: at_least(lower + (upper - lower) * samples.along, 0.0),
            stocking: gather(&samples.cells, |cell| self.combined[cell as usize].0[LEVELS]),
        }
    }

    /// The competition of the tile's batch of a `number`.
    #[inline(always)]
    pub fn competition(&self, number: usize) -> Competition {
        self.read(&self.samples[number])
    }

    /// The competition of any batch of the tile's trees.
    pub fn competition_of(&self, batch: &Batch<'_>) -> Competition {
        self.read(&self.sample_points(&Foliage::of(batch, CELL_M, TOP_LEVEL_M)))
    }
}

impl CalibratedForest {
    /// The foliage of a tile that may reach the halo of another.
    #[inline(always)]
    pub(super) fn border_foliage(&self, tile: usize) -> Vec<Foliage> {
        let centre = self.tiles.centre(tile);
        let reaches_out = |tree: &Tree| {
            let offset = (tree.place - centre).abs();
            let half_side_m = max(Foliage::half_side_of(tree.crown.radius_m()), 0.5 * CELL_M);
            (max(offset.x, offset.y) + half_side_m + HALO_M > Tiles::SIDE_M / 2.0)
                & (tree.size.height_m >= UNDERSTOREY_M)
        };
        let trees = self.trees_where(tile, reaches_out);
        let mut border = Vec::with_capacity(trees.len());
        for batch in self.batches(&trees) {
            let foliage = Foliage::of(&batch, CELL_M, TOP_LEVEL_M);
            border.extend((0..batch.len).map(|lane| foliage.lane(lane)));
        }
        border
    }

    /// Fills `grid` for a tile. `border` gives the [`Self::border_foliage`] of another.
    #[inline(always)]
    pub(super) fn fill_light_grid<B: AsRef<[Foliage]>>(
        &self,
        grid: &mut LightGrid,
        tile: usize,
        border: impl Fn(usize) -> B,
    ) {
        let centre = self.tiles.centre(tile);
        let half_m = Tiles::SIDE_M / 2.0 + HALO_M;
        let reach_m = half_m + MAX_HALF_SIDE_M;
        let area_m = self.habitat.area().size_m();
        let mirror = (centre.min(area_m - centre).min_element() < reach_m).then_some(area_m);
        grid.corner = centre - half_m;
        grid.grids[0].fill(EMPTY);
        grid.saplings.fill(0);
        grid.samples.clear();

        for batch in self.batches(self.plants_of(tile)) {
            grid.add_batch(&batch, mirror);
        }
        let mut is_open = self.plants_of(tile).is_empty();
        let mut reaching = Vec::new();
        for other in self.tiles.around(tile, HALO_M + MAX_HALF_SIDE_M) {
            let border = border(other);
            // A branchless filter, since its outcome cannot be predicted.
            reaching.resize(border.as_ref().len(), 0);
            let mut count = 0;
            for (index, foliage) in border.as_ref().iter().enumerate() {
                let offset = (foliage.place() - centre).abs();
                reaching[count] = index;
                count += usize::from(max(offset.x, offset.y) - foliage.half_side_m < half_m);
            }
            is_open &= count == 0;
            for &index in &reaching[..count] {
                grid.deposit_mirrored(&border.as_ref()[index], mirror);
            }
        }
        if is_open { grid.combined.fill(EMPTY) } else { grid.blur_and_combine() }
    }

    /// The grid of one tile, as the year's step has it.
    pub(super) fn light_grid(&self, tile: usize) -> LightGrid {
        let mut grid = LightGrid::default();
        self.fill_light_grid(&mut grid, tile, |other| self.border_foliage(other));
        grid
    }
}
