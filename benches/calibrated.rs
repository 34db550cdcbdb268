//! The calibrated model's throughput and memory, beside the classic model's throughput.

use std::sync::Arc;

use eco_core::Species;
use eco_core::forest::{Habitat, Run, Scenario};
use eco_core::terrain::{Heightfield, Site};
use eco_io::presets;

use crate::memory;
use crate::report::{BenchResult, format_value, median, report_ratio, report_value, try_time_s};
use crate::succession::{MILLION_PLANTS_SCALE, plant_counts, valley, year_s};

const START_YEAR: u32 = 120;

/// A year reads each tree of 32 bytes five times and writes it once, and writes and reads its outcome of 16.
const TRAFFIC_BYTES: usize = 6 * 32 + 2 * 16;

/// The window's first scenario: all fifteen calibrated species under Bern's climate, from bare ground.
fn alpine_scenario() -> BenchResult<Scenario> {
    Ok(presets::scenario("alpine-valley").ok_or("no alpine valley")?)
}

pub fn calibrated_species() -> BenchResult<Vec<Species>> {
    Ok(alpine_scenario()?.species.iter().filter_map(|name| presets::species(name)).collect())
}

/// That scenario on other land.
pub fn calibrated_run(habitat: Arc<Habitat>) -> BenchResult<Run> {
    let prepared = eco_io::plan::prepare(
        &alpine_scenario()?,
        &calibrated_species()?,
        &habitat,
        &mut Default::default(),
    )?;
    Ok(Run::new(habitat, prepared.plan)?)
}

/// That scenario on its own land.
pub fn alpine_valley() -> BenchResult<Run> {
    let scenario = alpine_scenario()?;
    let land = presets::landscape("alpine-valley")
        .ok_or("no alpine valley")?
        .generate(|_| true)?
        .ok_or("stopped")?;
    let site = Site::new(Arc::new(land), &scenario.climate)?;
    calibrated_run(Arc::new(Habitat::new(Arc::new(site), scenario.area)?))
}

/// The plant-years a second of the next few years.
fn rate(run: &mut Run) -> BenchResult<f64> {
    let before = run.forest().plant_count();
    let seconds = year_s(run)?;
    Ok((before + run.forest().plant_count()) as f64 / 2.0 / seconds)
}

pub fn years() -> BenchResult {
    let mut classic = valley(MILLION_PLANTS_SCALE, None)?;
    let mut calibrated = calibrated_run(classic.forest().habitat().clone())?;
    calibrated.go_to(START_YEAR)?;

    // Interleaved, so that drift in the machine's speed affects both.
    classic.go_to(START_YEAR)?;
    let samples =
        (0..7).map(|_| Ok([rate(&mut calibrated)?, rate(&mut classic)?])).collect::<BenchResult<Vec<_>>>()?;
    let [own, other] = [0, 1].map(|which| median(samples.iter().map(|sample| sample[which]).collect()) / 1e6);
    let label = format!(
        "a year of the calibrated model, {:.2} million trees",
        calibrated.forest().plant_count() as f64 / 1e6
    );
    report_value(&label, own, "M tree-years/s");
    memory::report_traffic(1e6 * own, TRAFFIC_BYTES);
    report_ratio(
        "the same, against the classic model on the same land",
        format_value(own, "M/s"),
        format!("classic: {}", format_value(other, "M/s")),
        own / other,
    );
    let on_classic_land = calibrated_run(valley(1.0, None)?.forest().habitat().clone())?;
    for (land, mut run) in [("`valley`", on_classic_land), ("`alpine-valley`", alpine_valley()?)] {
        let seconds = try_time_s(|| Ok(run.go_to(500)?))?;
        let label =
            format!("500 calibrated years of {land}, {:.0} million tree-years", tree_years(&run) / 1e6);
        report_value(&label, seconds, "s");
    }
    Ok(())
}

fn tree_years(run: &Run) -> f64 {
    plant_counts(run).sum::<u64>() as f64
}

/// A run on the valley of a million plants, made so many times as wide.
fn widened_run(widening: f32) -> BenchResult<Run> {
    let habitat = valley(MILLION_PLANTS_SCALE, None)?.forest().habitat().clone();
    let grid = habitat.site().land().heights();
    let land = Heightfield::new(grid.columns(), grid.values().to_vec(), grid.cell_m() * widening, None)?;
    let area = land.extent();
    let site = Site::new(Arc::new(land), &presets::scenario("valley").ok_or("no valley")?.climate)?;
    calibrated_run(Arc::new(Habitat::new(Arc::new(site), Some(area))?))
}

/// The speed and the whole process's peak memory on land for 20 million trees, beside the speed on a twentieth of it.
pub fn large_forest() -> BenchResult {
    const WIDENING: f32 = 4.7;
    const YEARS: u32 = 60;
    const INTERLEAVED_YEARS: usize = 5;
    let mut runs = [widened_run(1.0)?, widened_run(WIDENING)?];
    let mut seconds = [0.0; 2];
    memory::reset_peak()?;
    // Interleaved, so that drift in the machine's speed affects both.
    for year in (0..=YEARS).step_by(INTERLEAVED_YEARS) {
        for (run, seconds) in runs.iter_mut().zip(&mut seconds) {
            *seconds += try_time_s(|| Ok(run.go_to(year)?))?;
        }
    }
    let [small_rate, large_rate] = [0, 1].map(|which| tree_years(&runs[which]) / seconds[which] / 1e6);
    let [small_peak, large_peak] = runs.each_ref().map(|run| plant_counts(run).max().unwrap_or(0) as f64);
    report_ratio(
        &format!(
            "the first {YEARS} years, with up to {:.1} million trees against {:.2} million",
            large_peak / 1e6,
            small_peak / 1e6
        ),
        format_value(large_rate, "M tree-years/s"),
        format_value(small_rate, "M/s"),
        large_rate / small_rate,
    );
    let label = "peak memory of those two runs, over the trees of their fullest years";
    report_value(label, memory::peak_bytes()? / (small_peak + large_peak), "bytes a tree");
    Ok(())
}
