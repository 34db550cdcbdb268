//! The stand seen from above as a coarse map, which shades and colours the ground and the undergrowth.

use std::f32::consts::PI;
use std::sync::Arc;

use eco_core::Picture;
use eco_core::forest::Forest;
use glam::{UVec2, Vec2, Vec3};

use super::PlantModels;

#[derive(Clone, Copy, Default)]
struct Cell {
    /// Crown area over ground area; and the sums, weighted by it, of the plants' colours and heights.
    crowns: f32,
    colour: Vec3,
    height_m: f32,
}

impl Cell {
    fn cover(&self) -> f32 {
        1.0 - (-2.6 * self.crowns).exp()
    }
}

pub(super) struct Canopy {
    size: UVec2,
    cell_m: Vec2,
    cells: Vec<Cell>,
}

impl Canopy {
    pub(super) fn new(forest: &Forest, models: &[Arc<PlantModels>]) -> Self {
        let area_m = forest.habitat().area().size_m();
        let size = (area_m / 2.5).ceil().as_uvec2().clamp(UVec2::ONE, UVec2::splat(1024));
        let mut canopy = Self {
            size,
            cell_m: area_m / size.as_vec2(),
            cells: vec![Cell::default(); size.element_product() as usize],
        };
        for plant in forest.plants().iter().filter(|plant| plant.size > 0.0) {
            let Some(models) = models.get(usize::from(plant.species)) else { continue };
            // Each crown is a soft mound, twice as wide as itself, that holds the crown's area.
            let (height_m, crown_m) = (forest.height_m(plant), forest.crown_radius_m(plant));
            let reach_m = (2.0 * crown_m).max(canopy.cell_m.max_element());
            let peak = 3.0 * (crown_m / reach_m).powi(2);
            let (first, last) =
                (canopy.cell_of(plant.place - reach_m), canopy.cell_of(plant.place + reach_m));
            for row in first.y..=last.y {
                for column in first.x..=last.x {
                    let weight = peak * canopy.mound(UVec2::new(column, row), plant.place, reach_m);
                    let cell = &mut canopy.cells[(row * size.x + column) as usize];
                    cell.crowns += weight;
                    cell.colour += models.colour * weight;
                    cell.height_m += height_m * weight;
                }
            }
        }
        canopy
    }

    fn cell_of(&self, place: Vec2) -> UVec2 {
        (place / self.cell_m).as_uvec2().min(self.size - 1)
    }

    /// The cover, and the canopy's height in quarter metres.
    pub(super) fn over(&self, place: Vec2) -> [u8; 2] {
        let at = self.cell_of(place);
        let cell = &self.cells[(at.y * self.size.x + at.x) as usize];
        [(cell.cover() * 255.0) as u8, (4.0 * cell.height_m / cell.crowns) as u8]
    }

    /// The share of the sky that crowns hide from an eye, averaged widely so that it changes slowly on a walk.
    pub(super) fn shelter(&self, place: Vec2, above_ground_m: f32) -> f32 {
        const REACH_M: f32 = 25.0;
        let (first, last) = (self.cell_of(place - REACH_M), self.cell_of(place + REACH_M));
        let cells =
            (first.y..=last.y).flat_map(|row| (first.x..=last.x).map(move |column| UVec2::new(column, row)));
        let hidden = |at: UVec2| {
            let cell = &self.cells[(at.y * self.size.x + at.x) as usize];
            let overhead = 3.0 - 4.0 * (above_ground_m + 2.0) * cell.crowns / cell.height_m.max(1e-6);
            self.mound(at, place, REACH_M) * cell.cover() * overhead.clamp(0.0, 1.0)
        };
        (cells.map(hidden).sum::<f32>() * 3.0 * self.cell_m.element_product() / (PI * REACH_M * REACH_M))
            .min(1.0)
    }

    /// The height at a cell of a mound that is 1 at `place`, and whose mean within `reach_m` is a third.
    fn mound(&self, cell: UVec2, place: Vec2, reach_m: f32) -> f32 {
        let centre = (cell.as_vec2() + 0.5) * self.cell_m;
        (1.0 - centre.distance_squared(place) / (reach_m * reach_m)).max(0.0).powi(2)
    }

    /// The plants' sRGB colour, and their cover as alpha.
    pub(super) fn picture(&self) -> Picture {
        Picture::from_fn(self.size.x, self.size.y, |x, y| {
            let cell = &self.cells[(y * self.size.x + x) as usize];
            let colour = (cell.colour + Vec3::new(0.8, 1.2, 0.5) * 1e-2) / (cell.crowns + 1e-4);
            colour.extend(cell.cover() * 255.0).to_array().map(|channel| channel as u8)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shelter_is_the_cover_within_a_wood_half_of_it_at_the_edge_and_none_above() {
        let wooded = Cell { crowns: 0.5, height_m: 0.5 * 24.0, ..Cell::default() };
        let cells = (0..80 * 80).map(|cell| if cell % 80 < 40 { wooded } else { Cell::default() });
        let canopy = Canopy { size: UVec2::splat(80), cell_m: Vec2::splat(2.5), cells: cells.collect() };
        for (east_m, above_ground_m, share) in
            [(50.0, 1.7, 1.0), (100.0, 1.7, 0.5), (150.0, 1.7, 0.0), (50.0, 24.0, 0.0), (-500.0, 1.7, 0.0)]
        {
            let shelter = canopy.shelter(Vec2::new(east_m, 100.0), above_ground_m);
            assert!(
                (shelter - share * wooded.cover()).abs() < 0.01,
                "{shelter} at {east_m}, {above_ground_m}"
            );
        }
    }
}
