//! Every export of a forest. The command line and the window only describe the output that they want.

use std::path::{Path, PathBuf};

use anyhow::Result;
use eco_core::Species;
use eco_core::forest::{Run, Scenario, SiteClimate};
use eco_core::tree::Textures;
use eco_io::model::PlantMeshes;
use eco_render::View;

use super::film::{Film, FilmTimes};
use super::forest_pipeline::{DisplayedForest, ForestPipeline};
use super::forest_tables::{self, EcoVizYears};
use super::progress::Progress;
use super::results::{Future, RunResults};
use super::shared_renderer::SharedRenderer;
use super::{caption, guard, layers};

/// The triangles of each shared mesh in a model, unless the user sets another number.
pub const DEFAULT_TRIANGLE_BUDGET: u32 = 6000;

pub enum ForestOutput {
    Picture {
        view: View,
        caption: bool,
    },
    /// Numbered PNGs in a folder.
    Film(Film),
    /// A GLB of the growth area. Plants of at least `min_height_m` are instances of shared meshes.
    Model {
        triangle_budget: u32,
        min_height_m: f32,
    },
    /// The site's raster layers, and those of the year's climate, in a folder.
    Layers,
    /// The living plants, as CSV or GeoJSON.
    Plants,
    /// In a folder, the statistics of each year, and in the calibrated model the stand figures of each future.
    Statistics(Vec<(Future, RunResults)>),
    /// EcoViz's files in a folder.
    EcoViz(EcoVizYears),
}

pub struct Exported {
    pub files: Vec<PathBuf>,
    /// Only a film has them.
    pub film_times: Option<FilmTimes>,
}

pub struct ForestExport<'a> {
    pub scenario: &'a Scenario,
    pub displayed: &'a DisplayedForest,
    pub shared_renderer: &'a SharedRenderer,
    /// Keeps what the export uploads to the GPU, for a caller that draws again.
    pub pipeline: &'a mut ForestPipeline,
    /// The run that a film advances. Without one, the film's run is simulated from year 0.
    pub run: Option<&'a mut Run>,
}

impl ForestExport<'_> {
    pub fn write(self, output: &ForestOutput, path: &Path, progress: &dyn Progress) -> Result<Exported> {
        let Self { scenario, displayed, shared_renderer, pipeline, run } = self;
        let forest = &displayed.forest;
        guard::refuse_input_overwrite(scenario, &displayed.species, &[path])?;
        let mut exported = Exported { files: vec![path.to_owned()], film_times: None };
        match output {
            ForestOutput::Picture { view, caption } => {
                let rendered = pipeline.draw(shared_renderer, displayed, view, progress)?;
                let mut picture = rendered.frame.picture;
                if *caption {
                    caption::add(&mut picture, displayed, forest.year(), view, rendered.legend)?;
                }
                eco_io::image::write(path, &picture)?;
            }
            ForestOutput::Film(film) => {
                let run = match run {
                    Some(run) => run,
                    None => &mut Run::new(forest.habitat().clone(), forest.plan().clone())?,
                };
                exported.film_times =
                    Some(film.render(pipeline, shared_renderer, run, displayed.clone(), path, progress)?);
                exported.files = film.files(path);
            }
            ForestOutput::Model { triangle_budget, min_height_m } => {
                write_model(displayed, *triangle_budget, *min_height_m, path, progress)?;
            }
            ForestOutput::Plants => {
                let names: Vec<&str> =
                    displayed.species.iter().map(|species| species.name.as_str()).collect();
                forest_tables::write_plants(path, &names, forest)?;
            }
            ForestOutput::Statistics(futures) => {
                exported.files = ["stats.csv", "stand.csv"].map(|name| path.join(name)).to_vec();
                exported.files.truncate(1 + usize::from(forest.stand().is_some()));
                guard::refuse_input_overwrite(scenario, &displayed.species, &exported.files)?;
                let futures: Vec<_> = futures.iter().map(|(future, results)| (*future, results)).collect();
                for (_, results) in futures.iter().take(1) {
                    eco_io::tables::write_stats(&exported.files[0], &results.names(), &results.history)?;
                }
                exported.files[1..].iter().try_for_each(|file| forest_tables::write_stand(file, &futures))?;
            }
            ForestOutput::EcoViz(years) => {
                years.write(
                    &mut Run::new(forest.habitat().clone(), forest.plan().clone())?,
                    path,
                    progress,
                )?;
                exported.files = years.files(path);
            }
            ForestOutput::Layers => {
                let site = forest.habitat().site();
                let climate = SiteClimate::of_terrain(forest.habitat(), forest.plan(), forest.year());
                exported.files =
                    layers::export(scenario, &displayed.species, site, climate.as_ref(), path, progress)?;
            }
        }
        Ok(exported)
    }
}

fn write_model(
    displayed: &DisplayedForest,
    triangle_budget: u32,
    min_height_m: f32,
    path: &Path,
    progress: &dyn Progress,
) -> Result<()> {
    let steps = displayed.species.len() as f32 + 1.0;
    let meshes = |(done, species): (usize, &Species)| {
        progress.report(tr!("common-meshing"), done as f32 / steps)?;
        let textures =
            eco_io::species::sized_textures(&species.look, displayed.season, Textures::FOREST_SIZE)?;
        Ok(PlantMeshes::new(species, textures, displayed.season, triangle_budget)?)
    };
    let species = displayed.species.iter().enumerate().map(meshes).collect::<Result<Vec<_>>>()?;
    progress.report(tr!("common-writing"), 1.0 - 1.0 / steps)?;
    Ok(eco_io::model::write_forest(path, &displayed.forest, &species, min_height_m)?)
}
