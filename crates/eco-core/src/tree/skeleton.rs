use glam::{Quat, Vec3, Vec3Swizzles};

use super::{Order, Shape, strand};
use crate::Error;

/// A straight piece of wood between two forks.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// The index of the segment on whose tip this one stands. It is lower than this one's.
    pub parent: Option<u32>,
    /// Where it begins.
    pub base: Vec3,
    /// Turns local Y into its heading.
    pub frame: Quat,
    /// Its length.
    pub length_m: f32,
    /// Its radius.
    pub radius_m: f32,
    /// Gravelius's order: 0 on the trunk, and one more on each side branch.
    pub g: u32,
    /// Weibull's order: the number of forks below it.
    pub w: u32,
    /// The age of the tree, in 0–1, at which it has grown out.
    pub birth: f32,
}

impl Segment {
    /// The unit vector along it.
    pub fn heading(&self) -> Vec3 {
        self.frame * Vec3::Y
    }

    /// Where it ends.
    pub fn tip(&self) -> Vec3 {
        self.base + self.heading() * self.length_m
    }

    /// Its g or its w.
    pub fn order(&self, order: Order) -> u32 {
        match order {
            Order::Gravelius => self.g,
            Order::Weibull => self.w,
        }
    }
}

/// A leaf, or a spray of leaves, on a segment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Leaf {
    pub segment: u32,
    /// The stalk's place on the segment, from 0 at the base to 1 at the tip.
    pub along: f32,
    /// The unit vector from stalk to point.
    pub direction: Vec3,
    pub size_m: f32,
    /// Spread evenly over 0–1 in every part of the crown. Young trees and coarse meshes keep the leaves
    /// of lowest rank.
    pub rank: f32,
}

/// What every tree model yields: segments and leaves in flat arrays.
///
/// The segments of one stem (a run of main children) follow one another, base first.
#[derive(Clone, Debug, PartialEq)]
pub struct Skeleton {
    pub(crate) segments: Vec<Segment>,
    pub(crate) leaves: Vec<Leaf>,
    pub(crate) flexibility: f32,
    pub(crate) age: f32,
}

/// A skeleton's counts and sizes. Heights and reach are over the far ends of the segments.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Measures {
    /// The segments that have grown out.
    pub segments: usize,
    /// The unbroken limbs that they form.
    pub stems: usize,
    /// The leaves, or sprays of leaves.
    pub leaves: usize,
    /// The highest end.
    pub height_m: f32,
    /// The lowest end.
    pub lowest_m: f32,
    /// The greatest distance from the trunk's axis.
    pub reach_m: f32,
    /// The length of all segments together.
    pub branch_length_m: f32,
    /// The highest Gravelius order.
    pub max_g: u32,
    /// The highest Weibull order.
    pub max_w: u32,
}

impl Skeleton {
    /// The most leaves that one tree may have.
    pub const MAX_LEAVES: u64 = 5_000_000;

    /// Grows the mature individual that `seed` picks.
    pub fn grow(shape: &Shape, seed: u64) -> Result<Self, Error> {
        shape.check()?;
        match shape {
            Shape::Strand(shape) => strand::grow(shape, seed),
        }
    }

    /// The segments, parents before their children.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// Counts and measures the tree.
    pub fn measure(&self) -> Measures {
        let grown = |segment: &&Segment| segment.birth <= self.age;
        let mut measures = Measures {
            segments: self.segments.iter().filter(grown).count(),
            stems: self.stems().filter_map(|stem| self.segments.get(stem.start)).filter(grown).count(),
            leaves: self.leaves.len(),
            height_m: f32::MIN,
            lowest_m: f32::MAX,
            branch_length_m: self.segments.iter().map(|segment| f64::from(segment.length_m)).sum::<f64>()
                as f32,
            ..Measures::default()
        };
        for segment in &self.segments {
            let tip = segment.tip();
            measures.height_m = measures.height_m.max(tip.y);
            measures.lowest_m = measures.lowest_m.min(tip.y);
            measures.reach_m = measures.reach_m.max(tip.xz().length());
            measures.max_g = measures.max_g.max(segment.g);
            measures.max_w = measures.max_w.max(segment.w);
        }
        measures
    }

    /// The index ranges of the stems.
    pub(crate) fn stems(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        let mut start = 0;
        (1..=self.segments.len()).filter_map(move |end| {
            let goes_on = self.segments.get(end).is_some_and(|next| {
                next.parent == Some(end as u32 - 1) && next.g == self.segments[end - 1].g
            });
            (!goes_on).then(|| std::mem::replace(&mut start, end)..end)
        })
    }

    /// Stands each segment on its parent's tip and then lets `change` alter it, parents first.
    pub(super) fn rejoin(&mut self, change: impl Fn(&mut Segment)) {
        for index in 0..self.segments.len() {
            let parent_tip = self.segments[index].parent.map(|parent| self.segments[parent as usize].tip());
            let segment = &mut self.segments[index];
            segment.base = parent_tip.unwrap_or(segment.base);
            change(segment);
        }
    }

    /// Scales the tree along each axis, all but its girth and its leaves.
    pub(super) fn stretch(&mut self, scale: Vec3) {
        self.rejoin(|segment| {
            let (heading, stretched) = (segment.heading(), segment.heading() * scale);
            segment.frame = Quat::from_rotation_arc(heading, stretched.normalize_or(heading)) * segment.frame;
            segment.length_m *= stretched.length();
        });
    }

    /// Where a leaf's stalk is.
    pub(crate) fn stalk(&self, leaf: &Leaf) -> Vec3 {
        let segment = &self.segments[leaf.segment as usize];
        segment.base.lerp(segment.tip(), leaf.along)
    }
}
