//! Tovaryš's database of materials.

use std::path::{Path, PathBuf};

use super::number;
use super::sections::{self, Section};
use crate::message::{ImportError, ParseError};
use crate::{paths, text};

/// The limits of the search for a material in the tree's folder.
const MAX_SIBLING_FILES: usize = 2000;
const MAX_BYTES: u64 = 256 << 10;

#[derive(Default)]
pub(super) struct Material {
    pub texture: Option<String>,
    pub colour: Option<[u8; 3]>,
    pub cutoff: Option<f32>,
    pub two_sided: bool,
    pub billboard: bool,
}

fn parse(section: &Section, file: &Path) -> Result<Material, ParseError> {
    let mut material = Material::default();
    let mut words = section.words.iter();
    while let Some(word) = words.next() {
        let mut value = || {
            words.next().ok_or_else(|| {
                ParseError::at(word.line, ImportError::MissingAttributeValue { name: word.text.clone() })
            })
        };
        let mut fraction = || {
            value().and_then(|value| number(&value.text, value.line)).map(|fraction| fraction.clamp(0.0, 1.0))
        };
        match word.text.to_lowercase().as_str() {
            "color" | "colour" => {
                material.colour = Some(
                    [fraction()?, fraction()?, fraction()?].map(|fraction| (fraction * 255.0).round() as u8),
                )
            }
            "alpha_threshold" => material.cutoff = Some(fraction()?),
            "texture" => paths::resolve(material.texture.insert(value()?.text.clone()), file),
            // The thesis spells it `two_size`.
            "two_size" | "two_side" | "two_sided" => material.two_sided = true,
            "billboard" => material.billboard = true,
            "alpha_test" | "two_side_lighting" => {}
            other => {
                return Err(ParseError::at(
                    word.line,
                    ImportError::UnknownAttribute { name: other.to_owned() },
                ));
            }
        }
    }
    Ok(material)
}

/// The material of a name: among `sections`, the sections of the file at `path`, or else in a small file beside it.
pub(super) fn find(name: &str, sections: &[Section], path: &Path) -> Result<Option<Material>, ParseError> {
    let has_name = |section: &&Section| section.title.eq_ignore_ascii_case(name);
    if let Some(section) = sections.iter().rfind(has_name) {
        return parse(section, path).map(Some);
    }
    let mut siblings: Vec<PathBuf> = std::fs::read_dir(paths::folder_of(path))
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .take(MAX_SIBLING_FILES)
        .collect();
    siblings.sort();
    let is_likely = |file: &&PathBuf| {
        file.is_file()
            && (["mat", "txt", "cfg", "db", "dat"].contains(&crate::extension(file).as_str())
                || file.file_name().is_some_and(|name| name.to_string_lossy().to_lowercase().contains("mat")))
    };
    for file in siblings.iter().filter(is_likely) {
        let found = text::read_bytes(file, MAX_BYTES)
            .ok()
            .and_then(|bytes| sections::parse(&text::decode(&bytes).content).ok());
        if let Some(section) = found.iter().flatten().rfind(has_name) {
            return parse(section, file).map(Some).map_err(|error| ParseError::new(error.in_file(file)));
        }
    }
    Ok(None)
}
