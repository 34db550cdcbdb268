//! Frustum culling and LOD selection of plants, for one pass.
//!
//! The CPU culls chunks, not single plants. Each visible chunk is one draw of impostors. The near ones also go
//! to `select.wgsl`, which culls their plants, selects mesh LODs and fills in indirect draws.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use glam::{Vec3, Vec4};
use wgpu::BufferUsages;

use super::chunks::{Chunk, ChunkedInstances};
use super::impostor_baking::ModelInfo;
use super::impostors::ImpostorDraw;
use crate::frustum::Frustum;
use crate::instance::Instance;
use crate::lod::{FIRST_CELL_M, LodSelector, MESH_LEVELS, cluster_level, subpixel_level};
use crate::pass::Pass;
use crate::pipelines::{Layout, storage, uniform, writable_storage};
use crate::recorder::{IndirectDraw, Recorder};
use crate::{Error, Lod, View, frame, tree_model};

const LAYOUT: Layout = Layout {
    stages: wgpu::ShaderStages::COMPUTE,
    ..Layout::new(
        "culling and LOD selection",
        &[
            uniform::<CullParams>(),
            storage::<ModelInfo>(),
            storage::<Instance>(),
            storage::<[u32; 2]>(),
            storage::<Batch>(),
            writable_storage::<Instance>(),
            writable_storage::<IndirectDraw>(),
        ],
    )
};

/// `MIN_BOLE_PIXELS` in `impostor.wgsl`: a thinner bole is not drawn.
const MIN_BOLE_PIXELS: f32 = 0.12;

/// `CullParams` in `select.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct CullParams {
    planes: [Vec4; 4],
    candidates: u32,
    padding: [u32; 3],
}

/// `Batch` in `select.wgsl`: the plants of one model at one level, and where they go.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Batch {
    model: u32,
    level: u32,
    first: u32,
    first_slice: u32,
    slices: u32,
    plants_per_slice: u32,
}

struct MeshDraws {
    batches: Vec<Batch>,
    selected: wgpu::Buffer,
    draws: wgpu::Buffer,
}

pub(crate) struct DrawList {
    instances: Arc<ChunkedInstances>,
    wireframe: bool,
    meshes: Option<MeshDraws>,
    impostors: Vec<ImpostorDraw>,
}

impl DrawList {
    pub(super) fn new(
        recorder: &mut Recorder<'_>,
        frame: &wgpu::BindGroup,
        instances: Arc<ChunkedInstances>,
        frustum: &Frustum,
        lod_selector: LodSelector,
        wireframe: bool,
    ) -> Result<Self, Error> {
        let cull_chunk = |chunk: &Chunk| {
            let (max_scale, min_scale) = lod_selector.pixels_per_m(&chunk.bounds);
            let min_scale = min_scale * lod_selector.cluster_scale;
            // A cluster's representative extends as far as a cell of the next level is wide.
            let spread_m = if cluster_level(min_scale) > 0.0 {
                FIRST_CELL_M * cluster_level(min_scale).exp2()
            } else {
                0.0
            };
            frustum.may_intersect(&chunk.bounds.expanded(Vec3::splat(spread_m))).then_some(max_scale)
        };
        let mut chunks: Vec<(&Chunk, f32)> =
            instances.chunks.iter().filter_map(|chunk| Some((chunk, cull_chunk(chunk)?))).collect();
        chunks.sort_by(|a, b| b.1.total_cmp(&a.1));

        let models = instances.model_set.len();
        let mut ranges = Vec::new();
        let mut impostors = Vec::new();
        let mut capacity = vec![0; MESH_LEVELS * models];
        for (chunk, pixels_per_m) in chunks {
            let visible =
                instances.visible_at_level(chunk, cluster_level(pixels_per_m * lod_selector.cluster_scale));
            let levels = || {
                (0..MESH_LEVELS).filter(|&level| lod_selector.may_use(level, chunk.tallest_m * pixels_per_m))
            };
            // Any plant that is tall enough for a mesh is in this range, since none is clustered before level 1.
            let min_cull_level =
                subpixel_level(lod_selector.mesh_pixels[MESH_LEVELS - 1] / pixels_per_m).min(1.0) - 1e-3;
            let candidates = if levels().next().is_none() {
                0..0
            } else if lod_selector.level == LodSelector::AUTO_LOD {
                instances.visible_at_level(chunk, min_cull_level)
            } else {
                visible.clone()
            };
            if !candidates.is_empty() {
                for (model, group) in chunk.groups.iter().enumerate().filter(|(_, group)| group.count > 0) {
                    let pixels = group.tallest_m * lod_selector.pixels_per_m(&group.bounds).0;
                    for level in levels().filter(|&level| lod_selector.may_use(level, pixels)) {
                        let in_range = group.most_within(lod_selector.range_m(level, group.tallest_m));
                        capacity[level * models + model] += in_range.min(candidates.len() as u32);
                    }
                }
                ranges.push([candidates.start as u32, candidates.len() as u32]);
            }
            if lod_selector.level >= Lod::IMPOSTOR {
                let has_boles = chunk.thickest_bole_m * pixels_per_m > MIN_BOLE_PIXELS;
                impostors.push(ImpostorDraw { plants: visible, has_boles });
            }
        }

        let triangles = |(batch, &plants): (usize, &u32)| {
            u64::from(plants)
                * instances.model_set.shape((batch % models) as u8).levels[batch / models].triangles()
        };
        let triangles: u64 = capacity.iter().enumerate().map(triangles).sum();
        if triangles > lod_selector.most_triangles {
            let [needed, limit] = [triangles, lod_selector.most_triangles].map(|count| count / 1_000_000);
            return Err(Error::Limit(format!(
                "with levels of detail off, this view could need {needed} million triangles, and the limit is {limit} million; choose a smaller growth area"
            )));
        }

        let mut draw_list = Self { instances, wireframe, meshes: None, impostors };
        if capacity.iter().any(|&plants| plants > 0) {
            draw_list.meshes =
                Some(draw_list.select_mesh_lods(recorder, frame, frustum, &ranges, &capacity)?);
        }
        Ok(draw_list)
    }

    /// Dispatches `select.wgsl`. `capacity` is the most instances that each LOD of each model could get.
    fn select_mesh_lods(
        &self,
        recorder: &mut Recorder<'_>,
        frame: &wgpu::BindGroup,
        frustum: &Frustum,
        ranges: &[[u32; 2]],
        capacity: &[u32],
    ) -> Result<MeshDraws, Error> {
        let context = recorder.context;
        let gpu = &context.gpu;
        let model_set = &self.instances.model_set;
        let mut batches = Vec::new();
        let mut draws = Vec::<[IndirectDraw; tree_model::PARTS]>::new();
        let mut total = 0;
        for (index, &capacity) in capacity.iter().enumerate().filter(|(_, capacity)| **capacity > 0) {
            let model = index % model_set.len();
            let level = index / model_set.len();
            let mesh = &model_set.shape(model as u8).levels[level];
            let plants_per_slice =
                (context.submission_triangles() / mesh.triangles().max(1)).clamp(1, capacity.into()) as u32;
            let slices = capacity.div_ceil(plants_per_slice);
            batches.push(Batch {
                model: model as u32,
                level: level as u32,
                first: total as u32,
                first_slice: draws.len() as u32,
                slices,
                plants_per_slice,
            });
            let slice = mesh.parts(gpu, self.wireframe).each_ref().map(|part| [part.index_count, 0, 0, 0, 0]);
            draws.extend(std::iter::repeat_n(slice, slices as usize));
            total += capacity as usize;
        }
        if total > gpu.max_storage_items::<Instance>() {
            return Err(Error::Limit(
                "too many plants are near enough to be meshes; lower the quality or the picture's size"
                    .to_owned(),
            ));
        }

        let selected = recorder.instance_scratch((total * size_of::<Instance>()) as u64);
        let draws =
            gpu.buffer(BufferUsages::STORAGE | BufferUsages::INDIRECT | BufferUsages::COPY_SRC, &draws);
        let params = gpu.uniform(CullParams {
            planes: frustum.planes,
            candidates: ranges.iter().map(|range| range[1]).sum(),
            padding: [0; 3],
        });
        let ranges = gpu.buffer(BufferUsages::STORAGE, ranges);
        let batch_list = gpu.buffer(BufferUsages::STORAGE, &batches);
        let buffers = [
            &params,
            &model_set.model_infos,
            &self.instances.plants,
            &ranges,
            &batch_list,
            &selected,
            &draws,
        ];
        let mut encoder = gpu.encoder();
        let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
            label: Some(LAYOUT.label),
            ..Default::default()
        });
        pass.set_pipeline(&context.pipelines.compute(
            "select.wgsl",
            "cull_and_select_lod",
            &[&frame::LAYOUT, &LAYOUT],
        ));
        pass.set_bind_group(0, frame, &[]);
        pass.set_bind_group(1, &context.bind(&LAYOUT, &buffers.map(wgpu::Buffer::as_entire_binding)), &[]);
        pass.dispatch_workgroups(batches.len() as u32, 1, 1);
        drop(pass);
        recorder.push(encoder);
        Ok(MeshDraws { batches, selected, draws })
    }

    /// Leaves out the impostors of all but the nearest `chunks`.
    pub(crate) fn keep_nearest(&mut self, chunks: usize) {
        self.impostors.truncate(chunks);
    }

    pub(crate) fn draw(&self, pass: &mut Pass<'_, '_>, view: &View) {
        self.meshes.iter().for_each(|meshes| self.draw_meshes(pass, meshes));
        self.instances.impostors.draw(pass, &self.impostors, view);
    }

    fn draw_meshes(&self, pass: &mut Pass<'_, '_>, MeshDraws { batches, selected, draws }: &MeshDraws) {
        let model_set = &self.instances.model_set;
        for batch in batches {
            let pipelines =
                tree_model::pipelines_at(batch.level, pass.phase(), self.wireframe, model_set.is_deformed());
            let model = &model_set.shape(batch.model as u8).levels[batch.level as usize];
            let parts = model.parts(&pass.context.gpu, self.wireframe);
            for slice in 0..batch.slices {
                pass.reserve(u64::from(batch.plants_per_slice) * model.triangles());
                let first = u64::from(batch.first + slice * batch.plants_per_slice);
                let first_draw = tree_model::PARTS as u64 * u64::from(batch.first_slice + slice);
                for (draw, (part, pipeline)) in (first_draw..)
                    .zip(parts.iter().zip(&pipelines))
                    .filter(|(_, (part, _))| part.index_count > 0)
                {
                    part.bind(pass, pipeline, selected.slice(first * size_of::<Instance>() as u64..));
                    pass.raw.draw_indexed_indirect(draws, draw * size_of::<IndirectDraw>() as u64);
                    pass.recorder.stats.draw_calls += 1;
                }
            }
        }
        pass.recorder.stats.indirect.push(draws.clone());
    }
}

crate::shaders::layout_test!(
    the_culling_uniform_matches_its_shader,
    "select.wgsl",
    CullParams,
    CullParams { planes, candidates }
);

crate::shaders::layout_test!(
    a_batch_matches_its_shader,
    "select.wgsl",
    Batch,
    Batch { model, level, first, first_slice, slices, plants_per_slice }
);
