//! Progress reporting and cancellation for long work.

use anyhow::Result;

/// The error of work that was told to stop.
#[derive(Debug)]
pub struct Cancelled;

impl std::fmt::Display for Cancelled {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("cancelled")
    }
}

impl std::error::Error for Cancelled {}

/// Receives the progress of long work, and may cancel it.
pub trait Progress {
    /// Reports the current task and the fraction of it that is finished. Returns false to cancel the work.
    fn update(&self, task: &str, fraction: f32) -> bool;

    /// The same, failing with [`Cancelled`] when the work should stop.
    fn report(&self, task: &str, fraction: f32) -> Result<()> {
        if self.update(task, fraction) { Ok(()) } else { Err(Cancelled.into()) }
    }
}

impl<F: Fn(&str, f32) -> bool> Progress for F {
    fn update(&self, task: &str, fraction: f32) -> bool {
        self(task, fraction)
    }
}
