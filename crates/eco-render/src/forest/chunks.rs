//! One year's plant instances on the GPU, in chunks for frustum culling.
//!
//! A chunk is sorted by cull level, with the plants that stay visible furthest first. Any view therefore needs a
//! prefix of it, which a binary search finds with no work for each plant.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use glam::{Vec2, Vec3, Vec3Swizzles};
use rayon::prelude::*;

use super::impostors::Impostors;
use super::models::ModelSet;
use crate::context::Context;
use crate::frustum::Bounds;
use crate::instance::Instance;
use crate::shadows::next_revision;

const CHUNKS_PER_SIDE: f32 = 16.0;
const MIN_CHUNK_M: f32 = 32.0;

/// The cells along a side of the grid on which a chunk's density is measured.
const DENSITY_CELLS: usize = 12;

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
    /// The most of them in one cell of a grid over the chunk, and the side of a cell.
    most_in_cell: u32,
    cell_m: f32,
}

impl ModelGroup {
    /// An upper bound on its plants within `radius_m` of any point on the ground.
    pub(super) fn most_within(&self, radius_m: f32) -> u32 {
        let cells = (2.0 * radius_m / self.cell_m + 2.01).min(DENSITY_CELLS as f32) as u32;
        self.count.min(self.most_in_cell.saturating_mul(cells * cells))
    }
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

/// A counting sort: the plants' indices in the order of their chunks, and the range of those of each chunk that has any.
fn group_by_chunk(
    plants: &[Instance],
    chunk_of: impl Fn(&Instance) -> [u8; 2] + Sync,
) -> (Vec<u32>, Vec<Range<usize>>) {
    let chunks: Vec<u16> = plants.par_iter().map(|plant| u16::from_be_bytes(chunk_of(plant))).collect();
    let mut next = vec![0_u32; chunks.iter().max().map_or(0, |&last| usize::from(last) + 1)];
    chunks.iter().for_each(|&chunk| next[usize::from(chunk)] += 1);
    let mut ranges = Vec::<Range<usize>>::new();
    for count in next.iter_mut().filter(|count| **count > 0) {
        let start = ranges.last().map_or(0, |range| range.end);
        ranges.push(start..start + *count as usize);
        *count = start as u32;
    }
    let mut order = vec![0; plants.len()];
    for (index, &chunk) in (0..).zip(&chunks) {
        let next = &mut next[usize::from(chunk)];
        order[*next as usize] = index;
        *next += 1;
    }
    (order, ranges)
}

/// Orders plants by falling cull level, then by falling height, and then from west to east.
fn sort_key(plant: &Instance) -> u128 {
    let parts = [
        !(plant.cull_level + SORT_KEY_OFFSET).max(0.0).to_bits(),
        !plant.height_m.to_bits(),
        plant.base.x.to_bits(),
    ];
    parts.into_iter().fold(0, |key, part| key << 32 | u128::from(part))
}

impl Chunk {
    /// The chunk of `members`, which are the `plants` of this range.
    fn of(plants: Range<usize>, members: &[Instance], model_set: &ModelSet) -> Self {
        let places = || members.iter().map(|plant| plant.base.xz());
        let corner = places().fold(Vec2::MAX, Vec2::min);
        let cell_m =
            ((places().fold(Vec2::MIN, Vec2::max) - corner).max_element() + 1.0) / DENSITY_CELLS as f32;
        let empty = ModelGroup { count: 0, bounds: Bounds::EMPTY, tallest_m: 0.0, most_in_cell: 0, cell_m };
        let mut groups = vec![empty; model_set.len()];
        let mut in_cells = vec![[[0; DENSITY_CELLS]; DENSITY_CELLS]; model_set.len()];
        for plant in members {
            let group = &mut groups[usize::from(plant.model)];
            let [column, row] = ((plant.base.xz() - corner) / cell_m)
                .to_array()
                .map(|cell| (cell as usize).min(DENSITY_CELLS - 1));
            let in_cell = &mut in_cells[usize::from(plant.model)][row][column];
            *in_cell += 1;
            group.most_in_cell = group.most_in_cell.max(*in_cell);
            group.count += 1;
            group.bounds = group.bounds.union(bounds_of(plant, model_set.radius_m(plant)));
            group.tallest_m = group.tallest_m.max(plant.height_m);
        }
        Self {
            plants,
            bounds: groups.iter().fold(Bounds::EMPTY, |bounds, group| bounds.union(group.bounds)),
            tallest_m: groups.iter().map(|group| group.tallest_m).fold(0.0, f32::max),
            thickest_bole_m: members.iter().map(Instance::trunk_diameter_m).fold(0.0, f32::max),
            groups,
        }
    }
}

impl ChunkedInstances {
    /// `None` if there are no plants. Past what the adapter can bind, the least visible are left out.
    pub(super) fn new(
        context: &Context,
        plants: &[Instance],
        model_set: Arc<ModelSet>,
        chunk_of: impl Fn(&Instance) -> [u8; 2] + Sync,
    ) -> Option<Self> {
        if plants.is_empty() {
            return None;
        }
        let gpu = &context.gpu;
        let max_instances = gpu.max_storage_items::<Instance>();
        let mut plants = Cow::Borrowed(plants);
        if plants.len() > max_instances {
            plants.to_mut().select_nth_unstable_by(max_instances, |a, b| {
                b.cull_level.total_cmp(&a.cull_level).then(b.height_m.total_cmp(&a.height_m))
            });
            plants.to_mut().truncate(max_instances);
        }

        let (order, ranges) = group_by_chunk(&plants, chunk_of);
        let mut sorted: Vec<Instance> = bytemuck::zeroed_vec(plants.len());
        let mut rest = sorted.as_mut_slice();
        let slots: Vec<_> = ranges.iter().filter_map(|range| rest.split_off_mut(..range.len())).collect();
        let fill = |(range, slots): (Range<usize>, &mut [Instance])| {
            let key = |&index: &u32| sort_key(&plants[index as usize]) << 32 | u128::from(index);
            let mut keys: Vec<u128> = order[range.clone()].iter().map(key).collect();
            keys.sort_unstable();
            slots.iter_mut().zip(keys).for_each(|(slot, key)| *slot = plants[key as u32 as usize]);
            Chunk::of(range, slots, &model_set)
        };
        let chunks: Vec<Chunk> = ranges.into_par_iter().zip(slots).map(fill).collect();
        let plants = sorted;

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
