//! Coverage-preserving foliage LOD: how much to enlarge the cards that a coarse mesh keeps, so that the crown
//! covers as much as before.
//!
//! Keeping the cards' total area is right only for a sparse crown; in a dense one most of that area was
//! hidden. So the silhouette is estimated on a small grid from three sides, and the size is found by
//! bisection.

use glam::{UVec2, Vec2, Vec3, Vec3Swizzles};

const GRID_SIDE: usize = 72;

/// The optical depth of one card, and the share of its area that a random direction sees.
const CARD_DEPTH: f32 = 0.45;
const FORESHORTENING: f32 = 0.55;

/// The box that the grids span.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub centre: Vec3,
    pub half_size: Vec3,
}

impl Bounds {
    /// The fraction of the three grids that `cards`, each a centre and an area, cover. Each counts `weight`
    /// times.
    pub(super) fn coverage(self, cards: impl Iterator<Item = (Vec3, f32)>, weight: f32) -> f32 {
        const ROW: usize = GRID_SIDE + 1;
        let cells_per_m = GRID_SIDE as f32 / 2.0 / self.half_size;
        // A card adds to a rectangle of cells, which takes four entries in a difference array. Its
        // summed-area table is the optical depth.
        let mut differences = vec![[0.0_f32; 3]; ROW * ROW];
        for (centre, area_m2) in cards {
            let middle = (centre - self.centre) * cells_per_m + GRID_SIDE as f32 / 2.0;
            let half = cells_per_m * (0.5 * (area_m2 * FORESHORTENING).sqrt());
            for (view, (middle, half)) in
                [(middle.xy(), half.xy()), (middle.zy(), half.zy()), (middle.xz(), half.xz())]
                    .into_iter()
                    .enumerate()
            {
                let low = (middle - half.max(Vec2::splat(0.5)) + 0.5)
                    .as_uvec2()
                    .min(UVec2::splat(GRID_SIDE as u32 - 1));
                let high = (middle + half + 0.5).as_uvec2().clamp(low + 1, UVec2::splat(GRID_SIDE as u32));
                let depth = weight * CARD_DEPTH * 4.0 * half.element_product()
                    / (high - low).element_product() as f32;
                for (x, y, sign) in
                    [(low.x, low.y, 1.0), (high.x, low.y, -1.0), (low.x, high.y, -1.0), (high.x, high.y, 1.0)]
                {
                    differences[y as usize * ROW + x as usize][view] += sign * depth;
                }
            }
        }
        let mut above = [Vec3::ZERO; ROW];
        let mut covered = Vec3::ZERO;
        for row in differences.chunks(ROW) {
            let mut along = Vec3::ZERO;
            for (above, &difference) in above.iter_mut().zip(row) {
                along += Vec3::from(difference);
                *above += along;
                // A rational approximation of 1 − e⁻ˣ.
                covered += 1.0 - (1.0 + *above * (1.0 + *above * 0.7)).recip();
            }
        }
        covered.element_sum() / (3 * GRID_SIDE * GRID_SIDE) as f32
    }
}

/// The enlargement, from 1 to `max`, at which `coverage` reaches `target`.
pub(super) fn solve(target: f32, max: f32, coverage: impl Fn(f32) -> f32) -> f32 {
    const BISECTION_STEPS: usize = 7;
    let mut lower = 1.0;
    let mut upper = max;
    for _ in 0..BISECTION_STEPS {
        let middle = f32::sqrt(lower * upper);
        if coverage(middle) < target {
            lower = middle;
        } else {
            upper = middle;
        }
    }
    f32::sqrt(lower * upper)
}
