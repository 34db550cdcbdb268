//! `sylva list`: the species, terrains, scenarios and climate stations that are known by name.

use std::fmt::Write;

use anyhow::Result;
use eco_io::presets;
use serde_json::{Value, json};

use super::console::number;
use super::{Console, reference};
use crate::library::{Library, LoadedSpecies};

#[derive(clap::Args)]
pub struct Options {
    /// List every parameter of species and scenario files instead, as Markdown
    #[arg(long, conflicts_with = "json")]
    parameters: bool,
    /// Print the file of English messages, to translate into another language
    #[arg(long, conflicts_with_all = ["json", "parameters"])]
    messages: bool,
}

/// Lists the calibrated species in `text`, and returns the same for JSON.
fn calibrated_species(text: &mut String) -> Result<Vec<Value>> {
    writeln!(text, "\nCalibrated species, and what their growth rests on")?;
    let mut rows = Vec::new();
    for calibration in presets::calibrated_species_names().filter_map(presets::calibration) {
        let basis = if calibration.has_yield_table { "yield table" } else { "tolerances" };
        writeln!(text, "  {:15} {:22} {basis}", calibration.name, calibration.latin_name)?;
        rows.push(json!({"name": calibration.name, "latin_name": calibration.latin_name, "basis": basis}));
    }
    Ok(rows)
}

/// Lists the built-in stations in `text`, and returns the same for JSON.
fn stations(text: &mut String) -> Result<Vec<Value>> {
    writeln!(text, "\nClimate stations, for --climate")?;
    let mut rows = Vec::new();
    for (name, station) in presets::station_names().filter_map(|name| Some((name, presets::station(name)?))) {
        let normal = station.record.normal(0);
        let altitude_m = station.altitude_m.unwrap_or(f32::NAN);
        let celsius = normal.mean_temperature_c();
        let mm = normal.total_precipitation_mm();
        writeln!(text, "  {name:16} {altitude_m:4.0} m {celsius:5.1} °C {mm:5.0} mm")?;
        rows.push(json!({
            "name": name, "altitude_m": number(altitude_m), "temperature_c": number(celsius), "precipitation_mm": number(mm),
        }));
    }
    Ok(rows)
}

pub fn run(options: &Options, library: &Library, console: &Console) -> Result<()> {
    if options.parameters {
        return console.print(reference::page().trim_end());
    }
    if options.messages {
        return console.print(crate::language::ENGLISH_SOURCE.trim_end());
    }
    let mut text = "Species\n".to_owned();
    let mut examples = "\nExamples of the tree models\n".to_owned();
    let mut species_names = Vec::new();
    for entry in library.all_species() {
        match library.species(&entry) {
            Ok(LoadedSpecies { species, .. }) => {
                let name = library.entry_for(&entry);
                let list = if presets::is_model_example(&name) { &mut examples } else { &mut text };
                writeln!(list, "  {name:15} {}", species.description)?;
                species_names.push(name);
            }
            Err(error) => console.warn(&error),
        }
    }
    text += &examples;
    let calibrated = calibrated_species(&mut text)?;
    let terrains: Vec<&str> = presets::landscape_names().collect();
    let lessons: Vec<&str> = presets::lesson_names().collect();
    let (measured, illustrative): (Vec<&str>, Vec<&str>) =
        lessons.iter().partition(|name| presets::is_calibrated_scenario(name));
    for (title, names) in [
        ("Terrains, each with a scenario of the same name", &terrains),
        ("Scenarios with a lesson, on the calibrated model", &measured),
        ("Scenarios with a lesson, on the classic model (illustrative)", &illustrative),
    ] {
        writeln!(text, "\n{title}")?;
        for name in names {
            writeln!(text, "  {name:15} {}", presets::scenario(name).unwrap_or_default().description)?;
        }
    }
    let stations = stations(&mut text)?;
    let folder = library.species_folder();
    writeln!(text, "\nSpecies files in {} are listed too.", folder.display())?;
    let summary = json!({
        "species": species_names, "terrains": terrains, "scenarios": presets::scenario_names().collect::<Vec<_>>(),
        "species_folder": folder.to_string_lossy(), "calibrated_species": calibrated, "stations": stations,
    });
    console.conclude(&summary, &text)
}
