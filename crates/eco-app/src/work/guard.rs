//! Stops an export from overwriting one of its own input files.

use std::path::Path;

use anyhow::{Result, bail};
use eco_core::Species;
use eco_core::forest::Scenario;

/// Fails if any of `outputs` is a file that `scenario` reads, or an image of one of its loaded `species`.
pub fn refuse_input_overwrite(
    scenario: &Scenario,
    species: &[Species],
    outputs: &[impl AsRef<Path>],
) -> Result<()> {
    let inputs = eco_io::scenario::inputs(scenario);
    for output in outputs.iter().map(AsRef::as_ref) {
        inputs.iter().try_for_each(|input| refuse_overwrite(input, output))?;
        refuse_image_overwrite(species, output)?;
    }
    Ok(())
}

/// Fails if `output` is the bark or leaf image of one of `species`.
pub fn refuse_image_overwrite<'a>(
    species: impl IntoIterator<Item = &'a Species>,
    output: &Path,
) -> Result<()> {
    let mut images = species
        .into_iter()
        .flat_map(|species| [&species.look.bark_image, &species.look.leaf_image])
        .flatten();
    images.try_for_each(|image| refuse_overwrite(Path::new(image), output))
}

/// Fails if `input` is `output`, one of its sidecar files, or a frame in the folder `output`.
pub fn refuse_overwrite(input: &Path, output: &Path) -> Result<()> {
    let Ok(input) = input.canonicalize() else { return Ok(()) };
    let frame = input
        .file_name()
        .filter(|name| name.to_string_lossy().starts_with("frame_"))
        .map(|name| output.join(name));
    let mut files = [output.to_owned()].into_iter().chain(eco_io::model::sidecar_files(output)).chain(frame);
    if let Some(file) = files.find(|file| file.canonicalize().is_ok_and(|file| file == input)) {
        bail!(tr!("guard-this-is-input-and", file = file.display()));
    }
    Ok(())
}
