//! Warnings: what parses, but may not mean what its writer thinks.

use super::grammar::Grammar;
use super::statements::Statement;
use super::typography::look_alike;

/// A warning about a place in a grammar.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(hidden)]
pub struct GrammarHint {
    /// From 1.
    pub line: usize,
    /// From 1.
    pub column: usize,
    /// What is doubtful.
    pub kind: HintKind,
}

/// What a [`GrammarHint`] is about.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(hidden)]
pub enum HintKind {
    /// A character that no rule knows and the turtle ignores, and the symbol that it looks like.
    StrayCharacter(char, Option<char>),
    /// A `#define` or the like that is taken as a comment.
    DirectiveIsComment,
    /// `#(…)`, which sets the width in other programs.
    WidthIsComment,
    /// A line such as `n = 5, δ = 25°`, whose numbers are not the shape's.
    SettingsNotApplied,
}

/// The first place of each character outside ASCII that is a symbol, but which no rule rewrites or looks for.
pub(super) fn stray_characters(grammar: &Grammar, statements: &[Statement]) -> Vec<GrammarHint> {
    const MAX_HINTS: usize = 8;
    let patterns =
        grammar.rules.iter().flat_map(|rule| rule.left.iter().chain([&rule.predecessor]).chain(&rule.right));
    let mut known: std::collections::BTreeSet<u16> = patterns.map(|module| module.symbol).collect();
    let symbols = grammar.successors().flat_map(|successor| &successor.modules).map(|module| module.symbol);
    let strays = symbols
        .filter(|&symbol| symbol > 0x7f && known.insert(symbol))
        .filter_map(|symbol| char::from_u32(symbol.into()));
    let locate = |stray: char| {
        statements.iter().find_map(|statement| {
            let column = statement.text.chars().position(|c| c == stray)? + 1;
            Some(GrammarHint {
                line: statement.line,
                column,
                kind: HintKind::StrayCharacter(stray, look_alike(stray)),
            })
        })
    };
    strays.take(MAX_HINTS).filter_map(locate).collect()
}
