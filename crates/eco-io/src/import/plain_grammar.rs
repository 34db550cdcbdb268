//! A grammar alone in a text file, as a book prints it or as a plain L-Py or cpfg file holds it.

use eco_core::Species;
use eco_core::tree::{LSystemShape, Shape, Skeleton};

use super::{GRAMMAR_HEIGHT_M, Imported};
use crate::message::{ImportError, ImportNote, ParseError};

/// A file that gives no depth gets the greatest, up to `MAX_DEPTH`, that makes no more than this many segments.
const MAX_SEGMENTS: usize = 6000;
const MAX_DEPTH: u8 = 12;

/// The radius of the lines over the figure's size.
const RELATIVE_RADIUS: f32 = 0.003;

/// L-Py's angle, where a file gives none.
const L_PY_ANGLE: f32 = 60.0;

/// Lines that begin so are Python, or parts of cpfg and L-Py that Sylva's notation lacks.
const FOREIGN_STARTS: [&str; 12] = [
    "import ",
    "from ",
    "def ",
    "module ",
    "produce ",
    "nproduce ",
    "if ",
    "for ",
    "extern",
    "homomorphism",
    "interpretation",
    "decomposition",
];

pub(super) fn detect(text: &str) -> bool {
    let begins = |line: &str, keyword: &str| {
        line.trim_start()
            .to_lowercase()
            .strip_prefix(keyword)
            .is_some_and(|rest| rest.trim_start().starts_with([':', '=']))
    };
    let has_axiom =
        text.lines().any(|line| ["axiom", "ω", "start", "w"].iter().any(|keyword| begins(line, keyword)));
    let is_markup = text.trim_start().starts_with(['<', '(', '{']);
    !is_markup
        && (has_axiom
            || text
                .lines()
                .any(|line| line.contains(['[', '+']) && (line.contains("->") || line.contains('→'))))
}

/// Whether `text` needs more than Sylva's notation has.
pub(super) fn is_program(text: &str) -> bool {
    text.lines().any(|line| FOREIGN_STARTS.iter().any(|start| line.trim_start().starts_with(start)))
}

pub(super) fn read(text: &str, is_l_py: bool) -> Result<Imported, ParseError> {
    let mut shape = LSystemShape::default();
    shape.grammar = text.to_owned();
    shape.angle = if is_l_py { L_PY_ANGLE } else { shape.angle };
    let [has_depth, has_angle] = shape.apply_grammar_settings();
    let angle = shape.angle;
    let (species, mut notes) = species_of(shape, has_depth)?;
    notes.extend((!has_angle && !is_l_py).then_some(ImportNote::AngleAssumed { degrees: angle }));
    Ok((species, notes))
}

/// A species of a grammar that has no unit and no thickness.
pub(super) fn species_of(mut shape: LSystemShape, has_depth: bool) -> Result<Imported, ParseError> {
    shape.check_grammar().map_err(|error| match error {
        eco_core::Error::Grammar { line, problem, .. } => {
            ParseError::at(line, ImportError::Grammar { problem })
        }
        other => other.into(),
    })?;
    shape.length = 1.0;
    let measure =
        |shape: &LSystemShape| Skeleton::grow(&Shape::LSystem(shape.clone()), 1).map(|tree| tree.measure());
    let mut notes = Vec::new();
    if !has_depth {
        let fits = |&depth: &u8| {
            let mut trial = shape.clone();
            trial.depth = depth.into();
            // A word may draw nothing until it is deeper.
            measure(&trial).map_or_else(
                |error| matches!(error, eco_core::Error::Grammar { .. }),
                |tree| tree.segments <= MAX_SEGMENTS,
            )
        };
        shape.depth = (1..=MAX_DEPTH).take_while(fits).last().unwrap_or(1).into();
        notes.push(ImportNote::DepthAssumed { depth: shape.depth });
    }
    if let Ok(tree) = measure(&shape) {
        shape.radius = (RELATIVE_RADIUS * tree.height_m.max(tree.reach_m)).min(1000.0);
        shape.radius_decrement = shape.radius / 10.0;
        shape.leaf_size = (10.0 * shape.radius).min(100.0);
    }
    shape.height = Some(GRAMMAR_HEIGHT_M);
    notes.push(ImportNote::ScaledToHeight { height_m: GRAMMAR_HEIGHT_M });
    let mut species = Species::default();
    species.shape = Shape::LSystem(shape);
    species.look.root_flare = 0.0;
    Ok((species, notes))
}
