//! The shaders' bindings and every pipeline. Group 0 is the frame, group 1 the thing that is
//! drawn, and group 2 the shadow maps. Each pipeline is compiled when it is first used, so the first picture
//! waits only for its own.

use std::sync::{Arc, LazyLock};

use eco_core::tree::Vertex;
use wgpu::{
    BindGroupLayout, BindingType, RenderPipeline, TextureFormat, TextureSampleType, TextureViewDimension,
};

use crate::Gpu;
use crate::instance::DeadwoodPiece;
use crate::instance::Instance;
use crate::shaders::{BACKDROP, DEADWOOD, IMPOSTOR, RESOLVE, SELECT, TERRAIN, TREE, UNDERGROWTH};

pub(crate) const COLOUR: TextureFormat = TextureFormat::Rgba8UnormSrgb;
pub(crate) const DATA: TextureFormat = TextureFormat::Rgba8Unorm;
pub(crate) const DEPTH: TextureFormat = TextureFormat::Depth32Float;

const VERTEX_LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
    array_stride: size_of::<Vertex>() as u64,
    step_mode: wgpu::VertexStepMode::Vertex,
    attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x2, 2 => Snorm8x4, 3 => Snorm16x4, 4 => Unorm8x4, 5 => Uint8x4],
};

const PATCH_LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
    array_stride: size_of::<[f32; 3]>() as u64,
    step_mode: wgpu::VertexStepMode::Instance,
    attributes: &wgpu::vertex_attr_array![0 => Float32x3],
};

pub(crate) struct Layouts {
    pub frame: BindGroupLayout,
    pub shadows: BindGroupLayout,
    pub tree: BindGroupLayout,
    pub impostor: BindGroupLayout,
    pub terrain: BindGroupLayout,
    pub select: BindGroupLayout,
    pub resolve: BindGroupLayout,
    /// For a group that a pipeline skips, since some drivers misplace the groups after a gap.
    pub empty: BindGroupLayout,
}

impl Layouts {
    pub(crate) fn new(gpu: &Gpu) -> Self {
        let layout_for = |label, visibility, kinds: &[BindingType]| {
            let entry = |(binding, &ty)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
            gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
                label: Some(label),
                entries: &(0..).zip(kinds).map(entry).collect::<Vec<_>>(),
            })
        };
        let render_stages = wgpu::ShaderStages::VERTEX_FRAGMENT;
        let compute_stage = wgpu::ShaderStages::COMPUTE;
        let layout = |label, kinds: &[BindingType]| layout_for(label, render_stages, kinds);
        let buffer = |ty| BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
        let texture = |sample_type, view_dimension| BindingType::Texture {
            sample_type,
            view_dimension,
            multisampled: false,
        };
        let uniform = buffer(wgpu::BufferBindingType::Uniform);
        let storage = buffer(wgpu::BufferBindingType::Storage { read_only: true });
        let output = buffer(wgpu::BufferBindingType::Storage { read_only: false });
        let image = texture(TextureSampleType::Float { filterable: true }, TextureViewDimension::D2);
        let images = texture(TextureSampleType::Float { filterable: true }, TextureViewDimension::D2Array);
        let unfilterable = texture(TextureSampleType::Float { filterable: false }, TextureViewDimension::D2);
        let sampler = BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
        Self {
            frame: layout_for(
                "frame",
                render_stages | compute_stage,
                &[uniform, sampler, sampler, image, unfilterable],
            ),
            shadows: layout(
                "shadows",
                &[
                    texture(TextureSampleType::Depth, TextureViewDimension::D2Array),
                    BindingType::Sampler(wgpu::SamplerBindingType::Comparison),
                ],
            ),
            tree: layout("tree", &[image, image, image, uniform, storage, storage]),
            impostor: layout("impostor", &[images, images, storage, storage]),
            terrain: layout(
                "terrain",
                &[uniform, unfilterable, image, image, image, image, image, image, image, image, image],
            ),
            select: layout_for(
                "select",
                compute_stage,
                &[uniform, storage, storage, storage, storage, output, output],
            ),
            resolve: layout("resolve", &[image]),
            empty: layout("empty", &[]),
        }
    }
}

type Lazy<T> = LazyLock<T, Box<dyn FnOnce() -> T + Send>>;

fn lazy<T>(make: impl FnOnce() -> T + Send + 'static) -> Lazy<T> {
    LazyLock::new(Box::new(make))
}

/// A pair of pipelines that draws a tree's two parts.
pub(crate) struct TreePipelines {
    pub wood: Lazy<RenderPipeline>,
    pub foliage: Lazy<RenderPipeline>,
}

/// All the ways to draw plants.
pub(crate) struct PlantPipelines {
    pub tree: TreePipelines,
    pub tree_shadow: TreePipelines,
    pub tree_wireframe: TreePipelines,
    pub impostor: Lazy<RenderPipeline>,
    pub impostor_shadow: Lazy<RenderPipeline>,
    pub disc: Lazy<RenderPipeline>,
}

impl PlantPipelines {
    fn new(gpu: &Gpu, tree: PipelineTemplate<'_>, impostor: PipelineTemplate<'_>) -> Self {
        let tree_shadow = PipelineTemplate { groups: &tree.groups[..2], targets: &[], ..tree };
        let tree_wireframe = PipelineTemplate { topology: wgpu::PrimitiveTopology::LineList, ..tree };
        let impostor_shadow = PipelineTemplate { groups: &impostor.groups[..2], targets: &[], ..impostor };
        Self {
            tree: tree.build_tree(gpu, "wood", "foliage"),
            tree_shadow: tree_shadow.build_tree(gpu, "wood_shadow", "foliage_shadow"),
            tree_wireframe: tree_wireframe.build_tree(gpu, "wireframe", "wireframe"),
            impostor: impostor.build(gpu, "colour"),
            impostor_shadow: impostor_shadow.build(gpu, "shadow"),
            disc: PipelineTemplate { vertex: "disc_vertex", ..impostor }.build(gpu, "disc"),
        }
    }
}

pub(crate) struct Pipelines {
    /// For a single tree, and for the classic model's plants.
    pub scaled: PlantPipelines,
    /// For the calibrated model's trees.
    pub deformed: PlantPipelines,
    pub tree_bake: TreePipelines,
    pub highlight: Lazy<RenderPipeline>,
    pub select: Lazy<wgpu::ComputePipeline>,
    pub terrain: Lazy<RenderPipeline>,
    pub reflected_terrain: Lazy<RenderPipeline>,
    pub undergrowth: Lazy<RenderPipeline>,
    pub deadwood: Lazy<RenderPipeline>,
    pub deadwood_shadow: Lazy<RenderPipeline>,
    pub sky: Lazy<RenderPipeline>,
    pub lawn: Lazy<RenderPipeline>,
    pub resolve: Lazy<RenderPipeline>,
}

/// All that describes a render pipeline, except its fragment entry point.
#[derive(Clone, Copy)]
struct PipelineTemplate<'a> {
    module: &'a Arc<Lazy<wgpu::ShaderModule>>,
    groups: &'a [Option<&'a BindGroupLayout>],
    buffers: &'static [Option<wgpu::VertexBufferLayout<'static>>],
    vertex: &'static str,
    targets: &'static [TextureFormat],
    depth: Option<wgpu::CompareFunction>,
    cull_mode: Option<wgpu::Face>,
    topology: wgpu::PrimitiveTopology,
    /// The values of the shader's overridable constants.
    constants: &'static [(&'static str, f64)],
}

fn pipeline_layout(
    gpu: &Gpu,
    label: &str,
    bind_group_layouts: &[Option<&BindGroupLayout>],
) -> wgpu::PipelineLayout {
    gpu.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
        label: Some(label),
        bind_group_layouts,
        immediate_size: 0,
    })
}

impl PipelineTemplate<'_> {
    /// The pipeline with this fragment entry point.
    fn build(self, gpu: &Gpu, fragment: &'static str) -> Lazy<RenderPipeline> {
        let device = gpu.device.clone();
        let module = self.module.clone();
        let layout = pipeline_layout(gpu, fragment, self.groups);
        let Self { buffers, vertex, depth, cull_mode, topology, constants, .. } = self;
        let targets: Vec<_> = self.targets.iter().map(|&format| Some(format.into())).collect();
        lazy(move || {
            device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(fragment),
                layout: Some(&layout),
                vertex: wgpu::VertexState {
                    module: &module,
                    entry_point: Some(vertex),
                    compilation_options: wgpu::PipelineCompilationOptions { constants, ..Default::default() },
                    buffers,
                },
                fragment: Some(wgpu::FragmentState {
                    module: &module,
                    entry_point: Some(fragment),
                    compilation_options: wgpu::PipelineCompilationOptions { constants, ..Default::default() },
                    targets: &targets,
                }),
                primitive: wgpu::PrimitiveState { topology, cull_mode, ..Default::default() },
                depth_stencil: depth.map(|compare| wgpu::DepthStencilState {
                    format: DEPTH,
                    depth_write_enabled: Some(true),
                    depth_compare: Some(compare),
                    stencil: Default::default(),
                    bias: Default::default(),
                }),
                multisample: Default::default(),
                multiview_mask: None,
                cache: None,
            })
        })
    }

    fn build_tree(self, gpu: &Gpu, wood: &'static str, foliage: &'static str) -> TreePipelines {
        TreePipelines {
            wood: Self { cull_mode: Some(wgpu::Face::Back), ..self }.build(gpu, wood),
            foliage: Self { vertex: "card_vertex", buffers: &self.buffers[..1], ..self }.build(gpu, foliage),
        }
    }
}

impl Pipelines {
    pub(crate) fn new(gpu: &Gpu, layouts: &Layouts) -> Self {
        let [tree, impostor, select, terrain, undergrowth, deadwood, backdrop, resolve] =
            [TREE, IMPOSTOR, SELECT, TERRAIN, UNDERGROWTH, DEADWOOD, BACKDROP, RESOLVE].map(|shader| {
                let device = gpu.device.clone();
                let source = wgpu::ShaderSource::Wgsl(shader.source.into());
                Arc::new(lazy(move || {
                    device.create_shader_module(wgpu::ShaderModuleDescriptor {
                        label: Some(shader.name),
                        source,
                    })
                }))
            });
        let groups = |own| [Some(&layouts.frame), Some(own), Some(&layouts.shadows)];
        // Every pass uses reversed-Z, the shadow passes too.
        let backdrop = PipelineTemplate {
            module: &backdrop,
            // The lawn needs nothing of the tree's, but some drivers misplace the groups after a gap.
            groups: &groups(&layouts.tree),
            buffers: &[],
            vertex: "vertex",
            targets: &[COLOUR],
            depth: Some(wgpu::CompareFunction::GreaterEqual),
            cull_mode: None,
            topology: wgpu::PrimitiveTopology::TriangleList,
            constants: &[],
        };
        let tree = PipelineTemplate {
            module: &tree,
            buffers: &[Some(Instance::LAYOUT), Some(VERTEX_LAYOUT)],
            ..backdrop
        };
        let impostor = PipelineTemplate { module: &impostor, groups: &groups(&layouts.impostor), ..backdrop };
        let terrain = PipelineTemplate {
            module: &terrain,
            groups: &groups(&layouts.terrain),
            buffers: &[Some(PATCH_LAYOUT)],
            ..backdrop
        };
        let deadwood = PipelineTemplate {
            module: &deadwood,
            groups: &groups(&layouts.empty),
            buffers: &[Some(DeadwoodPiece::LAYOUT)],
            ..backdrop
        };
        let device = gpu.device.clone();
        let select_layout = pipeline_layout(gpu, "cull_and_select_lod", &groups(&layouts.select)[..2]);
        let back = Some(wgpu::Face::Back);
        let always = Some(wgpu::CompareFunction::Always);
        let deformed = |template| PipelineTemplate { constants: &[("DEFORMED", 1.0)], ..template };
        Self {
            scaled: PlantPipelines::new(gpu, tree, impostor),
            deformed: PlantPipelines::new(gpu, deformed(tree), deformed(impostor)),
            tree_bake: PipelineTemplate { groups: &tree.groups[..2], targets: &[COLOUR, DATA], ..tree }
                .build_tree(gpu, "bake_wood", "bake_foliage"),
            highlight: PipelineTemplate {
                vertex: "highlight_vertex",
                depth: always,
                cull_mode: back,
                ..tree
            }
            .build(gpu, "highlight"),
            // No back-face culling: geomorphing makes sliver triangles, and culling one can leave a hole.
            terrain: terrain.build(gpu, "ground"),
            reflected_terrain: terrain.build(gpu, "reflected_ground"),
            undergrowth: PipelineTemplate { module: &undergrowth, buffers: &[], ..terrain }
                .build(gpu, "ground_cover"),
            deadwood: deadwood.build(gpu, "deadwood"),
            deadwood_shadow: PipelineTemplate { groups: &deadwood.groups[..2], targets: &[], ..deadwood }
                .build(gpu, "deadwood_shadow"),
            select: lazy(move || {
                device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                    label: Some("cull_and_select_lod"),
                    layout: Some(&select_layout),
                    module: &select,
                    entry_point: Some("cull_and_select_lod"),
                    compilation_options: Default::default(),
                    cache: None,
                })
            }),
            sky: PipelineTemplate { groups: &backdrop.groups[..1], ..backdrop }.build(gpu, "sky"),
            lawn: backdrop.build(gpu, "lawn"),
            resolve: PipelineTemplate {
                module: &resolve,
                groups: &[Some(&layouts.resolve)],
                depth: None,
                ..backdrop
            }
            .build(gpu, "average"),
        }
    }
}
