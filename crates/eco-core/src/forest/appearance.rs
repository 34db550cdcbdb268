//! How plants are drawn: a few shapes for each species, and for each plant a shape, a rotation and a tint.
//! A tree of the calibrated model also has proportions, to which its shape is deformed. Pictures and exported
//! models share this, so they show the same forest.

use super::Individual;
use super::classic::DRAWN_CROWN_SCALE;
use crate::random::mix;
use crate::tree::{BREAST_HEIGHT_M, Deformation, Proportions, RestShape, Shape, Skeleton};
use crate::{Error, Species};

/// The seed and the age of each shape: a sapling, a young tree, two grown ones and a seedling.
const SHAPES: [(u64, f32); Appearance::SHAPES] = [(1, 0.22), (2, 0.5), (1, 1.0), (2, 1.0), (1, 0.08)];

/// The shapes of trees that are not yet grown, smallest first, each with the greatest factor on its crown. The
/// younger a shape, the coarser are its sprays for its size, and so the more it must be reduced.
const IMMATURE_SHAPES: [(usize, f32); 3] = [(4, 0.4), (0, 0.8), (1, 1.1)];

/// The greatest factor on the height of such a shape. A tall tree with a small crown still has a grown tree's habit.
const MAX_IMMATURE_HEIGHT: f32 = 0.75;

/// A stout tree looks as mature as one whose crown is this many times the size of its diameter.
const CROWN_SIZE_IN_DIAMETERS: f32 = 10.0;

/// A crown is drawn no nearer to the ground, and no narrower, than this share of the tree's height.
const MIN_CROWN_SHARE: f32 = 0.02;

/// The diameter of a seedling's stem over its height, up to breast height.
const SEEDLING_DIAMETER_SHARE: f32 = 0.013;

/// A trunk's foot is at most this multiple of its dbh thicker than a seedling's. It matters only where breast
/// height is in the leading shoot.
const MAX_FOOT_OVER_DBH: f32 = 2.5;

/// The steps of the fixed-point iteration for the diameter of a trunk's foot.
const GIRTH_ITERATIONS: usize = 2;

/// Crowns in a stand are more ragged than in the open: they keep this share of their rounding.
const STAND_ROUNDING: f32 = 0.45;

/// A crown's outermost limbs reach this far into its neighbours, so that the canopy closes.
const CROWN_OVERLAP: f32 = 1.32;

/// The relative heights from which a plant is drawn as a young tree, and as a grown one.
const YOUNG_FROM: f32 = 0.2;
const GROWN_FROM: f32 = 0.5;

/// One plant's variation in looks. All but the shape follows from its id, and lasts all its life.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[doc(hidden)]
pub struct Appearance {
    /// Which of its species' shapes it has. For the calibrated model, see [`Self::nearest_shape`].
    pub shape: usize,
    /// Its rotation about the vertical, where 256 is a full turn.
    pub rotation: u8,
    /// Its drawn height over its height in the model, within a tenth of 1, and 1 in the calibrated model.
    pub height_scale: f32,
    /// How bright and how warm its foliage is, where 128 is as the species'.
    pub tint: [u8; 2],
}

impl Appearance {
    /// The number of shapes that each species has.
    pub const SHAPES: usize = 5;

    /// The number of them that the classic model uses. It has no seedling.
    pub const CLASSIC_SHAPES: usize = 4;

    /// The share of its height by which a classic plant is sunk, so that the downhill side of its trunk meets a
    /// slope.
    pub const SINK_SHARE: f32 = 0.015;

    /// The appearance of a plant.
    pub fn of(plant: &Individual) -> Self {
        let [variant, height, rotation, brightness, warmth, ..] = mix(plant.id, 0).to_le_bytes();
        let is_classic = plant.dbh_cm.is_none();
        let shape = match plant.relative_height {
            ..YOUNG_FROM if is_classic => 0,
            ..GROWN_FROM if is_classic => 1,
            _ => 2 + usize::from(variant > 127),
        };
        Self {
            shape,
            rotation,
            height_scale: if is_classic { 0.9 + 0.2 * f32::from(height) / 255.0 } else { 1.0 },
            tint: [brightness, warmth],
        }
    }

    /// The shape that needs the least change to become a tree of the calibrated model. `shapes` measures
    /// each of its species' [`Self::skeletons`].
    ///
    /// It is the youngest that needs little enlarging, so that leaves stay near their true size.
    pub fn nearest_shape(tree: &Individual, shapes: &[RestShape; Self::SHAPES]) -> usize {
        let crown_volume = |tree: &Proportions| tree.crown_radius_m.powi(2) * tree.crown_length_m();
        let simulated = simulated_proportions(tree);
        let volume =
            crown_volume(&simulated).max((CROWN_SIZE_IN_DIAMETERS * simulated.trunk_diameter_m).powi(3));
        let is_large_enough = |&(shape, greatest_scale): &(usize, f32)| {
            let rest = &shapes[shape].proportions;
            volume <= greatest_scale.powi(3) * crown_volume(rest)
                && tree.height_m <= MAX_IMMATURE_HEIGHT * rest.height_m
        };
        IMMATURE_SHAPES
            .into_iter()
            .find(is_large_enough)
            .map_or_else(|| Self::of(tree).shape, |(shape, _)| shape)
    }

    /// The proportions at which `shape` has a tree's height, crown and diameter at breast height.
    pub fn proportions(tree: &Individual, shape: &RestShape) -> Proportions {
        let mut proportions = simulated_proportions(tree);
        let dbh_m = proportions.trunk_diameter_m;
        let seedling_m = SEEDLING_DIAMETER_SHARE * tree.height_m.min(BREAST_HEIGHT_M);
        proportions.trunk_diameter_m = dbh_m.max(seedling_m);
        if dbh_m > 0.0 && tree.height_m > BREAST_HEIGHT_M {
            for _ in 0..GIRTH_ITERATIONS {
                let drawn_m = Deformation::new(shape, proportions).trunk_diameter_at(BREAST_HEIGHT_M);
                proportions.trunk_diameter_m = (proportions.trunk_diameter_m * dbh_m / drawn_m)
                    .clamp(seedling_m, seedling_m + MAX_FOOT_OVER_DBH * dbh_m);
            }
        }
        proportions
    }

    /// All of a species' shapes, in the form that they take in a stand.
    pub fn skeletons(species: &Species) -> Result<[Skeleton; Self::SHAPES], Error> {
        let mut shape = species.shape.clone();
        if let Shape::Strand(strand) = &mut shape {
            strand.rounding *= STAND_ROUNDING;
        }
        let grow = |seed| Skeleton::grow(&shape, seed)?.shaped(&species.shaping, &species.look);
        let (first, second) = rayon::join(|| grow(1), || grow(2));
        let [first, second] = [first?, second?];
        let radius_over_height =
            CROWN_OVERLAP * DRAWN_CROWN_SCALE * species.ecology.crown_radius / species.ecology.height;
        Ok(SHAPES.map(|(seed, age)| {
            let skeleton = if seed == 1 { &first } else { &second }.at_age(age);
            let mut crowded = skeleton.crowded(radius_over_height * skeleton.measure().height_m);
            crowded.fill_circle();
            crowded
        }))
    }
}

/// A tree's sizes, with its dbh for the trunk's diameter.
fn simulated_proportions(tree: &Individual) -> Proportions {
    let least_m = MIN_CROWN_SHARE * tree.height_m;
    Proportions {
        height_m: tree.height_m,
        crown_base_m: tree.crown_base_m.min(tree.height_m - least_m).max(least_m),
        crown_radius_m: tree.crown_radius_m.max(least_m),
        trunk_diameter_m: tree.dbh_cm.unwrap_or(0.0) / 100.0,
    }
}
