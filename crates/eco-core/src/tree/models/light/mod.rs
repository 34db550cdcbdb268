//! A self-organising tree, whose growth responds to light and space, after Fabián (2011).
//!
//! Each year the light is computed, tips extend and branch, wood thickens, and shoots with no vitality are
//! shed. The thesis tests every tip against every segment; here a uniform grid finds collisions, and voxel
//! grids give the light.

mod budget;
mod collision;
mod extension;
mod pruning;
mod shadow;
mod shape;
mod state;
#[cfg(test)]
mod tests;

use glam::{Quat, Vec3, Vec4};

use self::budget::GrowthBudget;
pub use self::shape::{Form, LightShape, Obstacle, Sunlight};
use self::state::{BUD_RADIUS_M, DecayTable, GrowingTree, Shoot};
use crate::random::{Purpose, RandomStream};
use crate::tree::skeleton::{Leaf, Segment, Skeleton, TubeStyle, too_many};
use crate::{Error, TreePart};

const MM_PER_M: f32 = 1e3;

/// The length of the first shoot, over that at which it forks.
const SEEDLING_LENGTH: f32 = 0.05;

/// The limit on the trunk's height above any point over its diameter there. Thinner wood would buckle.
const MAX_SLENDERNESS: f32 = 100.0;

/// The smallest side of a voxel, over the shading area per metre of shoot.
const MIN_VOXEL_PER_SHADING: f32 = 3.0;

/// The yearly rotation of the four sky directions: the golden section of the quarter turn between them.
const SKY_ROTATION_DEG_PER_YEAR: f32 = 34.4;

/// The light that a shoot needs to bear leaves, over what a tip needs to keep its vitality.
const LEAF_LIGHT_NEED: f32 = 0.5;

/// The greatest relative change of a leaf's size.
const LEAF_SIZE_JITTER: f32 = 0.25;

/// The weights, in a leaf's direction, of its shoot's heading and of a random vector. Sideways has up to 1.
const LEAF_FORWARD_WEIGHT: f32 = 0.8;
const LEAF_DIRECTION_JITTER: f32 = 0.4;

/// The greatest random offset of a leaf's unit normal on each axis.
const LEAF_NORMAL_JITTER: f32 = 0.8;

impl LightShape {
    /// Grows a tree whose obstacles change: `surroundings` has those of each year, and so gives the number of
    /// years. The shape's own obstacles are not used. At the end, unproductive limbs are self-pruned.
    pub(crate) fn grow_among(
        &self,
        seed: u64,
        surroundings: &[impl AsRef<[Obstacle]>],
    ) -> Result<Skeleton, Error> {
        let mut tree = self.simulate(seed, surroundings)?;
        tree.self_prune();
        tree.finish(seed, surroundings.last().map_or(&[][..], AsRef::as_ref))
    }

    fn simulate(&self, seed: u64, surroundings: &[impl AsRef<[Obstacle]>]) -> Result<GrowingTree<'_>, Error> {
        crate::parameter::check(self)?;
        let seedling = Shoot {
            parent: None,
            base: Vec3::ZERO,
            heading: Vec3::Y,
            length_m: SEEDLING_LENGTH * self.upright_length,
            radius_m: BUD_RADIUS_M,
            generation: 0,
            continues: false,
            vitality: 1.0,
            light: Vec4::new(0.0, 1.0, 0.0, 1.0),
            key: 0,
            has_forked: false,
            is_shed: false,
        };
        let mut tree = GrowingTree {
            shape: self,
            shoot_decay: DecayTable::new(self.shoot_decay),
            to_sun: self.sun.direction(),
            upright_cosine: self.upright_within.to_radians().cos(),
            sibling_cosine: self.least_angle.to_radians().cos(),
            shoots: vec![seedling],
            standing: vec![0],
            assimilate: Vec::new(),
        };
        let mut budget = GrowthBudget::new(surroundings.len());
        for (year, obstacles) in (1..).zip(surroundings.iter().map(AsRef::as_ref)) {
            let (light, (grid, tips)) =
                rayon::join(|| tree.compute_light(obstacles, year), || tree.index_shoots());
            tree.set_light(light);
            tree.extend_tips(&grid, &tips, obstacles, RandomStream::new(seed, Purpose::Branching, year));
            tree.thicken_and_shed();
            budget.add_year(tree.shoots.len(), tree.standing.len())?;
        }
        Ok(tree)
    }
}

pub(super) fn grow(shape: &LightShape, seed: u64) -> Result<Skeleton, Error> {
    if shape.obstacles.len() > Obstacle::MAX_COUNT {
        return Err(Error::parameter(
            "obstacles",
            format!("has {}, and the limit is {}", shape.obstacles.len(), Obstacle::MAX_COUNT),
        ));
    }
    shape.simulate(seed, &vec![&shape.obstacles; shape.years as usize])?.finish(seed, &shape.obstacles)
}

impl GrowingTree<'_> {
    fn finish(mut self, seed: u64, obstacles: &[Obstacle]) -> Result<Skeleton, Error> {
        self.shed_overlapping();
        self.set_light(self.compute_light(obstacles, 0));
        self.to_skeleton(RandomStream::new(seed, Purpose::Leaves, 0))
    }

    fn is_leafy(&self, shoot: &Shoot) -> bool {
        shoot.radius_m < self.shape.leafy_radius / MM_PER_M || !shoot.has_forked
    }

    fn set_light(&mut self, light: Vec<(u32, Vec4)>) {
        light.into_iter().for_each(|(index, light)| self.shoots[index as usize].light = light);
    }

    /// The light on each leafy shoot.
    fn compute_light(&self, obstacles: &[Obstacle], year: u32) -> Vec<(u32, Vec4)> {
        let mut leafy = Vec::with_capacity(self.standing.len());
        let mut shade = Vec::with_capacity(self.standing.len());
        for (&index, shoot) in self.standing.iter().map(|index| (index, &self.shoots[*index as usize])) {
            if self.is_leafy(shoot) {
                leafy.push(index);
                shade.push(shoot.tip().extend(self.shape.shading * shoot.length_m));
            }
        }
        let min_voxel_m = (MIN_VOXEL_PER_SHADING * self.shape.shading).max(self.shape.level_length);
        let light = shadow::light_at(
            &shade,
            &self.shape.sun,
            obstacles,
            min_voxel_m,
            SKY_ROTATION_DEG_PER_YEAR * year as f32,
        );
        leafy.into_iter().zip(light).collect()
    }

    /// Secondary growth by the pipe model: a shoot's cross section grows by the assimilate of the tips above
    /// it. A branch is shed with its last tip.
    fn thicken_and_shed(&mut self) {
        let gain_m2 = (self.shape.thickening / MM_PER_M).powi(2);
        let decay = DecayTable::new(self.shape.thickening_decay);
        self.assimilate.resize(self.shoots.len(), None);
        let mut top_m = 0.0_f32;
        for &index in self.standing.iter().rev() {
            let shoot = &mut self.shoots[index as usize];
            let from_above = self.assimilate[index as usize].take();
            let assimilate = if shoot.has_forked {
                from_above
            } else {
                Some(shoot.vitality * shoot.light.w.max(1e-6)).filter(|&amount| amount >= 0.0)
            };
            shoot.is_shed |= assimilate.is_none() && index > 0;
            if shoot.is_shed {
                continue;
            }
            let assimilate = assimilate.unwrap_or(0.0);
            shoot.radius_m =
                (shoot.radius_m * shoot.radius_m + gain_m2 * decay.at(shoot.generation) * assimilate).sqrt();
            if shoot.generation == 0 {
                top_m = top_m.max(shoot.tip().y);
                shoot.radius_m = shoot.radius_m.max((top_m - shoot.base.y) / (2.0 * MAX_SLENDERNESS));
            }
            if let Some(parent) = shoot.parent {
                *self.assimilate[parent as usize].get_or_insert(0.0) += assimilate;
            }
        }
        self.standing.retain(|&index| !self.shoots[index as usize].is_shed);
    }

    fn to_skeleton(&self, streams: RandomStream) -> Result<Skeleton, Error> {
        let shape = self.shape;
        let mut new_index = vec![0; self.shoots.len()];
        let mut segments = Vec::<Segment>::with_capacity(self.standing.len());
        let mut leaves = Vec::new();
        for (&index, shoot) in self
            .standing
            .iter()
            .map(|index| (index, &self.shoots[*index as usize]))
            .filter(|(_, shoot)| shoot.length_m > 0.0)
        {
            new_index[index as usize] = segments.len() as u32;
            let frame = Quat::from_rotation_arc(Vec3::Y, shoot.heading);
            let start =
                Segment::new(shoot.parent.map(|parent| new_index[parent as usize]), shoot.base, frame);
            let mut rng = streams.stream(shoot.key);
            let is_lit = self.is_leafy(shoot) && shoot.light.w >= LEAF_LIGHT_NEED * shape.light_need;
            let count = if is_lit { rng.round((shape.leaves * shoot.length_m).into()) } else { 0 };
            if leaves.len() as u64 + count > Skeleton::MAX_LEAVES {
                return Err(too_many(TreePart::Leaves));
            }
            // Leaves spread out from the shoot in the plane that faces the light.
            let normal = shoot.light.truncate().normalize_or(Vec3::Y);
            let sideways = shoot.heading.cross(normal).normalize_or(Vec3::X);
            for number in 0..count {
                let direction = (LEAF_FORWARD_WEIGHT * shoot.heading
                    + sideways * rng.signed()
                    + LEAF_DIRECTION_JITTER * rng.offset())
                .normalize_or(shoot.heading);
                let leaf = Leaf::new(
                    leaves.len(),
                    segments.len() as u32,
                    (number as f32 + rng.unit()) / count as f32,
                    direction,
                    shape.leaf_size * (1.0 + LEAF_SIZE_JITTER * rng.signed()),
                );
                leaves.push(
                    leaf.with_normal((normal + rng.offset() * LEAF_NORMAL_JITTER).normalize_or(normal)),
                );
            }
            segments.push(Segment {
                length_m: shoot.length_m,
                radius_m: shoot.radius_m,
                continues: shoot.continues,
                ..start
            });
        }
        let mut skeleton = Skeleton::new(segments, leaves, shape.flexibility, TubeStyle::Pointed);
        skeleton.sort_into_stems();
        skeleton.set_birth_ages_by_distance();
        Ok(skeleton)
    }
}
