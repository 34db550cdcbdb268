//! Characters in a grammar that are probably mistyped turtle symbols.

use super::Grammar;
use crate::tree::models::lsystem::hints::{GrammarHint, HintKind};
use crate::tree::models::lsystem::statements::Statement;
use crate::tree::models::lsystem::typography::look_alike;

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
