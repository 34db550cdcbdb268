//! Bark and leaf textures, painted from a species' [`Look`].

mod bark;
mod blade;
mod ground;
mod spray;
mod tiling_noise;

use glam::Vec3;

use super::{Look, Season};
use crate::Picture;
use crate::picture::{quantise, unit_colour};

/// The images that a tree is drawn with.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Textures {
    /// Tiling sRGB bark.
    pub bark: Picture,
    /// The bark's tangent-space normals, with green toward the top of the image.
    pub bark_normals: Picture,
    /// One sRGB card of foliage, stalk at the bottom, cut out at half alpha.
    pub leaf: Picture,
    /// Whether the cards show from behind too.
    pub two_sided: bool,
}

impl Textures {
    /// Paints a look as it is in `season`. `bark` and `leaf` are the look's own images, where it has them.
    pub fn paint(look: &Look, season: Season, bark: Option<Picture>, leaf: Option<Picture>) -> Self {
        let season = look.foliage_in(season);
        let ((bark, bark_normals), mut leaf) = rayon::join(
            || bark.map_or_else(|| bark::paint(look), bark::from_photograph),
            || leaf.map_or_else(|| spray::paint(look, season), |image| card_from_image(&image, look, season)),
        );
        leaf.bleed();
        Self { bark, bark_normals, leaf, two_sided: look.two_sided || look.billboards }
    }

    /// Four unrelated, tiling, cloudy patterns, one a channel, for ground, water and sky.
    #[doc(hidden)]
    pub fn noise(side: u32) -> Picture {
        Picture::from_fn(side, side, |x, y| {
            let place = glam::Vec2::new(x as f32, y as f32) / side as f32;
            [(4, 5), (8, 5), (16, 4), (64, 2)].map(|(cells, octaves)| {
                let value = tiling_noise::clouds(place, [cells, cells], octaves, cells);
                ((0.5 + (value - 0.5) * 1.7) * 255.0) as u8
            })
        })
    }
}

/// The colour of a leaf in `season`. `turned`, in 0–1, is how early this leaf turns.
fn leaf_colour(look: &Look, season: Season, turned: f32) -> Vec3 {
    let (summer, autumn) = (unit_colour(look.leaf_colour), unit_colour(look.autumn_colour));
    match season {
        Season::Spring => summer.lerp(Vec3::new(0.62, 0.76, 0.24), 0.5),
        Season::Summer => summer,
        Season::Autumn | Season::Bare if turned < 0.3 => {
            autumn.lerp(summer.lerp(Vec3::new(0.75, 0.68, 0.2), 0.6), 1.0 - turned / 0.3)
        }
        Season::Autumn | Season::Bare => {
            autumn * Vec3::ONE.lerp(Vec3::new(0.85, 0.68, 0.7), (turned - 0.3) / 0.7)
        }
    }
}

/// Stands a user's image on a square card, cuts it out if it has no alpha, and tints it for the season.
fn card_from_image(image: &Picture, look: &Look, season: Season) -> Picture {
    let rgb = |[r, g, b, _]: [u8; 4]| unit_colour([r, g, b]);
    let (width, height) = (image.width(), image.height());
    if width == 0 || height == 0 {
        return Picture::filled(1, 1, [0; 4]);
    }
    let backdrop = rgb(image.pixel(0, 0));
    let is_backdrop = |pixel: [u8; 4]| rgb(pixel).distance(backdrop) < 0.15;
    let keyed = image.pixels().iter().all(|pixel| pixel[3] == 255)
        && is_backdrop(image.pixel(width - 1, 0))
        && !image.pixels().iter().all(|&pixel| is_backdrop(pixel));
    let (tint, summer) =
        (leaf_colour(look, season, 0.4), unit_colour(look.leaf_colour).element_sum().max(0.1));
    // Cards are cut at half alpha, so this power takes the cut-off there.
    let (side, sharpening) = (width.max(height), 0.5_f32.ln() / look.leaf_cutoff.clamp(0.004, 0.996).ln());
    Picture::from_fn(side, side, |x, y| {
        let (x, y) = (x.wrapping_sub((side - width) / 2), y.wrapping_sub(side - height));
        if x >= width || y >= height || (keyed && is_backdrop(image.pixel(x, y))) {
            return [0; 4];
        }
        let pixel = image.pixel(x, y);
        let amount = if season == Season::Summer { 0.0 } else { 0.8 };
        quantise(
            rgb(pixel).lerp(tint * (rgb(pixel).element_sum() / summer), amount),
            (f32::from(pixel[3]) / 255.0).powf(sharpening),
        )
    })
}
