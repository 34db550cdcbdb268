//! Foliage as alpha-tested cards. A coarse LOD keeps fewer, larger cards (stochastic pruning), so the crown
//! stays as full.

use bytemuck::Zeroable;
use glam::{Vec3, Vec3A, Vec4};
use rayon::prelude::*;

use super::ambient_occlusion::CrownOcclusion;
use super::silhouette;
use super::vertex::{Card, CardShape, SharedAttributes};
use super::wind::SegmentSway;
use crate::random::mix;
use crate::tree::look::Look;
use crate::tree::skeleton::{Blade, FIBONACCI_HASH, KITE_ASPECT, Leaf, Skeleton};

/// How far an enlarged card moves toward the crown's centre, over the length that it gains.
const INSET: f32 = 0.22;

/// The size of the silhouette's grids over that of the crown.
const SILHOUETTE_MARGIN: f32 = 1.15;

/// The leaves that are sampled for the silhouette: of the full crown, and in each step of the bisection.
const FULL_SAMPLES: usize = 8000;
const STEP_SAMPLES: usize = 2500;

/// The limit on the enlargement, over the one that keeps the total area.
const MAX_ENLARGEMENT: f32 = 1.25;

/// The consecutive segments whose leaves share a shift of hue.
const SEGMENTS_PER_CLUMP: u32 = 24;

/// The mean linear tint of foliage, and the greatest shift between red and blue of a leaf and of a clump.
const LEAF_TINT: Vec3A = Vec3A::new(0.88, 0.92, 0.88);
const LEAF_HUE_JITTER: f32 = 0.07;
const CLUMP_HUE_JITTER: f32 = 0.06;

/// A leaf's brightness is random within this mean ± spread.
const MEAN_BRIGHTNESS: f32 = 0.9;
const BRIGHTNESS_JITTER: f32 = 0.1;

/// A leaf with no normal faces out of the crown, plus this weight of a random vector that is biased upward.
const FACING_JITTER: f32 = 0.8;
const FACING_UP_BIAS: f32 = 0.3;

/// Shading normals blend a leaf's own normal with the crown's. This is the weight of the crown's for a
/// polygon leaf, and of its own for a card.
const CROWN_NORMAL_WEIGHT: f32 = 0.6;
const CARD_NORMAL_WEIGHT: f32 = 0.55;

/// A card's centre and length. An enlarged one is moved inward, so that it does not swell the crown's
/// outline.
fn enlarged(
    skeleton: &Skeleton,
    leaf: &Leaf,
    look: &Look,
    occlusion: &CrownOcclusion,
    enlargement: f32,
) -> (Vec3, f32) {
    let true_length_m = leaf.size_m * look.card_length();
    let centre = skeleton.leaf_centre(leaf, look.card_length());
    let excess_m = (INSET * true_length_m * (enlargement - 1.0)).min(0.5 * occlusion.half_size.min_element());
    (centre - (centre - occlusion.centre) / occlusion.half_size * excess_m, true_length_m * enlargement)
}

/// The enlargement at which the `kept` leaves cover as much as all did.
fn enlargement(skeleton: &Skeleton, kept: &[Leaf], look: &Look, occlusion: &CrownOcclusion) -> f32 {
    let Some(sample) = kept.first().filter(|_| kept.len() < skeleton.leaves.len()) else { return 1.0 };
    let same_area = (skeleton.leaves.len() as f32 / kept.len() as f32).sqrt();
    let bounds = silhouette::Bounds {
        centre: occlusion.centre,
        half_size: SILHOUETTE_MARGIN * occlusion.half_size + sample.size_m * look.card_length(),
    };

    let coverage = |leaves: &mut dyn ExactSizeIterator<Item = &Leaf>, scale: f32, samples: usize| {
        let stride = (leaves.len() / samples) | 1;
        let card = |leaf: &Leaf| {
            let (centre, length_m) = enlarged(skeleton, leaf, look, occlusion, scale);
            (centre, length_m * length_m * skeleton.card_aspect(leaf, look))
        };
        bounds.coverage(leaves.step_by(stride).map(card), stride as f32)
    };
    let target = coverage(&mut skeleton.leaves.iter(), 1.0, FULL_SAMPLES);
    silhouette::solve(target, MAX_ENLARGEMENT * same_area, |scale| {
        coverage(&mut kept.iter(), scale, STEP_SAMPLES)
    })
}

/// Builds cards, with the occlusion and wind weights of each leaf's position in the crown.
struct CardBuilder<'a> {
    skeleton: &'a Skeleton,
    look: &'a Look,
    occlusion: &'a CrownOcclusion,
    sway: &'a [SegmentSway],
    /// The last position at which the occlusion was sampled, and the result. Neighbours in the list reuse it.
    cached_position: Vec3A,
    cached_occlusion: (Vec3A, f32),
    /// The segment of the last leaf, with its base and the vector from there to its tip.
    cached_segment: u32,
    cached_base: Vec3A,
    cached_span: Vec3A,
    /// [`Look::card_length`] and [`Look::has_polygon_leaves`].
    spray: f32,
    has_polygon_leaves: bool,
}

/// Five random numbers from −1 to 1, each from 12 bits of a hash of the leaf's rank.
#[inline]
fn leaf_jitter(leaf: &Leaf) -> (Vec4, f32) {
    let bits = mix(leaf.rank.to_bits().into(), 0);
    let lanes = wide::i32x4::from([0, 12, 24, 36].map(|shift| (bits >> shift) as i32 & 0xfff)).round_float();
    (Vec4::from(lanes.to_array()) / 2048.0 - 1.0, (bits >> 52) as i32 as f32 / 2048.0 - 1.0)
}

impl CardBuilder<'_> {
    /// The crown's outward normal at `leaf_centre`, and the attributes that the leaf's vertices share.
    #[inline(always)]
    fn attributes(
        &mut self,
        leaf: &Leaf,
        leaf_centre: Vec3A,
        petal: Option<[u8; 3]>,
        [hue, brightness]: [f32; 2],
    ) -> (Vec3A, SharedAttributes) {
        if !self.occlusion.is_near(leaf_centre, self.cached_position) {
            self.cached_position = leaf_centre;
            self.cached_occlusion = self.occlusion.at(leaf_centre);
        }
        let (outward, sky_visibility) = self.cached_occlusion;
        let segment = leaf.segment as usize;
        let clump_hue = ((leaf.segment / SEGMENTS_PER_CLUMP).wrapping_mul(FIBONACCI_HASH) as i32) as f32
            / i32::MAX as f32;
        let green = || {
            LEAF_TINT + Vec3A::new(1.0, 0.0, -1.0) * (LEAF_HUE_JITTER * hue + CLUMP_HUE_JITTER * clump_hue)
        };
        let tint = petal.map_or_else(green, |colour| crate::linear_from_srgb(colour).into())
            * (MEAN_BRIGHTNESS + BRIGHTNESS_JITTER * brightness);
        (
            outward,
            SharedAttributes::new(
                &self.skeleton.segments[segment],
                self.sway[segment].at(leaf.along),
                tint,
                sky_visibility,
                true,
            ),
        )
    }

    /// [`Skeleton::leaf_centre`] of a leaf that has no blade.
    #[inline(always)]
    fn leaf_centre(&mut self, leaf: &Leaf, direction: Vec3A) -> Vec3A {
        if leaf.segment != self.cached_segment {
            let segment = &self.skeleton.segments[leaf.segment as usize];
            self.cached_segment = leaf.segment;
            self.cached_base = segment.base.into();
            self.cached_span = (segment.heading() * segment.length_m).into();
        }
        self.cached_base
            + self.cached_span * leaf.along
            + direction * ((leaf.stalk_length + self.spray / 2.0) * leaf.size_m)
    }

    /// `aspect` is a card's width over its length.
    #[inline(always)]
    fn card(&mut self, leaf: &Leaf, aspect: f32, enlargement: f32) -> Card {
        let skeleton = self.skeleton;
        let direction = Vec3A::from(leaf.direction);
        let (jitter, brightness) = leaf_jitter(leaf);
        let blade = skeleton.blade(leaf);
        let leaf_centre = if blade.is_some() {
            skeleton.leaf_centre(leaf, self.spray).into()
        } else {
            self.leaf_centre(leaf, direction)
        };
        let blade = blade.filter(|_| self.has_polygon_leaves);
        let (centre, length_m) = if enlargement == 1.0 {
            (leaf_centre, leaf.size_m * self.spray)
        } else {
            let (centre, length_m) = enlarged(skeleton, leaf, self.look, self.occlusion, enlargement);
            (centre.into(), length_m)
        };
        let petal = blade.and_then(|blade| blade.colour);
        let (outward, attributes) = self.attributes(leaf, leaf_centre, petal, [jitter.w, brightness]);

        // Unless its model gave it a normal, a leaf rolls about its stalk to face roughly out of the crown.
        let facing = leaf.normal().unwrap_or_else(|| {
            outward + (Vec3A::from_vec4(jitter) + Vec3A::Y * FACING_UP_BIAS) * FACING_JITTER
        });
        let across = direction.cross(facing);
        let across =
            if across.length_squared() > 1e-12 { across } else { direction.any_orthonormal_vector() };
        // The square root has a long latency, so the cross product uses the unnormalised vector.
        let face = across.cross(direction);
        let width = across.length();
        let to_unit = 1.0 / width;
        let normal = match blade {
            Some(_) => face * to_unit.copysign(face.dot(outward + Vec3A::Y)) + CROWN_NORMAL_WEIGHT * outward,
            None => outward + face * (CARD_NORMAL_WEIGHT * to_unit).copysign(face.dot(outward) + 0.5 * width),
        };
        let (shape, aspect) = if self.has_polygon_leaves {
            (CardShape::Kite, aspect * blade.map_or(KITE_ASPECT, |blade| blade.width))
        } else {
            (CardShape::Quad, aspect)
        };
        Card::new(
            centre,
            [across * (to_unit * aspect * length_m), direction * length_m],
            normal,
            shape,
            petal.is_some(),
            attributes,
        )
    }

    /// Adds the triangles of a polygon leaf.
    fn add_blade(&mut self, leaf: &Leaf, blade: &Blade, cards: &mut Vec<Card>) {
        let skeleton = self.skeleton;
        let (jitter, brightness) = leaf_jitter(leaf);
        let (outward, attributes) = self.attributes(
            leaf,
            skeleton.leaf_centre(leaf, 1.0).into(),
            blade.colour,
            [jitter.w, brightness],
        );
        for corners in
            &skeleton.blades.triangles[blade.triangles.start as usize..blade.triangles.end as usize]
        {
            let [a, b, c] = corners.map(|corner| Vec3A::from(skeleton.stalk(leaf) + corner * leaf.size_m));
            let normal = (b - a).cross(c - a).normalize_or(Vec3A::Y);
            let (sides, normal) = if normal.dot(outward + Vec3A::Y) < 0.0 {
                ([c - a, b - a], -normal)
            } else {
                ([b - a, c - a], normal)
            };
            cards.push(Card::new(
                b.midpoint(c),
                sides,
                normal + CROWN_NORMAL_WEIGHT * outward,
                CardShape::Triangle,
                blade.colour.is_some(),
                attributes,
            ));
        }
    }
}

/// The foliage as `count` cards, or with no count all of it, with polygon leaves as their triangles.
pub(super) fn build(
    skeleton: &Skeleton,
    look: &Look,
    count: Option<usize>,
    occlusion: &CrownOcclusion,
    sway: &[SegmentSway],
) -> Vec<Card> {
    let new_builder = || CardBuilder {
        skeleton,
        look,
        occlusion,
        sway,
        cached_position: Vec3A::INFINITY,
        cached_occlusion: (Vec3A::Y, 1.0),
        cached_segment: u32::MAX,
        cached_base: Vec3A::ZERO,
        cached_span: Vec3A::ZERO,
        spray: look.card_length(),
        has_polygon_leaves: look.has_polygon_leaves(),
    };
    let aspect = look.card_aspect();
    let mut cards = Vec::new();
    if count.is_none() && look.has_polygon_leaves() {
        let mut builder = new_builder();
        for leaf in &skeleton.leaves {
            match skeleton.blade(leaf) {
                Some(blade) => builder.add_blade(leaf, blade, &mut cards),
                None => cards.push(builder.card(leaf, aspect, 1.0)),
            }
        }
        return cards;
    }

    let pruned = count
        .filter(|&count| count < skeleton.leaves.len())
        .map(|count| lowest_ranked(&skeleton.leaves, count));
    let kept = pruned.as_deref().unwrap_or(&skeleton.leaves);
    let enlargement = enlargement(skeleton, kept, look, occlusion);
    // Chunks of a fixed size give the same cards on any number of threads.
    const CHUNK: usize = 128;
    let build_chunk = |leaves: &[Leaf]| {
        let mut builder = new_builder();
        let mut cards = [Card::zeroed(); CHUNK];
        cards.iter_mut().zip(leaves).for_each(|(card, leaf)| *card = builder.card(leaf, aspect, enlargement));
        cards
    };
    cards = kept.par_chunks(CHUNK).with_min_len(8).map(build_chunk).collect::<Vec<_>>().into_flattened();
    cards.truncate(kept.len());
    cards
}

/// The `count` leaves of lowest rank, in their original order.
fn lowest_ranked(leaves: &[Leaf], count: usize) -> Vec<Leaf> {
    let mut ranks: Vec<u32> = leaves.iter().map(|leaf| leaf.rank.to_bits()).collect();
    let first_dropped = *ranks.select_nth_unstable(count).1;
    leaves.iter().filter(|leaf| leaf.rank.to_bits() < first_dropped).copied().collect()
}
