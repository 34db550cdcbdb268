//! Crown rounding: a smooth warp that evens a crown's outline toward the ellipsoid that fits it.
//!
//! The crown's reach is measured in a few dozen directions from its centre. Each node then moves along its own
//! direction by a blend of the nearest corrections, so limbs keep their forks and small lumps remain.

use glam::{Quat, Vec3A};
use rayon::prelude::*;

use super::phyllotaxis::GOLDEN_ANGLE;
use crate::tree::skeleton::Segment;

const DIRECTIONS: usize = 56;

/// The cosines of the angles within which a tip counts toward a direction's reach, and a direction moves a node.
const MEASURED_CONE: f32 = 0.94;
const BLENDED_CONE: f32 = 0.8;

/// The height of the ellipsoid's centre, as a share of the crown's length.
const CENTRE_HEIGHT: f32 = 0.4;

/// A crown's radius over the root mean square distance of its tips from its axis.
const RADIUS_OVER_RMS: f32 = 1.6;

/// The limits on the factor by which a part of the crown moves from its centre.
const SCALE_LIMITS: [f32; 2] = [0.6, 1.6];

/// Wood of this radius, over the trunk's, does not move.
const RIGID_RADIUS: f32 = 0.85;

/// Moves the segments the fraction `rounding` of the way. No node is moved down to less than `floor_m`.
pub(super) fn round_crown(segments: &mut [Segment], rounding: f32, floor_m: f32) {
    let tips: Vec<Vec3A> = segments.iter().map(|segment| segment.tip().into()).collect();
    let mean = tips.iter().sum::<Vec3A>() / tips.len() as f32;
    let top_m = tips.iter().map(|tip| tip.y).fold(f32::MIN, f32::max);
    let base_m = tips.iter().map(|tip| tip.y).fold(f32::MAX, f32::min);
    let centre = Vec3A::new(0.5 * mean.x, base_m + CENTRE_HEIGHT * (top_m - base_m), 0.5 * mean.z);
    let variance =
        tips.iter().map(|&tip| (tip - mean).with_y(0.0).length_squared()).sum::<f32>() / tips.len() as f32;
    let radius_m = RADIUS_OVER_RMS * variance.sqrt();
    if !(radius_m > 1e-3 && top_m - base_m > 1e-3) {
        return;
    }
    let on_unit_ball = |point: Vec3A| {
        let half_length_m = if point.y > centre.y { top_m - centre.y } else { centre.y - base_m };
        ((point - centre) / Vec3A::new(radius_m, half_length_m, radius_m)).normalize_and_length()
    };
    let polar: Vec<(Vec3A, f32)> = tips.iter().map(|&tip| on_unit_ball(tip)).collect();

    // The directions are a Fibonacci lattice. The underside is only ever drawn in.
    let correction = |index: usize| {
        let y = 1.0 - (2 * index + 1) as f32 / DIRECTIONS as f32;
        let (sin, cos) = libm::sincosf(GOLDEN_ANGLE * index as f32);
        let direction = (Vec3A::new(cos, 0.0, sin) * (1.0 - y * y).sqrt()).with_y(y);
        let within = polar.iter().filter(|tip| tip.0.dot(direction) > MEASURED_CONE);
        let reach = within.map(|tip| tip.1).fold(0.0, f32::max);
        let greatest = if y < -0.5 { 1.0 } else { SCALE_LIMITS[1] };
        (direction, (1.0 / reach).clamp(SCALE_LIMITS[0], greatest) - 1.0, reach * reach + 1e-3)
    };
    let corrections: Vec<(Vec3A, f32, f32)> = (0..DIRECTIONS).into_par_iter().map(correction).collect();

    let rigid_m = RIGID_RADIUS * segments[0].radius_m.max(1e-9);
    let moved = |index: usize| {
        let (direction, distance) = polar[index];
        let mut sum = 0.0;
        let mut total = 1e-9;
        for &(sampled, correction, weight) in &corrections {
            let nearness = (sampled.dot(direction) - BLENDED_CONE).max(0.0);
            sum += nearness * nearness * weight * correction;
            total += nearness * nearness * weight;
        }
        let freedom = (1.0 - segments[index].radius_m / rigid_m).max(0.0) * (2.0 * distance).min(1.0);
        let tip = tips[index] + (tips[index] - centre) * (rounding * freedom * sum / total);
        tip.with_y(tip.y.max(tips[index].y.min(floor_m)))
    };
    let moved: Vec<Vec3A> = (0..tips.len()).into_par_iter().with_min_len(1024).map(moved).collect();
    for index in 1..segments.len() {
        let base =
            segments[index].parent.map_or(segments[index].base, |parent| segments[parent as usize].tip());
        let segment = &mut segments[index];
        segment.base = base;
        let span = glam::Vec3::from(moved[index]) - base;
        if let Some(heading) = span.try_normalize().filter(|_| segment.length_m > 0.0) {
            segment.frame =
                (Quat::from_rotation_arc(segment.heading().normalize(), heading) * segment.frame).normalize();
            segment.length_m = span.length();
        }
    }
}
