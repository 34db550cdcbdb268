//! One line of a grammar, read from left to right. Blanks between things are of no account.

use crate::Error;

#[derive(Clone, Copy)]
pub(super) struct Scanner<'a> {
    pub number: usize,
    line: &'a str,
    rest: &'a str,
}

impl<'a> Scanner<'a> {
    /// The lines that hold more than a comment, which begins with `#`.
    pub(super) fn lines(text: &'a str) -> impl Iterator<Item = Self> {
        let lines = (1..)
            .zip(text.lines())
            .map(|(number, line)| (number, line.split('#').next().unwrap_or_default()));
        lines
            .map(|(number, line)| Self { number, line, rest: line.trim_start() })
            .filter(|scanner| !scanner.is_done())
    }

    pub(super) fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    pub(super) fn rest(&self) -> &'a str {
        self.rest
    }

    fn pass(&mut self, bytes: usize) -> &'a str {
        let (passed, rest) = self.rest.split_at(bytes);
        self.rest = rest.trim_start();
        passed
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    pub(super) fn next(&mut self) -> Option<char> {
        self.peek().inspect(|c| _ = self.pass(c.len_utf8()))
    }

    /// Passes `sign` if it comes next.
    pub(super) fn take(&mut self, sign: &str) -> bool {
        // Books print a minus sign where programs have a hyphen.
        let found =
            [sign, if sign == "-" { "−" } else { sign }].into_iter().find(|sign| self.rest.starts_with(sign));
        found.map(|sign| self.pass(sign.len())).is_some()
    }

    pub(super) fn expect(&mut self, sign: &str) -> Result<(), Error> {
        if self.take(sign) { Ok(()) } else { Err(self.wanting(&format!("`{sign}`"))) }
    }

    pub(super) fn is_at_arrow(&self) -> bool {
        self.rest.starts_with("->") || self.rest.starts_with('→')
    }

    pub(super) fn name(&mut self) -> Option<&'a str> {
        let length = self.rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(self.rest.len());
        self.peek().is_some_and(char::is_alphabetic).then(|| self.pass(length))
    }

    pub(super) fn number(&mut self) -> Result<Option<f32>, Error> {
        let digits = |text: &str| text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len());
        let (start, mut length) = (*self, digits(self.rest));
        if length == 0 {
            return Ok(None);
        }
        let exponent = self.rest[length..]
            .strip_prefix(['e', 'E'])
            .map(|rest| rest.strip_prefix(['-', '+']).unwrap_or(rest));
        if let Some(exponent) = exponent.filter(|rest| digits(rest) > 0) {
            length = self.rest.len() - exponent.len() + digits(exponent);
        }
        let word = self.pass(length);
        word.parse().map(Some).map_err(|_| start.fault(format!("`{word}` is not a number")))
    }

    /// A fault at the present place.
    pub(super) fn fault(&self, problem: impl Into<String>) -> Error {
        Error::Grammar {
            line: self.number,
            column: self.line[..self.line.len() - self.rest.len()].chars().count() + 1,
            problem: problem.into(),
        }
    }

    pub(super) fn wanting(&self, wanted: &str) -> Error {
        self.fault(self.peek().map_or_else(
            || format!("the line ends where {wanted} should come"),
            |found| format!("`{found}` stands where {wanted} should"),
        ))
    }
}
