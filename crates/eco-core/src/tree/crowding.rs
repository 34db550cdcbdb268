//! The form that a tree takes among others: a narrower crown on a longer, slimmer bole.

use glam::Vec3;

use super::Skeleton;

impl Skeleton {
    /// This tree drawn in to reach about `radius_m` from its trunk, if it is wider. Its height is kept.
    #[doc(hidden)]
    pub fn crowded(&self, radius_m: f32) -> Self {
        // A few stray twigs do not make a crown wide.
        let mut reaches: Vec<f32> =
            self.segments.iter().map(|segment| segment.tip().with_y(0.0).length()).collect();
        let most = reaches.len() * 19 / 20;
        let squeeze =
            (radius_m / reaches.select_nth_unstable_by(most, f32::total_cmp).1.max(1e-3)).clamp(0.35, 1.0);

        // The crown shortens as it narrows, and so keeps a rounded top. A bush has no bole to lift it.
        let is_single = self.segments[1..].iter().all(|segment| segment.parent.is_some());
        let bole = if is_single && self.segments[0].base == Vec3::ZERO { self.bole() } else { 0..0 };
        let rise_m = |tree: &Self| tree.segments[bole.clone()].last().map_or(0.0, |top| top.tip().y.max(0.0));
        let (bole_m, height_m) = (rise_m(self), self.measure().height_m);
        let crown_m = (height_m - bole_m).max(1e-3);
        let lift_m = (0.65 * (1.0 - squeeze) * crown_m).min(1.5 * bole_m);
        let scale = Vec3::new(squeeze, 1.0 - lift_m / crown_m, squeeze);

        let mut tree = self.clone();
        tree.stretch(scale);
        let raising = (bole_m + lift_m) / rise_m(&tree).max(1e-6);
        tree.segments[bole].iter_mut().for_each(|segment| segment.length_m *= raising);
        // Saplings are drawn up the most. What has gone into the ground would never be seen.
        tree.rejoin(|segment| {
            segment.radius_m *= (squeeze * (0.2 + 0.8 * self.age)).sqrt();
            segment.length_m *= f32::from(segment.base.y >= 0.0);
        });
        tree.leaves.retain(|leaf| tree.segments[leaf.segment as usize].tip().y >= 0.0);
        tree.leaves.iter_mut().for_each(|leaf| leaf.size_m *= squeeze.sqrt());
        tree
    }
}
