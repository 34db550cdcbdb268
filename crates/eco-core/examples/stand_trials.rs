//! Runs trial stands in the calibrated model, for `scripts/fit-forest`.
//!
//! Each line of standard input is a JSON list of [`Trial`]s, and is answered with a line of their results.

use std::sync::Arc;

use eco_core::forest::{
    CalibratedPlan, CalibratedRules, CalibratedSpecies, Calibration, Ecology, EventAction, Forest, Habitat,
    Individual, Plan, Rules, Stem,
};
use eco_core::glam::Vec2;
use eco_core::terrain::{Climate, Heightfield, Site};
use eco_core::weather::{ClimateRecord, StationClimate, WeatherYear};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

type Outcome<T> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The side of the level, square plot.
const SIDE_M: f32 = 128.0;
const HECTARES: f32 = SIDE_M * SIDE_M / 1e4;

/// One pure stand, from its start through some measurements.
#[derive(Deserialize)]
struct Trial {
    calibration: Calibration,
    site: TrialSite,
    seed: u64,
    start: Start,
    rows: Vec<Row>,
}

#[derive(Deserialize)]
enum TrialSite {
    Index(f32),
    Climate { temperature_c: [f32; 12], precipitation_mm: [f32; 12], soil_water_mm: f32 },
}

#[derive(Deserialize)]
enum Start {
    /// Seedlings on a hectare, at random.
    Planted(f32),
    /// Trees of one age, evenly spread. Each is a diameter and a height, and they are in random order.
    Stems { age: u32, trees: Vec<[f32; 2]> },
}

/// A measurement, after any thinning.
#[derive(Deserialize)]
struct Row {
    age: u32,
    /// The stems to leave on a hectare, and the dq of all that are lost since the last row over that of those left.
    thinning: Option<[f32; 2]>,
}

/// Of all stems, however thin, as in yield tables.
#[derive(Serialize)]
struct Measurement {
    stems_ha: f32,
    dq_cm: f32,
    basal_area_m2_ha: f32,
    top_height_m: f32,
    /// Weighted by basal area.
    mean_height_m: f32,
    volume_m3_ha: f32,
    site_index_m: f32,
    drought: f32,
}

fn dbh_cm(tree: &Individual) -> f32 {
    tree.dbh_cm.unwrap_or(0.0)
}

fn sum_of_squares<'a>(trees: impl IntoIterator<Item = &'a Individual>) -> f32 {
    trees.into_iter().map(|tree| dbh_cm(tree).powi(2)).sum()
}

/// The living trees, thickest first.
fn by_diameter(forest: &Forest) -> Vec<Individual> {
    let mut trees: Vec<_> = forest.individuals().collect();
    trees.sort_by(|a, b| dbh_cm(b).total_cmp(&dbh_cm(a)).then(b.height_m.total_cmp(&a.height_m)));
    trees
}

fn measure(forest: &Forest) -> Outcome<Measurement> {
    let trees = by_diameter(forest);
    let top = &trees[..trees.len().min((100.0 * HECTARES) as usize)];
    let squares = sum_of_squares(&trees);
    let report = forest.site_report(Vec2::splat(SIDE_M / 2.0)).ok_or("the plot has no ground")?;
    Ok(Measurement {
        stems_ha: trees.len() as f32 / HECTARES,
        dq_cm: (squares / trees.len().max(1) as f32).sqrt(),
        basal_area_m2_ha: std::f32::consts::PI / 4e4 * squares / HECTARES,
        top_height_m: top.iter().map(|tree| tree.height_m).sum::<f32>() / top.len().max(1) as f32,
        mean_height_m: trees.iter().map(|tree| tree.height_m * dbh_cm(tree).powi(2)).sum::<f32>()
            / squares.max(1e-6),
        volume_m3_ha: forest.stand().map_or(0.0, |stand| stand.total.volume_m3_ha),
        site_index_m: report.species[0].site_index_m,
        drought: report.site.drought,
    })
}

/// Picks `count` of the trees, which are in order of diameter, by systematic sampling with weights that are
/// exponential in their rank. A positive `bias` thins from below.
fn pick(trees: &[Individual], count: usize, bias: f32) -> Vec<&Individual> {
    let mut weights: Vec<f32> =
        (0..trees.len()).map(|rank| (bias * rank as f32 / trees.len() as f32).exp()).collect();
    // No tree can be taken twice, so what is above 1 is shared among the rest.
    for _ in 0..20 {
        let scale = count as f32 / weights.iter().sum::<f32>();
        weights.iter_mut().for_each(|weight| *weight = (*weight * scale).min(1.0));
    }
    let mut owed = 0.5;
    let is_taken = |&(_, weight): &(&Individual, f32)| {
        owed += weight;
        let is_taken = owed >= 1.0;
        owed -= f32::from(is_taken);
        is_taken
    };
    trees.iter().zip(weights).filter(is_taken).map(|(tree, _)| tree).collect()
}

/// Thins to the table's stems. Trees of `before` that have died count toward what the table removes.
fn thin(forest: &mut Forest, before: &[Individual], [stems_ha, dq_ratio]: [f32; 2]) {
    const MAX_BIAS: f32 = 20.0;
    let trees = by_diameter(forest);
    let left = (stems_ha * HECTARES).round() as usize;
    let Some(count) = trees.len().checked_sub(left).filter(|&count| count > 0) else { return };
    let mut living: Vec<u64> = trees.iter().map(|tree| tree.id).collect();
    living.sort_unstable();
    let dead_squares = sum_of_squares(before.iter().filter(|tree| living.binary_search(&tree.id).is_err()));
    let all_squares = sum_of_squares(&trees);

    let mut low = -MAX_BIAS;
    let mut high = MAX_BIAS;
    for _ in 0..12 {
        let bias = (low + high) / 2.0;
        let taken_squares = sum_of_squares(pick(&trees, count, bias));
        let lost_mean = (taken_squares + dead_squares) / (before.len() - left) as f32;
        let left_mean = (all_squares - taken_squares) / left as f32;
        if lost_mean > dq_ratio * dq_ratio * left_mean {
            low = bias;
        } else {
            high = bias;
        }
    }
    let mut marked: Vec<u64> = pick(&trees, count, low).iter().map(|tree| tree.id).collect();
    marked.sort_unstable();
    forest.fell(|tree| marked.binary_search(&tree.id).is_ok());
}

/// Spreads trees evenly over the plot, by Roberts's low-discrepancy sequence.
fn stems(age: u32, trees: &[[f32; 2]]) -> Vec<Stem> {
    const STEPS: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];
    let stem = |(number, &[dbh_cm, height_m]): (u32, &[f32; 2])| {
        let share = STEPS.map(|step| (0.5 + step * f64::from(number)).fract() as f32);
        let mut stem = Stem::new(Vec2::from(share) * (SIDE_M - 0.01), 0, height_m);
        stem.dbh_cm = Some(dbh_cm);
        stem.age = Some(age);
        stem
    };
    (0..).zip(trees).map(stem).collect()
}

fn run(trial: &Trial, habitat: &Arc<Habitat>) -> Outcome<Vec<Measurement>> {
    let mut rules = CalibratedRules::default();
    rules.regeneration = false;
    let (record, site_index_m) = match trial.site {
        TrialSite::Index(metres) => (ClimateRecord::from_annual(8.0, 900.0), Some(metres)),
        TrialSite::Climate { temperature_c, precipitation_mm, soil_water_mm } => {
            rules.soil_water = soil_water_mm;
            (ClimateRecord::from_normals(WeatherYear { temperature_c, precipitation_mm }), None)
        }
    };
    let mut plan = Plan::new(vec![Ecology::default()], Rules::default(), trial.seed)?.with_calibrated(
        CalibratedPlan {
            climate: StationClimate::new(String::new(), None, record)?,
            rules,
            species: vec![CalibratedSpecies { calibration: trial.calibration.clone(), site_index_m }],
        },
    )?;
    let (first_age, start) = match &trial.start {
        &Start::Planted(per_hectare) => {
            (0, EventAction::Planting { species: 0, per_hectare, age: 0, density: None })
        }
        Start::Stems { age, trees } => (*age, EventAction::Stems(Arc::new(stems(*age, trees)))),
    };
    plan.schedule(0, None, &[], start)?;

    let mut forest = Forest::new(habitat.clone(), plan)?;
    let mut measurements = Vec::new();
    for row in &trial.rows {
        let before: Vec<_> = forest.individuals().collect();
        while first_age + forest.year() < row.age {
            forest.step()?;
        }
        if let Some(thinning) = row.thinning {
            thin(&mut forest, &before, thinning);
        }
        measurements.push(measure(&forest)?);
    }
    Ok(measurements)
}

fn main() -> Outcome<()> {
    const CELLS: usize = 16;
    let land = Heightfield::new(CELLS, vec![0.0; CELLS * CELLS], Vec2::splat(SIDE_M / CELLS as f32), None)?;
    let habitat = Arc::new(Habitat::new(Arc::new(Site::new(Arc::new(land), &Climate::default())?), None)?);
    for line in std::io::stdin().lines() {
        let trials: Vec<Trial> = serde_json::from_str(&line?)?;
        let results = trials.par_iter().map(|trial| run(trial, &habitat)).collect::<Outcome<Vec<_>>>()?;
        println!("{}", serde_json::to_string(&results)?);
    }
    Ok(())
}
