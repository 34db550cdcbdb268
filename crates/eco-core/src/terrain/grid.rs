use glam::{Vec2, Vec3};
use rayon::prelude::*;

/// One number for each cell of a rectangle of land. Row 0 is the northernmost, and a value stands at
/// its cell's centre.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    pub(crate) columns: usize,
    pub(crate) rows: usize,
    pub(crate) cell_m: Vec2,
    pub(crate) values: Vec<f32>,
}

/// The steps to a cell's neighbours: the four that share a side, then the four that share a corner.
pub(crate) const NEIGHBOURS: [(isize, isize); 8] =
    [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)];

impl Grid {
    pub(crate) fn from_fn(
        columns: usize,
        rows: usize,
        cell_m: Vec2,
        value: impl Fn(usize, usize) -> f32 + Sync,
    ) -> Self {
        let mut values = vec![0.0; columns * rows];
        values.par_chunks_mut(columns).enumerate().for_each(|(row, cells)| {
            cells.iter_mut().enumerate().for_each(|(column, cell)| *cell = value(column, row));
        });
        Self { columns, rows, cell_m, values }
    }

    /// A grid of the same cells with other values.
    pub(crate) fn with_values(&self, values: Vec<f32>) -> Self {
        debug_assert_eq!(values.len(), self.values.len());
        Self { values, ..*self }
    }

    /// A grid of the same cells, from each one's column and row.
    pub(crate) fn derive(&self, value: impl Fn(usize, usize) -> f32 + Sync) -> Self {
        Self::from_fn(self.columns, self.rows, self.cell_m, value)
    }

    /// The number of cells from west to east.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The number of cells from north to south.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// A cell's size eastward and southward.
    pub fn cell_m(&self) -> Vec2 {
        self.cell_m
    }

    /// The whole grid's size eastward and southward.
    pub fn size_m(&self) -> Vec2 {
        self.cell_m * Vec2::new(self.columns as f32, self.rows as f32)
    }

    /// All values, row after row.
    pub fn values(&self) -> &[f32] {
        &self.values
    }

    /// The value of one cell.
    pub fn get(&self, column: usize, row: usize) -> f32 {
        self.values[row * self.columns + column]
    }

    /// The place of a cell's centre.
    pub fn centre(&self, column: usize, row: usize) -> Vec2 {
        (Vec2::new(column as f32, row as f32) + 0.5) * self.cell_m
    }

    /// The least and the greatest value that is a number.
    pub fn range(&self) -> (f32, f32) {
        self.values
            .iter()
            .fold((f32::INFINITY, f32::NEG_INFINITY), |(low, high), &value| (low.min(value), high.max(value)))
    }

    /// The value of the cell that holds `place`, or of the nearest one.
    pub fn nearest(&self, place: Vec2) -> f32 {
        let cell = place / self.cell_m;
        self.get((cell.x as usize).min(self.columns - 1), (cell.y as usize).min(self.rows - 1))
    }

    /// The cell whose centre is north-west of `place`, and how far `place` is toward the next ones.
    #[inline(always)]
    pub(crate) fn locate(&self, place: Vec2) -> (usize, usize, Vec2) {
        let last = Vec2::new(self.columns as f32, self.rows as f32) - 1.0;
        let cell = (place / self.cell_m - 0.5).max(Vec2::ZERO).min(last);
        let whole = cell.as_ivec2();
        (whole.x as usize, whole.y as usize, cell - whole.as_vec2())
    }

    /// The indices of a cell and of those east, south and south-east of it.
    #[inline(always)]
    pub(crate) fn corners(&self, column: usize, row: usize) -> [usize; 4] {
        let (east, south) = ((column + 1).min(self.columns - 1), (row + 1).min(self.rows - 1));
        [(column, row), (east, row), (column, south), (east, south)]
            .map(|(column, row)| row * self.columns + column)
    }

    /// The values of those cells.
    #[inline(always)]
    pub(crate) fn square(&self, column: usize, row: usize) -> [f32; 4] {
        self.corners(column, row).map(|cell| self.values[cell])
    }

    /// The value at `place`, interpolated linearly.
    pub fn at(&self, place: Vec2) -> f32 {
        self.between(self.locate(place))
    }

    /// [`Self::at`] for a place that has been located, on this grid or one of the same cells.
    #[inline(always)]
    pub(crate) fn between(&self, (column, row, t): (usize, usize, Vec2)) -> f32 {
        let [a, b, c, d] = self.square(column, row);
        let (north, south) = (a + (b - a) * t.x, c + (d - c) * t.x);
        north + (south - north) * t.y
    }

    /// The value at `place` on a Catmull-Rom surface, which makes smooth land of a coarse grid.
    /// `shaders/land.wgsl` draws the same surface.
    pub fn smooth_at(&self, place: Vec2) -> f32 {
        let spline = |[a, b, c, d]: [f32; 4], t: f32| {
            b + 0.5
                * t
                * (c - a + t * (2.0 * (a - b) + 3.0 * (c - b) + (c - d) + t * (3.0 * (b - c) + d - a)))
        };
        let (column, row, t) = self.locate(place);
        let around =
            |centre: usize, count: usize| [0, 1, 2, 3].map(|n| (centre + n).saturating_sub(1).min(count - 1));
        let columns = around(column, self.columns);
        spline(
            around(row, self.rows).map(|row| spline(columns.map(|column| self.get(column, row)), t.x)),
            t.y,
        )
    }

    /// The upward unit normal of a grid of heights, by Horn's (1981) weighted differences.
    pub fn normal(&self, column: usize, row: usize) -> Vec3 {
        let (west, east) = (column.saturating_sub(1), (column + 1).min(self.columns - 1));
        let (north, south) = (row.saturating_sub(1), (row + 1).min(self.rows - 1));
        let across = |row| self.get(east, row) - self.get(west, row);
        let down = |column| self.get(column, south) - self.get(column, north);
        let run = 4.0 * self.cell_m * Vec2::new((east - west).max(1) as f32, (south - north).max(1) as f32);
        let rise = Vec2::new(
            across(north) + 2.0 * across(row) + across(south),
            down(west) + 2.0 * down(column) + down(east),
        );
        Vec3::new(-rise.x / run.x, 1.0, -rise.y / run.y).normalize()
    }

    /// The index of each neighbour of cell `index` that is on the grid, with its position in [`NEIGHBOURS`].
    pub(crate) fn neighbours(&self, index: usize) -> impl Iterator<Item = (usize, usize)> + use<> {
        let (columns, rows) = (self.columns, self.rows);
        let (column, row) = (index % columns, index / columns);
        (0..8).filter_map(move |way| {
            let (east, south) = NEIGHBOURS[way];
            let (column, row) = (column.wrapping_add_signed(east), row.wrapping_add_signed(south));
            (column < columns && row < rows).then(|| (row * columns + column, way))
        })
    }

    /// The length of each step in [`NEIGHBOURS`].
    pub(crate) fn steps_m(&self) -> [f32; 8] {
        NEIGHBOURS.map(|(east, south)| (self.cell_m * Vec2::new(east as f32, south as f32)).length())
    }

    /// The same land in another number of cells. Going coarser averages, and going finer interpolates.
    pub(crate) fn resampled(&self, columns: usize, rows: usize) -> Self {
        let cell_m = self.size_m() / Vec2::new(columns as f32, rows as f32);
        let taps = (cell_m / self.cell_m).ceil().max(Vec2::ONE);
        let (across, count) = (taps.x as usize, taps.element_product() as usize);
        Self::from_fn(columns, rows, cell_m, |column, row| {
            let tap = |n: usize| {
                Vec2::new(column as f32, row as f32)
                    + (Vec2::new((n % across) as f32, (n / across) as f32) + 0.5) / taps
            };
            ((0..count).map(|n| f64::from(self.at(tap(n) * cell_m))).sum::<f64>() / count as f64) as f32
        })
    }

    /// Diffuses the values as a Gaussian of `sigma_m` would, in five-point passes that keep their sum.
    pub(crate) fn blurred(mut self, sigma_m: f32) -> Self {
        let spread = Vec2::splat(sigma_m * sigma_m / 2.0) / (self.cell_m * self.cell_m);
        let passes = (spread.max_element() / 0.2 - 1e-3).ceil();
        let share = spread / passes.max(1.0);
        for _ in 0..passes as u32 {
            self = self.derive(|column, row| {
                let here = self.get(column, row);
                let across = self.get(column.saturating_sub(1), row)
                    + self.get((column + 1).min(self.columns - 1), row);
                let down =
                    self.get(column, row.saturating_sub(1)) + self.get(column, (row + 1).min(self.rows - 1));
                here + share.x * (across - 2.0 * here) + share.y * (down - 2.0 * here)
            });
        }
        self
    }

    /// Fills each gap smoothly from ever coarser means of what surrounds it.
    pub(crate) fn patched(&self) -> Self {
        if self.values.len() == 1 || !self.values.iter().any(|value| value.is_nan()) {
            return self.clone();
        }
        let coarse = Self::from_fn(
            self.columns.div_ceil(2),
            self.rows.div_ceil(2),
            self.cell_m * 2.0,
            |column, row| {
                let known = self.square(2 * column, 2 * row).into_iter().filter(|value| !value.is_nan());
                let (sum, count) = known.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
                sum / count
            },
        )
        .patched();
        self.derive(|column, row| match self.get(column, row) {
            gap if gap.is_nan() => coarse.at(self.centre(column, row)),
            value => value,
        })
    }
}
