//! Mipmap generation on the CPU, with alpha coverage preserved for alpha-tested textures.
//!
//! Averaging alpha takes thin features below the cutoff, so they vanish with distance. Each level's alpha
//! is therefore scaled until the same fraction passes the alpha test as in level 0 (Castaño 2010).

use eco_core::Picture;
use glam::Vec4;
use rayon::prelude::*;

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
    let mut chain = vec![picture.clone()];
    let mut texels: Vec<(Vec4, f32)> = Vec::new();
    let mut size = [picture.width(), picture.height()];
    while chain.len() < levels && size[0].max(size[1]) > 1 {
        let half = size.map(|side| (side / 2).max(1));
        texels = if chain.len() == 1 {
            downsample(size, half, |index| (decode(&picture.pixels()[index]), weight(index)))
        } else {
            downsample(size, half, |index| texels[index])
        };
        size = half;
        chain.push(Picture::par_from_fn(size[0], size[1], |x, y| {
            let (value, weight) = texels[(y * size[0] + x) as usize];
            encode(if content == Content::Colour { value.with_w(weight) } else { value })
        }));
    }
    chain
}

/// A box filter over weighted texels, which gives each mean and its mean weight.
fn downsample(from: [u32; 2], to: [u32; 2], texel: impl Fn(usize) -> (Vec4, f32) + Sync) -> Vec<(Vec4, f32)> {
    let [columns, rows] = [0, 1].map(|axis| {
        (0..to[axis]).map(|n| n * from[axis] / to[axis]..(n + 1) * from[axis] / to[axis]).collect::<Vec<_>>()
    });
    let mut means = vec![(Vec4::ZERO, 0.0); columns.len() * rows.len()];
    means.par_chunks_mut(columns.len()).zip(rows).for_each(|(means, rows)| {
        for (mean, columns) in means.iter_mut().zip(&columns) {
            let mut sum = Vec4::ZERO;
            let mut total = 0.0;
            for row in rows.clone() {
                for column in columns.clone() {
                    let (value, weight) = texel((row * from[0] + column) as usize);
                    sum += value * (weight + MIN_WEIGHT);
                    total = total + weight + MIN_WEIGHT;
                }
            }
            *mean = (sum / total, total / (rows.len() * columns.len()) as f32);
        }
    });
    means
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
