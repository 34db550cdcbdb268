//! The calibrated model's throughput and memory, beside the classic model's throughput.

use std::sync::Arc;

use eco_core::forest::{CalibratedSettings, ClimateSource, ForestModel, Habitat, Run, Scenario};
use eco_core::terrain::{Heightfield, Site};
use eco_io::presets;

use crate::report::Target::{AtLeast, AtMost};
use crate::report::{BenchResult, format_value, median, report_ratio, report_value};
use crate::succession::{MILLION_PLANTS_SCALE, memory_bytes, valley, year_s};

const START_YEAR: u32 = 120;

/// All calibrated species under Bern's climate, from bare ground.
fn calibrated_run(habitat: Arc<Habitat>) -> BenchResult<Run> {
    let mut scenario = Scenario::default();
    scenario.model =
        ForestModel::Calibrated(CalibratedSettings::new(ClimateSource::Station("bern".to_owned())));
    let species: Vec<_> = presets::calibrated_species_names().filter_map(presets::species).collect();
    let plan = eco_io::plan::prepare(&scenario, &species, &habitat, &mut Default::default())?.plan;
    Ok(Run::new(habitat, plan)?)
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
    report_value(&label, own, "M tree-years/s", AtLeast(10.0));
    report_ratio(
        "the same, against the classic model on the same land",
        format_value(own, "M/s"),
        format!("classic: {}", format_value(other, "M/s")),
        own / other,
        AtLeast(0.6),
    );
    drop([classic, calibrated]);
    memory()
}

/// The whole process's peak, on land so large that its fixed part matters little.
fn memory() -> BenchResult {
    const WIDENING: f32 = 2.5;
    const YEARS: u32 = 100;
    let habitat = valley(MILLION_PLANTS_SCALE, None)?.forest().habitat().clone();
    let grid = habitat.site().land().heights();
    let land = Heightfield::new(grid.columns(), grid.values().to_vec(), grid.cell_m() * WIDENING, None)?;
    let area = land.extent();
    let site = Site::new(Arc::new(land), &presets::scenario("valley").ok_or("no valley")?.climate)?;
    let mut run = calibrated_run(Arc::new(Habitat::new(Arc::new(site), Some(area))?))?;
    // Writing 5 resets the peak resident set size to the current one.
    std::fs::write("/proc/self/clear_refs", "5")?;
    run.go_to(YEARS)?;
    let counts =
        run.history().iter().map(|record| record.species.iter().map(|census| census.count).sum::<u64>());
    let peak_count = counts.max().ok_or("no years")? as f64;
    let label = format!(
        "peak memory of a larger run, over the {:.1} million trees of its fullest year",
        peak_count / 1e6
    );
    report_value(&label, memory_bytes("VmHWM:")? / peak_count, "bytes a tree", AtMost(150.0));
    Ok(())
}
