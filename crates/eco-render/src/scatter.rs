//! Hierarchical scattering of ground cover round the eye.
//!
//! The ground is a quadtree of cells. Each finest cell holds one plant, and each coarser cell is represented by the
//! plant of one of its children, which a hash picks. The level rises by one at each doubling of the distance, and a plant
//! shrinks away as the level passes the last at which it represents a cell. So plants stay in their places, thin out
//! evenly with no ring, and number about the same in each doubling. `scatter.wgsl` finds the plants of a tile.

use bytemuck::{Pod, Zeroable};
use glam::{IVec2, Vec2, Vec3, Vec3Swizzles};

use crate::frustum::{Bounds, Frustum};
use crate::pass::Pass;
use crate::pipelines::{Layout, Pipeline};

/// The cells along a side of a tile.
const TILE_CELLS: i32 = 8;

/// `Tile` in `scatter.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Tile {
    cell: IVec2,
    level: i32,
    spacing_start_end: Vec3,
}

const TILE_LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
    array_stride: size_of::<Tile>() as u64,
    step_mode: wgpu::VertexStepMode::Instance,
    attributes: &wgpu::vertex_attr_array![0 => Sint32x3, 1 => Float32x3],
};

/// A pipeline whose vertex shader takes a `Tile`.
pub(crate) const fn pipeline(
    shader: &'static str,
    fragment: &'static str,
    layout: &'static Layout,
) -> Pipeline {
    Pipeline { buffers: &[Some(TILE_LAYOUT)], ..Pipeline::new(shader, fragment, layout) }
}

/// One kind of ground cover.
#[derive(Clone, Copy)]
pub(crate) struct Scatter {
    /// The side of the finest cell.
    pub spacing_m: f32,
    /// The distance from which plants are thinned.
    pub start_m: f32,
    /// The level at which none is left.
    pub levels: i32,
    /// How far a plant reaches from its foot, at level 0.
    pub reach_m: f32,
    pub cards_per_plant: u32,
}

impl Scatter {
    /// The tiles that may be seen, nearest first. `ground_m` is the height of the ground.
    fn tiles(&self, eye: Vec3, frustum: &Frustum, ground_m: &dyn Fn(Vec2) -> f32) -> Vec<Tile> {
        let top = self.levels - 1;
        let side_m = |level: i32| self.spacing_m * (TILE_CELLS << level) as f32;
        let range_m = |level: i32| self.start_m * (1 << level) as f32;
        let [first, last] = [-1.0, 1.0]
            .map(|sign| ((eye.xz() + sign * range_m(self.levels)) / side_m(top)).floor().as_ivec2());
        let mut pending: Vec<(IVec2, i32)> = (first.y..=last.y)
            .flat_map(|y| (first.x..=last.x).map(move |x| (IVec2::new(x, y), top)))
            .collect();
        let mut tiles = Vec::new();
        while let Some((tile, level)) = pending.pop() {
            // The ground is sampled once, and taken to be no steeper than 45°.
            let centre = (tile.as_vec2() + 0.5) * side_m(level);
            let centre = Vec3::new(centre.x, ground_m(centre), centre.y);
            let feet = Bounds { low: centre, high: centre }
                .expanded(Vec3::new(0.5, 0.7, 0.5) * side_m(level) + self.spacing_m);
            let distance_m = feet.distance_m(eye);
            let reach_m = self.reach_m * (1.0 + 0.5 * (1 << level) as f32);
            if distance_m > range_m(self.levels)
                || !frustum.may_intersect(&feet.expanded(Vec3::splat(reach_m)))
            {
                continue;
            }
            if level > 0 && distance_m < range_m(level) {
                let quarters = [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE];
                pending.extend(quarters.map(|quarter| (2 * tile + quarter, level - 1)));
            } else {
                let spacing_start_end = Vec3::new(self.spacing_m, self.start_m, self.levels as f32);
                tiles.push((distance_m, Tile { cell: tile * TILE_CELLS, level, spacing_start_end }));
            }
        }
        tiles.sort_by(|a, b| a.0.total_cmp(&b.0));
        tiles.into_iter().map(|(_, tile)| tile).collect()
    }

    /// Draws it with a [`pipeline`], whose own bind group is `bindings`.
    pub(crate) fn draw(
        &self,
        pass: &mut Pass<'_, '_>,
        (pipeline, bindings): (&Pipeline, &wgpu::BindGroup),
        (eye, frustum): (Vec3, &Frustum),
        ground_m: &dyn Fn(Vec2) -> f32,
    ) {
        let tiles = self.tiles(eye, frustum, ground_m);
        if tiles.is_empty() {
            return;
        }
        let quads = (TILE_CELLS * TILE_CELLS) as u32 * self.cards_per_plant;
        pass.reserve(2 * u64::from(quads) * tiles.len() as u64);
        pass.set_pipeline(pipeline);
        pass.raw.set_bind_group(1, bindings, &[]);
        pass.raw.set_vertex_buffer(0, pass.context.gpu.buffer(wgpu::BufferUsages::VERTEX, &tiles).slice(..));
        pass.set_quad_indices();
        pass.draw(6 * quads, 0, 0..tiles.len() as u32);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tiles_cover_the_ground_once_and_none_is_coarser_than_its_distance_allows() {
        let scatter = Scatter { spacing_m: 0.2, start_m: 6.0, levels: 4, reach_m: 0.3, cards_per_plant: 1 };
        let eye = Vec3::new(-13.3, 1.7, 40.9);
        let tiles = scatter.tiles(eye, &Frustum::UNBOUNDED, &|_| 0.0);
        for step in 1..400 {
            let place = eye.xz() + Vec2::from_angle(step as f32) * (0.23 * step as f32);
            let holds = |tile: &&Tile| {
                let cell = (place / (0.2 * (1 << tile.level) as f32)).floor().as_ivec2() - tile.cell;
                cell.min_element() >= 0 && cell.max_element() < TILE_CELLS
            };
            let levels: Vec<i32> = tiles.iter().filter(holds).map(|tile| tile.level).collect();
            let exact = (eye.distance(place.extend(0.0).xzy()) / 6.0).log2().max(0.0);
            assert_eq!(levels.len(), 1, "at {place}");
            // The shader follows a plant two levels up from its tile's.
            assert!((0.0..2.5).contains(&(exact - levels[0] as f32)), "level {levels:?} for {exact}");
        }
    }
}
