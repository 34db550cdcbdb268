//! The accumulation buffer: the running mean of a still picture's passes (Haeberli and Akeley 1990).

use bytemuck::{Pod, Zeroable};
use wgpu::BindingResource::TextureView;

use super::Light;
use crate::Gpu;
use crate::pipelines::{Layout, Pipeline, TEXELS, uniform};
use crate::recorder::Recorder;
use crate::targets::Target;

/// With 16 bits, the small steps of very late passes are rounded away, but on OpenGL wgpu draws into no more. 32 bits
/// cannot be blended, hence two textures.
fn format(gpu: &Gpu) -> wgpu::TextureFormat {
    if gpu.info().backend == wgpu::Backend::Gl {
        wgpu::TextureFormat::Rgba16Float
    } else {
        wgpu::TextureFormat::Rgba32Float
    }
}

/// `Accumulation` in `accumulation.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct AccumulationUniform {
    weight: f32,
    padding: [f32; 3],
}

const LAYOUT: Layout = Layout::new("accumulation", &[TEXELS, uniform::<AccumulationUniform>(), TEXELS]);
const PIPELINE: Pipeline = Pipeline::new("accumulation.wgsl", "accumulate", &LAYOUT);

#[derive(Default)]
pub(crate) struct Accumulation([Target; 2]);

impl Accumulation {
    /// Adds the pass of this number, and returns the mean so far. Pass 0 starts anew.
    pub(crate) fn add(&mut self, recorder: &mut Recorder<'_>, light: &Light, pass: u32) -> Light {
        let gpu = &recorder.context.gpu;
        self.0.swap(0, 1);
        let [earlier, mean] = self.0.each_mut().map(|target| target.sized(gpu, light.size(), format(gpu)));
        let uniform = gpu.uniform(AccumulationUniform { weight: 1.0 / (pass + 1) as f32, padding: [0.0; 3] });
        let resources = [TextureView(&light.texture), uniform.as_entire_binding(), TextureView(&earlier)];
        recorder.post_pass(&PIPELINE, &resources, light.supersampling, &mean);
        Light { texture: mean, supersampling: 1 }
    }
}

crate::shaders::layout_test!(
    the_uniform_matches_its_shader,
    "accumulation.wgsl",
    Accumulation,
    AccumulationUniform { weight }
);
