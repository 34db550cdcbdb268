//! Arithmetic in rules, compiled to a list of stack operations.

use super::scanner::Scanner;
use crate::Error;
use crate::random::Stream;

const MOST_NESTING: usize = 30;

#[derive(Clone, Copy, Debug)]
enum Operation {
    Number(f32),
    /// The value of the rule's formal parameter at this position.
    Parameter(usize),
    Unary(fn(f32) -> f32),
    Binary(fn(f32, f32) -> f32),
    /// Uniform between two values.
    Random,
}

type Operator = (&'static str, fn(f32, f32) -> f32);

/// From the loosest to the tightest. Where one sign begins another, the longer comes first.
const OPERATORS: [&[Operator]; 5] = [
    &[("||", |a, b| f32::from(a != 0.0 || b != 0.0))],
    &[("&&", |a, b| f32::from(a != 0.0 && b != 0.0))],
    &[
        ("<=", |a, b| f32::from(a <= b)),
        ("≤", |a, b| f32::from(a <= b)),
        (">=", |a, b| f32::from(a >= b)),
        ("≥", |a, b| f32::from(a >= b)),
        ("==", |a, b| f32::from(a == b)),
        ("=", |a, b| f32::from(a == b)),
        ("!=", |a, b| f32::from(a != b)),
        ("≠", |a, b| f32::from(a != b)),
        ("<", |a, b| f32::from(a < b)),
        (">", |a, b| f32::from(a > b)),
    ],
    &[("+", |a, b| a + b), ("-", |a, b| a - b)],
    &[("*", |a, b| a * b), ("/", |a, b| a / b), ("%", |a, b| a % b)],
];

const FUNCTIONS: [(&str, Operation); 8] = [
    ("sin", Operation::Unary(|degrees| degrees.to_radians().sin())),
    ("cos", Operation::Unary(|degrees| degrees.to_radians().cos())),
    ("sqrt", Operation::Unary(f32::sqrt)),
    ("abs", Operation::Unary(f32::abs)),
    ("floor", Operation::Unary(f32::floor)),
    ("min", Operation::Binary(f32::min)),
    ("max", Operation::Binary(f32::max)),
    ("random", Operation::Random),
];

/// The names that an expression may use.
#[derive(Clone, Copy)]
pub(super) struct Names<'a> {
    pub parameters: &'a [String],
    pub constants: &'a [(String, f32)],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Expression(Vec<Operation>);

impl Expression {
    pub(super) fn parse(scanner: &mut Scanner<'_>, names: Names<'_>) -> Result<Self, Error> {
        let mut expression = Self::default();
        expression.binary(scanner, names, 0, 0).map(|()| expression)
    }

    /// The work of one evaluation.
    pub(super) fn cost(&self) -> usize {
        self.0.len()
    }

    /// `stack` is room to work in.
    pub(super) fn value(&self, parameters: &[f32], chance: &mut Stream, stack: &mut Vec<f32>) -> f32 {
        let mut top = 0.0;
        stack.clear();
        for operation in &self.0 {
            match *operation {
                Operation::Number(value) => stack.push(std::mem::replace(&mut top, value)),
                Operation::Parameter(index) => stack.push(std::mem::replace(&mut top, parameters[index])),
                Operation::Unary(function) => top = function(top),
                Operation::Binary(function) => top = function(stack.pop().unwrap_or(0.0), top),
                Operation::Random => top += (stack.pop().unwrap_or(0.0) - top) * chance.unit(),
            }
        }
        top
    }

    fn binary(
        &mut self,
        scanner: &mut Scanner<'_>,
        names: Names<'_>,
        tightness: usize,
        nesting: usize,
    ) -> Result<(), Error> {
        let Some(operators) = OPERATORS.get(tightness) else { return self.unary(scanner, names, nesting) };
        self.binary(scanner, names, tightness + 1, nesting)?;
        while let Some(&(_, function)) =
            operators.iter().find(|(sign, _)| !scanner.is_at_arrow() && scanner.take(sign))
        {
            self.binary(scanner, names, tightness + 1, nesting)?;
            self.0.push(Operation::Binary(function));
        }
        Ok(())
    }

    fn unary(&mut self, scanner: &mut Scanner<'_>, names: Names<'_>, nesting: usize) -> Result<(), Error> {
        if nesting > MOST_NESTING {
            return Err(scanner.fault(format!("this is nested more than {MOST_NESTING} deep")));
        }
        type Sign = fn(f32) -> f32;
        let signs: [(&str, Sign); 3] = [("-", |a| -a), ("+", |a| a), ("!", |a| f32::from(a == 0.0))];
        if let Some((_, function)) =
            signs.into_iter().find(|(sign, _)| !scanner.is_at_arrow() && scanner.take(sign))
        {
            return self.unary(scanner, names, nesting + 1).map(|()| self.0.push(Operation::Unary(function)));
        }
        self.atom(scanner, names, nesting)?;
        if scanner.take("^") {
            self.unary(scanner, names, nesting + 1)?;
            self.0.push(Operation::Binary(f32::powf));
        }
        Ok(())
    }

    fn atom(&mut self, scanner: &mut Scanner<'_>, names: Names<'_>, nesting: usize) -> Result<(), Error> {
        if scanner.take("(") {
            self.binary(scanner, names, 0, nesting + 1)?;
            return scanner.expect(")");
        }
        if let Some(number) = scanner.number()? {
            self.0.push(Operation::Number(number));
            return Ok(());
        }
        let start = *scanner;
        let name = scanner.name().ok_or_else(|| start.wanting("a number or a name"))?;
        let parameter = names.parameters.iter().position(|own| own == name).map(Operation::Parameter);
        let constant = || {
            names.constants.iter().rfind(|(own, _)| own == name).map(|&(_, value)| Operation::Number(value))
        };
        let operation = match (parameter.or_else(constant), FUNCTIONS.iter().find(|(own, _)| *own == name)) {
            (Some(value), _) => value,
            (None, Some(&(_, function))) => {
                for opening in if matches!(function, Operation::Unary(_)) { &["("][..] } else { &["(", ","] }
                {
                    scanner.expect(opening)?;
                    self.binary(scanner, names, 0, nesting + 1)?;
                }
                scanner.expect(")").map(|()| function)?
            }
            (None, None) => {
                let known = names
                    .parameters
                    .iter()
                    .chain(names.constants.iter().map(|(own, _)| own))
                    .map(String::as_str);
                let nearest =
                    crate::nearest_name(name, known.chain(FUNCTIONS.map(|(own, _)| own))).unwrap_or_default();
                return Err(start.fault(format!("`{name}` is no parameter of this rule and is not defined; the nearest name is `{nearest}`")));
            }
        };
        self.0.push(operation);
        Ok(())
    }
}
