//! An anti-aliased signed-distance rasteriser for leaf cards. It paints colours and normals.

use std::f32::consts::FRAC_1_SQRT_2;

use glam::{Affine2, Mat2, Vec2, Vec3, Vec4};

use crate::Picture;
use crate::picture::quantise;

/// The least radius of a stroke, in texels. A thinner one would fail the alpha test.
const MIN_RADIUS_TEXELS: f32 = 0.5;

/// What a shape paints at one point.
pub(super) struct Sample {
    /// sRGB.
    pub colour: Vec3,
    /// The normal's x and y over its z.
    pub tilt: Vec2,
    /// The distance to the shape's edge, positive inside.
    pub inside: f32,
}

/// How a shape lies on what is under it.
#[derive(Clone, Copy)]
pub(super) struct Layer {
    /// A leaf is glossy and translucent, and wood is not.
    pub is_leaf: bool,
    /// The width of the contact shadow round it.
    pub shadow: f32,
}

/// A line that tapers, and changes colour, from its first end to its second.
pub(super) struct Stroke {
    pub ends: [Vec2; 2],
    pub radii: [f32; 2],
    pub colours: [Vec3; 2],
}

/// A card, measured in its own length: x from its middle, and y up from its stalk.
pub(super) struct Canvas {
    width: u32,
    height: u32,
    aspect: f32,
    is_rhombus: bool,
    /// With rows counted from the bottom.
    texel_from_card: Affine2,
    /// Both are premultiplied by alpha. A surface is a tilt, and 1 on a leaf.
    colours: Vec<Vec4>,
    surfaces: Vec<Vec3>,
}

impl Canvas {
    /// A rectangle, with its stalk at the middle of the lower edge.
    pub(super) fn upright(aspect: f32, height: u32) -> Self {
        let width = ((height as f32 * aspect) as u32).next_multiple_of(16).max(16);
        let stalk = Vec2::new(width as f32 / 2.0, 0.0);
        let texel_from_card = Affine2::from_scale_angle_translation(Vec2::splat(height as f32), 0.0, stalk);
        Self::new(width, height, width as f32 / height as f32, false, texel_from_card)
    }

    /// A rectangle that is stretched over a square, but for a `margin` at its left, as a share of its side.
    pub(super) fn stretched(aspect: f32, side: u32, margin: f32) -> Self {
        let scale = Vec2::new((1.0 - margin) / aspect, 1.0) * side as f32;
        let stalk = Vec2::new((1.0 + margin) / 2.0 * side as f32, 0.0);
        Self::new(side, side, aspect, false, Affine2::from_scale_angle_translation(scale, 0.0, stalk))
    }

    /// A rhombus that fills a square, with its stalk at the lower left corner.
    pub(super) fn rhombus(aspect: f32, side: u32) -> Self {
        let axes = Mat2::from_cols(Vec2::new(1.0, -1.0) / aspect, Vec2::ONE) * side as f32;
        Self::new(side, side, aspect, true, Affine2::from_mat2(axes))
    }

    fn new(width: u32, height: u32, aspect: f32, is_rhombus: bool, texel_from_card: Affine2) -> Self {
        let texels = (width * height) as usize;
        let colours = vec![Vec4::ZERO; texels];
        let surfaces = vec![Vec3::ZERO; texels];
        Self { width, height, aspect, is_rhombus, texel_from_card, colours, surfaces }
    }

    /// Its width over its length.
    pub(super) fn aspect(&self) -> f32 {
        self.aspect
    }

    /// Whether a disc lies wholly on the card.
    pub(super) fn contains_disc(&self, centre: Vec2, radius: f32) -> bool {
        if !self.is_rhombus {
            return centre.x.abs() + radius < 0.5 * self.aspect
                && centre.y + radius < 1.0
                && centre.y > radius * 0.9;
        }
        let from_edge = (0.5 - (centre.y - 0.5).abs()) * self.aspect - centre.x.abs();
        from_edge > radius * (1.0 + self.aspect * self.aspect).sqrt()
    }

    /// The texels in a unit of length, across the card.
    fn scale(&self) -> f32 {
        self.texel_from_card.matrix2.x_axis.length().max(self.texel_from_card.matrix2.y_axis.length())
    }

    /// Paints a shape that lies within `margin` of the line between `ends`.
    pub(super) fn paint(
        &mut self,
        ends: [Vec2; 2],
        margin: f32,
        layer: Layer,
        shape: impl Fn(Vec2) -> Sample,
    ) {
        const SHADOW_DARKNESS: f32 = 0.3;
        let scale = self.scale();
        let [a, b] = ends.map(|end| self.texel_from_card.transform_point2(end));
        let rows = [0, 1].map(|row| self.texel_from_card.matrix2.row(row).length());
        let margin = (margin + layer.shadow) * Vec2::from(rows);
        let low = (a.min(b) - margin - 0.5).as_uvec2();
        let high = (a.max(b) + margin + 1.5).as_uvec2();
        let card_from_texel = self.texel_from_card.inverse();
        for y in low.y..high.y.min(self.height) {
            for x in low.x..high.x.min(self.width) {
                let sample = shape(card_from_texel.transform_point2(Vec2::new(x as f32, y as f32) + 0.5));
                let index = ((self.height - 1 - y) * self.width + x) as usize;
                let cover = (sample.inside * scale + 0.5).min(1.0);
                if sample.inside > -layer.shadow && cover < 1.0 && layer.shadow > 0.0 {
                    let light = 1.0 - SHADOW_DARKNESS * (1.0 + sample.inside / layer.shadow).min(1.0);
                    self.colours[index] *= Vec3::splat(light).extend(1.0);
                }
                if cover > 0.0 {
                    self.colours[index] = self.colours[index].lerp(sample.colour.extend(1.0), cover);
                    let surface = sample.tilt.extend(f32::from(layer.is_leaf));
                    self.surfaces[index] = self.surfaces[index].lerp(surface, cover);
                }
            }
        }
    }

    /// Fills the lower left corner, to this share of the width, with plain wood.
    pub(super) fn wood_patch(&mut self, share: f32, colour: Vec3) {
        let side = ((share * self.width as f32) as usize).max(1);
        let width = self.width as usize;
        for (colours, surfaces) in
            self.colours.rchunks_mut(width).zip(self.surfaces.rchunks_mut(width)).take(side)
        {
            colours[..side].fill(colour.extend(1.0));
            surfaces[..side].fill(Vec3::ZERO);
        }
    }

    /// Paints a stroke of wood, which is shaded as a cylinder.
    pub(super) fn wood(&mut self, stroke: Stroke) {
        self.stroke(stroke, Layer { is_leaf: false, shadow: 0.0 }, Vec2::ZERO);
    }

    /// Paints a needle, or a blade of grass.
    pub(super) fn needle(&mut self, stroke: Stroke, tilt: Vec2) {
        self.stroke(stroke, Layer { is_leaf: true, shadow: 0.0 }, tilt);
    }

    fn stroke(&mut self, Stroke { ends, radii, colours }: Stroke, layer: Layer, tilt: Vec2) {
        const ROUNDNESS: f32 = 0.6;
        let radii = radii.map(|radius| radius.max(MIN_RADIUS_TEXELS / self.scale()));
        let span = ends[1] - ends[0];
        let per_span = span / span.length_squared().max(1e-9);
        self.paint(ends, radii[0].max(radii[1]), layer, |point| {
            let t = (point - ends[0]).dot(per_span).clamp(0.0, 1.0);
            let offset = point - ends[0] - span * t;
            let radius = radii[0] + (radii[1] - radii[0]) * t;
            Sample {
                colour: colours[0].lerp(colours[1], t),
                tilt: tilt + offset * (ROUNDNESS / radius),
                inside: radius - offset.length(),
            }
        });
    }

    pub(super) fn colours(&self) -> Picture {
        Picture::from_fn(self.width, self.height, |x, y| {
            let texel = self.colours[(y * self.width + x) as usize];
            quantise(texel.truncate() / texel.w.max(1e-4), texel.w)
        })
    }

    /// Tangent-space normals, whose alpha is 0 on wood.
    pub(super) fn normals(&self) -> Picture {
        let rotation = if self.is_rhombus { Vec2::new(FRAC_1_SQRT_2, -FRAC_1_SQRT_2) } else { Vec2::X };
        Picture::from_fn(self.width, self.height, |x, y| {
            let index = (y * self.width + x) as usize;
            let alpha = self.colours[index].w;
            if alpha == 0.0 {
                return FLAT_LEAF;
            }
            let surface = self.surfaces[index] / alpha;
            quantise(rotation.rotate(surface.truncate()).extend(1.0).normalize() * 0.5 + 0.5, surface.z)
        })
    }
}

/// A texel of a normal map, on a leaf that has no relief.
pub(super) const FLAT_LEAF: [u8; 4] = [128, 128, 255, 255];
