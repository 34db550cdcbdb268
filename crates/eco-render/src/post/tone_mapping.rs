//! The one pass that takes linear light to the screen's colours: exposure, the tone curve and sRGB.

use bytemuck::{Pod, Zeroable};
use glam::Vec2;

use super::Light;
use crate::pipelines::{DATA, Layout, Pipeline, TEXELS, uniform};
use crate::recorder::Recorder;
use crate::targets::Target;

/// `ToneMapping` in `tone_mapping.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct ToneMappingUniform {
    pub tile_corner: Vec2,
    pub exposure: f32,
    pub dither: f32,
}

const LAYOUT: Layout = Layout::new("tone mapping", &[TEXELS, uniform::<ToneMappingUniform>()]);
const PIPELINE: Pipeline = Pipeline::new("tone_mapping.wgsl", "tone_map", &LAYOUT);
const SHARPENED: Pipeline = Pipeline::new("tone_mapping.wgsl", "tone_map_and_sharpen", &LAYOUT);

/// The picture holds sRGB in a linear format, which is how egui takes it.
pub(crate) fn draw(
    recorder: &mut Recorder<'_>,
    light: &Light,
    uniform: ToneMappingUniform,
    is_sharpened: bool,
    target: &mut Target,
) -> wgpu::TextureView {
    let gpu = &recorder.context.gpu;
    let picture = target.sized(gpu, light.size(), DATA);
    let uniform = gpu.uniform(uniform);
    let resources = [wgpu::BindingResource::TextureView(&light.texture), uniform.as_entire_binding()];
    recorder.post_pass(
        if is_sharpened { &SHARPENED } else { &PIPELINE },
        &resources,
        light.supersampling,
        &picture,
    );
    picture
}

crate::shaders::layout_test!(
    the_uniform_matches_its_shader,
    "tone_mapping.wgsl",
    ToneMapping,
    ToneMappingUniform { tile_corner, exposure, dither }
);
