//! Scales a tree to a height, a width and a crown base.

use glam::{FloatExt, Vec3};

use crate::season::Season;
use crate::tree::look::Look;
use crate::tree::mesh::{Detail, TreeMesh};
use crate::tree::skeleton::Skeleton;

/// Leaves grow with this power of the crown's size. At 1 a crown would keep its density, and at 0 leaves their size.
const LEAF_SIZE_EXPONENT: f32 = 0.75;

/// Leaves do not scale as the wood does, so a size is reached in several steps: by estimates, and then by the mesh.
const ROUGH_STEPS: usize = 3;
const EXACT_STEPS: usize = 4;

/// The error, as a share of the size, at which those steps stop.
const TOLERANCE: f32 = 0.004;

/// The crown base is at least the first share of the height, and at most the second.
const CROWN_BASE_LIMITS: [f32; 2] = [0.005, 0.9];

/// This share of the sprays may hang below the crown base.
const STRAY_SHARE: f32 = 0.002;

parameters! {
    /// The size of the full-grown tree, leaves included. What is not set stays as the tree grew.
    pub struct Size {
        /// Whether the size is applied.
        enabled: bool = true => "On";
        /// From the ground to the top.
        height: Option<f32> = None => "Height", "m", 0.5..=50, within 0.01..=200;
        /// From west to east or from north to south, whichever is more. If it is not set, it follows the height.
        width: Option<f32> = None => "Width", "m", 0.5..=40, within 0.01..=200;
        /// The height of the lowest foliage.
        crown_base: Option<f32> = None => "Crown base", "m", 0..=20, within 0..=200;
    }
}

/// The box round a tree and its leaves.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[doc(hidden)]
pub struct Extents {
    /// Its lowest corner, whose height is that of the crown base.
    pub low: Vec3,
    /// Its highest corner.
    pub high: Vec3,
}

impl Extents {
    /// The longer of its sides along the ground.
    pub fn width_m(&self) -> f32 {
        (self.high - self.low).with_y(0.0).max_element()
    }
}

impl Skeleton {
    /// Estimates the box from the ends of the segments and of the leaves.
    #[doc(hidden)]
    pub fn extents(&self, look: &Look) -> Extents {
        let leaf_ends = || self.leaves.iter().map(|leaf| self.leaf_ends(leaf, look.card_length()));
        let points = self.tips().chain(leaf_ends().flatten());
        let (low, high) =
            points.fold((Vec3::ZERO, Vec3::ZERO), |(low, high), point| (low.min(point), high.max(point)));
        Extents { low: low.with_y(self.crown_base_m(look)), high }
    }

    /// The height of the lowest foliage, but for a few stray sprays.
    #[doc(hidden)]
    pub fn crown_base_m(&self, look: &Look) -> f32 {
        const MAX_SAMPLES: usize = 8000;
        let sampled = self.leaves.iter().step_by(self.leaves.len() / MAX_SAMPLES + 1);
        let mut heights_m: Vec<f32> = sampled
            .map(|leaf| self.leaf_ends(leaf, look.card_length()))
            .map(|[stalk, tip]| stalk.y.min(tip.y))
            .collect();
        let rank = (STRAY_SHARE * heights_m.len() as f32) as usize;
        if heights_m.is_empty() {
            0.0
        } else {
            heights_m.select_nth_unstable_by(rank, f32::total_cmp).1.max(0.0)
        }
    }

    /// One step from the present height, width and crown base toward those of `size`. Returns the greatest error before it.
    fn step_toward(&mut self, size: &Size, [top_m, width_m, base_m]: [f32; 3]) -> f32 {
        if top_m < 1e-4 || width_m < 1e-4 {
            return 0.0;
        }
        let wanted_top_m = size.height.unwrap_or(top_m);
        let widening = size.width.map_or(wanted_top_m / top_m, |wanted_m| wanted_m / width_m);
        let [least, most] = CROWN_BASE_LIMITS;
        let base_m = base_m.clamp(least * top_m, most * top_m);
        let wanted_base_m =
            size.crown_base.filter(|_| !self.leaves.is_empty()).unwrap_or(base_m * wanted_top_m / top_m);
        let wanted_base_m = wanted_base_m.clamp(least * wanted_top_m, most * wanted_top_m);
        let error = (Vec3::new(wanted_top_m - top_m, wanted_base_m - base_m, 0.0) / top_m)
            .with_z(widening - 1.0)
            .abs()
            .max_element();
        if error < TOLERANCE {
            return error;
        }

        let lengthening = (wanted_top_m - wanted_base_m) / (top_m - base_m);
        let height_m = |y: f32| {
            if y < base_m {
                y * wanted_base_m / base_m
            } else {
                y.remap(base_m, top_m, wanted_base_m, wanted_top_m)
            }
        };
        let moved = |point: Vec3| (point * widening).with_y(height_m(point.y));
        self.warp(|segment| moved(segment.tip()));
        let crown_scale = (widening * widening * lengthening).cbrt();
        self.segments.iter_mut().for_each(|segment| segment.radius_m *= crown_scale);
        self.leaves.iter_mut().for_each(|leaf| leaf.size_m *= crown_scale.powf(LEAF_SIZE_EXPONENT));
        self.plant.iter_mut().for_each(|plant| plant.scale *= crown_scale);
        error
    }

    pub(super) fn resize_roughly(&mut self, size: &Size, look: &Look) {
        let is_set = size.enabled && size.height.or(size.width).or(size.crown_base).is_some();
        for _ in 0..ROUGH_STEPS * usize::from(is_set) {
            let extents = self.extents(look);
            self.step_toward(size, [extents.high.y, extents.width_m(), extents.low.y]);
        }
    }

    pub(super) fn resize(&mut self, size: &Size, look: &Look) {
        self.resize_roughly(size, look);
        for _ in 0..EXACT_STEPS * usize::from(size.enabled && size.height.or(size.width).is_some()) {
            let [top_m, width_m] =
                TreeMesh::build(self, look, Season::Summer, Detail::default()).top_and_width_m();
            // A step that starts within a few times the tolerance ends well within it.
            if self.step_toward(size, [top_m, width_m, self.extents(look).low.y]) < 10.0 * TOLERANCE {
                break;
            }
        }
    }
}
