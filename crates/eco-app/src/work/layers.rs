//! Raster layers of a site, to drape over the terrain or to export.

use std::path::{Path, PathBuf};

use anyhow::Result;
use eco_core::forest::{Ecology, Scenario};
use eco_core::terrain::{Layer, Legend, Site};
use eco_core::{Picture, Species};

use super::guard;
use super::progress::Progress;

/// Vigour is a mean of five suitabilities, so even unsuitable ground seldom scores under a half.
const VIGOUR_RANGE: (f32, f32) = (0.5, 1.0);
const WATER_COLOUR: [u8; 3] = [70, 96, 124];

#[derive(Clone, Debug, PartialEq)]
pub enum Overlay {
    Layer(Layer),
    /// A species' site suitability in each cell.
    Vigour(Ecology),
}

impl Overlay {
    pub fn paint(&self, site: &Site) -> (Picture, Legend) {
        match self {
            Self::Layer(layer) => site.map(*layer),
            Self::Vigour(ecology) => {
                let ground = site.ground();
                let legend = Legend::poor_to_good(VIGOUR_RANGE);
                let pixel = |x, y| {
                    let place = ground.centre(x as usize, y as usize);
                    let dry = site.water_levels().nearest(place).is_nan();
                    let [r, g, b] =
                        if dry { legend.colour(ecology.vigour(&site.factors(place))) } else { WATER_COLOUR };
                    [r, g, b, 255]
                };
                (Picture::from_fn(ground.columns() as u32, ground.rows() as u32, pixel), legend)
            }
        }
    }
}

/// Writes every layer of `site` as a GeoTIFF and a picture, and returns the files. The input files of `scenario`
/// and `species` are never overwritten.
pub fn export(
    scenario: &Scenario,
    species: &[Species],
    site: &Site,
    folder: &Path,
    progress: &dyn Progress,
) -> Result<Vec<PathBuf>> {
    let files: Vec<_> = Layer::ALL
        .iter()
        .map(|layer| ["tif", "png"].map(|kind| folder.join(format!("{}.{kind}", layer.name()))))
        .collect();
    guard::refuse_input_overwrite(scenario, species, files.as_flattened())?;
    for (done, (&layer, [tif, png])) in Layer::ALL.iter().zip(&files).enumerate() {
        progress.report("Writing layers", done as f32 / Layer::ALL.len() as f32)?;
        let grid = site.layer(layer);
        let (tif_written, png_written) = rayon::join(
            || eco_io::elevation::write_layer_grid(tif, site, layer, &grid),
            || eco_io::image::write(png, &site.map_of(layer, &grid).0),
        );
        tif_written.and(png_written)?;
    }
    Ok(files.into_flattened())
}
