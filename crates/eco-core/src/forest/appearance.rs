//! How plants are drawn: a few shapes for each species, and for each plant a shape, a rotation and a tint.
//! Pictures and exported models share this, so they show the same forest.

use super::Individual;
use super::classic::DRAWN_CROWN_SCALE;
use crate::random::mix;
use crate::tree::Skeleton;
use crate::{Error, Species};

/// The seed and the age of each shape: a sapling, a young tree and two grown ones.
const SHAPES: [(u64, f32); Appearance::SHAPES] = [(1, 0.22), (2, 0.5), (1, 1.0), (2, 1.0)];

/// The relative heights from which a plant is drawn as a young tree, and as a grown one.
const YOUNG_FROM: f32 = 0.2;
const GROWN_FROM: f32 = 0.5;

/// One plant's variation in looks. All but the shape follows from its id, and lasts all its life.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Appearance {
    /// Which of its species' shapes it has.
    pub shape: usize,
    /// Its rotation about the vertical, where 256 is a full turn.
    pub rotation: u8,
    /// Its drawn height over its height in the model, within a tenth of 1.
    pub height_scale: f32,
    /// How bright and how warm its foliage is, where 128 is as the species'.
    pub tint: [u8; 2],
}

impl Appearance {
    /// The number of shapes that each species has.
    pub const SHAPES: usize = 4;

    /// The share of its height by which a plant is sunk, so that the downhill side of its trunk meets a slope.
    pub const SINK_SHARE: f32 = 0.015;

    /// The appearance of a plant.
    pub fn of(plant: &Individual) -> Self {
        let [variant, height, rotation, brightness, warmth, ..] = mix(plant.id, 0).to_le_bytes();
        let shape = match plant.relative_height {
            ..YOUNG_FROM => 0,
            ..GROWN_FROM => 1,
            _ => 2 + usize::from(variant > 127),
        };
        Self {
            shape,
            rotation,
            height_scale: 0.9 + 0.2 * f32::from(height) / 255.0,
            tint: [brightness, warmth],
        }
    }

    /// One of a species' shapes, in the form that it takes in a stand.
    pub fn skeleton(species: &Species, shape: usize) -> Result<Skeleton, Error> {
        let (seed, age) = SHAPES[shape % Self::SHAPES];
        let skeleton = Skeleton::grow(&species.shape, seed)?.at_age(age);
        let radius_over_height = DRAWN_CROWN_SCALE * species.ecology.crown_radius / species.ecology.height;
        Ok(skeleton.crowded(radius_over_height * skeleton.measure().height_m))
    }
}
