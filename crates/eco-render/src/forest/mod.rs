//! Plants on a terrain.

mod canopy;
mod cascades;
mod cdlod;
mod chunks;
mod clusters;
mod deadwood;
mod impostor;
mod lakes;
mod models;
mod placement;
mod selection;
mod terrain;
mod treeline;

use std::sync::Arc;

use eco_core::Picture;
use eco_core::forest::{Forest, Habitat};
use eco_core::tree::Season;
use glam::{Vec2, Vec3Swizzles};

use self::canopy::Canopy;
use self::chunks::ChunkedInstances;
use self::deadwood::Deadwood;
use self::lakes::Lakes;
use self::models::ModelSet;
pub use self::models::PlantModels;
use self::selection::DrawList;
use self::terrain::Terrain;
use crate::daylight::Daylight;
use crate::frame::Environment;
use crate::frustum::Frustum;
use crate::lod::LodSelector;
use crate::pipelines::Pipelines;
use crate::shadows::next_revision;
use crate::targets::Pass;
use crate::{Error, Renderer, Shading, View};

/// A terrain and the plants on it. The origin is the growth area's north-west corner, at sea level.
pub struct ForestScene {
    habitat: Arc<Habitat>,
    terrain: Terrain,
    lakes: Lakes,
    instances: Option<ChunkedInstances>,
    canopy: Option<Canopy>,
    deadwood: Option<Deadwood>,
    model_set: Option<Arc<ModelSet>>,
    revision: u64,
}

/// A pass's role in the planar reflection of a lake.
pub(crate) enum ReflectionRole {
    None,
    /// The pass draws the reflection in water at this level.
    Draws(f32),
    /// The pass samples the reflection, which has half its resolution.
    Samples {
        picture: wgpu::TextureView,
        level_m: f32,
    },
}

impl ForestScene {
    /// A scene with terrain and no plants.
    pub fn new(renderer: &Renderer, habitat: Arc<Habitat>) -> Self {
        Self {
            terrain: Terrain::new(renderer, &habitat),
            lakes: Lakes::new(&habitat),
            habitat,
            instances: None,
            canopy: None,
            deadwood: None,
            model_set: None,
            revision: next_revision(),
        }
    }

    /// Shows the plants of `forest`, whose species have these `models` in order. With the same run in an
    /// `earlier` year, [`View::year_blend`] interpolates between the two.
    pub fn set_plants(
        &mut self,
        renderer: &Renderer,
        forest: &Forest,
        earlier: Option<&Forest>,
        models: &[Arc<PlantModels>],
    ) {
        let needed = models::needed_shapes(forest, earlier, models);
        if !self.model_set.as_ref().is_some_and(|model_set| model_set.holds(models, forest.model(), &needed))
        {
            self.model_set = ModelSet::new(renderer, models, forest.model(), &needed).map(Arc::new);
        }
        let canopy = Canopy::new(forest, models);
        self.instances = self.model_set.clone().and_then(|model_set| {
            ChunkedInstances::new(
                renderer,
                placement::build_instances(forest, earlier, &model_set, &canopy),
                model_set,
            )
        });
        self.terrain.set_canopy(renderer, &canopy.picture());
        self.terrain.set_charring(renderer, forest.charring());
        self.deadwood = Deadwood::new(forest, models);
        self.terrain.treeline_m = treeline::altitude_m(forest);
        self.canopy = Some(canopy);
        self.revision = next_revision();
    }

    /// Drapes a picture over the whole terrain, or takes it off.
    #[doc(hidden)]
    pub fn set_overlay(&mut self, renderer: &Renderer, overlay: Option<&Picture>) {
        self.terrain.set_overlay(renderer, overlay);
    }

    pub(crate) fn environment(&self, renderer: &Renderer, view: &View) -> Environment {
        let site = self.habitat.site();
        let eye = view.camera.eye();
        let lit = view.shading == Shading::Lit;
        let daylight =
            if lit { Daylight::new(site.sun_direction(view.season, view.hour)) } else { Daylight::studio() };
        let (east, north) = site.wind_from().to_radians().sin_cos();
        let above_ground_m = (eye.y - self.habitat.surface_m(eye.xz())).max(0.0);
        let canopy_in_leaf =
            self.canopy.as_ref().filter(|_| lit && view.plants && view.season != Season::Bare);
        Environment {
            daylight,
            // Auto-exposure: brighter under a canopy.
            exposure: 1.0
                + 1.1
                    * canopy_in_leaf
                        .map_or(0.0, |canopy| canopy.sky_occlusion(eye.xz(), above_ground_m))
                        .powi(2),
            downwind: Vec2::new(-east, north),
            // The haze thins with the eye's height, so that an overview stays clear.
            haze_per_m: 0.085 / (800.0 + 2.2 * above_ground_m),
            highest_order: 0,
            terrain_shadow: lit.then(|| self.terrain.shadow(renderer, daylight.to_sun)),
        }
    }

    /// The water level of the planar reflection, if the view has one.
    pub(crate) fn reflection_level_m(&self, view: &View) -> Option<f32> {
        let is_enabled = view.detail >= 1.0
            && view.plants
            && view.shading == Shading::Lit
            && !view.transparent
            && self.instances.is_some();
        is_enabled.then(|| self.lakes.largest_in_view(view)).flatten()
    }

    /// Records frustum culling and LOD selection for a pass that is about to begin.
    pub(crate) fn select(
        &self,
        renderer: &Renderer,
        encoder: &mut wgpu::CommandEncoder,
        frame: &wgpu::BindGroup,
        frustum: &Frustum,
        lod_selector: LodSelector,
        wireframe: bool,
    ) -> Result<Option<DrawList<'_>>, Error> {
        self.instances
            .as_ref()
            .map(|instances| {
                DrawList::new(renderer, encoder, frame, instances, frustum, lod_selector, wireframe)
            })
            .transpose()
    }

    /// Draws the snags, logs and stumps, with the pipeline for a picture or for a shadow map.
    pub(crate) fn draw_deadwood(
        &self,
        renderer: &Renderer,
        pass: &mut Pass<'_>,
        pipeline: impl FnOnce(&Pipelines) -> &wgpu::RenderPipeline,
        culling: (&Frustum, LodSelector),
    ) {
        if let Some((deadwood, canopy)) = self.deadwood.as_ref().zip(self.canopy.as_ref()) {
            deadwood.draw(renderer, pass, pipeline(&renderer.pipelines), culling, canopy);
        }
    }

    /// Draws front to back, so that the early depth test rejects hidden fragments.
    pub(crate) fn draw(
        &self,
        renderer: &Renderer,
        pass: &mut Pass<'_>,
        view: &View,
        frustum: &Frustum,
        plants: Option<&DrawList<'_>>,
        reflection: ReflectionRole,
    ) {
        if let Some(plants) = plants {
            let pipelines = plants.pipelines(renderer);
            let meshes =
                if view.shading == Shading::Wireframe { &pipelines.tree_wireframe } else { &pipelines.tree };
            let impostors =
                if view.shading == Shading::Schematic { &pipelines.disc } else { &pipelines.impostor };
            plants.draw(renderer, pass, meshes, impostors);
        }
        if !view.transparent {
            self.terrain.draw(renderer, pass, view, frustum, &reflection);
            pass.draw_fullscreen(&renderer.pipelines.sky, 0);
        }
    }
}
