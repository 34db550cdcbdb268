//! Replaces each flat spray by its twigs and leaves, each on a card of its own, for close views.

use glam::{Mat3A, Vec3A};
use rayon::prelude::*;

use super::TreeMesh;
use super::vertex::{Card, CardShape};
use crate::tree::spray_atlas::{LEAF_CELL, PartKind, SprayPart, SprayParts};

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
                    Some(parts) => add_parts(card, parts, &mut expanded),
                    None => expanded.push(*card),
                }
            }
            expanded
        };
        cards.par_chunks(256).map(expand_chunk).collect::<Vec<_>>().concat()
    }
}

fn add_parts(spray: &Card, parts: &[SprayPart], cards: &mut Vec<Card>) {
    let [across, along] = spray.sides();
    let stalk = Vec3A::from(spray.centre) - along / 2.0;
    let frame = Mat3A::from_cols(across, along, across.cross(along).normalize_or_zero() * along.length());
    cards.extend(parts.iter().map(|part| {
        let shape = match part.kind {
            PartKind::Leaf => CardShape::Spray { cell: LEAF_CELL, is_deep: false },
            PartKind::Needles => CardShape::Needles,
            PartKind::Twig => CardShape::Twig,
        };
        let [centre, across, along] =
            [part.base + part.along / 2.0, part.across, part.along].map(|vector| frame * Vec3A::from(vector));
        spray.part(stalk + centre, [across, along], shape, part.tint.into())
    }));
}

impl TreeMesh {
    /// The most cards that a tree's sprays are expanded to.
    #[doc(hidden)]
    pub const MAX_SINGLE_LEAVES: usize = 2_000_000;
}
