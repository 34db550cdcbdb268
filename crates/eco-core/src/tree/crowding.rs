//! The form of a forest-grown tree, from an open-grown one: a narrower crown on a longer, more slender bole, which
//! has shed its low limbs.

use std::f32::consts::TAU;

use glam::{FloatExt, Vec3, Vec3Swizzles};

use super::skeleton::{Segment, Skeleton};

/// The percentile of the tips' distances from the trunk that is taken as the crown radius, so that a few
/// stray twigs do not count.
const CROWN_RADIUS_PERCENTILE: usize = 95;

/// The smallest factor by which a crown is narrowed.
const MIN_WIDTH_SCALE: f32 = 0.35;

/// The fraction of its length that a crown loses for each fraction of its width.
const CROWN_RECESSION: f32 = 0.65;

/// The most that the bole lengthens, over its open-grown length.
const MAX_BOLE_GAIN: f32 = 1.5;

/// A grown tree has shed the limbs below this share of its height, if they are thinner than this share of the trunk.
const SHED_HEIGHT_SHARE: f32 = 0.42;
const SHED_RADIUS_SHARE: f32 = 0.3;

/// A plant with a shorter bole is a bush, and sheds nothing.
const MIN_BOLE_M: f32 = 0.3;

/// A crown's reach is measured in this many sectors, at this percentile of its leaves, if it has this many leaves for each.
const SECTORS: usize = 12;
const REACH_PERCENTILE: usize = 80;
const MIN_SECTOR_LEAVES: usize = 8;

/// The limits on the factor by which a sector is widened.
const WIDENING_LIMITS: [f32; 2] = [0.6, 1.7];

/// How far stray twigs still stand out of that reach, over it.
const OVERSHOOT: f32 = 0.08;

impl Skeleton {
    /// Makes the crown round in plan and dense to its edge, as a crown is that has filled the room between its neighbours.
    /// It then covers about as much ground as the circle that it is simulated as.
    pub(crate) fn fill_circle(&mut self) {
        if self.plant.is_some() || self.leaves.len() < SECTORS * MIN_SECTOR_LEAVES {
            return;
        }
        let sector_of = |point: Vec3| (point.xz().to_angle() / TAU + 1.0) * SECTORS as f32;
        let mut distances_m = vec![Vec::new(); SECTORS];
        for stalk in self.leaves.iter().map(|leaf| self.stalk(leaf)) {
            distances_m[(sector_of(stalk) + 0.5) as usize % SECTORS].push(stalk.xz().length());
        }
        let reach_m = |mut distances_m: Vec<f32>| {
            distances_m.sort_unstable_by(f32::total_cmp);
            distances_m.get(distances_m.len() * REACH_PERCENTILE / 100).copied().unwrap_or(0.0)
        };
        let reaches_m: Vec<f32> = distances_m.into_iter().map(reach_m).collect();
        let radius_m = (reaches_m.iter().sum::<f32>() / SECTORS as f32).max(1e-3);
        let [least, greatest] = WIDENING_LIMITS;
        let trunk_m = self.trunk_radius_m();
        self.warp(|segment| {
            let tip = segment.tip();
            let sector = sector_of(tip);
            let [before, after] = [0, 1].map(|step| reaches_m[(sector as usize + step) % SECTORS]);
            let distance = (tip.xz().length() / radius_m).max(1e-6);
            let evened = distance * (radius_m / before.lerp(after, sector.fract())).clamp(least, greatest);
            let beyond = (evened - 1.0).max(0.0);
            let moved = evened.min(1.0) + OVERSHOOT * beyond / (beyond + OVERSHOOT);
            // The trunk stays, and thick limbs move less.
            let scale = 1.0.lerp(moved / distance, (1.0 - 1.5 * segment.radius_m / trunk_m).max(0.0).sqrt());
            tip * Vec3::new(scale, 1.0, scale)
        });
    }

    /// Self-pruning: removes the thin limbs that leave the trunk below `height_m`, with all that they bear.
    fn shed_limbs(&mut self, height_m: f32) {
        let is_low_limb = |segment: &Segment| {
            let trunk =
                segment.parent.map(|parent| &self.segments[parent as usize]).filter(|parent| parent.g == 0);
            segment.g > 0
                && segment.base.y < height_m
                && trunk.is_some_and(|trunk| segment.radius_m < SHED_RADIUS_SHARE * trunk.radius_m)
        };
        let mut is_shed: Vec<bool> = self.segments.iter().map(is_low_limb).collect();
        self.spread_to_descendants(&mut is_shed);
        if !self.leaves.iter().all(|leaf| is_shed[leaf.segment as usize]) {
            self.remove(is_shed);
        }
    }

    /// This tree narrowed to a crown radius of about `radius_m`, if it is wider. Its height is kept.
    #[doc(hidden)]
    pub fn crowded(&self, radius_m: f32) -> Self {
        let mut distances_m: Vec<f32> =
            self.segments.iter().map(|segment| segment.tip().with_y(0.0).length()).collect();
        let rank = distances_m.len() * CROWN_RADIUS_PERCENTILE / 100;
        let crown_radius_m = distances_m.select_nth_unstable_by(rank, f32::total_cmp).1.max(1e-3);
        let width_scale = (radius_m / crown_radius_m).clamp(MIN_WIDTH_SCALE, 1.0);

        // The crown shortens as it narrows, and so keeps a rounded top. A bush has no bole to lift it.
        let is_single_stemmed = self.segments[1..].iter().all(|segment| segment.parent.is_some());
        let bole = if is_single_stemmed && self.segments[0].base == Vec3::ZERO { self.bole() } else { 0..0 };
        let bole_top_m =
            |tree: &Self| tree.segments[bole.clone()].last().map_or(0.0, |top| top.tip().y.max(0.0));
        let bole_m = bole_top_m(self);
        let height_m = self.measure().height_m;
        let crown_m = (height_m - bole_m).max(1e-3);
        let lift_m = (CROWN_RECESSION * (1.0 - width_scale) * crown_m).min(MAX_BOLE_GAIN * bole_m);
        let scale = Vec3::new(width_scale, 1.0 - lift_m / crown_m, width_scale);

        let mut tree = Self { is_stand_grown: true, ..self.clone() };
        tree.stretch(scale);
        let bole_scale = (bole_m + lift_m) / bole_top_m(&tree).max(1e-6);
        tree.segments[bole].iter_mut().for_each(|segment| segment.length_m *= bole_scale);
        // Saplings become the most slender. Wood and leaves below the ground are removed.
        tree.reattach_segments(|segment| {
            segment.radius_m *= (width_scale * (0.2 + 0.8 * self.age)).sqrt();
            segment.length_m *= f32::from(segment.base.y >= 0.0);
        });
        tree.leaves.retain(|leaf| tree.segments[leaf.segment as usize].tip().y >= 0.0);
        tree.leaves.iter_mut().for_each(|leaf| leaf.size_m *= width_scale.sqrt());
        if bole_m > MIN_BOLE_M {
            tree.shed_limbs(SHED_HEIGHT_SHARE * self.age * height_m);
        }
        tree
    }
}
