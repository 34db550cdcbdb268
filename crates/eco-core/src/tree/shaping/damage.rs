//! Dead and broken limbs, up to a whole snag.

use super::limbs::Limbs;
use crate::random::hash_unit;
use crate::tree::skeleton::{Skeleton, StemEnd};

/// Dead wood has shed what is thinner than this share of the trunk: at first, and when the whole tree is dead.
const SHED_RADII: [f32; 2] = [0.03, 0.06];

/// The trunk dies, and breaks, when more than this share of the limbs has.
const TRUNK_SHARE: f32 = 0.85;

/// A limb breaks between these shares of its length, and the trunk between those of its own.
const LIMB_BREAKS: [f32; 2] = [0.08, 0.5];
const TRUNK_BREAKS: [f32; 2] = [0.55, 0.8];

parameters! {
    /// Limbs that have died or broken off. With all dead and most broken, the tree is a snag.
    pub struct Damage {
        /// Whether the damage is applied.
        enabled: bool = true => "On";
        /// The share of the limbs that are dead: grey, bare, and without their finest twigs. Low limbs die first, and at 1
        /// the trunk is dead too.
        dead: f32 = 0.0 => "Dead limbs", "", 0..=1;
        /// The share of the limbs that have broken off, with a jagged end. Near 1 the trunk breaks too.
        broken: f32 = 0.0 => "Broken limbs", "", 0..=1;
    }
}

impl Skeleton {
    pub(super) fn damage(&mut self, damage: &Damage) {
        if !damage.enabled || damage.dead + damage.broken == 0.0 {
            return;
        }
        let height_m = self.bounds().1.y.max(1e-3);
        let trunk_m = self.trunk_radius_m();
        let limbs = Limbs::of(self);
        let mut is_dead = vec![false; self.segments.len()];
        let mut breaks = Vec::new();
        for (key, stem) in limbs.with_keys().filter(|(_, stem)| self.segments[stem.start].g <= 2) {
            let first = &self.segments[stem.start];
            // Branches have a third of a limb's chance, and the same ones stay dead or broken as the share rises.
            let [death, breakage, place] = [0, 1, 2].map(|draw| hash_unit(key, draw));
            let (death, breakage, [from, to]) = match first.g {
                0 => (0.999, TRUNK_SHARE, TRUNK_BREAKS),
                1 => (
                    TRUNK_SHARE * (0.7 * death + 0.3 * death.sqrt() * first.base.y / height_m),
                    TRUNK_SHARE * breakage,
                    LIMB_BREAKS,
                ),
                _ => (3.0 * death, 1.5 * breakage, LIMB_BREAKS),
            };
            is_dead[stem.start] = death < damage.dead;
            if breakage < damage.broken {
                breaks.push(self.place_on(stem.clone(), from + (to - from) * place));
            }
        }
        self.sever(&breaks, StemEnd::Broken);

        self.spread_to_descendants(&mut is_dead);
        self.leaves.retain(|leaf| !is_dead[leaf.segment as usize]);
        self.segments.iter_mut().zip(&is_dead).for_each(|(segment, &is_dead)| segment.is_dead = is_dead);
        let shed_m = trunk_m * (SHED_RADII[0] + (SHED_RADII[1] - SHED_RADII[0]) * damage.dead);
        self.remove(
            self.segments
                .iter()
                .map(|segment| {
                    segment.is_dead && segment.g > 1 && !segment.is_gap && segment.radius_m < shed_m
                })
                .collect(),
        );
    }
}
