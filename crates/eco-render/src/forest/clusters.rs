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
        let steps = [(8, 0x00ff_00ff), (4, 0x0f0f_0f0f), (2, 0x3333_3333), (1, 0x5555_5555)];
        let cell = (metres / FIRST_CELL_M) as u32 & 0xffff;
        steps.into_iter().fold(cell, |bits, (shift, mask)| (bits | bits << shift) & mask)
    };
    spread(plant.base.x) | spread(plant.base.z) << 1
}

/// What clustering reads and writes of one plant.
struct Member {
    height_m: f32,
    radius_m: f32,
    cull_level: f32,
    widths: [u8; CLUSTER_LEVELS],
}

impl Member {
    /// Undergrowth counts for less than its area, being low and often hidden.
    fn visual_weight(&self) -> f32 {
        self.radius_m.powi(2) * self.height_m
    }
}

/// The member that stands for a cell, and the visual weight of all in the cell.
#[derive(Clone, Copy)]
struct Representative {
    cell: u32,
    member: u32,
    weight: f32,
}

/// Sets each plant's cluster widths, and lowers its cull level to the one at which another represents it.
/// `radius_m` is a plant's drawn radius.
pub(super) fn assign(plants: &mut [Instance], radius_m: impl Fn(&Instance) -> f32 + Sync) {
    let key = |(index, plant): (usize, &mut Instance)| {
        if plant.transition == Transition::FadeOut as u8 {
            plant.cull_level = plant.cull_level.min(FADE_OUT_CULL_LEVEL);
            return None;
        }
        Some(u64::from(morton(plant)) << 32 | index as u64)
    };
    let mut keys: Vec<u64> = plants.par_iter_mut().enumerate().filter_map(key).collect();
    keys.par_sort_unstable();

    let index_of = |key: u64| key as u32 as usize;
    let member = |&key: &u64| {
        let plant = &plants[index_of(key)];
        let &Instance { height_m, cull_level, cluster_widths: widths, .. } = plant;
        Member { height_m, radius_m: radius_m(plant), cull_level, widths }
    };
    let coarsest_cell = |key: u64| key >> (32 + 2 * (CLUSTER_LEVELS - 1));
    let clustered: Vec<Vec<Member>> = keys
        .par_chunk_by(|&a, &b| coarsest_cell(a) == coarsest_cell(b))
        .map(|keys| cluster(keys.iter().map(|key| (key >> 32) as u32), keys.iter().map(member).collect()))
        .collect();
    for (&key, member) in keys.iter().zip(clustered.iter().flatten()) {
        let plant = &mut plants[index_of(key)];
        plant.cull_level = member.cull_level;
        plant.cluster_widths = member.widths;
    }
}

/// Clusters the members of one cell of the coarsest level, which are in the order of their finest `cells`.
fn cluster(cells: impl Iterator<Item = u32>, mut members: Vec<Member>) -> Vec<Member> {
    let mut representatives: Vec<Representative> = (0..)
        .zip(cells.zip(&members))
        .map(|(member, (cell, own))| Representative { cell, member, weight: own.visual_weight() })
        .collect();
    for level in 1..=CLUSTER_LEVELS {
        let cell_m = FIRST_CELL_M * (1 << (level - 1)) as f32;
        let merge_cell = |merged: &[Representative]| {
            let indices = || merged.iter().map(|merged| merged.member as usize);
            let tallest = indices().max_by(|&a, &b| members[a].height_m.total_cmp(&members[b].height_m))?;
            for index in indices().filter(|&index| index != tallest) {
                let member = &mut members[index];
                member.cull_level = member.cull_level.min(level as f32);
                member.widths[level - 1] = member.widths[level.max(2) - 2];
            }
            let kept = &mut members[tallest];
            let weight = merged.iter().map(|merged| merged.weight).sum::<f32>();
            let width_scale = (weight / kept.visual_weight())
                .sqrt()
                .min(MAX_RADIUS_IN_CELLS * cell_m / kept.radius_m)
                .max(1.0);
            kept.widths[level - 1] = (WIDTH_STEPS_PER_DOUBLING * width_scale.log2() + 0.5) as u8;
            Some(Representative { cell: merged[0].cell >> 2, member: tallest as u32, weight })
        };
        representatives = representatives.chunk_by(|a, b| a.cell == b.cell).filter_map(merge_cell).collect();
    }
    members
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;

    #[test]
    fn morton_codes_interleave_the_bits_of_column_and_row() {
        for [column, row] in [[0_u32, 0], [1, 0], [0, 1], [5, 9], [40_000, 123], [65_535, 65_534]] {
            let base = Vec3::new(column as f32, 0.0, row as f32) * FIRST_CELL_M;
            let expected: u32 =
                (0..16).map(|bit| ((column >> bit & 1) | (row >> bit & 1) << 1) << (2 * bit)).sum();
            assert_eq!(morton(&Instance { base, ..Instance::identity() }), expected);
        }
    }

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
