//! Lparser's `.ls` files, in the classic dialect and in that of version 2.

use eco_core::Species;
use eco_core::tree::{LSystemShape, LeafOutline, Notation, Shape};

use super::{GRAMMAR_HEIGHT_M, Imported, number};
use crate::message::{ImportError, ImportNote, ParseError};

/// The turtle's step in the classic dialect, whose thickness is a percentage of it.
const CLASSIC_STEP: f32 = 100.0;

pub(super) fn read(text: &str) -> Result<Imported, ParseError> {
    let lines = (1..)
        .zip(text.lines())
        .map(|(number, line)| (number, line.split('#').next().unwrap_or_default().trim()));
    let lines: Vec<(usize, &str)> =
        lines.filter(|(_, line)| !line.is_empty()).take_while(|(_, line)| !line.starts_with('@')).collect();
    let mut shape = LSystemShape::default();
    shape.notation = Notation::Lparser;
    shape.height = Some(GRAMMAR_HEIGHT_M);
    shape.length = 1.0;
    let is_classic = lines.first().is_none_or(|(_, line)| !line.starts_with(char::is_alphabetic));
    let grammar =
        if is_classic { parse_classic(&lines, &mut shape) } else { parse_version_2(&lines, &mut shape) }?;

    shape.grammar = grammar.iter().flat_map(|(_, line)| [*line, "\n"]).collect();
    shape.check_grammar().map_err(|error| match error {
        eco_core::Error::Grammar { line, problem, .. } => ParseError::at(
            grammar.get(line - 1).map_or(1, |(number, _)| *number),
            ImportError::Grammar { problem },
        ),
        other => other.into(),
    })?;
    let mut species = Species::default();
    species.shape = Shape::LSystem(shape);
    species.look.leaf_outline = LeafOutline::Drawn;
    species.look.bark_colour = [116, 104, 70];
    species.look.twig_shade = 0.2;
    species.look.root_flare = 0.0;
    Ok((species, vec![ImportNote::ScaledToHeight { height_m: GRAMMAR_HEIGHT_M }]))
}

type Lines<'a> = Vec<(usize, &'a str)>;

/// Sets the numbers of `shape`, and gives the axiom and the rules.
fn parse_classic<'a>(lines: &[(usize, &'a str)], shape: &mut LSystemShape) -> Result<Lines<'a>, ParseError> {
    let Some((head, grammar @ [_, ..])) = lines.split_first_chunk::<3>() else {
        return Err(ParseError::at(
            lines.last().map_or(1, |&(number, _)| number),
            ImportError::IncompleteHeader,
        ));
    };
    let [depth, angle, thickness] =
        head.map(|(line, words)| number(words.split_whitespace().next().unwrap_or_default(), line));
    shape.depth = depth?;
    shape.angle = angle?;
    shape.thickness = thickness?;
    shape.length = CLASSIC_STEP;
    Ok(grammar.to_vec())
}

fn parse_version_2<'a>(
    lines: &[(usize, &'a str)],
    shape: &mut LSystemShape,
) -> Result<Lines<'a>, ParseError> {
    let mut axiom = None;
    let mut rules = Vec::new();
    for &(line, words) in lines {
        let (keyword, rest) = words.split_once(char::is_whitespace).unwrap_or((words, ""));
        match keyword.to_lowercase().as_str() {
            "recursion" => shape.depth = number(rest, line)?,
            "angle" => shape.angle = number(rest, line)?,
            "thickness" => shape.thickness = number(rest, line)?,
            "min_thickness" => shape.least_thickness = number(rest, line)?,
            "axiom" | "rule" if rest.is_empty() => {
                return Err(ParseError::at(
                    line,
                    ImportError::MissingKeywordValue { keyword: keyword.to_owned() },
                ));
            }
            "axiom" => axiom = Some((line, rest.trim())),
            "rule" => rules.push((line, rest.trim())),
            _ if words.contains('=') => {
                return Err(ParseError::at(line, ImportError::RuleWithoutKeyword));
            }
            _ => {}
        }
    }
    rules.insert(0, axiom.ok_or_else(|| ParseError::new(ImportError::NoAxiom))?);
    Ok(rules)
}
