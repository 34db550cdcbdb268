//! The course of one stem and of its forks, for a stem of length 1. No angle depends on the length, so
//! pruning only has to find a scale.

use std::f32::consts::{PI, TAU};

use glam::{Quat, Vec3};

use super::{Level, WeberPennShape};
use crate::random::Stream;

/// One segment of a stem or of one of its forks.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    /// The piece on whose tip it stands. It goes on with that one's stem if it comes next after it.
    pub after: Option<usize>,
    pub base: Vec3,
    pub frame: Quat,
    /// Its number among the stem's segments.
    pub number: u32,
    /// The share of the stem's children that it bears, since forks divide them.
    pub share: f32,
}

/// Rounds a series of numbers so that their sum is kept, by carrying each error on to the next.
#[derive(Clone, Copy, Default)]
pub(super) struct Diffusion(f32);

impl Diffusion {
    pub(super) fn round(&mut self, wanted: f32) -> u32 {
        let whole = (wanted + self.0 + 0.5).max(0.0).floor();
        self.0 += wanted - whole;
        whole as u32
    }
}

/// The pieces of a stem of level `depth` that sets out along `frame`, or nothing if there are over `most`.
pub(super) fn trace(
    shape: &WeberPennShape,
    depth: usize,
    frame: Quat,
    splits: &mut Diffusion,
    chance: &mut Stream,
    most: usize,
) -> Option<Vec<Piece>> {
    let level = &shape.levels[depth];
    let (count, step) = (level.segments, 1.0 / level.segments as f32);
    let helix = Quat::from_rotation_x(level.helix.to_radians());
    let coil = helix.inverse() * Quat::from_rotation_y(TAU * step) * helix;
    let mut pieces = Vec::with_capacity(count as usize);
    // Each fork waits with its first piece, and with the bend that takes it back to its old course.
    let mut waiting =
        vec![(Piece { after: None, base: Vec3::ZERO, frame: frame * helix, number: 0, share: 1.0 }, 0.0)];
    while let Some((mut piece, mut recovery)) = waiting.pop() {
        loop {
            if piece.number > 0 {
                let coiled = if level.helix > 0.0 { piece.frame * coil } else { piece.frame };
                piece.frame = bent(
                    level,
                    coiled,
                    piece.number,
                    recovery,
                    if depth >= 2 { shape.attraction } else { 0.0 },
                    chance,
                );
            }
            pieces.push(piece);
            if pieces.len() + waiting.len() > most {
                return None;
            }
            piece = Piece {
                after: Some(pieces.len() - 1),
                base: piece.base + piece.frame * Vec3::Y * step,
                number: piece.number + 1,
                ..piece
            };
            if piece.number == count {
                break;
            }
            let at_base = depth == 0 && piece.number == 1 && shape.base_splits > 0;
            let forks = if at_base { shape.base_splits } else { splits.round(level.splits) };
            if forks > 0 {
                piece.share /= (forks + 1) as f32;
                let mut fork = |number: u32| {
                    let (frame, angle) = forked(
                        level,
                        piece.frame,
                        at_base.then_some(number as f32 / (forks + 1) as f32),
                        number > 0,
                        chance,
                    );
                    (Piece { frame, ..piece }, recovery - angle / (count - piece.number) as f32)
                };
                waiting.extend((1..=forks).map(&mut fork));
                (piece, recovery) = fork(0);
            }
        }
    }
    Some(pieces)
}

/// The frame of segment `number`, from that of the one before.
fn bent(
    level: &Level,
    frame: Quat,
    number: u32,
    recovery: f32,
    attraction: f32,
    chance: &mut Stream,
) -> Quat {
    let segments = level.segments as f32;
    let curve = match level.curve_back {
        0.0 => level.curve,
        _ if number < level.segments.div_ceil(2) => 2.0 * level.curve,
        back => 2.0 * back,
    };
    let mut frame = frame * Quat::from_rotation_x((curve / segments).to_radians() + recovery);
    if level.curve_variation > 0.0 {
        let (sin, cos) = (PI * chance.unit()).sin_cos();
        frame *= Quat::from_axis_angle(
            Vec3::new(cos, 0.0, sin),
            (level.curve_variation * chance.signed() / segments).to_radians(),
        );
    }
    if attraction != 0.0 {
        // The cross product is as long as the sine of the angle from the vertical.
        let heading = frame * Vec3::Y;
        frame = Quat::from_scaled_axis(
            heading.cross(Vec3::Y) * (attraction * heading.y.clamp(-1.0, 1.0).acos() / segments),
        ) * frame;
    }
    frame.normalize()
}

/// The frame of one half of a fork, and the angle by which it turned down. At the base of a trunk it goes
/// `round` a share of the circle.
fn forked(
    level: &Level,
    frame: Quat,
    round: Option<f32>,
    diverges: bool,
    chance: &mut Stream,
) -> (Quat, f32) {
    let declination = (frame * Vec3::Y).y.clamp(-1.0, 1.0).acos().to_degrees();
    let down =
        (level.split_angle + level.split_variation * chance.signed() - declination).max(0.0).to_radians();
    let aside = match round {
        Some(round) => 360.0 * round + level.split_variation * chance.signed(),
        None if diverges => (20.0 + 0.75 * (30.0 + (declination - 90.0).abs()) * chance.unit().powi(2))
            .copysign(chance.signed()),
        None => 0.0,
    };
    (Quat::from_rotation_y(aside.to_radians()) * frame * Quat::from_rotation_x(down), down)
}
