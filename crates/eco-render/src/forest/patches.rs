//! Chooses the patches that draw the land: a quadtree, split near the eye and culled by bounding box.

use glam::{Vec2, Vec3, Vec3Swizzles};

use crate::frustum::{Bounds, Frustum};

/// `PATCH_CELLS` in `terrain.wgsl`.
pub(super) const PATCH_CELLS: u32 = 16;

pub(super) struct Quadtree {
    /// The terrain's size, and where the world's origin is on it.
    pub size_m: Vec2,
    pub origin_m: Vec2,
    /// The narrowest patch.
    pub finest_m: f32,
    /// The foot of the walls, and the highest ground.
    pub extent_m: (f32, f32),
}

/// What the choice depends on.
pub(super) struct Viewpoint<'a> {
    pub eye: Vec3,
    /// The height from which the eye's distance to all patches is measured.
    pub ground_m: f32,
    /// A patch is split when it is nearer than this many of its widths.
    pub reach: f32,
    pub frustum: &'a Frustum,
}

impl Quadtree {
    /// The corner on the terrain and the width of each patch, nearest first.
    pub(super) fn select(&self, viewpoint: &Viewpoint<'_>) -> Vec<[f32; 3]> {
        // Powers of two keep the points that neighbours share exactly equal. The root overhangs all round.
        let width_m = (2.0 * self.size_m.max_element()).log2().ceil().exp2();
        let mut patches = Vec::new();
        self.visit(viewpoint, Vec2::splat(-width_m / 4.0), width_m, &mut patches);
        patches.sort_by(|a, b| a.0.total_cmp(&b.0));
        patches.into_iter().map(|(_, patch)| patch).collect()
    }

    fn visit(
        &self,
        viewpoint: &Viewpoint<'_>,
        corner: Vec2,
        width_m: f32,
        patches: &mut Vec<(f32, [f32; 3])>,
    ) {
        let at_heights = |low: Vec2, high: Vec2, (bottom, top)| Bounds {
            low: (low - self.origin_m).extend(bottom).xzy(),
            high: (high - self.origin_m).extend(top).xzy(),
        };
        let distance_m = at_heights(corner, corner + width_m, (viewpoint.ground_m, viewpoint.ground_m))
            .distance_m(viewpoint.eye);
        let (low, high) =
            (corner.clamp(Vec2::ZERO, self.size_m), (corner + width_m).clamp(Vec2::ZERO, self.size_m));
        // Just beyond the edge, a patch still holds a part of the wall.
        let beyond_m = (corner - low).max(high - corner - width_m).max_element();
        let wall_m = 4.0
            * (distance_m / (viewpoint.reach * PATCH_CELLS as f32)).max(self.finest_m / PATCH_CELLS as f32);
        if beyond_m > wall_m || !viewpoint.frustum.may_see(&at_heights(low, high, self.extent_m)) {
            return;
        }
        if width_m > self.finest_m && distance_m < viewpoint.reach * width_m {
            let half_m = width_m / 2.0;
            [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE]
                .into_iter()
                .for_each(|quarter| self.visit(viewpoint, corner + quarter * half_m, half_m, patches));
        } else {
            patches.push((distance_m, [corner.x, corner.y, width_m]));
        }
    }
}

/// The triangles of one patch.
pub(super) fn indices() -> Vec<[u16; 6]> {
    let row = PATCH_CELLS as u16 + 1;
    let corners = (0..row * (row - 1)).filter(|corner| corner % row != row - 1);
    corners.map(|corner| [0, row, row + 1, 0, row + 1, 1].map(|step| corner + step)).collect()
}
