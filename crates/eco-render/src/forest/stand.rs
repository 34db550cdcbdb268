//! One year's plants on the GPU, and the choice of what to draw each of them as.
//!
//! Plants are kept in square chunks, tallest first. A far chunk is one draw of the impostors that are
//! large enough to see, and costs the CPU nothing for each plant. Only in near chunks are plants culled
//! and given a level one by one.

use std::ops::Range;
use std::sync::Arc;

use eco_core::forest::{Forest, Plant};
use glam::{UVec2, Vec3};
use rayon::prelude::*;
use wgpu::{BindingResource, BufferUsages};

use super::canopy::Canopy;
use super::impostor;
use super::models::{Catalogue, MESH_LEVELS};
use crate::Renderer;
use crate::frustum::{Bounds, Frustum};
use crate::instance::Instance;
use crate::pipelines::TreePipelines;
use crate::targets::Pass;

/// The height in pixels above which each mesh level is used. Below the last, an impostor is sharp enough.
const MESH_PIXELS: [f32; MESH_LEVELS] = [620.0, 290.0, 1.1 * impostor::SIDE as f32];

/// A plant lower than this on screen is left to the canopy's colour on the ground.
const LEAST_PIXELS: f32 = 1.6;

const CHUNKS_A_SIDE: f32 = 16.0;

/// What decides how finely plants are drawn.
#[derive(Clone, Copy)]
pub(super) enum Detail {
    Camera { eye: Vec3, pixel_angle: f32, quality: f32 },
    Shadow { texel_m: f32, meshes: bool },
}

impl Detail {
    /// The pixels that a metre spans at the nearest point of `bounds`.
    fn pixels_per_m(self, bounds: &Bounds) -> f32 {
        match self {
            Self::Camera { eye, pixel_angle, quality } => {
                quality / (pixel_angle * bounds.distance_m(eye).max(0.1))
            }
            Self::Shadow { texel_m, .. } => 0.4 / texel_m,
        }
    }

    /// The mesh level of a plant this many pixels high, unless it is an impostor.
    fn mesh_level(self, pixels: f32) -> Option<usize> {
        match self {
            Self::Camera { .. } => MESH_PIXELS.iter().position(|&least| pixels >= least),
            Self::Shadow { meshes, .. } => (meshes && pixels > 30.0).then_some(MESH_LEVELS - 1),
        }
    }
}

struct Chunk {
    plants: Range<usize>,
    bounds: Bounds,
}

pub(super) struct Stand {
    catalogue: Arc<Catalogue>,
    plants: Vec<Instance>,
    chunks: Vec<Chunk>,
    pub bounds: Bounds,
    all_impostors: wgpu::BindGroup,
    quad_indices: wgpu::Buffer,
}

/// The most quads of one draw.
const QUADS: usize = 16_384;

impl Stand {
    pub(super) fn new(
        renderer: &Renderer,
        forest: &Forest,
        catalogue: Arc<Catalogue>,
        canopy: &Canopy,
    ) -> Self {
        let mut plants: Vec<Instance> =
            forest.plants().par_iter().filter_map(|plant| place(forest, plant, &catalogue, canopy)).collect();
        let most =
            renderer.gpu.device.limits().max_storage_buffer_binding_size as usize / size_of::<Instance>();
        if plants.len() > most {
            plants.select_nth_unstable_by(most, |a, b| b.height_m.total_cmp(&a.height_m));
            plants.truncate(most);
        }

        let chunk_m = (forest.habitat().area().size_m().max_element() / CHUNKS_A_SIDE).max(32.0);
        let chunk_of = |plant: &Instance| {
            UVec2::new((plant.foot.z / chunk_m) as u32, (plant.foot.x / chunk_m) as u32).to_array()
        };
        plants.par_sort_by_cached_key(|plant| (chunk_of(plant), !plant.height_m.to_bits()));
        let mut chunks: Vec<Chunk> = Vec::new();
        for members in plants.chunk_by(|a, b| chunk_of(a) == chunk_of(b)) {
            let start = chunks.last().map_or(0, |chunk| chunk.plants.end);
            let bounds = members
                .iter()
                .fold(Bounds::EMPTY, |bounds, plant| bounds.union(bounds_of(plant, &catalogue)));
            chunks.push(Chunk { plants: start..start + members.len(), bounds });
        }

        let quads: Vec<[u32; 6]> =
            (0..QUADS as u32).map(|quad| [0, 1, 2, 2, 1, 3].map(|corner| 4 * quad + corner)).collect();
        Self {
            bounds: chunks.iter().fold(Bounds::EMPTY, |bounds, chunk| bounds.union(chunk.bounds)),
            all_impostors: bind_impostors(renderer, &catalogue, &plants),
            quad_indices: renderer.gpu.buffer(BufferUsages::INDEX, &quads),
            catalogue,
            plants,
            chunks,
        }
    }

    /// Draws what `frustum` may see, and gives the number of plants.
    pub(super) fn draw(
        &self,
        renderer: &Renderer,
        pass: &mut Pass<'_>,
        frustum: &Frustum,
        detail: Detail,
        meshes: &TreePipelines,
        impostors: &wgpu::RenderPipeline,
    ) -> u64 {
        let in_sight = self.chunks.iter().filter(|chunk| frustum.may_see(&chunk.bounds));
        let mut chunks: Vec<(&Chunk, f32)> =
            in_sight.map(|chunk| (chunk, detail.pixels_per_m(&chunk.bounds))).collect();
        chunks.sort_by(|a, b| b.1.total_cmp(&a.1));

        let mut batches = vec![Vec::new(); MESH_LEVELS * self.catalogue.len()];
        let (mut near_impostors, mut far_runs) = (Vec::new(), Vec::new());
        for (chunk, pixels_per_m) in chunks {
            let plants = &self.plants[chunk.plants.clone()];
            let plants =
                &plants[..plants.partition_point(|plant| plant.height_m * pixels_per_m >= LEAST_PIXELS)];
            if plants.first().and_then(|tallest| detail.mesh_level(tallest.height_m * pixels_per_m)).is_none()
            {
                far_runs.push(chunk.plants.start..chunk.plants.start + plants.len());
                continue;
            }
            for plant in plants.iter().filter(|plant| frustum.may_see(&bounds_of(plant, &self.catalogue))) {
                let axis = Bounds { low: plant.foot, high: plant.foot + Vec3::Y * plant.height_m };
                let pixels = plant.height_m * detail.pixels_per_m(&axis);
                match detail.mesh_level(pixels) {
                    Some(level) => batches[level * self.catalogue.len() + plant.model as usize].push(*plant),
                    None => near_impostors.extend((pixels >= LEAST_PIXELS).then_some(*plant)),
                }
            }
        }

        pass.raw.set_vertex_buffer(1, renderer.gpu.buffer(BufferUsages::VERTEX, &batches.concat()).slice(..));
        let mut drawn = 0;
        for (batch, plants) in batches.iter().enumerate().filter(|(_, plants)| !plants.is_empty()) {
            let model = &self.catalogue.shape(plants[0].model).levels[batch / self.catalogue.len()];
            model.draw(pass, meshes, drawn as u32..(drawn + plants.len()) as u32);
            drawn += plants.len();
        }

        pass.raw.set_pipeline(impostors);
        pass.raw.set_index_buffer(self.quad_indices.slice(..), wgpu::IndexFormat::Uint32);
        let near = bind_impostors(renderer, &self.catalogue, &near_impostors);
        for (bindings, runs) in
            [(&near, Vec::from_iter(Some(0..near_impostors.len()))), (&self.all_impostors, far_runs)]
        {
            pass.raw.set_bind_group(1, bindings, &[]);
            for run in runs {
                run.clone().step_by(QUADS).for_each(|first| {
                    pass.draw(6 * (run.end - first).min(QUADS) as u32, 4 * first as u32, 0..1)
                });
                drawn += run.len();
            }
        }
        drawn as u64
    }
}

/// Gives a plant its shape, turn and tint, which follow from its id and so last all its life.
fn place(forest: &Forest, plant: &Plant, catalogue: &Catalogue, canopy: &Canopy) -> Option<Instance> {
    let [.., coin, stature, turn, brightness, warmth] =
        plant.id.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15).to_le_bytes();
    let model = catalogue.model_for(plant.species, plant.size, coin > 127).filter(|_| plant.size > 0.0)?;
    let height_m = forest.height_m(plant) * (0.9 + 0.2 * f32::from(stature) / 255.0);
    let [cover, canopy_height] = canopy.over(plant.place);
    // Sunk a little, so that the downhill side of the trunk meets a slope.
    let foot_m = forest.habitat().surface_m(plant.place) - 0.015 * height_m;
    Some(Instance {
        foot: Vec3::new(plant.place.x, foot_m, plant.place.y),
        scale: height_m / (2.0 * catalogue.shape(model).impostor.outline.centre_height_m),
        yaw: f32::from(turn) / 256.0 * std::f32::consts::TAU,
        model,
        traits: [brightness, warmth, cover, canopy_height],
        height_m,
    })
}

fn bounds_of(plant: &Instance, catalogue: &Catalogue) -> Bounds {
    // With room for the wind, and for the corners of a tilted impostor.
    let radius_m =
        catalogue.shape(plant.model).impostor.outline.half_width_m * plant.scale + 0.1 * plant.height_m;
    let slack = Vec3::new(radius_m, 0.15 * plant.height_m, radius_m);
    Bounds { low: plant.foot - slack, high: plant.foot + slack + Vec3::Y * plant.height_m }
}

fn bind_impostors(renderer: &Renderer, catalogue: &Catalogue, plants: &[Instance]) -> wgpu::BindGroup {
    let [albedos, forms] = [&catalogue.albedos, &catalogue.forms].map(BindingResource::TextureView);
    let plants = renderer.gpu.buffer(BufferUsages::STORAGE, plants);
    renderer.gpu.bind(
        &renderer.layouts.impostor,
        &[albedos, forms, catalogue.outlines.as_entire_binding(), plants.as_entire_binding()],
    )
}
