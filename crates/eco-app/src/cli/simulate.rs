use std::fmt::Write;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Result;
use clap::ValueEnum;
use eco_core::forest::{Record, Scenario};
use serde_json::json;

use super::console::milliseconds;
use super::land_options::ScenarioOptions;
use super::{Console, misuse, values};
use crate::library::Library;
use crate::work::chart::{self, Question, Topic};
use crate::work::ensemble::Ensemble;
use crate::work::world::{self, World};

#[derive(clap::Args)]
pub struct Options {
    /// The year to stop at [default: the scenario's, usually 180]
    #[arg(long, value_name = "N", value_parser = values::year)]
    years: Option<u32>,
    /// Go on from a saved run, which needs none of its files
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
    /// Write a chart as .png or .csv: cover, count, births, deaths, ages, heights, thinning, diversity or
    /// clumping, and perhaps one species, as in deaths:beech=why.png
    #[arg(long, value_name = "TOPIC=FILE", value_parser = chart_of)]
    chart: Vec<(Question, PathBuf)>,
    /// Run this many seeds, counting up from the first, and give the mean and the spread
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    #[arg(conflicts_with_all = ["resume", "save", "plants", "chart"])]
    repeat: Option<u32>,
    #[command(flatten)]
    scenario: ScenarioOptions,
}

fn chart_of(text: &str) -> Result<(Question, PathBuf), String> {
    let (topic, file) = text.split_once('=').ok_or("write it as cover=cover.png")?;
    let (topic, species) =
        topic.split_once(':').map_or((topic, None), |(topic, species)| (topic, Some(species.to_owned())));
    let topic = Topic::from_str(topic, true).map_err(|_| format!("there is no chart `{topic}`"))?;
    let known = chart::EXTENSIONS.contains(&eco_io::extension(file.as_ref()).as_str());
    known
        .then(|| (Question { species, ..Question::new(topic) }, file.into()))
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
    if let Some(twice) = (1..files.len()).find(|&index| files[..index].contains(&files[index])) {
        return Err(misuse(format!(
            "{} is named twice; each output needs a file of its own",
            files[twice].display()
        )));
    }
    let (scenario, mut world) = options.scenario.open(options.resume.as_deref(), library, console)?;
    // A run may be saved over the one that it went on from.
    tables.iter().try_for_each(|file| {
        options.resume.iter().try_for_each(|run| crate::work::guard::spare(run, file))
    })?;
    options.scenario.spare_inputs(&scenario, &files)?;
    let species = world.species(&scenario, library, &[])?;
    let names: Vec<&str> = species.iter().map(|species| species.name.as_str()).collect();
    if let Some(name) = options
        .chart
        .iter()
        .filter_map(|(question, _)| question.species.as_deref())
        .find(|name| !names.contains(name))
    {
        return Err(misuse(format!("there is no species `{name}` to chart; there are {}", names.join(", "))));
    }
    console.notes(&world.notes(&scenario, &species, true, console)?);

    let run = world.run(&scenario, &species, console)?;
    let (first_year, hectares) = (run.forest().year(), run.forest().habitat().area().hectares());
    let year = options.years.unwrap_or(scenario.years.max(first_year));
    if let Some(seeds) = options.repeat {
        return repeat(options, seeds, year, (scenario, world), &species, console);
    }
    let start = Instant::now();
    world::advance(run, year, console)?;
    let took = start.elapsed();
    console.notes(&Vec::from_iter(world::barren_note(run)));

    let lived = &run.history()[..=year as usize];
    let (forest, lived) = (run.forest().clone(), lived.to_vec());
    if let Some(path) = &options.stats {
        eco_io::tables::write_stats(path, &names, &lived)?;
    }
    if let Some(path) = &options.plants {
        eco_io::tables::write_plants(path, &names, &forest)?;
    }
    let study = world::study(&scenario, &species, &forest, &lived);
    options.chart.iter().try_for_each(|(question, path)| question.chart(&study, None).write(path))?;
    if let Some(path) = &options.save {
        world::save(path, &scenario, &species, world.attachments(), &study)?;
    }
    console.wrote(&files);

    let plants = forest.plants().len();
    let (mut prose, mut rows) = (format!("year {year}: {plants} plants on {hectares:.1} ha\n"), Vec::new());
    for (name, census) in names.iter().zip(forest.census()) {
        writeln!(prose, "  {name:13} {:9} plants {:5.1}% cover", census.count, census.cover * 100.0)?;
        rows.push(json!({"name": name, "count": census.count, "cover": census.cover}));
    }
    let plant_years = plant_years(&lived[if first_year <= year { first_year as usize + 1 } else { 1 }..]);
    console.conclude(&json!({"year": year, "plants": plants, "plant_years": plant_years, "step_ms": milliseconds(took), "hectares": hectares, "species": rows}), &prose)
}

fn repeat(
    options: &Options,
    seeds: u32,
    year: u32,
    (mut scenario, mut world): (Scenario, World),
    species: &[eco_core::Species],
    console: &Console,
) -> Result<()> {
    let (mut ensemble, mut took, mut lived, mut hectares, first) =
        (Ensemble::default(), Duration::ZERO, 0, 0.0, scenario.seed);
    for done in 0..seeds {
        scenario.seed = first.wrapping_add(done.into());
        let (run, start) = (world.run(&scenario, species, console)?, Instant::now());
        world::advance(run, year, &|_: &str, share: f32| {
            crate::work::progress::Progress::going_on(
                console,
                &format!("Seed {} of {seeds}", done + 1),
                (done as f32 + share) / seeds as f32,
            )
        })?;
        (took, lived, hectares) = (
            took + start.elapsed(),
            lived + plant_years(&run.history()[1..]),
            run.forest().habitat().area().hectares(),
        );
        ensemble.add(run.history());
    }
    let names: Vec<&str> = species.iter().map(|species| species.name.as_str()).collect();
    if let Some(path) = &options.stats {
        ensemble.write(path, &names)?;
        console.wrote(std::slice::from_ref(path));
    }

    let last = &ensemble.0[year as usize];
    let plants = last.iter().map(|[count, _]| count.mean).sum::<f64>().round() as u64;
    let mut prose = format!(
        "year {year}: {plants} plants on {hectares:.1} ha; the mean ± the standard deviation of seeds {first} to {}\n",
        scenario.seed
    );
    let mut rows = Vec::new();
    for (name, [count, cover]) in names.iter().zip(last) {
        writeln!(
            prose,
            "  {name:13} {:9.0} ± {:<6.0} plants {:5.1} ± {:.1}% cover",
            count.mean,
            count.deviation(),
            100.0 * cover.mean,
            100.0 * cover.deviation()
        )?;
        rows.push(json!({"name": name, "count": count.mean, "count_sd": count.deviation(), "cover": cover.mean, "cover_sd": cover.deviation()}));
    }
    console.conclude(&json!({"year": year, "plants": plants, "plant_years": lived, "step_ms": milliseconds(took), "hectares": hectares, "seeds": seeds, "species": rows}), &prose)
}
