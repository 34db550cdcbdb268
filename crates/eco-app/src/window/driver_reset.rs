//! A reset of the graphics driver loses the window's own device, which eframe cannot replace. The window then closes with
//! its unsaved work on disk, and a new process offers to recover that.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail};
use eframe::wgpu::DeviceLostReason;

/// It is set in the new process.
const RESTARTED_VARIABLE: &str = "SYLVA_AFTER_DRIVER_RESET";

/// A new process that loses its device as soon as this does not start yet another.
const MIN_UPTIME: Duration = Duration::from_secs(30);

#[derive(Clone)]
pub struct DriverReset {
    has_happened: Arc<AtomicBool>,
    started: Instant,
}

impl Default for DriverReset {
    fn default() -> Self {
        Self { has_happened: Arc::default(), started: Instant::now() }
    }
}

fn is_restarted() -> bool {
    std::env::var_os(RESTARTED_VARIABLE).is_some()
}

impl DriverReset {
    /// What to tell the user, if this is the new process.
    pub fn notice() -> Option<String> {
        is_restarted().then(|| tr!("driver-reset-graphics-driver-was-reset-so").to_owned())
    }

    pub fn watch(&self, creation: &eframe::CreationContext<'_>) {
        let Some(state) = &creation.wgpu_render_state else { return };
        let has_happened = self.has_happened.clone();
        let context = creation.egui_ctx.clone();
        state.device.set_device_lost_callback(move |reason, why| {
            if reason != DeviceLostReason::Destroyed {
                log::error!("the window's device was lost: {why}");
                has_happened.store(true, Ordering::Relaxed);
                context.request_repaint();
            }
        });
    }

    pub fn has_happened(&self) -> bool {
        self.has_happened.load(Ordering::Relaxed)
    }

    pub fn is_just_restarted(&self) -> bool {
        is_restarted() && self.started.elapsed() < MIN_UPTIME
    }

    /// Starts the new process, on the `file` that this one was started on.
    pub fn restart(&self, file: Option<&Path>) -> Result<()> {
        if self.is_just_restarted() {
            bail!(explanation());
        }
        let spawn =
            |program| std::process::Command::new(program).args(file).env(RESTARTED_VARIABLE, "1").spawn();
        std::env::current_exe().and_then(spawn).map(drop).context(explanation())
    }
}

fn explanation() -> &'static str {
    tr!("driver-reset-graphics-driver-was-reset")
}
