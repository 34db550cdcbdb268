//! CDLOD terrain (Strugar 2009): quadtree LOD selection by distance, with frustum culling. `terrain.wgsl`
//! does the geomorphing.

use glam::{Vec2, Vec3, Vec3Swizzles};

use crate::frustum::{Bounds, Frustum};

/// `PATCH_CELLS` in `terrain.wgsl`.
pub(super) const PATCH_CELLS: u32 = 16;

/// With less, a coarse patch could begin to morph where it still meets a finer one.
pub(super) const MIN_LOD_RANGE: f32 = 4.0;

#[derive(Clone, Copy)]
pub(super) struct Quadtree {
    /// The terrain's size, and where the world's origin is on it.
    pub size_m: Vec2,
    pub origin_m: Vec2,
    /// How far the land goes on beyond it.
    pub margin_m: f32,
    /// The narrowest patch.
    pub finest_m: f32,
    /// The bottom of the skirt, and the highest ground.
    pub extent_m: (f32, f32),
}

/// The inputs of patch selection.
pub(super) struct CdlodView<'a> {
    pub eye: Vec3,
    /// Distances are measured from the eye to a plane at this height.
    pub lod_plane_m: f32,
    /// A patch is split when it is nearer than this many of its widths.
    pub lod_range: f32,
    pub frustum: &'a Frustum,
}

impl Quadtree {
    /// The corner on the terrain and the width of each patch, nearest first.
    pub(super) fn select(&self, view: &CdlodView<'_>) -> Vec<[f32; 3]> {
        // Powers of two keep the points that neighbours share exactly equal. The root overhangs all round.
        let width_m = (2.0 * self.size_m.max_element())
            .max(self.size_m.max_element() + 2.0 * self.margin_m)
            .log2()
            .ceil()
            .exp2();
        let corner = (self.size_m / (width_m / 32.0)).floor() * (width_m / 64.0) - width_m / 2.0;
        let mut patches = Vec::new();
        self.visit(view, corner, width_m, &mut patches);
        patches.sort_by(|a, b| a.0.total_cmp(&b.0));
        patches.into_iter().map(|(_, patch)| patch).collect()
    }

    fn visit(&self, view: &CdlodView<'_>, corner: Vec2, width_m: f32, patches: &mut Vec<(f32, [f32; 3])>) {
        let at_heights = |low: Vec2, high: Vec2, (bottom, top)| Bounds {
            low: (low - self.origin_m).extend(bottom).xzy(),
            high: (high - self.origin_m).extend(top).xzy(),
        };
        let distance_m =
            at_heights(corner, corner + width_m, (view.lod_plane_m, view.lod_plane_m)).distance_m(view.eye);
        let low = corner.clamp(Vec2::splat(-self.margin_m), self.size_m + self.margin_m);
        let high = (corner + width_m).clamp(Vec2::splat(-self.margin_m), self.size_m + self.margin_m);
        // Just beyond the edge, a patch still holds a part of the skirt.
        let beyond_m = (corner - low).max(high - corner - width_m).max_element();
        let skirt_m = 4.0
            * (distance_m / (view.lod_range * PATCH_CELLS as f32)).max(self.finest_m / PATCH_CELLS as f32);
        if beyond_m > skirt_m || !view.frustum.may_intersect(&at_heights(low, high, self.extent_m)) {
            return;
        }
        if width_m > self.finest_m && distance_m < view.lod_range * width_m {
            let half_m = width_m / 2.0;
            [Vec2::ZERO, Vec2::X, Vec2::Y, Vec2::ONE]
                .into_iter()
                .for_each(|quarter| self.visit(view, corner + quarter * half_m, half_m, patches));
        } else {
            patches.push((distance_m, [corner.x, corner.y, width_m]));
        }
    }
}

/// The triangles of one patch, on every vertex or on every `stride`th.
pub(super) fn indices(stride: u16) -> Vec<[u16; 6]> {
    let row = PATCH_CELLS as u16 + 1;
    let starts = || (0..row - 1).step_by(stride.into());
    let corners = starts().flat_map(|y| starts().map(move |x| y * row + x));
    corners.map(|corner| [0, row, row + 1, 0, row + 1, 1].map(|step| corner + stride * step)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Where two levels meet, the finer must have morphed fully into the coarser, and the coarser not at
    /// all. Their edges then have the same points.
    #[test]
    fn neighbouring_cdlod_levels_meet_without_cracks() {
        const MORPH_START: f32 = 0.86;
        const MORPH_LENGTH: f32 = 0.13;
        for constant in [format!("MORPH_START = {MORPH_START};"), format!("MORPH_LENGTH = {MORPH_LENGTH};")] {
            assert!(include_str!("../../../../shaders/terrain.wgsl").contains(&constant), "{constant}");
        }
        let quadtree = Quadtree {
            size_m: Vec2::new(30_000.0, 21_000.0),
            origin_m: Vec2::ZERO,
            margin_m: 0.0,
            finest_m: 32.0,
            extent_m: (0.0, 1.0),
        };
        let mut pairs = std::collections::BTreeSet::new();
        for (n, lod_range) in
            [MIN_LOD_RANGE, MIN_LOD_RANGE, 4.7, MIN_LOD_RANGE, 10.0, MIN_LOD_RANGE].into_iter().enumerate()
        {
            let eye = Vec3::new(4871.3 * n as f32, 1.7 * 4_f32.powi(n as i32), 20_000.0 - 3313.7 * n as f32);
            let patches = quadtree.select(&CdlodView {
                eye,
                lod_plane_m: 0.0,
                lod_range,
                frustum: &Frustum::UNBOUNDED,
            });
            for (&[x, z, width], &[coarse_x, coarse_z, coarse_width]) in
                patches.iter().flat_map(|a| patches.iter().map(move |b| (a, b)))
            {
                let fine = Vec2::new(x, z);
                let coarse = Vec2::new(coarse_x, coarse_z);
                let from = fine.max(coarse);
                let to = (fine + width).min(coarse + coarse_width);
                if coarse_width > width && from.cmple(to).all() && from != to {
                    assert_eq!(coarse_width, 2.0 * width);
                    assert_eq!((to - from).min_element(), 0.0, "patches overlap from {from} to {to}");
                    for point in (0..=PATCH_CELLS).map(|step| from.lerp(to, step as f32 / PATCH_CELLS as f32))
                    {
                        let range_fraction =
                            eye.distance(point.extend(0.0).xzy()) / (2.0 * lod_range * width);
                        assert!(
                            range_fraction >= MORPH_START + MORPH_LENGTH,
                            "the finer patch is still morphing at {range_fraction}"
                        );
                        assert!(
                            range_fraction / 2.0 <= MORPH_START,
                            "the coarser patch is already morphing at {range_fraction}"
                        );
                    }
                    pairs.insert(width as u32);
                }
            }
        }
        assert_eq!(Vec::from_iter(pairs), [32, 64, 128, 256, 512, 1024, 2048, 4096]);
    }
}
