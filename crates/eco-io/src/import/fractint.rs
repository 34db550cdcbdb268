//! Fractint's `.l` files: named entries in braces, each with an angle, an axiom and rules.

use eco_core::tree::{LSystemShape, Notation};

use super::{Imported, number, plain_grammar};
use crate::message::{Excerpt, ImportError, ImportNote, ParseError};

struct Entry<'a> {
    name: &'a str,
    lines: Vec<(usize, &'a str)>,
    is_closed: bool,
}

fn entries(text: &str) -> Vec<Entry<'_>> {
    let mut entries: Vec<Entry<'_>> = Vec::new();
    for (number, line) in (1..).zip(text.lines()) {
        let mut line = line.split(';').next().unwrap_or_default();
        if let Some((name, rest)) =
            line.split_once('{').filter(|_| entries.last().is_none_or(|entry| entry.is_closed))
        {
            entries.push(Entry { name: name.trim(), lines: Vec::new(), is_closed: false });
            line = rest;
        }
        if let Some(entry) = entries.last_mut().filter(|entry| !entry.is_closed) {
            entry.is_closed = line.contains('}');
            let line = line.split('}').next().unwrap_or_default().trim();
            entry.lines.extend((!line.is_empty()).then_some((number, line)));
        }
    }
    // An entry with no name, or with this one, is a comment.
    entries.retain(|entry| !entry.name.is_empty() && !entry.name.eq_ignore_ascii_case("comment"));
    entries
}

/// What follows `keyword` on a line that begins with it.
fn after<'a>(line: &'a str, keyword: &str) -> Option<&'a str> {
    let (start, rest) = line.split_at_checked(keyword.len())?;
    start.eq_ignore_ascii_case(keyword).then(|| rest.trim_start_matches([' ', '\t', '=']))
}

pub(super) fn detect(text: &str) -> bool {
    let has =
        |entry: &Entry<'_>, keyword: &str| entry.lines.iter().any(|(_, line)| after(line, keyword).is_some());
    entries(text).first().is_some_and(|entry| {
        has(entry, "axiom") && has(entry, "angle") && !entry.name.contains(['=', '>', ':'])
    })
}

pub(super) fn read(text: &str) -> Result<Imported, ParseError> {
    let entries = entries(text);
    let (entry, others) = entries.split_first().ok_or_else(|| ParseError::new(ImportError::NoAxiom))?;
    let mut shape = LSystemShape::default();
    shape.notation = Notation::Fractint;
    let mut axiom = None;
    let mut rules: Vec<(char, String)> = Vec::new();
    for &(line, words) in &entry.lines {
        let symbols = |text: &str| text.to_uppercase().replace(|c: char| c.is_whitespace() || c == '#', "");
        if let Some(divisions) = after(words, "angle") {
            // The angle is given as the number of turns in a circle.
            shape.angle = 360.0 / number(divisions, line)?.max(1.0);
        } else if let Some(word) = after(words, "axiom") {
            axiom = Some(symbols(word));
        } else {
            let rule = symbols(words);
            let mut characters = rule.chars();
            let (Some(predecessor), Some('=')) = (characters.next(), characters.next()) else {
                return Err(ParseError::at(line, ImportError::NotAFractintLine));
            };
            // A second rule for a symbol goes on from the first.
            match rules.iter_mut().find(|(known, _)| *known == predecessor) {
                Some((_, successor)) => successor.push_str(characters.as_str()),
                None => rules.push((predecessor, characters.as_str().to_owned())),
            }
        }
    }
    let axiom =
        axiom.filter(|axiom| !axiom.is_empty()).ok_or_else(|| ParseError::new(ImportError::NoAxiom))?;
    shape.grammar = rules
        .iter()
        .fold(axiom + "\n", |text, (predecessor, successor)| format!("{text}{predecessor}={successor}\n"));

    let (mut species, mut notes) = plain_grammar::species_of(shape, false)?;
    species.name = entry.name.to_owned();
    if !others.is_empty() {
        let others = Excerpt::of(others.iter().map(|other| other.name.to_owned()));
        notes.insert(0, ImportNote::OnlyFirstEntry { name: entry.name.to_owned(), others });
    }
    Ok((species, notes))
}
