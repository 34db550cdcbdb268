//! Arbaro's XML.

use eco_core::Species;
use eco_core::tree::{LeafOutline, Shape};

use super::weber_penn::Values;
use super::{Imported, number};
use crate::message::{ImportError, ImportNote, ParseError};

/// An Arbaro file has about a hundred elements. These limits bound the work of parsing any other.
const MAX_TAGS: usize = 2000;
const MAX_XML_NODES: u32 = 100_000;

/// The outline for a `LeafShape`. Arbaro's plain disc leaves the choice to the tree's name and its leaves' width.
fn leaf_outline(shape: &str, notes: &mut Vec<ImportNote>) -> Option<LeafOutline> {
    let outline = match shape.to_lowercase().as_str() {
        "" | "0" | "disc" => return None,
        "disc1" => Some(LeafOutline::Triangular),
        "palm" => Some(LeafOutline::Lance),
        "sphere" | "square" => Some(LeafOutline::Round),
        _ => None,
    };
    notes.push(ImportNote::LeafShapeReplaced { shape: shape.to_owned() });
    outline
}

pub(super) fn read(text: &str) -> Result<Imported, ParseError> {
    // The text is already decoded, and editors leave blank lines before a declaration.
    let start = text.trim_start();
    let options = roxmltree::ParsingOptions { nodes_limit: MAX_XML_NODES, ..Default::default() };
    let skipped = text[..text.len() - start.len()].matches('\n').count();
    if start.matches('<').count() > MAX_TAGS || crate::xml::is_too_deep(start) {
        return Err(ParseError::new(ImportError::TooManyElements));
    }
    let document = roxmltree::Document::parse_with_options(start, options).map_err(|error| {
        ParseError::at(
            error.pos().row as usize + skipped,
            ImportError::MalformedXml { detail: error.to_string() },
        )
    })?;
    let named = |name: &'static str| {
        document.descendants().filter(move |node| node.tag_name().name().eq_ignore_ascii_case(name))
    };
    let attribute = |node: roxmltree::Node<'_, '_>, name: &str| {
        node.attributes()
            .find(|candidate| candidate.name().eq_ignore_ascii_case(name))
            .map(|candidate| candidate.value().trim().to_owned())
    };
    let species_node =
        named("species").next().ok_or_else(|| ParseError::new(ImportError::NoSpeciesElement))?;

    let mut values = Values::default();
    let mut outline = None;
    let mut species = Species::default();
    let mut notes = Vec::new();
    species.name = attribute(species_node, "name").filter(|name| !name.is_empty()).unwrap_or(species.name);
    for node in named("param").filter(|node| node.ancestors().any(|ancestor| ancestor == species_node)) {
        let line = document.text_pos_at(node.range().start).row as usize + skipped;
        let (name, value) = attribute(node, "name")
            .zip(attribute(node, "value"))
            .ok_or_else(|| ParseError::at(line, ImportError::IncompleteParamElement))?;
        let known = values.names().find(|candidate| candidate.eq_ignore_ascii_case(&name)).map(str::to_owned);
        match known {
            Some(known) => values.set(&known, number(&value, line)?, Some(line)),
            None if name.eq_ignore_ascii_case("LeafShape") => outline = leaf_outline(&value, &mut notes),
            None if ["species", "seed"].contains(&name.to_lowercase().as_str()) => {}
            None => {
                let nearest = eco_core::nearest_name(&name, values.names()).unwrap_or_default();
                return Err(ParseError::at(
                    line,
                    ImportError::UnknownParameter { nearest: nearest.to_owned(), name },
                ));
            }
        }
    }
    if named("species").count() > 1 {
        notes.push(ImportNote::OnlyFirstSpecies { name: species.name.clone() });
    }

    species.shape = Shape::WeberPenn(values.shape()?);
    species.look = values.look(&species.name, outline)?;
    Ok((species, notes))
}
