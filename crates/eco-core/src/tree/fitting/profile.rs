//! A tree's outline as its radius by height: measured on a skeleton, read from a silhouette, or drawn.

use glam::{UVec2, Vec3};

use crate::Picture;
use crate::graph::Polyline;
use crate::tree::look::Look;
use crate::tree::skeleton::Skeleton;

/// The bands of height in a profile.
const BANDS: usize = 32;

/// A silhouette is reduced to at most this many cells a side, and a cell counts if this share of it is covered.
const MAX_CELLS: u32 = 192;
const COVERED_SHARE: f32 = 0.2;

/// The least difference, in 8-bit steps, between the mean shape and the mean background.
const MIN_CONTRAST: f32 = 24.0;

/// An image is noise if more than this share of its neighbouring pixels differ, or if its largest patch is less than the
/// second share of all that is covered.
const MAX_EDGE_SHARE: f32 = 0.2;
const MIN_PATCH_SHARE: f32 = 0.6;

/// In a photograph of a scene, more than this share of the rows are dark at both ends.
const MAX_SPANNING_SHARE: f32 = 0.3;

/// The limits on an outline's width over its height.
const ASPECTS: [f32; 2] = [0.04, 5.0];

/// Why an outline cannot be fitted.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[doc(hidden)]
#[non_exhaustive]
pub enum SilhouetteError {
    #[error(
        "the image is blank; a silhouette is a dark shape on a light ground, or an opaque one on a clear ground"
    )]
    Blank,
    #[error(
        "the image is noisy, with no single shape in it; a silhouette is one dark shape on a plain light ground, or an opaque one on a clear ground"
    )]
    Noisy,
    #[error(
        "the shape runs off both sides of the image; a silhouette needs a plain ground round it, so cut the tree out, or trace the photograph in the window"
    )]
    Scene,
    #[error(
        "the shape is too small: it must be at least {least_pixels} pixels high, and a tenth of the image"
    )]
    TooSmall { least_pixels: u32 },
    #[error("the outline is {aspect:.2} times as wide as it is high, but a tree's must be from {} to {}", ASPECTS[0], ASPECTS[1])]
    Proportions { aspect: f32 },
}

/// A radius for each band of height from the ground to the top, over the whole height.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(hidden)]
pub struct Profile(pub [f32; BANDS]);

impl Profile {
    /// The radius is half the width between the outermost leaves or wood, averaged over the views from south and from east.
    /// Also gives the height of the top.
    pub fn of_tree(skeleton: &Skeleton, look: &Look) -> (Self, f32) {
        let wood = skeleton.segments.iter().flat_map(|segment| [segment.at(0.5), segment.tip()]);
        let leaves = skeleton.leaves.iter().map(|leaf| skeleton.leaf_ends(leaf, 0.9 * look.card_length())[1]);
        let points: Vec<Vec3> = wood.chain(leaves).collect();
        let top_m = points.iter().map(|point| point.y).fold(1e-3, f32::max);
        let mut boxes = [(Vec3::MAX, Vec3::MIN); BANDS];
        for point in points {
            let (low, high) = &mut boxes[((point.y / top_m * BANDS as f32) as usize).min(BANDS - 1)];
            *low = low.min(point);
            *high = high.max(point);
        }
        let radius_m = |(low, high): (Vec3, Vec3)| {
            ((high - low).with_y(0.0).element_sum() / 4.0).max(skeleton.trunk_radius_m())
        };
        (Self(boxes.map(|band| radius_m(band) / top_m)), top_m)
    }

    /// From a radius over a height, both in metres. Below its first point there is only a trunk.
    pub fn of_outline(outline: &Polyline) -> Result<Self, SilhouetteError> {
        const TRUNK_RADIUS: f32 = 0.015;
        let [base_m, top_m] =
            [outline.0.first(), outline.0.last()].map(|point| point.map_or(0.0, |point| point.0));
        let radius = |band: usize| {
            let height_m = top_m * (band as f32 + 0.5) / BANDS as f32;
            if height_m < base_m { TRUNK_RADIUS } else { outline.at(height_m) / top_m }
        };
        Self(std::array::from_fn(radius)).checked()
    }

    /// From the largest shape in a picture: opaque on clear, or else dark on light or light on dark. Its foot is at the bottom.
    pub fn of_silhouette(picture: &Picture) -> Result<Self, SilhouetteError> {
        const LEAST_PIXELS: u32 = 8;
        let is_shape = mask(picture)?;
        let width = picture.width();
        let edges = is_shape.windows(2).filter(|pair| pair[0] != pair[1]).count();
        if edges as f32 > MAX_EDGE_SHARE * is_shape.len() as f32 && width > 2 * LEAST_PIXELS {
            return Err(SilhouetteError::Noisy);
        }

        let spanning = is_shape.chunks(width as usize).filter(|row| row[0] && row[row.len() - 1]).count();
        if spanning as f32 > MAX_SPANNING_SHARE * picture.height() as f32 {
            return Err(SilhouetteError::Scene);
        }

        let step = width.max(picture.height()).div_ceil(MAX_CELLS);
        let size = UVec2::new(width.div_ceil(step), picture.height().div_ceil(step));
        let mut counts = vec![0; size.element_product() as usize];
        for pixel in (0..is_shape.len() as u32).filter(|&pixel| is_shape[pixel as usize]) {
            counts[(pixel / width / step * size.x + pixel % width / step) as usize] += 1;
        }
        let covered: Vec<bool> =
            counts.iter().map(|&count| count as f32 > COVERED_SHARE * (step * step) as f32).collect();
        let patch = largest_patch(&covered, size);
        if (patch.len() as f32)
            < MIN_PATCH_SHARE * covered.iter().filter(|&&is_covered| is_covered).count() as f32
        {
            return Err(SilhouetteError::Noisy);
        }

        // A trunk may be too thin to join the crown in the coarse cells, so the foot is the lowest cell under the patch.
        let (low, high) = patch
            .iter()
            .fold((UVec2::MAX, UVec2::ZERO), |(low, high), &cell| (low.min(cell), high.max(cell)));
        let has_trunk =
            |row: &u32| (low.x..=high.x).any(|column| counts[(row * size.x + column) as usize] >= step);
        let foot = (high.y + 1..size.y).take_while(has_trunk).last().unwrap_or(high.y);
        let rows = (foot + 1).saturating_sub(low.y);
        if rows * step < LEAST_PIXELS || 10 * rows < size.y {
            return Err(SilhouetteError::TooSmall { least_pixels: LEAST_PIXELS });
        }
        let mut spans = vec![(u32::MAX, 0); rows as usize];
        for cell in patch {
            let (left, right) = &mut spans[(foot - cell.y) as usize];
            *left = cell.x.min(*left);
            *right = cell.x.max(*right);
        }
        let radius = |band: usize| {
            let first = band * spans.len() / BANDS;
            let in_band = &spans[first..((band + 1) * spans.len() / BANDS).max(first + 1)];
            let cells: u32 = in_band.iter().map(|&(left, right)| right.saturating_sub(left) + 1).sum();
            cells as f32 / (2.0 * (in_band.len() * spans.len()) as f32)
        };
        Self(std::array::from_fn(radius)).checked()
    }

    fn checked(self) -> Result<Self, SilhouetteError> {
        let aspect = 2.0 * self.0.into_iter().fold(0.0, f32::max);
        if (ASPECTS[0]..=ASPECTS[1]).contains(&aspect) {
            Ok(self)
        } else {
            Err(SilhouetteError::Proportions { aspect })
        }
    }

    /// As a radius over a height, for a tree that is `height_m` high.
    pub fn outline(&self, height_m: f32) -> Polyline {
        let points = (0..)
            .zip(self.0)
            .map(|(band, radius)| ((band as f32 + 0.5) / BANDS as f32 * height_m, radius * height_m));
        Polyline(
            [(0.0, self.0[0] * height_m)]
                .into_iter()
                .chain(points)
                .chain([(height_m, self.0[BANDS - 1] * height_m)])
                .collect(),
        )
    }

    /// The area that two outlines share over the area of both together (intersection over union).
    pub fn overlap(&self, other: &Self) -> f32 {
        let sum = |pick: fn(f32, f32) -> f32| {
            self.0.iter().zip(other.0).map(|(&own, other)| pick(own, other)).sum::<f32>()
        };
        sum(f32::min) / sum(f32::max)
    }
}

/// Which pixels are the shape's.
fn mask(picture: &Picture) -> Result<Vec<bool>, SilhouetteError> {
    let pixels = picture.pixels();
    let has_alpha = pixels.iter().filter(|pixel| pixel[3] < 128).count() > pixels.len() / 100;
    let level = |&[r, g, b, alpha]: &[u8; 4]| {
        if has_alpha { 255 - alpha } else { ((2 * u16::from(r) + 5 * u16::from(g) + u16::from(b)) / 8) as u8 }
    };
    let mut counts = [0.0_f32; 256];
    pixels.iter().for_each(|pixel| counts[usize::from(level(pixel))] += 1.0);

    // Otsu's threshold: the split of the levels with the greatest variance between its two classes.
    let class = |levels: std::ops::Range<usize>| {
        let count: f32 = counts[levels.clone()].iter().sum();
        (count, levels.map(|level| level as f32 * counts[level]).sum::<f32>() / count.max(1.0))
    };
    let splits = (1..256).map(|threshold| {
        let [(dark, dark_mean), (light, light_mean)] = [class(0..threshold), class(threshold..256)];
        let contrast = (light_mean - dark_mean) * f32::from(dark * light > 0.0);
        (dark * light * contrast * contrast, contrast, threshold)
    });
    let best = splits.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|split| split.1 >= MIN_CONTRAST);
    let (_, _, threshold) = best.ok_or(SilhouetteError::Blank)?;
    let is_dark = |pixel: &[u8; 4]| usize::from(level(pixel)) < threshold;

    // A tree leaves corners free, so the ground is dark if all four are.
    let [right, bottom] = [picture.width() - 1, picture.height() - 1];
    let is_inverted = !has_alpha
        && [(0, 0), (right, 0), (0, bottom), (right, bottom)]
            .iter()
            .all(|&(x, y)| is_dark(&picture.pixel(x, y)));
    Ok(pixels.iter().map(|pixel| is_dark(pixel) != is_inverted).collect())
}

/// The largest set of covered cells that touch, by flood fill.
fn largest_patch(covered: &[bool], size: UVec2) -> Vec<UVec2> {
    let mut is_left = covered.to_vec();
    let mut take = |cell: UVec2| {
        cell.cmplt(size).all() && std::mem::take(&mut is_left[(cell.y * size.x + cell.x) as usize])
    };
    let mut largest = Vec::new();
    for first in (0..size.element_product()).map(|cell| UVec2::new(cell % size.x, cell / size.x)) {
        let mut patch = Vec::from_iter(take(first).then_some(first));
        let mut next = 0;
        while let Some(&cell) = patch.get(next) {
            let around = (0..9).map(|n| (cell + UVec2::new(n % 3, n / 3)).wrapping_sub(UVec2::ONE));
            patch.extend(around.filter(|&neighbour| take(neighbour)));
            next += 1;
        }
        if patch.len() > largest.len() {
            largest = patch;
        }
    }
    largest
}
