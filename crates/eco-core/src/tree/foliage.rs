//! The five ways in which leaves stand on a twig.

use std::f32::consts::{FRAC_PI_2, PI, TAU};

use glam::Vec3;

use super::skeleton::Leaf;
use super::{Arrangement, Segment, StrandShape};
use crate::random::Stream;

const GOLDEN_ANGLE: f32 = TAU * 0.381_966;

/// Adds the leaves of `twig`, which is segment `index`.
pub(super) fn dress_twig(
    shape: &StrandShape,
    twig: &Segment,
    index: u32,
    mut chance: Stream,
    leaves: &mut Vec<Leaf>,
) {
    for number in 0..shape.leaves_per_twig {
        let (along, round, from_twig) = place(shape.leaf_arrangement, number, shape.leaves_per_twig);
        let ((sin_round, cos_round), (sin, cos)) = (round.sin_cos(), from_twig.sin_cos());
        let standing = twig.frame * Vec3::new(sin * cos_round, cos, sin * sin_round);
        let jostled = standing + chance.offset() * (0.6 * shape.variation);
        let hanging = jostled * (1.0 - 0.85 * shape.leaf_droop.abs()) + Vec3::NEG_Y * shape.leaf_droop;
        let size_m = shape.leaf_size * (1.0 + 0.4 * shape.variation * chance.signed());
        leaves.push(Leaf::new(leaves.len(), index, along, hanging.normalize_or(standing), size_m));
    }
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
