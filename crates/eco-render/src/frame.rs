//! The uniforms that every pass shares.

use bytemuck::{Pod, Zeroable};
use eco_core::linear_from_srgb;
use eco_core::tree::Order;
use glam::{Mat4, Vec2, Vec3, Vec4};

use crate::{Shading, View, Wind};

/// An afternoon sun in the west-south-west, 40° up.
pub(crate) const TO_SUN: Vec3 = Vec3::new(-0.7053, 0.6428, 0.2989);

/// `Frame` in `common.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct FrameUniform {
    pub clip_from_world: Mat4,
    pub ray_from_clip: Mat4,
    pub shadow_from_world: [Mat4; 2],
    pub eye: Vec4,
    to_sun: Vec3,
    pub haze_per_m: f32,
    pub shadow_texel_m: [f32; 2],
    pixel_angle: f32,
    wind_phase: f32,
    downwind: Vec2,
    steady_wind: f32,
    gusts: f32,
    highlight: Vec4,
    order_colours: [Vec4; 5],
    shading: u32,
    padding: [u32; 3],
}

impl FrameUniform {
    /// For a pass that looks along parallel rays from the direction `to_eye`.
    pub(crate) fn parallel(clip_from_world: Mat4, to_eye: Vec3, wind: Wind) -> Self {
        Self {
            clip_from_world,
            eye: to_eye.extend(0.0),
            to_sun: TO_SUN,
            wind_phase: (wind.time_s / Wind::LOOP_S).rem_euclid(1.0) * std::f32::consts::TAU,
            downwind: Vec2::X,
            steady_wind: wind.steady,
            gusts: wind.gusts,
            ..Self::zeroed()
        }
    }

    /// For the camera's pass, whose projection of offsets from the eye is `clip_from_eye`.
    pub(crate) fn perspective(view: &View, clip_from_eye: Mat4, highest_order: u32) -> Self {
        let eye = view.camera.eye();
        let lit = view.highlight.map_or(Vec3::ZERO, |lit| {
            Vec3::new(lit.first as f32, lit.last as f32, f32::from(lit.order == Order::Weibull))
        });
        Self {
            ray_from_clip: clip_from_eye.inverse(),
            eye: eye.extend(1.0),
            pixel_angle: view.pixel_angle(),
            highlight: lit.extend(highest_order as f32),
            order_colours: Shading::ORDER_COLOURS.map(|colour| linear_from_srgb(colour).extend(1.0)),
            shading: match view.shading {
                Shading::Lit => 0,
                Shading::Unlit => 1,
                Shading::Wireframe => 2,
                Shading::ByOrder(Order::Gravelius) => 3,
                Shading::ByOrder(Order::Weibull) => 4,
            },
            ..Self::parallel(clip_from_eye * Mat4::from_translation(-eye), Vec3::ZERO, view.wind)
        }
    }
}
