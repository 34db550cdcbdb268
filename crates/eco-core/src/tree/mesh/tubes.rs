//! Wood as one closed tube a stem.
//!
//! A tube follows a spline through the stem's forks, and carries its frame along by parallel transport,
//! so it neither pinches nor twists. A side branch starts on its parent's axis, which hides the joint.
//! One tolerance in metres decides the sides of a ring, the rings of a bend and which twigs are kept.

use std::f32::consts::{PI, TAU};
use std::ops::Range;

use glam::{Quat, Vec3};

use super::crown_light::CrownLight;
use super::sway::Sway;
use super::{Anchor, Mesh, Vertex};
use crate::tree::skeleton::Finish;
use crate::tree::{Look, Segment, Skeleton, smoothstep};

const SHORTEST_M: f32 = 1e-4;

#[derive(Clone, Copy)]
pub(super) struct Tolerance {
    /// How far the mesh may stray from the true surface, over the trunk's radius.
    error: f32,
    /// The thinnest stem that is kept, over the trunk's radius.
    thinnest: f32,
}

impl Tolerance {
    pub(super) const FULL: Self = Self { error: 0.016, thinnest: 0.0 };

    /// Whether the stem that begins with `first` is kept.
    fn keeps(self, first: &Segment, skeleton: &Skeleton) -> bool {
        first.radius_m > self.thinnest * skeleton.trunk_radius_m()
    }

    fn coarser(by: f32) -> Self {
        Self { error: Self::FULL.error * by, thinnest: (0.006 * by).min(0.99) }
    }
}

/// A cross section of a tube. The last of a stem is its point.
#[derive(Clone, Copy)]
struct Ring {
    centre: Vec3,
    radius_m: f32,
    /// How far the roots swell the ring, over its radius.
    flare: f32,
    segment: usize,
    along: f32,
}

/// The number of triangles that [`build`] makes.
pub(super) fn count(skeleton: &Skeleton, look: &Look, tolerance: Tolerance) -> usize {
    let mut triangles = 0;
    each_tube(skeleton, look, tolerance, |rings, sides| triangles += 2 * sides * (rings.len() - 1) - 2);
    triangles
}

/// The finest tolerance that needs at most `budget` triangles, and how many it needs.
pub(super) fn fit(skeleton: &Skeleton, look: &Look, budget: usize) -> (Tolerance, usize) {
    let (mut fine, mut coarse) = (0.0_f32, 28.0);
    for _ in 0..10 {
        let middle = (fine + coarse) / 2.0;
        if count(skeleton, look, Tolerance::coarser(middle.exp2())) <= budget {
            coarse = middle;
        } else {
            fine = middle;
        }
    }
    let tolerance = Tolerance::coarser(coarse.exp2());
    (tolerance, count(skeleton, look, tolerance))
}

/// What to add to the radius of the stems that are kept, to make up for the twigs that are not. Under
/// `leaf_area_m2` of foliage that hides the wood, it is nothing.
pub(super) fn thickening_m(skeleton: &Skeleton, tolerance: Tolerance, leaf_area_m2: f32) -> f32 {
    let (mut all_m2, mut dropped_m2, mut kept_m) = (0.0, 0.0, 0.0);
    for stem in skeleton.stems().map(|stem| &skeleton.segments[stem]) {
        let area_m2: f32 = stem.iter().map(|segment| 2.0 * segment.radius_m * segment.length_m).sum();
        all_m2 += area_m2;
        if tolerance.keeps(&stem[0], skeleton) {
            kept_m += stem.iter().map(|segment| segment.length_m).sum::<f32>();
        } else {
            dropped_m2 += area_m2;
        }
    }
    let exposure = smoothstep(0.03, 0.2, all_m2 / (all_m2 + leaf_area_m2).max(1e-9));
    (0.5 * exposure * dropped_m2 / kept_m.max(1e-3)).min(0.6 * skeleton.trunk_radius_m())
}

pub(super) fn build(
    skeleton: &Skeleton,
    look: &Look,
    tolerance: Tolerance,
    thickening_m: f32,
    light: &CrownLight,
    sway: &[Sway],
) -> Mesh {
    let mut mesh = Mesh::default();
    let trunk_radius_m = skeleton.trunk_radius_m();
    let twig_tint = Vec3::ONE.lerp(Vec3::new(0.11, 0.06, 0.04), look.twig_shade);
    each_tube(skeleton, look, tolerance, |rings, sides| {
        // The thinner the wood, the more of the thickening it takes.
        let girth_m =
            |ring: &Ring| ring.radius_m + thickening_m * (1.0 - ring.radius_m / trunk_radius_m).max(0.0);
        let lobes = (skeleton.segments[rings[0].segment].g == 0
            && look.lobes > 0
            && sides >= 4 * look.lobes as usize)
            .then_some((look.lobes as f32, look.lobe_depth));
        add_tube(&mut mesh, rings, sides, lobes, girth_m, |ring| Anchor {
            segment: &skeleton.segments[ring.segment],
            sway: Sway::on(sway, skeleton, ring.segment, ring.along),
            tint: twig_tint.lerp(Vec3::ONE, smoothstep(0.05, 0.28, ring.radius_m / trunk_radius_m)),
            openness: light.at(ring.centre).1,
        });
    });
    mesh
}

/// Calls `tube` with the rings and the number of sides of each stem that is kept.
fn each_tube(skeleton: &Skeleton, look: &Look, tolerance: Tolerance, mut tube: impl FnMut(&[Ring], usize)) {
    let error_m = tolerance.error * skeleton.trunk_radius_m();
    let (mut forks, mut rings) = (Vec::new(), Vec::new());
    for stem in skeleton.stems() {
        let first = &skeleton.segments[stem.start];
        if !tolerance.keeps(first, skeleton) {
            continue;
        }
        list_forks(skeleton, stem, error_m, &mut forks);
        if forks.len() < 2 {
            continue;
        }
        let flare = if first.parent.is_none() && first.base.y == 0.0 { look.root_flare } else { 0.0 };
        trace(&forks, error_m, flare, skeleton.finish != Finish::Exact, &mut rings);
        thin_out(&mut rings, error_m);
        let sides = PI * (first.radius_m / (2.0 * error_m)).sqrt() * (1.0 + flare.min(0.7));
        // Each lobe needs four sides, if it is deep enough to show.
        let lobed = first.g == 0 && look.lobe_depth * first.radius_m > error_m;
        tube(
            &rings,
            (sides.ceil() as usize).clamp(3, 30).max(if lobed { 4 * look.lobes as usize } else { 0 }),
        );
    }
}

/// The ends of a stem's segments, leaving out those of no length.
fn list_forks(skeleton: &Skeleton, stem: Range<usize>, error_m: f32, forks: &mut Vec<Ring>) {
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
    forks.push(Ring { centre: first.base, radius_m, flare: 0.0, segment: stem.start, along: 0.0 });
    for (index, segment) in
        stem.clone().zip(&segments[stem]).filter(|(_, segment)| segment.length_m > SHORTEST_M)
    {
        forks.push(Ring {
            centre: segment.tip(),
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
            centre: end.centre + segments[end.segment].heading() * (out * end.radius_m),
            radius_m: girth * end.radius_m,
            ..end
        };
        forks.extend([dome(0.55, 0.7), dome(0.85, 0.0)]);
    }
}

/// Lays rings along a Hermite spline through the forks.
fn trace(forks: &[Ring], error_m: f32, flare: f32, curved: bool, rings: &mut Vec<Ring>) {
    let flare_height_m = 1.3 * forks[0].radius_m;
    let chord = |index: usize| forks[index + 1].centre - forks[index].centre;
    // Weighted by length, so that a sprouting segment turns its parent's end by degrees.
    let tangent = |index: usize| {
        let (before, after) = (chord(index.saturating_sub(1)), chord(index.min(forks.len() - 2)));
        (before + after).normalize_or(after.normalize_or(Vec3::Y))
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
            (Vec3::ZERO, Vec3::ZERO)
        };
        let bulge_m = 0.15 * (bend_from.length() + bend_to.length());
        // Twigs are too thin for a kink to show, and too many to spend rings on.
        let most = if to.radius_m < 2.5 * error_m { 1.0 } else { 5.0 };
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
fn thin_out(rings: &mut Vec<Ring>, error_m: f32) {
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

fn add_tube<'a>(
    mesh: &mut Mesh,
    rings: &[Ring],
    sides: usize,
    lobes: Option<(f32, f32)>,
    girth_m: impl Fn(&Ring) -> f32,
    anchor: impl Fn(&Ring) -> Anchor<'a>,
) {
    let (first, last) = (mesh.vertices.len() as u32, rings.len() - 1);
    // The bark tiles a whole number of times round the stem, and as often along it as keeps it square.
    let repeats = (TAU * rings[0].radius_m / 0.8).round().clamp(1.0, 8.0);
    let mut heading = (rings[1].centre - rings[0].centre).normalize_or(Vec3::Y);
    let mut across = heading.any_orthonormal_vector();
    let mut v = 0.0;
    let (step_sin, step_cos) = (TAU / sides as f32).sin_cos();
    for (index, ring) in rings.iter().enumerate() {
        let (before, after) = (&rings[index.saturating_sub(1)], &rings[(index + 1).min(last)]);
        let bisector = (ring.centre - before.centre).normalize_or_zero()
            + (after.centre - ring.centre).normalize_or_zero();
        let turned = bisector.normalize_or(heading);
        across = (Quat::from_rotation_arc(heading, turned) * across).normalize();
        heading = turned;
        let tile_m =
            TAU * (0.5 * (ring.radius_m + before.radius_m)).max(0.3 * rings[0].radius_m).max(1e-6) / repeats;
        v -= ring.centre.distance(before.centre) / tile_m;
        let anchor = anchor(ring);
        if index == last {
            mesh.vertices.push(Vertex::new(ring.centre, heading, [repeats / 2.0, v], None, &anchor));
            break;
        }
        let (onward, start) = (heading.cross(across), mesh.vertices.len());
        let (mut sin, mut cos) = (0.0, 1.0);
        for side in 0..sides {
            let (outward, turn) = (across * cos + onward * sin, side as f32 / sides as f32);
            let (mut swell, mut normal) = (1.0, outward);
            if ring.flare > 0.01 {
                // Five uneven buttresses, whose flanks turn the normal aside.
                let phase = 5.0 * TAU * turn + 1.1 * (2.0 * TAU * turn).sin();
                swell += ring.flare * (0.8 + 0.4 * phase.cos());
                let aside = heading.cross(outward) * (2.0 * phase.sin() / swell);
                normal = (outward + (heading * 0.7 + aside) * ring.flare).normalize();
            }
            if let Some((count, depth)) = lobes {
                let (sin, cos) = (count * TAU * turn).sin_cos();
                swell *= 1.0 + depth * cos;
                normal = (normal + heading.cross(outward) * (count * depth * sin)).normalize();
            }
            let position = ring.centre + outward * (girth_m(ring) * swell);
            mesh.vertices.push(Vertex::new(position, normal, [turn * repeats, v], None, &anchor));
            (sin, cos) = (sin * step_cos + cos * step_sin, cos * step_cos - sin * step_sin);
        }
        mesh.vertices.push(Vertex { uv: [repeats, v], ..mesh.vertices[start] });
    }

    let (sides, point) = (sides as u32, mesh.vertices.len() as u32 - 1);
    mesh.indices.extend((1..sides - 1).flat_map(|side| [first, first + side + 1, first + side]));
    for ring in 0..last as u32 {
        let start = first + ring * (sides + 1);
        for corner in start..start + sides {
            let above = corner + sides + 1;
            if ring + 1 == last as u32 {
                mesh.indices.extend([corner, corner + 1, point]);
            } else {
                mesh.indices.extend([corner, corner + 1, above + 1, corner, above + 1, above]);
            }
        }
    }
}
