//! Draws the forest for the viewport's background renderer, and reports on each frame.

use std::time::Duration;

use anyhow::Result;
use eco_core::Picture;
use eco_core::terrain::Legend;
use eco_render::View;

use crate::window::background_renderer::{RenderQuality, ViewportRenderer};
use crate::work::forest_pipeline::{DisplayedForest, ForestPipeline, RenderedFrame};
use crate::work::progress::Progress;
use crate::work::shared_renderer::SharedRenderer;

/// What is known about the frame on screen.
pub struct ForestFrameInfo {
    pub displayed: DisplayedForest,
    pub view: View,
    pub legend: Option<Legend>,
    pub triangles: u64,
    pub draw_calls: u32,
    pub took: Duration,
    pub memory_bytes: Option<u64>,
}

impl ViewportRenderer for ForestPipeline {
    type Scene = DisplayedForest;
    type FrameInfo = ForestFrameInfo;

    fn load(
        &mut self,
        shared_renderer: &SharedRenderer,
        displayed: &DisplayedForest,
        progress: &dyn Progress,
    ) -> Result<()> {
        self.prepare(shared_renderer, displayed, progress).map(drop)
    }

    fn draw(
        &mut self,
        shared_renderer: &SharedRenderer,
        displayed: &DisplayedForest,
        view: &View,
        _: RenderQuality,
    ) -> Result<(Picture, ForestFrameInfo)> {
        let RenderedFrame { frame, legend, took, memory_bytes } =
            Self::draw(self, shared_renderer, displayed, view, &|_: &str, _| true)?;
        Ok((
            frame.picture,
            ForestFrameInfo {
                displayed: displayed.clone(),
                view: *view,
                legend,
                triangles: frame.triangles,
                draw_calls: frame.draw_calls,
                took,
                memory_bytes,
            },
        ))
    }
}
