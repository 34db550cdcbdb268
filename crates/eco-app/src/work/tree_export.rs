//! A tree as a model, a picture or a sequence of pictures.

use std::path::{Path, PathBuf};

use anyhow::Result;
use eco_core::tree::Detail;
use eco_render::{View, Wind};

use super::guard;
use super::progress::Progress;
use super::studio::Studio;
use super::tree_stage::{Specimen, TreeStage};

/// The most levels of detail in one model.
pub const MAX_LEVELS: u32 = 6;

/// The steady wind and the gusts that blow unless the user sets others.
pub const BREEZE: (f32, f32) = (0.2, 0.6);

/// What changes from frame to frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Sequence {
    /// The tree grows from a seedling to its age
    Growth,
    /// The camera goes once round the tree
    Turntable,
    /// Eight seconds of wind that loop with no seam
    Wind,
}

/// Its steps share one stage, so a tree is grown and meshed only once.
#[derive(Default)]
pub struct TreeExport {
    studio: Studio,
    pub stage: TreeStage,
}

impl TreeExport {
    pub fn new(studio: Studio) -> Self {
        Self { studio, stage: TreeStage::default() }
    }

    /// Writes `levels` levels of detail, the first within the specimen's budget. Gives the files.
    pub fn model(
        &mut self,
        specimen: &Specimen,
        levels: u32,
        path: &Path,
        progress: &dyn Progress,
    ) -> Result<Vec<PathBuf>> {
        guard::spare_images([&specimen.species], path)?;
        let mut meshes = Vec::new();
        for level in 0..levels {
            progress.report("Meshing", level as f32 / (levels + 1) as f32)?;
            let detail = Detail::new(specimen.detail.budget, specimen.detail.level + level);
            meshes.push((*self.stage.build(&Specimen { detail, ..specimen.clone() })?.mesh).clone());
        }
        progress.report("Writing", levels as f32 / (levels + 1) as f32)?;
        let textures = eco_io::species::textures(&specimen.species.look, specimen.season)?;
        Ok(eco_io::model::write(path, &specimen.species.name, &meshes, &textures)?)
    }

    pub fn picture(
        &mut self,
        specimen: &Specimen,
        view: &View,
        path: &Path,
        progress: &dyn Progress,
    ) -> Result<Vec<PathBuf>> {
        guard::spare_images([&specimen.species], path)?;
        progress.report("Drawing", 0.0)?;
        let frame = self.stage.draw(&self.studio, specimen, view)?;
        progress.report("Writing", 0.9)?;
        eco_io::image::write(path, &frame.picture)?;
        Ok(vec![path.to_owned()])
    }

    /// A model or a picture, by the name's extension.
    pub fn still(
        &mut self,
        specimen: &Specimen,
        view: &View,
        path: &Path,
        progress: &dyn Progress,
    ) -> Result<Vec<PathBuf>> {
        if eco_io::model::EXTENSIONS.contains(&eco_io::extension(path).as_str()) {
            self.model(specimen, 1, path, progress)
        } else {
            self.picture(specimen, view, path, progress)
        }
    }

    /// Writes `frames` numbered PNGs into `folder`.
    pub fn sequence(
        &mut self,
        specimen: &Specimen,
        view: &View,
        kind: Sequence,
        frames: u32,
        folder: &Path,
        progress: &dyn Progress,
    ) -> Result<Vec<PathBuf>> {
        guard::spare_images([&specimen.species], folder)?;
        let write_frame = |frame: u32| {
            // A loop leaves out its last instant, which is its first again; growth leaves out the bare ground.
            let share = frame as f32 / frames as f32;
            progress.report(&format!("Frame {} of {frames}", frame + 1), share)?;
            let (mut specimen, mut view) = (specimen.clone(), *view);
            match kind {
                Sequence::Growth => specimen.age *= (frame + 1) as f32 / frames as f32,
                Sequence::Turntable => view.camera.bearing += 360.0 * share,
                Sequence::Wind => {
                    view.wind.time_s = Wind::LOOP_S * share;
                    if !view.wind.blows() {
                        (view.wind.steady, view.wind.gusts) = BREEZE;
                    }
                }
            }
            let path = folder.join(format!("frame_{frame:04}.png"));
            eco_io::image::write(&path, &self.stage.draw(&self.studio, &specimen, &view)?.picture)?;
            Ok(path)
        };
        (0..frames).map(write_frame).collect()
    }

    /// A view that frames the specimen.
    pub fn framing(&mut self, specimen: &Specimen, size: [u32; 2]) -> Result<View> {
        let camera = self.stage.camera(specimen, size[0] as f32 / size[1] as f32)?;
        Ok(View::new(camera, size))
    }
}
