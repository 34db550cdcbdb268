//! The rings of one stem's tube: at its forks, along the spline between them, and no more than show.

use std::ops::Range;

use glam::Vec3A;

use super::skin::Ring;
use crate::tree::Skeleton;
use crate::tree::skeleton::Finish;

const SHORTEST_M: f32 = 1e-4;

/// Wood whose radius is under this many errors is too thin for a kink to show, and too plentiful to spend rings on.
pub(super) const TWIG: f32 = 2.5;

/// The ends of a stem's segments, leaving out those of no length.
pub(super) fn list_forks(skeleton: &Skeleton, stem: Range<usize>, error_m: f32, forks: &mut Vec<Ring>) {
    let (segments, first) = (&skeleton.segments, &skeleton.segments[stem.start]);
    // A branch swells into a collar where it leaves its parent.
    let parent = first.parent.map(|parent| &segments[parent as usize]).filter(|parent| !parent.is_gap);
    let widest_m = parent.map_or(1.08 * first.radius_m, |parent| 0.92 * parent.radius_m);
    let radius_m = match skeleton.finish {
        Finish::Pointed => (1.3 * first.radius_m).min(widest_m),
        Finish::Rounded => (1.3 * first.radius_m).min(widest_m).max(first.radius_m),
        Finish::Exact => first.radius_m,
    };
    forks.clear();
    forks.push(Ring { centre: first.base.into(), radius_m, flare: 0.0, segment: stem.start, along: 0.0 });
    for (index, segment) in
        stem.clone().zip(&segments[stem]).filter(|(_, segment)| segment.length_m > SHORTEST_M)
    {
        forks.push(Ring {
            centre: segment.tip().into(),
            radius_m: segment.radius_m * segment.taper,
            flare: 0.0,
            segment: index,
            along: 1.0,
        });
    }
    // A blunt end is a dome. On a stem that is too thin for that to show, the last segment is the point.
    let end = forks[forks.len() - 1];
    if skeleton.finish != Finish::Pointed && forks.len() > 1 && end.radius_m > 2.0 * error_m {
        let dome = |out: f32, girth: f32| Ring {
            centre: end.centre + Vec3A::from(segments[end.segment].heading()) * (out * end.radius_m),
            radius_m: girth * end.radius_m,
            ..end
        };
        forks.extend([dome(0.55, 0.7), dome(0.85, 0.0)]);
    }
}

/// Lays rings along a Hermite spline through the forks.
pub(super) fn trace(forks: &[Ring], error_m: f32, flare: f32, curved: bool, rings: &mut Vec<Ring>) {
    let flare_height_m = 1.3 * forks[0].radius_m;
    let chord = |index: usize| forks[index + 1].centre - forks[index].centre;
    // Weighted by length, so that a sprouting segment turns its parent's end by degrees.
    let tangent = |index: usize| {
        let (before, after) = (chord(index.saturating_sub(1)), chord(index.min(forks.len() - 2)));
        (before + after).normalize_or(after.normalize_or(Vec3A::Y))
    };
    rings.clear();
    rings.push(Ring { flare, ..forks[0] });
    let (mut leaving, mut travelled_m) = (tangent(0), 0.0);
    for index in 0..forks.len() - 1 {
        let (from, to, arriving) = (forks[index], forks[index + 1], tangent(index + 1));
        let span = chord(index);
        let length_m = span.length();
        let (bend_from, bend_to) = if curved {
            (leaving * length_m - span, arriving * length_m - span)
        } else {
            (Vec3A::ZERO, Vec3A::ZERO)
        };
        let bulge_m = 0.15 * (bend_from.length() + bend_to.length());
        let most = if to.radius_m < TWIG * error_m { 1.0 } else { 5.0 };
        let steps = (bulge_m / error_m).sqrt().clamp(1.0, most).round();
        let mut t = 0.0;
        while t < 1.0 {
            let here_m = travelled_m + t * length_m;
            let in_flare = flare > 0.0 && here_m < 4.0 * flare_height_m;
            let step = if in_flare {
                ((0.2 * flare_height_m + 0.45 * here_m) / length_m).min(1.0 / steps)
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
        (leaving, travelled_m) = (arriving, travelled_m + length_m);
    }
}

/// Drops each ring that lies within `error_m` of the straight tube between its kept neighbours.
pub(super) fn thin_out(rings: &mut Vec<Ring>, error_m: f32) {
    const LONGEST_RUN: usize = 64;
    let girth = |ring: &Ring| ring.radius_m * (1.0 + ring.flare);
    let last = rings.len() - 1;
    let (mut kept, mut since) = (0, 0);
    for index in 1..last {
        let (from, to) = (rings[kept], rings[index + 1]);
        let span = to.centre - from.centre;
        let to_girth = if index + 1 == last { 0.0 } else { girth(&to) };
        let strays = |ring: &Ring| {
            let t =
                ((ring.centre - from.centre).dot(span) / span.length_squared().max(1e-12)).clamp(0.0, 1.0);
            let off_girth = (girth(&from) + (to_girth - girth(&from)) * t - girth(ring)).abs();
            ring.centre.distance(from.centre + span * t) + off_girth > error_m
        };
        let crowded = index - since > LONGEST_RUN && error_m < girth(&from);
        if crowded || rings[(since + 1).max(index.saturating_sub(LONGEST_RUN))..=index].iter().any(strays) {
            kept += 1;
            rings[kept] = rings[index];
            since = index;
        }
    }
    rings[kept + 1] = rings[last];
    rings.truncate(kept + 2);
}
