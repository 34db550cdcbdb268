//! From a species to a picture of one tree. Each step is cached, so an edit redoes only the steps after it.

use anyhow::Result;
use eco_core::tree::{
    Detail, Extents, Look, Measures, Organ, Phenology, Shape, Shaping, Skeleton, Textures, TreeMesh,
};
use eco_core::{Individual, Species};
use eco_render::{Camera, Frame, Renderer, Scene, TreeMaterial, TreeScene, View};

use super::memo::{Memo, Shared};
use super::progress::{Cancelled, Progress};
use super::shared_renderer::SharedRenderer;

/// The individual that a species names, at one level of detail.
#[derive(Clone, Debug, PartialEq)]
pub struct Specimen {
    pub species: Species,
    pub detail: Detail,
    /// A mature skeleton to use in place of the one that the species would grow.
    pub skeleton: Option<Shared<Skeleton>>,
}

impl Specimen {
    /// In full detail.
    pub fn of(species: Species) -> Self {
        Self { species, detail: Detail::default(), skeleton: None }
    }

    pub fn individual(&self) -> Individual {
        self.species.individual
    }

    /// A copy whose individual `change` has changed.
    pub fn with(&self, change: impl FnOnce(&mut Individual)) -> Self {
        let mut specimen = self.clone();
        change(&mut specimen.species.individual);
        specimen
    }
}

/// A specimen's skeleton and mesh.
#[derive(Clone)]
pub struct TreeGeometry {
    pub skeleton: Shared<Skeleton>,
    /// The same, full-grown.
    pub mature: Shared<Skeleton>,
    pub measures: Measures,
    /// The box round the mesh, from the crown base up.
    pub extents: Extents,
    pub mesh: Shared<TreeMesh>,
}

impl TreeGeometry {
    /// A camera that frames the whole tree.
    pub fn camera(&self, aspect: f32) -> Camera {
        Camera::of_tree(self.mesh.bounds(), aspect)
    }
}

type MaterialMemo = Memo<(Look, Phenology), Shared<TreeMaterial>>;

/// Which textures will do for a picture.
#[derive(Clone, Copy, PartialEq)]
pub enum TextureNeed {
    Full,
    /// Small ones, which are quick to paint, unless the full ones are at hand.
    Draft,
}

#[derive(Default)]
pub struct TreePipeline {
    mature_skeleton: Memo<(Shape, u64), Shared<Skeleton>>,
    shaped_skeleton: Memo<(Shared<Skeleton>, Shaping, Look), Shared<Skeleton>>,
    geometry: Memo<Specimen, TreeGeometry>,
    material: MaterialMemo,
    draft_material: MaterialMemo,
    scene: Memo<(Shared<TreeMesh>, Shared<TreeMaterial>), TreeScene>,
    #[cfg(test)]
    pub meshes_built: u32,
}

impl TreePipeline {
    /// Reuses the skeleton that `other` has grown, since growing may cost more than all else.
    pub fn reuse_skeleton(&mut self, other: &Self) {
        self.mature_skeleton.clone_from(&other.mature_skeleton);
        self.shaped_skeleton.clone_from(&other.shaped_skeleton);
    }

    /// Reuses both the skeleton and the mesh that `other` has built.
    pub fn reuse_geometry(&mut self, other: &Self) {
        self.reuse_skeleton(other);
        self.geometry.clone_from(&other.geometry);
    }

    /// Reuses the textures that `other` has painted.
    pub fn reuse_materials(&mut self, other: &Self) {
        self.material.clone_from(&other.material);
        self.draft_material.clone_from(&other.draft_material);
    }

    pub fn build(&mut self, specimen: &Specimen) -> Result<TreeGeometry> {
        let build = |specimen: &Specimen| {
            let grow = |(shape, seed): &(Shape, u64)| Ok(Shared::new(Skeleton::grow(shape, *seed)?));
            let shape = |(grown, shaping, look): &(Shared<Skeleton>, Shaping, Look)| {
                Ok(Shared::new(Skeleton::clone(grown).shaped(shaping, look)?))
            };
            let species = &specimen.species;
            let Individual { seed, age, .. } = species.individual;
            let mature = match &specimen.skeleton {
                Some(given) => given.clone(),
                None => {
                    let grown = self
                        .mature_skeleton
                        .get_or_try_insert_with((species.shape.clone(), seed), grow)?
                        .clone();
                    if species.shaping == Shaping::default() {
                        grown
                    } else {
                        let key = (grown, species.shaping.clone(), species.look.clone());
                        self.shaped_skeleton.get_or_try_insert_with(key, shape)?.clone()
                    }
                }
            };
            let skeleton = if age < 1.0 { Shared::new(mature.at_age(age)) } else { mature.clone() };
            Organ::check_all(&species.organs)?;
            let month = species.individual.time_of_year();
            let mesh =
                TreeMesh::with_organs(&skeleton, &species.look, &species.organs, month, specimen.detail);
            #[cfg(test)]
            {
                self.meshes_built += 1;
            }
            let (low, high) = mesh.bounds();
            let extents = Extents { low: low.with_y(skeleton.crown_base_m(&species.look)), high };
            Ok(TreeGeometry {
                extents,
                measures: skeleton.measure(),
                skeleton,
                mature,
                mesh: Shared::new(mesh),
            })
        };
        self.geometry.get_or_try_insert_with(specimen.clone(), build).cloned()
    }

    /// Draws `geometry`, which [`Self::build`] gave for `specimen`.
    pub fn draw(
        &mut self,
        renderer: &SharedRenderer,
        specimen: &Specimen,
        geometry: &TreeGeometry,
        view: &View,
        progress: &dyn Progress,
    ) -> Result<Frame> {
        self.with_scene(renderer, specimen, geometry, TextureNeed::Full, |renderer, scene| {
            Ok(renderer
                .render_with_progress(scene, view, |done| progress.update(tr!("common-drawing"), done))?
                .ok_or(Cancelled)?)
        })
    }

    /// Puts that geometry on the GPU, unless it is there, for `draw`.
    pub fn with_scene<T>(
        &mut self,
        renderer: &SharedRenderer,
        specimen: &Specimen,
        geometry: &TreeGeometry,
        need: TextureNeed,
        draw: impl FnOnce(&mut Renderer, Scene<'_>) -> Result<T>,
    ) -> Result<T> {
        let month = specimen.individual().time_of_year();
        let key = (specimen.species.look.clone(), specimen.species.look.phenology(month));
        let (memo, size) = if need == TextureNeed::Full || self.material.holds(&key) {
            (&mut self.material, Textures::DEFAULT_SIZE)
        } else {
            (&mut self.draft_material, Textures::DRAFT_SIZE)
        };
        let material = memo.get_or_try_insert_with(key, |(look, _)| {
            let textures = eco_io::species::sized_textures(look, month, size)?;
            renderer.with(|renderer| Ok(Shared::new(TreeMaterial::new(renderer, &textures))))
        })?;
        renderer.with(|renderer| {
            let key = (geometry.mesh.clone(), material.clone());
            let scene = self.scene.get_or_try_insert_with(key, |(mesh, material)| {
                Ok(TreeScene::new(renderer, mesh.0.clone(), geometry.measures, material)?)
            })?;
            // A light-driven tree is shown in the sun that it grew under.
            scene.sun = match &specimen.species.shape {
                Shape::Light(shape) if specimen.skeleton.is_none() => Some(shape.sun.direction()),
                _ => None,
            };
            draw(renderer, Scene::Tree(scene))
        })
    }
}
