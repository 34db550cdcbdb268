//! The per-instance data of plants.

use bytemuck::{Pod, Zeroable};
use eco_core::tree::Proportions;
use glam::{Vec2, Vec3, Vec4};

/// Whether an instance exists in both years of a blend, only in the later, or only in the earlier.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Transition {
    Steady,
    FadeIn,
    FadeOut,
}

/// The height, crown base, crown radius and trunk diameter that the greatest `u16` stands for.
const SIZE_RANGES_M: Vec4 = Vec4::new(160.0, 160.0, 32.0, 24.0);

/// A tree's proportions as `unpack_sizes` in `deformation.wgsl` reads them.
pub(crate) fn pack_sizes(tree: Proportions) -> [u16; 4] {
    let sizes_m = Vec4::new(tree.height_m, tree.crown_base_m, tree.crown_radius_m, tree.trunk_diameter_m);
    (sizes_m / SIZE_RANGES_M * f32::from(u16::MAX)).round().to_array().map(|steps| steps as u16)
}

/// One plant on the GPU: `Instance` in `plant.wgsl`, which says what each field holds.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct Instance {
    pub base: Vec3,
    pub scale: f32,
    pub yaw: u8,
    pub model: u8,
    pub transition: u8,
    pub height_variation: u8,
    pub tint_and_canopy: [u8; 4],
    pub age: u8,
    pub vigour: u8,
    pub earlier_height: u16,
    pub cull_level: f32,
    pub cluster_widths: [u8; 8],
    pub height_m: f32,
    pub level: u8,
    pub openness: u8,
    pub open_side: [i8; 2],
    pub sizes: [u16; 4],
    pub earlier_sizes: [u16; 4],
}

impl Instance {
    /// A tree at the origin, unscaled, untinted and under no canopy.
    pub(crate) fn identity() -> Self {
        Self { scale: 1.0, tint_and_canopy: [128, 128, 0, 0], earlier_height: u16::MAX, ..Self::zeroed() }
    }

    /// Gives a plant that is only scaled the canopy and the open side of the earlier year, for `between_years` in
    /// `plant.wgsl`. They take the place of the sizes that it does not have.
    pub(crate) fn set_earlier_neighbourhood(
        &mut self,
        [cover, canopy_height]: [u8; 2],
        openness: f32,
        open_side: Vec2,
    ) {
        let [brightness, warmth, ..] = self.tint_and_canopy;
        let [x, z] = (open_side * 127.0).to_array().map(|part| part as i8 as u8);
        let bytes = [[brightness, warmth], [cover, canopy_height], [1, (openness * 255.0) as u8], [x, z]];
        self.earlier_sizes = bytes.map(u16::from_le_bytes);
    }

    /// The diameter of a deformed tree's trunk, and 0 for a plant that is only scaled.
    pub(crate) fn trunk_diameter_m(&self) -> f32 {
        f32::from(self.sizes[3]) / f32::from(u16::MAX) * SIZE_RANGES_M.w
    }

    /// `InstanceAttributes` in `tree.wgsl`.
    pub(crate) const LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
        array_stride: size_of::<Self>() as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &[
            wgpu::VertexAttribute { format: wgpu::VertexFormat::Float32x4, offset: 0, shader_location: 8 },
            wgpu::VertexAttribute { format: wgpu::VertexFormat::Uint32x3, offset: 16, shader_location: 9 },
            wgpu::VertexAttribute { format: wgpu::VertexFormat::Float32, offset: 40, shader_location: 10 },
            wgpu::VertexAttribute { format: wgpu::VertexFormat::Uint32, offset: 44, shader_location: 11 },
            wgpu::VertexAttribute { format: wgpu::VertexFormat::Uint32x4, offset: 48, shader_location: 12 },
        ],
    };
}

crate::shaders::layout_test!(
    an_instance_matches_its_shader, "tree.wgsl", Instance, Instance {
        base, scale, pose = yaw, tint_and_canopy, age_vigour_growth = age, cull_level, cluster_widths, height_m,
        level_and_openness = level, sizes
    }
);
