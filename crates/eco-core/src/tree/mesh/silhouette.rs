//! Coverage-preserving foliage LOD: how much to enlarge the cards that a coarse mesh keeps, so that the crown
//! covers as much as before.
//!
//! Keeping the cards' total area is right only for a sparse crown; in a dense one most of that area was
//! hidden. So the silhouette is estimated on a small grid from three sides, and the size is found by
//! bisection.

use std::ops::Range;

use glam::{UVec2, Vec2, Vec3, Vec3A, Vec3Swizzles};

use super::vertex::{Card, CardShape, fold};

const GRID_SIDE: usize = 72;

/// The share of a card that is painted.
const OPACITY: f32 = 0.5;

/// The half side of the box that has a rhombus's second moments, over the rhombus's diagonal.
const BOX_OF_RHOMBUS: f32 = 0.354;

/// What a card covers.
pub(super) struct Footprint {
    centre: Vec3A,
    half_size: Vec3A,
    /// Its painted area, as seen along each axis.
    areas_m2: Vec3A,
}

impl Footprint {
    pub(super) fn of(card: &Card) -> Self {
        let [across, along] = card.sides();
        let face = across.cross(along).abs();
        let (fold, areas_m2) = match card.shape() {
            CardShape::Spray { is_deep, .. } => {
                let fold = fold([across, along], is_deep);
                (fold, 0.5 * OPACITY * face.max(0.5 * face + fold.cross(along).abs()))
            }
            _ => (Vec3A::ZERO, OPACITY * face),
        };
        let half_size =
            BOX_OF_RHOMBUS * (across * across + along * along + 1.33 * fold * fold).map(f32::sqrt);
        Self { centre: Vec3A::from(card.centre) + fold / 3.0, half_size, areas_m2 }
    }
}

/// The box that the grids span.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub centre: Vec3A,
    pub half_size: Vec3A,
}

impl Bounds {
    /// The fraction of the three grids that `cards` cover. Each counts `weight` times.
    pub(super) fn coverage(self, cards: impl Iterator<Item = Footprint>, weight: f32) -> f32 {
        const ROW: usize = GRID_SIDE + 1;
        let cells_per_m = GRID_SIDE as f32 / 2.0 / self.half_size;
        // A card adds to a rectangle of cells, which takes four entries in a difference array. Its
        // summed-area table is the optical depth.
        let mut differences = vec![[0.0_f32; 3]; ROW * ROW];
        for card in cards {
            let middle = (card.centre - self.centre) * cells_per_m + GRID_SIDE as f32 / 2.0;
            let half = cells_per_m * card.half_size;
            let areas = card.areas_m2 * cells_per_m.yzx() * cells_per_m.zxy();
            let views = [
                (middle.xy(), half.xy(), areas.z),
                (middle.zy(), half.zy(), areas.x),
                (middle.xz(), half.xz(), areas.y),
            ];
            for (view, (middle, half, area)) in views.into_iter().enumerate() {
                let low = (middle - half.max(Vec2::splat(0.5)) + 0.5)
                    .as_uvec2()
                    .min(UVec2::splat(GRID_SIDE as u32 - 1));
                let high = (middle + half + 0.5).as_uvec2().clamp(low + 1, UVec2::splat(GRID_SIDE as u32));
                // The optical depth −ln(1 − cover), to second order.
                let cover = area / (high - low).element_product() as f32;
                let depth = weight * cover * (1.0 + 0.7 * cover);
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

/// The enlargement, within `range`, at which `coverage` reaches `target`.
pub(super) fn solve(target: f32, range: Range<f32>, coverage: impl Fn(f32) -> f32) -> f32 {
    const BISECTION_STEPS: usize = 7;
    let mut lower = range.start;
    let mut upper = range.end;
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
