//! The light that reaches points of a crown, from the sun and from five parts of the sky.
//!
//! For each direction the leaves' shade is gathered in a grid of voxels that is turned to face it, and summed
//! along the columns. A point then reads how much lies between it and the light, by Beer's law.

use glam::{Mat3, UVec3, Vec3, Vec3A, Vec4};
use rayon::prelude::*;

use super::{Obstacle, Sunlight};

/// The voxels along the longest side of a grid.
const SIDE: f32 = 26.0;

/// The light at each of `points`: its direction in xyz, and in w its share of that in the open. Each point
/// casts the area of shade in its own w.
pub(super) fn light_at(
    points: &[Vec4],
    sun: &Sunlight,
    obstacles: &[Obstacle],
    least_voxel_m: f32,
    turn: f32,
) -> Vec<Vec4> {
    // The parts of the sky are others in each year, so that no bearing is favoured.
    let low_sky = (0..4).map(|quarter| {
        Sunlight { bearing: turn + 90.0 * quarter as f32, elevation: 32.0, sky: 0.0 }.direction()
    });
    let sources = [(sun.direction(), 1.0 - sun.sky), (Vec3::Y, 0.28 * sun.sky)]
        .into_iter()
        .chain(low_sky.map(|toward| (toward, 0.18 * sun.sky)));
    let sources: Vec<(Vec3, f32)> = sources.filter(|&(_, share)| share > 0.0).collect();
    let passing: Vec<Vec<f32>> =
        sources.par_iter().map(|&(toward, _)| passing(points, toward, obstacles, least_voxel_m)).collect();
    let mut light = vec![Vec4::ZERO; points.len()];
    for (&(toward, share), passing) in sources.iter().zip(passing) {
        light
            .iter_mut()
            .zip(passing)
            .for_each(|(light, passing)| *light += toward.extend(1.0) * (share * passing));
    }
    light
}

/// The share of the light from one direction that reaches each point.
fn passing(points: &[Vec4], toward: Vec3, obstacles: &[Obstacle], least_voxel_m: f32) -> Vec<f32> {
    let (across, along) = toward.any_orthonormal_pair();
    let world_from_grid = Mat3::from_cols(-toward, across, along);
    let grid_from_world = world_from_grid.transpose();
    let places: Vec<Vec3A> =
        points.iter().map(|point| grid_from_world.mul_vec3a(Vec3A::from_vec4(*point))).collect();
    let (low, high) = places
        .iter()
        .fold((Vec3A::ZERO, Vec3A::ZERO), |(low, high), &place| (low.min(place), high.max(place)));
    let voxel_m = ((high - low).max_element() / SIDE).max(least_voxel_m);
    let size = ((high - low) / voxel_m).as_uvec3() + 1;
    let strides = UVec3::new(1, size.x, size.x * size.y);
    let voxels: Vec<u32> =
        places.iter().map(|&place| ((place - low) / voxel_m).as_uvec3().min(size - 1).dot(strides)).collect();

    let mut grid = vec![0.0_f32; size.element_product() as usize];
    voxels
        .iter()
        .zip(points)
        .for_each(|(&voxel, point)| grid[voxel as usize] += point.w.max(1e-12) / (voxel_m * voxel_m));
    for (column, voxels) in (0..).zip(grid.chunks_mut(size.x as usize)) {
        let mut above = 0.0;
        for (depth, voxel) in (0..).zip(voxels).filter(|(_, voxel)| **voxel > 0.0) {
            let own = std::mem::replace(voxel, (-above - *voxel / 2.0).exp());
            above += own;
            if !obstacles.is_empty() {
                let centre = Vec3::from(low)
                    + (UVec3::new(depth, column % size.y, column / size.y).as_vec3() + 0.5) * voxel_m;
                *voxel *= past(obstacles, world_from_grid * centre, toward);
            }
        }
    }
    voxels.into_iter().map(|voxel| grid[voxel as usize]).collect()
}

/// The share of the light that gets past the obstacles on a ray.
fn past(obstacles: &[Obstacle], from: Vec3, toward: Vec3) -> f32 {
    let through = |obstacle: &Obstacle| {
        let (entry_m, exit_m) = obstacle.crossing(from, toward);
        if exit_m > entry_m { (1.0 - obstacle.opacity).powf(exit_m - entry_m) } else { 1.0 }
    };
    obstacles.iter().map(through).product()
}
