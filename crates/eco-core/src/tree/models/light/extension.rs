//! Primary growth in one year: tips extend as far as light and space allow, and branch.

use glam::{Vec2, Vec3, Vec3Swizzles};
use rayon::prelude::*;

use super::collision::{self, CollisionGrid};
use super::shape::{Form, Obstacle};
use super::state::{BATCH, BUD_RADIUS_M, COLLAR_LENGTH, GrowingTree, Shoot};
use crate::random::{RandomStream, SubjectRng, mix};

/// The light saturation point, as a fraction of full light: more makes a shoot grow no faster.
const LIGHT_SATURATION: f32 = 0.6;

/// The vitality lost in a year of darkness, and in a year of touching other wood.
const SHADE_VITALITY_LOSS: f32 = 0.7;
const CONTACT_VITALITY_LOSS: f32 = 0.5;

/// The vitality regained in a year with enough light.
const VITALITY_RECOVERY: f32 = 0.25;

/// The leader's growth rate in darkness, and what saturating light adds to it.
const LEADER_BASE_RATE: f32 = 0.6;
const LEADER_LIGHT_RATE: f32 = 0.4;

/// The leader's wander over that of a branch.
const LEADER_WANDER: f32 = 0.3;

/// Light comes mostly from above, so phototropism gives its horizontal part more weight.
const PHOTOTROPISM_WEIGHTS: Vec3 = Vec3::new(2.0, 1.0, 2.0);

/// A horizontal segment has two sites for sprouts, and fills this fraction of them.
const LATERAL_SPROUTING: f32 = 0.75;

/// The greatest random shift of a sprout round an upright segment, over the spacing between sprouts.
const WHORL_JITTER: f32 = 0.2;

/// The greatest random rise or fall of a horizontal segment's sprout, over `wander`.
const SPROUT_WANDER: f32 = 0.5;

/// A unit vector at an angle from the vertical, toward a horizontal unit vector.
fn tilted(toward: Vec2, degrees: f32) -> Vec3 {
    let (horizontal, up) = degrees.to_radians().sin_cos();
    Vec3::new(toward.x * horizontal, up, toward.y * horizontal)
}

/// A sample of the triangular distribution over `mean` ± `spread`.
fn triangular(mean: f32, spread: f32, rng: &mut SubjectRng) -> f32 {
    mean + spread * (rng.unit() - rng.unit())
}

impl GrowingTree<'_> {
    /// A collision grid of the standing shoots, and the tips among them in the grid's order.
    pub(super) fn index_shoots(&self) -> (CollisionGrid, Vec<u32>) {
        let standing = self.standing.iter().map(|&index| &self.shoots[index as usize]);
        let (boxes, is_tip): (Vec<_>, Vec<_>) =
            standing.map(|shoot| (shoot.bounds(), !shoot.has_forked)).unzip();
        let grid = CollisionGrid::new(boxes);
        let tips = grid
            .by_cell()
            .filter(|&position| is_tip[position])
            .map(|position| self.standing[position])
            .collect();
        (grid, tips)
    }

    pub(super) fn extend_tips(
        &mut self,
        grid: &CollisionGrid,
        tips: &[u32],
        obstacles: &[Obstacle],
        streams: RandomStream,
    ) {
        // Every tip is tested against last year's wood. The few that collide within this year are resolved at
        // the end.
        let grow = |tips: &[u32]| {
            let mut buds = Vec::new();
            let mut near = Vec::new();
            let grow_one = |&index: &u32| {
                let (vitality, gain_m) = self.tip_growth(index, grid, obstacles, &mut near);
                let old = &self.shoots[index as usize];
                let shoot = Shoot { vitality, length_m: old.length_m + gain_m, ..*old };
                let forks = gain_m > 0.0 && self.fork(index, &shoot, streams, &mut buds);
                (vitality, shoot.length_m, forks)
            };
            (tips.iter().map(grow_one).collect::<Vec<_>>(), buds)
        };
        let batches: Vec<_> = tips.par_chunks(BATCH).map(grow).collect();
        let first_bud = self.shoots.len() as u32;
        for (tips, (grown, buds)) in tips.chunks(BATCH).zip(batches) {
            for (&index, grown) in tips.iter().zip(grown) {
                let shoot = &mut self.shoots[index as usize];
                (shoot.vitality, shoot.length_m, shoot.has_forked) = grown;
            }
            self.shoots.extend(buds);
        }
        self.standing.extend(first_bud..self.shoots.len() as u32);
    }

    /// A tip's new vitality, and how far it extends. `near` is a scratch buffer.
    fn tip_growth(
        &self,
        index: u32,
        grid: &CollisionGrid,
        obstacles: &[Obstacle],
        near: &mut Vec<u32>,
    ) -> (f32, f32) {
        let shape = self.shape;
        let shoot = &self.shoots[index as usize];
        let is_leader = shoot.generation == 0;
        // The whole tree supplies its leader, which slows in the shade but loses no vitality.
        let deficit = 1.0 - shoot.light.w / shape.light_need.max(1e-6);
        let light_response = (shoot.light.w / LIGHT_SATURATION).min(1.0);
        let mut vitality = match shoot.vitality {
            vitality if deficit > 0.0 && !is_leader => vitality - SHADE_VITALITY_LOSS * deficit,
            0.0 => 0.0,
            vitality => (vitality + VITALITY_RECOVERY).min(1.0),
        };
        let rate = if is_leader {
            LEADER_BASE_RATE + LEADER_LIGHT_RATE * light_response
        } else {
            self.shoot_decay.at(shoot.generation) * light_response
        };
        let gain_m = shape.shoot * vitality * rate;
        if gain_m <= 0.0 {
            return (vitality, 0.0);
        }

        let line = [shoot.tip(), shoot.tip() + shoot.heading * gain_m];
        let hits = |wall: &Obstacle| {
            wall.form == Form::Wall
                && matches!(wall.intersect_ray(line[0], shoot.heading), (entry_m, exit_m) if entry_m < exit_m.min(gain_m + shape.clearance))
        };
        let is_blocked = line[1].y < shape.clearance.min(line[0].y) || obstacles.iter().any(hits);
        let free_m = match () {
            _ if is_blocked => 0.0,
            _ if is_leader => f32::MAX,
            _ => {
                grid.near(collision::bounds(line, shoot.radius_m + shape.clearance), near);
                self.free_distance_m(index, line, near)
            }
        };
        if free_m <= 0.0 {
            // A blocked tip stops. A blocked bud, which has no length yet, is shed.
            return (if shoot.length_m > 0.0 { 0.0 } else { -1.0 }, 0.0);
        }
        if free_m < shape.clearance {
            vitality -= CONTACT_VITALITY_LOSS * (1.0 - free_m / shape.clearance);
        }
        (vitality, gain_m)
    }

    /// The smallest distance between other wood and a tip that extends along `line`, up to the clearance.
    fn free_distance_m(&self, index: u32, line: [Vec3; 2], near: &[u32]) -> f32 {
        let shoot = &self.shoots[index as usize];
        let mut free_m = self.shape.clearance.max(1e-6);
        for &position in near {
            let near = self.standing[position as usize];
            let other = &self.shoots[near as usize];
            if free_m > 0.0
                && Some(near) != shoot.parent
                && other.parent != shoot.parent
                && other.length_m > 0.0
            {
                let radii_m = shoot.radius_m + other.radius_m;
                let gap_m = collision::distance(line, other.line()) - radii_m;
                if gap_m < free_m && !self.are_joined([index, near], COLLAR_LENGTH * radii_m) {
                    free_m = gap_m;
                }
            }
        }
        free_m
    }

    /// Whether a tip is long enough to fork. If so, the continuing shoot and the lateral sprouts are added to
    /// `buds`.
    fn fork(&self, index: u32, shoot: &Shoot, streams: RandomStream, buds: &mut Vec<Shoot>) -> bool {
        let shape = self.shape;
        let is_upright = shoot.heading.y >= self.upright_cosine;
        if shoot.length_m < if is_upright { shape.upright_length } else { shape.level_length }
            || shoot.vitality <= 0.0
        {
            return false;
        }
        let rng = &mut streams.stream(shoot.key);
        let random_bearing = Vec2::from_angle(std::f32::consts::TAU * rng.unit());
        let bearing = shoot.heading.xz().normalize_or(random_bearing);
        let sun = self.to_sun;
        let (preferred, wander) = if shoot.generation == 0 {
            (Vec3::Y, LEADER_WANDER * shape.wander)
        } else {
            (tilted(bearing, triangular(shape.tilt, shape.tilt_spread, rng)), shape.wander)
        };

        let to_light = shoot.light.truncate().normalize_or(sun) * PHOTOTROPISM_WEIGHTS;
        let target = preferred + rng.offset() * wander + to_light * shape.phototropism;
        let onward = (shoot.heading * shape.rigidity
            + target.normalize_or(preferred) * (1.0 - shape.rigidity))
            .normalize_or(preferred);

        let light_response = (shoot.light.w / LIGHT_SATURATION).min(1.0);
        let count = rng.round(
            (shoot.vitality
                * light_response.sqrt()
                * if is_upright { shape.sprouts } else { shape.sprouts.min(2.0) * LATERAL_SPROUTING })
            .into(),
        );
        let first = buds.len();
        let side = rng.signed().signum();
        for number in 0..=count {
            let mut heading = onward;
            if number > 0 {
                let angle = triangular(shape.sprout_tilt, shape.sprout_spread, rng);
                heading = if is_upright {
                    tilted(
                        random_bearing.rotate(Vec2::from_angle(
                            std::f32::consts::TAU * (number as f32 + WHORL_JITTER * rng.signed())
                                / count as f32,
                        )),
                        angle,
                    )
                } else {
                    let sideways = bearing.perp() * if number % 2 == 0 { side } else { -side };
                    let (sin, cos) = angle.to_radians().sin_cos();
                    (shoot.heading * cos
                        + Vec3::new(sideways.x, SPROUT_WANDER * shape.wander * rng.signed(), sideways.y)
                            * sin)
                        .normalize_or(onward)
                };
                if let Some(sunward) = sun
                    .xz()
                    .try_normalize()
                    .filter(|_| shape.light_forming > 0.0 && heading.xz() != Vec2::ZERO)
                {
                    let horizontal = sunward.rotate(Vec2::from_angle(
                        sunward.angle_to(heading.xz()) * (1.0 - shape.light_forming),
                    )) * heading.xz().length();
                    heading = Vec3::new(horizontal.x, heading.y, horizontal.y);
                }
            }
            if buds[first..].iter().all(|older| older.heading.dot(heading) < self.sibling_cosine) {
                buds.push(Shoot {
                    parent: Some(index),
                    base: shoot.tip(),
                    heading,
                    length_m: 0.0,
                    radius_m: BUD_RADIUS_M,
                    generation: shoot.generation + u32::from(number > 0),
                    continues: number == 0,
                    key: mix(shoot.key, number + 1),
                    ..*shoot
                });
            }
        }
        true
    }
}
