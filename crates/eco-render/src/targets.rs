//! The textures that passes draw into, and a pass that counts what it draws.

use std::ops::Range;

use crate::pipelines::{COLOUR, DEPTH};
use crate::{Error, Gpu};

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
pub(crate) struct Tally {
    triangles: u64,
    pub draw_calls: u32,
    /// The arguments of indirect draws, whose triangles only the GPU knows.
    pub indirect: Vec<wgpu::Buffer>,
}

impl Tally {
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
            let encoder = gpu.device.create_command_encoder(&Default::default());
            gpu.fetch(encoder, draws.size(), copy, |bytes| {
                total + bytes.chunks(20).map(triangles).sum::<u64>()
            })
        })
    }
}

pub(crate) struct Pass<'a> {
    pub raw: wgpu::RenderPass<'a>,
    pub tally: &'a mut Tally,
}

impl<'a> Pass<'a> {
    /// Begins a pass that clears its colours to nothing and its depth to the farthest.
    pub(crate) fn begin(
        encoder: &'a mut wgpu::CommandEncoder,
        colours: &[&wgpu::TextureView],
        depth: Option<&wgpu::TextureView>,
        tally: &'a mut Tally,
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
            color_attachments: &colours,
            depth_stencil_attachment: depth.map(|view| wgpu::RenderPassDepthStencilAttachment {
                view,
                depth_ops,
                stencil_ops: None,
            }),
            ..Default::default()
        });
        Self { raw, tally }
    }

    pub(crate) fn draw(&mut self, indices: u32, base_vertex: u32, instances: Range<u32>) {
        if indices > 0 && !instances.is_empty() {
            self.tally.triangles += u64::from(indices / 3) * instances.len() as u64;
            self.tally.draw_calls += 1;
            self.raw.draw_indexed(0..indices, base_vertex as i32, instances);
        }
    }

    /// Draws one triangle over the whole target.
    pub(crate) fn cover(&mut self, pipeline: &wgpu::RenderPipeline, instance: u32) {
        self.tally.triangles += 1;
        self.tally.draw_calls += 1;
        self.raw.set_pipeline(pipeline);
        self.raw.draw(0..3, instance..instance + 1);
    }
}
