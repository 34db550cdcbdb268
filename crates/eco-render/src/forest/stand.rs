//! One year's plants on the GPU, in square chunks.
//!
//! Within a chunk, the plants that last longest into the distance come first. So whatever a view needs of
//! a chunk is a run from its start, which a binary search finds with no work for each plant.

use std::ops::Range;
use std::sync::Arc;

use glam::Vec3;
use rayon::prelude::*;
use wgpu::BindingResource;

use super::clusters;
use super::models::Catalogue;
use crate::Renderer;
use crate::frustum::Bounds;
use crate::instance::Instance;

const CHUNKS_A_SIDE: f32 = 16.0;

pub(super) struct Chunk {
    plants: Range<usize>,
    pub bounds: Bounds,
    pub tallest_m: f32,
    /// The number of plants of each model.
    pub counts: Vec<u32>,
}

pub(super) struct Stand {
    pub catalogue: Arc<Catalogue>,
    last_levels: Vec<f32>,
    pub plants: wgpu::Buffer,
    pub chunks: Vec<Chunk>,
    pub bounds: Bounds,
    pub impostors: wgpu::BindGroup,
}

impl Stand {
    /// Nothing if there are no plants. Past what the adapter can bind, the least visible are left out.
    pub(super) fn new(
        renderer: &Renderer,
        mut plants: Vec<Instance>,
        catalogue: Arc<Catalogue>,
    ) -> Option<Self> {
        let (gpu, radius_m) = (&renderer.gpu, |plant: &Instance| {
            catalogue.shape(plant.model).impostor.outline.half_width_m * plant.scale
        });
        clusters::assign(&mut plants, radius_m);
        let most = gpu.most_stored::<Instance>();
        if plants.len() > most {
            plants.select_nth_unstable_by(most, |a, b| {
                b.last_level.total_cmp(&a.last_level).then(b.height_m.total_cmp(&a.height_m))
            });
            plants.truncate(most);
        }

        let chunk_m = (plants.iter().map(|plant| plant.foot.x.max(plant.foot.z)).reduce(f32::max)?
            / CHUNKS_A_SIDE
            + 0.01)
            .max(32.0);
        let chunk_of = |plant: &Instance| [plant.foot.z, plant.foot.x].map(|metres| (metres / chunk_m) as u8);
        plants.par_sort_by_cached_key(|plant| {
            (
                chunk_of(plant),
                !(plant.last_level + 64.0).max(0.0).to_bits(),
                !plant.height_m.to_bits(),
                plant.foot.x.to_bits(),
            )
        });
        let mut chunks: Vec<Chunk> = Vec::new();
        for members in plants.chunk_by(|a, b| chunk_of(a) == chunk_of(b)) {
            let start = chunks.last().map_or(0, |chunk| chunk.plants.end);
            let mut chunk = Chunk {
                plants: start..start + members.len(),
                bounds: Bounds::EMPTY,
                tallest_m: 0.0,
                counts: vec![0; catalogue.len()],
            };
            for plant in members {
                (chunk.bounds, chunk.tallest_m) = (
                    chunk.bounds.union(bounds_of(plant, radius_m(plant))),
                    chunk.tallest_m.max(plant.height_m),
                );
                chunk.counts[usize::from(plant.model)] += 1;
            }
            chunks.push(chunk);
        }

        let buffer = gpu.buffer(wgpu::BufferUsages::STORAGE, &plants);
        let [albedos, forms] = [&catalogue.albedos, &catalogue.forms].map(BindingResource::TextureView);
        Some(Self {
            impostors: gpu.bind(
                &renderer.layouts.impostor,
                &[albedos, forms, catalogue.outlines.as_entire_binding(), buffer.as_entire_binding()],
            ),
            bounds: chunks.iter().fold(Bounds::EMPTY, |bounds, chunk| bounds.union(chunk.bounds)),
            last_levels: plants.iter().map(|plant| plant.last_level).collect(),
            plants: buffer,
            catalogue,
            chunks,
        })
    }

    /// The plants of a chunk that are still there at a cluster level.
    pub(super) fn lasting(&self, chunk: &Chunk, level: f32) -> Range<usize> {
        chunk.plants.start
            ..chunk.plants.start
                + self.last_levels[chunk.plants.clone()].partition_point(|&last| last > level)
    }
}

/// With room for the wind, and for the corners of a tilted impostor. `select.wgsl` has the same box.
fn bounds_of(plant: &Instance, radius_m: f32) -> Bounds {
    Bounds { low: plant.foot, high: plant.foot + Vec3::Y * plant.height_m }
        .widened(Vec3::new(radius_m, 0.0, radius_m) + 0.25 * plant.height_m)
}
