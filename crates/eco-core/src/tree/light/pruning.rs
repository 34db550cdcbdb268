//! Self-pruning. The yearly rules keep a limb while one of its tips lives, which leaves a shaded trunk with long
//! wires that end in a tuft. A real tree drops a limb that does not pay for its wood.

use super::Tree;

/// A limb goes if it gathers less than this share of the light that the tree's limbs do for their length.
const LEAST_YIELD: f32 = 0.5;

/// Limbs that reach less far than this share of the longest are young, and are spared.
const YOUNG: f32 = 0.4;

impl Tree<'_> {
    pub(super) fn shed_idle_limbs(&mut self) {
        // For each shoot, the light on the tips above it and the way to the farthest.
        let mut above = vec![(0.0_f32, 0.0_f32); self.shoots.len()];
        let mut limbs = Vec::new();
        for &index in self.standing.iter().rev() {
            let (shoot, (light, reach_m)) = (&self.shoots[index as usize], above[index as usize]);
            let (light, reach_m) =
                (if shoot.has_forked { light } else { shoot.light.w }, reach_m + shoot.length_m);
            if let Some(parent) = shoot.parent.map(|parent| &mut above[parent as usize]) {
                *parent = (parent.0 + light, parent.1.max(reach_m));
            }
            limbs.extend((shoot.generation == 1 && !shoot.continues).then_some((index, light, reach_m)));
        }
        let (light, length_m, longest_m) =
            limbs.iter().fold((0.0, 0.0, 0.0_f32), |all, &(_, light, reach_m)| {
                (all.0 + light, all.1 + reach_m, all.2.max(reach_m))
            });
        for (index, own, reach_m) in limbs {
            self.shoots[index as usize].is_shed =
                reach_m > YOUNG * longest_m && own * length_m < LEAST_YIELD * light * reach_m;
        }
        self.standing.retain(|&index| {
            let fell =
                self.shoots[index as usize].parent.is_some_and(|parent| self.shoots[parent as usize].is_shed);
            self.shoots[index as usize].is_shed |= fell;
            !self.shoots[index as usize].is_shed
        });
    }
}
