//! Crowns as the light grid takes them: boxes of evenly spread leaves, at least a cell wide.

use glam::Vec2;

use super::batch::Batch;
use super::tree::CrownSize;
use crate::forest::habitat::M2_PER_HECTARE;
use crate::simd::*;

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
}

impl<S: Simd> Foliage<f32x16<S>> {
    /// Half the side of each crown's box.
    #[inline(always)]
    pub fn half_sides_m(batch: &Batch<'_, S>, cell_m: f32) -> f32x16<S> {
        (0.5 * SQUARE_SIDE * batch.crown_radius_m()).max(0.5 * cell_m)
    }

    /// Boxes that are at least `cell_m` wide and at most `ceiling_m` high.
    #[inline(always)]
    pub fn of(batch: &Batch<'_, S>, cell_m: f32, ceiling_m: f32) -> Self {
        const MIN_DEPTH_M: f32 = 0.1;
        let half_side_m = Self::half_sides_m(batch, cell_m);
        let per_m2 = 0.25 / (half_side_m * half_side_m);
        let top_m = batch.height_m().min(ceiling_m);
        // A seedling below breast height casts no shade.
        let leaf_area_index = only(batch.dbh_cm().simd_gt(0.0), batch.leaf_area_m2() * per_m2);
        let full_m2_ha = batch.of(&batch.tables.full_basal_area_m2_ha);
        Self {
            east_m: batch.east_m(),
            south_m: batch.south_m(),
            half_side_m,
            top_m,
            density: leaf_area_index
                / (top_m - batch.crown_base_steps() * CrownSize::BASE_STEP_M).max(MIN_DEPTH_M),
            leaf_area_index,
            stocking: batch.basal_area_m2() * M2_PER_HECTARE as f32 * per_m2 / full_m2_ha,
        }
    }

    #[inline(always)]
    pub fn store(&self) -> Foliage<[f32; LANES]> {
        self.map(|lanes| lanes.to_array())
    }
}

impl Foliage<[f32; LANES]> {
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Foliage<f32x16<S>> {
        self.map(|lanes| f32x16::load_array_ref(simd, lanes))
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Foliage {
        self.map(|lanes| lanes[lane])
    }
}

impl<T> Foliage<T> {
    #[inline(always)]
    fn map<U>(&self, change: impl Fn(&T) -> U) -> Foliage<U> {
        Foliage {
            east_m: change(&self.east_m),
            south_m: change(&self.south_m),
            half_side_m: change(&self.half_side_m),
            top_m: change(&self.top_m),
            density: change(&self.density),
            leaf_area_index: change(&self.leaf_area_index),
            stocking: change(&self.stocking),
        }
    }
}
