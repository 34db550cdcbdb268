//! Random changes to a shape's parameters, for a designer to pick from.

use super::models::Shape;
use crate::parameter::{Field, Parameters, Value};
use crate::random::{Purpose, SubjectRng};

/// The chance that a parameter changes.
const CHANCE: f32 = 0.55;

/// At a strength of 1: the greatest change of a value over itself, and what is added to that over its usual range.
const RELATIVE_CHANGE: f32 = 0.45;
const RANGE_CHANGE: f32 = 0.03;

/// Parameters whose small changes ruin a tree, or change its cost a hundredfold, and not its habit.
const FIXED: [&str; 14] = [
    "twist",
    "depth",
    "least_length_ratio",
    "greatest_length_ratio",
    "length_power",
    "clearance",
    "flexibility",
    "leaf_size",
    "obstacles",
    "sun",
    "divergence",
    "placement",
    "schedule",
    "surface",
];

impl Shape {
    /// Mutation number `number` of this shape. `strength` is from 0 to 1. Counts stay as they are.
    #[doc(hidden)]
    pub fn mutated(&self, number: u64, strength: f32) -> Self {
        let mut shape = self.clone();
        mutate(shape.fields(), strength, &mut SubjectRng::new(number, Purpose::Mutation, 0, 0));
        shape
    }
}

fn mutate(fields: Vec<Field<'_>>, strength: f32, rng: &mut SubjectRng) {
    for Field { spec, value, .. } in fields.into_iter().filter(|field| !FIXED.contains(&field.spec.name)) {
        let (low, high) = spec.usual;
        let change = |value: &mut f32, rng: &mut SubjectRng| {
            // What matters of a strand share is the little that it leaves.
            let size = if spec.name == "strand_share" {
                1.0 - *value
            } else {
                value.abs()
                    + RANGE_CHANGE / RELATIVE_CHANGE
                        * (high - low).min(4.0 * value.abs() + 60.0 * f32::from(spec.unit == "°"))
            };
            let changed = *value + strength * RELATIVE_CHANGE * size * rng.signed();
            if rng.unit() < CHANCE && changed != *value {
                let step = 10_f64.powf(f64::from(size.log10().floor()) - 2.0);
                *value = (((f64::from(changed) / step).round() * step) as f32)
                    .clamp(low.min(*value), high.max(*value));
            }
        };
        match value {
            Value::Real(value) => change(value, rng),
            Value::Quantity(quantity) => change(&mut quantity.value, rng),
            Value::Graphs(graphs) => graphs.g.0.iter_mut().for_each(|point| change(&mut point.1, rng)),
            Value::Group(fields) | Value::List(fields) => mutate(fields, strength, rng),
            _ => {}
        }
    }
}
