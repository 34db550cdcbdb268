//! Terrain benchmarks: insolation and flow accumulation against GRASS, and a whole site at two sizes.

use std::sync::Arc;

use eco_core::terrain::{Climate, Landscape, Layer, MoistureMethod, Noise, Site, Step, kernels};

use crate::report::{
    BenchResult, format_value, json_number, median_s, peer_command, report_ratio, report_value, run_for_json,
};

/// Uneroded noise in cells of 10 m, which is full of depressions and so is a hard case for the lakes.
fn landscape(cells: u32) -> Landscape {
    let mut noise = Noise::default();
    let mut landscape = Landscape::default();
    noise.height = 600.0;
    noise.wavelength = 3000.0;
    noise.octaves = 7;
    landscape.cells = cells;
    landscape.size = 10.0 * cells as f32;
    landscape.steps = vec![Step::Noise(noise)];
    landscape
}

pub fn run() -> BenchResult {
    let [small, large] = [1024, 4096].map(|cells| landscape(cells).generate(|_| true));
    let lands = [Arc::new(small?.ok_or("stopped")?), Arc::new(large?.ok_or("stopped")?)];

    let folder = tempfile::tempdir()?;
    let file = folder.path().join("land.tif");
    eco_io::elevation::write_geotiff(
        &file,
        &Site::new(lands[0].clone(), &Climate::default())?,
        Layer::Elevation,
    )?;
    let grass = run_for_json(peer_command("grass.py").arg(&file))?;
    let sun_s = median_s(9, || kernels::sun(lands[0].heights(), 46.0));
    let catchment_s = median_s(9, || kernels::catchment(lands[0].heights()));
    for (label, own_s, tool) in [
        ("sun at 1024² cells, 36 positions with shadows", sun_s, "r.sun"),
        ("catchment at 1024² cells", catchment_s, "r.watershed"),
    ] {
        let baseline_s = json_number(&grass, tool)?;
        report_ratio(
            label,
            format_value(own_s, "s"),
            format!("GRASS {tool}: {}", format_value(baseline_s, "s")),
            baseline_s / own_s,
        );
    }

    for &method in MoistureMethod::ALL {
        let mut climate = Climate::default();
        climate.moisture = method;
        let [small_s, large_s] =
            [(0, 7), (1, 3)].map(|(land, runs)| median_s(runs, || Site::new(lands[land].clone(), &climate)));
        report_value(
            &format!("all site factors and water at 1024² cells, moisture by {method:?}").to_lowercase(),
            small_s,
            "s",
        );
        report_ratio(
            "the same at 4096²",
            format_value(large_s, "s"),
            format_value(small_s, "s"),
            large_s / small_s,
        );
    }
    Ok(())
}
