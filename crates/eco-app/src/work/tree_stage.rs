//! From a species to a picture of one tree, redoing only the steps that an edit touches.

use anyhow::Result;
use eco_core::Species;
use eco_core::tree::{Detail, Look, Measures, Season, Shape, Skeleton, TreeMesh};
use eco_render::{Camera, Frame, Scene, TreeScene, TreeSkin, View};

use super::memo::{Memo, Shared};
use super::studio::Studio;

/// One tree at one moment.
#[derive(Clone, Debug, PartialEq)]
pub struct Specimen {
    pub species: Species,
    pub seed: u64,
    pub age: f32,
    pub season: Season,
    pub detail: Detail,
    /// A mature skeleton that stands in for the one that the species would grow.
    pub skeleton: Option<Shared<Skeleton>>,
}

impl Specimen {
    /// The first individual of a species, full-grown, in summer and in full detail.
    pub fn of(species: Species) -> Self {
        Self { species, seed: 1, age: 1.0, season: Season::Summer, detail: Detail::default(), skeleton: None }
    }
}

/// A specimen's geometry.
#[derive(Clone)]
pub struct Built {
    pub skeleton: Shared<Skeleton>,
    pub measures: Measures,
    pub mesh: Shared<TreeMesh>,
}

#[derive(Default)]
pub struct TreeStage {
    mature: Memo<(Shape, u64), Shared<Skeleton>>,
    built: Memo<Specimen, Built>,
    skin: Memo<(Look, Season), Shared<TreeSkin>>,
    scene: Memo<(Shared<TreeMesh>, Shared<TreeSkin>), TreeScene>,
}

impl TreeStage {
    /// Takes over any skeleton that `other` has grown, since growing may cost more than all else.
    pub fn share_growth(&mut self, other: &Self) {
        self.mature.clone_from(&other.mature);
    }

    pub fn build(&mut self, specimen: &Specimen) -> Result<Built> {
        let build = |specimen: &Specimen| {
            let grow = |(shape, seed): &(Shape, u64)| Ok(Shared::new(Skeleton::grow(shape, *seed)?));
            let mature = match &specimen.skeleton {
                Some(given) => given,
                None => self.mature.get((specimen.species.shape.clone(), specimen.seed), grow)?,
            };
            let skeleton =
                if specimen.age < 1.0 { Shared::new(mature.at_age(specimen.age)) } else { mature.clone() };
            let mesh = Shared::new(TreeMesh::build(
                &skeleton,
                &specimen.species.look,
                specimen.season,
                specimen.detail,
            ));
            Ok(Built { measures: skeleton.measure(), skeleton, mesh })
        };
        self.built.get(specimen.clone(), build).cloned()
    }

    /// A camera that frames the specimen.
    pub fn camera(&mut self, specimen: &Specimen, aspect: f32) -> Result<Camera> {
        Ok(Camera::of_tree(self.build(specimen)?.mesh.bounds(), aspect))
    }

    pub fn draw(&mut self, studio: &Studio, specimen: &Specimen, view: &View) -> Result<Frame> {
        let built = self.build(specimen)?;
        let skin = self.skin.get((specimen.species.look.clone(), specimen.season), |(look, season)| {
            let textures = eco_io::species::textures(look, *season)?;
            studio.with(|renderer| Ok(Shared::new(TreeSkin::new(renderer, &textures))))
        })?;
        studio.with(|renderer| {
            let scene = self.scene.get((built.mesh, skin.clone()), |(mesh, skin)| {
                Ok(TreeScene::new(renderer, mesh.0.clone(), built.measures, skin)?)
            })?;
            Ok(renderer.render(Scene::Tree(scene), view)?)
        })
    }
}
