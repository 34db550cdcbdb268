use std::fmt::Write;

use anyhow::Result;
use eco_io::presets;
use serde_json::json;

use super::{Console, reference};
use crate::library::Library;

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
    let (mut prose, mut species_names) = ("Species\n".to_owned(), Vec::new());
    for entry in library.all_species() {
        match library.species(&entry) {
            Ok((species, _)) => {
                let name = library.entry_for(&entry);
                writeln!(prose, "  {name:13} {}", species.description)?;
                species_names.push(name);
            }
            Err(error) => console.notes(&[format!("{error:#}")]),
        }
    }
    writeln!(prose, "\nTerrains, each with a scenario of the same name")?;
    for name in presets::scenario_names() {
        writeln!(prose, "  {name:13} {}", presets::scenario(name).unwrap_or_default().description)?;
    }
    let folder = library.species_folder();
    writeln!(prose, "\nSpecies files in {} are listed too.", folder.display())?;
    let lands: Vec<&str> = presets::scenario_names().collect();
    console.conclude(&json!({"species": species_names, "terrains": lands, "scenarios": lands, "species_folder": folder.to_string_lossy()}), &prose)
}
