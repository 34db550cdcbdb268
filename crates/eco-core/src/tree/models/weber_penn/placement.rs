//! The placement of children and leaves along a stem: their positions, down angles and rotations.

use glam::Quat;

use super::curve::{ErrorDiffusion, Piece};
use super::shape::Stance;
use crate::random::SubjectRng;

/// The greatest fraction of a stem or a segment that is still short of its end.
const ALMOST_ONE: f32 = 0.9999;

/// The greatest random shift of a child along its stem, over the spacing between children.
const POSITION_JITTER: f32 = 0.25;

/// The attachment point of one child or leaf.
pub(super) struct Site {
    pub segment: usize,
    pub along: f32,
    /// From 0 at the stem's base to 1 at its tip.
    pub position: f32,
    pub frame: Quat,
}

impl Stance {
    /// The rotation from a stem's frame to that of its child `number`, which is at the fraction `position` of
    /// the part that bears children. `azimuth_deg` comes in as the previous child's, and leaves as this
    /// one's.
    pub(super) fn child_rotation(
        &self,
        number: u32,
        position: f32,
        azimuth_deg: &mut f32,
        rng: &mut SubjectRng,
    ) -> Quat {
        let mut varied = |value: f32, variation: f32| {
            if variation > 0.0 { value + variation * rng.signed() } else { value }
        };
        let rotation = varied(self.rotation, self.rotation_variation);
        *azimuth_deg = if self.alternate {
            rotation * (1.0 - 2.0 * (number % 2) as f32)
        } else {
            (*azimuth_deg + rotation) % 360.0
        };
        let down = varied(self.down, self.down_variation) + self.down_gradient * (1.0 - 2.0 * position);
        Quat::from_rotation_y(azimuth_deg.to_radians()) * Quat::from_rotation_x(down.to_radians())
    }
}

/// How the children or the leaves of one stem are distributed along it.
pub(super) struct Placement<'a> {
    pub stance: &'a Stance,
    pub count: f32,
    /// Whether the clones of a split stem divide the count between them.
    pub shared_by_clones: bool,
    /// The fraction of the stem, from its base, that bears none.
    pub bare_fraction: f32,
    /// The fraction of each segment that they are spread over: 0 makes whorls.
    pub segment_span: f32,
    pub segments: u32,
    /// The index of the stem's first segment in the skeleton, and the number of segments per piece.
    pub first: usize,
    pub subdivisions: usize,
}

impl Placement<'_> {
    /// Calls `visit` for each site. Returns `None` if there are more than `limit`.
    pub(super) fn for_each_site(
        &self,
        pieces: &[Piece],
        errors: &mut ErrorDiffusion,
        rng: &mut SubjectRng,
        mut limit: usize,
        mut visit: impl FnMut(Site, &mut SubjectRng),
    ) -> Option<()> {
        let bare_fraction = self.bare_fraction.min(ALMOST_ONE);
        let segments = self.segments as f32;
        let fraction_of =
            |position: f32| ((position - bare_fraction) / (1.0 - bare_fraction)).clamp(0.0, 1.0);
        let cumulative = |position: f32| {
            if self.stance.spread == 1.0 {
                fraction_of(position)
            } else {
                fraction_of(position).powf(1.0 / self.stance.spread)
            }
        };
        let mut azimuth_deg = 0.0;
        let mut number = 0;
        for (index, piece) in pieces.iter().enumerate() {
            let from = (piece.number as f32 / segments).max(bare_fraction);
            let to = (piece.number + 1) as f32 / segments;
            if to <= from {
                continue;
            }
            let count = errors.round(
                self.count
                    * (cumulative(to) - cumulative(from))
                    * if self.shared_by_clones { piece.share } else { 1.0 },
            );
            limit = limit.checked_sub(count as usize)?;
            for slot in 0..count {
                let position = from
                    + (to - from) * self.segment_span * (slot as f32 + 0.5 + POSITION_JITTER * rng.signed())
                        / count as f32;
                let along = (position * segments - piece.number as f32).clamp(0.0, ALMOST_ONE)
                    * self.subdivisions as f32;
                let frame = piece.frame
                    * self.stance.child_rotation(number, fraction_of(position), &mut azimuth_deg, rng);
                visit(
                    Site {
                        segment: self.first + index * self.subdivisions + along as usize,
                        along: along.fract(),
                        position,
                        frame,
                    },
                    rng,
                );
                number += 1;
            }
        }
        Some(())
    }
}
