//! The texture of a foliage card: a twig with side shoots, and leaves or needles along them.

use glam::{Vec2, Vec3};

use super::canvas::Canvas;
use crate::Picture;
use crate::picture::{quantise, unit_colour};
use crate::random::{Purpose, SubjectRng};
use crate::season::Season;
use crate::tree::look::{LeafOutline, Look};

/// The autumn colouring, in 0–1, of a card that shows a single leaf.
pub(super) const TYPICAL_SENESCENCE: f32 = 0.4;

/// In autumn, leaves whose colouring has gone further than this have fallen.
const FALLEN_SENESCENCE: f32 = 0.85;

/// The length of a spring leaf over that of a summer one.
const SPRING_LEAF_SIZE: f32 = 0.68;

/// The sRGB colour that twigs are blended toward.
const TWIG_COLOUR: Vec3 = Vec3::new(0.3, 0.22, 0.15);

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

/// The colour of a leaf in `season`. `senescence`, in 0–1, is how far its autumn colouring has gone.
pub(super) fn leaf_colour(look: &Look, season: Season, senescence: f32) -> Vec3 {
    let summer = unit_colour(look.leaf_colour);
    let autumn = unit_colour(look.autumn_colour);
    match season {
        Season::Spring => summer.lerp(Vec3::new(0.62, 0.76, 0.24), 0.5),
        Season::Summer => summer,
        Season::Autumn | Season::Bare if senescence < 0.3 => {
            autumn.lerp(summer.lerp(Vec3::new(0.75, 0.68, 0.2), 0.6), 1.0 - senescence / 0.3)
        }
        Season::Autumn | Season::Bare => {
            autumn * Vec3::ONE.lerp(Vec3::new(0.85, 0.68, 0.7), (senescence - 0.3) / 0.7)
        }
    }
}

pub(super) fn paint(look: &Look, season: Season) -> Picture {
    if look.has_polygon_leaves() {
        // Leaves take their colour from the green part, and petals tint the white strip at its right.
        let green = |y: u32| {
            quantise(leaf_colour(look, season, TYPICAL_SENESCENCE) * (1.08 - 0.2 * y as f32 / 64.0), 1.0)
        };
        return Picture::from_fn(64, 64, |x, y| if x < 60 { green(y) } else { [255; 4] });
    }
    let mut canvas = Canvas::new(look.texture_aspect());
    let mut rng = SubjectRng::new(0, Purpose::Painting, look.leaf_outline as u64, 0);
    let needled = matches!(look.leaf_outline, LeafOutline::Needles | LeafOutline::Tufts);
    if !look.is_spray() && !needled {
        canvas.blade(
            look.leaf_outline,
            Vec2::ZERO,
            Vec2::Y * 0.99,
            0.3,
            leaf_colour(look, season, TYPICAL_SENESCENCE),
        );
        return canvas.to_picture();
    }

    // A lone card of needles stands for one short shoot.
    let leaf_length = if !look.is_spray() { 0.2 } else { 1.0 / look.spray };
    let shoots = lay_out(look, leaf_length, &canvas, &mut rng);
    let wood = unit_colour(look.bark_colour).lerp(TWIG_COLOUR, 0.4 + 0.6 * look.twig_shade);
    for shoot in &shoots {
        for step in 0..8 {
            let from = step as f32 / 8.0;
            let to = (step + 1) as f32 / 8.0;
            let radii = (shoot.radius * (1.0 - 0.55 * from), shoot.radius * (1.0 - 0.55 * to));
            canvas.stroke(shoot.at(from), shoot.at(to), radii, (wood, wood));
        }
    }
    if season != Season::Bare {
        let add_foliage = if needled { add_needles } else { add_leaves };
        shoots
            .iter()
            .rev()
            .for_each(|shoot| add_foliage(&mut canvas, look, season, shoot, leaf_length, &mut rng));
    }
    canvas.to_picture()
}

/// The main twig, its side shoots and theirs, as many as there is room for.
fn lay_out(look: &Look, leaf_length: f32, canvas: &Canvas, rng: &mut SubjectRng) -> Vec<Shoot> {
    let mut shoots = vec![Shoot {
        base: Vec2::ZERO,
        span: Vec2::Y * (0.97 - leaf_length),
        curl: 0.04 * look.spray_spread,
        radius: 0.006,
    }];
    if !look.is_spray() {
        return shoots;
    }
    let gap = (leaf_length * if look.leaf_outline == LeafOutline::Tufts { 0.6 } else { 0.95 }).max(0.05);
    let mut generation = 0..1;
    for reach in [0.62 * look.spray_spread.sqrt(), 0.45] {
        for parent in generation.clone() {
            let parent = shoots[parent];
            let count = (parent.span.length() / gap) as u32;
            for n in 0..count {
                let t = (n as f32 + 0.6 + 0.25 * rng.signed()) / (count as f32 + 0.5);
                let side = if n % 2 == 0 { 1.0 } else { -1.0 };
                let angle = side * (0.3 + 0.55 * look.spray_spread + 0.12 * rng.signed());
                let length = parent.span.length() * reach * (1.08 - 0.8 * t) * (1.0 + 0.2 * rng.signed());
                let span = Vec2::from_angle(angle).rotate(parent.heading(t)) * length;
                let mut shoot = Shoot {
                    base: parent.at(t),
                    span,
                    curl: -side * 0.12 * rng.unit(),
                    radius: parent.radius * 0.62,
                };
                while shoot.span.length() > 0.7 * leaf_length
                    && !canvas.contains_disc(shoot.at(1.0), 0.8 * leaf_length)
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
    rng: &mut SubjectRng,
) {
    let narrow = look.leaf_outline == LeafOutline::Lance;
    let (gap, spread) = if narrow { (0.22, 0.5) } else { (0.55, 0.95) };
    let count = (shoot.span.length() / (gap * leaf_length)).ceil() as u32;
    for n in 1..=count {
        let t = n as f32 / count as f32;
        let side = if n == count { 0.0 } else { (n % 2) as f32 * 2.0 - 1.0 };
        let heading = Vec2::from_angle(side * spread + 0.3 * rng.signed()).rotate(shoot.heading(t));
        let length = leaf_length
            * (0.75 + 0.3 * rng.unit())
            * if season == Season::Spring { SPRING_LEAF_SIZE } else { 1.0 };
        let turn = rng.signed();
        let senescence = rng.unit();
        let brightness = rng.signed();
        let hue = rng.signed();
        let fallen = season == Season::Autumn && senescence > FALLEN_SENESCENCE;
        let colour = leaf_colour(look, season, senescence)
            * (1.0 + 0.17 * brightness)
            * Vec3::new(1.0 + 0.08 * hue, 1.0, 1.0 - 0.1 * hue);
        let stalk = shoot.at(t);
        let point = shoot.at(t) + heading * length;
        if !fallen
            && canvas.contains_disc(point, 0.0)
            && canvas.contains_disc(stalk.midpoint(point), length * if narrow { 0.12 } else { 0.45 })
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
    rng: &mut SubjectRng,
) {
    let tufted = look.leaf_outline == LeafOutline::Tufts;
    let needled_fraction = if tufted { (1.3 * leaf_length / shoot.span.length()).min(1.0) } else { 1.0 };
    let count =
        (shoot.span.length() * needled_fraction / leaf_length * if tufted { 60.0 } else { 22.0 }) as u32;
    let radius = (leaf_length * if tufted { 0.017 } else { 0.05 }).max(0.0022);
    for n in 0..count {
        let t = 1.0 - needled_fraction * (1.0 - n as f32 / count as f32);
        let heading =
            Vec2::from_angle(rng.signed() * if tufted { 1.15 } else { 1.0 }).rotate(shoot.heading(t));
        let point = shoot.at(t) + heading * leaf_length * (0.6 + 0.35 * rng.unit());
        // This year's growth, at the end of the shoot, is lighter.
        let colour = leaf_colour(look, season, rng.unit()) * (0.8 + 0.25 * t * t + 0.15 * rng.signed());
        if canvas.contains_disc(point, radius) {
            canvas.stroke(
                shoot.at(t),
                point,
                (radius, radius * 0.55),
                (colour * 0.85, colour * Vec3::new(1.22, 1.2, 1.05)),
            );
        }
    }
}
