//! The tree models, and the parameters of the strand tree.

use serde::{Deserialize, Serialize};

use super::{GraphPair, LSystemShape, LightShape, WeberPennShape};
use crate::Error;
use crate::parameter::{self, Field, Parameters};

/// The model that builds a species' skeleton, with its parameters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Shape {
    /// The strand tree of Holton (1994), as reworked by Zamuda (2006).
    Strand(StrandShape),
    /// The tree of Weber and Penn (1995).
    WeberPenn(WeberPennShape),
    /// An L-system.
    LSystem(LSystemShape),
    /// Growth that answers to light, after Fabián (2011).
    Light(LightShape),
}

impl Shape {
    /// One of each model, with its defaults.
    #[doc(hidden)]
    pub fn kinds() -> Vec<Self> {
        vec![
            Self::default(),
            Self::WeberPenn(WeberPennShape::default()),
            Self::LSystem(LSystemShape::default()),
            Self::Light(LightShape::default()),
        ]
    }

    /// The model's name in files, its name for people, and what it is.
    #[doc(hidden)]
    pub fn describe(&self) -> [&'static str; 3] {
        match self {
            Self::Strand(_) => ["Strand", "Strand tree", StrandShape::HELP],
            Self::WeberPenn(_) => ["WeberPenn", "Weber-Penn", WeberPennShape::HELP],
            Self::LSystem(_) => ["LSystem", "L-system", LSystemShape::HELP],
            Self::Light(_) => ["Light", "Light-driven", LightShape::HELP],
        }
    }

    /// The shape as far as one stage of its making: the first `stage` levels of a Weber-Penn tree, with no
    /// leaves, or a light-driven tree in that year. Other models have no stages.
    #[doc(hidden)]
    pub fn up_to(&self, stage: u32) -> Self {
        let mut shape = self.clone();
        match &mut shape {
            Self::WeberPenn(own) => {
                own.levels.truncate(stage.max(1) as usize);
                own.leaves.count = 0;
            }
            Self::Light(own) => own.years = stage,
            Self::Strand(_) | Self::LSystem(_) => {}
        }
        shape
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        parameter::check(self)
    }
}

impl Default for Shape {
    fn default() -> Self {
        Self::Strand(StrandShape::default())
    }
}

impl Parameters for Shape {
    fn fields(&mut self) -> Vec<Field<'_>> {
        match self {
            Self::Strand(shape) => shape.fields(),
            Self::WeberPenn(shape) => shape.fields(),
            Self::LSystem(shape) => shape.fields(),
            Self::Light(shape) => shape.fields(),
        }
    }
}

choices! {
    /// How leaves stand on a twig.
    pub enum Arrangement {
        /// Opposite pairs, square to the twig.
        Stacked,
        /// On alternate sides.
        Staggered,
        /// Winding round the twig.
        Spiral,
        /// All at the tip.
        Bunched,
        /// On alternate sides, at an acute angle.
        Coniferous,
    }
}

choices! {
    /// What becomes of a branch that comes down to the ground.
    pub enum GroundRule {
        /// It goes on into the soil.
        Ignore,
        /// It stops short of the soil.
        End,
        /// It turns and runs along the soil.
        Lie,
    }
}

parameters! {
    /// The strand tree. The trunk holds all the strands, and each fork divides them between a main and
    /// a side branch, until a twig holds one and bears leaves.
    pub struct StrandShape {
        /// How many twigs the tree ends in (S). More strands make it fuller, taller and thicker.
        strands: u32 = 1000 => "Strands", "", 1..=10_000, within 1..=1_000_000;
        /// The length of bare trunk below the first fork.
        trunk_length: f32 = 5.0 => "Trunk length", "m", 0..=10, within 0..=200;
        /// The diameter of one twig. A limb is this times the square root of its strands.
        thickness: f32 = 0.01 => "Thickness", "m", 0..=0.05, within 0..=1;
        /// How firmly the trunk holds its line at a fork (gravicentralism): 1 gives one straight stem.
        straightness: f32 = 0.3 => "Straightness", "", 0..=1;
        /// How far round the limb each side branch stands from the one before (phyllotaxis).
        twist: f32 = 85.0 => "Twist", "°", 0..=360, within -360..=720;
        /// How far branches spread their shoots in level fans, as beech and spruce do.
        flatness: f32 = 0.0 => "Flatness", "", 0..=1;
        /// The greatest chance turn at each fork, which makes limbs crooked.
        writhe: f32 = 0.0 => "Writhe", "°", 0..=45, within 0..=180;
        /// How much lengths, angles and shares vary by chance. With no variation and no writhe, every
        /// seed gives the same branches.
        variation: f32 = 0.0 => "Variation", "", 0..=1;
        /// What becomes of a branch that comes down to the ground.
        ground: GroundRule = GroundRule::Ignore => "At the ground";
        /// How far above the soil such branches end or lie.
        clearance: f32 = 0.3 => "Clearance", "m", 0..=3, within 0..=100;
        /// How easily the wind moves the tree.
        flexibility: f32 = 1.0 => "Flexibility", "", 0..=3, within 0..=10;
        /// How many leaves, or sprays of leaves, each twig bears.
        leaves_per_twig: u32 = 5 => "Leaves a twig", "", 0..=30, within 0..=1000;
        /// The length of one leaf or needle.
        leaf_size: f32 = 0.1 => "Leaf size", "m", 0..=0.5, within 0..=10;
        /// How the leaves stand on their twig.
        leaf_arrangement: Arrangement = Arrangement::Spiral => "Arrangement";
        /// How far leaves hang down. Below zero they reach up.
        leaf_droop: f32 = 0.0 => "Leaf droop", "", -1..=1;
        /// The share of a fork's strands that stays in the main branch. At 0.5 limbs fork evenly; near
        /// 1 a long leader sheds many small side branches.
        strand_share: GraphPair = GraphPair::over_g(&[(0.0, 0.75), (15.0, 0.9)]) => "Strand share", "", 0.5..=1;
        /// The angle between the two branches of a fork.
        fork_angle: GraphPair = GraphPair::constant(45.0) => "Fork angle", "°", 0..=180;
        /// How far a branch turns toward the ground at each fork. Above zero it weeps; below zero it
        /// reaches for the sky.
        gravimorphism: GraphPair = GraphPair::constant(0.0) => "Gravimorphism", "°", -180..=180;
        /// The shortest that a segment may be beside its parent. Left alone, thinner branches are
        /// shorter; raise this to keep them long.
        least_length_ratio: GraphPair = GraphPair::over_g(&[(0.0, 1.0), (7.5, 0.45), (15.0, 1.0)])
            => "Least length ratio", "", 0..=10;
        /// The longest that a segment may be beside its parent. Below 1 it shortens every step outward.
        greatest_length_ratio: GraphPair = GraphPair::constant(1.0) => "Greatest length ratio", "", 0..=10;
        /// Stretches the segments that leave a fork, without passing the change on to those after them.
        length_scale: GraphPair = GraphPair::constant(1.0) => "Length scale", "", 0..=10;
    }
}
