//! Contact occlusion: how leaves and twigs hide the sky from those just behind them. The sky maps are too coarse for
//! that, so it is estimated from the depth buffer. Each pass takes a few taps, and the passes average them.

use bytemuck::{Pod, Zeroable};
use glam::Vec2;
use wgpu::BindingResource::TextureView;

use super::{Light, REACH_PIXELS};
use crate::frame::Tile;
use crate::pipelines::{LIGHT, Layout, Pipeline, TEXELS, uniform};
use crate::recorder::Recorder;
use crate::targets::Target;
use crate::{Camera, View};

/// `Contact` in `contact_occlusion.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct ContactUniform {
    tile_corner: Vec2,
    pixel_m_by_depth: f32,
    near_plane_m: f32,
    reach_pixels: f32,
    pass_index: u32,
    padding: [f32; 2],
}

impl ContactUniform {
    pub(crate) fn new(view: &View, tile: Tile, pass_index: u32) -> Self {
        Self {
            tile_corner: tile.centred_corner(view),
            pixel_m_by_depth: view.pixel_angle() * Camera::NEAR_PLANE_M,
            near_plane_m: Camera::NEAR_PLANE_M,
            // The sharpening reads one pixel further.
            reach_pixels: (REACH_PIXELS - 1) as f32,
            pass_index,
            padding: [0.0; 2],
        }
    }
}

const LAYOUT: Layout = Layout::new("contact occlusion", &[TEXELS, uniform::<ContactUniform>(), TEXELS]);
const PIPELINE: Pipeline = Pipeline::new("contact_occlusion.wgsl", "occlude", &LAYOUT);

pub(crate) fn draw(
    recorder: &mut Recorder<'_>,
    light: &Light,
    depth: &wgpu::TextureView,
    uniform: ContactUniform,
    target: &mut Target,
) -> Light {
    let gpu = &recorder.context.gpu;
    let texture = target.sized(gpu, light.size(), LIGHT);
    let uniform = gpu.uniform(uniform);
    let resources = [TextureView(&light.texture), uniform.as_entire_binding(), TextureView(depth)];
    recorder.post_pass(&PIPELINE, &resources, light.supersampling, &texture);
    Light { texture, supersampling: 1 }
}

crate::shaders::layout_test!(
    the_uniform_matches_its_shader,
    "contact_occlusion.wgsl",
    Contact,
    ContactUniform { tile_corner, pixel_m_by_depth, near_plane_m, reach_pixels, pass_index }
);
