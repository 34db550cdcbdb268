//! Per-vertex weights for hierarchical wind animation, summed along the branches so that children follow
//! their parents.
//!
//! Each stem oscillates with its own phase. A sum of oscillations at one frequency is one oscillation, whose
//! amplitude and phase make a phasor. With two phasors per vertex, a slow one for limbs and a fast one for
//! twigs, the vertex shader moves the whole hierarchy with no bones and no cracks at the joints.

use glam::{Vec2, Vec4};

use crate::math::smoothstep;
use crate::random::mix;
use crate::tree::skeleton::Skeleton;

/// Wood of this radius, over the trunk's, is too stiff to swing.
const RIGID_RADIUS: f32 = 0.8;

/// The radii, over the trunk's, up to which wood swings as a twig and from which it swings as a limb.
const TWIG_RADIUS: f32 = 0.03;
const LIMB_RADIUS: f32 = 0.15;

/// The path length from the ground at which the lean is full, over the tree's height.
const FULL_LEAN_PATH: f32 = 1.3;

#[derive(Clone, Copy, Default)]
pub(super) struct Sway {
    /// The phasors of the limbs' swing (x, y) and of the twigs' swing (z, w), over the tree's height.
    pub swing: Vec4,
    /// The weight of the whole tree's lean (main bending).
    pub lean: f32,
}

/// The sway along one segment.
#[derive(Clone, Copy, Default)]
pub(super) struct SegmentSway {
    at_base: Vec4,
    gain: Vec4,
    /// The path length from the ground to its base, and its own length, in units of [`FULL_LEAN_PATH`].
    path: Vec2,
}

impl SegmentSway {
    /// The sway at the fraction `along` of its length.
    #[inline]
    pub(super) fn at(&self, along: f32) -> Sway {
        // A cantilever deflects about as the square of the distance from its base.
        let path = self.path.x + self.path.y * along;
        Sway { swing: self.at_base + self.gain * along, lean: if path < 1.0 { path * path } else { 1.0 } }
    }
}

/// The sway along each segment of a tree of this height.
pub(super) fn weights(skeleton: &Skeleton, height_m: f32) -> Vec<SegmentSway> {
    let per_height = 1.0 / height_m.max(1e-3);
    let per_trunk = 1.0 / skeleton.trunk_radius_m().max(1e-6);
    let phases: [Vec2; 64] =
        std::array::from_fn(|step| Vec2::from_angle(step as f32 / 64.0 * std::f32::consts::TAU));
    let mut sways = Vec::<SegmentSway>::with_capacity(skeleton.segments.len());
    let mut stem_start = 0;
    for (index, segment) in (0..).zip(&skeleton.segments) {
        stem_start = if segment.continues { stem_start } else { index };
        let parent = segment.parent.map_or_else(SegmentSway::default, |parent| sways[parent as usize]);
        let radius = segment.radius_m * per_trunk;
        let length = segment.length_m * per_height;
        let step = phases[mix(stem_start, 0) as usize % phases.len()]
            * ((1.0 - smoothstep(0.0, RIGID_RADIUS, radius)) * length);
        let limb = step * smoothstep(TWIG_RADIUS, LIMB_RADIUS, radius);
        let path = Vec2::new(parent.path.x + parent.path.y * segment.along, length / FULL_LEAN_PATH);
        sways.push(SegmentSway {
            at_base: parent.at(segment.along).swing,
            gain: (limb, step - limb).into(),
            path,
        });
    }
    sways
}
