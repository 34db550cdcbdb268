//! The one renderer, behind a mutex, and recovery from a lost device.

use std::sync::atomic::{AtomicU32, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use anyhow::Result;
use eco_render::{Gpu, Renderer};

/// The device is opened on first use, so that work which draws nothing needs no graphics adapter. It is
/// opened again after it is lost, or after a panic in the middle of drawing.
#[derive(Clone, Default)]
pub struct SharedRenderer {
    slot: Arc<Mutex<Option<Renderer>>>,
    devices_lost: Arc<AtomicU32>,
}

/// Counts the device as lost if a panic unwinds past it, since the renderer is then dropped.
struct PanicGuard<'a>(&'a AtomicU32);

impl Drop for PanicGuard<'_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.fetch_add(1, Ordering::Relaxed);
        }
    }
}

fn new_renderer(gpu: Gpu) -> Result<Renderer> {
    let kind = if gpu.is_software() { "software" } else { "hardware" };
    let sharing = if gpu.is_shared_with_window() { ", on the window's device" } else { "" };
    log::info!("adapter: {} ({kind}){sharing}", gpu.name());
    Ok(Renderer::new(gpu)?)
}

impl SharedRenderer {
    /// Starts on a device that is open. If that fails, the next is one of its own.
    pub fn on(gpu: Gpu) -> Result<Self> {
        Ok(Self { slot: Arc::new(Mutex::new(Some(new_renderer(gpu)?))), ..Self::default() })
    }

    pub fn with<T>(&self, work: impl FnOnce(&mut Renderer) -> Result<T>) -> Result<T> {
        let mut slot = self.slot.lock().unwrap_or_else(PoisonError::into_inner);
        let _guard = PanicGuard(&self.devices_lost);
        let mut renderer = match slot.take() {
            Some(renderer) => renderer,
            None => new_renderer(Gpu::new()?)?,
        };
        let result = work(&mut renderer);
        if let Err(error) = renderer.gpu().check() {
            log::error!("{error}");
            self.devices_lost.fetch_add(1, Ordering::Relaxed);
            return Err(error.into());
        }
        *slot = Some(renderer);
        result
    }

    /// Another on the same device, whose work does not wait for this one's. It is of no use once that device is lost.
    pub fn share(&self) -> Result<Self> {
        let renderer = self.with(|renderer| Ok(renderer.share()))?;
        Ok(Self { slot: Arc::new(Mutex::new(Some(renderer))), ..Self::default() })
    }

    /// When this changes, every GPU resource that was made earlier must be made again.
    pub fn devices_lost(&self) -> u32 {
        self.devices_lost.load(Ordering::Relaxed)
    }
}
