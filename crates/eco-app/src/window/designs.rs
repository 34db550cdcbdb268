//! What the Tree workspace hands to the Forest workspace.

// TEMP-ALIAS: forestui moves the struct here.
pub use super::forest::Designs;
