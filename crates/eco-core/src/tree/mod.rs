//! Trees: a [`Shape`] grows a [`Skeleton`], which with a [`Look`] becomes a [`TreeMesh`] and
//! [`Textures`]. All that follows the skeleton is shared by every model.

#[cfg(test)]
mod assertions;
mod billboard;
mod branching;
mod comparison;
#[doc(hidden)]
pub mod components;
mod crowding;
mod deformation;
mod editing;
mod fitting;
mod growth;
mod look;
mod mesh;
mod models;
mod mutation;
mod organ;
mod paint;
mod phenology;
mod rest_shape;
mod segment;
mod shaping;
mod skeleton;
mod spray_atlas;
#[cfg(test)]
mod tests;

pub use crate::graph::{GraphPair, Order, Polyline};
pub use crate::season::Season;
pub use billboard::Billboard;
pub use comparison::Dimensions;
pub(crate) use deformation::BREAST_HEIGHT_M;
pub use deformation::Deformation;
pub use fitting::{Fit, Profile, SilhouetteError};
pub use look::{BarkPattern, LeafOutline, Look};
#[doc(hidden)]
pub use mesh::organs;
pub use mesh::{Card, CloseUpVertex, CloseUpWood, Detail, Mesh, TreeMesh, Vertex, WoodAxis};
pub use models::Shape;

pub use models::light::{Form, LightShape, Obstacle, Sunlight};
pub use models::lsystem::{GrammarHint, HintKind, LSystemShape, Notation};
pub use models::strand::{Arrangement, GroundRule, StrandShape};
pub use models::weber_penn::{CrownShape, Envelope, Leaves, Level, Stance, WeberPennShape};
#[doc(hidden)]
pub use organ::{Bearing, Organ};
pub use paint::Textures;
#[doc(hidden)]
pub use phenology::{Month, Phenology};
pub use rest_shape::{Proportions, RestShape};
pub use shaping::{
    CrownEnvelope, Damage, EnvelopeForm, Extents, LimbEdit, Limbs, Posture, Shaping, Size, Stool,
};
#[doc(hidden)]
pub use skeleton::Section;
pub use skeleton::{Measures, Segment, Skeleton};
pub use spray_atlas::{NeedleArrangement, Needles, SprayParts};

/// The former name of [`Dimensions`].
#[deprecated(note = "renamed to `Dimensions`")]
pub type Habit = Dimensions;
