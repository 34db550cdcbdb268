//! The text of an L-system, as an axiom and rules.

use super::Notation;
use super::expression::{Expression, Names};
use super::scanner::Scanner;
use crate::Error;
use crate::random::{Purpose, Stream};

const MOST_ARGUMENTS: usize = 16;
const MOST_BYTES: usize = 1 << 18;

/// A symbol in a word. Its arguments are kept apart, in the order of the modules.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(4))]
pub(super) struct Module {
    pub symbol: u16,
    pub arity: u8,
    /// Whether a rule has made it anew, as against keeping it.
    pub young: bool,
}

impl Module {
    pub(super) fn is(self, symbol: u8) -> bool {
        self.symbol == u16::from(symbol)
    }

    pub(super) fn matches(self, other: Self) -> bool {
        (self.symbol, self.arity) == (other.symbol, other.arity)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Successor {
    pub modules: Vec<Module>,
    pub arguments: Vec<Expression>,
    pub line: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub left: Vec<Module>,
    pub subject: Module,
    pub right: Vec<Module>,
    pub condition: Option<Expression>,
    pub successor: Successor,
    /// Its weight among the rules that apply, if it is left to chance.
    pub weight: Option<f32>,
}

#[derive(Debug, Default)]
pub(super) struct Grammar {
    pub axiom: Successor,
    pub rules: Vec<Rule>,
    /// The symbols that contexts look past.
    pub ignored: Vec<u16>,
}

fn symbol(scanner: &mut Scanner<'_>) -> Result<Module, Error> {
    let start = *scanner;
    let symbol = scanner.next().map(|c| if c == '−' { '-' } else { c }).and_then(|c| u16::try_from(c).ok());
    symbol
        .map(|symbol| Module { symbol, arity: 0, young: true })
        .ok_or_else(|| start.wanting("a letter or a sign"))
}

/// The symbols up to one of `ends`, with `argument` called for each thing in the brackets after any.
fn modules(
    scanner: &mut Scanner<'_>,
    ends: &str,
    mut argument: impl FnMut(&mut Scanner<'_>) -> Result<(), Error>,
) -> Result<Vec<Module>, Error> {
    let mut modules = Vec::new();
    while let Some(next) = scanner.peek().filter(|&next| !ends.contains(next) && !scanner.is_at_arrow()) {
        if "(),".contains(next) {
            return Err(scanner.wanting("a symbol"));
        }
        let mut module = symbol(scanner)?;
        while scanner.take(if module.arity == 0 { "(" } else { "," }) {
            if usize::from(module.arity) == MOST_ARGUMENTS {
                return Err(scanner.fault(format!("a symbol may have {MOST_ARGUMENTS} arguments")));
            }
            argument(scanner)?;
            module.arity += 1;
        }
        if module.arity > 0 {
            scanner.expect(")")?;
        }
        modules.push(module);
    }
    Ok(modules)
}

/// Refuses a line whose square brackets, from the scanner's place on, do not pair up.
fn check_brackets(mut scanner: Scanner<'_>) -> Result<(), Error> {
    let mut open = Vec::new();
    while let (here, Some(next)) = (scanner, scanner.next()) {
        match next {
            '[' => open.push(here),
            ']' if open.pop().is_none() => return Err(here.fault("this `]` closes no `[`")),
            _ => {}
        }
    }
    open.pop().map_or(Ok(()), |here| Err(here.fault("this `[` is never closed")))
}

fn successor(scanner: &mut Scanner<'_>, names: Names<'_>) -> Result<Successor, Error> {
    check_brackets(*scanner)?;
    let mut arguments = Vec::new();
    let modules = modules(scanner, ":", |scanner| {
        Expression::parse(scanner, names).map(|argument| arguments.push(argument))
    })?;
    Ok(Successor { modules, arguments, line: scanner.number })
}

fn constant(scanner: &mut Scanner<'_>, constants: &[(String, f32)]) -> Result<f32, Error> {
    let start = *scanner;
    let value = Expression::parse(scanner, Names { parameters: &[], constants })?.value(
        &[],
        &mut Stream::new(0, Purpose::Branching, 0, 0),
        &mut Vec::new(),
    );
    Some(value).filter(|value| value.is_finite()).ok_or_else(|| start.fault(format!("this comes to {value}")))
}

/// `left < subject > right : condition -> successor : weight`
fn rule<'a>(scanner: &mut Scanner<'a>, constants: &[(String, f32)]) -> Result<Rule, Error> {
    let mut parameters: Vec<String> = Vec::new();
    let mut pattern = |scanner: &mut Scanner<'a>| {
        let start = *scanner;
        let found = modules(scanner, "<>:", |scanner| {
            let start = *scanner;
            let name = scanner.name().ok_or_else(|| start.wanting("the name of a parameter"))?;
            if parameters.iter().any(|own| own == name) {
                return Err(start.fault(format!("there are two parameters `{name}`")));
            }
            parameters.push(name.to_owned());
            Ok(())
        });
        found.map(|found| (found, start))
    };
    let (mut left, (mut subject, mut start)) = (Vec::new(), pattern(scanner)?);
    if scanner.take("<") {
        left = subject;
        (subject, start) = pattern(scanner)?;
    }
    let mut right = if scanner.take(">") { pattern(scanner)?.0 } else { Vec::new() };
    let &[subject] = &subject[..] else {
        return Err(start.fault("a rule rewrites one symbol; write any context as `A < B > C`"));
    };
    if subject.is(b'[') || subject.is(b']') {
        return Err(start.fault("a bracket cannot be rewritten"));
    }
    // A star stands for any context, and for no condition.
    [&mut left, &mut right].into_iter().for_each(|context| context.retain(|module| !module.is(b'*')));
    let names = Names { parameters: &parameters, constants };
    let condition =
        (scanner.take(":") && !scanner.take("*")).then(|| Expression::parse(scanner, names)).transpose()?;
    if !scanner.take("→") {
        scanner.expect("->")?;
    }
    let successor = successor(scanner, names)?;
    let (weighted, start) = (scanner.take(":"), *scanner);
    let weight = weighted.then(|| constant(scanner, constants)).transpose()?;
    if weight.is_some_and(|weight| weight < 0.0) {
        return Err(start.fault("a probability cannot be below zero"));
    }
    Ok(Rule { left, subject, right, condition, successor, weight })
}

/// Lparser rewrites by character, so brackets and digits are symbols like any other until the turtle reads them.
fn characters(scanner: &mut Scanner<'_>) -> Result<Successor, Error> {
    let mut modules = Vec::new();
    while !scanner.is_done() {
        modules.push(symbol(scanner)?);
    }
    Ok(Successor { modules, arguments: Vec::new(), line: scanner.number })
}

impl Grammar {
    /// `angle` is the value of that name.
    pub(super) fn parse(text: &str, notation: Notation, angle: f32) -> Result<Self, Error> {
        if text.len() > MOST_BYTES {
            return Err(Error::Limit(format!(
                "the grammar is longer than the limit of {} KB",
                MOST_BYTES >> 10
            )));
        }
        let (mut grammar, mut axiom, mut constants) =
            (Self::default(), None, vec![("angle".to_owned(), angle)]);
        for mut scanner in Scanner::lines(text) {
            let (start, line) = (scanner, &mut scanner);
            if notation == Notation::Lparser && axiom.is_none() {
                axiom = Some(characters(line)?);
            } else if notation == Notation::Lparser {
                let subject = symbol(line)?;
                line.expect("=")?;
                grammar.rules.push(Rule {
                    left: Vec::new(),
                    subject,
                    right: Vec::new(),
                    condition: None,
                    successor: characters(line)?,
                    weight: None,
                });
            } else if line.take("define ") {
                let name = line.name().ok_or_else(|| line.wanting("a name"))?;
                line.take("=");
                constants.push((name.to_owned(), constant(line, &constants)?));
            } else if line.take("ignore:") {
                grammar.ignored.extend(characters(line)?.modules.iter().map(|module| module.symbol));
            } else if axiom.is_none() && (line.take("axiom:") || line.take("ω:")) {
                axiom = Some(successor(line, Names { parameters: &[], constants: &constants })?);
            } else if ["->", "→"].iter().any(|arrow| line.rest().contains(arrow)) {
                grammar.rules.push(rule(line, &constants)?);
            } else if axiom.is_some() || line.rest().contains('=') {
                return Err(start
                    .fault("every line but the axiom is a rule, which needs an arrow, as in `A -> F[+A]A`"));
            } else {
                axiom = Some(successor(line, Names { parameters: &[], constants: &constants })?);
            }
            if !line.is_done() {
                return Err(line.wanting("the end of the line"));
            }
        }
        grammar.axiom = axiom.ok_or_else(|| Error::Grammar {
            line: 1,
            column: 1,
            problem: "there is no axiom; add a line with the word to start from".to_owned(),
        })?;
        for rule in &mut grammar.rules {
            let kept = rule.successor.modules.iter_mut().find(|module| module.symbol == rule.subject.symbol);
            kept.into_iter().for_each(|module| module.young = false);
        }
        Ok(grammar)
    }
}
