//! Ambient occlusion from shadow maps of the sky: the scene's depth is drawn from 16 directions above the horizon,
//! and a surface counts those from which it is seen.
//!
//! Unlike screen-space occlusion it finds the crowns behind and above the camera, leaves no halo round foliage and no
//! seam between tiles. The maps do not depend on the camera, so they are cached like the sun's cascades. A still picture
//! takes a new set of directions every few passes, and so converges to the true occlusion.

use std::f32::consts::TAU;

use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec2, Vec3, Vec4};

use crate::Gpu;
use crate::sampling::{Sampling, halton};
use crate::shadows::{Casters, ShadowDraw};
use crate::targets::DepthArray;

/// These must match `sky_occlusion.wgsl`.
const DIRECTIONS: usize = 16;
const LOWEST_SINE: f32 = 0.12;
/// Casters count up to this many radii from a ball's centre, toward the sky.
const DEPTH_RADII: f32 = 3.0;

pub(crate) const LEVELS: usize = 2;

/// The side of a map in texels, on a GPU and on a software rasteriser.
const MAP_SIDE: u32 = 1024;
const SOFTWARE_MAP_SIDE: u32 = 512;

/// Coarser maps than this tell no crown from its neighbours, and are left out.
const MAX_TEXEL_M: f32 = 2.5;

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Ball {
    pub centre: Vec3,
    pub radius_m: f32,
}

/// What a view's sky maps are to cover.
#[derive(Clone, Copy)]
pub(crate) struct SkyCoverage {
    /// The finest first.
    pub balls: [Option<Ball>; LEVELS],
    pub casters: Casters,
    /// How far the casters may lie from the surfaces that are drawn.
    pub tolerance_m: f32,
    /// How many radii from its centre a ball's maps are used. It may be over 1 if the ball holds all the casters.
    pub reach: f32,
    /// Whether maps of the same place may go on showing earlier casters for a few frames.
    pub may_lag: bool,
}

/// `SkyOcclusion` in `sky_occlusion.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct SkyOcclusionUniform {
    balls: [Vec4; LEVELS],
    turn_and_shift: Vec2,
    tolerance_m: f32,
    groups: u32,
    reach: f32,
    padding: [f32; 3],
}

/// One of a set's directions. They have equal solid angles, and every fourth makes a group that goes once round.
fn direction(index: usize, turn_and_shift: Vec2) -> Vec3 {
    let up = LOWEST_SINE + (1.0 - LOWEST_SINE) * (index as f32 + turn_and_shift.y) / DIRECTIONS as f32;
    let turns = (4 * (index / 4) + 5 * (index % 4)) as f32 / DIRECTIONS as f32 + turn_and_shift.x;
    let across = Vec2::from_angle(TAU * turns) * (1.0 - up * up).sqrt();
    Vec3::new(across.x, up, across.y)
}

/// The orthographic projection that `trace_sky` in the shader repeats.
fn clip_from_world(ball: Ball, to_sky: Vec3) -> Mat4 {
    let right = Vec3::Y.cross(to_sky).normalize();
    let rows = [
        right.extend(0.0),
        to_sky.cross(right).extend(0.0),
        to_sky.extend(1.0) / (DEPTH_RADII + 1.0),
        Vec4::W,
    ];
    Mat4::from_cols_array_2d(&rows.map(Into::into)).transpose()
        * Mat4::from_scale(Vec3::splat(ball.radius_m.recip()))
        * Mat4::from_translation(-ball.centre)
}

/// Drawing only so many spreads the work of a new year over several frames.
const LAGGING_MAPS_PER_FRAME: usize = 2;

/// One view's sky maps.
pub(crate) struct SkyMaps {
    pub maps: DepthArray,
    /// For each map, what it covers and the number of its set of directions.
    cached: Vec<Option<(Ball, Casters, u32)>>,
}

impl SkyMaps {
    /// It takes its memory when it is first drawn.
    pub(crate) fn new(gpu: &Gpu) -> Self {
        Self { maps: DepthArray::new(gpu, 1, 2), cached: Vec::new() }
    }

    /// Has `draw` redraw the maps that have changed.
    pub(crate) fn update<E>(
        &mut self,
        gpu: &Gpu,
        coverage: Option<SkyCoverage>,
        sampling: &Sampling,
        mut draw: impl FnMut(ShadowDraw) -> Result<(), E>,
    ) -> Result<SkyOcclusionUniform, E> {
        let Some(SkyCoverage { balls, casters, tolerance_m, reach, may_lag }) = coverage else {
            return Ok(Zeroable::zeroed());
        };
        let side = if gpu.is_software() { SOFTWARE_MAP_SIDE } else { MAP_SIDE };
        let texel_m = |ball: &Ball| 2.0 * ball.radius_m / side as f32;
        let balls: Vec<Ball> =
            balls.into_iter().flatten().filter(|ball| texel_m(ball) <= MAX_TEXEL_M).collect();
        if self.cached.len() < balls.len() * DIRECTIONS {
            self.cached = vec![None; balls.len() * DIRECTIONS];
            self.maps = DepthArray::new(gpu, side, self.cached.len());
        }

        let set = sampling.sky_set;
        let mut uniform = SkyOcclusionUniform {
            balls: [Vec4::ZERO; LEVELS],
            turn_and_shift: Vec2::new(halton(set, 3), halton(set + 1, 2)),
            tolerance_m,
            groups: if sampling.shares_directions { 1 } else { 4 },
            reach,
            padding: [0.0; 3],
        };
        // Of the maps that lack only the newest casters, those that have waited longest are drawn.
        let mut lagging: Vec<(u64, usize)> = (0..balls.len() * DIRECTIONS)
            .filter_map(|map| {
                let (ball, own, own_set) = self.cached[map]?;
                (may_lag && ball == balls[map / DIRECTIONS] && own_set == set && own != casters)
                    .then_some((own.revision, map))
            })
            .collect();
        lagging.sort_unstable();
        lagging.drain(..lagging.len().min(LAGGING_MAPS_PER_FRAME));
        for (level, ball) in balls.into_iter().enumerate() {
            uniform.balls[level] = ball.centre.extend(ball.radius_m);
            for index in 0..DIRECTIONS {
                let map = level * DIRECTIONS + index;
                if self.cached[map] != Some((ball, casters, set))
                    && lagging.iter().all(|&(_, own)| own != map)
                {
                    let to_light = direction(index, uniform.turn_and_shift);
                    let clip_from_world = clip_from_world(ball, to_light);
                    draw(ShadowDraw {
                        target: self.maps.layer(map),
                        casters,
                        clip_from_world,
                        to_light,
                        texel_m: texel_m(&ball),
                    })?;
                    self.cached[map] = Some((ball, casters, set));
                }
            }
        }
        Ok(uniform)
    }
}

crate::shaders::layout_test!(
    the_sky_occlusion_matches_its_shader,
    "sky_occlusion.wgsl",
    SkyOcclusion,
    SkyOcclusionUniform { balls, turn_and_shift, tolerance_m, groups, reach }
);
