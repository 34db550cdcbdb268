use std::sync::{Arc, Mutex, PoisonError};

use anyhow::Result;
use eco_render::{Gpu, Renderer};

/// The one renderer, which threads take turns with. It is opened when it is first needed, so that work
/// which draws nothing needs no graphics adapter.
#[derive(Clone, Default)]
pub struct Studio(Arc<Mutex<Option<Renderer>>>);

impl Studio {
    pub fn with<T>(&self, work: impl FnOnce(&mut Renderer) -> Result<T>) -> Result<T> {
        let mut slot = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let renderer = match slot.take() {
            Some(renderer) => renderer,
            None => Renderer::new(Gpu::new()?)?,
        };
        work(slot.insert(renderer))
    }
}
