//! The strand tree of Holton (1994), as reworked by Zamuda (2006).
//!
//! Each branch seeds its random stream with a hash of its path from the trunk, so editing one part of a tree
//! does not reshuffle the rest.

mod phyllotaxis;
mod rounding;
mod shape;

use glam::{Quat, Vec3};

pub use self::shape::{Arrangement, GroundRule, StrandShape};
use crate::graph::GraphTable;
use crate::math::smoothstep;
use crate::random::{Purpose, SubjectRng, hash_unit, mix};
use crate::tree::skeleton::{Segment, Skeleton, TubeStyle};
use crate::{Error, LimitError};

/// Length ratios above 1 compound at every fork; this keeps the result finite.
const MAX_SEGMENT_LENGTH_M: f32 = 1000.0;

/// A side branch with more strands than this is grown as a parallel task.
const PARALLEL_STRANDS: u32 = 60;

/// The greatest relative change of each quantity at a `variation` of 1.
const TRUNK_LENGTH_JITTER: f32 = 0.3;
const SHARE_JITTER: f32 = 0.7;
const ANGLE_JITTER: f32 = 0.35;
const LENGTH_JITTER: f32 = 0.4;

/// The greatest change of the twist at a `variation` of 1.
const TWIST_JITTER_DEG: f32 = 40.0;

/// The fraction of the writhe that a trunk loses at a `straightness` of 1.
const TRUNK_WRITHE_DAMPING: f32 = 0.9;

/// The length of the trunk between two limbs of a whorl, over its mean length between limbs.
const WHORL_GAP: f32 = 0.2;

/// Under [`GroundRule::Avoid`]: the share of its height above its own clearance that a segment may fall; the greatest
/// relative change of that clearance at a fork; and its limits, over the species' clearance.
const MAX_FALL_SHARE: f32 = 0.5;
const CLEARANCE_JITTER: f32 = 0.4;
const CLEARANCE_LIMITS: [f32; 2] = [0.6, 2.2];

/// The share of a tree's strands in a bough. Thinner wood is tapered, and clumped.
const BOUGH_SHARE: f32 = 0.04;

/// A segment that is yet to be forked, with what its children need to know.
#[derive(Clone, Copy)]
struct Shoot {
    segment: Segment,
    strands: u32,
    /// The relative length L, which children inherit. The real length is k_l·L.
    relative_length_m: f32,
    key: u64,
    /// Whether the ground rule has ended the branch below this segment.
    ended: bool,
    /// Its own clearance, over the species'.
    clearance: f32,
}

pub(super) fn grow(shape: &StrandShape, seed: u64) -> Result<Skeleton, Error> {
    let check_leaves = |twigs: usize| {
        let leaves = twigs as u64 * u64::from(shape.leaves_per_twig);
        let limit = Skeleton::MAX_LEAVES;
        if leaves > limit { Err(LimitError::StrandLeaves { leaves, limit }) } else { Ok(()) }
    };
    check_leaves(shape.strands as usize)?;
    let first = trunk(shape, seed);
    let count = 2 * shape.strands as usize - 1;
    let mut segments = vec![first.segment; count];
    let mut infos = vec![SegmentInfo::default(); count];
    let graphs = [
        &shape.strand_share,
        &shape.fork_angle,
        &shape.gravimorphism,
        &shape.least_length_ratio,
        &shape.greatest_length_ratio,
        &shape.length_scale,
    ]
    .map(GraphTable::new);
    grow_subtree(&ForkRules { shape, graphs, seed }, first, 0, &mut segments, &mut infos);
    if shape.rounding > 0.0 {
        rounding::round_crown(&mut segments, shape.rounding, shape.clearance);
    }
    let twigs: Vec<_> = (0..)
        .zip(&infos)
        .filter(|(_, info)| info.is_twig)
        .map(|(index, info)| (index, segments[index as usize].frame, info.key))
        .collect();
    check_leaves(twigs.len())?;
    let ((), leaves) = rayon::join(
        || set_birth_ages(&mut segments, &infos, shape.strands),
        || phyllotaxis::place_leaves(shape, &twigs, seed),
    );
    Ok(Skeleton::new(segments, leaves, shape.flexibility, TubeStyle::Pointed))
}

/// The inputs that every fork reads.
struct ForkRules<'a> {
    shape: &'a StrandShape,
    graphs: [GraphTable<'a>; 6],
    seed: u64,
}

/// Per-segment data that is needed only until the leaves and birth ages are set.
#[derive(Clone, Copy, Default)]
struct SegmentInfo {
    key: u64,
    strands: u32,
    /// Whether it bears leaves.
    is_twig: bool,
}

/// Fills `segments` and `infos`, which begin at `index`, with a shoot's subtree in pre-order, main child
/// first. S strands make 2S − 1 segments, so each index is known in advance, and large subtrees are grown in
/// parallel.
fn grow_subtree(
    rules: &ForkRules<'_>,
    shoot: Shoot,
    index: u32,
    segments: &mut [Segment],
    infos: &mut [SegmentInfo],
) {
    rayon::scope(move |scope| {
        let mut shoot = shoot;
        let mut index = index;
        let mut segments = segments;
        let mut infos = infos;
        let mut pending = Vec::new();
        loop {
            segments[0] = shoot.segment;
            infos[0] = SegmentInfo {
                key: shoot.key,
                strands: shoot.strands,
                is_twig: shoot.strands <= rules.shape.leafy_strands && !shoot.ended,
            };
            if shoot.strands == 1 {
                let Some(next) = pending.pop() else { break };
                (shoot, index, segments, infos) = next;
                continue;
            }
            let [main, side] = fork(rules, &shoot, index);
            let main_count = 2 * main.strands as usize - 1;
            let (main_segments, side_segments) = segments[1..].split_at_mut(main_count);
            let (main_infos, side_infos) = infos[1..].split_at_mut(main_count);
            let side_index = index + 2 * main.strands;
            shoot = main;
            index += 1;
            segments = main_segments;
            infos = main_infos;
            if side.strands > PARALLEL_STRANDS {
                scope.spawn(move |_| grow_subtree(rules, side, side_index, side_segments, side_infos));
            } else {
                pending.push((side, side_index, side_segments, side_infos));
            }
        }
    });
}

/// Sets birth ages. At age t the tree has t²·S strands, and each fork adds one. The thickest limbs fork
/// first.
fn set_birth_ages(segments: &mut [Segment], infos: &[SegmentInfo], strands: u32) {
    // A sort key has three fields of this width: the inverted strand count, a random tie-break, and the index.
    const FIELD_BITS: u32 = 22;
    let forks = (0..).zip(infos).filter(|(_, info)| info.strands > 1);
    let mut forks: Vec<u64> = forks
        .map(|(index, info): (u64, _)| {
            u64::from(!info.strands) << (2 * FIELD_BITS)
                | info.key >> (u64::BITS - FIELD_BITS) << FIELD_BITS
                | index
        })
        .collect();
    forks.sort_unstable();
    let mut forked_at = vec![0.0; segments.len()];
    for (strands_grown, fork) in (2_u32..).zip(forks) {
        forked_at[fork as usize & ((1 << FIELD_BITS) - 1)] = (strands_grown as f32 / strands as f32).sqrt();
    }
    segments
        .iter_mut()
        .for_each(|segment| segment.birth = segment.parent.map_or(0.0, |parent| forked_at[parent as usize]));
}

fn trunk(shape: &StrandShape, seed: u64) -> Shoot {
    let mut rng = SubjectRng::new(seed, Purpose::Branching, 0, 0);
    let bearing = if shape.variation > 0.0 { rng.unit() * std::f32::consts::TAU } else { 0.0 };
    let segment = Segment {
        length_m: shape.trunk_length * (1.0 + TRUNK_LENGTH_JITTER * shape.variation * rng.signed()),
        radius_m: radius_m(shape, shape.strands),
        ..Segment::new(None, Vec3::ZERO, Quat::from_rotation_y(bearing))
    };
    Shoot { segment, strands: shape.strands, relative_length_m: 1.0, key: 1, ended: false, clearance: 1.0 }
}

fn radius_m(shape: &StrandShape, strands: u32) -> f32 {
    let pipes_m = 0.5 * shape.thickness * (strands as f32).sqrt();
    let of_bough = strands as f32 / (BOUGH_SHARE * shape.strands as f32);
    if shape.taper == 0.0 || of_bough >= 1.0 {
        pipes_m
    } else {
        pipes_m * libm::powf(of_bough, 0.5 * shape.taper)
    }
}

/// The factor on the length of a branch's segment. Clumping lengthens the boughs, and shortens all that they bear.
fn clumping_scale(shape: &StrandShape, strands: u32) -> f32 {
    if shape.clumping == 0.0 {
        return 1.0;
    }
    let size = libm::logf(strands as f32 / (BOUGH_SHARE * shape.strands as f32));
    1.0 + shape.clumping * (1.2 * smoothstep(-2.6, -1.2, size) - 0.55 - 0.65 * smoothstep(-0.3, 1.0, size))
}

/// The main and the side child of `parent`, which is segment `index`.
fn fork(rules: &ForkRules<'_>, parent: &Shoot, index: u32) -> [Shoot; 2] {
    let &ForkRules { shape, ref graphs, seed } = rules;
    let Segment { g, w, .. } = parent.segment;
    let [strand_share, fork_angle, gravimorphism, min_ratio, max_ratio, scale] =
        graphs.each_ref().map(|graph| graph.at(g, w));
    let mut rng = SubjectRng::new(seed, Purpose::Branching, parent.key, 0);
    let mut vary = |amount: f32| 1.0 + amount * shape.variation * rng.signed();

    // Divide the strands. The epsilon keeps rounding error from pushing a whole number up to the next.
    let side_share = 1.0 - strand_share.clamp(0.5, 1.0);
    let share = 1.0 - f64::from((side_share * vary(SHARE_JITTER)).min(0.5));
    let main = (1.0 + share * f64::from(parent.strands - 2) - 1e-4).ceil() as u32;
    let strands = [main, parent.strands - main];
    let radius_ratios = strands.map(|count| (count as f32 / parent.strands as f32).sqrt());

    // Divide the fork angle: the thinner child turns more, and `straightness` cancels the trunk's turn.
    let angle = (fork_angle * vary(ANGLE_JITTER)).clamp(-180.0, 180.0).to_radians();
    let main_angle = angle * radius_ratios[1];
    let straightening = if g == 0 { shape.straightness * main_angle } else { 0.0 };
    let turns = [straightening - main_angle, straightening + angle - main_angle];
    let length_jitter = [vary(LENGTH_JITTER), vary(LENGTH_JITTER)];

    // Gravimorphism: bend toward the ground. The cross product's length is the sine of the angle from the
    // vertical.
    let bend = gravimorphism.clamp(-180.0, 180.0).to_radians();
    let bent = if bend == 0.0 {
        parent.segment.frame
    } else {
        Quat::from_scaled_axis(parent.segment.heading().cross(Vec3::NEG_Y) * bend) * parent.segment.frame
    };

    // Phototropism: turn away from the trunk's axis.
    let bent = if shape.outward == 0.0 || g == 0 {
        bent
    } else {
        let away = parent.segment.tip().with_y(0.0).normalize_or_zero();
        Quat::from_scaled_axis(parent.segment.heading().cross(away) * shape.outward.to_radians()) * bent
    };

    // Roll by the phyllotactic angle, and add a random bend, which is smaller on a straight trunk.
    let roll = (shape.twist + TWIST_JITTER_DEG * shape.variation * rng.signed()).to_radians();
    let mut frame = bent * Quat::from_rotation_y(roll);
    let mut writhe = shape.writhe.to_radians();
    if g == 0 {
        writhe *= 1.0 - TRUNK_WRITHE_DAMPING * shape.straightness;
    } else {
        frame = if shape.flatness > 0.0 { roll_toward_horizontal(frame, shape.flatness) } else { frame };
    }
    frame *= Quat::from_scaled_axis(rng.offset().with_y(0.0) * writhe);

    [0, 1].map(|side| {
        let ratio = if shape.length_power == 0.5 {
            radius_ratios[side]
        } else {
            libm::powf(radius_ratios[side], 2.0 * shape.length_power)
        };
        let ratio = ratio.min(max_ratio).max(min_ratio);
        let relative_length_m = (ratio * parent.relative_length_m).clamp(0.0, MAX_SEGMENT_LENGTH_M);
        let scale = scale
            * if g == 0 && side == 0 {
                whorl_spacing(shape.whorl, w)
            } else {
                clumping_scale(shape, strands[side])
            };
        let segment = Segment {
            length_m: (scale * relative_length_m * length_jitter[side]).clamp(0.0, MAX_SEGMENT_LENGTH_M),
            radius_m: radius_m(shape, strands[side]),
            g: g + side as u32,
            w: w + 1,
            continues: side == 0,
            ..Segment::new(
                Some(index),
                parent.segment.tip(),
                (frame * Quat::from_rotation_z(turns[side])).normalize(),
            )
        };
        let key = mix(parent.key, side as u64);
        apply_ground_rule(shape, Shoot { segment, strands: strands[side], relative_length_m, key, ..*parent })
    })
}

/// The factor on the trunk's length above its fork `w`. Its mean over a whorl is 1.
fn whorl_spacing(whorl: u32, w: u32) -> f32 {
    if (w + 1).is_multiple_of(whorl) { whorl as f32 - WHORL_GAP * (whorl - 1) as f32 } else { WHORL_GAP }
}

/// Plagiotropism: rolls a frame the fraction `flatness` of the way to the nearest roll at which it forks
/// horizontally.
fn roll_toward_horizontal(frame: Quat, flatness: f32) -> Quat {
    let up = frame.inverse() * Vec3::Y;
    let to_level = (up.x * up.z.signum()).atan2(up.z.abs());
    frame * Quat::from_rotation_y(to_level * flatness)
}

/// Applies the ground rule. An ended branch keeps its segments, at no length, so strands are conserved.
fn apply_ground_rule(shape: &StrandShape, mut shoot: Shoot) -> Shoot {
    let segment = &mut shoot.segment;
    let heading = segment.heading();
    let headroom_m = if shape.ground == GroundRule::Avoid {
        let [least, greatest] = CLEARANCE_LIMITS;
        let jitter = 1.0 + CLEARANCE_JITTER * (2.0 * hash_unit(shoot.key, 0) - 1.0);
        shoot.clearance = (shoot.clearance * jitter).clamp(least, greatest);
        // It is negative for a branch that is too low, which then rises.
        MAX_FALL_SHARE * (segment.base.y - shape.clearance * shoot.clearance).max(-segment.length_m)
    } else {
        segment.base.y - shape.clearance.min(segment.base.y)
    };
    if shoot.ended {
        segment.length_m = 0.0;
    } else if -heading.y * segment.length_m > headroom_m {
        match shape.ground {
            GroundRule::Ignore => {}
            GroundRule::End => {
                segment.length_m = headroom_m / -heading.y;
                shoot.ended = true;
            }
            GroundRule::Lie | GroundRule::Avoid => {
                let fall = headroom_m / segment.length_m;
                let level = heading.with_y(0.0).normalize_or(Vec3::X) * (1.0 - fall * fall).max(0.0).sqrt();
                segment.frame = Quat::from_rotation_arc(heading, level.with_y(-fall)) * segment.frame;
            }
        }
    }
    shoot
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::graph::GraphPair;
    use crate::tree::assertions::{assert_less, assert_near};

    fn even_crown() -> StrandShape {
        let least_length_ratio = GraphPair::constant(0.0);
        StrandShape {
            strands: 2500,
            length_power: 0.22,
            least_length_ratio,
            variation: 0.4,
            ..StrandShape::default()
        }
    }

    #[test]
    fn taper_thins_the_twigs_and_not_the_trunk() {
        // A bough of 100 strands is ten twigs thick, so at a taper of 0.5 a twig is √10 times thinner.
        let tree = grow(&StrandShape { taper: 0.5, thickness: 0.02, ..even_crown() }, 1).unwrap();
        let thinnest_m = tree.segments.iter().map(|segment| segment.radius_m).fold(f32::MAX, f32::min);
        assert_near(tree.segments[0].radius_m, 0.5, 1e-5);
        assert_near(thinnest_m, 0.01 / 10_f32.sqrt(), 1e-6);
    }

    #[test]
    fn clumping_leaves_more_of_a_crown_empty() {
        // The cells that hold a leaf, in a grid of 16³ round the tree.
        let filled_cells = |clumping| {
            let tree = grow(&StrandShape { clumping, ..even_crown() }, 1).unwrap();
            let (low, high) = tree.bounds();
            let cell = |leaf| ((tree.stalk(leaf) - low) / (high - low) * 16.0).as_ivec3();
            tree.leaves.iter().map(cell).collect::<std::collections::HashSet<_>>().len() as f32
        };
        assert_less(filled_cells(1.0), 0.8 * filled_cells(0.0));
    }
}
