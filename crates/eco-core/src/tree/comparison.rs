//! Setting one tree against another.

use glam::{Vec3, Vec3Swizzles};

use super::Skeleton;

/// A forester's measures of a tree.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Habit {
    /// Its height.
    pub height_m: f32,
    /// The height below which it has only a twentieth of its leaves.
    pub crown_base_m: f32,
    /// Twice the distance from the crown's middle within which it has all but a twentieth of them.
    pub crown_width_m: f32,
    /// The mean place of its leaves.
    pub crown_centre: Vec3,
    /// The diameter at the foot of its trunk.
    pub trunk_diameter_m: f32,
}

impl Skeleton {
    /// Measures the tree's crown and trunk.
    pub fn habit(&self) -> Habit {
        let stalks = || self.leaves.iter().map(|leaf| self.stalk(leaf));
        let crown_centre = stalks().sum::<Vec3>() / self.leaves.len().max(1) as f32;
        let twentieth = |mut values: Vec<f32>, twentieths: usize| {
            values.sort_by(f32::total_cmp);
            values.get(values.len() * twentieths / 20).copied().unwrap_or(0.0)
        };
        Habit {
            height_m: self.measure().height_m,
            crown_base_m: twentieth(stalks().map(|stalk| stalk.y).collect(), 1),
            crown_width_m: 2.0
                * twentieth(stalks().map(|stalk| stalk.xz().distance(crown_centre.xz())).collect(), 19),
            crown_centre,
            trunk_diameter_m: 2.0 * self.trunk_radius_m(),
        }
    }

    /// This tree on the west and `other` on the east, clear of each other, as one skeleton. Leaves that a
    /// model has drawn become cards.
    #[doc(hidden)]
    pub fn beside(&self, other: &Self) -> Self {
        let reach_m = |tree: &Self, way: f32| {
            tree.segments.iter().map(|segment| way * segment.tip().x).fold(0.0, f32::max)
        };
        let gap_m = 0.08 * self.measure().height_m;
        let apart_m = reach_m(self, 1.0) + reach_m(other, -1.0) + 2.0 * gap_m;
        let west_m = (reach_m(self, -1.0) - apart_m - reach_m(other, 1.0)) / 2.0;
        let mut pair = Self::new(Vec::new(), Vec::new(), self.flexibility, self.finish);
        for (tree, east_m) in [(self, west_m), (other, west_m + apart_m)] {
            let first = pair.segments.len() as u32;
            pair.leaves.extend(tree.leaves.iter().map(|&leaf| super::skeleton::Leaf {
                segment: leaf.segment + first,
                blade: None,
                ..leaf
            }));
            pair.segments.extend(tree.segments.iter().map(|&segment| super::Segment {
                parent: segment.parent.map(|parent| parent + first),
                base: segment.base + Vec3::X * east_m,
                ..segment
            }));
        }
        pair
    }
}
