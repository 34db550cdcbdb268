//! The renderer. `passes.rs` draws with it into a texture, and `tiles.rs` makes pictures of that.

use crate::context::Context;
use crate::view_targets::ViewTargets;
use crate::{Error, Gpu};

/// Pipelines, shadow maps and targets: all that outlives a scene.
pub struct Renderer {
    pub(crate) context: Context,
    /// Those of [`Renderer::render`]. A viewport has its own.
    pub(crate) targets: ViewTargets,
}

impl Renderer {
    /// Prepares to draw with `gpu`.
    pub fn new(gpu: Gpu) -> Result<Self, Error> {
        let renderer = Self { context: Context::new(gpu), targets: ViewTargets::default() };
        renderer.gpu().check().map(|()| renderer)
    }

    /// The device that it draws with.
    pub fn gpu(&self) -> &Gpu {
        &self.context.gpu
    }

    /// Sets the most work of one submission. It is for tests, and may go in any release.
    #[doc(hidden)]
    pub fn set_submission_triangles(&mut self, triangles: u64) {
        self.context.submission_triangles = triangles;
    }
}
