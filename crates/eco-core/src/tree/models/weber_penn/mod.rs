//! The tree of Weber and Penn (1995), with Tovaryš's (2004) spread of children along a stem.
//!
//! Each stem seeds its random stream with a hash of its path from the trunk, and each level diffuses its own
//! rounding errors. So no level depends on those above it, and a tree can be designed level by level.

mod curve;
mod leaves;
mod placement;
mod shape;
#[cfg(test)]
mod tests;

use glam::{Quat, Vec3, Vec3Swizzles};

use self::curve::{ErrorDiffusion, Piece};
use self::leaves::Twig;
use self::placement::Placement;
pub use self::shape::{CrownShape, Envelope, Leaves, Level, Stance, WeberPennShape};
use crate::random::{Purpose, SubjectRng, mix};
use crate::tree::skeleton::{Segment, Skeleton, TubeStyle, too_many};
use crate::{Error, TreePart};

/// Stems that are shorter or thinner than these are left out.
const MIN_LENGTH_M: f32 = 5e-4;
const MIN_RADIUS_M: f32 = 2e-5;

const MAX_LENGTH_M: f32 = 1e4;

/// Random variation cannot take the tree's scale or the trunk's radius below this fraction of its mean.
const MIN_SCALE: f32 = 0.05;

/// Pruning shortens a stem by this factor until it fits, and removes it after this many tries.
const PRUNING_STEP: f32 = 0.94;
const MAX_PRUNING_STEPS: usize = 56;

/// The limit on the segments into which a stem with periodic taper is subdivided.
const MAX_SUBDIVISIONS: f32 = 600.0;

/// A stem has two random streams, for its curve and for its children. Their numbers are these plus its level.
const CURVE_STREAM: u32 = 1;
const CHILDREN_STREAM: u32 = 100;

/// 2⁶⁴ over the golden ratio.
const FIBONACCI_HASH: u64 = 0x9e37_79b9_7f4a_7c15;

/// A stem that is about to be made.
#[derive(Clone, Copy)]
struct Stem {
    depth: usize,
    key: u64,
    /// Its first segment, with no length or radius yet.
    start: Segment,
    length_m: f32,
    /// Its length over the longest that a stem of its level could have on its parent.
    relative_length: f32,
    /// Its position along its parent, from 0 to 1.
    position: f32,
    parent: Option<ParentSize>,
}

/// The sizes of a stem from which those of a child follow.
#[derive(Clone, Copy)]
struct ParentSize {
    length_m: f32,
    base_radius_m: f32,
    /// The radius where the child is attached.
    local_radius_m: f32,
}

struct Builder<'a> {
    shape: &'a WeberPennShape,
    seed: u64,
    scale_m: f32,
    segments: Vec<Segment>,
    twigs: Vec<Twig>,
    /// For each level, the rounding errors of its split counts and of its child counts.
    split_errors: [ErrorDiffusion; Level::MAX_COUNT],
    child_errors: [ErrorDiffusion; Level::MAX_COUNT],
    /// The number of segments that may still be traced. Stems that pruning removes count too.
    segment_budget: usize,
}

pub(super) fn grow(shape: &WeberPennShape, seed: u64) -> Result<Skeleton, Error> {
    if !(1..=Level::MAX_COUNT).contains(&shape.levels.len()) {
        return Err(Error::parameter(
            "levels",
            format!("has {} levels, but must have from 1 to {}", shape.levels.len(), Level::MAX_COUNT),
        ));
    }
    // The golden ratio spreads any run of seeds evenly over the range, with seed 1 in the middle.
    let size = ((seed.wrapping_sub(1).wrapping_mul(FIBONACCI_HASH) as i64) as f64 / i64::MAX as f64) as f32;
    let scale_m = (shape.scale + size * shape.scale_variation).max(MIN_SCALE * shape.scale);
    let mut builder = Builder {
        shape,
        seed,
        scale_m,
        segments: Vec::new(),
        twigs: Vec::new(),
        split_errors: Default::default(),
        child_errors: Default::default(),
        segment_budget: Skeleton::MAX_SEGMENTS,
    };

    let trunks = &shape.levels[0];
    let mut azimuth_deg = 0.0;
    for number in 0..trunks.count {
        let mut rng = SubjectRng::new(seed, Purpose::Branching, number.into(), 0);
        let extra_m = shape.extra_trunk + shape.extra_trunk_variation * rng.signed();
        let length_m = (trunks.length + trunks.length_variation * rng.signed()) * (scale_m + extra_m);
        let bearing = Quat::from_rotation_y(std::f32::consts::TAU * rng.unit());
        let base = bearing * Vec3::Z * (shape.clump_radius * rng.unit().sqrt());
        let frame = bearing * trunks.stance.child_rotation(number, 0.5, &mut azimuth_deg, &mut rng);
        builder.grow_stem(Stem {
            depth: 0,
            key: number.into(),
            start: Segment::new(None, base, frame),
            length_m,
            relative_length: 1.0,
            position: 0.0,
            parent: None,
        })?;
    }
    if builder.segments.is_empty() {
        return Err(Error::parameter(
            "levels",
            "gives no trunk; it needs a count, a length and a stoutness above zero",
        ));
    }
    let leaves = leaves::place(shape, seed, &builder.segments, &builder.twigs)?;
    let style = if shape.smooth_forks { TubeStyle::Pointed } else { TubeStyle::Straight };
    let mut skeleton = Skeleton::new(builder.segments, leaves, shape.flexibility, style);
    skeleton.set_birth_ages_by_distance();
    Ok(skeleton)
}

impl Builder<'_> {
    /// Adds a stem and, recursively, its children.
    fn grow_stem(&mut self, stem: Stem) -> Result<(), Error> {
        let shape = self.shape;
        let depth = stem.depth;
        let level = &shape.levels[depth];
        let mut rng = SubjectRng::new(self.seed, Purpose::Branching, stem.key, CURVE_STREAM + depth as u32);
        let pieces = curve::trace(
            shape,
            depth,
            stem.start.frame,
            &mut self.split_errors[depth],
            &mut rng,
            self.segment_budget,
        )
        .ok_or_else(|| too_many(TreePart::Segments))?;
        self.segment_budget -= pieces.len();
        let length_m = if depth > 0 && shape.envelope.pruning > 0.0 {
            self.pruned_length_m(&stem, &pieces)
        } else {
            stem.length_m
        }
        .min(MAX_LENGTH_M);
        let (radius_m, radius_scale) = match stem.parent {
            Some(parent) => {
                let radius_m = parent.base_radius_m * (length_m / parent.length_m).powf(shape.thinning);
                (radius_m.min(parent.local_radius_m), 1.0)
            }
            None => (
                length_m * shape.stoutness,
                (shape.trunk_girth + shape.trunk_girth_variation * rng.signed()).max(MIN_SCALE),
            ),
        };
        // A minute stem may be only the joint from which longer ones spring, as in a rush's head.
        let child_ratio =
            shape.levels.get(depth + 1).filter(|_| shape.keep_joints).map_or(1.0, |next| next.length);
        if !(length_m * child_ratio.max(1.0) > MIN_LENGTH_M && radius_m > MIN_RADIUS_M) {
            return Ok(());
        }
        let (first, subdivisions) = self.add_segments(&stem, &pieces, length_m, radius_m * radius_scale)?;

        let bare_fraction = if depth == 0 {
            shape.bole
        } else {
            stem.parent.map_or(0.0, |parent| (parent.local_radius_m / length_m).min(0.5))
        };
        let Some(next) = shape.levels.get(depth + 1) else {
            let share =
                if depth == 0 { 1.0 } else { shape.leaves.distribution.at(stem.position, &shape.envelope) };
            self.twigs.push(Twig {
                key: stem.key,
                leaf_count: shape.leaves.count as f32 * share,
                pieces,
                first,
                subdivisions,
                bare_fraction,
            });
            return Ok(());
        };
        // Limbs do not grow with the trunk's extra length.
        let nominal_length_m = if depth == 0 {
            length_m * self.scale_m / (self.scale_m + shape.extra_trunk).max(1e-3)
        } else {
            length_m
        };
        // The coefficients of the child counts and lengths are the paper's.
        let count = match depth {
            0 => next.count as f32,
            1 => (next.count as f32 * (0.2 + 0.8 * stem.relative_length * length_m / stem.length_m)).floor(),
            _ => (next.count as f32 * (1.0 - 0.5 * stem.position)).floor(),
        };
        let mut rng =
            SubjectRng::new(self.seed, Purpose::Branching, stem.key, CHILDREN_STREAM + depth as u32);
        let mut sites = Vec::new();
        let placement = Placement {
            stance: &next.stance,
            count,
            shared_by_clones: true,
            bare_fraction,
            segment_span: 1.0 - next.whorls,
            segments: level.segments,
            first,
            subdivisions,
        };
        placement
            .for_each_site(
                &pieces,
                &mut self.child_errors[depth],
                &mut rng,
                self.segment_budget,
                |site, _| sites.push(site),
            )
            .ok_or_else(|| too_many(TreePart::Segments))?;
        let shared_variation = shape.siblings_share_length.then(|| rng.signed());
        for (number, site) in (0..).zip(sites) {
            let relative_length = if depth == 0 {
                shape.crown.at((1.0 - site.position) / (1.0 - bare_fraction).max(1e-6), &shape.envelope)
            } else {
                1.0 - 0.6 * site.position
            };
            let parent = &self.segments[site.segment];
            let local_radius_m = level.radius_m(radius_m * radius_scale, length_m, site.position);
            let max_radius_m = if shape.smooth_forks { parent.radius_m } else { f32::INFINITY };
            self.grow_stem(Stem {
                depth: depth + 1,
                key: mix(stem.key, number),
                start: Segment {
                    along: site.along,
                    ..Segment::new(Some(site.segment as u32), parent.at(site.along), site.frame)
                },
                length_m: nominal_length_m
                    * relative_length
                    * (next.length
                        + next.length_variation * shared_variation.unwrap_or_else(|| rng.signed())),
                relative_length,
                position: site.position,
                parent: Some(ParentSize {
                    length_m: nominal_length_m,
                    base_radius_m: radius_m,
                    local_radius_m: local_radius_m.min(max_radius_m),
                }),
            })?;
        }
        Ok(())
    }

    /// The length to which the envelope cuts a stem back.
    fn pruned_length_m(&self, stem: &Stem, pieces: &[Piece]) -> f32 {
        let shape = self.shape;
        let step = 1.0 / self.shape.levels[stem.depth].segments as f32;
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
        let share = std::iter::successors(Some(1.0), |share| Some(share * PRUNING_STEP))
            .take(MAX_PRUNING_STEPS)
            .find(fits)
            .unwrap_or(0.0);
        stem.length_m * (1.0 - shape.envelope.pruning * (1.0 - share))
    }

    /// Adds the segments of a stem. Returns the index of the first, and the number per piece, which is more
    /// than one for periodic taper.
    fn add_segments(
        &mut self,
        stem: &Stem,
        pieces: &[Piece],
        length_m: f32,
        radius_m: f32,
    ) -> Result<(usize, usize), Error> {
        let level = &self.shape.levels[stem.depth];
        let first = self.segments.len();
        let subdivisions = if level.taper > 2.0 {
            ((2.0 * length_m / radius_m).min(MAX_SUBDIVISIONS) / level.segments as f32).ceil().max(1.0)
                as usize
        } else {
            1
        };
        self.segment_budget = self
            .segment_budget
            .checked_sub(pieces.len() * (subdivisions - 1))
            .ok_or_else(|| too_many(TreePart::Segments))?;
        let step = 1.0 / (level.segments as usize * subdivisions) as f32;
        for (index, piece) in pieces.iter().enumerate() {
            // By the pipe model, each arm of a split has its share of the cross section.
            let girth = if self.shape.smooth_forks { piece.share.sqrt() } else { 1.0 };
            for subdivision in 0..subdivisions {
                let from = (piece.number as usize * subdivisions + subdivision) as f32 * step;
                let [base_m, tip_m] =
                    [from, (from + step).min(1.0)].map(|along| level.radius_m(radius_m, length_m, along));
                let parent = if subdivision > 0 {
                    Some(self.segments.len() - 1)
                } else {
                    piece.parent_piece.map(|parent_piece| first + (parent_piece + 1) * subdivisions - 1)
                };
                let start = parent.map_or(stem.start, |parent| {
                    Segment::new(Some(parent as u32), self.segments[parent].tip(), piece.frame)
                });
                self.segments.push(Segment {
                    frame: piece.frame,
                    length_m: length_m * step,
                    radius_m: girth * base_m,
                    taper: tip_m / base_m,
                    g: stem.depth as u32,
                    w: start.parent.map_or(0, |parent| self.segments[parent as usize].w + 1),
                    continues: subdivision > 0
                        || piece.parent_piece.is_some_and(|parent_piece| parent_piece + 1 == index),
                    ..start
                });
            }
        }
        Ok((first, subdivisions))
    }
}
