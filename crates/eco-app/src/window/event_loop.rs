//! Runs eframe in an event loop of our own, to keep the render thread from submitting while the window is resized.

use std::sync::{Arc, Mutex};

use eframe::{AppCreator, EframeWinitApplication, NativeOptions, UserEvent};
use winit::application::ApplicationHandler;
use winit::error::EventLoopError;
use winit::event::{DeviceEvent, DeviceId, StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::WindowId;

use super::platform;

struct Handler<'a> {
    eframe: EframeWinitApplication<'a>,
    resize_lock: Arc<Mutex<()>>,
}

/// Returns when the window has closed. eframe gives its own errors only to the log.
pub fn run(
    options: NativeOptions,
    create: AppCreator<'_>,
    resize_lock: Arc<Mutex<()>>,
) -> Result<(), EventLoopError> {
    let mut builder = EventLoop::with_user_event();
    platform::configure_event_loop(&mut builder);
    let event_loop = builder.build()?;
    let eframe = eframe::create_native("Sylva", options, create, &event_loop);
    event_loop.run_app(&mut Handler { eframe, resize_lock })
}

impl ApplicationHandler<UserEvent> for Handler<'_> {
    fn window_event(&mut self, event_loop: &ActiveEventLoop, window: WindowId, event: WindowEvent) {
        let _no_submissions = matches!(event, WindowEvent::Resized(_)).then(|| self.resize_lock.lock());
        self.eframe.window_event(event_loop, window, event);
    }

    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.eframe.resumed(event_loop);
    }

    fn new_events(&mut self, event_loop: &ActiveEventLoop, cause: StartCause) {
        self.eframe.new_events(event_loop, cause);
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, event: UserEvent) {
        self.eframe.user_event(event_loop, event);
    }

    fn device_event(&mut self, event_loop: &ActiveEventLoop, device: DeviceId, event: DeviceEvent) {
        self.eframe.device_event(event_loop, device, event);
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        self.eframe.about_to_wait(event_loop);
    }

    fn suspended(&mut self, event_loop: &ActiveEventLoop) {
        self.eframe.suspended(event_loop);
    }

    fn exiting(&mut self, event_loop: &ActiveEventLoop) {
        self.eframe.exiting(event_loop);
    }
}
