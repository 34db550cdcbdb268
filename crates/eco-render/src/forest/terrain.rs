//! The terrain's textures, and the draws of its CDLOD patches.

use std::sync::{Arc, Mutex, PoisonError};

use bytemuck::{Pod, Zeroable};
use eco_core::Picture;
use eco_core::forest::Habitat;
use eco_core::terrain::WaterMap;
use glam::{UVec2, Vec2, Vec3, Vec3Swizzles, Vec4};
use rayon::prelude::*;
use wgpu::{BindingResource, BufferUsages};

use super::ReflectionRole;
use super::canopy::Canopy;
use super::cdlod::{self, CdlodView, PATCH_CELLS, Quadtree};
use super::treeline::NO_TREELINE_M;
use super::{far_forest, stones, undergrowth};
use crate::frustum::Frustum;
use crate::mips::{self, Content};
use crate::pass::Pass;
use crate::pipelines::{COLOUR, DATA, IMAGE, IMAGE_ARRAY, Layout, Pipeline, TEXELS, uniform};
use crate::{Gpu, Renderer, Shading, View};

const LAYOUT: Layout = Layout::new(
    "terrain",
    &[
        uniform::<TerrainUniform>(),
        TEXELS,
        IMAGE,
        IMAGE,
        IMAGE,
        IMAGE,
        IMAGE,
        IMAGE_ARRAY,
        IMAGE_ARRAY,
        IMAGE,
        IMAGE,
    ],
);

/// No back-face culling: geomorphing makes sliver triangles, and culling one can leave a hole.
const PIPELINE: Pipeline = Pipeline {
    buffers: &[Some(wgpu::VertexBufferLayout {
        array_stride: size_of::<[f32; 3]>() as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &wgpu::vertex_attr_array![0 => Float32x3],
    })],
    ..Pipeline::new("terrain.wgsl", "ground", &LAYOUT)
};
const DRY_PIPELINE: Pipeline = Pipeline { fragment: "dry_ground", ..PIPELINE };
const DISTANT_PIPELINE: Pipeline = Pipeline { fragment: "distant_ground", ..PIPELINE };
const REFLECTED_PIPELINE: Pipeline = Pipeline { fragment: "reflected_ground", ..PIPELINE };

const OUTLINE_PIPELINE: Pipeline =
    Pipeline { vertex: "outline_vertex", ..Pipeline::new("terrain.wgsl", "outline", &LAYOUT) };

/// `OUTLINE_QUADS` in `terrain.wgsl`.
const OUTLINE_QUADS: u32 = 1024;

/// The least distance to which the surroundings reach beyond the terrain.
const MIN_MARGIN_M: f32 = 15_000.0;

/// The greatest step between the finest vertices: below full quality, and at it, where a river's bed needs less.
const FINEST_STEPS_M: [f32; 2] = [2.0, 1.0];

/// `DETAIL_PIXEL_M` in `terrain.wgsl`.
const DETAIL_PIXEL_M: f32 = 0.5;

/// A water level that means "no water": it is below any ground.
const NO_WATER_M: f32 = -1e9;

/// The on-screen size of a patch's cell that the CDLOD range aims for, and the limit of that range.
const CELL_PIXELS: f32 = 7.0;
const MAX_LOD_RANGE: f32 = 10.0;

/// The most texels along a side of each map.
const SHADOW_MAP_SIDE: usize = 1024;
const OVERLAY_SIDE: u32 = 4096;

const OVERLAY_OPACITY: f32 = 0.9;

/// `TerrainUniform` in `land.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct TerrainUniform {
    origin_m: Vec2,
    size_m: Vec2,
    area_m: Vec2,
    cell_m: Vec2,
    lod_eye: Vec3,
    base_m: f32,
    lod_range: f32,
    finest_step_m: f32,
    overlay_opacity: f32,
    reflection_level_m: f32,
    treeline_m: f32,
    margin_m: f32,
    tree_range_m: f32,
    stride: u32,
    canopy_cells: Vec2,
    end_padding: [f32; 2],
}

/// The terrain's shadow heights, and the scale and offset from the world to their cells.
type TerrainShadow = (wgpu::TextureView, Vec4);

#[derive(Clone)]
pub(super) struct Terrain {
    pub treeline_m: f32,
    habitat: Arc<Habitat>,
    quadtree: Quadtree,
    /// The lowest and the highest of the surroundings.
    far_extent_m: (f32, f32),
    /// Those of a patch, and of one in a coarse view.
    indices: [wgpu::Buffer; 2],
    /// The heights, the site, and the water over all the land and over the growth area.
    maps: [wgpu::TextureView; 4],
    canopy: wgpu::TextureView,
    /// One texel of zeros.
    blank: wgpu::TextureView,
    charring: Option<wgpu::TextureView>,
    overlay: Option<wgpu::TextureView>,
    stones: Arc<stones::Stones>,
    /// The terrain's shadow heights, cached for the last sun direction.
    shadow: Arc<Mutex<Option<(Vec3, TerrainShadow)>>>,
}

fn encode_water(water: &WaterMap) -> Picture {
    let depths = &water.depth_m;
    Picture::par_from_fn(depths.columns() as u32, depths.rows() as u32, |x, y| {
        // Linear about the shoreline, and a square root from 1 m to 4 m.
        let depth_m = depths.get(x as usize, y as usize);
        let cell = y as usize * depths.columns() + x as usize;
        let [east, south] = water.flow[cell];
        let signed_root = if depth_m > 1.0 { depth_m.sqrt() } else { depth_m };
        [
            ((signed_root + 1.0) / 3.0 * 255.0 + 0.5) as u8,
            (i16::from(east) + 128) as u8,
            (i16::from(south) + 128) as u8,
            (water.bed(cell) * 255.0 + 0.5) as u8,
        ]
    })
}

impl Terrain {
    pub(super) fn new(renderer: &Renderer, habitat: &Arc<Habitat>) -> Self {
        let gpu = renderer.gpu();
        let site = habitat.site();
        let ground = site.ground();
        // A grid past the adapter's limit is downsampled.
        let land = habitat.surroundings();
        let cells = UVec2::from(land.size().map(|cells| cells as u32));
        let size = cells.min(UVec2::splat(gpu.device.limits().max_texture_dimension_2d));
        let cell_of = |x: u32, y: u32| {
            ((UVec2::new(x, y).as_dvec2() + 0.5) * cells.as_dvec2() / size.as_dvec2())
                .to_array()
                .map(|part| part as usize)
        };
        let cell_heights = |n: u32| {
            let [column, row] = cell_of(n % size.x, n / size.x);
            let cell = land.cell(column, row);
            [cell.ground_m, cell.water_m.max(NO_WATER_M)]
        };
        let levels: Vec<[f32; 2]> = (0..size.x * size.y).into_par_iter().map(cell_heights).collect();
        let heights =
            gpu.float_texture(size.to_array(), wgpu::TextureFormat::Rg32Float, levels.as_flattened());
        let site_texels = Picture::par_from_fn(size.x, size.y, |x, y| {
            let [column, row] = cell_of(x, y);
            let normal = land.normal(column, row).xz() * 0.5 + 0.5;
            let cell = land.cell(column, row);
            [normal.x, normal.y, cell.moisture, f32::from(!cell.is_gap)]
                .map(|part| (part * 255.0 + 0.5) as u8)
        });

        let area_water = gpu.image(DATA, &[encode_water(habitat.water())]);
        let wide_water = habitat
            .wide_water()
            .map_or_else(|| area_water.clone(), |water| gpu.image(DATA, &[encode_water(water)]));
        let (lowest_m, highest_m) = site.height_range_m();
        let size_m = ground.size_m();
        let quadtree = Quadtree {
            size_m,
            origin_m: habitat.corner(),
            margin_m: 0.0,
            finest_m: PATCH_CELLS as f32 * ground.cell_m().min_element() / 2.0,
            extent_m: (
                lowest_m - 0.012 * size_m.max_element(),
                highest_m.max(site.water_levels().range().1) + 0.1 * (highest_m - lowest_m),
            ),
        };
        let blank = gpu.image(COLOUR, &[Picture::filled(1, 1, [0; 4])]);
        Self {
            treeline_m: NO_TREELINE_M,
            habitat: habitat.clone(),
            quadtree,
            far_extent_m: levels
                .iter()
                .fold((f32::MAX, f32::MIN), |(low, high), level| (low.min(level[0]), high.max(level[0]))),
            indices: [1, 2].map(|stride| gpu.buffer(BufferUsages::INDEX, &cdlod::indices(stride))),
            maps: [
                heights,
                gpu.image(DATA, &mips::chain(&site_texels, Content::Data, None, 5)),
                wide_water,
                area_water,
            ],
            canopy: blank.clone(),
            blank,
            charring: None,
            overlay: None,
            shadow: Arc::default(),
            stones: Arc::default(),
        }
    }

    pub(super) fn shadow(&self, gpu: &Gpu, to_sun: Vec3) -> TerrainShadow {
        let cast = || {
            let heights = self.habitat.site().shadow_heights(to_sun, SHADOW_MAP_SIDE);
            let size = [heights.columns() as u32, heights.rows() as u32];
            let scale = heights.cell_m().recip();
            let offset = self.habitat.corner() / heights.cell_m() - 0.5;
            (
                to_sun,
                (
                    gpu.float_texture(size, wgpu::TextureFormat::R32Float, heights.values()),
                    Vec4::new(scale.x, scale.y, offset.x, offset.y),
                ),
            )
        };
        let mut last = self.shadow.lock().unwrap_or_else(PoisonError::into_inner);
        let shadow = last.take().filter(|last| last.0 == to_sun).unwrap_or_else(cast);
        last.insert(shadow).1.clone()
    }

    pub(super) fn set_canopy(&mut self, renderer: &Renderer, canopy: &Picture) {
        self.canopy = renderer.gpu().image(COLOUR, std::slice::from_ref(canopy));
    }

    pub(super) fn set_charring(&mut self, renderer: &Renderer, charring: Option<Picture>) {
        self.charring = charring.map(|charring| renderer.gpu().image(DATA, &[charring]));
    }

    pub(super) fn set_overlay(&mut self, renderer: &Renderer, overlay: Option<&Picture>) {
        self.overlay = overlay.map(|picture| {
            let most = renderer.gpu().device.limits().max_texture_dimension_2d.min(OVERLAY_SIDE);
            let step = picture.width().max(picture.height()).div_ceil(most);
            let downsampled =
                Picture::from_fn(picture.width().div_ceil(step), picture.height().div_ceil(step), |x, y| {
                    picture.pixel(x * step, y * step)
                });
            renderer.gpu().image(COLOUR, &[downsampled])
        });
    }

    /// Whether a view shows land and forest beyond what is simulated. One whose colours stand for figures does not.
    pub(super) fn has_surroundings(&self, view: &View) -> bool {
        view.surroundings && view.shading == Shading::Lit && !view.transparent && self.overlay.is_none()
    }

    fn quadtree_for(&self, view: &View) -> Quadtree {
        let finest_m = self
            .quadtree
            .finest_m
            .min(PATCH_CELLS as f32 * FINEST_STEPS_M[usize::from(view.is_full_quality())]);
        let slab = Quadtree { finest_m, ..self.quadtree };
        if !self.has_surroundings(view) {
            return slab;
        }
        let extent_m = (slab.extent_m.0.min(self.far_extent_m.0), slab.extent_m.1.max(self.far_extent_m.1));
        Quadtree { margin_m: slab.size_m.max_element().max(MIN_MARGIN_M), extent_m, ..slab }
    }

    pub(super) fn draw(
        &self,
        pass: &mut Pass<'_, '_>,
        view: &View,
        frustum: &Frustum,
        reflection: &ReflectionRole,
    ) {
        let eye = view.camera.eye();
        let lod_range = (view.detail / (view.pixel_angle() * CELL_PIXELS * PATCH_CELLS as f32))
            .clamp(cdlod::MIN_LOD_RANGE, MAX_LOD_RANGE);
        let lod_plane_m = eye.y.min(
            self.habitat.drawn_surface_m(eye.xz()) + 0.3 * (eye.y - self.habitat.drawn_surface_m(eye.xz())),
        );
        let (lod_range, reflection_level_m, reflection_texture) = match *reflection {
            ReflectionRole::None => (lod_range, NO_WATER_M, &self.canopy),
            ReflectionRole::Draws(level_m) => (cdlod::MIN_LOD_RANGE, level_m, &self.canopy),
            ReflectionRole::Samples { ref picture, level_m } => (lod_range, level_m, picture),
        };
        let is_reflection = matches!(reflection, ReflectionRole::Draws(_));
        let quadtree = self.quadtree_for(view);
        let is_coarse = view.is_coarse() && self.has_surroundings(view);
        let stride = 1 + u32::from(is_coarse);
        let patches = quadtree.select(&CdlodView { eye, lod_plane_m, lod_range, frustum });
        let uniform = pass.context.gpu.uniform(TerrainUniform {
            origin_m: self.quadtree.origin_m,
            size_m: self.quadtree.size_m,
            area_m: self.habitat.area().size_m(),
            cell_m: self.habitat.site().ground().cell_m(),
            base_m: self.quadtree.extent_m.0,
            lod_range,
            lod_eye: eye - Vec3::Y * lod_plane_m,
            finest_step_m: quadtree.finest_m / PATCH_CELLS as f32,
            overlay_opacity: if self.overlay.is_some() { OVERLAY_OPACITY } else { 0.0 },
            reflection_level_m,
            treeline_m: self.treeline_m,
            margin_m: quadtree.margin_m,
            tree_range_m: far_forest::range_m(view),
            stride,
            canopy_cells: Canopy::size_for(&self.habitat).as_vec2(),
            ..Zeroable::zeroed()
        });
        let canopy = if view.plants { &self.canopy } else { &self.blank };
        let textures = self
            .maps
            .iter()
            .chain([
                canopy,
                self.overlay.as_ref().unwrap_or(canopy),
                pass.context.ground(),
                pass.context.herbs(),
            ])
            .chain([reflection_texture, self.charring.as_ref().unwrap_or(&self.blank)]);
        let resources: Vec<_> = [uniform.as_entire_binding()]
            .into_iter()
            .chain(textures.map(BindingResource::TextureView))
            .collect();
        let bindings = pass.context.bind(&LAYOUT, &resources);
        if view.shading == Shading::Lit && !is_reflection && self.overlay.is_none() {
            stones::draw(pass, (&LAYOUT, &bindings), &self.stones.in_view(view, frustum, &self.habitat));
            undergrowth::draw(pass, (&LAYOUT, &bindings), view, frustum, &self.habitat);
        }
        pass.reserve(u64::from(2 * PATCH_CELLS * PATCH_CELLS) * patches.len() as u64);
        pass.raw.set_bind_group(1, &bindings, &[]);
        pass.raw.set_index_buffer(self.indices[usize::from(is_coarse)].slice(..), wgpu::IndexFormat::Uint16);
        let has_dry_patches = !is_reflection && self.has_surroundings(view) && self.charring.is_none();
        let (dry, others): (Vec<_>, Vec<_>) = patches.into_iter().partition(|&[x, z, width_m]| {
            let corner = Vec2::new(x, z) - quadtree.origin_m;
            has_dry_patches && !self.habitat.may_show_water(corner, corner + width_m)
        });
        let (distant, dry): (Vec<_>, Vec<_>) = dry.into_iter().partition(|&[x, z, width_m]| {
            let corner = Vec2::new(x, z) - quadtree.origin_m;
            let nearest = eye.xz().clamp(corner, corner + width_m);
            is_coarse && eye.distance(nearest.extend(lod_plane_m).xzy()) * view.pixel_angle() > DETAIL_PIXEL_M
        });
        let pipeline = if is_reflection { &REFLECTED_PIPELINE } else { &PIPELINE };
        for (pipeline, patches) in [(&DRY_PIPELINE, dry), (pipeline, others), (&DISTANT_PIPELINE, distant)] {
            if !patches.is_empty() {
                pass.set_pipeline(pipeline);
                pass.raw
                    .set_vertex_buffer(0, pass.context.gpu.buffer(BufferUsages::VERTEX, &patches).slice(..));
                pass.draw(6 * (PATCH_CELLS / stride).pow(2), 0, 0..patches.len() as u32);
            }
        }
        if view.outline_area && !is_reflection {
            pass.set_pipeline(&OUTLINE_PIPELINE);
            pass.set_quad_indices();
            pass.draw(6 * OUTLINE_QUADS, 0, 0..1);
        }
    }
}

crate::shaders::layout_test!(
    the_terrain_uniform_matches_its_shader,
    "terrain.wgsl",
    TerrainUniform,
    TerrainUniform {
        origin_m,
        size_m,
        area_m,
        cell_m,
        lod_eye,
        base_m,
        lod_range,
        finest_step_m,
        overlay_opacity,
        reflection_level_m,
        treeline_m,
        margin_m,
        tree_range_m,
        stride,
        canopy_cells
    }
);
