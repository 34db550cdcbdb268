//! The real interface, driven by pointer and keys.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use eco_core::forest::TerrainSource;
use eco_core::tree::{Order, Shape, StrandShape};
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Role, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;

use super::app::{App, Workspace};
use super::picker::Picker;
use crate::library::Library;
use crate::work::studio::Studio;
use crate::work::tree_stage::Built;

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
        let folder = tempfile::tempdir().unwrap();
        let library = Library { home: folder.path().join("home") };
        let update = move |ui: &mut egui::Ui, app: &mut Option<App>| {
            app.get_or_insert_with(|| {
                App::new(ui.ctx(), library.clone(), Studio::default(), true, Picker::new(false))
            })
            .update(ui);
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

    fn shape(&self) -> StrandShape {
        let Shape::Strand(shape) = self.app().tree.document.species.shape.clone() else {
            panic!("not a strand tree")
        };
        shape
    }

    /// The geometry of the picture that the viewport shows.
    fn drawn(&self) -> Built {
        self.app().tree.stage.painter.facts.as_ref().unwrap().built.clone()
    }

    /// Runs frames until the background threads have made `done` true. The deadline only ends a hang.
    #[track_caller]
    fn wait_until(&mut self, done: impl Fn(&App) -> bool) {
        let start = Instant::now();
        self.harness.run_steps(3);
        while !done(self.app()) {
            assert!(start.elapsed() < Duration::from_secs(300), "it never happened");
            std::thread::sleep(Duration::from_millis(20));
            self.harness.step();
        }
        self.harness.run_steps(2);
    }

    fn settle(&mut self) {
        self.wait_until(|app| match app.workspace {
            Workspace::Tree => !app.tree.stage.painter.is_busy() && !app.services.jobs.is_busy(),
            Workspace::Forest => {
                !app.forest.simulation.is_busy()
                    && !app.forest.stage.painter.is_busy()
                    && !app.services.jobs.is_busy()
            }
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

    /// Answers the open question for a path.
    fn choose(&mut self, name: &str) -> PathBuf {
        let path = self.folder.path().join(name);
        self.enter(&path.display().to_string());
        path
    }

    fn drop_file(&mut self, name: &str, contents: &[u8]) {
        let path = self.folder.path().join(name);
        std::fs::write(&path, contents).unwrap();
        self.harness.input_mut().dropped_files.push(std::sync::Arc::new(Dropped(path)));
        self.harness.run_steps(4);
    }
}

#[test]
fn dragging_a_point_changes_the_mesh_before_the_button_is_let_go_and_undoes_in_one_step() {
    let mut session = Session::new();
    let (shape, tree) = (session.shape(), session.drawn());
    session.click("Gravimorphism");
    let point = session.place("Gravimorphism over g, point 3");
    session.pull(point, point - vec2(0.0, 60.0));
    session.settle();
    let mean_leaf_height = |built: &Built| {
        built.mesh.foliage.vertices.iter().map(|vertex| vertex.position().y).sum::<f32>()
            / built.mesh.foliage.vertices.len() as f32
    };
    assert!(session.shape().gravimorphism.g.0[2].1 > 60.0 && session.shape().gravimorphism.g.0[2].0 == 2.0);
    assert!(mean_leaf_height(&session.drawn()) < mean_leaf_height(&tree) - 1.0);
    session.press(point - vec2(0.0, 60.0), PointerButton::Primary, false);

    let weeping = session.shape();
    session.keys(Modifiers::COMMAND, Key::Z);
    session.settle();
    assert!(
        session.shape() == shape
            && *session.drawn().mesh == *tree.mesh
            && session.app().tree.document.history.choices(&session.app().tree.document.species)
                == [false, true]
    );
    session.click("Redo");
    assert_eq!(session.shape(), weeping);
}

#[test]
fn points_are_added_typed_and_deleted() {
    let mut session = Session::new();
    session.click("Fork angle");
    let before = session.shape().fork_angle;
    session.click_at(session.place("Fork angle over w") - vec2(0.0, 40.0), PointerButton::Primary, 2);
    let (w, factor) = session.shape().fork_angle.w.0[1];
    assert!(
        (w - 25.0).abs() < 1.0 && factor > 1.2 && session.shape().fork_angle.w.0.len() == 3,
        "{w}, {factor}"
    );

    session.type_number("the value is", "2,75");
    session.type_number("At w", "12");
    assert_eq!(session.shape().fork_angle.w.0[1], (12.0, 2.75));
    session.keys(Modifiers::NONE, Key::Delete);
    assert_eq!(session.shape().fork_angle, before);

    session.click_at(session.place("Fork angle over g, point 2"), PointerButton::Secondary, 1);
    assert_eq!(session.shape().fork_angle.g.0, [before.g.0[0], before.g.0[2]]);
    session.click("Reset graphs");
    assert_eq!(session.shape().fork_angle, before);
}

#[test]
fn graphs_and_branches_point_at_each_other() {
    let mut session = Session::new();
    // The beech's strand share has points at g = 0, 1, 3 and 15.
    session.harness.hover_at(session.place("Strand share over g, point 2"));
    session.harness.run_steps(2);
    assert_eq!(
        session.app().tree.graphs.highlight,
        Some(eco_render::Highlight { order: Order::Gravelius, first: 1, last: 2 })
    );

    let (view, camera) = (
        session.harness.get_by_label("Tree view").rect(),
        session.app().tree.stage.painter.facts.as_ref().unwrap().camera,
    );
    let trunk = camera.project(glam::Vec3::Y, view.aspect_ratio()).unwrap();
    session.click_at(view.center() + vec2(trunk.x, -trunk.y) * view.size() / 2.0, PointerButton::Primary, 1);
    session.harness.get_by_label("g 0, w 0: 0.89");
}

#[test]
fn a_species_is_saved_guarded_and_reopened() {
    let mut session = Session::new();
    let point = session.place("Strand share over g, point 2");
    session.drag(point, point + vec2(0.0, 30.0));
    let edited = session.app().tree.document.species.clone();

    session.keys(Modifiers::COMMAND, Key::N);
    session.click("Cancel");
    assert_eq!(session.app().tree.document.species, edited);
    session.keys(Modifiers::COMMAND, Key::N);
    session.click("Save changes");
    session.choose("mine");
    session.settle();
    assert_eq!(session.app().tree.document.species.name, "new tree");

    session.keys(Modifiers::COMMAND, Key::O);
    let path = session.choose("mine.ron");
    assert_eq!(
        (&session.app().tree.document.species, session.app().tree.document.is_changed()),
        (&edited, false)
    );
    assert_eq!(super::recent::files(&session.app().services.library), [path]);

    session.drop_file("broken.ron", b"(shape: Strand(strnds: 5))");
    session.harness.get_by_label_contains("nearest is `strands`");
    assert_eq!(session.app().tree.document.species, edited);
}

#[test]
fn the_window_exports_what_it_shows_and_asks_before_it_replaces() {
    let mut session = Session::new();
    session.click("Screenshot");
    let screenshot = session.choose("view.png");
    session.settle();
    let view = session.harness.get_by_label("Tree view").rect().size();
    assert_eq!(image::image_dimensions(screenshot).unwrap(), (view.x.round() as u32, view.y.round() as u32));

    std::fs::write(session.folder.path().join("beech.glb"), "precious").unwrap();
    session.click("Export…");
    session.click("Export to…");
    let model = session.choose("beech.glb");
    assert_eq!(std::fs::read(&model).unwrap(), b"precious");
    session.click("Replace");
    session.settle();
    assert!(std::fs::read(&model).unwrap().starts_with(b"glTF"));
}

#[test]
fn the_forest_plays_steps_resets_and_shows_the_edited_species() {
    let mut session = Session::new();
    let point = session.place("Strand share over g, point 2");
    session.drag(point, point + vec2(0.0, 30.0));
    session.click("Forest");
    session.click("Step a year");
    session.click("Step a year");
    session.settle();
    let exhibit = &session.app().forest.stage.painter.facts.as_ref().unwrap().exhibit;
    assert_eq!((exhibit.forest.year(), &exhibit.species[2]), (2, &session.app().tree.document.species));

    session.click("Play");
    session.wait_until(|app| app.forest.simulation.year() >= 6);
    session.click("Pause");
    session.settle();
    let paused = session.app().forest.simulation.year();
    session.harness.run_steps(100);
    session.settle();
    assert_eq!(session.app().forest.simulation.year(), paused);
    session.click("Reset");
    session.settle();
    assert!(session.app().forest.simulation.latest.as_ref().unwrap().forest.plants().is_empty());
}

#[test]
fn land_is_edited_dropped_and_marked_out() {
    let mut session = Session::new();
    session.click("Forest");
    session.click("Species");
    session.click("View");
    session.click("Land");
    session.settle();
    let land = |session: &Session| {
        session.app().forest.simulation.latest.as_ref().unwrap().forest.habitat().site().land().clone()
    };
    let before = land(&session);
    session.click_at(
        session.harness.get_all_by_label("Up").last().unwrap().rect().center(),
        PointerButton::Primary,
        1,
    );
    session.settle();
    let TerrainSource::Generated(landscape) = &session.app().forest.scenario.terrain else {
        panic!("not generated")
    };
    assert!(landscape.steps.last().unwrap().describe().0 == "Dome" && land(&session) != before);

    session.drop_file(
        "plain.asc",
        format!("ncols 20\nnrows 20\nxllcorner 7000\nyllcorner 9000\ncellsize 20\n{}", "55 ".repeat(400))
            .as_bytes(),
    );
    session.click("Discard changes");
    session.settle();
    let (view, camera) = (
        session.harness.get_by_label("Forest view").rect(),
        session.app().forest.stage.navigator.as_ref().unwrap().camera,
    );
    let spot = camera.project(glam::Vec3::new(200.0, 55.0, 200.0), view.aspect_ratio()).unwrap();
    let middle = view.center() + vec2(spot.x, -spot.y) * view.size() / 2.0;
    session.harness.hover_at(middle);
    session.harness.run_steps(2);
    session.harness.get_by_label_contains("height 55.0 m");
    session.click("Draw area");
    session.drag(middle, middle + vec2(60.0, -60.0));
    // The drag went north-east from the middle of the land.
    let area = session.app().forest.scenario.area.unwrap();
    assert!(
        (area.x - 200.0).abs() < 3.0
            && (area.y - 200.0).abs() < 3.0
            && area.width > 20.0
            && area.height > 20.0,
        "{area:?}"
    );
}

#[test]
fn the_camera_walks_takes_typed_places_and_keeps_viewpoints() {
    let mut session = Session::new();
    session.click("Forest");
    session.settle();
    ["Species", "View", "Camera", "Save viewpoint", "Walk"]
        .into_iter()
        .for_each(|label| session.click(label));
    let here = |session: &Session| {
        session
            .app()
            .forest
            .stage
            .navigator
            .as_ref()
            .map(|navigator| navigator.camera.viewpoint(&navigator.habitat))
            .unwrap()
    };
    let start = here(&session);
    session.harness.key_down(Key::W);
    session.harness.run_steps(50);
    session.harness.key_up(Key::W);
    session.harness.step();
    assert!(
        (here(&session).up - 1.7).abs() < 0.01 && here(&session).y > start.y + 2.0,
        "{:?}",
        here(&session)
    );

    session.type_number("Map x, y", "250");
    assert!((here(&session).x - 250.0).abs() < 0.01);
    session.click("Minimap");
    assert!((here(&session).x - 650.0).abs() < 12.0 && (here(&session).y - 650.0).abs() < 12.0);
    session.click("Go");
    assert!(
        (here(&session).up - session.app().forest.scenario.viewpoints[0].up).abs() < 0.1
            && here(&session).up > 300.0
    );
    session.click("Undo");
    assert!(session.app().forest.scenario.viewpoints.is_empty());
}

#[test]
fn a_film_is_written_from_the_window_and_can_be_cancelled() {
    let mut session = Session::new();
    session.click("Forest");
    session.settle();
    session.click("Export…");
    session.click("Film");
    session.type_number("Size", "64");
    session.type_number("×", "36");
    session.click("Export to…");
    let frames = session.choose("film");
    session.wait_until(|_| frames.join("frame_00001.png").exists());
    session.click("Cancel");
    session.settle();
    assert!(
        session.app().services.jobs.news.contains("cancelled")
            && std::fs::read_dir(&frames).unwrap().count() < 241
    );
    assert_eq!(image::image_dimensions(frames.join("frame_00000.png")).unwrap(), (64, 36));
}
