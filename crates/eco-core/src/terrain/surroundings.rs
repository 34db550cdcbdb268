//! Made-up land round a terrain, for pictures. It leaves the terrain's edge at its height and its slope, and runs on into
//! hills, or into the sea. Nothing that is simulated or exported uses it.

use std::sync::Arc;

use fastnoise_lite::FastNoiseLite;
use glam::{Vec2, Vec3};
use rayon::prelude::*;

use super::grid::catmull_rom;
use super::{Grid, Padding, Site};
use crate::math::smoothstep;

/// The cells along a side of the coarse terrain whose edge the far land follows.
const COARSE_CELLS: usize = 6;

/// The terrain's own relief fades out over this share of its shorter side.
const BLEND_SHARE: f32 = 0.3;

/// The limits on the height of the hills, which is otherwise the terrain's relief.
const HILL_HEIGHTS_M: [f32; 2] = [260.0, 1100.0];

/// The distance between hills, and the distance at which they have their full height, over that height.
const HILL_SPACING: f32 = 11.0;
const HILL_DISTANCE: f32 = 7.0;

const OCTAVES: usize = 7;

/// Land that is less than this above the sea has lower hills behind it.
const COAST_HEIGHT_M: f32 = 30.0;

/// A terrain with its surroundings, as one stretched grid. Places are the terrain's, and may lie outside it.
#[derive(Debug)]
#[doc(hidden)]
pub struct Surroundings {
    site: Arc<Site>,
    /// The height and the moisture of each cell of the border.
    border: Vec<[f32; 2]>,
    sea_m: Option<f32>,
}

/// One cell of the stretched grid.
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct LandCell {
    /// The height of the ground.
    pub ground_m: f32,
    /// The level of standing water, or NaN.
    pub water_m: f32,
    /// The moisture factor.
    pub moisture: f32,
    /// Whether the terrain's file has no height for it.
    pub is_gap: bool,
}

/// What the border's cells are made from.
struct Generator<'a> {
    site: &'a Site,
    coarse: Grid,
    noise: FastNoiseLite,
    sea_m: Option<f32>,
}

impl Generator<'_> {
    /// Ridged fractal noise in about −1 to 1, without the octaves that cells of `cell_m` cannot hold.
    fn hills(&self, place: Vec2, wavelength_m: f32, cell_m: f32) -> f32 {
        let mut sum = 0.0;
        let mut wavelength_m = wavelength_m;
        let mut amplitude = 0.6;
        for octave in 0..OCTAVES {
            let weight = smoothstep(2.0, 5.0, wavelength_m / cell_m);
            if weight == 0.0 {
                break;
            }
            let point = place / wavelength_m + 7.3 * octave as f32;
            let value = self.noise.get_noise_2d(point.x, point.y);
            sum += weight * amplitude * if octave == 0 { value } else { 0.7 - 1.7 * value.abs() };
            wavelength_m *= 0.47;
            amplitude *= 0.43;
        }
        sum
    }

    fn height_and_moisture(&self, place: Vec2) -> [f32; 2] {
        let ground = self.site.ground();
        let size_m = ground.size_m();
        let edge = place.clamp(ground.cell_m() / 2.0, size_m - ground.cell_m() / 2.0);
        let beyond_m = place.distance(edge);
        let blend_m = BLEND_SHARE * size_m.min_element();

        // Reflecting the land through its edge carries its slope on.
        let edge_m = ground.at(edge);
        let reflected_m = (edge_m - ground.at(2.0 * edge - place)) * (-3.0 * beyond_m / blend_m).exp();
        let level_m = self.coarse.at(edge);

        let (lowest_m, highest_m) = self.site.height_range_m();
        let hill_m = (highest_m - lowest_m).clamp(HILL_HEIGHTS_M[0], HILL_HEIGHTS_M[1]);
        let cell_m = ground.cell_m().max_element() + beyond_m / Surroundings::PADDING.growth;
        let hills = self.hills(place, HILL_SPACING * hill_m, cell_m);
        let near_m = 0.45 * (highest_m - lowest_m) * smoothstep(0.0, blend_m, beyond_m);
        let rise = smoothstep(0.0, HILL_DISTANCE * hill_m, beyond_m);
        let inland = self.sea_m.map_or(1.0, |sea_m| smoothstep(0.0, COAST_HEIGHT_M, level_m - sea_m));
        let far_m = level_m + inland * (near_m * (1.0 - rise) * hills + hill_m * rise * (hills + 0.25));

        let blend = smoothstep(0.0, blend_m, beyond_m);
        let moisture = self.site.moisture().at(2.0 * edge - place);
        [edge_m + reflected_m + (far_m - edge_m) * blend, moisture + (0.35 - 0.3 * hills - moisture) * blend]
    }
}

impl Surroundings {
    /// `TERRAIN_PADDING` in `shaders/land.wgsl`.
    pub const PADDING: Padding = Padding { cells: 256, growth: 48.0 };

    pub(crate) fn new(site: Arc<Site>) -> Self {
        let ground = site.ground();
        let levels = site.water_levels();
        let edges = (0..levels.values().len()).filter(|&cell| levels.is_edge(cell));
        let sea_m = edges.map(|cell| levels.values()[cell]).find(|level| !level.is_nan());
        let mut noise = FastNoiseLite::new();
        noise.set_frequency(Some(1.0));
        let generator =
            Generator { site: &site, coarse: ground.resampled(COARSE_CELLS, COARSE_CELLS), noise, sea_m };

        let mut land = Self { site: site.clone(), border: Vec::new(), sea_m };
        let [columns, rows] = land.size();
        let of_row = |row: usize| {
            let border = (0..columns).filter(|&column| land.inner_cell(column, row).is_none());
            Vec::from_iter(border.map(|column| generator.height_and_moisture(land.centre(column, row))))
        };
        land.border = (0..rows).into_par_iter().flat_map_iter(of_row).collect();
        land
    }

    pub(crate) fn has_sea(&self) -> bool {
        self.sea_m.is_some()
    }

    /// The columns and the rows of the stretched grid.
    pub fn size(&self) -> [usize; 2] {
        let ground = self.site.ground();
        [ground.columns(), ground.rows()].map(|cells| cells + 2 * Self::PADDING.cells)
    }

    fn inner_size(&self) -> Vec2 {
        Vec2::new(self.site.ground().columns() as f32, self.site.ground().rows() as f32)
    }

    fn centre(&self, column: usize, row: usize) -> Vec2 {
        let padded = Vec2::new(column as f32, row as f32) + 0.5;
        Self::PADDING.unpadded(padded, self.inner_size()) * self.site.ground().cell_m()
    }

    /// The terrain's own column and row, if the cell is one of its.
    fn inner_cell(&self, column: usize, row: usize) -> Option<[usize; 2]> {
        let [column, row] = [column, row].map(|index| index.wrapping_sub(Self::PADDING.cells));
        (column < self.site.ground().columns() && row < self.site.ground().rows()).then_some([column, row])
    }

    fn border_cell(&self, column: usize, row: usize) -> [f32; 2] {
        let ground = self.site.ground();
        let first = Self::PADDING.cells;
        let is_east = column >= first && (first..first + ground.rows()).contains(&row);
        let inner_rows_before = row.saturating_sub(first).min(ground.rows()) + usize::from(is_east);
        self.border[row * self.size()[0] + column - inner_rows_before * ground.columns()]
    }

    fn ground_m(&self, column: usize, row: usize) -> f32 {
        match self.inner_cell(column, row) {
            Some([column, row]) => self.site.ground().get(column, row),
            None => self.border_cell(column, row)[0],
        }
    }

    /// One cell of the stretched grid.
    pub fn cell(&self, column: usize, row: usize) -> LandCell {
        let site = &self.site;
        match self.inner_cell(column, row) {
            Some([column, row]) => LandCell {
                ground_m: site.ground().get(column, row),
                water_m: site.water_levels().get(column, row),
                moisture: site.moisture().get(column, row),
                is_gap: site.land().heights().get(column, row).is_nan(),
            },
            None => {
                let [ground_m, moisture] = self.border_cell(column, row);
                let water_m = self.sea_m.filter(|&sea_m| ground_m <= sea_m).unwrap_or(f32::NAN);
                LandCell { ground_m, water_m, moisture, is_gap: false }
            }
        }
    }

    /// The upward unit normal of a cell.
    pub fn normal(&self, column: usize, row: usize) -> Vec3 {
        if let Some([column, row]) = self.inner_cell(column, row) {
            return self.site.ground().normal(column, row);
        }
        let [columns, rows] = self.size();
        let [west, east] = [column.saturating_sub(1), (column + 1).min(columns - 1)];
        let [north, south] = [row.saturating_sub(1), (row + 1).min(rows - 1)];
        let run = self.centre(east, south) - self.centre(west, north);
        let rise = Vec2::new(
            self.ground_m(east, row) - self.ground_m(west, row),
            self.ground_m(column, south) - self.ground_m(column, north),
        );
        Vec3::new(-rise.x / run.x, 1.0, -rise.y / run.y).normalize()
    }

    /// The cell whose centre is north-west of `place`, and how far `place` is toward the next ones.
    pub fn locate(&self, place: Vec2) -> ([usize; 2], Vec2) {
        let last = Vec2::from(self.size().map(|cells| cells as f32)) - 1.0;
        let padded = Self::PADDING.padded(place / self.site.ground().cell_m(), self.inner_size());
        let cell = (padded - 0.5).max(Vec2::ZERO).min(last);
        (cell.to_array().map(|index| index as usize), cell.fract())
    }

    /// The bicubic height of the ground, and the level of any standing water in the four cells round a place.
    pub fn ground_and_water_m(&self, place: Vec2) -> (f32, Option<f32>) {
        let ground = self.site.ground();
        let cell = place / ground.cell_m();
        if cell.min_element() > 2.0 && (self.inner_size() - cell).min_element() > 2.0 {
            return (ground.smooth_at(place), self.site.water_level_near(place));
        }
        let (cell, t) = self.locate(place);
        let [columns, rows] = [0, 1]
            .map(|axis| [0, 1, 2, 3].map(|n| (cell[axis] + n).saturating_sub(1).min(self.size()[axis] - 1)));
        let ground_m = catmull_rom(
            rows.map(|row| catmull_rom(columns.map(|column| self.ground_m(column, row)), t.x)),
            t.y,
        );
        let levels = [(1, 1), (2, 1), (1, 2), (2, 2)].map(|(x, y)| self.cell(columns[x], rows[y]).water_m);
        (ground_m, levels.into_iter().filter(|level| !level.is_nan()).reduce(f32::max))
    }
}
