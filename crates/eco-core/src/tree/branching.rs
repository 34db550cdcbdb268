//! Post-processing for models that grow segments in any order: sorting segments into stems, and assigning
//! birth ages.

use rayon::prelude::*;

use super::skeleton::{Segment, Skeleton};

/// The smallest cosine of the bend at which a stem continues into a child, since a tube cannot double back:
/// for a child that the model has marked as the continuation, and for any other.
const MIN_MARKED_BEND_COSINE: f32 = -0.7;
const MIN_BEND_COSINE: f32 = 0.3;

/// The time that the trunk takes to grow a metre, over the time that a branch takes.
const TRUNK_GROWTH_TIME: f32 = 0.12;

impl Skeleton {
    /// Reorders the segments so that each stem is contiguous, and assigns branch orders. Parents must come
    /// before their children. A stem continues in the child marked `continues`, or else in the thickest and
    /// straightest.
    pub(super) fn sort_into_stems(&mut self) {
        const NONE: u32 = u32::MAX;
        let segments = &mut self.segments;
        let mut main_children = vec![(NONE, f32::MIN); segments.len()];
        for (index, segment) in (0..).zip(segments.iter()).filter(|(_, segment)| !segment.is_gap) {
            let Some(parent) =
                segment.parent.map(|parent| parent as usize).filter(|&parent| !segments[parent].is_gap)
            else {
                continue;
            };
            let bend_cosine = segment.heading().dot(segments[parent].heading());
            let score =
                if segment.continues { f32::MAX } else { (segment.radius_m + 1e-9) * (2.0 + bend_cosine) };
            let min_cosine = if segment.continues { MIN_MARKED_BEND_COSINE } else { MIN_BEND_COSINE };
            if score > main_children[parent].1 && bend_cosine > min_cosine {
                main_children[parent] = (index, score);
            }
        }

        let mut new_index = vec![NONE; segments.len()];
        let mut order = Vec::with_capacity(segments.len());
        for first in 0..segments.len() as u32 {
            let mut next = if new_index[first as usize] == NONE { first } else { NONE };
            while let Some(&Segment { parent, g, w, .. }) = segments.get(next as usize) {
                let orders = parent.map(|parent| &segments[parent as usize]).map_or((g, w), |parent| {
                    (parent.g + u32::from(next == first && !parent.is_gap), parent.w + 1)
                });
                let segment = &mut segments[next as usize];
                segment.parent = parent.map(|parent| new_index[parent as usize]);
                segment.continues = next != first;
                (segment.g, segment.w) = orders;
                new_index[next as usize] = order.len() as u32;
                order.push(next);
                next = main_children[next as usize].0;
            }
        }
        self.leaves.iter_mut().for_each(|leaf| leaf.segment = new_index[leaf.segment as usize]);
        self.segments = order.par_iter().with_min_len(8192).map(|&index| segments[index as usize]).collect();
    }

    /// Sets each segment's birth age from its path length above the top of the bole. All branches grow at one
    /// speed, and the trunk faster.
    pub(super) fn set_birth_ages_by_distance(&mut self) {
        let weighted_length_m =
            |segment: &Segment| segment.length_m * if segment.g == 0 { TRUNK_GROWTH_TIME } else { 1.0 };
        let bole_m: f32 = self.segments[self.bole()].iter().map(weighted_length_m).sum();
        // Until the second loop, `birth` holds the weighted path length to the segment's tip.
        let mut longest_m = 0.0_f32;
        for index in 0..self.segments.len() {
            let segment = self.segments[index];
            let parent = segment.parent.map(|parent| &self.segments[parent as usize]);
            let to_tip_m = parent
                .map_or(0.0, |parent| parent.birth - (1.0 - segment.along) * weighted_length_m(parent))
                + weighted_length_m(&segment);
            self.segments[index].birth = to_tip_m;
            longest_m = longest_m.max(to_tip_m);
        }
        // A figure with no crown, such as a fractal curve, grows along its bole instead.
        let start_m = if longest_m > 1.001 * bole_m { bole_m } else { 0.0 };
        for segment in &mut self.segments {
            let fraction = ((segment.birth - start_m) / (longest_m - start_m).max(1e-9)).clamp(0.0, 1.0);
            segment.birth = if segment.parent.is_none() { 0.0 } else { fraction * fraction.sqrt() };
        }
    }

    /// The segments of the first trunk that are below its lowest branch.
    pub(super) fn bole(&self) -> std::ops::Range<usize> {
        let trunk = self.stems().next().unwrap_or(0..0);
        let forks = self.segments[trunk.end..]
            .iter()
            .filter_map(|segment| Some(segment.parent? as usize + usize::from(segment.along > 0.5)));
        0..forks.fold(trunk.end, usize::min).max(trunk.end.min(1))
    }
}
