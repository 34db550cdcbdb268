//! L-systems (Prusinkiewicz and Lindenmayer 1990): a word is rewritten in parallel, again and again, and
//! then read by a turtle.

mod expression;
mod fractint;
mod grammar;
mod hints;
mod polygons;
mod rewriting;
mod scanner;
mod shape;
mod statements;
#[cfg(test)]
mod tests;
mod turtle;
mod typography;

use glam::Vec3;

use self::grammar::Grammar;
pub use self::hints::{GrammarHint, HintKind};
pub use self::shape::{LSystemShape, Notation};
use self::statements::Kind;
use crate::Error;
use crate::tree::skeleton::Skeleton;

impl LSystemShape {
    /// Finds the first syntax error in the grammar.
    #[doc(hidden)]
    pub fn check_grammar(&self) -> Result<(), Error> {
        Grammar::parse(&self.grammar, self.notation, self.angle).map(drop)
    }

    /// What is doubtful in a grammar that has no error.
    #[doc(hidden)]
    pub fn grammar_hints(&self) -> Vec<GrammarHint> {
        Grammar::parse(&self.grammar, self.notation, self.angle)
            .map(|grammar| grammar.hints)
            .unwrap_or_default()
    }

    /// Takes the depth and the angle from any lines such as `n = 5, δ = 25°`, and makes comments of those. Returns
    /// whether each of the two was given.
    #[doc(hidden)]
    pub fn apply_grammar_settings(&mut self) -> [bool; 2] {
        let mut given = [false; 2];
        if self.notation != Notation::Sylva || self.grammar.len() > grammar::MAX_BYTES {
            return given;
        }
        let mut lines: Vec<String> = self.grammar.split_inclusive('\n').map(str::to_owned).collect();
        for statement in statements::split(&self.grammar, &mut Vec::new()) {
            if let Kind::Settings { depth, angle } = statement.kind {
                self.depth = depth.unwrap_or(self.depth);
                self.angle = angle.unwrap_or(self.angle);
                given = [given[0] || depth.is_some(), given[1] || angle.is_some()];
                lines[statement.line - 1].insert_str(0, "# ");
            }
        }
        self.grammar = lines.concat();
        given
    }

    fn word(&self, seed: u64) -> Result<rewriting::Word, Error> {
        let word = rewriting::derive(
            &Grammar::parse(&self.grammar, self.notation, self.angle)?,
            self.notation,
            self.depth.ceil() as u32,
            seed,
        )?;
        Ok(match self.notation {
            Notation::Sylva => word,
            Notation::Lparser => word.parse_numbers(),
            Notation::Fractint => fractint::translate(&word, self.angle),
        })
    }
}

pub(super) fn grow(shape: &LSystemShape, seed: u64) -> Result<Skeleton, Error> {
    let last_pass_growth = 1.0 - (shape.depth.ceil() - shape.depth);
    let mut skeleton = turtle::draw(shape, &shape.word(seed)?, last_pass_growth, seed)?;
    polygons::fit_cards(&mut skeleton);
    skeleton.sort_into_stems();

    // Lift a figure that the turtle draws downward, so that it stands on the ground.
    let first = skeleton.stems().next().map_or(&[][..], |stem| &skeleton.segments[stem]);
    let lift = Vec3::Y * first.iter().map(|segment| -segment.tip().y).fold(0.0, f32::max);
    if lift.y > 0.0 {
        skeleton.segments.iter_mut().for_each(|segment| segment.base += lift);
    }
    if let Some(height_m) = shape.height {
        let measures = skeleton.measure();
        // A nearly flat figure is scaled by its reach instead, or it would become huge.
        const MIN_HEIGHT_OVER_REACH: f32 = 0.05;
        skeleton.scale(height_m / measures.height_m.max(MIN_HEIGHT_OVER_REACH * measures.reach_m).max(1e-9));
    }
    skeleton.set_birth_ages_by_distance();
    Ok(skeleton)
}
