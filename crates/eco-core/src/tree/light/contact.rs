//! Which segments lie near one another: a spatial hash that segments are added to as they grow.

use glam::{IVec3, Vec3};

const END: u32 = u32::MAX;

pub(super) struct Space {
    cells_per_m: f32,
    /// The newest entry of each bucket.
    buckets: Vec<u32>,
    /// A segment, the bucket's entry before it, and the hash of its cell.
    entries: Vec<[u32; 3]>,
}

impl Space {
    pub(super) fn new(cell_m: f32) -> Self {
        Self { cells_per_m: 1.0 / cell_m, buckets: vec![END; 1 << 10], entries: Vec::new() }
    }

    /// The hashes of the cells that the box round a line touches, with a margin of at most a few cells.
    fn cells(&self, [from, to]: [Vec3; 2], margin_m: f32) -> impl Iterator<Item = u32> + use<> {
        let cell = |corner: Vec3, side: f32| {
            (corner * self.cells_per_m + side * (margin_m * self.cells_per_m).min(6.0)).floor().as_ivec3()
        };
        let (low, high) = (cell(from.min(to), -1.0), cell(from.max(to), 1.0));
        let hash = |cell: IVec3| {
            (cell.x.wrapping_add(cell.y.wrapping_mul(1619)).wrapping_add(cell.z.wrapping_mul(2_621_431))
                as u32)
                .wrapping_mul(0x9e37_79b1)
        };
        (low.z..high.z + 1).flat_map(move |z| {
            (low.y..high.y + 1).flat_map(move |y| (low.x..high.x + 1).map(move |x| hash(IVec3::new(x, y, z))))
        })
    }

    fn bucket(&self, hash: u32) -> usize {
        (hash >> (32 - self.buckets.len().ilog2())) as usize
    }

    fn link(&mut self, entry: usize) {
        let bucket = self.bucket(self.entries[entry][2]);
        self.entries[entry][1] = std::mem::replace(&mut self.buckets[bucket], entry as u32);
    }

    pub(super) fn add(&mut self, segment: u32, line: [Vec3; 2], margin_m: f32) {
        self.cells(line, margin_m).for_each(|hash| {
            self.entries.push([segment, END, hash]);
            self.link(self.entries.len() - 1);
        });
    }

    /// Drops the segments that are gone, and makes room for those to come.
    pub(super) fn tidy(&mut self, is_there: impl Fn(u32) -> bool) {
        if self.entries.len() > self.buckets.len() {
            self.entries.retain(|entry| is_there(entry[0]));
            self.buckets = vec![END; (2 * self.entries.len()).next_power_of_two().max(1 << 10)];
            (0..self.entries.len()).for_each(|entry| self.link(entry));
        }
    }

    /// Calls `visit` for each segment that may be within `margin_m` of a line, for some more than once.
    pub(super) fn each_near(&self, line: [Vec3; 2], margin_m: f32, mut visit: impl FnMut(u32)) {
        self.cells(line, margin_m).for_each(|hash| {
            let mut next = self.buckets[self.bucket(hash)];
            while let Some(&[segment, before, own]) = self.entries.get(next as usize) {
                if own == hash {
                    visit(segment);
                }
                next = before;
            }
        });
    }
}

/// The least distance between two lines, each from one point to another.
pub(super) fn distance([a, a_end]: [Vec3; 2], [b, b_end]: [Vec3; 2]) -> f32 {
    let (u, v, gap) = (a_end - a, b_end - b, a - b);
    let (uu, uv, vv) = (u.length_squared().max(1e-12), u.dot(v), v.length_squared().max(1e-12));
    // The nearest point of the whole lines, held to the first; then the best on each for the other's.
    let s = ((uv * v.dot(gap) - vv * u.dot(gap)) / (uu * vv - uv * uv).max(1e-20)).clamp(0.0, 1.0);
    let t = ((uv * s + v.dot(gap)) / vv).clamp(0.0, 1.0);
    let s = ((uv * t - u.dot(gap)) / uu).clamp(0.0, 1.0);
    (gap + u * s - v * t).length()
}
