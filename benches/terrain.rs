use std::sync::Arc;

use eco_core::terrain::{Climate, Landscape, Layer, MoistureMethod, Noise, Site, Step, kernels};

use crate::report::Target::{AtLeast, AtMost};
use crate::report::{Outcome, against, alone, ask, figure, median_s, number, peer};

/// Uneroded noise in cells of 10 m, which is full of hollows and so is hard on the lakes.
fn landscape(cells: u32) -> Landscape {
    let (mut noise, mut landscape) = (Noise::default(), Landscape::default());
    (noise.height, noise.wavelength, noise.octaves) = (600.0, 3000.0, 7);
    (landscape.cells, landscape.size, landscape.steps) =
        (cells, 10.0 * cells as f32, vec![Step::Noise(noise)]);
    landscape
}

pub fn run() -> Outcome {
    let [small, large] = [1024, 4096].map(|cells| landscape(cells).generate(|_| true));
    let lands = [Arc::new(small?.ok_or("stopped")?), Arc::new(large?.ok_or("stopped")?)];

    let folder = tempfile::tempdir()?;
    let file = folder.path().join("land.tif");
    eco_io::elevation::write_geotiff(
        &file,
        &Site::new(lands[0].clone(), &Climate::default())?,
        Layer::Elevation,
    )?;
    let grass = ask(peer("grass.py").arg(&file))?;
    let (sun_s, catchment_s) = (
        median_s(9, || kernels::sun(lands[0].heights(), 46.0)),
        median_s(9, || kernels::catchment(lands[0].heights())),
    );
    for (work, own_s, tool, least) in [
        ("sun at 1024² cells, 36 positions with shadows", sun_s, "r.sun", 10.0),
        ("catchment at 1024² cells", catchment_s, "r.watershed", 2.0),
    ] {
        let theirs_s = number(&grass, tool)?;
        against(
            work,
            figure(own_s, "s"),
            format!("GRASS {tool}: {}", figure(theirs_s, "s")),
            theirs_s / own_s,
            AtLeast(least),
        );
    }

    for &method in MoistureMethod::ALL {
        let mut climate = Climate::default();
        climate.moisture = method;
        let [small_s, large_s] =
            [(0, 7), (1, 3)].map(|(land, runs)| median_s(runs, || Site::new(lands[land].clone(), &climate)));
        alone(
            &format!("all site factors and water at 1024² cells, moisture by {method:?}").to_lowercase(),
            small_s,
            "s",
            AtMost(2.0),
        );
        against(
            "the same at 4096²",
            figure(large_s, "s"),
            figure(small_s, "s"),
            large_s / small_s,
            AtMost(24.0),
        );
    }
    Ok(())
}
