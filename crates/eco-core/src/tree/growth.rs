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

        let sprouted =
            |birth: f32| if age >= birth { 1.0 } else { smoothstep(SPROUTS_AT * birth, birth, age) };
        let bole = self.bole();
        for stem in self.stems() {
            // A shoot reaches out well before it forks, or a young conifer would be a pole.
            let reaching = 0.65 * sprouted(self.segments[stem.start].birth);
            for (index, segment) in stem.clone().zip(&mut young.segments[stem]) {
                let grown = sprouted(segment.birth).max(reaching);
                // A young tree has not yet shed its lower limbs, so its bole is short.
                segment.length_m *=
                    if segment.parent.is_none() || (bole.contains(&index) && segment.birth == 0.0) {
                        0.25 + 0.75 * age
                    } else {
                        grown
                    };
                segment.radius_m *= age * grown.sqrt();
            }
        }
        young.rejoin(|_| ());

        // Height goes with age, and width nearly so.
        let (mature_m, drawn_in_m) = (self.measure().height_m, young.measure().height_m);
        let up = if drawn_in_m > 0.0 { (age * mature_m / drawn_in_m).min(2.0) } else { age };
        let out =
            ((0.7 + 0.3 * age) * age * self.spread_m() / young.spread_m().max(1e-6)).clamp(up, 2.6 * up);
        young.stretch(Vec3::new(out, up, out));

        // Saplings have far fewer leaves but not much smaller ones, and are airier than grown trees.
        let shrink = age.powf(0.4);
        young.leaves.retain_mut(|leaf| {
            let birth = leaf.rank.sqrt().max(0.05);
            leaf.size_m *= shrink * sprouted(birth);
            leaf.size_m > 0.0
        });
        young
    }
}
