//! Stepping back in the timeline, in both models.

use eco_render::{ForestScene, Gpu};

use crate::calibrated::alpine_valley;
use crate::drawing::{Bench, YEAR};
use crate::report::{BenchResult, median, report_value, try_time_s};
use crate::succession::valley;

/// What the window gives its checkpoints.
const BUDGET_BYTES: usize = 512 << 20;

const STEPS: u32 = 60;

pub fn step_back() -> BenchResult {
    for (name, mut run) in [("classic", valley(1.0, None)?), ("calibrated", alpine_valley()?)] {
        let bench = Bench::new(Gpu::new()?, run.forest().model())?;
        let mut scene = ForestScene::new(&bench.renderer, run.forest().habitat().clone());
        run.set_budget(BUDGET_BYTES);
        run.go_to(YEAR)?;
        scene.set_plants(&bench.renderer, run.forest(), None, &bench.models);
        let mut steps = Vec::new();
        let mut longest_replay_s = 0.0_f64;
        for year in (YEAR - STEPS..YEAR).rev() {
            longest_replay_s = longest_replay_s.max(try_time_s(|| Ok(run.prepare_step_back(|| true)?))?);
            steps.push(try_time_s(|| {
                run.go_to(year)?;
                scene.set_plants(&bench.renderer, run.forest(), None, &bench.models);
                Ok(bench.renderer.gpu().flush()?)
            })?);
        }
        let millions = run.forest().plant_count() as f64 / 1e6;
        let label =
            format!("a step back until its plants are on the GPU, {millions:.2} million {name} plants");
        report_value(&label, median(steps.clone()), "s");
        report_value(
            &format!("the slowest of {STEPS} such steps"),
            steps.into_iter().fold(0.0, f64::max),
            "s",
        );
        report_value("the longest replay between two of them", longest_replay_s, "s");
    }
    Ok(())
}
