//! The leaves of the last level: along a stem as children would stand, or in a fan at its tips.

use glam::{Quat, Vec3};

use super::Builder;
use super::course::Piece;
use super::placing::{Placing, Site};
use crate::Error;
use crate::random::{Purpose, Stream};
use crate::tree::Skeleton;
use crate::tree::skeleton::{Leaf, too_many};

/// A stem of the last level, which is yet to get its leaves.
pub(super) struct Twig {
    pub depth: usize,
    pub key: u64,
    pub leaves: f32,
    pub pieces: Vec<Piece>,
    /// Its first segment, and how many there are to a piece.
    pub laid: (usize, usize),
    pub bare: f32,
}

impl Builder<'_> {
    /// Leaves come last, so that a tree with too many is refused before any is made.
    pub(super) fn dress_twigs(&mut self) -> Result<(), Error> {
        let leaves: f64 = self.twigs.iter().map(|twig| f64::from(twig.leaves)).sum();
        if leaves > Skeleton::MAX_LEAVES as f64 {
            return Err(too_many("leaves"));
        }
        self.leaves.reserve((1.05 * leaves) as usize);
        std::mem::take(&mut self.twigs).into_iter().try_for_each(|twig| self.dress(twig))
    }

    fn dress(
        &mut self,
        Twig { depth, key, leaves: count, pieces, laid: (first, parts), bare }: Twig,
    ) -> Result<(), Error> {
        let (own, segments) = (&self.shape.leaves, self.shape.levels[depth].segments);
        let (mut chance, room) = (
            Stream::new(self.seed, Purpose::Leaves, key, 0),
            Skeleton::MAX_LEAVES as usize - self.leaves.len(),
        );
        let mut add = |Site { segment, along, frame, .. }: Site, chance: &mut Stream| {
            // The blade turns toward the light, which comes from outside and from above.
            let light =
                (self.segments[segment].base.with_y(0.0).normalize_or_zero() * 0.7 + Vec3::Y).normalize();
            let (upper, direction) = (frame * Vec3::NEG_Z, frame * Vec3::Y);
            let face = (upper * upper.dot(light).signum()).lerp(light, own.bend).normalize_or(light);
            let size_m = if own.length_variation > 0.0 {
                (own.length + own.length_variation * chance.signed()).max(0.0)
            } else {
                own.length
            };
            let leaf = Leaf::new(
                self.leaves.len(),
                segment as u32,
                along,
                direction.reject_from_normalized(face).normalize_or(direction),
                size_m,
            );
            self.leaves.push(Leaf { gap: own.stalk, ..leaf.facing(face) });
        };
        if !own.fan {
            let placing = Placing {
                stance: &own.stance,
                count,
                divided: false,
                bare,
                gathered: 1.0,
                segments,
                first,
                parts,
            };
            return placing
                .each(&pieces, &mut self.errors[depth][1], &mut chance, room, add)
                .ok_or_else(|| too_many("leaves"));
        }
        let (tips, count, stance) = (
            pieces.iter().enumerate().filter(|(_, piece)| piece.number + 1 == segments),
            count.round(),
            &own.stance,
        );
        if tips.clone().count() * count as usize > room {
            return Err(too_many("leaves"));
        }
        for ((index, piece), number) in
            tips.flat_map(|tip| (0..count as u32).map(move |number| (tip, number)))
        {
            let aside = (stance.rotation * (number as f32 - (count - 1.0) / 2.0)
                + stance.rotation_variation * chance.signed())
                / count;
            let down = stance.down + stance.down_variation * chance.signed();
            let frame = piece.frame
                * Quat::from_rotation_z(aside.to_radians())
                * Quat::from_rotation_x(down.to_radians());
            add(
                Site { segment: first + (index + 1) * parts - 1, along: 1.0, place: 1.0, frame },
                &mut chance,
            );
        }
        Ok(())
    }
}
