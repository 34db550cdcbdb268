//! The few shapes that stand for all the plants of a species.

use std::sync::Arc;

use eco_core::Species;
use eco_core::tree::{Detail, Season, Skeleton, Textures, TreeMesh};
use glam::Vec3;
use rayon::prelude::*;

use super::impostor::{self, Impostor};
use crate::gpu::as_array;
use crate::pipelines::{COLOUR, DATA};
use crate::tree_model::TreeModel;
use crate::{Error, Renderer, TreeSkin};

/// The seed and the age of each shape: a sapling, a young tree and two grown ones.
const SHAPES: [(u64, f32); 4] = [(1, 0.22), (2, 0.5), (1, 1.0), (2, 1.0)];

/// The triangles of the finest mesh of a grown tree.
const BUDGET: f32 = 32_000.0;

/// Crowns interlock, so one is drawn this much wider than the ground that its plant claims.
const CROWN_OVER_CLAIM: f32 = 1.45;

pub(super) const MESH_LEVELS: usize = 3;

pub(super) struct Shape {
    pub levels: Vec<TreeModel>,
    pub impostor: Impostor,
}

/// A species as the forest draws it: a few shapes, each as meshes and as an impostor.
pub struct PlantModels {
    shapes: Vec<Shape>,
    /// The foliage's mean sRGB colour, in 0–255.
    pub(super) colour: Vec3,
}

impl PlantModels {
    /// Grows, meshes and bakes the shapes of a species.
    pub fn new(
        renderer: &Renderer,
        species: &Species,
        textures: &Textures,
        season: Season,
    ) -> Result<Self, Error> {
        let meshes = SHAPES.par_iter().map(|&(seed, age)| {
            let skeleton = Skeleton::grow(&species.shape, seed)?.at_age(age);
            let slenderness = CROWN_OVER_CLAIM * species.ecology.crown_radius / species.ecology.height;
            let skeleton = skeleton.crowded(slenderness * skeleton.measure().height_m);
            let budget = (BUDGET * age * (species.ecology.height / 20.0).clamp(0.3, 1.0)) as u32;
            Ok((0..MESH_LEVELS as u32)
                .map(|level| {
                    TreeMesh::build(&skeleton, &species.look, season, Detail::new(Some(budget), level))
                })
                .collect())
        });
        let meshes: Vec<Vec<TreeMesh>> = meshes.collect::<Result<_, Error>>()?;
        let skin = TreeSkin::new(renderer, textures);
        let shape = |meshes: &Vec<TreeMesh>| {
            let levels: Vec<TreeModel> =
                meshes.iter().map(|mesh| TreeModel::new(renderer, mesh, &skin)).collect::<Result<_, _>>()?;
            Ok(Shape { impostor: impostor::bake(renderer, &meshes[1], &levels[1])?, levels })
        };
        let shapes = meshes.iter().map(shape).collect::<Result<_, Error>>()?;
        Ok(Self { shapes, colour: Vec3::from(textures.leaf.mean_colour().map(f32::from)) })
    }
}

/// The shapes of all a forest's species, numbered, with their impostors in one texture array.
pub(super) struct Catalogue {
    species: Vec<Arc<PlantModels>>,
    pub albedos: wgpu::TextureView,
    pub forms: wgpu::TextureView,
    pub outlines: wgpu::Buffer,
}

impl Catalogue {
    pub(super) fn new(renderer: &Renderer, species: &[Arc<PlantModels>]) -> Option<Self> {
        let impostors = || species.iter().flat_map(|models| &models.shapes).map(|shape| &shape.impostor);
        let gpu = &renderer.gpu;
        (!species.is_empty()).then(|| Self {
            species: species.to_vec(),
            albedos: as_array(
                &gpu.layers(COLOUR, &impostors().map(|impostor| &impostor.albedo[..]).collect::<Vec<_>>()),
            ),
            forms: as_array(
                &gpu.layers(DATA, &impostors().map(|impostor| &impostor.form[..]).collect::<Vec<_>>()),
            ),
            outlines: gpu.buffer(
                wgpu::BufferUsages::STORAGE,
                &impostors().map(|impostor| impostor.outline).collect::<Vec<_>>(),
            ),
        })
    }

    pub(super) fn is_of(&self, species: &[Arc<PlantModels>]) -> bool {
        self.species.len() == species.len()
            && self.species.iter().zip(species).all(|(a, b)| Arc::ptr_eq(a, b))
    }

    pub(super) fn len(&self) -> usize {
        self.species.len() * SHAPES.len()
    }

    pub(super) fn shape(&self, model: u32) -> &Shape {
        &self.species[model as usize / SHAPES.len()].shapes[model as usize % SHAPES.len()]
    }

    /// The model for a plant of this species and size. `coin` picks between the grown shapes.
    pub(super) fn model_for(&self, species: u8, size: f32, coin: bool) -> Option<u32> {
        let shape = match size {
            ..0.2 => 0,
            ..0.5 => 1,
            _ => 2 + usize::from(coin),
        };
        (usize::from(species) < self.species.len())
            .then(|| (usize::from(species) * SHAPES.len() + shape) as u32)
    }
}
