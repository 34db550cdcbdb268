//! From a forest to a picture, redoing only the steps that a change touches.

use std::sync::Arc;

use anyhow::Result;
use eco_core::Species;
use eco_core::forest::{Forest, Habitat};
use eco_core::terrain::Legend;
use eco_core::tree::Season;
use eco_render::{ForestScene, Frame, PlantModels, Scene, View};

use super::layers::Overlay;
use super::memo::{Memo, Shared};
use super::studio::Studio;

/// A forest as it is to be shown.
#[derive(Clone, PartialEq)]
pub struct Exhibit {
    pub forest: Shared<Forest>,
    pub species: Vec<Species>,
    pub season: Season,
    pub overlay: Option<Overlay>,
}

/// A scene, and what was last put on it.
struct Dressed {
    scene: ForestScene,
    plants: Memo<(Shared<Forest>, Vec<Shared<PlantModels>>), ()>,
    legend: Memo<Option<Overlay>, Option<Legend>>,
}

#[derive(Default)]
pub struct ForestStage {
    models: Vec<Memo<(Species, Season), Shared<PlantModels>>>,
    dressed: Memo<Shared<Habitat>, Dressed>,
}

impl ForestStage {
    /// The picture, and the overlay's legend if there is an overlay.
    pub fn draw(
        &mut self,
        studio: &Studio,
        exhibit: &Exhibit,
        view: &View,
    ) -> Result<(Frame, Option<Legend>)> {
        // Bare land needs no models, so it shows at once.
        let species = if exhibit.forest.plants().is_empty() { &[][..] } else { &exhibit.species };
        self.models.resize_with(exhibit.species.len(), Memo::default);
        let make = |(species, season): &(Species, Season)| {
            let textures = eco_io::species::textures(&species.look, *season)?;
            studio.with(|renderer| Ok(Shared::new(PlantModels::new(renderer, species, &textures, *season)?)))
        };
        let models = species.iter().zip(&mut self.models).map(|(species, memo)| {
            memo.get((species.clone(), species.look.foliage_in(exhibit.season)), make).cloned()
        });
        let models = models.collect::<Result<Vec<_>>>()?;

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
            plants.get((exhibit.forest.clone(), models), |(forest, models)| {
                scene.set_plants(
                    renderer,
                    forest,
                    &models.iter().map(|models| Arc::clone(&models.0)).collect::<Vec<_>>(),
                );
                Ok(())
            })?;
            let legend = *legend.get(exhibit.overlay.clone(), |overlay| {
                let painted = overlay.as_ref().map(|overlay| overlay.paint(habitat.site()));
                scene.set_overlay(renderer, painted.as_ref().map(|(picture, _)| picture));
                Ok(painted.map(|(_, legend)| legend))
            })?;
            Ok((renderer.render(Scene::Forest(scene), view)?, legend))
        })
    }
}
