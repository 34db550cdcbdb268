//! Counts the fragments of a render pass with the GPU's own queries, on a device that was opened for that.

use crate::readback::Readback;
use crate::{Error, Gpu};

/// Each query's result has a slot of its own in a buffer.
const SLOT_BYTES: u64 = wgpu::QUERY_RESOLVE_BUFFER_ALIGNMENT;

/// The fragments of one render pass.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct FragmentCounts {
    /// What the pass draws.
    pub label: &'static str,
    /// The samples of its target.
    pub samples: u64,
    /// The fragment shader's invocations as the driver reports them, with the idle ones at the edges of triangles.
    pub shaded: u64,
    /// The fragments that passed the depth test and were not discarded.
    pub written: u64,
}

/// The two queries of one pass.
pub(crate) struct FragmentQueries {
    label: &'static str,
    samples: u64,
    invocations: wgpu::QuerySet,
    pub occlusion: wgpu::QuerySet,
    results: wgpu::Buffer,
}

impl FragmentQueries {
    /// `None` on an ordinary device.
    pub(crate) fn new(gpu: &Gpu, label: &'static str, samples: u64) -> Option<Self> {
        let set =
            |ty| gpu.device.create_query_set(&wgpu::QuerySetDescriptor { label: Some(label), ty, count: 1 });
        let statistics = wgpu::PipelineStatisticsTypes::FRAGMENT_SHADER_INVOCATIONS;
        gpu.device.features().contains(wgpu::Features::PIPELINE_STATISTICS_QUERY).then(|| Self {
            label,
            samples,
            invocations: set(wgpu::QueryType::PipelineStatistics(statistics)),
            occlusion: set(wgpu::QueryType::Occlusion),
            results: gpu.buffer(
                wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC,
                &[0_u8; 2 * SLOT_BYTES as usize],
            ),
        })
    }

    pub(crate) fn begin(&self, pass: &mut wgpu::RenderPass<'_>) {
        pass.begin_pipeline_statistics_query(&self.invocations, 0);
        pass.begin_occlusion_query(0);
    }

    pub(crate) fn end(&self, mut pass: wgpu::RenderPass<'static>, encoder: &mut wgpu::CommandEncoder) {
        pass.end_occlusion_query();
        pass.end_pipeline_statistics_query();
        drop(pass);
        encoder.resolve_query_set(&self.invocations, 0..1, &self.results, 0);
        encoder.resolve_query_set(&self.occlusion, 0..1, &self.results, SLOT_BYTES);
    }

    /// Waits for the GPU.
    pub(crate) fn wait(&self, gpu: &Gpu) -> Result<FragmentCounts, Error> {
        let size = self.results.size();
        let readback = Readback::start(gpu, size, |encoder, copy| {
            encoder.copy_buffer_to_buffer(&self.results, 0, copy, 0, size)
        });
        readback.wait(|bytes| {
            let [shaded, written] = [0, SLOT_BYTES as usize]
                .map(|start| bytemuck::pod_read_unaligned(&bytes[start..][..size_of::<u64>()]));
            FragmentCounts { label: self.label, samples: self.samples, shaded, written }
        })
    }
}
