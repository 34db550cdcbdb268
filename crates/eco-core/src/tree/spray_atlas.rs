//! The layout of the texture atlas of sprays, which the painter and the mesher share.
//!
//! A spray is a rhombus, and lies along the diagonal of a square cell: its stalk is at the lower left corner, and its
//! tip at the upper right. The later cells hold whole branches, with which a coarse mesh keeps its leaves small.

use glam::Vec2;

/// These must match `shaders/tree.wgsl`.
pub(super) const COLUMNS: u32 = 4;
pub(super) const ROWS: u32 = 2;

/// The length of what each cell shows, in sprays.
pub(super) const CELL_LENGTHS: [f32; (COLUMNS * ROWS) as usize] = [1.0, 1.0, 1.0, 1.0, 2.0, 2.0, 4.0, 4.0];

/// The cell for a card that is `length` sprays long. `variant` picks among those that suit.
#[inline]
pub(super) fn cell_for(length: f32, variant: u8) -> u8 {
    match length {
        ..1.45 => variant % 4,
        ..2.9 => 4 + variant % 2,
        _ => 6 + variant % 2,
    }
}

/// The texture coordinates of a point of a cell.
pub(super) fn uv(cell: u8, within: Vec2) -> Vec2 {
    let corner = Vec2::new((u32::from(cell) % COLUMNS) as f32, (u32::from(cell) / COLUMNS) as f32);
    (corner + within) / Vec2::new(COLUMNS as f32, ROWS as f32)
}
