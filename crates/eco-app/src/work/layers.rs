//! Maps of a site, to drape over it or to write out.

use std::path::{Path, PathBuf};

use anyhow::Result;
use eco_core::Picture;
use eco_core::forest::{Ecology, Scenario};
use eco_core::terrain::{Layer, Legend, Site};

use super::guard;
use super::progress::Progress;

#[derive(Clone, Debug, PartialEq)]
pub enum Overlay {
    Layer(Layer),
    /// How well a species would fare in each place.
    Vigour(Ecology),
}

impl Overlay {
    pub fn paint(&self, site: &Site) -> (Picture, Legend) {
        match self {
            Self::Layer(layer) => site.map(*layer),
            Self::Vigour(ecology) => {
                // Vigour is a mean of five fits, so even hopeless ground seldom scores under a half.
                let (ground, legend) = (site.ground(), Legend::poor_to_good((0.5, 1.0)));
                let pixel = |x, y| {
                    let place = ground.centre(x as usize, y as usize);
                    let dry = site.water_levels().nearest(place).is_nan();
                    let [r, g, b] =
                        if dry { legend.colour(ecology.vigour(&site.factors(place))) } else { [70, 96, 124] };
                    [r, g, b, 255]
                };
                (Picture::from_fn(ground.columns() as u32, ground.rows() as u32, pixel), legend)
            }
        }
    }
}

/// Writes every layer of `site`, which is that of `scenario`, as a GeoTIFF and a picture. Gives the files.
pub fn export(
    scenario: &Scenario,
    site: &Site,
    folder: &Path,
    progress: &dyn Progress,
) -> Result<Vec<PathBuf>> {
    let files: Vec<_> = Layer::ALL
        .iter()
        .map(|layer| ["tif", "png"].map(|kind| folder.join(format!("{}.{kind}", layer.name()))))
        .collect();
    guard::spare_inputs(scenario, files.as_flattened())?;
    for (done, (&layer, [tif, png])) in Layer::ALL.iter().zip(&files).enumerate() {
        progress.report("Writing layers", done as f32 / Layer::ALL.len() as f32)?;
        let (grid, picture) = rayon::join(
            || eco_io::elevation::write_geotiff(tif, site, layer),
            || eco_io::image::write(png, &site.map(layer).0),
        );
        grid.and(picture)?;
    }
    Ok(files.into_flattened())
}
