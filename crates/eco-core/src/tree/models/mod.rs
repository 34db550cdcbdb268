//! The five tree models. Each builds a [`Skeleton`], which knows nothing of them.

pub(super) mod light;
pub(super) mod lsystem;
pub(super) mod strand;
pub(super) mod weber_penn;

use serde::{Deserialize, Serialize};

use self::light::LightShape;
use self::lsystem::LSystemShape;
use self::strand::StrandShape;
use self::weber_penn::WeberPennShape;
use super::components::ComponentGraph;
use super::skeleton::Skeleton;
use crate::Error;
use crate::parameter::{self, Field, Parameters};

/// The model that builds a species' skeleton, with its parameters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
#[expect(clippy::large_enum_variant, reason = "the variants are public, and shapes are few")]
pub enum Shape {
    /// The strand tree of Holton (1994), as reworked by Zamuda (2006).
    Strand(StrandShape),
    /// The tree of Weber and Penn (1995).
    WeberPenn(WeberPennShape),
    /// An L-system.
    LSystem(LSystemShape),
    /// Growth that responds to light, after Fabián (2011).
    Light(LightShape),
    /// A graph of components (Lintermann and Deussen 1999).
    Components(ComponentGraph),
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
            Self::Components(ComponentGraph::seedling()),
        ]
    }

    /// The model's name in files, its label, and its help text.
    #[doc(hidden)]
    pub fn describe(&self) -> [&'static str; 3] {
        match self {
            Self::Strand(_) => ["Strand", "Strand tree", StrandShape::HELP],
            Self::WeberPenn(_) => ["WeberPenn", "Weber-Penn", WeberPennShape::HELP],
            Self::LSystem(_) => ["LSystem", "L-system", LSystemShape::HELP],
            Self::Light(_) => ["Light", "Light-driven", LightShape::HELP],
            Self::Components(_) => ["Components", "Components", ComponentGraph::HELP],
        }
    }

    /// The shape cut off at one stage: the first `stage` levels of a Weber-Penn tree, with no leaves, or a
    /// light-driven tree in that year. Other models have no stages.
    #[doc(hidden)]
    pub fn up_to(&self, stage: u32) -> Self {
        let mut shape = self.clone();
        match &mut shape {
            Self::WeberPenn(params) => {
                params.levels.truncate(stage.max(1) as usize);
                params.leaves.count = 0;
            }
            Self::Light(params) => params.years = stage,
            Self::Strand(_) | Self::LSystem(_) | Self::Components(_) => {}
        }
        shape
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        match self {
            Self::Components(graph) => graph.check(),
            _ => parameter::check(self),
        }
    }
}

impl Skeleton {
    /// Grows the mature individual that `seed` picks.
    pub fn grow(shape: &Shape, seed: u64) -> Result<Self, Error> {
        shape.check()?;
        match shape {
            Shape::Strand(shape) => strand::grow(shape, seed),
            Shape::WeberPenn(shape) => weber_penn::grow(shape, seed),
            Shape::LSystem(shape) => lsystem::grow(shape, seed),
            Shape::Light(shape) => light::grow(shape, seed),
            Shape::Components(graph) => Ok(graph.grow(seed)),
        }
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
            Self::Components(graph) => graph.fields(),
        }
    }
}
