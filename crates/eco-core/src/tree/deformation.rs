//! Deforms a tree to other proportions. `shaders/deformation.wgsl` does the same to each instance on the GPU.
//!
//! The crown is scaled about its base, by one factor in height and another in width. The bole stretches to
//! carry it, all but the root flare, which is scaled with the trunk's diameter. Wood is thickened about its own
//! axis and leaves are scaled alike in all directions, so neither looks stretched.

use glam::{FloatExt, Vec3};

use super::rest_shape::{Proportions, RestShape};

/// Branches are thickened by at most this multiple of the factor on the leaves.
const MAX_BRANCH_THICKENING: f32 = 1.5;

/// How far the trunk goes on below the ground, in diameters, so that its downhill side meets a slope.
const BURIED_DIAMETERS: f32 = 0.7;

/// Diameters are measured at this height. The root flare ends below it.
pub(crate) const BREAST_HEIGHT_M: f32 = 1.3;

const LOWEST_STUB_M: f32 = 1.8;

/// The map from a rest shape to a tree of other proportions.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Deformation<'a> {
    pub(super) rest: &'a RestShape,
    pub(super) target: Proportions,
    /// The factors on the crown's width and on its length.
    width_scale: f32,
    length_scale: f32,
    /// The factors on the trunk's diameter, at its foot and from the fork up.
    foot_girth: f32,
    crown_girth: f32,
    /// The deformed heights of the top of the root flare, and of the fork.
    foot_m: f32,
    fork_m: f32,
}

impl<'a> Deformation<'a> {
    /// The deformation that gives `rest` the proportions `target`.
    pub fn new(rest: &'a RestShape, target: Proportions) -> Self {
        let from = &rest.proportions;
        let length_scale = target.crown_length_m() / from.crown_length_m();
        let foot_girth = target.trunk_diameter_m / from.trunk_diameter_m;
        let fork_m = crown_height_m(from, &target, rest.fork.y);
        // By the pipe model, the cross section under the crown is in proportion to the crown's share of the height.
        let crown_share = (1.0 - fork_m / target.height_m) / (1.0 - rest.fork.y / from.height_m);
        Self {
            rest,
            target,
            width_scale: target.crown_radius_m / from.crown_radius_m,
            length_scale,
            foot_girth,
            crown_girth: foot_girth * crown_share.min(1.0).sqrt(),
            foot_m: (rest.foot_m * foot_girth).min(RestShape::MAX_FOOT_SHARE * fork_m).min(BREAST_HEIGHT_M),
            fork_m,
        }
    }

    /// The factor on leaves, with which they fill the crown as densely as before.
    pub(super) fn leaf_scale(&self) -> f32 {
        (self.width_scale * self.width_scale * self.length_scale).cbrt()
    }

    /// Where a point of a branch or of the foliage goes.
    pub(super) fn crown_point(&self, point: Vec3) -> Vec3 {
        (point * self.width_scale).with_y(crown_height_m(&self.rest.proportions, &self.target, point.y))
    }

    /// The factor on a branch's radius.
    pub(super) fn branch_girth(&self) -> f32 {
        self.crown_girth.min(MAX_BRANCH_THICKENING * self.leaf_scale())
    }

    /// Where a point of the trunk's axis goes.
    pub(super) fn trunk_point(&self, point: Vec3) -> Vec3 {
        let rest = self.rest;
        let height_m = if point.y <= 0.0 {
            -BURIED_DIAMETERS * self.target.trunk_diameter_m
        } else if point.y < rest.foot_m {
            point.y * self.foot_m / rest.foot_m
        } else if point.y < rest.fork.y {
            point.y.remap(rest.foot_m, rest.fork.y, self.foot_m, self.fork_m)
        } else {
            return self.crown_point(point);
        };
        (point * self.width_scale).with_y(height_m)
    }

    /// Where a point of a dead stub goes, which is at an `offset` from the stub's base. Stubs are spread over the bole from
    /// head height up, and a shorter bole has none.
    pub(super) fn stub_point(&self, share: f32, offset: Vec3) -> Vec3 {
        let height_m = LOWEST_STUB_M.min(self.fork_m).lerp(self.fork_m, share);
        let base = (self.rest.fork * (self.width_scale * height_m / self.fork_m)).with_y(height_m);
        base + offset * (self.foot_girth * (self.fork_m - LOWEST_STUB_M).clamp(0.0, 1.0))
    }

    /// The factor on the trunk's radius, at a height of the rest shape.
    pub(super) fn trunk_girth(&self, rest_height_m: f32) -> f32 {
        let up_the_bole = f32::inverse_lerp(self.rest.foot_m, self.rest.fork.y, rest_height_m);
        self.foot_girth.lerp(self.crown_girth, up_the_bole.clamp(0.0, 1.0))
    }

    /// The deformed trunk's diameter at a height, without its root flare.
    pub(crate) fn trunk_diameter_at(&self, height_m: f32) -> f32 {
        let rest = self.rest;
        let rest_height_m = if height_m < self.foot_m {
            height_m * rest.foot_m / self.foot_m
        } else if height_m < self.fork_m {
            height_m.remap(self.foot_m, self.fork_m, rest.foot_m, rest.fork.y)
        } else {
            let rest_base_m = rest.proportions.crown_base_m;
            let with_crown_m = rest_base_m + (height_m - self.target.crown_base_m) / self.length_scale;
            let with_bole_m = height_m * rest_base_m / self.target.crown_base_m;
            if with_crown_m < rest_base_m { with_crown_m.min(with_bole_m) } else { with_crown_m }
        };
        rest.trunk_diameter_at(rest_height_m) * self.trunk_girth(rest_height_m)
    }
}

/// The deformed height of a part of the crown. Limbs below the foliage keep their shape, unless the bole is too
/// short for them.
fn crown_height_m(from: &Proportions, to: &Proportions, height_m: f32) -> f32 {
    let with_crown_m = height_m.remap(from.crown_base_m, from.height_m, to.crown_base_m, to.height_m);
    let with_bole_m = height_m * to.crown_base_m / from.crown_base_m;
    if height_m < from.crown_base_m { with_crown_m.max(with_bole_m) } else { with_crown_m }
}
