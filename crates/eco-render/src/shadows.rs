//! Cascaded shadow maps (CSM), from a small, fine cascade near the eye to one over the whole scene.
//!
//! Cascades are cached: one is redrawn only when its contents change, so moving the camera seldom redraws any.
//! Shadow filtering (PCF) is in `sample_shadow_cascades`, in `common.wgsl`.

use std::sync::atomic::{AtomicU64, Ordering};

use glam::camera::rh::{proj::directx, view};
use glam::{Mat4, Vec3};

use crate::frustum::Bounds;
use crate::gpu::array_view;
use crate::pipelines::{DEPTH, Layouts};
use crate::{Gpu, Wind};

pub(crate) const CASCADES: usize = 3;

/// The side of a shadow map in texels, on a GPU and on a software rasteriser.
const MAP_SIDE: u32 = 3072;
const SOFTWARE_MAP_SIDE: u32 = 1536;

/// A unique id for one state of a scene, with which cached cascades are invalidated.
pub(crate) fn next_revision() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// Everything that determines one shadow map's contents, and so its cache key.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Cascade {
    /// What it must cover.
    pub bounds: Bounds,
    pub revision: u64,
    pub wind: Wind,
    pub to_sun: Vec3,
    pub year_blend: f32,
    /// The level of detail of the plants that cast shadows.
    pub level: u32,
}

impl Cascade {
    /// The light's orthographic view-projection matrix, and its width in metres.
    pub(crate) fn projection(&self) -> (Mat4, f32) {
        let sun_from_world = view::look_to_mat4(
            Vec3::ZERO,
            -self.to_sun,
            if self.to_sun.y < 0.999 { Vec3::Y } else { Vec3::Z },
        );
        let corners = self.bounds.corners().map(|corner| sun_from_world.transform_point3(corner));
        let (low, high) = corners
            .iter()
            .fold((Vec3::MAX, Vec3::MIN), |(low, high), &corner| (low.min(corner), high.max(corner)));
        let width_m = (high - low).truncate().max_element();
        let margin = 0.02 * (high - low) + 0.01;
        let low = low - margin;
        let high = high + margin;
        // The depth range is extended both ways, for casters and receivers outside the box.
        (
            directx::orthographic(low.x, high.x, low.y, high.y, width_m - low.z, -high.z - width_m)
                * sun_from_world,
            width_m,
        )
    }
}

pub(crate) struct ShadowMaps {
    pub side: u32,
    pub maps: [wgpu::TextureView; CASCADES],
    pub cached: [Option<Cascade>; CASCADES],
    pub bindings: wgpu::BindGroup,
}

impl ShadowMaps {
    pub(crate) fn new(gpu: &Gpu, layouts: &Layouts) -> Self {
        let side = if gpu.is_software() {
            SOFTWARE_MAP_SIDE
        } else {
            gpu.device.limits().max_texture_dimension_2d.min(MAP_SIDE)
        };
        let texture =
            gpu.texture([side, side, CASCADES as u32], 1, DEPTH, wgpu::TextureUsages::RENDER_ATTACHMENT);
        // A linear comparison sampler does 2 × 2 percentage-closer filtering (PCF) in hardware.
        let sampler = gpu.device.create_sampler(&wgpu::SamplerDescriptor {
            label: Some("shadow comparison"),
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            compare: Some(wgpu::CompareFunction::GreaterEqual),
            ..Default::default()
        });
        let layer = |base_array_layer| wgpu::TextureViewDescriptor {
            label: Some("shadow cascade"),
            dimension: Some(wgpu::TextureViewDimension::D2),
            base_array_layer,
            array_layer_count: Some(1),
            ..Default::default()
        };
        let bindings = gpu.bind(
            &layouts.shadows,
            &[
                wgpu::BindingResource::TextureView(&array_view(&texture)),
                wgpu::BindingResource::Sampler(&sampler),
            ],
        );
        Self {
            side,
            maps: [0, 1, 2].map(|map| texture.create_view(&layer(map))),
            cached: [None; CASCADES],
            bindings,
        }
    }

    /// From the world to a map's texture coordinates and depth, and the size of its texels.
    pub(crate) fn lookup(&self, cascade: Option<Cascade>) -> (Mat4, f32) {
        let Some((clip_from_world, width_m)) = cascade.map(|cascade| cascade.projection()) else {
            // Everything falls outside a map that is not in use.
            return (
                Mat4::from_cols(glam::Vec4::ZERO, glam::Vec4::ZERO, glam::Vec4::ZERO, glam::Vec4::splat(9.0)),
                0.0,
            );
        };
        let map_from_clip =
            Mat4::from_translation(Vec3::new(0.5, 0.5, 0.0)) * Mat4::from_scale(Vec3::new(0.5, -0.5, 1.0));
        (map_from_clip * clip_from_world, width_m / self.side as f32)
    }
}
