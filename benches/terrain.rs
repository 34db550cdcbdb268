use std::sync::Arc;

use eco_core::terrain::{Climate, Landscape, MoistureMethod, Noise, Site, Step};

use crate::{Outcome, median_s};

/// Uneroded noise in cells of 10 m, which is full of hollows and so is hard on the lakes.
fn landscape(cells: u32) -> Landscape {
    let (mut noise, mut landscape) = (Noise::default(), Landscape::default());
    (noise.height, noise.wavelength, noise.octaves) = (600.0, 3000.0, 7);
    (landscape.cells, landscape.size, landscape.steps) =
        (cells, 10.0 * cells as f32, vec![Step::Noise(noise)]);
    landscape
}

pub fn run() -> Outcome {
    println!("\n| all factors and water | 1024² cells | 4096² cells | ratio |\n|---|---|---|---|");
    let [small, large] = [1024, 4096].map(|cells| landscape(cells).generate(|_| true));
    let lands = [Arc::new(small?.ok_or("stopped")?), Arc::new(large?.ok_or("stopped")?)];
    for &method in MoistureMethod::ALL {
        let mut climate = Climate::default();
        climate.moisture = method;
        Site::new(lands[0].clone(), &climate)?;
        let [small_s, large_s] =
            [(0, 7), (1, 3)].map(|(land, runs)| median_s(runs, || Site::new(lands[land].clone(), &climate)));
        println!("| moisture by {method:?} | {small_s:.2} s | {large_s:.1} s | {:.1} |", large_s / small_s);
    }
    Ok(())
}
