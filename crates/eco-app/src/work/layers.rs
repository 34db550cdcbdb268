//! Raster layers of a site, to drape over the terrain or to export.

use std::path::{Path, PathBuf};

use anyhow::Result;
use eco_core::forest::{Ecology, Forest, ModelKind, Scenario, SiteClimate};
use eco_core::parameter::Choice;
use eco_core::terrain::{Layer, Legend, Site};
use eco_core::{Picture, Species};

use super::climate_layer::{ClimateLayer, WATER_COLOUR};
use super::progress::Progress;
use super::wording::capitalised;
use super::{colour_bar, guard, light_map};
use crate::language::term;

/// Vigour is a mean of five suitabilities, so even unsuitable ground seldom scores under a half.
const VIGOUR_RANGE: (f32, f32) = (0.5, 1.0);
const M2_PER_HA: f32 = 1e4;

#[derive(Clone, Debug, PartialEq)]
pub enum Overlay {
    Layer(Layer),
    /// In the classic model, a species' site suitability in each cell.
    Vigour(Ecology),
    /// In the calibrated model.
    Climate(ClimateLayer),
    /// In the calibrated model, the light on the forest floor.
    Light,
}

/// An overlay as it is offered to the user.
pub struct OverlayOption {
    /// Its name on the command line, which stays the same when species are edited or reordered.
    pub name: String,
    pub label: String,
    pub help: &'static str,
    pub overlay: Overlay,
}

fn layer_title(layer: Layer) -> String {
    term(&capitalised(&layer.name().replace('_', " "))).to_owned()
}

/// The overlays of a forest of `species`.
pub fn offered_overlays(model: ModelKind, species: &[Species]) -> Vec<OverlayOption> {
    let of_terrain = Layer::ALL.iter().map(|&layer| OverlayOption {
        name: layer.name().replace('_', "-"),
        label: layer_title(layer),
        help: term(layer.options()[layer.index()].1),
        overlay: Overlay::Layer(layer),
    });
    let vigour = |species: &Species| OverlayOption {
        name: format!("vigour:{}", species.name),
        label: tr!("layers-vigour-of", name = term(&species.name)),
        help: tr!("layers-sites-suitability-for-this"),
        overlay: Overlay::Vigour(species.ecology.clone()),
    };
    let of_climate = |layer: ClimateLayer| OverlayOption {
        name: layer.name(),
        label: layer.label(),
        help: layer.help(),
        overlay: Overlay::Climate(layer),
    };
    let light = OverlayOption {
        name: "light".to_owned(),
        label: tr!("chart-light-on-floor").to_owned(),
        help: tr!("layers-share-of-full-light"),
        overlay: Overlay::Light,
    };
    match model {
        ModelKind::Classic => of_terrain.chain(species.iter().map(vigour)).collect(),
        ModelKind::Calibrated => {
            [light].into_iter().chain(of_terrain).chain(ClimateLayer::all(species).map(of_climate)).collect()
        }
    }
}

impl Overlay {
    /// Its map of all of a forest's terrain, in the forest's year. None if the forest's model lacks it.
    pub fn paint(&self, forest: &Forest) -> Option<(Picture, Legend)> {
        let site = forest.habitat().site();
        match self {
            Self::Layer(layer) => Some(site.map(*layer)),
            Self::Light => light_map::overlay(forest),
            Self::Vigour(ecology) => Some(vigour_map(site, ecology)),
            Self::Climate(layer) => {
                let climate = SiteClimate::of_terrain(forest.habitat(), forest.plan(), forest.year())?;
                layer.applies_to(forest.plan()).then(|| layer.map(site, &layer.grid(site, &climate)))
            }
        }
    }

    /// The title of its legend, with the unit of [`Self::legend_label`].
    pub fn legend_title(&self) -> String {
        match self {
            Self::Layer(Layer::Catchment) => tr!("layers-catchment-ha").to_owned(),
            Self::Layer(layer) if layer.unit().is_empty() => layer_title(*layer),
            Self::Layer(layer) => format!("{} ({})", layer_title(*layer), term(layer.unit())),
            Self::Vigour(_) => tr!("common-vigour").to_owned(),
            Self::Light => tr!("layers-light-on-floor").to_owned(),
            Self::Climate(layer) => format!("{} ({})", layer.label(), term(layer.unit())),
        }
    }

    /// The number at `t`, from 0 to 1, along its legend.
    pub fn legend_label(&self, legend: &Legend, t: f32) -> String {
        let per_unit = if *self == Self::Layer(Layer::Catchment) { M2_PER_HA } else { 1.0 };
        match legend.value(t) / per_unit {
            value if value.abs() >= 20.0 => format!("{value:.0}"),
            value if value.abs() >= 0.1 => decimal!("{}", (value * 100.0).round() / 100.0),
            value => decimal!("{}", (value * 1e4).round() / 1e4),
        }
    }

    /// Its legend, to be drawn on a picture.
    pub fn colour_bar(&self, legend: Legend) -> colour_bar::ColourBar {
        let labels = [0.0, 0.5, 1.0].map(|t| self.legend_label(&legend, t));
        colour_bar::ColourBar { title: self.legend_title(), legend, labels }
    }
}

fn vigour_map(site: &Site, ecology: &Ecology) -> (Picture, Legend) {
    let ground = site.ground();
    let legend = Legend::poor_to_good(VIGOUR_RANGE);
    let pixel = |x, y| {
        let place = ground.centre(x as usize, y as usize);
        let dry = site.water_levels().nearest(place).is_nan();
        let [r, g, b] = if dry { legend.colour(ecology.vigour(&site.factors(place))) } else { WATER_COLOUR };
        [r, g, b, 255]
    };
    (Picture::from_fn(ground.columns() as u32, ground.rows() as u32, pixel), legend)
}

/// Writes every layer of `site` as a GeoTIFF and a picture, and returns the files. With a `climate`, which is
/// that of `species`, its layers follow, and one picture of their legends. The input files of `scenario` and
/// `species` are never overwritten.
pub fn export(
    scenario: &Scenario,
    species: &[Species],
    site: &Site,
    climate: Option<&SiteClimate>,
    folder: &Path,
    progress: &dyn Progress,
) -> Result<Vec<PathBuf>> {
    let climate_layers: Vec<_> = climate.iter().flat_map(|_| ClimateLayer::all(species)).collect();
    let mut stems: Vec<String> = Layer::ALL.iter().map(|layer| layer.name().to_owned()).collect();
    for layer in &climate_layers {
        // Two species' names may differ only in what a file's name cannot hold.
        let mut stem = layer.file_stem();
        while stems.iter().any(|taken| taken.eq_ignore_ascii_case(&stem)) {
            stem.push('_');
        }
        stems.push(stem);
    }
    let pairs: Vec<_> =
        stems.iter().map(|stem| ["tif", "png"].map(|kind| folder.join(format!("{stem}.{kind}")))).collect();
    let legends_file = climate.map(|_| folder.join("climate_legends.png"));
    let files: Vec<PathBuf> = pairs.as_flattened().iter().chain(&legends_file).cloned().collect();
    guard::refuse_input_overwrite(scenario, species, &files)?;

    let report =
        |done: usize| progress.report(tr!("layers-writing-layers"), done as f32 / pairs.len() as f32);
    let (terrain_pairs, climate_pairs) = pairs.split_at(Layer::ALL.len());
    for (done, (&layer, [tif, png])) in Layer::ALL.iter().zip(terrain_pairs).enumerate() {
        report(done)?;
        let grid = site.layer(layer);
        let (tif_written, png_written) = rayon::join(
            || eco_io::elevation::write_layer_grid(tif, site, layer, &grid),
            || eco_io::image::write(png, &site.map_of(layer, &grid).0),
        );
        tif_written.and(png_written)?;
    }
    let Some((climate, legends_file)) = climate.zip(legends_file) else { return Ok(files) };
    let mut bars = Vec::new();
    for (done, (layer, [tif, png])) in climate_layers.into_iter().zip(climate_pairs).enumerate() {
        report(terrain_pairs.len() + done)?;
        let grid = layer.grid(site, climate);
        let (picture, legend) = layer.map(site, &grid);
        let (tif_written, png_written) = rayon::join(
            || eco_io::elevation::write_grid(tif, site, layer.unit(), &grid),
            || eco_io::image::write(png, &picture),
        );
        tif_written.and(png_written)?;
        bars.push(Overlay::Climate(layer).colour_bar(legend));
    }
    eco_io::image::write(&legends_file, &colour_bar::sheet(&bars)?)?;
    Ok(files)
}
