//! Where the children and the leaves of a stem stand on it.

use glam::Quat;

use super::Stance;
use super::course::{Diffusion, Piece};
use crate::random::Stream;

/// Where along a stem one child or leaf stands.
pub(super) struct Site {
    pub segment: usize,
    pub along: f32,
    /// From 0 at the stem's base to 1 at its tip.
    pub place: f32,
    pub frame: Quat,
}

impl Stance {
    /// The turn from a stem's frame to that of its child `number`, which stands at the share `place` of the
    /// part that bears any. `turned` is how far round the last one was.
    pub(super) fn turn(&self, number: u32, place: f32, turned: &mut f32, chance: &mut Stream) -> Quat {
        let mut varied = |value: f32, variation: f32| {
            if variation > 0.0 { value + variation * chance.signed() } else { value }
        };
        let rotation = varied(self.rotation, self.rotation_variation);
        *turned = if self.alternate {
            rotation * (1.0 - 2.0 * (number % 2) as f32)
        } else {
            (*turned + rotation) % 360.0
        };
        let down = varied(self.down, self.down_variation) + self.down_gradient * (1.0 - 2.0 * place);
        Quat::from_rotation_y(turned.to_radians()) * Quat::from_rotation_x(down.to_radians())
    }
}

/// How the children or the leaves of one stem are shared out along it.
pub(super) struct Placing<'a> {
    pub stance: &'a Stance,
    pub count: f32,
    /// Whether the forks of the stem divide the count between them.
    pub divided: bool,
    /// The share of the stem, from its base, that bears none.
    pub bare: f32,
    /// The share of each segment that they are spread over.
    pub gathered: f32,
    pub segments: u32,
    /// The stem's first segment in the skeleton, and the number to each piece.
    pub first: usize,
    pub parts: usize,
}

impl Placing<'_> {
    /// Calls `visit` for each, or gives nothing if there are over `most`.
    pub(super) fn each(
        &self,
        pieces: &[Piece],
        errors: &mut Diffusion,
        chance: &mut Stream,
        mut most: usize,
        mut visit: impl FnMut(Site, &mut Stream),
    ) -> Option<()> {
        let (bare, segments) = (self.bare.min(0.9999), self.segments as f32);
        let share_of = |place: f32| ((place - bare) / (1.0 - bare)).clamp(0.0, 1.0);
        let before = |place: f32| {
            if self.stance.spread == 1.0 {
                share_of(place)
            } else {
                share_of(place).powf(1.0 / self.stance.spread)
            }
        };
        let (mut turned, mut number) = (0.0, 0);
        for (index, piece) in pieces.iter().enumerate() {
            let (from, to) =
                ((piece.number as f32 / segments).max(bare), (piece.number + 1) as f32 / segments);
            if to <= from {
                continue;
            }
            let count = errors.round(
                self.count * (before(to) - before(from)) * if self.divided { piece.share } else { 1.0 },
            );
            most = most.checked_sub(count as usize)?;
            for within in 0..count {
                let place = from
                    + (to - from) * self.gathered * (within as f32 + 0.5 + 0.25 * chance.signed())
                        / count as f32;
                let along = (place * segments - piece.number as f32).clamp(0.0, 0.9999) * self.parts as f32;
                let frame = piece.frame * self.stance.turn(number, share_of(place), &mut turned, chance);
                visit(
                    Site {
                        segment: self.first + index * self.parts + along as usize,
                        along: along.fract(),
                        place,
                        frame,
                    },
                    chance,
                );
                number += 1;
            }
        }
        Some(())
    }
}
