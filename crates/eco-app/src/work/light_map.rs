//! Maps of the light on the forest floor.

use eco_core::Picture;
use eco_core::forest::Forest;
use eco_core::terrain::Legend;
use glam::Vec2;

use super::climate_layer::WATER_COLOUR;

const COLOURS: &[[u8; 3]] = &[[14, 16, 44], [52, 70, 128], [70, 150, 128], [214, 206, 84], [255, 248, 200]];
const OUTSIDE_COLOUR: [u8; 3] = [120, 122, 120];

/// The side of a pixel of the overlay, unless it would then be more than `MAX_SIDE` across.
const PIXEL_M: f32 = 4.0;
const MAX_SIDE: f32 = 2048.0;

/// In per cent of full light.
pub fn legend() -> Legend {
    Legend::linear((0.0, 100.0), COLOURS)
}

/// The centres of a grid of `cells` over a box, row by row from the north.
pub fn cell_centres(corner: Vec2, size_m: Vec2, cells: Vec2) -> Vec<Vec2> {
    let centre =
        |column: u32, row: u32| corner + (Vec2::new(column as f32, row as f32) + 0.5) / cells * size_m;
    (0..cells.y as u32).flat_map(|row| (0..cells.x as u32).map(move |column| centre(column, row))).collect()
}

/// A map of all the terrain, which is grey outside the growth area. None in the classic model.
pub fn overlay(forest: &Forest) -> Option<(Picture, Legend)> {
    let habitat = forest.habitat();
    let size_m = habitat.site().ground().size_m();
    let pixels = (size_m / PIXEL_M).ceil().clamp(Vec2::ONE, Vec2::splat(MAX_SIDE));
    let places = cell_centres(-habitat.corner(), size_m, pixels);
    let legend = legend();
    let mut picture = Picture::filled(pixels.x as u32, pixels.y as u32, [255; 4]);
    for ((pixel, &place), light) in
        picture.pixels_mut().iter_mut().zip(&places).zip(forest.floor_light(&places)?)
    {
        let colour = match light {
            _ if light.is_nan() => OUTSIDE_COLOUR,
            _ if habitat.water().depth_m.at(place) > 0.0 => WATER_COLOUR,
            _ => legend.colour(100.0 * light),
        };
        pixel[..3].copy_from_slice(&colour);
    }
    Some((picture, legend))
}
