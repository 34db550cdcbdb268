//! The wood as one camera sees it: tubes that are large on screen are subdivided until their edges are a few pixels long.
//!
//! Their bends are rounded, twigs get nodes, and forks are filleted. The mesh alone is needed, and not its skeleton. No axis
//! moves by as much as its radius, so the twigs and sprays that stand on it stay joined to it.

mod attributes;
mod coarse;
mod fillet;
mod patch;
#[cfg(test)]
mod tests;

use bytemuck::{Pod, Zeroable};
use glam::Vec3;
use rayon::prelude::*;

use self::coarse::{CoarseTube, Tessellation};
use self::fillet::Fork;
use self::patch::Patch;
use super::TreeMesh;
use super::tessellation::{join_rings, triangle_count};
use super::tube_list::TubeLink;
use super::vertex::Vertex;

/// The length of an edge on screen. It is longer if the subdivided tubes would have too many vertices.
const EDGE_PIXELS: f32 = 2.5;
const MAX_VERTICES: usize = 500_000;

/// What a mesh keeps so that its wood can be subdivided.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Subdivisible {
    /// In the order of the vertices.
    pub tubes: Vec<TubeLink>,
    pub gnarl: f32,
}

/// A vertex of subdivided wood.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[doc(hidden)]
pub struct CloseUpVertex {
    /// It lies at the mean height of the bark's relief.
    pub vertex: Vertex,
    /// The width of a tile of bark there, by which that relief is scaled. It is 0 where the mesh is too coarse for any.
    pub bark_tile_m: f32,
}

/// All the wood of a tree, of which some is subdivided.
#[doc(hidden)]
pub struct CloseUpWood {
    /// The corners of the triangles.
    pub vertices: Vec<CloseUpVertex>,
    /// Three indices for each.
    pub triangles: Vec<[u32; 3]>,
}

impl TreeMesh {
    /// `pixel_m` gives the least width of a pixel on a ball, from its centre and radius, or infinity if that is out of sight.
    /// There is none if no wood is near enough, or if the mesh is welded, has a budget or is made of straight tubes.
    #[doc(hidden)]
    pub fn close_up_wood(&self, pixel_m: impl Fn(Vec3, f32) -> f32 + Sync) -> Option<CloseUpWood> {
        let Subdivisible { tubes: links, gnarl } = &self.subdivisible;
        let mut rest = &self.wood.vertices[..];
        let vertices: Option<Vec<_>> = links.iter().map(|link| rest.split_off(..link.vertices)).collect();
        let tubes: Vec<CoarseTube<'_>> = vertices?
            .into_par_iter()
            .zip(links)
            .map(|(own, link)| CoarseTube::new(own, link.sides))
            .collect();

        let tessellate = |edge_pixels: f32| -> Vec<Option<Tessellation>> {
            let edge_m = |centre, radius_m| edge_pixels * pixel_m(centre, radius_m);
            tubes.par_iter().map(|tube| tube.tessellation(edge_m)).collect()
        };
        let tessellations = std::iter::successors(Some(EDGE_PIXELS), |pixels| Some(1.4 * pixels))
            .map(tessellate)
            .find(|all| all.iter().flatten().map(Tessellation::vertices).sum::<usize>() <= MAX_VERTICES)
            .filter(|all| all.iter().any(Option::is_some))?;
        let patches: Vec<Option<Patch>> = (tubes.par_iter().zip(&tessellations))
            .map(|(tube, tessellation)| Some(Patch::new(tube, tessellation.as_ref()?, *gnarl)))
            .collect();

        let mut forks = vec![Vec::new(); links.len()];
        for (index, link) in links.iter().enumerate() {
            if let Some(parent_index) = link.parent
                && let (Some(parent), Some(limb)) = (&patches[parent_index], &patches[index])
                && let Some(fork) = Fork::new(parent, limb)
            {
                forks[parent_index].push(fork);
                forks[index].push(fork.seen_from_limb());
            }
        }

        let mesh_tube = |index: usize| match &patches[index] {
            Some(patch) => (patch.sides, patch.vertices(fillet::apply(patch, &forks[index]))),
            None => {
                let unchanged = |&vertex| CloseUpVertex { vertex, bark_tile_m: 0.0 };
                (links[index].sides, tubes[index].vertices.iter().map(unchanged).collect())
            }
        };
        let meshed: Vec<_> = (0..links.len()).into_par_iter().map(mesh_tube).collect();
        let mut wood = CloseUpWood { vertices: Vec::new(), triangles: Vec::new() };
        for (sides, vertices) in meshed {
            let start = wood.triangles.len();
            wood.triangles.resize(start + triangle_count(vertices.len().div_ceil(sides + 1), sides), [0; 3]);
            join_rings(wood.vertices.len() as u32, sides, &mut wood.triangles[start..]);
            wood.vertices.extend(vertices);
        }
        Some(wood)
    }
}
