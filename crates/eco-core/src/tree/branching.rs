//! What models that grow segments in any order have in common: making stems of them, and timing them.

use rayon::prelude::*;

use super::{Segment, Skeleton};

impl Skeleton {
    /// Puts the segments of each stem together and gives them their orders. Parents must come before their
    /// children. A stem goes on in the child that says so, or else in the stoutest and straightest.
    pub(super) fn gather_stems(&mut self) {
        const NONE: u32 = u32::MAX;
        let segments = &mut self.segments;
        let mut heirs = vec![(NONE, f32::MIN); segments.len()];
        for (index, segment) in (0..).zip(segments.iter()).filter(|(_, segment)| !segment.is_gap) {
            let Some(parent) =
                segment.parent.map(|parent| parent as usize).filter(|&parent| !segments[parent].is_gap)
            else {
                continue;
            };
            let straightness = segment.heading().dot(segments[parent].heading());
            // A tube cannot turn back on itself.
            let claim =
                if segment.continues { f32::MAX } else { (segment.radius_m + 1e-9) * (2.0 + straightness) };
            if claim > heirs[parent].1 && straightness > if segment.continues { -0.7 } else { 0.3 } {
                heirs[parent] = (index, claim);
            }
        }

        let (mut moved, mut order) = (vec![NONE; segments.len()], Vec::with_capacity(segments.len()));
        for first in 0..segments.len() as u32 {
            let mut next = if moved[first as usize] == NONE { first } else { NONE };
            while let Some(&Segment { parent, g, w, .. }) = segments.get(next as usize) {
                let orders = parent.map(|parent| &segments[parent as usize]).map_or((g, w), |parent| {
                    (parent.g + u32::from(next == first && !parent.is_gap), parent.w + 1)
                });
                let segment = &mut segments[next as usize];
                (segment.parent, segment.continues, (segment.g, segment.w)) =
                    (parent.map(|parent| moved[parent as usize]), next != first, orders);
                moved[next as usize] = order.len() as u32;
                order.push(next);
                next = heirs[next as usize].0;
            }
        }
        self.leaves.iter_mut().for_each(|leaf| leaf.segment = moved[leaf.segment as usize]);
        self.segments = order.par_iter().with_min_len(8192).map(|&index| segments[index as usize]).collect();
    }

    /// Has every branch lengthen at one pace, and the trunk faster, so that each segment is born when the
    /// growth from the top of the bole reaches it.
    pub(super) fn schedule_by_distance(&mut self) {
        let way_m = |segment: &Segment| segment.length_m * if segment.g == 0 { 0.12 } else { 1.0 };
        let bole_m: f32 = self.segments[self.bole()].iter().map(way_m).sum();
        let mut longest_m = 0.0_f32;
        for index in 0..self.segments.len() {
            let segment = self.segments[index];
            let parent = segment.parent.map(|parent| &self.segments[parent as usize]);
            let to_tip_m = parent.map_or(0.0, |parent| parent.birth - (1.0 - segment.along) * way_m(parent))
                + way_m(&segment);
            (self.segments[index].birth, longest_m) = (to_tip_m, longest_m.max(to_tip_m));
        }
        // With no crown, as a curve has none, the bole itself is drawn out.
        let start_m = if longest_m > 1.001 * bole_m { bole_m } else { 0.0 };
        for segment in &mut self.segments {
            let share = ((segment.birth - start_m) / (longest_m - start_m).max(1e-9)).clamp(0.0, 1.0);
            segment.birth = if segment.parent.is_none() { 0.0 } else { share * share.sqrt() };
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
