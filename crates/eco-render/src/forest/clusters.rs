//! Nested clusters. In each cell of each level the tallest plant stands for all, and it also stands for
//! its own cell at every finer level, so one list of plants serves every distance.

use rayon::prelude::*;

use crate::instance::{Instance, Life};
use crate::lod::{CLUSTER_LEVELS, FIRST_CELL_M};

/// Interleaves the bits of a cell's column and row, so that dropping two bits gives the cell above it.
fn morton(plant: &Instance) -> u32 {
    let spread = |metres: f32| {
        (0..16).map(|bit| ((metres / FIRST_CELL_M) as u32 >> bit & 1) << (2 * bit)).sum::<u32>()
    };
    spread(plant.foot.x) | spread(plant.foot.z) << 1
}

/// Sets each plant's widenings, and lowers its last level to the one at which another stands for it.
/// `radius_m` is a plant's drawn radius.
pub(super) fn assign(plants: &mut [Instance], radius_m: impl Fn(&Instance) -> f32 + Sync) {
    // What a plant shows of itself. Undergrowth counts for less than its area, being low and often hidden.
    let bulk = |plant: &Instance| radius_m(plant).powi(2) * plant.height_m;
    let staying = plants.par_iter().enumerate().filter(|(_, plant)| plant.life != Life::Vanishing as u8);
    let mut leaders: Vec<(u32, usize, f32)> =
        staying.map(|(index, plant)| (morton(plant), index, bulk(plant))).collect();
    leaders.par_sort_unstable_by_key(|&(cell, index, _)| (cell, index));
    plants
        .iter_mut()
        .filter(|plant| plant.life == Life::Vanishing as u8)
        .for_each(|plant| plant.last_level = plant.last_level.min(2.5));

    for level in 1..=CLUSTER_LEVELS {
        let cell_m = FIRST_CELL_M * (1 << (level - 1)) as f32;
        let lead = |members: &[(u32, usize, f32)]| {
            let tallest = members
                .iter()
                .map(|member| member.1)
                .max_by(|&a, &b| plants[a].height_m.total_cmp(&plants[b].height_m))?;
            for &(_, index, _) in members.iter().filter(|member| member.1 != tallest) {
                let plant = &mut plants[index];
                plant.last_level = plant.last_level.min(level as f32);
                plant.widenings[level - 1] = plant.widenings[level.max(2) - 2];
            }
            let (leader, total) = (&mut plants[tallest], members.iter().map(|member| member.2).sum::<f32>());
            let widening = (total / bulk(leader)).sqrt().min(0.75 * cell_m / radius_m(leader)).max(1.0);
            leader.widenings[level - 1] = (32.0 * widening.log2()).round() as u8;
            Some((members[0].0 >> 2, tallest, total))
        };
        leaders = leaders.chunk_by(|a, b| a.0 == b.0).filter_map(lead).collect();
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;

    #[test]
    fn each_level_keeps_one_plant_a_cell_and_all_their_area() {
        let plant = |n: u32| {
            let foot = Vec3::new((n % 32) as f32, 0.0, (n / 32) as f32) * 2.0 + 1.0;
            Instance {
                foot,
                height_m: 10.0 + (n * 37 % 101) as f32 * 1e-3,
                last_level: 99.0,
                ..Instance::alone()
            }
        };
        let mut plants: Vec<Instance> = (0..1024).map(plant).collect();
        assign(&mut plants, |_| 0.9);
        for level in 1..=5 {
            let kept = || plants.iter().filter(|plant| plant.last_level > level as f32);
            let area: f32 = kept().map(|plant| (f32::from(plant.widenings[level - 1]) / 16.0).exp2()).sum();
            assert_eq!(kept().count(), 1024 >> (2 * level));
            assert!((area / 1024.0 - 1.0).abs() < 0.03, "level {level} has {area}");
        }
    }
}
