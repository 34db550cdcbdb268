//! Timing, running other programs, and rows of the table.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

pub type BenchResult<T = ()> = Result<T, Box<dyn std::error::Error>>;

pub const SYLVA: &str = env!("CARGO_BIN_EXE_sylva");

pub fn time_s<T>(work: impl FnOnce() -> T) -> f64 {
    let start = Instant::now();
    std::hint::black_box(work());
    start.elapsed().as_secs_f64()
}

pub fn try_time_s(work: impl FnOnce() -> BenchResult) -> BenchResult<f64> {
    let start = Instant::now();
    work().map(|()| start.elapsed().as_secs_f64())
}

/// The processor time that `work` takes on this thread, which leaves out its waits.
pub fn thread_time_s<T>(work: impl FnOnce() -> T) -> BenchResult<(T, f64)> {
    let so_far_ns = || -> BenchResult<f64> {
        // Linux brings the count up to date when a thread yields.
        std::thread::yield_now();
        let counts = std::fs::read_to_string("/proc/thread-self/schedstat")?;
        Ok(counts.split_whitespace().next().unwrap_or_default().parse()?)
    };
    let start_ns = so_far_ns()?;
    let value = work();
    Ok((value, (so_far_ns()? - start_ns) / 1e9))
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn median_s<T>(runs: usize, mut work: impl FnMut() -> T) -> f64 {
    median((0..runs).map(|_| time_s(&mut work)).collect())
}

pub fn project_path(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}

/// Runs a program, and parses the JSON that it prints.
pub fn run_for_json(command: &mut Command) -> BenchResult<serde_json::Value> {
    let output = command.output().map_err(|error| format!("{command:?}: {error}; run scripts/benchmark"))?;
    serde_json::from_slice(&output.stdout).map_err(|_| {
        format!("{command:?} failed; run scripts/benchmark\n{}", String::from_utf8_lossy(&output.stderr))
            .into()
    })
}

/// One of the scripts in `benches/peers`.
pub fn peer_command(script: &str) -> Command {
    Command::new(project_path("benches/peers").join(script))
}

pub fn json_number(json: &serde_json::Value, key: &str) -> BenchResult<f64> {
    Ok(json[key].as_f64().ok_or(format!("there is no `{key}` in {json}"))?)
}

/// A value to three significant digits, with its unit.
pub fn format_value(value: f64, unit: &str) -> String {
    format!("{} {unit}", format!("{value:.2e}").parse::<f64>().unwrap_or(value)).trim_end().to_owned()
}

pub fn report_value(label: &str, value: f64, unit: &str) {
    println!("| {label} | {} | | |", format_value(value, unit));
}

pub fn report_ratio(label: &str, own: String, baseline: String, ratio: f64) {
    println!("| {label} | {own} | {baseline} | {} |", format_value(ratio, "×"));
}
