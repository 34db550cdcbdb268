//! Textures of the forest floor: undergrowth and leaf litter.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};

use super::Textures;
use super::canvas::{Canvas, Stroke};
use super::leaf::{LeafBrush, PaintedLeaf};
use crate::Picture;
use crate::random::{Purpose, SubjectRng};
use crate::tree::look::LeafOutline;

/// The subjects of the random streams, clear of those that leaf outlines use.
const UNDERGROWTH_STREAM: u64 = 100;
const LITTER_STREAM: u64 = 101;

const HEIGHT_TEXELS: u32 = 512;

const GRASS_BLADES: usize = 70;

/// One piece of litter in this many is a twig.
const PIECES_PER_TWIG: usize = 60;

impl Textures {
    /// A tuft of grass beside a fern, each on a square, in pale shades that are meant to be tinted.
    #[doc(hidden)]
    pub fn undergrowth() -> Picture {
        let mut canvas = Canvas::upright(2.0, HEIGHT_TEXELS);
        let mut rng = SubjectRng::new(0, Purpose::Painting, UNDERGROWTH_STREAM, 0);
        let arc = |base: Vec2, span: Vec2, droop: f32, t: f32| {
            base + Vec2::new(span.x * t * (0.4 + 0.6 * t), span.y * t * (1.0 + droop * (1.0 - t) * 2.0))
        };
        for _ in 0..GRASS_BLADES {
            let offset = rng.signed();
            let base = Vec2::new(-0.5 + 0.3 * offset, 0.0);
            let span = Vec2::new(0.08 * offset + 0.1 * rng.signed(), 0.35 + 0.62 * rng.unit().powi(2));
            let colour = Vec3::new(0.85 + 0.15 * rng.signed(), 0.88, 0.75) * (0.82 + 0.18 * rng.unit());
            for (from, to) in (0..6).map(|step| (step as f32 / 6.0, (step + 1) as f32 / 6.0)) {
                let [radii, shades] =
                    [[from, to].map(|t| 0.009 * (1.05 - t * t)), [from, to].map(|t| 0.72 + 0.28 * t)];
                let ends = [from, to].map(|t| arc(base, span, 0.1, t));
                canvas
                    .needle(Stroke { ends, radii, colours: shades.map(|shade| colour * shade) }, Vec2::ZERO);
            }
        }
        for frond in [-1.0_f32, 1.0, -0.65, 0.7, -0.3, 0.35, 0.03] {
            let base = Vec2::new(0.5, 0.0);
            let span = Vec2::new(0.42 * frond, 0.92 - 0.68 * frond * frond);
            let colour = Vec3::new(0.8, 0.92, 0.7) * (0.8 + 0.2 * rng.unit());
            let droop = 0.2 + 1.3 * frond * frond;
            for t in (0..20).map(|step| step as f32 / 20.0) {
                let here = arc(base, span, droop, t);
                let next = arc(base, span, droop, t + 0.05);
                canvas.wood(Stroke { ends: [here, next], radii: [0.004; 2], colours: [colour * 0.7; 2] });
                for side in [-1.25, 1.25].into_iter().filter(|_| t > 0.15) {
                    let pinna = Vec2::from_angle(side).rotate((next - here).normalize())
                        * (0.13 * (1.03 - t) * (4.0 * t).min(1.0));
                    let colours = [colour * 0.85, colour];
                    canvas.needle(
                        Stroke { ends: [here, here + pinna], radii: [0.011, 0.002], colours },
                        Vec2::ZERO,
                    );
                }
            }
        }
        let mut picture = canvas.colours();
        picture.bleed();
        picture
    }

    /// Fallen leaves and twigs, tiling, about two metres across.
    #[doc(hidden)]
    pub fn litter() -> Picture {
        let mut canvas = Canvas::upright(1.0, HEIGHT_TEXELS);
        let brush = LeafBrush::new(LeafOutline::Oval);
        let mut rng = SubjectRng::new(0, Purpose::Painting, LITTER_STREAM, 0);
        let soil = Vec3::new(0.2, 0.155, 0.11);
        canvas.wood(Stroke { ends: [Vec2::ZERO, Vec2::Y], radii: [2.0; 2], colours: [soil; 2] });
        const PIECES: usize = 1500;
        for piece in 0..PIECES {
            let position = Vec2::new(rng.unit() - 0.5, rng.unit());
            let heading = Vec2::from_angle(TAU * rng.unit());
            // Leaves lower in the litter are darker.
            let colour = Vec3::new(0.5, 0.36, 0.22).lerp(Vec3::new(0.44, 0.38, 0.27), rng.unit())
                * (0.55 + 0.3 * piece as f32 / PIECES as f32 + 0.3 * rng.unit());
            let length = 0.04 + 0.025 * rng.unit();
            let roll = rng.signed();
            for copy in (0..9).map(|n| position + Vec2::new((n % 3) as f32, (n / 3) as f32) - 1.0) {
                if piece % PIECES_PER_TWIG == PIECES_PER_TWIG - 1 {
                    let ends = [copy, copy + heading * (4.0 * length)];
                    canvas.wood(Stroke { ends, radii: [0.004, 0.002], colours: [soil * 1.2, soil * 1.6] });
                } else {
                    brush.paint(
                        &mut canvas,
                        PaintedLeaf { ends: [copy, copy + heading * length], roll, pitch: 0.0, colour },
                    );
                }
            }
        }
        canvas.colours()
    }
}
