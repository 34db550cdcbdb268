//! The land's textures, and its draw.

use std::sync::{Arc, Mutex, PoisonError};

use bytemuck::{Pod, Zeroable};
use eco_core::Picture;
use eco_core::forest::Habitat;
use eco_core::terrain::{Grid, WaterMap};
use eco_core::tree::Textures;
use glam::{UVec2, Vec2, Vec3, Vec3Swizzles, Vec4};
use rayon::prelude::*;
use wgpu::{BindingResource, BufferUsages};

use super::Mirror;
use super::patches::{self, PATCH_CELLS, Quadtree, Viewpoint};
use crate::frustum::Frustum;
use crate::mips::{self, Content};
use crate::pipelines::{COLOUR, DATA};
use crate::targets::Pass;
use crate::{Renderer, Shading, View};

/// `SIDE` in `undergrowth.wgsl`, and how far its outer ring reaches.
const UNDERGROWTH_SIDE: u32 = 96;
const UNDERGROWTH_M: f32 = 50.0;

/// `Land` in `land.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct LandUniform {
    origin_m: Vec2,
    size_m: Vec2,
    area_m: Vec2,
    cell_m: Vec2,
    base_m: f32,
    reach: f32,
    ground_m: f32,
    finest_step_m: f32,
    overlay_opacity: f32,
    outline_area: f32,
    mirror_level_m: f32,
    padding: f32,
}

pub(super) struct Terrain {
    habitat: Arc<Habitat>,
    quadtree: Quadtree,
    cell_m: Vec2,
    indices: wgpu::Buffer,
    /// The heights, the site, and the water over all the land and over the growth area.
    maps: [wgpu::TextureView; 4],
    canopy: wgpu::TextureView,
    overlay: Option<wgpu::TextureView>,
    /// Fallen leaves, and the cards of grass and fern.
    dressing: [wgpu::TextureView; 2],
    /// The hills' shadows, for the last sun that was asked for.
    shadow: Mutex<Option<(Vec3, (wgpu::TextureView, Vec4))>>,
}

fn water_picture(water: &WaterMap) -> Picture {
    let depths = &water.depth_m;
    Picture::from_fn(depths.columns() as u32, depths.rows() as u32, |x, y| {
        // Linear about the shoreline, and a root beyond a metre, up to four.
        let (depth_m, [east, south]) =
            (depths.get(x as usize, y as usize), water.flow[y as usize * depths.columns() + x as usize]);
        let signed_root = if depth_m > 1.0 { depth_m.sqrt() } else { depth_m };
        [
            ((signed_root + 1.0) / 3.0 * 255.0 + 0.5) as u8,
            (i16::from(east) + 128) as u8,
            (i16::from(south) + 128) as u8,
            255,
        ]
    })
}

impl Terrain {
    pub(super) fn new(renderer: &Renderer, habitat: &Arc<Habitat>) -> Self {
        let (gpu, site) = (&renderer.gpu, habitat.site());
        let ground = site.ground();
        // A grid past the adapter's limit is thinned.
        let cells = UVec2::new(ground.columns() as u32, ground.rows() as u32);
        let size = cells.min(UVec2::splat(gpu.device.limits().max_texture_dimension_2d));
        let cell_of = |x: u32, y: u32| {
            ((UVec2::new(x, y).as_dvec2() + 0.5) * cells.as_dvec2() / size.as_dvec2())
                .to_array()
                .map(|part| part as usize)
        };
        let value = |grid: &Grid, [column, row]: [usize; 2]| grid.get(column, row);

        let cell_heights = |n: u32| {
            [ground, site.water_levels()].map(|grid| value(grid, cell_of(n % size.x, n / size.x)).max(-1e9))
        };
        let levels: Vec<[f32; 2]> = (0..size.x * size.y).into_par_iter().map(cell_heights).collect();
        let heights = gpu.numbers(size.to_array(), wgpu::TextureFormat::Rg32Float, levels.as_flattened());
        let facts = Picture::from_fn(size.x, size.y, |x, y| {
            let [column, row] = cell_of(x, y);
            let (normal, known) = (
                ground.normal(column, row).xz() * 0.5 + 0.5,
                !site.land().heights().get(column, row).is_nan(),
            );
            [normal.x, normal.y, site.moisture().get(column, row), f32::from(known)]
                .map(|part| (part * 255.0 + 0.5) as u8)
        });

        let area_water = gpu.image(DATA, &[water_picture(habitat.water())]);
        let wide_water = match site.land().whole() {
            whole if whole == habitat.area() => area_water.clone(),
            whole => gpu.image(DATA, &[water_picture(&WaterMap::new(site, &whole, 2048))]),
        };
        let (lowest_m, highest_m) = site.height_range_m();
        let (size_m, cell_m) = (ground.size_m(), ground.size_m() / size.as_vec2());
        let quadtree = Quadtree {
            size_m,
            origin_m: habitat.corner(),
            finest_m: PATCH_CELLS as f32 * (cell_m.min_element() / 2.0).min(2.0),
            extent_m: (
                lowest_m - 0.012 * size_m.max_element(),
                highest_m.max(site.water_levels().range().1) + 0.1 * (highest_m - lowest_m),
            ),
        };
        Self {
            habitat: habitat.clone(),
            quadtree,
            cell_m,
            indices: gpu.buffer(BufferUsages::INDEX, &patches::indices()),
            maps: [
                heights,
                gpu.image(DATA, &mips::chain(&facts, Content::Data, None, 5)),
                wide_water,
                area_water,
            ],
            canopy: gpu.image(COLOUR, &[Picture::filled(1, 1, [0; 4])]),
            overlay: None,
            dressing: [
                mips::chain(&Textures::litter(), Content::Colour, None, usize::MAX),
                mips::cut_out_chain(&Textures::undergrowth(), 7),
            ]
            .map(|chain| gpu.image(COLOUR, &chain)),
            shadow: Mutex::default(),
        }
    }

    /// The heights of the hills' shadows, and the scale and offset from the world to their cells.
    pub(super) fn shadow(&self, renderer: &Renderer, to_sun: Vec3) -> (wgpu::TextureView, Vec4) {
        let cast = || {
            let heights = self.habitat.site().shadow_heights(to_sun, 1024);
            let size = [heights.columns() as u32, heights.rows() as u32];
            let (scale, offset) = (heights.cell_m().recip(), self.habitat.corner() / heights.cell_m() - 0.5);
            (
                to_sun,
                (
                    renderer.gpu.numbers(size, wgpu::TextureFormat::R32Float, heights.values()),
                    Vec4::new(scale.x, scale.y, offset.x, offset.y),
                ),
            )
        };
        let mut last = self.shadow.lock().unwrap_or_else(PoisonError::into_inner);
        let shadow = last.take().filter(|last| last.0 == to_sun).unwrap_or_else(cast);
        last.insert(shadow).1.clone()
    }

    pub(super) fn set_canopy(&mut self, renderer: &Renderer, canopy: &Picture) {
        self.canopy = renderer.gpu.image(COLOUR, std::slice::from_ref(canopy));
    }

    pub(super) fn set_overlay(&mut self, renderer: &Renderer, overlay: Option<&Picture>) {
        self.overlay = overlay.map(|picture| {
            let most = renderer.gpu.device.limits().max_texture_dimension_2d.min(4096);
            let step = picture.width().max(picture.height()).div_ceil(most);
            let thinned =
                Picture::from_fn(picture.width().div_ceil(step), picture.height().div_ceil(step), |x, y| {
                    picture.pixel(x * step, y * step)
                });
            renderer.gpu.image(COLOUR, &[thinned])
        });
    }

    pub(super) fn draw(
        &self,
        renderer: &Renderer,
        pass: &mut Pass<'_>,
        view: &View,
        frustum: &Frustum,
        mirror: &Mirror,
    ) {
        let eye = view.camera.eye();
        let reach =
            (view.detail / (view.pixel_angle() * 7.0 * PATCH_CELLS as f32)).clamp(patches::LEAST_REACH, 10.0);
        let ground_m =
            eye.y.min(self.habitat.surface_m(eye.xz()) + 0.3 * (eye.y - self.habitat.surface_m(eye.xz())));
        // A mirrored eye is as far from mirrored ground, so the same patches meet as they should.
        let (reach, seen_ground_m, mirror_level_m, reflection) = match *mirror {
            Mirror::None => (reach, ground_m, -1e9, &self.canopy),
            Mirror::Within(level_m) => {
                (patches::LEAST_REACH, 2.0 * level_m - ground_m, level_m, &self.canopy)
            }
            Mirror::Showing { ref picture, level_m } => (reach, ground_m, level_m, picture),
        };
        let is_mirrored = matches!(mirror, Mirror::Within(_));
        let patches = self.quadtree.select(&Viewpoint { eye, ground_m, reach, frustum });
        let uniform = renderer.gpu.uniform(LandUniform {
            origin_m: self.quadtree.origin_m,
            size_m: self.quadtree.size_m,
            area_m: self.habitat.area().size_m(),
            cell_m: self.cell_m,
            base_m: self.quadtree.extent_m.0,
            reach,
            ground_m: seen_ground_m,
            finest_step_m: self.quadtree.finest_m / PATCH_CELLS as f32,
            overlay_opacity: if self.overlay.is_some() { 0.9 } else { 0.0 },
            outline_area: f32::from(view.outline_area),
            mirror_level_m,
            padding: 0.0,
        });
        let textures = self
            .maps
            .iter()
            .chain([&self.canopy, self.overlay.as_ref().unwrap_or(&self.canopy)])
            .chain(&self.dressing)
            .chain([reflection]);
        let resources: Vec<_> = [uniform.as_entire_binding()]
            .into_iter()
            .chain(textures.map(BindingResource::TextureView))
            .collect();
        pass.raw.set_bind_group(1, &renderer.gpu.bind(&renderer.layouts.terrain, &resources), &[]);
        if view.shading == Shading::Lit
            && !is_mirrored
            && self.overlay.is_none()
            && eye.y - self.habitat.surface_m(eye.xz()) < UNDERGROWTH_M
        {
            pass.raw.set_pipeline(&renderer.pipelines.undergrowth);
            pass.raw.set_index_buffer(renderer.quads.slice(..), wgpu::IndexFormat::Uint32);
            // At low quality there is only the coarse ring.
            pass.draw(6 * UNDERGROWTH_SIDE * UNDERGROWTH_SIDE, 0, u32::from(view.detail < 0.55)..2);
        }
        let pipelines = &renderer.pipelines;
        pass.raw.set_pipeline(if is_mirrored { &pipelines.mirrored_terrain } else { &pipelines.terrain });
        pass.raw.set_vertex_buffer(0, renderer.gpu.buffer(BufferUsages::VERTEX, &patches).slice(..));
        pass.raw.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint16);
        pass.draw(6 * PATCH_CELLS * PATCH_CELLS, 0, 0..patches.len() as u32);
    }
}
