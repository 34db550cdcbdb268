//! The curvature and splits of one stem and its clones, for a stem of length 1. No angle depends on the
//! length, so pruning only has to find a scale.

use std::f32::consts::{PI, TAU};

use glam::{Quat, Vec3};

use super::shape::{Level, WeberPennShape};
use crate::random::SubjectRng;

/// One segment of a stem or of one of its clones.
#[derive(Clone, Copy)]
pub(super) struct Piece {
    /// The index of its parent piece. It continues that piece's stem if it directly follows it in the list.
    pub parent_piece: Option<usize>,
    pub base: Vec3,
    pub frame: Quat,
    /// Its number among the stem's segments.
    pub number: u32,
    /// The fraction of the stem's children that it bears, since clones divide them.
    pub share: f32,
}

/// Error diffusion: rounds a series of numbers so that their sum is kept, by carrying each error to the next.
#[derive(Clone, Copy, Default)]
pub(super) struct ErrorDiffusion(f32);

impl ErrorDiffusion {
    pub(super) fn round(&mut self, value: f32) -> u32 {
        let whole = (value + self.0 + 0.5).max(0.0).floor();
        self.0 += value - whole;
        whole as u32
    }
}

/// The pieces of a stem of level `depth` that starts along `frame`, or `None` if there are more than `limit`.
pub(super) fn trace(
    shape: &WeberPennShape,
    depth: usize,
    frame: Quat,
    splits: &mut ErrorDiffusion,
    rng: &mut SubjectRng,
    limit: usize,
) -> Option<Vec<Piece>> {
    let level = &shape.levels[depth];
    let count = level.segments;
    let step = 1.0 / level.segments as f32;
    let helix = Quat::from_rotation_x(level.helix.to_radians());
    let coil = helix.inverse() * Quat::from_rotation_y(TAU * step) * helix;
    let mut pieces = Vec::with_capacity(count as usize);
    // Each pending clone has its first piece, and the bend per segment that compensates for its split angle.
    let mut pending = vec![(
        Piece { parent_piece: None, base: Vec3::ZERO, frame: frame * helix, number: 0, share: 1.0 },
        0.0,
    )];
    while let Some((mut piece, mut correction)) = pending.pop() {
        loop {
            if piece.number > 0 {
                let coiled = if level.helix > 0.0 { piece.frame * coil } else { piece.frame };
                piece.frame = curved_frame(
                    level,
                    coiled,
                    piece.number,
                    correction,
                    if depth >= 2 { shape.attraction } else { 0.0 },
                    rng,
                );
            }
            pieces.push(piece);
            if pieces.len() + pending.len() > limit {
                return None;
            }
            piece = Piece {
                parent_piece: Some(pieces.len() - 1),
                base: piece.base + piece.frame * Vec3::Y * step,
                number: piece.number + 1,
                ..piece
            };
            if piece.number == count {
                break;
            }
            let at_base = depth == 0 && piece.number == 1 && shape.base_splits > 0;
            let clones = if at_base { shape.base_splits } else { splits.round(level.splits) };
            if clones > 0 {
                piece.share /= (clones + 1) as f32;
                let mut make_clone = |number: u32| {
                    let (frame, angle) = split_frame(
                        level,
                        piece.frame,
                        at_base.then_some(number as f32 / (clones + 1) as f32),
                        number > 0,
                        rng,
                    );
                    (Piece { frame, ..piece }, correction - angle / (count - piece.number) as f32)
                };
                pending.extend((1..=clones).map(&mut make_clone));
                (piece, correction) = make_clone(0);
            }
        }
    }
    Some(pieces)
}

/// The frame of segment `number`, from that of the one before.
fn curved_frame(
    level: &Level,
    frame: Quat,
    number: u32,
    correction: f32,
    attraction: f32,
    rng: &mut SubjectRng,
) -> Quat {
    let segments = level.segments as f32;
    let curve = match level.curve_back {
        0.0 => level.curve,
        _ if number < level.segments.div_ceil(2) => 2.0 * level.curve,
        back => 2.0 * back,
    };
    let mut frame = frame * Quat::from_rotation_x((curve / segments).to_radians() + correction);
    if level.curve_variation > 0.0 {
        let (sin, cos) = (PI * rng.unit()).sin_cos();
        frame *= Quat::from_axis_angle(
            Vec3::new(cos, 0.0, sin),
            (level.curve_variation * rng.signed() / segments).to_radians(),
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

/// The frame of one clone of a split, and the angle by which it turned down. Base splits are spaced evenly,
/// at the fraction `turn_fraction` of a full turn. The coefficients of the divergence are the paper's.
fn split_frame(
    level: &Level,
    frame: Quat,
    turn_fraction: Option<f32>,
    diverges: bool,
    rng: &mut SubjectRng,
) -> (Quat, f32) {
    let declination = (frame * Vec3::Y).y.clamp(-1.0, 1.0).acos().to_degrees();
    let down = (level.split_angle + level.split_variation * rng.signed() - declination).max(0.0).to_radians();
    let divergence = match turn_fraction {
        Some(fraction) => 360.0 * fraction + level.split_variation * rng.signed(),
        None if diverges => {
            (20.0 + 0.75 * (30.0 + (declination - 90.0).abs()) * rng.unit().powi(2)).copysign(rng.signed())
        }
        None => 0.0,
    };
    (Quat::from_rotation_y(divergence.to_radians()) * frame * Quat::from_rotation_x(down), down)
}
