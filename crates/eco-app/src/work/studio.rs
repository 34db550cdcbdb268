use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::Result;
use eco_render::{Gpu, Renderer};

/// The one renderer, which threads take turns with. It is opened when it is first needed, so that work
/// which draws nothing needs no graphics adapter, and opened again if its device is lost.
#[derive(Clone, Default)]
pub struct Studio {
    renderer: Arc<Mutex<Option<Renderer>>>,
    losses: Arc<AtomicU32>,
}

impl Studio {
    pub fn with<T>(&self, work: impl FnOnce(&mut Renderer) -> Result<T>) -> Result<T> {
        let mut slot = self.renderer.lock().unwrap_or_else(PoisonError::into_inner);
        let mut renderer = match slot.take() {
            Some(renderer) => renderer,
            None => Renderer::new(Gpu::new()?)?,
        };
        let done = work(&mut renderer);
        match renderer.gpu().check() {
            Ok(()) => *slot = Some(renderer),
            Err(error) => {
                self.losses.fetch_add(1, Ordering::Relaxed);
                return Err(error.into());
            }
        }
        done
    }

    /// The devices that have been lost. Whatever was made before the last of them is of no more use.
    pub fn losses(&self) -> u32 {
        self.losses.load(Ordering::Relaxed)
    }
}
