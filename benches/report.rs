//! Timing, running other programs, and rows of the table.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

pub type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

pub const SYLVA: &str = env!("CARGO_BIN_EXE_sylva");

pub fn time_s<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    std::hint::black_box(work());
    start.elapsed().as_secs_f64()
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn median_s<T>(runs: usize, mut work: impl FnMut() -> T) -> f64 {
    median((0..runs).map(|_| time_s(&mut work)).collect())
}

pub fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// The JSON that a program prints.
pub fn ask(command: &mut Command) -> Outcome<serde_json::Value> {
    let output = command.output().map_err(|error| format!("{command:?}: {error}; run scripts/benchmark"))?;
    serde_json::from_slice(&output.stdout).map_err(|_| {
        format!("{command:?} failed; run scripts/benchmark\n{}", String::from_utf8_lossy(&output.stderr))
            .into()
    })
}

/// One of the scripts in `benches/peers`.
pub fn peer(script: &str) -> Command {
    Command::new(in_project("benches/peers").join(script))
}

pub fn number(facts: &serde_json::Value, key: &str) -> Outcome<f64> {
    Ok(facts[key].as_f64().ok_or(format!("there is no `{key}` in {facts}"))?)
}

/// A value to three digits, with its unit.
pub fn figure(value: f64, unit: &str) -> String {
    format!("{} {unit}", format!("{value:.2e}").parse::<f64>().unwrap_or(value)).trim_end().to_owned()
}

#[derive(Clone, Copy)]
pub enum Target {
    AtMost(f64),
    AtLeast(f64),
    None,
}

fn row(work: &str, cells: [String; 3], judged: f64, target: Target, unit: &str) {
    let (target, met) = match target {
        Target::AtMost(most) => (format!("≤ {}", figure(most, unit)), Some(judged <= most)),
        Target::AtLeast(least) => (format!("≥ {}", figure(least, unit)), Some(judged >= least)),
        Target::None => (String::new(), None),
    };
    println!(
        "| {work} | {} | {target} | {} |",
        cells.join(" | "),
        met.map_or("", |met| if met { "yes" } else { "**no**" })
    );
}

/// A row whose target is for the value itself.
pub fn alone(work: &str, value: f64, unit: &str, target: Target) {
    row(work, [figure(value, unit), String::new(), String::new()], value, target, unit);
}

/// A row whose target is for `ratio`.
pub fn against(work: &str, own: String, baseline: String, ratio: f64, target: Target) {
    row(work, [own, baseline, figure(ratio, "×")], ratio, target, "×");
}
