//! Autumn colouring, which goes branch by branch: some limbs are still green when others have browned.

use glam::Vec3A;

use crate::linear_from_srgb;
use crate::math::smoothstep;
use crate::random::hash_unit;
use crate::tree::look::Look;
use crate::tree::skeleton::Skeleton;

/// How far the trunk's own leaves have turned, where 0 is green, 0.5 the autumn colour and 1 withered.
const MEAN_PROGRESS: f32 = 0.5;

/// The greatest difference between a stem and its parent, for a limb and for a twig.
const LIMB_STEP: f32 = 0.3;
const TWIG_STEP: f32 = 0.06;

/// The linear tint of withered leaves.
const WITHERED_TINT: Vec3A = Vec3A::new(0.78, 0.48, 0.6);

/// For each segment, the linear tint on leaves that are painted in the autumn colour.
pub(super) fn tints(skeleton: &Skeleton, look: &Look, turned: f32) -> Vec<Vec3A> {
    let green =
        Vec3A::from(linear_from_srgb(look.leaf_colour) / (linear_from_srgb(look.autumn_colour) + 1e-4));
    let green = green.min(Vec3A::ONE);
    let trunk_radius_m = skeleton.trunk_radius_m().max(1e-6);
    let mut progress = Vec::<f32>::with_capacity(skeleton.segments.len());
    for (index, segment) in (0..).zip(&skeleton.segments) {
        let step =
            TWIG_STEP + (LIMB_STEP - TWIG_STEP) * smoothstep(0.02, 0.2, segment.radius_m / trunk_radius_m);
        let change = if segment.continues { 0.0 } else { step * (2.0 * hash_unit(index, 1) - 1.0) };
        progress.push(segment.parent.map_or(MEAN_PROGRESS, |parent| progress[parent as usize] + change));
    }
    let tint = |progress: f32| {
        green
            .lerp(Vec3A::ONE, smoothstep(0.0, 0.5, progress))
            .lerp(WITHERED_TINT, smoothstep(0.5, 1.0, progress))
    };
    progress.into_iter().map(|progress| Vec3A::ONE.lerp(tint(progress), turned)).collect()
}
