//! The dead twigs that the trunk and the thick limbs keep inside the crown. They belong to the mesh, and not to the skeleton.

use glam::Vec3A;

use super::tessellation::Ring;
use crate::random::{Purpose, SubjectRng};
use crate::tree::look::Look;
use crate::tree::skeleton::Skeleton;

/// The radius of the thinnest limb that bears them, over the trunk's.
const MIN_LIMB_RADIUS: f32 = 0.09;

/// The least and the greatest length of one, over the tree's height, and its radius over its length.
const LENGTHS: [f32; 2] = [0.02, 0.1];
const SLENDERNESS: f32 = 0.0095;

/// The least radius of one, over that of the thinnest limb.
const MIN_RADIUS: f32 = 0.25;

/// The greatest turn at each of its nodes, in radians.
const KINK: f32 = 0.45;

/// None is lower than this share of the tree's height.
const LOWEST_SHARE: f32 = 0.2;

const MAX_TUBES: usize = 6000;

/// The rings of each twig and of its side twigs.
pub(super) fn rings(skeleton: &Skeleton, look: &Look, height_m: f32) -> Vec<Vec<Ring>> {
    let mut tubes = Vec::new();
    if look.dead_twigs == 0.0 {
        return tubes;
    }
    let min_radius_m = MIN_LIMB_RADIUS * skeleton.trunk_radius_m();
    for (index, limb) in skeleton.segments.iter().enumerate() {
        // The trunk of a tree in a stand is stretched, and its twigs would be too.
        if (limb.g == 0 && skeleton.is_stand_grown) || limb.is_gap || limb.radius_m < min_radius_m {
            continue;
        }
        let mut rng = SubjectRng::new(limb.length_m.to_bits().into(), Purpose::Painting, 1, 0);
        let count = (look.dead_twigs * limb.length_m + rng.unit()) as usize;
        for _ in 0..count.min(MAX_TUBES.saturating_sub(tubes.len())) {
            let along = rng.unit();
            let centre = Vec3A::from(limb.at(along));
            let length_m = height_m * (LENGTHS[0] + (LENGTHS[1] - LENGTHS[0]) * rng.unit().powi(2));
            // None reaches the ground, or the top of the tree.
            let length_m = length_m.min(0.7 * centre.y.min(height_m - centre.y));
            let axis = Vec3A::from(limb.heading());
            let aside = Vec3A::from(rng.offset()).reject_from_normalized(axis).normalize_or(Vec3A::Y);
            let base = Ring {
                centre,
                radius_m: (SLENDERNESS * length_m).max(MIN_RADIUS * min_radius_m),
                flare: 0.0,
                segment: index,
                along,
            };
            if length_m > 2.5 * limb.radius_m && centre.y > LOWEST_SHARE * height_m {
                add_twig(
                    base,
                    (aside + 0.5 * axis * f32::from(limb.g > 0)).normalize() * length_m,
                    &mut rng,
                    &mut tubes,
                );
            }
        }
    }
    tubes
}

/// Adds a twig, and one of two spans at each of its nodes.
fn add_twig(base: Ring, reach: Vec3A, rng: &mut SubjectRng, tubes: &mut Vec<Vec<Ring>>) {
    let twig = crooked(base, reach, 4, rng);
    for (from, to) in twig[1..].iter().zip(&twig[2..]) {
        let (heading, span_m) = (to.centre - from.centre).normalize_and_length();
        let aside = Vec3A::from(rng.offset()).reject_from_normalized(heading).normalize_or_zero();
        let reach = (heading + aside) * (span_m * (0.4 + 0.8 * rng.unit()));
        tubes.push(crooked(Ring { radius_m: 0.7 * from.radius_m, ..*from }, reach, 2, rng));
    }
    tubes.push(twig);
}

fn crooked(base: Ring, reach: Vec3A, spans: u32, rng: &mut SubjectRng) -> Vec<Ring> {
    let (mut heading, length_m) = reach.normalize_and_length();
    let mut centre = base.centre;
    let node = |span: u32| {
        centre += heading * (length_m / spans as f32);
        heading = (heading + Vec3A::from(rng.offset()) * KINK).normalize();
        Ring { centre, radius_m: base.radius_m * (1.0 - span as f32 / spans as f32).sqrt(), ..base }
    };
    std::iter::once(base).chain((1..=spans).map(node)).collect()
}

#[cfg(test)]
mod tests {
    use glam::{Quat, Vec3};

    use super::*;
    use crate::tree::skeleton::{Segment, TubeStyle};

    #[test]
    fn twigs_stand_on_their_limb_as_densely_as_asked_and_stay_off_the_ground() {
        let trunk =
            Segment { length_m: 10.0, radius_m: 0.2, ..Segment::new(None, Vec3::ZERO, Quat::IDENTITY) };
        let level = Quat::from_rotation_z(std::f32::consts::FRAC_PI_2);
        let limb =
            Segment { length_m: 30.0, radius_m: 0.03, g: 1, ..Segment::new(Some(0), trunk.tip(), level) };
        let tree = Skeleton::new(vec![trunk, limb], Vec::new(), 1.0, TubeStyle::Pointed);
        let tubes = rings(&tree, &Look { dead_twigs: 2.0, ..Look::default() }, 20.0);
        let on_limb = |tube: &&Vec<Ring>| {
            tube[0].segment == 1 && tube[0].centre.distance(limb.at(tube[0].along).into()) < 1e-5
        };
        assert_eq!(tubes.iter().filter(on_limb).count(), 60);
        assert!(tubes.iter().flatten().all(|ring| (0.0..20.0).contains(&ring.centre.y)));
    }
}
