use std::fmt::Write;
use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use serde_json::json;

use super::console::milliseconds;
use super::land_options::ScenarioOptions;
use super::{Console, misuse, values};
use crate::library::Library;
use crate::work::world::{World, species_of};

#[derive(clap::Args)]
pub struct Options {
    /// The year to stop at
    #[arg(long, value_name = "N", default_value_t = 180, value_parser = values::year)]
    years: u32,
    /// Write a row for each year and species
    #[arg(long, value_name = "CSV")]
    stats: Option<PathBuf>,
    /// Write a row for each plant of the last year
    #[arg(long, value_name = "CSV")]
    plants: Option<PathBuf>,
    #[command(flatten)]
    scenario: ScenarioOptions,
}

pub fn run(options: &Options, library: &Library, console: &Console) -> Result<()> {
    if options.stats.is_some() && options.stats == options.plants {
        return Err(misuse("--stats and --plants need a file each"));
    }
    let scenario = options.scenario.scenario()?;
    let files: Vec<PathBuf> = options.stats.iter().chain(&options.plants).cloned().collect();
    files.iter().try_for_each(|file| options.scenario.spare_inputs(&scenario, file))?;
    let species = species_of(&scenario, library, &[])?;
    let mut world = World::default();
    console.notes(&world.notes(&scenario, console)?);
    let run = world.run(&scenario, &species, 0, console)?;
    let start = Instant::now();
    run.advance_to(options.years, console)?;
    let took = start.elapsed();
    console.notes(&Vec::from_iter(run.barren_note()));

    let names: Vec<&str> = species.iter().map(|species| species.name.as_str()).collect();
    if let Some(path) = &options.stats {
        eco_io::tables::write_stats(path, &names, &run.history)?;
    }
    if let Some(path) = &options.plants {
        eco_io::tables::write_plants(path, &names, &run.forest)?;
    }
    console.wrote(&files);

    let (year, plants, hectares) =
        (run.forest.year(), run.forest.plants().len(), run.forest.habitat().area().hectares());
    let (mut prose, mut rows) = (format!("year {year}: {plants} plants on {hectares:.1} ha\n"), Vec::new());
    for (name, census) in names.iter().zip(run.forest.census()) {
        writeln!(prose, "  {name:13} {:9} plants {:5.1}% cover", census.count, census.cover * 100.0)?;
        rows.push(json!({"name": name, "count": census.count, "cover": census.cover}));
    }
    let plant_years: u64 = run.history.iter().flatten().map(|census| census.count).sum();
    console.conclude(&json!({"year": year, "plants": plants, "plant_years": plant_years, "step_ms": milliseconds(took), "hectares": hectares, "species": rows}), &prose)
}
