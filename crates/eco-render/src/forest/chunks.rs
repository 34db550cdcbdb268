//! One year's plant instances on the GPU, in chunks for frustum culling.
//!
//! A chunk is sorted by cull level, with the plants that stay visible furthest first. Any view therefore needs a
//! prefix of it, which a binary search finds with no work for each plant.

use std::ops::Range;
use std::sync::Arc;

use glam::{Vec2, Vec3};
use rayon::prelude::*;

use super::impostors::Impostors;
use super::models::ModelSet;
use crate::context::Context;
use crate::frustum::Bounds;
use crate::instance::Instance;
use crate::shadows::next_revision;

const CHUNKS_PER_SIDE: f32 = 16.0;
const MIN_CHUNK_M: f32 = 32.0;

/// Makes cull levels positive, so that their bits sort as they do.
const SORT_KEY_OFFSET: f32 = 64.0;

pub(super) struct Chunk {
    plants: Range<usize>,
    pub bounds: Bounds,
    pub tallest_m: f32,
    /// The diameter of the thickest bole that needs a quad of its own.
    pub thickest_bole_m: f32,
    /// Its plants of each model.
    pub groups: Vec<ModelGroup>,
}

/// The plants of one model in one chunk. A LOD that none of them can need costs no draw call.
#[derive(Clone, Copy)]
pub(super) struct ModelGroup {
    pub count: u32,
    pub bounds: Bounds,
    pub tallest_m: f32,
}

pub(super) struct ChunkedInstances {
    pub model_set: Arc<ModelSet>,
    cull_levels: Vec<f32>,
    pub plants: wgpu::Buffer,
    pub chunks: Vec<Chunk>,
    pub bounds: Bounds,
    pub impostors: Impostors,
    pub revision: u64,
}

/// The chunks of a growth area: a square grid.
pub(super) fn grid_over(area_m: Vec2) -> impl Fn(&Instance) -> [u8; 2] + Sync {
    let chunk_m = (area_m.max_element() / CHUNKS_PER_SIDE + 0.01).max(MIN_CHUNK_M);
    move |plant| [plant.base.z, plant.base.x].map(|metres| (metres / chunk_m) as u8)
}

impl ChunkedInstances {
    /// `None` if there are no plants. Past what the adapter can bind, the least visible are left out.
    pub(super) fn new(
        context: &Context,
        mut plants: Vec<Instance>,
        model_set: Arc<ModelSet>,
        chunk_of: impl Fn(&Instance) -> [u8; 2] + Sync,
    ) -> Option<Self> {
        if plants.is_empty() {
            return None;
        }
        let gpu = &context.gpu;
        let max_instances = gpu.max_storage_items::<Instance>();
        if plants.len() > max_instances {
            plants.select_nth_unstable_by(max_instances, |a, b| {
                b.cull_level.total_cmp(&a.cull_level).then(b.height_m.total_cmp(&a.height_m))
            });
            plants.truncate(max_instances);
        }

        plants.par_sort_by_cached_key(|plant| {
            (
                chunk_of(plant),
                !(plant.cull_level + SORT_KEY_OFFSET).max(0.0).to_bits(),
                !plant.height_m.to_bits(),
                plant.base.x.to_bits(),
            )
        });
        let mut chunks: Vec<Chunk> = Vec::new();
        for members in plants.chunk_by(|a, b| chunk_of(a) == chunk_of(b)) {
            let start = chunks.last().map_or(0, |chunk| chunk.plants.end);
            let mut chunk = Chunk {
                plants: start..start + members.len(),
                bounds: Bounds::EMPTY,
                tallest_m: 0.0,
                thickest_bole_m: 0.0,
                groups: vec![ModelGroup { count: 0, bounds: Bounds::EMPTY, tallest_m: 0.0 }; model_set.len()],
            };
            for plant in members {
                let bounds = bounds_of(plant, model_set.radius_m(plant));
                chunk.bounds = chunk.bounds.union(bounds);
                chunk.tallest_m = chunk.tallest_m.max(plant.height_m);
                chunk.thickest_bole_m = chunk.thickest_bole_m.max(plant.trunk_diameter_m());
                let group = &mut chunk.groups[usize::from(plant.model)];
                group.count += 1;
                group.bounds = group.bounds.union(bounds);
                group.tallest_m = group.tallest_m.max(plant.height_m);
            }
            chunks.push(chunk);
        }

        let buffer = gpu.buffer(wgpu::BufferUsages::STORAGE, &plants);
        Some(Self {
            impostors: Impostors::new(context, &model_set, &buffer),
            bounds: chunks.iter().fold(Bounds::EMPTY, |bounds, chunk| bounds.union(chunk.bounds)),
            cull_levels: plants.iter().map(|plant| plant.cull_level).collect(),
            plants: buffer,
            model_set,
            chunks,
            revision: next_revision(),
        })
    }

    /// The plants of a chunk that are not culled at a cluster level.
    pub(super) fn visible_at_level(&self, chunk: &Chunk, level: f32) -> Range<usize> {
        chunk.plants.start
            ..chunk.plants.start
                + self.cull_levels[chunk.plants.clone()].partition_point(|&last| last > level)
    }
}

/// A plant's bounding box, padded for the wind and for the corners of a tilted impostor. `select.wgsl` has the same box.
fn bounds_of(plant: &Instance, radius_m: f32) -> Bounds {
    Bounds { low: plant.base, high: plant.base + Vec3::Y * plant.height_m }
        .expanded(Vec3::new(radius_m, 0.0, radius_m) + 0.25 * plant.height_m)
}
