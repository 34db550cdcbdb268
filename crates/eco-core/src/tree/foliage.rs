//! The five ways in which leaves stand on a twig.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use glam::{Quat, Vec3A, Vec4};
use rayon::prelude::*;
use wide::{i32x4, i32x8};

use super::skeleton::Leaf;
use super::{Arrangement, StrandShape};
use crate::random::{Occasion, Purpose};

const GOLDEN_ANGLE: f32 = TAU * 0.381_966;

/// The leaves of twigs, each of which is given as its index, its frame and its key.
pub(super) fn dress(shape: &StrandShape, twigs: &[(u32, Quat, u64)], seed: u64) -> Vec<Leaf> {
    let on_twig = |number: u32| {
        let (along, round, from_twig) = place(shape.leaf_arrangement, number, shape.leaves_per_twig);
        let ((sin_round, cos_round), (sin, cos)) = (round.sin_cos(), from_twig.sin_cos());
        (along, Vec3A::new(sin * cos_round, cos, sin * sin_round))
    };
    let pattern: Vec<(f32, Vec3A)> = (0..shape.leaves_per_twig).map(on_twig).collect();
    let (occasion, droop) = (Occasion::new(seed, Purpose::Leaves, 0), shape.leaf_droop);
    let leaf = |number: usize| {
        let (twig, on_twig) = (number as u32 / shape.leaves_per_twig, number as u32 % shape.leaves_per_twig);
        let ((index, frame, key), (along, standing)) = (twigs[twig as usize], pattern[on_twig as usize]);
        let (standing, bits) = (frame * standing, occasion.key(key.wrapping_add(on_twig.into())));
        let four: [i32x4; 2] = bytemuck::cast(i32x8::from_i16x8(bytemuck::cast([bits, 0])));
        let chance = Vec4::from(four[0].round_float().to_array()) * (shape.variation / 32768.0);
        let hanging =
            (standing + Vec3A::from_vec4(chance) * 0.6) * (1.0 - 0.85 * droop.abs()) + Vec3A::NEG_Y * droop;
        Leaf::new(
            number,
            index,
            along,
            hanging.normalize_or(standing).into(),
            shape.leaf_size * (1.0 + 0.4 * chance.w),
        )
    };
    (0..twigs.len() * pattern.len()).into_par_iter().with_min_len(2048).map(leaf).collect()
}

/// The place along the twig, the angle round it and the angle from it, of leaf `number` of `count`.
fn place(arrangement: Arrangement, number: u32, count: u32) -> (f32, f32, f32) {
    let paired = count - count % 2;
    if number == paired {
        return (1.0, 0.0, 0.0);
    }
    let evenly = (number + 1) as f32 / paired as f32;
    let (side, winding) = ((number % 2) as f32 * PI, number as f32 * GOLDEN_ANGLE);
    match arrangement {
        Arrangement::Stacked => ((number / 2 + 1) as f32 * 2.0 / paired as f32, side, FRAC_PI_2),
        Arrangement::Staggered => (evenly, side, 1.1),
        Arrangement::Spiral => (evenly, winding, 1.0),
        Arrangement::Bunched => (1.0, winding, 0.5 + evenly),
        Arrangement::Coniferous => (evenly, side, 0.55),
    }
}
