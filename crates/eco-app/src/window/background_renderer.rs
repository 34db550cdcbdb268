//! Renders a viewport on its own thread, with dynamic resolution and progressive refinement: quick frames while things
//! move, and at rest more and more passes of the full picture.

mod render_worker;

use std::time::{Duration, Instant};

use anyhow::Result;
use eco_render::View;

use self::render_worker::RenderWorker;
use super::canvas::Canvas;
use super::pane_texture::{PaneImage, PaneTexture};
use super::worker::{Worker, WorkerChannel};
use crate::work::notes::error_for_window;
use crate::work::progress::Progress;
use crate::work::shared_renderer::SharedRenderer;

/// The longest that the window waits for a picture.
const MAX_WAIT: Duration = Duration::from_millis(130);

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RenderQuality {
    /// With this fraction of the pixels.
    Draft(f32),
    Full,
}

/// Draws one kind of scene, and keeps its caches between frames.
pub trait ViewportRenderer: Default + 'static + Send {
    type Scene: Clone + PartialEq + Send + 'static;
    /// What the window needs to know about a picture, such as its camera.
    type FrameInfo: Send + 'static;

    /// Does any slow work that a new scene needs before it can be drawn.
    fn load(&mut self, _: &SharedRenderer, _: &Self::Scene, _: &View, _: &dyn Progress) -> Result<()> {
        Ok(())
    }

    /// A copy to load the `next` scene with on another thread, if the `last` can stand in for it meanwhile.
    fn fork(&self, _last: &Self::Scene, _next: &Self::Scene) -> Option<Self> {
        None
    }

    fn draw(
        &mut self,
        renderer: &SharedRenderer,
        scene: &Self::Scene,
        view: &View,
        quality: RenderQuality,
        canvas: &mut Canvas<'_>,
    ) -> Result<Self::FrameInfo>;
}

#[derive(Clone, PartialEq)]
struct RenderRequest<Scene> {
    scene: Scene,
    view: View,
    /// Whether more changes are on their way, as in a drag.
    moving: bool,
    likely_next: Option<Scene>,
}

enum RenderReply<FrameInfo> {
    /// The task that holds up the next picture, and the fraction of it that is finished.
    Loading(String, f32),
    Picture(Vec<PaneImage>, FrameInfo),
    Failed(anyhow::Error),
    /// The requested scene was drawn, so any earlier error is out of date.
    Succeeded,
}

type Channel<R> = WorkerChannel<
    RenderRequest<<R as ViewportRenderer>::Scene>,
    RenderReply<<R as ViewportRenderer>::FrameInfo>,
>;

/// The UI thread's handle to a render thread, with the newest picture from it.
pub struct BackgroundRenderer<R: ViewportRenderer> {
    worker: Worker<RenderRequest<R::Scene>, RenderReply<R::FrameInfo>>,
    /// From left to right.
    pub panes: Vec<PaneTexture>,
    frame_info: Option<R::FrameInfo>,
    /// Why the newest picture could not be drawn. The last good one stays.
    pub error: Option<anyhow::Error>,
    /// The task that holds up the next picture, and the fraction of it that is finished.
    pub loading: Option<(String, f32)>,
    /// A scene to load ahead of need, once the requested one is on screen.
    pub likely_next: Option<R::Scene>,
    is_too_slow: bool,
}

impl<R: ViewportRenderer> BackgroundRenderer<R> {
    pub fn new(context: &egui::Context, renderer: SharedRenderer) -> Self {
        let make_handler = move || {
            let mut worker = RenderWorker::<R>::new(renderer.clone());
            move |request, channel: &Channel<R>| worker.handle(request, channel)
        };
        let worker = Worker::new(context, "viewport", make_handler, RenderReply::Failed);
        Self {
            worker,
            panes: Vec::new(),
            frame_info: None,
            error: None,
            loading: None,
            likely_next: None,
            is_too_slow: false,
        }
    }

    pub fn request(&mut self, scene: R::Scene, view: View, moving: bool) {
        self.worker.request(RenderRequest { scene, view, moving, likely_next: self.likely_next.clone() });
    }

    /// Takes the newest picture that has arrived.
    pub fn poll(&mut self, context: &egui::Context) {
        self.poll_within(context, Duration::ZERO);
    }

    /// Waits a moment for the next picture, which then replaces the one that this frame has painted. A software adapter
    /// would otherwise paint the window again and again meanwhile, with the cores that the picture needs. It does not wait
    /// again for a renderer that has been too slow, until that is idle.
    pub fn await_picture(&mut self, context: &egui::Context) {
        // A shared texture is replaced by another, which this frame would not show.
        let can_replace = self.panes.iter().all(|pane| matches!(pane, PaneTexture::Copied(_)));
        if !can_replace || self.is_too_slow {
            return;
        }
        let start = Instant::now();
        while self.is_busy()
            && let Some(left) = MAX_WAIT.checked_sub(start.elapsed())
        {
            if self.poll_within(context, left) {
                return;
            }
        }
        self.is_too_slow = self.is_busy();
    }

    /// True if there is a new picture.
    fn poll_within(&mut self, context: &egui::Context, timeout: Duration) -> bool {
        let mut newest = None;
        for reply in self.worker.replies_within(timeout) {
            self.loading = None;
            match reply {
                RenderReply::Loading(task, fraction) => self.loading = Some((task, fraction)),
                RenderReply::Picture(images, info) => {
                    newest = Some(images);
                    self.frame_info = Some(info);
                }
                RenderReply::Failed(error) => {
                    // A drag repeats the same error in every frame.
                    let message = error_for_window(&error);
                    if self.error.as_ref().is_none_or(|shown| error_for_window(shown) != message) {
                        log::error!("{message}");
                    }
                    self.error = Some(error);
                }
                RenderReply::Succeeded => self.error = None,
            }
        }
        self.is_too_slow &= self.is_busy();
        let Some(images) = newest else { return false };
        let mut earlier = std::mem::take(&mut self.panes).into_iter();
        self.panes =
            images.into_iter().filter_map(|image| PaneTexture::new(context, image, earlier.next())).collect();
        true
    }

    /// Describes the picture in `panes`.
    pub fn frame_info(&self) -> Option<&R::FrameInfo> {
        self.frame_info.as_ref()
    }

    pub fn frame_info_mut(&mut self) -> Option<&mut R::FrameInfo> {
        self.frame_info.as_mut()
    }

    /// Shows nothing until the next picture arrives.
    pub fn clear(&mut self) {
        self.panes.clear();
        self.frame_info = None;
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use eco_render::Camera;

    use super::*;

    /// Each scene that was drawn, and the one that a fork had loaded by then.
    static DRAWN: Mutex<Vec<(u32, Option<u32>)>> = Mutex::new(Vec::new());

    #[derive(Default)]
    struct Recording {
        loaded_ahead: Option<u32>,
    }

    impl ViewportRenderer for Recording {
        type Scene = u32;
        type FrameInfo = ();

        fn fork(&self, _: &u32, next: &u32) -> Option<Self> {
            Some(Self { loaded_ahead: Some(*next) })
        }

        fn draw(
            &mut self,
            _: &SharedRenderer,
            scene: &u32,
            _: &View,
            _: RenderQuality,
            _: &mut Canvas<'_>,
        ) -> Result<()> {
            DRAWN.lock().unwrap().push((*scene, self.loaded_ahead));
            Ok(())
        }
    }

    #[test]
    fn a_scene_that_was_loaded_ahead_is_used_if_it_is_the_next_and_dropped_if_not() {
        let context = egui::Context::default();
        let mut renderer = BackgroundRenderer::<Recording>::new(&context, SharedRenderer::default());
        let view = View::new(Camera::from_eye(glam::Vec3::Y, 0.0, 0.0), [8, 8]);
        for (scene, likely_next) in [(9, Some(8)), (8, Some(7)), (3, None), (7, None)] {
            renderer.likely_next = likely_next;
            renderer.request(scene, view, true);
            while renderer.is_busy() {
                renderer.poll_within(&context, Duration::from_secs(1));
            }
        }
        assert_eq!(*DRAWN.lock().unwrap(), [(9, None), (8, Some(8)), (3, Some(8)), (7, Some(8))]);
    }
}
