//! Trees: a [`Shape`] grows a [`Skeleton`], which with a [`Look`] becomes a [`TreeMesh`] and
//! [`Textures`]. All that follows the skeleton is shared by every model.

mod branching;
mod comparison;
mod crowding;
mod foliage;
mod graph;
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

pub use comparison::Habit;
pub use graph::{GraphPair, Order, Polyline};
pub use light::{Form, LightShape, Obstacle, Sunlight};
pub use look::{BarkPattern, LeafOutline, Look, Season};
pub use lsystem::{LSystemShape, Notation};
pub use mesh::{Card, Detail, Mesh, TreeMesh, Vertex};
pub use paint::Textures;
pub use shape::{Arrangement, GroundRule, Shape, StrandShape};
pub use skeleton::{Measures, Segment, Skeleton};
pub use weber_penn::{CrownShape, Envelope, Leaves, Level, Stance, WeberPennShape};

/// Rises smoothly from 0 at `from` to 1 at `to`.
pub(crate) fn smoothstep(from: f32, to: f32, x: f32) -> f32 {
    let t = ((x - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}
