//! Procedural bark: a tiling height map, which gives both the albedo and the normal map.

use glam::{Vec2, Vec3};
use rayon::prelude::*;

use super::tiling_noise::{fbm, worley};
use crate::Picture;
use crate::math::smoothstep;
use crate::picture::{quantise, unit_colour};
use crate::tree::look::{BarkPattern, Look};

/// The height of a relief of 1, over the tile's width.
const RELIEF: f32 = 0.016;

/// The depth below the highest ridge at which the normal map's alpha is 0, in the same unit as the relief.
const MAX_DEPTH: f32 = 2.0;

/// The levels of green in a photograph that make one texel of height.
const LEVELS_PER_TEXEL: f32 = 100.0;

/// sRGB colours of the dark marks on papery bark, and of lichen.
const LENTICEL_COLOUR: Vec3 = Vec3::new(0.17, 0.15, 0.13);
const LICHEN_COLOUR: Vec3 = Vec3::new(0.47, 0.52, 0.4);

/// The factor on the sRGB colour of bark that a fissure or a shed flake has laid open.
const FRESH_TINT: Vec3 = Vec3::new(1.12, 0.96, 0.84);

/// The colour and the normals of a look's bark, `side` texels square.
pub(super) fn paint(look: &Look, side: u32) -> (Picture, Picture) {
    let texels: Vec<(Vec3, f32)> = (0..side * side)
        .into_par_iter()
        .map(|n| texel(look, Vec2::new((n % side) as f32, (n / side) as f32) / side as f32))
        .collect();
    let at = |x: u32, y: u32| texels[(y * side + x) as usize];
    rayon::join(
        || Picture::from_fn(side, side, |x, y| quantise(at(x, y).0, 1.0)),
        || normals(side, side, |x, y| at(x, y).1 * (RELIEF * side as f32)),
    )
}

/// The colour and the normals of a photograph, with its brightness taken as height.
pub(super) fn from_photograph(mut image: Picture) -> (Picture, Picture) {
    image.pixels_mut().iter_mut().for_each(|pixel| pixel[3] = 255);
    let normals =
        normals(image.width(), image.height(), |x, y| f32::from(image.pixel(x, y)[1]) / LEVELS_PER_TEXEL);
    (image, normals)
}

/// `relief` is in texels.
fn normals(width: u32, height: u32, relief: impl Fn(u32, u32) -> f32) -> Picture {
    let top = (0..width * height).step_by(7).map(|n| relief(n % width, n / width)).fold(0.0, f32::max);
    Picture::from_fn(width, height, |x, y| {
        let slope_x = relief((x + 1) % width, y) - relief((x + width - 1) % width, y);
        let slope_y = relief(x, (y + height - 1) % height) - relief(x, (y + 1) % height);
        let depth = (top - relief(x, y)) / (MAX_DEPTH * RELIEF * width as f32);
        quantise(Vec3::new(-slope_x, -slope_y, 2.0).normalize() * 0.5 + 0.5, 1.0 - depth)
    })
}

/// Rounds a noise to terraces with narrow slopes between them, as of layers that have flaked off.
fn terraces(noise: f32, count: f32) -> f32 {
    let level = (noise * count) as u32 as f32;
    (level + smoothstep(0.0, 0.25, noise * count - level)) / count
}

/// The sRGB colour and the height, in about 0–1, at a point in the tile. Nothing in it is large and bold, since that
/// would show where the tile repeats.
fn texel(look: &Look, position: Vec2) -> (Vec3, f32) {
    let base = unit_colour(look.bark_colour);
    let grain = fbm(position, [110, 70], 3, 1) - 0.5;
    let patches = fbm(position, [14, 9], 4, 2);
    let warp = Vec2::new(fbm(position, [9, 9], 5, 3), fbm(position, [14, 10], 4, 4)) - 0.5;
    // This roughens the edges of furrows and plates.
    let jagged =
        position + (Vec2::new(fbm(position, [60, 45], 3, 16), fbm(position, [45, 60], 2, 17)) - 0.5) * 0.016;
    let cells = |counts: [f32; 2]| counts.map(|count| (count / look.bark_grain).round().max(2.0) as u32);
    let weathered = base.lerp(Vec3::splat(base.element_sum() / 3.0), 0.45);
    let (colour, height) = match look.bark_pattern {
        BarkPattern::Smooth => {
            let wrinkles = fbm(position + warp * 0.05, [9, 30], 4, 5);
            let creases =
                1.0 - smoothstep(0.0, 0.035, (fbm(position + warp * 0.05, [4, 11], 4, 19) - 0.33).abs());
            let streaks = fbm(position, [22, 3], 4, 6);
            let scars = smoothstep(0.69, 0.73, fbm(position + warp * 0.04, [6, 26], 4, 13) + 0.2 * grain);
            let specks = smoothstep(0.2, 0.3, grain);
            let shade = 0.78 + 0.13 * wrinkles + 0.24 * streaks + 0.08 * patches;
            (
                base * (shade - 0.44 * scars - 0.12 * creases + 0.16 * specks),
                0.22 * scars + 0.06 * wrinkles - 0.04 * creases + 0.14 * streaks + 0.08 * patches,
            )
        }
        BarkPattern::Furrowed => {
            // Two nets of furrows cross, so that the ridges run together and part again.
            let (to_furrow, ridge) = worley(jagged + warp * Vec2::new(0.05, 0.16), cells([15.0, 2.0]), 7);
            let (to_groove, _) = worley(jagged + warp * 0.03, cells([34.0, 6.0]), 15);
            let (to_crack, block) = worley(jagged + warp * 0.05, cells([19.0, 17.0]), 8);
            let layers = terraces(fbm(jagged, cells([46.0, 22.0]), 3, 10), 11.0);
            let width = 0.25 + 0.9 * patches;
            let top = ((to_furrow + 0.3 * grain + 0.8 * (layers - 0.55)) / width).clamp(0.0, 1.0).powf(0.75);
            let crack = (1.0 - smoothstep(0.0, 0.2, to_crack)) * smoothstep(0.2, 0.7, warp.x + 0.5);
            let groove = (1.0 - smoothstep(0.0, 0.4, to_groove)) * smoothstep(0.3, 0.6, warp.y + 0.5);
            let height =
                top * (0.42 + 0.22 * ridge + 0.3 * block + 0.42 * layers - 0.42 * crack - 0.3 * groove);
            let colour = (base * FRESH_TINT).lerp(weathered, smoothstep(0.0, 0.7, height));
            (colour * (0.36 + 0.8 * height), 1.15 * look.bark_grain * height)
        }
        BarkPattern::Plated => {
            // Long plates lie between fissures of uneven width. They are cracked across, and flake off in layers.
            let (to_fissure, plate) = worley(jagged + warp * Vec2::new(0.06, 0.16), cells([11.0, 2.0]), 9);
            let (to_crack, block) = worley(jagged + warp * 0.05, cells([14.0, 9.0]), 8);
            let layers = terraces(fbm(jagged + warp * 0.03, cells([24.0, 10.0]), 4, 10), 14.0);
            let width = 0.1 + 0.9 * patches * patches + 0.4 * warp.y.max(0.0);
            let top = smoothstep(-0.05, width, to_fissure + 0.25 * grain + 0.9 * (layers - 0.55));
            let crack = (1.0 - smoothstep(0.0, 0.14, to_crack)) * smoothstep(0.35, 0.65, warp.x + 0.5);
            let height = top * (0.15 + 0.15 * plate + 0.15 * block + 0.95 * layers - 0.35 * crack);
            let colour =
                (base * FRESH_TINT).lerp(weathered, smoothstep(0.3, 0.7, layers) * (0.3 + 0.7 * block));
            (colour * (0.52 + 0.14 * top + 0.52 * height), height)
        }
        BarkPattern::Scaly => {
            let (to_edge, scale) = worley(jagged + warp * 0.06, cells([27.0, 20.0]), 11);
            let layers = terraces(fbm(position, [36, 26], 3, 10), 8.0);
            let crack = (1.0 - smoothstep(0.0, 0.26, to_edge + 0.4 * grain)) * smoothstep(0.3, 0.6, patches);
            let height = (1.0 - 0.8 * crack) * (0.3 + 0.35 * scale + 0.45 * layers);
            ((base * FRESH_TINT).lerp(weathered, scale) * (0.6 + 0.62 * height), 0.45 * height)
        }
        BarkPattern::Papery => {
            let lenticels = smoothstep(0.66, 0.74, fbm(position + warp * 0.01, [13, 130], 2, 12));
            let bands = fbm(position + warp * 0.02, [3, 34], 4, 5);
            let scars = smoothstep(0.65, 0.69, fbm(position + warp * 0.04, [7, 19], 4, 13) + 0.15 * grain);
            let dark = (0.72 * lenticels).max(0.9 * scars);
            let colour = (base * (0.72 + 0.3 * bands + 0.18 * patches)).lerp(LENTICEL_COLOUR, dark);
            (colour, scars * (0.1 + 0.3 * grain) + 0.05 * lenticels + 0.1 * bands)
        }
    };
    let is_rough = !matches!(look.bark_pattern, BarkPattern::Papery | BarkPattern::Smooth);
    let lichen = smoothstep(0.56, 0.7, patches + 0.5 * grain) * if is_rough { height.min(1.0) } else { 0.25 };
    let roughness = if is_rough { 1.0 } else { 0.45 };
    let colour = colour.lerp(LICHEN_COLOUR, 0.45 * lichen) * (1.0 + 0.5 * roughness * grain);
    (colour, height + 0.13 * roughness * grain)
}
