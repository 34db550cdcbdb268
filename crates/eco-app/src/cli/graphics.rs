//! `sylva graphics`: the adapter, and the frame times of a fixed flight at each quality.

use std::fmt::Write;

use anyhow::{Context, Result};
use clap::ValueEnum;
use eco_core::forest::Viewpoint;
use eco_core::tree::Season;
use eco_render::{Camera, View};
use serde_json::json;

use super::Console;
use super::console::milliseconds;
use crate::library::Library;
use crate::work::forest_pipeline::{DisplayedForest, ForestPipeline};
use crate::work::progress::Progress;
use crate::work::render_settings::Quality;
use crate::work::scenario_pipeline::ScenarioPipeline;
use crate::work::shared_renderer::SharedRenderer;

const SCENARIO: &str = "valley";
const YEAR: u32 = 120;
const SIZE: [u32; 2] = [1280, 720];

/// The flight goes from high over the valley down into the forest: x, y, height above the ground, bearing and pitch.
const FLIGHT: [[f32; 5]; 2] = [[900.0, 150.0, 260.0, 330.0, 27.0], [690.0, 620.0, 1.7, 300.0, -2.0]];

#[derive(clap::Args)]
pub struct Options {
    /// The frames of the flight at each quality. With 0, only the adapter is named
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u32).range(0..=10_000))]
    frames: u32,
}

fn displayed_forest(library: &Library, console: &Console) -> Result<DisplayedForest> {
    let scenario = eco_io::presets::scenario(SCENARIO).context("the built-in valley is missing")?;
    let mut pipeline = ScenarioPipeline::default();
    let species = pipeline.species(&scenario, library, &[])?;
    let results = pipeline.results_in(YEAR, &scenario, &species, console)?;
    Ok(DisplayedForest {
        forest: results.forest,
        earlier: None,
        beside: None,
        species: results.species,
        season: Season::Summer,
        overlay: None,
    })
}

pub fn run(options: &Options, library: &Library, console: &Console) -> Result<()> {
    let renderer = SharedRenderer::default();
    let info = renderer.with(|renderer| Ok(renderer.gpu().info().clone()))?;
    let kind = format!("{:?}", info.device_type);
    let backend = info.backend.to_string();
    let driver = format!("{} {}", info.driver, info.driver_info).trim().to_owned();
    let system = format!("{} {}", std::env::consts::OS, std::env::consts::ARCH);
    let version = env!("CARGO_PKG_VERSION");
    let mut text =
        format!("Sylva {version} on {system}\n{} ({kind}), through {backend}, with {driver}\n", info.name);

    let mut flights = Vec::new();
    if options.frames > 0 {
        let displayed = displayed_forest(library, console)?;
        let mut pipeline = ForestPipeline::default();
        writeln!(
            text,
            "{} frames of {} × {} from the air to the ground, with reading back:",
            options.frames, SIZE[0], SIZE[1]
        )?;
        for quality in Quality::value_variants() {
            let name =
                quality.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default();
            let mut fly = |frame: u32| {
                let share = frame as f32 / (options.frames.max(2) - 1) as f32;
                console.report(&format!("Flying at {name} quality"), share)?;
                let place =
                    std::array::from_fn(|part| FLIGHT[0][part] + share * (FLIGHT[1][part] - FLIGHT[0][part]));
                let mut view =
                    View::new(Camera::at(&Viewpoint::new(place), displayed.forest.habitat()), SIZE);
                view.supersampling = 1;
                view.detail = quality.detail();
                anyhow::Ok(pipeline.draw(&renderer, &displayed, &view, console)?.took)
            };
            // These compile the shaders.
            fly(options.frames - 1)?;
            fly(0)?;
            let mut times = (0..options.frames).map(fly).collect::<Result<Vec<_>>>()?;
            times.sort();
            let [median, slowest] = [times[times.len() / 2], times[times.len() - 1]];
            writeln!(text, "  {name:8} median {median:>8.1?}, slowest {slowest:>8.1?}")?;
            flights.push(json!({"quality": name, "median_ms": milliseconds(median), "slowest_ms": milliseconds(slowest)}));
        }
    }
    let json = json!({
        "version": version, "system": system, "adapter": info.name, "kind": kind, "backend": backend, "driver": driver,
        "flights": flights,
    });
    console.conclude(&json, &text)
}
