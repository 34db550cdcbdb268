//! Exports a tree as a model, a picture or a sequence of pictures.
//!
//! The window and the command line only describe a [`TreeOutput`]. Framing, meshing and writing are here.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use eco_core::tree::{Billboard, Detail, Textures, TreeMesh};
use eco_io::model::Variant;
use eco_render::{Camera, View, Wind};

use super::guard;
use super::lens::Lens;
use super::progress::Progress;
use super::render_settings::default_passes;
use super::shared_renderer::SharedRenderer;
use super::tree_pipeline::{Specimen, TreeGeometry, TreePipeline};

/// The most levels of detail in one model.
pub const MAX_LEVELS: u32 = 6;

/// The most individuals in one model.
pub const MAX_VARIANTS: u32 = 64;

/// The most frames in one sequence.
pub const MAX_FRAMES: u32 = 10_000;

pub const DEFAULT_FRAMES: u32 = 96;

/// The strengths of the steady wind and of the gusts, unless the user sets others.
pub const DEFAULT_WIND: (f32, f32) = (0.2, 0.6);

/// What changes from frame to frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Sequence {
    /// The tree grows from a seedling to its age
    Growth,
    /// The camera goes once round the tree
    Turntable,
    /// Eight seconds of wind that loop with no seam
    Wind,
    /// The tree goes through one year, from the start of January
    Seasons,
}

/// How a picture's camera is chosen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Framing {
    /// The view's own camera.
    AsGiven,
    /// A camera that frames the whole tree, from the default side.
    WholeTree,
    /// The same, from the bearing of the view's camera.
    WholeTreeFromBearing,
}

/// A view and its framing.
#[derive(Clone, Copy)]
pub struct Shot {
    pub view: View,
    pub framing: Framing,
    pub lens: Option<Lens>,
    /// If not the default.
    pub passes: Option<u32>,
}

impl Shot {
    pub fn new(view: View, framing: Framing) -> Self {
        Self { view, framing, lens: None, passes: None }
    }

    /// The default view of the whole tree.
    pub fn whole_tree(size: [u32; 2]) -> Self {
        let replaced_by_framing = Camera::of_tree(Default::default(), 1.0);
        Self::new(View::new(replaced_by_framing, size), Framing::WholeTree)
    }

    fn view_of(&self, geometry: &TreeGeometry, is_film: bool) -> View {
        let mut view = self.view;
        if self.framing != Framing::AsGiven {
            view.camera = geometry.camera(view.aspect());
        }
        if self.framing == Framing::WholeTreeFromBearing {
            view.camera.bearing = self.view.camera.bearing;
        }
        view.depth_of_field = self.lens.map(|lens| lens.depth_of_field(&view));
        view.passes = self.passes.unwrap_or(default_passes(&view, is_film));
        view
    }
}

/// What a model holds beside the specimen's own mesh. Only a format that [`supports_levels`] has more levels or a
/// billboard.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ModelOptions {
    /// The number of meshes, from the finest.
    pub levels: u32,
    /// The budgets of the levels after the first. One with none has a quarter of the triangles of the one before.
    pub coarser_budgets: [Option<u32>; MAX_LEVELS as usize - 1],
    pub billboard: bool,
    pub weld: bool,
    /// Whether the first level has a card for each leaf, in place of sprays.
    pub single_leaves: bool,
    /// One of [`Textures::SIZES`].
    pub texture_size: u32,
}

impl Default for ModelOptions {
    fn default() -> Self {
        let coarser_budgets = Default::default();
        Self {
            levels: 1,
            coarser_budgets,
            billboard: false,
            weld: false,
            single_leaves: false,
            texture_size: Textures::DEFAULT_SIZE,
        }
    }
}

impl ModelOptions {
    /// The detail of `level`, if the first has the budget `first`.
    pub fn detail(&self, first: Option<u32>, level: u32) -> Detail {
        let given =
            (1..=level).rev().find_map(|given| Some((self.coarser_budgets[given as usize - 1]?, given)));
        let mut detail = match given {
            Some((budget, given)) => Detail::new(Some(budget), level - given),
            None => Detail::new(first, level),
        };
        detail.weld = self.weld;
        detail
    }
}

/// What an export writes.
#[derive(Clone)]
pub enum TreeOutput {
    Model(ModelOptions),
    /// The individuals of these seeds as one model, which only a format that [`supports_levels`] can hold.
    Variants(ModelOptions, Vec<u64>),
    Picture(Shot),
    /// Numbered PNGs in a folder.
    Sequence {
        shot: Shot,
        kind: Sequence,
        frames: u32,
    },
}

impl TreeOutput {
    /// A model if `path` has a model's extension, and otherwise a picture.
    pub fn by_extension(path: &Path, shot: Shot) -> Self {
        if eco_io::model::EXTENSIONS.contains(&eco_io::extension(path).as_str()) {
            Self::Model(ModelOptions::default())
        } else {
            Self::Picture(shot)
        }
    }
}

/// Whether the model format with this extension can hold several levels of detail.
pub fn supports_levels(extension: &str) -> bool {
    matches!(extension, "glb" | "obj")
}

/// Measuring, framing and writing share one pipeline, so each mesh is built once.
#[derive(Default)]
pub struct TreeExport {
    renderer: SharedRenderer,
    pub pipeline: TreePipeline,
}

impl TreeExport {
    pub fn new(renderer: SharedRenderer) -> Self {
        Self { renderer, pipeline: TreePipeline::default() }
    }

    /// Returns the files that were written.
    pub fn write(
        &mut self,
        specimen: &Specimen,
        output: &TreeOutput,
        path: &Path,
        progress: &dyn Progress,
    ) -> Result<Vec<PathBuf>> {
        guard::refuse_image_overwrite([&specimen.species], path)?;
        match *output {
            TreeOutput::Model(options) => {
                self.write_model(specimen, &[specimen.individual().seed], &options, path, progress)
            }
            TreeOutput::Variants(options, ref seeds) => {
                self.write_model(specimen, seeds, &options, path, progress)
            }
            TreeOutput::Picture(shot) => self.write_picture(specimen, &shot, path, progress),
            TreeOutput::Sequence { shot, kind, frames } => {
                self.write_sequence(specimen, &shot, kind, frames, path, progress)
            }
        }
    }

    fn write_model(
        &mut self,
        specimen: &Specimen,
        seeds: &[u64],
        options: &ModelOptions,
        path: &Path,
        progress: &dyn Progress,
    ) -> Result<Vec<PathBuf>> {
        let species = &specimen.species;
        let has_levels = supports_levels(&eco_io::extension(path));
        let levels = if has_levels { options.levels } else { 1 };
        let textures = eco_io::species::sized_textures(
            &species.look,
            species.individual.time_of_year(),
            options.texture_size,
        )?;
        let mut variants = Vec::new();
        for (done, &seed) in (0..).zip(seeds) {
            let mut individual = specimen.with(|individual| individual.seed = seed);
            let mut meshes = Vec::new();
            for level in 0..levels {
                progress.report(
                    tr!("common-meshing"),
                    (done * levels + level) as f32 / (seeds.len() as u32 * levels + 1) as f32,
                )?;
                individual.detail = options.detail(specimen.detail.budget, level);
                meshes.push((*self.pipeline.build(&individual)?.mesh).clone());
            }
            let billboard = (has_levels && options.billboard)
                .then(|| Billboard::bake(&meshes[0], &textures, options.texture_size / 2));
            if options.single_leaves {
                let count = textures.spray_parts.count(&meshes[0].foliage);
                let limit = TreeMesh::MAX_SINGLE_LEAVES / seeds.len();
                ensure!(
                    count <= limit,
                    tr!("tree-export-has-single-leaves-and", name = species.name, count, limit)
                );
                meshes[0].foliage = textures.spray_parts.expand(&meshes[0].foliage);
            }
            variants.push((seed, meshes, billboard));
        }
        progress.report(tr!("common-writing"), 0.95)?;
        let variants: Vec<Variant<'_>> = variants
            .iter()
            .map(|(seed, levels, billboard)| Variant { seed: *seed, levels, billboard: billboard.as_ref() })
            .collect();
        Ok(eco_io::model::write_variants(path, &species.name, &variants, &textures)?)
    }

    fn write_picture(
        &mut self,
        specimen: &Specimen,
        shot: &Shot,
        path: &Path,
        progress: &dyn Progress,
    ) -> Result<Vec<PathBuf>> {
        progress.report(tr!("common-drawing"), 0.0)?;
        let geometry = self.pipeline.build(specimen)?;
        let frame = self.pipeline.draw(
            &self.renderer,
            specimen,
            &geometry,
            &shot.view_of(&geometry, false),
            progress,
        )?;
        progress.report(tr!("common-writing"), 0.9)?;
        eco_io::image::write(path, &frame.picture)?;
        Ok(vec![path.to_owned()])
    }

    fn write_sequence(
        &mut self,
        specimen: &Specimen,
        shot: &Shot,
        kind: Sequence,
        frames: u32,
        folder: &Path,
        progress: &dyn Progress,
    ) -> Result<Vec<PathBuf>> {
        // Kept here, since the younger trees of a growth sequence push it out of the pipeline's cache.
        let final_geometry = self.pipeline.build(specimen)?;
        let first_view = shot.view_of(&final_geometry, true);
        let mut files = Vec::new();
        for frame in 0..frames {
            // A loop leaves out its last instant, which is its first again; growth leaves out the bare ground.
            let fraction = frame as f32 / frames as f32;
            let frame_progress = |_: &str, share: f32| {
                progress.update(
                    &tr!("film-frame-of", number = frame + 1, total = frames),
                    fraction + share / frames as f32,
                )
            };
            let mut shown = specimen.clone();
            let mut view = first_view;
            match kind {
                Sequence::Growth => shown.species.individual.age *= (frame + 1) as f32 / frames as f32,
                Sequence::Seasons => shown.species.individual.month = Some(1.0 + 12.0 * fraction),
                Sequence::Turntable => view.camera.bearing += 360.0 * fraction,
                Sequence::Wind => {
                    view.wind.time_s = Wind::LOOP_S * fraction;
                    if !view.wind.blows() {
                        (view.wind.steady, view.wind.gusts) = DEFAULT_WIND;
                    }
                }
            }
            let geometry =
                if shown == *specimen { final_geometry.clone() } else { self.pipeline.build(&shown)? };
            let picture =
                self.pipeline.draw(&self.renderer, &shown, &geometry, &view, &frame_progress)?.picture;
            let path = folder.join(format!("frame_{frame:04}.png"));
            eco_io::image::write(&path, &picture)?;
            files.push(path);
        }
        Ok(files)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn framing_and_export_build_each_mesh_once() {
        let folder = tempfile::tempdir().unwrap();
        let species = eco_io::presets::species("shrub").unwrap();
        let specimen = Specimen { detail: Detail::new(Some(2000), 0), ..Specimen::of(species) };
        let renderer = SharedRenderer::default();
        let shot = Shot::whole_tree([16, 16]);
        let sequence = |kind| TreeOutput::Sequence { shot, kind, frames: 3 };
        for (name, output, meshes) in [
            ("tree.png", TreeOutput::Picture(shot), 1),
            ("turntable", sequence(Sequence::Turntable), 1),
            ("growth", sequence(Sequence::Growth), 3),
            ("tree.glb", TreeOutput::Model(ModelOptions { levels: 2, ..Default::default() }), 2),
            ("tree.pov", TreeOutput::Model(ModelOptions { levels: 2, ..Default::default() }), 1),
        ] {
            let mut export = TreeExport::new(renderer.clone());
            export.write(&specimen, &output, &folder.path().join(name), &|_: &str, _| true).unwrap();
            assert_eq!(export.pipeline.meshes_built, meshes, "{name}");
        }
    }
}
