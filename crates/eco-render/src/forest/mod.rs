//! Plants on a terrain.

mod canopy;
mod cascades;
mod cdlod;
mod chunks;
mod clusters;
mod deadwood;
mod far_forest;
mod impostor_baking;
mod impostors;
mod lakes;
mod like_sites;
mod models;
mod placement;
mod selection;
mod stones;
mod terrain;
mod treeline;
mod undergrowth;

use std::sync::Arc;

use eco_core::Picture;
use eco_core::forest::{Forest, Habitat};
use eco_core::tree::Season;
use glam::{Vec2, Vec3, Vec3Swizzles};

use self::canopy::Canopy;
use self::chunks::ChunkedInstances;
use self::deadwood::Deadwood;
use self::far_forest::{FarForest, FarLand};
use self::lakes::Lakes;
use self::models::ModelSet;
pub use self::models::PlantModels;
use self::selection::DrawList;
use self::terrain::Terrain;
use crate::context::Context;
use crate::daylight::STUDIO_SUN;
use crate::frame::Environment;
use crate::frustum::Frustum;
use crate::lod::LodSelector;
use crate::pass::Pass;
use crate::recorder::Recorder;
use crate::shadows::next_revision;
use crate::{Error, Lod, Renderer, Shading, View, Weather, atmosphere, backdrop};

/// The air between the eye and the land is half as dense as at the ground when the eye is this high.
const HAZE_HALVING_M: f32 = 450.0;

/// Under a canopy the exposure rises by up to this factor: where the occlusion is estimated, and where it is traced,
/// which is darker.
const MAX_EXPOSURE_GAINS: [f32; 2] = [3.8, 6.5];

const SHADED_HAZE_TINT: Vec3 = Vec3::new(1.45, 1.15, 0.42);

/// It has risen fully where crowns hide this share of the sky.
const CLOSED_CANOPY: f32 = 0.8;

/// A terrain and the plants on it. The origin is the growth area's north-west corner, at sea level.
///
/// A clone is cheap, and shares what is on the GPU until it is given other plants.
#[derive(Clone)]
pub struct ForestScene {
    habitat: Arc<Habitat>,
    terrain: Terrain,
    lakes: Arc<Lakes>,
    instances: Option<Arc<ChunkedInstances>>,
    far_land: Arc<FarLand>,
    far_forest: Option<Arc<FarForest>>,
    canopy: Option<Arc<Canopy>>,
    deadwood: Option<Arc<Deadwood>>,
    model_set: Option<Arc<ModelSet>>,
    pub(crate) revision: u64,
}

/// A pass's role in the planar reflection of a lake.
pub(crate) enum ReflectionRole {
    None,
    /// The pass draws the reflection in water at this level.
    Draws(f32),
    /// The pass samples the reflection.
    Samples {
        picture: wgpu::TextureView,
        level_m: f32,
    },
}

impl ForestScene {
    /// A scene with terrain and no plants.
    pub fn new(renderer: &Renderer, habitat: Arc<Habitat>) -> Self {
        // These are made in parallel on first use, so a parallel task that waited for them might wait for ever.
        habitat.surroundings();
        habitat.wide_water();
        let (terrain, (lakes, far_land)) = rayon::join(
            || Terrain::new(renderer, &habitat),
            || (Lakes::new(&habitat), FarLand::new(&habitat)),
        );
        Self {
            terrain,
            lakes: Arc::new(lakes),
            far_land: Arc::new(far_land),
            far_forest: None,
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
        self.terrain.treeline_m = treeline::altitude_m(forest);
        self.instances = None;
        self.far_forest = None;
        if let Some(model_set) = &self.model_set {
            let mut plants = placement::build_instances(forest, earlier, model_set, models, &canopy);
            clusters::assign(&mut plants, |plant| model_set.radius_m(plant));
            let chunk_of = chunks::grid_over(self.habitat.area().size_m());
            let (far_forest, instances) = rayon::join(
                || {
                    FarForest::new(
                        &self.far_land,
                        &plants,
                        &canopy,
                        model_set.clone(),
                        self.terrain.treeline_m,
                    )
                },
                || ChunkedInstances::new(&renderer.context, &plants, model_set.clone(), chunk_of),
            );
            self.far_forest = Some(Arc::new(far_forest));
            self.instances = instances.map(Arc::new);
        }
        let outside = |texel| self.far_forest.as_ref().map(|far| far.canopy_at(texel)).unwrap_or_default();
        self.terrain.set_canopy(renderer, &canopy.picture(outside));
        self.terrain.set_charring(renderer, forest.charring());
        self.deadwood = Deadwood::new(renderer.gpu(), forest, models, &canopy).map(Arc::new);
        self.canopy = Some(Arc::new(canopy));
        self.revision = next_revision();
    }

    /// Does the slow work that the first frame of `view` would otherwise do, and waits until all is on the GPU.
    #[doc(hidden)]
    pub fn prepare(&self, renderer: &Renderer, view: &View) -> Result<(), Error> {
        if self.shown_far_forest(view).is_some_and(|far| !far.is_placed()) {
            self.far_instances(&renderer.context, view);
        }
        renderer.gpu().flush()
    }

    /// Drapes a picture over the whole terrain, or takes it off.
    #[doc(hidden)]
    pub fn set_overlay(&mut self, renderer: &Renderer, overlay: Option<&Picture>) {
        self.terrain.set_overlay(renderer, overlay);
    }

    pub(crate) fn environment(&self, context: &Context, view: &View) -> Environment {
        let site = self.habitat.site();
        let eye = view.camera.eye();
        let lit = view.shading == Shading::Lit;
        let weather = if lit { view.weather } else { Weather::Clear };
        let to_sun = if lit { site.sun_direction(view.season, view.hour) } else { STUDIO_SUN };
        let open = Environment::new(context.daylight(to_sun).under_cloud(weather.cloud_cover()));
        let (east, north) = site.wind_from().to_radians().sin_cos();
        let above_ground_m = (eye.y - self.habitat.drawn_surface_m(eye.xz())).max(0.0);
        let canopy_in_leaf =
            self.canopy.as_ref().filter(|_| lit && view.plants && view.season != Season::Bare);
        let occlusion = canopy_in_leaf.map_or(0.0, |canopy| canopy.sky_occlusion(eye.xz(), above_ground_m));
        let under_canopy = (occlusion / CLOSED_CANOPY).min(1.0).powi(2);
        let gain = MAX_EXPOSURE_GAINS[usize::from(view.is_traced())].powf(under_canopy);
        Environment {
            exposure: open.exposure * gain,
            under_canopy,
            has_snow: weather == Weather::Snow,
            mist_per_m: weather.mist_per_m(above_ground_m),
            downwind: Vec2::new(-east, north),
            // The air under a canopy is in shade, and scatters less light, which has passed through leaves.
            haze_per_m: atmosphere::extinction_per_m() * Vec3::ONE.lerp(SHADED_HAZE_TINT, under_canopy)
                / (1.0 + above_ground_m / HAZE_HALVING_M)
                / gain.powf(0.45),
            terrain_shadow: lit.then(|| self.terrain.shadow(&context.gpu, open.daylight.to_sun)),
            ..open
        }
    }

    /// The water level of the planar reflection, if the view has one.
    pub(crate) fn reflection_level_m(&self, view: &View) -> Option<f32> {
        let is_enabled = view.is_full_quality()
            && view.plants
            && view.shading == Shading::Lit
            && !view.transparent
            && self.instances.is_some();
        is_enabled.then(|| self.lakes.largest_in_view(view)).flatten()
    }

    /// The forest round the growth area, if the view has it.
    fn shown_far_forest(&self, view: &View) -> Option<&Arc<FarForest>> {
        let is_shown = self.terrain.has_surroundings(view) && view.plants && view.lod == Lod::Auto;
        self.far_forest.as_ref().filter(|_| is_shown)
    }

    fn far_instances(&self, context: &Context, view: &View) -> Option<Arc<ChunkedInstances>> {
        self.shown_far_forest(view)?.instances(context, view)
    }

    /// If a frame `may_lag`, the forest round the growth area follows the camera a few frames late, and holds up none.
    pub(crate) fn begin_frame(&self, context: &Arc<Context>, view: &View, may_lag: bool) {
        self.shown_far_forest(view).into_iter().for_each(|far| far.begin_frame(context, view, may_lag));
    }

    /// Records frustum culling and LOD selection for a pass that is about to begin. The growth area's plants come first.
    pub(crate) fn select(
        &self,
        recorder: &mut Recorder<'_>,
        view: &View,
        frame: &wgpu::BindGroup,
        frustum: &Frustum,
        lod_selector: LodSelector,
    ) -> Result<Vec<DrawList>, Error> {
        let simulated = self.instances.clone().filter(|_| view.plants);
        let is_wireframe = view.shading == Shading::Wireframe;
        let all = simulated.into_iter().chain(self.far_instances(recorder.context, view));
        all.map(|instances| DrawList::new(recorder, frame, instances, frustum, lod_selector, is_wireframe))
            .collect()
    }

    /// Draws the snags, logs and stumps.
    pub(crate) fn draw_deadwood(
        &self,
        pass: &mut Pass<'_, '_>,
        frustum: &Frustum,
        lod_selector: LodSelector,
    ) {
        if let Some(deadwood) = &self.deadwood {
            deadwood.draw(pass, frustum, lod_selector);
        }
    }

    /// Draws front to back, so that the early depth test rejects hidden fragments.
    pub(crate) fn draw(
        &self,
        pass: &mut Pass<'_, '_>,
        view: &View,
        frustum: &Frustum,
        plants: &[DrawList],
        reflection: ReflectionRole,
    ) {
        plants.iter().for_each(|plants| plants.draw(pass, view));
        if !view.transparent {
            self.terrain.draw(pass, view, frustum, &reflection);
            backdrop::draw_sky(pass);
        }
    }
}
