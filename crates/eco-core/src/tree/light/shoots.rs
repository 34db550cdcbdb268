//! A year of the tips: they lengthen as light and room allow, and fork.

use glam::{Vec2, Vec3, Vec3Swizzles};

use rayon::prelude::*;

use super::contact::{self, Space};
use super::{BUD_M, Form, Obstacle, Shoot, Tree};
use crate::random::{Occasion, Stream, mix};

/// More light than this share makes a shoot grow no faster.
const SATURATION: f32 = 0.6;

/// The vitality that a year in the dark takes, and a year of touching other wood.
const STARVING: f32 = 0.7;
const CROWDING: f32 = 0.5;

/// The tips that one thread takes at a time.
const BATCH: usize = 128;

/// A unit vector at an angle from the vertical, toward a level unit vector.
fn tilted(toward: Vec2, degrees: f32) -> Vec3 {
    let (level, up) = degrees.to_radians().sin_cos();
    Vec3::new(toward.x * level, up, toward.y * level)
}

/// A mean and a spread, as a triangular distribution.
fn about(mean: f32, spread: f32, chance: &mut Stream) -> f32 {
    mean + spread * (chance.unit() - chance.unit())
}

impl Tree<'_> {
    /// The space of the standing shoots, and the tips among them in its order.
    pub(super) fn survey(&self) -> (Space, Vec<u32>) {
        let standing = self.standing.iter().map(|&index| &self.shoots[index as usize]);
        let (boxes, is_tip): (Vec<_>, Vec<_>) =
            standing.map(|shoot| (shoot.bounds(), !shoot.has_forked)).unzip();
        let space = Space::new(boxes);
        let tips = space
            .by_cell()
            .filter(|&position| is_tip[position])
            .map(|position| self.standing[position])
            .collect();
        (space, tips)
    }

    pub(super) fn lengthen(
        &mut self,
        space: &Space,
        tips: &[u32],
        obstacles: &[Obstacle],
        occasion: Occasion,
    ) {
        // All tips look at last year's wood. The few that meet in this year are parted at the end.
        let grow = |tips: &[u32]| {
            let (mut buds, mut near) = (Vec::new(), Vec::new());
            let grow_one = |&index: &u32| {
                let (vitality, gain_m) = self.plan(index, space, obstacles, &mut near);
                let old = &self.shoots[index as usize];
                let shoot = Shoot { vitality, length_m: old.length_m + gain_m, ..*old };
                let forks = gain_m > 0.0 && self.fork(index, &shoot, occasion, &mut buds);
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

    /// A tip's new vitality, and how far it lengthens. `near` is room to work in.
    fn plan(&self, index: u32, space: &Space, obstacles: &[Obstacle], near: &mut Vec<u32>) -> (f32, f32) {
        let (shape, shoot) = (self.shape, &self.shoots[index as usize]);
        let is_leader = shoot.generation == 0;
        // The whole tree feeds its leader, which slows in the shade but does not starve.
        let (lack, lit) =
            (1.0 - shoot.light.w / shape.light_need.max(1e-6), (shoot.light.w / SATURATION).min(1.0));
        let mut vitality = match shoot.vitality {
            vitality if lack > 0.0 && !is_leader => vitality - STARVING * lack,
            0.0 => 0.0,
            vitality => (vitality + 0.25).min(1.0),
        };
        let pace = if is_leader { 0.6 + 0.4 * lit } else { self.shoot_decay.at(shoot.generation) * lit };
        let gain_m = shape.shoot * vitality * pace;
        if gain_m <= 0.0 {
            return (vitality, 0.0);
        }

        let line = [shoot.tip(), shoot.tip() + shoot.heading * gain_m];
        let hits = |wall: &Obstacle| {
            wall.form == Form::Wall
                && matches!(wall.crossing(line[0], shoot.heading), (entry_m, exit_m) if entry_m < exit_m.min(gain_m + shape.clearance))
        };
        let is_blocked = line[1].y < shape.clearance.min(line[0].y) || obstacles.iter().any(hits);
        let room_m = match () {
            _ if is_blocked => 0.0,
            _ if is_leader => f32::MAX,
            _ => {
                space.near(contact::bounds(line, shoot.radius_m + shape.clearance), near);
                self.room_m(index, line, near)
            }
        };
        if room_m <= 0.0 {
            return (if shoot.length_m > 0.0 { 0.0 } else { -1.0 }, 0.0);
        }
        if room_m < shape.clearance {
            vitality -= CROWDING * (1.0 - room_m / shape.clearance);
        }
        (vitality, gain_m)
    }

    /// The least gap between other wood and a tip that goes on along `line`, as far as the clearance.
    fn room_m(&self, index: u32, line: [Vec3; 2], near: &[u32]) -> f32 {
        let (shoot, mut room_m) = (&self.shoots[index as usize], self.shape.clearance.max(1e-6));
        for &position in near {
            let near = self.standing[position as usize];
            let other = &self.shoots[near as usize];
            if room_m > 0.0
                && Some(near) != shoot.parent
                && other.parent != shoot.parent
                && other.length_m > 0.0
            {
                let radii_m = shoot.radius_m + other.radius_m;
                let gap_m = contact::distance(line, other.line()) - radii_m;
                if gap_m < room_m && !self.are_joined([index, near], super::COLLAR * radii_m) {
                    room_m = gap_m;
                }
            }
        }
        room_m
    }

    /// Whether a tip is long enough to fork. If so, `buds` gets a shoot that goes on, and sprouts.
    fn fork(&self, index: u32, shoot: &Shoot, occasion: Occasion, buds: &mut Vec<Shoot>) -> bool {
        let shape = self.shape;
        let is_upright = shoot.heading.y >= self.upright_cosine;
        if shoot.length_m < if is_upright { shape.upright_length } else { shape.level_length }
            || shoot.vitality <= 0.0
        {
            return false;
        }
        let chance = &mut occasion.stream(shoot.key);
        let any_bearing = Vec2::from_angle(std::f32::consts::TAU * chance.unit());
        let (bearing, sun) = (shoot.heading.xz().normalize_or(any_bearing), self.to_sun);
        let (liked, wander) = if shoot.generation == 0 {
            (Vec3::Y, 0.3 * shape.wander)
        } else {
            (tilted(bearing, about(shape.tilt, shape.tilt_spread, chance)), shape.wander)
        };
        // Light comes mostly from above, so it is its level part that has to tell.
        let to_light = shoot.light.truncate().normalize_or(sun) * Vec3::new(2.0, 1.0, 2.0);
        let wanted = liked + chance.offset() * wander + to_light * shape.phototropism;
        let onward = (shoot.heading * shape.rigidity + wanted.normalize_or(liked) * (1.0 - shape.rigidity))
            .normalize_or(liked);

        let lit = (shoot.light.w / SATURATION).min(1.0);
        let count = chance.round(
            (shoot.vitality
                * lit.sqrt()
                * if is_upright { shape.sprouts } else { shape.sprouts.min(2.0) * 0.75 })
            .into(),
        );
        let (first, side) = (buds.len(), chance.signed().signum());
        for number in 0..=count {
            let mut heading = onward;
            if number > 0 {
                let angle = about(shape.sprout_tilt, shape.sprout_spread, chance);
                heading = if is_upright {
                    tilted(
                        any_bearing.rotate(Vec2::from_angle(
                            std::f32::consts::TAU * (number as f32 + 0.2 * chance.signed()) / count as f32,
                        )),
                        angle,
                    )
                } else {
                    let (aside, (sin, cos)) = (
                        bearing.perp() * if number % 2 == 0 { side } else { -side },
                        angle.to_radians().sin_cos(),
                    );
                    (shoot.heading * cos
                        + Vec3::new(aside.x, 0.5 * shape.wander * chance.signed(), aside.y) * sin)
                        .normalize_or(onward)
                };
                if let Some(sunward) = sun
                    .xz()
                    .try_normalize()
                    .filter(|_| shape.light_forming > 0.0 && heading.xz() != Vec2::ZERO)
                {
                    let level = sunward.rotate(Vec2::from_angle(
                        sunward.angle_to(heading.xz()) * (1.0 - shape.light_forming),
                    )) * heading.xz().length();
                    heading = Vec3::new(level.x, heading.y, level.y);
                }
            }
            if buds[first..].iter().all(|older| older.heading.dot(heading) < self.sibling_cosine) {
                buds.push(Shoot {
                    parent: Some(index),
                    base: shoot.tip(),
                    heading,
                    length_m: 0.0,
                    radius_m: BUD_M,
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
