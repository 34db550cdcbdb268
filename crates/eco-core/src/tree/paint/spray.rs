//! A card of foliage: a twig with side shoots, and leaves or needles along them.

use glam::{Vec2, Vec3};

use super::blade::Canvas;
use super::leaf_colour;
use crate::Picture;
use crate::picture::{quantise, unit_colour};
use crate::random::{Purpose, Stream};
use crate::tree::{LeafOutline, Look, Season};

/// A gently curved twig on the card.
#[derive(Clone, Copy)]
struct Shoot {
    base: Vec2,
    /// From base to tip, were it straight.
    span: Vec2,
    /// How far the tip is bent aside, over the length.
    curl: f32,
    radius: f32,
}

impl Shoot {
    fn at(&self, t: f32) -> Vec2 {
        self.base + self.span * t + self.span.perp() * (self.curl * t * t)
    }

    fn heading(&self, t: f32) -> Vec2 {
        (self.span + self.span.perp() * (2.0 * self.curl * t)).normalize_or(Vec2::Y)
    }
}

pub(super) fn paint(look: &Look, season: Season) -> Picture {
    if look.is_drawn() {
        // Leaves take their colour from the green part, and petals tint the white strip at its right.
        let green = |y: u32| quantise(leaf_colour(look, season, 0.4) * (1.08 - 0.2 * y as f32 / 64.0), 1.0);
        return Picture::from_fn(64, 64, |x, y| if x < 60 { green(y) } else { [255; 4] });
    }
    let mut canvas = Canvas::new(look.picture_aspect());
    let mut chance = Stream::new(0, Purpose::Painting, look.leaf_outline as u64, 0);
    let needled = matches!(look.leaf_outline, LeafOutline::Needles | LeafOutline::Tufts);
    if look.spray < 2.0 && !needled {
        canvas.blade(look.leaf_outline, Vec2::ZERO, Vec2::Y * 0.99, 0.3, leaf_colour(look, season, 0.4));
        return canvas.finish();
    }

    // A lone card of needles stands for one short shoot.
    let leaf_length = if look.spray < 2.0 { 0.2 } else { 1.0 / look.spray };
    let shoots = lay_out(look, leaf_length, &canvas, &mut chance);
    let wood = unit_colour(look.bark_colour).lerp(Vec3::new(0.3, 0.22, 0.15), 0.4 + 0.6 * look.twig_shade);
    for shoot in &shoots {
        for step in 0..8 {
            let (from, to) = (step as f32 / 8.0, (step + 1) as f32 / 8.0);
            let radii = (shoot.radius * (1.0 - 0.55 * from), shoot.radius * (1.0 - 0.55 * to));
            canvas.stroke(shoot.at(from), shoot.at(to), radii, (wood, wood));
        }
    }
    if season != Season::Bare {
        let dress = if needled { add_needles } else { add_leaves };
        shoots
            .iter()
            .rev()
            .for_each(|shoot| dress(&mut canvas, look, season, shoot, leaf_length, &mut chance));
    }
    canvas.finish()
}

/// The main twig, its side shoots and theirs, as many as there is room for.
fn lay_out(look: &Look, leaf_length: f32, canvas: &Canvas, chance: &mut Stream) -> Vec<Shoot> {
    let mut shoots = vec![Shoot {
        base: Vec2::ZERO,
        span: Vec2::Y * (0.97 - leaf_length),
        curl: 0.04 * look.spray_spread,
        radius: 0.006,
    }];
    if look.spray < 2.0 {
        return shoots;
    }
    let gap = (leaf_length * if look.leaf_outline == LeafOutline::Tufts { 0.6 } else { 0.95 }).max(0.05);
    let mut generation = 0..1;
    for reach in [0.62 * look.spray_spread.sqrt(), 0.45] {
        for parent in generation.clone() {
            let parent = shoots[parent];
            let count = (parent.span.length() / gap) as u32;
            for n in 0..count {
                let t = (n as f32 + 0.6 + 0.25 * chance.signed()) / (count as f32 + 0.5);
                let side = if n % 2 == 0 { 1.0 } else { -1.0 };
                let angle = side * (0.3 + 0.55 * look.spray_spread + 0.12 * chance.signed());
                let length = parent.span.length() * reach * (1.08 - 0.8 * t) * (1.0 + 0.2 * chance.signed());
                let span = Vec2::from_angle(angle).rotate(parent.heading(t)) * length;
                let mut shoot = Shoot {
                    base: parent.at(t),
                    span,
                    curl: -side * 0.12 * chance.unit(),
                    radius: parent.radius * 0.62,
                };
                while shoot.span.length() > 0.7 * leaf_length
                    && !canvas.holds(shoot.at(1.0), 0.8 * leaf_length)
                {
                    shoot.span *= 0.9;
                }
                if shoot.span.length() > 0.7 * leaf_length {
                    shoots.push(shoot);
                }
            }
        }
        generation = generation.end..shoots.len();
    }
    shoots
}

fn add_leaves(
    canvas: &mut Canvas,
    look: &Look,
    season: Season,
    shoot: &Shoot,
    leaf_length: f32,
    chance: &mut Stream,
) {
    let narrow = look.leaf_outline == LeafOutline::Lance;
    let (gap, spread) = if narrow { (0.22, 0.5) } else { (0.55, 0.95) };
    let count = (shoot.span.length() / (gap * leaf_length)).ceil() as u32;
    for n in 1..=count {
        let t = n as f32 / count as f32;
        let side = if n == count { 0.0 } else { (n % 2) as f32 * 2.0 - 1.0 };
        let heading = Vec2::from_angle(side * spread + 0.3 * chance.signed()).rotate(shoot.heading(t));
        let length =
            leaf_length * (0.75 + 0.3 * chance.unit()) * if season == Season::Spring { 0.68 } else { 1.0 };
        let (turn, turned, light, warmth) =
            (chance.signed(), chance.unit(), chance.signed(), chance.signed());
        let fallen = season == Season::Autumn && turned > 0.85;
        let colour = leaf_colour(look, season, turned)
            * (1.0 + 0.17 * light)
            * Vec3::new(1.0 + 0.08 * warmth, 1.0, 1.0 - 0.1 * warmth);
        let (stalk, point) = (shoot.at(t), shoot.at(t) + heading * length);
        if !fallen
            && canvas.holds(point, 0.0)
            && canvas.holds(stalk.midpoint(point), length * if narrow { 0.12 } else { 0.45 })
        {
            canvas.blade(look.leaf_outline, stalk, point, turn, colour);
        }
    }
}

fn add_needles(
    canvas: &mut Canvas,
    look: &Look,
    season: Season,
    shoot: &Shoot,
    leaf_length: f32,
    chance: &mut Stream,
) {
    let tufted = look.leaf_outline == LeafOutline::Tufts;
    let clothed = if tufted { (1.3 * leaf_length / shoot.span.length()).min(1.0) } else { 1.0 };
    let count = (shoot.span.length() * clothed / leaf_length * if tufted { 60.0 } else { 22.0 }) as u32;
    let radius = (leaf_length * if tufted { 0.017 } else { 0.05 }).max(0.0022);
    for n in 0..count {
        let t = 1.0 - clothed * (1.0 - n as f32 / count as f32);
        let heading =
            Vec2::from_angle(chance.signed() * if tufted { 1.15 } else { 1.0 }).rotate(shoot.heading(t));
        let point = shoot.at(t) + heading * leaf_length * (0.6 + 0.35 * chance.unit());
        // This year's growth, at the end of the shoot, is lighter.
        let colour = leaf_colour(look, season, chance.unit()) * (0.8 + 0.25 * t * t + 0.15 * chance.signed());
        if canvas.holds(point, radius) {
            canvas.stroke(
                shoot.at(t),
                point,
                (radius, radius * 0.55),
                (colour * 0.85, colour * Vec3::new(1.22, 1.2, 1.05)),
            );
        }
    }
}
