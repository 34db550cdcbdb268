//! Level of detail (LOD) selection by screen size. `plant.wgsl` applies these rules to each plant, and the
//! CPU to each chunk.

use glam::Vec3;

use crate::frustum::Bounds;

pub(crate) const MESH_LEVELS: usize = 4;

/// The height in pixels from which each mesh LOD fades in. Below the last, an impostor is sharp enough.
pub(crate) const MESH_PIXELS: [f32; MESH_LEVELS] = [1100.0, 520.0, 250.0, 135.0];

/// The same for a converged picture, which can afford several times the triangles. It has no use for the coarsest mesh.
pub(crate) const CONVERGED_MESH_PIXELS: [f32; MESH_LEVELS] = [380.0, 180.0, 105.0, 105.0];

/// The same at the lowest quality.
pub(crate) const COARSE_MESH_PIXELS: [f32; MESH_LEVELS] = [2400.0, 1100.0, 450.0, 160.0];

/// A cell is drawn as one plant when it spans no more than this.
const CLUSTER_PIXELS: f32 = 5.0;

/// The side of a cell at cluster level 1. It doubles at each level, up to [`CLUSTER_LEVELS`].
pub(crate) const FIRST_CELL_M: f32 = 4.0;
pub(crate) const CLUSTER_LEVELS: usize = 8;

/// The cluster level where a metre spans so many pixels. It is at most 0 where nothing is clustered.
pub(crate) fn cluster_level(pixels_per_m: f32) -> f32 {
    (2.0 * CLUSTER_PIXELS / (FIRST_CELL_M * pixels_per_m)).log2()
}

/// The cluster level at which something this high is a pixel high, and is culled. The canopy map tints the
/// ground in its place.
pub(crate) fn subpixel_level(height_m: f32) -> f32 {
    cluster_level(1.0 / height_m)
}

/// How a forest's plants are given their level of detail.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Lod {
    /// By their size in the picture.
    #[default]
    Auto,
    /// All alike, with no clusters: 0 is the full mesh, and [`Lod::IMPOSTOR`] the last.
    Only(u32),
}

impl Lod {
    /// The level that follows the coarsest mesh.
    #[doc(hidden)]
    pub const IMPOSTOR: u32 = MESH_LEVELS as u32;
}

/// The LOD selection parameters of one pass: the LOD fields of `Frame` in `frame.wgsl`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LodSelector {
    pub eye: Vec3,
    pub focal_pixels: f32,
    /// If not 0, the scale at any distance, as in an orthographic pass.
    pub pixels_per_m: f32,
    /// The height in pixels from which each mesh LOD fades in.
    pub mesh_pixels: [f32; MESH_LEVELS],
    /// What sizes on screen are multiplied by to choose clusters.
    pub cluster_scale: f32,
    /// A forced LOD, or [`LodSelector::AUTO_LOD`].
    pub level: u32,
    /// The triangle limit for all meshes together. Only the CPU checks it.
    pub most_triangles: u64,
}

impl LodSelector {
    pub(crate) const AUTO_LOD: u32 = Lod::IMPOSTOR + 1;

    /// Every plant, however small, at one level.
    pub(crate) fn fixed(level: u32) -> Self {
        Self {
            eye: Vec3::ZERO,
            focal_pixels: 0.0,
            pixels_per_m: 1e9,
            mesh_pixels: MESH_PIXELS,
            cluster_scale: 1.0,
            level: level.min(Lod::IMPOSTOR),
            most_triangles: u64::MAX,
        }
    }

    /// The maximum and minimum pixels that a metre spans within `bounds`.
    pub(crate) fn pixels_per_m(&self, bounds: &Bounds) -> (f32, f32) {
        if self.pixels_per_m > 0.0 {
            return (self.pixels_per_m, self.pixels_per_m);
        }
        let farthest_m = (self.eye - bounds.low).abs().max((self.eye - bounds.high).abs()).length();
        (self.focal_pixels / bounds.distance_m(self.eye).max(0.1), self.focal_pixels / farthest_m.max(0.1))
    }

    /// The distance within which a plant of this height may be drawn at a mesh level.
    pub(crate) fn range_m(&self, level: usize, height_m: f32) -> f32 {
        let is_by_distance = self.level == Self::AUTO_LOD && self.pixels_per_m == 0.0;
        if is_by_distance { height_m * self.focal_pixels / self.mesh_pixels[level] } else { f32::INFINITY }
    }

    /// Whether a plant this many pixels high may be drawn at a mesh level.
    pub(crate) fn may_use(&self, level: usize, pixels: f32) -> bool {
        if self.level == Self::AUTO_LOD {
            // A level that shares its threshold with the finer one gets no plants.
            let is_unused = level > 0 && self.mesh_pixels[level] == self.mesh_pixels[level - 1];
            !is_unused && pixels >= self.mesh_pixels[level]
        } else {
            self.level as usize == level
        }
    }
}

/// LOD hysteresis: the viewpoint for LOD selection follows the eye with a dead zone, so small camera
/// movements change no plant's LOD.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[doc(hidden)]
pub struct LodAnchor(Option<Vec3>);

impl LodAnchor {
    /// Moves the viewpoint to within `dead_zone_m` of `eye`, and returns it.
    pub fn follow(&mut self, eye: Vec3, dead_zone_m: f32) -> Vec3 {
        *self.0.insert(eye + (self.0.unwrap_or(eye) - eye).clamp_length_max(dead_zone_m.max(0.0)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lod_hysteresis_ignores_small_movements_and_follows_large_ones() {
        let mut anchor = LodAnchor::default();
        let positions = [0.0, 1.5, -1.5, 10.0, 9.0, 7.0].map(|x| anchor.follow(Vec3::X * x, 2.0).x);
        assert_eq!(positions, [0.0, 0.0, 0.0, 8.0, 8.0, 8.0]);
    }

    #[test]
    fn the_shader_has_the_same_rules() {
        let constants = [
            format!("CLUSTER_PIXELS = {CLUSTER_PIXELS:?};"),
            format!("FIRST_CELL_M = {FIRST_CELL_M:?};"),
            format!("IMPOSTOR = {}u;", Lod::IMPOSTOR),
            format!("AUTO_LOD = {}u;", LodSelector::AUTO_LOD),
        ];
        constants.iter().for_each(|constant| {
            assert!(include_str!("../../../shaders/plant.wgsl").contains(constant), "{constant}")
        });
    }
}
