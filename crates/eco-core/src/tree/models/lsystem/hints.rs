//! Warnings: what parses, but may not mean what its writer thinks.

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
