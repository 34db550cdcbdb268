//! Keeps an export from writing over what it was made from.

use std::path::Path;

use anyhow::{Result, bail};
use eco_core::Species;
use eco_core::forest::Scenario;

/// Refuses to write any of `outputs` over a file that `scenario` reads, or over an image of one of its species.
pub fn spare_inputs(scenario: &Scenario, outputs: &[impl AsRef<Path>]) -> Result<()> {
    let inputs = eco_io::scenario::inputs(scenario);
    let from_files: Vec<Species> =
        scenario.species.iter().filter_map(|entry| eco_io::species::read(Path::new(entry)).ok()).collect();
    outputs.iter().map(AsRef::as_ref).try_for_each(|output| {
        inputs.iter().try_for_each(|input| spare(input, output))?;
        spare_images(&from_files, output)
    })
}

pub fn spare_images<'a>(species: impl IntoIterator<Item = &'a Species>, output: &Path) -> Result<()> {
    let mut images = species
        .into_iter()
        .flat_map(|species| [&species.look.bark_image, &species.look.leaf_image])
        .flatten();
    images.try_for_each(|image| spare(Path::new(image), output))
}

/// Refuses to write `output` if `input` is it, one of the files that go beside it, or a frame in it.
pub fn spare(input: &Path, output: &Path) -> Result<()> {
    let Ok(input) = input.canonicalize() else { return Ok(()) };
    let frame = input
        .file_name()
        .filter(|name| name.to_string_lossy().starts_with("frame_"))
        .map(|name| output.join(name));
    let mut files = [output.to_owned()].into_iter().chain(eco_io::model::companions(output)).chain(frame);
    if let Some(file) = files.find(|file| file.canonicalize().is_ok_and(|file| file == input)) {
        bail!("{}: this is an input, and writing it would destroy it; choose another place", file.display());
    }
    Ok(())
}
