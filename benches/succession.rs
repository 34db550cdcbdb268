use std::process::Command;
use std::sync::Arc;

use eco_core::forest::{Forest, Habitat, Plan, Run};
use eco_core::terrain::{Area, Heightfield, Site};
use eco_render::ForestScene;

use crate::drawing::Bench;
use crate::report::Target::{self, AtLeast, AtMost};
use crate::report::{Outcome, against, alone, ask, figure, median, number, peer, time_s};

/// The default scenario, on the valley scaled to `scale` times its width and height.
pub fn valley(scale: f32, area: Option<Area>) -> Outcome<Run> {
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
    let area = area.unwrap_or(land.whole());
    let habitat = Habitat::new(Arc::new(Site::new(Arc::new(land), &scenario.climate)?), Some(area))?;
    let species = scenario
        .species
        .iter()
        .filter_map(|name| eco_io::presets::species(name))
        .map(|species| species.ecology);
    Ok(Run::new(Arc::new(habitat), Plan::new(species.collect(), scenario.rules, scenario.seed)?)?)
}

/// The mean time of the next five years, one of which takes Hopkins's index.
fn year_s(run: &mut Run) -> Outcome<f64> {
    let mut lived = Ok(());
    let seconds = time_s(|| lived = run.go_to(run.forest().year() + 5));
    Ok(lived.map(|()| seconds / 5.0)?)
}

/// A figure of this process's memory from Linux's own accounts, in bytes.
fn memory(name: &str) -> Outcome<f64> {
    let status = std::fs::read_to_string("/proc/self/status")?;
    Ok(1024.0
        * status
            .lines()
            .find_map(|line| line.strip_prefix(name)?.split_whitespace().next()?.parse::<f64>().ok())
            .ok_or("no such figure")?)
}

/// The plants a second in which SciPy's k-d tree finds the dominated ones.
fn scipy_rate(forest: &Forest) -> Outcome<f64> {
    let file = tempfile::NamedTempFile::new()?;
    let crowns = forest
        .plants()
        .iter()
        .flat_map(|plant| [plant.place.x, plant.place.y, forest.crown_radius_m(plant), forest.power(plant)]);
    std::fs::write(&file, crowns.flat_map(f32::to_le_bytes).collect::<Vec<u8>>())?;
    let facts = ask(Command::arg(&mut peer("dominance.py"), file.path()))?;
    // The two must have done the same job. They differ only over ties and rounding.
    let dominated =
        forest.plants().iter().step_by(101).filter(|plant| forest.outlook(plant).dominator.is_some()).count()
            as f64;
    if (number(&facts, "dominated_of_sample")? - dominated).abs() > 5.0 {
        return Err(format!("SciPy finds {facts}, and Sylva {dominated}").into());
    }
    Ok(forest.plants().len() as f64 / number(&facts, "seconds")?)
}

pub fn years() -> Outcome {
    const GROWN: u32 = 120;
    let mut million = valley(2.45, None)?;
    million.go_to(GROWN)?;
    let plants = million.forest().plants().len() as f64;
    let pool = |threads| rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let (pools, mut turns) = ([pool(1)?, pool(2)?], [Vec::new(), Vec::new(), Vec::new()]);
    // Taken in turns, so that a drift in the machine's speed falls on all three.
    for _ in 0..7 {
        for (pool, times) in pools.iter().zip(&mut turns) {
            times.push(pool.install(|| year_s(&mut million).map_err(|error| error.to_string()))?);
        }
        turns[2].push(scipy_rate(million.forest())?);
    }
    let [one_s, two_s, scipy] = turns.map(median);
    let (rate, work) = (plants / two_s, format!("a whole year of {:.2} million plants", plants / 1e6));
    alone(&work, rate / 1e6, "M plant-years/s", AtLeast(10.0));
    against(
        "the same, against the dominance search alone",
        figure(rate / 1e6, "M/s"),
        format!("SciPy: {}", figure(scipy / 1e6, "M/s")),
        rate / scipy,
        AtLeast(50.0),
    );
    against(
        "the same, on two threads against one",
        figure(1e3 * two_s, "ms"),
        figure(1e3 * one_s, "ms"),
        one_s / two_s,
        AtLeast(1.6),
    );

    // Writing 5 sets the peak back to what is in use now. The smaller forest counts toward it.
    std::fs::write("/proc/self/clear_refs", "5")?;
    let mut large = valley(2.45 * 10_f32.sqrt(), None)?;
    large.go_to(GROWN + 15)?;
    let turns =
        (0..3).map(|_| Ok([year_s(&mut large)?, year_s(&mut million)?])).collect::<Outcome<Vec<_>>>()?;
    let [large_s, small_s] = [0, 1].map(|which| median(turns.iter().map(|turn| turn[which]).collect()));
    let many = large.forest().plants().len() as f64;
    against(
        &format!(
            "a year of {:.1} million plants, against {:.2} million",
            many / 1e6,
            million.forest().plants().len() as f64 / 1e6
        ),
        figure(large_s, "s"),
        figure(small_s, "s"),
        large_s / small_s,
        AtMost(12.0),
    );
    let counts =
        large.history().iter().map(|record| record.species.iter().map(|census| census.count).sum::<u64>());
    let (peak, most) = (memory("VmHWM:")?, counts.max().ok_or("no years")? as f64);
    let work =
        format!("peak memory of that run, over the {:.1} million plants of its fullest year", most / 1e6);
    alone(&work, peak / most, "bytes a plant", AtMost(150.0));
    alone("the same, over the plants of its last year", peak / many, "bytes a plant", Target::None);
    Ok(())
}

pub fn step_back() -> Outcome {
    let (bench, mut run) = (Bench::new()?, valley(1.0, None)?);
    run.set_budget(512 << 20);
    run.go_to(180)?;
    let (mut scene, mut outcome) =
        (ForestScene::new(&bench.renderer, run.forest().habitat().clone()), Ok(()));
    let mut step = |year: u32| {
        outcome = outcome.clone().and(run.go_to(year));
        scene.set_plants(&bench.renderer, run.forest(), None, &bench.models);
    };
    step(180);
    let steps: Vec<f64> = (0..180).rev().map(|year| time_s(|| step(year))).collect();
    alone(
        "a step back in the default scenario until its plants are on the GPU: the slowest from year 180 to 0",
        steps.iter().copied().fold(0.0, f64::max),
        "s",
        AtMost(0.3),
    );
    alone("the median of those steps", median(steps), "s", Target::None);
    Ok(outcome?)
}
