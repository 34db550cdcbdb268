//! Mipmap generation on the CPU, with alpha coverage preserved for alpha-tested textures.
//!
//! Averaging alpha takes thin features below the cutoff, so they vanish with distance. Each level's alpha
//! is therefore scaled until the same fraction passes the alpha test as in level 0 (Castaño 2010).

use eco_core::Picture;
use glam::Vec4;

/// The lowest alpha that passes the alpha test: `ALPHA_CUTOFF` in `frame.wgsl`.
const ALPHA_CUTOFF: u8 = 128;

/// What the lowest passing alpha is scaled to. Bilinear filtering erodes isolated texels, so it needs a margin.
const PASSING_ALPHA: f32 = 132.0;

/// Added to every weight, so that fully masked texels still have an average.
const MIN_WEIGHT: f32 = 1e-4;

/// How the channels of a picture are averaged.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Content {
    /// sRGB, which is averaged in roughly linear light.
    Colour,
    /// Linear data, such as normals.
    Data,
}

/// The mip chain of `picture`, of at most `levels` levels. Texels are weighted by the alpha of `mask`.
pub(crate) fn chain(
    picture: &Picture,
    content: Content,
    mask: Option<&Picture>,
    levels: usize,
) -> Vec<Picture> {
    let decode = |pixel: &[u8; 4]| {
        let value = Vec4::from(pixel.map(f32::from)) / 255.0;
        if content == Content::Colour { value * value.with_w(1.0) } else { value }
    };
    let encode = |value: Vec4| {
        let value = if content == Content::Colour { value.map(f32::sqrt).with_w(value.w) } else { value };
        (value * 255.0 + 0.5).to_array().map(|channel| channel as u8)
    };
    let weight = |index: usize| mask.map_or(1.0, |mask| f32::from(mask.pixels()[index][3]) / 255.0);
    let mut texels: Vec<(Vec4, f32)> =
        picture.pixels().iter().enumerate().map(|(index, pixel)| (decode(pixel), weight(index))).collect();
    let mut chain = vec![picture.clone()];
    let mut width = picture.width();
    let mut height = picture.height();
    while chain.len() < levels && width.max(height) > 1 {
        let half_width = (width / 2).max(1);
        let half_height = (height / 2).max(1);
        let average = |n: u32| {
            let x = n % half_width;
            let y = n / half_width;
            let mut sum = Vec4::ZERO;
            let mut total = 0.0;
            let mut count = 0.0;
            for row in y * height / half_height..(y + 1) * height / half_height {
                for column in x * width / half_width..(x + 1) * width / half_width {
                    let (value, weight) = texels[(row * width + column) as usize];
                    sum += value * (weight + MIN_WEIGHT);
                    total = total + weight + MIN_WEIGHT;
                    count += 1.0;
                }
            }
            (sum / total, total / count)
        };
        texels = (0..half_width * half_height).map(average).collect();
        width = half_width;
        height = half_height;
        chain.push(Picture::from_fn(width, height, |x, y| {
            let (value, weight) = texels[(y * width + x) as usize];
            encode(if content == Content::Colour { value.with_w(weight) } else { value })
        }));
    }
    chain
}

/// The coverage-preserving mip chain of an alpha-tested sRGB picture. Each cell of an atlas that has `cells` across and
/// down keeps its own coverage, or the sparse ones would vanish and the dense ones fill.
pub(crate) fn alpha_tested_chain(picture: &Picture, levels: usize, cells: [u32; 2]) -> Vec<Picture> {
    let texels_of = |level: &Picture, cell: u32| {
        let stride = level.width();
        let width = level.width() / cells[0];
        let height = level.height() / cells[1];
        let first = cell / cells[0] * height * stride + cell % cells[0] * width;
        (0..height).flat_map(move |y| (0..width).map(move |x| (first + y * stride + x) as usize))
    };
    let mut chain = chain(picture, Content::Colour, Some(picture), levels);
    for cell in 0..cells[0] * cells[1] {
        let passes = texels_of(picture, cell).filter(|&texel| picture.pixels()[texel][3] >= ALPHA_CUTOFF);
        let coverage = (passes.count() as u32 * cells[0] * cells[1]) as f32 / picture.pixels().len() as f32;
        for level in &mut chain[1..] {
            let mut alphas: Vec<u8> = texels_of(level, cell).map(|texel| level.pixels()[texel][3]).collect();
            let passing = ((coverage * alphas.len() as f32).round() as usize).clamp(1, alphas.len());
            let cut_off = *alphas.select_nth_unstable_by(passing - 1, |a, b| b.cmp(a)).1;
            let scale = PASSING_ALPHA / f32::from(cut_off.max(8));
            for texel in texels_of(level, cell) {
                let alpha = &mut level.pixels_mut()[texel][3];
                *alpha = (f32::from(*alpha) * scale) as u8;
            }
        }
    }
    chain
}

#[cfg(test)]
mod tests {
    use eco_core::tree::{LeafOutline, Look, Season, Textures};

    use super::*;

    #[test]
    fn needles_keep_their_coverage_in_every_level() {
        let mut look = Look::default();
        look.leaf_outline = LeafOutline::Tufts;
        look.spray = 6.0;
        let textures = Textures::paint(&look, Season::Summer, None, None);
        let card = textures.leaf.clone();
        let coverage = |level: &Picture| {
            level.pixels().iter().filter(|pixel| pixel[3] >= ALPHA_CUTOFF).count() as f32
                / level.pixels().len() as f32
        };
        for level in alpha_tested_chain(&card, 7, textures.leaf_cells()) {
            assert!(
                (0.95..1.25).contains(&(coverage(&level) / coverage(&card))),
                "{} at {}",
                coverage(&level),
                level.height()
            );
        }
    }
}
