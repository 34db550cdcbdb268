//! The leaves of the last level: placed along a stem as children are, or in a fan at its tips.

use glam::{Quat, Vec3};

use super::curve::{ErrorDiffusion, Piece};
use super::placement::{Placement, Site};
use super::shape::WeberPennShape;
use crate::random::{Purpose, SubjectRng};
use crate::tree::skeleton::{Leaf, Segment, Skeleton, too_many};
use crate::{Error, TreePart};

/// Leaves turn toward light that comes from above and, with this weight, from outside the crown.
const OUTWARD_LIGHT: f32 = 0.7;

/// A stem of the last level, which is yet to get its leaves.
pub(super) struct Twig {
    pub key: u64,
    pub leaf_count: f32,
    pub pieces: Vec<Piece>,
    /// The index of its first segment, and the number of segments per piece.
    pub first: usize,
    pub subdivisions: usize,
    /// The fraction of it, from its base, that bears no leaves.
    pub bare_fraction: f32,
}

struct LeafBuilder<'a> {
    shape: &'a WeberPennShape,
    seed: u64,
    segments: &'a [Segment],
    leaves: Vec<Leaf>,
    /// The rounding error of the leaf counts.
    count_error: ErrorDiffusion,
}

/// The leaves of all `twigs`. They come last, so that a tree with too many is refused before any is made.
pub(super) fn place(
    shape: &WeberPennShape,
    seed: u64,
    segments: &[Segment],
    twigs: &[Twig],
) -> Result<Vec<Leaf>, Error> {
    let count: f64 = twigs.iter().map(|twig| f64::from(twig.leaf_count)).sum();
    if count > Skeleton::MAX_LEAVES as f64 {
        return Err(too_many(TreePart::Leaves));
    }
    // Rounding adds a few.
    let leaves = Vec::with_capacity((1.05 * count) as usize);
    let mut builder = LeafBuilder { shape, seed, segments, leaves, count_error: ErrorDiffusion::default() };
    twigs.iter().try_for_each(|twig| builder.add_twig(twig))?;
    Ok(builder.leaves)
}

impl LeafBuilder<'_> {
    fn add_twig(&mut self, twig: &Twig) -> Result<(), Error> {
        let &Twig { key, leaf_count: count, ref pieces, first, subdivisions, bare_fraction } = twig;
        let params = &self.shape.leaves;
        let segments = self.shape.levels[self.shape.levels.len() - 1].segments;
        let mut rng = SubjectRng::new(self.seed, Purpose::Leaves, key, 0);
        let remaining = Skeleton::MAX_LEAVES as usize - self.leaves.len();
        let mut add = |Site { segment, along, frame, .. }: Site, rng: &mut SubjectRng| {
            let light = (self.segments[segment].base.with_y(0.0).normalize_or_zero() * OUTWARD_LIGHT
                + Vec3::Y)
                .normalize();
            let upper = frame * Vec3::NEG_Z;
            let direction = frame * Vec3::Y;
            let normal = (upper * upper.dot(light).signum()).lerp(light, params.bend).normalize_or(light);
            let size_m = if params.length_variation > 0.0 {
                (params.length + params.length_variation * rng.signed()).max(0.0)
            } else {
                params.length
            };
            let leaf = Leaf::new(
                self.leaves.len(),
                segment as u32,
                along,
                direction.reject_from_normalized(normal).normalize_or(direction),
                size_m,
            );
            self.leaves.push(Leaf { stalk_length: params.stalk, ..leaf.with_normal(normal) });
        };
        if !params.fan {
            let placement = Placement {
                stance: &params.stance,
                count,
                shared_by_clones: false,
                bare_fraction,
                segment_span: 1.0,
                segments,
                first,
                subdivisions,
            };
            return placement
                .for_each_site(pieces, &mut self.count_error, &mut rng, remaining, add)
                .ok_or_else(|| too_many(TreePart::Leaves));
        }
        let tips = pieces.iter().enumerate().filter(|(_, piece)| piece.number + 1 == segments);
        let count = count.round();
        let stance = &params.stance;
        if tips.clone().count() * count as usize > remaining {
            return Err(too_many(TreePart::Leaves));
        }
        for ((index, piece), number) in
            tips.flat_map(|tip| (0..count as u32).map(move |number| (tip, number)))
        {
            let spread_deg = (stance.rotation * (number as f32 - (count - 1.0) / 2.0)
                + stance.rotation_variation * rng.signed())
                / count;
            let down = stance.down + stance.down_variation * rng.signed();
            let frame = piece.frame
                * Quat::from_rotation_z(spread_deg.to_radians())
                * Quat::from_rotation_x(down.to_radians());
            add(
                Site { segment: first + (index + 1) * subdivisions - 1, along: 1.0, position: 1.0, frame },
                &mut rng,
            );
        }
        Ok(())
    }
}
