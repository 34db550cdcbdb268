//! Snags, logs and stumps. They stay on the GPU, by squares of the ground and with the thickest first, so a pass draws the
//! start of each square's list, as instances of the two meshes in `deadwood.wgsl`.

use std::f32::consts::TAU;
use std::ops::Range;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use eco_core::forest::{Cause, DeadTree, Forest, Habitat};
use glam::{Vec2, Vec3};
use rayon::prelude::*;

use super::PlantModels;
use super::canopy::Canopy;
use super::models::DeadLook;
use crate::Gpu;
use crate::frustum::{Bounds, Frustum};
use crate::lod::LodSelector;
use crate::pass::Pass;
use crate::pipelines::{Layout, Phase, Pipeline};

/// The quads of the near mesh and of the far one, and where that starts. They match `deadwood.wgsl`.
const NEAR_QUADS: u32 = 8 * (4 + 3) + 36;
const FAR_QUADS: u32 = 3 * (1 + 3) + 12;
const FAR_FIRST_QUAD: u32 = 128;

/// A trunk is drawn from the first width in pixels, and as the near mesh from the second.
const MIN_PIXELS: f32 = 0.3;
const NEAR_PIXELS: f32 = 2.0;

/// The most pieces of one pass, and the most of those that get the near mesh. The narrowest give way.
const MAX_PIECES: usize = 30_000;
const MAX_NEAR_PIECES: usize = 2000;

/// The factor by which a least width is raised until few enough pieces have it.
const WIDTH_STEP: f32 = 1.25;

/// The side of the squares by which they are culled and get their mesh.
const CELL_M: f32 = 96.0;

/// A tree holds its dead foliage for the first number of years, and has lost its branches after the second.
const FOLIAGE_YEARS: u8 = 2;
const BRANCH_YEARS: f32 = 12.0;

/// The values of `Piece::foliage`.
const NO_FOLIAGE: f32 = 0.0;
const BROWN_FOLIAGE: f32 = 1.0;
const GREEN_FOLIAGE: f32 = 2.0;

const WEATHERED_WOOD: Vec3 = Vec3::new(0.2, 0.18, 0.155);
const ROTTEN_WOOD: Vec3 = Vec3::new(0.085, 0.055, 0.032);
const CHARCOAL: Vec3 = Vec3::new(0.014, 0.013, 0.012);

/// `Piece` in `deadwood.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Default, Pod, Zeroable)]
struct Piece {
    base: Vec3,
    radius_m: f32,
    axis: Vec3,
    taper: f32,
    albedo: Vec3,
    ambient_occlusion: f32,
    branch_m: f32,
    root_plate_m: f32,
    branch_rise: f32,
    lift_m: f32,
    moss: f32,
    fresh_cut: f32,
    foliage: f32,
    seed: f32,
}

impl Piece {
    const LAYOUT: wgpu::VertexBufferLayout<'static> = wgpu::VertexBufferLayout {
        array_stride: size_of::<Self>() as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32x4, 4 => Float32x4],
    };
}

const PIPELINE: Pipeline = Pipeline {
    buffers: &[Some(Piece::LAYOUT)],
    ..Pipeline::new("deadwood.wgsl", "deadwood", &Layout::EMPTY)
};
const SHADOW_PIPELINE: Pipeline = Pipeline { fragment: "deadwood_shadow", ..PIPELINE };

/// The stumps, or the other dead trees, on one square of the ground.
struct Cell {
    pieces: Range<usize>,
    feet: Bounds,
    tallest_m: f32,
    /// The least width at which one is drawn.
    min_pixels: f32,
}

pub(super) struct Deadwood {
    cells: Vec<Cell>,
    /// In the order of `cells`, and there with the thickest first.
    pieces: wgpu::Buffer,
    diameters_m: Vec<f32>,
}

impl Piece {
    fn of(dead: &DeadTree, look: DeadLook, habitat: &Habitat, canopy: &Canopy) -> Self {
        let ground_m = habitat.drawn_surface_m(dead.place);
        let years = f32::from(dead.years_dead);
        let decay = 1.0 - dead.remaining_share;
        let radius_m = dead.dbh_cm / 200.0;
        let weathered = look.bark.lerp(WEATHERED_WOOD, (years / 6.0).min(0.8));
        let [cover, _] = canopy.cover_and_height_at(dead.place);
        let has_foliage = dead.years_dead < FOLIAGE_YEARS
            && matches!(dead.cause, Cause::Beetles | Cause::Windthrow | Cause::DROUGHT);
        let foliage = if dead.years_dead == 0 && dead.cause == Cause::Windthrow {
            GREEN_FOLIAGE
        } else {
            BROWN_FOLIAGE
        };
        let (sin, cos) = (f32::from(dead.bearing) / 256.0 * TAU).sin_cos();
        let toward = Vec2::new(sin, -cos);
        let whole = Piece {
            base: Vec3::new(dead.place.x, ground_m, dead.place.y),
            radius_m,
            albedo: if dead.is_charred {
                CHARCOAL.lerp(weathered, (years / 30.0).min(0.5))
            } else {
                weathered
            },
            ambient_occlusion: 1.0 - 0.7 * f32::from(cover) / 255.0,
            branch_m: (0.6 + 0.065 * dead.dbh_cm) * (1.0 - years / BRANCH_YEARS).max(0.0),
            branch_rise: if look.is_conifer { -0.2 } else { 1.0 },
            foliage: if has_foliage && !dead.is_charred { foliage } else { NO_FOLIAGE },
            seed: (dead.place.x * 7.31 + dead.place.y * 3.17).fract().abs(),
            ..Piece::default()
        };
        let rotting = Piece { albedo: whole.albedo.lerp(ROTTEN_WOOD, decay), moss: decay, ..whole };
        let rotting = if dead.is_charred { Piece { albedo: CHARCOAL, ..whole } } else { rotting };
        if dead.is_stump {
            // It starts below the ground, so that its downhill side meets a slope.
            return Piece {
                base: whole.base - Vec3::Y * radius_m,
                radius_m: 1.25 * radius_m,
                axis: Vec3::Y * (radius_m + (0.25 + 0.5 * radius_m) * (1.0 - 0.6 * decay)),
                taper: 0.85,
                branch_m: 0.0,
                foliage: NO_FOLIAGE,
                fresh_cut: (1.0 - years / 6.0).max(0.0) * f32::from(!dead.is_charred),
                ..rotting
            };
        }
        if dead.standing_years > 0 {
            // A snag loses its top bit by bit.
            let share = (1.0 - 0.05 * (years - 2.0).max(0.0)).max(0.4);
            let lean = toward * (0.004 * years);
            return Piece {
                base: whole.base - Vec3::Y * radius_m,
                axis: Vec3::new(lean.x, 1.0, lean.y) * (dead.height_m * share),
                taper: 1.0 - 0.92 * share,
                ..whole
            };
        }

        // A log sinks into the litter as it rots. A thrown one is propped up on its root plate.
        let share = 1.0 - 0.6 * decay;
        let radius_m = radius_m * (1.0 - 0.3 * decay);
        let root_plate_m =
            f32::from(dead.cause == Cause::Windthrow) * (0.5 + 4.0 * radius_m) * (1.0 - 0.8 * decay);
        // It ends where the terrain does.
        let extent = habitat.site().land().extent();
        let [low, high] = [Vec2::new(0.0, extent.height), Vec2::new(extent.width, 0.0)]
            .map(|point| habitat.place_of(point));
        let room_m =
            ((Vec2::select(toward.cmpgt(Vec2::ZERO), high, low) - dead.place) / toward).abs().min_element();
        let share = share.min(room_m.max(radius_m) / dead.height_m);
        let above_ground = |along: f32, up_m: f32| {
            let place = dead.place + toward * (dead.height_m * share * along);
            Vec3::new(place.x, habitat.drawn_surface_m(place) + up_m, place.y)
        };
        let resting_m = radius_m * (0.9 - decay);
        let base = above_ground(0.0, resting_m + 0.5 * root_plate_m);
        let tip = above_ground(1.0, 0.5 * resting_m + 0.15 * whole.branch_m);
        let lift_m = (above_ground(0.5, resting_m).y - base.y.midpoint(tip.y)).max(-decay);
        Piece {
            base,
            radius_m,
            axis: tip - base,
            taper: 1.0 - 0.9 * share,
            root_plate_m,
            lift_m,
            branch_m: 0.7 * whole.branch_m,
            ..rotting
        }
    }
}

impl Deadwood {
    /// None if there is nothing to draw. Past what a buffer holds, the thinnest are left out.
    pub(super) fn new(
        gpu: &Gpu,
        forest: &Forest,
        models: &[Arc<PlantModels>],
        canopy: &Canopy,
    ) -> Option<Self> {
        let mut trees: Vec<&DeadTree> =
            forest.deadwood().iter().filter(|dead| usize::from(dead.species) < models.len()).collect();
        let limit = gpu.max_storage_items::<Piece>();
        if trees.len() > limit {
            trees.select_nth_unstable_by_key(limit, |dead| !dead.dbh_cm.to_bits());
            trees.truncate(limit);
        }
        let cell_of = |dead: &DeadTree| ((dead.place / CELL_M).as_uvec2().to_array(), dead.is_stump);
        trees.par_sort_by_cached_key(|dead| (cell_of(dead), !dead.dbh_cm.to_bits()));
        let piece = |dead: &&DeadTree| {
            Piece::of(dead, models[usize::from(dead.species)].dead_look(), forest.habitat(), canopy)
        };
        let pieces: Vec<Piece> = trees.par_iter().map(piece).collect();
        let mut cells = Vec::<Cell>::new();
        for members in trees.chunk_by(|a, b| cell_of(a) == cell_of(b)) {
            let start = cells.last().map_or(0, |cell| cell.pieces.end);
            let feet = pieces[start..][..members.len()]
                .iter()
                .map(|piece| Bounds { low: piece.base, high: piece.base });
            cells.push(Cell {
                pieces: start..start + members.len(),
                feet: feet.fold(Bounds::EMPTY, Bounds::union),
                tallest_m: members.iter().map(|dead| dead.height_m).fold(1.0, f32::max),
                min_pixels: if members[0].is_stump { NEAR_PIXELS / 2.0 } else { MIN_PIXELS },
            });
        }
        (!trees.is_empty()).then(|| Self {
            cells,
            pieces: gpu.buffer(wgpu::BufferUsages::VERTEX, &pieces),
            diameters_m: trees.iter().map(|dead| dead.dbh_cm / 100.0).collect(),
        })
    }

    /// Draws those in `frustum`.
    pub(super) fn draw(&self, pass: &mut Pass<'_, '_>, frustum: &Frustum, lod_selector: LodSelector) {
        let in_view = self
            .cells
            .iter()
            .filter(|cell| frustum.may_intersect(&cell.feet.expanded(Vec3::splat(cell.tallest_m))));
        let mut cells: Vec<_> = in_view.map(|cell| (cell, lod_selector.pixels_per_m(&cell.feet).0)).collect();
        cells.retain(|&(cell, pixels_per_m)| {
            self.diameters_m[cell.pieces.start] * pixels_per_m >= cell.min_pixels
        });
        // Those of a cell that are so wide on screen. It is the same width in all, so no cell is left bare.
        let wider = |&(cell, pixels_per_m): &(&Cell, f32), pixels: f32| {
            let least_m = pixels.max(cell.min_pixels) / pixels_per_m;
            self.diameters_m[cell.pieces.clone()].partition_point(|&diameter_m| diameter_m >= least_m)
        };
        let counts_within = |limit: usize, mut pixels: f32| loop {
            let counts: Vec<usize> = cells.iter().map(|cell| wider(cell, pixels)).collect();
            if counts.iter().sum::<usize>() <= limit {
                break counts;
            }
            pixels *= WIDTH_STEP;
        };
        let all = counts_within(MAX_PIECES, MIN_PIXELS);
        let near = counts_within(MAX_NEAR_PIECES, NEAR_PIXELS);
        let [all_total, near_total] = [&all, &near].map(|counts| counts.iter().sum::<usize>() as u32);
        if all_total == 0 {
            return;
        }

        pass.reserve(2 * u64::from(near_total * NEAR_QUADS + all_total * FAR_QUADS));
        pass.set_pipeline(if pass.phase() == Phase::Shadow { &SHADOW_PIPELINE } else { &PIPELINE });
        pass.raw.set_vertex_buffer(0, self.pieces.slice(..));
        pass.set_quad_indices();
        for ((cell, _), (all, near)) in cells.iter().zip(all.into_iter().zip(near)) {
            let [first, near_end, end] =
                [0, near.min(all), all].map(|count| (cell.pieces.start + count) as u32);
            pass.draw(6 * NEAR_QUADS, 0, first..near_end);
            pass.draw(6 * FAR_QUADS, 4 * FAR_FIRST_QUAD, near_end..end);
        }
    }
}

crate::shaders::layout_test!(
    a_piece_of_deadwood_matches_its_shader, "deadwood.wgsl", Piece, Piece {
        base_and_radius = base, axis_and_taper = axis, albedo_and_ao = albedo, branch_plate_rise_lift = branch_m,
        moss_cut_foliage_seed = moss
    }
);
