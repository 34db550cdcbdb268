//! Temporal anti-aliasing (TAA), which holds foliage steady while the camera moves.
//!
//! The history is reprojected by depth alone. There are no motion vectors, so it is kept for less long while the plants
//! themselves move.

use bytemuck::{Pod, Zeroable};
use glam::Mat4;
use wgpu::BindingResource::{Sampler, TextureView};

use super::Light;
use crate::View;
use crate::pipelines::{IMAGE, LIGHT, Layout, Pipeline, SAMPLER, TEXELS, uniform};
use crate::recorder::Recorder;
use crate::targets::Target;

/// The history's share of a frame in which only the camera has moved, in which plants sway or grow, and in which they
/// are others.
const STILL_SCENE_WEIGHT: f32 = 0.9;
const ANIMATED_WEIGHT: f32 = 0.75;
const CHANGED_SCENE_WEIGHT: f32 = 0.4;

/// `Temporal` in `temporal_aa.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct TemporalUniform {
    earlier_clip_from_clip: Mat4,
    history_weight: f32,
    padding: [f32; 3],
}

const LAYOUT: Layout =
    Layout::new("temporal anti-aliasing", &[TEXELS, uniform::<TemporalUniform>(), TEXELS, IMAGE, SAMPLER]);
const PIPELINE: Pipeline = Pipeline::new("temporal_aa.wgsl", "blend_with_history", &LAYOUT);

#[derive(Default)]
pub(crate) struct TemporalAa {
    targets: [Target; 2],
    /// The view of the history, and its scene's revision.
    earlier: Option<(View, u64)>,
    /// The frames so far.
    pub frames: u32,
    /// The frames in the history. A young one counts for less.
    history_frames: u32,
}

impl TemporalAa {
    /// Blends a frame into the history, and returns that.
    pub(crate) fn blend(
        &mut self,
        recorder: &mut Recorder<'_>,
        light: &Light,
        depth: &wgpu::TextureView,
        view: &View,
        revision: u64,
    ) -> Light {
        let context = recorder.context;
        let kept =
            self.earlier.replace((*view, revision)).filter(|(earlier, _)| earlier.has_colours_of(view));
        let (earlier, earlier_revision) = kept.unwrap_or((*view, revision));
        self.frames = self.frames.wrapping_add(1);
        self.history_frames = if kept.is_some() { self.history_frames.saturating_add(1) } else { 0 };
        let weight = if earlier_revision != revision {
            CHANGED_SCENE_WEIGHT
        } else if earlier.wind.on_trees() != view.wind.on_trees() || earlier.year_blend != view.year_blend {
            ANIMATED_WEIGHT
        } else {
            STILL_SCENE_WEIGHT
        };

        let earlier_clip_from_clip = earlier.camera.clip_from_eye(earlier.aspect()).as_dmat4()
            * Mat4::from_translation(view.camera.eye() - earlier.camera.eye()).as_dmat4()
            * view.camera.clip_from_eye(view.aspect()).as_dmat4().inverse();
        let uniform = context.gpu.uniform(TemporalUniform {
            earlier_clip_from_clip: earlier_clip_from_clip.as_mat4(),
            history_weight: weight.min(1.0 - 1.0 / (self.history_frames as f32 + 1.0)),
            padding: [0.0; 3],
        });
        self.targets.swap(0, 1);
        let history = self.targets[0].last().unwrap_or_else(|| light.texture.clone());
        let blended = self.targets[1].sized(&context.gpu, light.size(), LIGHT);
        let resources = [
            TextureView(&light.texture),
            uniform.as_entire_binding(),
            TextureView(depth),
            TextureView(&history),
            Sampler(&context.bilinear_sampler),
        ];
        recorder.post_pass(&PIPELINE, &resources, light.supersampling, &blended);
        Light { texture: blended, supersampling: 1 }
    }
}

crate::shaders::layout_test!(
    the_uniform_matches_its_shader,
    "temporal_aa.wgsl",
    Temporal,
    TemporalUniform { earlier_clip_from_clip, history_weight }
);
