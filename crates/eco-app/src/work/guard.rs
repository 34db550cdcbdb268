use std::path::Path;

use anyhow::{Result, bail};
use eco_core::forest::{Scenario, TerrainSource};

/// Refuses to write `output` if it is the terrain file that `scenario` reads.
pub fn spare_terrain(scenario: &Scenario, output: &Path) -> Result<()> {
    match &scenario.terrain {
        TerrainSource::File { path, .. } => spare(Path::new(path), output),
        _ => Ok(()),
    }
}

/// Refuses to write `output` if it is `input`.
pub fn spare(input: &Path, output: &Path) -> Result<()> {
    if input.canonicalize().is_ok_and(|input| output.canonicalize().is_ok_and(|output| input == output)) {
        bail!(
            "{}: this is an input, and writing it would destroy it; choose another place",
            output.display()
        );
    }
    Ok(())
}
