//! Procedural bark and leaf textures, generated from a species' [`Look`].

mod bark;
mod canvas;
mod ground;
mod herbs;
mod leaf;
mod needles;
mod shoots;
mod spray;
mod spray_parts;
mod tiling_noise;

use self::canvas::FLAT_LEAF;
use super::look::Look;
use super::spray_atlas::{COLUMNS, ROWS, SprayParts};
use crate::Picture;
use crate::picture::{quantise, unit_colour};
use crate::season::Season;
use crate::tree::{Month, Phenology};

/// The distance in sRGB from the corner's colour within which a pixel is keyed out.
const CHROMA_KEY_TOLERANCE: f32 = 0.15;

/// How far a user's leaf image is tinted toward the colour of spring or autumn.
const SEASON_TINT: f32 = 0.8;

/// The images that a tree is drawn with.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Textures {
    /// Tiling sRGB bark.
    pub bark: Picture,
    /// The bark's tangent-space normals, with green toward the top of the image. Alpha falls with the depth of its furrows.
    pub bark_normals: Picture,
    /// The sRGB foliage, cut out at half alpha: one leaf with its stalk at the bottom, or an atlas of sprays.
    pub leaf: Picture,
    /// The foliage's tangent-space normals. Alpha is 0 on twigs, which let no light through.
    pub leaf_normals: Picture,
    /// How much the upper side of a leaf shines, in 0–1.
    pub leaf_gloss: f32,
    /// Whether the cards show from behind too.
    pub two_sided: bool,
    /// What the painted sprays are made of.
    #[doc(hidden)]
    pub spray_parts: SprayParts,
}

impl Textures {
    /// The widths that an atlas of sprays may have. Painted bark is half as wide.
    #[doc(hidden)]
    pub const SIZES: [u32; 5] = [256, 512, 1024, 2048, 4096];

    /// The size for a single tree.
    #[doc(hidden)]
    pub const DEFAULT_SIZE: u32 = 2048;

    /// The size for a tree whose look is being edited.
    #[doc(hidden)]
    pub const DRAFT_SIZE: u32 = 512;

    /// The size for each of a forest's many species.
    #[doc(hidden)]
    pub const FOREST_SIZE: u32 = 1024;

    /// Paints a look as it is in `season`. `bark` and `leaf` are the look's own images, where it has them.
    pub fn paint(look: &Look, season: Season, bark: Option<Picture>, leaf: Option<Picture>) -> Self {
        Self::paint_sized(look, season, Self::DEFAULT_SIZE, bark, leaf)
    }

    /// [`Self::paint`] at one of [`Self::SIZES`]. The look's own images keep their size.
    #[doc(hidden)]
    pub fn paint_sized(
        look: &Look,
        month: impl Into<Month>,
        size: u32,
        bark: Option<Picture>,
        leaf: Option<Picture>,
    ) -> Self {
        let leaves = look.phenology(month);
        let foliage = || match leaf {
            None => spray::paint(look, leaves, size),
            Some(image) => (
                card_from_image(&image, look, leaves),
                Picture::filled(1, 1, FLAT_LEAF),
                SprayParts::default(),
            ),
        };
        let ((bark, bark_normals), (mut leaf, leaf_normals, spray_parts)) =
            rayon::join(|| bark.map_or_else(|| bark::paint(look, size / 2), bark::from_photograph), foliage);
        leaf.bleed();
        let two_sided = look.two_sided || look.billboards;
        Self { bark, bark_normals, leaf, leaf_normals, leaf_gloss: look.leaf_gloss, two_sided, spray_parts }
    }

    /// The cells across and down the foliage's atlas.
    #[doc(hidden)]
    pub fn leaf_cells(&self) -> [u32; 2] {
        if self.spray_parts.variants.is_empty() { [1, 1] } else { [COLUMNS, ROWS] }
    }

    /// Four independent, tiling patterns of fractal noise, one per channel, for ground, water and sky.
    #[doc(hidden)]
    pub fn noise(side: u32) -> Picture {
        Picture::par_from_fn(side, side, |x, y| {
            let position = glam::Vec2::new(x as f32, y as f32) / side as f32;
            [(4, 5), (8, 5), (16, 4), (64, 2)].map(|(cells, octaves)| {
                let value = tiling_noise::fbm(position, [cells, cells], octaves, cells);
                ((0.5 + (value - 0.5) * 1.7) * 255.0) as u8
            })
        })
    }
}

/// Places a user's image at the bottom of a square card, chroma-keys it if it has no alpha, and tints it for
/// the season.
fn card_from_image(image: &Picture, look: &Look, leaves: Phenology) -> Picture {
    let rgb = |[r, g, b, _]: [u8; 4]| unit_colour([r, g, b]);
    let width = image.width();
    let height = image.height();
    if width == 0 || height == 0 {
        return Picture::filled(1, 1, [0; 4]);
    }
    let background = rgb(image.pixel(0, 0));
    let is_background = |pixel: [u8; 4]| rgb(pixel).distance(background) < CHROMA_KEY_TOLERANCE;
    let keyed = image.pixels().iter().all(|pixel| pixel[3] == 255)
        && is_background(image.pixel(width - 1, 0))
        && !image.pixels().iter().all(|&pixel| is_background(pixel));
    let tint = leaves.colour(look);
    let summer = unit_colour(look.leaf_colour).element_sum().max(0.1);
    // The alpha test is at 0.5, so this exponent maps the look's cut-off to 0.5.
    let side = width.max(height);
    let alpha_exponent = 0.5_f32.ln() / look.leaf_cutoff.clamp(0.004, 0.996).ln();
    Picture::from_fn(side, side, |x, y| {
        let x = x.wrapping_sub((side - width) / 2);
        let y = y.wrapping_sub(side - height);
        if x >= width || y >= height || (keyed && is_background(image.pixel(x, y))) {
            return [0; 4];
        }
        let pixel = image.pixel(x, y);
        let amount = SEASON_TINT * leaves.freshness.max(leaves.turned);
        quantise(
            rgb(pixel).lerp(tint * (rgb(pixel).element_sum() / summer), amount),
            (f32::from(pixel[3]) / 255.0).powf(alpha_exponent),
        )
    })
}
