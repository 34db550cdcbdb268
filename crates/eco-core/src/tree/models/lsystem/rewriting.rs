//! Derivation: parallel rewriting with context-sensitive, parametric and stochastic rules, within limits on
//! size and time.

use super::grammar::{Grammar, Module, Rule, Successor};
use super::shape::Notation;
use crate::Error;
use crate::random::{Purpose, SubjectRng};
use crate::tree::skeleton::Skeleton;

/// The limit on the symbols in a word.
const MAX_SYMBOLS: usize = 16_000_000;

/// The limit on the operations of all passes together, which bounds the time of a grammar that grows slowly.
const MAX_WORK: usize = 4 * MAX_SYMBOLS;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Word {
    pub modules: Vec<Module>,
    pub arguments: Vec<f32>,
}

/// Lookup tables for context matching in a word.
#[derive(Default)]
struct ContextIndex {
    /// Where each module's arguments begin.
    arguments: Vec<u32>,
    /// For each bracket, the index of the matching one.
    matching_brackets: Vec<u32>,
}

impl ContextIndex {
    fn of(word: &Word) -> Self {
        let starts = word
            .modules
            .iter()
            .scan(0, |next, module| Some(std::mem::replace(next, *next + u32::from(module.arity))));
        let mut matching_brackets = (0..word.modules.len() as u32).collect::<Vec<_>>();
        let mut open = Vec::new();
        for (index, module) in word.modules.iter().enumerate() {
            if module.is(b'[') {
                open.push(index);
            } else if let Some(opening) = open.pop_if(|_| module.is(b']')) {
                matching_brackets.swap(index, opening);
            }
        }
        Self { arguments: starts.collect(), matching_brackets }
    }
}

struct Pass<'a> {
    grammar: &'a Grammar,
    word: &'a Word,
    context: ContextIndex,
    rng: SubjectRng,
    /// The values of the formal parameters of the rule that is being tried.
    values: Vec<f32>,
    stack: Vec<f32>,
    work: usize,
}

impl<'a> Pass<'a> {
    fn arguments_of(&self, index: usize) -> &'a [f32] {
        &self.word.arguments[self.context.arguments[index] as usize..]
            [..usize::from(self.word.modules[index].arity)]
    }

    /// Matches the left context, which lies on the path to the root: it skips whole branches, and leaves the
    /// module's own.
    fn match_left(&mut self, pattern: &[Module], mut at: usize) -> Option<()> {
        for &expected in pattern.iter().rev() {
            loop {
                at = at.checked_sub(1)?;
                self.work += 1;
                match self.word.modules[at] {
                    module if module.is(b']') => at = self.context.matching_brackets[at] as usize,
                    module if module.is(b'[') || self.grammar.ignored.contains(&module.symbol) => {}
                    module if module.matches(expected) => break,
                    _ => return None,
                }
            }
            self.values.splice(0..0, self.arguments_of(at).iter().copied());
        }
        Some(())
    }

    /// Matches the right context, which skips branches that the pattern does not enter, and ends with the
    /// module's own.
    fn match_right(&mut self, pattern: &[Module], mut at: usize) -> Option<()> {
        for &expected in pattern {
            loop {
                at += 1;
                self.work += 1;
                match *self.word.modules.get(at)? {
                    module if module.matches(expected) && !self.grammar.ignored.contains(&module.symbol) => {
                        break;
                    }
                    module if module.is(b'[') => at = self.context.matching_brackets[at] as usize,
                    module
                        if !module.is(b']')
                            && (expected.is(b']') || self.grammar.ignored.contains(&module.symbol)) => {}
                    _ => return None,
                }
            }
            self.values.extend(self.arguments_of(at));
        }
        Some(())
    }

    /// Whether a rule applies to the module at `index`. If so, `values` holds the values of its parameters.
    fn applies(&mut self, rule: &Rule, index: usize, module_arguments: &[f32]) -> bool {
        self.work += 1 + rule.condition.as_ref().map_or(0, |condition| condition.cost());
        self.values.clear();
        self.values.extend(module_arguments);
        rule.predecessor.matches(self.word.modules[index])
            && self
                .match_left(&rule.left, index)
                .and_then(|()| self.match_right(&rule.right, index))
                .is_some()
            && rule.condition.as_ref().is_none_or(|condition| {
                condition.evaluate(&self.values, &mut self.rng, &mut self.stack) != 0.0
            })
    }

    /// The first rule that applies wins. If it has a weight, one of the weighted rules that apply is picked
    /// by reservoir sampling.
    fn choose(&mut self, rules: &[&'a Rule], index: usize, module_arguments: &[f32]) -> Option<&'a Rule> {
        let mut chosen = None;
        let mut total = 0.0;
        for &rule in rules {
            if (rule.weight.is_some() || chosen.is_none()) && self.applies(rule, index, module_arguments) {
                let Some(weight) = rule.weight else { return Some(rule) };
                total += weight;
                if self.rng.unit() * total < weight {
                    chosen =
                        Some((rule, if self.values.is_empty() { Vec::new() } else { self.values.clone() }));
                }
            }
        }
        chosen.map(|(rule, values)| {
            self.values = values;
            rule
        })
    }

    fn write(&mut self, successor: &Successor, next: &mut Word) -> Result<(), Error> {
        next.modules.extend_from_slice(&successor.modules);
        for argument in &successor.arguments {
            let value = argument.evaluate(&self.values, &mut self.rng, &mut self.stack);
            if !value.is_finite() {
                return Err(Error::Grammar {
                    line: successor.line,
                    column: 1,
                    problem: format!("an argument here comes to {value}"),
                });
            }
            self.work += argument.cost();
            next.arguments.push(value);
        }
        Ok(())
    }

    /// The next word, or `None` if it would exceed a limit.
    fn run(&mut self, by_symbol: &[Vec<&'a Rule>]) -> Result<Option<Word>, Error> {
        let mut next = Word::default();
        let mut arguments = &self.word.arguments[..];
        for (index, &module) in self.word.modules.iter().enumerate() {
            let module_arguments = arguments.split_off(..usize::from(module.arity)).unwrap_or_default();
            let rules = by_symbol.get(usize::from(module.symbol)).filter(|rules| !rules.is_empty());
            match rules.and_then(|rules| self.choose(rules, index, module_arguments)) {
                Some(rule) => self.write(&rule.successor, &mut next)?,
                None => {
                    next.modules.push(Module { is_new: false, ..module });
                    next.arguments.extend(module_arguments);
                }
            }
            if next.modules.len().max(next.arguments.len()) > MAX_SYMBOLS || self.work > MAX_WORK {
                return Ok(None);
            }
        }
        self.work += next.modules.len();
        Ok(Some(next))
    }
}

/// Whether a word is within a skeleton's limits on segments and leaves.
fn fits_skeleton(word: &Word, notation: Notation) -> bool {
    let count = |symbols: &[u8]| {
        word.modules.iter().filter(|module| symbols.iter().any(|&symbol| module.is(symbol))).count()
    };
    let lparser = notation == Notation::Lparser;
    let steps: &[u8] = match notation {
        Notation::Sylva => b"F",
        Notation::Lparser => b"FZ",
        Notation::Fractint => b"FD",
    };
    word.modules.len() <= Skeleton::MAX_SEGMENTS
        || (count(steps) <= Skeleton::MAX_SEGMENTS
            && count(if lparser { b"{" } else { b"L{" }) <= Skeleton::MAX_LEAVES as usize)
}

/// The word after `passes` passes.
pub(super) fn derive(grammar: &Grammar, notation: Notation, passes: u32, seed: u64) -> Result<Word, Error> {
    let mut by_symbol =
        vec![
            Vec::new();
            grammar.rules.iter().map(|rule| usize::from(rule.predecessor.symbol) + 1).max().unwrap_or(0)
        ];
    grammar.rules.iter().for_each(|rule| by_symbol[usize::from(rule.predecessor.symbol)].push(rule));
    let has_context = grammar.rules.iter().any(|rule| !rule.left.is_empty() || !rule.right.is_empty());
    let mut word = Word::default();
    let mut work = 0;
    for depth in 0..=passes {
        let context = if has_context { ContextIndex::of(&word) } else { ContextIndex::default() };
        let mut pass = Pass {
            grammar,
            word: &word,
            context,
            rng: SubjectRng::new(seed, Purpose::Branching, 0, depth),
            values: Vec::new(),
            stack: Vec::new(),
            work,
        };
        let mut axiom = Word::default();
        let next = if depth == 0 {
            pass.write(&grammar.axiom, &mut axiom).map(|()| Some(axiom))
        } else {
            pass.run(&by_symbol)
        }?;
        work = pass.work;
        word = next
            .filter(|next| fits_skeleton(next, notation))
            .ok_or(Error::TooDeep { fits: depth.saturating_sub(1) })?;
    }
    Ok(word)
}

impl Word {
    /// Turns each number in round brackets into an argument. Lparser rewrites them as plain characters.
    pub(super) fn parse_numbers(self) -> Self {
        let mut word = Self::default();
        let mut modules = self.modules.into_iter();
        let mut digits = String::new();
        while let Some(module) = modules.next() {
            if !module.is(b'(') {
                word.modules.push(module);
                continue;
            }
            digits.clear();
            digits.extend(
                modules
                    .by_ref()
                    .take_while(|module| !module.is(b')'))
                    .filter_map(|module| char::from_u32(module.symbol.into())),
            );
            let number = digits.parse().ok().filter(|number: &f32| number.is_finite());
            if let (Some(last), Some(number)) =
                (word.modules.last_mut().filter(|last| last.arity == 0), number)
            {
                last.arity = 1;
                word.arguments.push(number);
            }
        }
        word
    }
}
