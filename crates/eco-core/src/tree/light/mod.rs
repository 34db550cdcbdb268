//! Growth that answers to light and to room, after Fabián (2011).
//!
//! Each year the light is worked out, tips lengthen and fork, wood thickens, and what has no vitality left is
//! shed. The thesis tests every tip against every segment; here a grid finds contacts, and voxel grids give
//! the light.

mod contact;
mod effort;
mod pruning;
mod shadow;
mod shape;
mod shoots;
#[cfg(test)]
mod tests;

use glam::{Quat, Vec3, Vec4};

use rayon::prelude::*;

use self::contact::Space;
use self::effort::Effort;
pub use self::shape::{Form, LightShape, Obstacle, Sunlight};
use super::skeleton::{Finish, Leaf, too_many};
use super::{Segment, Skeleton};
use crate::Error;
use crate::random::{Occasion, Purpose};

/// The radius of a new shoot.
const BUD_M: f32 = 0.002;

/// Two limbs are one piece of wood until the way between them is this many times their radii together.
const COLLAR: f32 = 5.0;

/// The most that a trunk's height above any point is over its diameter there. Thinner wood would buckle.
const SLENDERNESS: f32 = 100.0;

/// The powers of a factor, for the generations that nearly all shoots are of.
struct Decay([f32; 32]);

impl Decay {
    fn new(factor: f32) -> Self {
        Self(std::array::from_fn(|generation| factor.powi(generation as i32)))
    }

    fn at(&self, generation: u32) -> f32 {
        self.0.get(generation as usize).copied().unwrap_or_else(|| self.0[1].powi(generation as i32))
    }
}

/// A segment while the tree grows.
#[derive(Clone, Copy)]
struct Shoot {
    parent: Option<u32>,
    base: Vec3,
    heading: Vec3,
    length_m: f32,
    radius_m: f32,
    generation: u32,
    continues: bool,
    /// 1 at first. At 0 a tip stops, and below 0 it is shed.
    vitality: f32,
    /// Its direction in xyz, and in w the share of full light.
    light: Vec4,
    /// Picks its chances.
    key: u64,
    has_forked: bool,
    is_shed: bool,
}

impl Shoot {
    fn tip(&self) -> Vec3 {
        self.base + self.heading * self.length_m
    }

    fn bounds(&self) -> contact::Bounds {
        contact::bounds(self.line(), self.radius_m)
    }

    fn line(&self) -> [Vec3; 2] {
        [self.base, self.tip()]
    }
}

struct Tree<'a> {
    shape: &'a LightShape,
    /// These follow from the shape.
    shoot_decay: Decay,
    to_sun: Vec3,
    upright_cosine: f32,
    sibling_cosine: f32,
    /// Every shoot that there has been, parents first.
    shoots: Vec<Shoot>,
    /// Those that are not shed, in order.
    standing: Vec<u32>,
    /// For each shoot, what the tips above it have gathered this year.
    gathered: Vec<f32>,
}

impl LightShape {
    /// Grows a tree whose obstacles change: `surroundings` has those of each year, and so gives the number of
    /// years. The shape's own obstacles are not used. In the end it drops its idle limbs.
    pub(crate) fn grow_among(
        &self,
        seed: u64,
        surroundings: &[impl AsRef<[Obstacle]>],
    ) -> Result<Skeleton, Error> {
        let mut tree = self.live(seed, surroundings)?;
        tree.shed_idle_limbs();
        tree.finish(seed, surroundings.last().map_or(&[][..], AsRef::as_ref))
    }

    fn live(&self, seed: u64, surroundings: &[impl AsRef<[Obstacle]>]) -> Result<Tree<'_>, Error> {
        crate::parameter::check(self)?;
        let seedling = Shoot {
            parent: None,
            base: Vec3::ZERO,
            heading: Vec3::Y,
            length_m: 0.05 * self.upright_length,
            radius_m: BUD_M,
            generation: 0,
            continues: false,
            vitality: 1.0,
            light: Vec4::new(0.0, 1.0, 0.0, 1.0),
            key: 0,
            has_forked: false,
            is_shed: false,
        };
        let mut tree = Tree {
            shape: self,
            shoot_decay: Decay::new(self.shoot_decay),
            to_sun: self.sun.direction(),
            upright_cosine: self.upright_within.to_radians().cos(),
            sibling_cosine: self.least_angle.to_radians().cos(),
            shoots: vec![seedling],
            standing: vec![0],
            gathered: Vec::new(),
        };
        let mut effort = Effort::new(surroundings.len());
        for (year, obstacles) in (1..).zip(surroundings.iter().map(AsRef::as_ref)) {
            let (light, (space, tips)) = rayon::join(|| tree.light(obstacles, year), || tree.survey());
            tree.take_light(light);
            tree.lengthen(&space, &tips, obstacles, Occasion::new(seed, Purpose::Branching, year));
            tree.thicken_and_shed();
            effort.add_year(tree.shoots.len(), tree.standing.len())?;
        }
        Ok(tree)
    }
}

pub(super) fn grow(shape: &LightShape, seed: u64) -> Result<Skeleton, Error> {
    if shape.obstacles.len() > Obstacle::MOST {
        return Err(Error::parameter(
            "obstacles",
            format!("has {}, and the limit is {}", shape.obstacles.len(), Obstacle::MOST),
        ));
    }
    shape.live(seed, &vec![&shape.obstacles; shape.years as usize])?.finish(seed, &shape.obstacles)
}

impl Tree<'_> {
    fn finish(mut self, seed: u64, obstacles: &[Obstacle]) -> Result<Skeleton, Error> {
        self.shed_engulfed();
        self.take_light(self.light(obstacles, 0));
        self.skeleton(Occasion::new(seed, Purpose::Leaves, 0))
    }

    fn is_leafy(&self, shoot: &Shoot) -> bool {
        shoot.radius_m < self.shape.leafy_radius / 1e3 || !shoot.has_forked
    }

    fn take_light(&mut self, light: Vec<(u32, Vec4)>) {
        light.into_iter().for_each(|(index, light)| self.shoots[index as usize].light = light);
    }

    /// The light on each leafy shoot.
    fn light(&self, obstacles: &[Obstacle], year: u32) -> Vec<(u32, Vec4)> {
        let (mut leafy, mut shade) =
            (Vec::with_capacity(self.standing.len()), Vec::with_capacity(self.standing.len()));
        for (&index, shoot) in self.standing.iter().map(|index| (index, &self.shoots[*index as usize])) {
            if self.is_leafy(shoot) {
                leafy.push(index);
                shade.push(shoot.tip().extend(self.shape.shading * shoot.length_m));
            }
        }
        let least_voxel_m = (3.0 * self.shape.shading).max(self.shape.level_length);
        let light = shadow::light_at(&shade, &self.shape.sun, obstacles, least_voxel_m, 34.4 * year as f32);
        leafy.into_iter().zip(light).collect()
    }

    /// Wood gains in cross section by what the tips above it gather. A branch goes with its last tip.
    fn thicken_and_shed(&mut self) {
        const NOTHING: f32 = -1.0;
        let (gain_m2, decay) =
            ((self.shape.thickening / 1e3).powi(2), Decay::new(self.shape.thickening_decay));
        self.gathered.resize(self.shoots.len(), NOTHING);
        let mut top_m = 0.0_f32;
        for &index in self.standing.iter().rev() {
            let (shoot, from_above) = (
                &mut self.shoots[index as usize],
                std::mem::replace(&mut self.gathered[index as usize], NOTHING),
            );
            let gathered =
                if shoot.has_forked { from_above } else { shoot.vitality * shoot.light.w.max(1e-6) };
            shoot.is_shed |= gathered < 0.0 && index > 0;
            if !shoot.is_shed {
                shoot.radius_m = (shoot.radius_m * shoot.radius_m
                    + gain_m2 * decay.at(shoot.generation) * gathered.max(0.0))
                .sqrt();
                if shoot.generation == 0 {
                    top_m = top_m.max(shoot.tip().y);
                    shoot.radius_m = shoot.radius_m.max((top_m - shoot.base.y) / (2.0 * SLENDERNESS));
                }
                shoot.parent.into_iter().for_each(|parent| {
                    self.gathered[parent as usize] = self.gathered[parent as usize].max(0.0) + gathered
                });
            }
        }
        self.standing.retain(|&index| !self.shoots[index as usize].is_shed);
    }

    /// Whether the way along the wood between two shoots is at most `within_m`.
    fn are_joined(&self, mut pair: [u32; 2], within_m: f32) -> bool {
        let mut way_m = 0.0;
        loop {
            // The later of the two cannot be below the other, so it steps down.
            let [earlier, later] = [pair[0].min(pair[1]), pair[0].max(pair[1])];
            let Some(parent) = self.shoots[later as usize].parent.filter(|_| way_m <= within_m) else {
                return false;
            };
            if parent == earlier || Some(parent) == self.shoots[earlier as usize].parent {
                return true;
            }
            (pair, way_m) = ([earlier, parent], way_m + self.shoots[parent as usize].length_m);
        }
    }

    /// Wood thickens after it has been kept clear, so at the end the thinner of any two that overlap is shed.
    fn shed_engulfed(&mut self) {
        // No child is stouter than its parent, so parents still come first.
        let mut stoutest_first = self.standing.clone();
        stoutest_first.sort_by_key(|&index| !self.shoots[index as usize].radius_m.to_bits());
        let space =
            Space::new(stoutest_first.iter().map(|&index| self.shoots[index as usize].bounds()).collect());
        let engulfing = |ranks: &[usize]| {
            let (mut near, mut found) = (Vec::new(), Vec::new());
            for &rank in ranks {
                let index = stoutest_first[rank];
                let shoot = &self.shoots[index as usize];
                space.near(shoot.bounds(), &mut near);
                let stouter = near.iter().filter(|&&position| position < rank as u32);
                for near in stouter.map(|&position| stoutest_first[position as usize]) {
                    let other = &self.shoots[near as usize];
                    let radii_m = shoot.radius_m + other.radius_m;
                    if contact::distance(shoot.line(), other.line()) < radii_m
                        && !self.are_joined([index, near], COLLAR * radii_m)
                    {
                        found.push((rank, near));
                    }
                }
            }
            found
        };
        let ranks: Vec<usize> = space.by_cell().collect();
        let mut overlaps: Vec<(usize, u32)> = ranks.par_chunks(128).flat_map_iter(engulfing).collect();
        overlaps.sort_unstable();
        let mut overlaps = overlaps.into_iter().peekable();
        for (rank, index) in stoutest_first.into_iter().enumerate() {
            let is_shed = |index: u32| self.shoots[index as usize].is_shed;
            let stouter = std::iter::from_fn(|| overlaps.next_if(|overlap| overlap.0 == rank));
            let is_engulfed = stouter.filter(|&(_, near)| !is_shed(near)).count() > 0;
            self.shoots[index as usize].is_shed =
                is_engulfed || self.shoots[index as usize].parent.is_some_and(is_shed);
        }
        self.standing.retain(|&index| !self.shoots[index as usize].is_shed);
    }

    fn skeleton(&self, occasion: Occasion) -> Result<Skeleton, Error> {
        let (shape, mut moved) = (self.shape, vec![0; self.shoots.len()]);
        let (mut segments, mut leaves) = (Vec::<Segment>::with_capacity(self.standing.len()), Vec::new());
        for (&index, shoot) in self
            .standing
            .iter()
            .map(|index| (index, &self.shoots[*index as usize]))
            .filter(|(_, shoot)| shoot.length_m > 0.0)
        {
            moved[index as usize] = segments.len() as u32;
            let frame = Quat::from_rotation_arc(Vec3::Y, shoot.heading);
            let start = Segment::new(shoot.parent.map(|parent| moved[parent as usize]), shoot.base, frame);
            let mut chance = occasion.stream(shoot.key);
            let is_lit = self.is_leafy(shoot) && shoot.light.w >= 0.5 * shape.light_need;
            let count = if is_lit { chance.round((shape.leaves * shoot.length_m).into()) } else { 0 };
            if leaves.len() as u64 + count > Skeleton::MAX_LEAVES {
                return Err(too_many("leaves"));
            }
            // Leaves spread out from the shoot in the plane that faces the light.
            let face = shoot.light.truncate().normalize_or(Vec3::Y);
            let aside = shoot.heading.cross(face).normalize_or(Vec3::X);
            for number in 0..count {
                let direction = (0.8 * shoot.heading + aside * chance.signed() + 0.4 * chance.offset())
                    .normalize_or(shoot.heading);
                let leaf = Leaf::new(
                    leaves.len(),
                    segments.len() as u32,
                    (number as f32 + chance.unit()) / count as f32,
                    direction,
                    shape.leaf_size * (1.0 + 0.25 * chance.signed()),
                );
                leaves.push(leaf.facing((face + chance.offset() * 0.8).normalize_or(face)));
            }
            segments.push(Segment {
                length_m: shoot.length_m,
                radius_m: shoot.radius_m,
                continues: shoot.continues,
                ..start
            });
        }
        let mut skeleton = Skeleton::new(segments, leaves, shape.flexibility, Finish::Pointed);
        skeleton.gather_stems();
        skeleton.schedule_by_distance();
        Ok(skeleton)
    }
}
