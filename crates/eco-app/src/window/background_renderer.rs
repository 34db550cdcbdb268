//! Renders a viewport on its own thread, with dynamic resolution and progressive refinement: a quick draft
//! while things move, then the full picture, then a supersampled one.
//!
//! The scene has its own device and arrives as pixels. That costs a copy a frame, but no scene can stall
//! the window, and the colours are exactly those of an exported PNG.

use std::time::{Duration, Instant};

use anyhow::Result;
use eco_core::Picture;
use eco_render::View;
use egui::{ColorImage, TextureHandle, TextureOptions};

use super::effort::Effort;
use super::worker::{Worker, WorkerChannel};
use crate::work::notes::error_for_window;
use crate::work::progress::Progress;
use crate::work::shared_renderer::SharedRenderer;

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
    fn load(&mut self, _: &SharedRenderer, _: &Self::Scene, _: &dyn Progress) -> Result<()> {
        Ok(())
    }

    fn draw(
        &mut self,
        renderer: &SharedRenderer,
        scene: &Self::Scene,
        view: &View,
        quality: RenderQuality,
    ) -> Result<(Picture, Self::FrameInfo)>;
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
    Picture(ColorImage, FrameInfo),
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
    pub texture: Option<TextureHandle>,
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
        Self { worker, texture: None, frame_info: None, error: None, loading: None }
    }

    pub fn request(&mut self, scene: R::Scene, view: View, moving: bool) {
        self.worker.request(RenderRequest { scene, view, moving });
    }

    /// Uploads the newest picture that has arrived.
    pub fn poll(&mut self, context: &egui::Context) {
        let mut newest = None;
        for reply in self.worker.replies() {
            self.loading = None;
            match reply {
                RenderReply::Loading(task, fraction) => self.loading = Some((task, fraction)),
                RenderReply::Picture(image, info) => {
                    newest = Some(image);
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
        let Some(image) = newest else { return };
        match &mut self.texture {
            Some(texture) => texture.set(image, TextureOptions::LINEAR),
            None => self.texture = Some(context.load_texture("viewport", image, TextureOptions::LINEAR)),
        }
    }

    /// Describes the picture in `texture`.
    pub fn frame_info(&self) -> Option<&R::FrameInfo> {
        self.frame_info.as_ref()
    }

    pub fn frame_info_mut(&mut self) -> Option<&mut R::FrameInfo> {
        self.frame_info.as_mut()
    }

    /// Shows nothing until the next picture arrives.
    pub fn clear(&mut self) {
        self.texture = None;
        self.frame_info = None;
    }

    pub fn is_busy(&self) -> bool {
        self.worker.is_busy()
    }
}

pub fn to_color_image(picture: &Picture) -> ColorImage {
    ColorImage::from_rgba_unmultiplied([picture.width() as usize, picture.height() as usize], picture.bytes())
}

/// The steps of progressive refinement.
#[derive(Clone, Copy)]
enum Refinement {
    Draft,
    Full,
    Supersampled,
}

impl Refinement {
    /// The next step, and how long the input must be idle first. A slower step waits longer, since it cannot be interrupted.
    fn next(self) -> Option<(Self, Duration)> {
        match self {
            Self::Draft => Some((Self::Full, Duration::from_millis(120))),
            Self::Full => Some((Self::Supersampled, Duration::from_millis(500))),
            Self::Supersampled => None,
        }
    }

    /// The quality and the view to draw this step with.
    fn settings(self, mut view: View, scale: f32) -> (RenderQuality, View) {
        view.supersampling = if matches!(self, Self::Supersampled) { 2 } else { 1 };
        if !matches!(self, Self::Draft) {
            return (RenderQuality::Full, view);
        }
        view.size = view.size.map(|side| ((side as f32 * scale) as u32).max(1));
        view.draft_scale = scale;
        (RenderQuality::Draft(scale * scale), view)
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
    effort: Effort,
    last: Option<LastFrame<R::Scene>>,
    /// The renderer's count of lost devices when `viewport` was made.
    devices_lost: u32,
}

impl<R: ViewportRenderer> RenderWorker<R> {
    fn new(renderer: SharedRenderer) -> Self {
        let devices_lost = renderer.devices_lost();
        Self { viewport: R::default(), renderer, effort: Effort::default(), last: None, devices_lost }
    }

    /// Renders the request. If that fails, reports why and renders the last good scene from the new view.
    fn handle(&mut self, request: RenderRequest<R::Scene>, channel: &Channel<R>) {
        let mut result = self.render(request.clone(), channel);
        if result.is_err() && self.devices_lost != self.renderer.devices_lost() {
            result = self.render(request.clone(), channel);
        }
        let Err(error) = result else { return channel.reply(RenderReply::Succeeded) };
        channel.reply(RenderReply::Failed(error));
        if let Some(last) = self.last.as_ref().filter(|last| last.scene != request.scene) {
            _ = self.render(RenderRequest { scene: last.scene.clone(), ..request }, channel);
        }
    }

    fn render(
        &mut self,
        RenderRequest { scene, view, moving }: RenderRequest<R::Scene>,
        channel: &Channel<R>,
    ) -> Result<()> {
        if self.devices_lost != self.renderer.devices_lost() {
            self.viewport = R::default();
            self.last = None;
            self.devices_lost = self.renderer.devices_lost();
        }
        let is_software = self.renderer.with(|renderer| Ok(renderer.gpu().is_software()))?;
        let target_s = if is_software { SOFTWARE_TARGET_FRAME_TIME_S } else { TARGET_FRAME_TIME_S };
        let same_scene = self.last.as_ref().filter(|last| last.scene == scene);
        let is_new_scene = same_scene.is_none();
        let already_drawn = same_scene.filter(|last| last.view == view).map(|last| last.refinement);
        if is_new_scene {
            let report = |task: &str, fraction: f32| {
                channel.reply(RenderReply::Loading(task.to_owned(), fraction));
                true
            };
            self.viewport.load(&self.renderer, &scene, &report)?;
        }
        let scale = self.effort.scale();
        let mut draw = |refinement: Refinement| {
            let (quality, view) = refinement.settings(view, scale);
            let (picture, info) = self.viewport.draw(&self.renderer, &scene, &view, quality)?;
            channel.reply(RenderReply::Picture(to_color_image(&picture), info));
            if is_new_scene {
                channel.reply(RenderReply::Succeeded);
            }
            anyhow::Ok(())
        };

        let mut refinement = already_drawn.unwrap_or(match scale {
            ..1.0 => Refinement::Draft,
            1.0 => Refinement::Full,
            _ => Refinement::Supersampled,
        });
        if already_drawn.is_none() {
            let start = Instant::now();
            draw(refinement)?;
            self.effort.record(start.elapsed().as_secs_f32() / target_s);
        }
        while let Some((next, idle_time)) = refinement.next()
            && !moving
            && !channel.is_superseded(idle_time)
        {
            draw(next)?;
            refinement = next;
        }
        self.last = Some(LastFrame { scene, view, refinement });
        Ok(())
    }
}
