//! Finds the shade that a plant gets from more powerful plants whose crowns overlap its own.
//!
//! The crowns near a tile are sorted by size class and then by the cell that holds their centre. Each class
//! has its own grid, so a crowd of seedlings is not searched at the reach of the largest crown. A row of
//! cells is then a run of memory, which is tested eight crowns at a time.

use glam::{Vec2, Vec2Swizzles, Vec4};
use wide::{f32x4, f32x8, i32x8};

const LANES: usize = 8;
const CLASSES: usize = 3;

#[derive(Clone, Copy, Default)]
pub(super) struct Crown {
    pub centre: Vec2,
    pub radius_m: f32,
    pub power: f32,
    /// The low half of the plant's id. Living plants are seldom 2³¹ apart, so a difference orders them.
    pub serial: i32,
    /// The depth of its shade, above 0.
    pub cast: f32,
}

impl Crown {
    /// Of two equal powers the older plant's is the greater.
    pub(super) fn dominates(&self, other: &Self) -> bool {
        let reach_m = self.radius_m + other.radius_m;
        let stronger = self.power > other.power
            || (self.power == other.power && self.serial.wrapping_sub(other.serial) < 0);
        stronger && self.radius_m > 0.0 && self.centre.distance_squared(other.centre) < reach_m * reach_m
    }
}

/// Faster than `f32::max`, which minds NaN.
fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// Lanes that hold no crown cast no shade.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Block {
    x: [f32; LANES],
    y: [f32; LANES],
    radius_m: [f32; LANES],
    power: [f32; LANES],
    serial: [i32; LANES],
    cast: [f32; LANES],
}

impl Block {
    /// [`Crown::dominates`] in each lane: the cast where it does, and 0 elsewhere.
    #[inline(always)]
    fn shade_on(&self, crown: &Crown) -> f32x8 {
        let (east, south) = (f32x8::from(self.x) - crown.centre.x, f32x8::from(self.y) - crown.centre.y);
        let reach_m = f32x8::from(self.radius_m) + crown.radius_m;
        // Powers are not negative, so they are in the order of their bits. Being older adds one to those.
        let older = (i32x8::from(self.serial) - i32x8::splat(crown.serial)) >> 31;
        let power: i32x8 = i32x8::from(self.power.map(|power| power.to_bits() as i32)) - older;
        let stronger: f32x8 = bytemuck::cast(power.simd_gt(i32x8::splat(crown.power.to_bits() as i32)));
        stronger & (east * east + south * south).simd_lt(reach_m * reach_m) & f32x8::from(self.cast)
    }
}

/// The grid of one size class.
#[derive(Clone, Copy, Default)]
struct Class {
    count: u32,
    widest_m: f32,
    most_power: f32,
    /// These two are given twice over, for two places at once.
    cells_per_m: Vec4,
    last: Vec4,
    columns: u32,
    first_cell: u32,
}

impl Class {
    /// The columns and rows of two places.
    #[inline(always)]
    fn cells(&self, offsets: Vec4) -> [u32; 4] {
        let cells = (offsets * self.cells_per_m).max(Vec4::ZERO).min(self.last);
        bytemuck::cast(f32x4::from(cells.to_array()).fast_trunc_int())
    }
}

/// The crowns that may reach one tile. Its buffers are kept from tile to tile.
#[derive(Default)]
pub(super) struct Canopy {
    corner: Vec2,
    deepest_cast: f32,
    classes: [Class; CLASSES],
    /// Each crown with its class, and later with its cell.
    crowns: Vec<(Crown, u32)>,
    /// Where each cell's crowns start.
    starts: Vec<u32>,
    blocks: Vec<Block>,
}

impl Canopy {
    /// Takes in the `crowns` of a square.
    pub(super) fn enter(&mut self, corner: Vec2, side_m: f32, crowns: impl Iterator<Item = Crown>) {
        self.crowns.clear();
        let mut widest_m = 0.0;
        crowns.filter(|crown| crown.radius_m > 0.0).for_each(|crown| {
            widest_m = greater(widest_m, crown.radius_m);
            self.crowns.push((crown, 0));
        });
        (self.corner, self.deepest_cast, self.classes) = (corner, 0.0, Default::default());
        for (crown, key) in &mut self.crowns {
            *key = u32::from(crown.radius_m < widest_m / 4.0) + u32::from(crown.radius_m < widest_m / 24.0);
            let class = &mut self.classes[*key as usize];
            class.count += 1;
            class.widest_m = greater(class.widest_m, crown.radius_m);
            class.most_power = greater(class.most_power, crown.power);
            self.deepest_cast = greater(self.deepest_cast, crown.cast);
        }

        // Rows are as tall as a crown is wide, or taller where there are few. A cell holds about one crown.
        let mut cells = 0;
        for class in &mut self.classes {
            let rows =
                (side_m / (2.0 * class.widest_m)).min((class.count as f32 / 6.0).sqrt()).floor().max(1.0);
            let size = Vec2::new((class.count as f32 / rows).ceil().max(1.0), rows);
            (class.cells_per_m, class.last, class.columns, class.first_cell) =
                (size.xyxy() / side_m, size.xyxy() - 1.0, size.x as u32, cells);
            cells += class.columns * rows as u32;
        }

        self.starts.clear();
        self.starts.resize(cells as usize + 2, 0);
        for (crown, key) in &mut self.crowns {
            let class = &self.classes[*key as usize];
            let [column, row, ..] = class.cells((crown.centre - corner).xyxy());
            *key = class.first_cell + row * class.columns + column;
            self.starts[*key as usize + 2] += 1;
        }
        self.starts.iter_mut().fold(0, |before, start| {
            *start += before;
            *start
        });
        self.blocks.truncate(self.crowns.len() / LANES);
        self.blocks.resize(self.crowns.len().div_ceil(LANES), Block::default());
        for (crown, cell) in &self.crowns {
            let next = &mut self.starts[*cell as usize + 1];
            let (block, lane) = (&mut self.blocks[*next as usize / LANES], *next as usize % LANES);
            (block.x[lane], block.y[lane], block.radius_m[lane]) =
                (crown.centre.x, crown.centre.y, crown.radius_m);
            (block.power[lane], block.serial[lane], block.cast[lane]) =
                (crown.power, crown.serial, crown.cast);
            *next += 1;
        }
    }

    /// The deepest shade that any crown which dominates `crown` casts, or 0 if none does.
    #[inline]
    pub(super) fn shade_on(&self, crown: &Crown) -> f32 {
        let (offset, deepest) = ((crown.centre - self.corner).xyxy(), f32x8::splat(self.deepest_cast));
        let mut shade = f32x8::ZERO;
        for class in self.classes.iter().filter(|class| class.count > 0 && class.most_power >= crown.power) {
            // The margin covers the rounding of places far from the origin.
            let reach_m = crown.radius_m + class.widest_m + 0.01;
            let [west, north, east, south] = class.cells(offset + Vec4::new(-1.0, -1.0, 1.0, 1.0) * reach_m);
            for row in north..south + 1 {
                let cell = (class.first_cell + row * class.columns) as usize;
                let (from, to) = (self.starts[cell + west as usize], self.starts[cell + east as usize + 1]);
                // Crowns that share a block with the run are tested too, which does no harm.
                for block in &self.blocks[from as usize / LANES..(to as usize).div_ceil(LANES)] {
                    shade = shade.fast_max(block.shade_on(crown));
                }
            }
            if shade.simd_eq(deepest).any() {
                return self.deepest_cast;
            }
        }
        shade.to_array().into_iter().fold(0.0, greater)
    }
}
