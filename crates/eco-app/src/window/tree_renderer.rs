//! Draws one tree for a viewport, with a lighter mesh and smaller textures while things move.

use std::time::{Duration, Instant};

use anyhow::Result;
use eco_core::Species;
use eco_core::tree::{Detail, Look, Phenology, Skeleton};
use eco_render::{Camera, View};

use super::background_renderer::{RenderQuality, ViewportRenderer};
use super::canvas::Canvas;
use crate::work::memo::{Memo, Shared};
use crate::work::render_settings::Quality;
use crate::work::shared_renderer::SharedRenderer;
use crate::work::tree_pipeline::{Specimen, TextureNeed, TreeGeometry, TreePipeline};

/// The triangle budget of a draft at less than half of the pixels.
const COARSE_DRAFT_TRIANGLES: u32 = 16_000;
const FINE_DRAFT_TRIANGLES: u32 = 100_000;

/// A view that never rests, as in the wind, gets the full textures when the look has not changed for so long.
const DRAFT_TEXTURES_TIME: Duration = Duration::from_secs(2);

#[derive(Clone, PartialEq)]
pub struct TreeRequest {
    pub specimen: Specimen,
    /// Whether to replace the view's camera with one that frames the full-grown tree.
    pub reframe: bool,
}

pub struct TreeFrameInfo {
    pub geometry: TreeGeometry,
    /// Whether the mesh is lighter than the one that was requested.
    pub is_draft: bool,
    pub camera: Camera,
    /// The species that the camera was chosen to frame, if one was.
    pub framed: Option<Species>,
}

impl TreeFrameInfo {
    pub fn skeleton(&self) -> &Shared<Skeleton> {
        &self.geometry.skeleton
    }
}

/// Each kind of mesh has its own pipeline, so that switching between them rebuilds nothing.
#[derive(Default)]
pub struct TreeRenderer {
    full: TreePipeline,
    draft: TreePipeline,
    framing: TreePipeline,
    look_since: Memo<(Look, Phenology), Instant>,
}

impl ViewportRenderer for TreeRenderer {
    type Scene = TreeRequest;
    type FrameInfo = TreeFrameInfo;

    fn draw(
        &mut self,
        renderer: &SharedRenderer,
        TreeRequest { specimen, reframe }: &TreeRequest,
        view: &View,
        quality: RenderQuality,
        canvas: &mut Canvas<'_>,
    ) -> Result<TreeFrameInfo> {
        let mut view = *view;
        if *reframe {
            let full_grown =
                Specimen { detail: Detail::default(), ..specimen.with(|individual| individual.age = 1.0) };
            view.camera = self.framing.build(&full_grown)?.camera(view.aspect());
            self.draft.reuse_skeleton(&self.framing);
            if full_grown == *specimen {
                self.full.reuse_geometry(&self.framing);
            } else {
                self.full.reuse_skeleton(&self.framing);
            }
        }
        let max_triangles = match quality {
            RenderQuality::Draft(..0.5) => COARSE_DRAFT_TRIANGLES,
            RenderQuality::Draft(_) => FINE_DRAFT_TRIANGLES,
            RenderQuality::Full => u32::MAX,
        };
        let is_draft =
            specimen.detail.level == 0 && specimen.detail.budget.unwrap_or(u32::MAX) > max_triangles;
        let detail = if is_draft { Detail::new(Some(max_triangles), 0) } else { specimen.detail };
        let drawn = Specimen { detail, ..specimen.clone() };
        let (pipeline, other) =
            if is_draft { (&mut self.draft, &mut self.full) } else { (&mut self.full, &mut self.draft) };
        let geometry = pipeline.build(&drawn)?;
        let look = &specimen.species.look;
        let key = (look.clone(), look.phenology(specimen.individual().time_of_year()));
        let is_new_look =
            self.look_since.get_or_insert_with(key, |_| Instant::now()).elapsed() < DRAFT_TEXTURES_TIME;
        let textures = if is_new_look && canvas.is_moving() { TextureNeed::Draft } else { TextureNeed::Full };
        pipeline.with_scene(renderer, &drawn, &geometry, textures, |renderer, scene| {
            // A software adapter traces the light only in the passes at rest.
            if renderer.gpu().is_software() {
                view.detail = Quality::Low.detail();
            }
            canvas.draw(renderer, scene, &view)
        })?;
        other.reuse_skeleton(pipeline);
        other.reuse_materials(pipeline);
        let framed = reframe.then(|| specimen.species.clone());
        Ok(TreeFrameInfo { geometry, is_draft, camera: view.camera, framed })
    }
}
