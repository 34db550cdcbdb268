//! Splits a grammar into statements, and rewrites the ways in which books print them into the one that the parser
//! knows. What is taken out is replaced by blanks, so errors keep their columns.

use std::ops::Range;

use super::hints::{GrammarHint, HintKind};
use super::typography::plain;
use crate::Error;

const AXIOM_KEYWORDS: [&str; 7] = ["axiom", "ω", "w", "omega", "start", "initiator", "premise"];
const RULE_KEYWORDS: [&str; 4] = ["rule", "rules", "production", "productions"];
const IDLE_KEYWORDS: [&str; 5] = ["variables", "constants", "alphabet", "lsystem", "endlsystem"];
const DEPTH_KEYWORDS: [&str; 4] = ["n", "depth", "iterations", "derivation length"];
const ANGLE_KEYWORDS: [&str; 3] = ["δ", "delta", "angle"];

/// A line that has no arrow and begins with one of these goes on from the line above.
const CONTINUING_SYMBOLS: &str = "[]{}+-&^/\\|!$";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Define,
    Ignore,
    Consider,
    Axiom,
    /// Its arrow is `→`.
    Rule,
    /// A line that says nothing of its kind, which may be the axiom.
    Word,
    /// A caption's `n = 5, δ = 25°`.
    Settings {
        depth: Option<f32>,
        angle: Option<f32>,
    },
}

pub(super) struct Statement {
    pub kind: Kind,
    pub line: usize,
    /// Without its keyword.
    pub text: String,
    /// Whether it began with `#`, so that it may be a comment after all.
    pub is_directive: bool,
    /// For a rule that begins as `p:` does, the rule without that, in case it is a label and not the predecessor.
    pub unlabelled: Option<String>,
    /// Each further line that it goes on in, with the number of its characters before that line.
    continuations: Vec<(usize, usize)>,
}

impl Statement {
    /// Moves an error in its text to the line on which that part was written.
    pub fn locate(&self, error: Error) -> Error {
        let Error::Grammar { line, column, problem } = error else { return error };
        let (line, before) =
            self.continuations.iter().copied().rfind(|&(_, before)| before < column).unwrap_or((line, 0));
        Error::Grammar { line, column: column - before, problem }
    }
}

/// A line as characters, so that positions are columns.
#[derive(Clone)]
struct Line(Vec<char>);

impl Line {
    fn text(&self, range: Range<usize>) -> String {
        self.0[range].iter().collect::<String>().trim().to_owned()
    }

    fn whole(&self) -> String {
        self.0.iter().collect::<String>().trim_end().to_owned()
    }

    fn find(&self, token: &str, from: usize) -> Option<Range<usize>> {
        let token: Vec<char> = token.chars().collect();
        let at = from + self.0[from..].windows(token.len()).position(|window| window == token)?;
        Some(at..at + token.len())
    }

    fn start(&self) -> usize {
        self.0.iter().position(|c| !c.is_whitespace()).unwrap_or(self.0.len())
    }

    /// Each position with the depth of the parentheses round it.
    fn depths(&self) -> impl Iterator<Item = (usize, char, i32)> {
        self.0.iter().enumerate().scan(0, |depth, (at, &c)| {
            *depth += i32::from(c == '(') - i32::from(c == ')');
            Some((at, c, *depth))
        })
    }

    /// The words before the first `:` or `=`, in lower case, and the position after that sign.
    fn keyword(&self) -> Option<(String, usize)> {
        let end = self.0.iter().position(|&c| !(c.is_alphanumeric() || c.is_whitespace() || c == '_'))?;
        matches!(self.0[end], ':' | '=').then(|| (self.text(0..end).to_lowercase(), end + 1))
    }

    /// Blanks `word` and returns true, if the line begins with it and then a blank.
    fn take_word(&mut self, word: &str) -> bool {
        let range = self.start()..self.start() + word.len();
        let is_there = self.0.get(range.end).is_some_and(|c| c.is_whitespace())
            && self.text(range.clone()).eq_ignore_ascii_case(word);
        if is_there {
            self.0[range].fill(' ');
        }
        is_there
    }

    fn plain_arrow(&self, from: usize) -> Option<Range<usize>> {
        let is_arrow = |&at: &usize| self.0[at] == '→' || self.0[at..].starts_with(&['-', '>']);
        (from..self.0.len()).find(is_arrow).map(|at| at..at + if self.0[at] == '→' { 1 } else { 2 })
    }

    /// The arrow of a rule, however it is drawn.
    fn arrow(&self) -> Option<Range<usize>> {
        if let Some(mut arrow) = self.plain_arrow(0) {
            // A longer shaft is part of the arrow, unless the dash is the predecessor or the context.
            let shaft = self.0[..arrow.start].iter().rev().take_while(|&&c| c == '-').count();
            let before = self.text(0..arrow.start - shaft);
            arrow.start -= if before.is_empty() || before.ends_with(['<', '>']) {
                shaft.saturating_sub(1)
            } else {
                shaft
            };
            return Some(arrow);
        }
        ["::=", "==>", "=>", ":="].iter().find_map(|token| self.find(token, 0)).or_else(|| {
            // A condition may compare with `=` too, so after one the last is the arrow.
            let mut signs = self.depths().filter(|&(_, c, depth)| c == '=' && depth == 0).map(|(at, ..)| at);
            let first = signs.next()?;
            let at = if self.0[..first].contains(&':') { signs.last().unwrap_or(first) } else { first };
            Some(at..at + 1)
        })
    }

    /// Takes out a probability that is printed by the arrow, as in `F -(0.33)→` or `F →(0.33)`.
    fn take_probability(&mut self, arrow: &Range<usize>) -> Option<String> {
        let is_part = |c: &&char| c.is_ascii_digit() || "./() ".contains(**c);
        let as_probability = |text: String| {
            let number = text.trim_matches(['(', ')', ' ']).to_owned();
            let is_fraction = number
                .split_once('/')
                .is_some_and(|(above, below)| above.parse::<u32>().and(below.parse::<u32>()).is_ok());
            (is_fraction || (number.contains('.') && number.parse::<f32>().is_ok())).then_some(number)
        };
        let mut range =
            arrow.start - self.0[..arrow.start].iter().rev().take_while(is_part).count()..arrow.start;
        // The bracket that closes the predecessor's parameters is not the probability's.
        range.start += self.0[range.clone()].iter().take_while(|&&c| c == ')').count();
        let has_condition = self.0[..arrow.start].contains(&':');
        let mut found = as_probability(self.text(range.clone()))
            .filter(|_| !has_condition && !self.text(0..range.start).is_empty());
        if found.is_some()
            && range.start > 0
            && self.0[range.start - 1] == '-'
            && !self.text(0..range.start - 1).is_empty()
        {
            range.start -= 1;
        }
        if found.is_none() && self.text(arrow.end..self.0.len()).starts_with('(') {
            range = arrow.end..self.find(")", arrow.end)?.end;
            found = as_probability(self.text(range.clone()));
        }
        found.inspect(|_| self.0[range].fill(' '))
    }

    /// The rules of a line such as `(A → AB), (B → A)`, each at its own columns.
    fn split_rules(&self) -> Vec<Self> {
        const MAX_RULES: usize = 64;
        let has_several = self.plain_arrow(0).and_then(|first| self.plain_arrow(first.end)).is_some();
        let breaks = self
            .depths()
            .filter(|&(_, c, depth)| has_several && depth == 0 && matches!(c, ',' | ';'))
            .map(|(at, ..)| at);
        let mut start = 0;
        let part = |end: usize| {
            let mut part = Self(self.0[..end].to_vec());
            part.0[..start].fill(' ');
            start = end + 1;
            let first = part.start();
            let closing = part.depths().skip(first).find(|&(.., depth)| depth == 0).map(|(at, ..)| at);
            if let Some(last) =
                closing.filter(|&last| part.0[first] == '(' && part.text(last + 1..end).is_empty())
            {
                part.0[first] = ' ';
                part.0[last] = ' ';
            }
            part
        };
        breaks
            .take(MAX_RULES)
            .chain([self.0.len()])
            .map(part)
            .filter(|part| part.start() < part.0.len())
            .collect()
    }

    /// Blanks a number such as `(1)`, `1.` or `1)` before a rule.
    fn take_numbering(&mut self) {
        let start = self.start();
        let end = start + self.0[start..].iter().take_while(|c| !c.is_whitespace()).count();
        let word = self.text(start..end);
        if word
            .strip_suffix([')', '.'])
            .is_some_and(|rest| rest.trim_start_matches('(').parse::<u16>().is_ok())
        {
            self.0[start..end].fill(' ');
        }
    }

    fn settings(&self) -> Option<Kind> {
        let mut depth = None;
        let mut angle = None;
        for item in self.whole().to_lowercase().split([',', ';']) {
            let (name, value) = item.split_once(['=', ':'])?;
            let value: f32 = value.trim().parse().ok()?;
            match name.trim() {
                name if DEPTH_KEYWORDS.contains(&name) => depth = Some(value),
                name if ANGLE_KEYWORDS.contains(&name) => angle = Some(value),
                _ => return None,
            }
        }
        Some(Kind::Settings { depth, angle })
    }
}

/// A line in plain characters and without its comments, and whether it is a directive such as `#define`.
fn clean(number: usize, text: &str, hints: &mut Vec<GrammarHint>) -> (Line, bool) {
    let mut line = Line(text.chars().map(plain).collect());
    let start = line.start();
    let lower = line.text(start..line.0.len()).to_lowercase();
    let is_directive =
        lower.strip_prefix("#define").is_some_and(|rest| rest.starts_with(char::is_whitespace))
            || ["#ignore", "#consider"]
                .iter()
                .any(|word| lower.strip_prefix(word).is_some_and(|rest| rest.trim_start().starts_with(':')));
    if is_directive {
        line.0[start] = ' ';
    }
    if let Some(comment) = line.find("#", 0) {
        if comment.start > start && line.0.get(comment.end) == Some(&'(') {
            hints.push(GrammarHint { line: number, column: comment.end, kind: HintKind::WidthIsComment });
        }
        line.0.truncate(comment.start);
    }
    let mut from = 0;
    while let Some((open, close)) =
        line.find("/* ", from).and_then(|open| Some((open.start, line.find("*/", open.end)?.end)))
    {
        line.0[open..close].fill(' ');
        from = close;
    }
    let in_expression: Vec<bool> = line.depths().map(|(.., depth)| depth > 0).collect();
    for (at, is_in_expression) in in_expression.into_iter().enumerate().skip(1) {
        match line.0[at] {
            '°' | '◦' | 'º' | '˚' if line.0[at - 1].is_ascii_digit() => line.0[at] = ' ',
            '·' if is_in_expression => line.0[at] = '*',
            _ => {}
        }
    }
    (line, is_directive)
}

fn rule(mut line: Line, number: usize) -> Option<Statement> {
    line.take_numbering();
    let mut short_label = None;
    if let Some((label, end)) = line
        .keyword()
        .filter(|&(_, end)| line.0[end - 1] == ':' && line.arrow().is_some_and(|arrow| arrow.start >= end))
    {
        match label.chars().count() {
            0 => {}
            1 => short_label = Some(0..end),
            _ => line.0[..end].fill(' '),
        }
    }
    let canonical = |mut line: Line| {
        let arrow = line.arrow()?;
        let probability = line.take_probability(&arrow);
        line.0[arrow.clone()].fill(' ');
        line.0[arrow.start] = '→';
        Some(line.whole() + &probability.map(|weight| format!(" : {weight}")).unwrap_or_default())
    };
    let unlabelled = short_label.and_then(|label| {
        let mut line = line.clone();
        line.0[label].fill(' ');
        canonical(line)
    });
    Some(Statement {
        kind: Kind::Rule,
        line: number,
        text: canonical(line)?,
        is_directive: false,
        unlabelled,
        continuations: Vec::new(),
    })
}

/// The statements of a grammar in Sylva's notation.
pub(super) fn split(text: &str, hints: &mut Vec<GrammarHint>) -> Vec<Statement> {
    let mut statements: Vec<Statement> = Vec::new();
    for (number, text) in (1..).zip(text.lines()) {
        let (mut line, is_directive) = clean(number, text, hints);
        let (keyword, end) = line.keyword().unwrap_or_else(|| (line.text(0..line.0.len()).to_lowercase(), 0));
        let keyword = keyword.as_str();
        let has_arrow = line.plain_arrow(0).is_some();
        let has_axiom = statements.iter().any(|statement| statement.kind == Kind::Axiom);
        let names_axiom = AXIOM_KEYWORDS.contains(&keyword)
            && end > 0
            && !has_arrow
            && (keyword != "w" || (line.0[end - 1] == ':' && !has_axiom));
        let kind = match keyword {
            _ if IDLE_KEYWORDS.contains(&keyword) => continue,
            _ if line.take_word("define") => Some(Kind::Define),
            "ignore" | "consider" if end > 0 => {
                Some(if keyword == "ignore" { Kind::Ignore } else { Kind::Consider })
            }
            _ if names_axiom || (!has_arrow && line.take_word("axiom")) => Some(Kind::Axiom),
            _ => line.settings(),
        };
        if (kind.is_some() && kind != Some(Kind::Define)) || RULE_KEYWORDS.contains(&keyword) {
            line.0[..end].fill(' ');
        }
        let statement = |kind: Kind, line: &Line| Statement {
            kind,
            line: number,
            text: line.whole(),
            is_directive,
            unlabelled: None,
            continuations: Vec::new(),
        };
        if let Some(kind) = kind {
            statements.push(statement(kind, &line));
            continue;
        }
        for part in line.split_rules() {
            let is_continued = |above: &&mut Statement| {
                let is_open = above.text.matches('[').count() > above.text.matches(']').count();
                matches!(above.kind, Kind::Rule | Kind::Axiom)
                    && (is_open || CONTINUING_SYMBOLS.contains(part.0[part.start()]))
            };
            match (
                rule(part.clone(), number),
                statements.last_mut().filter(|_| part.arrow().is_none()).filter(is_continued),
            ) {
                (Some(rule), _) => statements.push(rule),
                (None, Some(above)) => {
                    above.continuations.push((number, above.text.chars().count()));
                    for text in [&mut above.text].into_iter().chain(&mut above.unlabelled) {
                        text.push_str(&part.whole());
                    }
                }
                (None, None) => statements.push(statement(Kind::Word, &part)),
            }
        }
    }
    statements
}
