use eco_core::Picture;
use eco_core::tree::Textures;
use glam::{Mat4, Vec2};
use wgpu::BindingResource;

use crate::forest::Mirror;
use crate::frame::{FrameUniform, Setting};
use crate::frustum::Frustum;
use crate::gpu::whole;
use crate::lod::Judge;
use crate::mips::{self, Content};
use crate::pipelines::{COLOUR, DATA, DEPTH, Layouts, Pipelines};
use crate::shadows::{CASCADES, Cascade, ShadowMaps};
use crate::targets::{Pass, Tally, Targets, attachment};
use crate::{Error, ForestScene, Gpu, Lod, TreeScene, View};

/// The most samples along a side of one tile. Every adapter allows this.
const TILE_SAMPLES: u32 = 4096;

/// Further woods are mirrored only as a tint on the hills, which bounds the draw calls.
const MIRRORED_CHUNKS: usize = 96;

/// Something to draw.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Scene<'a> {
    /// One tree on a lawn.
    Tree(&'a TreeScene),
    /// Plants on a terrain.
    Forest(&'a ForestScene),
}

/// A finished picture, and the work that it took. Shadow maps that were still good took none.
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

/// Pipelines, shadow maps and targets: all that outlives a scene.
pub struct Renderer {
    pub(crate) gpu: Gpu,
    pub(crate) layouts: Layouts,
    pub(crate) pipelines: Pipelines,
    /// Indices that make quads of vertices taken four at a time.
    pub(crate) quads: wgpu::Buffer,
    samplers: [wgpu::Sampler; 2],
    noise: wgpu::TextureView,
    no_land_shadow: wgpu::TextureView,
    shadows: ShadowMaps,
    targets: Targets,
}

/// All that the tiles of one picture share.
struct Shot<'a> {
    scene: Scene<'a>,
    view: &'a View,
    setting: Setting,
    cascades: [Option<Cascade>; CASCADES],
}

impl Renderer {
    /// The most quads of one draw, and so the most cards of a plant in a forest.
    pub(crate) const QUADS: usize = 131_072;

    pub(crate) fn quad_indices(count: usize) -> Vec<[u32; 6]> {
        (0..count as u32).map(|quad| eco_core::tree::Card::INDICES.map(|corner| 4 * quad + corner)).collect()
    }

    /// Prepares to draw with `gpu`.
    pub fn new(gpu: Gpu) -> Result<Self, Error> {
        let layouts = Layouts::new(&gpu);
        let sampler = |address| {
            gpu.device.create_sampler(&wgpu::SamplerDescriptor {
                address_mode_u: address,
                address_mode_v: address,
                mag_filter: wgpu::FilterMode::Linear,
                min_filter: wgpu::FilterMode::Linear,
                // In software each further tap costs as much as the first.
                mipmap_filter: if gpu.is_software() {
                    wgpu::MipmapFilterMode::Nearest
                } else {
                    wgpu::MipmapFilterMode::Linear
                },
                anisotropy_clamp: if gpu.is_software() { 1 } else { 8 },
                ..Default::default()
            })
        };
        let renderer = Self {
            pipelines: Pipelines::new(&gpu, &layouts),
            quads: gpu.buffer(wgpu::BufferUsages::INDEX, &Self::quad_indices(Self::QUADS)),
            samplers: [wgpu::AddressMode::Repeat, wgpu::AddressMode::ClampToEdge].map(sampler),
            noise: gpu.image(DATA, &mips::chain(&Textures::noise(256), Content::Data, None, usize::MAX)),
            no_land_shadow: gpu.numbers([1, 1], wgpu::TextureFormat::R32Float, &[-1e7]),
            shadows: ShadowMaps::new(&gpu, &layouts),
            targets: Targets::new(&gpu, [1, 1]),
            layouts,
            gpu,
        };
        renderer.gpu.check().map(|()| renderer)
    }

    /// The device that it draws with.
    pub fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    /// Draws a picture and waits for it. A large one is drawn in tiles.
    pub fn render(&mut self, scene: Scene<'_>, view: &View) -> Result<Frame, Error> {
        self.render_with_progress(scene, view, |_| true)?
            .ok_or_else(|| Error::Device("the picture was not finished".to_owned()))
    }

    /// The same, telling `should_continue` the share that is done before each tile. If that says to stop, there
    /// is no picture.
    #[doc(hidden)]
    pub fn render_with_progress(
        &mut self,
        scene: Scene<'_>,
        view: &View,
        should_continue: impl Fn(f32) -> bool,
    ) -> Result<Option<Frame>, Error> {
        view.check()?;
        let (setting, cascades) = match scene {
            Scene::Tree(tree) => (tree.setting(view), tree.cascades(view)),
            Scene::Forest(forest) => {
                let setting = forest.setting(self, view);
                let cascades = forest.cascades(view, &setting.daylight);
                (setting, cascades)
            }
        };
        let (shot, mut tally) = (Shot { scene, view, setting, cascades }, Tally::default());
        self.draw_shadows(&shot, &mut tally)?;

        // Tiles are all of one size, and as few as will do.
        let ([width, height], samples) = (view.size, view.supersampling.clamp(1, 4));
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
            let part = self.draw_tile(&shot, [left, top], tile, &mut tally)?;
            let rows = picture.pixels_mut().chunks_mut(width as usize).skip(top as usize);
            for (row, drawn) in rows.zip(part.pixels().chunks(tile[0] as usize)) {
                let length = drawn.len().min((width - left) as usize);
                row[left as usize..][..length].copy_from_slice(&drawn[..length]);
            }
        }
        Ok(Some(Frame { picture, draw_calls: tally.draw_calls, triangles: tally.all_triangles(&self.gpu)? }))
    }

    // TEMP-ALIAS
    #[doc(hidden)]
    #[deprecated(note = "renamed to `render_with_progress`")]
    pub fn render_watched(&mut self, scene: Scene<'_>, view: &View, should_continue: impl Fn(f32) -> bool) -> Result<Option<Frame>, Error> {
        self.render_with_progress(scene, view, should_continue)
    }

    pub(crate) fn bind_frame(&self, setting: &Setting, uniform: FrameUniform) -> wgpu::BindGroup {
        let [tiling, clamping] = self.samplers.each_ref().map(BindingResource::Sampler);
        let [noise, land_shadow] =
            [&self.noise, setting.land_shadow.as_ref().map_or(&self.no_land_shadow, |shadow| &shadow.0)]
                .map(BindingResource::TextureView);
        self.gpu.bind(
            &self.layouts.frame,
            &[self.gpu.uniform(uniform).as_entire_binding(), tiling, clamping, noise, land_shadow],
        )
    }

    pub(crate) fn encoder(&self) -> wgpu::CommandEncoder {
        self.gpu.device.create_command_encoder(&Default::default())
    }

    fn draw_shadows(&mut self, shot: &Shot<'_>, tally: &mut Tally) -> Result<(), Error> {
        for (map, cascade) in shot.cascades.into_iter().enumerate() {
            let Some(cascade) = cascade.filter(|_| cascade != self.shadows.drawn[map]) else { continue };
            let (clip_from_world, width_m) = cascade.projection();
            let judge = Judge {
                pixels_per_m: 1.2 * self.shadows.side as f32 / width_m,
                ..Judge::only(cascade.level)
            };
            let uniform = FrameUniform::parallel(
                &shot.setting,
                clip_from_world,
                cascade.to_sun,
                judge,
                cascade.wind,
                cascade.year_blend,
            );
            let frame = self.bind_frame(&shot.setting, uniform);
            let mut encoder = self.encoder();
            let plants = match shot.scene {
                Scene::Tree(_) => None,
                Scene::Forest(forest) => {
                    forest.select(self, &mut encoder, &frame, &Frustum::new(clip_from_world), judge, false)?
                }
            };
            let mut pass = Pass::begin(&mut encoder, &[], Some(&self.shadows.maps[map]), tally);
            pass.raw.set_bind_group(0, &frame, &[]);
            if let Scene::Tree(tree) = shot.scene {
                tree.cast_shadow(self, &mut pass, shot.view);
            }
            plants.iter().for_each(|plants| {
                plants.draw(self, &mut pass, &self.pipelines.tree_shadow, &self.pipelines.impostor_shadow)
            });
            drop(pass);
            self.gpu.queue.submit([encoder.finish()]);
            self.shadows.drawn[map] = Some(cascade);
        }
        Ok(())
    }

    /// Ripples break a reflection up, so impostors at half the resolution are enough.
    fn draw_reflection(
        &self,
        forest: &ForestScene,
        Shot { view, setting, .. }: &Shot<'_>,
        uniform: FrameUniform,
        judge: Judge,
        level_m: f32,
        tally: &mut Tally,
    ) -> Result<Mirror, Error> {
        let judge = Judge { level: Lod::IMPOSTOR, focal_pixels: 0.7 * judge.focal_pixels, ..judge };
        let (uniform, mut encoder) = (uniform.mirrored(level_m, judge), self.encoder());
        let frame = self.bind_frame(setting, uniform);
        let frustum = Frustum::new(uniform.clip_from_world);
        let plants = forest.select(self, &mut encoder, &frame, &frustum, judge, false)?;
        let plants = plants.map(|plants| plants.nearest(MIRRORED_CHUNKS));
        let [picture, depth] = [COLOUR, DEPTH].map(|format| {
            whole(&attachment(&self.gpu, self.targets.size.map(|side| side.div_ceil(2)), format))
        });
        let mut pass = Pass::begin(&mut encoder, &[&picture], Some(&depth), tally);
        pass.raw.set_bind_group(0, &frame, &[]);
        pass.raw.set_bind_group(2, &self.shadows.bindings, &[]);
        forest.draw(self, &mut pass, view, &frustum, plants.as_ref(), Mirror::Within(level_m));
        drop(pass);
        self.gpu.queue.submit([encoder.finish()]);
        Ok(Mirror::Showing { picture, level_m })
    }

    fn draw_tile(
        &self,
        shot @ Shot { scene, view, setting, cascades }: &Shot<'_>,
        corner: [u32; 2],
        tile: [u32; 2],
        tally: &mut Tally,
    ) -> Result<Picture, Error> {
        let [corner, tile_size, size] =
            [corner, tile, view.size].map(|pair| Vec2::from(pair.map(|part| part as f32)));
        let centre = ((2.0 * corner + tile_size) / size - 1.0) * Vec2::new(1.0, -1.0);
        let tile_from_clip =
            Mat4::from_scale((size / tile_size).extend(1.0)) * Mat4::from_translation(-centre.extend(0.0));
        let judge = if matches!(scene, Scene::Tree(_)) { Judge::only(0) } else { view.judge() };
        let mut uniform = FrameUniform::perspective(
            setting,
            view,
            tile_from_clip * view.camera.clip_from_eye(view.aspect()),
            judge,
        );
        let lookups = cascades.map(|cascade| self.shadows.lookup(cascade));
        (uniform.shadow_from_world, uniform.shadow_texel_m) =
            (lookups.map(|lookup| lookup.0), lookups.map(|lookup| lookup.1));
        let (frame, frustum) = (
            self.bind_frame(setting, uniform),
            if view.culling { Frustum::new(uniform.clip_from_world) } else { Frustum::EVERYTHING },
        );

        let mut encoder = self.encoder();
        let plants = match scene {
            Scene::Forest(forest) if view.plants => forest.select(
                self,
                &mut encoder,
                &frame,
                &frustum,
                judge,
                view.shading == crate::Shading::Wireframe,
            )?,
            _ => None,
        };
        let reflection = match scene {
            Scene::Forest(forest) => forest
                .mirror_level_m(view)
                .map(|level_m| self.draw_reflection(forest, shot, uniform, judge, level_m, tally))
                .transpose()?,
            Scene::Tree(_) => None,
        };
        let samples = whole(&self.targets.samples);
        let mut pass = Pass::begin(&mut encoder, &[&samples], Some(&whole(&self.targets.depth)), tally);
        pass.raw.set_bind_group(0, &frame, &[]);
        pass.raw.set_bind_group(2, &self.shadows.bindings, &[]);
        match scene {
            Scene::Tree(tree) => tree.draw(self, &mut pass, view),
            Scene::Forest(forest) => forest.draw(
                self,
                &mut pass,
                view,
                &frustum,
                plants.as_ref(),
                reflection.unwrap_or(Mirror::None),
            ),
        }
        drop(pass);
        if self.targets.size == tile {
            return self.gpu.read(encoder, &self.targets.samples, tile[0], tile[1]);
        }

        let mut pass = Pass::begin(&mut encoder, &[&whole(&self.targets.pixels)], None, tally);
        pass.raw.set_scissor_rect(0, 0, tile[0], tile[1]);
        pass.raw.set_bind_group(
            0,
            &self.gpu.bind(&self.layouts.resolve, &[BindingResource::TextureView(&samples)]),
            &[],
        );
        pass.cover(&self.pipelines.resolve, self.targets.size[0] / tile[0]);
        drop(pass);
        self.gpu.read(encoder, &self.targets.pixels, tile[0], tile[1])
    }
}
