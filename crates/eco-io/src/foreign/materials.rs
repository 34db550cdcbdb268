//! Tovaryš's database of materials.

use std::path::{Path, PathBuf};

use super::number;
use super::sections::{self, Section};
use crate::message::{ParseError, ImportError};
use crate::{paths, text};

#[derive(Default)]
pub(super) struct Material {
    pub texture: Option<String>,
    pub colour: Option<[u8; 3]>,
    pub cutoff: Option<f32>,
    pub two_sided: bool,
    pub billboard: bool,
}

fn parse(section: &Section, file: &Path) -> Result<Material, ParseError> {
    let (mut material, mut words) = (Material::default(), section.words.iter());
    while let Some(word) = words.next() {
        let mut value = || {
            words.next().ok_or_else(|| {
                ParseError::at(word.line, ImportError::MissingAttributeValue { name: word.text.clone() })
            })
        };
        let mut share =
            || value().and_then(|value| number(&value.text, value.line)).map(|share| share.clamp(0.0, 1.0));
        match word.text.to_lowercase().as_str() {
            "color" | "colour" => {
                material.colour =
                    Some([share()?, share()?, share()?].map(|share| (share * 255.0).round() as u8))
            }
            "alpha_threshold" => material.cutoff = Some(share()?),
            "texture" => paths::resolve(material.texture.insert(value()?.text.clone()), file),
            // The thesis prints the first.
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

/// The material of a name: among `own`, the sections of the file at `path`, or else in a small file beside it.
pub(super) fn find(name: &str, own: &[Section], path: &Path) -> Result<Option<Material>, ParseError> {
    let is_it = |section: &&Section| section.title.eq_ignore_ascii_case(name);
    if let Some(section) = own.iter().rfind(is_it) {
        return parse(section, path).map(Some);
    }
    let mut beside: Vec<PathBuf> = std::fs::read_dir(paths::folder_of(path))
        .into_iter()
        .flatten()
        .flatten()
        .map(|entry| entry.path())
        .take(2000)
        .collect();
    beside.sort();
    let is_likely = |file: &&PathBuf| {
        file.is_file()
            && (["mat", "txt", "cfg", "db", "dat"].contains(&crate::extension(file).as_str())
                || file.file_name().is_some_and(|name| name.to_string_lossy().to_lowercase().contains("mat")))
    };
    for file in beside.iter().filter(is_likely) {
        let found = text::read_bytes(file, 1 << 18)
            .ok()
            .and_then(|bytes| sections::parse(&text::decode(&bytes).content).ok());
        if let Some(section) = found.iter().flatten().rfind(is_it) {
            return parse(section, file).map(Some).map_err(|error| ParseError::new(error.in_file(file)));
        }
    }
    Ok(None)
}
