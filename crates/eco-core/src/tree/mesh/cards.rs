//! Foliage as alpha-tested cards: their orientation, normals and tints.

use bytemuck::Zeroable;
use glam::{Vec3A, Vec4};
use rayon::prelude::*;

use super::ambient_occlusion::CrownOcclusion;
use super::tessellation::nearest_on_axis;
use super::tube_list::TubeList;
use super::vertex::{Card, CardShape, SharedAttributes, fold};
use super::wind::SegmentSway;
use crate::random::mix;
use crate::tree::look::{LeafOutline, Look};
use crate::tree::skeleton::{Blade, FIBONACCI_HASH, KITE_ASPECT, Leaf, Skeleton};
use crate::tree::spray_atlas;

/// The consecutive segments whose leaves share a shift of hue.
const SEGMENTS_PER_CLUMP: u32 = 24;

/// The mean linear tint of foliage, and the greatest shift between red and blue of a leaf and of a clump.
const LEAF_TINT: Vec3A = Vec3A::new(0.88, 0.92, 0.88);
const LEAF_HUE_JITTER: f32 = 0.04;
const CLUMP_HUE_JITTER: f32 = 0.045;

/// A leaf's brightness is random within this mean ± spread.
const MEAN_BRIGHTNESS: f32 = 0.87;
const BRIGHTNESS_JITTER: f32 = 0.21;

/// A leaf with no normal faces out of the crown, plus this weight of a random vector that is biased upward.
const FACING_JITTER: f32 = 0.8;
const FACING_UP_BIAS: f32 = 0.3;

/// Shading normals blend a leaf's own normal with the crown's. This is the weight of the crown's for a
/// polygon leaf, and of its own for a card.
const CROWN_NORMAL_WEIGHT: f32 = 0.6;
const CARD_NORMAL_WEIGHT: f32 = 0.55;

/// What the foliage of one mesh is built from.
#[derive(Clone, Copy)]
pub(super) struct Crown<'a> {
    pub skeleton: &'a Skeleton,
    pub look: &'a Look,
    pub occlusion: &'a CrownOcclusion,
    pub sway: &'a [SegmentSway],
    /// The tint of each segment's leaves in autumn. In other seasons it is empty.
    pub autumn_tints: &'a [Vec3A],
}

/// Where a card lies.
#[derive(Clone, Copy)]
pub(super) struct Placement {
    pub centre: Vec3A,
    /// Where its light is sampled: the centre of the leaf at its own size.
    pub lit_at: Vec3A,
    /// The unit vector from stalk to tip.
    pub direction: Vec3A,
    pub length_m: f32,
    /// Its width is this times the look's aspect.
    pub breadth_m: f32,
    /// The segment that it sways with, and the place on that.
    pub segment: u32,
    pub along: f32,
}

/// A box that cards must stay inside.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub low: Vec3A,
    pub high: Vec3A,
}

/// Builds cards, with the occlusion and wind weights of each leaf's position in the crown.
pub(super) struct CardBuilder<'a> {
    crown: Crown<'a>,
    /// The last position at which the occlusion was sampled, and the result. Neighbours in the list reuse it.
    cached_position: Vec3A,
    cached_occlusion: (Vec3A, f32),
    /// The segment of the last leaf, with its base and the vector from there to its tip.
    cached_segment: u32,
    cached_base: Vec3A,
    cached_span: Vec3A,
    /// These follow from the look.
    spray: f32,
    aspect: f32,
    has_polygon_leaves: bool,
    is_spray: bool,
    is_deep: bool,
}

/// Five random numbers from −1 to 1, each from 12 bits of a hash of the leaf's rank.
#[inline]
fn leaf_jitter(leaf: &Leaf) -> (Vec4, f32) {
    let bits = mix(leaf.rank.to_bits().into(), 0);
    let lanes = wide::i32x4::from([0, 12, 24, 36].map(|shift| (bits >> shift) as i32 & 0xfff)).round_float();
    (Vec4::from(lanes.to_array()) / 2048.0 - 1.0, (bits >> 52) as i32 as f32 / 2048.0 - 1.0)
}

impl<'a> CardBuilder<'a> {
    pub(super) fn new(crown: Crown<'a>) -> Self {
        let look = crown.look;
        Self {
            crown,
            cached_position: Vec3A::INFINITY,
            cached_occlusion: (Vec3A::Y, 1.0),
            cached_segment: u32::MAX,
            cached_base: Vec3A::ZERO,
            cached_span: Vec3A::ZERO,
            spray: look.card_length(),
            aspect: look.card_aspect(),
            has_polygon_leaves: look.has_polygon_leaves(),
            is_spray: look.is_spray(),
            is_deep: matches!(
                look.leaf_outline,
                LeafOutline::Needles | LeafOutline::Tufts | LeafOutline::Lance
            ),
        }
    }

    /// The crown's outward normal at a leaf, and the attributes that the leaf's vertices share.
    #[inline(always)]
    fn attributes(
        &mut self,
        leaf: &Leaf,
        &Placement { lit_at: leaf_centre, segment, along, .. }: &Placement,
        petal: Option<[u8; 3]>,
        [hue, brightness]: [f32; 2],
    ) -> (Vec3A, SharedAttributes) {
        if !self.crown.occlusion.is_near(leaf_centre, self.cached_position) {
            self.cached_position = leaf_centre;
            self.cached_occlusion = self.crown.occlusion.at(leaf_centre);
        }
        let (outward, sky_visibility) = self.cached_occlusion;
        let segment = segment as usize;
        let clump_hue = ((leaf.segment / SEGMENTS_PER_CLUMP).wrapping_mul(FIBONACCI_HASH) as i32) as f32
            / i32::MAX as f32;
        let green = || {
            let shift = Vec3A::new(1.0, 0.0, -1.0) * (LEAF_HUE_JITTER * hue + CLUMP_HUE_JITTER * clump_hue);
            (LEAF_TINT + shift) * self.crown.autumn_tints.get(leaf.segment as usize).unwrap_or(&Vec3A::ONE)
        };
        let tint = petal.map_or_else(green, |colour| crate::linear_from_srgb(colour).into())
            * (MEAN_BRIGHTNESS + BRIGHTNESS_JITTER * brightness);
        (
            outward,
            SharedAttributes::new(
                &self.crown.skeleton.segments[segment],
                self.crown.sway[segment].at(along),
                tint,
                sky_visibility,
                true,
            ),
        )
    }

    /// Where a leaf's card lies at full detail. A spray reaches down its stalk to the wood.
    #[inline(always)]
    pub(super) fn placement(&mut self, leaf: &Leaf) -> Placement {
        let skeleton = self.crown.skeleton;
        if leaf.segment != self.cached_segment {
            let segment = &skeleton.segments[leaf.segment as usize];
            self.cached_segment = leaf.segment;
            self.cached_base = segment.base.into();
            self.cached_span = (segment.heading() * segment.length_m).into();
        }
        let direction = Vec3A::from(leaf.direction);
        let breadth_m = leaf.size_m * self.spray;
        let tip_m = breadth_m + leaf.size_m * leaf.stalk_length;
        let length_m = if self.is_spray { tip_m } else { breadth_m };
        let centre = if leaf.blade.is_some() && !self.is_spray {
            skeleton.leaf_centre(leaf, self.spray).into()
        } else {
            self.cached_base + self.cached_span * leaf.along + direction * (tip_m - length_m / 2.0)
        };
        Placement {
            centre,
            lit_at: centre,
            direction,
            length_m,
            breadth_m,
            segment: leaf.segment,
            along: leaf.along,
        }
    }

    /// A leaf's card, which is moved or narrowed to stay within any `limits`.
    #[inline(always)]
    pub(super) fn card(&mut self, leaf: &Leaf, placement: Placement, limits: Option<&Limits>) -> Card {
        let Placement { centre, direction, length_m, breadth_m, .. } = placement;
        let (jitter, brightness) = leaf_jitter(leaf);
        let blade = self.crown.skeleton.blade(leaf).filter(|_| self.has_polygon_leaves);
        let petal = blade.and_then(|blade| blade.colour);
        let (outward, attributes) = self.attributes(leaf, &placement, petal, [jitter.w, brightness]);

        // Unless its model gave it a normal, a leaf rolls about its stalk to face roughly out of the crown, or up.
        let facing = leaf.normal().unwrap_or_else(|| {
            let random = outward + (Vec3A::from_vec4(jitter) + Vec3A::Y * FACING_UP_BIAS) * FACING_JITTER;
            random.lerp(Vec3A::Y, self.crown.look.leaf_layering)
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
            let shape = CardShape::Kite { is_petal: petal.is_some() };
            (shape, self.aspect * blade.map_or(KITE_ASPECT, |blade| blade.width))
        } else if self.is_spray {
            let sprays = (length_m * breadth_m).sqrt() / (leaf.size_m * self.spray);
            let cell = spray_atlas::cell_for(sprays, (mix(leaf.rank.to_bits().into(), 1) >> 56) as u8);
            (CardShape::Spray { cell, is_deep: self.is_deep }, self.aspect)
        } else {
            (CardShape::Quad, self.aspect)
        };
        // A spray that was turned to reach wood is tinted so that it seems to catch as much of the sky as before.
        let own_direction = Vec3A::from(leaf.direction);
        let attributes = if direction == own_direction {
            attributes
        } else {
            let exposure = |face: Vec3A| 0.7 + 0.6 * face.normalize_or_zero().y.abs();
            attributes
                .tinted(Vec3A::splat(exposure(facing.reject_from_normalized(own_direction)) / exposure(face)))
        };
        let sides = [across * (to_unit * aspect * breadth_m), direction * length_m];
        let (centre, sides) = match limits {
            None => (centre, sides),
            Some(limits) if self.is_spray => limits.confine_spray(centre, sides, self.is_deep),
            Some(limits) => limits.confine(centre, sides),
        };
        Card::new(centre, sides, normal, shape, attributes)
    }

    /// A leaf's card, which stays above the ground if it is a spray.
    #[inline(always)]
    fn above_ground(&mut self, leaf: &Leaf, placement: Placement) -> Card {
        let is_low = self.is_spray && placement.centre.y < placement.length_m * (1.0 + self.aspect);
        self.card(leaf, placement, is_low.then_some(&Limits::GROUND))
    }

    /// Adds the triangles of a polygon leaf.
    fn add_blade(&mut self, leaf: &Leaf, blade: &Blade, cards: &mut Vec<Card>) {
        let skeleton = self.crown.skeleton;
        let (jitter, brightness) = leaf_jitter(leaf);
        let placement = self.placement(leaf);
        let (outward, attributes) = self.attributes(leaf, &placement, blade.colour, [jitter.w, brightness]);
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
                CardShape::Triangle { is_petal: blade.colour.is_some() },
                attributes,
            ));
        }
    }
}

impl Limits {
    /// Above the ground.
    const GROUND: Self = Self { low: Vec3A::new(f32::MIN, 0.0, f32::MIN), high: Vec3A::MAX };

    /// Moves a flat card inside, and shrinks it if it is too large to fit.
    fn confine(&self, centre: Vec3A, [across, along]: [Vec3A; 2]) -> (Vec3A, [Vec3A; 2]) {
        let extent = (across.abs() + along.abs()).max(Vec3A::splat(1e-9));
        let scale = ((self.high - self.low) / extent).min_element().clamp(1e-3, 1.0);
        let half = extent * (scale / 2.0);
        (centre.max(self.low + half).min(self.high - half), [across * scale, along * scale])
    }

    /// Bends a spray's tip inside and narrows it. Its stalk stays on its wood, even if that is outside.
    fn confine_spray(
        &self,
        centre: Vec3A,
        [across, along]: [Vec3A; 2],
        is_deep: bool,
    ) -> (Vec3A, [Vec3A; 2]) {
        let stalk = centre - along / 2.0;
        if stalk.y < self.low.y {
            return (centre, [across, along]);
        }
        let along = (stalk + along).min(self.high.max(stalk)).max(self.low.min(stalk)) - stalk;
        let centre = stalk + along / 2.0;
        let fold = fold([across, along], is_deep);
        let reach = |corner: Vec3A| corner.max(Vec3A::splat(1e-9));
        let room = ((self.high - centre) / reach(fold + across.abs() / 2.0))
            .min((centre - self.low) / reach(across.abs() / 2.0 - fold));
        (centre, [across * room.min_element().clamp(1e-3, 1.0), along])
    }
}

/// One card for each of `leaves`, from `card`.
pub(super) fn for_each_leaf(
    crown: Crown<'_>,
    leaves: &[Leaf],
    card: impl Fn(&mut CardBuilder<'_>, &Leaf) -> Card + Sync,
) -> Vec<Card> {
    // Chunks of a fixed size give the same cards on any number of threads.
    const CHUNK: usize = 128;
    let build_chunk = |leaves: &[Leaf]| {
        let mut builder = CardBuilder::new(crown);
        let mut cards = [Card::zeroed(); CHUNK];
        cards.iter_mut().zip(leaves).for_each(|(slot, leaf)| *slot = card(&mut builder, leaf));
        cards
    };
    let mut cards =
        leaves.par_chunks(CHUNK).with_min_len(8).map(build_chunk).collect::<Vec<_>>().into_flattened();
    cards.truncate(leaves.len());
    cards
}

/// A card for every leaf, at its own size.
pub(super) fn full_size(crown: Crown<'_>) -> Vec<Card> {
    for_each_leaf(crown, &crown.skeleton.leaves, |builder, leaf| {
        let placement = builder.placement(leaf);
        builder.above_ground(leaf, placement)
    })
}

/// The same for sprays, with each stalk moved to the axis of its tube.
pub(super) fn on_tubes(crown: Crown<'_>, tubes: &TubeList) -> Vec<Card> {
    let tubes = tubes.rings_by_segment(crown.skeleton.segments.len());
    for_each_leaf(crown, &crown.skeleton.leaves, |builder, leaf| {
        let mut placement = builder.placement(leaf);
        let stalk = placement.centre - placement.direction * (placement.length_m / 2.0);
        placement.centre += nearest_on_axis(tubes[leaf.segment as usize], stalk).0 - stalk;
        builder.above_ground(leaf, placement)
    })
}

/// The foliage at full detail, with polygon leaves as their triangles.
pub(super) fn full_detail(crown: Crown<'_>) -> Vec<Card> {
    if !crown.look.has_polygon_leaves() {
        return full_size(crown);
    }
    let mut cards = Vec::new();
    let mut builder = CardBuilder::new(crown);
    for leaf in &crown.skeleton.leaves {
        if let Some(blade) = crown.skeleton.blade(leaf) {
            builder.add_blade(leaf, blade, &mut cards);
        } else {
            let placement = builder.placement(leaf);
            cards.push(builder.card(leaf, placement, None));
        }
    }
    cards
}
