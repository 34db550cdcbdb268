//! A raster of `f32`, with interpolation, resampling, blurring and gap filling.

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

/// The offsets of a cell's eight (D8) neighbours: the four that share a side, then the four that share a corner.
pub(crate) const NEIGHBOURS: [(isize, isize); 8] =
    [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)];

/// How many of [`NEIGHBOURS`] share a side.
pub(super) const CARDINAL_NEIGHBOURS: usize = 4;

/// An integer that sorts in the same order as `height`.
pub(super) fn sort_key(height: f32) -> u32 {
    const SIGN_BIT: u32 = 1 << 31;
    // Adding zero turns −0 into +0.
    let bits = (height + 0.0).to_bits();
    if bits & SIGN_BIT != 0 { !bits } else { bits | SIGN_BIT }
}

/// The Catmull-Rom spline through four values, at `t` from the second to the third.
pub(super) fn catmull_rom([a, b, c, d]: [f32; 4], t: f32) -> f32 {
    b + 0.5 * t * (c - a + t * (2.0 * (a - b) + 3.0 * (c - b) + (c - d) + t * (3.0 * (b - c) + d - a)))
}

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
    pub(crate) fn map_cells(&self, value: impl Fn(usize, usize) -> f32 + Sync) -> Self {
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

    /// The minimum and the maximum, ignoring NaN.
    pub fn range(&self) -> (f32, f32) {
        self.values
            .iter()
            .fold((f32::INFINITY, f32::NEG_INFINITY), |(low, high), &value| (low.min(value), high.max(value)))
    }

    /// The value of the cell that holds `place`, or of the nearest one: nearest-neighbour sampling.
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
        let east = (column + 1).min(self.columns - 1);
        let south = (row + 1).min(self.rows - 1);
        [(column, row), (east, row), (column, south), (east, south)]
            .map(|(column, row)| row * self.columns + column)
    }

    /// The values at [`Self::corners`].
    #[inline(always)]
    pub(crate) fn corner_values(&self, column: usize, row: usize) -> [f32; 4] {
        self.corners(column, row).map(|cell| self.values[cell])
    }

    /// The value at `place`, by bilinear interpolation.
    pub fn at(&self, place: Vec2) -> f32 {
        self.interpolate(self.locate(place))
    }

    /// [`Self::at`] for a place that has been located, on this grid or one of the same cells.
    #[inline(always)]
    pub(crate) fn interpolate(&self, (column, row, t): (usize, usize, Vec2)) -> f32 {
        let [a, b, c, d] = self.corner_values(column, row);
        let north = a + (b - a) * t.x;
        let south = c + (d - c) * t.x;
        north + (south - north) * t.y
    }

    /// The value at `place` by bicubic (Catmull-Rom) interpolation, which smooths a coarse grid.
    pub fn smooth_at(&self, place: Vec2) -> f32 {
        let (column, row, t) = self.locate(place);
        let around =
            |centre: usize, count: usize| [0, 1, 2, 3].map(|n| (centre + n).saturating_sub(1).min(count - 1));
        let columns = around(column, self.columns);
        catmull_rom(
            around(row, self.rows).map(|row| catmull_rom(columns.map(|column| self.get(column, row)), t.x)),
            t.y,
        )
    }

    /// The upward unit normal of a grid of heights, by Horn's (1981) weighted differences.
    pub fn normal(&self, column: usize, row: usize) -> Vec3 {
        let west = column.saturating_sub(1);
        let east = (column + 1).min(self.columns - 1);
        let north = row.saturating_sub(1);
        let south = (row + 1).min(self.rows - 1);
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
        let columns = self.columns;
        let rows = self.rows;
        let column = index % columns;
        let row = index / columns;
        (0..8).filter_map(move |direction| {
            let (east, south) = NEIGHBOURS[direction];
            let column = column.wrapping_add_signed(east);
            let row = row.wrapping_add_signed(south);
            (column < columns && row < rows).then(|| (row * columns + column, direction))
        })
    }

    /// Whether cell `index` is on the grid's boundary.
    pub(crate) fn is_edge(&self, index: usize) -> bool {
        let column = index % self.columns;
        let row = index / self.columns;
        column == 0 || row == 0 || column == self.columns - 1 || row == self.rows - 1
    }

    /// The length of each offset in [`NEIGHBOURS`].
    pub(crate) fn neighbour_distances_m(&self) -> [f32; 8] {
        NEIGHBOURS.map(|(east, south)| (self.cell_m * Vec2::new(east as f32, south as f32)).length())
    }

    /// The same extent at another resolution. Downsampling averages, and upsampling interpolates.
    pub(crate) fn resampled(&self, columns: usize, rows: usize) -> Self {
        let cell_m = self.size_m() / Vec2::new(columns as f32, rows as f32);
        let samples = (cell_m / self.cell_m).ceil().max(Vec2::ONE);
        let across = samples.x as usize;
        let count = samples.element_product() as usize;
        Self::from_fn(columns, rows, cell_m, |column, row| {
            let sample_position = |n: usize| {
                Vec2::new(column as f32, row as f32)
                    + (Vec2::new((n % across) as f32, (n / across) as f32) + 0.5) / samples
            };
            ((0..count).map(|n| f64::from(self.at(sample_position(n) * cell_m))).sum::<f64>() / count as f64)
                as f32
        })
    }

    /// Approximates a Gaussian blur of `sigma_m` by five-point diffusion passes, which conserve the sum.
    pub(crate) fn blurred(mut self, sigma_m: f32) -> Self {
        // Explicit diffusion is stable up to 0.25.
        const MAX_SHARE_PER_PASS: f32 = 0.2;
        const ROUNDING_SLACK: f32 = 1e-3;
        let spread = Vec2::splat(sigma_m * sigma_m / 2.0) / (self.cell_m * self.cell_m);
        let passes = (spread.max_element() / MAX_SHARE_PER_PASS - ROUNDING_SLACK).ceil();
        let share = spread / passes.max(1.0);
        for _ in 0..passes as u32 {
            self = self.map_cells(|column, row| {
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

    /// Fills no-data cells by push-pull interpolation, from a pyramid of ever coarser means.
    pub(crate) fn gaps_filled(&self) -> Self {
        if self.values.len() == 1 || !self.values.iter().any(|value| value.is_nan()) {
            return self.clone();
        }
        let coarse = Self::from_fn(
            self.columns.div_ceil(2),
            self.rows.div_ceil(2),
            self.cell_m * 2.0,
            |column, row| {
                let known =
                    self.corner_values(2 * column, 2 * row).into_iter().filter(|value| !value.is_nan());
                let (sum, count) = known.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
                sum / count
            },
        )
        .gaps_filled();
        self.map_cells(|column, row| match self.get(column, row) {
            gap if gap.is_nan() => coarse.at(self.centre(column, row)),
            value => value,
        })
    }
}
