//! Gathers a picture's passes into submissions of bounded length, and counts its work.

use crate::context::Context;
use crate::fragment_counts::{FragmentCounts, FragmentQueries};
use crate::readback::Readback;
use crate::{Error, Gpu};

/// The arguments of an indexed indirect draw. The first two are the index count and the instance count.
pub(crate) type IndirectDraw = [u32; 5];

/// The most scratch buffers that are kept, and how many times too large one may be.
const MAX_SCRATCH_BUFFERS: usize = 8;
const MAX_SCRATCH_EXCESS: u64 = 4;

/// The work that a picture took.
#[derive(Default)]
#[doc(hidden)]
pub struct DrawStats {
    pub(crate) direct_triangles: u64,
    /// The arguments of indirect draws, whose triangles only the GPU knows.
    pub(crate) indirect: Vec<wgpu::Buffer>,
    pub(crate) fragments: Vec<FragmentQueries>,
    /// The draw calls.
    pub draw_calls: u32,
    /// The submissions that they were in.
    pub submissions: u32,
}

impl DrawStats {
    /// Waits for the GPU, and gives the fragments of each render pass. It needs [`Gpu::counting_fragments`].
    pub fn wait_for_fragments(&self, gpu: &Gpu) -> Result<Vec<FragmentCounts>, Error> {
        self.fragments.iter().map(|queries| queries.wait(gpu)).collect()
    }

    /// Waits for the GPU, and counts the triangles of all draws.
    pub fn wait_for_triangles(&self, gpu: &Gpu) -> Result<u64, Error> {
        if self.indirect.is_empty() {
            return gpu.flush().map(|()| self.direct_triangles);
        }
        let readback =
            Readback::start(gpu, self.indirect.iter().map(wgpu::Buffer::size).sum(), |encoder, copy| {
                let mut offset = 0;
                for draws in &self.indirect {
                    encoder.copy_buffer_to_buffer(draws, 0, copy, offset, draws.size());
                    offset += draws.size();
                }
            });
        let triangles = |draw: &[u8]| {
            let [indices, instances, ..] = bytemuck::pod_read_unaligned::<IndirectDraw>(draw);
            u64::from(indices / 3) * u64::from(instances)
        };
        readback.wait(|bytes| {
            self.direct_triangles + bytes.chunks(size_of::<IndirectDraw>()).map(triangles).sum::<u64>()
        })
    }
}

/// What is recorded is submitted at the latest when this is dropped, so caches stay true after an error.
pub(crate) struct Recorder<'a> {
    pub context: &'a Context,
    pub stats: &'a mut DrawStats,
    commands: Vec<wgpu::CommandBuffer>,
    /// The most triangles, or their like in other work, since the last submission.
    work: u64,
    /// The scratch buffers that the last picture left, and those that this one has taken.
    spare_buffers: Option<Vec<wgpu::Buffer>>,
    used_buffers: Vec<wgpu::Buffer>,
}

impl<'a> Recorder<'a> {
    pub(crate) fn new(context: &'a Context, stats: &'a mut DrawStats) -> Self {
        Self { context, stats, commands: Vec::new(), work: 0, spare_buffers: None, used_buffers: Vec::new() }
    }

    /// A buffer of at least `size` bytes for one pass's instances. It holds whatever an earlier picture wrote, since making
    /// and clearing such buffers would be much of a frame's work.
    pub(crate) fn instance_scratch(&mut self, size: u64) -> wgpu::Buffer {
        let context = self.context;
        let spare = self.spare_buffers.get_or_insert_with(|| context.swap_scratch_buffers(Vec::new()));
        let fitting =
            spare.iter().position(|buffer| (size..=MAX_SCRATCH_EXCESS * size).contains(&buffer.size()));
        let buffer = fitting.map(|index| spare.remove(index)).unwrap_or_else(|| {
            context.gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("selected plants"),
                size: (size + size / 4).min(context.gpu.max_storage_items::<u8>() as u64).next_multiple_of(4),
                usage: wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::VERTEX,
                mapped_at_creation: false,
            })
        });
        self.used_buffers.push(buffer.clone());
        buffer
    }

    pub(crate) fn push(&mut self, encoder: wgpu::CommandEncoder) {
        self.commands.push(encoder.finish());
    }

    /// Whether what is recorded must be submitted before so much more work.
    pub(crate) fn is_too_full_for(&self, triangles: u64) -> bool {
        self.work > 0 && self.work + triangles > self.context.submission_triangles()
    }

    pub(crate) fn add_work(&mut self, triangles: u64) {
        self.work += triangles;
    }

    pub(crate) fn submit(&mut self) {
        if !self.commands.is_empty() {
            self.context.gpu.submit(self.commands.drain(..));
            self.stats.submissions += 1;
        }
        self.work = 0;
    }
}

impl Drop for Recorder<'_> {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.submit();
            // Only now, or another thread's picture could overwrite them between a selection and its draws.
            if let Some(spare) = self.spare_buffers.take() {
                let kept = self.used_buffers.drain(..).chain(spare).take(MAX_SCRATCH_BUFFERS);
                self.context.swap_scratch_buffers(kept.collect());
            }
        }
    }
}
