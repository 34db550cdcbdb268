//! Stones near the eye: a few everywhere, many on steep land and by water, and crags on cliffs. `stones.wgsl` shapes them.

use std::sync::{Mutex, PoisonError};

use eco_core::forest::Habitat;
use glam::{FloatExt, IVec2, Vec2, Vec3, Vec3Swizzles, Vec4};

use crate::View;
use crate::frustum::{Bounds, Frustum};
use crate::pass::Pass;
use crate::pipelines::{Layout, Pipeline};
use crate::random::random_bytes;

/// `SIDES` times `RINGS` in `stones.wgsl`.
const QUADS: u32 = 50;

/// How far from its centre the part of a crag that shows can be.
const MAX_REACH_RADII: f32 = 2.5;

/// One size of stone.
#[derive(Clone, Copy, PartialEq)]
struct Size {
    /// The side of the cells that hold one at most.
    side_m: f32,
    max_radius_m: f32,
    /// At full detail it is drawn within this many cells. It sinks into the ground over the last third.
    range_cells: f32,
}

const CRAG: Size = Size { side_m: 13.0, max_radius_m: 30.0, range_cells: 75.0 };
const SIZES: [Size; 4] = [
    Size { side_m: 1.1, max_radius_m: 0.17, range_cells: 27.0 },
    Size { side_m: 3.7, max_radius_m: 0.55, range_cells: 27.0 },
    Size { side_m: 13.0, max_radius_m: 1.9, range_cells: 27.0 },
    CRAG,
];

/// Stones are looked for anew when the eye has moved by this many cells.
const STEP_CELLS: i32 = 4;

/// The chance that a cell holds one: on level ground, on the steepest slopes, and by water.
const CHANCES: [f32; 3] = [0.022, 0.75, 0.5];

/// The sines of the slopes between which the chance rises.
const STEEPNESS: [f32; 2] = [0.38, 0.72];

/// Crags stand together in outcrops, on slopes whose sine is above this.
const MIN_CRAG_STEEPNESS: f32 = 0.64;

/// The outcrops widen as the sine rises by this much more.
const CRAG_STEEPNESS_RANGE: f32 = 0.09;

/// The side of the cells of the value noise that outlines the outcrops.
const OUTCROP_M: f32 = 34.0;

/// How far into an outcrop a place is. It is below 0 outside them.
fn outcrop(place: Vec2, steepness: f32) -> f32 {
    let (cell, within) = ((place / OUTCROP_M).floor().as_ivec2(), (place / OUTCROP_M).fract_gl());
    let [a, b, c, d] = [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE]
        .map(|corner| f32::from(random_bytes(cell + corner)[0]) / 255.0);
    let noise = a.lerp(b, within.x).lerp(c.lerp(d, within.x), within.y);
    noise - 1.0 + 0.55 * ((steepness - MIN_CRAG_STEEPNESS) / CRAG_STEEPNESS_RANGE).min(1.0)
}

/// The centre and the radius of the stone in a cell, if there is one.
fn stone(habitat: &Habitat, cell: IVec2, size: Size, is_slab: bool) -> Option<Vec4> {
    let Size { side_m, max_radius_m, .. } = size;
    let random = Vec4::from(random_bytes(cell + (side_m * 1000.0) as i32).map(f32::from)) / 255.0;
    let place = (cell.as_vec2() + Vec2::new(random.x, random.y)) * side_m;
    let on_site = habitat.corner() + place;
    if is_slab && on_site != on_site.clamp(Vec2::ZERO, habitat.site().ground().size_m()) {
        return None;
    }
    let ([column, row], _) = habitat.surroundings().locate(on_site);
    let steepness = habitat.surroundings().normal(column, row).xz().length();
    if size == CRAG {
        let inside = if steepness > MIN_CRAG_STEEPNESS { outcrop(place, steepness) } else { 0.0 };
        let radius_m = max_radius_m * ((0.2 + 0.8 * random.w.powi(3)) * (0.7 + 2.5 * inside)).min(1.0);
        return (inside > 0.0).then(|| Vec4::new(place.x, habitat.drawn_surface_m(place), place.y, radius_m));
    }
    let rockiness = ((steepness - STEEPNESS[0]) / (STEEPNESS[1] - STEEPNESS[0])).clamp(0.0, 1.0);
    let depth_m = habitat.drawn_depth_m(place);
    let is_by_water = (-0.35..0.25).contains(&depth_m) && max_radius_m < 1.0;
    let [level, steep, shore] = CHANCES;
    let chance =
        if is_by_water { shore } else { (level + steep * rockiness * rockiness) * f32::from(depth_m < 0.0) };
    let radius_m = max_radius_m * (0.3 + 0.7 * random.w * random.w);
    (random.z < chance).then(|| Vec4::new(place.x, habitat.drawn_surface_m(place), place.y, radius_m))
}

/// The centres and the radii of what a view shows.
#[derive(Default)]
pub(super) struct Visible {
    stones: Vec<Vec4>,
    crags: Vec<Vec4>,
}

/// A square of cells: its middle, how many cells it reaches to each side, and whether the land is a slab.
type Square = (IVec2, i32, bool);

/// The stones of each size in the square where they were last looked for.
#[derive(Default)]
pub(super) struct Stones(Mutex<[(Square, Vec<Vec4>); SIZES.len()]>);

impl Stones {
    /// Those that a view shows, each sunk by its distance.
    pub(super) fn in_view(&self, view: &View, frustum: &Frustum, habitat: &Habitat) -> Visible {
        let eye = view.camera.eye();
        let above_ground_m = eye.y - habitat.drawn_surface_m(eye.xz());

        let mut cache = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let mut visible = Visible::default();
        for (size, (known, stones)) in SIZES.into_iter().zip(&mut *cache) {
            let range_cells = size.range_cells * view.detail.min(1.5);
            if above_ground_m >= range_cells * size.side_m {
                continue;
            }
            let middle = (eye.xz() / (size.side_m * STEP_CELLS as f32)).round().as_ivec2() * STEP_CELLS;
            let reach = range_cells as i32 + 1 + STEP_CELLS / 2;
            let square = (middle, reach, !view.surroundings);
            if *known != square {
                let cells =
                    (-reach..=reach).flat_map(|y| (-reach..=reach).map(move |x| middle + IVec2::new(x, y)));
                *stones = cells.filter_map(|cell| stone(habitat, cell, size, !view.surroundings)).collect();
                *known = square;
            }
            let of_kind = if size == CRAG { &mut visible.crags } else { &mut visible.stones };
            of_kind.extend(stones.iter().filter_map(|stone| {
                let centre = stone.truncate();
                let shown = (3.0 - 3.0 * centre.distance(eye) / (range_cells * size.side_m)).min(1.0);
                let bounds =
                    Bounds { low: centre, high: centre }.expanded(Vec3::splat(MAX_REACH_RADII * stone.w));
                (shown > 0.0 && frustum.may_intersect(&bounds)).then(|| stone.with_w(stone.w * shown))
            }));
        }
        visible
    }
}

/// `bindings` are the terrain's, and have this `layout`.
pub(super) fn draw(
    pass: &mut Pass<'_, '_>,
    (layout, bindings): (&'static Layout, &wgpu::BindGroup),
    visible: &Visible,
) {
    const INSTANCES: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
        array_stride: size_of::<Vec4>() as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &wgpu::vertex_attr_array![0 => Float32x4],
    };
    let kinds = [(&visible.stones, "vertex", "stone"), (&visible.crags, "crag_vertex", "crag")];
    for (stones, vertex, fragment) in kinds.into_iter().filter(|(stones, ..)| !stones.is_empty()) {
        pass.reserve(2 * u64::from(QUADS) * stones.len() as u64);
        pass.set_pipeline(&Pipeline {
            vertex,
            buffers: &[Some(INSTANCES)],
            ..Pipeline::new("stones.wgsl", fragment, layout)
        });
        pass.raw.set_bind_group(1, bindings, &[]);
        pass.raw.set_vertex_buffer(0, pass.context.gpu.buffer(wgpu::BufferUsages::VERTEX, stones).slice(..));
        pass.set_quad_indices();
        pass.draw(6 * QUADS, 0, 0..stones.len() as u32);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn outcrops_begin_at_their_least_steepness_and_cover_over_half_of_a_cliff() {
        let share = |steepness| {
            let places = (0..10_000).map(|n| Vec2::new((n % 100) as f32, (n / 100) as f32) * 23.0);
            places.filter(|&place| outcrop(place, steepness) > 0.0).count() as f32 / 10_000.0
        };
        assert_eq!(share(MIN_CRAG_STEEPNESS), 0.0);
        // The noise is symmetric about 0.5, and a cliff takes what is over 0.45.
        assert!((0.5..0.65).contains(&share(0.9)), "{}", share(0.9));
    }
}
