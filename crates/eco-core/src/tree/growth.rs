//! Growth animation: a tree at any age, continuous in time.
//!
//! Rebuilding with fewer strands would move every branch at each step. Instead the young tree is the mature
//! one with its later segments shortened, so that leaves move outward with the growing tips.

use glam::Vec3;

use super::skeleton::Skeleton;
use crate::math::smoothstep;

/// A segment starts to grow at this fraction of the age at which it reaches its full length.
const SPROUTS_AT: f32 = 0.65;

/// The fraction of their length that all of a stem's segments have once its first is fully grown.
const EARLY_EXTENSION: f32 = 0.65;

/// The length of a seedling's bole, over that of the mature tree, before the whole tree is scaled.
const SEEDLING_BOLE: f32 = 0.25;

/// Limits on the final scaling: of the height, and of the width relative to the height.
const MAX_HEIGHT_SCALE: f32 = 2.0;
const MAX_WIDENING: f32 = 2.6;

/// Leaf size is proportional to this power of age.
const LEAF_SIZE_EXPONENT: f32 = 0.4;

/// The age at which the first leaves reach their size.
const FIRST_LEAF_AGE: f32 = 0.05;

impl Skeleton {
    /// The mean distance of the segments' tips from the trunk's axis.
    fn spread_m(&self) -> f32 {
        self.segments.iter().map(|segment| segment.tip().with_y(0.0).length()).sum::<f32>()
            / self.segments.len() as f32
    }

    /// This mature tree as it was at `age`, in 0–1. Its height and radii are proportional to age.
    pub fn at_age(&self, age: f32) -> Self {
        if let Some(plant) = self.plant.as_ref().filter(|_| !age.is_nan()) {
            return plant.at_age(self, age.clamp(0.0, 1.0));
        }
        let mut young = self.clone();
        if age.is_nan() || age >= 1.0 {
            return young;
        }
        young.age = age.max(0.0);
        let age = young.age;

        let progress =
            |birth: f32| if age >= birth { 1.0 } else { smoothstep(SPROUTS_AT * birth, birth, age) };
        let bole = self.bole();
        for stem in self.stems() {
            // A shoot extends well before it forks, or a young conifer would be a bare pole.
            let extension = EARLY_EXTENSION * progress(self.segments[stem.start].birth);
            for (index, segment) in stem.clone().zip(&mut young.segments[stem]) {
                let grown = progress(segment.birth).max(extension);
                // A young tree has not yet shed its lower limbs, so its bole is short.
                segment.length_m *=
                    if segment.parent.is_none() || (bole.contains(&index) && segment.birth == 0.0) {
                        SEEDLING_BOLE + (1.0 - SEEDLING_BOLE) * age
                    } else {
                        grown
                    };
                segment.radius_m *= age * grown.sqrt();
            }
        }
        young.reattach_segments(|_| ());

        // Height is proportional to age, and width nearly so.
        let mature_m = self.measure().height_m;
        let unscaled_m = young.measure().height_m;
        let height_scale =
            if unscaled_m > 0.0 { (age * mature_m / unscaled_m).min(MAX_HEIGHT_SCALE) } else { age };
        let width_scale = ((0.7 + 0.3 * age) * age * self.spread_m() / young.spread_m().max(1e-6))
            .clamp(height_scale, MAX_WIDENING * height_scale);
        young.stretch(Vec3::new(width_scale, height_scale, width_scale));

        // Saplings have far fewer leaves but not much smaller ones, so their crowns are sparser.
        let leaf_scale = age.powf(LEAF_SIZE_EXPONENT);
        young.leaves.retain_mut(|leaf| {
            let birth = leaf.rank.sqrt().max(FIRST_LEAF_AGE);
            leaf.size_m *= leaf_scale * progress(birth);
            leaf.size_m > 0.0
        });
        young
    }
}
