//! Draws a tree or a forest into a picture, with wgpu and no window.
//!
//! A [`Renderer`] lives long and holds the pipelines. A [`TreeScene`] or a [`ForestScene`] holds what
//! is on the GPU, and a [`View`] says how to look at it.
//!
//! What this documentation shows is the public interface, which later releases keep working. Items marked
//! `#[doc(hidden)]` only join Sylva's own crates, and may change in any release.

mod atmosphere;
mod backdrop;
mod camera;
mod close_up_wood;
mod context;
mod daylight;
mod forest;
mod fragment_counts;
mod frame;
mod frustum;
mod gpu;
mod instance;
mod lighting;
mod lod;
mod metering;
mod mips;
mod pass;
mod passes;
mod pipelines;
mod post;
mod random;
mod readback;
mod recorder;
mod renderer;
mod sampling;
mod scatter;
mod scene;
mod shaders;
mod shadows;
mod single_leaves;
mod sky_occlusion;
mod targets;
mod tiles;
mod tree_model;
mod tree_scene;
mod view;
mod view_targets;
mod weather;

pub use camera::Camera;
pub use forest::{ForestScene, PlantModels};
pub use fragment_counts::FragmentCounts;
pub use gpu::{Error, Gpu};
pub use lod::{Lod, LodAnchor};
pub use passes::{Step, SubmittedFrame};
pub use readback::PictureReadback;
pub use recorder::DrawStats;
pub use renderer::Renderer;
pub use scene::Scene;
pub use tiles::Frame;
pub use tree_model::TreeMaterial;
pub use tree_scene::TreeScene;
pub use view::{DepthOfField, Highlight, Shading, View, Wind};
pub use view_targets::ViewTargets;
pub use weather::Weather;

/// The former name of [`TreeMaterial`].
#[deprecated(note = "renamed to `TreeMaterial`")]
pub type TreeSkin = TreeMaterial;
