//! Lifts a painted spray into three dimensions: each of its twigs, leaves and lengths of needles becomes a card with a
//! slope of its own.

use std::f32::consts::PI;

use glam::{Quat, Vec2, Vec3};

use super::leaf::PaintedLeaf;
use super::needles::{crossed_cards, needled_length, shade_at};
use super::shoots::Shoot;
use crate::random::SubjectRng;
use crate::tree::look::{LeafOutline, Look};
use crate::tree::spray_atlas::{PartKind, SprayPart};

/// A single leaf's length over that of its card, and its sRGB brightness over the mean leaf's, since a tint can only
/// darken it.
pub(super) const LEAF_SHARE: f32 = 0.84;
pub(super) const LEAF_BRIGHTNESS: f32 = 1.15;

/// The width of a card of needles, in needles.
pub(super) const NEEDLE_CARD_WIDTH: f32 = 2.1;

/// How far such a card reaches past the end of its piece of shoot, in needles.
const NEEDLE_CARD_OVERHANG: f32 = 1.4;

/// How far the tip of a shoot sags, and how far it wanders up and down on the way, over its length.
const SAG: f32 = 0.12;
const WANDER: f32 = 0.03;

/// The twigs of a spray that is more than this many leaves long are no thicker for it.
const STOUT_SPRAY: f32 = 6.5;

/// The length of a card of needles, in needles. Its shoot ends one needle short of that.
pub(super) fn needle_card_length(outline: LeafOutline) -> f32 {
    needled_length(outline).min(if outline == LeafOutline::Rosettes { 6.0 } else { 8.0 }) + 1.1
}

/// The parts of one spray, as they are added.
pub(super) struct PartList<'a> {
    look: &'a Look,
    shoots: &'a [Shoot],
    /// For each shoot, its base's height over the card, and its rise over its length.
    heights: Vec<[f32; 2]>,
    /// The factor on the girth of its twigs.
    slenderness: f32,
    pub parts: Vec<SprayPart>,
}

impl<'a> PartList<'a> {
    pub(super) fn new(look: &'a Look, shoots: &'a [Shoot], is_bare: bool, rng: &mut SubjectRng) -> Self {
        // Bare twigs must cover as much as the painted ones, and needles hide theirs.
        let slenderness =
            if is_bare || look.leaf_outline.is_needle() { 1.0 } else { (STOUT_SPRAY / look.spray).min(1.0) };
        let mut list = Self { look, shoots, slenderness, heights: Vec::new(), parts: Vec::new() };
        let max_rise = 0.85 * (1.0 - 0.85 * look.leaf_layering) * (0.3 + 0.7 * look.spray_spread);
        for shoot in shoots {
            let heights =
                shoot.parent.map_or([0.0; 2], |(parent, t)| [list.at(parent, t).z, max_rise * rng.signed()]);
            list.heights.push(heights);
        }
        list
    }

    fn at(&self, shoot: usize, t: f32) -> Vec3 {
        let [base, rise] = self.heights[shoot];
        let own = &self.shoots[shoot];
        // It wanders out of the card as it does within it, or it would be straight when it is seen from the side.
        let wander = WANDER * self.look.spray_spread * (7.0 * t + 3.0 * own.variation.x).sin() * t.sqrt();
        own.at(t).extend(base + own.length() * (t * (rise - SAG * t) + wander))
    }

    /// Adds a card of this `width`, rolled about its length by `roll` radians.
    fn add(&mut self, kind: PartKind, base: Vec3, along: Vec3, width: f32, roll: f32, tint: Vec3) {
        let Some(heading) = along.try_normalize() else { return };
        let across =
            Quat::from_axis_angle(heading, roll) * heading.cross(Vec3::Z).normalize_or(Vec3::X) * width;
        let units = Vec3::new(1.0 / self.look.texture_aspect(), 1.0, 1.0);
        self.parts.push(SprayPart {
            kind,
            base: base * units,
            across: across * units,
            along: along * units,
            tint,
        });
    }

    /// Adds the wood of a shoot up to `end`, in 0–1.
    pub(super) fn twig(&mut self, shoot: usize, end: f32, rng: &mut SubjectRng) {
        let steps = (end * self.shoots[shoot].internodes() as f32).ceil() as u32;
        let roll = 1.2 * rng.signed();
        for step in 0..steps {
            let [from, to] = [step, step + 1].map(|step| end * step as f32 / steps as f32);
            let base = self.at(shoot, from);
            let width = 2.4 * self.slenderness * self.shoots[shoot].radius(from.midpoint(to));
            self.add(PartKind::Twig, base, self.at(shoot, to) - base, width, roll, Vec3::ONE);
        }
    }

    /// Adds a leaf that stands at `t` on a shoot. The single leaf's card has `aspect`, and `shade` is this leaf's sRGB
    /// colour over the mean.
    pub(super) fn leaf(&mut self, shoot: usize, t: f32, leaf: &PaintedLeaf, aspect: f32, shade: Vec3) {
        let freedom = 1.1 * (1.0 - self.look.leaf_layering).max(0.3);
        let (heading, length) = (leaf.ends[1] - leaf.ends[0]).normalize_and_length();
        let pitch = Vec2::from_angle(0.9 * freedom * leaf.pitch - 0.2);
        let length = length / LEAF_SHARE;
        let along = (heading * pitch.x).extend(pitch.y) * length;
        let tint = (shade / LEAF_BRIGHTNESS).powf(2.2).min(Vec3::ONE);
        self.add(PartKind::Leaf, self.at(shoot, t), along, aspect * length, freedom * leaf.roll, tint);
    }

    /// Adds a shoot that bears needles of this `length`, as crossed cards.
    pub(super) fn needles(&mut self, shoot: usize, length: f32, rng: &mut SubjectRng) {
        let outline = self.look.leaf_outline;
        let shoot_length = self.shoots[shoot].length();
        let needled = (needled_length(outline) * length / shoot_length).min(1.0);
        self.twig(shoot, if needled < 1.0 || shoot == 0 { 1.0 - 0.3 * needled } else { 0.0 }, rng);

        let card_needles = needle_card_length(outline);
        let pieces = (needled * shoot_length / ((card_needles - 1.1) * length)).round().max(1.0);
        let planes = crossed_cards(outline);
        let roll = rng.signed() * if planes == 1 { 0.35 } else { PI };
        let tint = Vec3::splat(0.8 + 0.2 * self.shoots[shoot].variation.x).min(Vec3::ONE);
        for piece in 0..pieces as u32 {
            let [from, to] =
                [piece, piece + 1].map(|piece| self.at(shoot, 1.0 - needled * (1.0 - piece as f32 / pieces)));
            // Only the last piece is this year's lighter growth. Each begins under the end of the one before.
            let tint = tint
                * if piece + 1 == pieces as u32 { 1.0 } else { 0.8 }
                * shade_at(to.truncate()).min(1.0).powf(2.2);
            let along = (to - from) * (card_needles / (card_needles - NEEDLE_CARD_OVERHANG));
            for plane in 0..planes {
                let roll = roll + PI * plane as f32 / planes as f32;
                self.add(PartKind::Needles, from, along, NEEDLE_CARD_WIDTH * length, roll, tint);
            }
        }
    }
}
