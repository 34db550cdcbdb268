//! Plants on a terrain.

mod canopy;
mod impostor;
mod models;
mod patches;
mod stand;
mod terrain;

use std::sync::Arc;

use eco_core::Picture;
use eco_core::forest::{Forest, Habitat};
use glam::{Vec2, Vec3, Vec3Swizzles};

use self::canopy::Canopy;
use self::models::Catalogue;
pub use self::models::PlantModels;
use self::stand::{Detail, Stand};
use self::terrain::Terrain;
use crate::frustum::{Bounds, Frustum};
use crate::shadows::{Cascade, fresh_revision};
use crate::targets::Pass;
use crate::{Renderer, View, Wind};

/// The side of the square round the camera that has fine shadows.
const NEAR_SHADOWS_M: f32 = 150.0;

/// A terrain and the plants on it. The origin is the growth area's north-west corner, at sea level.
pub struct ForestScene {
    habitat: Arc<Habitat>,
    terrain: Terrain,
    stand: Option<Stand>,
    catalogue: Option<Arc<Catalogue>>,
    revision: u64,
}

impl ForestScene {
    /// Bare land.
    pub fn new(renderer: &Renderer, habitat: Arc<Habitat>) -> Self {
        Self {
            terrain: Terrain::new(renderer, &habitat),
            habitat,
            stand: None,
            catalogue: None,
            revision: fresh_revision(),
        }
    }

    /// Shows the plants of `forest`, whose species have these `models` in order.
    pub fn set_plants(&mut self, renderer: &Renderer, forest: &Forest, models: &[Arc<PlantModels>]) {
        if !self.catalogue.as_ref().is_some_and(|catalogue| catalogue.is_of(models)) {
            self.catalogue = Catalogue::new(renderer, models).map(Arc::new);
        }
        let canopy = Canopy::new(forest, models);
        self.stand = self.catalogue.clone().map(|catalogue| Stand::new(renderer, forest, catalogue, &canopy));
        self.terrain.set_canopy(renderer, &canopy.picture());
        self.revision = fresh_revision();
    }

    /// Drapes a picture over the whole terrain, or takes it off.
    pub fn set_overlay(&mut self, renderer: &Renderer, overlay: Option<&Picture>) {
        self.terrain.set_overlay(renderer, overlay);
    }

    /// Thinner from high up, so that a view of the whole land is never lost in it.
    pub(crate) fn haze_per_m(&self, view: &View) -> f32 {
        let eye = view.camera.eye();
        0.085 / (800.0 + 2.2 * (eye.y - self.habitat.surface_m(eye.xz())).max(0.0))
    }

    fn stand(&self, view: &View) -> Option<&Stand> {
        self.stand.as_ref().filter(|stand| view.plants && stand.bounds != Bounds::EMPTY)
    }

    pub(crate) fn cascades(&self, view: &View) -> [Option<Cascade>; 2] {
        let Some(stand) = self.stand(view) else { return [None, None] };
        let far =
            Cascade { bounds: stand.bounds, revision: self.revision, wind: Wind::default(), full: false };

        // The near map lies ahead of the camera, and moves in steps so that it is seldom drawn again.
        let (eye, step_m) = (view.camera.eye(), NEAR_SHADOWS_M / 6.0);
        let centre = ((eye + view.camera.forward() * (0.3 * NEAR_SHADOWS_M)).xz() / step_m).round() * step_m;
        let ground = (0..9)
            .map(|n| centre + (Vec2::new((n % 3) as f32, (n / 3) as f32) - 1.0) * (NEAR_SHADOWS_M / 2.0));
        let bounds = ground.fold(Bounds::EMPTY, |bounds, place| {
            let low = Vec3::new(place.x, self.habitat.surface_m(place), place.y);
            bounds.union(Bounds { low, high: low + Vec3::Y * 35.0 })
        });
        let is_finer =
            (stand.bounds.high - stand.bounds.low).max_element() > 1.5 * NEAR_SHADOWS_M || view.detail >= 1.0;
        let near = Cascade { bounds, full: view.detail >= 1.0, ..far };
        [(is_finer && bounds.distance_m(eye) < 0.6 * NEAR_SHADOWS_M).then_some(near), Some(far)]
    }

    pub(crate) fn cast_shadow(
        &self,
        renderer: &Renderer,
        pass: &mut Pass<'_>,
        cascade: &Cascade,
        frustum: &Frustum,
        texel_m: f32,
    ) {
        let (pipelines, detail) = (&renderer.pipelines, Detail::Shadow { texel_m, meshes: cascade.full });
        if let Some(stand) = &self.stand {
            stand.draw(renderer, pass, frustum, detail, &pipelines.tree_shadow, &pipelines.impostor_shadow);
        }
    }

    /// Draws from near to far, so that what is hidden is not shaded.
    pub(crate) fn draw(&self, renderer: &Renderer, pass: &mut Pass<'_>, view: &View, frustum: &Frustum) {
        if let Some(stand) = self.stand(view) {
            let detail = Detail::Camera {
                eye: view.camera.eye(),
                pixel_angle: view.pixel_angle(),
                quality: view.detail,
            };
            pass.tally.plants += stand.draw(
                renderer,
                pass,
                frustum,
                detail,
                &renderer.pipelines.tree,
                &renderer.pipelines.impostor,
            );
        }
        self.terrain.draw(renderer, pass, view, frustum);
        pass.cover(&renderer.pipelines.sky, 0);
    }
}
