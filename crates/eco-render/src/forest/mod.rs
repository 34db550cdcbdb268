//! Plants on a terrain.

mod canopy;
mod cascades;
mod clusters;
mod impostor;
mod lakes;
mod models;
mod patches;
mod placement;
mod selection;
mod stand;
mod terrain;

use std::sync::Arc;

use eco_core::Picture;
use eco_core::forest::{Forest, Habitat};
use eco_core::tree::Season;
use glam::{Vec2, Vec3Swizzles};

use self::canopy::Canopy;
use self::lakes::Lakes;
use self::models::Catalogue;
pub use self::models::PlantModels;
use self::selection::Selection;
use self::stand::Stand;
use self::terrain::Terrain;
use crate::daylight::Daylight;
use crate::frame::Setting;
use crate::frustum::Frustum;
use crate::lod::Judge;
use crate::shadows::fresh_revision;
use crate::targets::Pass;
use crate::{Error, Renderer, Shading, View};

/// A terrain and the plants on it. The origin is the growth area's north-west corner, at sea level.
pub struct ForestScene {
    habitat: Arc<Habitat>,
    terrain: Terrain,
    lakes: Lakes,
    stand: Option<Stand>,
    canopy: Option<Canopy>,
    catalogue: Option<Arc<Catalogue>>,
    revision: u64,
}

/// What a pass has to do with the lake that mirrors the scene.
pub(crate) enum Mirror {
    None,
    /// It draws what water at this level mirrors.
    Within(f32),
    /// It shows that picture, which has half its own samples, in the lake.
    Showing {
        picture: wgpu::TextureView,
        level_m: f32,
    },
}

impl ForestScene {
    /// Bare land.
    pub fn new(renderer: &Renderer, habitat: Arc<Habitat>) -> Self {
        Self {
            terrain: Terrain::new(renderer, &habitat),
            lakes: Lakes::new(&habitat),
            habitat,
            stand: None,
            canopy: None,
            catalogue: None,
            revision: fresh_revision(),
        }
    }

    /// Shows the plants of `forest`, whose species have these `models` in order. With the same run in an
    /// `earlier` year, [`View::year_blend`] grows the one into the other.
    pub fn set_plants(
        &mut self,
        renderer: &Renderer,
        forest: &Forest,
        earlier: Option<&Forest>,
        models: &[Arc<PlantModels>],
    ) {
        if !self.catalogue.as_ref().is_some_and(|catalogue| catalogue.is_of(models)) {
            self.catalogue = Catalogue::new(renderer, models).map(Arc::new);
        }
        let canopy = Canopy::new(forest, models);
        self.stand = self.catalogue.clone().and_then(|catalogue| {
            Stand::new(renderer, placement::place_all(forest, earlier, &catalogue, &canopy), catalogue)
        });
        self.terrain.set_canopy(renderer, &canopy.picture());
        (self.canopy, self.revision) = (Some(canopy), fresh_revision());
    }

    /// Drapes a picture over the whole terrain, or takes it off.
    #[doc(hidden)]
    pub fn set_overlay(&mut self, renderer: &Renderer, overlay: Option<&Picture>) {
        self.terrain.set_overlay(renderer, overlay);
    }

    pub(crate) fn setting(&self, renderer: &Renderer, view: &View) -> Setting {
        let (site, eye, lit) = (self.habitat.site(), view.camera.eye(), view.shading == Shading::Lit);
        let daylight =
            if lit { Daylight::new(site.toward_sun(view.season, view.hour)) } else { Daylight::studio() };
        let (east, north) = site.wind_from().to_radians().sin_cos();
        let above_ground_m = (eye.y - self.habitat.surface_m(eye.xz())).max(0.0);
        let leafy = self.canopy.as_ref().filter(|_| lit && view.plants && view.season != Season::Bare);
        Setting {
            daylight,
            // The eye adapts to the shade of a wood.
            exposure: 1.0
                + 1.1 * leafy.map_or(0.0, |canopy| canopy.shelter(eye.xz(), above_ground_m)).powi(2),
            downwind: Vec2::new(-east, north),
            // Thinner from high up, so that a view of the whole land is never lost in it.
            haze_per_m: 0.085 / (800.0 + 2.2 * above_ground_m),
            highest_order: 0,
            land_shadow: lit.then(|| self.terrain.shadow(renderer, daylight.to_sun)),
        }
    }

    /// The level of the water in which the scene is mirrored, if any is.
    pub(crate) fn mirror_level_m(&self, view: &View) -> Option<f32> {
        let worthwhile = view.detail >= 1.0
            && view.plants
            && view.shading == Shading::Lit
            && !view.transparent
            && self.stand.is_some();
        worthwhile.then(|| self.lakes.most_seen(view)).flatten()
    }

    /// Records the choice of what to draw the plants as, for a pass that is about to begin.
    pub(crate) fn select(
        &self,
        renderer: &Renderer,
        encoder: &mut wgpu::CommandEncoder,
        frame: &wgpu::BindGroup,
        frustum: &Frustum,
        judge: Judge,
        wireframe: bool,
    ) -> Result<Option<Selection<'_>>, Error> {
        self.stand
            .as_ref()
            .map(|stand| Selection::new(renderer, encoder, frame, stand, frustum, judge, wireframe))
            .transpose()
    }

    /// Draws from near to far, so that what is hidden is not shaded.
    pub(crate) fn draw(
        &self,
        renderer: &Renderer,
        pass: &mut Pass<'_>,
        view: &View,
        frustum: &Frustum,
        plants: Option<&Selection<'_>>,
        mirror: Mirror,
    ) {
        let pipelines = &renderer.pipelines;
        let meshes = if view.shading == Shading::Wireframe { &pipelines.tree_wire } else { &pipelines.tree };
        let impostors =
            if view.shading == Shading::Schematic { &pipelines.disc } else { &pipelines.impostor };
        plants.iter().for_each(|plants| plants.draw(renderer, pass, meshes, impostors));
        if !view.transparent {
            self.terrain.draw(renderer, pass, view, frustum, &mirror);
            pass.cover(&pipelines.sky, 0);
        }
    }
}
