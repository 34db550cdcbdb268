//! Phyllotaxis: the five arrangements of leaves on a strand tree's twigs.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use glam::{Quat, Vec3A, Vec4};
use rayon::prelude::*;
use wide::{i32x4, i32x8};

use super::shape::{Arrangement, StrandShape};
use crate::random::{Purpose, RandomStream};
use crate::tree::skeleton::Leaf;

pub(super) const GOLDEN_ANGLE: f32 = TAU * 0.381_966;

/// At a `variation` of 1: the greatest offset of a leaf's unit direction on each axis, and the greatest
/// relative change of its size.
const DIRECTION_JITTER: f32 = 0.6;
const SIZE_JITTER: f32 = 0.4;

/// The fraction of its own direction that a leaf loses at a `leaf_droop` of ±1.
const FULL_DROOP: f32 = 0.85;

/// The leaves of twigs, each of which is given as its index, its frame and its key.
pub(super) fn place_leaves(shape: &StrandShape, twigs: &[(u32, Quat, u64)], seed: u64) -> Vec<Leaf> {
    let on_twig = |number: u32| {
        let (along, azimuth, inclination) = attachment(shape.leaf_arrangement, number, shape.leaves_per_twig);
        let (sin_azimuth, cos_azimuth) = azimuth.sin_cos();
        let (sin, cos) = inclination.sin_cos();
        (along, Vec3A::new(sin * cos_azimuth, cos, sin * sin_azimuth))
    };
    let pattern: Vec<(f32, Vec3A)> = (0..shape.leaves_per_twig).map(on_twig).collect();
    let streams = RandomStream::new(seed, Purpose::Leaves, 0);
    let droop = shape.leaf_droop;
    let leaf = |number: usize| {
        let twig = number as u32 / shape.leaves_per_twig;
        let on_twig = number as u32 % shape.leaves_per_twig;
        let (index, frame, key) = twigs[twig as usize];
        let (along, direction) = pattern[on_twig as usize];
        let direction = frame * direction;
        let bits = streams.key(key.wrapping_add(on_twig.into()));
        // The 64 random bits are read as four signed 16-bit numbers.
        let lanes: [i32x4; 2] = bytemuck::cast(i32x8::from_i16x8(bytemuck::cast([bits, 0])));
        let jitter = Vec4::from(lanes[0].round_float().to_array()) * (shape.variation / 32768.0);
        let drooped = (direction + Vec3A::from_vec4(jitter) * DIRECTION_JITTER)
            * (1.0 - FULL_DROOP * droop.abs())
            + Vec3A::NEG_Y * droop;
        Leaf::new(
            number,
            index,
            along,
            drooped.normalize_or(direction).into(),
            shape.leaf_size * (1.0 + SIZE_JITTER * jitter.w),
        )
    };
    (0..twigs.len() * pattern.len()).into_par_iter().with_min_len(2048).map(leaf).collect()
}

/// The position along the twig, the azimuth round it and the angle from it, in radians, of leaf `number` of
/// `count`. An odd last leaf is terminal.
fn attachment(arrangement: Arrangement, number: u32, count: u32) -> (f32, f32, f32) {
    let paired = count - count % 2;
    if number == paired {
        return (1.0, 0.0, 0.0);
    }
    let along = (number + 1) as f32 / paired as f32;
    let side = (number % 2) as f32 * PI;
    let spiral = number as f32 * GOLDEN_ANGLE;
    match arrangement {
        Arrangement::Stacked => ((number / 2 + 1) as f32 * 2.0 / paired as f32, side, FRAC_PI_2),
        Arrangement::Staggered => (along, side, 1.1),
        Arrangement::Spiral => (along, spiral, 1.0),
        Arrangement::Bunched => (1.0, spiral, 0.5 + along),
        Arrangement::Coniferous => (along, side, 0.55),
    }
}
