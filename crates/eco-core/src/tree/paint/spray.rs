//! The texture of foliage: one leaf, or an atlas of sprays, each a twig with side shoots and leaves or needles.

use glam::{Vec2, Vec3};
use rayon::prelude::*;

use super::canvas::{Canvas, FLAT_LEAF, Stroke};
use super::leaf::{LeafBrush, PaintedLeaf};
use super::needles;
use super::shoots::{self, Branching, Shoot};
use super::spray_parts::{LEAF_BRIGHTNESS, LEAF_SHARE, NEEDLE_CARD_WIDTH, PartList, needle_card_length};
use crate::Picture;
use crate::picture::{quantise, unit_colour};
use crate::random::{Purpose, SubjectRng};
use crate::tree::Phenology;
use crate::tree::look::{LeafOutline, Look};
use crate::tree::spray_atlas::{CELL_LENGTHS, COLUMNS, LEAF_CELL, ROWS, SprayPart, SprayParts, WOOD_PATCH};

/// The shortest leaf that is painted, over the card's length. A shorter one would be a texel or two.
const MIN_LEAF_LENGTH: f32 = 0.016;

/// The length of shoot that bears leaves, in leaves.
const LEAFY_LENGTH: f32 = 5.0;

/// The sRGB colour that twigs are blended toward.
const TWIG_COLOUR: Vec3 = Vec3::new(0.245, 0.21, 0.185);

/// The colours, the normals and the parts. An atlas is `width` texels wide, and one leaf is as tall as one of its cells.
pub(super) fn paint(look: &Look, leaves: Phenology, width: u32) -> (Picture, Picture, SprayParts) {
    let side = width / COLUMNS;
    let colour = leaves.colour(look);
    if look.has_polygon_leaves() {
        // Leaves take their colour from the green part, and petals tint the white strip at its right.
        let green = |y: u32| quantise(colour * (1.08 - 0.2 * y as f32 / 64.0), 1.0);
        let colours = Picture::from_fn(64, 64, |x, y| if x < 60 { green(y) } else { [255; 4] });
        return (colours, Picture::filled(1, 1, FLAT_LEAF), SprayParts::default());
    }
    let painter = Painter { look, leaves, brush: LeafBrush::new(look.leaf_outline) };
    if !look.is_spray() {
        let canvas = painter.single(side);
        return (canvas.colours(), canvas.normals(), SprayParts::default());
    }
    let paint_cell = |cell| {
        let (canvas, parts) = if cell == usize::from(LEAF_CELL) {
            (painter.part(side), Vec::new())
        } else {
            painter.spray(cell, side)
        };
        ([canvas.colours(), canvas.normals()], parts)
    };
    let (cells, mut parts): (Vec<[Picture; 2]>, Vec<_>) =
        (0..CELL_LENGTHS.len()).into_par_iter().map(paint_cell).unzip();
    parts.truncate(LEAF_CELL.into());
    let atlas = |map: usize| {
        let mut atlas = Picture::filled(COLUMNS * side, ROWS * side, [0; 4]);
        for (run, texels) in (0..).zip(atlas.pixels_mut().chunks_mut(side as usize)) {
            let y = run / COLUMNS;
            let cell = &cells[(y / side * COLUMNS + run % COLUMNS) as usize][map];
            texels.copy_from_slice(&cell.pixels()[(y % side * side) as usize..][..side as usize]);
        }
        atlas
    };
    let has_needles = look.leaf_outline.is_needle() && !leaves.is_bare();
    let needles = has_needles.then(|| needles::of_card(look.leaf_outline, colour * LEAF_BRIGHTNESS));
    (
        atlas(0),
        atlas(1),
        SprayParts { variants: parts, needles, leaves_per_length: look.spray, layering: look.leaf_layering },
    )
}

struct Painter<'a> {
    look: &'a Look,
    leaves: Phenology,
    brush: LeafBrush,
}

impl Painter<'_> {
    fn rng(&self, cell: usize) -> SubjectRng {
        SubjectRng::new(cell as u64, Purpose::Painting, self.look.leaf_outline as u64, 0)
    }

    /// One leaf, or one short shoot of needles.
    fn single(&self, height: u32) -> Canvas {
        const NEEDLE_LENGTH: f32 = 0.17;
        let mut canvas = Canvas::upright(self.look.texture_aspect(), height);
        if self.look.leaf_outline.is_needle() {
            self.shoots(&mut canvas, &shoots::single(NEEDLE_LENGTH), NEEDLE_LENGTH, &mut self.rng(0));
        } else {
            let colour = self.leaves.colour(self.look);
            let leaf = PaintedLeaf { ends: [Vec2::ZERO, Vec2::Y * 0.99], roll: 0.15, pitch: 0.0, colour };
            self.brush.detailed().paint(&mut canvas, leaf);
        }
        canvas
    }

    fn wood_colour(&self) -> Vec3 {
        unit_colour(self.look.bark_colour).lerp(TWIG_COLOUR, 0.45 + 0.55 * self.look.twig_shade)
    }

    /// The width of the single leaf's rhombus over its length.
    fn leaf_aspect(&self) -> f32 {
        3.3 * self.brush.reach()
    }

    /// The single leaf, or length of needles, that a spray's parts show.
    fn part(&self, side: u32) -> Canvas {
        let outline = self.look.leaf_outline;
        let colour = self.leaves.colour(self.look) * LEAF_BRIGHTNESS;
        let needle = 1.0 / needle_card_length(outline);
        let mut canvas = if outline.is_needle() {
            Canvas::stretched(NEEDLE_CARD_WIDTH * needle, side, WOOD_PATCH)
        } else {
            Canvas::rhombus(self.leaf_aspect(), side)
        };
        if !self.leaves.is_bare() && outline.is_needle() {
            let shoot = shoots::single(needle)[0];
            let ends = [shoot.at(0.0), shoot.at(1.0)];
            canvas.wood(Stroke {
                ends,
                radii: [0.05 * needle, 0.035 * needle],
                colours: [1.3 * self.wood_colour(); 2],
            });
            // The needles are shared between the cards that cross, or the shoot would be a solid blade.
            let share = 1.8 / (1.0 + needles::crossed_cards(outline) as f32);
            needles::paint(&mut canvas, outline, &shoot, (needle, share), colour, &mut self.rng(0));
        } else if !self.leaves.is_bare() {
            let leaf =
                PaintedLeaf { ends: [Vec2::ZERO, Vec2::Y * LEAF_SHARE], roll: 0.15, pitch: 0.0, colour };
            self.brush.detailed().paint(&mut canvas, leaf);
        }
        canvas
            .wood_patch(if outline.is_needle() { WOOD_PATCH } else { 0.5 * WOOD_PATCH }, self.wood_colour());
        canvas
    }

    fn spray(&self, cell: usize, side: u32) -> (Canvas, Vec<SprayPart>) {
        let look = self.look;
        let leaf_length = (1.0 / (look.spray * CELL_LENGTHS[cell])).max(MIN_LEAF_LENGTH);
        // The gap between shoots, the least shoot and the margin, in leaves, and the irregularity.
        let [gap, min_length, margin, irregularity] = match look.leaf_outline {
            LeafOutline::Needles => [4.0, 3.2, 0.8, 0.75],
            LeafOutline::Comb => [4.4, 3.8, 1.0, 0.35],
            LeafOutline::Tufts => [1.5, 1.0, 0.6, 0.9],
            LeafOutline::Awls => [3.0, 2.4, 0.8, 1.2],
            LeafOutline::Rosettes => [3.8, 3.0, 0.9, 1.1],
            LeafOutline::Pinnate | LeafOutline::Bipinnate => [1.3, 0.6, 0.5, 1.0],
            LeafOutline::Lance => [2.6, 2.5, 0.3, 1.3],
            LeafOutline::Triangular => [2.2, 1.2, 0.5, 1.0],
            LeafOutline::Lobed => [1.7, 0.6, 0.5, 1.6],
            _ => [1.7, 0.75, 0.5, 1.0],
        };
        // Leaves hide the finest twigs, so those are painted only in winter.
        // A whole branch is painted more openly, or its mip levels would be one solid blot.
        let fineness = if self.leaves.is_bare() { 0.62 } else { 1.0 };
        let openness = (1.0 / look.spray_density).max(if CELL_LENGTHS[cell] > 1.0 { 1.3 } else { 0.0 });

        let rules = Branching {
            gap: openness * fineness * gap * leaf_length,
            min_length: fineness * min_length * leaf_length,
            margin: margin * leaf_length,
            angle: 0.2 + 0.65 * look.spray_spread,
            irregularity: irregularity * (0.3 + 0.7 * look.spray_spread),
        };
        let mut canvas = Canvas::rhombus(look.texture_aspect(), side);
        let mut rng = self.rng(cell);
        let shoots = shoots::lay_out(&rules, &canvas, &mut rng);
        let parts = self.shoots(&mut canvas, &shoots, leaf_length, &mut rng);
        (canvas, parts)
    }

    /// Paints the wood, and the foliage over it.
    fn shoots(
        &self,
        canvas: &mut Canvas,
        shoots: &[Shoot],
        leaf_length: f32,
        rng: &mut SubjectRng,
    ) -> Vec<SprayPart> {
        let look = self.look;
        let wood = self.wood_colour();
        for shoot in shoots {
            let steps = 2 * shoot.internodes();
            for step in 0..steps {
                let span = [step, step + 1].map(|step| step as f32 / steps as f32);
                let ends = span.map(|t| shoot.at(t));
                canvas.wood(Stroke { ends, radii: span.map(|t| shoot.radius(t)), colours: [wood; 2] });
            }
        }
        let length = leaf_length * self.leaves.size;
        let mut list = PartList::new(look, shoots, self.leaves.is_bare(), rng);
        let colour = self.leaves.colour(look);
        for (index, shoot) in shoots.iter().enumerate().rev() {
            if self.leaves.is_bare() {
                list.twig(index, 1.0, rng);
            } else if look.leaf_outline.is_needle() {
                needles::paint(canvas, look.leaf_outline, shoot, (length, 1.0), colour, rng);
                list.needles(index, length, rng);
            } else {
                list.twig(index, 1.0, rng);
                for (t, leaf) in self.leaves(canvas, shoot, leaf_length, length, rng) {
                    self.brush.paint(canvas, leaf);
                    list.leaf(
                        index,
                        t,
                        &leaf,
                        self.leaf_aspect(),
                        leaf.colour / colour.max(Vec3::splat(0.01)),
                    );
                }
            }
        }
        list.parts
    }

    /// The leaves of a shoot, each with its place on it. They have this `length`, and are spaced for their
    /// `full_length`.
    fn leaves(
        &self,
        canvas: &Canvas,
        shoot: &Shoot,
        full_length: f32,
        length: f32,
        rng: &mut SubjectRng,
    ) -> Vec<(f32, PaintedLeaf)> {
        let mut leaves = Vec::new();
        // The distance between leaves, in leaves, and their angle to the shoot. Oak's are bunched at the tip.
        let (spacing, angle, leafy_length) = match self.look.leaf_outline {
            LeafOutline::Lance => (0.32, 0.5, 4.0 * LEAFY_LENGTH),
            LeafOutline::Lobed => (0.24, 1.15, 0.4 * LEAFY_LENGTH),
            LeafOutline::Pinnate | LeafOutline::Bipinnate => (0.3, 1.0, 0.3 * LEAFY_LENGTH),
            LeafOutline::Palmate | LeafOutline::Heart => (0.42, 1.05, LEAFY_LENGTH),
            LeafOutline::Triangular => (0.6, 0.9, 2.0 * LEAFY_LENGTH),
            _ => (0.44, 0.9, LEAFY_LENGTH),
        };
        let spacing = spacing / self.look.spray_density.sqrt();
        let count = (shoot.length().min(leafy_length * full_length) / (spacing * full_length)).ceil() as u32;
        let is_autumn = self.leaves.turned > 0.5;
        for from_tip in (0..count).rev() {
            let t = 1.0 - from_tip as f32 * spacing * full_length / shoot.length();
            let side = if from_tip == 0 { 0.0 } else { (from_tip % 2) as f32 * 2.0 - 1.0 };
            let heading = Vec2::from_angle(side * angle + 0.35 * rng.signed()).rotate(shoot.heading(t));
            let pitch = 0.7 * rng.signed() + 0.3 * shoot.variation.y;
            let length = length * (0.5 + 0.65 * rng.unit().sqrt()) * (1.0 - 0.15 * pitch * pitch);
            let roll = rng.signed();
            let hue = (rng.signed() + shoot.variation.y) * if is_autumn { -0.09 } else { 0.035 };
            let hue_shift = if is_autumn { Vec3::new(-0.2, 1.0, 0.3) } else { Vec3::new(1.0, 0.2, -1.0) };
            let brightness = 1.03 + 0.13 * rng.signed() + 0.12 * shoot.variation.x + 0.1 * pitch;
            let colour = self.leaves.colour(self.look) * brightness * (1.0 + hue * hue_shift);
            let has_fallen = rng.unit() < self.leaves.fallen;
            let ends = [shoot.at(t), shoot.at(t) + heading * length];
            if !has_fallen
                && canvas.contains_disc(ends[1], 0.0)
                && canvas.contains_disc(ends[0].lerp(ends[1], 0.56), length * self.brush.reach())
            {
                leaves.push((t, PaintedLeaf { ends, roll, pitch, colour }));
            }
        }
        leaves
    }
}
