//! Finds the shade that a plant gets from more powerful plants whose crowns overlap its own, by sweep and prune.
//!
//! The ground is cut into strips from west to east, and the crowns that touch a strip are sorted by their west
//! edge. Each is then tested only against those that begin before it ends, so a seedling never searches at the reach of the
//! largest crown. They are the next few in memory, and are tested eight at a time, both ways at once.

use fearless_simd::{Level, Select, Simd, SimdBase, SimdInto, dispatch, f32x8, i32x8};
use glam::{Vec2, Vec2Swizzles, Vec4};
use wide::f32x4;

use crate::fast_math::with_best_instructions;

const LANES: usize = 8;

/// The blocks that every crown is tested against. Few need more, so the loop's end is well predicted.
const MIN_BLOCKS: usize = 2;

/// It covers the rounding of places far from the origin.
pub(super) const MARGIN_M: f32 = 0.01;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Crown {
    pub centre: Vec2,
    pub radius_m: f32,
    pub power: f32,
    /// The low half of the plant's id. Living plants are seldom 2³¹ apart, so a difference orders them.
    pub serial: i32,
    /// The depth of its shade. It is 0 only for a crown of no size.
    pub shade_cast: f32,
}

impl Crown {
    /// Of two equal powers the older plant's is the greater.
    pub(super) fn dominates(&self, other: &Self) -> bool {
        let reach_m = self.radius_m + other.radius_m;
        let stronger = self.power > other.power
            || (self.power == other.power && self.serial.wrapping_sub(other.serial) < 0);
        stronger && self.shade_cast > 0.0 && self.centre.distance_squared(other.centre) < reach_m * reach_m
    }
}

/// Eight crowns. Lanes that hold none cast no shade. Powers and shades are not negative, so they are in the order of their bits.
#[derive(Clone, Copy, Default)]
#[repr(align(32))]
struct Block {
    x: [f32; LANES],
    y: [f32; LANES],
    radius_m: [f32; LANES],
    power: [i32; LANES],
    serial: [i32; LANES],
    shade_cast: [i32; LANES],
    /// The deepest shade found so far on each.
    shade: [i32; LANES],
}

impl Block {
    /// [`Crown::dominates`] both ways: takes the shade of `crown`, and gives what each lane casts on it.
    #[inline(always)]
    fn test_overlap<S: Simd>(&mut self, simd: S, crown: &Crown) -> i32x8<S> {
        let [x, y, radius_m]: [f32x8<S>; 3] =
            [self.x.simd_into(simd), self.y.simd_into(simd), self.radius_m.simd_into(simd)];
        let east = x - crown.centre.x;
        let south = y - crown.centre.y;
        let reach_m = radius_m + crown.radius_m;
        let touches = (east * east + south * south).simd_lt(reach_m * reach_m);

        let zero = i32x8::splat(simd, 0);
        let power = i32x8::from_slice(simd, &self.power) - crown.power.to_bits() as i32;
        let age_order = i32x8::splat(simd, crown.serial) - i32x8::from_slice(simd, &self.serial);
        let advantage = touches.select(power.simd_eq(0).select(age_order, power), zero);
        let taken = advantage.simd_lt(0).select(i32x8::splat(simd, crown.shade_cast.to_bits() as i32), zero);
        self.shade = taken.max(self.shade).into();
        advantage.simd_gt(0).select(self.shade_cast.simd_into(simd), zero)
    }
}

/// A crown in one strip.
#[derive(Clone, Copy, Default)]
struct Entry {
    crown: u32,
    /// The bins of its west and its east edge. Bins run along one strip after another.
    bins: [u32; 2],
}

/// The crowns that may reach one tile. Its buffers are kept from tile to tile.
#[derive(Default)]
pub(super) struct DominanceSearch {
    pub crowns: Vec<Crown>,
    /// The processor's best, unless others are given.
    pub instructions: Option<Level>,
    entries: Vec<Entry>,
    sorted: Vec<Entry>,
    /// Where each bin's entries end, once they are sorted.
    ends: Vec<u32>,
    blocks: Vec<Block>,
    shades: Vec<f32>,
}

impl DominanceSearch {
    /// For each of `crowns`, the deepest shade that any which dominates it casts, or 0 if none does. They
    /// should lie in about the square that is given.
    pub(super) fn shades(&mut self, corner: Vec2, side_m: f32) -> &[f32] {
        with_best_instructions(
            #[inline(always)]
            || self.bin_crowns(corner, side_m),
        );
        with_best_instructions(
            #[inline(always)]
            || self.sort(),
        );
        dispatch!(self.instructions.unwrap_or_else(Level::new), simd => self.sweep(simd));
        &self.shades
    }

    /// Lists the crowns by strip. A strip is as tall as the widest crown, so each is in one or two.
    #[inline(always)]
    fn bin_crowns(&mut self, corner: Vec2, side_m: f32) {
        let count = self.crowns.len();
        let widest = self.crowns.iter().map(|crown| crown.radius_m.to_bits() as i32).fold(0, i32::max);
        let strips = (side_m / (2.0 * f32::from_bits(widest as u32) + 4.0 * MARGIN_M))
            .min((count as f32).sqrt())
            .floor()
            .max(1.0);
        let size = Vec2::new((count as f32 / strips).ceil().max(1.0), strips);
        let bins_per_m = size.xyxy() / side_m;
        let last = size.xyxy() - 1.0;
        let columns = size.x as u32;

        self.entries.resize(2 * count, Entry::default());
        let mut used = 0;
        for (index, crown) in (0..).zip(&self.crowns) {
            let edges = (crown.centre - corner).xyxy()
                + Vec4::new(-1.0, -1.0, 1.0, 1.0) * (crown.radius_m + MARGIN_M);
            let bins = f32x4::from((edges * bins_per_m).max(Vec4::ZERO).min(last).to_array());
            let [west, north, east, south]: [u32; 4] = bytemuck::cast(bins.fast_trunc_int());
            let entry =
                |strip: u32| Entry { crown: index, bins: [west, east].map(|bin| strip * columns + bin) };
            // Both are written, and the second kept only if it differs, which avoids a branch.
            self.entries[used..used + 2].copy_from_slice(&[entry(north), entry(south)]);
            used += 1 + usize::from(south > north);
        }
        self.entries.truncate(used);
        self.ends.clear();
        self.ends.resize((columns * strips as u32) as usize, 0);
    }

    /// A counting sort by the west edge, into blocks.
    #[inline(always)]
    fn sort(&mut self) {
        self.entries.iter().for_each(|entry| self.ends[entry.bins[0] as usize] += 1);
        self.ends.iter_mut().fold(0, |before, count| before + std::mem::replace(count, before));
        self.sorted.resize(self.entries.len(), Entry::default());
        for entry in &self.entries {
            let next = &mut self.ends[entry.bins[0] as usize];
            self.sorted[*next as usize] = *entry;
            *next += 1;
        }
        let block = |crowns: [Crown; LANES]| Block {
            x: crowns.map(|crown| crown.centre.x),
            y: crowns.map(|crown| crown.centre.y),
            radius_m: crowns.map(|crown| crown.radius_m),
            power: crowns.map(|crown| crown.power.to_bits() as i32),
            serial: crowns.map(|crown| crown.serial),
            shade_cast: crowns.map(|crown| crown.shade_cast.to_bits() as i32),
            shade: [0; LANES],
        };
        let crown = |entry: &Entry| self.crowns[entry.crown as usize];
        let (whole, rest) = self.sorted.as_chunks::<LANES>();
        self.blocks.clear();
        self.blocks.extend(whole.iter().map(|eight| block(eight.each_ref().map(crown))));
        self.blocks.push(block(std::array::from_fn(|lane| rest.get(lane).map(crown).unwrap_or_default())));
        self.blocks.extend([Block::default(); MIN_BLOCKS]);
    }

    #[inline(always)]
    fn sweep<S: Simd>(&mut self, simd: S) {
        self.shades.clear();
        self.shades.resize(self.crowns.len(), 0.0);
        for (position, entry) in self.sorted.iter().enumerate() {
            let crown = self.crowns[entry.crown as usize];
            let first = position / LANES;
            let end = (self.ends[entry.bins[1] as usize] as usize).div_ceil(LANES).max(first + MIN_BLOCKS);
            // Crowns that share a block with those that matter are tested too, which does no harm.
            let (near, far) = self.blocks[first..end].split_at_mut(MIN_BLOCKS);
            let mut shades = i32x8::splat(simd, 0);
            for block in near {
                shades = shades.max(block.test_overlap(simd, &crown));
            }
            for block in far {
                shades = shades.max(block.test_overlap(simd, &crown));
            }
            let (low, high) = simd.split_i32x8(shades);
            let four = low.max(high);
            let two = four.max(four.slide::<2>(four));
            let deepest = two.max(two.slide::<1>(two))[0].max(self.blocks[first].shade[position % LANES]);
            let own = &mut self.shades[entry.crown as usize];
            *own = f32::from_bits(own.to_bits().max(deepest as u32));
        }
    }
}
