//! Trees: a [`Shape`] grows a [`Skeleton`], which with a [`Look`] becomes a [`TreeMesh`] and
//! [`Textures`]. All that follows the skeleton is shared by every model.

mod branching;
mod comparison;
mod crowding;
mod foliage;
mod growth;
mod light;
mod look;
mod lsystem;
mod mesh;
mod paint;
mod shape;
mod skeleton;
mod strand;
#[cfg(test)]
mod tests;
mod weber_penn;

pub use crate::graph::{GraphPair, Order, Polyline};
pub use crate::season::Season;
pub use comparison::Habit;
pub use light::{Form, LightShape, Obstacle, Sunlight};
pub use look::{BarkPattern, LeafOutline, Look};
pub use lsystem::{LSystemShape, Notation};
pub use mesh::{Card, Detail, Mesh, TreeMesh, Vertex};
pub use paint::Textures;
pub use shape::{Arrangement, GroundRule, Shape, StrandShape};
pub use skeleton::{Measures, Segment, Skeleton};
pub use weber_penn::{CrownShape, Envelope, Leaves, Level, Stance, WeberPennShape};

// TEMP-ALIAS
pub(crate) use crate::math::smoothstep;
