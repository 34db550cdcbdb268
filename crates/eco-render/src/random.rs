//! A hash for placing things on the ground.

use glam::IVec2;

/// Four independent random bytes for a cell of a grid.
pub(crate) fn random_bytes(cell: IVec2) -> [u8; 4] {
    let mut bits = (cell.x as u32).wrapping_mul(0x9e37_79b1) ^ (cell.y as u32).wrapping_mul(0x85eb_ca6b);
    bits = (bits ^ (bits >> 15)).wrapping_mul(0x2c1b_3c6d);
    bits = (bits ^ (bits >> 12)).wrapping_mul(0x297a_2d39);
    (bits ^ (bits >> 15)).to_le_bytes()
}
