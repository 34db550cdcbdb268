//! `sylva simulate --repeat` and `--sweep`.

use std::fmt::Write;
use std::path::Path;
use std::time::Instant;

use anyhow::Result;
use eco_core::Species;
use eco_core::forest::Scenario;
use serde_json::{Value, json};

use super::chart_options::ChartOptions;
use super::console::{milliseconds, number};
use super::{Console, summary, usage_error, values};
use crate::work::ensemble::{Ensemble, SpeciesStats, YearStats};
use crate::work::model_choice::model_name;
use crate::work::scenario_pipeline::ScenarioPipeline;
use crate::work::study::{Study, StudyPlan};
use crate::work::sweep::Sweep;

pub fn parse_sweep(text: &str) -> Result<Sweep, String> {
    let (parameter, list) = values::pair(text).map_err(|_| "write it as browsing=0,0.3,0.6")?;
    let values: Vec<f32> = list.split(',').map(values::finite).collect::<Result<_, _>>()?;
    if values.len() > Sweep::MAX_VALUES {
        return Err(format!("it may have {} values", Sweep::MAX_VALUES));
    }
    Ok(Sweep { parameter, values })
}

/// The mean and the standard deviation of one year, as JSON and as a table.
fn describe(last: &YearStats, names: &[&str]) -> Result<(Value, String)> {
    let mut table = String::new();
    let mut rows = Vec::new();
    for (name, SpeciesStats { count, cover, .. }) in names.iter().zip(&last.species) {
        writeln!(
            table,
            "  {name:13} {:9.0} ± {:<6.0} plants {:5.1} ± {:.1}% cover",
            count.mean,
            count.standard_deviation(),
            100.0 * cover.mean,
            100.0 * cover.standard_deviation()
        )?;
        rows.push(json!({"name": name, "count": count.mean, "count_sd": count.standard_deviation(), "cover": cover.mean, "cover_sd": cover.standard_deviation()}));
    }
    let plants = last.species.iter().map(|stats| stats.count.mean).sum::<f64>().round() as u64;
    let mut json = json!({"plants": plants, "species": rows});
    summary::add_stand_keys(last, true, &mut json);
    Ok((json, summary::stand_table(last, names, true).unwrap_or(table)))
}

pub fn run(
    plan: &StudyPlan,
    (scenario, mut pipeline): (Scenario, ScenarioPipeline),
    species: &[Species],
    stats: Option<&Path>,
    charts: &ChartOptions,
    console: &Console,
) -> Result<()> {
    let variants = plan.variants(&scenario).map_err(usage_error)?;
    let mut study = charts.charts().next().map(|_| Study::new(plan.clone(), &variants));
    if study.is_some() && plan.seeds as usize * variants.len() > Study::MAX_RUNS {
        return Err(usage_error(format!(
            "a chart may be of {} runs; --stats takes any number",
            Study::MAX_RUNS
        )));
    }
    let mut groups: Vec<_> = variants.iter().map(|variant| (variant, Ensemble::default())).collect();
    let mut plant_years = 0;
    let start = Instant::now();
    plan.run(&variants, species, &mut pipeline, console, |variant, results| {
        plant_years += summary::plant_years(&results.history[1..]);
        groups[variant].1.add(&results.history);
        if let Some(study) = &mut study {
            study.add(variant, results);
        }
    })?;
    let took = start.elapsed();

    let names: Vec<&str> = species.iter().map(|species| species.name.as_str()).collect();
    let swept = plan.sweep.as_ref().map(|sweep| sweep.parameter.as_str());
    if let Some(path) = stats {
        Ensemble::write(path, &names, swept, &groups)?;
        console.wrote(&[path.to_owned()]);
    }
    for (spec, path) in charts.charts() {
        study.iter().filter_map(|study| spec.study_chart(study)).try_for_each(|chart| chart.write(path))?;
        console.wrote(std::slice::from_ref(path));
    }

    let year = plan.years;
    let described = groups.iter().map(|(_, ensemble)| describe(&ensemble.0[year as usize], &names));
    let described = described.collect::<Result<Vec<_>>>()?;
    let forest = pipeline.run(&scenario, species, console)?.forest();
    let hectares = forest.habitat().area().hectares();
    let model = model_name(forest.model());
    let mut json = described[0].0.clone();
    let mut text = format!(
        "year {year}: {} plants on {hectares:.1} ha, in the {model} model; the mean ± the standard deviation of seeds {} to {}\n",
        json["plants"],
        scenario.seed,
        scenario.seed.wrapping_add(u64::from(plan.seeds) - 1)
    );
    json["year"] = json!(year);
    json["plant_years"] = json!(plant_years);
    json["step_ms"] = milliseconds(took);
    json["hectares"] = json!(hectares);
    json["seeds"] = json!(plan.seeds);
    json["model"] = json!(model);
    summary::add_climate(forest, &mut json, &mut text);
    let mut variant_rows = Vec::new();
    for (variant, (mut own, table)) in variants.iter().zip(described) {
        if variant.value.is_some() || variant.future.is_some() {
            own["value"] = json!(variant.value.map(number));
            own["future"] = json!(variant.future.map(|future| future.letter()));
            variant_rows.push(own);
            writeln!(
                text,
                "{}{}",
                swept
                    .filter(|_| variant.value.is_some())
                    .map(|name| format!("{name} = "))
                    .unwrap_or_default(),
                variant.label()
            )?;
        }
        text += &table;
    }
    if !variant_rows.is_empty() {
        json["variants"] = json!(variant_rows);
    }
    console.conclude(&json, &text)
}
