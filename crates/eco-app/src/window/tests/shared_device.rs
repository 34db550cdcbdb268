//! The path of a hardware adapter, on which frames stay on the window's device.

use eco_render::{Gpu, PictureReadback};
use eframe::egui_wgpu::{RenderState, RendererOptions};

use super::*;
use crate::window::pane_texture::PaneTexture;
use crate::window::window_device;

fn render_state() -> RenderState {
    let configuration = window_device::configuration(Gpu::new().unwrap().info().backend);
    let instance = pollster::block_on(configuration.wgpu_setup.new_instance());
    pollster::block_on(RenderState::create(&configuration, &instance, None, RendererOptions::default()))
        .unwrap()
}

#[test]
fn frames_reach_egui_as_the_renderers_own_textures_which_are_freed_after_a_resize() {
    let state = render_state();
    let shared_state = state.clone();
    let mut session = Session::drawing_with(move |context| {
        window_device::share(context, &shared_state, Default::default()).unwrap()
    });
    let pane = |session: &Session| match &session.app().tree.viewport.renderer.panes[..] {
        [pane @ PaneTexture::Shared(shared)] => (pane.id(), shared.view.clone()),
        _ => panic!("the frame was copied"),
    };
    let (id, view) = pane(&session);
    assert!(state.renderer.read().texture(&id).is_some());
    let gpu = Gpu::of_window(&state.adapter, state.device.clone(), state.queue.clone(), Default::default());
    let picture = PictureReadback::start(&gpu, view.texture()).wait().unwrap();
    let [sky_red, _, sky_blue, _] = picture.pixel(2, picture.height() / 3);
    assert!(sky_blue > sky_red, "the sky has blue {sky_blue} and red {sky_red}");
    let [_, lawn_green, lawn_blue, _] = picture.pixel(2, picture.height() - 2);
    assert!(lawn_green > lawn_blue, "the lawn has green {lawn_green} and blue {lawn_blue}");

    session.harness.set_size(vec2(1180.0, 720.0));
    session.settle();
    assert_eq!(pane(&session).1.texture().width(), view.texture().width() - 100);
    assert!(state.renderer.read().texture(&id).is_none());
}

#[test]
fn the_last_year_follows_the_camera_while_the_next_is_loaded() {
    let state = render_state();
    let mut session = Session::drawing_with(move |context| {
        window_device::share(context, &state, Default::default()).unwrap()
    });
    session.harness.set_size(vec2(1024.0, 600.0));
    session.open_classic_valley();
    session.settle();
    let drawn = |app: &App| {
        let info = app.forest.viewport.renderer.frame_info().unwrap();
        (info.displayed.forest.year(), info.view.camera)
    };

    // The first year with plants needs every species' models, which take many frames' time.
    session.click("Step");
    session.wait_until(|app| app.forest.simulation.year() == 1);
    let controller = session.app_mut().forest.viewport.controller.as_mut().unwrap();
    controller.camera.bearing += 40.0;
    let bearing = controller.camera.bearing;
    session.wait_until(|app| drawn(app).1.bearing == bearing);
    assert_eq!(drawn(session.app()).0, 0);

    session.click("Step");
    session.settle();
    assert_eq!((drawn(session.app()).0, drawn(session.app()).1.bearing), (2, bearing));
    assert!(session.app().forest.viewport.renderer.error.is_none());
}
