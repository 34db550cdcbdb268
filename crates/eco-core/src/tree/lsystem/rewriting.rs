//! Parallel rewriting, within limits.

use super::grammar::{Grammar, Module, Rule, Successor};
use super::{LSystemShape, Notation};
use crate::Error;
use crate::random::{Purpose, Stream};
use crate::tree::Skeleton;

/// The steps that all passes together may take, which keeps a grammar that grows slowly from taking long.
const MOST_WORK: usize = 4 * LSystemShape::MAX_SYMBOLS;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Word {
    pub modules: Vec<Module>,
    pub arguments: Vec<f32>,
}

/// What contexts need to know of a word.
#[derive(Default)]
struct Map {
    /// Where each module's arguments begin.
    arguments: Vec<u32>,
    /// For each bracket, its partner.
    partners: Vec<u32>,
}

impl Map {
    fn of(word: &Word) -> Self {
        let starts = word
            .modules
            .iter()
            .scan(0, |next, module| Some(std::mem::replace(next, *next + u32::from(module.arity))));
        let (mut partners, mut open) = ((0..word.modules.len() as u32).collect::<Vec<_>>(), Vec::new());
        for (index, module) in word.modules.iter().enumerate() {
            if module.is(b'[') {
                open.push(index);
            } else if let Some(opening) = open.pop_if(|_| module.is(b']')) {
                partners.swap(index, opening);
            }
        }
        Self { arguments: starts.collect(), partners }
    }
}

struct Pass<'a> {
    grammar: &'a Grammar,
    word: &'a Word,
    map: Map,
    chance: Stream,
    /// The values of the formal parameters of the rule that is being tried.
    values: Vec<f32>,
    stack: Vec<f32>,
    work: usize,
}

impl<'a> Pass<'a> {
    fn arguments_of(&self, index: usize) -> &'a [f32] {
        &self.word.arguments[self.map.arguments[index] as usize..]
            [..usize::from(self.word.modules[index].arity)]
    }

    /// The left context is on the way to the root: past whole branches, and out of the module's own.
    fn match_left(&mut self, pattern: &[Module], mut at: usize) -> Option<()> {
        for &wanted in pattern.iter().rev() {
            loop {
                (at, self.work) = (at.checked_sub(1)?, self.work + 1);
                match self.word.modules[at] {
                    module if module.is(b']') => at = self.map.partners[at] as usize,
                    module if module.is(b'[') || self.grammar.ignored.contains(&module.symbol) => {}
                    module if module.matches(wanted) => break,
                    _ => return None,
                }
            }
            self.values.splice(0..0, self.arguments_of(at).iter().copied());
        }
        Some(())
    }

    /// The right context goes past branches that the pattern does not enter, and ends with the module's own.
    fn match_right(&mut self, pattern: &[Module], mut at: usize) -> Option<()> {
        for &wanted in pattern {
            loop {
                (at, self.work) = (at + 1, self.work + 1);
                match *self.word.modules.get(at)? {
                    module if module.matches(wanted) && !self.grammar.ignored.contains(&module.symbol) => {
                        break;
                    }
                    module if module.is(b'[') => at = self.map.partners[at] as usize,
                    module
                        if !module.is(b']')
                            && (wanted.is(b']') || self.grammar.ignored.contains(&module.symbol)) => {}
                    _ => return None,
                }
            }
            self.values.extend(self.arguments_of(at));
        }
        Some(())
    }

    /// Whether a rule applies to the module at `index`, whose arguments are `own`. It leaves the values set.
    fn applies(&mut self, rule: &Rule, index: usize, own: &[f32]) -> bool {
        self.work += 1 + rule.condition.as_ref().map_or(0, |condition| condition.cost());
        self.values.clear();
        self.values.extend(own);
        rule.subject.matches(self.word.modules[index])
            && self
                .match_left(&rule.left, index)
                .and_then(|()| self.match_right(&rule.right, index))
                .is_some()
            && rule.condition.as_ref().is_none_or(|condition| {
                condition.value(&self.values, &mut self.chance, &mut self.stack) != 0.0
            })
    }

    /// The first rule that applies wins. If it has a weight, all such rules that apply are drawn from.
    fn choose(&mut self, rules: &[&'a Rule], index: usize, own: &[f32]) -> Option<&'a Rule> {
        let (mut chosen, mut total) = (None, 0.0);
        for &rule in rules {
            if (rule.weight.is_some() || chosen.is_none()) && self.applies(rule, index, own) {
                let Some(weight) = rule.weight else { return Some(rule) };
                total += weight;
                if self.chance.unit() * total < weight {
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
            let value = argument.value(&self.values, &mut self.chance, &mut self.stack);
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

    /// The next word, unless it would be past a limit.
    fn run(&mut self, by_symbol: &[Vec<&'a Rule>]) -> Result<Option<Word>, Error> {
        let (mut next, mut arguments) = (Word::default(), &self.word.arguments[..]);
        for (index, &module) in self.word.modules.iter().enumerate() {
            let own = arguments.split_off(..usize::from(module.arity)).unwrap_or_default();
            let rules = by_symbol.get(usize::from(module.symbol)).filter(|rules| !rules.is_empty());
            match rules.and_then(|rules| self.choose(rules, index, own)) {
                Some(rule) => self.write(&rule.successor, &mut next)?,
                None => {
                    next.modules.push(Module { young: false, ..module });
                    next.arguments.extend(own);
                }
            }
            if next.modules.len().max(next.arguments.len()) > LSystemShape::MAX_SYMBOLS
                || self.work > MOST_WORK
            {
                return Ok(None);
            }
        }
        self.work += next.modules.len();
        Ok(Some(next))
    }
}

/// Whether the turtle would make no more of a word than a tree may have.
fn fits_a_tree(word: &Word, notation: Notation) -> bool {
    let count = |symbols: &[u8]| {
        word.modules.iter().filter(|module| symbols.iter().any(|&symbol| module.is(symbol))).count()
    };
    let lparser = notation == Notation::Lparser;
    word.modules.len() <= Skeleton::MAX_SEGMENTS
        || (count(if lparser { b"FZ" } else { b"F" }) <= Skeleton::MAX_SEGMENTS
            && count(if lparser { b"{" } else { b"L{" }) <= Skeleton::MAX_LEAVES as usize)
}

/// The word after `passes` passes.
pub(super) fn derive(grammar: &Grammar, notation: Notation, passes: u32, seed: u64) -> Result<Word, Error> {
    let mut by_symbol =
        vec![
            Vec::new();
            grammar.rules.iter().map(|rule| usize::from(rule.subject.symbol) + 1).max().unwrap_or(0)
        ];
    grammar.rules.iter().for_each(|rule| by_symbol[usize::from(rule.subject.symbol)].push(rule));
    let has_context = grammar.rules.iter().any(|rule| !rule.left.is_empty() || !rule.right.is_empty());
    let (mut word, mut work) = (Word::default(), 0);
    for depth in 0..=passes {
        let map = if has_context { Map::of(&word) } else { Map::default() };
        let mut pass = Pass {
            grammar,
            word: &word,
            map,
            chance: Stream::new(seed, Purpose::Branching, 0, depth),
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
        (work, word) = (
            pass.work,
            next.filter(|next| fits_a_tree(next, notation))
                .ok_or(Error::TooDeep { fits: depth.saturating_sub(1) })?,
        );
    }
    Ok(word)
}

impl Word {
    /// Makes an argument of each number in round brackets, which Lparser keeps as characters until now.
    pub(super) fn with_numbers_read(self) -> Self {
        let (mut word, mut modules, mut digits) = (Self::default(), self.modules.into_iter(), String::new());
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
