//! The uniforms that every pass shares.

use bytemuck::{Pod, Zeroable};
use eco_core::linear_from_srgb;
use eco_core::tree::Order;
use glam::{Mat4, Vec2, Vec3, Vec4};

use crate::daylight::Daylight;
use crate::lod::Judge;
use crate::shadows::CASCADES;
use crate::{Shading, View, Wind};

/// What a scene and its view decide for all of a picture's passes.
pub(crate) struct Setting {
    pub daylight: Daylight,
    pub downwind: Vec2,
    pub haze_per_m: f32,
    pub exposure: f32,
    pub highest_order: u32,
    /// The heights of the hills' shadows, and the scale and offset from x and z to their cells.
    pub land_shadow: Option<(wgpu::TextureView, Vec4)>,
}

impl Setting {
    pub(crate) fn studio() -> Self {
        Self {
            daylight: Daylight::studio(),
            downwind: Vec2::X,
            haze_per_m: 0.0,
            exposure: 1.0,
            highest_order: 0,
            land_shadow: None,
        }
    }
}

/// `Frame` in `common.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct FrameUniform {
    pub clip_from_world: Mat4,
    ray_from_clip: Mat4,
    pub shadow_from_world: [Mat4; CASCADES],
    eye: Vec4,
    pub shadow_texel_m: [f32; CASCADES],
    haze_per_m: f32,
    to_sun: Vec3,
    pixel_angle: f32,
    sunlight: Vec3,
    wind_phase: f32,
    skylight: Vec3,
    daylight: f32,
    horizon: Vec3,
    year_blend: f32,
    zenith: Vec3,
    shading: u32,
    lod_eye: Vec3,
    lod_focal_pixels: f32,
    lod_pixels_per_m: f32,
    lod_level: u32,
    season: u32,
    exposure: f32,
    downwind: Vec2,
    steady_wind: f32,
    gusts: f32,
    land_shadow_cells: Vec4,
    highlight: Vec4,
    ramp: [Vec4; 5],
    mirrored: f32,
    padding: [f32; 3],
}

impl FrameUniform {
    /// For a pass that looks along parallel rays from the direction `to_eye`.
    pub(crate) fn parallel(
        setting: &Setting,
        clip_from_world: Mat4,
        to_eye: Vec3,
        judge: Judge,
        wind: Wind,
        year_blend: f32,
    ) -> Self {
        let Daylight { to_sun, sunlight, skylight, horizon, zenith, brightness } = setting.daylight;
        Self {
            clip_from_world,
            eye: to_eye.extend(0.0),
            haze_per_m: setting.haze_per_m,
            exposure: setting.exposure,
            to_sun,
            sunlight,
            wind_phase: (wind.time_s / Wind::LOOP_S).rem_euclid(1.0) * std::f32::consts::TAU,
            skylight,
            daylight: brightness,
            horizon,
            year_blend: year_blend.clamp(0.0, 1.0),
            zenith,
            lod_eye: judge.eye,
            lod_focal_pixels: judge.focal_pixels,
            lod_pixels_per_m: judge.pixels_per_m,
            lod_level: judge.level,
            downwind: setting.downwind,
            steady_wind: wind.steady,
            gusts: wind.gusts,
            land_shadow_cells: setting.land_shadow.as_ref().map_or(Vec4::ONE, |shadow| shadow.1),
            ..Self::zeroed()
        }
    }

    /// The same pass as seen in a level mirror.
    pub(crate) fn mirrored(self, level_m: f32, judge: Judge) -> Self {
        let flip = Mat4::from_scale(Vec3::new(1.0, -1.0, 1.0));
        let mirror = Mat4::from_translation(Vec3::Y * (2.0 * level_m)) * flip;
        Self {
            clip_from_world: self.clip_from_world * mirror,
            ray_from_clip: flip * self.ray_from_clip,
            eye: mirror * self.eye,
            lod_focal_pixels: judge.focal_pixels,
            lod_level: judge.level,
            mirrored: 1.0,
            ..self
        }
    }

    /// For the camera's pass, whose projection of offsets from the eye is `clip_from_eye`.
    pub(crate) fn perspective(setting: &Setting, view: &View, clip_from_eye: Mat4, judge: Judge) -> Self {
        let eye = view.camera.eye();
        let lit = view.highlight.map_or(Vec3::ZERO, |lit| {
            Vec3::new(lit.first as f32, lit.last as f32, f32::from(lit.order == Order::Weibull))
        });
        Self {
            ray_from_clip: clip_from_eye.inverse(),
            eye: eye.extend(1.0),
            pixel_angle: view.pixel_angle(),
            season: view.season as u32,
            highlight: lit.extend(setting.highest_order as f32),
            ramp: Shading::RAMP.map(|colour| linear_from_srgb(colour).extend(1.0)),
            shading: match view.shading {
                Shading::Lit => 0,
                Shading::Unlit => 1,
                Shading::Wireframe => 2,
                Shading::ByOrder(Order::Gravelius) => 3,
                Shading::ByOrder(Order::Weibull) => 4,
                Shading::Schematic => 5,
                Shading::ByLod => 6,
                Shading::ByAge => 7,
                Shading::ByVigour => 8,
            },
            ..Self::parallel(
                setting,
                clip_from_eye * Mat4::from_translation(-eye),
                Vec3::ZERO,
                judge,
                view.wind,
                view.year_blend,
            )
        }
    }
}
