//! Self-pruning, and the removal of shoots that overlap.
//!
//! The yearly rules keep a limb while one of its tips lives, which leaves a shaded trunk with long bare limbs
//! that end in a tuft. A real tree sheds a limb whose carbon balance is negative.

use rayon::prelude::*;

use super::collision::{self, CollisionGrid};
use super::state::{BATCH, COLLAR_LENGTH, GrowingTree};

/// A limb is shed if its light per metre is below this fraction of the mean of the tree's limbs.
const MIN_RELATIVE_LIGHT: f32 = 0.5;

/// Limbs that are shorter than this fraction of the longest are young, and are kept.
const YOUNG_LIMB_LENGTH: f32 = 0.4;

impl GrowingTree<'_> {
    pub(super) fn self_prune(&mut self) {
        // For each shoot, the light on the tips above it and the path length to the farthest.
        let mut above = vec![(0.0_f32, 0.0_f32); self.shoots.len()];
        let mut limbs = Vec::new();
        for &index in self.standing.iter().rev() {
            let shoot = &self.shoots[index as usize];
            let (light, reach_m) = above[index as usize];
            let light = if shoot.has_forked { light } else { shoot.light.w };
            let reach_m = reach_m + shoot.length_m;
            if let Some(parent) = shoot.parent.map(|parent| &mut above[parent as usize]) {
                *parent = (parent.0 + light, parent.1.max(reach_m));
            }
            limbs.extend((shoot.generation == 1 && !shoot.continues).then_some((index, light, reach_m)));
        }
        let (light, length_m, longest_m) =
            limbs.iter().fold((0.0, 0.0, 0.0_f32), |total, &(_, light, reach_m)| {
                (total.0 + light, total.1 + reach_m, total.2.max(reach_m))
            });
        for (index, limb_light, reach_m) in limbs {
            self.shoots[index as usize].is_shed = reach_m > YOUNG_LIMB_LENGTH * longest_m
                && limb_light * length_m < MIN_RELATIVE_LIGHT * light * reach_m;
        }
        self.standing.retain(|&index| {
            let parent_is_shed =
                self.shoots[index as usize].parent.is_some_and(|parent| self.shoots[parent as usize].is_shed);
            self.shoots[index as usize].is_shed |= parent_is_shed;
            !self.shoots[index as usize].is_shed
        });
    }

    /// Wood thickens after collisions have been tested, so at the end the thinner of any two shoots that
    /// overlap is shed.
    pub(super) fn shed_overlapping(&mut self) {
        // No child is thicker than its parent, so parents still come first.
        let mut thickest_first = self.standing.clone();
        thickest_first.sort_by_key(|&index| !self.shoots[index as usize].radius_m.to_bits());
        let grid = CollisionGrid::new(
            thickest_first.iter().map(|&index| self.shoots[index as usize].bounds()).collect(),
        );
        let find_overlaps = |ranks: &[usize]| {
            let mut near = Vec::new();
            let mut found = Vec::new();
            for &rank in ranks {
                let index = thickest_first[rank];
                let shoot = &self.shoots[index as usize];
                grid.near(shoot.bounds(), &mut near);
                let thicker = near.iter().filter(|&&position| position < rank as u32);
                for near in thicker.map(|&position| thickest_first[position as usize]) {
                    let other = &self.shoots[near as usize];
                    let radii_m = shoot.radius_m + other.radius_m;
                    if collision::distance(shoot.line(), other.line()) < radii_m
                        && !self.are_joined([index, near], COLLAR_LENGTH * radii_m)
                    {
                        found.push((rank, near));
                    }
                }
            }
            found
        };
        let ranks: Vec<usize> = grid.by_cell().collect();
        let mut overlaps: Vec<(usize, u32)> = ranks.par_chunks(BATCH).flat_map_iter(find_overlaps).collect();
        overlaps.sort_unstable();
        let mut overlaps = overlaps.into_iter().peekable();
        for (rank, index) in thickest_first.into_iter().enumerate() {
            let is_shed = |index: u32| self.shoots[index as usize].is_shed;
            let thicker = std::iter::from_fn(|| overlaps.next_if(|overlap| overlap.0 == rank));
            let overlaps_kept_shoot = thicker.filter(|&(_, near)| !is_shed(near)).count() > 0;
            self.shoots[index as usize].is_shed =
                overlaps_kept_shoot || self.shoots[index as usize].parent.is_some_and(is_shed);
        }
        self.standing.retain(|&index| !self.shoots[index as usize].is_shed);
    }
}
