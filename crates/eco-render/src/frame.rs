//! The uniforms that every pass shares.

use bytemuck::{Pod, Zeroable};
use eco_core::linear_from_srgb;
use eco_core::tree::Order;
use glam::{Mat4, Vec2, Vec3, Vec4};

use crate::daylight::Daylight;
use crate::lod::LodSelector;
use crate::shadows::CASCADES;
use crate::{Shading, View, Wind};

/// The lighting and atmosphere that all passes of a picture share.
pub(crate) struct Environment {
    pub daylight: Daylight,
    pub downwind: Vec2,
    pub haze_per_m: f32,
    pub exposure: f32,
    pub highest_order: u32,
    /// The terrain's shadow heights, and the scale and offset from x and z to their cells.
    pub terrain_shadow: Option<(wgpu::TextureView, Vec4)>,
}

impl Environment {
    pub(crate) fn studio() -> Self {
        Self {
            daylight: Daylight::studio(),
            downwind: Vec2::X,
            haze_per_m: 0.0,
            exposure: 1.0,
            highest_order: 0,
            terrain_shadow: None,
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
    forced_lod: u32,
    season: u32,
    exposure: f32,
    downwind: Vec2,
    steady_wind: f32,
    gusts: f32,
    terrain_shadow_cells: Vec4,
    highlight: Vec4,
    ramp: [Vec4; 5],
    is_reflection: f32,
    lod_cluster_scale: f32,
    padding: [f32; 2],
}

impl FrameUniform {
    /// For an orthographic pass that looks from the direction `to_eye`.
    pub(crate) fn orthographic(
        environment: &Environment,
        clip_from_world: Mat4,
        to_eye: Vec3,
        lod_selector: LodSelector,
        wind: Wind,
        year_blend: f32,
    ) -> Self {
        let Daylight { to_sun, sunlight, skylight, horizon, zenith, brightness } = environment.daylight;
        Self {
            clip_from_world,
            eye: to_eye.extend(0.0),
            haze_per_m: environment.haze_per_m,
            exposure: environment.exposure,
            to_sun,
            sunlight,
            wind_phase: (wind.time_s / Wind::LOOP_S).rem_euclid(1.0) * std::f32::consts::TAU,
            skylight,
            daylight: brightness,
            horizon,
            year_blend: year_blend.clamp(0.0, 1.0),
            zenith,
            lod_eye: lod_selector.eye,
            lod_focal_pixels: lod_selector.focal_pixels,
            lod_pixels_per_m: lod_selector.pixels_per_m,
            lod_cluster_scale: lod_selector.cluster_scale,
            forced_lod: lod_selector.level,
            downwind: environment.downwind,
            steady_wind: wind.steady,
            gusts: wind.gusts,
            terrain_shadow_cells: environment.terrain_shadow.as_ref().map_or(Vec4::ONE, |shadow| shadow.1),
            ..Self::zeroed()
        }
    }

    /// The same pass reflected in a horizontal plane.
    pub(crate) fn reflected(self, level_m: f32, lod_selector: LodSelector) -> Self {
        let flip = Mat4::from_scale(Vec3::new(1.0, -1.0, 1.0));
        let mirror = Mat4::from_translation(Vec3::Y * (2.0 * level_m)) * flip;
        Self {
            clip_from_world: self.clip_from_world * mirror,
            ray_from_clip: flip * self.ray_from_clip,
            eye: mirror * self.eye,
            lod_focal_pixels: lod_selector.focal_pixels,
            forced_lod: lod_selector.level,
            is_reflection: 1.0,
            ..self
        }
    }

    /// For the camera's pass, whose projection of offsets from the eye is `clip_from_eye`.
    pub(crate) fn perspective(
        environment: &Environment,
        view: &View,
        clip_from_eye: Mat4,
        lod_selector: LodSelector,
    ) -> Self {
        let eye = view.camera.eye();
        let highlight = view.highlight.map_or(Vec3::ZERO, |highlight| {
            Vec3::new(
                highlight.first as f32,
                highlight.last as f32,
                f32::from(highlight.order == Order::Weibull),
            )
        });
        Self {
            ray_from_clip: clip_from_eye.inverse(),
            eye: eye.extend(1.0),
            pixel_angle: view.pixel_angle(),
            season: view.season as u32,
            highlight: highlight.extend(environment.highest_order as f32),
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
            ..Self::orthographic(
                environment,
                clip_from_eye * Mat4::from_translation(-eye),
                Vec3::ZERO,
                lod_selector,
                view.wind,
                view.year_blend,
            )
        }
    }
}

crate::shaders::layout_test!(
    the_frame_uniform_matches_its_shader,
    TREE::Frame,
    FrameUniform {
        clip_from_world,
        ray_from_clip,
        shadow_from_world,
        eye,
        shadow_texel_m,
        haze_per_m,
        to_sun,
        pixel_angle,
        sunlight,
        wind_phase,
        skylight,
        daylight,
        horizon,
        year_blend,
        zenith,
        shading,
        lod_eye,
        lod_focal_pixels,
        lod_pixels_per_m,
        forced_lod,
        season,
        exposure,
        downwind,
        steady_wind,
        gusts,
        terrain_shadow_cells,
        highlight,
        ramp,
        is_reflection,
        lod_cluster_scale
    }
);
