//! Trees from other programs' files: Arbaro's XML, Tovaryš's parameter files, and Lparser's `.ls`.

mod arbaro;
mod lparser;
mod materials;
mod sections;
#[cfg(test)]
pub(crate) mod tests;
mod tovarys;

use std::path::Path;

use eco_core::Species;
use eco_core::tree::{BarkPattern, LeafOutline, Look, Skeleton};

pub(crate) use self::sections::has_sections;
use crate::message::{ParseError, ImportNote, NumberError};
use crate::text::Numbers;

/// A species, and what the user should be told of how it was read.
pub(crate) type Imported = (Species, Vec<ImportNote>);

/// The species in `text`, unless that is in none of these formats.
pub(crate) fn import(path: &Path, text: &str) -> Option<Result<Imported, ParseError>> {
    let imported = match crate::extension(path).as_str() {
        "ls" => lparser::read(text),
        kind if kind == "xml" || text.trim_start().starts_with('<') => arbaro::read(text),
        _ if has_sections(text) => tovarys::read(text, path),
        _ => return None,
    };
    Some(imported.and_then(|(species, notes)| Ok((with_own_size(species)?, notes))))
}

/// These files say nothing of ecology, but a plant should at least stand in a forest at its own size.
fn with_own_size(mut species: Species) -> Result<Species, ParseError> {
    species.check()?;
    // One that is too large to grow still opens, so that it can be made smaller.
    if let Ok(tree) = Skeleton::grow(&species.shape, 1).map(|skeleton| skeleton.measure()) {
        let rounded = |metres: f32, most: f32| ((metres * 100.0).round() / 100.0).max(0.01).min(most);
        (species.ecology.height, species.ecology.crown_radius) =
            (rounded(tree.height_m, 200.0), rounded(0.6 * tree.reach_m, 50.0));
    }
    Ok(species)
}

/// A number of a parameter file, which may have a decimal comma.
fn number(word: &str, line: usize) -> Result<f32, ParseError> {
    let number = Numbers::default().parse(word.trim(), line)? as f32;
    if number.is_finite() {
        Ok(number)
    } else {
        Err(ParseError::at(line, NumberError::NotANumber { word: word.to_owned() }))
    }
}

/// Colours and bark for a file that has none, by the words of the species' name.
fn look_by_name(name: &str) -> Look {
    let (mut look, name) = (Look::default(), name.to_lowercase());
    let is = |words: &[&str]| name.split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word));
    (look.bark_pattern, look.bark_colour) = (BarkPattern::Furrowed, [112, 98, 84]);
    if is(&["aspen", "birch", "poplar"]) {
        (look.bark_pattern, look.bark_colour, look.autumn_colour) =
            (BarkPattern::Papery, [206, 208, 190], [226, 184, 48]);
        look.leaf_outline = LeafOutline::Round;
    } else if is(&["larch", "tamarack", "fir", "pine", "spruce"]) {
        (look.bark_pattern, look.bark_colour, look.leaf_colour) =
            (BarkPattern::Scaly, [112, 88, 70], [84, 128, 62]);
        look.evergreen = !is(&["larch", "tamarack"]);
    } else if is(&["wheat", "barley", "oat", "rye"]) {
        (look.bark_pattern, look.bark_colour, look.leaf_colour, look.twig_shade) =
            (BarkPattern::Smooth, [212, 182, 104], [206, 168, 84], 0.0);
    } else if is(&["palm"]) {
        (look.bark_pattern, look.bark_colour, look.evergreen) = (BarkPattern::Scaly, [132, 114, 92], true);
    } else if is(&["willow"]) {
        look.leaf_colour = [122, 152, 70];
    }
    look
}
