//! Light interception in a crown, from the sun and from five sky directions, by voxel shadow propagation.
//!
//! For each direction, leaf area is accumulated in a voxel grid that is aligned with it, and summed along the
//! columns. The Beer–Lambert law then gives the transmittance to each point.

use glam::{Mat3, UVec3, Vec3, Vec3A, Vec4};
use rayon::prelude::*;

use super::shape::{Obstacle, Sunlight};

/// The voxels along the longest side of a grid.
const GRID_SIDE: f32 = 26.0;

/// Sky light comes from the zenith and from four directions at this elevation, with these weights.
const LOW_SKY_ELEVATION_DEG: f32 = 32.0;
const ZENITH_WEIGHT: f32 = 0.28;
const LOW_SKY_WEIGHT: f32 = 0.18;

/// The light at each of `points`: its direction in xyz, and in w its fraction of the light in the open. The w
/// of each point is its shading area, in m².
pub(super) fn light_at(
    points: &[Vec4],
    sun: &Sunlight,
    obstacles: &[Obstacle],
    min_voxel_m: f32,
    sky_rotation_deg: f32,
) -> Vec<Vec4> {
    // The sky directions rotate from year to year, so that no bearing is favoured.
    let low_sky = (0..4).map(|quarter| {
        Sunlight {
            bearing: sky_rotation_deg + 90.0 * quarter as f32,
            elevation: LOW_SKY_ELEVATION_DEG,
            sky: 0.0,
        }
        .direction()
    });
    let sources = [(sun.direction(), 1.0 - sun.sky), (Vec3::Y, ZENITH_WEIGHT * sun.sky)]
        .into_iter()
        .chain(low_sky.map(|toward| (toward, LOW_SKY_WEIGHT * sun.sky)));
    let sources: Vec<(Vec3, f32)> = sources.filter(|&(_, weight)| weight > 0.0).collect();
    let transmittance: Vec<Vec<f32>> = sources
        .par_iter()
        .map(|&(toward, _)| transmittance(points, toward, obstacles, min_voxel_m))
        .collect();
    let mut light = vec![Vec4::ZERO; points.len()];
    for (&(toward, weight), transmittance) in sources.iter().zip(transmittance) {
        light
            .iter_mut()
            .zip(transmittance)
            .for_each(|(light, transmittance)| *light += toward.extend(1.0) * (weight * transmittance));
    }
    light
}

/// The fraction of the light from one direction that reaches each point.
fn transmittance(points: &[Vec4], toward: Vec3, obstacles: &[Obstacle], min_voxel_m: f32) -> Vec<f32> {
    let (across, along) = toward.any_orthonormal_pair();
    let world_from_grid = Mat3::from_cols(-toward, across, along);
    let grid_from_world = world_from_grid.transpose();
    let positions: Vec<Vec3A> =
        points.iter().map(|point| grid_from_world.mul_vec3a(Vec3A::from_vec4(*point))).collect();
    let (low, high) = positions
        .iter()
        .fold((Vec3A::ZERO, Vec3A::ZERO), |(low, high), &position| (low.min(position), high.max(position)));
    let voxel_m = ((high - low).max_element() / GRID_SIDE).max(min_voxel_m);
    let size = ((high - low) / voxel_m).as_uvec3() + 1;
    let strides = UVec3::new(1, size.x, size.x * size.y);
    let voxels: Vec<u32> = positions
        .iter()
        .map(|&position| ((position - low) / voxel_m).as_uvec3().min(size - 1).dot(strides))
        .collect();

    let mut grid = vec![0.0_f32; size.element_product() as usize];
    voxels
        .iter()
        .zip(points)
        .for_each(|(&voxel, point)| grid[voxel as usize] += point.w.max(1e-12) / (voxel_m * voxel_m));
    for (column, voxels) in (0..).zip(grid.chunks_mut(size.x as usize)) {
        let mut optical_depth = 0.0;
        for (depth, voxel) in (0..).zip(voxels).filter(|(_, voxel)| **voxel > 0.0) {
            let voxel_depth = std::mem::replace(voxel, (-optical_depth - *voxel / 2.0).exp());
            optical_depth += voxel_depth;
            if !obstacles.is_empty() {
                let centre = Vec3::from(low)
                    + (UVec3::new(depth, column % size.y, column / size.y).as_vec3() + 0.5) * voxel_m;
                *voxel *= obstacle_transmittance(obstacles, world_from_grid * centre, toward);
            }
        }
    }
    voxels.into_iter().map(|voxel| grid[voxel as usize]).collect()
}

/// The fraction of the light that passes the obstacles on a ray.
fn obstacle_transmittance(obstacles: &[Obstacle], from: Vec3, toward: Vec3) -> f32 {
    let through = |obstacle: &Obstacle| {
        let (entry_m, exit_m) = obstacle.intersect_ray(from, toward);
        if exit_m > entry_m { (1.0 - obstacle.opacity).powf(exit_m - entry_m) } else { 1.0 }
    };
    obstacles.iter().map(through).product()
}
