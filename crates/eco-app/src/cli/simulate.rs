//! `sylva simulate`: a run's statistics, tables and charts.

use std::fmt::Write;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use eco_core::forest::Scenario;
use serde_json::{Value, json};

use super::chart_options::ChartOptions;
use super::console::milliseconds;
use super::scenario_options::ScenarioOptions;
use super::{Console, study, summary, usage_error, values};
use crate::library::Library;
use crate::work::chart::OtherRun;
use crate::work::ensemble::YearStats;
use crate::work::forest_tables::{self, EcoVizYears};
use crate::work::guard;
use crate::work::model_choice::model_name;
use crate::work::results::{Future, RunResults};
use crate::work::scenario_pipeline::{self};
use crate::work::study::StudyPlan;
use crate::work::sweep::Sweep;

/// The arguments that only a single run can serve.
const OF_ONE_RUN: [&str; 6] = ["resume", "save", "plants", "stand", "ecoviz", "tree"];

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
    /// Write the stand table of each year and future, for the plot or the whole growth area
    #[arg(long, value_name = "CSV")]
    stand: Option<PathBuf>,
    /// Write a row, or with .geojson a point, for each plant of the last year
    #[arg(long, value_name = "CSV|GEOJSON")]
    plants: Option<PathBuf>,
    /// Write the land and the years into a folder, in EcoViz's files
    #[arg(long, value_name = "DIR")]
    ecoviz: Option<PathBuf>,
    /// The years from one of those files to the next
    #[arg(long, value_name = "N", default_value_t = 1, requires = "ecoviz", value_parser = clap::value_parser!(u32).range(1..))]
    ecoviz_interval: u32,
    #[command(flatten)]
    charts: ChartOptions,
    /// Run this many seeds, counting up from the first, and give the mean and the standard deviation
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    #[arg(conflicts_with_all = OF_ONE_RUN)]
    repeat: Option<u32>,
    /// Run each of these values of one of the model's rules or of an event's number, as in browsing=0,0.3,0.6 or
    /// event2.basal_area=20,30
    #[arg(long, value_name = "NAME=A,B,…", value_parser = study::parse_sweep, conflicts_with_all = OF_ONE_RUN)]
    sweep: Option<Sweep>,
    #[command(flatten)]
    scenario: ScenarioOptions,
}

impl Options {
    fn is_study(&self) -> bool {
        self.repeat.is_some() || self.sweep.is_some()
    }

    /// The files that are written, apart from EcoViz's.
    fn files(&self) -> Result<Vec<PathBuf>> {
        let tables = [&self.stats, &self.stand, &self.plants].into_iter().flatten();
        let tables: Vec<&PathBuf> = tables.chain(self.charts.charts().map(|(_, file)| file)).collect();
        // A run may be saved over the one that it resumed.
        for file in &tables {
            self.resume.iter().try_for_each(|run| guard::refuse_overwrite(run, file))?;
        }
        let files: Vec<PathBuf> = tables.into_iter().chain(&self.save).cloned().collect();
        match (1..files.len()).find(|&index| files[..index].contains(&files[index])) {
            Some(duplicate) => Err(usage_error(format!(
                "{} is named twice; each output needs a file of its own",
                files[duplicate].display()
            ))),
            None => Ok(files),
        }
    }

    fn check(&self, scenario: &Scenario) -> Result<()> {
        if scenario.model.calibrated().is_none() && (self.stand.is_some() || self.ecoviz.is_some()) {
            return Err(usage_error(
                "--stand and --ecoviz need each tree's diameter, which the classic model lacks; add --climate",
            ));
        }
        self.charts.check(scenario, self.is_study())
    }

    fn write_tables(
        &self,
        results: &RunResults,
        second: Option<&RunResults>,
        console: &Console,
    ) -> Result<()> {
        let names = results.names();
        if let Some(path) = &self.stats {
            eco_io::tables::write_stats(path, &names, &results.history)?;
        }
        if let Some(path) = &self.stand {
            let futures = [(Future::A, results)].into_iter().chain(second.map(|second| (Future::B, second)));
            forest_tables::write_stand(path, &futures.collect::<Vec<_>>())?;
        }
        if let Some(path) = &self.plants {
            console.notes(&Vec::from_iter(forest_tables::write_plants(path, &names, &results.forest)?));
        }
        let other = second.map(|second| (second, OtherRun::FutureB));
        self.charts.charts().try_for_each(|(spec, path)| spec.chart(results, other).write(path))
    }
}

/// The last year of a run, as JSON and as tables.
fn describe(results: &RunResults) -> Result<(Value, String)> {
    let names = results.names();
    let mut table = String::new();
    let mut rows = Vec::new();
    for (name, census) in names.iter().zip(results.forest.census()) {
        writeln!(table, "  {name:13} {:9} plants {:5.1}% cover", census.count, census.cover * 100.0)?;
        rows.push(json!({"name": name, "count": census.count, "cover": census.cover}));
    }
    let mut json = json!({"plants": results.forest.plant_count(), "species": rows});
    let mut last = YearStats::default();
    last.add(&results.history[results.forest.year() as usize]);
    summary::add_stand_keys(&last, false, &mut json);
    let mut text = summary::stand_table(&last, &names, false).unwrap_or(table);
    summary::add_harvest(results, &mut json, &mut text);
    summary::add_plot(results, &mut json, &mut text);
    Ok((json, text))
}

pub fn run(options: &Options, library: &Library, console: &Console) -> Result<()> {
    let files = options.files()?;
    let (scenario, mut pipeline) = options.scenario.open(options.resume.as_deref(), library, console)?;
    options.check(&scenario)?;
    let year = options.years.unwrap_or(scenario.years.max(pipeline.saved_year().unwrap_or(0)));
    let ecoviz_years = EcoVizYears { years: 0..=year, interval: options.ecoviz_interval };
    let ecoviz_files = options.ecoviz.iter().flat_map(|folder| ecoviz_years.files(folder));
    let outputs: Vec<PathBuf> = files.iter().cloned().chain(ecoviz_files).collect();
    let species = options.scenario.prepare(&scenario, &mut pipeline, &outputs, library, console)?;
    options.charts.check_species(&species.iter().map(|species| species.name.as_str()).collect::<Vec<_>>())?;
    if options.is_study() {
        let plan =
            StudyPlan { seeds: options.repeat.unwrap_or(1), years: year, sweep: options.sweep.clone() };
        return study::run(
            &plan,
            (scenario, pipeline),
            &species,
            options.stats.as_deref(),
            &options.charts,
            console,
        );
    }

    let mut observed = pipeline.observed(&scenario, &species, None, console)?;
    let first_year = observed.run.forest().year();
    let start = Instant::now();
    if let Some(folder) = &options.ecoviz {
        ecoviz_years.write(observed.run, folder, console)?;
    }
    observed.advance(year, console)?;
    let took = start.elapsed();
    console.notes(&Vec::from_iter(scenario_pipeline::no_recruitment_note(observed.run)));
    if let Some(id) = options.charts.tree {
        let tree = summary::plant_with_id(observed.run.forest(), id)?;
        observed = pipeline.observed(&scenario, &species, Some((tree, year)), console)?;
        observed.advance(year, console)?;
    }
    let results = observed.results().up_to_now();
    let second = pipeline.second_future_in(year, &scenario, &species, console)?;

    options.write_tables(&results, second.as_ref(), console)?;
    if let Some(path) = &options.save {
        scenario_pipeline::save(path, &scenario, &species, pipeline.attachments(), &results)?;
    }
    console.wrote(&outputs);

    let forest = &results.forest;
    let hectares = forest.habitat().area().hectares();
    let model = model_name(forest.model());
    let mut text =
        format!("year {year}: {} plants on {hectares:.1} ha, in the {model} model\n", forest.plant_count());
    let (mut json, tables) = describe(&results)?;
    let first_grown = if first_year <= year { first_year as usize + 1 } else { 1 };
    json["year"] = json!(year);
    json["plant_years"] = json!(summary::plant_years(&results.history[first_grown..]));
    json["step_ms"] = milliseconds(took);
    json["hectares"] = json!(hectares);
    json["model"] = json!(model);
    summary::add_climate(forest, &mut json, &mut text);
    match second.as_ref().map(describe).transpose()? {
        Some((second_json, second_tables)) => {
            json["future_b"] = second_json;
            write!(text, "future A\n{tables}future B\n{second_tables}")?;
        }
        None => text += &tables,
    }
    console.conclude(&json, &text)
}
