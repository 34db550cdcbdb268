use std::fmt::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Result;
use clap::ValueEnum;
use eco_core::forest::{ModelKind, Record, Scenario};
use serde_json::json;

use super::console::milliseconds;
use super::scenario_options::ScenarioOptions;
use super::{Console, summary, usage_error, values};
use crate::library::Library;
use crate::work::chart::{self, ChartSpec, Topic};
use crate::work::ensemble::{Ensemble, SpeciesStats, YearStats};
use crate::work::guard;
use crate::work::model_choice::model_name;
use crate::work::progress::Progress;
use crate::work::scenario_pipeline::{self, ScenarioPipeline};

#[derive(clap::Args)]
pub struct Options {
    /// The year to stop at [default: the scenario's, usually 180]
    #[arg(long, value_name = "N", value_parser = values::year)]
    years: Option<u32>,
    /// Resume a saved run, which needs none of its files
    #[arg(long, value_name = "RUN", conflicts_with = "scenario")]
    resume: Option<PathBuf>,
    /// Save the run, with its land and species, as a .sylva file
    #[arg(long, value_name = "RUN")]
    save: Option<PathBuf>,
    /// Write a row for each year and species
    #[arg(long, value_name = "CSV")]
    stats: Option<PathBuf>,
    /// Write a row for each plant of the last year
    #[arg(long, value_name = "CSV")]
    plants: Option<PathBuf>,
    /// Write a chart as .png or .csv: cover, count, births (recruitment), deaths (mortality), ages, heights,
    /// thinning, diversity or clumping, and in the calibrated model basal-area, top-height, volume, carbon, stems, dq,
    /// deadwood, diameters or climate; and perhaps one species, as in deaths:beech=why.png
    #[arg(long, value_name = "TOPIC=FILE", value_parser = parse_chart)]
    chart: Vec<(ChartSpec, PathBuf)>,
    /// Run this many seeds, counting up from the first, and give the mean and the standard deviation
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    #[arg(conflicts_with_all = ["resume", "save", "plants", "chart"])]
    repeat: Option<u32>,
    #[command(flatten)]
    scenario: ScenarioOptions,
}

fn parse_chart(text: &str) -> Result<(ChartSpec, PathBuf), String> {
    let (topic, file) = text.split_once('=').ok_or("write it as cover=cover.png")?;
    let (topic, species) =
        topic.split_once(':').map_or((topic, None), |(topic, species)| (topic, Some(species.to_owned())));
    let topic = Topic::from_str(&topic.replace('_', "-"), true).map_err(|_| {
        let names: Vec<String> = Topic::value_variants().iter().map(|topic| topic.name()).collect();
        format!("there is no chart `{topic}`; there are {}", names.join(", "))
    })?;
    let known = chart::EXTENSIONS.contains(&eco_io::extension(file.as_ref()).as_str());
    known
        .then(|| (ChartSpec { species, ..ChartSpec::new(topic) }, file.into()))
        .ok_or_else(|| "the file's name must end in .png or .csv".to_owned())
}

fn plant_years(history: &[Record]) -> u64 {
    history.iter().flat_map(|record| &record.species).map(|census| census.count).sum()
}

pub fn run(options: &Options, library: &Library, console: &Console) -> Result<()> {
    let tables: Vec<PathBuf> = options
        .stats
        .iter()
        .chain(&options.plants)
        .chain(options.chart.iter().map(|(_, file)| file))
        .cloned()
        .collect();
    let files: Vec<PathBuf> = tables.iter().chain(&options.save).cloned().collect();
    if let Some(duplicate) = (1..files.len()).find(|&index| files[..index].contains(&files[index])) {
        return Err(usage_error(format!(
            "{} is named twice; each output needs a file of its own",
            files[duplicate].display()
        )));
    }
    let (scenario, mut pipeline) = options.scenario.open(options.resume.as_deref(), library, console)?;
    // A run may be saved over the one that it resumed.
    tables
        .iter()
        .try_for_each(|file| options.resume.iter().try_for_each(|run| guard::refuse_overwrite(run, file)))?;
    let model =
        if scenario.model.calibrated().is_some() { ModelKind::Calibrated } else { ModelKind::Classic };
    if let Some((spec, _)) =
        options.chart.iter().find(|(spec, _)| !Topic::offered(model).contains(&spec.topic))
    {
        return Err(usage_error(format!(
            "the chart `{}` is of the calibrated model, and this scenario uses the classic one; add --climate",
            spec.topic.name()
        )));
    }
    let species = options.scenario.prepare(&scenario, &mut pipeline, &files, library, console)?;
    let names: Vec<&str> = species.iter().map(|species| species.name.as_str()).collect();
    if let Some(name) = options
        .chart
        .iter()
        .filter_map(|(spec, _)| spec.species.as_deref())
        .find(|name| !names.contains(name))
    {
        return Err(usage_error(format!(
            "there is no species `{name}` to chart; there are {}",
            names.join(", ")
        )));
    }

    let run = pipeline.run(&scenario, &species, console)?;
    let first_year = run.forest().year();
    let hectares = run.forest().habitat().area().hectares();
    let year = options.years.unwrap_or(scenario.years.max(first_year));
    if let Some(seeds) = options.repeat {
        return repeat(options, seeds, year, (scenario, pipeline), &species, console);
    }
    let start = Instant::now();
    scenario_pipeline::advance(run, year, console)?;
    let took = start.elapsed();
    console.notes(&Vec::from_iter(scenario_pipeline::no_recruitment_note(run)));

    let forest = run.forest().clone();
    let history = run.history()[..=year as usize].to_vec();
    if let Some(path) = &options.stats {
        eco_io::tables::write_stats(path, &names, &history)?;
    }
    if let Some(path) = &options.plants {
        eco_io::tables::write_plants(path, &names, &forest)?;
    }
    let results = scenario_pipeline::results(&scenario, &species, &forest, &history);
    options.chart.iter().try_for_each(|(spec, path)| spec.chart(&results, None).write(path))?;
    if let Some(path) = &options.save {
        scenario_pipeline::save(path, &scenario, &species, pipeline.attachments(), &results)?;
    }
    console.wrote(&files);

    let plants = forest.plant_count();
    let mut text =
        format!("year {year}: {plants} plants on {hectares:.1} ha, in the {} model\n", model_name(model));
    let mut table = String::new();
    let mut rows = Vec::new();
    for (name, census) in names.iter().zip(forest.census()) {
        writeln!(table, "  {name:13} {:9} plants {:5.1}% cover", census.count, census.cover * 100.0)?;
        rows.push(json!({"name": name, "count": census.count, "cover": census.cover}));
    }
    let plant_years = plant_years(&history[if first_year <= year { first_year as usize + 1 } else { 1 }..]);
    let mut json = json!({
        "year": year, "plants": plants, "plant_years": plant_years, "step_ms": milliseconds(took),
        "hectares": hectares, "species": rows, "model": model_name(model),
    });
    let mut last = YearStats::default();
    last.add(&history[year as usize]);
    summary::add_climate(&forest, &mut json, &mut text);
    summary::add_stand_keys(&last, false, &mut json);
    text += &summary::stand_table(&last, &names, false).unwrap_or(table);
    console.conclude(&json, &text)
}

fn repeat(
    options: &Options,
    seeds: u32,
    year: u32,
    (mut scenario, mut pipeline): (Scenario, ScenarioPipeline),
    species: &[eco_core::Species],
    console: &Console,
) -> Result<()> {
    let mut ensemble = Ensemble::default();
    let mut took = Duration::ZERO;
    let mut total_plant_years = 0;
    let first_seed = scenario.seed;
    for done in 0..seeds {
        scenario.seed = first_seed.wrapping_add(done.into());
        let run = pipeline.run(&scenario, species, console)?;
        let start = Instant::now();
        scenario_pipeline::advance(run, year, &|_: &str, share: f32| {
            console.update(&format!("Seed {} of {seeds}", done + 1), (done as f32 + share) / seeds as f32)
        })?;
        took += start.elapsed();
        total_plant_years += plant_years(&run.history()[1..]);
        ensemble.add(run.history());
    }
    let names: Vec<&str> = species.iter().map(|species| species.name.as_str()).collect();
    if let Some(path) = &options.stats {
        ensemble.write(path, &names)?;
        console.wrote(std::slice::from_ref(path));
    }

    let last = &ensemble.0[year as usize];
    let forest = pipeline.run(&scenario, species, console)?.forest();
    let hectares = forest.habitat().area().hectares();
    let model = model_name(forest.model());
    let plants = last.species.iter().map(|stats| stats.count.mean).sum::<f64>().round() as u64;
    let mut text = format!(
        "year {year}: {plants} plants on {hectares:.1} ha, in the {model} model; the mean ± the standard deviation of seeds {first_seed} to {}\n",
        scenario.seed
    );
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
    let mut json = json!({
        "year": year, "plants": plants, "plant_years": total_plant_years, "step_ms": milliseconds(took),
        "hectares": hectares, "seeds": seeds, "species": rows, "model": model,
    });
    summary::add_climate(forest, &mut json, &mut text);
    summary::add_stand_keys(last, true, &mut json);
    text += &summary::stand_table(last, &names, true).unwrap_or(table);
    console.conclude(&json, &text)
}
