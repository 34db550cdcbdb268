//! Which segments lie near one another: the boxes round them, sorted into the cells of a grid.

use glam::{UVec3, Vec3, Vec3A};

/// The lowest and the highest corner.
pub(super) type Bounds = [Vec3A; 2];

pub(super) fn bounds([from, to]: [Vec3; 2], margin_m: f32) -> Bounds {
    [Vec3A::from(from.min(to)) - margin_m, Vec3A::from(from.max(to)) + margin_m]
}

/// The greatest coordinate of a packed box, and the spare bit above each of its six.
const STEPS: u32 = 511;
const SPARE: u64 = 0x0802_0080_2008_0200;

pub(super) struct Space {
    corner: Vec3A,
    cells_per_m: f32,
    steps_per_m: Vec3A,
    last: Vec3A,
    strides: UVec3,
    /// Where each cell's entries start.
    starts: Vec<u32>,
    /// A box's position, times 8. The low bits mark the axes along which this is not its first cell.
    entries: Vec<u32>,
    /// The box of each entry, rounded outward and packed, so that one subtraction tests it for overlap.
    packed: Vec<u64>,
}

impl Space {
    pub(super) fn new(boxes: Vec<Bounds>) -> Self {
        let [low, high] =
            boxes.iter().fold([Vec3A::ZERO; 2], |all, own| [all[0].min(own[0]), all[1].max(own[1])]);
        // Cells are larger than most boxes, and there are not many more of them than boxes.
        let cubes: f32 = boxes.iter().map(|[low, high]| (high - low).max_element().powi(3)).sum();
        let cell_m =
            ((3.0 * cubes).max((high - low).element_product() / 2.0) / boxes.len().max(1) as f32).cbrt();
        let cells_per_m = 1.0 / cell_m.max((high - low).max_element() / 200.0).max(1e-6);
        let size = ((high - low) * cells_per_m).as_uvec3() + 1;
        let mut space = Self {
            corner: low,
            cells_per_m,
            steps_per_m: STEPS as f32 / (high - low).max(Vec3A::splat(1e-6)),
            last: (size - 1).as_vec3a(),
            strides: UVec3::new(1, size.x, size.x * size.y),
            starts: Vec::new(),
            entries: Vec::new(),
            packed: Vec::new(),
        };

        let (mut starts, mut unsorted) =
            (vec![0; size.element_product() as usize + 2], Vec::with_capacity(5 * boxes.len()));
        for (position, &own) in (0_u32..).zip(&boxes) {
            space.each_cell(own, |cell, later| {
                starts[cell + 2] += 1;
                unsorted.push((cell as u32, position << 3 | later));
            });
        }
        (1..starts.len()).for_each(|cell| starts[cell] += starts[cell - 1]);
        space.entries = vec![0; unsorted.len()];
        for (cell, entry) in unsorted {
            space.entries[starts[cell as usize + 1] as usize] = entry;
            starts[cell as usize + 1] += 1;
        }
        let packed: Vec<u64> = boxes.into_iter().map(|own| space.pack(own)).collect();
        let packed = space.entries.iter().map(|&entry| packed[entry as usize >> 3]).collect();
        Self { starts, packed, ..space }
    }

    /// The steps from the grid's low corner to the first point, and from the second to its high corner.
    fn pack(&self, points: Bounds) -> u64 {
        let [up, down] = points.map(|point| {
            ((point - self.corner) * self.steps_per_m).min(Vec3A::splat(STEPS as f32)).as_uvec3()
        });
        [up, STEPS - down]
            .into_iter()
            .fold(0, |bits, steps| bits << 30 | u64::from(steps.dot(UVec3::new(1, 1 << 10, 1 << 20))))
    }

    #[inline]
    fn each_cell(&self, own: Bounds, mut visit: impl FnMut(usize, u32)) {
        let [first, last] =
            own.map(|corner| ((corner - self.corner) * self.cells_per_m).min(self.last).as_uvec3());
        for z in first.z..last.z + 1 {
            for y in first.y..last.y + 1 {
                for x in first.x..last.x + 1 {
                    let cell = UVec3::new(x, y, z);
                    visit(cell.dot(self.strides) as usize, cell.cmpgt(first).bitmask());
                }
            }
        }
    }

    /// The position of each box, cell by cell. Work that is done in this order finds its neighbours in the cache.
    pub(super) fn by_cell(&self) -> impl Iterator<Item = usize> {
        self.entries.iter().filter(|&&entry| entry & 7 == 0).map(|&entry| entry as usize >> 3)
    }

    /// Fills `found` with the position of each box that overlaps `own`, and of a few that nearly do.
    pub(super) fn near(&self, own: Bounds, found: &mut Vec<u32>) {
        let (limits, mut count) = (self.pack([own[1], own[0]]) | SPARE, 0);
        self.each_cell(own, |cell, later| {
            let within = self.starts[cell] as usize..self.starts[cell + 1] as usize;
            if found.len() < count + within.len() {
                found.resize(count + within.len(), 0);
            }
            for (&entry, &packed) in self.entries[within.clone()].iter().zip(&self.packed[within]) {
                // A coordinate past its limit borrows its spare bit. Two boxes are met only in the first cell
                // that they share. There is no branch, since none could be foreseen.
                found[count] = entry >> 3;
                count += usize::from(!(limits - packed) & SPARE | u64::from(entry & later) == 0);
            }
        });
        found.truncate(count);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::{Purpose, Stream};

    #[test]
    fn the_grid_finds_what_a_test_of_every_box_finds() {
        let mut chance = Stream::new(1, Purpose::Branching, 0, 0);
        let mut any = |spread_m: f32| {
            let from = chance.offset() * spread_m;
            bounds([from, from + chance.offset() * chance.unit().powi(4) * 4.0], 0.2)
        };
        let boxes: Vec<Bounds> = (0..2000).map(|_| any(6.0)).collect();
        let (space, mut found, mut offered, mut pairs) = (Space::new(boxes.clone()), Vec::new(), 0, 0);
        for own in (0..300).map(|_| any(9.0)) {
            space.near(own, &mut found);
            found.sort_unstable();
            let overlaps = |&position: &u32| {
                let other = boxes[position as usize];
                (0..3).all(|axis| other[0][axis] <= own[1][axis] && own[0][axis] <= other[1][axis])
            };
            offered += found.len();
            found.retain(overlaps);
            assert_eq!(found, (0..2000).filter(overlaps).collect::<Vec<_>>());
            pairs += found.len();
        }
        assert!(pairs > 200 && offered < pairs * 3 / 2, "{pairs} of {offered}");
    }
}
