//! The passes of one picture: shadow cascades, then for each tile culling, the planar reflection, the main
//! pass and the supersampling resolve.

use eco_core::Picture;
use glam::{Mat4, Vec2};
use wgpu::BindingResource;

use crate::forest::ReflectionRole;
use crate::frame::{Environment, FrameUniform};
use crate::frustum::Frustum;
use crate::gpu::default_view;
use crate::lod::LodSelector;
use crate::pipelines::{COLOUR, DEPTH};
use crate::shadows::{CASCADES, Cascade};
use crate::targets::{DrawStats, Pass, Targets, attachment};
use crate::{Error, ForestScene, Lod, Renderer, TreeScene, View};

/// The most samples along a side of one tile. Every adapter allows this.
const TILE_SAMPLES: u32 = 4096;

/// Only the nearest chunks are drawn in the planar reflection, which bounds its draw calls.
const REFLECTED_CHUNKS: usize = 96;

/// What pixel sizes are multiplied by for LOD selection, in the reflection and in shadow maps.
const REFLECTION_LOD_SCALE: f32 = 0.7;
const SHADOW_LOD_SCALE: f32 = 1.2;

/// Something to draw.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Scene<'a> {
    /// One tree on a lawn.
    Tree(&'a TreeScene),
    /// Plants on a terrain.
    Forest(&'a ForestScene),
}

/// A finished picture, and the work that it took. Shadow maps that were cached are not counted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Frame {
    /// The picture, in sRGB.
    pub picture: Picture,
    /// The triangles sent to the GPU.
    pub triangles: u64,
    /// The draw calls that sent them.
    pub draw_calls: u32,
}

/// All that the tiles of one picture share.
struct FrameContext<'a> {
    scene: Scene<'a>,
    view: &'a View,
    environment: Environment,
    cascades: [Option<Cascade>; CASCADES],
}

impl Renderer {
    /// Draws a picture and waits for it. A large one is drawn in tiles.
    pub fn render(&mut self, scene: Scene<'_>, view: &View) -> Result<Frame, Error> {
        self.render_with_progress(scene, view, |_| true)?
            .ok_or_else(|| Error::Device("the picture was not finished".to_owned()))
    }

    /// Like [`Renderer::render`], but calls `should_continue` with the fraction done before each tile.
    /// Returns `None` if that cancels it.
    #[doc(hidden)]
    pub fn render_with_progress(
        &mut self,
        scene: Scene<'_>,
        view: &View,
        should_continue: impl Fn(f32) -> bool,
    ) -> Result<Option<Frame>, Error> {
        view.check()?;
        let (environment, cascades) = match scene {
            Scene::Tree(tree) => (tree.environment(view), tree.cascades(view)),
            Scene::Forest(forest) => {
                let environment = forest.environment(self, view);
                let cascades = forest.cascades(view, &environment.daylight);
                (environment, cascades)
            }
        };
        let context = FrameContext { scene, view, environment, cascades };
        let mut stats = DrawStats::default();
        self.draw_shadows(&context, &mut stats)?;

        // Tiles are all of one size, and as few as possible.
        let [width, height] = view.size;
        let samples = view.supersampling.clamp(1, 4);
        let tile = view.size.map(|side| side.div_ceil(side.div_ceil(TILE_SAMPLES / samples)));
        if self.targets.size != tile.map(|side| side * samples) {
            self.targets = Targets::new(&self.gpu, tile.map(|side| side * samples));
        }
        let tops = (0..height).step_by(tile[1] as usize);
        let corners: Vec<[u32; 2]> =
            tops.flat_map(|top| (0..width).step_by(tile[0] as usize).map(move |left| [left, top])).collect();
        let mut picture = Picture::filled(width, height, [0; 4]);
        for (done, &[left, top]) in corners.iter().enumerate() {
            if !should_continue(done as f32 / corners.len() as f32) {
                return Ok(None);
            }
            let part = self.draw_tile(&context, [left, top], tile, &mut stats)?;
            let rows = picture.pixels_mut().chunks_mut(width as usize).skip(top as usize);
            for (row, tile_row) in rows.zip(part.pixels().chunks(tile[0] as usize)) {
                let length = tile_row.len().min((width - left) as usize);
                row[left as usize..][..length].copy_from_slice(&tile_row[..length]);
            }
        }
        Ok(Some(Frame { picture, draw_calls: stats.draw_calls, triangles: stats.all_triangles(&self.gpu)? }))
    }

    fn draw_shadows(&mut self, context: &FrameContext<'_>, stats: &mut DrawStats) -> Result<(), Error> {
        for (map, cascade) in context.cascades.into_iter().enumerate() {
            let Some(cascade) = cascade.filter(|_| cascade != self.shadows.cached[map]) else { continue };
            let (clip_from_world, width_m) = cascade.projection();
            let lod_selector = LodSelector {
                pixels_per_m: SHADOW_LOD_SCALE * self.shadows.side as f32 / width_m,
                ..LodSelector::fixed(cascade.level)
            };
            let uniform = FrameUniform::orthographic(
                &context.environment,
                clip_from_world,
                cascade.to_sun,
                lod_selector,
                cascade.wind,
                cascade.year_blend,
            );
            let frame = self.bind_frame(&context.environment, uniform);
            let mut encoder = self.gpu.encoder();
            let plants = match context.scene {
                Scene::Tree(_) => None,
                Scene::Forest(forest) => forest.select(
                    self,
                    &mut encoder,
                    &frame,
                    &Frustum::new(clip_from_world),
                    lod_selector,
                    false,
                )?,
            };
            let mut pass = Pass::begin(&mut encoder, &[], Some(&self.shadows.maps[map]), stats);
            pass.raw.set_bind_group(0, &frame, &[]);
            if let Scene::Tree(tree) = context.scene {
                tree.cast_shadow(self, &mut pass, context.view);
            }
            if let Some(plants) = &plants {
                let pipelines = plants.pipelines(self);
                plants.draw(self, &mut pass, &pipelines.tree_shadow, &pipelines.impostor_shadow);
            }
            if let Scene::Forest(forest) = context.scene {
                let culling = (&Frustum::new(clip_from_world), lod_selector);
                forest.draw_deadwood(self, &mut pass, |pipelines| &pipelines.deadwood_shadow, culling);
            }
            drop(pass);
            self.gpu.queue.submit([encoder.finish()]);
            self.shadows.cached[map] = Some(cascade);
        }
        Ok(())
    }

    /// Draws the planar reflection. Ripples blur it, so impostors at half the resolution are enough.
    fn draw_reflection(
        &self,
        forest: &ForestScene,
        FrameContext { view, environment, .. }: &FrameContext<'_>,
        uniform: FrameUniform,
        lod_selector: LodSelector,
        level_m: f32,
        stats: &mut DrawStats,
    ) -> Result<ReflectionRole, Error> {
        let lod_selector = LodSelector {
            level: Lod::IMPOSTOR,
            focal_pixels: REFLECTION_LOD_SCALE * lod_selector.focal_pixels,
            ..lod_selector
        };
        let uniform = uniform.reflected(level_m, lod_selector);
        let mut encoder = self.gpu.encoder();
        let frame = self.bind_frame(environment, uniform);
        let frustum = Frustum::new(uniform.clip_from_world);
        let plants = forest.select(self, &mut encoder, &frame, &frustum, lod_selector, false)?;
        let plants = plants.map(|plants| plants.nearest(REFLECTED_CHUNKS));
        let [picture, depth] = [COLOUR, DEPTH].map(|format| {
            default_view(&attachment(&self.gpu, self.targets.size.map(|side| side.div_ceil(2)), format))
        });
        let mut pass = Pass::begin(&mut encoder, &[&picture], Some(&depth), stats);
        pass.raw.set_bind_group(0, &frame, &[]);
        pass.raw.set_bind_group(2, &self.shadows.bindings, &[]);
        forest.draw(self, &mut pass, view, &frustum, plants.as_ref(), ReflectionRole::Draws(level_m));
        drop(pass);
        self.gpu.queue.submit([encoder.finish()]);
        Ok(ReflectionRole::Samples { picture, level_m })
    }

    fn draw_tile(
        &self,
        context @ FrameContext { scene, view, environment, cascades }: &FrameContext<'_>,
        corner: [u32; 2],
        tile: [u32; 2],
        stats: &mut DrawStats,
    ) -> Result<Picture, Error> {
        let [corner, tile_size, size] =
            [corner, tile, view.size].map(|pair| Vec2::from(pair.map(|part| part as f32)));
        let centre = ((2.0 * corner + tile_size) / size - 1.0) * Vec2::new(1.0, -1.0);
        let tile_from_clip =
            Mat4::from_scale((size / tile_size).extend(1.0)) * Mat4::from_translation(-centre.extend(0.0));
        let lod_selector =
            if matches!(scene, Scene::Tree(_)) { LodSelector::fixed(0) } else { view.lod_selector() };
        let mut uniform = FrameUniform::perspective(
            environment,
            view,
            tile_from_clip * view.camera.clip_from_eye(view.aspect()),
            lod_selector,
        );
        let lookups = cascades.map(|cascade| self.shadows.lookup(cascade));
        uniform.shadow_from_world = lookups.map(|lookup| lookup.0);
        uniform.shadow_texel_m = lookups.map(|lookup| lookup.1);
        let frame = self.bind_frame(environment, uniform);
        let frustum = if view.culling { Frustum::new(uniform.clip_from_world) } else { Frustum::UNBOUNDED };

        let mut encoder = self.gpu.encoder();
        let plants = match scene {
            Scene::Forest(forest) if view.plants => forest.select(
                self,
                &mut encoder,
                &frame,
                &frustum,
                lod_selector,
                view.shading == crate::Shading::Wireframe,
            )?,
            _ => None,
        };
        let reflection = match scene {
            Scene::Forest(forest) => forest
                .reflection_level_m(view)
                .map(|level_m| self.draw_reflection(forest, context, uniform, lod_selector, level_m, stats))
                .transpose()?,
            Scene::Tree(_) => None,
        };
        let samples = default_view(&self.targets.samples);
        let mut pass =
            Pass::begin(&mut encoder, &[&samples], Some(&default_view(&self.targets.depth)), stats);
        pass.raw.set_bind_group(0, &frame, &[]);
        pass.raw.set_bind_group(2, &self.shadows.bindings, &[]);
        if let Scene::Forest(forest) = scene
            && view.plants
            && view.shading == crate::Shading::Lit
        {
            forest.draw_deadwood(self, &mut pass, |pipelines| &pipelines.deadwood, (&frustum, lod_selector));
        }
        match scene {
            Scene::Tree(tree) => tree.draw(self, &mut pass, view),
            Scene::Forest(forest) => forest.draw(
                self,
                &mut pass,
                view,
                &frustum,
                plants.as_ref(),
                reflection.unwrap_or(ReflectionRole::None),
            ),
        }
        drop(pass);
        if self.targets.size == tile {
            return self.gpu.read_picture(encoder, &self.targets.samples, tile[0], tile[1]);
        }

        let mut pass = Pass::begin(&mut encoder, &[&default_view(&self.targets.pixels)], None, stats);
        pass.raw.set_scissor_rect(0, 0, tile[0], tile[1]);
        pass.raw.set_bind_group(
            0,
            &self.gpu.bind(&self.layouts.resolve, &[BindingResource::TextureView(&samples)]),
            &[],
        );
        pass.draw_fullscreen(&self.pipelines.resolve, self.targets.size[0] / tile[0]);
        drop(pass);
        self.gpu.read_picture(encoder, &self.targets.pixels, tile[0], tile[1])
    }
}
