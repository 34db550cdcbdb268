//! Broad leaves: their outlines, stalks, veins and relief.

use std::f32::consts::PI;

use glam::{Vec2, Vec3};

use super::canvas::{Canvas, Layer, Sample, Stroke};
use super::tiling_noise::{fbm, worley};
use crate::math::smoothstep;
use crate::tree::look::LeafOutline;

/// The factor on a leaf's sRGB colour in its veins and its stalk.
const VEIN_TINT: Vec3 = Vec3::new(1.34, 1.26, 1.16);

/// The width of a leaf's contact shadow, and the radius of its stalk, over its length.
const SHADOW_WIDTH: f32 = 0.09;
const STALK_RADIUS: f32 = 0.011;

/// The fields between the fine veins, along a leaf.
const AREOLES: u32 = 26;

/// The points at which an outline's half width is tabulated.
const PROFILE_POINTS: usize = 192;

/// One leaf on a card.
#[derive(Clone, Copy)]
pub(super) struct PaintedLeaf {
    /// The foot of its stalk, and its point.
    pub ends: [Vec2; 2],
    /// From −1 to 1: how far it is rolled about its midrib, and how far its point is raised.
    pub roll: f32,
    pub pitch: f32,
    pub colour: Vec3,
}

/// Paints leaves of one outline.
pub(super) struct LeafBrush {
    outline: LeafOutline,
    /// The stalk's share of the leaf's length.
    stalk: f32,
    /// The pairs of side veins.
    veins: f32,
    /// The half width, from the blade's base to its point, over the leaf's length.
    profile: [f32; PROFILE_POINTS],
    /// The greatest of them.
    pub half_width: f32,
    is_detailed: bool,
}

impl LeafBrush {
    pub(super) fn new(outline: LeafOutline) -> Self {
        let (stalk, veins) = match outline {
            LeafOutline::Lobed => (0.05, 4.5),
            LeafOutline::Triangular => (0.24, 6.0),
            LeafOutline::Round => (0.16, 6.0),
            LeafOutline::Heart => (0.2, 5.0),
            LeafOutline::Palmate => (0.42, 5.0),
            LeafOutline::Pinnate | LeafOutline::Bipinnate => (0.01, 6.0),
            _ => (0.08, 8.0),
        };
        let profile = std::array::from_fn(|n| half_width(outline, n as f32 / (PROFILE_POINTS - 1) as f32));
        Self {
            outline,
            stalk,
            veins,
            profile,
            half_width: profile.into_iter().fold(0.0, f32::max),
            is_detailed: false,
        }
    }

    /// How far a whole leaf reaches to each side, over its length.
    pub(super) fn reach(&self) -> f32 {
        if matches!(self.outline, LeafOutline::Pinnate | LeafOutline::Bipinnate) {
            0.27
        } else {
            self.half_width
        }
    }

    /// This brush for a leaf that is seen from close by, which is mottled, puckered and a little blemished.
    pub(super) fn detailed(&self) -> Self {
        Self { is_detailed: true, ..*self }
    }

    pub(super) fn paint(&self, canvas: &mut Canvas, leaf: PaintedLeaf) {
        match self.outline {
            LeafOutline::Pinnate => self.compound(canvas, leaf, 5, 1.05),
            LeafOutline::Bipinnate => self.compound(canvas, leaf, 7, 0.95),
            _ => self.blade(canvas, leaf),
        }
    }

    /// `pairs` of leaflets along a rachis, at `angle` to it, and one at its end.
    fn compound(&self, canvas: &mut Canvas, leaf: PaintedLeaf, pairs: u32, angle: f32) {
        const FIRST_PAIR: f32 = 0.2;
        const LAST_PAIR: f32 = 0.73;
        let span = leaf.ends[1] - leaf.ends[0];
        let rachis = |t: f32| leaf.ends[0] + span * t + span.perp() * (0.2 * leaf.roll * t * (1.0 - t));
        let place = |pair: u32| FIRST_PAIR + (LAST_PAIR - FIRST_PAIR) * pair as f32 / (pairs - 1) as f32;
        for pair in 0..pairs {
            let t = place(pair);
            let ends = [rachis(if pair == 0 { 0.0 } else { place(pair - 1) }), rachis(t)];
            let radii = [0.6 * STALK_RADIUS * span.length(); 2];
            canvas.needle(Stroke { ends, radii, colours: [leaf.colour * VEIN_TINT; 2] }, Vec2::ZERO);
            for side in [-1.0, 1.0] {
                let length = (0.22 + 0.3 * t * (1.0 - t)) * (1.0 - 0.15 * side * leaf.roll);
                let point = ends[1] + Vec2::from_angle(side * (angle - 0.25 * t)).rotate(span) * length;
                let colour = leaf.colour * (1.0 + 0.05 * side * leaf.roll);
                let pitch = side * leaf.roll - 0.3;
                self.blade(
                    canvas,
                    PaintedLeaf { ends: [ends[1], point], roll: -side * leaf.pitch, pitch, colour },
                );
            }
        }
        self.blade(canvas, PaintedLeaf { ends: [rachis(LAST_PAIR), leaf.ends[1]], ..leaf });
    }

    /// One blade, even of a compound leaf.
    pub(super) fn blade(&self, canvas: &mut Canvas, leaf: PaintedLeaf) {
        let PaintedLeaf { ends, roll, pitch, colour } = leaf;
        let (along, length) = (ends[1] - ends[0]).normalize_and_length();
        let sideways = -along.perp();
        let foreshortening = 1.0 - 0.42 * roll * roll;
        let layer = Layer { is_leaf: true, shadow: SHADOW_WIDTH * length };
        let core = [
            ends[0].lerp(ends[1], 0.5 * self.half_width),
            ends[0].lerp(ends[1], 1.0 - 0.5 * self.half_width),
        ];
        canvas.paint(core, self.half_width * length, layer, |position| {
            let offset = (position - ends[0]) / length;
            let t = offset.dot(along);
            let across = (offset.dot(sideways) - 0.25 * roll * t * (1.0 - t)) / foreshortening;
            let blade = if self.outline == LeafOutline::Palmate {
                self.palmate(t, across)
            } else {
                self.simple(t, across)
            };
            let stalk = (STALK_RADIUS - across.abs()).min(t).min(self.stalk + 0.1 - t);

            // The blade is folded at its midrib, arched along it, and quilted between its veins.
            let side = (70.0 * across).clamp(-1.0, 1.0);
            let fold = 1.6 * across - 0.3 * side;
            let tilt = sideways * (0.8 * roll + fold)
                + along * (0.7 * (t - 0.5) - 0.55 * pitch + 0.3 * blade.quilt * (1.0 - blade.quilt.powi(8)));
            let shading =
                (1.0 + 0.04 * side * roll) * (0.93 + 0.12 * t) * (1.02 - 0.06 * blade.quilt * blade.quilt);
            let vein = if stalk > blade.inside { 1.0 } else { blade.vein };
            let colour = colour * Vec3::ONE.lerp(VEIN_TINT, vein) * shading;
            let sample = Sample { colour, tilt, inside: blade.inside.max(stalk) * length };
            if self.is_detailed {
                weathered(sample, Vec2::new(across + 0.5, t), blade.inside)
            } else {
                sample
            }
        });
    }

    /// A blade with one midrib.
    fn simple(&self, t: f32, across: f32) -> BladePoint {
        let off = across.abs();
        // Lobes point forward, and the base of a heart-shaped leaf reaches back past the stalk's end.
        let sweep = match self.outline {
            LeafOutline::Lobed => -0.36 * off * (1.0 - t) - 0.04 * across.signum() * (1.0 - t),
            LeafOutline::Heart => 0.55 * (1.0 - t).max(0.0) * off.min(0.2),
            _ => 0.0,
        };
        let s = (t + sweep - self.stalk) / (1.0 - self.stalk);
        let place = s.clamp(0.0, 1.0) * (PROFILE_POINTS - 1) as f32;
        let below = (place as usize).min(PROFILE_POINTS - 2);
        let rise = self.profile[below + 1] - self.profile[below];
        let half_width = self.profile[below] + rise * (place - below as f32);
        let beyond_ends = (s - s.clamp(0.0, 1.0)).abs();
        let phase = (s - 0.7 * off - 1.2 * off * off) * self.veins + 0.2 * across.signum() + 8.0;
        let quilt = 2.0 * (phase - phase as u32 as f32) - 1.0;
        let midrib = 1.0 - smoothstep(0.001, 0.013 - 0.009 * t, off);
        BladePoint {
            inside: half_width - off - 2.0 * beyond_ends,
            vein: midrib.max((0.75 - 1.3 * off) * smoothstep(0.87, 0.98, quilt.abs())),
            quilt,
        }
    }

    /// A blade whose five pointed lobes spread from the top of its stalk.
    fn palmate(&self, t: f32, across: f32) -> BladePoint {
        const LOBES: [(Vec2, f32); 3] =
            [(Vec2::X, 0.58), (Vec2::new(0.66, 0.751), 0.54), (Vec2::new(-0.178, 0.984), 0.38)];
        let from_hub = Vec2::new(t - self.stalk, across.abs());
        let mut point = BladePoint { inside: -1.0, vein: 0.0, quilt: 0.0 };
        for (axis, length) in LOBES {
            let s = from_hub.dot(axis) / length;
            let off = from_hub.perp_dot(axis).abs();
            let tooth = 0.1 * (1.0 - (s - 0.68).abs() / 0.09).max(0.0);
            let inside = length * ((0.1 + 0.3 * s).min(0.58 * (1.0 - s)) + tooth).min(3.0 * (s + 0.04)) - off;
            if inside > point.inside {
                let phase = (s - 2.0 * off) * self.veins + 8.0;
                let quilt = 2.0 * (phase - phase as u32 as f32) - 1.0;
                let rib = 1.0 - smoothstep(0.002, 0.011, off);
                point =
                    BladePoint { inside, vein: rib.max(0.45 * smoothstep(0.82, 0.98, quilt.abs())), quilt };
            }
        }
        point
    }
}

/// Adds the net of fine veins, mottling, puckers and brown spots at a `place` in the unit square, which is `inside` the blade's edge.
fn weathered(sample: Sample, place: Vec2, inside: f32) -> Sample {
    const BROWN: Vec3 = Vec3::new(0.42, 0.34, 0.18);
    let place = place.clamp(Vec2::ZERO, Vec2::ONE);
    let mottle = fbm(place, [5, 5], 5, 20) - 0.5;
    let pucker = Vec2::new(fbm(place, [4, 4], 3, 21), fbm(place, [4, 4], 3, 22)) - 0.5;
    let near_edge = 1.0 - smoothstep(0.0, 0.03, inside);
    let spot = smoothstep(0.76, 0.82, fbm(place, [13, 13], 2, 23) + 0.12 * near_edge);
    let (to_vein, areole) = worley(place + 0.06 * pucker, [AREOLES; 2], 24);
    let net = Vec3::ONE.lerp(VEIN_TINT, 0.3 * smoothstep(0.16, 0.0, to_vein)) * (0.95 + 0.07 * areole);
    let wrinkle = Vec2::from_angle(2.0 * PI * areole) * (0.13 * smoothstep(0.0, 0.3, to_vein));
    let colour = (sample.colour * net * (1.0 + mottle * Vec3::new(0.4, 0.28, 0.16))).lerp(BROWN, 0.6 * spot);
    Sample { colour, tilt: sample.tilt + 1.1 * pucker + wrinkle, ..sample }
}

/// A point of a leaf of length 1.
struct BladePoint {
    /// The distance to the edge, positive inside.
    inside: f32,
    /// How much of it a vein covers.
    vein: f32,
    /// From −1 at one side vein to 1 at the next.
    quilt: f32,
}

/// Half the width of a blade, at the fraction `s` of its length.
fn half_width(outline: LeafOutline, s: f32) -> f32 {
    let arch = |skew: f32, sharpness: f32| (PI * s.powf(skew)).sin().max(0.0).powf(sharpness);
    let teeth = |count: f32, depth: f32| 1.0 - depth * (1.0 - (s * count).fract());
    let drawn_point = 1.0 - 0.7 * smoothstep(0.55, 0.92, s);
    match outline {
        LeafOutline::Lobed => 0.32 * arch(1.25, 0.6) * (0.42 + 0.58 * (PI * 4.5 * s).sin().abs().powf(0.42)),
        LeafOutline::Lance => 0.07 * arch(0.8, 0.9),
        LeafOutline::Triangular => 0.32 * arch(0.5, 1.1) * teeth(13.0, 0.12),
        LeafOutline::Round => {
            0.38 * arch(0.95, 0.55)
                * (1.0 - 0.78 * smoothstep(0.68, 0.93, s))
                * teeth(7.0, 0.13)
                * teeth(21.0, 0.08)
        }
        LeafOutline::Heart => 0.41 * arch(0.66, 0.6) * drawn_point * teeth(20.0, 0.08),
        LeafOutline::Pinnate => 0.19 * arch(0.85, 0.75) * teeth(11.0, 0.08),
        LeafOutline::Bipinnate => 0.115 * arch(1.0, 0.35) * teeth(9.0, 0.5),
        LeafOutline::Palmate => 0.44,
        _ => 0.3 * arch(0.88, 0.8) * teeth(8.0, 0.04),
    }
}
