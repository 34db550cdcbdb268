//! Renders a viewport on its own thread, with dynamic resolution and progressive refinement: quick frames while things
//! move, and at rest more and more passes of the full picture.

use std::time::{Duration, Instant};

use anyhow::Result;
use eco_render::{Step, View, ViewTargets};

use super::canvas::Canvas;
use super::effort::Effort;
use super::pane_texture::{PaneImage, PaneTexture};
use super::scene_loader::SceneLoader;
use super::worker::{Worker, WorkerChannel};
use crate::work::lens::DEPTH_OF_FIELD_PASSES;
use crate::work::notes::error_for_window;
use crate::work::progress::{Cancelled, Progress};
use crate::work::shared_renderer::SharedRenderer;

/// The passes of a picture at rest.
const REST_PASSES: u32 = 32;
const SOFTWARE_REST_PASSES: u32 = 4;

/// How long the input must be idle before a draft is redrawn in full, and before a software adapter starts on the passes.
const IDLE_TIME: Duration = Duration::from_millis(120);
const SOFTWARE_IDLE_TIME: Duration = Duration::from_millis(500);

/// How often the render thread looks for a new request while it waits for a scene.
const LOADING_POLL: Duration = Duration::from_millis(1);

const TARGET_FRAME_TIME_S: f32 = 0.02;
const SOFTWARE_TARGET_FRAME_TIME_S: f32 = 0.08;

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
}

impl<R: ViewportRenderer> BackgroundRenderer<R> {
    pub fn new(context: &egui::Context, renderer: SharedRenderer) -> Self {
        let make_handler = move || {
            let mut worker = RenderWorker::<R>::new(renderer.clone());
            move |request, channel: &Channel<R>| worker.handle(request, channel)
        };
        let worker = Worker::new(context, "viewport", make_handler, RenderReply::Failed);
        Self { worker, panes: Vec::new(), frame_info: None, error: None, loading: None }
    }

    pub fn request(&mut self, scene: R::Scene, view: View, moving: bool) {
        self.worker.request(RenderRequest { scene, view, moving });
    }

    /// Takes the newest picture that has arrived.
    pub fn poll(&mut self, context: &egui::Context) {
        let mut newest = None;
        for reply in self.worker.replies() {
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
        let Some(images) = newest else { return };
        let mut earlier = std::mem::take(&mut self.panes).into_iter();
        self.panes =
            images.into_iter().filter_map(|image| PaneTexture::new(context, image, earlier.next())).collect();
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

/// The steps of progressive refinement.
#[derive(Clone, Copy)]
enum Refinement {
    /// A moving frame, with this many samples along a side for each pixel of the viewport.
    Moving(f32),
    /// One pass at the full size, which a slow adapter shows while it works on the rest.
    Full,
    /// The pass of this number of the picture at rest.
    Pass(u32),
}

impl Refinement {
    /// The next step, and how long the input must be idle first. A slower step waits longer, since it cannot be interrupted.
    fn next(self, passes: u32, is_software: bool) -> Option<(Self, Duration)> {
        match self {
            Self::Moving(..1.0) if is_software => Some((Self::Full, IDLE_TIME)),
            Self::Moving(_) | Self::Full => {
                Some((Self::Pass(0), if is_software { SOFTWARE_IDLE_TIME } else { IDLE_TIME }))
            }
            Self::Pass(pass) => (pass + 1 < passes).then_some((Self::Pass(pass + 1), Duration::ZERO)),
        }
    }

    /// The quality, the view and the renderer's step to draw this with.
    fn settings(self, mut view: View, passes: u32) -> (RenderQuality, View, Step) {
        view.supersampling = 1;
        match self {
            Self::Moving(scale @ ..1.0) => {
                view.size = view.size.map(|side| ((side as f32 * scale) as u32).max(1));
                view.draft_scale = scale;
                (RenderQuality::Draft(scale * scale), view, Step::Moving)
            }
            Self::Moving(scale) => {
                view.supersampling = scale as u32;
                (RenderQuality::Full, view, Step::Moving)
            }
            Self::Full => (RenderQuality::Full, view, Step::Still(0)),
            Self::Pass(pass) => {
                view.passes = passes;
                (RenderQuality::Full, view, Step::Still(pass))
            }
        }
    }
}

struct LastFrame<Scene> {
    scene: Scene,
    view: View,
    refinement: Refinement,
}

/// The render thread's state.
struct RenderWorker<R: ViewportRenderer> {
    viewport: R,
    renderer: SharedRenderer,
    /// For each pane.
    targets: Vec<ViewTargets>,
    effort: Effort,
    last: Option<LastFrame<R::Scene>>,
    /// A scene, and the thread that loads it into a fork of `viewport`.
    loader: Option<(R::Scene, SceneLoader<R>)>,
    /// The renderer's count of lost devices when `viewport` was made.
    devices_lost: u32,
}

impl<R: ViewportRenderer> RenderWorker<R> {
    fn new(renderer: SharedRenderer) -> Self {
        let devices_lost = renderer.devices_lost();
        Self {
            viewport: R::default(),
            renderer,
            targets: Vec::new(),
            effort: Effort::default(),
            last: None,
            loader: None,
            devices_lost,
        }
    }

    /// Renders the request. If that fails, reports why and renders the last good scene from the new view.
    fn handle(&mut self, request: RenderRequest<R::Scene>, channel: &Channel<R>) {
        let mut result = self.load_and_render(&request, channel);
        if result.is_err() && self.devices_lost != self.renderer.devices_lost() {
            result = self.load_and_render(&request, channel);
        }
        let error = match result {
            Ok(()) => return channel.reply(RenderReply::Succeeded),
            Err(error) if error.is::<Cancelled>() => return,
            Err(error) => error,
        };
        channel.reply(RenderReply::Failed(error));
        self.forget_lost_device();
        if let Some(last) = self.last.as_ref().filter(|last| last.scene != request.scene) {
            _ = self.render(RenderRequest { scene: last.scene.clone(), ..request }, channel);
        }
    }

    fn forget_lost_device(&mut self) {
        if self.devices_lost != self.renderer.devices_lost() {
            let effort = std::mem::take(&mut self.effort);
            *self = Self { effort, ..Self::new(self.renderer.clone()) };
        }
    }

    /// On the window's own device, the last scene follows the camera while the next is loaded. A software adapter would
    /// take the loader's cores for that. It is [`Cancelled`] if another request comes first.
    fn load_and_render(&mut self, request: &RenderRequest<R::Scene>, channel: &Channel<R>) -> Result<()> {
        self.forget_lost_device();
        let is_shared = self.renderer.with(|renderer| Ok(renderer.gpu().is_shared_with_window()))?;
        let mut shown = self.last.as_ref().map(|last| last.scene.clone()).filter(|_| is_shared);
        while let Some(stand_in) = shown.take().filter(|shown| *shown != request.scene)
            && let Some(mut fork) = self.viewport.fork(&stand_in, &request.scene)
        {
            if self.loader.is_none() {
                let renderer = self.renderer.share()?;
                let RenderRequest { scene, view, .. } = request.clone();
                let load = move |progress: &dyn Progress| {
                    fork.load(&renderer, &scene, &view, progress).map(|()| fork)
                };
                self.loader = Some((request.scene.clone(), SceneLoader::start(load)));
            }
            let mut view = request.view;
            view.year_blend = 1.0;
            self.render(RenderRequest { scene: stand_in.clone(), view, moving: true }, channel)?;
            let (scene, result) = self.wait_for_loader(channel).ok_or(Cancelled)?;
            // This finds out whether the device was lost meanwhile.
            self.renderer.with(|_| Ok(()))?;
            shown = Some(match result {
                Ok(viewport) => {
                    // Freeing a large scene takes as long as a frame.
                    let replaced = std::mem::replace(&mut self.viewport, viewport);
                    std::thread::spawn(move || drop(replaced));
                    scene
                }
                Err(error) if scene == request.scene => return Err(error),
                Err(_) => stand_in,
            });
        }
        self.loader = None;
        self.render(request.clone(), channel)
    }

    /// The loader's scene and its result, unless another request comes first.
    fn wait_for_loader(&mut self, channel: &Channel<R>) -> Option<(R::Scene, Result<R>)> {
        let mut reported = None;
        loop {
            let (_, loader) = self.loader.as_mut()?;
            if let Some(result) = loader.result(LOADING_POLL) {
                return Some((self.loader.take()?.0, result));
            }
            if let Some((task, fraction)) = loader.progress.clone().filter(|_| loader.progress != reported) {
                channel.report_progress(RenderReply::Loading(task, fraction));
                reported.clone_from(&loader.progress);
            }
            if channel.is_superseded(Duration::ZERO) {
                return None;
            }
        }
    }

    fn render(
        &mut self,
        RenderRequest { scene, view, moving }: RenderRequest<R::Scene>,
        channel: &Channel<R>,
    ) -> Result<()> {
        let is_software = self.renderer.with(|renderer| Ok(renderer.gpu().is_software()))?;
        let target_s = if is_software { SOFTWARE_TARGET_FRAME_TIME_S } else { TARGET_FRAME_TIME_S };
        let same_scene = self.last.as_ref().filter(|last| last.scene == scene);
        let is_new_scene = same_scene.is_none();
        let already_drawn = same_scene.filter(|last| last.view == view).map(|last| last.refinement);
        if is_new_scene {
            let report = |task: &str, fraction: f32| {
                channel.report_progress(RenderReply::Loading(task.to_owned(), fraction));
                true
            };
            self.viewport.load(&self.renderer, &scene, &view, &report)?;
        }
        let passes = match (view.depth_of_field, is_software) {
            (Some(_), _) => DEPTH_OF_FIELD_PASSES,
            (None, true) => SOFTWARE_REST_PASSES,
            (None, false) => REST_PASSES,
        };
        let mut draw = |refinement: Refinement| {
            let (quality, view, step) = refinement.settings(view, passes);
            let should_continue = || step == Step::Moving || !channel.is_superseded(Duration::ZERO);
            let mut canvas = Canvas::new(&mut self.targets, step, &should_continue);
            let info = self.viewport.draw(&self.renderer, &scene, &view, quality, &mut canvas)?;
            let images = canvas.finish();
            if !images.is_empty() {
                channel.reply(RenderReply::Picture(images, info));
            }
            anyhow::Ok(())
        };

        let mut refinement = already_drawn.unwrap_or(Refinement::Moving(self.effort.scale()));
        if already_drawn.is_none() {
            let start = Instant::now();
            draw(refinement)?;
            self.effort.record(start.elapsed().as_secs_f32() / target_s);
            if is_new_scene {
                channel.reply(RenderReply::Succeeded);
            }
        }
        while let Some((next, idle_time)) = refinement.next(passes, is_software)
            && !moving
            && !channel.is_superseded(idle_time)
        {
            match draw(next) {
                Err(error) if error.is::<Cancelled>() => break,
                result => result?,
            }
            refinement = next;
        }
        self.last = Some(LastFrame { scene, view, refinement });
        Ok(())
    }
}
