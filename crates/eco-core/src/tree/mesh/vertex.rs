//! The vertex and instance formats, packed as `shaders/tree.wgsl` reads them.

use bytemuck::{Pod, Zeroable};
use glam::{Mat3, Vec2, Vec3, Vec3A, Vec4};
use wide::{f32x4, i16x8, i32x4, u8x16};

use super::wind::Sway;
use crate::tree::skeleton::Segment;
use crate::tree::spray_atlas::{self, LEAF_CELL, WOOD_PATCH};

/// The integers that stand for 1 in the GPU's normalised formats.
const SNORM8_ONE: f32 = 127.0;
const UNORM8_ONE: f32 = 255.0;
const SNORM16_ONE: f32 = 32767.0;

/// The brightness of an exported vertex that sees no sky: on wood, and on foliage.
const OCCLUDED_BRIGHTNESS: [f32; 2] = [0.85, 0.7];

/// A card's flags hold its shape in two bits, a bit that marks a petal, a spray's cell of the atlas in three, and a
/// bit that marks a deep fold. On a quad, the petal's bit marks needles and the fold's a twig.
const SHAPE_MASK: i8 = 3;
const PETAL_FLAG: i8 = 4;
const CELL_SHIFT: i8 = 3;
const DEEP_FOLD_FLAG: i8 = 64;

/// How much a single leaf of a spray flutters, where a whole card has 1.
const PART_FLUTTER: f32 = 0.25;

/// How far a spray's side corners lie below its midrib, over its width: for a shallow fold, and for a deep one.
const FOLDS: [f32; 2] = [0.2, 0.36];

/// The texture's u at which an untextured card finds its colour: the leaf's green, or white for a petal.
const LEAF_U: f32 = 0.4;
const PETAL_U: f32 = 0.985;

/// How far a card's normals tilt outward at its edges, so that it shades as a curved surface.
const NORMAL_SPREAD: f32 = 0.35;

/// Eight numbers, rounded and saturated to `i16`.
fn pack_i16(first: Vec4, second: Vec4) -> i16x8 {
    let rounded: [i32x4; 2] = [first, second].map(|lanes| f32x4::from(lanes.to_array()).fast_round_int());
    i16x8::from_i32x8_saturate(bytemuck::cast(rounded))
}

/// Four numbers from −1 to 1, as snorm8.
fn pack_snorm8(value: Vec4) -> [i8; 4] {
    let wrapped = pack_i16(value * SNORM8_ONE, Vec4::ZERO) & i16x8::splat(255);
    bytemuck::cast::<_, [[i8; 4]; 4]>(u8x16::narrow_i16x8(wrapped, wrapped))[0]
}

/// The vertex attributes that a whole ring or card shares: wind weights, tint, ambient occlusion and branch
/// orders.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub(super) struct SharedAttributes {
    /// [`Sway::swing`], as snorm16.
    pub swing: [i16; 4],
    /// A linear tint, and in alpha the ambient occlusion term: the fraction of the sky that is visible.
    pub tint: [u8; 4],
    /// [`Sway::lean`], as unorm8; 1 on foliage and 0 on wood; g; w.
    pub lean_and_orders: [u8; 4],
}

impl SharedAttributes {
    #[inline]
    pub(super) fn new(
        segment: &Segment,
        sway: Sway,
        tint: Vec3A,
        sky_visibility: f32,
        is_foliage: bool,
    ) -> Self {
        let orders =
            Vec4::new(sway.lean * UNORM8_ONE, f32::from(is_foliage), segment.g as f32, segment.w as f32);
        let bytes = pack_i16(tint.extend(sky_visibility) * UNORM8_ONE, orders);
        let [tint, lean_and_orders, ..]: [[u8; 4]; 4] = bytemuck::cast(u8x16::narrow_i16x8(bytes, bytes));
        Self {
            swing: bytemuck::cast::<_, [[i16; 4]; 2]>(pack_i16(sway.swing * SNORM16_ONE, Vec4::ZERO))[0],
            tint,
            lean_and_orders,
        }
    }

    /// Unshaded, and still in the wind.
    pub(super) const PLAIN: Self = Self { swing: [0; 4], tint: [u8::MAX; 4], lean_and_orders: [0; 4] };

    /// These attributes with the tint multiplied by `factor`.
    pub(super) fn tinted(mut self, factor: Vec3A) -> Self {
        for (channel, factor) in self.tint.iter_mut().zip(factor.to_array()) {
            *channel = (f32::from(*channel) * factor + 0.5) as u8;
        }
        self
    }
}

/// A corner of a triangle.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct Vertex {
    pub(super) position: [f32; 3],
    pub(super) uv: [f32; 2],
    /// The normal, as snorm8. Its w is the weight of leaf flutter if positive, and minus the share of old bark if
    /// negative.
    normal: [i8; 4],
    pub(super) attributes: SharedAttributes,
}

impl Vertex {
    #[inline]
    pub(super) fn new(
        position: Vec3A,
        normal: Vec3A,
        uv: [f32; 2],
        flutter: f32,
        attributes: SharedAttributes,
    ) -> Self {
        Self { position: position.to_array(), uv, normal: pack_snorm8(normal.extend(flutter)), attributes }
    }

    /// A vertex that has no tint, and that the wind does not move.
    pub(crate) fn plain(position: Vec3, normal: Vec3, uv: Vec2) -> Self {
        Self::new(position.into(), normal.into(), uv.into(), 0.0, SharedAttributes::PLAIN)
    }

    /// This vertex of wood with a share, in 0–1, of old bark.
    pub(super) fn with_old_bark(mut self, share: f32) -> Self {
        self.normal[3] = (-SNORM8_ONE * share) as i8;
        self
    }

    /// This vertex of foliage for a renderer that lets no light through leaves. Its normal is raised to level, so
    /// that the underside of a crown is lit from the sides, and its tint is brighter.
    pub(super) fn lit_from_below(mut self) -> Self {
        const BRIGHTENING: f32 = 1.2;
        let normal = self.normal();
        let raised = normal.with_y(normal.y.max(0.0)).normalize_or(normal);
        self.normal[..3].copy_from_slice(&pack_snorm8(raised.extend(0.0))[..3]);
        self.attributes = self.attributes.tinted(Vec3A::splat(BRIGHTENING));
        self
    }

    pub(super) fn old_bark(&self) -> f32 {
        (-f32::from(self.normal[3]) / SNORM8_ONE).max(0.0)
    }

    /// Whether its Gravelius order is 0.
    pub(super) fn is_trunk(&self) -> bool {
        self.attributes.lean_and_orders[2] == 0
    }

    /// Where it is, in metres from the foot of the trunk.
    pub fn position(&self) -> Vec3 {
        self.position.into()
    }

    /// Its unit normal. On foliage this points out of the crown more than out of the card.
    pub fn normal(&self) -> Vec3 {
        Vec4::from(self.normal.map(f32::from)).truncate().normalize_or(Vec3::Y)
    }

    /// Its texture coordinates, from the top left corner.
    pub fn uv(&self) -> [f32; 2] {
        self.uv
    }

    /// The linear colour that multiplies the texture, with ambient occlusion baked in.
    pub fn shaded_tint(&self) -> Vec3 {
        let tint = Vec4::from(self.attributes.tint.map(f32::from)) / UNORM8_ONE;
        let occluded = OCCLUDED_BRIGHTNESS[usize::from(self.attributes.lean_and_orders[1] > 0)];
        tint.truncate() * (occluded + (1.0 - occluded) * (1.6 * tint.w).min(1.0))
    }

    /// How far it follows the wind, each in 0–1: the whole tree's lean, the limbs' swing, the twigs'
    /// swing and the leaves' flutter.
    pub fn wind_weights(&self) -> [f32; 4] {
        let swing = Vec4::from(self.attributes.swing.map(f32::from)) / SNORM16_ONE;
        let lean = f32::from(self.attributes.lean_and_orders[0]) / UNORM8_ONE;
        [lean, swing.x.hypot(swing.y), swing.z.hypot(swing.w), f32::from(self.normal[3]) / SNORM8_ONE]
            .map(|weight| weight.clamp(0.0, 1.0))
    }
}

/// The geometry of a card.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum CardShape {
    /// The whole quad, with the leaf texture.
    Quad,
    /// A kite of the texture's plain colour. A petal takes its colour from its tint alone.
    Kite { is_petal: bool },
    /// The half of the quad at its lower left corner, in the plain colour. It does not flutter, which would
    /// tear it from its neighbours.
    Triangle { is_petal: bool },
    /// A rhombus with a cell of the atlas of sprays. It is folded along its midrib, so one half shows when the other
    /// is seen edge-on.
    Spray { cell: u8, is_deep: bool },
    /// A quad with the atlas's single shoot of needles.
    Needles,
    /// A quad of the atlas's plain wood.
    Twig,
}

impl CardShape {
    #[inline]
    fn to_flags(self) -> i8 {
        match self {
            Self::Quad => 0,
            Self::Needles => PETAL_FLAG,
            Self::Twig => DEEP_FOLD_FLAG,
            Self::Kite { is_petal } => 1 + PETAL_FLAG * i8::from(is_petal),
            Self::Triangle { is_petal } => 2 + PETAL_FLAG * i8::from(is_petal),
            Self::Spray { cell, is_deep } => {
                3 + ((cell as i8) << CELL_SHIFT) + DEEP_FOLD_FLAG * i8::from(is_deep)
            }
        }
    }

    #[inline]
    fn from_flags(flags: i8) -> Self {
        let is_petal = flags & PETAL_FLAG != 0;
        match flags & SHAPE_MASK {
            0 if is_petal => Self::Needles,
            0 if flags == DEEP_FOLD_FLAG => Self::Twig,
            0 => Self::Quad,
            1 => Self::Kite { is_petal },
            2 => Self::Triangle { is_petal },
            _ => Self::Spray { cell: (flags >> CELL_SHIFT) as u8 & 7, is_deep: flags & DEEP_FOLD_FLAG != 0 },
        }
    }
}

/// From a spray's midrib to the line between its side corners.
#[inline]
pub(super) fn fold([across, along]: [Vec3A; 2], is_deep: bool) -> Vec3A {
    along.normalize_or_zero().cross(across) * FOLDS[usize::from(is_deep)]
}

/// One instance of foliage: a parallelogram that the vertex shader expands to four vertices. It takes a
/// quarter of their memory, which keeps editing interactive for trees with many leaves.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[doc(hidden)]
pub struct Card {
    pub(super) centre: [f32; 3],
    /// The length that 32767 stands for in `sides`.
    pub(super) unit_m: f32,
    /// The side from left to right, and the side from stalk to tip.
    sides: [i16; 6],
    /// Half of the normal at its centre, as snorm8; and its [`CardShape`], as flags.
    normal: [i8; 4],
    attributes: SharedAttributes,
}

impl Card {
    /// The corners of its two triangles, of which a triangular card has only the first.
    pub const INDICES: [u32; 6] = [0, 1, 2, 2, 1, 3];

    /// `normal` may be up to 2 long.
    #[inline]
    pub(super) fn new(
        centre: Vec3A,
        [across, along]: [Vec3A; 2],
        normal: Vec3A,
        shape: CardShape,
        attributes: SharedAttributes,
    ) -> Self {
        let unit_m = across.abs().max(along.abs()).max(Vec3A::splat(1e-12)).max_element();
        let [a, b, c, _, d, e, f, _] = pack_i16(
            (across * (SNORM16_ONE / unit_m)).extend(0.0),
            (along * (SNORM16_ONE / unit_m)).extend(0.0),
        )
        .to_array();
        let [x, y, z, _] = pack_snorm8((normal * 0.5).extend(0.0));
        Self {
            centre: centre.to_array(),
            unit_m,
            sides: [a, b, c, d, e, f],
            normal: [x, y, z, shape.to_flags()],
            attributes,
        }
    }

    /// A card that shares this one's normal and wind weights, and has its tint multiplied by `tint`.
    pub(super) fn part(&self, centre: Vec3A, sides: [Vec3A; 2], shape: CardShape, tint: Vec3A) -> Self {
        let mut part = Self::new(centre, sides, Vec3A::ZERO, shape, self.attributes.tinted(tint));
        part.normal[..3].copy_from_slice(&self.normal[..3]);
        part
    }

    /// The direction of its shading normal, which points out of the crown.
    pub(super) fn outward(&self) -> Vec3A {
        Vec3A::from_array([0, 1, 2].map(|axis| f32::from(self.normal[axis]))).normalize_or_zero()
    }

    /// The fraction of the sky that its crown leaves visible.
    pub fn sky_visibility(&self) -> f32 {
        f32::from(self.attributes.tint[3]) / UNORM8_ONE
    }

    /// The area of the parallelogram round it.
    pub fn area_m2(&self) -> f32 {
        let [across, along] = self.sides();
        across.cross(along).length()
    }

    /// The axes of the organ that this card is an instance of.
    pub(super) fn axes(&self) -> Mat3 {
        let [across, along] = self.sides().map(Vec3::from);
        Mat3::from_cols(across, along, across.cross(along.normalize_or_zero()))
    }

    /// A vertex of an organ's prototype in this instance.
    pub(super) fn place(&self, vertex: &Vertex) -> Vertex {
        let axes = self.axes();
        let position = Vec3::from(self.centre) + axes * vertex.position();
        let normal = (axes * vertex.normal()).normalize_or(Vec3::Y);
        Vertex::new(position.into(), normal.into(), vertex.uv, 0.0, self.attributes)
    }

    pub(super) fn shape(&self) -> CardShape {
        CardShape::from_flags(self.normal[3])
    }

    pub(super) fn triangles(&self) -> usize {
        2 - usize::from(matches!(self.shape(), CardShape::Triangle { .. }))
    }

    pub(super) fn sides(&self) -> [Vec3A; 2] {
        [0, 3].map(|first| {
            Vec3A::from_array([0, 1, 2].map(|axis| f32::from(self.sides[first + axis])))
                * (self.unit_m / SNORM16_ONE)
        })
    }

    /// Its axis-aligned bounding box.
    pub fn bounds(&self) -> (Vec3A, Vec3A) {
        let [across, along] = self.sides();
        let centre = Vec3A::from_array(self.centre);
        if let CardShape::Spray { is_deep, .. } = self.shape() {
            let sides = centre + fold([across, along], is_deep);
            let [across, along] = [across, along].map(|side| side.abs() / 2.0);
            return ((centre - along).min(sides - across), (centre + along).max(sides + across));
        }
        let half = (across.abs() + along.abs()) / 2.0;
        (centre - half, centre + half)
    }

    /// Its vertices. `card_vertex` in `shaders/foliage.wgsl` makes the same. Those of a spray are its left corner, its
    /// stalk, its tip and its right corner.
    pub fn corners(&self) -> [Vertex; 4] {
        let [across, along] = self.sides();
        let normal =
            Vec3A::from_array([0, 1, 2].map(|axis| f32::from(self.normal[axis]))) / (SNORM8_ONE / 2.0);
        let shape = self.shape();
        let corners = match shape {
            CardShape::Quad | CardShape::Needles | CardShape::Twig => {
                [[0.0, 1.0], [1.0, 1.0], [0.0, 0.0], [1.0, 0.0]]
            }
            CardShape::Kite { .. } => [[0.5, 1.0], [1.0, 0.55], [0.0, 0.55], [0.5, 0.0]],
            CardShape::Triangle { .. } => [[0.0, 1.0], [1.0, 1.0], [0.0, 0.0], [0.0, 0.0]],
            CardShape::Spray { .. } => [[0.0, 0.5], [0.5, 1.0], [0.5, 0.0], [1.0, 0.5]],
        };
        let is_whole = f32::from(self.triangles() == 2);
        let flutter = match shape {
            CardShape::Triangle { .. } | CardShape::Needles | CardShape::Twig => 0.0,
            CardShape::Spray { cell: LEAF_CELL, .. } => PART_FLUTTER,
            _ => 1.0,
        };
        corners.map(Vec2::from).map(|corner| {
            let mut offset = across * (corner.x - 0.5) + along * (0.5 - corner.y);
            let uv = match shape {
                CardShape::Quad => corner,
                CardShape::Needles => {
                    spray_atlas::uv(LEAF_CELL, corner.with_x(WOOD_PATCH + (1.0 - WOOD_PATCH) * corner.x))
                }
                CardShape::Twig => {
                    spray_atlas::uv(LEAF_CELL, Vec2::new(0.25 * WOOD_PATCH, 1.0 - 0.25 * WOOD_PATCH))
                }
                CardShape::Kite { is_petal } | CardShape::Triangle { is_petal } => {
                    Vec2::new(if is_petal { PETAL_U } else { LEAF_U }, 0.5 + (corner.y - 0.5) * is_whole)
                }
                CardShape::Spray { cell, is_deep } => {
                    offset += fold([across, along], is_deep) * (2.0 * corner.x - 1.0).abs();
                    spray_atlas::uv(cell, Vec2::new(corner.x - corner.y + 0.5, corner.x + corner.y - 0.5))
                }
            };
            let normal = (normal + offset * (NORMAL_SPREAD * is_whole / self.unit_m)).normalize_or(Vec3A::Y);
            Vertex::new(
                Vec3A::from_array(self.centre) + offset,
                normal,
                uv.into(),
                (1.0 - corner.y) * flutter,
                self.attributes,
            )
        })
    }
}
