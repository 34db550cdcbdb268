//! The light of sun and sky at any solar elevation, from the model in `atmosphere.rs`. It is scaled for the eye's
//! adaptation, which also keeps the night within the range of 16-bit floats.

use std::f32::consts::PI;

use glam::{Vec2, Vec3, Vec3Swizzles};
use half::f16;
use rayon::prelude::*;

use crate::Gpu;
use crate::atmosphere::{GROUND_ALBEDO, at_elevation, direct_irradiance, fibonacci_sphere, sky_radiance};
use crate::gpu::default_view;
use crate::pipelines::LIGHT;

/// The azimuths and elevations of the sky-view table.
const SKY_VIEW_SIZE: [u32; 2] = [32, 32];

/// The sun's irradiance in space, in the units of the pictures. It is white-balanced, so that daylight on the ground is
/// nearly white at midday.
const SOLAR_IRRADIANCE: Vec3 = Vec3::new(4.27 * PI, 4.19 * PI, 4.55 * PI);

/// The luminance of the daylight at which the eye does not adapt, and the share of a change that it makes up for.
const FULL_DAYLIGHT: f32 = 2.8;
const ADAPTATION: f32 = 0.72;

const NIGHT_SKY: Vec3 = Vec3::new(1.5e-4, 2.2e-4, 4e-4);

/// What the scattered clouds add to the sky's radiance, as a share of the sunlight.
const CLOUD_LIGHT: f32 = 0.045;

/// The light under a closed cover of cloud, over the luminance of clear daylight, once the eye has adapted.
const OVERCAST_LIGHT: Vec3 = Vec3::new(0.86, 0.9, 0.96);

const LUMINANCE: Vec3 = Vec3::new(0.2126, 0.7152, 0.0722);

/// An afternoon sun in the west-south-west, 40° up.
pub(crate) const STUDIO_SUN: Vec3 = Vec3::new(-0.7053, 0.6428, 0.2989);

/// The fields are those of `Frame` in `frame.wgsl`.
#[derive(Clone)]
pub(crate) struct Daylight {
    /// The direction to the sun, kept above the horizon so that shadows have a finite length.
    pub to_sun: Vec3,
    pub sunward: Vec2,
    pub cloud_cover: f32,
    pub sunlight: Vec3,
    pub ambient_up: Vec3,
    pub ambient_side: Vec3,
    pub ambient_down: Vec3,
    pub ambient_sunward: Vec3,
    /// Under the sun, at a right angle to it, and opposite it.
    pub horizon: [Vec3; 3],
    pub sky_view: wgpu::TextureView,
}

/// The direction of a texel of the sky-view table, with the sun toward +X.
fn sky_view_direction(texel: u32) -> Vec3 {
    let [columns, rows] = SKY_VIEW_SIZE;
    let u = ((texel % columns) as f32 + 0.5) / columns as f32;
    let v = ((texel / columns) as f32 + 0.5) / rows as f32;
    at_elevation(v * v).rotate_y(2.0 * u.asin())
}

impl Daylight {
    pub(crate) fn new(gpu: &Gpu, to_sun: Vec3) -> Self {
        const DIRECTIONS: usize = 256;
        let sun = at_elevation(to_sun.y);
        let sunlight = direct_irradiance(sun) * (SOLAR_IRRADIANCE / PI);
        let radiance = |direction: Vec3| sky_radiance(direction, sun) * SOLAR_IRRADIANCE + NIGHT_SKY;
        let dome: Vec<_> = fibonacci_sphere(DIRECTIONS)
            .take(DIRECTIONS / 2)
            .map(|direction| (direction, radiance(direction) + CLOUD_LIGHT * sunlight))
            .collect();
        let [up, toward, away] = [Vec3::Y, Vec3::X, Vec3::NEG_X].map(|normal| {
            let weighted = dome.iter().map(|(direction, light)| light * direction.dot(normal).max(0.0));
            weighted.sum::<Vec3>() * (4.0 / DIRECTIONS as f32)
        });
        let from_ground = (up + sunlight * sun.y.max(0.0)) * GROUND_ALBEDO;

        // A low sun still lights what faces it, and the eye adapts to that.
        let luminance = (up + sunlight * (0.25 + 0.6 * sun.y)).dot(LUMINANCE);
        let gain = (FULL_DAYLIGHT / luminance).powf(ADAPTATION);

        let [columns, rows] = SKY_VIEW_SIZE;
        let texel = |texel| {
            (radiance(sky_view_direction(texel)) * gain)
                .extend(1.0)
                .to_array()
                .map(|part| f16::from_f32(part).to_bits())
        };
        let texels: Vec<[u16; 4]> = (0..columns * rows).into_par_iter().map(texel).collect();
        let sky_view = gpu.texture([columns, rows, 1], 1, LIGHT, wgpu::TextureUsages::COPY_DST);
        gpu.write(&sky_view, 0, 0, bytemuck::cast_slice(&texels));
        Self {
            to_sun: to_sun.with_y(to_sun.y.max(0.05)).normalize(),
            sunward: to_sun.xz().normalize_or(Vec2::X),
            cloud_cover: 0.0,
            sunlight: sunlight * gain,
            ambient_up: up * gain,
            ambient_side: (toward + away + from_ground) * (0.5 * gain),
            ambient_down: from_ground * gain,
            ambient_sunward: (toward - away) * (0.5 * gain),
            horizon: [0.06, 0.5, 1.0].map(|turns| radiance(at_elevation(0.03).rotate_y(turns * PI)) * gain),
            sky_view: default_view(&sky_view),
        }
    }

    /// This daylight under cloud, which turns the share `cloud_cover` of it into grey light from the whole sky.
    pub(crate) fn under_cloud(self, cloud_cover: f32) -> Self {
        let open = self.ambient_up + self.sunlight * self.to_sun.y;
        let diffuse = OVERCAST_LIGHT * open.dot(LUMINANCE);
        let blend = |clear: Vec3, share: f32| clear.lerp(diffuse * share, cloud_cover);
        Self {
            cloud_cover,
            sunlight: self.sunlight * (1.0 - cloud_cover),
            ambient_up: blend(self.ambient_up, 1.0),
            ambient_side: blend(self.ambient_side, 0.48),
            ambient_down: blend(self.ambient_down, 0.12),
            ambient_sunward: blend(self.ambient_sunward, 0.06),
            horizon: self.horizon.map(|clear| blend(clear, 0.62)),
            ..self
        }
    }
}
