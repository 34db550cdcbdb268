//! The few models that all plants of a species are instances of, each with its mesh LODs and its impostor.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use eco_core::forest::{Appearance, Forest, ModelKind};
use eco_core::tree::{Detail, LeafOutline, RestShape, Season, Skeleton, Textures, TreeMesh};
use eco_core::{Picture, Species, linear_from_srgb};
use glam::Vec3;
use rayon::prelude::*;

use super::impostor_baking::{self, Impostor};
use crate::gpu::array_view;
use crate::instance::Instance;
use crate::lod::MESH_LEVELS;
use crate::pipelines::{COLOUR, DATA};
use crate::tree_model::TreeModel;
use crate::{Error, Renderer, TreeMaterial};

/// The most triangles of a plant's finest mesh. Typical species need no simplification.
const MAX_TRIANGLES: u32 = 120_000;

/// With fewer triangles than this, no tree keeps its silhouette.
const MIN_TRIANGLES: u32 = 1100;

/// Impostors are baked from the coarsest LOD with more triangles than this, which is far quicker to draw than the
/// full mesh. The second is for twigs, needles and tiny leaflets, whose outline large cards would blunt.
const MIN_BAKED_TRIANGLES: [usize; 2] = [2500, 10_000];

/// All levels take the coarsest one's shadows, and the eye sees deeper into a crown of larger cards. So they look up their
/// shadows nearer to the sun, by this share of the length that they have gained.
const SHADOW_BIAS: f32 = 0.5;

/// The coarsest level's cards count for no more than this times the length of the next finer level's.
const COARSEST_CARD_GAIN: f32 = 1.2;

/// The memory that the impostors of all species' first four shapes may take. Past it all are halved in size
/// until those fit.
const IMPOSTOR_BYTES: usize = 96 << 20;

pub(super) struct Shape {
    pub levels: Vec<TreeModel>,
    pub impostor: Impostor,
}

/// A species as the forest draws it: a few shapes, each as meshes and as an impostor.
pub struct PlantModels {
    species: Species,
    season: Season,
    material: TreeMaterial,
    skeletons: [Skeleton; Appearance::SHAPES],
    rest_shapes: [RestShape; Appearance::SHAPES],
    /// Each is meshed and baked when it is first needed.
    shapes: [OnceLock<Arc<Shape>>; Appearance::SHAPES],
    /// The bark's mean linear colour.
    bark_colour: Vec3,
    /// The foliage's mean sRGB colour, in 0–255.
    pub(super) colour: Vec3,
}

/// Which of a species' shapes are meant.
type ShapeMask = [bool; Appearance::SHAPES];

fn classic_shapes() -> ShapeMask {
    std::array::from_fn(|shape| shape < Appearance::CLASSIC_SHAPES)
}

/// What a species' dead trees keep of its look.
#[derive(Clone, Copy)]
pub(super) struct DeadLook {
    pub bark: Vec3,
    pub is_conifer: bool,
}

impl PlantModels {
    /// Grows, meshes and bakes the shapes of a species.
    pub fn new(
        renderer: &Renderer,
        species: &Species,
        textures: &Textures,
        season: Season,
    ) -> Result<Self, Error> {
        let models = Self::deferred(renderer, species, textures, season)?;
        models.build(renderer, classic_shapes())?;
        Ok(models)
    }

    /// Only grows the shapes, and leaves the rest until a forest has a tree of each. With many species, a young
    /// forest shows much sooner.
    #[doc(hidden)]
    pub fn deferred(
        renderer: &Renderer,
        species: &Species,
        textures: &Textures,
        season: Season,
    ) -> Result<Self, Error> {
        let (skeletons, material) =
            rayon::join(|| Appearance::skeletons(species), || TreeMaterial::new(renderer, textures));
        let skeletons = skeletons?;
        Ok(Self {
            species: species.clone(),
            season,
            material,
            rest_shapes: skeletons.each_ref().map(|skeleton| RestShape::measure(skeleton, &species.look)),
            skeletons,
            shapes: Default::default(),
            bark_colour: linear_from_srgb(textures.bark.mean_colour()),
            colour: Vec3::from(textures.leaf.mean_colour().map(f32::from)),
        })
    }

    pub(super) fn dead_look(&self) -> DeadLook {
        DeadLook { bark: self.bark_colour, is_conifer: self.species.look.leaf_outline.is_needle() }
    }

    /// Meshes and bakes those of the `needed` shapes that are missing.
    fn build(&self, renderer: &Renderer, needed: ShapeMask) -> Result<(), Error> {
        let missing = (0..Appearance::SHAPES)
            .into_par_iter()
            .filter(|&shape| needed[shape] && self.shapes[shape].get().is_none());
        let meshed: Vec<_> = missing.map(|shape| (shape, self.mesh_levels(shape))).collect();
        for (shape, meshes) in meshed {
            let baked = self.bake(renderer, meshes, &self.rest_shapes[shape])?;
            self.shapes[shape].get_or_init(|| Arc::new(baked));
        }
        Ok(())
    }

    fn mesh_levels(&self, shape: usize) -> Vec<Arc<TreeMesh>> {
        let build = |budget| {
            let detail = Detail::new(Some(budget), 0);
            let Species { look, organs, .. } = &self.species;
            Arc::new(TreeMesh::with_organs(&self.skeletons[shape], look, organs, self.season.into(), detail))
        };
        let finest = build(MAX_TRIANGLES);
        let coarser = (1..MESH_LEVELS)
            .map(|level| build((finest.triangles() as u32 >> (2 * level)).max(MIN_TRIANGLES)));
        [finest.clone()].into_iter().chain(coarser).collect()
    }

    fn bake(
        &self,
        renderer: &Renderer,
        meshes: Vec<Arc<TreeMesh>>,
        rest: &RestShape,
    ) -> Result<Shape, Error> {
        let finest_card_m = meshes[0].card_length_m();
        let max_card_m = COARSEST_CARD_GAIN * meshes[MESH_LEVELS - 2].card_length_m();
        let upload = |mesh: Arc<TreeMesh>| {
            let bias_m = SHADOW_BIAS * (mesh.card_length_m().min(max_card_m) - finest_card_m);
            TreeModel::new(&renderer.context, mesh, &self.material, Some(rest), bias_m)
        };
        let levels: Vec<TreeModel> = meshes.into_iter().map(upload).collect::<Result<_, _>>()?;
        let is_bare = self.species.look.foliage_in(self.season) == Season::Bare;
        let outline = self.species.look.leaf_outline;
        let is_fine = is_bare || outline.is_needle() || outline == LeafOutline::Bipinnate;
        let least = MIN_BAKED_TRIANGLES[usize::from(is_fine)];
        let baked = levels.iter().rfind(|level| level.mesh.triangles() > least).unwrap_or(&levels[0]);
        let mut impostor = impostor_baking::bake(renderer, baked, &levels[0].mesh, rest, is_bare)?;
        let ecology = &self.species.ecology;
        impostor.info.bark_colour = self.bark_colour.extend(is_bare.into());
        impostor.info.colour_and_crown_ratio =
            linear_from_srgb(ecology.chart_colour).extend(ecology.crown_radius / ecology.height);
        Ok(Shape { impostor, levels })
    }
}

/// For each species, the shapes that these years of one run may show.
pub(super) fn needed_shapes(
    forest: &Forest,
    earlier: Option<&Forest>,
    species: &[Arc<PlantModels>],
) -> Vec<ShapeMask> {
    if forest.model() == ModelKind::Classic {
        return vec![classic_shapes(); species.len()];
    }
    let needed: Vec<[AtomicBool; Appearance::SHAPES]> = species.iter().map(|_| Default::default()).collect();
    [forest].into_par_iter().chain(earlier).flat_map(Forest::par_individuals).for_each(|tree| {
        let index = usize::from(tree.species);
        let Some(models) = species.get(index) else { return };
        let is_needed = &needed[index][Appearance::nearest_shape(&tree, &models.rest_shapes)];
        // Threads that only read it do not contend for its cache line.
        if !is_needed.load(Ordering::Relaxed) {
            is_needed.store(true, Ordering::Relaxed);
        }
    });
    needed.into_iter().map(|shapes| shapes.map(AtomicBool::into_inner)).collect()
}

/// The shapes of all a forest's species, numbered, with their impostors in one texture array.
pub(super) struct ModelSet {
    species: Vec<Arc<PlantModels>>,
    kind: ModelKind,
    shapes: Vec<Arc<Shape>>,
    /// By species and shape, its index in `shapes`, if it is there.
    models: Vec<[Option<u8>; Appearance::SHAPES]>,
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

impl ModelSet {
    /// A set with at least the `needed` shapes, which it builds. `None` if it would be empty.
    pub(super) fn new(
        renderer: &Renderer,
        species: &[Arc<PlantModels>],
        kind: ModelKind,
        needed: &[ShapeMask],
    ) -> Option<Self> {
        let mut shapes = Vec::new();
        let mut models = vec![[None; Appearance::SHAPES]; species.len()];
        for ((own, indices), &needed) in species.iter().zip(&mut models).zip(needed) {
            // Only a failing device fails here, and drawing then reports that.
            if let Err(error) = own.build(renderer, needed) {
                log::error!("the shapes of {} could not be prepared: {error}", own.species.name);
            }
            // A shape that has been needed once is kept, since it will be again.
            for (index, shape) in indices.iter_mut().zip(&own.shapes) {
                *index = shape.get().and_then(|_| u8::try_from(shapes.len()).ok());
                shapes.extend(index.and(shape.get().cloned()));
            }
        }
        let impostors = || shapes.iter().map(|shape| &shape.impostor);
        let gpu = renderer.gpu();
        let copies = 2 * Appearance::CLASSIC_SHAPES * species.len();
        let first = first_that_fits(&impostors().next()?.albedo, copies);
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
            shapes,
            models,
        })
    }

    pub(super) fn holds(&self, species: &[Arc<PlantModels>], kind: ModelKind, needed: &[ShapeMask]) -> bool {
        let mut shapes = self.models.as_flattened().iter().zip(needed.as_flattened());
        self.kind == kind
            && self.species.len() == species.len()
            && self.species.iter().zip(species).all(|(a, b)| Arc::ptr_eq(a, b))
            && shapes.all(|(model, &is_needed)| model.is_some() || !is_needed)
    }

    pub(super) fn len(&self) -> usize {
        self.shapes.len()
    }

    /// Whether its instances are deformed, and not only scaled.
    pub(super) fn is_deformed(&self) -> bool {
        self.kind == ModelKind::Calibrated
    }

    /// How far below the ground the foot of a plant of this height is.
    pub(super) fn sunk_m(&self, height_m: f32) -> f32 {
        if self.is_deformed() { 0.0 } else { Appearance::SINK_SHARE * height_m }
    }

    /// How far a plant's impostor reaches to each side.
    pub(super) fn radius_m(&self, plant: &Instance) -> f32 {
        self.shape(plant.model).impostor.info.half_width_m * plant.scale
    }

    /// The measures of each of a species' shapes.
    pub(super) fn rest_shapes(&self, species: u8) -> Option<&[RestShape; Appearance::SHAPES]> {
        self.species.get(usize::from(species)).map(|models| &models.rest_shapes)
    }

    pub(super) fn shape(&self, model: u8) -> &Shape {
        &self.shapes[usize::from(model)]
    }

    /// The model index of one shape of one species.
    pub(super) fn model(&self, species: u8, shape: usize) -> Option<u8> {
        self.models.get(usize::from(species))?[shape]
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
