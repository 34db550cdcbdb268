use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Ecology;
use crate::Error;
use crate::parameter::{Field, Parameters, Value};

/// The numbers of a species' ecology that a scenario sets otherwise, by names such as `seed_rain` and
/// `moisture.optimum`. The rest stay the species' own.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
#[doc(hidden)]
pub struct EcologyOverrides(BTreeMap<String, f32>);

/// Lets `visit` read and replace each number.
fn walk(fields: Vec<Field<'_>>, prefix: &str, visit: &mut dyn FnMut(String, f32) -> f32) {
    for Field { spec, value } in fields {
        let name = format!("{prefix}{}", spec.name);
        match value {
            Value::Real(value) => *value = visit(name, *value),
            Value::Count(value) => *value = visit(name, *value as f32).round() as u32,
            Value::Group(fields) => walk(fields, &format!("{name}."), visit),
            _ => {}
        }
    }
}

fn numbers(ecology: &Ecology) -> BTreeMap<String, f32> {
    let mut numbers = BTreeMap::new();
    walk(ecology.clone().fields(), "", &mut |name, value| *numbers.entry(name).or_insert(value));
    numbers
}

impl EcologyOverrides {
    /// The overrides that turn `own` into `changed`.
    pub fn between(own: &Ecology, changed: &Ecology) -> Self {
        let own = numbers(own);
        Self(numbers(changed).into_iter().filter(|(name, value)| own.get(name) != Some(value)).collect())
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// An ecology with these overrides applied.
    pub(crate) fn applied_to(&self, own: &Ecology) -> Ecology {
        let mut changed = own.clone();
        walk(changed.fields(), "", &mut |name, value| self.0.get(&name).copied().unwrap_or(value));
        changed
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        let known = numbers(&Ecology::default());
        match self.0.keys().find(|name| !known.contains_key(*name)) {
            Some(name) => {
                let nearest = crate::nearest_name(name, known.keys().map(String::as_str)).unwrap_or_default();
                Err(Error::parameter(name, format!("is no number of an ecology; the nearest is `{nearest}`")))
            }
            None => crate::parameter::check(&self.applied_to(&Ecology::default())),
        }
    }
}
