//! A tree's textures and meshes on the GPU.

use std::sync::{Arc, OnceLock};

use eco_core::tree::{Mesh, Textures, TreeMesh, Vertex};
use wgpu::{BindingResource, BufferUsages};

use crate::mips::{self, Content};
use crate::pipelines::{COLOUR, DATA};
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
    pub index_count: u32,
}

impl Part {
    fn new(renderer: &Renderer, mesh: &Mesh, billboards: bool) -> Self {
        let turning: Option<Vec<Vertex>> = billboards
            .then(|| mesh.vertices.as_chunks().0.iter().copied().flat_map(Vertex::billboard).collect());
        let (vertices, indices) = (
            renderer.gpu.buffer(BufferUsages::VERTEX, turning.as_ref().unwrap_or(&mesh.vertices)),
            renderer.gpu.buffer(BufferUsages::INDEX, &mesh.indices),
        );
        Self { vertices, indices, index_count: mesh.indices.len() as u32 }
    }

    /// The same vertices, joined as the edges of `mesh`'s triangles.
    fn edges(&self, renderer: &Renderer, mesh: &Mesh) -> Self {
        let lines: Vec<[u32; 6]> =
            mesh.indices.as_chunks().0.iter().map(|&[a, b, c]| [a, b, b, c, c, a]).collect();
        Self {
            indices: renderer.gpu.buffer(BufferUsages::INDEX, &lines),
            index_count: 6 * lines.len() as u32,
            ..self.clone()
        }
    }

    /// Sets all but the tree's bindings and the instance buffer.
    pub(crate) fn bind(&self, pass: &mut Pass<'_>, pipeline: &wgpu::RenderPipeline) {
        pass.raw.set_pipeline(pipeline);
        pass.raw.set_vertex_buffer(0, self.vertices.slice(..));
        pass.raw.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
    }

    /// Draws one instance.
    pub(crate) fn draw(&self, pass: &mut Pass<'_>, pipeline: &wgpu::RenderPipeline) {
        self.bind(pass, pipeline);
        pass.draw(self.index_count, 0, 0..1);
    }
}

pub(crate) struct TreeModel {
    pub mesh: Arc<TreeMesh>,
    pub bindings: wgpu::BindGroup,
    solid: [Part; 2],
    edges: OnceLock<[Part; 2]>,
}

impl TreeModel {
    pub(crate) fn new(renderer: &Renderer, mesh: Arc<TreeMesh>, skin: &TreeSkin) -> Result<Self, Error> {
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
            &[
                bark,
                normals,
                leaf,
                gpu.uniform([
                    mesh.sway_m,
                    mesh.billboards.into(),
                    (!mesh.two_sided && !mesh.billboards).into(),
                    0.0,
                ])
                .as_entire_binding(),
            ],
        );
        Ok(Self {
            bindings,
            solid: [
                Part::new(renderer, &mesh.wood, false),
                Part::new(renderer, &mesh.foliage, mesh.billboards),
            ],
            edges: OnceLock::new(),
            mesh,
        })
    }

    /// The wood and the foliage, as triangles or as their edges.
    pub(crate) fn parts(&self, renderer: &Renderer, wireframe: bool) -> &[Part; 2] {
        let edges = || {
            [
                self.solid[0].edges(renderer, &self.mesh.wood),
                self.solid[1].edges(renderer, &self.mesh.foliage),
            ]
        };
        if wireframe { self.edges.get_or_init(edges) } else { &self.solid }
    }
}
