//! The renderer. `passes.rs` draws with it into a texture, and `tiles.rs` makes pictures of that.

use std::sync::Arc;

use crate::context::Context;
use crate::view_targets::ViewTargets;
use crate::{Error, Gpu};

/// Pipelines, shadow maps and targets: all that outlives a scene.
pub struct Renderer {
    pub(crate) context: Arc<Context>,
    /// Those of [`Renderer::render`]. A viewport has its own.
    pub(crate) targets: ViewTargets,
}

impl Renderer {
    /// Prepares to draw with `gpu`.
    pub fn new(gpu: Gpu) -> Result<Self, Error> {
        let renderer = Self { context: Arc::new(Context::new(gpu)), targets: ViewTargets::default() };
        renderer.gpu().check().map(|()| renderer)
    }

    /// A renderer for another thread, which shares this one's device and pipelines. Either draws the other's scenes.
    #[doc(hidden)]
    pub fn share(&self) -> Self {
        Self { context: self.context.clone(), targets: ViewTargets::default() }
    }

    /// The device that it draws with.
    pub fn gpu(&self) -> &Gpu {
        &self.context.gpu
    }

    /// Sets the most work of one submission. It is for tests, and may go in any release.
    #[doc(hidden)]
    pub fn set_submission_triangles(&mut self, triangles: u64) {
        self.context.set_submission_triangles(triangles);
    }
}
