//! UI tests: the real window, driven by pointer and keys through egui_kittest.

mod calibrated;
mod colours;
mod components;
mod dropping;
mod forest;
mod laboratory;
mod management;
mod models;
mod safety;
mod settings;
mod shaping;
mod shared_device;
mod tree;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use eco_core::forest::TerrainSource;
use eco_core::tree::{Order, Shape, StrandShape};
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Role, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::app::{App, Workspace};
use super::picker::Picker;
use super::preferences::Preferences;
use crate::library::Library;
use crate::work::shared_renderer::SharedRenderer;
use crate::work::tree_pipeline::TreeGeometry;

struct Session {
    harness: Harness<'static, Option<App>>,
    folder: tempfile::TempDir,
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &std::path::Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

impl Session {
    fn new() -> Self {
        Self::drawing_with(|_| SharedRenderer::default())
    }

    fn drawing_with(renderer: impl Fn(&egui::Context) -> SharedRenderer + 'static) -> Self {
        Self::in_folder(tempfile::tempdir().unwrap(), renderer)
    }

    fn in_folder(
        folder: tempfile::TempDir,
        renderer: impl Fn(&egui::Context) -> SharedRenderer + 'static,
    ) -> Self {
        let library = Library { home: folder.path().join("home") };
        let update = move |ui: &mut egui::Ui, app: &mut Option<App>| {
            let app = app.get_or_insert_with(|| {
                let preferences = Preferences::read(&library.home);
                App::new(ui.ctx(), library.clone(), renderer(ui.ctx()), true, Picker::new(false), preferences)
            });
            app.intercept_close(ui.ctx());
            app.update(ui);
        };
        let builder = Harness::builder()
            .with_size([1280.0, 720.0])
            .with_step_dt(0.02)
            .with_max_steps(10_000)
            .with_accessibility_check(false);
        let mut session = Self { harness: builder.build_ui_state(update, None), folder };
        session.settle();
        session
    }

    fn app(&self) -> &App {
        self.harness.state().as_ref().unwrap()
    }

    fn app_mut(&mut self) -> &mut App {
        self.harness.state_mut().as_mut().unwrap()
    }

    fn shape(&self) -> StrandShape {
        let Shape::Strand(shape) = self.app().tree.document.species.shape.clone() else {
            panic!("not a strand tree")
        };
        shape
    }

    /// The geometry of the picture that the viewport shows.
    fn drawn(&self) -> TreeGeometry {
        self.app().tree.viewport.renderer.frame_info().unwrap().geometry.clone()
    }

    /// Runs frames until the background threads have made `done` true. The deadline only ends a hang.
    #[track_caller]
    fn wait_until(&mut self, done: impl Fn(&App) -> bool) {
        let start = Instant::now();
        self.harness.run_steps(3);
        while !done(self.app()) {
            assert!(start.elapsed() < Duration::from_secs(300), "timed out");
            std::thread::sleep(Duration::from_millis(20));
            self.harness.step();
        }
        self.harness.run_steps(2);
    }

    fn settle(&mut self) {
        self.wait_until(|app| match app.workspace {
            Workspace::Tree => !app.tree.viewport.renderer.is_busy() && !app.services.jobs.is_busy(),
            Workspace::Forest => !app.forest.is_busy() && !app.services.jobs.is_busy(),
        });
    }

    fn place(&self, label: &str) -> Pos2 {
        self.harness.get_by_label(label).rect().center()
    }

    fn press(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.harness.event(Event::PointerMoved(pos));
        self.harness.event(Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE });
        self.harness.step();
    }

    fn click_at(&mut self, pos: Pos2, button: PointerButton, times: usize) {
        // Long enough after any earlier click not to count as its double.
        self.harness.run_steps(35);
        (0..2 * times).for_each(|step| self.press(pos, button, step % 2 == 0));
        self.harness.run_steps(3);
    }

    fn click(&mut self, label: &str) {
        self.click_at(self.place(label), PointerButton::Primary, 1);
    }

    /// Presses and moves, and keeps the button down.
    fn pull(&mut self, from: Pos2, to: Pos2) {
        self.press(from, PointerButton::Primary, true);
        for step in 1..=5 {
            self.harness.hover_at(from.lerp(to, step as f32 / 5.0));
            self.harness.step();
        }
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.pull(from, to);
        self.press(to, PointerButton::Primary, false);
        self.harness.run_steps(2);
    }

    fn keys(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.harness.run_steps(3);
    }

    fn enter(&mut self, text: &str) {
        self.keys(Modifiers::COMMAND, Key::A);
        self.harness.event(Event::Text(text.to_owned()));
        self.keys(Modifiers::NONE, Key::Enter);
    }

    fn type_number(&mut self, label: &str, text: &str) {
        self.click_at(
            self.harness.get_by_role_and_label(Role::SpinButton, label).rect().center(),
            PointerButton::Primary,
            1,
        );
        self.enter(text);
    }

    /// Picks a path in the open file dialog.
    fn choose(&mut self, name: &str) -> PathBuf {
        let path = self.folder.path().join(name);
        self.enter(&path.display().to_string());
        self.wait_until(|app| app.loading_run.is_none());
        path
    }

    fn drop_file(&mut self, name: &str, contents: &[u8]) {
        let path = self.folder.path().join(name);
        std::fs::write(&path, contents).unwrap();
        self.harness.input_mut().dropped_files.push(std::sync::Arc::new(Dropped(path)));
        self.wait_until(|app| app.loading_run.is_none());
    }
}
