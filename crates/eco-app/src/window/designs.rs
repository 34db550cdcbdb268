//! What the Tree workspace hands to the Forest workspace.

use std::path::PathBuf;

use eco_core::Species;

/// The species as they are in the Tree workspace. Each replaces any species of the same name.
pub struct Designs {
    /// The open one first.
    pub species: Vec<Species>,
    /// The open one's file.
    pub open_file: Option<PathBuf>,
}
