//! Writes `docs/parameters.md` from the parameters' own declarations.

use eco_core::forest::{CalibratedRules, Ecology, EventKind, Response, Rules};
use eco_core::parameter::{Field, Parameters, Value};
use eco_core::terrain::{Climate, Landscape, Step};
use eco_core::tree::Bearing;
use eco_core::tree::components::{Kind, Placement, Schedule, Surface};
use eco_core::tree::{
    CrownEnvelope, Damage, Envelope, Leaves, Level, Look, Obstacle, Posture, Shape, Size, Stance, Stool,
    Sunlight,
};

pub fn page() -> String {
    let mut page = "# Parameters\n\n`sylva list --parameters` writes this page. [Files](files.md) shows where each group goes.\n".to_owned();
    for mut shape in Shape::kinds().into_iter().filter(|shape| !matches!(shape, Shape::Components(_))) {
        let [name, _, help] = shape.describe();
        page += &table(&format!("Species: `shape: {name}(…)`"), help, &mut shape);
    }
    for mut kind in Kind::all() {
        let [name, help] = kind.describe();
        page += &table(&format!("Components: `kind: {name}(…)`"), help, &mut kind);
    }
    page += &table("Components: a `surface`", Surface::HELP, &mut Surface::default());
    page += &table("Components: `placement`", Placement::HELP, &mut Placement::default());
    page += &table("Components: `schedule`", Schedule::HELP, &mut Schedule::default());
    page += &table("Organs: `bearing`", Bearing::HELP, &mut Bearing::default());
    page += &table("Weber-Penn: `envelope`", Envelope::HELP, &mut Envelope::default());
    page += &table("Weber-Penn: each of `levels`", Level::HELP, &mut Level::default());
    page += &table("Weber-Penn: `leaves`", Leaves::HELP, &mut Leaves::default());
    page += &table("Weber-Penn: a `stance`", Stance::HELP, &mut Stance::default());
    page += &table("Light-driven: `sun`", Sunlight::HELP, &mut Sunlight::default());
    page += &table("Light-driven: each of `obstacles`", Obstacle::HELP, &mut Obstacle::default());
    page += &table("Shaping: `size`", Size::HELP, &mut Size::default());
    page += &table("Shaping: `envelope`", CrownEnvelope::HELP, &mut CrownEnvelope::default());
    page += &table("Shaping: `posture`", Posture::HELP, &mut Posture::default());
    page += &table("Shaping: `stool`", Stool::HELP, &mut Stool::default());
    page += &table("Shaping: `damage`", Damage::HELP, &mut Damage::default());
    page += &table("Species: `look`", Look::HELP, &mut Look::default());
    page += &table("Species: `ecology`", Ecology::HELP, &mut Ecology::default());
    page += &table("Species: a response", Response::HELP, &mut Response::default());
    page += &table("Scenario: `climate`", Climate::HELP, &mut Climate::default());
    page += &table("Scenario: `rules`", Rules::HELP, &mut Rules::default());
    page += &table(
        "Scenario: `model: Calibrated(rules: …)`",
        CalibratedRules::HELP,
        &mut CalibratedRules::default(),
    );
    page += &table("Scenario: `terrain: Generated(…)`", Landscape::HELP, &mut Landscape::default());
    for mut kind in EventKind::kinds().into_iter().filter(|kind| !matches!(kind, EventKind::Stems(_))) {
        let [name, _, help] = kind.describe();
        page += &table(&format!("Event: `what: {name}(…)`"), help, &mut kind);
    }
    for mut step in Step::kinds() {
        let (name, help) = step.describe();
        page += &table(&format!("Step: `{name}(…)`"), help, &mut step);
    }
    page
}

fn table(title: &str, help: &str, parameters: &mut dyn Parameters) -> String {
    let rows: String = parameters.fields().into_iter().map(row).collect();
    format!("\n## {title}\n\n{help}\n\n| name | default | allowed | meaning |\n|---|---|---|---|\n{rows}")
}

fn row(Field { spec, value, .. }: Field<'_>) -> String {
    let range = format!("{} to {} {}", spec.limits.0, spec.limits.1, spec.unit);
    let mut help = spec.help.to_owned();
    let (default, allowed) = match value {
        Value::Real(value) | Value::Optional(Some(value)) => (value.to_string(), range),
        Value::Optional(None) => ("none".to_owned(), range),
        Value::Count(value) => (value.to_string(), range),
        Value::Flag(value) => (value.to_string(), "true, false".to_owned()),
        Value::Colour([r, g, b]) => (format!("({r}, {g}, {b})"), "sRGB, 0 to 255".to_owned()),
        Value::Image(_) => ("none".to_owned(), "a path".to_owned()),
        Value::Text(text) => {
            (if text.is_empty() { "none".to_owned() } else { "a small tree".to_owned() }, "text".to_owned())
        }
        Value::Choice(choice) => {
            help.extend(choice.options().iter().map(|(name, meaning)| format!(" `{name}`: {meaning}")));
            (format!("`{}`", choice.options()[choice.index()].0), "a name".to_owned())
        }
        Value::Graphs(graphs) => (
            format!("g: {:?}", graphs.g.0).replace(".0,", ",").replace(".0)", ")"),
            format!("graphs, usually {range}"),
        ),
        Value::Quantity(quantity) => (quantity.value.to_string(), format!("a quantity, {range}")),
        Value::Curve(line) => {
            (format!("{:?}", line.0).replace(".0,", ",").replace(".0)", ")"), "a graph".to_owned())
        }
        Value::Species(_) => ("none".to_owned(), "a list of species' names".to_owned()),
        Value::Steps(_) => ("none".to_owned(), "a list of steps".to_owned()),
        Value::List(_) => ("see below".to_owned(), "a list of groups".to_owned()),
        _ => ("see below".to_owned(), "a group".to_owned()),
    };
    format!("| `{}` | {default} | {} | {help} |\n", spec.name, allowed.trim_end())
}
