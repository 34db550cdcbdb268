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

/// Whoever is waiting for long work.
pub trait Progress {
    /// Says what is being done and the share of it that is finished. False asks the work to stop.
    fn going_on(&self, doing: &str, done: f32) -> bool;

    /// The same, failing with [`Cancelled`] when the work should stop.
    fn report(&self, doing: &str, done: f32) -> Result<()> {
        if self.going_on(doing, done) { Ok(()) } else { Err(Cancelled.into()) }
    }
}

impl<F: Fn(&str, f32) -> bool> Progress for F {
    fn going_on(&self, doing: &str, done: f32) -> bool {
        self(doing, done)
    }
}
