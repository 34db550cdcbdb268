//! The measures of an undeformed tree, from which a [`Deformation`](super::Deformation) starts. They come from
//! the skeleton, so they are the same in every season and at every level of detail.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, Vec3Swizzles};

use super::look::Look;
use super::skeleton::{Segment, Skeleton};

/// The crown's radius is its mean extent in this many compass directions.
const DIRECTIONS: usize = 12;

/// The share of the foliage that lies beyond the crown's edge on each side. It is too thin to hide the ground.
const FRINGE_SHARE: f32 = 0.003;

/// How far from its centre a card is painted, over its length.
const PAINTED_REACH: f32 = 0.45;

/// The height of the root flare, in trunk diameters.
const FOOT_DIAMETERS: f32 = 2.5;

/// The least size of any part of a tree, over its height. It keeps every scale finite.
const MIN_SHARE: f32 = 0.01;

/// The lowest branch is taken to be no further up the crown than this share of its length.
const MAX_FORK_SHARE: f32 = 0.25;

/// The four sizes that a forester measures on a tree.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[doc(hidden)]
pub struct Proportions {
    /// The height of its top.
    pub height_m: f32,
    /// The height of its lowest foliage.
    pub crown_base_m: f32,
    /// Half the crown's width, averaged over all directions.
    pub crown_radius_m: f32,
    /// The trunk's diameter just above the root flare.
    pub trunk_diameter_m: f32,
}

impl Proportions {
    /// From the crown's base to its top.
    pub fn crown_length_m(&self) -> f32 {
        self.height_m - self.crown_base_m
    }
}

/// A tree as it was grown, before any deformation.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct RestShape {
    /// Its sizes.
    pub proportions: Proportions,
    /// The height at which the root flare ends.
    pub foot_m: f32,
    /// Where the lowest branch leaves the trunk.
    pub fork: Vec3,
    /// The trunk's taper curve, as rising heights with their diameters.
    taper: Vec<(f32, f32)>,
}

impl RestShape {
    /// The most of a bole that is root flare.
    pub(super) const MAX_FOOT_SHARE: f32 = 0.6;

    /// Measures a skeleton, whose leaves have this look.
    pub fn measure(skeleton: &Skeleton, look: &Look) -> Self {
        let outline = crown_outline(skeleton, look);
        let height_m = outline.iter().map(|point| point.y).fold(skeleton.measure().height_m, f32::max);
        let height_m = height_m.max(1e-3);
        let least_m = MIN_SHARE * height_m;
        let crown_base_m = (-extent_m(&outline, Vec3::NEG_Y)).clamp(least_m, height_m - least_m);
        let compass = (0..DIRECTIONS).map(|step| Vec2::from_angle(TAU * step as f32 / DIRECTIONS as f32));
        let extents_m = compass.map(|heading| edge_m(&outline, heading));
        let crown_radius_m = (extents_m.sum::<f32>() / DIRECTIONS as f32).max(least_m);

        let highest_fork = Vec3::Y * (crown_base_m + MAX_FORK_SHARE * (height_m - crown_base_m));
        let branches = skeleton.segments.iter().filter(|segment| segment.g > 0 && segment.length_m > 0.0);
        let fork = branches
            .filter(|branch| branch.parent.is_none_or(|parent| skeleton.segments[parent as usize].g == 0))
            .map(|branch| branch.base)
            .fold(highest_fork, |lowest, base| if base.y < lowest.y { base } else { lowest });
        let fork = fork.with_y(fork.y.max(least_m));

        let taper = taper_curve(skeleton);
        let foot_m = (FOOT_DIAMETERS * diameter_at(&taper, 0.0)).min(Self::MAX_FOOT_SHARE * fork.y);
        let trunk_diameter_m = diameter_at(&taper, foot_m);
        let proportions = Proportions { height_m, crown_base_m, crown_radius_m, trunk_diameter_m };
        Self { proportions, foot_m, fork, taper }
    }

    /// The trunk's diameter at a height, without its root flare.
    pub(super) fn trunk_diameter_at(&self, height_m: f32) -> f32 {
        diameter_at(&self.taper, height_m)
    }
}

/// Both ends of every leaf, or the tips of the wood if there are no leaves.
fn crown_outline(skeleton: &Skeleton, look: &Look) -> Vec<Vec3> {
    if skeleton.leaves.is_empty() {
        return skeleton.segments.iter().map(Segment::tip).collect();
    }
    let ends = skeleton.leaves.iter().flat_map(|leaf| {
        let centre = skeleton.leaf_centre(leaf, look.card_length());
        let reach = leaf.direction * (PAINTED_REACH * leaf.size_m * look.card_length());
        [centre - reach, centre + reach]
    });
    ends.collect()
}

/// How far `points` reach in a direction.
fn extent_m(points: &[Vec3], direction: Vec3) -> f32 {
    points.iter().map(|point| point.dot(direction)).reduce(f32::max).unwrap_or(0.0)
}

/// Where a crown's edge is sighted in a compass direction, past which only a fringe of its `points` lies.
fn edge_m(points: &[Vec3], heading: Vec2) -> f32 {
    let mut reaches_m: Vec<f32> = points.iter().map(|point| point.xz().dot(heading)).collect();
    if reaches_m.is_empty() {
        return 0.0;
    }
    let fringe = (FRINGE_SHARE * points.len() as f32) as usize;
    *reaches_m.select_nth_unstable_by(fringe, |a, b| b.total_cmp(a)).1
}

/// The heights and diameters of the first stem's nodes, as far as they rise.
fn taper_curve(skeleton: &Skeleton) -> Vec<(f32, f32)> {
    let trunk = skeleton.stems().map(|stem| &skeleton.segments[stem]).find(|stem| !stem[0].is_gap);
    let Some(trunk) = trunk else { return Vec::new() };
    let mut curve = vec![(trunk[0].base.y, 2.0 * trunk[0].radius_m)];
    for segment in trunk {
        if segment.tip().y > curve[curve.len() - 1].0 {
            curve.push((segment.tip().y, 2.0 * segment.radius_m * segment.taper));
        }
    }
    curve
}

/// Interpolates a taper curve linearly. The result is never 0.
fn diameter_at(taper: &[(f32, f32)], height_m: f32) -> f32 {
    const MIN_DIAMETER_M: f32 = 1e-5;
    let (below, above) = taper.split_at(taper.partition_point(|node| node.0 <= height_m));
    let diameter_m = match (below.last(), above.first()) {
        (Some(low), Some(high)) => low.1 + (high.1 - low.1) * (height_m - low.0) / (high.0 - low.0),
        (Some(end), None) | (None, Some(end)) => end.1,
        (None, None) => 0.0,
    };
    diameter_m.max(MIN_DIAMETER_M)
}
