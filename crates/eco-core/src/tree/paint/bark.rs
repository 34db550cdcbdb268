//! Bark as a tiling relief, from which come both its colour and its normals.

use glam::{Vec2, Vec3};
use rayon::prelude::*;

use super::tiling_noise::{clouds, plates};
use crate::Picture;
use crate::picture::{quantise, unit_colour};
use crate::tree::{BarkPattern, Look, smoothstep};

const SIDE: u32 = 512;

/// The colour and the normals of a look's bark.
pub(super) fn paint(look: &Look) -> (Picture, Picture) {
    let texels: Vec<(Vec3, f32)> = (0..SIDE * SIDE)
        .into_par_iter()
        .map(|n| texel(look, Vec2::new((n % SIDE) as f32, (n / SIDE) as f32) / SIDE as f32))
        .collect();
    let at = |x: u32, y: u32| texels[(y * SIDE + x) as usize];
    (
        Picture::from_fn(SIDE, SIDE, |x, y| quantise(at(x, y).0, 1.0)),
        normals(SIDE, SIDE, |x, y| at(x, y).1 * 5.0),
    )
}

/// Takes a photograph's dark parts for its hollows.
pub(super) fn from_photograph(mut image: Picture) -> (Picture, Picture) {
    image.pixels_mut().iter_mut().for_each(|pixel| pixel[3] = 255);
    let normals = normals(image.width(), image.height(), |x, y| f32::from(image.pixel(x, y)[1]) / 100.0);
    (image, normals)
}

fn normals(width: u32, height: u32, relief: impl Fn(u32, u32) -> f32) -> Picture {
    Picture::from_fn(width, height, |x, y| {
        let rightward = relief((x + 1) % width, y) - relief((x + width - 1) % width, y);
        let upward = relief(x, (y + height - 1) % height) - relief(x, (y + 1) % height);
        quantise(Vec3::new(-rightward, -upward, 2.0).normalize() * 0.5 + 0.5, 1.0)
    })
}

/// The sRGB colour and the height, in 0–1, at a place in the tile.
fn texel(look: &Look, place: Vec2) -> (Vec3, f32) {
    let base = unit_colour(look.bark_colour);
    let (grain, patches) = (clouds(place, [48, 24], 3, 1), clouds(place, [9, 6], 3, 2));
    let wander = Vec2::new(clouds(place, [8, 6], 4, 3), clouds(place, [10, 8], 2, 4)) - 0.5;
    let ragged = grain - 0.5;
    let (colour, height) = match look.bark_pattern {
        BarkPattern::Smooth => {
            let (bands, streaks) = (clouds(place, [4, 40], 3, 5), clouds(place, [12, 2], 3, 6));
            (base * (0.62 + 0.22 * bands + 0.3 * streaks + 0.24 * patches), 0.45 * bands + 0.4 * streaks)
        }
        BarkPattern::Furrowed => {
            let (inside, ridge) = plates(place + wander * 0.05, [17, 2], 7);
            let (unbroken, _) = plates(place + wander * 0.08, [9, 11], 8);
            let height =
                smoothstep(-0.1, 0.7, inside + 0.6 * ragged) * (0.8 + 0.2 * smoothstep(0.0, 0.16, unbroken));
            (base * (0.48 + height * (0.45 + 0.14 * ridge)), height * 1.6)
        }
        BarkPattern::Plated => {
            let (inside, plate) = plates(place + wander * 0.07, [11, 3], 9);
            let layers = (clouds(place, [14, 8], 3, 10) * 7.0).floor() / 7.0;
            let height = smoothstep(-0.08, 0.42, inside + 0.55 * ragged) * (0.55 + 0.7 * layers);
            let weathered = base.lerp(Vec3::splat(base.element_sum() / 3.0), plate * 0.4);
            (weathered * (0.4 + 0.78 * height), height * 1.2)
        }
        BarkPattern::Scaly => {
            let (inside, flake) = plates(place + wander * 0.05, [22, 14], 11);
            let height = smoothstep(-0.1, 0.4, inside + 0.7 * ragged) * (0.55 + 0.45 * flake);
            (base * (0.66 + 0.5 * height), height * 0.7)
        }
        BarkPattern::Papery => {
            let dashes = smoothstep(0.68, 0.76, clouds(place, [9, 70], 2, 12));
            let scars = smoothstep(0.63, 0.68, clouds(place + wander * 0.05, [6, 9], 4, 13));
            let dark = (0.7 * dashes).max(scars);
            (
                (base * (0.86 + 0.25 * patches)).lerp(Vec3::new(0.17, 0.15, 0.13), dark),
                scars * grain + 0.15 * dashes,
            )
        }
    };
    let lichen =
        if look.bark_pattern == BarkPattern::Papery { 0.0 } else { smoothstep(0.56, 0.75, patches) * grain };
    let colour = colour.lerp(Vec3::new(0.47, 0.52, 0.4), lichen * 0.6);
    (colour * (0.86 + 0.28 * grain), height + 0.3 * grain)
}
