//! The numbers of a scenario that a parameter sweep can vary: its model's rules, and those of its events.

use anyhow::{Result, bail};
use eco_core::forest::{Event, Scenario};
use eco_core::parameter::{Field, Parameters, Spec, Value};

use crate::language::term;

/// One parameter, and the values that it is to take.
#[derive(Clone, Debug, PartialEq)]
pub struct Sweep {
    pub parameter: String,
    pub values: Vec<f32>,
}

impl Sweep {
    pub const MAX_VALUES: usize = 20;

    /// `count` evenly spaced values, from `first` to `last`.
    pub fn evenly(parameter: String, [first, last]: [f32; 2], count: usize) -> Self {
        let value = |step: usize| {
            let exact = f64::from(first) + f64::from(last - first) * step as f64 / (count.max(2) - 1) as f64;
            format!("{exact:.4e}").parse().unwrap_or(first)
        };
        Self { parameter, values: (0..count).map(value).collect() }
    }
}

pub struct Parameter {
    /// Its name on the command line, such as `browsing` or `event2.basal_area`.
    pub name: String,
    pub label: String,
    pub spec: Spec,
}

impl Parameter {
    pub fn is_named(&self, name: &str) -> bool {
        self.name == name.replace('-', "_")
    }

    /// Without its event, and with its unit.
    pub fn short_label(&self) -> String {
        let Spec { label, unit, .. } = self.spec;
        let label = term(label).to_lowercase();
        let unit = term(unit);
        if unit.is_empty() || label.ends_with(unit) { label } else { tr!("sweep-in", label, unit) }
    }
}

fn event_fields<'a>(events: &'a mut [Event], prefix: &str, whose: &str) -> Vec<(String, String, Field<'a>)> {
    let mut fields = Vec::new();
    for (number, event) in (1..).zip(events) {
        let title = whose.to_owned()
            + &tr!("chart-in-year", title = term(event.what.describe()[1]), year = event.year);
        for field in event.what.fields() {
            let name = format!("{prefix}{number}.{}", field.spec.name);
            fields.push((name, format!("{title}: {}", term(field.spec.label).to_lowercase()), field));
        }
    }
    fields
}

/// Each number that is set, with its name and its label.
fn fields(scenario: &mut Scenario) -> Vec<(String, String, Field<'_>)> {
    let rules = match scenario.model.calibrated_mut() {
        Some(settings) => settings.rules.fields(),
        None => scenario.rules.fields(),
    };
    let mut fields = event_fields(&mut scenario.events, "event", "");
    if let Some(branch) = &mut scenario.branch {
        fields.extend(event_fields(&mut branch.events, "branch_event", "B: "));
    }
    fields.extend(
        rules.into_iter().map(|field| (field.spec.name.to_owned(), term(field.spec.label).to_owned(), field)),
    );
    fields.retain(|(.., field)| {
        matches!(field.value, Value::Real(_) | Value::Count(_) | Value::Optional(Some(_)))
    });
    fields
}

pub fn parameters(scenario: &Scenario) -> Vec<Parameter> {
    fields(&mut scenario.clone())
        .into_iter()
        .map(|(name, label, field)| Parameter { name, label, spec: field.spec })
        .collect()
}

/// The scenario with one parameter changed.
pub fn with_value(scenario: &Scenario, parameter: &str, value: f32) -> Result<Scenario> {
    let mut changed = scenario.clone();
    let wanted = parameter.replace('-', "_");
    match fields(&mut changed).into_iter().find(|(name, ..)| *name == wanted).map(|(.., field)| field.value) {
        Some(Value::Real(own) | Value::Optional(Some(own))) => *own = value,
        Some(Value::Count(own)) if value >= 0.0 => *own = value.round() as u32,
        Some(_) => bail!(tr!("sweep-is-count-and-cannot", parameter, value)),
        None => {
            let names: Vec<String> =
                parameters(scenario).into_iter().map(|parameter| parameter.name).collect();
            bail!(tr!("sweep-this-scenario-has-no", parameter, names = names.join(", ")))
        }
    }
    changed.check()?;
    Ok(changed)
}
