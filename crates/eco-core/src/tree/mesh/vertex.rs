//! Vertices and cards, packed as `shaders/tree.wgsl` reads them.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec3A, Vec4};
use wide::{f32x4, i16x8, i32x4, u8x16};

use super::sway::Sway;
use crate::tree::Segment;

/// Eight numbers, rounded and held to the range of an `i16`.
fn shorts(first: Vec4, second: Vec4) -> i16x8 {
    let whole: [i32x4; 2] = [first, second].map(|four| f32x4::from(four.to_array()).fast_round_int());
    i16x8::from_i32x8_saturate(bytemuck::cast(whole))
}

/// Four numbers from −1 to 1, where 127 is 1.
fn signed_bytes(value: Vec4) -> [i8; 4] {
    let wrapped = shorts(value * 127.0, Vec4::ZERO) & i16x8::splat(255);
    bytemuck::cast::<_, [[i8; 4]; 4]>(u8x16::narrow_i16x8(wrapped, wrapped))[0]
}

/// What a vertex takes from the place on the tree that it belongs to.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub(super) struct Anchor {
    /// [`Sway::swing`], where 32767 is 1.
    swing: [i16; 4],
    /// A linear tint, and in alpha the share of the sky that reaches the place.
    tint: [u8; 4],
    /// [`Sway::lean`], where 255 is 1; 1 on foliage and 0 on wood; g; w.
    lean_and_orders: [u8; 4],
}

impl Anchor {
    #[inline]
    pub(super) fn new(segment: &Segment, sway: Sway, tint: Vec3A, openness: f32, is_foliage: bool) -> Self {
        let orders = Vec4::new(sway.lean * 255.0, f32::from(is_foliage), segment.g as f32, segment.w as f32);
        let bytes = shorts(tint.extend(openness) * 255.0, orders);
        let [tint, lean_and_orders, ..]: [[u8; 4]; 4] = bytemuck::cast(u8x16::narrow_i16x8(bytes, bytes));
        Self {
            swing: bytemuck::cast::<_, [[i16; 4]; 2]>(shorts(sway.swing * 32767.0, Vec4::ZERO))[0],
            tint,
            lean_and_orders,
        }
    }
}

/// A corner of a triangle.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub struct Vertex {
    position: [f32; 3],
    pub(super) uv: [f32; 2],
    /// The normal, and in w how much the vertex flutters; 127 is 1.
    normal: [i8; 4],
    anchor: Anchor,
}

impl Vertex {
    #[inline]
    pub(super) fn new(position: Vec3A, normal: Vec3A, uv: [f32; 2], flutter: f32, anchor: Anchor) -> Self {
        Self { position: position.to_array(), uv, normal: signed_bytes(normal.extend(flutter)), anchor }
    }

    /// Where it is, in metres from the foot of the trunk.
    pub fn position(&self) -> Vec3 {
        self.position.into()
    }

    /// Its unit normal. On foliage this points out of the crown more than out of the card.
    pub fn normal(&self) -> Vec3 {
        Vec4::from(self.normal.map(f32::from)).truncate().normalize_or(Vec3::Y)
    }

    /// Its place in the texture, from the top left corner.
    pub fn uv(&self) -> [f32; 2] {
        self.uv
    }

    /// The linear colour that multiplies the texture, with the shade of the crown's inside baked in.
    pub fn shaded_tint(&self) -> Vec3 {
        let tint = Vec4::from(self.anchor.tint.map(f32::from)) / 255.0;
        tint.truncate() * (0.55 + 0.45 * tint.w)
    }

    /// How far it follows the wind, each in 0–1: the whole tree's lean, the limbs' swing, the twigs'
    /// swing and the leaves' flutter.
    pub fn wind_weights(&self) -> [f32; 4] {
        let swing = Vec4::from(self.anchor.swing.map(f32::from)) / 32767.0;
        let lean = f32::from(self.anchor.lean_and_orders[0]) / 255.0;
        [lean, swing.x.hypot(swing.y), swing.z.hypot(swing.w), f32::from(self.normal[3]) / 127.0]
            .map(|weight| weight.min(1.0))
    }
}

/// What a card is cut to.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cut {
    /// All of it, with the leaf texture over it.
    Picture = 0,
    /// A kite of the texture's plain colour.
    Kite = 1,
    /// The half at its stalk's left corner, likewise. It does not flutter, which would tear it from its neighbours.
    Triangle = 2,
}

/// One piece of foliage: a parallelogram that the GPU makes four vertices of. It takes a quarter of their
/// memory, which is what lets a tree of many leaves follow a drag.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[doc(hidden)]
pub struct Card {
    centre: [f32; 3],
    /// The length that 32767 stands for in `sides`.
    unit_m: f32,
    /// The side from left to right, and the side from stalk to tip.
    sides: [i16; 6],
    /// Half of the normal in its middle, where 127 is 1; and its [`Cut`], plus 4 for a petal.
    normal: [i8; 4],
    anchor: Anchor,
}

impl Card {
    /// The corners of its two triangles, of which a triangular card has only the first.
    pub const INDICES: [u32; 6] = [0, 1, 2, 2, 1, 3];

    /// `normal` may be up to 2 long. A petal takes its colour from its tint alone.
    #[inline]
    pub(super) fn new(
        centre: Vec3A,
        [across, along]: [Vec3A; 2],
        normal: Vec3A,
        cut: Cut,
        is_petal: bool,
        anchor: Anchor,
    ) -> Self {
        let unit_m = across.abs().max(along.abs()).max(Vec3A::splat(1e-12)).max_element();
        let [a, b, c, _, d, e, f, _] =
            shorts((across * (32767.0 / unit_m)).extend(0.0), (along * (32767.0 / unit_m)).extend(0.0))
                .to_array();
        let [x, y, z, _] = signed_bytes((normal * 0.5).extend(0.0));
        Self {
            centre: centre.to_array(),
            unit_m,
            sides: [a, b, c, d, e, f],
            normal: [x, y, z, cut as i8 + 4 * i8::from(is_petal)],
            anchor,
        }
    }

    fn is(&self, cut: Cut) -> bool {
        self.normal[3] & 3 == cut as i8
    }

    pub(super) fn triangles(&self) -> usize {
        2 - usize::from(self.is(Cut::Triangle))
    }

    fn sides(&self) -> [Vec3A; 2] {
        [0, 3].map(|first| {
            Vec3A::from_array([0, 1, 2].map(|axis| f32::from(self.sides[first + axis])))
                * (self.unit_m / 32767.0)
        })
    }

    /// The box round it.
    pub(super) fn bounds(&self) -> (Vec3A, Vec3A) {
        let ([across, along], centre) = (self.sides(), Vec3A::from_array(self.centre));
        let half = (across.abs() + along.abs()) / 2.0;
        (centre - half, centre + half)
    }

    /// Its vertices. `card_vertex` in `shaders/tree.wgsl` makes the same.
    pub fn corners(&self) -> [Vertex; 4] {
        let ([across, along], normal) =
            (self.sides(), Vec3A::from_array([0, 1, 2].map(|axis| f32::from(self.normal[axis]))) / 63.5);
        let spots = match () {
            _ if self.is(Cut::Kite) => [[0.5, 1.0], [1.0, 0.55], [0.0, 0.55], [0.5, 0.0]],
            _ if self.is(Cut::Triangle) => [[0.0, 1.0], [1.0, 1.0], [0.0, 0.0], [0.0, 0.0]],
            _ => [[0.0, 1.0], [1.0, 1.0], [0.0, 0.0], [1.0, 0.0]],
        };
        let (is_loose, plain_u) =
            (f32::from(!self.is(Cut::Triangle)), if self.normal[3] >= 4 { 0.985 } else { 0.4 });
        spots.map(Vec2::from).map(|spot| {
            let offset = across * (spot.x - 0.5) + along * (0.5 - spot.y);
            let normal = (normal + offset * (0.35 * is_loose / self.unit_m)).normalize_or(Vec3A::Y);
            let uv = if self.is(Cut::Picture) {
                spot
            } else {
                Vec2::new(plain_u, 0.5 + (spot.y - 0.5) * is_loose)
            };
            Vertex::new(
                Vec3A::from_array(self.centre) + offset,
                normal,
                uv.into(),
                (1.0 - spot.y) * is_loose,
                self.anchor,
            )
        })
    }
}
