//! A parser of Python's literals: numbers, strings, booleans, tuples, lists and dictionaries. Nothing is ever run.

use std::collections::BTreeMap;

use crate::message::{ImportError, ParseError};

const MAX_DEPTH: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Literal {
    /// `True` is 1 and `False` 0.
    Number(f32),
    Text(String),
    List(Vec<Literal>),
    None,
}

/// Each value with its line, by its name.
pub(super) type Dictionary = BTreeMap<String, (Literal, usize)>;

struct Parser<'a> {
    rest: &'a str,
    line: usize,
}

impl<'a> Parser<'a> {
    fn advance(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.line += taken.matches('\n').count();
        self.rest = rest;
        taken
    }

    fn skip_blanks_and_comments(&mut self) {
        loop {
            self.advance(self.rest.len() - self.rest.trim_start().len());
            if !self.rest.starts_with('#') {
                return;
            }
            self.advance(self.rest.find('\n').unwrap_or(self.rest.len()));
        }
    }

    fn eat(&mut self, token: &str) -> bool {
        self.skip_blanks_and_comments();
        let is_there = self.rest.starts_with(token);
        self.advance(if is_there { token.len() } else { 0 });
        is_there
    }

    fn error(&self) -> ParseError {
        let found = self.rest.lines().next().unwrap_or_default().chars().take(30).collect();
        ParseError::at(self.line, ImportError::NotALiteral { found })
    }

    fn word(&self) -> &'a str {
        &self.rest[..self
            .rest
            .find(|c: char| !c.is_alphanumeric() && !"_.+-".contains(c))
            .unwrap_or(self.rest.len())]
    }

    fn string(&mut self) -> Option<String> {
        let quote = ["\"\"\"", "'''", "\"", "'"].into_iter().find(|quote| self.eat(quote))?;
        let text = self.advance(self.rest.find(quote).unwrap_or(self.rest.len())).to_owned();
        self.eat(quote);
        Some(text)
    }

    fn value(&mut self, depth: usize) -> Result<Literal, ParseError> {
        if let Some(text) = self.string() {
            return Ok(Literal::Text(text));
        }
        if let Some((_, close)) =
            [("(", ")"), ("[", "]")].into_iter().find(|(open, _)| depth < MAX_DEPTH && self.eat(open))
        {
            let mut items = Vec::new();
            self.items(close, |parser| parser.value(depth + 1).map(|item| items.push(item)))?;
            return Ok(Literal::List(items));
        }
        let value = match self.word() {
            "True" | "true" => Literal::Number(1.0),
            "False" | "false" => Literal::Number(0.0),
            "None" | "null" => Literal::None,
            word => Literal::Number(
                word.parse().ok().filter(|number: &f32| number.is_finite()).ok_or_else(|| self.error())?,
            ),
        };
        self.advance(self.word().len());
        Ok(value)
    }

    /// Parses items, with commas between them, up to `close`.
    fn items(
        &mut self,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Result<(), ParseError>,
    ) -> Result<(), ParseError> {
        while !self.eat(close) {
            item(self)?;
            if !self.eat(",") && !self.rest.starts_with(close) {
                return Err(self.error());
            }
        }
        Ok(())
    }
}

/// The first dictionary in `text`, or else the assignments `op.name = value` of a preset that Blender has saved.
pub(super) fn read(text: &str) -> Result<Dictionary, ParseError> {
    let mut parser = Parser { rest: text, line: 1 };
    let mut entries = Dictionary::new();
    while !parser.rest.is_empty() {
        if parser.string().is_some() {
            continue;
        }
        if parser.eat("{") {
            parser.items("}", |parser| {
                let name = parser.string().filter(|_| parser.eat(":")).ok_or_else(|| parser.error())?;
                let line = parser.line;
                parser.value(0).map(|value| _ = entries.insert(name, (value, line)))
            })?;
            break;
        }
        let word =
            parser.advance(parser.word().len().max(parser.rest.chars().next().map_or(0, char::len_utf8)));
        if let Some(name) = word.strip_prefix("op.").filter(|_| parser.eat("=")) {
            let line = parser.line;
            entries.insert(name.to_owned(), (parser.value(0)?, line));
        }
    }
    Ok(entries)
}
