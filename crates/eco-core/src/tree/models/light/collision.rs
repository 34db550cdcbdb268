//! Collision detection between segments: a uniform grid of bounding boxes for the broad phase, and the
//! distance between two segments for the narrow phase.

use glam::{UVec3, Vec3, Vec3A};

/// An axis-aligned bounding box: its lowest and its highest corner.
pub(super) type Bounds = [Vec3A; 2];

pub(super) fn bounds([from, to]: [Vec3; 2], margin_m: f32) -> Bounds {
    [Vec3A::from(from.min(to)) - margin_m, Vec3A::from(from.max(to)) + margin_m]
}

/// A packed box has six coordinates, each quantised to 9 bits and followed by a guard bit.
const MAX_COORDINATE: u32 = 511;
const GUARD_BITS: u64 = 0x0802_0080_2008_0200;

const MAX_CELLS_PER_SIDE: f32 = 200.0;

/// The low bits of an entry, one for each axis.
const AXIS_BITS: u32 = 3;
const AXIS_MASK: u32 = (1 << AXIS_BITS) - 1;

pub(super) struct CollisionGrid {
    corner: Vec3A,
    cells_per_m: f32,
    steps_per_m: Vec3A,
    last_cell: Vec3A,
    strides: UVec3,
    /// Where each cell's entries start.
    starts: Vec<u32>,
    /// A box's index, above [`AXIS_BITS`] flags for the axes along which this is not its first cell.
    entries: Vec<u32>,
    /// The box of each entry, rounded outward and packed, so that one subtraction tests it for overlap.
    packed: Vec<u64>,
}

impl CollisionGrid {
    pub(super) fn new(boxes: Vec<Bounds>) -> Self {
        let [low, high] =
            boxes.iter().fold([Vec3A::ZERO; 2], |all, aabb| [all[0].min(aabb[0]), all[1].max(aabb[1])]);
        // Cells are larger than most boxes, and there are not many more of them than boxes.
        let cubes: f32 = boxes.iter().map(|[low, high]| (high - low).max_element().powi(3)).sum();
        let cell_m =
            ((3.0 * cubes).max((high - low).element_product() / 2.0) / boxes.len().max(1) as f32).cbrt();
        let cells_per_m = 1.0 / cell_m.max((high - low).max_element() / MAX_CELLS_PER_SIDE).max(1e-6);
        let size = ((high - low) * cells_per_m).as_uvec3() + 1;
        let mut grid = Self {
            corner: low,
            cells_per_m,
            steps_per_m: MAX_COORDINATE as f32 / (high - low).max(Vec3A::splat(1e-6)),
            last_cell: (size - 1).as_vec3a(),
            strides: UVec3::new(1, size.x, size.x * size.y),
            starts: Vec::new(),
            entries: Vec::new(),
            packed: Vec::new(),
        };

        // Counting sort of the entries by cell.
        let mut starts = vec![0; size.element_product() as usize + 2];
        let mut unsorted = Vec::with_capacity(5 * boxes.len());
        for (index, &aabb) in (0_u32..).zip(&boxes) {
            grid.for_each_cell(aabb, |cell, axis_flags| {
                starts[cell + 2] += 1;
                unsorted.push((cell as u32, index << AXIS_BITS | axis_flags));
            });
        }
        (1..starts.len()).for_each(|cell| starts[cell] += starts[cell - 1]);
        grid.entries = vec![0; unsorted.len()];
        for (cell, entry) in unsorted {
            grid.entries[starts[cell as usize + 1] as usize] = entry;
            starts[cell as usize + 1] += 1;
        }
        let packed: Vec<u64> = boxes.into_iter().map(|aabb| grid.pack(aabb)).collect();
        let packed = grid.entries.iter().map(|&entry| packed[entry as usize >> AXIS_BITS]).collect();
        Self { starts, packed, ..grid }
    }

    /// Quantises and packs the offsets from the grid's low corner to the first point, and from the second
    /// point to its high corner.
    fn pack(&self, points: Bounds) -> u64 {
        let [up, down] = points.map(|point| {
            ((point - self.corner) * self.steps_per_m).min(Vec3A::splat(MAX_COORDINATE as f32)).as_uvec3()
        });
        [up, MAX_COORDINATE - down]
            .into_iter()
            .fold(0, |bits, steps| bits << 30 | u64::from(steps.dot(UVec3::new(1, 1 << 10, 1 << 20))))
    }

    #[inline]
    fn for_each_cell(&self, aabb: Bounds, mut visit: impl FnMut(usize, u32)) {
        let [first, last_cell] =
            aabb.map(|corner| ((corner - self.corner) * self.cells_per_m).min(self.last_cell).as_uvec3());
        for z in first.z..last_cell.z + 1 {
            for y in first.y..last_cell.y + 1 {
                for x in first.x..last_cell.x + 1 {
                    let cell = UVec3::new(x, y, z);
                    visit(cell.dot(self.strides) as usize, cell.cmpgt(first).bitmask());
                }
            }
        }
    }

    /// The index of each box, cell by cell. Queries in this order find their neighbours in the CPU cache.
    pub(super) fn by_cell(&self) -> impl Iterator<Item = usize> {
        self.entries.iter().filter(|&&entry| entry & AXIS_MASK == 0).map(|&entry| entry as usize >> AXIS_BITS)
    }

    /// Fills `found` with the index of each box that overlaps `aabb`, and of a few that nearly do.
    pub(super) fn near(&self, aabb: Bounds, found: &mut Vec<u32>) {
        let limits = self.pack([aabb[1], aabb[0]]) | GUARD_BITS;
        let mut count = 0;
        self.for_each_cell(aabb, |cell, axis_flags| {
            let within = self.starts[cell] as usize..self.starts[cell + 1] as usize;
            if found.len() < count + within.len() {
                found.resize(count + within.len(), 0);
            }
            for (&entry, &packed) in self.entries[within.clone()].iter().zip(&self.packed[within]) {
                // A SWAR comparison: a coordinate past its limit borrows its guard bit. A pair is reported
                // only in the first cell that both boxes share. It is branchless, since the outcome is
                // unpredictable.
                found[count] = entry >> AXIS_BITS;
                count += usize::from(!(limits - packed) & GUARD_BITS | u64::from(entry & axis_flags) == 0);
            }
        });
        found.truncate(count);
    }
}

/// The shortest distance between two line segments.
pub(super) fn distance([a, a_end]: [Vec3; 2], [b, b_end]: [Vec3; 2]) -> f32 {
    let u = a_end - a;
    let v = b_end - b;
    let gap = a - b;
    let uu = u.length_squared().max(1e-12);
    let uv = u.dot(v);
    let vv = v.length_squared().max(1e-12);
    // The closest point of the infinite lines, clamped to the first segment; then the closest on each to the
    // other's.
    let s = ((uv * v.dot(gap) - vv * u.dot(gap)) / (uu * vv - uv * uv).max(1e-20)).clamp(0.0, 1.0);
    let t = ((uv * s + v.dot(gap)) / vv).clamp(0.0, 1.0);
    let s = ((uv * t - u.dot(gap)) / uu).clamp(0.0, 1.0);
    (gap + u * s - v * t).length()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{Purpose, SubjectRng};
    use crate::tree::assertions::{assert_greater, assert_less};

    #[test]
    fn the_grid_finds_the_same_overlaps_as_brute_force() {
        let mut rng = SubjectRng::new(1, Purpose::Branching, 0, 0);
        let mut random_box = |spread_m: f32| {
            let from = rng.offset() * spread_m;
            bounds([from, from + rng.offset() * rng.unit().powi(4) * 4.0], 0.2)
        };
        let boxes: Vec<Bounds> = (0..2000).map(|_| random_box(6.0)).collect();
        let grid = CollisionGrid::new(boxes.clone());
        let mut found = Vec::new();
        let mut candidates = 0;
        let mut pairs = 0;
        for aabb in (0..300).map(|_| random_box(9.0)) {
            grid.near(aabb, &mut found);
            found.sort_unstable();
            let overlaps = |&index: &u32| {
                let other = boxes[index as usize];
                (0..3).all(|axis| other[0][axis] <= aabb[1][axis] && aabb[0][axis] <= other[1][axis])
            };
            candidates += found.len();
            found.retain(overlaps);
            assert_eq!(found, (0..2000).filter(overlaps).collect::<Vec<_>>());
            pairs += found.len();
        }
        assert_greater(pairs, 200);
        assert_less(candidates, pairs * 3 / 2);
    }
}
