//! From a forest to a picture, with each step cached until its inputs change.

use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use eco_core::forest::{Forest, Habitat, ModelKind, SiteClimate};
use eco_core::terrain::Legend;
use eco_core::tree::{Season, Textures};
use eco_core::{Picture, Species};
use eco_render::{ForestScene, Frame, PlantModels, Renderer, Scene, View};

use super::layers::Overlay;
use super::memo::{Memo, Shared};
use super::progress::{Cancelled, Progress};
use super::shared_renderer::SharedRenderer;

/// The models of this many species that are no longer drawn are kept, in case they return. Each is large.
const MAX_SPARE_MODELS: usize = 4;

/// The line between two futures is this share of the picture's height wide.
pub const DIVIDER_SHARE: f32 = 0.004;
pub const DIVIDER_COLOUR: [u8; 4] = [24, 27, 28, 255];

/// A forest, and the same run in an earlier year, which a view can blend from.
pub type ForestYears = (Shared<Forest>, Option<Shared<Forest>>);

/// A forest as it is to be shown.
#[derive(Clone, PartialEq)]
pub struct DisplayedForest {
    pub forest: Shared<Forest>,
    /// The same run in an earlier year, which a view can blend from.
    pub earlier: Option<Shared<Forest>>,
    /// A second future, which takes the right half of the picture.
    pub beside: Option<ForestYears>,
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

/// An overlay, and the climate or the forest if it shows that.
type OverlayKey = (Option<Overlay>, Option<Shared<SiteClimate>>, Option<Shared<Forest>>);

/// A GPU scene, with the plants and the overlay that were last uploaded to it.
#[derive(Clone)]
struct CachedScene {
    scene: ForestScene,
    plants: Memo<PlantsKey, ()>,
    legend: Memo<OverlayKey, Option<Legend>>,
}

type CachedModels = Memo<(Species, Season), Shared<PlantModels>>;

/// A clone is cheap, and starts with the same caches.
#[derive(Clone, Default)]
pub struct ForestPipeline {
    /// By species' name: those last drawn in their order, and then some that were drawn before.
    models: Vec<(String, CachedModels)>,
    /// For the first future and the second.
    scenes: [Memo<Shared<Habitat>, CachedScene>; 2],
}

/// A species with only the fields that affect its look, so that other edits keep its cached models.
fn appearance_only(species: &Species) -> Species {
    let mut drawn = species.clone();
    let own = &species.ecology;
    drawn.individual = Default::default();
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
        let is_bare = |forest: &Shared<Forest>| forest.plant_count() == 0 && forest.deadwood().is_empty();
        let mut forests =
            [&displayed.forest].into_iter().chain(displayed.beside.iter().map(|(forest, _)| forest));
        let species = if forests.all(is_bare) { &[][..] } else { &displayed.species };
        bring_to_front(&mut self.models, displayed.species.iter().map(|species| species.name.as_str()));
        let make = |(species, season): &(Species, Season), done: usize| {
            progress.report(
                tr!("forest-pipeline-preparing-trees"),
                done as f32 / displayed.species.len() as f32,
            )?;
            let textures = eco_io::species::sized_textures(&species.look, *season, Textures::FOREST_SIZE)?;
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

    /// Draws a finished picture.
    pub fn draw(
        &mut self,
        shared_renderer: &SharedRenderer,
        displayed: &DisplayedForest,
        view: &View,
        progress: &dyn Progress,
    ) -> Result<RenderedFrame> {
        let mut frames = Vec::new();
        let mut took = Duration::ZERO;
        let mut memory_bytes = None;
        let legend =
            self.for_each_pane(shared_renderer, displayed, view, progress, |renderer, scene, view| {
                let start = Instant::now();
                frames.push(
                    renderer
                        .render_with_progress(Scene::Forest(scene), view, |done| {
                            progress.update(tr!("common-drawing"), done)
                        })?
                        .ok_or(Cancelled)?,
                );
                took += start.elapsed();
                memory_bytes = renderer.gpu().memory_bytes();
                Ok(())
            })?;
        let join = |mut left: Frame, right: Frame| {
            left.picture = side_by_side([&left.picture, &right.picture], view.size[0]);
            left.triangles += right.triangles;
            left.draw_calls += right.draw_calls;
            left
        };
        let frame = frames.into_iter().reduce(join).context(tr!("forest-pipeline-no-pane-was-drawn"))?;
        Ok(RenderedFrame { frame, legend, took, memory_bytes })
    }

    /// Brings the scenes up to date, and has `draw` draw the one future, or the left and then the right with a view of
    /// half the width. Returns the overlay's legend.
    pub fn for_each_pane(
        &mut self,
        shared_renderer: &SharedRenderer,
        displayed: &DisplayedForest,
        view: &View,
        progress: &dyn Progress,
        mut draw: impl FnMut(&mut Renderer, &ForestScene, &View) -> Result<()>,
    ) -> Result<Option<Legend>> {
        let models = self.prepare(shared_renderer, displayed, progress)?;
        let mut view = *view;
        if displayed.beside.is_some() {
            view.size[0] = view.size[0].div_ceil(2);
        } else {
            self.scenes[1] = Memo::default();
        }
        let first = (displayed.forest.clone(), displayed.earlier.clone());
        let mut first_legend = None;
        for (cache, years) in self.scenes.iter_mut().zip([first].into_iter().chain(displayed.beside.clone()))
        {
            shared_renderer.with(|renderer| {
                let habitat = Shared(years.0.habitat().clone());
                let cached = cache
                    .get_or_try_insert_with(habitat, |habitat| Ok(CachedScene::new(renderer, habitat)))?;
                first_legend = first_legend.or(cached.update(renderer, years, &models, &displayed.overlay));
                draw(renderer, &cached.scene, &view)
            })?;
        }
        Ok(first_legend)
    }
}

/// Two halves as one picture of this `width`, with a line between them.
fn side_by_side([left, right]: [&Picture; 2], width: u32) -> Picture {
    let half_line = (DIVIDER_SHARE * left.height() as f32 / 2.0).ceil() as u32;
    Picture::from_fn(width, left.height(), |x, y| match x.checked_sub(left.width()) {
        _ if (x + half_line).wrapping_sub(left.width()) < 2 * half_line => DIVIDER_COLOUR,
        Some(x) => right.pixel(x, y),
        None => left.pixel(x, y),
    })
}

impl CachedScene {
    fn new(renderer: &Renderer, habitat: &Shared<Habitat>) -> Self {
        Self {
            scene: ForestScene::new(renderer, habitat.0.clone()),
            plants: Memo::default(),
            legend: Memo::default(),
        }
    }

    /// Uploads what has changed, and returns the overlay's legend.
    fn update(
        &mut self,
        renderer: &Renderer,
        (forest, earlier): ForestYears,
        models: &[Shared<PlantModels>],
        overlay: &Option<Overlay>,
    ) -> Option<Legend> {
        let Self { scene, plants, legend } = self;
        plants.get_or_insert_with((forest.clone(), earlier, models.to_vec()), |(forest, earlier, models)| {
            let models: Vec<_> = models.iter().map(|models| Arc::clone(&models.0)).collect();
            scene.set_plants(renderer, forest, earlier.as_deref(), &models);
        });
        let shows_climate = matches!(overlay, Some(Overlay::Climate(_)));
        let climate = forest.site_climate().filter(|_| shows_climate).cloned().map(Shared);
        let lit = matches!(overlay, Some(Overlay::Light)).then(|| forest.clone());
        *legend.get_or_insert_with((overlay.clone(), climate, lit), |_| {
            let painted = overlay.as_ref().and_then(|overlay| overlay.paint(&forest));
            scene.set_overlay(renderer, painted.as_ref().map(|(picture, _)| picture));
            painted.map(|(_, legend)| legend)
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
