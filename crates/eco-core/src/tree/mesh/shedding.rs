//! Self-shading: a dense crown sheds the foliage that gets the least light, and is bare inside.

use std::borrow::Cow;

use glam::Vec3A;
use rayon::prelude::*;

use super::ambient_occlusion::CrownOcclusion;
use super::surface::noise;
use crate::random::hash_unit;
use crate::tree::look::Look;
use crate::tree::skeleton::{Leaf, Skeleton};

/// The greatest relative change of the light that a twig needs, which keeps the edge of the bare part ragged.
const TOLERANCE_JITTER: f32 = 0.5;

/// The span of the noise over a whole tree, along each axis. Billows are wider than they are high.
const BILLOW_SCALES: Vec3A = Vec3A::new(6.0, 9.0, 6.0);

/// The tree without the most shaded of its leaves. A young tree sheds a smaller share.
pub(super) fn shed_shaded<'a>(skeleton: &'a Skeleton, look: &Look) -> Cow<'a, Skeleton> {
    let count = (look.bare_inside * skeleton.age * skeleton.leaves.len() as f32) as usize;
    if count == 0 || count >= skeleton.leaves.len() {
        return Cow::Borrowed(skeleton);
    }
    let (low, high) = skeleton.bounds();
    let occlusion = CrownOcclusion::new(skeleton, (low, high), look, 1.0);
    let to_billows = BILLOW_SCALES / (high - low).max_element();
    let light_on = |leaf: &Leaf| {
        let tolerance = 1.0 + TOLERANCE_JITTER * (2.0 * hash_unit(leaf.segment.into(), 0) - 1.0);
        let centre = skeleton.leaf_centre(leaf, look.card_length()).into();
        let billow =
            if look.clefts > 0.0 { (noise(centre * to_billows) * 3.0).powi(2).min(1.0) } else { 1.0 };
        tolerance * occlusion.at(centre).1 * (1.0 - look.clefts * (1.0 - billow))
    };
    let lights: Vec<f32> = skeleton.leaves.par_iter().with_min_len(2048).map(light_on).collect();
    let least = *lights.clone().select_nth_unstable_by(count, f32::total_cmp).1;

    let mut shed = skeleton.clone();
    let mut lights = lights.into_iter();
    shed.leaves.retain(|_| lights.next().is_some_and(|light| light >= least));
    Cow::Owned(shed)
}

#[cfg(test)]
mod tests {
    use glam::{Quat, Vec3};

    use super::*;
    use crate::tree::assertions::{assert_less, assert_near};
    use crate::tree::skeleton::{Segment, TubeStyle};

    const CENTRE: Vec3 = Vec3::new(0.0, 6.0, 0.0);

    /// Leaves that fill a radius of 4 m evenly.
    fn ball() -> Skeleton {
        let point = |n: u64| Vec3::from_array([0, 1, 2].map(|axis| 2.0 * hash_unit(n, axis) - 1.0));
        let twig = |offset: Vec3| Segment::new(None, CENTRE + 4.0 * offset, Quat::IDENTITY);
        let twigs: Vec<Segment> =
            (0..20_000).map(point).filter(|offset| offset.length() < 1.0).map(twig).collect();
        let leaves =
            (0..twigs.len()).map(|index| Leaf::new(index, index as u32, 0.0, Vec3::Y, 0.5)).collect();
        Skeleton::new(twigs, leaves, 1.0, TubeStyle::Straight)
    }

    #[test]
    fn clefts_take_as_many_leaves_but_reach_the_surface() {
        let ball = ball();
        let [even, cleft] = [0.0, 1.0]
            .map(|clefts| shed_shaded(&ball, &Look { bare_inside: 0.3, clefts, ..Look::default() }));
        let outer = |tree: &Skeleton| {
            tree.leaves.iter().filter(|leaf| tree.stalk(leaf).distance(CENTRE) > 3.7).count() as f32
        };
        assert_eq!(even.leaves.len(), cleft.leaves.len());
        assert_less(outer(&cleft), 0.92 * outer(&even));
    }

    #[test]
    fn a_solid_ball_of_leaves_is_hollowed_from_inside() {
        let ball = ball();
        let shed = shed_shaded(&ball, &Look { bare_inside: 0.4, ..Look::default() });
        let kept_between = |from_m: f32, to_m: f32| {
            let count = |tree: &Skeleton| {
                let is_between = |leaf: &&Leaf| (from_m..to_m).contains(&tree.stalk(leaf).distance(CENTRE));
                tree.leaves.iter().filter(is_between).count() as f32
            };
            count(&shed) / count(&ball)
        };
        assert_near(kept_between(0.0, 5.0), 0.6, 0.001);
        assert_less(kept_between(0.0, 2.0), 0.1);
        assert_less(0.85, kept_between(3.7, 5.0));
    }
}
