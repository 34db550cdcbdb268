//! Self-shading: a dense crown sheds the foliage that gets the least light, and is bare inside.

use std::borrow::Cow;

use rayon::prelude::*;

use super::ambient_occlusion::CrownOcclusion;
use crate::random::hash_unit;
use crate::tree::look::Look;
use crate::tree::skeleton::{Leaf, Skeleton};

/// The greatest relative change of the light that a twig needs, which keeps the edge of the bare part ragged.
const TOLERANCE_JITTER: f32 = 0.5;

/// The tree without the most shaded of its leaves. A young tree sheds a smaller share.
pub(super) fn shed_shaded<'a>(skeleton: &'a Skeleton, look: &Look) -> Cow<'a, Skeleton> {
    let count = (look.bare_inside * skeleton.age * skeleton.leaves.len() as f32) as usize;
    if count == 0 || count >= skeleton.leaves.len() {
        return Cow::Borrowed(skeleton);
    }
    let occlusion = CrownOcclusion::new(skeleton, skeleton.bounds(), look, 1.0);
    let light_on = |leaf: &Leaf| {
        let tolerance = 1.0 + TOLERANCE_JITTER * (2.0 * hash_unit(leaf.segment.into(), 0) - 1.0);
        tolerance * occlusion.at(skeleton.leaf_centre(leaf, look.card_length()).into()).1
    };
    let lights: Vec<f32> = skeleton.leaves.par_iter().with_min_len(2048).map(light_on).collect();
    let least = *lights.clone().select_nth_unstable_by(count, f32::total_cmp).1;

    let mut shed = skeleton.clone();
    let mut lights = lights.into_iter();
    shed.leaves.retain(|_| lights.next().is_some_and(|light| light >= least));
    Cow::Owned(shed)
}
