//! The state of a light-driven tree while it grows.

use glam::{Vec3, Vec4};

use super::collision;
use super::shape::LightShape;

/// The radius of a new shoot.
pub(super) const BUD_RADIUS_M: f32 = 0.002;

/// Two limbs may overlap, as parts of one branch collar, while the path between them along the wood is at
/// most this many times the sum of their radii.
pub(super) const COLLAR_LENGTH: f32 = 5.0;

/// The shoots that one thread takes at a time.
pub(super) const BATCH: usize = 128;

/// A lookup table of the powers of a factor, by generation of branching.
pub(super) struct DecayTable([f32; 32]);

impl DecayTable {
    pub(super) fn new(factor: f32) -> Self {
        Self(std::array::from_fn(|generation| factor.powi(generation as i32)))
    }

    pub(super) fn at(&self, generation: u32) -> f32 {
        self.0.get(generation as usize).copied().unwrap_or_else(|| self.0[1].powi(generation as i32))
    }
}

/// A segment while the tree grows.
#[derive(Clone, Copy)]
pub(super) struct Shoot {
    pub parent: Option<u32>,
    pub base: Vec3,
    pub heading: Vec3,
    pub length_m: f32,
    pub radius_m: f32,
    pub generation: u32,
    pub continues: bool,
    /// 1 at first. At 0 a tip stops, and below 0 it is shed.
    pub vitality: f32,
    /// The light at its tip: the direction toward it in xyz, and the fraction of full light in w.
    pub light: Vec4,
    /// Seeds its random streams.
    pub key: u64,
    pub has_forked: bool,
    pub is_shed: bool,
}

impl Shoot {
    pub(super) fn tip(&self) -> Vec3 {
        self.base + self.heading * self.length_m
    }

    pub(super) fn bounds(&self) -> collision::Bounds {
        collision::bounds(self.line(), self.radius_m)
    }

    pub(super) fn line(&self) -> [Vec3; 2] {
        [self.base, self.tip()]
    }
}

pub(super) struct GrowingTree<'a> {
    pub shape: &'a LightShape,
    /// These four are precomputed from the shape.
    pub shoot_decay: DecayTable,
    pub to_sun: Vec3,
    pub upright_cosine: f32,
    pub sibling_cosine: f32,
    /// Every shoot so far, including shed ones, parents first.
    pub shoots: Vec<Shoot>,
    /// The indices of the shoots that are not shed, in order.
    pub standing: Vec<u32>,
    /// For each shoot, this year's assimilate from the living tips above it, or `None` if there are none.
    pub assimilate: Vec<Option<f32>>,
}

impl GrowingTree<'_> {
    /// Whether the path along the wood between two shoots is at most `within_m`.
    pub(super) fn are_joined(&self, mut pair: [u32; 2], within_m: f32) -> bool {
        let mut path_m = 0.0;
        loop {
            // The later shoot cannot be an ancestor of the other, so step to its parent.
            let [earlier, later] = [pair[0].min(pair[1]), pair[0].max(pair[1])];
            let Some(parent) = self.shoots[later as usize].parent.filter(|_| path_m <= within_m) else {
                return false;
            };
            if parent == earlier || Some(parent) == self.shoots[earlier as usize].parent {
                return true;
            }
            pair = [earlier, parent];
            path_m += self.shoots[parent as usize].length_m;
        }
    }
}
