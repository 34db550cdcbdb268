//! Crowns as the light grid takes them: boxes of evenly spread leaves, at least a cell wide.

use glam::Vec2;
use wide::f32x8;

use super::batch::Batch;
use crate::fast_math::simd::{at_least, at_most};
use crate::forest::habitat::M2_PER_HECTARE;

/// The side of a square with the area of a circle of radius 1.
const SQUARE_SIDE: f32 = 1.772_454;

/// No box reaches farther than this from its stem.
pub(super) const MAX_HALF_SIDE_M: f32 = 12.0;

/// The foliage of one tree, or with vectors for `T` that of a batch.
#[derive(Clone, Copy)]
pub(super) struct Foliage<T = f32> {
    pub east_m: T,
    pub south_m: T,
    pub half_side_m: T,
    pub top_m: T,
    /// Leaf area in each cubic metre.
    pub density: T,
    /// Leaf area over each square metre of the box's plan.
    pub leaf_area_index: T,
    /// The basal area on that plan, as a share of that of a fully stocked stand.
    pub stocking: T,
}

impl Foliage {
    #[inline(always)]
    pub fn place(&self) -> Vec2 {
        Vec2::new(self.east_m, self.south_m)
    }

    /// Half the side of the box for a crown, before it is widened to a cell.
    #[inline(always)]
    pub fn half_side_of(radius_m: f32) -> f32 {
        0.5 * SQUARE_SIDE * radius_m
    }
}

impl Foliage<f32x8> {
    /// Boxes that are at least `cell_m` wide and at most `ceiling_m` high.
    #[inline(always)]
    pub fn of(batch: &Batch<'_>, cell_m: f32, ceiling_m: f32) -> Self {
        const MIN_DEPTH_M: f32 = 0.1;
        let half_side_m =
            at_least(batch.of_tree(|tree| Foliage::half_side_of(tree.crown.radius_m())), 0.5 * cell_m);
        let per_m2 = 0.25 / (half_side_m * half_side_m);
        let top_m = at_most(batch.height_m(), ceiling_m);
        // A seedling below breast height casts no shade.
        let leaf_area_index = (batch.leaf_area_m2() * per_m2) & batch.dbh_cm().simd_gt(f32x8::ZERO);
        let full_m2_ha = batch.of_species(|own| own.growth.full_basal_area_m2_ha);
        Self {
            east_m: batch.of_tree(|tree| tree.place.x),
            south_m: batch.of_tree(|tree| tree.place.y),
            half_side_m,
            top_m,
            density: leaf_area_index
                / at_least(top_m - batch.of_tree(|tree| tree.crown.base_m()), MIN_DEPTH_M),
            leaf_area_index,
            stocking: batch.basal_area_m2() * M2_PER_HECTARE as f32 * per_m2 / full_m2_ha,
        }
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Foliage {
        Foliage {
            east_m: self.east_m.as_array()[lane],
            south_m: self.south_m.as_array()[lane],
            half_side_m: self.half_side_m.as_array()[lane],
            top_m: self.top_m.as_array()[lane],
            density: self.density.as_array()[lane],
            leaf_area_index: self.leaf_area_index.as_array()[lane],
            stocking: self.stocking.as_array()[lane],
        }
    }
}
