//! A render pass that counts its draws, and goes on in a new submission when one would be too long.
//!
//! In a pass over a scene, bind group 0 is the frame, 1 the thing that is drawn, and 2 the shadow and sky maps.

use std::mem::replace;
use std::ops::Range;

use crate::context::Context;
use crate::fragment_counts::FragmentQueries;
use crate::pipelines::{Layout, Phase, Pipeline};
use crate::recorder::Recorder;
use crate::targets::size_of_view;
use crate::{frame, lighting};

/// Shading a sample, with its overdraw, takes about as long as this many triangles.
const TRIANGLES_PER_SAMPLE: u64 = 4;

/// What a pass draws into, and what all its draws share.
pub(crate) struct PassSetup {
    pub label: &'static str,
    pub phase: Phase,
    pub colours: Vec<wgpu::TextureView>,
    pub depth: Option<wgpu::TextureView>,
    /// Bind group 0.
    pub frame: wgpu::BindGroup,
    /// Bind group 2.
    pub lighting: Option<wgpu::BindGroup>,
}

impl PassSetup {
    fn samples(&self) -> u64 {
        let [width, height] = self.colours.iter().chain(&self.depth).next().map_or([0; 2], size_of_view);
        u64::from(width) * u64::from(height)
    }

    /// A new pass clears colour to transparent and depth to the far plane. One that goes on keeps them.
    fn begin(&self, context: &Context, is_new: bool) -> (wgpu::RenderPass<'static>, Encoding) {
        fn operations<T>(clear: Option<T>) -> wgpu::Operations<T> {
            wgpu::Operations {
                load: clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear),
                store: wgpu::StoreOp::Store,
            }
        }
        let ops = operations(is_new.then_some(wgpu::Color::TRANSPARENT));
        let colour = |view| {
            Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops })
        };
        let queries = FragmentQueries::new(&context.gpu, self.label, self.samples());
        let mut encoder = context.gpu.encoder();
        let mut raw = encoder
            .begin_render_pass(&wgpu::RenderPassDescriptor {
                label: Some(self.label),
                color_attachments: &self.colours.iter().map(colour).collect::<Vec<_>>(),
                depth_stencil_attachment: self.depth.as_ref().map(|view| {
                    wgpu::RenderPassDepthStencilAttachment {
                        view,
                        depth_ops: Some(operations(is_new.then_some(0.0))),
                        stencil_ops: None,
                    }
                }),
                occlusion_query_set: queries.as_ref().map(|queries| &queries.occlusion),
                ..Default::default()
            })
            .forget_lifetime();
        raw.set_bind_group(0, &self.frame, &[]);
        if let Some(lighting) = &self.lighting {
            raw.set_bind_group(2, lighting, &[]);
        }
        if let Some(queries) = &queries {
            queries.begin(&mut raw);
        }
        (raw, Encoding { encoder, queries })
    }
}

/// What a raw pass is recorded into.
struct Encoding {
    encoder: wgpu::CommandEncoder,
    queries: Option<FragmentQueries>,
}

impl Encoding {
    fn finish(mut self, raw: wgpu::RenderPass<'static>, recorder: &mut Recorder<'_>) {
        match &self.queries {
            Some(queries) => queries.end(raw, &mut self.encoder),
            None => drop(raw),
        }
        recorder.stats.fragments.extend(self.queries);
        recorder.push(self.encoder);
    }
}

pub(crate) struct Pass<'a, 'r> {
    pub raw: wgpu::RenderPass<'static>,
    encoding: Encoding,
    setup: PassSetup,
    pub context: &'r Context,
    pub recorder: &'a mut Recorder<'r>,
}

impl<'r> Recorder<'r> {
    /// Records a pass with the draws that `draw` makes.
    pub(crate) fn pass(&mut self, setup: PassSetup, draw: impl FnOnce(&mut Pass<'_, 'r>)) {
        let per_sample = if matches!(setup.phase, Phase::Light(_)) { TRIANGLES_PER_SAMPLE } else { 1 };
        let work = setup.samples() * per_sample;
        if self.is_too_full_for(work) {
            self.submit();
        }
        self.add_work(work);
        let (raw, encoding) = setup.begin(self.context, true);
        let mut pass = Pass { raw, encoding, setup, context: self.context, recorder: self };
        draw(&mut pass);
        pass.encoding.finish(pass.raw, pass.recorder);
    }

    /// Records a full-screen pass from the `supersampling`² samples of each pixel into `target`.
    pub(crate) fn post_pass(
        &mut self,
        pipeline: &Pipeline,
        resources: &[wgpu::BindingResource<'_>],
        supersampling: u32,
        target: &wgpu::TextureView,
    ) {
        let setup = PassSetup {
            label: pipeline.fragment,
            phase: Phase::Post { format: target.texture().format(), supersampling },
            colours: vec![target.clone()],
            depth: None,
            frame: self.context.bind(pipeline.layout, resources),
            lighting: None,
        };
        self.pass(setup, |pass| pass.draw_fullscreen(pipeline));
    }
}

impl Pass<'_, '_> {
    pub(crate) fn phase(&self) -> Phase {
        self.setup.phase
    }

    /// Makes room for a draw of at most so many triangles. If it returns true the pass has begun anew, and the
    /// pipeline, the buffers and bind group 1 must be set again.
    pub(crate) fn reserve(&mut self, triangles: u64) -> bool {
        // An impostor's views are small, and depend on a viewport that would be lost.
        let is_split = self.recorder.is_too_full_for(triangles) && self.setup.phase != Phase::Bake;
        if is_split {
            let (raw, encoding) = self.setup.begin(self.context, false);
            replace(&mut self.encoding, encoding).finish(replace(&mut self.raw, raw), self.recorder);
            self.recorder.submit();
        }
        self.recorder.add_work(triangles);
        is_split
    }

    pub(crate) fn set_pipeline(&mut self, pipeline: &Pipeline) {
        let groups: &[&Layout] = match self.setup.phase {
            Phase::Light(_) => &[&frame::LAYOUT, pipeline.layout, &lighting::LAYOUT],
            Phase::Shadow | Phase::Bake => &[&frame::LAYOUT, pipeline.layout],
            Phase::Post { .. } => &[pipeline.layout],
        };
        self.raw.set_pipeline(&self.context.pipelines.render(pipeline, self.setup.phase, groups));
        if pipeline.layout.entries.is_empty() {
            self.raw.set_bind_group(1, &self.context.bind(pipeline.layout, &[]), &[]);
        }
    }

    pub(crate) fn set_quad_indices(&mut self) {
        self.raw.set_index_buffer(self.context.quads.slice(..), wgpu::IndexFormat::Uint32);
    }

    pub(crate) fn draw(&mut self, indices: u32, base_vertex: u32, instances: Range<u32>) {
        if indices > 0 && !instances.is_empty() {
            self.recorder.stats.direct_triangles += u64::from(indices / 3) * instances.len() as u64;
            self.recorder.stats.draw_calls += 1;
            self.raw.draw_indexed(0..indices, base_vertex as i32, instances);
        }
    }

    /// Draws a full-screen triangle.
    pub(crate) fn draw_fullscreen(&mut self, pipeline: &Pipeline) {
        self.recorder.stats.direct_triangles += 1;
        self.recorder.stats.draw_calls += 1;
        self.set_pipeline(pipeline);
        self.raw.draw(0..3, 0..1);
    }
}
