//! The few models that all plants of a species are instances of, each with its mesh LODs and its impostor.

use std::sync::Arc;

use eco_core::forest::{Appearance, ModelKind};
use eco_core::tree::{Detail, RestShape, Season, Textures, TreeMesh};
use eco_core::{Picture, Species, linear_from_srgb};
use glam::Vec3;
use rayon::prelude::*;

use super::impostor::{self, Impostor};
use crate::gpu::array_view;
use crate::lod::MESH_LEVELS;
use crate::pipelines::{COLOUR, DATA};
use crate::tree_model::TreeModel;
use crate::{Error, Renderer, TreeMaterial};

/// The most triangles of a plant's finest mesh. Typical species need no simplification.
const MAX_TRIANGLES: u32 = 120_000;

/// With fewer triangles than this, no tree keeps its silhouette.
const MIN_TRIANGLES: u32 = 1100;

/// Impostors are baked from the coarsest LOD with more triangles than this. It is as fine as their texels,
/// and far quicker to draw than the full mesh.
const MIN_BAKED_TRIANGLES: usize = 2500;

/// The memory that the impostors of all species' first four shapes may take. Past it all are halved in size
/// until those fit.
const IMPOSTOR_BYTES: usize = 96 << 20;

pub(super) struct Shape {
    pub levels: Vec<TreeModel>,
    pub impostor: Impostor,
}

/// A species as the forest draws it: a few shapes, each as meshes and as an impostor.
pub struct PlantModels {
    shapes: Vec<Shape>,
    rest_shapes: [RestShape; Appearance::SHAPES],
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
        let skeletons = Appearance::skeletons(species)?;
        let rest_shapes = skeletons.each_ref().map(|skeleton| RestShape::measure(skeleton, &species.look));
        let meshes = skeletons.par_iter().map(|skeleton| {
            let build = |budget| {
                Arc::new(TreeMesh::build(skeleton, &species.look, season, Detail::new(Some(budget), 0)))
            };
            let finest = build(MAX_TRIANGLES);
            let coarser = (1..MESH_LEVELS)
                .map(|level| build((finest.triangles() as u32 >> (2 * level)).max(MIN_TRIANGLES)));
            [finest.clone()].into_iter().chain(coarser).collect()
        });
        let meshes: Vec<Vec<Arc<TreeMesh>>> = meshes.collect();
        let material = TreeMaterial::new(renderer, textures);
        let ecology = &species.ecology;
        let bark_colour = linear_from_srgb(textures.bark.mean_colour()).extend(1.0);
        let shape = |(meshes, rest): (Vec<Arc<TreeMesh>>, &RestShape)| {
            let levels: Vec<TreeModel> = meshes
                .into_iter()
                .map(|mesh| TreeModel::new(renderer, mesh, &material, Some(rest)))
                .collect::<Result<_, _>>()?;
            let baked = levels
                .iter()
                .rfind(|level| level.mesh.triangles() > MIN_BAKED_TRIANGLES)
                .unwrap_or(&levels[0]);
            let mut impostor = impostor::bake(renderer, baked, &levels[0].mesh, rest)?;
            impostor.info.bark_colour = bark_colour;
            impostor.info.colour_and_crown_ratio =
                linear_from_srgb(ecology.chart_colour).extend(ecology.crown_radius / ecology.height);
            Ok(Shape { impostor, levels })
        };
        let shapes = meshes.into_iter().zip(&rest_shapes).map(shape).collect::<Result<_, Error>>()?;
        Ok(Self { shapes, rest_shapes, colour: Vec3::from(textures.leaf.mean_colour().map(f32::from)) })
    }
}

/// The shapes of all a forest's species, numbered, with their impostors in one texture array.
pub(super) struct ModelSet {
    species: Vec<Arc<PlantModels>>,
    kind: ModelKind,
    pub albedos: wgpu::TextureView,
    pub gbuffers: wgpu::TextureView,
    pub model_infos: wgpu::Buffer,
}

/// The first level of `chain` from which `copies` of it fit the budget.
fn first_that_fits(chain: &[Picture], copies: usize) -> usize {
    let fits = |&first: &usize| {
        copies * chain[first..].iter().map(|level| level.bytes().len()).sum::<usize>() <= IMPOSTOR_BYTES
    };
    (0..chain.len()).find(fits).unwrap_or(chain.len() - 1)
}

fn shapes_per_species(kind: ModelKind) -> usize {
    match kind {
        ModelKind::Classic => Appearance::CLASSIC_SHAPES,
        ModelKind::Calibrated => Appearance::SHAPES,
    }
}

impl ModelSet {
    pub(super) fn new(renderer: &Renderer, species: &[Arc<PlantModels>], kind: ModelKind) -> Option<Self> {
        let shapes = || species.iter().flat_map(|models| &models.shapes[..shapes_per_species(kind)]);
        let impostors = || shapes().map(|shape| &shape.impostor);
        let gpu = &renderer.gpu;
        let first =
            first_that_fits(&impostors().next()?.albedo, 2 * Appearance::CLASSIC_SHAPES * species.len());
        Some(Self {
            species: species.to_vec(),
            kind,
            albedos: array_view(&gpu.texture_array(
                COLOUR,
                &impostors().map(|impostor| &impostor.albedo[first..]).collect::<Vec<_>>(),
            )),
            gbuffers: array_view(&gpu.texture_array(
                DATA,
                &impostors().map(|impostor| &impostor.gbuffer[first..]).collect::<Vec<_>>(),
            )),
            model_infos: gpu.buffer(
                wgpu::BufferUsages::STORAGE,
                &impostors().map(|impostor| impostor.info).collect::<Vec<_>>(),
            ),
        })
    }

    pub(super) fn holds(&self, species: &[Arc<PlantModels>], kind: ModelKind) -> bool {
        self.kind == kind
            && self.species.len() == species.len()
            && self.species.iter().zip(species).all(|(a, b)| Arc::ptr_eq(a, b))
    }

    pub(super) fn len(&self) -> usize {
        self.species.len() * shapes_per_species(self.kind)
    }

    /// Whether its instances are deformed, and not only scaled.
    pub(super) fn is_deformed(&self) -> bool {
        self.kind == ModelKind::Calibrated
    }

    /// The measures of each of a species' shapes.
    pub(super) fn rest_shapes(&self, species: u8) -> Option<&[RestShape; Appearance::SHAPES]> {
        self.species.get(usize::from(species)).map(|models| &models.rest_shapes)
    }

    pub(super) fn shape(&self, model: u8) -> &Shape {
        let shapes = shapes_per_species(self.kind);
        &self.species[usize::from(model) / shapes].shapes[usize::from(model) % shapes]
    }

    /// The model index of one shape of one species.
    pub(super) fn model(&self, species: u8, shape: usize) -> Option<u8> {
        u8::try_from(usize::from(species) * shapes_per_species(self.kind) + shape)
            .ok()
            .filter(|&model| usize::from(model) < self.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn impostors_shrink_to_their_memory_budget() {
        // A chain from 512 texels a side takes 1.33 MiB, so 72 fit the budget, and four times as many halved.
        let chain: Vec<Picture> =
            (0..6).map(|level| Picture::filled(512 >> level, 512 >> level, [0; 4])).collect();
        assert_eq!([32, 72, 73, 256, 300].map(|copies| first_that_fits(&chain, copies)), [0, 0, 1, 1, 2]);
    }
}
