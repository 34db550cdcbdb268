//! The rings of one stem's tube: placed at its nodes, subdivided along a spline between them, and then
//! simplified to a tolerance.

use std::ops::Range;

use glam::Vec3A;

use super::tessellation::Ring;
use crate::random::hash_unit;
use crate::tree::skeleton::{Skeleton, StemEnd, TubeStyle};

const MIN_SEGMENT_LENGTH_M: f32 = 1e-4;

/// Wood that is thinner than this is not subdivided: its kinks hardly show, and there is a lot of it. Gnarled wood
/// is curved further out.
pub(super) fn twig_radius_m(error_m: f32, gnarl: Option<f32>) -> f32 {
    error_m * if gnarl > Some(0.0) { 1.2 } else { 2.5 }
}

/// The radius of a branch collar over that of its branch, and its limit over that of the parent.
const COLLAR_SWELL: f32 = 1.3;
const MAX_COLLAR_OVER_PARENT: f32 = 0.92;

/// The radius at the base of a stem with no parent, over that of its first segment.
const BASE_SWELL: f32 = 1.08;

/// The height over which root flare falls by a factor of e, in trunk radii.
const FLARE_HEIGHT: f32 = 1.3;

/// The greatest distance of a Hermite curve from its chord, over its tangents' differences from the chord.
const HERMITE_BULGE: f32 = 0.15;

/// The greatest random turn of a limb's spline at a node, in radians, at a `gnarl` of 1.
const GNARL_TURN: f32 = 0.16;

const MAX_STEPS_PER_SEGMENT: f32 = 5.0;

/// Fills `nodes` with a ring at each end of a stem's segments, skipping those of no length.
pub(super) fn node_rings(skeleton: &Skeleton, stem: Range<usize>, error_m: f32, nodes: &mut Vec<Ring>) {
    let segments = &skeleton.segments;
    let first = &skeleton.segments[stem.start];
    // A branch swells into a collar where it leaves its parent.
    let parent = first.parent.map(|parent| &segments[parent as usize]).filter(|parent| !parent.is_gap);
    let max_radius_m =
        parent.map_or(BASE_SWELL * first.radius_m, |parent| MAX_COLLAR_OVER_PARENT * parent.radius_m);
    let radius_m = match skeleton.tube_style {
        TubeStyle::Pointed => (COLLAR_SWELL * first.radius_m).min(max_radius_m),
        TubeStyle::Rounded => (COLLAR_SWELL * first.radius_m).min(max_radius_m).max(first.radius_m),
        TubeStyle::Straight => first.radius_m,
    };
    nodes.clear();
    nodes.push(Ring { centre: first.base.into(), radius_m, flare: 0.0, segment: stem.start, along: 0.0 });
    for (index, segment) in
        stem.clone().zip(&segments[stem]).filter(|(_, segment)| segment.length_m > MIN_SEGMENT_LENGTH_M)
    {
        nodes.push(Ring {
            centre: segment.tip().into(),
            radius_m: segment.radius_m * segment.taper,
            flare: 0.0,
            segment: index,
            along: 1.0,
        });
    }
    // A blunt end is a dome, and a severed one is flat. On a stem that is too thin for that to show, the last segment is the point.
    let end = nodes[nodes.len() - 1];
    let is_severed = segments[end.segment].end != StemEnd::Grown && end.radius_m > 0.5 * error_m;
    let is_blunt = skeleton.tube_style != TubeStyle::Pointed && end.radius_m > 2.0 * error_m;
    if nodes.len() > 1 && (is_severed || is_blunt) {
        let dome = |out: f32, radius: f32| Ring {
            centre: end.centre + Vec3A::from(segments[end.segment].heading()) * (out * end.radius_m),
            radius_m: radius * end.radius_m,
            ..end
        };
        nodes.extend(if is_severed {
            [dome(0.04, 0.9), dome(0.06, 0.0)]
        } else {
            [dome(0.55, 0.7), dome(0.85, 0.0)]
        });
    }
}

/// Fills `rings` by adaptive subdivision of a Hermite spline through the nodes, with extra rings in the root
/// flare. With no `gnarl` the spans are straight.
pub(super) fn subdivide(nodes: &[Ring], error_m: f32, flare: f32, gnarl: Option<f32>, rings: &mut Vec<Ring>) {
    let flare_height_m = FLARE_HEIGHT * nodes[0].radius_m;
    let chord = |index: usize| nodes[index + 1].centre - nodes[index].centre;
    // Weighted by length, so that a sprouting segment turns its parent's end gradually.
    let tangent = |index: usize| {
        let before = chord(index.saturating_sub(1));
        let after = chord(index.min(nodes.len() - 2));
        let random =
            Vec3A::from_array([0, 1, 2].map(|axis| hash_unit(nodes[index].segment as u64, axis) - 0.5));
        let thinness = 1.0 + (10.0 * error_m / nodes[index].radius_m).min(1.5);
        let turn = if index == 0 { 0.0 } else { 2.0 * GNARL_TURN * thinness * gnarl.unwrap_or(0.0) };
        ((before + after).normalize_or(after.normalize_or(Vec3A::Y)) + random * turn).normalize_or(Vec3A::Y)
    };
    rings.clear();
    rings.push(Ring { flare, ..nodes[0] });
    let mut start_tangent = tangent(0);
    let mut travelled_m = 0.0;
    for index in 0..nodes.len() - 1 {
        let from = nodes[index];
        let to = nodes[index + 1];
        let end_tangent = tangent(index + 1);
        let span = chord(index);
        let length_m = span.length();
        let (bend_from, bend_to) = if gnarl.is_some() {
            (start_tangent * length_m - span, end_tangent * length_m - span)
        } else {
            (Vec3A::ZERO, Vec3A::ZERO)
        };
        let bulge_m = HERMITE_BULGE * (bend_from.length() + bend_to.length());
        let max_steps = if to.radius_m < twig_radius_m(error_m, gnarl) { 1.0 } else { MAX_STEPS_PER_SEGMENT };
        let steps = (bulge_m / error_m).sqrt().clamp(1.0, max_steps).round();
        let mut t = 0.0;
        while t < 1.0 {
            let here_m = travelled_m + t * length_m;
            let in_flare = flare > 0.0 && here_m < 4.0 * flare_height_m;
            let step = if in_flare {
                ((0.08 * flare_height_m + 0.45 * here_m) / length_m).min(1.0 / steps)
            } else {
                1.0 / steps
            };
            t = if t + step.max(1e-3) > 1.0 - 0.3 * step { 1.0 } else { t + step.max(1e-3) };
            rings.push(Ring {
                centre: from.centre + span * t + (bend_from * (1.0 - t) - bend_to * t) * (t * (1.0 - t)),
                radius_m: from.radius_m + (to.radius_m - from.radius_m) * t,
                flare: if flare > 0.0 {
                    flare * (-(travelled_m + t * length_m) / flare_height_m).exp()
                } else {
                    0.0
                },
                segment: to.segment,
                along: if to.segment == from.segment && index > 0 { 1.0 } else { t },
            });
        }
        start_tangent = end_tangent;
        travelled_m += length_m;
    }
}

/// Polyline simplification: drops each ring that lies within `error_m` of the straight tube between its kept
/// neighbours.
pub(super) fn simplify(rings: &mut Vec<Ring>, error_m: f32) {
    const MAX_RUN: usize = 64;
    let radius = |ring: &Ring| ring.radius_m * (1.0 + ring.flare);
    let last = rings.len() - 1;
    let mut kept = 0;
    let mut last_kept = 0;
    for index in 1..last {
        let from = rings[kept];
        let to = rings[index + 1];
        let span = to.centre - from.centre;
        let to_radius = if index + 1 == last { 0.0 } else { radius(&to) };
        let exceeds_error = |ring: &Ring| {
            let t =
                ((ring.centre - from.centre).dot(span) / span.length_squared().max(1e-12)).clamp(0.0, 1.0);
            let radius_error = (radius(&from) + (to_radius - radius(&from)) * t - radius(ring)).abs();
            ring.centre.distance(from.centre + span * t) + radius_error > error_m
        };
        let run_too_long = index - last_kept > MAX_RUN && error_m < radius(&from);
        if run_too_long
            || rings[(last_kept + 1).max(index.saturating_sub(MAX_RUN))..=index].iter().any(exceeds_error)
        {
            kept += 1;
            rings[kept] = rings[index];
            last_kept = index;
        }
    }
    rings[kept + 1] = rings[last];
    rings.truncate(kept + 2);
}

/// Inserts a ring at each of `distances_m` along the tube, which must rise, unless another is within `gap_m` of it.
pub(super) fn insert(rings: &mut Vec<Ring>, distances_m: impl Iterator<Item = f32>, gap_m: f32) {
    let mut index = 0;
    let mut travelled_m = 0.0;
    for distance_m in distances_m {
        while let Some(next) = rings.get(index + 1) {
            let span_m = rings[index].centre.distance(next.centre);
            let into_m = distance_m - travelled_m;
            if into_m < span_m {
                if into_m > gap_m && span_m - into_m > gap_m {
                    rings.insert(index + 1, rings[index].toward(next, into_m / span_m));
                }
                break;
            }
            travelled_m += span_m;
            index += 1;
        }
    }
}

/// Splits long spans of wood that is thicker than `min_radius_m`, into parts of about `span_radii`, so that its section
/// and its tint can vary.
pub(super) fn refine(rings: &mut Vec<Ring>, min_radius_m: f32, span_radii: f32) {
    for index in (1..rings.len() - 1).rev() {
        let from = rings[index - 1];
        let to = rings[index];
        if to.radius_m > min_radius_m {
            let parts = (from.centre.distance(to.centre) / (span_radii * from.radius_m)).min(64.0) as u32;
            rings.splice(index..index, (1..parts).map(|part| from.toward(&to, part as f32 / parts as f32)));
        }
    }
}
