//! The uniform that every pass over a scene shares.

use bytemuck::{Pod, Zeroable};
use eco_core::linear_from_srgb;
use eco_core::tree::Order;
use glam::{Mat4, Vec2, Vec3, Vec4};

use crate::daylight::Daylight;
use crate::lod::LodSelector;
use crate::pipelines::{IMAGE, Layout, SAMPLER, TEXELS, uniform};
use crate::sampling::Sampling;
use crate::{Shading, View, Wind};

/// Bind group 0.
pub(crate) const LAYOUT: Layout = Layout {
    stages: wgpu::ShaderStages::VERTEX_FRAGMENT.union(wgpu::ShaderStages::COMPUTE),
    ..Layout::new("frame", &[uniform::<FrameUniform>(), SAMPLER, SAMPLER, IMAGE, TEXELS, IMAGE])
};

/// The exposure in the open.
const EXPOSURE: f32 = 1.22;

/// In coarse mip levels needles and leaflets merge into solid blades. Many samples can average the finer levels instead.
const NEEDLE_MIP_BIAS: f32 = -4.0;

/// The lighting and atmosphere that all passes of a picture share.
pub(crate) struct Environment {
    pub daylight: Daylight,
    pub downwind: Vec2,
    pub haze_per_m: Vec3,
    pub exposure: f32,
    /// The factor on the light that bounces into shade, where 1 is as in a forest.
    pub bounce: f32,
    /// Whether a picture of several passes gets contact occlusion.
    pub has_contact_occlusion: bool,
    /// Whether one of many samples gets glare and is sharpened.
    pub is_sharpened: bool,
    pub has_snow: bool,
    /// At the eye's height.
    pub mist_per_m: f32,
    /// How far from a single tree's trunk the lawn is worn to litter.
    pub litter_radius_m: f32,
    /// How far the eye is under a closed canopy, in 0–1.
    pub under_canopy: f32,
    pub highest_order: u32,
    /// The terrain's shadow heights, and the scale and offset from x and z to their cells.
    pub terrain_shadow: Option<(wgpu::TextureView, Vec4)>,
}

impl Environment {
    /// Clear air, on open and level ground.
    pub(crate) fn new(daylight: Daylight) -> Self {
        Self {
            daylight,
            downwind: Vec2::X,
            haze_per_m: Vec3::ZERO,
            exposure: EXPOSURE,
            bounce: 1.0,
            has_contact_occlusion: false,
            is_sharpened: true,
            has_snow: false,
            mist_per_m: 0.0,
            litter_radius_m: 0.0,
            under_canopy: 0.0,
            highest_order: 0,
            terrain_shadow: None,
        }
    }
}

/// A rectangle of a picture's pixels. It may reach past the picture's right and bottom edges.
#[derive(Clone, Copy)]
pub(crate) struct Tile {
    pub corner: [u32; 2],
    pub size: [u32; 2],
}

impl Tile {
    pub(crate) fn whole(view: &View) -> Self {
        Self { corner: [0; 2], size: view.size }
    }

    /// Its corner, counted in pixels from the picture's centre.
    pub(crate) fn centred_corner(&self, view: &View) -> Vec2 {
        as_vec2(self.corner) - as_vec2(view.size) / 2.0
    }
}

fn as_vec2(pair: [u32; 2]) -> Vec2 {
    glam::UVec2::from(pair).as_vec2()
}

/// `Frame` in `frame.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct FrameUniform {
    unused: Vec4,
    pub clip_from_world: Mat4,
    ray_from_clip: Mat4,
    eye: Vec4,
    to_sun: Vec3,
    pixel_angle: f32,
    sunlight: Vec3,
    wind_phase: f32,
    ambient_up: Vec3,
    exposure: f32,
    ambient_side: Vec3,
    year_blend: f32,
    ambient_down: Vec3,
    shading: u32,
    ambient_sunward: Vec3,
    season: u32,
    horizon_sunward: Vec3,
    steady_wind: f32,
    horizon_side: Vec3,
    gusts: f32,
    horizon_opposite: Vec3,
    is_reflection: f32,
    haze_per_m: Vec3,
    lod_cluster_scale: f32,
    lod_eye: Vec3,
    lod_focal_pixels: f32,
    lod_pixels_per_m: f32,
    forced_lod: u32,
    downwind: Vec2,
    sunward: Vec2,
    tile_corner: Vec2,
    picture_size: Vec2,
    pass_index: u32,
    vertical_zoom: f32,
    terrain_shadow_cells: Vec4,
    lod_mesh_pixels: Vec4,
    highlight: Vec4,
    ramp: [Vec4; 5],
    mip_bias: f32,
    bounce: f32,
    cloud_cover: f32,
    snow: f32,
    mist_per_m: f32,
    litter_radius_m: f32,
    under_canopy: f32,
    foliage_mip_bias: f32,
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
        let daylight = &environment.daylight;
        let [horizon_sunward, horizon_side, horizon_opposite] = daylight.horizon;
        Self {
            clip_from_world,
            eye: to_eye.extend(0.0),
            haze_per_m: environment.haze_per_m,
            exposure: environment.exposure,
            bounce: environment.bounce,
            cloud_cover: daylight.cloud_cover,
            snow: environment.has_snow.into(),
            mist_per_m: environment.mist_per_m,
            litter_radius_m: environment.litter_radius_m,
            under_canopy: environment.under_canopy,
            to_sun: daylight.to_sun,
            sunward: daylight.sunward,
            sunlight: daylight.sunlight,
            ambient_up: daylight.ambient_up,
            ambient_side: daylight.ambient_side,
            ambient_down: daylight.ambient_down,
            ambient_sunward: daylight.ambient_sunward,
            horizon_sunward,
            horizon_side,
            horizon_opposite,
            wind_phase: (wind.time_s / Wind::LOOP_S).rem_euclid(1.0) * std::f32::consts::TAU,
            year_blend: year_blend.clamp(0.0, 1.0),
            lod_eye: lod_selector.eye,
            lod_focal_pixels: lod_selector.focal_pixels,
            lod_pixels_per_m: lod_selector.pixels_per_m,
            lod_cluster_scale: lod_selector.cluster_scale,
            lod_mesh_pixels: lod_selector.mesh_pixels.into(),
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

    /// For the camera's pass over one tile.
    pub(crate) fn perspective(
        environment: &Environment,
        view: &View,
        tile: Tile,
        sampling: &Sampling,
        lod_selector: LodSelector,
    ) -> Self {
        let camera = &view.camera;
        let size = as_vec2(view.size);
        let samples = view.samples_per_side() as f32;
        let vertical_zoom = camera.tan_half_fov().recip();

        // The eye moves over the lens, and the picture shifts so that the plane of focus stays in place.
        let eye = camera.eye()
            + camera.right() * sampling.lens_m.x
            + camera.right().cross(camera.forward()) * sampling.lens_m.y;
        let focus_m = view.depth_of_field.map_or(1.0, |lens| lens.focus_m);
        let lens_shift = sampling.lens_m / focus_m * vertical_zoom / Vec2::new(view.aspect(), 1.0);

        let centre = tile.centred_corner(view) + as_vec2(tile.size) / 2.0 + sampling.jitter / samples;
        let shift = lens_shift - centre / size * Vec2::new(2.0, -2.0);
        let clip_from_eye = Mat4::from_scale((size / as_vec2(tile.size)).extend(1.0))
            * Mat4::from_translation(shift.extend(0.0))
            * camera.clip_from_eye(view.aspect());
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
            tile_corner: tile.centred_corner(view) * samples,
            picture_size: size * samples,
            pass_index: sampling.index,
            vertical_zoom,
            mip_bias: sampling.mip_bias,
            foliage_mip_bias: sampling.mip_bias + sampling.smoothness * NEEDLE_MIP_BIAS,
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
    "frame.wgsl",
    Frame,
    FrameUniform {
        unused,
        clip_from_world,
        ray_from_clip,
        eye,
        to_sun,
        pixel_angle,
        sunlight,
        wind_phase,
        ambient_up,
        exposure,
        ambient_side,
        year_blend,
        ambient_down,
        shading,
        ambient_sunward,
        season,
        horizon_sunward,
        steady_wind,
        horizon_side,
        gusts,
        horizon_opposite,
        is_reflection,
        haze_per_m,
        lod_cluster_scale,
        lod_eye,
        lod_focal_pixels,
        lod_pixels_per_m,
        forced_lod,
        downwind,
        sunward,
        tile_corner,
        picture_size,
        pass_index,
        vertical_zoom,
        terrain_shadow_cells,
        lod_mesh_pixels,
        highlight,
        ramp,
        mip_bias,
        bounce,
        cloud_cover,
        snow,
        mist_per_m,
        litter_radius_m,
        under_canopy,
        foliage_mip_bias
    }
);
