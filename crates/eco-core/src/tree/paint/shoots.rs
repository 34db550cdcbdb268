//! The twigs of a spray: a main shoot that forks, generation by generation, into the room that is left on its card.

use glam::{FloatExt, Vec2};

use super::canvas::Canvas;
use crate::random::{SubjectRng, hash_unit};

/// The side shoots that a long shoot bears, at most.
const MAX_SIDE_SHOOTS: f32 = 11.0;

/// The radius of a shoot that is as long as its card.
const MAIN_RADIUS: f32 = 0.0042;

/// The usual distance that shoots keep from the edge of a card, over its width.
const RAGGED_MARGIN: f32 = 0.085;

/// How far the main shoot zigzags at an irregularity of 1, over its length.
const ZIGZAG: f32 = 0.026;

/// A curved twig on the card.
#[derive(Clone, Copy)]
pub(super) struct Shoot {
    base: Vec2,
    /// From base to tip, were it straight.
    span: Vec2,
    /// How far the tip is bent aside, and how far it swings to both sides on the way, over the length.
    curl: f32,
    wave: f32,
    /// How far it zigzags from node to node, over the length.
    zigzag: f32,
    /// From −1 to 1, and shared in part with its parent. It varies the leaves' colour and slope.
    pub variation: Vec2,
    /// The index of its parent, and its place on that.
    pub parent: Option<(usize, f32)>,
}

impl Shoot {
    pub(super) fn at(&self, t: f32) -> Vec2 {
        let node = t * self.internodes() as f32;
        let kink = |node: f32| {
            let size = 0.3 + hash_unit(node as u64, self.wave.to_bits().into());
            size * (node % 2.0 - 0.5) * node.clamp(0.0, 1.0)
        };
        let zigzag = kink(node.floor()).lerp(kink(node.floor() + 1.0), node - node.floor());
        let aside = self.curl * t * t + self.wave * t * (1.0 - t) * (0.5 - t) + self.zigzag * zigzag;
        self.base + self.span * t + self.span.perp() * aside
    }

    /// The nearly straight pieces that it is made of.
    pub(super) fn internodes(&self) -> u32 {
        (1.4 + 9.0 * self.length()) as u32
    }

    pub(super) fn heading(&self, t: f32) -> Vec2 {
        (self.at(t + 0.01) - self.at(t - 0.01)).normalize_or(Vec2::Y)
    }

    pub(super) fn length(&self) -> f32 {
        self.span.length()
    }

    /// By the pipe model, it thins with the length that lies beyond `t`.
    pub(super) fn radius(&self, t: f32) -> f32 {
        MAIN_RADIUS * (self.length() * (1.0 - t) + 0.06).powf(0.6)
    }
}

/// How shoots fork. Lengths are over that of the card.
pub(super) struct Branching {
    /// The least distance between two shoots, and the least length of one.
    pub gap: f32,
    pub min_length: f32,
    /// The room that leaves need round a shoot.
    pub margin: f32,
    /// The angle of a fork, in radians.
    pub angle: f32,
    /// From 0 for straight, even shoots to 1 for crooked ones.
    pub irregularity: f32,
}

/// The main shoot alone.
pub(super) fn single(margin: f32) -> Vec<Shoot> {
    let span = Vec2::Y * (0.97 - margin);
    vec![Shoot {
        base: Vec2::ZERO,
        span,
        curl: 0.0,
        wave: 0.0,
        zigzag: 0.0,
        variation: Vec2::ZERO,
        parent: None,
    }]
}

/// Parents come before their side shoots.
pub(super) fn lay_out(rules: &Branching, canvas: &Canvas, rng: &mut SubjectRng) -> Vec<Shoot> {
    let mut room = Occupancy::new(0.5 * rules.gap);
    let mut shoots = single((1.5 * rules.margin).max(RAGGED_MARGIN));
    shoots[0].wave = 0.6 * rules.irregularity * rng.signed();
    shoots[0].zigzag = ZIGZAG * rules.irregularity;
    room.claim(&shoots[0]);
    let mut next = 0;
    while let Some(&parent) = shoots.get(next) {
        let count = (parent.length() / (0.5 * rules.gap) + 0.3).min(MAX_SIDE_SHOOTS) as u32;
        let first_side = rng.signed().signum();
        for n in 0..count {
            let t = (n as f32 + 0.8 + 0.4 * rules.irregularity * rng.signed()) / (count as f32 + 1.0);
            let side = if n % 2 == 0 { first_side } else { -first_side };
            let angle = side * rules.angle * (1.0 + 0.3 * rules.irregularity * rng.signed());
            let reach = if next == 0 { 0.8 } else { 0.62 } * (1.05 - 0.75 * t);
            let mut shoot = Shoot {
                base: parent.at(t),
                span: Vec2::from_angle(angle).rotate(parent.heading(t)) * (reach * parent.length()),
                curl: -side * 0.1 + 0.16 * rules.irregularity * rng.signed(),
                wave: 0.9 * rules.irregularity * rng.signed(),
                zigzag: 2.0 * ZIGZAG * side * rules.irregularity,
                variation: 0.6 * parent.variation + 0.6 * Vec2::new(rng.signed(), rng.signed()),
                parent: Some((next, t)),
            };
            // Each limb of the spray keeps its own distance from the edge, or the card's outline would show.
            let margin =
                rules.margin.max(RAGGED_MARGIN * canvas.aspect() * (0.6 + shoot.variation.x).max(0.0));
            let fits = |shoot: &Shoot| {
                canvas.contains_disc(shoot.at(1.0), margin)
                    && room.is_free(shoot, 0.9 * rules.gap / angle.abs().sin())
            };
            while shoot.length() > rules.min_length && !fits(&shoot) {
                shoot.span *= 0.92;
            }
            if shoot.length() > rules.min_length {
                shoot.span *= 1.0 - (0.1 + 0.25 * rules.irregularity) * rng.unit().powi(2);
                room.claim(&shoot);
                shoots.push(shoot);
            }
        }
        next += 1;
    }
    shoots
}

/// A grid of the places that shoots have taken.
struct Occupancy {
    cell: f32,
    side: usize,
    is_taken: Vec<bool>,
}

impl Occupancy {
    fn new(cell: f32) -> Self {
        let side = (1.0 / cell) as usize + 1;
        Self { cell, side, is_taken: vec![false; side * side] }
    }

    /// The cells along a shoot, from the distance `from` on.
    fn cells(&self, shoot: &Shoot, from: f32) -> Vec<usize> {
        let steps = (2.0 * shoot.length() / self.cell).ceil();
        let cell = |step: u32| {
            let place = ((shoot.at(step as f32 / steps) + Vec2::new(0.5, 0.0)) / self.cell).as_uvec2();
            (place.y as usize).min(self.side - 1) * self.side + (place.x as usize).min(self.side - 1)
        };
        ((2.0 * from / self.cell) as u32..=steps as u32).map(cell).collect()
    }

    fn is_free(&self, shoot: &Shoot, from: f32) -> bool {
        self.cells(shoot, from).into_iter().all(|cell| !self.is_taken[cell])
    }

    fn claim(&mut self, shoot: &Shoot) {
        self.cells(shoot, 0.0).into_iter().for_each(|cell| self.is_taken[cell] = true);
    }
}
