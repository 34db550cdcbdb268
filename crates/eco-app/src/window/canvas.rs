//! What a viewport's scenes are drawn on for one frame: a set of targets for each pane.

use std::time::{Duration, Instant};

use anyhow::Result;
use eco_render::{PictureReadback, Renderer, Scene, Step, View, ViewTargets};

use super::pane_texture::{PaneImage, to_color_image};
use crate::work::progress::Cancelled;

/// The work of a frame, over all its panes.
#[derive(Clone, Copy, Default)]
pub struct FrameWork {
    pub triangles: u64,
    pub draw_calls: u32,
    /// The time that drawing took, after all uploads.
    pub took: Duration,
}

pub struct Canvas<'a> {
    targets: &'a mut Vec<ViewTargets>,
    step: Step,
    should_continue: &'a dyn Fn() -> bool,
    panes: usize,
    /// From left to right. A pass that is not shown has none.
    images: Vec<PaneImage>,
    pub work: FrameWork,
}

impl<'a> Canvas<'a> {
    pub fn new(targets: &'a mut Vec<ViewTargets>, step: Step, should_continue: &'a dyn Fn() -> bool) -> Self {
        Self { targets, step, should_continue, panes: 0, images: Vec::new(), work: FrameWork::default() }
    }

    /// Whether the frame is one of a run, and not a pass of a picture at rest.
    pub fn is_moving(&self) -> bool {
        self.step == Step::Moving
    }

    /// Draws the next pane, and waits until the GPU has finished it.
    pub fn draw(&mut self, renderer: &Renderer, scene: Scene<'_>, view: &View) -> Result<()> {
        let start = Instant::now();
        if self.targets.len() == self.panes {
            self.targets.push(ViewTargets::default());
        }
        // Once the first pane has added a pass to its mean, the second must too.
        let is_first = self.panes == 0;
        let should_continue = || !is_first || (self.should_continue)();
        let frame = renderer
            .draw(&mut self.targets[self.panes], scene, view, self.step, &should_continue)?
            .ok_or(Cancelled)?;
        self.panes += 1;
        let gpu = renderer.gpu();
        match frame.texture {
            Some(texture) if gpu.is_shared_with_window() => self.images.push(PaneImage::OnDevice(texture)),
            Some(texture) => {
                let picture = PictureReadback::start(gpu, texture.texture()).wait()?;
                self.images.push(PaneImage::Pixels(to_color_image(&picture)));
            }
            None => {}
        }
        self.work.triangles += frame.stats.wait_for_triangles(gpu)?;
        self.work.draw_calls += frame.stats.draw_calls;
        self.work.took += start.elapsed();
        Ok(())
    }

    /// The panes' pictures. The targets of a pane that is no longer drawn are freed.
    pub fn finish(self) -> Vec<PaneImage> {
        self.targets.truncate(self.panes);
        self.images
    }
}
