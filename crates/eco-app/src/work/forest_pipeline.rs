//! From a forest to a picture, with each step cached until its inputs change.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use eco_core::Species;
use eco_core::forest::{Forest, Habitat, ModelKind, SiteClimate};
use eco_core::terrain::Legend;
use eco_core::tree::Season;
use eco_render::{ForestScene, Frame, PlantModels, Scene, View};

use super::layers::Overlay;
use super::memo::{Memo, Shared};
use super::progress::{Cancelled, Progress};
use super::shared_renderer::SharedRenderer;

/// A forest as it is to be shown.
#[derive(Clone, PartialEq)]
pub struct DisplayedForest {
    pub forest: Shared<Forest>,
    /// The same run in an earlier year, which a view can blend from.
    pub earlier: Option<Shared<Forest>>,
    pub species: Vec<Species>,
    pub season: Season,
    pub overlay: Option<Overlay>,
}

pub struct RenderedFrame {
    pub frame: Frame,
    /// The overlay's, if there is an overlay.
    pub legend: Option<Legend>,
    /// The time that drawing took, after all uploads.
    pub took: Duration,
    pub memory_bytes: Option<u64>,
}

type PlantsKey = (Shared<Forest>, Option<Shared<Forest>>, Vec<Shared<PlantModels>>);

/// An overlay, and the climate if it shows that.
type OverlayKey = (Option<Overlay>, Option<Shared<SiteClimate>>);

/// A GPU scene, with the plants and the overlay that were last uploaded to it.
struct CachedScene {
    scene: ForestScene,
    plants: Memo<PlantsKey, ()>,
    legend: Memo<OverlayKey, Option<Legend>>,
}

#[derive(Default)]
pub struct ForestPipeline {
    models: Vec<Memo<(Species, Season), Shared<PlantModels>>>,
    scene: Memo<Shared<Habitat>, CachedScene>,
}

/// A species with only the fields that affect its look, so that other edits keep its cached models.
fn appearance_only(species: &Species) -> Species {
    let mut drawn = species.clone();
    let own = &species.ecology;
    drawn.ecology = Default::default();
    drawn.ecology.height = own.height;
    drawn.ecology.crown_radius = own.crown_radius;
    drawn.ecology.chart_colour = own.chart_colour;
    drawn
}

impl ForestPipeline {
    /// Builds each species' meshes and impostors, unless they are cached.
    pub fn prepare(
        &mut self,
        shared_renderer: &SharedRenderer,
        displayed: &DisplayedForest,
        progress: &dyn Progress,
    ) -> Result<Vec<Shared<PlantModels>>> {
        // Bare land needs none, so it shows at once.
        let species = if displayed.forest.plant_count() == 0 { &[][..] } else { &displayed.species };
        self.models.resize_with(displayed.species.len(), Memo::default);
        let make = |(species, season): &(Species, Season), done: usize| {
            progress.report("Preparing the trees", done as f32 / displayed.species.len() as f32)?;
            let textures = eco_io::species::textures(&species.look, *season)?;
            let new_models = match displayed.forest.model() {
                ModelKind::Classic => PlantModels::new,
                ModelKind::Calibrated => PlantModels::deferred,
            };
            shared_renderer
                .with(|renderer| Ok(Shared::new(new_models(renderer, species, &textures, *season)?)))
        };
        species
            .iter()
            .zip(&mut self.models)
            .enumerate()
            .map(|(done, (species, memo))| {
                memo.get_or_try_insert_with(
                    (appearance_only(species), species.look.foliage_in(displayed.season)),
                    |key| make(key, done),
                )
                .cloned()
            })
            .collect()
    }

    pub fn draw(
        &mut self,
        shared_renderer: &SharedRenderer,
        displayed: &DisplayedForest,
        view: &View,
        progress: &dyn Progress,
    ) -> Result<RenderedFrame> {
        let models = self.prepare(shared_renderer, displayed, progress)?;
        shared_renderer.with(|renderer| {
            let habitat = Shared(displayed.forest.habitat().clone());
            let upload_terrain = |habitat: &Shared<Habitat>| {
                Ok(CachedScene {
                    scene: ForestScene::new(renderer, habitat.0.clone()),
                    plants: Memo::default(),
                    legend: Memo::default(),
                })
            };
            let CachedScene { scene, plants, legend } =
                self.scene.get_or_try_insert_with(habitat.clone(), upload_terrain)?;
            plants.get_or_try_insert_with(
                (displayed.forest.clone(), displayed.earlier.clone(), models),
                |(forest, earlier, models)| {
                    scene.set_plants(
                        renderer,
                        forest,
                        earlier.as_deref(),
                        &models.iter().map(|models| Arc::clone(&models.0)).collect::<Vec<_>>(),
                    );
                    Ok(())
                },
            )?;
            let shows_climate = matches!(displayed.overlay, Some(Overlay::Climate(_)));
            let climate = displayed.forest.site_climate().filter(|_| shows_climate).cloned().map(Shared);
            let legend =
                *legend.get_or_try_insert_with((displayed.overlay.clone(), climate), |(overlay, _)| {
                    let painted = overlay.as_ref().and_then(|overlay| overlay.paint(&displayed.forest));
                    scene.set_overlay(renderer, painted.as_ref().map(|(picture, _)| picture));
                    Ok(painted.map(|(_, legend)| legend))
                })?;
            let start = Instant::now();
            let frame = renderer
                .render_with_progress(Scene::Forest(scene), view, |done| progress.update("Drawing", done))?
                .ok_or(Cancelled)?;
            Ok(RenderedFrame {
                frame,
                legend,
                took: start.elapsed(),
                memory_bytes: renderer.gpu().memory_bytes(),
            })
        })
    }
}
