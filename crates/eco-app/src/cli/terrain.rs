use std::path::PathBuf;

use anyhow::Result;
use eco_core::forest::TerrainSource;
use serde_json::json;

use super::Console;
use super::console::number;
use super::scenario_options::LandOptions;
use crate::library;
use crate::work::layers;
use crate::work::scenario_pipeline::{ScenarioPipeline, landscape_of};

#[derive(clap::Args)]
pub struct Options {
    /// A built-in terrain, a scenario file, or an elevation file: GeoTIFF, .asc, .xyz, .hgt, .png or .r16
    terrain: PathBuf,
    /// The random seed of a generated terrain
    #[arg(long, value_name = "N")]
    seed: Option<u32>,
    /// A folder for the layers, each as a GeoTIFF and a coloured PNG
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,
    #[command(flatten)]
    land: LandOptions,
}

pub fn run(options: &Options, console: &Console) -> Result<()> {
    let mut scenario = library::scenario_on(&options.terrain)?;
    if let Some(seed) = options.seed.filter(|_| !matches!(scenario.terrain, TerrainSource::File { .. })) {
        let mut landscape = landscape_of(&scenario.terrain)?;
        landscape.seed = seed;
        scenario.terrain = TerrainSource::Generated(landscape);
    }
    options.land.apply(&mut scenario)?;
    let mut pipeline = ScenarioPipeline::default();
    let land = pipeline.land(&scenario.terrain, console)?;
    console.notes(&land.notes);
    if let Some(folder) = &options.output {
        console.wrote(&layers::export(
            &scenario,
            &[],
            &*pipeline.site(&scenario, console)?,
            folder,
            console,
        )?);
    }

    let grid = land.heights.heights();
    let georeference = land.heights.georeference();
    let nodata_cells = land.heights.nodata_cells();
    let (low_m, high_m) = grid.range();
    let cell_m = grid.cell_m();
    let size_m = grid.size_m();
    let latitude = scenario.climate.latitude.or(georeference.latitude);
    let summary = json!({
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
    console.conclude(&summary, &text)
}
