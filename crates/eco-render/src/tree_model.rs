//! A tree's textures and meshes on the GPU, and the pipelines that draw them.

mod organs;

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use bytemuck::{Pod, Zeroable};
use eco_core::tree::{
    Card, Needles, Proportions, RestShape, SprayParts, Textures, TreeMesh, Vertex, WoodAxis,
};
use eco_core::{Picture, linear_from_srgb};
use glam::Vec3;
use wgpu::{BindingResource, BufferUsages};

use self::organs::{ORGANS, OrganVertex};
use crate::context::{Context, quad_indices};
use crate::instance::Instance;
use crate::mips::{self, Content};
use crate::pass::Pass;
use crate::pipelines::{COLOUR, DATA, IMAGE, Illumination, Layout, Phase, Pipeline, storage, uniform};
use crate::{Error, Gpu, Renderer};

const LAYOUT: Layout = Layout::new(
    "tree",
    &[IMAGE, IMAGE, IMAGE, uniform::<TreeUniform>(), storage::<Card>(), storage::<WoodAxis>(), IMAGE],
);

const VERTEX_LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
    array_stride: size_of::<Vertex>() as u64,
    step_mode: wgpu::VertexStepMode::Vertex,
    attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x2, 2 => Snorm8x4, 3 => Snorm16x4, 4 => Unorm8x4, 5 => Uint8x4],
};

const WOOD: Pipeline = Pipeline {
    buffers: &[Some(Instance::LAYOUT), Some(VERTEX_LAYOUT)],
    cull_mode: Some(wgpu::Face::Back),
    ..Pipeline::new("wood.wgsl", "wood", &LAYOUT)
};

pub(crate) const FOLIAGE: Pipeline = Pipeline {
    vertex: "card_vertex",
    buffers: &[Some(Instance::LAYOUT)],
    ..Pipeline::new("foliage.wgsl", "foliage", &LAYOUT)
};
const VERTEX_LIT_FOLIAGE: Pipeline = Pipeline { vertex: "lit_card_vertex", fragment: "lit_card", ..FOLIAGE };

/// For the wood of the highlighted orders.
pub(crate) const HIGHLIGHT: Pipeline = Pipeline {
    vertex: "highlight_vertex",
    fragment: "highlight",
    depth_compare: wgpu::CompareFunction::Always,
    ..WOOD
};

/// A tree is drawn in three parts: wood, foliage and organs.
pub(crate) const PARTS: usize = 3;

/// The pipeline for each part.
pub(crate) fn pipelines(phase: Phase, is_wireframe: bool, is_deformed: bool) -> [Pipeline; PARTS] {
    let is_lit_by_vertex = phase == Phase::Light(Illumination::Estimated) && !is_wireframe;
    let cards = if is_lit_by_vertex { VERTEX_LIT_FOLIAGE } else { FOLIAGE };
    let [wood, foliage, organ] = match phase {
        Phase::Shadow => ["wood_shadow", "foliage_shadow", "organ_shadow"],
        Phase::Bake => ["bake_wood", "bake_foliage", "bake_organ"],
        _ if is_wireframe => ["wireframe"; PARTS],
        _ => [WOOD.fragment, cards.fragment, ORGANS.fragment],
    };
    let topology = if is_wireframe { wgpu::PrimitiveTopology::LineList } else { WOOD.topology };
    [(WOOD, wood), (cards, foliage), (ORGANS, organ)].map(|(part, fragment)| Pipeline {
        fragment,
        topology,
        is_deformed,
        ..part
    })
}

/// The same for a level of detail of a forest's plants.
pub(crate) fn pipelines_at(
    level: u32,
    phase: Phase,
    is_wireframe: bool,
    is_deformed: bool,
) -> [Pipeline; PARTS] {
    let mut parts = pipelines(phase, is_wireframe, is_deformed);
    if level > 0 && phase == Phase::Light(Illumination::Estimated) && !is_wireframe {
        parts[0] = Pipeline { vertex: "lit_wood_vertex", fragment: "lit_wood", ..parts[0] };
    }
    parts
}

/// A tree's textures on the GPU. They can be shared by many meshes.
#[derive(Clone)]
pub struct TreeMaterial {
    /// The colours and the normals of the bark, and of the foliage.
    maps: [wgpu::TextureView; 4],
    leaf_gloss: f32,
    /// The mean linear green of the foliage.
    pub(crate) leaf_albedo: f32,
    needles: NeedlesUniform,
    pub(crate) spray_parts: Arc<SprayParts>,
}

impl TreeMaterial {
    /// Uploads the textures, with their mip levels.
    pub fn new(renderer: &Renderer, textures: &Textures) -> Self {
        // The last mip levels are left out: with so few texels, alpha coverage cannot be kept.
        let leaf_levels = (textures.leaf.height().ilog2() as usize).saturating_sub(3).max(1);
        let leaf_mask =
            Some(&textures.leaf).filter(|leaf| leaf.pixels().len() == textures.leaf_normals.pixels().len());
        let ((bark, leaf), (bark_normals, leaf_normals)) = rayon::join(
            || {
                (
                    mips::chain(&textures.bark, Content::Colour, None, usize::MAX),
                    mips::alpha_tested_chain(&textures.leaf, leaf_levels, textures.leaf_cells()),
                )
            },
            || {
                (
                    mips::chain(&textures.bark_normals, Content::Data, None, usize::MAX),
                    mips::chain(&textures.leaf_normals, Content::Data, leaf_mask, leaf_levels),
                )
            },
        );
        let leaf_albedo = leaf.last().map_or(0.0, mean_green);
        let maps = [(COLOUR, bark), (DATA, bark_normals), (COLOUR, leaf), (DATA, leaf_normals)]
            .map(|(format, chain)| renderer.gpu().image(format, &chain));
        let needles =
            textures.spray_parts.needles().map_or_else(NeedlesUniform::zeroed, NeedlesUniform::from);
        Self {
            maps,
            leaf_gloss: textures.leaf_gloss,
            leaf_albedo,
            needles,
            spray_parts: Arc::new(textures.spray_parts.clone()),
        }
    }
}

/// The mean linear green of what is not cut out of a picture.
fn mean_green(picture: &Picture) -> f32 {
    let opaque = || picture.pixels().iter().filter(|pixel| pixel[3] > 127);
    opaque().map(|&[r, g, b, _]| linear_from_srgb([r, g, b]).y).sum::<f32>() / opaque().count().max(1) as f32
}

/// The buffers of one part. Only wood has vertices: the shaders of the others read storage buffers.
#[derive(Clone)]
pub(crate) struct MeshPart {
    bindings: wgpu::BindGroup,
    vertices: Option<wgpu::Buffer>,
    indices: wgpu::Buffer,
    pub index_count: u32,
}

impl MeshPart {
    /// Sets all that a draw of it needs.
    pub(crate) fn bind(
        &self,
        pass: &mut Pass<'_, '_>,
        pipeline: &Pipeline,
        instances: wgpu::BufferSlice<'_>,
    ) {
        pass.set_pipeline(pipeline);
        pass.raw.set_bind_group(1, &self.bindings, &[]);
        pass.raw.set_vertex_buffer(0, instances);
        self.vertices.iter().for_each(|vertices| pass.raw.set_vertex_buffer(1, vertices.slice(..)));
        pass.raw.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
    }

    /// Other vertices and triangles, with the same textures.
    pub(crate) fn with_geometry(&self, gpu: &Gpu, vertices: &[impl Pod], triangles: &[[u32; 3]]) -> Self {
        Self {
            bindings: self.bindings.clone(),
            vertices: Some(gpu.buffer(BufferUsages::VERTEX, vertices)),
            indices: gpu.buffer(BufferUsages::INDEX, triangles),
            index_count: 3 * triangles.len() as u32,
        }
    }

    /// The same vertices, joined as the edges of `triangles`.
    fn edges(&self, gpu: &Gpu, triangles: &[u32]) -> Self {
        let lines: Vec<[u32; 6]> =
            triangles.as_chunks().0.iter().map(|&[a, b, c]| [a, b, b, c, c, a]).collect();
        Self {
            indices: gpu.buffer(BufferUsages::INDEX, &lines),
            index_count: 6 * lines.len() as u32,
            ..self.clone()
        }
    }
}

/// `RestShape` in `deformation.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct RestShapeUniform {
    proportions: [f32; 4],
    fork: Vec3,
    foot_m: f32,
}

impl From<&RestShape> for RestShapeUniform {
    fn from(rest: &RestShape) -> Self {
        let Proportions { height_m, crown_base_m, crown_radius_m, trunk_diameter_m } = rest.proportions;
        let proportions = [height_m, crown_base_m, crown_radius_m, trunk_diameter_m];
        Self { proportions, fork: rest.fork, foot_m: rest.foot_m }
    }
}

/// `Needles` in `tree.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct NeedlesUniform {
    colour: Vec3,
    count: u32,
    arrangement: u32,
    angle: f32,
    radius: f32,
    taper: f32,
}

impl From<Needles> for NeedlesUniform {
    fn from(Needles { colour, count, arrangement, angle, radius, taper }: Needles) -> Self {
        Self { colour, count, arrangement: arrangement as u32, angle, radius, taper }
    }
}

/// `Tree` in `tree.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct TreeUniform {
    sway_m: f32,
    billboards: f32,
    one_sided: f32,
    trunk_bark_repeats: f32,
    old_bark_darkening: Vec3,
    leaf_gloss: f32,
    rest: RestShapeUniform,
    shadow_bias_m: f32,
    padding: [f32; 3],
    needles: NeedlesUniform,
}

/// How a vertex shader turns each card into triangles.
pub(crate) struct Expansion {
    pub pipeline: Pipeline,
    /// For many cards.
    pub indices: wgpu::Buffer,
    pub indices_per_card: u32,
    pub vertices_per_card: u32,
}

impl Expansion {
    /// Into `count` separate quads.
    pub(crate) fn quads(context: &Context, pipeline: Pipeline, count: u32) -> Self {
        Self {
            pipeline,
            indices: context.quads.clone(),
            indices_per_card: 6 * count,
            vertices_per_card: 4 * count,
        }
    }
}

pub(crate) struct TreeModel {
    pub mesh: Arc<TreeMesh>,
    solid: [MeshPart; PARTS],
    edges: OnceLock<[MeshPart; PARTS]>,
}

impl TreeModel {
    /// Only a model with a `rest` shape can be deformed. Its foliage looks up its shadows `shadow_bias_m` nearer to the sun.
    pub(crate) fn new(
        context: &Context,
        mesh: Arc<TreeMesh>,
        material: &TreeMaterial,
        rest: Option<&RestShape>,
        shadow_bias_m: f32,
    ) -> Result<Self, Error> {
        let gpu = &context.gpu;
        if size_of_val(&mesh.wood.vertices[..]) as u64 > gpu.device.limits().max_buffer_size
            || mesh.foliage.len() > gpu.max_storage_items::<Card>()
            || mesh.organs.vertex_count() > gpu.max_storage_items::<OrganVertex>()
        {
            return Err(Error::Limit(format!(
                "{} triangles are more than this graphics adapter can hold; set a triangle budget",
                mesh.triangles()
            )));
        }
        let [bark, normals, leaf, leaf_normals] = material.maps.each_ref().map(BindingResource::TextureView);
        let tree = gpu.uniform(TreeUniform {
            sway_m: mesh.sway_m,
            billboards: mesh.billboards.into(),
            one_sided: (!mesh.two_sided && !mesh.billboards).into(),
            trunk_bark_repeats: mesh.trunk_bark_repeats(),
            old_bark_darkening: mesh.old_bark_darkening,
            leaf_gloss: material.leaf_gloss,
            rest: rest.map_or_else(RestShapeUniform::zeroed, RestShapeUniform::from),
            shadow_bias_m,
            padding: [0.0; 3],
            needles: material.needles,
        });
        let axes =
            gpu.buffer(BufferUsages::STORAGE, &rest.map_or_else(Vec::new, |rest| mesh.wood_axes(rest)));
        let wood = || {
            (
                gpu.buffer(BufferUsages::VERTEX, &mesh.wood.vertices),
                gpu.buffer(BufferUsages::INDEX, &mesh.wood.indices),
            )
        };
        let ((vertices, indices), cards) =
            rayon::join(wood, || gpu.buffer(BufferUsages::STORAGE, &mesh.foliage));
        let buffers = [&tree, &cards, &axes].map(wgpu::Buffer::as_entire_binding);
        let bindings =
            context.bind(&LAYOUT, &[&[bark, normals, leaf][..], &buffers, &[leaf_normals]].concat());
        let index_count = mesh.wood.indices.len() as u32;
        let wood = MeshPart { bindings, vertices: Some(vertices), indices, index_count };
        let foliage = MeshPart {
            vertices: None,
            indices: context.quads.clone(),
            index_count: 6 * mesh.foliage.len() as u32,
            ..wood.clone()
        };
        let organs = match organs::indices(&mesh.organs) {
            // A part with no indices is never bound.
            indices if indices.is_empty() => MeshPart { index_count: 0, ..wood.clone() },
            indices => MeshPart {
                bindings: organs::bind(context, &mesh.organs, &tree),
                vertices: None,
                indices: gpu.buffer(BufferUsages::INDEX, &indices),
                index_count: indices.len() as u32,
            },
        };
        Ok(Self { solid: [wood, foliage, organs], edges: OnceLock::new(), mesh })
    }

    /// The triangles that one draw of it sends.
    pub(crate) fn triangles(&self) -> u64 {
        self.solid.iter().map(|part| u64::from(part.index_count / 3)).sum()
    }

    /// The parts, as triangles or as their edges.
    pub(crate) fn parts(&self, gpu: &Gpu, wireframe: bool) -> &[MeshPart; PARTS] {
        let edges = || {
            [
                self.solid[0].edges(gpu, &self.mesh.wood.indices),
                self.solid[1].edges(gpu, quad_indices(self.mesh.foliage.len()).as_flattened()),
                self.solid[2].edges(gpu, &organs::indices(&self.mesh.organs)),
            ]
        };
        if wireframe { self.edges.get_or_init(edges) } else { &self.solid }
    }

    /// Draws a part of one instance.
    pub(crate) fn draw(
        &self,
        pass: &mut Pass<'_, '_>,
        part: &MeshPart,
        pipeline: &Pipeline,
        instance: &wgpu::Buffer,
    ) {
        if part.index_count == 0 {
            return;
        }
        if part.vertices.is_none() && part.indices == pass.context.quads {
            let expansion = Expansion::quads(pass.context, *pipeline, 1);
            return self.draw_cards(pass, instance, &expansion, 0..self.mesh.foliage.len());
        }
        pass.reserve(u64::from(part.index_count / 3));
        part.bind(pass, pipeline, instance.slice(..));
        pass.draw(part.index_count, 0, 0..1);
    }

    /// Draws some of the cards of one instance. They reuse the expansion's indices, in as many draws as needed.
    pub(crate) fn draw_cards(
        &self,
        pass: &mut Pass<'_, '_>,
        instance: &wgpu::Buffer,
        expansion: &Expansion,
        cards: Range<usize>,
    ) {
        let part = MeshPart { indices: expansion.indices.clone(), ..self.solid[1].clone() };
        let cards_per_draw =
            part.indices.size() as usize / size_of::<u32>() / expansion.indices_per_card as usize;
        for first in cards.clone().step_by(cards_per_draw) {
            let indices = (cards.end - first).min(cards_per_draw) as u32 * expansion.indices_per_card;
            pass.reserve(u64::from(indices / 3));
            part.bind(pass, &expansion.pipeline, instance.slice(..));
            pass.draw(indices, first as u32 * expansion.vertices_per_card, 0..1);
        }
    }
}

crate::shaders::layout_test!(
    the_rest_shape_matches_its_shader,
    "tree.wgsl",
    RestShape,
    RestShapeUniform { proportions, fork, foot_m }
);

crate::shaders::layout_test!(
    the_tree_uniform_matches_its_shader,
    "tree.wgsl",
    Tree,
    TreeUniform {
        sway_m,
        billboards,
        one_sided,
        trunk_bark_repeats,
        old_bark_darkening,
        leaf_gloss,
        rest,
        shadow_bias_m,
        needles
    }
);
