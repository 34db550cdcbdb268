//! Render targets, and a render pass that counts its triangles and draw calls.

use std::ops::Range;

use crate::gpu::caller_label;
use crate::pipelines::{COLOUR, DEPTH};
use crate::{Error, Gpu};

/// The arguments of an indexed indirect draw. The first two are the index count and the instance count.
pub(crate) type IndirectDraw = [u32; 5];

/// The samples of one tile, and the pixels that they are averaged into.
pub(crate) struct Targets {
    pub size: [u32; 2],
    pub samples: wgpu::Texture,
    pub depth: wgpu::Texture,
    pub pixels: wgpu::Texture,
}

impl Targets {
    pub(crate) fn new(gpu: &Gpu, size: [u32; 2]) -> Self {
        Self {
            size,
            samples: attachment(gpu, size, COLOUR),
            depth: attachment(gpu, size, DEPTH),
            pixels: attachment(gpu, size, COLOUR),
        }
    }
}

#[track_caller]
pub(crate) fn attachment(gpu: &Gpu, [width, height]: [u32; 2], format: wgpu::TextureFormat) -> wgpu::Texture {
    gpu.texture(
        [width, height, 1],
        1,
        format,
        wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
    )
}

/// The work that a picture took.
#[derive(Default)]
pub(crate) struct DrawStats {
    triangles: u64,
    pub draw_calls: u32,
    /// The arguments of indirect draws, whose triangles only the GPU knows.
    pub indirect: Vec<wgpu::Buffer>,
}

impl DrawStats {
    /// The triangles of all draws, once they have been submitted.
    pub(crate) fn all_triangles(self, gpu: &Gpu) -> Result<u64, Error> {
        self.indirect.iter().try_fold(self.triangles, |total, draws| {
            let copy = |encoder: &mut wgpu::CommandEncoder, copy: &wgpu::Buffer| {
                encoder.copy_buffer_to_buffer(draws, 0, copy, 0, draws.size())
            };
            let triangles = |draw: &[u8]| {
                bytemuck::pod_read_unaligned::<[u32; 2]>(&draw[..8]).map(u64::from).iter().product::<u64>()
                    / 3
            };
            let encoder = gpu.encoder();
            gpu.read_back(encoder, draws.size(), copy, |bytes| {
                total + bytes.chunks(size_of::<IndirectDraw>()).map(triangles).sum::<u64>()
            })
        })
    }
}

pub(crate) struct Pass<'a> {
    pub raw: wgpu::RenderPass<'a>,
    pub stats: &'a mut DrawStats,
}

impl<'a> Pass<'a> {
    /// Begins a pass that clears colour to transparent and depth to the far plane.
    #[track_caller]
    pub(crate) fn begin(
        encoder: &'a mut wgpu::CommandEncoder,
        colours: &[&wgpu::TextureView],
        depth: Option<&wgpu::TextureView>,
        stats: &'a mut DrawStats,
    ) -> Self {
        let ops = wgpu::Operations {
            load: wgpu::LoadOp::Clear(wgpu::Color::TRANSPARENT),
            store: wgpu::StoreOp::Store,
        };
        let colours: Vec<_> = colours
            .iter()
            .map(|view| {
                Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops })
            })
            .collect();
        let depth_ops =
            Some(wgpu::Operations { load: wgpu::LoadOp::Clear(0.0), store: wgpu::StoreOp::Store });
        let raw = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some(&caller_label()),
            color_attachments: &colours,
            depth_stencil_attachment: depth.map(|view| wgpu::RenderPassDepthStencilAttachment {
                view,
                depth_ops,
                stencil_ops: None,
            }),
            ..Default::default()
        });
        Self { raw, stats }
    }

    pub(crate) fn draw(&mut self, indices: u32, base_vertex: u32, instances: Range<u32>) {
        if indices > 0 && !instances.is_empty() {
            self.stats.triangles += u64::from(indices / 3) * instances.len() as u64;
            self.stats.draw_calls += 1;
            self.raw.draw_indexed(0..indices, base_vertex as i32, instances);
        }
    }

    /// Draws a full-screen triangle.
    pub(crate) fn draw_fullscreen(&mut self, pipeline: &wgpu::RenderPipeline, instance: u32) {
        self.stats.triangles += 1;
        self.stats.draw_calls += 1;
        self.raw.set_pipeline(pipeline);
        self.raw.draw(0..3, instance..instance + 1);
    }
}
