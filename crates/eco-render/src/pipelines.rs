//! Descriptions of bind group layouts and pipelines, and the cache that builds each when it is first used. The
//! descriptions themselves stand beside what they draw.

use std::collections::HashMap;
use std::hash::Hash;
use std::num::NonZeroU64;
use std::sync::{Mutex, PoisonError};

use wgpu::{BindingType, BufferBindingType, TextureFormat, TextureSampleType, TextureViewDimension};

use crate::{Gpu, shaders};

pub(crate) const COLOUR: TextureFormat = TextureFormat::Rgba8UnormSrgb;
pub(crate) const DATA: TextureFormat = TextureFormat::Rgba8Unorm;
/// Linear light of high dynamic range.
pub(crate) const LIGHT: TextureFormat = TextureFormat::Rgba16Float;
pub(crate) const DEPTH: TextureFormat = TextureFormat::Depth32Float;
/// A step of it is a seventh of a texel's width or less.
pub(crate) const SHADOW_DEPTH: TextureFormat = TextureFormat::Depth16Unorm;

const fn buffer<T>(ty: BufferBindingType) -> BindingType {
    BindingType::Buffer {
        ty,
        has_dynamic_offset: false,
        min_binding_size: NonZeroU64::new(size_of::<T>() as u64),
    }
}

pub(crate) const fn uniform<T>() -> BindingType {
    buffer::<T>(BufferBindingType::Uniform)
}

/// An array of `T` that is only read.
pub(crate) const fn storage<T>() -> BindingType {
    buffer::<T>(BufferBindingType::Storage { read_only: true })
}

pub(crate) const fn writable_storage<T>() -> BindingType {
    buffer::<T>(BufferBindingType::Storage { read_only: false })
}

const fn texture(sample_type: TextureSampleType, view_dimension: TextureViewDimension) -> BindingType {
    BindingType::Texture { sample_type, view_dimension, multisampled: false }
}

const FILTERED: TextureSampleType = TextureSampleType::Float { filterable: true };
const UNFILTERED: TextureSampleType = TextureSampleType::Float { filterable: false };
pub(crate) const IMAGE: BindingType = texture(FILTERED, TextureViewDimension::D2);
pub(crate) const IMAGE_ARRAY: BindingType = texture(FILTERED, TextureViewDimension::D2Array);
pub(crate) const TEXELS: BindingType = texture(UNFILTERED, TextureViewDimension::D2);
pub(crate) const TEXELS_ARRAY: BindingType = texture(UNFILTERED, TextureViewDimension::D2Array);
pub(crate) const DEPTH_ARRAY: BindingType = texture(TextureSampleType::Depth, TextureViewDimension::D2Array);
pub(crate) const SAMPLER: BindingType = BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
pub(crate) const COMPARISON_SAMPLER: BindingType = BindingType::Sampler(wgpu::SamplerBindingType::Comparison);

/// A bind group layout, with bindings 0, 1, 2 and so on. Its label must be unique.
pub(crate) struct Layout {
    pub label: &'static str,
    pub stages: wgpu::ShaderStages,
    pub entries: &'static [BindingType],
}

impl Layout {
    /// For a group that a pipeline skips, since some drivers misplace the groups after a gap.
    pub(crate) const EMPTY: Self = Self::new("empty", &[]);

    pub(crate) const fn new(label: &'static str, entries: &'static [BindingType]) -> Self {
        Self { label, stages: wgpu::ShaderStages::VERTEX_FRAGMENT, entries }
    }
}

/// A render pipeline, but for what the pass decides. Its shader and entry points must be unique.
#[derive(Clone, Copy)]
pub(crate) struct Pipeline {
    pub shader: &'static str,
    pub vertex: &'static str,
    pub fragment: &'static str,
    /// The layout of its own bind group.
    pub layout: &'static Layout,
    pub buffers: &'static [Option<wgpu::VertexBufferLayout<'static>>],
    pub depth_compare: wgpu::CompareFunction,
    pub cull_mode: Option<wgpu::Face>,
    pub topology: wgpu::PrimitiveTopology,
    /// `DEFORMED` in `deformation.wgsl`.
    pub is_deformed: bool,
}

impl Pipeline {
    pub(crate) const fn new(shader: &'static str, fragment: &'static str, layout: &'static Layout) -> Self {
        Self {
            shader,
            vertex: "vertex",
            fragment,
            layout,
            buffers: &[],
            // Every pass uses reversed-Z, the shadow passes too.
            depth_compare: wgpu::CompareFunction::GreaterEqual,
            cull_mode: None,
            topology: wgpu::PrimitiveTopology::TriangleList,
            is_deformed: false,
        }
    }
}

/// It sets `ALWAYS_LIT` and `TRACED` in `frame.wgsl`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Illumination {
    /// The unlit and false-colour views.
    None,
    /// With a fixed shadow filter and baked occlusion.
    Estimated,
    /// With soft shadows and sky maps.
    Traced,
}

/// The kind of a pass, which gives its pipelines their targets and constants.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Phase {
    /// Linear light.
    Light(Illumination),
    Shadow,
    /// An impostor's two atlases.
    Bake,
    /// A full-screen pass after the scene.
    Post {
        format: TextureFormat,
        supersampling: u32,
    },
}

impl Phase {
    fn colour_and_depth_formats(self) -> (Vec<TextureFormat>, Option<TextureFormat>) {
        match self {
            Self::Light(_) => (vec![LIGHT], Some(DEPTH)),
            Self::Shadow => (Vec::new(), Some(SHADOW_DEPTH)),
            Self::Bake => (vec![COLOUR, DATA], Some(DEPTH)),
            Self::Post { format, .. } => (vec![format], None),
        }
    }

    fn constants(self) -> Vec<(&'static str, f64)> {
        match self {
            Self::Light(Illumination::Estimated) => vec![("ALWAYS_LIT", 1.0)],
            Self::Light(Illumination::Traced) => vec![("ALWAYS_LIT", 1.0), ("TRACED", 1.0)],
            Self::Post { supersampling, .. } => vec![("SUPERSAMPLING", supersampling.into())],
            _ => Vec::new(),
        }
    }
}

struct Cache<Key, Value>(Mutex<HashMap<Key, Value>>);

impl<Key: Hash + Eq, Value: Clone> Cache<Key, Value> {
    fn new() -> Self {
        Self(Mutex::default())
    }

    fn get(&self, key: Key, make: impl FnOnce() -> Value) -> Value {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).entry(key).or_insert_with(make).clone()
    }
}

pub(crate) struct PipelineCache {
    gpu: Gpu,
    layouts: Cache<&'static str, wgpu::BindGroupLayout>,
    modules: Cache<&'static str, wgpu::ShaderModule>,
    render: Cache<([&'static str; 3], bool, Phase), wgpu::RenderPipeline>,
    compute: Cache<&'static str, wgpu::ComputePipeline>,
}

impl PipelineCache {
    pub(crate) fn new(gpu: Gpu) -> Self {
        Self {
            gpu,
            layouts: Cache::new(),
            modules: Cache::new(),
            render: Cache::new(),
            compute: Cache::new(),
        }
    }

    pub(crate) fn layout(&self, layout: &Layout) -> wgpu::BindGroupLayout {
        self.layouts.get(layout.label, || {
            let entry = |(binding, &ty)| wgpu::BindGroupLayoutEntry {
                binding,
                visibility: layout.stages,
                ty,
                count: None,
            };
            self.gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
                label: Some(layout.label),
                entries: &(0..).zip(layout.entries).map(entry).collect::<Vec<_>>(),
            })
        })
    }

    fn module(&self, file: &'static str) -> wgpu::ShaderModule {
        self.modules.get(file, || {
            let source = wgpu::ShaderSource::Wgsl(shaders::source(file).into());
            self.gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(file), source })
        })
    }

    fn pipeline_layout(&self, label: &str, groups: &[&Layout]) -> wgpu::PipelineLayout {
        let layouts: Vec<_> = groups.iter().map(|group| self.layout(group)).collect();
        self.gpu.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label: Some(label),
            bind_group_layouts: &layouts.iter().map(Some).collect::<Vec<_>>(),
            immediate_size: 0,
        })
    }

    pub(crate) fn compute(
        &self,
        shader: &'static str,
        entry_point: &'static str,
        groups: &[&Layout],
    ) -> wgpu::ComputePipeline {
        self.compute.get(entry_point, || {
            self.gpu.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                label: Some(entry_point),
                layout: Some(&self.pipeline_layout(entry_point, groups)),
                module: &self.module(shader),
                entry_point: Some(entry_point),
                compilation_options: Default::default(),
                cache: None,
            })
        })
    }

    pub(crate) fn render(
        &self,
        pipeline: &Pipeline,
        phase: Phase,
        groups: &[&Layout],
    ) -> wgpu::RenderPipeline {
        let &Pipeline { shader, vertex, fragment, buffers, cull_mode, topology, is_deformed, .. } = pipeline;
        self.render.get(([shader, vertex, fragment], is_deformed, phase), || {
            let label = format!("{shader}: {vertex}, {fragment}");
            let module = &self.module(shader);
            let constants: Vec<_> =
                phase.constants().into_iter().chain(is_deformed.then_some(("DEFORMED", 1.0))).collect();
            let compilation_options =
                wgpu::PipelineCompilationOptions { constants: &constants, ..Default::default() };
            let (colours, depth) = phase.colour_and_depth_formats();
            self.gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some(&label),
                layout: Some(&self.pipeline_layout(&label, groups)),
                vertex: wgpu::VertexState {
                    module,
                    entry_point: Some(vertex),
                    compilation_options: compilation_options.clone(),
                    buffers,
                },
                fragment: Some(wgpu::FragmentState {
                    module,
                    entry_point: Some(fragment),
                    compilation_options,
                    targets: &colours.into_iter().map(|format| Some(format.into())).collect::<Vec<_>>(),
                }),
                primitive: wgpu::PrimitiveState { topology, cull_mode, ..Default::default() },
                depth_stencil: depth.map(|format| wgpu::DepthStencilState {
                    format,
                    depth_write_enabled: Some(true),
                    depth_compare: Some(pipeline.depth_compare),
                    stencil: Default::default(),
                    bias: Default::default(),
                }),
                multisample: Default::default(),
                multiview_mask: None,
                cache: None,
            })
        })
    }
}
