//! Hierarchical LOD (HLOD) by clustering on a quadtree. The tallest plant of each cell represents the cell,
//! and also its own cell at every finer level, so one list of instances serves every distance.

use rayon::prelude::*;

use crate::instance::{Instance, Transition};
use crate::lod::{CLUSTER_LEVELS, FIRST_CELL_M};

/// Cluster widths are stored as log₂, in this many steps to a doubling. `impostor.wgsl` decodes them.
const WIDTH_STEPS_PER_DOUBLING: f32 = 32.0;

/// A representative's greatest radius, as a fraction of its cell's side.
const MAX_RADIUS_IN_CELLS: f32 = 0.75;

/// Instances that fade out represent no cell, and are culled at this cluster level at the latest.
const FADE_OUT_CULL_LEVEL: f32 = 2.5;

/// The Morton (Z-order) code of a plant's cell. Dropping two bits gives the parent cell.
fn morton(plant: &Instance) -> u32 {
    let spread = |metres: f32| {
        (0..16).map(|bit| ((metres / FIRST_CELL_M) as u32 >> bit & 1) << (2 * bit)).sum::<u32>()
    };
    spread(plant.base.x) | spread(plant.base.z) << 1
}

/// Sets each plant's cluster widths, and lowers its cull level to the one at which another represents it.
/// `radius_m` is a plant's drawn radius.
pub(super) fn assign(plants: &mut [Instance], radius_m: impl Fn(&Instance) -> f32 + Sync) {
    // A plant's visual weight. Undergrowth counts for less than its area, being low and often hidden.
    let visual_weight = |plant: &Instance| radius_m(plant).powi(2) * plant.height_m;
    let candidates =
        plants.par_iter().enumerate().filter(|(_, plant)| plant.transition != Transition::FadeOut as u8);
    let mut representatives: Vec<(u32, usize, f32)> =
        candidates.map(|(index, plant)| (morton(plant), index, visual_weight(plant))).collect();
    representatives.par_sort_unstable_by_key(|&(cell, index, _)| (cell, index));
    plants
        .iter_mut()
        .filter(|plant| plant.transition == Transition::FadeOut as u8)
        .for_each(|plant| plant.cull_level = plant.cull_level.min(FADE_OUT_CULL_LEVEL));

    for level in 1..=CLUSTER_LEVELS {
        let cell_m = FIRST_CELL_M * (1 << (level - 1)) as f32;
        let merge_cell = |members: &[(u32, usize, f32)]| {
            let tallest = members
                .iter()
                .map(|member| member.1)
                .max_by(|&a, &b| plants[a].height_m.total_cmp(&plants[b].height_m))?;
            for &(_, index, _) in members.iter().filter(|member| member.1 != tallest) {
                let plant = &mut plants[index];
                plant.cull_level = plant.cull_level.min(level as f32);
                plant.cluster_widths[level - 1] = plant.cluster_widths[level.max(2) - 2];
            }
            let representative = &mut plants[tallest];
            let total = members.iter().map(|member| member.2).sum::<f32>();
            let width_scale = (total / visual_weight(representative))
                .sqrt()
                .min(MAX_RADIUS_IN_CELLS * cell_m / radius_m(representative))
                .max(1.0);
            representative.cluster_widths[level - 1] =
                (WIDTH_STEPS_PER_DOUBLING * width_scale.log2()).round() as u8;
            Some((members[0].0 >> 2, tallest, total))
        };
        representatives = representatives.chunk_by(|a, b| a.0 == b.0).filter_map(merge_cell).collect();
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;

    #[test]
    fn each_level_keeps_one_plant_a_cell_and_all_their_area() {
        let plant = |n: u32| {
            let base = Vec3::new((n % 32) as f32, 0.0, (n / 32) as f32) * 2.0 + 1.0;
            Instance {
                base,
                height_m: 10.0 + (n * 37 % 101) as f32 * 1e-3,
                cull_level: 99.0,
                ..Instance::identity()
            }
        };
        let mut plants: Vec<Instance> = (0..1024).map(plant).collect();
        assign(&mut plants, |_| 0.9);
        for level in 1..=5 {
            let kept = || plants.iter().filter(|plant| plant.cull_level > level as f32);
            let area: f32 =
                kept().map(|plant| (f32::from(plant.cluster_widths[level - 1]) / 16.0).exp2()).sum();
            assert_eq!(kept().count(), 1024 >> (2 * level));
            assert!((area / 1024.0 - 1.0).abs() < 0.03, "level {level} has {area}");
        }
    }
}
