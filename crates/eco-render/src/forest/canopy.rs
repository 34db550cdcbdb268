//! The canopy map: a coarse raster of canopy cover, colour and height. It gives ambient occlusion to the
//! ground and the plants, tints distant ground, and drives auto-exposure.

use std::f32::consts::PI;
use std::sync::Arc;

use eco_core::Picture;
use eco_core::forest::{Forest, Habitat, Individual};
use eco_core::terrain::Padding;
use glam::{UVec2, Vec2, Vec3};
use rayon::prelude::*;

use super::PlantModels;

/// The side of a cell, unless the map would then be more than [`MAX_SIDE`] cells across.
const CELL_M: f32 = 2.5;
const MAX_SIDE: u32 = 1024;

/// The map is filled in this many bands of rows for each thread.
const BANDS_PER_THREAD: u32 = 3;

/// The border of the map's picture, which holds the forest round the growth area. `CANOPY_PADDING` in `land.wgsl`.
const PADDING: Padding = Padding { cells: 96, growth: 16.0 };

/// A tree's neighbours are looked for this far beyond its crown.
const NEIGHBOUR_GAP_M: f32 = 5.0;

/// The extinction coefficient in the Beer–Lambert law that turns crown area into cover.
const EXTINCTION: f32 = 2.6;

/// That suits classic plants, which are drawn wider than their crown radius. A tree that is drawn at its own
/// counts for this share of its crown's area.
const TRUE_CROWN_WEIGHT: f32 = 0.65;

#[derive(Clone, Copy, Default)]
pub(super) struct Cell {
    /// Crown area over ground area; and the sums, weighted by it, of the plants' heights and of their sRGB red and
    /// green, with 255 for blue on a conifer.
    crown_area_index: f32,
    colour: Vec3,
    height_m: f32,
}

impl Cell {
    fn add(&mut self, other: &Self, weight: f32) {
        self.crown_area_index += other.crown_area_index * weight;
        self.colour += other.colour * weight;
        self.height_m += other.height_m * weight;
    }

    fn cover(&self) -> f32 {
        1.0 - (-EXTINCTION * self.crown_area_index).exp()
    }

    pub(super) fn texel(&self) -> [u8; 4] {
        let colour = (self.colour + Vec3::new(0.8, 1.2, 0.0) * 1e-2) / (self.crown_area_index + 1e-4);
        colour.extend(self.cover() * 255.0).to_array().map(|channel| channel as u8)
    }
}

pub(super) struct Canopy {
    size: UVec2,
    cell_m: Vec2,
    cells: Vec<Cell>,
}

impl Canopy {
    /// The cells across and down the growth area.
    pub(super) fn size_for(habitat: &Habitat) -> UVec2 {
        (habitat.area().size_m() / CELL_M).ceil().as_uvec2().clamp(UVec2::ONE, UVec2::splat(MAX_SIDE))
    }

    /// The place of each texel of [`Self::picture`].
    pub(super) fn texel_places(habitat: &Habitat) -> impl IndexedParallelIterator<Item = Vec2> {
        let size = Self::size_for(habitat);
        let padded = size + 2 * PADDING.cells as u32;
        let cell_m = habitat.area().size_m() / size.as_vec2();
        (0..padded.element_product()).into_par_iter().map(move |texel| {
            PADDING.unpadded(UVec2::new(texel % padded.x, texel / padded.x).as_vec2() + 0.5, size.as_vec2())
                * cell_m
        })
    }

    pub(super) fn new(forest: &Forest, models: &[Arc<PlantModels>]) -> Self {
        let area_m = forest.habitat().area().size_m();
        let size = Self::size_for(forest.habitat());
        let mut canopy = Self { size, cell_m: area_m / size.as_vec2(), cells: Vec::new() };
        let crown_radii_m = forest.par_individuals().map(|plant| plant.crown_radius_m);
        let reach_m = canopy.kernel_radius_m(crown_radii_m.reduce(|| 0.0, f32::max)) + canopy.cell_m.y;
        let mut cells = vec![Cell::default(); size.element_product() as usize];
        // Each cell sums its plants in their order, whichever band it is in.
        let band_rows = size.y.div_ceil(rayon::current_num_threads() as u32 * BANDS_PER_THREAD);
        cells.par_chunks_mut((band_rows * size.x) as usize).enumerate().for_each(|(band, cells)| {
            let first_row = band as u32 * band_rows;
            let [north_m, south_m] =
                [first_row, first_row + band_rows].map(|row| row as f32 * canopy.cell_m.y);
            let near = forest
                .individuals_within(Vec2::new(0.0, north_m - reach_m), area_m.with_y(south_m + reach_m));
            for plant in near.iter().filter(|plant| plant.relative_height > 0.0) {
                if let Some(models) = models.get(usize::from(plant.species)) {
                    canopy.splat(plant, models, first_row, cells);
                }
            }
        });
        canopy.cells = cells;
        canopy
    }

    fn kernel_radius_m(&self, crown_radius_m: f32) -> f32 {
        (2.0 * crown_radius_m).max(self.cell_m.max_element())
    }

    /// Adds a crown to the `cells` of some whole rows, with a kernel whose integral is the crown's area.
    fn splat(&self, plant: &Individual, models: &PlantModels, first_row: u32, cells: &mut [Cell]) {
        let radius_m = self.kernel_radius_m(plant.crown_radius_m);
        let share = if plant.dbh_cm.is_some() { TRUE_CROWN_WEIGHT } else { 1.0 };
        let peak = share * 3.0 * (plant.crown_radius_m / radius_m).powi(2);
        let colour = models.colour.with_z(255.0 * f32::from(models.dead_look().is_conifer));
        let whole = Cell { crown_area_index: 1.0, colour, height_m: plant.height_m };
        let first = self.cell_of(plant.place - radius_m);
        let last = self.cell_of(plant.place + radius_m);
        let end_row = first_row + cells.len() as u32 / self.size.x;
        for row in first.y.max(first_row)..end_row.min(last.y + 1) {
            let of_row = &mut cells[((row - first_row) * self.size.x) as usize..];
            for (column, cell) in (first.x..).zip(&mut of_row[first.x as usize..last.x as usize + 1]) {
                cell.add(&whole, peak * self.kernel(UVec2::new(column, row), plant.place, radius_m));
            }
        }
    }

    fn cell_of(&self, place: Vec2) -> UVec2 {
        (place / self.cell_m).as_uvec2().min(self.size - 1)
    }

    fn at(&self, place: Vec2) -> &Cell {
        let at = self.cell_of(place);
        &self.cells[(at.y * self.size.x + at.x) as usize]
    }

    /// The mean over a square.
    pub(super) fn mean_over(&self, corner: Vec2, side_m: f32) -> Cell {
        const SAMPLES: u32 = 6;
        let place = |n: u32| {
            corner + (UVec2::new(n % SAMPLES, n / SAMPLES).as_vec2() + 0.5) * (side_m / SAMPLES as f32)
        };
        let share = 1.0 / (SAMPLES * SAMPLES) as f32;
        let mut mean = Cell::default();
        (0..SAMPLES * SAMPLES).for_each(|n| mean.add(self.at(place(n)), share));
        mean
    }

    /// How open it is round a plant, from 0 where neighbours as tall stand on all sides to 1; and the direction of its
    /// open side, which is 1 long at the edge of a closed stand.
    pub(super) fn openness(&self, place: Vec2, height_m: f32, crown_radius_m: f32) -> (f32, Vec2) {
        let openness = |direction: Vec2| {
            let cell = self.at(place + direction * (1.5 * crown_radius_m + NEIGHBOUR_GAP_M));
            1.0 - (EXTINCTION * cell.height_m.min(cell.crown_area_index * height_m) / height_m).min(1.0)
        };
        let [east, west, south, north] = [Vec2::X, Vec2::NEG_X, Vec2::Y, Vec2::NEG_Y].map(openness);
        ((east + west + south + north) / 4.0, Vec2::new(east - west, south - north).clamp_length_max(1.0))
    }

    /// The cover, and the canopy's height in quarter metres.
    pub(super) fn cover_and_height_at(&self, place: Vec2) -> [u8; 2] {
        let cell = self.at(place);
        [(cell.cover() * 255.0) as u8, (4.0 * cell.height_m / cell.crown_area_index) as u8]
    }

    /// The fraction of the sky that crowns occlude, averaged widely so that it changes slowly as the eye moves.
    pub(super) fn sky_occlusion(&self, place: Vec2, above_ground_m: f32) -> f32 {
        const RADIUS_M: f32 = 25.0;
        let first = self.cell_of(place - RADIUS_M);
        let last = self.cell_of(place + RADIUS_M);
        let cells =
            (first.y..=last.y).flat_map(|row| (first.x..=last.x).map(move |column| UVec2::new(column, row)));
        let occlusion = |at: UVec2| {
            let cell = &self.cells[(at.y * self.size.x + at.x) as usize];
            let overhead =
                4.2 - 4.0 * (above_ground_m + 2.0) * cell.crown_area_index / cell.height_m.max(1e-6);
            self.kernel(at, place, RADIUS_M) * cell.cover() * overhead.clamp(0.0, 1.0)
        };
        (cells.map(occlusion).sum::<f32>() * 3.0 * self.cell_m.element_product() / (PI * RADIUS_M * RADIUS_M))
            .min(1.0)
    }

    /// A quartic (biweight) kernel at a cell. It is 1 at `place`, and its mean within `radius_m` is a third.
    fn kernel(&self, cell: UVec2, place: Vec2, radius_m: f32) -> f32 {
        let centre = (cell.as_vec2() + 0.5) * self.cell_m;
        (1.0 - centre.distance_squared(place) / (radius_m * radius_m)).max(0.0).powi(2)
    }

    /// `canopy` in `land.wgsl`. `outside` gives the texels of its border, by their index.
    pub(super) fn picture(&self, outside: impl Fn(usize) -> [u8; 4] + Sync) -> Picture {
        let padded = self.size + 2 * PADDING.cells as u32;
        Picture::par_from_fn(padded.x, padded.y, |x, y| {
            let at = UVec2::new(x, y).wrapping_sub(UVec2::splat(PADDING.cells as u32));
            if at.cmplt(self.size).all() {
                self.cells[(at.y * self.size.x + at.x) as usize].texel()
            } else {
                outside((y * padded.x + x) as usize)
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sky_occlusion_is_the_cover_inside_a_stand_half_at_its_edge_and_zero_above() {
        let wooded = Cell { crown_area_index: 0.5, height_m: 0.5 * 24.0, ..Cell::default() };
        let cells = (0..80 * 80).map(|cell| if cell % 80 < 40 { wooded } else { Cell::default() });
        let canopy = Canopy { size: UVec2::splat(80), cell_m: Vec2::splat(2.5), cells: cells.collect() };
        for (east_m, above_ground_m, fraction) in
            [(50.0, 1.7, 1.0), (100.0, 1.7, 0.5), (150.0, 1.7, 0.0), (50.0, 24.0, 0.0), (-500.0, 1.7, 0.0)]
        {
            let occlusion = canopy.sky_occlusion(Vec2::new(east_m, 100.0), above_ground_m);
            assert!(
                (occlusion - fraction * wooded.cover()).abs() < 0.01,
                "{occlusion} at {east_m}, {above_ground_m}"
            );
        }
    }
}
