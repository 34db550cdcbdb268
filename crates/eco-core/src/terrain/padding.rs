//! A stretched grid: a raster with a border whose cells grow with their distance from it, so that few of them reach the
//! horizon.

use glam::Vec2;

/// The border of a stretched grid. `padded_cell` in `shaders/land.wgsl` is the same mapping.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Padding {
    /// The cells on each side.
    pub cells: usize,
    /// The number of cells over which they grow by a factor of e.
    pub growth: f32,
}

impl Padding {
    /// From a position in the cells of a raster of `size`, to its position on the stretched grid.
    pub fn padded(self, cell: Vec2, size: Vec2) -> Vec2 {
        let inside = cell.clamp(Vec2::ZERO, size);
        let stretch = |beyond: f32| (self.growth * (beyond.abs() / self.growth).ln_1p()).copysign(beyond);
        inside + (cell - inside).map(stretch) + self.cells as f32
    }

    /// The inverse of [`Self::padded`].
    pub fn unpadded(self, padded: Vec2, size: Vec2) -> Vec2 {
        let cell = padded - self.cells as f32;
        let inside = cell.clamp(Vec2::ZERO, size);
        let unstretch = |beyond: f32| (self.growth * (beyond.abs() / self.growth).exp_m1()).copysign(beyond);
        inside + (cell - inside).map(unstretch)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_raster_keeps_its_cells_and_the_border_grows_by_e_and_maps_back() {
        let padding = Padding { cells: 50, growth: 10.0 };
        let size = Vec2::new(30.0, 20.0);
        assert_eq!(padding.padded(Vec2::new(3.5, 20.0), size), Vec2::new(53.5, 70.0));
        let beyond = padding.unpadded(Vec2::new(90.0, 40.0), size);
        let exact = Vec2::new(30.0, 0.0) + Vec2::new(10.0, -10.0) * (std::f32::consts::E - 1.0);
        assert!(beyond.abs_diff_eq(exact, 1e-4), "{beyond}");
        assert!(padding.padded(beyond, size).abs_diff_eq(Vec2::new(90.0, 40.0), 1e-4));
    }
}
