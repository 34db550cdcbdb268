//! The full-screen passes that turn a scene's samples into a picture.

pub(crate) mod accumulation;
pub(crate) mod contact_occlusion;
pub(crate) mod temporal_aa;
pub(crate) mod tone_mapping;

/// How far from a pixel the passes of a still picture read. Tiles overlap by as much.
pub(crate) const REACH_PIXELS: u32 = 48;

/// Linear light, with `supersampling`² texels for each pixel.
pub(crate) struct Light {
    pub texture: wgpu::TextureView,
    pub supersampling: u32,
}

impl Light {
    /// Its width and height in pixels.
    fn size(&self) -> [u32; 2] {
        crate::targets::size_of_view(&self.texture).map(|side| side / self.supersampling)
    }
}
