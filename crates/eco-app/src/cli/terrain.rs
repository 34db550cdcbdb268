use std::path::PathBuf;

use anyhow::Result;
use eco_core::forest::{EventKind, Scenario, SiteClimate, TerrainSource};
use serde_json::json;

use super::console::number;
use super::model_options::SiteOptions;
use super::scenario_options::LandOptions;
use super::summary::ClimateSummary;
use super::{Console, usage_error, values};
use crate::library::{self, Library};
use crate::work::layers;
use crate::work::scenario_pipeline::{ScenarioPipeline, landscape_of};

#[derive(clap::Args)]
pub struct Options {
    /// A built-in terrain, a scenario file, or elevation: GeoTIFF, .asc, .xyz, .hgt, .bil, .flt, .png or .r16,
    /// also in a .zip, a .gz or a folder. Several adjacent tiles are joined
    #[arg(required = true)]
    terrain: Vec<PathBuf>,
    /// The random seed of a generated terrain
    #[arg(long, value_name = "N")]
    seed: Option<u32>,
    /// A folder for the layers, each as a GeoTIFF and a coloured PNG
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    /// The species whose site index is mapped [default: a calibrated scenario's, or all the calibrated ones]
    #[arg(long, value_name = "A,B,…", value_delimiter = ',')]
    species: Vec<String>,
    /// The year whose climate is mapped, if the scenario shifts it or its table is a series [default: 0]
    #[arg(long, value_name = "N", value_parser = values::year)]
    year: Option<u32>,
    #[command(flatten)]
    site: SiteOptions,
    #[command(flatten)]
    land: LandOptions,
}

/// The scenario that the flags ask for. Of a classic scenario only the land counts.
fn scenario(options: &Options) -> Result<Scenario> {
    let named = match &options.terrain[..] {
        [name] if library::is_scenario(name) => Some(library::scenario(name)?),
        _ => None,
    };
    let mut scenario = match named.filter(|scenario| scenario.model.calibrated().is_some()) {
        Some(calibrated) => calibrated,
        None => library::scenario_on_tiles(&options.terrain)?,
    };
    scenario.events.retain(|event| matches!(event.what, EventKind::Climate(_)));
    options.site.apply(&mut scenario)?;
    if scenario.model.calibrated().is_none() && (options.year.is_some() || !options.species.is_empty()) {
        return Err(usage_error(
            "--species and --year are for the layers of the calibrated model; add --climate",
        ));
    }
    if !options.species.is_empty() {
        scenario.species.clone_from(&options.species);
    }
    if let Some(seed) = options.seed.filter(|_| !scenario.terrain.is_read()) {
        let mut landscape = landscape_of(&scenario.terrain)?;
        landscape.seed = seed;
        scenario.terrain = TerrainSource::Generated(landscape);
    }
    options.land.apply(&mut scenario)?;
    Ok(scenario)
}

pub fn run(options: &Options, library: &Library, console: &Console) -> Result<()> {
    let scenario = scenario(options)?;
    let mut pipeline = ScenarioPipeline::default();
    let land = pipeline.land(&scenario.terrain, console)?;
    console.notes(&land.notes);
    let mut species = Vec::new();
    let mut climate = None;
    let mut climate_summary = None;
    if scenario.model.calibrated().is_some() {
        species = pipeline.species(&scenario, library, &[])?;
        options.site.check_species(&species)?;
        let habitat = pipeline.habitat(&scenario, console)?;
        let prepared = pipeline.prepared(&scenario, &species, console)?;
        console.notes(&prepared.typed_notes);
        climate = SiteClimate::of_terrain(&habitat, &prepared.plan, options.year.unwrap_or(0));
        climate_summary =
            climate.as_ref().and_then(|climate| ClimateSummary::new(&habitat, &prepared.plan, climate));
    }
    if let Some(folder) = &options.output {
        let site = pipeline.site(&scenario, console)?;
        console.wrote(&layers::export(&scenario, &species, &site, climate.as_ref(), folder, console)?);
    }

    let grid = land.heights.heights();
    let georeference = land.heights.georeference();
    let nodata_cells = land.heights.nodata_cells();
    let (low_m, high_m) = grid.range();
    let cell_m = grid.cell_m();
    let size_m = grid.size_m();
    let latitude = scenario.climate.latitude.or(georeference.latitude);
    let mut summary = json!({
        "columns": grid.columns(), "rows": grid.rows(), "cell_x_m": number(cell_m.x), "cell_y_m": number(cell_m.y),
        "min_m": number(low_m), "max_m": number(high_m), "nodata_cells": nodata_cells,
        "west": georeference.north_west.x, "north": georeference.north_west.y, "latitude": latitude.map(number),
    });
    let mut text = format!(
        "{} × {} cells of {:.2} × {:.2} m, {:.0} × {:.0} m in all\nheights from {low_m:.2} to {high_m:.2} m, and {nodata_cells} cells with no data",
        grid.columns(),
        grid.rows(),
        cell_m.x,
        cell_m.y,
        size_m.x,
        size_m.y
    );
    text.extend(latitude.map(|degrees| {
        format!("\nlatitude {:.2}° {}", degrees.abs(), if degrees < 0.0 { 'S' } else { 'N' })
    }));
    if let Some(climate) = climate_summary {
        summary["climate"] = climate.json;
        text += &format!("\n{}", climate.text);
    }
    console.conclude(&summary, &text)
}
