//! Finds the message that a library's English text is an instance of, and the values of its variables.

use std::collections::HashMap;

use fluent_bundle::{FluentArgs, FluentResource};
use fluent_syntax::ast::{Expression, InlineExpression, Pattern, PatternElement};

use super::argument::{Argument, Number};
use super::catalogue::{Catalogue, messages};

/// The start of the id of each message that is found by its English text.
pub const PREFIX: &str = "text-";
/// What parts an error from its cause, and one clause or item from the next.
const SEPARATORS: [&str; 4] = [": ", "; ", ". ", ", "];
/// Text in a variable is translated in its turn, to this depth.
const MAX_DEPTH: u32 = 8;
/// Longer text holds a long piece of the user's file, and is left as it is.
const MAX_BYTES: usize = 4000;

/// An English message: pieces of fixed text, with a variable between each and the next.
pub struct Template {
    id: String,
    pub pieces: Vec<String>,
    variables: Vec<String>,
}

pub struct Templates {
    ids_by_text: HashMap<String, String>,
    /// Those with variables. The one with the most fixed text comes first, and so wins.
    with_variables: Vec<Template>,
}

impl Template {
    pub fn new(id: &str, pattern: &Pattern<&str>) -> Self {
        let mut template = Self { id: id.to_owned(), pieces: Vec::new(), variables: Vec::new() };
        let mut piece = String::new();
        for element in &pattern.elements {
            match element {
                PatternElement::TextElement { value }
                | PatternElement::Placeable {
                    expression: Expression::Inline(InlineExpression::StringLiteral { value }),
                } => piece.push_str(value),
                PatternElement::Placeable {
                    expression: Expression::Inline(InlineExpression::VariableReference { id }),
                } => {
                    template.pieces.push(std::mem::take(&mut piece));
                    template.variables.push(id.name.to_owned());
                }
                PatternElement::Placeable { .. } => {}
            }
        }
        template.pieces.push(piece);
        template
    }

    /// The text of each variable, if `text` is an instance of this message.
    fn values_in<'a>(&self, text: &'a str) -> Option<Vec<&'a str>> {
        let [first, between @ .., last] = &self.pieces[..] else { return None };
        let mut rest = text.strip_prefix(first.as_str())?.strip_suffix(last.as_str())?;
        let mut values = Vec::new();
        for piece in between {
            let (value, after) = rest.split_once(piece.as_str())?;
            values.push(value);
            rest = after;
        }
        values.push(rest);
        // What comes before a colon is the subject of the message, such as a file, and no part of it.
        (!first.is_empty() || split_outside_quotes(values[0], ": ").is_none()).then_some(values)
    }
}

fn is_quoted(text: &str) -> bool {
    let inside =
        |open, close| text.strip_prefix(open)?.strip_suffix(close).filter(|inside| !inside.contains(close));
    inside('`', '`').or(inside('“', '”')).is_some()
}

fn split_outside_quotes<'a>(text: &'a str, separator: &str) -> Option<(&'a str, &'a str)> {
    let is_outside = |before: &str| {
        before.matches('`').count().is_multiple_of(2)
            && before.matches('“').count() == before.matches('”').count()
    };
    let mut splits =
        text.match_indices(separator).map(|(at, _)| (&text[..at], &text[at + separator.len()..]));
    splits.find(|(before, _)| is_outside(before))
}

impl Templates {
    pub fn of(english: &FluentResource) -> Self {
        let all = messages(english).filter(|(id, _)| id.starts_with(PREFIX));
        let (plain, mut with_variables): (Vec<_>, Vec<_>) = all
            .map(|(id, pattern)| Template::new(id, pattern))
            .partition(|template| template.variables.is_empty());
        with_variables.sort_by_key(|template| std::cmp::Reverse(template.pieces.concat().len()));
        let ids_by_text = plain.into_iter().map(|template| (template.pieces.concat(), template.id)).collect();
        Self { ids_by_text, with_variables }
    }

    pub fn id_of(&self, english: &str) -> Option<&str> {
        self.ids_by_text.get(english).map(String::as_str)
    }

    /// What no message accounts for stays as it is.
    pub fn translate(&self, english: &str, catalogue: &Catalogue) -> String {
        self.translate_within(english, catalogue, if english.len() > MAX_BYTES { 0 } else { MAX_DEPTH })
    }

    fn translate_within(&self, english: &str, catalogue: &Catalogue, depth: u32) -> String {
        if depth == 0 || is_quoted(english) {
            return english.to_owned();
        }
        if let Some(text) = self.id_of(english).and_then(|id| catalogue.text(id)) {
            return text.to_owned();
        }
        let filled = |template: &Template| {
            let mut arguments = FluentArgs::new();
            for ((name, value), before) in
                template.variables.iter().zip(template.values_in(english)?).zip(&template.pieces)
            {
                arguments.set(
                    name.as_str(),
                    match Number::parse(value) {
                        _ if before.ends_with(['`', '“']) => value.to_value(),
                        Some(number) => number.to_value(),
                        None => self.translate_within(value, catalogue, depth - 1).to_value(),
                    },
                );
            }
            catalogue.format(&template.id, &arguments)
        };
        let in_parts = |separator: &str| {
            let (before, after) = split_outside_quotes(english, separator)?;
            let parts = [before, after].map(|part| self.translate_within(part, catalogue, depth - 1));
            Some(parts.join(separator))
        };
        let whole = self.with_variables.iter().find_map(filled);
        whole.or_else(|| SEPARATORS.into_iter().find_map(in_parts)).unwrap_or_else(|| english.to_owned())
    }
}
