//! Coverage-preserving foliage LOD: how much to enlarge the cards that a coarse mesh keeps, so that the crown
//! covers as much as before.
//!
//! Keeping the cards' total area is right only for a sparse crown; in a dense one most of that area was
//! hidden. So the silhouette is estimated on a small grid from three sides, and the size is found by the
//! secant method.

use std::ops::RangeInclusive;

use glam::{Vec2, Vec3A};

use super::vertex::{Card, CardShape, fold};
use crate::tree::spray_atlas::LEAF_CELL;

const GRID_SIDE: usize = 80;

/// The share of a card that is painted, and of one that shows a whole branch.
const OPACITY: f32 = 0.34;
const BRANCH_OPACITY: f32 = 0.31;

/// The points at which a card is sampled, for each cell that it covers, and at most.
const POINTS_PER_CELL: f32 = 1.5;
const MAX_POINTS: f32 = 4000.0;

/// The step of the R2 sequence, whose points fill a square evenly (Roberts 2018).
const R2_STEP: Vec2 = Vec2::new(0.754_877_7, 0.569_840_3);

/// The box that the grids span.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub centre: Vec3A,
    pub half_size: Vec3A,
}

impl Bounds {
    /// The fraction of the three grids that `cards` cover. Each counts `weight` times.
    pub(super) fn coverage(self, cards: impl Iterator<Item = Card>, weight: f32) -> f32 {
        let cells_per_m = GRID_SIDE as f32 / 2.0 / self.half_size;
        let mut depths = vec![[0.0_f32; 3]; GRID_SIDE * GRID_SIDE];
        for card in cards {
            let sides = card.sides();
            let (is_rhombus, fold) = match card.shape() {
                CardShape::Spray { is_deep, .. } => (true, fold(sides, is_deep) * cells_per_m),
                _ => (false, Vec3A::ZERO),
            };
            let [across, along] = sides.map(|side| side * cells_per_m);
            let centre = (Vec3A::from(card.centre) - self.centre) * cells_per_m + GRID_SIDE as f32 / 2.0;
            // Its area in cells, as seen along each axis. A fold keeps some of it from any side.
            let face = across.cross(along).abs();
            let areas = if is_rhombus { 0.5 * face.max(0.5 * face + fold.cross(along).abs()) } else { face };
            let points = (POINTS_PER_CELL * areas.max_element()).clamp(1.0, MAX_POINTS) as u32;
            let is_branch = matches!(card.shape(), CardShape::Spray { cell, .. } if cell > LEAF_CELL);
            let opacity = if is_branch { BRANCH_OPACITY } else { OPACITY };
            // The optical depth is −ln(1 − cover), to second order.
            let depth =
                areas * (opacity * weight / points as f32) * (1.0 + 0.7 * opacity * areas.min(Vec3A::ONE));
            let mut in_square = Vec2::splat(0.5);
            for _ in 0..points {
                let square = in_square - 0.5;
                let on_card = if is_rhombus {
                    Vec2::new(square.x - square.y, square.x + square.y) / 2.0
                } else {
                    square
                };
                let point = centre + across * on_card.x + along * on_card.y + fold * (2.0 * on_card.x.abs());
                let [x, y, z] = point.to_array().map(|cell| (cell as usize).min(GRID_SIDE - 1));
                depths[y * GRID_SIDE + z][0] += depth.x;
                depths[z * GRID_SIDE + x][1] += depth.y;
                depths[y * GRID_SIDE + x][2] += depth.z;
                in_square += R2_STEP;
                in_square -= Vec2::select(in_square.cmpge(Vec2::ONE), Vec2::ONE, Vec2::ZERO);
            }
        }
        // A rational approximation of 1 − e⁻ˣ.
        let cover = |&depth: &f32| 1.0 - 1.0 / (1.0 + depth * (1.0 + depth * 0.7));
        depths.as_flattened().iter().map(cover).sum::<f32>() / (3 * GRID_SIDE * GRID_SIDE) as f32
    }
}

/// The enlargement, within `range`, at which `coverage` reaches `target`. The search starts from `guess`.
pub(super) fn solve(
    target: f32,
    guess: f32,
    range: RangeInclusive<f32>,
    coverage: impl Fn(f32) -> f32,
) -> f32 {
    const STEPS: usize = 3;
    // The limits on the power of the enlargement with which the coverage grows, and the first estimate of it.
    const POWERS: [f32; 3] = [0.2, 2.0, 0.7];
    let [least_power, greatest_power, mut power] = POWERS;
    let mut enlargement = guess;
    let mut earlier: Option<[f32; 2]> = None;
    for _ in 0..STEPS {
        let shortfall = (target.max(1e-9) / coverage(enlargement).max(1e-9)).ln();
        if let Some([before, shortfall_before]) = earlier.filter(|&[before, _]| before != enlargement) {
            power = ((shortfall_before - shortfall) / (enlargement / before).ln())
                .clamp(least_power, greatest_power);
        }
        earlier = Some([enlargement, shortfall]);
        enlargement = (enlargement * (shortfall / power).exp()).clamp(*range.start(), *range.end());
    }
    enlargement
}
