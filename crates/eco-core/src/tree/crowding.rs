//! The form that a tree takes among others: a narrower crown on a longer, slimmer bole.

use glam::{Quat, Vec3};

use super::Skeleton;

impl Skeleton {
    /// This tree drawn in to reach about `radius_m` from its trunk, if it is wider. Its height is kept.
    pub fn crowded(&self, radius_m: f32) -> Self {
        // A few stray twigs do not make a crown wide.
        let mut reaches: Vec<f32> =
            self.segments.iter().map(|segment| segment.tip().with_y(0.0).length()).collect();
        let most = reaches.len() * 19 / 20;
        let squeeze =
            (radius_m / reaches.select_nth_unstable_by(most, f32::total_cmp).1.max(1e-3)).clamp(0.35, 1.0);

        // The crown shortens nearly as it narrows, and so keeps its outline. A bush has no bole to lift it.
        let (bole_m, height_m) = (self.segments[0].length_m, self.measure().height_m);
        let crown_m = (height_m - bole_m).max(1e-3);
        let lift_m = (0.85 * (1.0 - squeeze) * crown_m).min(2.0 * bole_m);
        let scale = Vec3::new(squeeze, 1.0 - lift_m / crown_m, squeeze);

        let mut tree = self.clone();
        for index in 0..tree.segments.len() {
            let parent_tip = tree.segments[index].parent.map(|parent| tree.segments[parent as usize].tip());
            let segment = &mut tree.segments[index];
            segment.radius_m *= squeeze.sqrt();
            let Some(base) = parent_tip else {
                segment.length_m += lift_m;
                continue;
            };
            let (heading, squeezed) = (segment.heading(), segment.heading() * scale);
            segment.frame = Quat::from_rotation_arc(heading, squeezed.normalize()) * segment.frame;
            (segment.base, segment.length_m) = (base, segment.length_m * squeezed.length());
        }
        tree.leaves.iter_mut().for_each(|leaf| leaf.size_m *= squeeze.sqrt());
        tree
    }
}
