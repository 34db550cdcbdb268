//! One use of a stem, a blade or a body, and the arc that it follows.

use glam::{Quat, Vec3};

use crate::graph::Polyline;

/// How far to each side an outline is averaged to round its corners, as a share of the length.
const OUTLINE_ROUNDING: f32 = 0.08;

/// A stem, a blade or a body at one instant.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Part {
    /// The index of its component in the graph.
    pub component: u32,
    /// Where it starts.
    pub base: Vec3,
    /// Its frame at the base. It grows along Y, and a blade's upper side faces -Z.
    pub frame: Quat,
    /// The length along its arc.
    pub length_m: f32,
    /// The width where its outline is 1.
    pub width_m: f32,
    /// The rotation vector that takes the frame at the base to that at the tip, in its own frame.
    pub(crate) bend: Vec3,
    pub(crate) cup: f32,
    /// From 0, in its unripe colour, to 1.
    pub(crate) ripeness: f32,
    /// The segment of wood that carries it, and the place along that.
    pub(crate) anchor: (u32, f32),
    /// A random number from 0 to 1 that is the same at every age.
    pub(crate) rank: f32,
}

impl Part {
    /// The point on its axis and the frame there, at a share of its length.
    pub fn at(&self, along: f32) -> (Vec3, Quat) {
        let half_turn = 0.5 * along * self.bend;
        let half_angle = half_turn.length();
        if half_angle < 1e-5 {
            return (self.base + self.frame * Vec3::Y * (along * self.length_m), self.frame);
        }
        // The chord of a circular arc points the way that the arc does halfway along it.
        let (sin, cos) = libm::sincosf(half_angle);
        let axis = half_turn / half_angle;
        let chord = (Vec3::Y * cos + axis.cross(Vec3::Y) * sin) * (along * self.length_m * sin / half_angle);
        (self.base + self.frame * chord, self.frame * Quat::from_vec4((axis * sin).extend(cos)))
    }

    /// Its larger dimension.
    pub(crate) fn size_m(&self) -> f32 {
        self.length_m.max(self.width_m)
    }
}

/// An outline's width at a share of the length, with its corners rounded.
pub(crate) fn outline_at(outline: &Polyline, along: f32) -> f32 {
    let reach = OUTLINE_ROUNDING.min(0.5 * along).min(0.5 * (1.0 - along));
    (0.25 * (outline.at(along - reach) + outline.at(along + reach)) + 0.5 * outline.at(along))
        .clamp(0.0, 10.0)
}
