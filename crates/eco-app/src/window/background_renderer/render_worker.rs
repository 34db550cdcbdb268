//! The render thread's side: it loads each new scene, and refines its picture for as long as nothing changes.

use std::time::{Duration, Instant};

use anyhow::Result;
use eco_render::{Step, View, ViewTargets};

use super::{Channel, RenderQuality, RenderReply, RenderRequest, ViewportRenderer};
use crate::window::canvas::Canvas;
use crate::window::effort::Effort;
use crate::window::scene_loader::SceneLoader;
use crate::work::lens::DEPTH_OF_FIELD_PASSES;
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
pub(super) struct RenderWorker<R: ViewportRenderer> {
    viewport: R,
    renderer: SharedRenderer,
    /// For each pane.
    targets: Vec<ViewTargets>,
    effort: Effort,
    last: Option<LastFrame<R::Scene>>,
    /// A scene, and the thread that loads it into a fork of `viewport`.
    loader: Option<(R::Scene, SceneLoader<R>)>,
    /// The same for the scene that is likely to be asked for next.
    prefetched: Option<(R::Scene, SceneLoader<R>)>,
    /// The renderer's count of lost devices when `viewport` was made.
    devices_lost: u32,
}

impl<R: ViewportRenderer> RenderWorker<R> {
    pub(super) fn new(renderer: SharedRenderer) -> Self {
        let devices_lost = renderer.devices_lost();
        Self {
            viewport: R::default(),
            renderer,
            targets: Vec::new(),
            effort: Effort::default(),
            last: None,
            loader: None,
            prefetched: None,
            devices_lost,
        }
    }

    /// Renders the request. If that fails, reports why and renders the last good scene from the new view.
    pub(super) fn handle(&mut self, request: RenderRequest<R::Scene>, channel: &Channel<R>) {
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
        if let Some(prefetched) = self.prefetched.take_if(|(scene, _)| *scene == request.scene) {
            self.loader = Some(prefetched);
        }
        self.prefetched.take_if(|(scene, _)| Some(&*scene) != request.likely_next.as_ref());
        // A scene that was loaded ahead needs no stand-in, and a software adapter has none.
        if let Some((scene, loader)) = &mut self.loader
            && *scene == request.scene
        {
            let result = if is_shared {
                loader.result(Duration::ZERO)
            } else {
                Some(self.wait_for_loader(channel).ok_or(Cancelled)?.1)
            };
            if let Some(result) = result {
                self.loader = None;
                self.adopt(result?);
                return self.render(request.clone(), channel);
            }
        }
        let mut shown = self.last.as_ref().map(|last| last.scene.clone()).filter(|_| is_shared);
        while let Some(stand_in) = shown.take().filter(|shown| *shown != request.scene)
            && let Some(fork) = self.viewport.fork(&stand_in, &request.scene)
        {
            if self.loader.is_none() {
                self.loader = Some(self.start_loading(fork, request.scene.clone(), request.view)?);
            }
            let mut view = request.view;
            view.year_blend = 1.0;
            let drawn = self.render(
                RenderRequest { scene: stand_in.clone(), view, moving: true, likely_next: None },
                channel,
            );
            // A view that is too much for the stand-in may suit the next scene.
            if self.devices_lost != self.renderer.devices_lost() {
                return drawn;
            }
            let (scene, result) = self.wait_for_loader(channel).ok_or(Cancelled)?;
            // This finds out whether the device was lost meanwhile.
            self.renderer.with(|_| Ok(()))?;
            shown = Some(match result {
                Ok(viewport) => {
                    self.adopt(viewport);
                    scene
                }
                Err(error) if scene == request.scene => return Err(error),
                Err(_) => stand_in,
            });
        }
        self.loader = None;
        self.render(request.clone(), channel)
    }

    fn start_loading(&self, mut fork: R, scene: R::Scene, view: View) -> Result<(R::Scene, SceneLoader<R>)> {
        let renderer = self.renderer.share()?;
        let loaded = scene.clone();
        let load =
            move |progress: &dyn Progress| fork.load(&renderer, &loaded, &view, progress).map(|()| fork);
        Ok((scene, SceneLoader::start(load)))
    }

    fn adopt(&mut self, viewport: R) {
        // Freeing a large scene takes as long as a frame.
        let replaced = std::mem::replace(&mut self.viewport, viewport);
        std::thread::spawn(move || drop(replaced));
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
        RenderRequest { scene, view, moving, likely_next }: RenderRequest<R::Scene>,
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
        let draw = |worker: &mut Self, refinement: Refinement| {
            let (quality, view, step) = refinement.settings(view, passes);
            let should_continue = || step == Step::Moving || !channel.is_superseded(Duration::ZERO);
            let mut canvas = Canvas::new(&mut worker.targets, step, &should_continue);
            let info = worker.viewport.draw(&worker.renderer, &scene, &view, quality, &mut canvas)?;
            let images = canvas.finish();
            if !images.is_empty() {
                channel.reply(RenderReply::Picture(images, info));
            }
            anyhow::Ok(())
        };

        let mut refinement = already_drawn.unwrap_or(Refinement::Moving(self.effort.scale()));
        if already_drawn.is_none() {
            let start = Instant::now();
            draw(self, refinement)?;
            self.effort.record(start.elapsed().as_secs_f32() / target_s);
            if is_new_scene {
                channel.reply(RenderReply::Succeeded);
            }
        }
        if let Some(next) = likely_next.filter(|_| self.prefetched.is_none())
            && let Some(fork) = self.viewport.fork(&scene, &next)
        {
            self.prefetched = Some(self.start_loading(fork, next, view)?);
        }
        while let Some((next, idle_time)) = refinement.next(passes, is_software)
            && !moving
            && !channel.is_superseded(idle_time)
        {
            match draw(self, next) {
                Err(error) if error.is::<Cancelled>() => break,
                result => result?,
            }
            refinement = next;
        }
        self.last = Some(LastFrame { scene, view, refinement });
        Ok(())
    }
}
