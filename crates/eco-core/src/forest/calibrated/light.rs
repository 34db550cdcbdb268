//! Light under layered foliage, by Beer and Lambert's law on a grid of cells and height levels.
//!
//! Each crown adds its leaf area to the cells under it. Skylight is slanted, so foliage that lies farther above
//! a point is read from a more widely blurred copy of the grid. No neighbour is searched for.

mod filling;

use std::array::from_fn;

use glam::{BVec2, Vec2};

use super::batch::Batch;
use super::foliage::Foliage;
use super::tree::Tree;

use crate::fast_math::{exp, max, min, with_best_instructions};
use crate::forest::Stand;
use crate::forest::tiles::Tiles;
use crate::simd::*;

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
#[derive(Clone, Copy)]
pub(super) struct Competition<S: Simd> {
    /// The leaf area index above each one's top.
    pub leaf_area_index: f32x16<S>,
    /// The basal area round each, its own included, as a share of that of a fully stocked stand.
    pub stocking: f32x16<S>,
}

/// Where in the grid a batch of trees takes its light.
#[derive(Clone, Copy)]
pub(super) struct SamplePoints {
    cells: [u32; LANES],
    /// The level below each top, as an index among all the grid's values, and how far the top is on the way to
    /// the next.
    below: [u32; LANES],
    along: [f32; LANES],
    /// The leaf area index of its own tip above that level, which must not shade it.
    own_tip: [f32; LANES],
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
    foliage: Vec<Foliage<[f32; LANES]>>,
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
            foliage: Vec::new(),
            saplings: [0; CELLS],
        }
    }
}

/// The share of a cell's side that lies between `low` and `high`, which are in cells.
#[inline(always)]
fn overlap(cell: i32, low: f32, high: f32) -> f32 {
    min(high, (cell + 1) as f32) - max(low, cell as f32)
}

/// The cells under a crown's box, or with vectors those under each of a batch.
#[derive(Clone, Copy)]
struct Footprint<F = f32, I = i32> {
    /// West, north, east and south, in cells.
    edges: [F; 4],
    /// The columns and rows that those are in.
    cells: [I; 4],
}

impl<S: Simd> Footprint<f32x16<S>, i32x16<S>> {
    #[inline(always)]
    fn lane(&self, lane: usize) -> Footprint {
        let ([west, north, east, south], [a, b, c, d]) = (&self.edges, &self.cells);
        Footprint {
            edges: [west[lane], north[lane], east[lane], south[lane]],
            cells: [a[lane], b[lane], c[lane], d[lane]],
        }
    }
}

/// The last place in the grid, in cells.
const LAST_EDGE: f32 = SIDE_CELLS as f32 - 1e-3;

impl LightGrid {
    fn footprint(&self, place: Vec2, half_side_m: f32) -> Footprint {
        let Vec2 { x, y } = place - self.corner;
        let edges = [x - half_side_m, y - half_side_m, x + half_side_m, y + half_side_m]
            .map(|metres| min(max(metres * CELL_M.recip(), 0.0), LAST_EDGE));
        Footprint { edges, cells: edges.map(|edge| edge as i32) }
    }

    /// [`Self::footprint`] for a batch.
    #[inline(always)]
    fn footprints<S: Simd>(&self, foliage: &Foliage<f32x16<S>>) -> Footprint<f32x16<S>, i32x16<S>> {
        let [x, y, half_m] =
            [foliage.east_m - self.corner.x, foliage.south_m - self.corner.y, foliage.half_side_m];
        let mut edges = [x - half_m, y - half_m, x + half_m, y + half_m];
        let mut cells = [truncate(x); 4];
        for (edge, cell) in edges.iter_mut().zip(&mut cells) {
            *edge = clamp(*edge * CELL_M.recip(), [0.0, LAST_EDGE]);
            *cell = truncate(*edge);
        }
        Footprint { edges, cells }
    }

    /// Adds a crown to the cells of a footprint.
    #[inline(always)]
    fn deposit(&mut self, foliage: &Foliage, footprint: Footprint) {
        let mut profile: [f32; VALUES] = profile(foliage);
        for (value, own) in profile.iter_mut().enumerate() {
            *own += f32::from(value == LEVELS) * foliage.stocking;
        }
        let Footprint {
            edges: [west, north, east, south],
            cells: [first_column, first_row, last_column, last_row],
        } = footprint;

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
    fn deposit_mirrored(&mut self, foliage: &Foliage, footprint: Footprint, area_m: Option<Vec2>) {
        self.deposit(foliage, footprint);
        let Some(area_m) = area_m else { return };
        let reach_m = Vec2::splat(foliage.half_side_m + HALO_M + CELL_M);
        let near_start = foliage.place().cmplt(reach_m);
        let near_end = (area_m - foliage.place()).cmplt(reach_m);
        if (near_start | near_end).any() {
            with_best_instructions(
                #[inline(always)]
                || self.deposit_images(*foliage, area_m, near_start, near_end),
            );
        }
    }

    #[inline(always)]
    fn deposit_images(&mut self, foliage: Foliage, area_m: Vec2, near_start: BVec2, near_end: BVec2) {
        let place = foliage.place();
        let images = [(place, BVec2::TRUE), (-place, near_start), (2.0 * area_m - place, near_end)];
        for (across, (x, has_x)) in images.iter().enumerate() {
            for (down, (y, has_y)) in images.iter().enumerate() {
                if has_x.x && has_y.y && across + down > 0 {
                    self.deposit(&foliage, self.footprint(Vec2::new(x.x, y.y), foliage.half_side_m));
                }
            }
        }
    }

    /// Adds a batch of the tile's own trees, whose [`Self::samples`] are those of this `number`.
    #[inline(always)]
    fn add_batch<S: Simd>(&mut self, simd: S, number: usize, trees: &[Tree], area_m: Option<Vec2>) {
        let foliage = self.foliage[number];
        let footprints = self.footprints(&foliage.load(simd));
        for (lane, tree) in (0..LANES).zip(trees) {
            let cell = self.samples[number].cells[lane] as usize;
            self.saplings[cell] += u32::from(tree.size.dbh_cm < Stand::MIN_DBH_CM);
            if foliage.top_m[lane] >= UNDERSTOREY_M {
                self.deposit_mirrored(&foliage.lane(lane), footprints.lane(lane), area_m);
            } else {
                add_share(
                    &mut self.grids[0][cell],
                    &profile::<{ NEAR_LEVELS + 1 }>(&foliage.lane(lane)),
                    1.0,
                );
            }
        }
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
    fn sample_points<S: Simd>(&self, foliage: &Foliage<f32x16<S>>) -> SamplePoints {
        /// Along one axis, a tree's cell and the share of it that its own crown covers.
        #[inline(always)]
        fn locate<S: Simd>(offset_m: f32x16<S>, half_side_m: f32x16<S>) -> (f32x16<S>, f32x16<S>) {
            let centre = offset_m * CELL_M.recip();
            let half = half_side_m * CELL_M.recip();
            let cell: f32x16<S> = truncate(clamp(centre, OWN_CELLS)).to_float();
            (cell, (centre + half).min(cell + 1.0) - (centre - half).max(cell))
        }
        let level = ((1.0 + 4.0 * LEVEL_CURVATURE * foliage.top_m).sqrt() - 1.0) * (0.5 / LEVEL_CURVATURE);
        let level: f32x16<S> = truncate(level.min((LEVELS - 2) as f32)).to_float();
        let into_layer_m = foliage.top_m - level * (1.0 + LEVEL_CURVATURE * level);
        let (column, across) = locate(foliage.east_m - self.corner.x, foliage.half_side_m);
        let (row, down) = locate(foliage.south_m - self.corner.y, foliage.half_side_m);
        let share =
            foliage.top_m.simd_lt(UNDERSTOREY_M).select(f32x16::splat(level.simd, 1.0), across * down);
        let cell = row * SIDE_CELLS as f32 + column;
        SamplePoints {
            cells: truncate(cell).cast_unsigned().to_array(),
            below: truncate(cell * (LEVELS + 1) as f32 + level).cast_unsigned().to_array(),
            along: (into_layer_m / (1.0 + LEVEL_CURVATURE * (2.0 * level + 1.0))).to_array(),
            own_tip: (share * (into_layer_m * foliage.density).min(foliage.leaf_area_index)).to_array(),
        }
    }

    #[inline(always)]
    fn read<S: Simd>(&self, simd: S, samples: &SamplePoints) -> Competition<S> {
        let values: &[f32] = bytemuck::cast_slice(&self.combined);
        let below = u32x16::load_array(simd, samples.below);
        let lower = gather(below, |index| values[index]) - f32x16::load_array(simd, samples.own_tip);
        let upper = gather(below, |index| values[index + 1]);
        Competition {
            leaf_area_index: (lower + (upper - lower) * f32x16::load_array(simd, samples.along)).max(0.0),
            stocking: gather(u32x16::load_array(simd, samples.cells), |cell| self.combined[cell].0[LEVELS]),
        }
    }

    /// The competition of the tile's batch of a `number`.
    #[inline(always)]
    pub fn competition<S: Simd>(&self, simd: S, number: usize) -> Competition<S> {
        self.read(simd, &self.samples[number])
    }

    /// The competition of any batch of the tile's trees.
    pub fn competition_of<S: Simd>(&self, batch: &Batch<'_, S>) -> Competition<S> {
        self.read(batch.simd, &self.sample_points(&Foliage::of(batch, CELL_M, TOP_LEVEL_M)))
    }
}
