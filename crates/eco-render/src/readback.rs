//! Copies from the GPU to the CPU. One is queued at once, and waited for only when its bytes are wanted.

use std::sync::mpsc::{Receiver, channel};

use eco_core::Picture;

use crate::{Error, Gpu};

/// Bytes that are on their way.
pub(crate) struct Readback {
    gpu: Gpu,
    buffer: wgpu::Buffer,
    submission: wgpu::SubmissionIndex,
    on_mapped: Receiver<Result<(), wgpu::BufferAsyncError>>,
}

impl Readback {
    /// `copy` records a copy into a staging buffer of `size` bytes.
    pub(crate) fn start(
        gpu: &Gpu,
        size: u64,
        copy: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer),
    ) -> Self {
        let buffer = gpu.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("readback"),
            size,
            usage: wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            mapped_at_creation: false,
        });
        let mut encoder = gpu.encoder();
        copy(&mut encoder, &buffer);
        let submission = gpu.submit([encoder.finish()]);
        let (mapped, on_mapped) = channel();
        buffer.map_async(wgpu::MapMode::Read, .., move |result| _ = mapped.send(result));
        Self { gpu: gpu.clone(), buffer, submission, on_mapped }
    }

    pub(crate) fn wait<T>(self, take: impl FnOnce(&[u8]) -> T) -> Result<T, Error> {
        let failed = |error: &dyn std::fmt::Display| {
            self.gpu.check().err().unwrap_or_else(|| Error::Device(error.to_string()))
        };
        self.gpu.wait_for(self.submission.clone())?;
        self.on_mapped.recv().map_err(|error| failed(&error))?.map_err(|error| failed(&error))?;
        Ok(take(&self.buffer.get_mapped_range(..).map_err(|error| failed(&error))?))
    }
}

/// The pixels of an RGBA8 texture that are on their way.
#[doc(hidden)]
pub struct PictureReadback {
    bytes: Readback,
    size: [u32; 2],
    /// Rows are padded.
    row_bytes: u32,
}

impl PictureReadback {
    /// Queues the copy behind the work that has been submitted.
    pub fn start(gpu: &Gpu, texture: &wgpu::Texture) -> Self {
        let row_bytes = (4 * texture.width()).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let layout =
            wgpu::TexelCopyBufferLayout { offset: 0, bytes_per_row: Some(row_bytes), rows_per_image: None };
        let bytes =
            Readback::start(gpu, u64::from(row_bytes) * u64::from(texture.height()), |encoder, buffer| {
                let target = wgpu::TexelCopyBufferInfo { buffer, layout };
                encoder.copy_texture_to_buffer(texture.as_image_copy(), target, texture.size());
            });
        Self { bytes, size: [texture.width(), texture.height()], row_bytes }
    }

    /// Waits for the picture.
    pub fn wait(self) -> Result<Picture, Error> {
        let [width, height] = self.size;
        self.bytes.wait(|bytes| {
            let mut picture = Picture::filled(width, height, [0; 4]);
            let rows = picture.pixels_mut().chunks_mut(width as usize);
            for (row, padded) in rows.zip(bytes.chunks(self.row_bytes as usize)) {
                row.as_flattened_mut().copy_from_slice(&padded[..4 * width as usize]);
            }
            picture
        })
    }
}
