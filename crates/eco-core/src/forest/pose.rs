//! How plants are depicted: a few shapes for each species, and for each plant a shape, a turn and a tint.
//! Pictures and exported models share this, so they show the same forest.

use super::Plant;
use crate::random::mix;
use crate::tree::Skeleton;
use crate::{Error, Species};

/// The seed and the age of each shape: a sapling, a young tree and two grown ones.
const SHAPES: [(u64, f32); Pose::SHAPES] = [(1, 0.22), (2, 0.5), (1, 1.0), (2, 1.0)];

/// Crowns interlock, so one is drawn this much wider than the ground that its plant claims.
pub(super) const CROWN_OVER_CLAIM: f32 = 1.7;

/// What sets one plant's looks apart. All but the shape follows from its id, and lasts all its life.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Pose {
    /// Which of its species' shapes it has.
    pub shape: usize,
    /// Its turn about the vertical, where 256 is once round.
    pub turn: u8,
    /// Its drawn height over its height in the model, within a tenth of 1.
    pub stature: f32,
    /// How bright and how warm its foliage is, where 128 is as the species'.
    pub tint: [u8; 2],
}

impl Pose {
    /// The number of shapes that each species has.
    pub const SHAPES: usize = 4;

    /// The share of its height by which a plant is sunk, so that the downhill side of its trunk meets a slope.
    pub const SINKING: f32 = 0.015;

    /// The pose of a plant.
    pub fn of(plant: &Plant) -> Self {
        let [coin, stature, turn, brightness, warmth, ..] = mix(plant.id, 0).to_le_bytes();
        let shape = match plant.size {
            ..0.2 => 0,
            ..0.5 => 1,
            _ => 2 + usize::from(coin > 127),
        };
        Self { shape, turn, stature: 0.9 + 0.2 * f32::from(stature) / 255.0, tint: [brightness, warmth] }
    }

    /// One of a species' shapes, in the form that it takes among other trees.
    pub fn skeleton(species: &Species, shape: usize) -> Result<Skeleton, Error> {
        let (seed, age) = SHAPES[shape % Self::SHAPES];
        let skeleton = Skeleton::grow(&species.shape, seed)?.at_age(age);
        let slenderness = CROWN_OVER_CLAIM * species.ecology.crown_radius / species.ecology.height;
        Ok(skeleton.crowded(slenderness * skeleton.measure().height_m))
    }
}
