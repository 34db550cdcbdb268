//! Tiling textures of the ground: sward, litter, moss, rock, gravel, and a canopy from above.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};
use rayon::prelude::*;

use super::Textures;
use super::canvas::{Canvas, Layer, Sample, Stroke};
use super::leaf::{LeafBrush, PaintedLeaf};
use super::tiling_noise::{fbm, worley};
use crate::math::smoothstep;
use crate::picture::quantise;
use crate::random::{Purpose, SubjectRng};
use crate::tree::look::LeafOutline;
use crate::{Picture, linear_from_srgb};

/// The first subject of the random streams, clear of those that leaf outlines and herbs use.
const FIRST_STREAM: u64 = 200;

const SIDE_TEXELS: u32 = 512;

/// The mean of every layer, in linear light. `MEAN_DETAIL` in `shaders/ground.wgsl` is the same.
const MEAN_DETAIL: f32 = 0.2;

/// The layers, in their order. `shaders/ground.wgsl` names them too.
#[derive(Clone, Copy)]
enum Ground {
    Sward,
    LeafLitter,
    NeedleLitter,
    Moss,
    Rock,
    Gravel,
    Crowns,
}

impl Textures {
    /// The detail of each kind of ground. All have the same grey for their mean, and are meant to be tinted.
    #[doc(hidden)]
    pub fn ground() -> Vec<Picture> {
        use Ground::*;
        let paint = |ground: Ground| {
            let rng = SubjectRng::new(0, Purpose::Painting, FIRST_STREAM + ground as u64, 0);
            let painter = Painter { canvas: Canvas::upright(1.0, SIDE_TEXELS), rng };
            with_grey_mean(&match ground {
                Sward => painter.sward(),
                LeafLitter => painter.leaf_litter(),
                NeedleLitter => painter.needle_litter(),
                Moss => from_noise(moss),
                Rock => from_noise(rock),
                Gravel => painter.gravel(),
                Crowns => painter.crowns(),
            })
        };
        [Sward, LeafLitter, NeedleLitter, Moss, Rock, Gravel, Crowns].into_par_iter().map(paint).collect()
    }
}

/// Scales each channel to [`MEAN_DETAIL`].
fn with_grey_mean(picture: &Picture) -> Picture {
    let linear: [f32; 256] = std::array::from_fn(|level| linear_from_srgb([level as u8; 3]).x);
    let light = |&[r, g, b, _]: &[u8; 4]| Vec3::from([r, g, b].map(|level| linear[usize::from(level)]));
    let mean = picture.pixels().iter().map(light).sum::<Vec3>() / picture.pixels().len() as f32;
    let levels = (MEAN_DETAIL / mean)
        .to_array()
        .map(|gain| linear.map(|light| linear.partition_point(|&step| step < light * gain).min(255) as u8));
    Picture::from_fn(picture.width(), picture.height(), |x, y| {
        let [r, g, b, _] = picture.pixel(x, y).map(usize::from);
        [levels[0][r], levels[1][g], levels[2][b], 255]
    })
}

fn from_noise(colour: fn(Vec2) -> Vec3) -> Picture {
    Picture::from_fn(SIDE_TEXELS, SIDE_TEXELS, |x, y| {
        quantise(colour(Vec2::new(x as f32, y as f32) / SIDE_TEXELS as f32), 1.0)
    })
}

/// Cushions, with a fine pile.
fn moss(position: Vec2) -> Vec3 {
    let cushions = fbm(position, [14, 14], 3, 30);
    let pile = fbm(position, [128, 128], 2, 31);
    Vec3::new(0.3, 0.36, 0.22).lerp(Vec3::new(0.5, 0.52, 0.24), cushions)
        * (0.3 + 0.7 * cushions + 0.7 * pile)
}

/// Jointed beds, with lichen on them.
fn rock(position: Vec2) -> Vec3 {
    let rough = fbm(position, [8, 12], 6, 32);
    let warp = Vec2::new(rough, fbm(position, [6, 6], 4, 33)) - 0.5;
    let (to_joint, block) = worley(position + 0.12 * warp, [5, 9], 34);
    let crack = (1.0 - smoothstep(0.0, 0.12, to_joint)) * smoothstep(0.35, 0.6, warp.y + 0.5);
    let lichen = smoothstep(0.56, 0.62, fbm(position, [20, 20], 3, 35));
    Vec3::new(0.5, 0.49, 0.47).lerp(Vec3::new(0.56, 0.58, 0.46), lichen)
        * (0.4 + 0.9 * rough + 0.25 * block)
        * (1.0 - 0.6 * crack)
}

struct Painter {
    canvas: Canvas,
    rng: SubjectRng,
}

impl Painter {
    fn fill(&mut self, colour: Vec3) {
        self.canvas.wood(Stroke { ends: [Vec2::ZERO, Vec2::Y], radii: [2.0; 2], colours: [colour; 2] });
    }

    /// Has `paint` paint something of this `reach` at a random place, and again wherever it wraps round an edge.
    fn scatter(&mut self, reach: f32, paint: impl Fn(&mut Canvas, Vec2)) {
        let position = Vec2::new(self.rng.unit(), self.rng.unit());
        for copy in (0..9).map(|n| position + Vec2::new((n % 3) as f32, (n / 3) as f32) - 1.0) {
            if (copy - 0.5).abs().max_element() < 0.5 + reach {
                paint(&mut self.canvas, copy - Vec2::new(0.5, 0.0));
            }
        }
    }

    fn heading(&mut self) -> Vec2 {
        Vec2::from_angle(TAU * self.rng.unit())
    }

    /// Strokes of about this `length`. The later ones lie on top, and are brighter.
    fn strokes(&mut self, count: u32, length: f32, radius: f32, colours: [Vec3; 2]) {
        for stroke in 0..count {
            let span = self.heading() * (length * (0.5 + self.rng.unit()));
            let brightness = 0.55 + 0.35 * stroke as f32 / count as f32 + 0.35 * self.rng.unit();
            let colour = colours[0].lerp(colours[1], self.rng.unit().powi(3)) * brightness;
            self.scatter(span.length() + radius, |canvas, from| {
                canvas.wood(Stroke {
                    ends: [from, from + span],
                    radii: [radius, 0.6 * radius],
                    colours: [colour * 0.85, colour],
                })
            });
        }
    }

    /// Tussocks of blades, which are darker toward their middles.
    fn sward(mut self) -> Picture {
        self.fill(Vec3::new(0.2, 0.22, 0.13));
        for _ in 0..1300 {
            let colour = Vec3::new(0.4, 0.5, 0.25).lerp(Vec3::new(0.56, 0.54, 0.34), self.rng.unit().powi(3))
                * (0.7 + 0.5 * self.rng.unit());
            let length = 0.012 + 0.03 * self.rng.unit().powi(2);
            let blades: [Vec2; 14] =
                std::array::from_fn(|_| self.heading() * (length * (0.4 + self.rng.unit())));
            self.scatter(1.5 * length, |canvas, foot| {
                for blade in blades {
                    let stroke = Stroke {
                        ends: [foot, foot + blade],
                        radii: [0.002, 0.001],
                        colours: [colour * 0.55, colour * 1.1],
                    };
                    canvas.needle(stroke, Vec2::ZERO);
                }
            });
        }
        self.canvas.colours()
    }

    fn leaf_litter(mut self) -> Picture {
        const LEAVES: u32 = 4200;
        self.fill(Vec3::new(0.17, 0.13, 0.1));
        let brushes = [LeafOutline::Oval, LeafOutline::Lobed, LeafOutline::Triangular, LeafOutline::Oval]
            .map(LeafBrush::new);
        for leaf in 0..LEAVES {
            let brush = &brushes[leaf as usize % brushes.len()];
            let span = self.heading() * (0.016 + 0.028 * self.rng.unit());
            let colour = Vec3::new(0.5, 0.35, 0.22)
                .lerp(Vec3::new(0.52, 0.45, 0.33), self.rng.unit().powi(2))
                * (0.42 + 0.38 * leaf as f32 / LEAVES as f32 + 0.45 * self.rng.unit().powi(2));
            let roll = self.rng.signed();
            self.scatter(1.3 * span.length(), |canvas, stalk| {
                brush.paint(canvas, PaintedLeaf { ends: [stalk, stalk + span], roll, pitch: 0.0, colour })
            });
            if leaf % 70 == 0 {
                self.twig();
                // Crumbs of older leaves break up the outlines.
                self.strokes(220, 0.005, 0.0013, [Vec3::new(0.14, 0.1, 0.07), Vec3::new(0.42, 0.31, 0.2)]);
            }
        }
        self.canvas.colours()
    }

    fn needle_litter(mut self) -> Picture {
        self.fill(Vec3::new(0.24, 0.18, 0.13));
        let colours = [Vec3::new(0.46, 0.34, 0.23), Vec3::new(0.6, 0.52, 0.38)];
        for _ in 0..6 {
            self.strokes(3500, 0.013, 0.001, colours);
            (0..9).for_each(|_| self.twig());
        }
        for _ in 0..14 {
            let span = self.heading() * 0.04;
            let colours = [Vec3::new(0.3, 0.21, 0.14), Vec3::new(0.5, 0.38, 0.26)];
            self.scatter(0.06, |canvas, from| {
                canvas.wood(Stroke { ends: [from, from + span], radii: [0.009, 0.005], colours })
            });
        }
        self.canvas.colours()
    }

    /// A crooked, fallen twig with side shoots.
    fn twig(&mut self) {
        let step = self.heading() * (0.015 + 0.04 * self.rng.unit().powi(2));
        let turns: [Vec2; 5] = std::array::from_fn(|_| Vec2::from_angle(0.35 * self.rng.signed()));
        let colours = [Vec3::new(0.4, 0.36, 0.3) * (0.45 + 0.8 * self.rng.unit()); 2];
        self.scatter(6.0 * step.length(), |canvas, mut from| {
            for (node, turn) in (0..).zip(turns) {
                let radius = 0.07 * step.length() * (1.0 - 0.12 * node as f32);
                let to = from + turn.rotate(step);
                canvas.wood(Stroke { ends: [from, to], radii: [radius; 2], colours });
                let side = Vec2::from_angle(0.8_f32.copysign(turn.y)).rotate(step) * (3.0 * turn.y.abs());
                canvas.wood(Stroke { ends: [to, to + side], radii: [0.5 * radius; 2], colours });
                from = to;
            }
        });
    }

    /// A closed canopy of domes. Red and green are the normal's x and z, and blue rises with the height.
    fn crowns(mut self) -> Picture {
        const SIDE: i32 = SIDE_TEXELS as i32;
        let mut texels = vec![Vec3::new(0.0, 0.0, 0.1); (SIDE * SIDE) as usize];
        for _ in 0..1900 {
            let centre = Vec2::new(self.rng.unit(), self.rng.unit()) * SIDE as f32;
            let size = self.rng.unit().powi(2);
            let radius = 6.0 + 11.0 * size;
            let top = 0.55 + 0.3 * size + 0.2 * self.rng.unit();
            let reach = radius as i32 + 2;
            for (x, y) in (-reach..=reach).flat_map(|y| (-reach..=reach).map(move |x| (x, y))) {
                let texel = centre.as_ivec2() + glam::IVec2::new(x, y);
                let lumps = fbm(texel.as_vec2() / SIDE as f32, [96, 96], 1, 36) - 0.5;
                let offset = (texel.as_vec2() - centre) / radius * (1.0 + 0.5 * lumps);
                let height = top - 0.42 * offset.length_squared() + 0.15 * lumps;
                let below =
                    &mut texels[(texel.y.rem_euclid(SIDE) * SIDE + texel.x.rem_euclid(SIDE)) as usize];
                if offset.length_squared() < 1.0 && height > below.z {
                    *below = offset.extend(height);
                }
            }
        }
        Picture::from_fn(SIDE_TEXELS, SIDE_TEXELS, |x, y| {
            let texel = texels[(y * SIDE_TEXELS + x) as usize];
            quantise((texel * Vec3::new(0.2, 0.2, 0.5) + Vec3::new(0.2, 0.2, 0.0)).powf(1.0 / 2.2), 1.0)
        })
    }

    /// Angular stones, of which the later are larger, each with a contact shadow.
    fn gravel(mut self) -> Picture {
        const STONES: u32 = 4200;
        self.fill(Vec3::new(0.3, 0.28, 0.25));
        for stone in 0..STONES {
            let radius = 0.005 + 0.034 * (stone as f32 / STONES as f32 * self.rng.unit()).powi(4);
            let turn = self.heading();
            let faces: [Vec2; 6] = std::array::from_fn(|face| {
                Vec2::from_angle(TAU * (face as f32 + 0.4 * self.rng.signed()) / 6.0).rotate(turn)
                    * (1.0 + 0.6 * self.rng.unit())
            });
            let colour = Vec3::splat(0.52).lerp(Vec3::new(0.56, 0.5, 0.42), self.rng.unit())
                * (0.65 + 0.55 * self.rng.unit());
            self.scatter(2.0 * radius, |canvas, centre| {
                canvas.paint(
                    [centre; 2],
                    1.4 * radius,
                    Layer { is_leaf: false, shadow: 0.5 * radius },
                    |point| {
                        let out = faces.iter().map(|face| face.dot(point - centre)).fold(f32::MIN, f32::max);
                        let colour = colour * (1.1 - 0.35 * smoothstep(0.4, 1.0, out / radius));
                        Sample { colour, tilt: Vec2::ZERO, inside: radius - out }
                    },
                )
            });
        }
        self.canvas.colours()
    }
}
