//! Replaces each flat spray by its twigs and leaves, each on a card of its own, for close views.

use glam::{Mat3A, Vec3A};
use rayon::prelude::*;

use super::TreeMesh;
use super::vertex::{Card, CardShape};
use crate::random::hash_unit;
use crate::tree::spray_atlas::{LEAF_CELL, PartKind, SprayPart, SprayParts};

/// Leaves turn this share of the way toward light that comes from above and, with the second weight, from outside the crown.
const TURN_TO_LIGHT: f32 = 0.55;
const OUTWARD_LIGHT: f32 = 0.8;

/// How far a leaf's point hangs, over its length.
const LEAF_DROOP: f32 = 0.15;

/// Each spray is cupped, twisted and arched by its own amount, up to these, and its sides hang.
const SPRAY_CURLS: Vec3A = Vec3A::new(0.6, 0.55, 0.13);
const SIDE_SHOOT_SAG: f32 = 0.9;

impl SprayParts {
    /// The parts of a card, if it is a spray that has any.
    fn of(&self, card: &Card) -> Option<&[SprayPart]> {
        let CardShape::Spray { cell, .. } = card.shape() else { return None };
        self.variants.get(usize::from(cell)).map(Vec::as_slice)
    }

    /// The number of cards that [`Self::expand`] makes of `cards`.
    pub fn count(&self, cards: &[Card]) -> usize {
        cards.iter().map(|card| self.of(card).map_or(1, <[_]>::len)).sum()
    }

    /// The parts of each of `cards` in turn. A card that has none stays as it is.
    pub fn expand(&self, cards: &[Card]) -> Vec<Card> {
        let expand_chunk = |cards: &[Card]| {
            let mut expanded = Vec::with_capacity(self.count(cards));
            for card in cards {
                match self.of(card) {
                    Some(parts) => add_parts(card, parts, self.layering, &mut expanded),
                    None => expanded.push(*card),
                }
            }
            expanded
        };
        cards.par_chunks(256).map(expand_chunk).collect::<Vec<_>>().concat()
    }
}

fn add_parts(spray: &Card, parts: &[SprayPart], layering: f32, cards: &mut Vec<Card>) {
    let [across, along] = spray.sides();
    let stalk = Vec3A::from(spray.centre) - along / 2.0;
    let frame = Mat3A::from_cols(across, along, across.cross(along).normalize_or_zero() * along.length());
    let random = |draw| 2.0 * hash_unit(stalk.element_sum().to_bits().into(), draw) - 1.0;
    let curls = Vec3A::new(random(0), random(1), random(2)) * SPRAY_CURLS;
    let sag_m = SIDE_SHOOT_SAG * (1.0 - layering) * across.length();
    let bent = |point: Vec3A| {
        let curl = curls.dot(Vec3A::new(point.x * point.x, point.x * point.y, point.y * point.y));
        frame * (point + Vec3A::Z * curl) - Vec3A::Y * (sag_m * point.x * point.x)
    };
    let light =
        (spray.outward() * (OUTWARD_LIGHT * (1.0 - 0.7 * layering)) + Vec3A::Y).normalize_or(Vec3A::Y);
    cards.extend(parts.iter().map(|part| {
        let shape = match part.kind {
            PartKind::Leaf => CardShape::Spray { cell: LEAF_CELL, is_deep: false },
            PartKind::Needles => CardShape::Needles,
            PartKind::Twig => CardShape::Twig,
        };
        let base = bent(part.base.into());
        let along = bent((part.base + part.along).into()) - base;
        let across = (frame * Vec3A::from(part.across)).reject_from_normalized(along.normalize_or_zero());
        let sides =
            if part.kind == PartKind::Leaf { turned_to(light, [across, along]) } else { [across, along] };
        spray.part(stalk + base + sides[1] / 2.0, sides, shape, part.tint.into())
    }));
}

/// A leaf's sides once it has turned on its stalk, part of the way to face the `light`.
fn turned_to(light: Vec3A, [across, along]: [Vec3A; 2]) -> [Vec3A; 2] {
    let (heading, length_m) = along.normalize_and_length();
    // A hanging leaf does not rise, and one that points at the light bends away from it.
    let heading = (heading - light * (TURN_TO_LIGHT * heading.dot(light).max(0.0)) - Vec3A::Y * LEAF_DROOP)
        .normalize_or(heading);
    let (side, width_m) = across.normalize_and_length();
    let facing_side = heading.cross(light);
    let side = side * (1.0 - TURN_TO_LIGHT).copysign(side.dot(facing_side)) + facing_side * TURN_TO_LIGHT;
    [side.reject_from_normalized(heading).normalize_or_zero() * width_m, heading * length_m]
}

impl TreeMesh {
    /// The most cards that a tree's sprays are expanded to.
    #[doc(hidden)]
    pub const MAX_SINGLE_LEAVES: usize = 2_000_000;
}
