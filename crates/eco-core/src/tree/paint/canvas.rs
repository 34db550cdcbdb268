//! An anti-aliased signed-distance rasteriser for leaf cards, with two primitives: tapered strokes and leaf
//! blades.

use std::f32::consts::PI;

use glam::{Vec2, Vec3, Vec4};

use crate::Picture;
use crate::math::smoothstep;
use crate::picture::quantise;
use crate::tree::look::LeafOutline;

const HEIGHT_TEXELS: u32 = 512;

/// A card, measured in its own length: x from its middle, and y up from its stalk.
pub(super) struct Canvas {
    width: u32,
    height: u32,
    /// Premultiplied colours.
    texels: Vec<Vec4>,
}

impl Canvas {
    pub(super) fn new(aspect: f32) -> Self {
        let height = HEIGHT_TEXELS;
        let width = ((height as f32 * aspect) as u32).next_multiple_of(16).max(16);
        Self { width, height, texels: vec![Vec4::ZERO; (width * height) as usize] }
    }

    /// Whether a disc lies wholly on the card.
    pub(super) fn contains_disc(&self, centre: Vec2, radius: f32) -> bool {
        centre.x.abs() + radius < 0.5 * self.width as f32 / self.height as f32
            && centre.y + radius < 1.0
            && centre.y > radius * 0.9
    }

    /// Paints the bounding box of `a` and `b`, grown by `margin`. `shade` gives the colour at a point and its
    /// signed distance, which is positive inside the shape.
    fn paint(&mut self, a: Vec2, b: Vec2, margin: f32, shade: impl Fn(Vec2) -> (Vec3, f32)) {
        let scale = self.height as f32;
        let shift = Vec2::new(self.width as f32 / 2.0, 0.0);
        let low = ((a.min(b) - margin) * scale + shift - 1.0).as_uvec2();
        let high = ((a.max(b) + margin) * scale + shift + 2.0).as_uvec2();
        for y in low.y..high.y.min(self.height) {
            for x in low.x..high.x.min(self.width) {
                let (colour, distance_inside) = shade((Vec2::new(x as f32, y as f32) + 0.5 - shift) / scale);
                let texel = &mut self.texels[((self.height - 1 - y) * self.width + x) as usize];
                *texel = texel.lerp(colour.extend(1.0), (distance_inside * scale + 0.5).clamp(0.0, 1.0));
            }
        }
    }

    /// A line that tapers from the first radius to the second.
    pub(super) fn stroke(&mut self, from: Vec2, to: Vec2, radii: (f32, f32), colours: (Vec3, Vec3)) {
        let span = to - from;
        self.paint(from, to, radii.0.max(radii.1), |point| {
            let t = ((point - from).dot(span) / span.length_squared().max(1e-9)).clamp(0.0, 1.0);
            (
                colours.0.lerp(colours.1, t),
                radii.0 + (radii.1 - radii.0) * t - point.distance(from + span * t),
            )
        });
    }

    /// A leaf from `stalk` to `point`. `turn`, in −1 to 1, is how far it is seen from the side.
    pub(super) fn blade(&mut self, outline: LeafOutline, stalk: Vec2, point: Vec2, turn: f32, colour: Vec3) {
        let length = stalk.distance(point);
        let along = (point - stalk) / length;
        let foreshortening = 1.0 - 0.35 * turn * turn;
        let vein_colour = colour * Vec3::new(1.3, 1.22, 1.05);
        let centre = stalk.midpoint(point);
        self.paint(centre, centre, 0.62 * length, |position| {
            let t = (position - stalk).dot(along) / length;
            let across = (position - stalk).perp_dot(along) / length;
            let across = (across - 0.25 * turn * t * (1.0 - t)) / foreshortening;
            let (distance_inside, vein) = if outline == LeafOutline::Palmate {
                palmate(t, across)
            } else {
                pinnate(outline, t, across)
            };
            // The blade folds at its midrib, so one half is lighter; its edge is darker.
            let shading = (1.0 + 0.09 * across.signum() * turn)
                * (0.9 + 0.1 * smoothstep(0.0, 0.07, distance_inside))
                * (0.94 + 0.14 * t);
            (colour.lerp(vein_colour, vein) * shading, distance_inside * length)
        });
    }

    pub(super) fn to_picture(&self) -> Picture {
        Picture::from_fn(self.width, self.height, |x, y| {
            let texel = self.texels[(y * self.width + x) as usize];
            quantise(texel.truncate() / texel.w.max(1e-4), texel.w)
        })
    }
}

/// The signed distance, positive inside, and the vein coverage at a point of a pinnately veined leaf of
/// length 1.
fn pinnate(outline: LeafOutline, t: f32, across: f32) -> (f32, f32) {
    const STALK: f32 = 0.1;
    let s = (t - STALK) / (1.0 - STALK);
    if !(0.0..1.0).contains(&s) {
        return (if (0.0..=STALK).contains(&t) { 0.012 - across.abs() } else { -1.0 }, 1.0);
    }
    let arch = |widest_at: f32, bluntness: f32| (PI * s.powf(widest_at)).sin().max(0.0).powf(bluntness);
    let teeth = |count: f32, depth: f32| 1.0 - depth * (1.0 - (s * count).fract());
    let half_width = match outline {
        LeafOutline::Lobed => {
            0.33 * arch(1.3, 0.6)
                * (0.52 + 0.48 * (PI * (4.5 * s - 1.5 * across.abs())).sin().abs().powf(0.7))
        }
        LeafOutline::Lance => 0.105 * arch(0.8, 0.9),
        LeafOutline::Triangular => 0.38 * arch(0.55, 1.15) * teeth(13.0, 0.1),
        LeafOutline::Round => 0.41 * arch(0.9, 0.6) * teeth(15.0, 0.08),
        _ => 0.3 * arch(0.85, 0.85) * teeth(8.0, 0.03),
    };
    let side_vein = smoothstep(0.38, 0.5, (((s - 0.9 * across.abs()) * 7.0).rem_euclid(1.0) - 0.5).abs());
    (half_width - across.abs(), (1.0 - smoothstep(0.004, 0.016, across.abs())).max(0.45 * side_vein))
}

/// The same for a leaf whose five lobes spread from the top of its stalk.
fn palmate(t: f32, across: f32) -> (f32, f32) {
    const STALK: f32 = 0.3;
    let from_hub = Vec2::new(t - STALK, across.abs());
    let stalk = if (0.0..STALK).contains(&t) { 0.01 - across.abs() } else { -1.0 };
    [(0.0, 0.7), (0.85, 0.6), (1.75, 0.42)].into_iter().fold(
        (stalk, 0.0),
        |(distance_inside, vein), (angle, length)| {
            let axis = Vec2::from_angle(angle);
            let s = from_hub.dot(axis) / length;
            let off = from_hub.perp_dot(axis).abs();
            if !(-0.1..1.0).contains(&s) {
                return (distance_inside, vein);
            }
            let half_width =
                0.27 * length * ((s + 0.4) / 0.9).min((1.0 - s) / 0.45) * (1.0 + 0.3 * (s * 4.0).fract() * s);
            (distance_inside.max(half_width - off), f32::max(vein, 1.0 - smoothstep(0.003, 0.013, off)))
        },
    )
}
