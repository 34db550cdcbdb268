//! All of a vertex of wood but its position and normal, unpacked so that it can be interpolated.

use glam::{FloatExt, Vec2, Vec3, Vec3A, Vec4};

use crate::tree::mesh::vertex::{SharedAttributes, Vertex};

#[derive(Clone, Copy)]
pub(super) struct WoodAttributes {
    swing: Vec4,
    /// With the ambient occlusion term in w.
    tint: Vec4,
    uv: Vec2,
    lean: f32,
    old_bark: f32,
    /// g and w, which are not interpolated.
    orders: [u8; 2],
}

impl WoodAttributes {
    pub(super) fn of(vertex: &Vertex) -> Self {
        let SharedAttributes { swing, tint, lean_and_orders: [lean, _, g, w] } = vertex.attributes;
        Self {
            swing: swing.map(f32::from).into(),
            tint: tint.map(f32::from).into(),
            uv: vertex.uv.into(),
            lean: lean.into(),
            old_bark: vertex.old_bark(),
            orders: [g, w],
        }
    }

    pub(super) fn u(&self) -> f32 {
        self.uv.x
    }

    pub(super) fn lerp(&self, other: &Self, t: f32) -> Self {
        let mut blend = Self {
            swing: self.swing.lerp(other.swing, t),
            uv: self.uv.lerp(other.uv, t),
            lean: self.lean.lerp(other.lean, t),
            ..*self
        };
        blend.blend_colour(other, t);
        blend
    }

    pub(super) fn blend_colour(&mut self, other: &Self, t: f32) {
        self.tint = self.tint.lerp(other.tint, t);
        self.old_bark = self.old_bark.lerp(other.old_bark, t);
    }

    pub(super) fn darken(&mut self, share: f32) {
        self.tint *= Vec3::splat(1.0 - share).extend(1.0);
    }

    pub(super) fn vertex(&self, position: Vec3A, normal: Vec3A) -> Vertex {
        let [g, w] = self.orders;
        let attributes = SharedAttributes {
            swing: self.swing.to_array().map(|part| part as i16),
            tint: self.tint.to_array().map(|part| (part + 0.5) as u8),
            lean_and_orders: [(self.lean + 0.5) as u8, 0, g, w],
        };
        Vertex::new(position, normal, self.uv.into(), 0.0, attributes).with_old_bark(self.old_bark)
    }
}
