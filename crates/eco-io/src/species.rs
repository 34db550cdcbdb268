//! Species files.

use std::path::Path;

use eco_core::Species;
use eco_core::tree::{Look, Season, Shape, Textures};

use crate::message::{self, ImportNote, Note, ParseError, RonError, Wanted, WriteError};
use crate::ron_file::{self, Header};
use crate::{Error, format, image, import, paths, text};

/// A longer ending is taken as part of a name, as in `P.sylvestris`.
const MAX_EXTENSION_BYTES: usize = 4;

const FIRST_VERSION_WITH_SPRING_COLOUR: u32 = 2;

pub(crate) fn parse(text: &str) -> Result<Species, ParseError> {
    if Header::of(text).is_scenario() {
        return Err(ParseError::new(RonError::ScenarioForSpecies));
    }
    let mut species = ron_file::parse(text, Species::VERSION, Species::check)?;
    if species.version < FIRST_VERSION_WITH_SPRING_COLOUR {
        species.look.derive_spring_colour();
    }
    species.version = Species::VERSION;
    Ok(species)
}

pub(crate) fn image_paths(look: &mut Look) -> impl Iterator<Item = &mut String> {
    look.bark_image.iter_mut().chain(&mut look.leaf_image)
}

/// Whether a scenario's entry for a species is a path and not a name.
pub(crate) fn is_file_name(entry: &str) -> bool {
    Path::new(entry).extension().is_some_and(|extension| extension.len() <= MAX_EXTENSION_BYTES)
}

/// The extensions of the files that a species can be read from. Tovaryš's may have any other too.
#[doc(hidden)]
pub const EXTENSIONS: &[&str] = &["ron", "xml", "ls", "cfg", "l", "lpy", "lsys", "py"];

/// Whether the file at `path` is a tree of another program, which can be read but not written.
#[doc(hidden)]
pub fn is_foreign(path: &Path) -> bool {
    let extension = crate::extension(path);
    let start = text::read_first_bytes(path);
    let is_detected = || format::is_text(&start) && import::detect(&text::decode(&start).content);
    extension != "ron" && (EXTENSIONS.contains(&extension.as_str()) || is_detected())
}

/// Reads a species: Sylva's own, a grammar as plain text, or a file of Arbaro, Sapling, tree-gen, Lparser, Fractint
/// or Tovaryš (2004). One that has no name takes the file's.
pub fn read(path: &Path) -> Result<Species, Error> {
    read_with_typed_notes(path).map(|(species, _)| species)
}

/// [`read`], with what was assumed or left out.
pub fn read_with_notes(path: &Path) -> Result<(Species, Vec<String>), Error> {
    read_with_typed_notes(path).map(|(species, notes)| (species, message::to_strings(&notes)))
}

/// [`read_with_notes`], with notes for a front end to word.
#[doc(hidden)]
pub fn read_with_typed_notes(path: &Path) -> Result<(Species, Vec<Note>), Error> {
    let text = ron_file::read_decoded(path, Wanted::Species)?;
    let read = match import::read(path, &text.content) {
        Some(imported) => imported,
        None if !ron_file::may_be_ron(path, &text.content) => {
            Err(format::refusal(text.content.as_bytes(), &crate::extension(path), Wanted::Species))
        }
        None => parse(&ron_file::normalise(text, path)?).map(|species| (species, Vec::new())),
    };
    let (mut species, mut notes) = read.map_err(|error| error.in_file(path))?;
    if let Shape::LSystem(shape) = &mut species.shape {
        shape.apply_grammar_settings();
        notes.extend(shape.grammar_hints().into_iter().map(ImportNote::GrammarHint));
        species.check().map_err(|error| Error::new(path, error))?;
    }
    image_paths(&mut species.look).for_each(|image| paths::resolve(image, path));
    if species.name == Species::default().name {
        species.name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    }
    Ok((species, notes.into_iter().map(Note::Import).collect()))
}

/// Writes a species, unless it could not be read back.
pub fn write(path: &Path, species: &Species) -> Result<(), Error> {
    species.check().map_err(|error| Error::new(path, WriteError::Invalid(error)))?;
    let mut species = species.clone();
    image_paths(&mut species.look).for_each(|image| paths::make_relative(image, path));
    ron_file::write(path, &species)
}

/// A look's textures in `season`, from its image files where it names any and procedural otherwise.
pub fn textures(look: &Look, season: Season) -> Result<Textures, Error> {
    sized_textures(look, season, Textures::DEFAULT_SIZE)
}

/// [`textures`] at one of [`Textures::SIZES`].
#[doc(hidden)]
pub fn sized_textures(
    look: &Look,
    month: impl Into<eco_core::tree::Month>,
    size: u32,
) -> Result<Textures, Error> {
    let load =
        |path: &Option<String>| path.as_ref().map(|path| image::read_texture(Path::new(path))).transpose();
    Ok(Textures::paint_sized(look, month, size, load(&look.bark_image)?, load(&look.leaf_image)?))
}
