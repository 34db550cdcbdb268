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

/// The models of this many species that are no longer drawn are kept, in case they return. Each is large.
const MAX_SPARE_MODELS: usize = 4;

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

type CachedModels = Memo<(Species, Season), Shared<PlantModels>>;

#[derive(Default)]
pub struct ForestPipeline {
    /// By species' name: those last drawn in their order, and then some that were drawn before.
    models: Vec<(String, CachedModels)>,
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

/// Puts an entry for each of `names` first in `cache`, in their order, and keeps the most recent of the others.
fn bring_to_front<'a, T: Default>(
    cache: &mut Vec<(String, T)>,
    names: impl ExactSizeIterator<Item = &'a str>,
) {
    let capacity = names.len() + MAX_SPARE_MODELS;
    for (place, name) in names.enumerate() {
        match cache[place..].iter().position(|(cached, _)| cached == name) {
            Some(offset) => cache[place..=place + offset].rotate_right(1),
            None => cache.insert(place, (name.to_owned(), T::default())),
        }
    }
    cache.truncate(capacity);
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
        bring_to_front(&mut self.models, displayed.species.iter().map(|species| species.name.as_str()));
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
            .map(|(done, (species, (_, memo)))| {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cached_models_follow_their_species_when_another_is_removed_and_returns() {
        let mut cache: Vec<(String, u8)> =
            [("spruce", 1), ("fir", 2), ("fir", 3)].map(|(name, models)| (name.to_owned(), models)).to_vec();
        let mut arranged = |names: &[&str]| {
            bring_to_front(&mut cache, names.iter().copied());
            cache.iter().map(|(_, models)| *models).collect::<Vec<_>>()
        };
        assert_eq!(arranged(&["fir", "fir"]), [2, 3, 1]);
        assert_eq!(arranged(&["oak", "spruce", "fir", "fir", "ash"]), [0, 1, 2, 3, 0]);
        assert_eq!(arranged(&[]).len(), MAX_SPARE_MODELS);
    }
}
