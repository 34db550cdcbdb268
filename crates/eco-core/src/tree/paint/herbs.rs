//! The cards of ground cover: grasses, flowers, ferns, dwarf shrubs and reeds in their summer colours, and litter.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3};
use rayon::prelude::*;

use super::Textures;
use super::canvas::{Canvas, Stroke};
use super::leaf::{LeafBrush, PaintedLeaf};
use crate::Picture;
use crate::random::{Purpose, SubjectRng};
use crate::tree::look::LeafOutline;

/// The first subject of the random streams, clear of those that leaf outlines use.
const FIRST_STREAM: u64 = 100;

const SIDE_TEXELS: u32 = 256;

/// sRGB colours. `PAINTED_GRASS` in `shaders/grass.wgsl` is the first.
const GRASS_COLOUR: Vec3 = Vec3::new(0.42, 0.5, 0.26);
const STRAW_COLOUR: Vec3 = Vec3::new(0.6, 0.56, 0.38);
const LITTER_COLOUR: Vec3 = Vec3::new(0.47, 0.35, 0.24);
const TWIG_COLOUR: Vec3 = Vec3::new(0.36, 0.33, 0.29);

/// The layers, in their order. `shaders/scatter.wgsl` names them too.
#[derive(Clone, Copy)]
enum Herb {
    ShortGrass,
    LongGrass,
    FloweringGrass,
    MeadowFlowers,
    Fern,
    Woodland,
    Bilberry,
    Reeds,
    DeadLeaves,
    FallenTwigs,
}

impl Textures {
    /// One square card for each kind of ground cover, with its foot at the bottom.
    #[doc(hidden)]
    pub fn herbs() -> Vec<Picture> {
        use Herb::*;
        let paint = |herb: Herb| {
            let rng = SubjectRng::new(0, Purpose::Painting, FIRST_STREAM + herb as u64, 0);
            let mut painter = Painter { canvas: Canvas::upright(1.0, SIDE_TEXELS), rng };
            painter.herb(herb);
            let mut picture = painter.canvas.colours();
            picture.bleed();
            picture
        };
        [
            ShortGrass,
            LongGrass,
            FloweringGrass,
            MeadowFlowers,
            Fern,
            Woodland,
            Bilberry,
            Reeds,
            DeadLeaves,
            FallenTwigs,
        ]
        .into_par_iter()
        .map(paint)
        .collect()
    }
}

/// A stem or a blade that rises from `foot`, and bends over to the side by `droop`.
#[derive(Clone, Copy)]
struct Arc {
    foot: Vec2,
    span: Vec2,
    droop: f32,
}

impl Arc {
    fn at(&self, t: f32) -> Vec2 {
        self.foot + self.span * Vec2::new(t * (0.35 + 0.65 * t), t * (1.0 + 2.0 * self.droop * (1.0 - t)))
    }

    fn heading(&self, t: f32) -> Vec2 {
        (self.at(t + 0.01) - self.at(t)).normalize_or(Vec2::Y)
    }
}

struct Painter {
    canvas: Canvas,
    rng: SubjectRng,
}

impl Painter {
    fn herb(&mut self, herb: Herb) {
        match herb {
            Herb::ShortGrass => self.blades(130, 0.9, 0.0075),
            Herb::LongGrass => self.blades(85, 0.95, 0.006),
            Herb::FloweringGrass => {
                (0..8).for_each(|_| self.seed_head(0.003, 0.016, STRAW_COLOUR));
                self.blades(60, 0.55, 0.005);
            }
            Herb::MeadowFlowers => {
                self.blades(60, 0.65, 0.006);
                (0..15).for_each(|flower| self.flower(flower));
            }
            Herb::Fern => [-0.3, 0.32, 0.02].into_iter().for_each(|lean| self.frond(lean)),
            Herb::Woodland => self.leafy_stems(LeafOutline::Oval, 9, 6, 0.17, Vec3::new(0.33, 0.46, 0.2)),
            Herb::Bilberry => self.leafy_stems(LeafOutline::Oval, 26, 16, 0.055, Vec3::new(0.35, 0.46, 0.21)),
            Herb::Reeds => {
                (0..9).for_each(|_| self.seed_head(0.0035, 0.024, Vec3::new(0.46, 0.38, 0.3)));
                self.leafy_stems(LeafOutline::Lance, 24, 9, 0.17, Vec3::new(0.43, 0.51, 0.3));
            }
            Herb::DeadLeaves => (0..13).for_each(|_| self.dead_leaf()),
            Herb::FallenTwigs => self.fallen_twigs(),
        }
    }

    /// An arc that is at most `height` high and stays on the card. Those at its sides are lower.
    fn arc(&mut self, height: f32, lean: f32) -> Arc {
        let offset = self.rng.signed();
        let foot = Vec2::new(0.36 * offset, 0.0);
        let tip_x = (foot.x + lean * (0.4 * offset + self.rng.signed())).clamp(-0.46, 0.46);
        let span = Vec2::new(tip_x - foot.x, height * (1.0 - 0.4 * offset * offset));
        Arc { foot, span, droop: (2.5 * span.x.abs()).min(0.5) }
    }

    /// Paints an arc that tapers by `taper`, and is darker toward its foot.
    fn stroke(&mut self, arc: Arc, radius: f32, taper: f32, colour: Vec3) {
        const STEPS: u32 = 7;
        for step in 0..STEPS {
            let span = [step, step + 1].map(|step| step as f32 / STEPS as f32);
            let radii = span.map(|t| radius * (1.0 - taper * t * t));
            let colours = span.map(|t| colour * (0.82 + 0.28 * t));
            self.canvas.needle(Stroke { ends: span.map(|t| arc.at(t)), radii, colours }, Vec2::ZERO);
        }
    }

    /// Those that are painted first lie deeper in the tuft, and are darker.
    fn blades(&mut self, count: u32, height: f32, radius: f32) {
        for blade in 0..count {
            let height = height * (0.3 + 0.7 * self.rng.unit().powf(1.5));
            let arc = self.arc(height, 0.2);
            let colour = GRASS_COLOUR.lerp(STRAW_COLOUR, self.rng.unit().powi(7))
                * (0.68 + 0.3 * blade as f32 / count as f32 + 0.3 * self.rng.unit());
            let radius = radius * (0.6 + 0.7 * self.rng.unit());
            self.stroke(arc, radius, 0.9, colour);
        }
    }

    fn seed_head(&mut self, radius: f32, width: f32, colour: Vec3) {
        let height = 0.7 + 0.26 * self.rng.unit();
        let arc = self.arc(height, 0.1);
        self.stroke(arc, radius, 0.4, GRASS_COLOUR.lerp(STRAW_COLOUR, 0.5));
        for _ in 0..26 {
            let t = 0.8 + 0.2 * self.rng.unit();
            let spikelet = Vec2::from_angle(0.7 * self.rng.signed()).rotate(arc.heading(t)) * (2.0 * width);
            let colours = [colour * (0.85 + 0.25 * self.rng.unit()); 2];
            let ends = [arc.at(t), arc.at(t) + spikelet];
            self.canvas.needle(Stroke { ends, radii: [0.003, 0.002], colours }, Vec2::ZERO);
        }
    }

    fn dead_leaf(&mut self) {
        let centre = Vec2::new(0.0, 0.5) + 0.34 * Vec2::new(self.rng.signed(), self.rng.signed());
        let half = Vec2::from_angle(TAU * self.rng.unit()) * (0.09 + 0.05 * self.rng.unit());
        let colour =
            LITTER_COLOUR.lerp(STRAW_COLOUR, 0.7 * self.rng.unit().powi(3)) * (0.65 + 0.6 * self.rng.unit());
        let leaf =
            PaintedLeaf { ends: [centre - half, centre + half], roll: self.rng.signed(), pitch: 0.0, colour };
        LeafBrush::new(LeafOutline::Oval).paint(&mut self.canvas, leaf);
    }

    /// A dead branch with its side twigs.
    fn fallen_twigs(&mut self) {
        let branch = Arc { foot: Vec2::new(-0.1, 0.02), span: Vec2::new(0.25, 0.94), droop: 0.1 };
        for twig in 0..9 {
            let t = 0.1 + 0.085 * twig as f32;
            let angle = (0.5 + 0.5 * self.rng.unit()) * if twig % 2 == 0 { 1.0 } else { -1.0 };
            let span =
                Vec2::from_angle(angle).rotate(branch.heading(t)) * (0.45 * (1.0 - t) * self.rng.unit());
            self.stroke(Arc { foot: branch.at(t), span, droop: 0.0 }, 0.005, 0.5, 0.85 * TWIG_COLOUR);
        }
        self.stroke(branch, 0.012, 0.65, TWIG_COLOUR);
    }

    /// A daisy or a buttercup, seen at a slant.
    fn flower(&mut self, number: u32) {
        let height = 0.35 + 0.5 * self.rng.unit();
        let arc = self.arc(height, 0.08);
        self.stroke(arc, 0.003, 0.2, GRASS_COLOUR);
        let yellow = Vec3::new(0.92, 0.8, 0.2);
        let (colour, radius) =
            if number.is_multiple_of(3) { (Vec3::new(0.8, 0.8, 0.85), 0.02) } else { (yellow, 0.008) };
        let slant = Vec2::from_angle(0.7 * self.rng.signed());
        let outline = Vec2::new(radius, radius * (0.15 + 0.5 * self.rng.unit()));
        for petal in 0..12 {
            let ends = [
                arc.at(1.0),
                arc.at(1.0) + slant.rotate(Vec2::from_angle(TAU * petal as f32 / 12.0) * outline),
            ];
            self.canvas.needle(Stroke { ends, radii: [0.003; 2], colours: [yellow, colour] }, Vec2::ZERO);
        }
    }

    /// A fern's frond: pairs of toothed pinnae, longest a third of the way up.
    fn frond(&mut self, lean: f32) {
        const PAIRS: u32 = 24;
        let arc = Arc {
            foot: Vec2::ZERO,
            span: Vec2::new(1.15 * lean, 0.97 - 2.2 * lean * lean),
            droop: lean.abs(),
        };
        let colour = Vec3::new(0.38, 0.51, 0.22) * (1.05 - 0.4 * lean.abs());
        let brush = LeafBrush::new(LeafOutline::Bipinnate);
        self.stroke(arc, 0.005, 0.7, colour * 0.8);
        for t in (3..PAIRS).map(|pair| pair as f32 / PAIRS as f32) {
            for side in [-1.25, 1.25] {
                let length = 0.23 * (1.04 - t) * (3.2 * t).min(1.0) * (0.9 + 0.2 * self.rng.unit());
                let ends = [arc.at(t), arc.at(t) + Vec2::from_angle(side).rotate(arc.heading(t)) * length];
                let colour = colour * (0.88 + 0.24 * self.rng.unit());
                brush.blade(&mut self.canvas, PaintedLeaf { ends, roll: 0.3 * side, pitch: 0.0, colour });
            }
        }
    }

    fn leafy_stems(&mut self, outline: LeafOutline, stems: u32, leaves: u32, length: f32, colour: Vec3) {
        let brush = LeafBrush::new(outline);
        for stem in 0..stems {
            let height = (0.95 - length) * (0.45 + 0.55 * self.rng.unit());
            let mut arc = self.arc(height, 0.1);
            arc.foot.x *= 0.7;
            self.stroke(arc, 0.004, 0.5, colour * 0.8);
            for leaf in 0..leaves {
                let t = 0.3 + 0.7 * (leaf + 1) as f32 / leaves as f32;
                let angle = (0.6 + 0.8 * self.rng.unit()) * if leaf % 2 == 0 { 1.0 } else { -1.0 };
                let span =
                    Vec2::from_angle(angle).rotate(arc.heading(t)) * (length * (0.7 + 0.3 * self.rng.unit()));
                let colour =
                    colour * (0.7 + 0.2 * stem as f32 / stems as f32 + 0.2 * t + 0.2 * self.rng.unit());
                let leaf = PaintedLeaf {
                    ends: [arc.at(t), arc.at(t) + span],
                    roll: self.rng.signed(),
                    pitch: 0.0,
                    colour,
                };
                if leaf.ends[1].x.abs() < 0.48 {
                    brush.paint(&mut self.canvas, leaf);
                }
            }
        }
    }
}
