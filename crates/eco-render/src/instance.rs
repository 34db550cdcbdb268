use bytemuck::{Pod, Zeroable};
use glam::Vec3;

/// Whether a plant is there in both years of a blend, or only in the later or the earlier.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Life {
    Steady,
    Appearing,
    Vanishing,
}

/// A placed plant: `Instance` in `plant.wgsl`, which says what each field holds.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct Instance {
    pub foot: Vec3,
    pub scale: f32,
    pub turn: u8,
    pub model: u8,
    pub life: u8,
    pub stature: u8,
    pub traits: [u8; 4],
    pub age: u8,
    pub vigour: u8,
    pub earlier_height: u16,
    pub last_level: f32,
    pub widenings: [u8; 8],
    pub height_m: f32,
    pub level: u32,
}

impl Instance {
    /// A tree as it was built, in the open at the origin.
    pub(crate) fn alone() -> Self {
        Self { scale: 1.0, traits: [128, 128, 0, 0], earlier_height: u16::MAX, ..Self::zeroed() }
    }

    /// `Placed` in `tree.wgsl`.
    pub(crate) const LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
        array_stride: size_of::<Self>() as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &[
            wgpu::VertexAttribute { format: wgpu::VertexFormat::Float32x4, offset: 0, shader_location: 8 },
            wgpu::VertexAttribute { format: wgpu::VertexFormat::Uint32x3, offset: 16, shader_location: 9 },
            wgpu::VertexAttribute { format: wgpu::VertexFormat::Float32, offset: 40, shader_location: 10 },
            wgpu::VertexAttribute { format: wgpu::VertexFormat::Uint32, offset: 44, shader_location: 11 },
        ],
    };
}
