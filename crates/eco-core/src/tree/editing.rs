//! Operations on a grown skeleton: bending, warping, cutting and removing wood.
//!
//! Removed wood keeps its place in the list, at no size, so that indices and the paths to limbs stay valid.

use glam::{Quat, Vec3};

use super::skeleton::{Segment, Skeleton, StemEnd};

impl Skeleton {
    /// Sets the flag of every segment that has a flagged ancestor.
    pub(super) fn spread_to_descendants(&self, flags: &mut [bool]) {
        for (index, segment) in self.segments.iter().enumerate() {
            flags[index] |= segment.parent.is_some_and(|parent| flags[parent as usize]);
        }
    }

    /// Removes the flagged segments, with all that they bear.
    pub(super) fn remove(&mut self, mut flags: Vec<bool>) {
        self.spread_to_descendants(&mut flags);
        self.leaves.retain(|leaf| !flags[leaf.segment as usize]);
        for (segment, _) in self.segments.iter_mut().zip(flags).filter(|(_, is_removed)| *is_removed) {
            *segment = Segment { length_m: 0.0, radius_m: 0.0, is_gap: true, ..*segment };
        }
        self.reattach_segments(|_| ());
    }

    /// Cuts each of these segments at a fraction of its length, and removes what lies beyond.
    pub(super) fn sever(&mut self, cuts: &[(usize, f32)], end: StemEnd) {
        let mut kept = vec![f32::INFINITY; self.segments.len()];
        cuts.iter().for_each(|&(index, along)| kept[index] = kept[index].min(along.max(1e-3)));
        let is_beyond =
            |segment: &Segment| segment.parent.is_some_and(|parent| segment.along >= kept[parent as usize]);
        let flags = self.segments.iter().map(is_beyond).collect();
        self.leaves.retain_mut(|leaf| {
            let kept = kept[leaf.segment as usize];
            leaf.along /= kept.min(1.0);
            kept > 1.0 || leaf.along < 1.0
        });
        for (segment, &own) in self.segments.iter_mut().zip(&kept) {
            segment.along = segment
                .parent
                .map_or(1.0, |parent| (segment.along / kept[parent as usize].min(1.0)).min(1.0));
            if own <= 1.0 {
                segment.length_m *= own;
                segment.taper = 1.0 + (segment.taper - 1.0) * own;
                segment.end = end;
            }
        }
        self.remove(flags);
    }

    /// Turns each segment about its base, and all that it bears with it. `turn` is given a segment's index and the segment
    /// where its ancestors have taken it, and may change its length.
    pub(super) fn bend(&mut self, mut turn: impl FnMut(usize, &mut Segment) -> Quat) {
        let mut rotations: Vec<Quat> = Vec::with_capacity(self.segments.len());
        self.reattach_segments(|segment| {
            let inherited = segment.parent.map_or(Quat::IDENTITY, |parent| rotations[parent as usize]);
            segment.frame = inherited * segment.frame;
            let own = turn(rotations.len(), segment);
            segment.frame = (own * segment.frame).normalize();
            rotations.push((own * inherited).normalize());
        });
        let blades = std::mem::take(&mut self.blades);
        for leaf in &mut self.leaves {
            let rotation = rotations[leaf.segment as usize];
            leaf.direction = rotation * leaf.direction;
            *leaf = leaf
                .normal()
                .map_or(*leaf, |normal| leaf.with_normal((rotation * normal).normalize().into()));
            // Polygons are in the tree's axes, so each leaf gets a turned copy of its own.
            leaf.blade = leaf.blade.map(|index| {
                let mut blade = blades.blades[index as usize].clone();
                let triangles =
                    &blades.triangles[blade.triangles.start as usize..blade.triangles.end as usize];
                let first = self.blades.triangles.len() as u32;
                self.blades
                    .triangles
                    .extend(triangles.iter().map(|corners| corners.map(|corner| rotation * corner)));
                blade.triangles = first..self.blades.triangles.len() as u32;
                blade.centre = rotation * blade.centre;
                self.blades.blades.push(blade);
                self.blades.blades.len() as u32 - 1
            });
        }
    }

    /// Moves the tip of each segment to where `moved` puts it. Leaves keep their directions.
    pub(super) fn warp(&mut self, moved: impl Fn(&Segment) -> Vec3) {
        let mut tips = Vec::from_iter(self.segments.iter().map(moved)).into_iter();
        self.reattach_segments(|segment| {
            let span = tips.next().unwrap_or(segment.base) - segment.base;
            if let Some(heading) = span.try_normalize().filter(|_| segment.length_m > 0.0) {
                segment.frame = (Quat::from_rotation_arc(segment.heading().normalize(), heading)
                    * segment.frame)
                    .normalize();
                segment.length_m = span.length();
            }
        });
    }

    /// For each segment, the longest path from its base to a tip.
    pub(super) fn reaches_m(&self) -> Vec<f32> {
        let mut reaches_m: Vec<f32> = self.segments.iter().map(|segment| segment.length_m).collect();
        for (index, segment) in self.segments.iter().enumerate().rev() {
            if let Some(parent) = segment.parent.map(|parent| parent as usize) {
                reaches_m[parent] =
                    reaches_m[parent].max(segment.along * self.segments[parent].length_m + reaches_m[index]);
            }
        }
        reaches_m
    }
}
