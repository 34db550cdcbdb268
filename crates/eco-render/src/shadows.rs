//! Cascaded shadow maps (CSM), from a small, fine cascade near the eye to one over the whole scene.
//!
//! Cascades are cached: one is redrawn only when its contents change, so moving the camera seldom redraws any.
//! Shadow filtering is in `shadows.wgsl`.

use std::sync::atomic::{AtomicU64, Ordering};

use bytemuck::{Pod, Zeroable};
use glam::camera::rh::{proj::directx, view};
use glam::{Mat4, Vec3, Vec4};

use crate::frustum::Bounds;
use crate::targets::DepthArray;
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

/// The state of the scene that a shadow map holds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Casters {
    pub revision: u64,
    pub wind: Wind,
    pub year_blend: f32,
    /// The level of detail of the plants.
    pub level: u32,
}

/// A shadow map that is to be drawn.
pub(crate) struct ShadowDraw {
    pub target: wgpu::TextureView,
    pub casters: Casters,
    pub clip_from_world: Mat4,
    pub to_light: Vec3,
    pub texel_m: f32,
}

/// Everything that determines one cascade's contents, and so its cache key.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Cascade {
    /// What it must cover.
    pub bounds: Bounds,
    pub to_sun: Vec3,
    pub casters: Casters,
}

impl Cascade {
    /// The light's orthographic view-projection matrix, and its width in metres.
    fn projection(&self) -> (Mat4, f32) {
        let sun_from_world = view::look_to_mat4(
            Vec3::ZERO,
            -self.to_sun,
            if self.to_sun.y < 0.999 { Vec3::Y } else { Vec3::Z },
        );
        let corners = self.bounds.corners().map(|corner| sun_from_world.transform_point3(corner));
        let (low, high) = corners
            .iter()
            .fold((Vec3::MAX, Vec3::MIN), |(low, high), &corner| (low.min(corner), high.max(corner)));
        // Texels are square, so that the filter is round.
        let width_m = 1.04 * (high - low).truncate().max_element() + 0.02;
        let half = Vec3::new(width_m, width_m, high.z - low.z) / 2.0;
        let centre = low.midpoint(high);
        let low = centre - half;
        let high = centre + half;
        // The depth range is extended both ways, for casters and receivers outside the box.
        (
            directx::orthographic(low.x, high.x, low.y, high.y, width_m - low.z, -high.z - width_m)
                * sun_from_world,
            width_m,
        )
    }
}

/// `Cascades` in `shadows.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct CascadesUniform {
    map_from_world: [Mat4; CASCADES],
    texel_m: [f32; 4],
    penumbra: [f32; 4],
}

/// One view's cascades.
pub(crate) struct ShadowMaps {
    pub maps: DepthArray,
    cached: [Option<Cascade>; CASCADES],
}

impl ShadowMaps {
    pub(crate) fn new(gpu: &Gpu) -> Self {
        let side = if gpu.is_software() {
            SOFTWARE_MAP_SIDE
        } else {
            gpu.device.limits().max_texture_dimension_2d.min(MAP_SIDE)
        };
        Self { maps: DepthArray::new(gpu, side, CASCADES), cached: [None; CASCADES] }
    }

    /// Has `draw` redraw the cascades that have changed. `sun_radius` is the light's angular radius.
    pub(crate) fn update<E>(
        &mut self,
        cascades: [Option<Cascade>; CASCADES],
        sun_radius: f32,
        mut draw: impl FnMut(ShadowDraw) -> Result<(), E>,
    ) -> Result<CascadesUniform, E> {
        // Everything falls outside a map that is not in use.
        let outside = Mat4::from_cols(Vec4::ZERO, Vec4::ZERO, Vec4::ZERO, Vec4::splat(9.0));
        let mut uniform = CascadesUniform { map_from_world: [outside; CASCADES], ..Zeroable::zeroed() };
        let map_from_clip =
            Mat4::from_translation(Vec3::new(0.5, 0.5, 0.0)) * Mat4::from_scale(Vec3::new(0.5, -0.5, 1.0));
        for (map, cascade) in cascades.into_iter().enumerate() {
            let Some(cascade) = cascade else { continue };
            let (clip_from_world, width_m) = cascade.projection();
            let texel_m = width_m / self.maps.0.width() as f32;
            if self.cached[map] != Some(cascade) {
                let Cascade { casters, to_sun: to_light, .. } = cascade;
                draw(ShadowDraw {
                    target: self.maps.layer(map),
                    casters,
                    clip_from_world,
                    to_light,
                    texel_m,
                })?;
                self.cached[map] = Some(cascade);
            }
            let depth_range_m = clip_from_world.row(2).truncate().length_recip();
            uniform.map_from_world[map] = map_from_clip * clip_from_world;
            uniform.texel_m[map] = texel_m;
            uniform.penumbra[map] = sun_radius * depth_range_m / width_m;
        }
        Ok(uniform)
    }
}

crate::shaders::layout_test!(
    the_cascades_match_their_shader,
    "shadows.wgsl",
    Cascades,
    CascadesUniform { map_from_world, texel_m, penumbra }
);
