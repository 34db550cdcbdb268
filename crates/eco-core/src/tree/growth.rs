//! A tree at any age, with no jump between one instant and the next.
//!
//! Rebuilding with fewer strands would move every branch at each step. Instead the young tree is the
//! mature one with its later segments still drawn in, so that leaves ride out on the growing tips.

use glam::Vec3;

use super::{Skeleton, smoothstep};

/// A segment sprouts at this share of the age at which it has grown out.
const SPROUTS_AT: f32 = 0.65;

impl Skeleton {
    /// The mean distance of the segments' tips from the trunk's axis.
    fn spread_m(&self) -> f32 {
        self.segments.iter().map(|segment| segment.tip().with_y(0.0).length()).sum::<f32>()
            / self.segments.len() as f32
    }

    /// This mature tree as it was at `age`, in 0–1. Its height and girth are in proportion to age.
    pub fn at_age(&self, age: f32) -> Self {
        let mut young = self.clone();
        if age.is_nan() || age >= 1.0 {
            return young;
        }
        young.age = age.max(0.0);
        let age = young.age;

        young.rejoin(|segment| {
            let grown = if age >= segment.birth {
                1.0
            } else {
                smoothstep(SPROUTS_AT * segment.birth, segment.birth, age)
            };
            segment.length_m *= grown;
            segment.radius_m *= age * grown.sqrt();
        });

        // Side branches sprout late, so the crown is also widened to keep a young conifer from being a pole.
        let (mature_m, drawn_in_m) = (self.measure().height_m, young.measure().height_m);
        let up = if drawn_in_m > 0.0 { (age * mature_m / drawn_in_m).min(2.0) } else { age };
        let out = (age * self.spread_m() / young.spread_m().max(1e-6)).clamp(up, 2.6 * up);
        young.stretch(Vec3::new(out, up, out));

        // Saplings have far fewer leaves but not much smaller ones, and are airier than grown trees.
        let (shrink, kept) = (age.powf(0.4), age * age);
        young.leaves.retain_mut(|leaf| {
            leaf.size_m *= shrink * smoothstep(SPROUTS_AT * leaf.rank, leaf.rank.max(1e-6), kept);
            leaf.size_m > 0.0
        });
        young
    }
}
