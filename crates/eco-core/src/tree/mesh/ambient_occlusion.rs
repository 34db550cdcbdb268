//! Ambient occlusion and bent normals in a crown: how much sky each part sees, and in which direction.
//!
//! Leaf area density is splatted into a coarse voxel grid. One sweep for each of 17 lattice directions
//! attenuates the light by the Beer–Lambert law. The mean gives the crown its dark inside, and the mean
//! direction gives normals that follow its clumps rather than its single cards.

use glam::{IVec3, Vec3, Vec3A, Vec4};

use crate::tree::look::Look;
use crate::tree::skeleton::Skeleton;

/// The cells along a side. The outermost are empty, and light enters from them.
const SIDE: usize = 18;
const LAYER: usize = SIDE * SIDE;
const CELLS: usize = SIDE * LAYER;

/// The share of a card's area that stops light, over all directions.
const CARD_OPACITY: f32 = 0.13;

/// The number of leaves that are sampled for the density.
const SAMPLES: usize = 6000;

/// The directions to a cell's neighbours in its own layer and in the one above.
const DIRECTIONS: f32 = 17.0;

/// The smallest half extent of the grid, for a flat or empty crown.
const MIN_HALF_SIZE_M: f32 = 0.05;

/// Sky light comes mostly from above, so a bent normal gives its horizontal part more weight.
const BENT_NORMAL_WEIGHTS: Vec3A = Vec3A::new(3.0, 1.0, 3.0);

/// Points within this many cells of each other may share one sample.
const REUSE_CELLS: f32 = 0.3;

pub(super) struct CrownOcclusion {
    corner: Vec3A,
    cells_per_m: Vec3A,
    /// The bent normal in xyz, and the visible fraction of the sky in w.
    cells: Box<[Vec4]>,
    pub centre: Vec3,
    pub half_size: Vec3,
}

impl CrownOcclusion {
    /// `low` and `high` bound the segments' tips.
    pub(super) fn new(skeleton: &Skeleton, (low, high): (Vec3, Vec3), look: &Look, leaf_cover: f32) -> Self {
        let centre = (low + high) / 2.0;
        let half_size = ((high - low) / 2.0).max(Vec3::splat(MIN_HALF_SIZE_M));
        let cells_per_m = Vec3A::from((SIDE - 4) as f32 / (2.0 * half_size));
        let corner = Vec3A::from(centre) - (SIDE - 1) as f32 / 2.0 / cells_per_m;
        let mut light = Self { corner, cells_per_m, cells: Box::default(), centre, half_size };

        let stride = (skeleton.leaves.len() / SAMPLES) | 1;
        let per_area =
            leaf_cover * CARD_OPACITY * look.card_aspect() * cells_per_m.element_product() * stride as f32;
        let mut density = vec![0.0; CELLS];
        for leaf in skeleton.leaves.iter().step_by(stride) {
            let (first, t) = light.locate(skeleton.leaf_centre(leaf, look.card_length()).into());
            let length_m = leaf.size_m * look.card_length();
            let cells = &mut density[first..first + LAYER + SIDE + 2];
            let amount = length_m * length_m * per_area;
            for (row, weight) in [
                (0, (1.0 - t.y) * (1.0 - t.z)),
                (SIDE, (1.0 - t.y) * t.z),
                (LAYER, t.y * (1.0 - t.z)),
                (LAYER + SIDE, t.y * t.z),
            ] {
                cells[row] += amount * weight * (1.0 - t.x);
                cells[row + 1] += amount * weight * t.x;
            }
        }

        let mut cells = vec![Vec4::ZERO; CELLS];
        let mut leaving = vec![1.0; CELLS];
        let mut reaching = vec![1.0; CELLS];
        for toward_sky in
            (0..18).map(|n| IVec3::new(n % 3 - 1, n / 9, n / 3 % 3 - 1)).filter(|&step| step != IVec3::ZERO)
        {
            sweep(
                &density,
                toward_sky,
                (toward_sky.as_vec3a() / cells_per_m).length(),
                &mut leaving,
                &mut reaching,
            );
            let gain = toward_sky.as_vec3().normalize().extend(1.0) / DIRECTIONS;
            cells.iter_mut().zip(&reaching).for_each(|(cell, &light)| *cell += gain * light);
        }
        for (index, cell) in cells.iter_mut().enumerate() {
            let from_centre =
                Vec3A::new((index % SIDE) as f32, (index / LAYER) as f32, (index / SIDE % SIDE) as f32)
                    - (SIDE - 1) as f32 / 2.0;
            let sideways = (Vec3A::from_vec4(*cell) * BENT_NORMAL_WEIGHTS).normalize_or_zero();
            *cell = (from_centre.normalize() + sideways).extend(cell.w.min(1.0));
        }
        light.cells = cells.into();
        light
    }

    /// The index of the first of the eight cells round `point`, and the weights for trilinear interpolation.
    #[inline]
    fn locate(&self, point: Vec3A) -> (usize, Vec3A) {
        let position =
            ((point - self.corner) * self.cells_per_m).max(Vec3A::ONE).min(Vec3A::splat(SIDE as f32 - 2.001));
        let cell = wide::f32x4::from(position.extend(0.0).to_array()).fast_trunc_int();
        let [x, y, z, _] = cell.to_array();
        (
            (y as usize * SIDE + z as usize) * SIDE + x as usize,
            position - Vec3A::from_vec4(cell.round_float().to_array().into()),
        )
    }

    /// Whether the light at two points is much the same.
    pub(super) fn is_near(&self, a: Vec3A, b: Vec3A) -> bool {
        ((a - b) * self.cells_per_m).abs().cmplt(Vec3A::splat(REUSE_CELLS)).all()
    }

    /// The bent normal at `point`, which points out of the crown, and the visible fraction of the sky.
    #[inline]
    pub(super) fn at(&self, point: Vec3A) -> (Vec3A, f32) {
        let (first, t) = self.locate(point);
        let cells = &self.cells[first..first + LAYER + SIDE + 2];
        let row = |row: usize| cells[row] + (cells[row + 1] - cells[row]) * t.x;
        let light = row(0).lerp(row(SIDE), t.z).lerp(row(LAYER).lerp(row(LAYER + SIDE), t.z), t.y);
        (Vec3A::from_vec4(light).normalize_or(Vec3A::Y), light.w)
    }
}

/// Propagates the light from one direction through the inner cells, in steps of `step_m`. Unless the light
/// runs along a row, the row depends only on a finished one, so it can be vectorised.
fn sweep(density: &[f32], toward_sky: IVec3, step_m: f32, leaving: &mut [f32], reaching: &mut [f32]) {
    const INNER: usize = SIDE - 2;
    let from_sky = |n: usize, sign: i32| if sign > 0 { INNER - n } else { n + 1 };
    let upstream = toward_sky.dot(IVec3::new(1, LAYER as i32, SIDE as i32)) as isize;
    for row in 0..INNER * INNER {
        let first =
            from_sky(row / INNER, toward_sky.y) * LAYER + from_sky(row % INNER, toward_sky.z) * SIDE + 1;
        let depths = &density[first..first + INNER];
        // The transmittance e⁻ˣ over half of the step, by a rational approximation.
        let half_step: [f32; INNER] = std::array::from_fn(|x| {
            1.0 / (1.0 + 0.5 * step_m * depths[x] * (1.0 + 0.3 * step_m * depths[x]))
        });
        let mut entering = [1.0; INNER];
        if upstream.abs() == 1 {
            (0..INNER).map(|n| from_sky(n, toward_sky.x) - 1).fold(1.0, |light, x| {
                entering[x] = light;
                light * half_step[x] * half_step[x]
            });
        } else {
            entering.copy_from_slice(&leaving[first.wrapping_add_signed(upstream)..][..INNER]);
        }
        let inside: [f32; INNER] = std::array::from_fn(|x| entering[x] * half_step[x]);
        reaching[first..first + INNER].copy_from_slice(&inside);
        leaving[first..first + INNER]
            .copy_from_slice(&std::array::from_fn::<f32, INNER, _>(|x| inside[x] * half_step[x]));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sweep_attenuates_light_as_ray_marching_does() {
        let index = |cell: IVec3| cell.dot(IVec3::new(1, LAYER as i32, SIDE as i32)) as usize;
        let density: Vec<f32> =
            (0..CELLS as u64).map(|cell| 0.3 * crate::random::hash_unit(cell, 0)).collect();
        for toward_sky in [IVec3::X, IVec3::NEG_X, IVec3::Y, IVec3::new(-1, 1, 1), IVec3::new(1, 0, -1)] {
            let mut reaching = vec![1.0; CELLS];
            sweep(&density, toward_sky, 0.5, &mut vec![1.0; CELLS], &mut reaching);
            for cell in [IVec3::new(3, 9, 14), IVec3::new(16, 1, 1), IVec3::splat(8)] {
                let path = (0..)
                    .map(|step| cell + toward_sky * step)
                    .take_while(|cell| cell.min_element() > 0 && cell.max_element() < SIDE as i32 - 1);
                let depth =
                    0.5 * (path.map(|cell| density[index(cell)]).sum::<f32>() - density[index(cell)] / 2.0);
                let ratio = reaching[index(cell)] / (-depth).exp();
                assert!((ratio - 1.0).abs() < 0.02, "{toward_sky} at {cell}: {ratio}");
            }
        }
    }
}
