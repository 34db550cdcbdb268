use std::path::Path;

use anyhow::{Result, bail};
use eco_core::forest::Scenario;

/// Refuses to write `output` if it is one of the files that `scenario` reads.
pub fn spare_inputs(scenario: &Scenario, output: &Path) -> Result<()> {
    eco_io::scenario::inputs(scenario).iter().try_for_each(|input| spare(input, output))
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
