//! The stand seen from above as a coarse map, which shades and colours the ground and the undergrowth.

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
                    let centre = (UVec2::new(column, row).as_vec2() + 0.5) * canopy.cell_m;
                    let weight = peak
                        * (1.0 - centre.distance_squared(plant.place) / (reach_m * reach_m)).max(0.0).powi(2);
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

    /// The plants' sRGB colour, and their cover as alpha.
    pub(super) fn picture(&self) -> Picture {
        Picture::from_fn(self.size.x, self.size.y, |x, y| {
            let cell = &self.cells[(y * self.size.x + x) as usize];
            let colour = (cell.colour + Vec3::new(0.8, 1.2, 0.5) * 1e-2) / (cell.crowns + 1e-4);
            colour.extend(cell.cover() * 255.0).to_array().map(|channel| channel as u8)
        })
    }
}
