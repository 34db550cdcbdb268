//! The lexer: scans one line of a grammar from left to right, skipping whitespace.

use crate::Error;

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub line_number: usize,
    line: &'a str,
    rest: &'a str,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(line_number: usize, line: &'a str) -> Self {
        Self { line_number, line, rest: line.trim_start() }
    }

    pub(super) fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    fn advance(&mut self, bytes: usize) -> &'a str {
        let (consumed, rest) = self.rest.split_at(bytes);
        self.rest = rest.trim_start();
        consumed
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    pub(super) fn next(&mut self) -> Option<char> {
        self.peek().inspect(|c| _ = self.advance(c.len_utf8()))
    }

    /// Consumes `token` if it comes next.
    pub(super) fn eat(&mut self, token: &str) -> bool {
        let is_next = self.rest.starts_with(token);
        if is_next {
            self.advance(token.len());
        }
        is_next
    }

    pub(super) fn expect(&mut self, token: &str) -> Result<(), Error> {
        if self.eat(token) { Ok(()) } else { Err(self.expected_error(&format!("`{token}`"))) }
    }

    pub(super) fn is_at_arrow(&self) -> bool {
        self.rest.starts_with("->") || self.rest.starts_with('→')
    }

    pub(super) fn name(&mut self) -> Option<&'a str> {
        let length = self.rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(self.rest.len());
        self.peek().is_some_and(char::is_alphabetic).then(|| self.advance(length))
    }

    pub(super) fn number(&mut self) -> Result<Option<f32>, Error> {
        let digits = |text: &str| text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len());
        let start = *self;
        let mut length = digits(self.rest);
        if length == 0 {
            return Ok(None);
        }
        let exponent = self.rest[length..]
            .strip_prefix(['e', 'E'])
            .map(|rest| rest.strip_prefix(['-', '+']).unwrap_or(rest));
        if let Some(exponent) = exponent.filter(|rest| digits(rest) > 0) {
            length = self.rest.len() - exponent.len() + digits(exponent);
        }
        let word = self.advance(length);
        word.parse().map(Some).map_err(|_| start.error(format!("`{word}` is not a number")))
    }

    /// A syntax error at the current position.
    pub(super) fn error(&self, problem: impl Into<String>) -> Error {
        Error::Grammar {
            line: self.line_number,
            column: self.line[..self.line.len() - self.rest.len()].chars().count() + 1,
            problem: problem.into(),
        }
    }

    pub(super) fn expected_error(&self, expected: &str) -> Error {
        self.error(self.peek().map_or_else(
            || format!("the line ends where {expected} should come"),
            |found| format!("`{found}` stands where {expected} should"),
        ))
    }
}
