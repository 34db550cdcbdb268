//! `sylva list`: the species, terrains and scenarios that are known by name.

use std::fmt::Write;

use anyhow::Result;
use eco_io::presets;
use serde_json::json;

use super::{Console, reference};
use crate::library::{Library, LoadedSpecies};

#[derive(clap::Args)]
pub struct Options {
    /// List every parameter of species and scenario files instead, as Markdown
    #[arg(long, conflicts_with = "json")]
    parameters: bool,
}

pub fn run(options: &Options, library: &Library, console: &Console) -> Result<()> {
    if options.parameters {
        return console.conclude(&json!({}), &reference::page());
    }
    let mut text = "Species\n".to_owned();
    let mut species_names = Vec::new();
    for entry in library.all_species() {
        match library.species(&entry) {
            Ok(LoadedSpecies { species, .. }) => {
                let name = library.entry_for(&entry);
                writeln!(text, "  {name:15} {}", species.description)?;
                species_names.push(name);
            }
            Err(error) => console.warn(&error),
        }
    }
    let terrains: Vec<&str> = presets::landscape_names().collect();
    let lessons: Vec<&str> = presets::lesson_names().collect();
    for (title, names) in [
        ("Terrains, each with a scenario of the same name", &terrains),
        ("Scenarios with a lesson", &lessons),
    ] {
        writeln!(text, "\n{title}")?;
        for name in names {
            writeln!(text, "  {name:15} {}", presets::scenario(name).unwrap_or_default().description)?;
        }
    }
    let folder = library.species_folder();
    writeln!(text, "\nSpecies files in {} are listed too.", folder.display())?;
    console.conclude(&json!({"species": species_names, "terrains": terrains, "scenarios": presets::scenario_names().collect::<Vec<_>>(), "species_folder": folder.to_string_lossy()}), &text)
}
