//! Forest simulation benchmarks: throughput, scaling and memory.

use std::process::Command;
use std::sync::Arc;

use eco_core::forest::{Forest, Habitat, Plan, Run};
use eco_core::terrain::{Area, Heightfield, Site};

use crate::memory;
use crate::report::{
    BenchResult, format_value, json_number, median, peer_command, report_ratio, report_value, run_for_json,
    try_time_s,
};

/// The scale at which the valley holds about a million plants.
pub const MILLION_PLANTS_SCALE: f32 = 2.45;
const TIMED_YEARS: u32 = 5;
/// One plant in this many is compared with SciPy's answer. `peers/dominance.py` has the same stride.
const SAMPLE_STRIDE: usize = 101;
const MAX_DISAGREEMENTS: f64 = 5.0;
/// A year reads each plant of 32 bytes three times and writes it once, and writes and reads its outcome of 4.
const TRAFFIC_BYTES: usize = 4 * 32 + 2 * 4;

/// The default scenario, on the valley scaled to `scale` times its width and height.
pub fn valley(scale: f32, area: Option<Area>) -> BenchResult<Run> {
    let scenario = eco_io::presets::scenario("valley").ok_or("no valley")?;
    let valley =
        eco_io::presets::landscape("valley").ok_or("no valley")?.generate(|_| true)?.ok_or("stopped")?;
    let grid = valley.heights();
    let land = Heightfield::new(
        grid.columns(),
        grid.values().iter().map(|height| height * scale).collect(),
        grid.cell_m() * scale,
        None,
    )?;
    let area = area.unwrap_or(land.extent());
    let habitat = Habitat::new(Arc::new(Site::new(Arc::new(land), &scenario.climate)?), Some(area))?;
    let species = scenario
        .species
        .iter()
        .filter_map(|name| eco_io::presets::species(name))
        .map(|species| species.ecology);
    Ok(Run::new(Arc::new(habitat), Plan::new(species.collect(), scenario.rules, scenario.seed)?)?)
}

/// The mean time of the next five years, one of which computes the Hopkins index.
pub fn year_s(run: &mut Run) -> BenchResult<f64> {
    Ok(try_time_s(|| Ok(run.go_to(run.forest().year() + TIMED_YEARS)?))? / f64::from(TIMED_YEARS))
}

/// The number of plants in each year so far.
pub fn plant_counts(run: &Run) -> impl Iterator<Item = u64> {
    run.history().iter().map(|record| record.species.iter().map(|census| census.count).sum())
}

/// The throughput, in plants a second, of a search for dominated plants with SciPy's k-d tree.
fn scipy_rate(forest: &Forest) -> BenchResult<f64> {
    let file = tempfile::NamedTempFile::new()?;
    let crowns = forest
        .plants()
        .iter()
        .flat_map(|plant| [plant.place.x, plant.place.y, forest.crown_radius_m(plant), forest.power(plant)]);
    std::fs::write(&file, crowns.flat_map(f32::to_le_bytes).collect::<Vec<u8>>())?;
    let json = run_for_json(Command::arg(&mut peer_command("dominance.py"), file.path()))?;
    // The two must have done the same job. They differ only over ties and rounding.
    let dominated = forest
        .plants()
        .iter()
        .step_by(SAMPLE_STRIDE)
        .filter(|plant| forest.outlook(plant).dominator.is_some())
        .count() as f64;
    if (json_number(&json, "dominated_of_sample")? - dominated).abs() > MAX_DISAGREEMENTS {
        return Err(format!("SciPy finds {json}, and Sylva {dominated}").into());
    }
    Ok(forest.plants().len() as f64 / json_number(&json, "seconds")?)
}

pub fn years() -> BenchResult {
    const START_YEAR: u32 = 120;
    let mut million = valley(MILLION_PLANTS_SCALE, None)?;
    million.go_to(START_YEAR)?;
    let plants = million.forest().plants().len() as f64;
    let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let pools = [pool(1)?, pool(2)?];
    let mut samples = [Vec::new(), Vec::new(), Vec::new()];
    // Interleaved, so that drift in the machine's speed affects all three.
    for _ in 0..7 {
        for (pool, times) in pools.iter().zip(&mut samples) {
            times.push(pool.install(|| year_s(&mut million).map_err(|error| error.to_string()))?);
        }
        samples[2].push(scipy_rate(million.forest())?);
    }
    let [one_s, two_s, scipy] = samples.map(median);
    let rate = plants / two_s;
    let label = format!("a whole year of {:.2} million plants", plants / 1e6);
    report_value(&label, rate / 1e6, "M plant-years/s");
    memory::report_traffic(rate, TRAFFIC_BYTES);
    report_ratio(
        "the same, against the dominance search alone",
        format_value(rate / 1e6, "M/s"),
        format!("SciPy: {}", format_value(scipy / 1e6, "M/s")),
        rate / scipy,
    );
    report_ratio(
        "the same, on two threads against one",
        format_value(1e3 * two_s, "ms"),
        format_value(1e3 * one_s, "ms"),
        one_s / two_s,
    );

    // The smaller forest counts toward the peak.
    memory::reset_peak()?;
    let mut large = valley(MILLION_PLANTS_SCALE * 10_f32.sqrt(), None)?;
    large.go_to(START_YEAR + 15)?;
    let samples =
        (0..3).map(|_| Ok([year_s(&mut large)?, year_s(&mut million)?])).collect::<BenchResult<Vec<_>>>()?;
    let [large_s, small_s] = [0, 1].map(|which| median(samples.iter().map(|sample| sample[which]).collect()));
    let final_count = large.forest().plants().len() as f64;
    report_ratio(
        &format!(
            "a year of {:.1} million plants, against {:.2} million",
            final_count / 1e6,
            million.forest().plants().len() as f64 / 1e6
        ),
        format_value(large_s, "s"),
        format_value(small_s, "s"),
        large_s / small_s,
    );
    let peak = memory::peak_bytes()?;
    let peak_count = plant_counts(&large).max().ok_or("no years")? as f64;
    let label = format!(
        "peak memory of that run, over the {:.1} million plants of its fullest year",
        peak_count / 1e6
    );
    report_value(&label, peak / peak_count, "bytes a plant");
    report_value("the same, over the plants of its last year", peak / final_count, "bytes a plant");
    Ok(())
}
