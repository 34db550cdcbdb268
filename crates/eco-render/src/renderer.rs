use eco_core::Picture;
use eco_core::tree::Textures;
use glam::{Mat4, Vec2};
use wgpu::BindingResource;

use crate::frame::{FrameUniform, TO_SUN};
use crate::frustum::Frustum;
use crate::gpu::whole;
use crate::mips::{self, Content};
use crate::pipelines::{DATA, Layouts, Pipelines};
use crate::shadows::{Cascade, ShadowMaps};
use crate::targets::{Pass, Tally, Targets};
use crate::{Error, ForestScene, Gpu, TreeScene, View};

/// The most samples along a side of one tile. Every adapter allows this.
const TILE_SAMPLES: u32 = 4096;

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
    /// The plants that were in sight and large enough to draw.
    pub plants_drawn: u64,
}

/// Pipelines, shadow maps and targets: all that outlives a scene.
pub struct Renderer {
    pub(crate) gpu: Gpu,
    pub(crate) layouts: Layouts,
    pub(crate) pipelines: Pipelines,
    samplers: [wgpu::Sampler; 2],
    noise: wgpu::TextureView,
    shadows: ShadowMaps,
    targets: Targets,
}

impl Renderer {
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
            samplers: [wgpu::AddressMode::Repeat, wgpu::AddressMode::ClampToEdge].map(sampler),
            noise: gpu.image(DATA, &mips::chain(&Textures::noise(256), Content::Data, None, usize::MAX)),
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
        view.check()?;
        let mut tally = Tally::default();
        let cascades = match scene {
            Scene::Tree(tree) => tree.cascades(view),
            Scene::Forest(forest) => forest.cascades(view),
        };
        self.draw_shadows(scene, cascades, &mut tally);

        let ([width, height], samples) = (view.size, view.supersampling.clamp(1, 4));
        let tile = view.size.map(|side| side.min(TILE_SAMPLES / samples));
        if self.targets.size != tile.map(|side| side * samples) {
            self.targets = Targets::new(&self.gpu, tile.map(|side| side * samples));
        }
        let picture = if tile == view.size {
            self.draw_tile(scene, view, cascades, [0, 0], tile, &mut tally)?
        } else {
            let mut picture = Picture::filled(width, height, [0; 4]);
            for top in (0..height).step_by(tile[1] as usize) {
                for left in (0..width).step_by(tile[0] as usize) {
                    let part = self.draw_tile(scene, view, cascades, [left, top], tile, &mut tally)?;
                    let rows = picture.pixels_mut().chunks_mut(width as usize).skip(top as usize);
                    for (row, drawn) in rows.zip(part.pixels().chunks(tile[0] as usize)) {
                        row[left as usize..].iter_mut().zip(drawn).for_each(|(pixel, drawn)| *pixel = *drawn);
                    }
                }
            }
            picture
        };
        Ok(Frame {
            picture,
            triangles: tally.triangles,
            draw_calls: tally.draw_calls,
            plants_drawn: tally.plants,
        })
    }

    pub(crate) fn bind_frame(&self, uniform: FrameUniform) -> wgpu::BindGroup {
        let [tiling, clamping] = self.samplers.each_ref().map(BindingResource::Sampler);
        self.gpu.bind(
            &self.layouts.frame,
            &[
                self.gpu.uniform(uniform).as_entire_binding(),
                tiling,
                clamping,
                BindingResource::TextureView(&self.noise),
            ],
        )
    }

    pub(crate) fn encoder(&self) -> wgpu::CommandEncoder {
        self.gpu.device.create_command_encoder(&Default::default())
    }

    fn draw_shadows(&mut self, scene: Scene<'_>, cascades: [Option<Cascade>; 2], tally: &mut Tally) {
        for (map, cascade) in cascades.into_iter().enumerate() {
            let Some(cascade) = cascade.filter(|_| cascade != self.shadows.drawn[map]) else { continue };
            let (clip_from_world, width_m) = cascade.projection();
            let mut encoder = self.encoder();
            let mut pass = Pass::begin(&mut encoder, &[], Some(&self.shadows.maps[map]), tally);
            pass.raw.set_bind_group(
                0,
                &self.bind_frame(FrameUniform::parallel(clip_from_world, TO_SUN, cascade.wind)),
                &[],
            );
            match scene {
                Scene::Tree(tree) => tree.cast_shadow(self, &mut pass, &cascade),
                Scene::Forest(forest) => forest.cast_shadow(
                    self,
                    &mut pass,
                    &cascade,
                    &Frustum::new(clip_from_world),
                    width_m / self.shadows.side as f32,
                ),
            }
            drop(pass);
            self.gpu.queue.submit([encoder.finish()]);
            self.shadows.drawn[map] = Some(cascade);
        }
    }

    fn draw_tile(
        &self,
        scene: Scene<'_>,
        view: &View,
        cascades: [Option<Cascade>; 2],
        corner: [u32; 2],
        tile: [u32; 2],
        tally: &mut Tally,
    ) -> Result<Picture, Error> {
        let [corner, tile_size, size] =
            [corner, tile, view.size].map(|pair| Vec2::from(pair.map(|part| part as f32)));
        let centre = ((2.0 * corner + tile_size) / size - 1.0) * Vec2::new(1.0, -1.0);
        let tile_from_clip =
            Mat4::from_scale((size / tile_size).extend(1.0)) * Mat4::from_translation(-centre.extend(0.0));
        let (highest_order, haze_per_m) = match scene {
            Scene::Tree(tree) => (tree.highest_order(view), TreeScene::haze_per_m(view)),
            Scene::Forest(forest) => (0, forest.haze_per_m(view)),
        };
        let mut uniform = FrameUniform::perspective(
            view,
            tile_from_clip * view.camera.clip_from_eye(view.aspect()),
            highest_order,
        );
        let lookups = cascades.map(|cascade| self.shadows.lookup(cascade));
        (uniform.shadow_from_world, uniform.shadow_texel_m) =
            (lookups.map(|lookup| lookup.0), lookups.map(|lookup| lookup.1));
        uniform.haze_per_m = haze_per_m;

        let mut encoder = self.encoder();
        let samples = whole(&self.targets.samples);
        let mut pass = Pass::begin(&mut encoder, &[&samples], Some(&whole(&self.targets.depth)), tally);
        pass.raw.set_bind_group(0, &self.bind_frame(uniform), &[]);
        pass.raw.set_bind_group(2, &self.shadows.bindings, &[]);
        match scene {
            Scene::Tree(tree) => tree.draw(self, &mut pass, view),
            Scene::Forest(forest) => {
                forest.draw(self, &mut pass, view, &Frustum::new(uniform.clip_from_world))
            }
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
