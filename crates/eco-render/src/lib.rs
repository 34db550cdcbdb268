//! Draws a tree or a forest into a picture, with wgpu and no window.
//!
//! A [`Renderer`] lives long and holds the pipelines. A [`TreeScene`] or a [`ForestScene`] holds what
//! is on the GPU, and a [`View`] says how to look at it.
//!
//! What this documentation shows is the public interface, which later releases keep working. Items marked
//! `#[doc(hidden)]` only join Sylva's own crates, and may change in any release.

mod camera;
mod daylight;
mod forest;
mod frame;
mod frustum;
mod gpu;
mod instance;
mod lod;
mod mips;
mod passes;
mod pipelines;
mod renderer;
mod shaders;
mod shadows;
mod targets;
mod tree_model;
mod tree_scene;
mod view;

pub use camera::Camera;
pub use forest::{ForestScene, PlantModels};
pub use gpu::{Error, Gpu};
pub use lod::{Lod, LodAnchor};
pub use passes::{Frame, Scene};
pub use renderer::Renderer;
pub use tree_model::TreeMaterial;
pub use tree_scene::TreeScene;
pub use view::{Highlight, Shading, View, Wind};

/// The former name of [`TreeMaterial`].
#[deprecated(note = "renamed to `TreeMaterial`")]
pub type TreeSkin = TreeMaterial;
