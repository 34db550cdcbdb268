//! How much to enlarge the cards that a coarse mesh keeps, so that the crown covers as much as before.
//!
//! Keeping the cards' total area is right only for a sparse crown; in a dense one most of that area was
//! hidden. So the silhouette is estimated on a small grid from three sides, and the size is solved for.

use glam::{UVec2, Vec2, Vec3, Vec3Swizzles};

const SIDE: usize = 72;

/// The optical depth of one card, and the share of its area that a random direction sees.
const CARD_DEPTH: f32 = 0.45;
const FORESHORTENING: f32 = 0.55;

/// The box that the grids span.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub centre: Vec3,
    pub half_size: Vec3,
}

impl Frame {
    /// The share of the three grids that `cards`, each a centre and an area, cover. Each stands for `weight`.
    pub(super) fn coverage(self, cards: impl Iterator<Item = (Vec3, f32)>, weight: f32) -> f32 {
        const ROW: usize = SIDE + 1;
        let cells_per_m = SIDE as f32 / 2.0 / self.half_size;
        // A card adds to a rectangle of cells, which takes four entries in a table of differences.
        let mut differences = vec![[0.0_f32; 3]; ROW * ROW];
        for (centre, area_m2) in cards {
            let (middle, half) = (
                (centre - self.centre) * cells_per_m + SIDE as f32 / 2.0,
                cells_per_m * (0.5 * (area_m2 * FORESHORTENING).sqrt()),
            );
            for (view, (middle, half)) in
                [(middle.xy(), half.xy()), (middle.zy(), half.zy()), (middle.xz(), half.xz())]
                    .into_iter()
                    .enumerate()
            {
                let low =
                    (middle - half.max(Vec2::splat(0.5)) + 0.5).as_uvec2().min(UVec2::splat(SIDE as u32 - 1));
                let high = (middle + half + 0.5).as_uvec2().clamp(low + 1, UVec2::splat(SIDE as u32));
                let depth = weight * CARD_DEPTH * 4.0 * half.element_product()
                    / (high - low).element_product() as f32;
                for (x, y, sign) in
                    [(low.x, low.y, 1.0), (high.x, low.y, -1.0), (low.x, high.y, -1.0), (high.x, high.y, 1.0)]
                {
                    differences[y as usize * ROW + x as usize][view] += sign * depth;
                }
            }
        }
        let (mut above, mut covered) = ([Vec3::ZERO; ROW], Vec3::ZERO);
        for row in differences.chunks(ROW) {
            let mut along = Vec3::ZERO;
            for (above, &difference) in above.iter_mut().zip(row) {
                along += Vec3::from(difference);
                *above += along;
                // 1 − e⁻ˣ, nearly enough.
                covered += 1.0 - (1.0 + *above * (1.0 + *above * 0.7)).recip();
            }
        }
        covered.element_sum() / (3 * SIDE * SIDE) as f32
    }
}

/// The enlargement, from 1 to `most`, at which `coverage` reaches `wanted`.
pub(super) fn solve(wanted: f32, most: f32, coverage: impl Fn(f32) -> f32) -> f32 {
    let (mut less, mut more) = (1.0, most);
    for _ in 0..7 {
        let middle = f32::sqrt(less * more);
        *(if coverage(middle) < wanted { &mut less } else { &mut more }) = middle;
    }
    f32::sqrt(less * more)
}
