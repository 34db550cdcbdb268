//! The tree of Weber and Penn (1995), with Tovaryš's (2004) spread of children along a stem.
//!
//! Each stem draws its chance from a key made of its place in the tree, and each level carries its own
//! rounding errors. So no level depends on those above it, and a tree can be designed level by level.

mod course;
mod leaves;
mod placing;
mod shape;
#[cfg(test)]
mod tests;

use glam::{Quat, Vec3, Vec3Swizzles};

use self::course::{Diffusion, Piece};
use self::leaves::Twig;
use self::placing::Placing;
pub use self::shape::{CrownShape, Envelope, Leaves, Level, Stance, WeberPennShape};
use super::skeleton::{Finish, Leaf, too_many};
use super::{Segment, Skeleton};
use crate::Error;
use crate::random::{Purpose, Stream, mix};

/// Stems that are shorter or thinner than these are left out.
const LEAST_LENGTH_M: f32 = 5e-4;
const LEAST_RADIUS_M: f32 = 2e-5;

/// A stem that is about to be made.
#[derive(Clone, Copy)]
struct Stem {
    depth: usize,
    key: u64,
    /// Its first segment, but for the sizes.
    start: Segment,
    length_m: f32,
    /// Its share of the longest that a stem of its level could be on its parent.
    fullness: f32,
    /// How far along its parent it stands, from 0 to 1.
    place: f32,
    /// The length and the base radius of its parent, and the parent's radius where it stands.
    parent: Option<[f32; 3]>,
}

struct Builder<'a> {
    shape: &'a WeberPennShape,
    seed: u64,
    scale_m: f32,
    segments: Vec<Segment>,
    leaves: Vec<Leaf>,
    twigs: Vec<Twig>,
    /// For each level, the errors of its forks and of its children.
    errors: [[Diffusion; 2]; Level::MOST],
    /// The segments that may still be traced. Stems that are pruned away use some up too.
    allowance: usize,
}

pub(super) fn grow(shape: &WeberPennShape, seed: u64) -> Result<Skeleton, Error> {
    if !(1..=Level::MOST).contains(&shape.levels.len()) {
        return Err(Error::parameter(
            "levels",
            format!("has {} levels, but must have from 1 to {}", shape.levels.len(), Level::MOST),
        ));
    }
    // The golden ratio spreads any run of seeds evenly over the range, with seed 1 in the middle.
    let size =
        ((seed.wrapping_sub(1).wrapping_mul(0x9e37_79b9_7f4a_7c15) as i64) as f64 / i64::MAX as f64) as f32;
    let scale_m = (shape.scale + size * shape.scale_variation).max(0.05 * shape.scale);
    let mut builder = Builder {
        shape,
        seed,
        scale_m,
        segments: Vec::new(),
        leaves: Vec::new(),
        twigs: Vec::new(),
        errors: Default::default(),
        allowance: Skeleton::MAX_SEGMENTS,
    };

    let (trunks, mut turned) = (&shape.levels[0], 0.0);
    for number in 0..trunks.count {
        let mut chance = Stream::new(seed, Purpose::Branching, number.into(), 0);
        let extra_m = shape.extra_trunk + shape.extra_trunk_variation * chance.signed();
        let length_m = (trunks.length + trunks.length_variation * chance.signed()) * (scale_m + extra_m);
        let bearing = Quat::from_rotation_y(std::f32::consts::TAU * chance.unit());
        let base = bearing * Vec3::Z * (shape.clump_radius * chance.unit().sqrt());
        let frame = bearing * trunks.stance.turn(number, 0.5, &mut turned, &mut chance);
        builder.stem(Stem {
            depth: 0,
            key: number.into(),
            start: Segment::new(None, base, frame),
            length_m,
            fullness: 1.0,
            place: 0.0,
            parent: None,
        })?;
    }
    if builder.segments.is_empty() {
        return Err(Error::parameter(
            "levels",
            "gives no trunk; it needs a count, a length and a stoutness above zero",
        ));
    }
    builder.dress_twigs()?;
    let mut skeleton = Skeleton::new(builder.segments, builder.leaves, shape.flexibility, Finish::Exact);
    skeleton.schedule_by_distance();
    Ok(skeleton)
}

impl Builder<'_> {
    fn stem(&mut self, stem: Stem) -> Result<(), Error> {
        let (shape, depth) = (self.shape, stem.depth);
        let (level, mut chance) =
            (&shape.levels[depth], Stream::new(self.seed, Purpose::Branching, stem.key, 1 + depth as u32));
        let pieces = course::trace(
            shape,
            depth,
            stem.start.frame,
            &mut self.errors[depth][0],
            &mut chance,
            self.allowance,
        )
        .ok_or_else(|| too_many("segments"))?;
        self.allowance -= pieces.len();
        let length_m = if depth > 0 && shape.envelope.pruning > 0.0 {
            self.pruned_m(&stem, &pieces)
        } else {
            stem.length_m
        }
        .min(1e4);
        let (radius_m, girth) = match stem.parent {
            Some([parent_m, base_m, here_m]) => {
                ((base_m * (length_m / parent_m).powf(shape.thinning)).min(here_m), 1.0)
            }
            None => (
                length_m * shape.stoutness,
                (shape.trunk_girth + shape.trunk_girth_variation * chance.signed()).max(0.05),
            ),
        };
        if !(length_m > LEAST_LENGTH_M && radius_m > LEAST_RADIUS_M) {
            return Ok(());
        }
        let (first, parts) = self.lay(&stem, &pieces, length_m, radius_m * girth)?;

        let bare = if depth == 0 {
            shape.bole
        } else {
            stem.parent.map_or(0.0, |[.., here_m]| (here_m / length_m).min(0.5))
        };
        let Some(next) = shape.levels.get(depth + 1) else {
            let share =
                if depth == 0 { 1.0 } else { shape.leaves.distribution.at(stem.place, &shape.envelope) };
            self.twigs.push(Twig {
                depth,
                key: stem.key,
                leaves: shape.leaves.count as f32 * share,
                pieces,
                laid: (first, parts),
                bare,
            });
            return Ok(());
        };
        // Limbs do not grow with the trunk's extra length.
        let own_m = if depth == 0 {
            length_m * self.scale_m / (self.scale_m + shape.extra_trunk).max(1e-3)
        } else {
            length_m
        };
        let count = match depth {
            0 => next.count as f32,
            1 => (next.count as f32 * (0.2 + 0.8 * stem.fullness * length_m / stem.length_m)).floor(),
            _ => (next.count as f32 * (1.0 - 0.5 * stem.place)).floor(),
        };
        let mut chance = Stream::new(self.seed, Purpose::Branching, stem.key, 100 + depth as u32);
        let mut sites = Vec::new();
        let placing = Placing {
            stance: &next.stance,
            count,
            divided: true,
            bare,
            gathered: 1.0 - next.whorls,
            segments: level.segments,
            first,
            parts,
        };
        placing
            .each(&pieces, &mut self.errors[depth][1], &mut chance, self.allowance, |site, _| {
                sites.push(site)
            })
            .ok_or_else(|| too_many("segments"))?;
        for (number, site) in (0..).zip(sites) {
            let fullness = if depth == 0 {
                shape.crown.at((1.0 - site.place) / (1.0 - bare).max(1e-6), &shape.envelope)
            } else {
                1.0 - 0.6 * site.place
            };
            let parent = &self.segments[site.segment];
            self.stem(Stem {
                depth: depth + 1,
                key: mix(stem.key, number),
                start: Segment {
                    along: site.along,
                    ..Segment::new(Some(site.segment as u32), parent.at(site.along), site.frame)
                },
                length_m: own_m * fullness * (next.length + next.length_variation * chance.signed()),
                fullness,
                place: site.place,
                parent: Some([own_m, radius_m, level.radius_m(radius_m * girth, length_m, site.place)]),
            })?;
        }
        Ok(())
    }

    /// The length to which the envelope cuts a stem back.
    fn pruned_m(&self, stem: &Stem, pieces: &[Piece]) -> f32 {
        let (shape, step) = (self.shape, 1.0 / self.shape.levels[stem.depth].segments as f32);
        let is_inside = |point: Vec3| {
            let depth = (1.0 - point.y / self.scale_m) / (1.0 - shape.bole).max(1e-6);
            point.xz().length() < self.scale_m * shape.envelope.width * shape.envelope.at(depth)
        };
        let fits = |share: &f32| {
            pieces.iter().all(|piece| {
                is_inside(
                    stem.start.base + (piece.base + piece.frame * Vec3::Y * step) * (share * stem.length_m),
                )
            })
        };
        let share =
            std::iter::successors(Some(1.0), |share| Some(share * 0.94)).take(56).find(fits).unwrap_or(0.0);
        stem.length_m * (1.0 - shape.envelope.pruning * (1.0 - share))
    }

    /// Adds the segments of a stem. Gives the first, and how many there are to a piece: beads need several.
    fn lay(
        &mut self,
        stem: &Stem,
        pieces: &[Piece],
        length_m: f32,
        radius_m: f32,
    ) -> Result<(usize, usize), Error> {
        let (level, first) = (&self.shape.levels[stem.depth], self.segments.len());
        let parts = if level.taper > 2.0 {
            ((2.0 * length_m / radius_m).min(600.0) / level.segments as f32).ceil().max(1.0) as usize
        } else {
            1
        };
        self.allowance =
            self.allowance.checked_sub(pieces.len() * (parts - 1)).ok_or_else(|| too_many("segments"))?;
        let step = 1.0 / (level.segments as usize * parts) as f32;
        for (index, piece) in pieces.iter().enumerate() {
            for part in 0..parts {
                let from = (piece.number as usize * parts + part) as f32 * step;
                let [base_m, tip_m] =
                    [from, (from + step).min(1.0)].map(|along| level.radius_m(radius_m, length_m, along));
                let after = if part > 0 {
                    Some(self.segments.len() - 1)
                } else {
                    piece.after.map(|after| first + (after + 1) * parts - 1)
                };
                let start = after.map_or(stem.start, |after| {
                    Segment::new(Some(after as u32), self.segments[after].tip(), piece.frame)
                });
                self.segments.push(Segment {
                    frame: piece.frame,
                    length_m: length_m * step,
                    radius_m: base_m,
                    taper: tip_m / base_m,
                    g: stem.depth as u32,
                    w: start.parent.map_or(0, |parent| self.segments[parent as usize].w + 1),
                    continues: part > 0 || piece.after.is_some_and(|after| after + 1 == index),
                    ..start
                });
            }
        }
        Ok((first, parts))
    }
}
