//! Where each pass of a picture samples the pixel, the sun's disc, the lens and the sky. The sequences are fixed, so
//! a picture is reproducible.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};

use crate::View;

/// Half the angle that the sun spans, in radians.
const SUN_RADIUS: f32 = 0.00465;

/// So many passes share one set of sky directions.
pub(crate) const PASSES_PER_SKY_SET: u32 = 4;

/// A moving picture's offsets within the pixel repeat after this many frames.
const JITTER_FRAMES: u32 = 8;

/// From this many samples in a pixel, a picture is smooth enough to be sharpened, and to resolve needles.
const MANY_SAMPLES: u32 = 16;

const GOLDEN_RATIO: f32 = 1.618_034;

/// The radical inverse of `index`, in 0–1.
pub(crate) fn halton(mut index: u32, base: u32) -> f32 {
    let mut value = 0.0;
    let mut place = 1.0;
    while index > 0 {
        place /= base as f32;
        value += place * (index % base) as f32;
        index /= base;
    }
    value
}

/// A point of a Fibonacci lattice of `count` points in the unit square.
fn lattice(index: u32, count: u32) -> Vec2 {
    Vec2::new(
        halton(index, 2) + 0.5 / count.next_power_of_two() as f32,
        (index as f32 * GOLDEN_RATIO).fract(),
    )
}

fn on_unit_disc(square: Vec2) -> Vec2 {
    Vec2::from_angle(TAU * square.y) * square.x.sqrt()
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Sampling {
    pub index: u32,
    /// In samples, from −0.5 to 0.5.
    pub jitter: Vec2,
    /// On the lens, in metres right and up.
    pub lens_m: Vec2,
    /// On the sun's disc, in radians.
    sun: Vec2,
    /// The angular radius of the part of the sun that this pass stands for.
    pub sun_radius: f32,
    pub sky_set: u32,
    pub mip_bias: f32,
    /// A pixel's samples over the number that averages needles far thinner than it, and can be sharpened with no noise. It is
    /// at most 1, and 0 in a picture of one pass.
    pub smoothness: f32,
    /// Whether neighbouring samples are averaged, and so can share the sky's directions between them.
    pub shares_directions: bool,
}

impl Sampling {
    /// A pass of a still picture.
    pub(crate) fn still(view: &View, index: u32) -> Self {
        let passes = view.pass_count();
        let shares_directions = view.samples_per_side().is_multiple_of(2) || passes >= PASSES_PER_SKY_SET;
        let centred = Self { sun_radius: SUN_RADIUS, shares_directions, ..Self::default() };
        if passes == 1 {
            return centred;
        }
        let aperture_m = view.depth_of_field.map_or(0.0, |lens| lens.aperture_m);
        Self {
            index,
            jitter: Self::stratified_jitter(index),
            lens_m: on_unit_disc(lattice(index, passes)) * (0.5 * aperture_m),
            sun: on_unit_disc(Vec2::new(
                (index as f32 + 0.5) / passes as f32,
                (index as f32 * GOLDEN_RATIO).fract(),
            )) * SUN_RADIUS,
            sun_radius: SUN_RADIUS / (passes as f32).sqrt(),
            sky_set: index / PASSES_PER_SKY_SET,
            // Each fourfold of the passes resolves one more mip level, and so the gaps between small leaves.
            mip_bias: -0.5 - 0.5 * (passes as f32).log2(),
            smoothness: (view.samples_per_pixel() as f32 / MANY_SAMPLES as f32).min(1.0),
            ..centred
        }
    }

    /// A frame that temporal anti-aliasing blends with those before it.
    pub(crate) fn temporal(frame: u32) -> Self {
        Self {
            index: frame,
            jitter: Self::jitter(frame % JITTER_FRAMES),
            sun_radius: SUN_RADIUS,
            mip_bias: -0.5,
            shares_directions: true,
            ..Self::default()
        }
    }

    /// Each four passes lie on a rotated grid, and four such grids fill the cells of a 4 × 4 one.
    fn stratified_jitter(index: u32) -> Vec2 {
        const GRID: [[f32; 2]; 4] = [[0.125, 0.625], [0.875, 0.375], [0.375, 0.125], [0.625, 0.875]];
        let shift = Vec2::new(0.25 * halton(index / 4, 3), halton(index / 4, 2));
        (Vec2::from(GRID[index as usize % 4]) + shift).fract() - 0.5
    }

    fn jitter(index: u32) -> Vec2 {
        Vec2::new(halton(index + 1, 2), halton(index + 1, 3)) - 0.5
    }

    /// The direction to this pass's point of the sun.
    pub(crate) fn to_sun(self, to_centre: Vec3) -> Vec3 {
        let (across, along) = to_centre.any_orthonormal_pair();
        (to_centre + across * self.sun.x + along * self.sun.y).normalize()
    }
}
