//! Finds the shade that a plant gets from more powerful plants whose crowns overlap its own, by sweep and prune.
//!
//! The ground is cut into strips from west to east, and the crowns that touch a strip are sorted by their west
//! edge. Each is then tested only against those that begin before it ends, so a seedling never searches at the reach of the
//! largest crown. They are the next few in memory, and are tested four at a time, both ways at once.

use glam::{Vec2, Vec2Swizzles, Vec4};
use wide::{f32x4, i32x4};

const LANES: usize = 4;

/// The blocks that every crown is tested against. Few need more, so the loop's end is well predicted.
const MIN_BLOCKS: usize = 3;

/// It covers the rounding of places far from the origin.
pub(super) const MARGIN_M: f32 = 0.01;

#[derive(Clone, Copy, Default)]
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

/// Four crowns. Lanes that hold none cast no shade.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
struct Block {
    x: [f32; LANES],
    y: [f32; LANES],
    radius_m: [f32; LANES],
    /// Powers are not negative, so they are in the order of their bits.
    power: [i32; LANES],
    serial: [i32; LANES],
    shade_cast: [f32; LANES],
    /// The deepest shade found so far on each.
    shade: [f32; LANES],
}

impl Block {
    /// [`Crown::dominates`] both ways: takes the shade of `crown`, and gives what each lane casts on it.
    #[inline(always)]
    fn test_overlap(&mut self, crown: &Crown) -> f32x4 {
        let east = f32x4::from(self.x) - crown.centre.x;
        let south = f32x4::from(self.y) - crown.centre.y;
        let reach_m = f32x4::from(self.radius_m) + crown.radius_m;
        let touches = (east * east + south * south).simd_lt(reach_m * reach_m);
        let power = i32x4::from(self.power) - i32x4::splat(crown.power.to_bits() as i32);
        let age_order = i32x4::splat(crown.serial) - i32x4::from(self.serial);
        let advantage = power | (power.simd_eq(i32x4::ZERO) & age_order);
        let [stronger, weaker]: [f32x4; 2] =
            bytemuck::cast([advantage.simd_gt(i32x4::ZERO), advantage.simd_lt(i32x4::ZERO)]);
        self.shade =
            f32x4::from(self.shade).fast_max(touches & weaker & f32x4::splat(crown.shade_cast)).to_array();
        touches & stronger & f32x4::from(self.shade_cast)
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
        self.bin_crowns(corner, side_m);
        self.sort();
        self.sweep();
        &self.shades
    }

    /// Lists the crowns by strip. A strip is as tall as the widest crown, so each is in one or two.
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
            shade_cast: crowns.map(|crown| crown.shade_cast),
            shade: [0.0; LANES],
        };
        let crown = |entry: &Entry| self.crowns[entry.crown as usize];
        let (whole, rest) = self.sorted.as_chunks::<LANES>();
        self.blocks.clear();
        self.blocks.extend(whole.iter().map(|four| block(four.each_ref().map(crown))));
        self.blocks.push(block(std::array::from_fn(|lane| rest.get(lane).map(crown).unwrap_or_default())));
        self.blocks.extend([Block::default(); MIN_BLOCKS]);
    }

    fn sweep(&mut self) {
        self.shades.clear();
        self.shades.resize(self.crowns.len(), 0.0);
        for (position, entry) in self.sorted.iter().enumerate() {
            let crown = self.crowns[entry.crown as usize];
            let first = position / LANES;
            let end = (self.ends[entry.bins[1] as usize] as usize).div_ceil(LANES).max(first + MIN_BLOCKS);
            // Crowns that share a block with those that matter are tested too, which does no harm.
            let (near, far) = self.blocks[first..end].split_at_mut(MIN_BLOCKS);
            let from_earlier = f32x4::splat(near[0].shade[position % LANES]);
            let deeper = |shade: f32x4, block: &mut Block| shade.fast_max(block.test_overlap(&crown));
            let shade = far.iter_mut().fold(near.iter_mut().fold(from_earlier, deeper), deeper);
            let own = &mut self.shades[entry.crown as usize];
            *own = Vec4::from(shade.fast_max(f32x4::splat(*own)).to_array()).max_element();
        }
    }
}
