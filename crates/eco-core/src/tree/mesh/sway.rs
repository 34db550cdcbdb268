//! Wind weights, summed along the branches so that children follow their parents.
//!
//! A stem swings with its own phase. A sum of swings at one frequency is one swing, whose amplitude and
//! phase make a complex number; so two such numbers a vertex, a slow one for limbs and a fast one for
//! twigs, let the vertex shader move the whole hierarchy with no bones and no joint that can open.

use glam::{Vec2, Vec4};

use crate::random::hash_unit;
use crate::tree::{Skeleton, smoothstep};

#[derive(Clone, Copy, Default)]
pub(super) struct Sway {
    /// The limbs' swing (x, y) and the twigs' swing (z, w) as complex numbers, over the tree's height.
    pub swing: Vec4,
    /// The share of the whole tree's lean.
    pub lean: f32,
}

impl Sway {
    /// The sway at the share `along` of segment `index`.
    pub(super) fn on(tips: &[Self], skeleton: &Skeleton, index: usize, along: f32) -> Self {
        let segment = &skeleton.segments[index];
        let base = segment.parent.map_or_else(Self::default, |parent| {
            if segment.along < 1.0 {
                Self::on(tips, skeleton, parent as usize, segment.along)
            } else {
                tips[parent as usize]
            }
        });
        let tip = tips[index];
        Self { swing: base.swing.lerp(tip.swing, along), lean: base.lean + (tip.lean - base.lean) * along }
    }
}

/// The sway at the tip of each segment.
pub(super) fn at_tips(skeleton: &Skeleton) -> Vec<Sway> {
    let height_m = skeleton.measure().height_m.max(1e-3);
    let trunk_radius_m = skeleton.trunk_radius_m().max(1e-6);
    let mut tips: Vec<Sway> = Vec::with_capacity(skeleton.segments.len());
    let mut path_m: Vec<f32> = Vec::with_capacity(skeleton.segments.len());
    for stem in skeleton.stems() {
        let phase = Vec2::from_angle(hash_unit(stem.start as u64, 0) * std::f32::consts::TAU);
        for segment in &skeleton.segments[stem] {
            let parent = segment.parent.map(|parent| parent as usize);
            let (mut sway, from_m) = parent.map_or((Sway::default(), 0.0), |parent| {
                (
                    Sway::on(&tips, skeleton, parent, segment.along),
                    path_m[parent] - (1.0 - segment.along) * skeleton.segments[parent].length_m,
                )
            });
            let to_m = from_m + segment.length_m;
            let girth = segment.radius_m / trunk_radius_m;
            let thin = 1.0 - smoothstep(0.0, 0.8, girth);
            let twig = 1.0 - smoothstep(0.03, 0.15, girth);
            let step = phase * (thin * segment.length_m / height_m);
            let (limb_step, twig_step) = (step * (1.0 - twig), step * twig);
            sway.swing += Vec4::new(limb_step.x, limb_step.y, twig_step.x, twig_step.y);
            // A loaded beam bends as the square of the distance from its foot.
            sway.lean = (to_m / (1.3 * height_m)).powi(2).min(1.0);
            tips.push(sway);
            path_m.push(to_m);
        }
    }
    tips
}
