//! The long-lived GPU resources that all scenes and views share.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use eco_core::Picture;
use eco_core::tree::{Card, Textures};
use glam::Vec3;
use rayon::prelude::*;
use wgpu::BindingResource;

use crate::Gpu;
use crate::daylight::Daylight;
use crate::frame::{self, Environment, FrameUniform};
use crate::gpu::array_view;
use crate::mips::{self, Content};
use crate::pipelines::{COLOUR, DATA, Layout, PipelineCache};

const MAX_ANISOTROPY: u16 = 8;

/// A terrain shadow height that is below any ground.
const NO_SHADOW_HEIGHT_M: f32 = -1e7;

/// The daylight of this many positions of the sun is kept.
const CACHED_DAYLIGHTS: usize = 4;

/// The most work of one submission, in triangles. A GPU that draws 100 million a second takes a sixth of the two
/// seconds after which a driver's watchdog resets it.
const SUBMISSION_TRIANGLES: u64 = 32_000_000;

/// The most quads of one draw, and so the most cards of a plant in a forest.
pub(crate) const QUADS: usize = 131_072;

pub(crate) fn quad_indices(count: usize) -> Vec<[u32; 6]> {
    (0..count as u32).map(|quad| Card::INDICES.map(|corner| 4 * quad + corner)).collect()
}

pub(crate) struct Context {
    pub gpu: Gpu,
    pub pipelines: PipelineCache,
    /// Indices that make quads of vertices taken four at a time.
    pub quads: wgpu::Buffer,
    /// A linear comparison sampler does 2 × 2 percentage-closer filtering (PCF) in hardware.
    pub comparison_sampler: wgpu::Sampler,
    pub bilinear_sampler: wgpu::Sampler,
    submission_triangles: AtomicU64,
    samplers: [wgpu::Sampler; 2],
    noise: wgpu::TextureView,
    no_terrain_shadow: wgpu::TextureView,
    daylights: Mutex<Vec<(Vec3, Daylight)>>,
    scratch_buffers: Mutex<Vec<wgpu::Buffer>>,
    /// These are made when they are first drawn.
    herbs: OnceLock<wgpu::TextureView>,
    ground: OnceLock<wgpu::TextureView>,
}

impl Context {
    pub(crate) fn new(gpu: Gpu) -> Self {
        let bilinear = wgpu::SamplerDescriptor {
            label: Some("bilinear"),
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            ..Default::default()
        };
        // Trilinear and anisotropic filtering are too slow on a software rasteriser.
        let (mipmap_filter, anisotropy_clamp) = if gpu.is_software() {
            (wgpu::MipmapFilterMode::Nearest, 1)
        } else {
            (wgpu::MipmapFilterMode::Linear, MAX_ANISOTROPY)
        };
        let sampler = |address| {
            gpu.device.create_sampler(&wgpu::SamplerDescriptor {
                label: Some("textures"),
                address_mode_u: address,
                address_mode_v: address,
                mipmap_filter,
                anisotropy_clamp,
                ..bilinear.clone()
            })
        };
        Self {
            pipelines: PipelineCache::new(gpu.clone()),
            quads: gpu.buffer(wgpu::BufferUsages::INDEX, &quad_indices(QUADS)),
            comparison_sampler: gpu.device.create_sampler(&wgpu::SamplerDescriptor {
                label: Some("shadow comparison"),
                compare: Some(wgpu::CompareFunction::GreaterEqual),
                ..bilinear.clone()
            }),
            bilinear_sampler: gpu.device.create_sampler(&bilinear),
            submission_triangles: SUBMISSION_TRIANGLES.into(),
            samplers: [wgpu::AddressMode::Repeat, wgpu::AddressMode::ClampToEdge].map(sampler),
            noise: gpu.image(DATA, &mips::chain(&Textures::noise(256), Content::Data, None, usize::MAX)),
            no_terrain_shadow: gpu.float_texture(
                [1, 1],
                wgpu::TextureFormat::R32Float,
                &[NO_SHADOW_HEIGHT_M],
            ),
            daylights: Mutex::default(),
            scratch_buffers: Mutex::default(),
            herbs: OnceLock::new(),
            ground: OnceLock::new(),
            gpu,
        }
    }

    pub(crate) fn submission_triangles(&self) -> u64 {
        self.submission_triangles.load(Ordering::Relaxed)
    }

    pub(crate) fn set_submission_triangles(&self, triangles: u64) {
        self.submission_triangles.store(triangles, Ordering::Relaxed);
    }

    pub(crate) fn swap_scratch_buffers(&self, buffers: Vec<wgpu::Buffer>) -> Vec<wgpu::Buffer> {
        std::mem::replace(&mut self.scratch_buffers.lock().unwrap_or_else(PoisonError::into_inner), buffers)
    }

    pub(crate) fn daylight(&self, to_sun: Vec3) -> Daylight {
        let mut cached = self.daylights.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, daylight)) = cached.iter().find(|(own, _)| *own == to_sun) {
            return daylight.clone();
        }
        cached.truncate(CACHED_DAYLIGHTS - 1);
        cached.insert(0, (to_sun, Daylight::new(&self.gpu, to_sun)));
        cached[0].1.clone()
    }

    /// The cards of grass and herbs, a layer each.
    pub(crate) fn herbs(&self) -> &wgpu::TextureView {
        const LEVELS: usize = 6;
        self.herbs.get_or_init(|| {
            self.layers(&Textures::herbs(), |card| mips::alpha_tested_chain(card, LEVELS, [1, 1]))
        })
    }

    /// The detail of each kind of ground, a layer each.
    pub(crate) fn ground(&self) -> &wgpu::TextureView {
        self.ground.get_or_init(|| {
            self.layers(&Textures::ground(), |tile| mips::chain(tile, Content::Colour, None, usize::MAX))
        })
    }

    fn layers(&self, pictures: &[Picture], chain: fn(&Picture) -> Vec<Picture>) -> wgpu::TextureView {
        let chains: Vec<Vec<Picture>> = pictures.par_iter().map(chain).collect();
        array_view(&self.gpu.texture_array(COLOUR, &chains.iter().map(Vec::as_slice).collect::<Vec<_>>()))
    }

    /// Binds `resources` at 0, 1, 2 and so on.
    pub(crate) fn bind(&self, layout: &Layout, resources: &[BindingResource<'_>]) -> wgpu::BindGroup {
        let entries: Vec<_> = (0..)
            .zip(resources)
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource: resource.clone() })
            .collect();
        self.gpu.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some(layout.label),
            layout: &self.pipelines.layout(layout),
            entries: &entries,
        })
    }

    pub(crate) fn bind_frame(&self, environment: &Environment, uniform: FrameUniform) -> wgpu::BindGroup {
        let [repeat, clamp] = self.samplers.each_ref().map(BindingResource::Sampler);
        let [noise, terrain_shadow, sky_view] = [
            &self.noise,
            environment.terrain_shadow.as_ref().map_or(&self.no_terrain_shadow, |shadow| &shadow.0),
            &environment.daylight.sky_view,
        ]
        .map(BindingResource::TextureView);
        let uniform = self.gpu.uniform(uniform);
        self.bind(
            &frame::LAYOUT,
            &[uniform.as_entire_binding(), repeat, clamp, noise, terrain_shadow, sky_view],
        )
    }
}
