//! A billboard: the last level of detail, whose few planes show pictures of the tree with its colours and normals.
//!
//! A small software rasteriser bakes them, so an export needs no graphics adapter and is the same on every machine.

use glam::{UVec2, Vec3};

use super::mesh::projection::{Projection, Views};
use super::mesh::{Mesh, TreeMesh};
use super::paint::Textures;
use crate::Picture;
use crate::picture::quantise;

/// Each view's right and up. The tree is seen from the four sides, and from above.
const VIEWS: [[Vec3; 2]; 5] = [
    [Vec3::X, Vec3::Y],
    [Vec3::NEG_Z, Vec3::Y],
    [Vec3::NEG_X, Vec3::Y],
    [Vec3::Z, Vec3::Y],
    [Vec3::X, Vec3::NEG_Z],
];

/// The columns and rows of the atlas of views.
const GRID: UVec2 = UVec2::new(3, 2);

/// The height of the level plane, over the tree's.
const TOP_VIEW_HEIGHT: f32 = 0.6;

/// How far a baked normal is turned toward the viewer, so that none faces away.
const TOWARD_VIEWER: f32 = 0.25;

/// A tree as five one-sided quads.
#[derive(Clone, Debug, PartialEq)]
#[doc(hidden)]
pub struct Billboard {
    /// Two crossed upright planes, seen from both sides, and a level one that is seen from above.
    pub mesh: Mesh,
    /// sRGB, cut out at half alpha.
    pub colours: Picture,
    /// Tangent-space normals, with green toward the top of the image.
    pub normals: Picture,
}

impl Billboard {
    /// Bakes pictures of `tree` into an atlas that is `side` texels square.
    pub fn bake(tree: &TreeMesh, textures: &Textures, side: u32) -> Self {
        let bounds = tree.bounds();
        let projections = VIEWS.map(|axes| Projection::new(axes, bounds));
        let (foliage, wood, organs) = (tree.foliage_mesh(), tree.tinted_wood(), tree.organs.meshes());
        let mut meshes = vec![(&foliage, &textures.leaf), (&wood, &textures.bark)];
        meshes.extend(organs.iter().map(|(material, mesh)| (mesh, &material.picture)));
        let views = Views::draw(&projections, &meshes, GRID, side);
        let normals = Picture::from_fn(side, side, |x, y| {
            let normal = views.texel(x, y).1.normalize_or_zero();
            quantise(normal.with_z(normal.z.abs() + TOWARD_VIEWER).normalize() * 0.5 + 0.5, 1.0)
        });
        let mesh = views.quads(|normal| Vec3::Y * (normal.y * TOP_VIEW_HEIGHT * bounds.1.y));
        Self { mesh, colours: views.colours(), normals }
    }
}
