//! Where a planting sets its plants: at random, by a density image, or in rows.

use glam::Vec2;

use super::RowPlanting;
use super::raster::direction_of;
use super::region::Footprint;
use crate::Picture;
use crate::random::SubjectRng;

/// Three cells to a plant leave room for an even pattern at the full density.
const CELLS_PER_PLANT: f64 = 3.0;

/// Noise on the threshold of error diffusion, which breaks up its regular patterns.
const THRESHOLD_JITTER: f32 = 0.15;

/// How far from its cell's centre a plant may stand, in cells.
const PLACE_JITTER: f32 = 0.49;

/// Places in the footprint's bounding box: `expected` of them with no `density` or an all-white one.
pub(super) fn places(
    footprint: &Footprint,
    expected: f64,
    density: Option<&Picture>,
    rng: &mut SubjectRng,
) -> Vec<Vec2> {
    match density {
        Some(picture) => error_diffusion(picture, footprint, expected, rng),
        None => (0..rng.round(expected))
            .map(|_| footprint.low + Vec2::new(rng.unit(), rng.unit()) * (footprint.high - footprint.low))
            .collect(),
    }
}

/// The places of rows in the footprint's bounding box, each with the number of its band of rows.
pub(super) fn rows(footprint: &Footprint, rule: &RowPlanting, rng: &mut SubjectRng) -> Vec<(Vec2, i32)> {
    /// Nobody plants to the centimetre.
    const JITTER_M: f32 = 0.08;
    let along = direction_of(rule.bearing);
    let Footprint { low, high, .. } = *footprint;
    let corners = [low, Vec2::new(high.x, low.y), high, Vec2::new(low.x, high.y)];
    // Numbers count from the north-west corner, which is half a spacing from the first tree.
    let numbers = |axis: Vec2, spacing_m: f32| {
        let steps = corners.map(|corner| ((corner - low).dot(axis) / spacing_m).floor() as i32);
        steps.into_iter().min().unwrap_or(0)..=steps.into_iter().max().unwrap_or(0)
    };
    let mut places = Vec::new();
    for row in numbers(along.perp(), rule.row_spacing) {
        let start = low + along.perp() * ((row as f32 + 0.5) * rule.row_spacing);
        for number in numbers(along, rule.spacing) {
            let place = start + along * ((number as f32 + 0.5) * rule.spacing);
            if (place.cmpge(low) & place.cmplt(high)).all() {
                let jitter = JITTER_M * Vec2::new(rng.signed(), rng.signed());
                places.push((place + jitter, row.div_euclid(rule.rows_each as i32)));
            }
        }
    }
    places
}

/// Floyd and Steinberg's (1976) error diffusion. An all-white picture gives `max_count` places.
fn error_diffusion(
    picture: &Picture,
    footprint: &Footprint,
    max_count: f64,
    rng: &mut SubjectRng,
) -> Vec<Vec2> {
    let size_m = footprint.high - footprint.low;
    if max_count.is_nan() || max_count < 0.5 || picture.pixels().is_empty() {
        return Vec::new();
    }
    let cells = CELLS_PER_PLANT * max_count;
    let columns = (cells * f64::from(size_m.x / size_m.y)).sqrt().clamp(1.0, cells).ceil();
    let rows = (cells / columns).ceil();
    let cell_m = size_m / Vec2::new(columns as f32, rows as f32);
    let white_density = (max_count / (columns * rows)) as f32;
    let columns = columns as usize;
    let pixels = Vec2::new(picture.width() as f32, picture.height() as f32);
    let density_at = |place: Vec2| {
        let pixel =
            ((place - footprint.frame_corner) / footprint.frame_size_m * pixels).min(pixels - 1.0).as_uvec2();
        let [r, g, b, alpha] = picture.pixel(pixel.x, pixel.y).map(|channel| f32::from(channel) / 255.0);
        white_density * alpha * (r + g + b) / 3.0
    };

    let mut places = Vec::new();
    let mut next_errors = vec![0.0; columns];
    for row in 0..rows as usize {
        let mut errors = std::mem::replace(&mut next_errors, vec![0.0; columns]);
        // The scan is serpentine, and error that would leave by a side stays in the outermost cell.
        let column_at = |step: usize| {
            if row % 2 == 0 { step.min(columns - 1) } else { columns - 1 - step.min(columns - 1) }
        };
        for step in 0..columns {
            let column = column_at(step);
            let centre = footprint.low + (Vec2::new(column as f32, row as f32) + 0.5) * cell_m;
            let density = density_at(centre);
            let mut error = errors[column] + density;
            if density > 0.0 && error >= 0.5 + THRESHOLD_JITTER * rng.signed() {
                places.push(centre + PLACE_JITTER * cell_m * Vec2::new(rng.signed(), rng.signed()));
                error -= 1.0;
            }
            let ahead =
                if step + 1 < columns { &mut errors[column_at(step + 1)] } else { &mut next_errors[column] };
            *ahead += error * 7.0 / 16.0;
            for (step, sixteenths) in [(step.saturating_sub(1), 3.0), (step, 5.0), (step + 1, 1.0)] {
                next_errors[column_at(step)] += error * sixteenths / 16.0;
            }
        }
    }
    places
}
