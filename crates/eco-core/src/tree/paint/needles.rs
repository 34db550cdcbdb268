//! The needles on one shoot: all round it on spruce, in a comb on fir, in a brush on pine, in tufts on larch, and
//! in whorls on juniper.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};

use super::canvas::{Canvas, Stroke};
use super::shoots::Shoot;
use crate::random::{SubjectRng, hash_unit};
use crate::tree::look::LeafOutline;
use crate::tree::spray_atlas::{NeedleArrangement, Needles};

/// The factor on the sRGB colour of this year's growth, and the length of that growth in needles.
const NEW_GROWTH_TINT: Vec3 = Vec3::new(1.26, 1.22, 1.04);
const NEW_GROWTH_NEEDLES: f32 = 3.0;

/// The distance between larch's tufts in needles, and the needles that one shows.
const ROSETTE_SPACING: f32 = 1.25;
const ROSETTE_NEEDLES: u32 = 27;

/// A single needle is drawn this much thicker, to cover as much as the painted ones do.
const DRAWN_THICKENING: f32 = 1.2;

/// The factor on the sRGB colour of needles at a point of their card. Those near its stalk are older, and shaded by the rest.
pub(super) fn shade_at(point: Vec2) -> f32 {
    (0.72 + 0.56 * point.length()).min(1.12)
}

/// The length of shoot that keeps its needles, in needles.
pub(super) fn needled_length(outline: LeafOutline) -> f32 {
    if outline == LeafOutline::Tufts { 1.6 } else { 30.0 }
}

/// The needles on a needle's length of shoot, their radius over their length, and their angle to the shoot.
fn proportions(outline: LeafOutline) -> (f32, f32, f32) {
    match outline {
        LeafOutline::Tufts => (52.0, 0.012, 0.85),
        LeafOutline::Comb => (13.0, 0.05, 1.15),
        LeafOutline::Rosettes => (ROSETTE_NEEDLES as f32 / ROSETTE_SPACING, 0.024, 0.0),
        LeafOutline::Awls => (13.0, 0.045, 1.1),
        _ => (22.0, 0.036, 0.9),
    }
}

/// The needles on each of a shoot's crossed cards. `colour` is sRGB.
pub(super) fn of_card(outline: LeafOutline, colour: Vec3) -> Needles {
    let (_, radius, angle) = proportions(outline);
    let (arrangement, count, taper) = match outline {
        LeafOutline::Tufts => (NeedleArrangement::AllRound, 52, 0.5),
        LeafOutline::Comb => (NeedleArrangement::TwoRows, 127, 0.8),
        LeafOutline::Rosettes => (NeedleArrangement::Rosettes, 66, 0.6),
        LeafOutline::Awls => (NeedleArrangement::Whorls, 45, 0.1),
        _ => (NeedleArrangement::AllRound, 127, 0.4),
    };
    Needles { colour: colour.powf(2.2), count, arrangement, angle, radius: DRAWN_THICKENING * radius, taper }
}

/// The cards that cross along a shoot that is built in three dimensions.
pub(super) fn crossed_cards(outline: LeafOutline) -> u32 {
    match outline {
        LeafOutline::Comb => 1,
        LeafOutline::Tufts => 3,
        _ => 2,
    }
}

/// Paints this `share` of a shoot's needles, which have this `length`.
pub(super) fn paint(
    canvas: &mut Canvas,
    outline: LeafOutline,
    shoot: &Shoot,
    (length, share): (f32, f32),
    colour: Vec3,
    rng: &mut SubjectRng,
) {
    let (density, radius, angle) = proportions(outline);
    let needled_length = shoot.length().min(needled_length(outline) * length);
    let count = (needled_length / length * density) as u32;
    let colour = colour * (1.0 + 0.2 * shoot.variation.x);
    for n in 0..count {
        let place = if outline == LeafOutline::Rosettes { n - n % ROSETTE_NEEDLES } else { count - 1 - n };
        let from_tip = needled_length * place as f32 / count as f32;
        let t = 1.0 - from_tip / shoot.length();
        let heading = shoot.heading(t);

        // A needle stands at some azimuth round the shoot, and is foreshortened by it.
        let azimuth = Vec2::from_angle(TAU * rng.unit());
        let side = if n % 2 == 0 { 1.0 } else { -1.0 };
        let closing = (0.25 + 2.0 * from_tip / length).min(1.0);
        let spread = Vec2::from_angle(angle * closing * (1.0 + 0.2 * rng.signed()));
        let direction = match outline {
            LeafOutline::Rosettes => azimuth * (0.6 + 0.4 * rng.unit()),
            LeafOutline::Comb => Vec2::new(spread.x, side * spread.y),
            _ => Vec2::new(spread.x, spread.y * azimuth.x),
        };
        let span = direction.rotate(heading) * (length * (0.88 + 0.15 * rng.signed()));
        let newness = (1.0 - from_tip / (NEW_GROWTH_NEEDLES * length).min(needled_length)).max(0.0);
        let colour = colour
            * shade_at(shoot.at(t))
            * Vec3::ONE.lerp(NEW_GROWTH_TINT, newness)
            * (0.92 + 0.16 * rng.signed());
        let ends = [shoot.at(t), shoot.at(t) + span];
        if canvas.contains_disc(ends[1], radius * length) && hash_unit(n.into(), 0) < share {
            let radii = [
                1.1 * radius * length,
                if outline == LeafOutline::Comb { 0.9 } else { 0.5 } * radius * length,
            ];
            let tilt = heading.perp() * (0.7 * direction.y + 0.4 * shoot.variation.y)
                + heading * (0.4 * rng.signed());
            canvas.needle(Stroke { ends, radii, colours: [colour * 0.74, colour * 1.14] }, tilt);
        }
    }
}
