//! The layout of the texture atlas of sprays, which the painter and the mesher share.
//!
//! A spray is a rhombus, and lies along the diagonal of a square cell: its stalk is at the lower left corner, and its
//! tip at the upper right. The later cells hold whole branches, with which a coarse mesh keeps its leaves small.
//! One cell holds a single leaf or shoot of needles, from which a spray is built in three dimensions for close views.

use glam::{Vec2, Vec3};

/// These must match `shaders/foliage.wgsl`.
pub(super) const COLUMNS: u32 = 4;
pub(super) const ROWS: u32 = 2;

/// The length of what each cell shows, in sprays.
pub(super) const CELL_LENGTHS: [f32; (COLUMNS * ROWS) as usize] = [1.0, 1.0, 1.0, 0.0, 2.0, 2.0, 4.0, 4.0];

/// The cell of the single leaf. Those before it hold the variants of the spray.
pub(super) const LEAF_CELL: u8 = 3;

/// That cell has plain wood at its lower left corner, this share of its side wide. A shoot of needles is painted
/// upright to the right of it.
pub(super) const WOOD_PATCH: f32 = 0.03;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum PartKind {
    Leaf,
    Needles,
    Twig,
}

/// One card of a spray that is built in three dimensions. Its x is in the spray's widths, and its y and z are in its
/// lengths: y from stalk to tip, and z out of its upper side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct SprayPart {
    pub kind: PartKind,
    pub base: Vec3,
    pub across: Vec3,
    pub along: Vec3,
    /// Linear.
    pub tint: Vec3,
}

/// The parts of each variant of a species' spray. There are none if its cards are not sprays.
#[derive(Clone, Debug, Default, PartialEq)]
#[doc(hidden)]
pub struct SprayParts {
    pub(super) variants: Vec<Vec<SprayPart>>,
    pub(super) needles: Option<Needles>,
    pub(super) leaves_per_length: f32,
    /// [`Look::leaf_layering`](super::Look::leaf_layering).
    pub(super) layering: f32,
}

impl SprayParts {
    /// The needles that a card of needles stands for.
    pub fn needles(&self) -> Option<Needles> {
        self.needles
    }

    /// A spray's length, in leaves or needles.
    pub fn leaves_per_length(&self) -> f32 {
        self.leaves_per_length
    }
}

/// How needles stand on their shoot. `shaders/single_leaves.wgsl` numbers them in this order.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(hidden)]
pub enum NeedleArrangement {
    AllRound,
    TwoRows,
    Rosettes,
    /// In whorls of three.
    Whorls,
}

/// The needles of one card, for a renderer that draws each by itself.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(hidden)]
pub struct Needles {
    /// Linear.
    pub colour: Vec3,
    pub count: u32,
    pub arrangement: NeedleArrangement,
    /// To the shoot, in radians.
    pub angle: f32,
    /// Over a needle's length.
    pub radius: f32,
    /// The radius at the point, over that.
    pub taper: f32,
}

/// The cell for a card that is `length` sprays long. `variant` picks among those that suit.
#[inline]
pub(super) fn cell_for(length: f32, variant: u8) -> u8 {
    match length {
        ..1.8 => variant % LEAF_CELL,
        ..3.4 => 4 + variant % 2,
        _ => 6 + variant % 2,
    }
}

/// The texture coordinates of a point of a cell.
pub(super) fn uv(cell: u8, within: Vec2) -> Vec2 {
    let corner = Vec2::new((u32::from(cell) % COLUMNS) as f32, (u32::from(cell) / COLUMNS) as f32);
    (corner + within) / Vec2::new(COLUMNS as f32, ROWS as f32)
}
