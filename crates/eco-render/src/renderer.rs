//! The long-lived GPU resources that all scenes share. `passes.rs` draws with them.

use eco_core::tree::Textures;
use wgpu::BindingResource;

use crate::frame::{Environment, FrameUniform};
use crate::mips::{self, Content};
use crate::pipelines::{DATA, Layouts, Pipelines};
use crate::shadows::ShadowMaps;
use crate::targets::Targets;
use crate::{Error, Gpu};

const MAX_ANISOTROPY: u16 = 8;

/// A terrain shadow height that is below any ground.
const NO_SHADOW_HEIGHT_M: f32 = -1e7;

/// Pipelines, shadow maps and targets: all that outlives a scene.
pub struct Renderer {
    pub(crate) gpu: Gpu,
    pub(crate) layouts: Layouts,
    pub(crate) pipelines: Pipelines,
    /// Indices that make quads of vertices taken four at a time.
    pub(crate) quads: wgpu::Buffer,
    samplers: [wgpu::Sampler; 2],
    noise: wgpu::TextureView,
    no_terrain_shadow: wgpu::TextureView,
    pub(crate) shadows: ShadowMaps,
    pub(crate) targets: Targets,
}

impl Renderer {
    /// The most quads of one draw, and so the most cards of a plant in a forest.
    pub(crate) const QUADS: usize = 131_072;

    pub(crate) fn quad_indices(count: usize) -> Vec<[u32; 6]> {
        (0..count as u32).map(|quad| eco_core::tree::Card::INDICES.map(|corner| 4 * quad + corner)).collect()
    }

    /// Prepares to draw with `gpu`.
    pub fn new(gpu: Gpu) -> Result<Self, Error> {
        let layouts = Layouts::new(&gpu);
        let sampler = |address| {
            gpu.device.create_sampler(&wgpu::SamplerDescriptor {
                label: Some("textures"),
                address_mode_u: address,
                address_mode_v: address,
                mag_filter: wgpu::FilterMode::Linear,
                min_filter: wgpu::FilterMode::Linear,
                // Trilinear and anisotropic filtering are too slow on a software rasteriser.
                mipmap_filter: if gpu.is_software() {
                    wgpu::MipmapFilterMode::Nearest
                } else {
                    wgpu::MipmapFilterMode::Linear
                },
                anisotropy_clamp: if gpu.is_software() { 1 } else { MAX_ANISOTROPY },
                ..Default::default()
            })
        };
        let renderer = Self {
            pipelines: Pipelines::new(&gpu, &layouts),
            quads: gpu.buffer(wgpu::BufferUsages::INDEX, &Self::quad_indices(Self::QUADS)),
            samplers: [wgpu::AddressMode::Repeat, wgpu::AddressMode::ClampToEdge].map(sampler),
            noise: gpu.image(DATA, &mips::chain(&Textures::noise(256), Content::Data, None, usize::MAX)),
            no_terrain_shadow: gpu.float_texture(
                [1, 1],
                wgpu::TextureFormat::R32Float,
                &[NO_SHADOW_HEIGHT_M],
            ),
            shadows: ShadowMaps::new(&gpu, &layouts),
            targets: Targets::new(&gpu, [1, 1]),
            layouts,
            gpu,
        };
        renderer.gpu.check().map(|()| renderer)
    }

    /// The device that it draws with.
    pub fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    pub(crate) fn bind_frame(&self, environment: &Environment, uniform: FrameUniform) -> wgpu::BindGroup {
        let [repeat, clamp] = self.samplers.each_ref().map(BindingResource::Sampler);
        let [noise, terrain_shadow] = [
            &self.noise,
            environment.terrain_shadow.as_ref().map_or(&self.no_terrain_shadow, |shadow| &shadow.0),
        ]
        .map(BindingResource::TextureView);
        self.gpu.bind(
            &self.layouts.frame,
            &[self.gpu.uniform(uniform).as_entire_binding(), repeat, clamp, noise, terrain_shadow],
        )
    }
}
