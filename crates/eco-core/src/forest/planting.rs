//! Plants that are set by hand: at random, by a density image, or from a table.

use glam::Vec2;

use super::plan::Scheduled;
use super::region::Patch;
use super::seeding::Seed;
use super::{Deed, Forest, Plant};
use crate::random::Stream;
use crate::{Error, Picture};

/// A plant of known place and height.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stem {
    /// Metres east and south of the growth area's north-west corner.
    pub place: Vec2,
    /// The position of its species.
    pub species: usize,
    /// Its height. No plant is made taller than its species grows.
    pub height_m: f32,
    /// Its age. Left out, it is the age at which its species reaches that height in that place.
    pub age: Option<u32>,
}

impl Stem {
    /// A stem of unknown age.
    pub fn new(place: Vec2, species: usize, height_m: f32) -> Self {
        Self { place, species, height_m, age: None }
    }
}

impl Forest {
    /// The plants that an event sets, in order of id. Those in water or on no data are lost.
    pub(super) fn planted(&self, event: &Scheduled, mut chance: Stream) -> Result<Vec<Plant>, Error> {
        let patch = event.region.on(&self.habitat);
        let set = |number: u64, place: Vec2, species: usize| {
            patch
                .holds(place)
                .then(|| self.take_root(Seed { place, species: species as u8 }, self.next_id + number))
                .flatten()
        };
        let aged = |plant: Plant, size: f32, age: u32| {
            let age = age.min(self.ecology(&plant).life_span - 1) as u16;
            Plant {
                size: if size > 0.0 { size.min(1.0) } else { 0.0 },
                age,
                life_span: plant.life_span.max(age + 1),
                ..plant
            }
        };
        match &event.deed {
            Deed::Planting { species, per_hectare, age, density } => {
                let expected = f64::from(*per_hectare) * patch.hectares();
                self.admit(expected)?;
                let places = match density {
                    Some(picture) => diffused(picture, &patch, expected, &mut chance),
                    None => (0..chance.round(expected))
                        .map(|_| {
                            patch.low + Vec2::new(chance.unit(), chance.unit()) * (patch.high - patch.low)
                        })
                        .collect(),
                };
                let open_grown = self.plan.species[*species].size_at(*age);
                let plants = (0..).zip(places).filter_map(|(number, place)| set(number, place, *species));
                Ok(plants.map(|plant| aged(plant, plant.vigour() * open_grown, *age)).collect())
            }
            Deed::Stems(stems) => {
                self.admit(stems.len() as f64)?;
                let stand = |(number, stem): (u64, &Stem)| {
                    let plant = set(number, stem.place, stem.species)?;
                    let ecology = self.ecology(&plant);
                    let size = stem.height_m / ecology.height;
                    Some(aged(plant, size, stem.age.unwrap_or_else(|| ecology.age_at(size / plant.vigour()))))
                };
                Ok((0..).zip(stems.iter()).filter_map(stand).collect())
            }
            _ => Ok(Vec::new()),
        }
    }
}

/// Places by Floyd and Steinberg's (1976) error diffusion. An all-white picture would give `most` of them.
fn diffused(picture: &Picture, patch: &Patch, most: f64, chance: &mut Stream) -> Vec<Vec2> {
    let size_m = patch.high - patch.low;
    if most.is_nan() || most < 0.5 || picture.pixels().is_empty() {
        return Vec::new();
    }
    // Three cells to a plant leave room for an even pattern at the full density.
    let columns = (3.0 * most * f64::from(size_m.x / size_m.y)).sqrt().clamp(1.0, 3.0 * most).ceil();
    let rows = (3.0 * most / columns).ceil();
    let (cell_m, white) = (size_m / Vec2::new(columns as f32, rows as f32), (most / (columns * rows)) as f32);
    let (columns, pixels) = (columns as usize, Vec2::new(picture.width() as f32, picture.height() as f32));
    let wanted = |place: Vec2| {
        let pixel = ((place - patch.frame.0) / patch.frame.1 * pixels).min(pixels - 1.0).as_uvec2();
        let [r, g, b, alpha] = picture.pixel(pixel.x, pixel.y).map(|channel| f32::from(channel) / 255.0);
        white * alpha * (r + g + b) / 3.0
    };

    let (mut places, mut below) = (Vec::new(), vec![0.0; columns]);
    for row in 0..rows as usize {
        let mut owed = std::mem::replace(&mut below, vec![0.0; columns]);
        // Rows run to and fro, and what would leave by a side stays in the outermost cell.
        let column_at = |step: usize| {
            if row % 2 == 0 { step.min(columns - 1) } else { columns - 1 - step.min(columns - 1) }
        };
        for step in 0..columns {
            let column = column_at(step);
            let centre = patch.low + (Vec2::new(column as f32, row as f32) + 0.5) * cell_m;
            let own = wanted(centre);
            let mut error = owed[column] + own;
            if own > 0.0 && error >= 0.5 + 0.15 * chance.signed() {
                places.push(centre + 0.49 * cell_m * Vec2::new(chance.signed(), chance.signed()));
                error -= 1.0;
            }
            *(if step + 1 < columns { &mut owed[column_at(step + 1)] } else { &mut below[column] }) +=
                error * 7.0 / 16.0;
            for (step, share) in [(step.saturating_sub(1), 3.0), (step, 5.0), (step + 1, 1.0)] {
                below[column_at(step)] += error * share / 16.0;
            }
        }
    }
    places
}
