//! A tree's organs on the GPU: one atlas of their materials, and one draw for all their instances.

use bytemuck::{Pod, Zeroable};
use eco_core::Picture;
use eco_core::tree::organs::{Material, Organs};
use eco_core::tree::{Card, Vertex};
use glam::{UVec2, Vec2, Vec3};
use wgpu::{BindingResource, BufferUsages};

use crate::context::Context;
use crate::instance::Instance;
use crate::mips;
use crate::pipelines::{COLOUR, IMAGE, Layout, Pipeline, storage, uniform};
use crate::tree_model::TreeUniform;

const LAYOUT: Layout = Layout::new(
    "organs",
    &[IMAGE, storage::<OrganVertex>(), storage::<Card>(), uniform::<TreeUniform>(), storage::<OrganBatch>()],
);

pub(crate) const ORGANS: Pipeline = Pipeline {
    vertex: "organ_vertex",
    buffers: &[Some(Instance::LAYOUT)],
    ..Pipeline::new("organs.wgsl", "organ", &LAYOUT)
};

/// At the last mip level a material has 8 texels a side.
const MIP_LEVELS: usize = 5;
/// The texels at the edge of a material that are not sampled, so that its neighbours do not show.
const INSET: f32 = 3.0;

/// `OrganBatch` in `organs.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct OrganBatch {
    first_index: u32,
    vertex_count: u32,
    first_vertex: u32,
    first_instance: u32,
}

/// `OrganVertex` in `organs.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct OrganVertex {
    position: Vec3,
    normal_and_flutter: u32,
    anchor: [u32; 4],
    uv: Vec2,
    gloss: f32,
    kind: f32,
}

impl OrganVertex {
    fn new(vertex: &Vertex, material: &Material, uv: Vec2) -> Self {
        let [.., normal_and_flutter, swing, twig_swing, tint, lean]: [u32; 10] = bytemuck::cast(*vertex);
        Self {
            position: vertex.position(),
            normal_and_flutter,
            anchor: [swing, twig_swing, tint, lean],
            uv,
            gloss: material.gloss,
            kind: f32::from(u8::from(material.is_thin) | u8::from(material.component.is_none()) << 1),
        }
    }
}

/// The indices that `organ_vertex` decodes: each batch in turn, and in it each instance in turn.
pub(crate) fn indices(organs: &Organs) -> Vec<u32> {
    let mut indices = Vec::with_capacity(3 * organs.triangles());
    let mut first = 0;
    for batch in &organs.batches {
        for _ in 0..batch.copies() {
            for (_, mesh) in &batch.pieces {
                indices.extend(mesh.indices.iter().map(|index| first + index));
                first += mesh.vertices.len() as u32;
            }
        }
    }
    indices
}

/// Uploads the organs of a tree whose uniform buffer is `tree`.
pub(crate) fn bind(context: &Context, organs: &Organs, tree: &wgpu::Buffer) -> wgpu::BindGroup {
    let columns = (organs.materials.len() as f32).sqrt().ceil().max(1.0) as u32;
    let cells = UVec2::new(columns, (organs.materials.len() as u32).div_ceil(columns).max(1));
    let size = cells * Material::SIDE;
    let atlas = Picture::from_fn(size.x, size.y, |x, y| {
        let material = organs.materials.get((y / Material::SIDE * columns + x / Material::SIDE) as usize);
        material.map_or([0; 4], |material| material.picture.pixel(x % Material::SIDE, y % Material::SIDE))
    });

    let (mut vertices, mut instances, mut batches) = (Vec::new(), Vec::<Card>::new(), Vec::new());
    let mut first_index = 0;
    for batch in &organs.batches {
        let first_vertex = vertices.len() as u32;
        for (index, mesh) in &batch.pieces {
            let material = &organs.materials[*index];
            let corner =
                (UVec2::new(*index as u32 % columns, *index as u32 / columns) * Material::SIDE).as_vec2();
            // Cards have an empty border of their own.
            let inset = if material.component.is_some() { INSET } else { 0.0 };
            vertices.extend(mesh.vertices.iter().map(|vertex| {
                let texel = corner + inset + Vec2::from(vertex.uv()) * (Material::SIDE as f32 - 2.0 * inset);
                OrganVertex::new(vertex, material, texel / size.as_vec2())
            }));
        }
        let vertex_count = vertices.len() as u32 - first_vertex;
        let first_instance = batch.instances.as_ref().map_or(u32::MAX, |_| instances.len() as u32);
        batches.push(OrganBatch { first_index, vertex_count, first_vertex, first_instance });
        instances.extend(batch.instances.iter().flatten());
        first_index += vertex_count * batch.copies() as u32;
    }
    let gpu = &context.gpu;
    let atlas = gpu.image(COLOUR, &mips::alpha_tested_chain(&atlas, MIP_LEVELS, cells.to_array()));
    context.bind(
        &LAYOUT,
        &[
            BindingResource::TextureView(&atlas),
            gpu.buffer(BufferUsages::STORAGE, &vertices).as_entire_binding(),
            gpu.buffer(BufferUsages::STORAGE, &instances).as_entire_binding(),
            tree.as_entire_binding(),
            gpu.buffer(BufferUsages::STORAGE, &batches).as_entire_binding(),
        ],
    )
}

crate::shaders::layout_test!(
    an_organ_vertex_matches_its_shader,
    "organs.wgsl",
    OrganVertex,
    OrganVertex { position, normal_and_flutter, anchor, uv, gloss, kind }
);

crate::shaders::layout_test!(
    an_organ_batch_matches_its_shader,
    "organs.wgsl",
    OrganBatch,
    OrganBatch { first_index, vertex_count, first_vertex, first_instance }
);
