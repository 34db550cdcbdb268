//! Whether scenes are drawn on the window's own device.
//!
//! There a frame reaches the screen with no copy. But the window's work then queues behind the scene's, which on a software
//! adapter takes too long; and OpenGL has one context for all threads, so a shader being compiled would stall the window.
//! Those two draw on a device of their own, and their frames are read back.

use std::sync::{Arc, Mutex};

use anyhow::{Result, bail};
use eco_render::Gpu;
use eframe::egui_wgpu::{RenderState, WgpuConfiguration, WgpuSetup};
use eframe::wgpu;

use super::pane_texture;
use crate::work::shared_renderer::SharedRenderer;

/// `shared` or `copied` overrides the choice.
const PATH_VARIABLE: &str = "SYLVA_VIEWPORT";

pub fn is_shared(gpu: &Gpu) -> Result<bool> {
    Ok(match std::env::var_os(PATH_VARIABLE).filter(|path| !path.is_empty()) {
        None => !gpu.is_software() && gpu.info().backend != wgpu::Backend::Gl,
        Some(path) if path == "shared" => true,
        Some(path) if path == "copied" => false,
        Some(path) => {
            bail!(tr!("window-device-is-it-may-be", variable = PATH_VARIABLE, file = path.display()))
        }
    })
}

/// The window uses the backend that the scenes do, and a device that they can share.
pub fn configuration(backend: wgpu::Backend) -> WgpuConfiguration {
    let mut options = WgpuConfiguration::default();
    if let WgpuSetup::CreateNew(setup) = &mut options.wgpu_setup {
        setup.instance_descriptor.backends = backend.into();
        setup.device_descriptor = Arc::new(Gpu::device_descriptor);
    }
    options
}

/// A renderer on the device of the window that this thread draws.
pub fn share(
    context: &egui::Context,
    state: &RenderState,
    resize_lock: Arc<Mutex<()>>,
) -> Result<SharedRenderer> {
    pane_texture::accept_shared(context, state.clone());
    SharedRenderer::on(Gpu::of_window(&state.adapter, state.device.clone(), state.queue.clone(), resize_lock))
}
