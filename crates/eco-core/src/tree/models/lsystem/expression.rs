//! Arithmetic expressions in rules: a recursive-descent parser that compiles them for a stack machine.

use super::scanner::Scanner;
use crate::Error;
use crate::random::SubjectRng;

const MAX_NESTING: usize = 30;

#[derive(Clone, Copy, Debug)]
enum Operation {
    Number(f32),
    /// The value of the rule's formal parameter at this index.
    Parameter(usize),
    Unary(fn(f32) -> f32),
    Binary(fn(f32, f32) -> f32),
    /// Uniform between two values.
    Random,
}

type Operator = (&'static str, fn(f32, f32) -> f32);

/// Binary operators, from the lowest precedence to the highest. Where one token is a prefix of another, the
/// longer comes first.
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
pub(super) struct Scope<'a> {
    pub parameters: &'a [String],
    pub constants: &'a [(String, f32)],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Expression(Vec<Operation>);

impl Expression {
    pub(super) fn parse(scanner: &mut Scanner<'_>, scope: Scope<'_>) -> Result<Self, Error> {
        let mut expression = Self::default();
        expression.binary(scanner, scope, 0, 0).map(|()| expression)
    }

    /// The number of operations in one evaluation.
    pub(super) fn cost(&self) -> usize {
        self.0.len()
    }

    /// Evaluates the expression. `stack` is a scratch buffer.
    pub(super) fn evaluate(&self, parameters: &[f32], rng: &mut SubjectRng, stack: &mut Vec<f32>) -> f32 {
        let mut top = 0.0;
        stack.clear();
        for operation in &self.0 {
            match *operation {
                Operation::Number(value) => stack.push(std::mem::replace(&mut top, value)),
                Operation::Parameter(index) => stack.push(std::mem::replace(&mut top, parameters[index])),
                Operation::Unary(function) => top = function(top),
                Operation::Binary(function) => top = function(stack.pop().unwrap_or(0.0), top),
                Operation::Random => top += (stack.pop().unwrap_or(0.0) - top) * rng.unit(),
            }
        }
        top
    }

    fn binary(
        &mut self,
        scanner: &mut Scanner<'_>,
        scope: Scope<'_>,
        precedence: usize,
        nesting: usize,
    ) -> Result<(), Error> {
        let Some(operators) = OPERATORS.get(precedence) else { return self.unary(scanner, scope, nesting) };
        self.binary(scanner, scope, precedence + 1, nesting)?;
        while let Some(&(_, function)) =
            operators.iter().find(|(token, _)| !scanner.is_at_arrow() && scanner.eat(token))
        {
            self.binary(scanner, scope, precedence + 1, nesting)?;
            self.0.push(Operation::Binary(function));
        }
        Ok(())
    }

    fn unary(&mut self, scanner: &mut Scanner<'_>, scope: Scope<'_>, nesting: usize) -> Result<(), Error> {
        if nesting > MAX_NESTING {
            return Err(scanner.error(format!("this is nested more than {MAX_NESTING} deep")));
        }
        type Prefix = fn(f32) -> f32;
        let prefixes: [(&str, Prefix); 3] = [("-", |a| -a), ("+", |a| a), ("!", |a| f32::from(a == 0.0))];
        if let Some((_, function)) =
            prefixes.into_iter().find(|(token, _)| !scanner.is_at_arrow() && scanner.eat(token))
        {
            return self.unary(scanner, scope, nesting + 1).map(|()| self.0.push(Operation::Unary(function)));
        }
        self.atom(scanner, scope, nesting)?;
        if scanner.eat("^") {
            self.unary(scanner, scope, nesting + 1)?;
            self.0.push(Operation::Binary(f32::powf));
        }
        Ok(())
    }

    fn atom(&mut self, scanner: &mut Scanner<'_>, scope: Scope<'_>, nesting: usize) -> Result<(), Error> {
        if scanner.eat("(") {
            self.binary(scanner, scope, 0, nesting + 1)?;
            return scanner.expect(")");
        }
        if let Some(number) = scanner.number()? {
            self.0.push(Operation::Number(number));
            return Ok(());
        }
        let start = *scanner;
        let name = scanner.name().ok_or_else(|| start.expected_error("a number or a name"))?;
        let parameter = scope.parameters.iter().position(|known| known == name).map(Operation::Parameter);
        let constant = || {
            scope
                .constants
                .iter()
                .rfind(|(known, _)| known == name)
                .map(|&(_, value)| Operation::Number(value))
        };
        let operation = match (
            parameter.or_else(constant),
            FUNCTIONS.iter().find(|(known, _)| *known == name),
        ) {
            (Some(value), _) => value,
            (None, Some(&(_, function))) => {
                for opening in if matches!(function, Operation::Unary(_)) { &["("][..] } else { &["(", ","] }
                {
                    scanner.expect(opening)?;
                    self.binary(scanner, scope, 0, nesting + 1)?;
                }
                scanner.expect(")").map(|()| function)?
            }
            (None, None) => {
                let in_scope = scope
                    .parameters
                    .iter()
                    .chain(scope.constants.iter().map(|(known, _)| known))
                    .map(String::as_str);
                let nearest = crate::nearest_name(name, in_scope.chain(FUNCTIONS.map(|(known, _)| known)))
                    .unwrap_or_default();
                return Err(start.error(format!("`{name}` is no parameter of this rule and is not defined; the nearest name is `{nearest}`")));
            }
        };
        self.0.push(operation);
        Ok(())
    }
}
