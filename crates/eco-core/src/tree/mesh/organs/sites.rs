//! Where on a tree its organs stand.

use std::f32::consts::{FRAC_PI_2, TAU};

use glam::{Quat, Vec3, Vec3A};

use crate::math::smoothstep;
use crate::random::{hash_unit, mix};
use crate::tree::mesh::ambient_occlusion::CrownOcclusion;
use crate::tree::mesh::vertex::{Card, CardShape, SharedAttributes};
use crate::tree::mesh::wind::SegmentSway;
use crate::tree::{Bearing, Look, Skeleton};

/// The most instances of one cohort.
const MAX_INSTANCES: f32 = 60_000.0;
/// The share of its growing time in which a tree goes from its first organs to a full crop.
const MATURING: f32 = 0.2;
/// The share of a spray's length by which organs stand to either side of its midrib, on its side twigs.
const SPRAY_SPREAD: f32 = 0.2;
/// The share of a spray's length that its twig reaches. Beyond it there are only leaves.
const SPRAY_TWIG: f32 = 0.74;
/// The range of an organ's size.
const SIZES: (f32, f32) = (0.85, 1.12);
/// An organ that is about to be shed shrinks while the crop falls by this share.
const SHEDDING: f32 = 0.08;

/// A straight piece of twig: the midrib of a spray, or a segment that bears leaves.
struct Twig {
    ends: [Vec3; 2],
    /// The segment that moves it in the wind, and the places along that of its ends.
    segment: usize,
    along: [f32; 2],
    /// The same at every age of the tree.
    key: u64,
    sky: f32,
}

/// The twigs of a tree, with their light.
pub(in crate::tree::mesh) struct Twigs<'a> {
    skeleton: &'a Skeleton,
    occlusion: &'a CrownOcclusion,
    sway: &'a [SegmentSway],
    /// From the most shaded to the best lit.
    twigs: Vec<Twig>,
    spread: f32,
}

/// The frame of a typical organ, for which its stalks' sag is worked out.
pub(super) fn usual_frame(bearing: &Bearing) -> Quat {
    Quat::from_rotation_x(FRAC_PI_2 * (1.0 + bearing.hang))
}

impl<'a> Twigs<'a> {
    /// `occlusion` is that of the crown in full leaf, so that organs keep their places through the year.
    pub fn new(
        skeleton: &'a Skeleton,
        look: &Look,
        occlusion: &'a CrownOcclusion,
        sway: &'a [SegmentSway],
    ) -> Self {
        let twig = |ends: [Vec3; 2], segment: usize, along, key| Twig {
            ends,
            segment,
            along,
            key,
            sky: occlusion.at(ends[1].into()).1,
        };
        let has_sprays = look.is_spray() && !skeleton.leaves.is_empty();
        let mut twigs: Vec<_> = if has_sprays {
            let midribs = skeleton.leaves.iter().map(|leaf| {
                let key = mix(u64::from(leaf.segment), u64::from(leaf.rank.to_bits()));
                twig(
                    skeleton.leaf_ends(leaf, SPRAY_TWIG * look.card_length()),
                    leaf.segment as usize,
                    [leaf.along; 2],
                    key,
                )
            });
            midribs.collect()
        } else {
            // The twigs are the segments that bear leaves or end a branch.
            let mut is_twig = vec![true; skeleton.segments.len()];
            skeleton
                .segments
                .iter()
                .filter_map(|segment| segment.parent)
                .for_each(|parent| is_twig[parent as usize] = false);
            skeleton.leaves.iter().for_each(|leaf| is_twig[leaf.segment as usize] = true);
            let segments = skeleton.segments.iter().enumerate();
            let living =
                segments.filter(|(index, segment)| is_twig[*index] && !segment.is_gap && !segment.is_dead);
            living
                .map(|(index, segment)| twig([segment.base, segment.tip()], index, [0.0, 1.0], index as u64))
                .collect()
        };
        twigs.sort_by(|a, b| a.sky.total_cmp(&b.sky));
        Self { skeleton, occlusion, sway, twigs, spread: if has_sprays { SPRAY_SPREAD } else { 0.0 } }
    }

    pub(super) fn top_m(&self) -> f32 {
        self.twigs.iter().map(|twig| twig.ends[1].y).fold(0.0, f32::max)
    }

    /// The instances of a share of an organ's crop at a time of its life, in random order.
    pub(super) fn instances(
        &self,
        bearing: &Bearing,
        stream: u64,
        share: f32,
        life: f32,
        scale: f32,
    ) -> Vec<Card> {
        let from_age = bearing.from_age.min(1.0 - 1e-3);
        let maturity = smoothstep(from_age, (from_age + MATURING).min(1.0), self.skeleton.age);
        let crop = maturity * bearing.kept.at(life).clamp(0.0, 1.0);
        let lowest_m = bearing.lowest * self.top_m();
        let lit = &self.twigs[(bearing.shaded * self.twigs.len() as f32) as usize..];
        let bearing_twigs = || lit.iter().filter(|twig| bearing.lowest == 0.0 || twig.ends[1].y >= lowest_m);
        let length_m = |twig: &Twig| twig.ends[0].distance(twig.ends[1]);
        let per_m = (share * bearing.density).min(MAX_INSTANCES / bearing_twigs().map(length_m).sum::<f32>());

        let mut ranked = Vec::new();
        for twig in bearing_twigs() {
            let key = mix(twig.key, stream);
            for number in 0..(per_m * length_m(twig) + hash_unit(key, 0)) as u64 {
                let key = mix(key, number + 1);
                let rank = hash_unit(key, 0);
                if rank < crop {
                    let size =
                        scale * smoothstep(0.0, SHEDDING, (crop - rank) / crop + SHEDDING * crop.powi(8));
                    ranked.push((rank, self.instance(twig, bearing, key, size)));
                }
            }
        }
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.into_iter().map(|(_, card)| card).collect()
    }

    fn instance(&self, twig: &Twig, bearing: &Bearing, key: u64, size: f32) -> Card {
        let random = |stream| hash_unit(key, stream);
        let place = 1.0 - bearing.reach * random(1);
        let [from, to] = twig.ends;
        let forward = (to - from).normalize_or(Vec3::Y);
        let sideways = Quat::from_axis_angle(forward, TAU * random(2)) * forward.any_orthonormal_vector();
        let off_midrib =
            sideways * (self.spread * random(3) * 4.0 * place * (1.0 - place) * from.distance(to));
        let base = from.lerp(to, place) + off_midrib;
        let (outward, sky) = self.occlusion.at(base.into());

        let free = (sideways + 0.5 * forward + 0.6 * Vec3::from(outward)).normalize_or(sideways);
        let heading = (free * (1.05 - bearing.hang.abs()) + Vec3::NEG_Y * bearing.hang).normalize_or(free);
        // Its Z points as far down as it can, as in `usual_frame`.
        let across = heading.cross(Vec3::NEG_Y).normalize_or(heading.any_orthonormal_vector());
        let size = size * (SIZES.0 + (SIZES.1 - SIZES.0) * random(4));
        let along = twig.along[0] + (twig.along[1] - twig.along[0]) * place;
        let tint = Vec3A::splat(1.0 - 0.12 * random(5));
        let attributes = SharedAttributes::new(
            &self.skeleton.segments[twig.segment],
            self.sway[twig.segment].at(along),
            tint,
            sky,
            false,
        );
        Card::new(
            base.into(),
            [across, heading].map(|axis| (axis * size).into()),
            outward,
            CardShape::Quad,
            attributes,
        )
    }
}
