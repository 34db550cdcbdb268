//! Bakes an organ to three crossed cards.

use glam::{UVec2, Vec3};

use super::{Batch, Material};
use crate::tree::mesh::Mesh;
use crate::tree::mesh::projection::{Projection, Views};

/// The right and the up of each view: two from the side, and one from beyond the tip.
const VIEWS: [[Vec3; 2]; 3] = [[Vec3::X, Vec3::Y], [Vec3::NEG_Z, Vec3::Y], [Vec3::X, Vec3::NEG_Z]];
pub(super) const TRIANGLES: usize = 2 * VIEWS.len();
/// The empty border round each view, as a share of the organ's size, which keeps mipmaps apart.
const MARGIN: f32 = 0.04;

/// The material, yet to be named, and the cards that stand for a prototype.
pub(super) fn bake(prototype: &Batch, materials: &[Material]) -> (Material, Mesh) {
    let (low, high) = prototype.bounds();
    let margin = MARGIN * (high - low);
    let projections = VIEWS.map(|axes| Projection::new(axes, (low - margin, high + margin)));
    let pieces: Vec<_> =
        prototype.pieces.iter().map(|(index, mesh)| (mesh, &materials[*index].picture)).collect();
    let views = Views::draw(&projections, &pieces, UVec2::splat(2), Material::SIDE);

    // The cards cross where most of the organ is.
    let count = prototype.positions().count().max(1);
    let middle = prototype.positions().sum::<Vec3>() / count as f32;
    let mesh = views.quads(|normal| normal * normal.dot(middle));
    let is_thin = materials.iter().any(|material| material.is_thin);
    let gloss = materials.iter().map(|material| material.gloss).fold(1.0, f32::min);
    let material =
        Material { name: String::new(), component: None, picture: views.colours(), gloss, is_thin };
    (material, mesh)
}
