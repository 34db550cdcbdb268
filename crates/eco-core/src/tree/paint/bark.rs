//! Procedural bark: a tiling height map, which gives both the albedo and the normal map.

use glam::{Vec2, Vec3};
use rayon::prelude::*;

use super::tiling_noise::{fbm, worley};
use crate::Picture;
use crate::math::smoothstep;
use crate::picture::{quantise, unit_colour};
use crate::tree::look::{BarkPattern, Look};

const SIDE: u32 = 512;

/// The height in texels of a relief of 1.
const RELIEF_TEXELS: f32 = 5.0;

/// The levels of green in a photograph that make one texel of height.
const LEVELS_PER_TEXEL: f32 = 100.0;

/// sRGB colours of the dark marks on papery bark, and of lichen.
const LENTICEL_COLOUR: Vec3 = Vec3::new(0.17, 0.15, 0.13);
const LICHEN_COLOUR: Vec3 = Vec3::new(0.47, 0.52, 0.4);

/// The colour and the normals of a look's bark.
pub(super) fn paint(look: &Look) -> (Picture, Picture) {
    let texels: Vec<(Vec3, f32)> = (0..SIDE * SIDE)
        .into_par_iter()
        .map(|n| texel(look, Vec2::new((n % SIDE) as f32, (n / SIDE) as f32) / SIDE as f32))
        .collect();
    let at = |x: u32, y: u32| texels[(y * SIDE + x) as usize];
    (
        Picture::from_fn(SIDE, SIDE, |x, y| quantise(at(x, y).0, 1.0)),
        normals(SIDE, SIDE, |x, y| at(x, y).1 * RELIEF_TEXELS),
    )
}

/// The colour and the normals of a photograph, with its brightness taken as height.
pub(super) fn from_photograph(mut image: Picture) -> (Picture, Picture) {
    image.pixels_mut().iter_mut().for_each(|pixel| pixel[3] = 255);
    let normals =
        normals(image.width(), image.height(), |x, y| f32::from(image.pixel(x, y)[1]) / LEVELS_PER_TEXEL);
    (image, normals)
}

fn normals(width: u32, height: u32, relief: impl Fn(u32, u32) -> f32) -> Picture {
    Picture::from_fn(width, height, |x, y| {
        let slope_x = relief((x + 1) % width, y) - relief((x + width - 1) % width, y);
        let slope_y = relief(x, (y + height - 1) % height) - relief(x, (y + 1) % height);
        quantise(Vec3::new(-slope_x, -slope_y, 2.0).normalize() * 0.5 + 0.5, 1.0)
    })
}

/// The sRGB colour and the height, in 0–1, at a point in the tile.
fn texel(look: &Look, position: Vec2) -> (Vec3, f32) {
    let base = unit_colour(look.bark_colour);
    let grain = fbm(position, [48, 24], 3, 1);
    let patches = fbm(position, [9, 6], 3, 2);
    let warp = Vec2::new(fbm(position, [8, 6], 4, 3), fbm(position, [10, 8], 2, 4)) - 0.5;
    let ragged = grain - 0.5;
    let (colour, height) = match look.bark_pattern {
        BarkPattern::Smooth => {
            let bands = fbm(position, [4, 40], 3, 5);
            let streaks = fbm(position, [12, 2], 3, 6);
            (base * (0.62 + 0.22 * bands + 0.3 * streaks + 0.24 * patches), 0.45 * bands + 0.4 * streaks)
        }
        BarkPattern::Furrowed => {
            let (border_distance, ridge) = worley(position + warp * 0.05, [17, 2], 7);
            let (crack_distance, _) = worley(position + warp * 0.08, [9, 11], 8);
            let height = smoothstep(-0.1, 0.7, border_distance + 0.6 * ragged)
                * (0.8 + 0.2 * smoothstep(0.0, 0.16, crack_distance));
            (base * (0.48 + height * (0.45 + 0.14 * ridge)), height * 1.6)
        }
        BarkPattern::Plated => {
            let (border_distance, plate) = worley(position + warp * 0.07, [11, 3], 9);
            let layers = (fbm(position, [14, 8], 3, 10) * 7.0).floor() / 7.0;
            let height = smoothstep(-0.08, 0.42, border_distance + 0.55 * ragged) * (0.55 + 0.7 * layers);
            let weathered = base.lerp(Vec3::splat(base.element_sum() / 3.0), plate * 0.4);
            (weathered * (0.4 + 0.78 * height), height * 1.2)
        }
        BarkPattern::Scaly => {
            let (border_distance, flake) = worley(position + warp * 0.05, [22, 14], 11);
            let height = smoothstep(-0.1, 0.4, border_distance + 0.7 * ragged) * (0.55 + 0.45 * flake);
            (base * (0.66 + 0.5 * height), height * 0.7)
        }
        BarkPattern::Papery => {
            let lenticels = smoothstep(0.68, 0.76, fbm(position, [9, 70], 2, 12));
            let scars = smoothstep(0.63, 0.68, fbm(position + warp * 0.05, [6, 9], 4, 13));
            let dark = (0.7 * lenticels).max(scars);
            ((base * (0.86 + 0.25 * patches)).lerp(LENTICEL_COLOUR, dark), scars * grain + 0.15 * lenticels)
        }
    };
    let lichen =
        if look.bark_pattern == BarkPattern::Papery { 0.0 } else { smoothstep(0.56, 0.75, patches) * grain };
    let colour = colour.lerp(LICHEN_COLOUR, lichen * 0.6);
    (colour * (0.86 + 0.28 * grain), height + 0.3 * grain)
}
