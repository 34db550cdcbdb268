//! The straight piece of wood that every skeleton is made of.

use glam::{Quat, Vec3};

use crate::graph::Order;

/// A straight piece of wood between two forks.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Segment {
    /// The index of its parent, which is always lower than its own.
    pub parent: Option<u32>,
    /// Where it begins.
    pub base: Vec3,
    /// Its orientation, which rotates local Y to its heading.
    pub frame: Quat,
    /// Its length.
    pub length_m: f32,
    /// Its radius, at its base if it tapers.
    pub radius_m: f32,
    /// Gravelius's order: 0 on the trunk, and one more on each side branch.
    pub g: u32,
    /// Weibull's order: the number of forks below it.
    pub w: u32,
    /// The age of the tree, in 0–1, at which it reaches its full length.
    pub birth: f32,
    /// Where it is attached to its parent, from 0 at the base to 1 at the tip.
    pub(crate) along: f32,
    /// The radius at its tip over that at its base.
    pub(crate) taper: f32,
    /// Whether it continues the stem of the previous segment.
    pub(crate) continues: bool,
    /// Whether it is an invisible spacer, which only offsets its children from its parent; or wood that was
    /// removed, which keeps its place in the list.
    pub(crate) is_gap: bool,
    pub(crate) is_dead: bool,
    /// What its tip is like, if its stem ends there.
    pub(crate) end: StemEnd,
}

/// How a stem ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum StemEnd {
    /// As it grew.
    Grown,
    /// In a flat cut.
    Sawn,
    /// In splinters.
    Broken,
}

impl Segment {
    /// A segment of no size, on its parent's tip.
    pub(crate) fn new(parent: Option<u32>, base: Vec3, frame: Quat) -> Self {
        Self {
            parent,
            base,
            frame,
            length_m: 0.0,
            radius_m: 0.0,
            g: 0,
            w: 0,
            birth: 0.0,
            along: 1.0,
            taper: 1.0,
            continues: false,
            is_gap: false,
            is_dead: false,
            end: StemEnd::Grown,
        }
    }

    /// The point at the fraction `along` of its length.
    #[doc(hidden)]
    pub fn at(&self, along: f32) -> Vec3 {
        self.base + self.heading() * (self.length_m * along)
    }

    /// The unit vector along it.
    pub fn heading(&self) -> Vec3 {
        let [x, y, z, w] = self.frame.to_array();
        Vec3::new(2.0 * (x * y - w * z), 1.0 - 2.0 * (x * x + z * z), 2.0 * (y * z + w * x))
    }

    /// Where it ends.
    pub fn tip(&self) -> Vec3 {
        self.at(1.0)
    }

    /// Its g or its w.
    pub fn order(&self, order: Order) -> u32 {
        match order {
            Order::Gravelius => self.g,
            Order::Weibull => self.w,
        }
    }
}
