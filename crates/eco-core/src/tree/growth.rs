//! A tree at any age, with no jump between one instant and the next.
//!
//! Rebuilding with fewer strands would move every branch at each step. Instead the young tree is the
//! mature one with its later segments still drawn in, so that leaves ride out on the growing tips.

use super::{Skeleton, smoothstep};

/// A segment sprouts at this share of the age at which it has grown out.
const SPROUTS_AT: f32 = 0.65;

impl Skeleton {
    /// This mature tree as it was at `age`, in 0–1. Its height and girth are in proportion to age.
    pub fn at_age(&self, age: f32) -> Self {
        let mut young = self.clone();
        if age.is_nan() || age >= 1.0 {
            return young;
        }
        young.age = age.max(0.0);
        let age = young.age;

        for index in 0..young.segments.len() {
            let parent_tip = young.segments[index].parent.map(|parent| young.segments[parent as usize].tip());
            let segment = &mut young.segments[index];
            let grown = if age >= segment.birth {
                1.0
            } else {
                smoothstep(SPROUTS_AT * segment.birth, segment.birth, age)
            };
            segment.base = parent_tip.unwrap_or(segment.base);
            segment.length_m *= grown;
            segment.radius_m *= age * grown.sqrt();
        }

        let (mature_m, drawn_in_m) = (self.measure().height_m, young.measure().height_m);
        let scale = if drawn_in_m > 0.0 { (age * mature_m / drawn_in_m).min(2.0) } else { age };
        for segment in &mut young.segments {
            segment.base *= scale;
            segment.length_m *= scale;
        }

        // Saplings have fewer leaves more than they have smaller ones; leaf area still goes as age².
        let (shrink, kept) = (age.sqrt(), age);
        young.leaves.retain_mut(|leaf| {
            leaf.size_m *= shrink * smoothstep(SPROUTS_AT * leaf.rank, leaf.rank.max(1e-6), kept);
            leaf.size_m > 0.0
        });
        young
    }
}
