//! The top of a conifer. Its shoots are only a few years old, so its sprays are short, and it comes to a point.

use std::borrow::Cow;

use glam::FloatExt;

use crate::tree::look::Look;
use crate::tree::skeleton::Skeleton;

/// The size of the topmost spray over its full size, and how far down that is reached, in sprays.
const TOP_SIZE: f32 = 0.3;
const DEPTH_SPRAYS: f32 = 4.0;

/// No more than this share of a young tree's height has short sprays.
const MAX_DEPTH_SHARE: f32 = 0.12;

pub(super) fn shorten_sprays<'a>(mut tree: Cow<'a, Skeleton>, look: &Look) -> Cow<'a, Skeleton> {
    // In a forest a thin leader would vanish from afar, and the tree would seem lower than it is.
    if !look.leaf_outline.is_needle() || !look.is_spray() || tree.is_stand_grown {
        return tree;
    }
    let Skeleton { segments, leaves, .. } = tree.to_mut();
    let top_m = segments.iter().map(|segment| segment.base.y).fold(1e-3, f32::max);
    for leaf in leaves {
        let depth_m = (DEPTH_SPRAYS * leaf.size_m * look.spray).min(MAX_DEPTH_SHARE * top_m).max(1e-6);
        let below_m = top_m - segments[leaf.segment as usize].base.y;
        leaf.size_m *= TOP_SIZE.lerp(1.0, (below_m / depth_m).min(1.0));
    }
    tree
}

#[cfg(test)]
mod tests {
    use glam::{Quat, Vec3};

    use super::*;
    use crate::tree::look::LeafOutline;
    use crate::tree::skeleton::{Leaf, Segment, TubeStyle};

    #[test]
    fn only_sprays_of_needles_shorten_and_only_near_the_top() {
        let twigs = [20.0, 19.0, 17.0].map(|height_m| Segment::new(None, Vec3::Y * height_m, Quat::IDENTITY));
        let leaves = (0..3).map(|index| Leaf::new(index, index as u32, 0.0, Vec3::X, 0.05)).collect();
        let tree = Skeleton::new(twigs.into(), leaves, 1.0, TubeStyle::Pointed);
        let sizes_mm = |leaf_outline, spray| -> Vec<f32> {
            let shortened =
                shorten_sprays(Cow::Borrowed(&tree), &Look { leaf_outline, spray, ..Look::default() });
            shortened.leaves.iter().map(|leaf| (1e4 * leaf.size_m).round() / 10.0).collect()
        };
        assert_eq!(sizes_mm(LeafOutline::Needles, 10.0), [15.0, 32.5, 50.0]);
        assert_eq!(sizes_mm(LeafOutline::Needles, 1.0), [50.0; 3]);
        assert_eq!(sizes_mm(LeafOutline::Oval, 10.0), [50.0; 3]);
    }
}
