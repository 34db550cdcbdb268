//! Wind weights, summed along the branches so that children follow their parents.
//!
//! A stem swings with its own phase. A sum of swings at one frequency is one swing, whose amplitude and
//! phase make a complex number; so two such numbers a vertex, a slow one for limbs and a fast one for
//! twigs, let the vertex shader move the whole hierarchy with no bones and no joint that can open.

use glam::{Vec2, Vec4};

use crate::random::mix;
use crate::tree::{Skeleton, smoothstep};

#[derive(Clone, Copy, Default)]
pub(super) struct Sway {
    /// The limbs' swing (x, y) and the twigs' swing (z, w) as complex numbers, over the tree's height.
    pub swing: Vec4,
    /// The share of the whole tree's lean.
    pub lean: f32,
}

/// The sway along one segment.
#[derive(Clone, Copy, Default)]
pub(super) struct Swaying {
    at_base: Vec4,
    gain: Vec4,
    /// The way from the ground to its base, and its own length, over the way at which all of the lean is had.
    way: Vec2,
}

impl Swaying {
    /// The sway at the share `along` of it.
    #[inline]
    pub(super) fn at(&self, along: f32) -> Sway {
        // A loaded beam bends as the square of the distance from its foot.
        let way = self.way.x + self.way.y * along;
        Sway { swing: self.at_base + self.gain * along, lean: if way < 1.0 { way * way } else { 1.0 } }
    }
}

/// The sway along each segment of a tree of this height.
pub(super) fn of(skeleton: &Skeleton, height_m: f32) -> Vec<Swaying> {
    let (per_height, per_trunk) = (1.0 / height_m.max(1e-3), 1.0 / skeleton.trunk_radius_m().max(1e-6));
    let phases: [Vec2; 64] =
        std::array::from_fn(|step| Vec2::from_angle(step as f32 / 64.0 * std::f32::consts::TAU));
    let (mut all, mut stem_start) = (Vec::<Swaying>::with_capacity(skeleton.segments.len()), 0);
    for (index, segment) in (0..).zip(&skeleton.segments) {
        stem_start = if segment.continues { stem_start } else { index };
        let parent = segment.parent.map_or_else(Swaying::default, |parent| all[parent as usize]);
        let (girth, length) = (segment.radius_m * per_trunk, segment.length_m * per_height);
        let step = phases[mix(stem_start, 0) as usize % phases.len()]
            * ((1.0 - smoothstep(0.0, 0.8, girth)) * length);
        let limb = step * smoothstep(0.03, 0.15, girth);
        let way = Vec2::new(parent.way.x + parent.way.y * segment.along, length / 1.3);
        all.push(Swaying { at_base: parent.at(segment.along).swing, gain: (limb, step - limb).into(), way });
    }
    all
}
