//! Importers for other programs' trees: Weber-Penn parameters and L-systems.

mod arbaro;
mod fractint;
mod lparser;
mod materials;
mod plain_grammar;
mod python_literal;
mod python_presets;
mod sections;
#[cfg(test)]
pub(crate) mod tests;
mod tovarys;
mod weber_penn;

use std::path::Path;

use eco_core::Species;
use eco_core::tree::{BarkPattern, LeafOutline, Look, Skeleton};

use self::sections::has_sections;
use crate::message::{FileError, FileFormat, ImportNote, NumberError, ParseError, Wanted};
use crate::text::NumberParser;

/// The limits of an ecology's size.
const MAX_HEIGHT_M: f32 = 200.0;
const MAX_CROWN_RADIUS_M: f32 = 50.0;

/// Grammars have no unit, so their plants are scaled to this height.
const GRAMMAR_HEIGHT_M: f32 = 5.0;

/// A crown's radius, as a share of the reach of its longest branch.
const CROWN_SHARE_OF_REACH: f32 = 0.6;

/// The most branches or leaves that a file may put on a stem, and the most segments in one.
const MAX_CHILDREN: u32 = 100_000;
const MAX_SEGMENTS: u32 = 1000;

/// A species, and what the user should be told of how it was read.
pub(crate) type Imported = (Species, Vec<ImportNote>);

/// Whether `text` begins as one of the formats does that are known without their extension.
pub(crate) fn detect(text: &str) -> bool {
    has_sections(text)
        || python_presets::detect(text)
        || fractint::detect(text)
        || plain_grammar::detect(text)
}

/// The species in `text`, unless that is in none of these formats.
pub(crate) fn read(path: &Path, text: &str) -> Option<Result<Imported, ParseError>> {
    let refusal =
        |seems: FileFormat| Err(ParseError::new(FileError::WrongFormat { seems, wanted: Wanted::Species }));
    let kind = crate::extension(path);
    let is_markup = text.trim_start().starts_with('<');
    let imported = match kind.as_str() {
        "ls" => lparser::read(text),
        _ if kind == "xml" || (is_markup && text.to_lowercase().contains("<species")) => arbaro::read(text),
        // Fractint's entries and Python's dictionaries begin as Tovaryš's sections do.
        _ if kind != "ron" && fractint::detect(text) => fractint::read(text),
        _ if kind != "ron" && python_presets::detect(text) => {
            python_presets::read(text, &path.file_stem().unwrap_or_default().to_string_lossy())
        }
        _ if has_sections(text) && kind != "py" => tovarys::read(text, path),
        "ron" => return None,
        "lpy" if plain_grammar::is_program(text) => refusal(FileFormat::LPy),
        "py" => return None,
        _ if kind == "lpy" || plain_grammar::detect(text) => plain_grammar::read(text, kind == "lpy"),
        _ => return None,
    };
    Some(imported.and_then(|(species, notes)| Ok((with_measured_size(species)?, notes))))
}

/// These files say nothing of ecology, but a plant should at least stand in a forest at its own size.
fn with_measured_size(mut species: Species) -> Result<Species, ParseError> {
    species.check()?;
    // One that is too large to grow still opens, so that it can be made smaller.
    if let Ok(tree) = Skeleton::grow(&species.shape, 1).map(|skeleton| skeleton.measure()) {
        let rounded = |metres: f32, max_m: f32| ((metres * 100.0).round() / 100.0).max(0.01).min(max_m);
        species.ecology.height = rounded(tree.height_m, MAX_HEIGHT_M);
        species.ecology.crown_radius = rounded(CROWN_SHARE_OF_REACH * tree.reach_m, MAX_CROWN_RADIUS_M);
    }
    Ok(species)
}

/// A number of a parameter file, which may have a decimal comma.
fn number(word: &str, line: usize) -> Result<f32, ParseError> {
    let number = NumberParser::default().parse(word.trim(), line)? as f32;
    if number.is_finite() {
        Ok(number)
    } else {
        Err(ParseError::at(line, NumberError::NotANumber { word: word.to_owned() }))
    }
}

/// Colours and bark for a file that has none, by the words of the species' name.
fn look_by_name(name: &str) -> Look {
    let mut look = Look::default();
    let name = name.to_lowercase();
    let is = |words: &[&str]| name.split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word));
    look.bark_pattern = BarkPattern::Furrowed;
    look.bark_colour = [112, 98, 84];
    if is(&["aspen", "birch", "poplar"]) {
        look.bark_pattern = BarkPattern::Papery;
        look.bark_colour = [206, 208, 190];
        look.autumn_colour = [226, 184, 48];
        look.leaf_outline = LeafOutline::Round;
    } else if is(&["larch", "tamarack", "fir", "pine", "spruce"]) {
        look.bark_pattern = BarkPattern::Scaly;
        look.bark_colour = [112, 88, 70];
        look.leaf_colour = [84, 128, 62];
        look.evergreen = !is(&["larch", "tamarack"]);
    } else if is(&["wheat", "barley", "oat", "rye"]) {
        look.bark_pattern = BarkPattern::Smooth;
        look.bark_colour = [212, 182, 104];
        look.leaf_colour = [206, 168, 84];
        look.twig_shade = 0.0;
    } else if is(&["palm"]) {
        look.bark_pattern = BarkPattern::Scaly;
        look.bark_colour = [132, 114, 92];
        look.evergreen = true;
    } else if is(&["willow"]) {
        look.leaf_colour = [122, 152, 70];
    }
    look
}
