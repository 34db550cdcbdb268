//! The strand tree of Holton (1994), as reworked by Zamuda (2006).
//!
//! Each branch draws its chance from a key made of the turnings that lead to it, so editing one part
//! of a tree does not reshuffle the rest.

use glam::{Quat, Vec3};

use super::skeleton::Finish;
use super::{GroundRule, Segment, Skeleton, StrandShape, foliage};
use crate::Error;
use crate::graph::Table;
use crate::random::{Purpose, Stream, mix};

/// Length ratios above 1 compound at every fork; this keeps the result finite.
const LONGEST_SEGMENT_M: f32 = 1000.0;

/// A segment that is yet to be forked, with what its children need to know.
#[derive(Clone, Copy)]
struct Shoot {
    segment: Segment,
    strands: u32,
    /// L, which children inherit, as against the real length k_l·L.
    relative_length_m: f32,
    key: u64,
    /// Whether the ground rule has ended the branch below this segment.
    ended: bool,
}

pub(super) fn grow(shape: &StrandShape, seed: u64) -> Result<Skeleton, Error> {
    let leaf_count = u64::from(shape.strands) * u64::from(shape.leaves_per_twig);
    if leaf_count > Skeleton::MAX_LEAVES {
        return Err(Error::Limit(format!(
            "`strands` × `leaves_per_twig` makes {leaf_count} leaves, and a tree may have {}",
            Skeleton::MAX_LEAVES
        )));
    }
    let first = trunk(shape, seed);
    let count = 2 * shape.strands as usize - 1;
    let (mut segments, mut notes) = (vec![first.segment; count], vec![Note::default(); count]);
    let graphs = [
        &shape.strand_share,
        &shape.fork_angle,
        &shape.gravimorphism,
        &shape.least_length_ratio,
        &shape.greatest_length_ratio,
        &shape.length_scale,
    ]
    .map(Table::new);
    grow_limb(&Rules { shape, graphs, seed }, first, 0, &mut segments, &mut notes);
    let twigs: Vec<_> = (0..)
        .zip(&notes)
        .filter(|(_, note)| note.is_twig)
        .map(|(index, note)| (index, segments[index as usize].frame, note.key))
        .collect();
    let ((), leaves) = rayon::join(
        || schedule(&mut segments, &notes, shape.strands),
        || foliage::dress(shape, &twigs, seed),
    );
    Ok(Skeleton::new(segments, leaves, shape.flexibility, Finish::Pointed))
}

/// What decides every fork.
struct Rules<'a> {
    shape: &'a StrandShape,
    graphs: [Table<'a>; 6],
    seed: u64,
}

/// What is kept of a shoot, beside its segment.
#[derive(Clone, Copy, Default)]
struct Note {
    key: u64,
    strands: u32,
    is_twig: bool,
}

/// Fills `segments` and `notes`, which begin at `index`, with a shoot and all that it bears: the shoot, its
/// main child with all of that one's, and then its side child. S strands make 2S − 1 segments, so the place
/// of each is known beforehand, and large parts can be made at once.
fn grow_limb(rules: &Rules<'_>, shoot: Shoot, index: u32, segments: &mut [Segment], notes: &mut [Note]) {
    rayon::scope(move |scope| {
        let (mut shoot, mut index, mut segments, mut notes, mut waiting) =
            (shoot, index, segments, notes, Vec::new());
        loop {
            (segments[0], notes[0]) = (
                shoot.segment,
                Note { key: shoot.key, strands: shoot.strands, is_twig: shoot.strands == 1 && !shoot.ended },
            );
            if shoot.strands == 1 {
                let Some(next) = waiting.pop() else { break };
                (shoot, index, segments, notes) = next;
                continue;
            }
            let ([main, side], on_main) =
                (fork(rules, &shoot, index), |main: &Shoot| 2 * main.strands as usize - 1);
            let (side_index, side_segments, side_notes);
            ((segments, side_segments), (notes, side_notes)) =
                (segments[1..].split_at_mut(on_main(&main)), notes[1..].split_at_mut(on_main(&main)));
            (shoot, index, side_index) = (main, index + 1, index + 2 * main.strands);
            if side.strands > 60 {
                scope.spawn(move |_| grow_limb(rules, side, side_index, side_segments, side_notes));
            } else {
                waiting.push((side, side_index, side_segments, side_notes));
            }
        }
    });
}

/// At age t the tree has t²·S strands, and each fork adds one. The stoutest limbs fork first.
fn schedule(segments: &mut [Segment], notes: &[Note], strands: u32) {
    let forks = (0..).zip(notes).filter(|(_, note)| note.strands > 1);
    let mut forks: Vec<u64> = forks
        .map(|(index, note): (u64, _)| u64::from(!note.strands) << 44 | note.key >> 42 << 22 | index)
        .collect();
    forks.sort_unstable();
    let mut forked_at = vec![0.0; segments.len()];
    for (earlier, fork) in (2_u32..).zip(forks) {
        forked_at[fork as usize & ((1 << 22) - 1)] = (earlier as f32 / strands as f32).sqrt();
    }
    segments
        .iter_mut()
        .for_each(|segment| segment.birth = segment.parent.map_or(0.0, |parent| forked_at[parent as usize]));
}

fn trunk(shape: &StrandShape, seed: u64) -> Shoot {
    let mut chance = Stream::new(seed, Purpose::Branching, 0, 0);
    let bearing = if shape.variation > 0.0 { chance.unit() * std::f32::consts::TAU } else { 0.0 };
    let segment = Segment {
        length_m: shape.trunk_length * (1.0 + 0.3 * shape.variation * chance.signed()),
        radius_m: radius_m(shape, shape.strands),
        ..Segment::new(None, Vec3::ZERO, Quat::from_rotation_y(bearing))
    };
    Shoot { segment, strands: shape.strands, relative_length_m: 1.0, key: 1, ended: false }
}

fn radius_m(shape: &StrandShape, strands: u32) -> f32 {
    0.5 * shape.thickness * (strands as f32).sqrt()
}

/// The main and the side child of `parent`, which is segment `index`.
fn fork(rules: &Rules<'_>, parent: &Shoot, index: u32) -> [Shoot; 2] {
    let &Rules { shape, ref graphs, seed } = rules;
    let Segment { g, w, .. } = parent.segment;
    let [strand_share, fork_angle, gravimorphism, least, greatest, scale] =
        graphs.each_ref().map(|graph| graph.at(g, w));
    let mut chance = Stream::new(seed, Purpose::Branching, parent.key, 0);
    let mut vary = |amount: f32| 1.0 + amount * shape.variation * chance.signed();

    // Divide the strands. The small allowance keeps rounding error from tipping a whole number over.
    let side_share = 1.0 - strand_share.clamp(0.5, 1.0);
    let share = 1.0 - f64::from((side_share * vary(0.7)).min(0.5));
    let main = (1.0 + share * f64::from(parent.strands - 2) - 1e-4).ceil() as u32;
    let strands = [main, parent.strands - main];
    let stoutness = strands.map(|count| (count as f32 / parent.strands as f32).sqrt());

    // Share the fork angle: the thinner child turns more, and the trunk may hold its line.
    let angle = (fork_angle * vary(0.35)).clamp(-180.0, 180.0).to_radians();
    let main_angle = angle * stoutness[1];
    let held = if g == 0 { shape.straightness * main_angle } else { 0.0 };
    let turns = [held - main_angle, held + angle - main_angle];
    let stretches = [vary(0.4), vary(0.4)];

    // Bend toward the ground; the cross product's length is the sine of the angle from the vertical.
    let bend = gravimorphism.clamp(-180.0, 180.0).to_radians();
    let bent = if bend == 0.0 {
        parent.segment.frame
    } else {
        Quat::from_scaled_axis(parent.segment.heading().cross(Vec3::NEG_Y) * bend) * parent.segment.frame
    };

    // Roll, and writhe. A straight trunk writhes less.
    let roll = (shape.twist + 40.0 * shape.variation * chance.signed()).to_radians();
    let mut frame = bent * Quat::from_rotation_y(roll);
    let mut writhe = shape.writhe.to_radians();
    if g == 0 {
        writhe *= 1.0 - 0.9 * shape.straightness;
    } else {
        frame = if shape.flatness > 0.0 { levelled(frame, shape.flatness) } else { frame };
    }
    frame *= Quat::from_scaled_axis(chance.offset().with_y(0.0) * writhe);

    [0, 1].map(|side| {
        let ratio = stoutness[side].min(greatest).max(least);
        let relative_length_m = (ratio * parent.relative_length_m).clamp(0.0, LONGEST_SEGMENT_M);
        let segment = Segment {
            length_m: (scale * relative_length_m * stretches[side]).clamp(0.0, LONGEST_SEGMENT_M),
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
        meet_ground(
            shape,
            Shoot { segment, strands: strands[side], relative_length_m, key, ended: parent.ended },
        )
    })
}

/// Rolls a frame the share `flatness` of the way to the nearest roll at which it forks sideways.
fn levelled(frame: Quat, flatness: f32) -> Quat {
    let up = frame.inverse() * Vec3::Y;
    let to_level = (up.x * up.z.signum()).atan2(up.z.abs());
    frame * Quat::from_rotation_y(to_level * flatness)
}

/// Applies the ground rule. An ended branch keeps its segments, at no length, so strands are conserved.
fn meet_ground(shape: &StrandShape, mut shoot: Shoot) -> Shoot {
    let segment = &mut shoot.segment;
    let floor = shape.clearance.min(segment.base.y);
    let (heading, room) = (segment.heading(), segment.base.y - floor);
    if shoot.ended {
        segment.length_m = 0.0;
    } else if -heading.y * segment.length_m > room {
        match shape.ground {
            GroundRule::Ignore => {}
            GroundRule::End => {
                segment.length_m = room / -heading.y;
                shoot.ended = true;
            }
            GroundRule::Lie => {
                let fall = room / segment.length_m;
                let level = heading.with_y(0.0).normalize_or(Vec3::X) * (1.0 - fall * fall).max(0.0).sqrt();
                segment.frame = Quat::from_rotation_arc(heading, level.with_y(-fall)) * segment.frame;
            }
        }
    }
    shoot
}
