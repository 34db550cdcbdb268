//! Foliage as textured cards. A coarse mesh keeps fewer, larger cards, so the crown stays as full.

use bytemuck::Zeroable;
use glam::{Vec3, Vec3A, Vec4};
use rayon::prelude::*;

use super::crown_light::CrownLight;
use super::silhouette;
use super::sway::Swaying;
use super::vertex::{Anchor, Card, Cut};
use crate::random::mix;
use crate::tree::skeleton::{Blade, Leaf};
use crate::tree::{Look, Skeleton};

/// A card's centre and length. An enlarged one is drawn in, so that it does not swell the crown's outline.
fn enlarged(
    skeleton: &Skeleton,
    leaf: &Leaf,
    look: &Look,
    light: &CrownLight,
    enlargement: f32,
) -> (Vec3, f32) {
    let (true_length_m, centre) =
        (leaf.size_m * look.card_length(), skeleton.middle(leaf, look.card_length()));
    let excess_m = (0.22 * true_length_m * (enlargement - 1.0)).min(0.5 * light.half_size.min_element());
    (centre - (centre - light.centre) / light.half_size * excess_m, true_length_m * enlargement)
}

/// The enlargement at which the `kept` leaves cover as much as all did.
fn enlargement(skeleton: &Skeleton, kept: &[Leaf], look: &Look, light: &CrownLight) -> f32 {
    let Some(sample) = kept.first().filter(|_| kept.len() < skeleton.leaves.len()) else { return 1.0 };
    let same_area = (skeleton.leaves.len() as f32 / kept.len() as f32).sqrt();
    let frame = silhouette::Frame {
        centre: light.centre,
        half_size: 1.15 * light.half_size + sample.size_m * look.card_length(),
    };
    // A few thousand leaves tell the silhouette well enough.
    let coverage = |leaves: &mut dyn ExactSizeIterator<Item = &Leaf>, by: f32, enough: usize| {
        let stride = (leaves.len() / enough) | 1;
        let card = |leaf: &Leaf| {
            let (centre, length_m) = enlarged(skeleton, leaf, look, light, by);
            (centre, length_m * length_m * skeleton.card_aspect(leaf, look))
        };
        frame.coverage(leaves.step_by(stride).map(card), stride as f32)
    };
    let wanted = coverage(&mut skeleton.leaves.iter(), 1.0, 8000);
    silhouette::solve(wanted, 1.25 * same_area, |by| coverage(&mut kept.iter(), by, 2500))
}

/// What each card takes from its leaf's place in the crown.
struct Dresser<'a> {
    skeleton: &'a Skeleton,
    look: &'a Look,
    light: &'a CrownLight,
    sway: &'a [Swaying],
    /// The last place at which the light was looked up, and what it was. Neighbours in the list share it.
    lit: (Vec3A, (Vec3A, f32)),
    /// The last segment that was dressed, with its base and the way from there to its tip.
    twig: (u32, Vec3A, Vec3A),
    /// [`Look::card_length`] and [`Look::is_drawn`].
    spray: f32,
    is_drawn: bool,
}

/// Four numbers from −1 to 1, and a fifth, that are a leaf's own.
#[inline]
fn chances(leaf: &Leaf) -> (Vec4, f32) {
    let bits = mix(leaf.rank.to_bits().into(), 0);
    let four = wide::i32x4::from([0, 12, 24, 36].map(|shift| (bits >> shift) as i32 & 0xfff)).round_float();
    (Vec4::from(four.to_array()) / 2048.0 - 1.0, (bits >> 52) as i32 as f32 / 2048.0 - 1.0)
}

impl Dresser<'_> {
    /// The way out of the crown at a leaf whose middle is `middle`, and what its vertices share.
    #[inline(always)]
    fn anchor(
        &mut self,
        leaf: &Leaf,
        middle: Vec3A,
        petal: Option<[u8; 3]>,
        [warmth, brightness]: [f32; 2],
    ) -> (Vec3A, Anchor) {
        if !self.light.is_near(middle, self.lit.0) {
            self.lit = (middle, self.light.at(middle));
        }
        let ((outward, openness), segment) = (self.lit.1, leaf.segment as usize);
        let of_clump = ((leaf.segment / 24).wrapping_mul(0x9e37_79b9) as i32) as f32 / i32::MAX as f32;
        let green =
            || Vec3A::new(0.88, 0.92, 0.88) + Vec3A::new(1.0, 0.0, -1.0) * (0.07 * warmth + 0.06 * of_clump);
        let tint = petal.map_or_else(green, |colour| crate::linear_from_srgb(colour).into())
            * (0.9 + 0.1 * brightness);
        (
            outward,
            Anchor::new(
                &self.skeleton.segments[segment],
                self.sway[segment].at(leaf.along),
                tint,
                openness,
                true,
            ),
        )
    }

    /// [`Skeleton::middle`] of a leaf that has no blade.
    #[inline(always)]
    fn middle(&mut self, leaf: &Leaf, direction: Vec3A) -> Vec3A {
        if leaf.segment != self.twig.0 {
            let segment = &self.skeleton.segments[leaf.segment as usize];
            self.twig = (leaf.segment, segment.base.into(), (segment.heading() * segment.length_m).into());
        }
        self.twig.1 + self.twig.2 * leaf.along + direction * ((leaf.gap + self.spray / 2.0) * leaf.size_m)
    }

    /// `aspect` is a card's width over its length.
    #[inline(always)]
    fn card(&mut self, leaf: &Leaf, aspect: f32, enlargement: f32) -> Card {
        let (skeleton, direction, (chance, brightness)) =
            (self.skeleton, Vec3A::from(leaf.direction), chances(leaf));
        let blade = skeleton.blade(leaf);
        let middle = if blade.is_some() {
            skeleton.middle(leaf, self.spray).into()
        } else {
            self.middle(leaf, direction)
        };
        let blade = blade.filter(|_| self.is_drawn);
        let (centre, length_m) = if enlargement == 1.0 {
            (middle, leaf.size_m * self.spray)
        } else {
            let (centre, length_m) = enlarged(skeleton, leaf, self.look, self.light, enlargement);
            (centre.into(), length_m)
        };
        let petal = blade.and_then(|blade| blade.colour);
        let (outward, anchor) = self.anchor(leaf, middle, petal, [chance.w, brightness]);

        // Unless its model has turned it, a leaf rolls about its stalk to face the light, more or less.
        let facing = if leaf.face == [0; 3] {
            outward + (Vec3A::from_vec4(chance) + Vec3A::Y * 0.3) * 0.8
        } else {
            Vec3A::from_array(leaf.face.map(f32::from))
        };
        let across = direction.cross(facing);
        let across =
            if across.length_squared() > 1e-12 { across } else { direction.any_orthonormal_vector() };
        // The root takes long, so what can be done without it is.
        let (face, width) = (across.cross(direction), across.length());
        let to_unit = 1.0 / width;
        let normal = match blade {
            Some(_) => face * to_unit.copysign(face.dot(outward + Vec3A::Y)) + 0.6 * outward,
            None => outward + face * (0.55 * to_unit).copysign(face.dot(outward) + 0.5 * width),
        };
        let (cut, aspect) = if self.is_drawn {
            (Cut::Kite, aspect * blade.map_or(0.5, |blade| blade.width))
        } else {
            (Cut::Picture, aspect)
        };
        Card::new(
            centre,
            [across * (to_unit * aspect * length_m), direction * length_m],
            normal,
            cut,
            petal.is_some(),
            anchor,
        )
    }

    /// Adds a leaf whose outline a model has drawn, as it was drawn.
    fn add_blade(&mut self, leaf: &Leaf, blade: &Blade, cards: &mut Vec<Card>) {
        let (skeleton, (chance, brightness)) = (self.skeleton, chances(leaf));
        let (outward, anchor) =
            self.anchor(leaf, skeleton.middle(leaf, 1.0).into(), blade.colour, [chance.w, brightness]);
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
                normal + 0.6 * outward,
                Cut::Triangle,
                blade.colour.is_some(),
                anchor,
            ));
        }
    }
}

/// The foliage as `count` cards, or with no count all of it, with drawn leaves as they are.
pub(super) fn build(
    skeleton: &Skeleton,
    look: &Look,
    count: Option<usize>,
    light: &CrownLight,
    sway: &[Swaying],
) -> Vec<Card> {
    let dresser = || Dresser {
        skeleton,
        look,
        light,
        sway,
        lit: (Vec3A::INFINITY, (Vec3A::Y, 1.0)),
        twig: (u32::MAX, Vec3A::ZERO, Vec3A::ZERO),
        spray: look.card_length(),
        is_drawn: look.is_drawn(),
    };
    let (aspect, mut cards) = (look.card_aspect(), Vec::new());
    if count.is_none() && look.is_drawn() {
        let mut dresser = dresser();
        for leaf in &skeleton.leaves {
            match skeleton.blade(leaf) {
                Some(blade) => dresser.add_blade(leaf, blade, &mut cards),
                None => cards.push(dresser.card(leaf, aspect, 1.0)),
            }
        }
        return cards;
    }

    let fewer = count
        .filter(|&count| count < skeleton.leaves.len())
        .map(|count| lowest_ranked(&skeleton.leaves, count));
    let kept = fewer.as_deref().unwrap_or(&skeleton.leaves);
    let enlargement = enlargement(skeleton, kept, look, light);
    // Chunks of a fixed size give the same cards on any number of threads.
    const CHUNK: usize = 128;
    let dress = |leaves: &[Leaf]| {
        let (mut dresser, mut cards) = (dresser(), [Card::zeroed(); CHUNK]);
        cards.iter_mut().zip(leaves).for_each(|(card, leaf)| *card = dresser.card(leaf, aspect, enlargement));
        cards
    };
    cards = kept.par_chunks(CHUNK).with_min_len(8).map(dress).collect::<Vec<_>>().into_flattened();
    cards.truncate(kept.len());
    cards
}

/// `count` of the leaves, in their order.
fn lowest_ranked(leaves: &[Leaf], count: usize) -> Vec<Leaf> {
    let mut ranks: Vec<u32> = leaves.iter().map(|leaf| leaf.rank.to_bits()).collect();
    let first_dropped = *ranks.select_nth_unstable(count).1;
    leaves.iter().filter(|leaf| leaf.rank.to_bits() < first_dropped).copied().collect()
}
