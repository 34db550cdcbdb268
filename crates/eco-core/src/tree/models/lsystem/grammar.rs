//! The parser: from the text of an L-system to its axiom and productions.

mod strays;

use super::expression::{Expression, Scope};
use super::hints::{GrammarHint, HintKind};
use super::scanner::Scanner;
use super::shape::Notation;
use super::statements::{self, Kind, Statement};
use super::typography::plain;
use crate::random::{Purpose, SubjectRng};
use crate::{Error, LimitError};

const MAX_ARGUMENTS: usize = 16;
pub(super) const MAX_BYTES: usize = 1 << 18;

/// A symbol in a word. Its arguments are stored in a separate array, in the order of the modules.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(align(4))]
pub(super) struct Module {
    pub symbol: u16,
    pub arity: u8,
    /// Whether the last pass created it, rather than keeping it.
    pub is_new: bool,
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
    pub predecessor: Module,
    pub right: Vec<Module>,
    pub condition: Option<Expression>,
    pub successor: Successor,
    /// Its weight among the rules that apply, if it is stochastic.
    pub weight: Option<f32>,
}

#[derive(Debug, Default)]
pub(super) struct Grammar {
    pub axiom: Successor,
    pub rules: Vec<Rule>,
    /// The symbols that context matching skips.
    pub ignored: Vec<u16>,
    pub hints: Vec<GrammarHint>,
}

fn symbol(scanner: &mut Scanner<'_>) -> Result<Module, Error> {
    let start = *scanner;
    let symbol = scanner.next().and_then(|c| u16::try_from(c).ok());
    symbol
        .map(|symbol| Module { symbol, arity: 0, is_new: true })
        .ok_or_else(|| start.expected_error("a letter or a sign"))
}

/// Parses modules up to one of `ends`, and calls `argument` to parse each of their arguments.
fn modules(
    scanner: &mut Scanner<'_>,
    ends: &str,
    mut argument: impl FnMut(&mut Scanner<'_>) -> Result<(), Error>,
) -> Result<Vec<Module>, Error> {
    let mut modules = Vec::new();
    while let Some(next) = scanner.peek().filter(|&next| !ends.contains(next) && !scanner.is_at_arrow()) {
        if "(),".contains(next) {
            return Err(scanner.expected_error("a symbol"));
        }
        let mut module = symbol(scanner)?;
        while scanner.eat(if module.arity == 0 { "(" } else { "," }) {
            if usize::from(module.arity) == MAX_ARGUMENTS {
                return Err(scanner.error(format!("a symbol may have {MAX_ARGUMENTS} arguments")));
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

/// Checks that the square brackets in the rest of the line are balanced.
fn check_brackets(mut scanner: Scanner<'_>) -> Result<(), Error> {
    let mut open = Vec::new();
    while let (here, Some(next)) = (scanner, scanner.next()) {
        match next {
            '[' => open.push(here),
            ']' if open.pop().is_none() => return Err(here.error("this `]` closes no `[`")),
            _ => {}
        }
    }
    open.pop().map_or(Ok(()), |here| Err(here.error("this `[` is never closed")))
}

fn successor(scanner: &mut Scanner<'_>, scope: Scope<'_>) -> Result<Successor, Error> {
    check_brackets(*scanner)?;
    let mut arguments = Vec::new();
    let modules = modules(scanner, ":", |scanner| {
        Expression::parse(scanner, scope).map(|argument| arguments.push(argument))
    })?;
    Ok(Successor { modules, arguments, line: scanner.line_number })
}

fn constant(scanner: &mut Scanner<'_>, constants: &[(String, f32)]) -> Result<f32, Error> {
    let start = *scanner;
    let value = Expression::parse(scanner, Scope { parameters: &[], constants })?.evaluate(
        &[],
        &mut SubjectRng::new(0, Purpose::Branching, 0, 0),
        &mut Vec::new(),
    );
    Some(value).filter(|value| value.is_finite()).ok_or_else(|| start.error(format!("this comes to {value}")))
}

/// `left < predecessor > right : condition -> successor : weight`
fn rule<'a>(scanner: &mut Scanner<'a>, constants: &[(String, f32)]) -> Result<Rule, Error> {
    let mut parameters: Vec<String> = Vec::new();
    let mut pattern = |scanner: &mut Scanner<'a>| {
        let start = *scanner;
        let found = modules(scanner, "<>:", |scanner| {
            let start = *scanner;
            let name = scanner.name().ok_or_else(|| start.expected_error("the name of a parameter"))?;
            if parameters.iter().any(|known| known == name) {
                return Err(start.error(format!("there are two parameters `{name}`")));
            }
            parameters.push(name.to_owned());
            Ok(())
        });
        found.map(|found| (found, start))
    };
    let mut left = Vec::new();
    let (mut predecessor, mut start) = pattern(scanner)?;
    if scanner.eat("<") {
        left = predecessor;
        (predecessor, start) = pattern(scanner)?;
    }
    let mut right = if scanner.eat(">") { pattern(scanner)?.0 } else { Vec::new() };
    let &[predecessor] = &predecessor[..] else {
        return Err(start.error("a rule rewrites one symbol; write any context as `A < B > C`"));
    };
    if predecessor.is(b'[') || predecessor.is(b']') {
        return Err(start.error("a bracket cannot be rewritten"));
    }
    // A star stands for any context, and for no condition.
    [&mut left, &mut right].into_iter().for_each(|context| context.retain(|module| !module.is(b'*')));
    let scope = Scope { parameters: &parameters, constants };
    let condition =
        (scanner.eat(":") && !scanner.eat("*")).then(|| Expression::parse(scanner, scope)).transpose()?;
    if !scanner.eat("→") {
        return Err(scanner.expected_error("the arrow"));
    }
    let successor = successor(scanner, scope)?;
    let weighted = scanner.eat(":");
    let start = *scanner;
    let weight = weighted.then(|| constant(scanner, constants)).transpose()?;
    if weight.is_some_and(|weight| weight < 0.0) {
        return Err(start.error("a probability cannot be below zero"));
    }
    Ok(Rule { left, predecessor, right, condition, successor, weight })
}

/// Lparser and Fractint rewrite by character, so brackets and digits are symbols like any other until the turtle reads
/// them.
fn characters(scanner: &mut Scanner<'_>) -> Result<Successor, Error> {
    let mut modules = Vec::new();
    while !scanner.is_done() {
        modules.push(symbol(scanner)?);
    }
    Ok(Successor { modules, arguments: Vec::new(), line: scanner.line_number })
}

/// What `parse` makes of a statement's text, which it must use up.
fn whole<T>(
    line: usize,
    text: &str,
    parse: impl FnOnce(&mut Scanner<'_>) -> Result<T, Error>,
) -> Result<T, Error> {
    let mut scanner = Scanner::new(line, text);
    let parsed = parse(&mut scanner)?;
    if scanner.is_done() { Ok(parsed) } else { Err(scanner.expected_error("the end of the line")) }
}

fn definition(scanner: &mut Scanner<'_>, constants: &[(String, f32)]) -> Result<(String, f32), Error> {
    let name = scanner.name().ok_or_else(|| scanner.expected_error("a name"))?;
    scanner.eat("=");
    Ok((name.to_owned(), constant(scanner, constants)?))
}

impl Grammar {
    /// Parses a grammar. `angle` is the value of the predefined constant of that name.
    pub(super) fn parse(text: &str, notation: Notation, angle: f32) -> Result<Self, Error> {
        if text.len() > MAX_BYTES {
            return Err(LimitError::GrammarLength { limit_bytes: MAX_BYTES }.into());
        }
        let mut grammar = Self::default();
        let axiom = if notation == Notation::Sylva {
            grammar.add_statements(text, angle)
        } else {
            grammar.add_character_rules(text)
        };
        grammar.axiom = axiom?.ok_or_else(|| Error::Grammar {
            line: 1,
            column: 1,
            problem: "there is no axiom; add a line with the word to start from".to_owned(),
        })?;
        for rule in &mut grammar.rules {
            let kept =
                rule.successor.modules.iter_mut().find(|module| module.symbol == rule.predecessor.symbol);
            kept.into_iter().for_each(|module| module.is_new = false);
        }
        Ok(grammar)
    }

    pub(super) fn successors(&self) -> impl Iterator<Item = &Successor> {
        self.rules.iter().map(|rule| &rule.successor).chain([&self.axiom])
    }

    /// Adds rules such as `A=F[+A]`, and returns the axiom, which is the first line.
    fn add_character_rules(&mut self, text: &str) -> Result<Option<Successor>, Error> {
        let mut axiom = None;
        for (number, line) in (1..).zip(text.lines()) {
            let line: String = line.chars().take_while(|&c| c != '#').map(plain).collect();
            let scanner = &mut Scanner::new(number, &line);
            if scanner.is_done() {
                continue;
            }
            if axiom.is_none() {
                axiom = Some(characters(scanner)?);
                continue;
            }
            let predecessor = symbol(scanner)?;
            scanner.expect("=")?;
            let successor = characters(scanner)?;
            self.rules.push(Rule {
                left: Vec::new(),
                predecessor,
                right: Vec::new(),
                condition: None,
                successor,
                weight: None,
            });
        }
        Ok(axiom)
    }

    /// Adds the statements of Sylva's notation, and returns the axiom.
    fn add_statements(&mut self, text: &str, angle: f32) -> Result<Option<Successor>, Error> {
        let statements = statements::split(text, &mut self.hints);
        let mut axiom = None;
        let mut considered = None;
        let mut constants = vec![("angle".to_owned(), angle)];
        // Beside a plain `define` or `ignore:`, one with a `#` has been commented out.
        let is_plain =
            |kind: Kind| statements.iter().any(|statement| statement.kind == kind && !statement.is_directive);
        let [has_plain_define, has_plain_ignore] = [Kind::Define, Kind::Ignore].map(is_plain);
        for statement @ &Statement { kind, line, ref text, is_directive, ref unlabelled, .. } in &statements {
            let mut hint = |kind: HintKind| self.hints.push(GrammarHint { line, column: 1, kind });
            let symbols = || {
                whole(line, text, characters)
                    .map(|word| word.modules.iter().map(|module| module.symbol).collect::<Vec<_>>())
            };
            match kind {
                Kind::Define => {
                    let parsed = whole(line, text, |scanner| definition(scanner, &constants));
                    let is_known = |name: &String| constants.iter().any(|(known, _)| known == name);
                    match parsed {
                        Ok((name, _)) if is_directive && has_plain_define && is_known(&name) => {
                            hint(HintKind::DirectiveIsComment)
                        }
                        Err(_) if is_directive => hint(HintKind::DirectiveIsComment),
                        parsed => constants.push(parsed?),
                    }
                }
                Kind::Ignore if is_directive && has_plain_ignore => hint(HintKind::DirectiveIsComment),
                Kind::Ignore => self.ignored.extend(symbols()?),
                Kind::Consider => considered = Some(symbols()?),
                Kind::Settings { .. } => hint(HintKind::SettingsNotApplied),
                Kind::Rule => {
                    let parse = |text: &String| whole(line, text, |scanner| rule(scanner, &constants));
                    self.rules.push(parse(text).or_else(|error| {
                        unlabelled
                            .as_ref()
                            .and_then(|text| parse(text).ok())
                            .ok_or_else(|| statement.locate(error))
                    })?);
                }
                Kind::Axiom | Kind::Word if axiom.is_none() => {
                    let scope = Scope { parameters: &[], constants: &constants };
                    let parsed = whole(line, text, |scanner| successor(scanner, scope));
                    axiom = Some(parsed.map_err(|error| statement.locate(error))?);
                }
                Kind::Axiom | Kind::Word => {
                    let problem =
                        "every line but the axiom is a rule, which needs an arrow, as in `A -> F[+A]A`";
                    return Err(Scanner::new(line, text).error(problem));
                }
            }
        }
        self.axiom = axiom.clone().unwrap_or_default();
        if let Some(considered) = considered {
            let modules = self.successors().flat_map(|successor| &successor.modules);
            let others = modules.filter(|module| {
                !module.is(b'[') && !module.is(b']') && !considered.contains(&module.symbol)
            });
            self.ignored = others
                .map(|module| module.symbol)
                .collect::<std::collections::BTreeSet<_>>()
                .into_iter()
                .collect();
        }
        self.hints.extend(strays::stray_characters(self, &statements));
        Ok(axiom)
    }
}
