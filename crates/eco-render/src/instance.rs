use bytemuck::{Pod, Zeroable};
use glam::Vec3;

/// A placed plant: `Instance` in `plant.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct Instance {
    pub foot: Vec3,
    pub scale: f32,
    pub yaw: f32,
    pub model: u32,
    /// Brightness and warmth, where 128 is none; the canopy's cover here; and its height in quarter metres.
    pub traits: [u8; 4],
    pub height_m: f32,
}

impl Instance {
    /// A tree as it was built, in the open at the origin.
    pub(crate) const ALONE: Self =
        Self { foot: Vec3::ZERO, scale: 1.0, yaw: 0.0, model: 0, traits: [128, 128, 0, 0], height_m: 0.0 };

    pub(crate) const LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
        array_stride: size_of::<Self>() as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &wgpu::vertex_attr_array![8 => Float32x3, 9 => Float32, 10 => Float32, 11 => Uint32, 12 => Uint32, 13 => Float32],
    };
}
