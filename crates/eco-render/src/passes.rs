//! The passes that draw a view into a texture, in their order: shadow cascades, sky maps, the planar reflection, the scene
//! in linear light, contact occlusion, accumulation or temporal anti-aliasing, and tone mapping.

use glam::Vec3;

use crate::context::Context;
use crate::forest::ReflectionRole;
use crate::frame::{Environment, FrameUniform, Tile};
use crate::frustum::Frustum;
use crate::lod::LodSelector;
use crate::pass::PassSetup;
use crate::pipelines::{DEPTH, Illumination, LIGHT, Phase};
use crate::post::Light;
use crate::post::contact_occlusion::{self, ContactUniform};
use crate::post::tone_mapping::{self, ToneMappingUniform};
use crate::recorder::{DrawStats, Recorder};
use crate::sampling::{PASSES_PER_SKY_SET, Sampling};
use crate::shadows::{CASCADES, ShadowDraw, ShadowMaps};
use crate::sky_occlusion::SkyMaps;
use crate::view_targets::ViewTargets;
use crate::{Error, ForestScene, Lod, Renderer, Scene, Shading, View, lighting};

/// Only the nearest chunks are drawn in the planar reflection, which bounds its draw calls.
const REFLECTED_CHUNKS: usize = 96;

/// The most texels along a side of the planar reflection.
const REFLECTION_SIDE: u32 = 2048;

/// What pixel sizes are multiplied by for LOD selection, in the reflection and in shadow maps.
const REFLECTION_LOD_SCALE: f32 = 0.7;
const SHADOW_LOD_SCALE: f32 = 1.2;

/// Below this [`View::detail`], moving frames have no anti-aliasing.
const TEMPORAL_AA_DETAIL: f32 = 0.55;

/// Which frame of a view is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Step {
    /// One of a run of frames that differ little, which is blended with those before it.
    Moving,
    /// The pass of this number of a still picture. It is averaged with the earlier ones, which must have been drawn in
    /// their order.
    Still(u32),
}

/// Why a frame was not finished.
pub(crate) enum Interruption {
    Cancelled,
    Failed(Error),
}

impl From<Error> for Interruption {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// `None` if the work was cancelled.
pub(crate) fn unless_cancelled<T>(result: Result<T, Interruption>) -> Result<Option<T>, Error> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Interruption::Cancelled) => Ok(None),
        Err(Interruption::Failed(error)) => Err(error),
    }
}

/// A picture that has been submitted, and may still be on its way.
#[doc(hidden)]
pub struct SubmittedFrame {
    /// sRGB in `Rgba8Unorm`. The view's next picture of this size replaces its contents. There is none after a pass
    /// that leaves the sky's directions unevenly sampled.
    pub texture: Option<wgpu::TextureView>,
    /// The work that it took.
    pub stats: DrawStats,
}

impl Renderer {
    /// Draws a whole view into a texture, and does not wait for it. `should_continue` is asked before each shadow map,
    /// and `None` is returned if it says no.
    #[doc(hidden)]
    pub fn draw(
        &self,
        targets: &mut ViewTargets,
        scene: Scene<'_>,
        view: &View,
        step: Step,
        should_continue: &dyn Fn() -> bool,
    ) -> Result<Option<SubmittedFrame>, Error> {
        view.check()?;
        let longest_side = view.size[0].max(view.size[1]);
        let most_samples = self.gpu().device.limits().max_texture_dimension_2d / longest_side;
        if most_samples == 0 {
            return Err(Error::Limit(format!(
                "this graphics adapter cannot draw a viewport of {longest_side} pixels"
            )));
        }
        let view = View { supersampling: view.supersampling.min(most_samples), ..*view };
        if let Scene::Forest(forest) = scene {
            forest.begin_frame(
                &self.context,
                &view,
                step == Step::Moving && self.gpu().is_shared_with_window(),
            );
        }
        let mut stats = DrawStats::default();
        let passes = Passes::new(&self.context, scene, &view, should_continue);
        let texture =
            passes.draw(&mut Recorder::new(&self.context, &mut stats), targets, Tile::whole(&view), step);
        Ok(unless_cancelled(texture)?.map(|texture| SubmittedFrame { texture, stats }))
    }
}

/// All that the passes and the tiles of one picture share.
pub(crate) struct Passes<'a> {
    context: &'a Context,
    scene: Scene<'a>,
    view: &'a View,
    environment: Environment,
    should_continue: &'a dyn Fn() -> bool,
}

impl<'a> Passes<'a> {
    pub(crate) fn new(
        context: &'a Context,
        scene: Scene<'a>,
        view: &'a View,
        should_continue: &'a dyn Fn() -> bool,
    ) -> Self {
        Self { context, scene, view, environment: scene.environment(context, view), should_continue }
    }

    /// Records one step of one tile, and returns the picture so far if it is fit to be shown.
    pub(crate) fn draw(
        &self,
        recorder: &mut Recorder<'_>,
        targets: &mut ViewTargets,
        tile: Tile,
        step: Step,
    ) -> Result<Option<wgpu::TextureView>, Interruption> {
        let &Self { context, scene, view, .. } = self;
        let is_temporal = step == Step::Moving && view.detail >= TEMPORAL_AA_DETAIL;
        let is_accumulated = step != Step::Moving && view.pass_count() > 1;
        let illumination = match view.shading {
            Shading::Lit if view.is_full_quality() || is_accumulated => Illumination::Traced,
            Shading::Lit => Illumination::Estimated,
            _ => Illumination::None,
        };
        let is_traced = illumination == Illumination::Traced;
        let sampling = match step {
            Step::Moving if is_temporal => Sampling::temporal(targets.temporal_aa.frames),
            Step::Moving => Sampling::default(),
            Step::Still(pass) => Sampling::still(view, pass),
        };

        let lighting = self.draw_lighting(recorder, targets, &sampling, is_traced, step == Step::Moving)?;
        let reflection = match scene {
            Scene::Forest(forest) => self.draw_reflection(recorder, targets, forest, &lighting)?,
            Scene::Tree(_) => ReflectionRole::None,
        };

        let supersampling = view.samples_per_side();
        let size = tile.size.map(|side| side * supersampling);
        let mut light = Light { texture: targets.samples.sized(&context.gpu, size, LIGHT), supersampling };
        let depth = targets.depth.sized(&context.gpu, size, DEPTH);
        let lod_selector =
            if matches!(scene, Scene::Tree(_)) { LodSelector::fixed(0) } else { view.lod_selector() };
        let uniform = FrameUniform::perspective(&self.environment, view, tile, &sampling, lod_selector);
        let setup = PassSetup {
            label: "scene",
            phase: Phase::Light(illumination),
            colours: vec![light.texture.clone()],
            depth: Some(depth.clone()),
            frame: context.bind_frame(&self.environment, uniform),
            lighting: Some(lighting),
        };
        let frustum = if view.culling { Frustum::new(uniform.clip_from_world) } else { Frustum::UNBOUNDED };
        match scene {
            Scene::Tree(tree) => recorder.pass(setup, |pass| tree.draw(pass, view, &frustum)),
            Scene::Forest(forest) => {
                let plants = forest.select(recorder, view, &setup.frame, &frustum, lod_selector)?;
                recorder.pass(setup, |pass| {
                    if view.plants && view.shading == Shading::Lit {
                        forest.draw_deadwood(pass, &frustum, lod_selector);
                    }
                    forest.draw(pass, view, &frustum, &plants, reflection);
                });
            }
        }

        if is_temporal {
            light = targets.temporal_aa.blend(recorder, &light, &depth, view, scene.revision(view));
        } else if is_accumulated {
            if is_traced && self.environment.has_contact_occlusion {
                let uniform = ContactUniform::new(view, tile, sampling.index);
                light = contact_occlusion::draw(recorder, &light, &depth, uniform, &mut targets.occluded);
            }
            light = targets.accumulation.add(recorder, &light, sampling.index);
            let done = sampling.index + 1;
            if done < view.pass_count() && !done.is_multiple_of(PASSES_PER_SKY_SET) {
                return Ok(None);
            }
        }
        let uniform = ToneMappingUniform {
            tile_corner: tile.centred_corner(view),
            exposure: self.environment.exposure,
            // It hides the banding of the sky. False colours must stay exact.
            dither: f32::from(view.shading == Shading::Lit) / 255.0,
        };
        let is_sharpened = sampling.smoothness == 1.0 && is_traced && self.environment.is_sharpened;
        Ok(Some(tone_mapping::draw(recorder, &light, uniform, is_sharpened, &mut targets.picture)))
    }

    /// Brings the shadow cascades and the sky maps up to date, and binds them.
    fn draw_lighting(
        &self,
        recorder: &mut Recorder<'_>,
        targets: &mut ViewTargets,
        sampling: &Sampling,
        is_traced: bool,
        is_moving: bool,
    ) -> Result<wgpu::BindGroup, Interruption> {
        let gpu = &self.context.gpu;
        let daylight = &self.environment.daylight;
        let cascades = if self.view.shading == Shading::Lit && daylight.sunlight != Vec3::ZERO {
            self.scene.cascades(self.context, self.view, daylight.to_sun, sampling)
        } else {
            [None; CASCADES]
        };
        let coverage =
            is_traced.then(|| self.scene.sky_coverage(self.context, self.view, is_moving)).flatten();
        let shadows = targets.shadows.get_or_insert_with(|| ShadowMaps::new(gpu));
        let sky = targets.sky.get_or_insert_with(|| SkyMaps::new(gpu));
        let cascades =
            shadows.update(cascades, sampling.sun_radius, |map| self.draw_shadow_map(recorder, map))?;
        let occlusion = sky.update(gpu, coverage, sampling, |map| self.draw_shadow_map(recorder, map))?;
        Ok(lighting::bind(self.context, (cascades, &shadows.maps), (occlusion, &sky.maps)))
    }

    fn draw_shadow_map(&self, recorder: &mut Recorder<'_>, map: ShadowDraw) -> Result<(), Interruption> {
        if !(self.should_continue)() {
            return Err(Interruption::Cancelled);
        }
        let ShadowDraw { target, casters, clip_from_world, to_light, texel_m } = map;
        // A single tree's instance is at level 0 whatever casts its shadows, and another level would fade it out.
        let level = if matches!(self.scene, Scene::Tree(_)) { 0 } else { casters.level };
        let lod_selector =
            LodSelector { pixels_per_m: SHADOW_LOD_SCALE / texel_m, ..LodSelector::fixed(level) };
        let uniform = FrameUniform::orthographic(
            &self.environment,
            clip_from_world,
            to_light,
            lod_selector,
            casters.wind,
            casters.year_blend,
        );
        let setup = PassSetup {
            label: "shadow map",
            phase: Phase::Shadow,
            colours: Vec::new(),
            depth: Some(target),
            frame: self.context.bind_frame(&self.environment, uniform),
            lighting: None,
        };
        let frustum = Frustum::new(clip_from_world);
        match self.scene {
            Scene::Tree(tree) => {
                recorder.pass(setup, |pass| tree.draw_casters(pass, self.view, &frustum, casters))
            }
            Scene::Forest(forest) => {
                let plants = forest.select(recorder, self.view, &setup.frame, &frustum, lod_selector)?;
                recorder.pass(setup, |pass| {
                    plants.iter().for_each(|plants| plants.draw(pass, self.view));
                    forest.draw_deadwood(pass, &frustum, lod_selector);
                });
            }
        }
        // A software rasteriser takes long over each map, and could not be interrupted.
        if self.context.gpu.is_software() {
            recorder.submit();
        }
        Ok(())
    }

    /// Draws the planar reflection of the whole view, once for all its tiles and passes. Ripples blur it, so
    /// half the resolution is enough, and all but a converged picture make do with impostors.
    fn draw_reflection(
        &self,
        recorder: &mut Recorder<'_>,
        targets: &mut ViewTargets,
        forest: &ForestScene,
        lighting: &wgpu::BindGroup,
    ) -> Result<ReflectionRole, Error> {
        let &Self { context, view, .. } = self;
        let Some(level_m) = forest.reflection_level_m(view) else { return Ok(ReflectionRole::None) };
        let size = view.size.map(|side| (side * view.samples_per_side()).div_ceil(2).min(REFLECTION_SIDE));
        let picture = targets.reflection.sized(&context.gpu, size, LIGHT);
        if targets.reflected != Some((*view, forest.revision)) {
            let direct = view.lod_selector();
            let lod_selector = LodSelector {
                level: if view.is_converged() { direct.level } else { Lod::IMPOSTOR },
                focal_pixels: REFLECTION_LOD_SCALE * direct.focal_pixels,
                ..direct
            };
            let uniform = FrameUniform::perspective(
                &self.environment,
                view,
                Tile::whole(view),
                &Sampling::default(),
                direct,
            )
            .reflected(level_m, lod_selector);
            let setup = PassSetup {
                label: "planar reflection",
                phase: Phase::Light(Illumination::Estimated),
                colours: vec![picture.clone()],
                depth: Some(targets.reflection_depth.sized(&context.gpu, size, DEPTH)),
                frame: context.bind_frame(&self.environment, uniform),
                lighting: Some(lighting.clone()),
            };
            let frustum = Frustum::new(uniform.clip_from_world);
            let mut plants = forest.select(recorder, view, &setup.frame, &frustum, lod_selector)?;
            plants.iter_mut().for_each(|plants| plants.keep_nearest(REFLECTED_CHUNKS));
            recorder.pass(setup, |pass| {
                forest.draw(pass, view, &frustum, &plants, ReflectionRole::Draws(level_m))
            });
            targets.reflected = Some((*view, forest.revision));
        }
        Ok(ReflectionRole::Samples { picture, level_m })
    }
}

#[cfg(test)]
mod tests;
