//! From a forest to a picture, redoing only the steps that a change touches.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::Result;
use eco_core::Species;
use eco_core::forest::{Forest, Habitat};
use eco_core::terrain::Legend;
use eco_core::tree::Season;
use eco_render::{ForestScene, Frame, PlantModels, Scene, View};

use super::layers::Overlay;
use super::memo::{Memo, Shared};
use super::progress::{Cancelled, Progress};
use super::studio::Studio;

/// A forest as it is to be shown.
#[derive(Clone, PartialEq)]
pub struct Exhibit {
    pub forest: Shared<Forest>,
    /// The same run in an earlier year, which a view can blend from.
    pub earlier: Option<Shared<Forest>>,
    pub species: Vec<Species>,
    pub season: Season,
    pub overlay: Option<Overlay>,
}

pub struct Drawn {
    pub frame: Frame,
    /// The overlay's, if there is an overlay.
    pub legend: Option<Legend>,
    /// The time that drawing took, once all was on the GPU.
    pub took: Duration,
    pub memory_bytes: Option<u64>,
}

type Plants = (Shared<Forest>, Option<Shared<Forest>>, Vec<Shared<PlantModels>>);

/// A scene, and what was last put on it.
struct Dressed {
    scene: ForestScene,
    plants: Memo<Plants, ()>,
    legend: Memo<Option<Overlay>, Option<Legend>>,
}

#[derive(Default)]
pub struct ForestStage {
    models: Vec<Memo<(Species, Season), Shared<PlantModels>>>,
    dressed: Memo<Shared<Habitat>, Dressed>,
}

/// A species without what has no bearing on its looks, so that its models outlast a change to that.
fn as_drawn(species: &Species) -> Species {
    let (mut drawn, own) = (species.clone(), &species.ecology);
    drawn.ecology = Default::default();
    (drawn.ecology.height, drawn.ecology.crown_radius, drawn.ecology.chart_colour) =
        (own.height, own.crown_radius, own.chart_colour);
    drawn
}

impl ForestStage {
    /// Grows and bakes the species' models, unless that has been done.
    pub fn prepare(
        &mut self,
        studio: &Studio,
        exhibit: &Exhibit,
        progress: &dyn Progress,
    ) -> Result<Vec<Shared<PlantModels>>> {
        // Bare land needs none, so it shows at once.
        let species = if exhibit.forest.plants().is_empty() { &[][..] } else { &exhibit.species };
        self.models.resize_with(exhibit.species.len(), Memo::default);
        let make = |(species, season): &(Species, Season)| {
            progress.report("Preparing the trees", 0.0)?;
            let textures = eco_io::species::textures(&species.look, *season)?;
            studio.with(|renderer| Ok(Shared::new(PlantModels::new(renderer, species, &textures, *season)?)))
        };
        species
            .iter()
            .zip(&mut self.models)
            .map(|(species, memo)| {
                memo.get((as_drawn(species), species.look.foliage_in(exhibit.season)), make).cloned()
            })
            .collect()
    }

    pub fn draw(
        &mut self,
        studio: &Studio,
        exhibit: &Exhibit,
        view: &View,
        progress: &dyn Progress,
    ) -> Result<Drawn> {
        let models = self.prepare(studio, exhibit, progress)?;
        studio.with(|renderer| {
            let habitat = Shared(exhibit.forest.habitat().clone());
            let dress = |habitat: &Shared<Habitat>| {
                Ok(Dressed {
                    scene: ForestScene::new(renderer, habitat.0.clone()),
                    plants: Memo::default(),
                    legend: Memo::default(),
                })
            };
            let Dressed { scene, plants, legend } = self.dressed.get(habitat.clone(), dress)?;
            plants.get(
                (exhibit.forest.clone(), exhibit.earlier.clone(), models),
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
            let legend = *legend.get(exhibit.overlay.clone(), |overlay| {
                let painted = overlay.as_ref().map(|overlay| overlay.paint(habitat.site()));
                scene.set_overlay(renderer, painted.as_ref().map(|(picture, _)| picture));
                Ok(painted.map(|(_, legend)| legend))
            })?;
            let start = Instant::now();
            let frame = renderer
                .render_watched(Scene::Forest(scene), view, |done| progress.going_on("Drawing", done))?
                .ok_or(Cancelled)?;
            Ok(Drawn { frame, legend, took: start.elapsed(), memory_bytes: renderer.gpu().memory_bytes() })
        })
    }
}
