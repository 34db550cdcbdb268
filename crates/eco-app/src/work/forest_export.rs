//! A forest in one moment, as a picture or as a model.

use std::path::Path;

use anyhow::Result;
use eco_core::Species;
use eco_core::forest::Pose;
use eco_core::tree::{Detail, TreeMesh};
use eco_io::model::PlantMeshes;
use eco_render::View;

use super::forest_stage::{Exhibit, ForestStage};
use super::progress::Progress;
use super::studio::Studio;
use super::{caption, guard};

/// The triangles of each shared mesh in a model, unless the user sets another number.
pub const PLANT_BUDGET: u32 = 6000;

/// `caption` is the year to put in one.
pub fn picture(
    stage: &mut ForestStage,
    studio: &Studio,
    exhibit: &Exhibit,
    view: &View,
    caption: Option<u32>,
    path: &Path,
    progress: &dyn Progress,
) -> Result<()> {
    guard::spare_images(&exhibit.species, path)?;
    let mut picture = stage.draw(studio, exhibit, view, progress)?.frame.picture;
    if let Some(year) = caption {
        caption::add(&mut picture, exhibit, year, view.shading)?;
    }
    Ok(eco_io::image::write(path, &picture)?)
}

/// A GLB of the growth area, with the plants of at least `least_height_m` sharing meshes of `budget` triangles.
pub fn model(
    exhibit: &Exhibit,
    budget: u32,
    least_height_m: f32,
    path: &Path,
    progress: &dyn Progress,
) -> Result<()> {
    let steps = exhibit.species.len() as f32 + 1.0;
    let meshes = |(done, species): (usize, &Species)| {
        progress.report("Meshing", done as f32 / steps)?;
        let mesh = |shape| {
            Ok(TreeMesh::build(
                &Pose::skeleton(species, shape)?,
                &species.look,
                exhibit.season,
                Detail::new(Some(budget), 0),
            ))
        };
        let shapes = (0..Pose::SHAPES).map(mesh).collect::<Result<_>>()?;
        Ok(PlantMeshes {
            name: species.name.clone(),
            shapes,
            textures: eco_io::species::textures(&species.look, exhibit.season)?,
        })
    };
    let species = exhibit.species.iter().enumerate().map(meshes).collect::<Result<Vec<_>>>()?;
    progress.report("Writing", 1.0 - 1.0 / steps)?;
    Ok(eco_io::model::write_forest(path, &exhibit.forest, &species, least_height_m)?)
}
