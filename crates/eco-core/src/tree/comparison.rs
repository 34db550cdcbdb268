//! Tree and crown dimensions, and two trees placed side by side for comparison.

use glam::{Vec3, Vec3Swizzles};

use super::skeleton::{Leaf, Segment, Skeleton};

/// The margin of each of two trees that stand side by side, over the height of the first.
const MARGIN: f32 = 0.08;

/// A forester's measures of a tree.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Dimensions {
    /// Its height.
    pub height_m: f32,
    /// The crown base height: the 5th percentile of the leaves' heights.
    pub crown_base_m: f32,
    /// The crown width: twice the 95th percentile of the leaves' distances from the crown's axis.
    pub crown_width_m: f32,
    /// The centroid of its leaves.
    pub crown_centre: Vec3,
    /// The diameter at the base of its trunk.
    pub trunk_diameter_m: f32,
}

impl Skeleton {
    /// Measures the tree's crown and trunk.
    pub fn dimensions(&self) -> Dimensions {
        let stalks = || self.leaves.iter().map(|leaf| self.stalk(leaf));
        let crown_centre = stalks().sum::<Vec3>() / self.leaves.len().max(1) as f32;
        let percentile = |mut values: Vec<f32>, percent: usize| {
            values.sort_by(f32::total_cmp);
            values.get(values.len() * percent / 100).copied().unwrap_or(0.0)
        };
        Dimensions {
            height_m: self.measure().height_m,
            crown_base_m: percentile(stalks().map(|stalk| stalk.y).collect(), 5),
            crown_width_m: 2.0
                * percentile(stalks().map(|stalk| stalk.xz().distance(crown_centre.xz())).collect(), 95),
            crown_centre,
            trunk_diameter_m: 2.0 * self.trunk_radius_m(),
        }
    }

    /// The former name of [`Self::dimensions`].
    #[deprecated(note = "renamed to `dimensions`")]
    pub fn habit(&self) -> Dimensions {
        self.dimensions()
    }

    /// This tree on the west and `other` on the east, clear of each other, as one skeleton. Polygon leaves
    /// become cards.
    #[doc(hidden)]
    pub fn beside(&self, other: &Self) -> Self {
        let reach_m = |tree: &Self, sign: f32| {
            tree.segments.iter().map(|segment| sign * segment.tip().x).fold(0.0, f32::max)
        };
        let gap_m = MARGIN * self.measure().height_m;
        let spacing_m = reach_m(self, 1.0) + reach_m(other, -1.0) + 2.0 * gap_m;
        let west_m = (reach_m(self, -1.0) - spacing_m - reach_m(other, 1.0)) / 2.0;
        let mut pair = Self::new(Vec::new(), Vec::new(), self.flexibility, self.tube_style);
        for (tree, east_m) in [(self, west_m), (other, west_m + spacing_m)] {
            let first = pair.segments.len() as u32;
            pair.leaves.extend(tree.leaves.iter().map(|&leaf| Leaf {
                segment: leaf.segment + first,
                blade: None,
                ..leaf
            }));
            pair.segments.extend(tree.segments.iter().map(|&segment| Segment {
                parent: segment.parent.map(|parent| parent + first),
                base: segment.base + Vec3::X * east_m,
                ..segment
            }));
        }
        pair
    }
}
