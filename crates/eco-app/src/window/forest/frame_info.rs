//! Draws the forest for the viewport's background renderer, and reports on each frame.

use std::sync::Arc;

use anyhow::Result;
use eco_core::terrain::Legend;
use eco_render::{ForestScene, Renderer, Scene, View};

use crate::window::background_renderer::{RenderQuality, ViewportRenderer};
use crate::window::canvas::{Canvas, FrameWork};
use crate::work::forest_pipeline::{DisplayedForest, ForestPipeline};
use crate::work::progress::Progress;
use crate::work::shared_renderer::SharedRenderer;

/// What is known about the frame on screen.
pub struct ForestFrameInfo {
    pub displayed: DisplayedForest,
    pub view: View,
    pub legend: Option<Legend>,
    pub work: FrameWork,
    pub memory_bytes: Option<u64>,
}

impl ViewportRenderer for ForestPipeline {
    type Scene = DisplayedForest;
    type FrameInfo = ForestFrameInfo;

    fn load(
        &mut self,
        shared_renderer: &SharedRenderer,
        displayed: &DisplayedForest,
        view: &View,
        progress: &dyn Progress,
    ) -> Result<()> {
        let prepare =
            |renderer: &mut Renderer, scene: &ForestScene, view: &View| Ok(scene.prepare(renderer, view)?);
        self.for_each_pane(shared_renderer, displayed, view, progress, prepare).map(drop)
    }

    /// A forest on other land would not fit the camera.
    fn fork(&self, last: &DisplayedForest, next: &DisplayedForest) -> Option<Self> {
        let is_alike = Arc::ptr_eq(last.forest.habitat(), next.forest.habitat())
            && last.beside.is_some() == next.beside.is_some();
        is_alike.then(|| self.clone())
    }

    fn draw(
        &mut self,
        shared_renderer: &SharedRenderer,
        displayed: &DisplayedForest,
        view: &View,
        _: RenderQuality,
        canvas: &mut Canvas<'_>,
    ) -> Result<ForestFrameInfo> {
        let mut memory_bytes = None;
        let legend = self.for_each_pane(
            shared_renderer,
            displayed,
            view,
            &|_: &str, _| true,
            |renderer, scene, view| {
                canvas.draw(renderer, Scene::Forest(scene), view)?;
                memory_bytes = renderer.gpu().memory_bytes();
                Ok(())
            },
        )?;
        Ok(ForestFrameInfo {
            displayed: displayed.clone(),
            view: *view,
            legend,
            work: canvas.work,
            memory_bytes,
        })
    }
}
