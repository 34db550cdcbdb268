//! A tree's textures and meshes on the GPU.

use std::ops::Range;

use eco_core::tree::{Mesh, Textures, TreeMesh, Vertex};
use wgpu::{BindingResource, BufferUsages};

use crate::mips::{self, Content};
use crate::pipelines::{COLOUR, DATA, TreePipelines};
use crate::targets::Pass;
use crate::{Error, Renderer};

/// A tree's textures on the GPU. They outlive the many meshes of an edit.
#[derive(Clone)]
pub struct TreeSkin([wgpu::TextureView; 3]);

impl TreeSkin {
    /// Uploads the textures, with their mip levels.
    pub fn new(renderer: &Renderer, textures: &Textures) -> Self {
        let ((bark, normals), leaf) = rayon::join(
            || {
                (
                    mips::chain(&textures.bark, Content::Colour, None, usize::MAX),
                    mips::chain(&textures.bark_normals, Content::Data, None, usize::MAX),
                )
            },
            // Below a few texels a card could only be all there or all gone.
            || {
                mips::cut_out_chain(
                    &textures.leaf,
                    (textures.leaf.height().ilog2() as usize).saturating_sub(2).max(1),
                )
            },
        );
        Self(
            [(COLOUR, bark), (DATA, normals), (COLOUR, leaf)]
                .map(|(format, chain)| renderer.gpu.image(format, &chain)),
        )
    }
}

/// The vertex and index buffers of wood or of foliage.
#[derive(Clone)]
pub(crate) struct Part {
    vertices: wgpu::Buffer,
    indices: wgpu::Buffer,
    index_count: u32,
}

impl Part {
    fn new(renderer: &Renderer, mesh: &Mesh) -> Self {
        let (vertices, indices) = (
            renderer.gpu.buffer(BufferUsages::VERTEX, &mesh.vertices),
            renderer.gpu.buffer(BufferUsages::INDEX, &mesh.indices),
        );
        Self { vertices, indices, index_count: mesh.indices.len() as u32 }
    }

    /// The same vertices, joined as the edges of `mesh`'s triangles.
    pub(crate) fn edges(&self, renderer: &Renderer, mesh: &Mesh) -> Self {
        let lines: Vec<[u32; 6]> =
            mesh.indices.as_chunks().0.iter().map(|&[a, b, c]| [a, b, b, c, c, a]).collect();
        Self {
            indices: renderer.gpu.buffer(BufferUsages::INDEX, &lines),
            index_count: 6 * lines.len() as u32,
            ..self.clone()
        }
    }

    /// Draws with the tree's bindings and an instance buffer already set.
    pub(crate) fn draw(&self, pass: &mut Pass<'_>, pipeline: &wgpu::RenderPipeline, instances: Range<u32>) {
        pass.raw.set_pipeline(pipeline);
        pass.raw.set_vertex_buffer(0, self.vertices.slice(..));
        pass.raw.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
        pass.draw(self.index_count, 0, instances);
    }
}

#[derive(Clone)]
pub(crate) struct TreeModel {
    pub bindings: wgpu::BindGroup,
    pub wood: Part,
    pub foliage: Part,
}

impl TreeModel {
    pub(crate) fn new(renderer: &Renderer, mesh: &TreeMesh, skin: &TreeSkin) -> Result<Self, Error> {
        let gpu = &renderer.gpu;
        let bytes = mesh.wood.vertices.len().max(mesh.foliage.vertices.len()) * size_of::<Vertex>();
        if bytes as u64 > gpu.device.limits().max_buffer_size {
            return Err(Error::Limit(format!(
                "{} triangles are more than this graphics adapter can hold; set a triangle budget",
                mesh.triangles()
            )));
        }
        let [bark, normals, leaf] = skin.0.each_ref().map(BindingResource::TextureView);
        let bindings = gpu.bind(
            &renderer.layouts.tree,
            &[bark, normals, leaf, gpu.uniform([mesh.sway_m; 4]).as_entire_binding()],
        );
        Ok(Self {
            bindings,
            wood: Part::new(renderer, &mesh.wood),
            foliage: Part::new(renderer, &mesh.foliage),
        })
    }

    /// Draws both parts, with an instance buffer already set.
    pub(crate) fn draw(&self, pass: &mut Pass<'_>, pipelines: &TreePipelines, instances: Range<u32>) {
        pass.raw.set_bind_group(1, &self.bindings, &[]);
        self.wood.draw(pass, &pipelines.wood, instances.clone());
        self.foliage.draw(pass, &pipelines.foliage, instances);
    }
}
