//! What one pass draws a stand as.
//!
//! The CPU looks only at chunks. Each one in sight is one draw of impostors, and the near ones are handed
//! to `select.wgsl`, which culls their plants, gives them mesh levels and fills in indirect draws.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::{Vec3, Vec4};
use wgpu::BufferUsages;

use super::stand::{Chunk, Stand};
use crate::frustum::Frustum;
use crate::instance::Instance;
use crate::lod::{FIRST_CELL_M, Judge, MESH_LEVELS, MESH_PIXELS, cluster_level, vanishing_level};
use crate::pipelines::TreePipelines;
use crate::targets::Pass;
use crate::{Error, Lod, Renderer};

/// `Job` in `select.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Job {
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
}

/// The five numbers of an indexed indirect draw.
type Draw = [u32; 5];

struct Meshes {
    batches: Vec<Batch>,
    chosen: wgpu::Buffer,
    draws: wgpu::Buffer,
}

pub(crate) struct Selection<'a> {
    stand: &'a Stand,
    wireframe: bool,
    meshes: Option<Meshes>,
    impostors: Vec<Range<usize>>,
}

impl<'a> Selection<'a> {
    pub(super) fn new(
        renderer: &Renderer,
        encoder: &mut wgpu::CommandEncoder,
        frame: &wgpu::BindGroup,
        stand: &'a Stand,
        frustum: &Frustum,
        judge: Judge,
        wireframe: bool,
    ) -> Result<Self, Error> {
        let in_sight = |chunk: &'a Chunk| {
            let (most, least) = judge.pixels_per_m(&chunk.bounds);
            // A cluster's leader reaches as far as a cell of the next level is wide.
            let spread_m =
                if cluster_level(least) > 0.0 { FIRST_CELL_M * cluster_level(least).exp2() } else { 0.0 };
            frustum.may_see(&chunk.bounds.widened(Vec3::splat(spread_m))).then_some((chunk, most))
        };
        let mut chunks: Vec<(&Chunk, f32)> = stand.chunks.iter().filter_map(in_sight).collect();
        chunks.sort_by(|a, b| b.1.total_cmp(&a.1));

        let (models, mut runs, mut impostors) = (stand.catalogue.len(), Vec::new(), Vec::new());
        let mut room = vec![0; MESH_LEVELS * models];
        for (chunk, pixels_per_m) in chunks {
            let visible = stand.lasting(chunk, cluster_level(pixels_per_m));
            let levels =
                || (0..MESH_LEVELS).filter(|&level| judge.may_use(level, chunk.tallest_m * pixels_per_m));
            // Any plant that is tall enough for a mesh is in this run, since none is clustered before level 1.
            let least_level = vanishing_level(MESH_PIXELS[MESH_LEVELS - 1] / pixels_per_m).min(1.0) - 1e-3;
            let candidates = if judge.level == Judge::ANY_LEVEL {
                stand.lasting(chunk, least_level)
            } else {
                visible.clone()
            };
            if levels().next().is_some() && !candidates.is_empty() {
                for (batch, count) in levels().flat_map(|level| (level * models..).zip(&chunk.counts)) {
                    room[batch] += (*count).min(candidates.len() as u32);
                }
                runs.push([candidates.start as u32, candidates.len() as u32]);
            }
            impostors.extend((judge.level >= Lod::IMPOSTOR).then_some(visible));
        }

        let triangles = |(batch, &plants): (usize, &u32)| {
            u64::from(plants)
                * stand.catalogue.shape((batch % models) as u8).levels[batch / models].triangles()
        };
        let triangles: u64 = room.iter().enumerate().map(triangles).sum();
        if triangles > judge.most_triangles {
            let [needed, most] = [triangles, judge.most_triangles].map(|count| count / 1_000_000);
            return Err(Error::Limit(format!(
                "with levels of detail off, this view could need {needed} million triangles, and the limit is {most} million; choose a smaller growth area"
            )));
        }

        let mut selection = Self { stand, wireframe, meshes: None, impostors };
        if !runs.is_empty() {
            selection.meshes =
                Some(selection.choose_meshes(renderer, encoder, frame, frustum, &runs, &room)?);
        }
        Ok(selection)
    }

    /// `room` is the most plants that each level of each model could get.
    fn choose_meshes(
        &self,
        renderer: &Renderer,
        encoder: &mut wgpu::CommandEncoder,
        frame: &wgpu::BindGroup,
        frustum: &Frustum,
        runs: &[[u32; 2]],
        room: &[u32],
    ) -> Result<Meshes, Error> {
        let (gpu, catalogue) = (&renderer.gpu, &self.stand.catalogue);
        let (mut batches, mut draws, mut total) = (Vec::new(), Vec::<[Draw; 2]>::new(), 0);
        for (index, &room) in room.iter().enumerate().filter(|(_, room)| **room > 0) {
            let (model, level) = (index % catalogue.len(), index / catalogue.len());
            batches.push(Batch { model: model as u32, level: level as u32, first: total as u32 });
            draws.push(
                catalogue.shape(model as u8).levels[level]
                    .parts(renderer, self.wireframe)
                    .each_ref()
                    .map(|part| [part.index_count, 0, 0, 0, 0]),
            );
            total += room as usize;
        }
        if total > gpu.most_stored::<Instance>() {
            return Err(Error::Limit(
                "too many plants are near enough to be meshes; lower the quality or the picture's size"
                    .to_owned(),
            ));
        }

        let usage = BufferUsages::STORAGE | BufferUsages::VERTEX;
        let chosen = gpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: (total * size_of::<Instance>()) as u64,
            usage,
            mapped_at_creation: false,
        });
        let draws =
            gpu.buffer(BufferUsages::STORAGE | BufferUsages::INDIRECT | BufferUsages::COPY_SRC, &draws);
        let job = gpu.uniform(Job {
            planes: frustum.planes,
            candidates: runs.iter().map(|run| run[1]).sum(),
            padding: [0; 3],
        });
        let (runs, batch_list) =
            (gpu.buffer(BufferUsages::STORAGE, runs), gpu.buffer(BufferUsages::STORAGE, &batches));
        let buffers = [&job, &catalogue.outlines, &self.stand.plants, &runs, &batch_list, &chosen, &draws];
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&renderer.pipelines.select);
        pass.set_bind_group(0, frame, &[]);
        pass.set_bind_group(
            1,
            &gpu.bind(&renderer.layouts.select, &buffers.map(wgpu::Buffer::as_entire_binding)),
            &[],
        );
        pass.dispatch_workgroups(batches.len() as u32, 1, 1);
        Ok(Meshes { batches, chosen, draws })
    }

    /// Leaves out the impostors of all but the nearest `chunks`.
    pub(crate) fn nearest(mut self, chunks: usize) -> Self {
        self.impostors.truncate(chunks);
        self
    }

    pub(crate) fn draw(
        &self,
        renderer: &Renderer,
        pass: &mut Pass<'_>,
        meshes: &TreePipelines,
        impostors: &wgpu::RenderPipeline,
    ) {
        if let Some(Meshes { batches, chosen, draws }) = &self.meshes {
            for (index, batch) in batches.iter().enumerate() {
                let model = &self.stand.catalogue.shape(batch.model as u8).levels[batch.level as usize];
                pass.raw.set_bind_group(1, &model.bindings, &[]);
                pass.raw.set_vertex_buffer(
                    0,
                    chosen.slice(u64::from(batch.first) * size_of::<Instance>() as u64..),
                );
                for (draw, (part, pipeline)) in (2 * index..)
                    .zip(model.parts(renderer, self.wireframe).iter().zip([&meshes.wood, &meshes.foliage]))
                {
                    part.bind(pass, pipeline);
                    pass.raw.draw_indexed_indirect(draws, (draw * size_of::<Draw>()) as u64);
                    pass.tally.draw_calls += 1;
                }
            }
            pass.tally.indirect.push(draws.clone());
        }

        pass.raw.set_pipeline(impostors);
        pass.raw.set_index_buffer(renderer.quads.slice(..), wgpu::IndexFormat::Uint32);
        pass.raw.set_bind_group(1, &self.stand.impostors, &[]);
        for run in &self.impostors {
            run.clone().step_by(Renderer::QUADS).for_each(|first| {
                pass.draw(6 * (run.end - first).min(Renderer::QUADS) as u32, 4 * first as u32, 0..1)
            });
        }
    }
}
