//! The tree skeleton: the segments and leaves that every model yields, and that growth and meshing read.

mod plant;

use glam::{Quat, Vec3, Vec3A, Vec3Swizzles};

pub(crate) use self::plant::Plant;
pub use self::plant::Section;
use super::look::Look;
pub use super::segment::Segment;
pub(crate) use super::segment::StemEnd;
use crate::{Error, LimitError, TreePart};

/// 2³² over the golden ratio: the multiplier of Fibonacci hashing.
pub(super) const FIBONACCI_HASH: u32 = 0x9e37_79b9;

/// The width over the length of a polygon-style leaf that has no polygons of its own.
pub(super) const KITE_ASPECT: f32 = 0.5;

/// A leaf, or a spray of leaves, on a segment.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Leaf {
    pub segment: u32,
    /// The stalk's place on the segment, from 0 at the base to 1 at the tip.
    pub along: f32,
    /// The unit vector from stalk to point.
    pub direction: Vec3,
    pub size_m: f32,
    /// Its priority when foliage is thinned, uniform over 0–1 in every part of the crown. Young trees and
    /// coarse LODs keep the leaves of lowest rank.
    pub rank: f32,
    /// The normal of its upper side, as snorm8. Use [`Leaf::normal`] and [`Leaf::with_normal`].
    pub packed_normal: [i8; 3],
    /// The length of its stalk, in leaf lengths.
    pub stalk_length: f32,
    /// Its index in the skeleton's blades, if the model gave it polygons.
    pub blade: Option<u32>,
}

impl Leaf {
    /// The leaf at index `number` in the tree's list.
    pub(crate) fn new(number: usize, segment: u32, along: f32, direction: Vec3, size_m: f32) -> Self {
        Self {
            segment,
            along,
            direction,
            size_m,
            rank: Self::rank_of(number),
            packed_normal: [0; 3],
            stalk_length: 0.0,
            blade: None,
        }
    }

    /// The golden ratio sequence has low discrepancy, so any run of leaves has evenly spread ranks.
    #[inline]
    pub(crate) fn rank_of(number: usize) -> f32 {
        ((number as u32).wrapping_mul(FIBONACCI_HASH) >> 8) as f32 / (1 << 24) as f32
    }

    pub(crate) fn with_normal(self, normal: Vec3) -> Self {
        Self { packed_normal: (normal * 127.0).to_array().map(|component| component as i8), ..self }
    }

    /// The normal of its upper side, not of unit length. `None` leaves it to the mesher to turn it to the light.
    #[inline]
    pub(crate) fn normal(&self) -> Option<Vec3A> {
        (self.packed_normal != [0; 3]).then(|| Vec3A::from_array(self.packed_normal.map(f32::from)))
    }
}

/// A leaf blade as polygons from a model, relative to its stalk and in units of the leaf's size.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Blade {
    pub triangles: std::ops::Range<u32>,
    /// The centre and the width of the card that replaces it in coarse LODs.
    pub centre: Vec3,
    pub width: f32,
    /// The sRGB colour of a petal. A leaf has none of its own.
    pub colour: Option<[u8; 3]>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Blades {
    pub blades: Vec<Blade>,
    pub triangles: Vec<[Vec3; 3]>,
}

/// How the mesher fits tubes to the segments.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TubeStyle {
    /// Splines, and each stem's last segment tapers to a point.
    Pointed,
    /// Splines, and a stem keeps its radius up to a rounded cap.
    Rounded,
    /// Straight, with each segment's own radii, since children may be attached anywhere along it.
    Straight,
}

/// The error for a tree that exceeds its limit on `part`.
pub(super) fn too_many(part: TreePart) -> Error {
    LimitError::TreeSize { part, max_segments: Skeleton::MAX_SEGMENTS, max_leaves: Skeleton::MAX_LEAVES }
        .into()
}

/// What every tree model yields: segments and leaves in flat arrays.
///
/// The segments of one stem (a run of main children) follow one another, base first.
#[derive(Clone, Debug, PartialEq)]
pub struct Skeleton {
    pub(crate) segments: Vec<Segment>,
    /// Whether it has the form of a tree in a closed stand.
    pub(crate) is_stand_grown: bool,
    pub(crate) leaves: Vec<Leaf>,
    pub(crate) blades: Blades,
    pub(crate) tube_style: TubeStyle,
    pub(crate) flexibility: f32,
    pub(crate) age: f32,
    /// The graph and its parts, if the tree is made of components.
    pub(crate) plant: Option<Plant>,
}

/// A skeleton's counts and sizes. Heights and reach are over the far ends of the segments.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Measures {
    /// The segments that have reached their full length.
    pub segments: usize,
    /// The stems that they form.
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
    /// The limit on one tree's leaves.
    pub(crate) const MAX_LEAVES: u64 = 5_000_000;

    /// The limit on one tree's segments.
    pub(crate) const MAX_SEGMENTS: usize = 2_000_000;

    pub(super) fn new(
        segments: Vec<Segment>,
        leaves: Vec<Leaf>,
        flexibility: f32,
        tube_style: TubeStyle,
    ) -> Self {
        Self {
            segments,
            leaves,
            blades: Blades::default(),
            tube_style,
            flexibility,
            age: 1.0,
            plant: None,
            is_stand_grown: false,
        }
    }

    /// The segments, parents before their children.
    pub fn segments(&self) -> &[Segment] {
        &self.segments
    }

    /// Counts and measures the tree.
    pub fn measure(&self) -> Measures {
        let is_grown = |segment: &&Segment| segment.birth <= self.age && !segment.is_gap;
        let mut measures = Measures {
            segments: self.segments.iter().filter(is_grown).count(),
            stems: self.stems().filter_map(|stem| self.segments.get(stem.start)).filter(is_grown).count(),
            leaves: self.leaves.len(),
            height_m: f32::MIN,
            lowest_m: f32::MAX,
            branch_length_m: self
                .segments
                .iter()
                .filter(|segment| !segment.is_gap)
                .map(|segment| f64::from(segment.length_m))
                .sum::<f64>() as f32,
            ..Measures::default()
        };
        for tip in self.tips() {
            measures.height_m = measures.height_m.max(tip.y);
            measures.lowest_m = measures.lowest_m.min(tip.y);
            measures.reach_m = measures.reach_m.max(tip.xz().length());
        }
        for segment in &self.segments {
            measures.max_g = measures.max_g.max(segment.g);
            measures.max_w = measures.max_w.max(segment.w);
        }
        measures
    }

    /// The axis-aligned bounding box of the segments' tips.
    pub(crate) fn bounds(&self) -> (Vec3, Vec3) {
        let tips = self.tips().map(Vec3A::from);
        let (low, high) =
            tips.fold((Vec3A::MAX, Vec3A::MIN), |(low, high), tip| (low.min(tip), high.max(tip)));
        (low.into(), high.into())
    }

    /// The far ends of the segments and of the parts.
    pub(crate) fn tips(&self) -> impl Iterator<Item = Vec3> {
        self.segments.iter().map(Segment::tip).chain(self.parts().map(|part| part.at(1.0).0))
    }

    /// The index ranges of the stems.
    pub(crate) fn stems(&self) -> impl Iterator<Item = std::ops::Range<usize>> {
        let mut start = 0;
        (1..=self.segments.len()).filter_map(move |end| {
            let continues = self.segments.get(end).is_some_and(|next| next.continues);
            (!continues).then(|| std::mem::replace(&mut start, end)..end)
        })
    }

    /// Moves each segment's base to its attachment point on its parent and then calls `change` on it, parents
    /// first.
    pub(super) fn reattach_segments(&mut self, mut change: impl FnMut(&mut Segment)) {
        for index in 0..self.segments.len() {
            let Segment { parent, along, base, .. } = self.segments[index];
            self.segments[index].base =
                parent.map_or(base, |parent| self.segments[parent as usize].at(along));
            change(&mut self.segments[index]);
        }
    }

    /// Scales the tree along each axis, but not its radii or its leaves.
    pub(crate) fn stretch(&mut self, scale: Vec3) {
        self.reattach_segments(|segment| {
            let heading = segment.heading();
            let stretched = segment.heading() * scale;
            segment.frame = Quat::from_rotation_arc(heading, stretched.normalize_or(heading)) * segment.frame;
            segment.length_m *= stretched.length();
            segment.base *= if segment.parent.is_none() { scale } else { Vec3::ONE };
        });
    }

    /// Scales the tree uniformly, with its radii and leaves.
    pub(crate) fn scale(&mut self, factor: f32) {
        for segment in &mut self.segments {
            segment.base *= factor;
            segment.length_m *= factor;
            segment.radius_m *= factor;
        }
        self.leaves.iter_mut().for_each(|leaf| leaf.size_m *= factor);
        self.plant.iter_mut().for_each(|plant| plant.scale *= factor);
    }

    /// The radius at the base of the trunk, to which other radii are compared.
    pub(crate) fn trunk_radius_m(&self) -> f32 {
        self.segments.iter().find(|segment| !segment.is_gap).map_or(0.0, |trunk| trunk.radius_m)
    }

    pub(crate) fn blade(&self, leaf: &Leaf) -> Option<&Blade> {
        self.blades.blades.get(leaf.blade? as usize)
    }

    /// The centre of a leaf, or of a spray that is `spray` leaves long.
    #[inline]
    pub(crate) fn leaf_centre(&self, leaf: &Leaf, spray: f32) -> Vec3 {
        self.stalk(leaf)
            + self
                .blade(leaf)
                .map_or(leaf.direction * (leaf.stalk_length + spray / 2.0), |blade| blade.centre)
                * leaf.size_m
    }

    /// The foot of a leaf's stalk and its point, or those of a spray that is `spray` leaves long.
    #[inline]
    pub(crate) fn leaf_ends(&self, leaf: &Leaf, spray: f32) -> [Vec3; 2] {
        let stalk = self.stalk(leaf);
        [stalk, stalk + leaf.direction * (leaf.size_m * (leaf.stalk_length + spray))]
    }

    /// The width of a leaf's card over its length.
    #[inline]
    pub(crate) fn card_aspect(&self, leaf: &Leaf, look: &Look) -> f32 {
        look.card_aspect()
            * if look.has_polygon_leaves() {
                self.blade(leaf).map_or(KITE_ASPECT, |blade| blade.width)
            } else {
                1.0
            }
    }

    /// Where a leaf's stalk is.
    pub(crate) fn stalk(&self, leaf: &Leaf) -> Vec3 {
        self.segments[leaf.segment as usize].at(leaf.along)
    }
}
