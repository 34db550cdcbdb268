//! The window: a menu bar over one of two workspaces.
//!
//! Nothing here waits for more than a moment. Each workspace describes what it wants to see, background threads make it, and
//! the workspace shows whatever has arrived.

mod app;
mod autosave;
mod background_renderer;
mod canvas;
mod colour_picker;
mod designs;
mod driver_reset;
mod effort;
mod event_loop;
mod fields;
mod file_action;
mod focus;
mod forest;
mod help;
mod history;
mod jobs;
mod keyboard_pointer;
mod legend;
mod pane_texture;
mod panics;
mod picker;
mod platform;
mod preferences;
mod recent;
mod sampling_rows;
mod scene_loader;
mod services;
#[cfg(test)]
mod tests;
mod theme;
mod tree;
mod tree_renderer;
mod viewport;
mod window_device;
mod worker;

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use anyhow::{Result, anyhow, bail};
use eco_render::Gpu;

use self::app::App;
use self::driver_reset::DriverReset;
#[cfg(test)]
pub use self::forest::lesson::blocks as lesson_blocks;
use self::picker::Picker;
use self::preferences::Preferences;
use self::services::Services;
use crate::library::Library;
use crate::work::shared_renderer::SharedRenderer;

/// `language` is in use already if there is one, and takes the place of the preferred one for this run.
pub fn open(library: Library, file: Option<PathBuf>, language: Option<String>) -> Result<()> {
    let has_display = ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
        .iter()
        .any(|name| std::env::var_os(name).is_some_and(|value| !value.is_empty()));
    let advice = tr!("window-run-sylva-on-desktop");
    if cfg!(target_os = "linux") && !has_display {
        bail!(tr!("window-there-is-no-display", advice));
    }
    let opening = file.as_deref().map(|file| app::Opening::read(&library, file)).transpose()?;
    let gpu = Gpu::new()?;
    let is_software = gpu.is_software();
    let wgpu_options = window_device::configuration(gpu.info().backend);
    let own_gpu = (!window_device::is_shared(&gpu)?).then_some(gpu);
    platform::close_own_console();

    let preferences = Preferences::read(&library.home);
    let viewport = egui::ViewportBuilder::default()
        .with_title("Sylva")
        .with_app_id("sylva")
        .with_icon(eframe::icon_data::from_png_bytes(include_bytes!("../../../../assets/sylva.png"))?)
        .with_inner_size(preferences.size)
        .with_maximized(preferences.maximised)
        .with_min_inner_size(preferences::MIN_SIZE);
    // The panels are flat, and the viewport is dithered already.
    let options = eframe::NativeOptions { viewport, wgpu_options, dithering: false, ..Default::default() };
    let reset = DriverReset::default();
    let resize_lock = Arc::new(Mutex::new(()));
    let mut has_opened = false;

    let create = |context: &eframe::CreationContext<'_>| {
        let renderer = match (own_gpu, &context.wgpu_render_state) {
            (Some(gpu), _) => SharedRenderer::on(gpu)?,
            (None, Some(state)) => window_device::share(&context.egui_ctx, state, resize_lock.clone())?,
            (None, None) => SharedRenderer::default(),
        };
        has_opened = true;
        let mut picker = Picker::new(true);
        picker.parent = context.winit_window().cloned();
        let mut app = App::new(&context.egui_ctx, library, renderer, is_software, picker, preferences);
        if language.is_none() {
            app.apply_language();
        }
        reset.watch(context);
        app.driver_reset = reset.clone();
        DriverReset::notice().into_iter().for_each(|notice| app.services.jobs.set_status(notice));
        opening.into_iter().for_each(|opening| app.show(opening));
        Ok(Box::new(app) as Box<dyn eframe::App>)
    };
    let result = panics::catch("window", || event_loop::run(options, Box::new(create), resize_lock.clone()));
    // A driver that is still failing takes the new device before it can be watched.
    if reset.has_happened() || (result.is_err() && reset.is_just_restarted()) {
        return reset.restart(file.as_deref());
    }
    result?
        .map_err(|error| anyhow!(tr!("window-window-cannot-be-opened", error = error.to_string(), advice)))?;
    if !has_opened {
        bail!(tr!("window-graphics-adapter-cannot-draw", advice));
    }
    Ok(())
}
