use super::*;

impl Session {
    pub(super) fn open_classic_valley(&mut self) {
        ["Forest", "Landscapes…", "valley"].into_iter().for_each(|label| self.click(label));
    }
}

#[test]
fn the_forest_plays_steps_resets_and_shows_the_edited_species() {
    let mut session = Session::new();
    let point = session.place("Strand share over g, point 2");
    session.drag(point, point + vec2(0.0, 30.0));
    session.open_classic_valley();
    session.click("Step");
    session.click("Step");
    session.settle();
    let displayed = &session.app().forest.viewport.renderer.frame_info().unwrap().displayed;
    assert_eq!((displayed.forest.year(), &displayed.species[2]), (2, &session.app().tree.document.species));

    session.click("Play");
    session.wait_until(|app| app.forest.simulation.year() >= 6);
    session.click("Pause");
    session.settle();
    let paused = session.app().forest.simulation.year();
    session.harness.run_steps(100);
    session.settle();
    assert_eq!(session.app().forest.simulation.year(), paused);
    let expected = session.app().forest.viewport.renderer.likely_next.clone().unwrap();
    session.click("Back");
    session.settle();
    assert_eq!(expected.forest.year(), paused - 1);
    assert!(session.app().forest.viewport.renderer.frame_info().unwrap().displayed == expected);
    session.click("Start");
    session.settle();
    assert_eq!(session.app().forest.simulation.forest().unwrap().plant_count(), 0);
}

#[test]
fn terrain_is_edited_and_dropped_and_a_growth_area_is_drawn() {
    let mut session = Session::new();
    session.open_classic_valley();
    ["Land", "Climate and water", "Terrain"].into_iter().for_each(|label| session.click(label));
    session.settle();
    let land =
        |session: &Session| session.app().forest.simulation.forest().unwrap().habitat().site().land().clone();
    let before = land(&session);
    session.click_at(
        session.harness.get_all_by_label("Up").last().unwrap().rect().center(),
        PointerButton::Primary,
        1,
    );
    session.settle();
    let TerrainSource::Generated(landscape) = &session.app().forest.document.scenario.terrain else {
        panic!("not generated")
    };
    assert_eq!(landscape.steps.last().unwrap().describe().0, "Dome");
    assert!(land(&session) != before, "the land did not change");

    session.drop_file(
        "plain.asc",
        format!("ncols 20\nnrows 20\nxllcorner 7000\nyllcorner 9000\ncellsize 20\n{}", "55 ".repeat(400))
            .as_bytes(),
    );
    session.click("Discard changes");
    session.settle();
    ["Classic (illustrative)", "Use this terrain"].into_iter().for_each(|label| session.click(label));
    session.settle();
    let view = session.harness.get_by_label("Forest view").rect();
    let camera = session.app().forest.viewport.controller.as_ref().unwrap().camera;
    let ndc = camera.project(glam::Vec3::new(200.0, 55.0, 200.0), view.aspect_ratio()).unwrap();
    let middle = view.center() + vec2(ndc.x, -ndc.y) * view.size() / 2.0;
    session.harness.hover_at(middle);
    session.harness.run_steps(2);
    session.harness.get_by_label_contains("altitude 55.0 m");
    session.click("Draw area");
    session.drag(middle, middle + vec2(60.0, -60.0));
    // The drag went north-east from the middle of the land.
    let area = session.app().forest.document.scenario.area.unwrap();
    assert!((area.x - 200.0).abs() < 3.0, "{area:?}");
    assert!((area.y - 200.0).abs() < 3.0, "{area:?}");
    assert!(area.width > 20.0, "{area:?}");
    assert!(area.height > 20.0, "{area:?}");
}

#[test]
fn the_camera_walks_takes_typed_positions_and_saves_viewpoints() {
    let mut session = Session::new();
    session.open_classic_valley();
    session.settle();
    ["View", "Camera", "Save viewpoint", "Walk"].into_iter().for_each(|label| session.click(label));
    let viewpoint = |session: &Session| {
        session
            .app()
            .forest
            .viewport
            .controller
            .as_ref()
            .map(|controller| controller.camera.viewpoint(&controller.habitat))
            .unwrap()
    };
    let start = viewpoint(&session);
    session.harness.key_down(Key::W);
    session.harness.run_steps(50);
    session.harness.key_up(Key::W);
    session.harness.step();
    let walked = viewpoint(&session);
    assert!((walked.up - 1.7).abs() < 0.01, "{walked:?}");
    assert!(walked.y > start.y + 2.0, "from {start:?} to {walked:?}");

    session.type_number("Map x, y", "250");
    let typed = viewpoint(&session);
    assert!((typed.x - 250.0).abs() < 0.01, "{typed:?}");
    session.click("Minimap");
    let centred = viewpoint(&session);
    assert!((centred.x - 650.0).abs() < 12.0, "{centred:?}");
    assert!((centred.y - 650.0).abs() < 12.0, "{centred:?}");
    session.click("Go");
    let restored = viewpoint(&session);
    let saved = &session.app().forest.document.scenario.viewpoints[0];
    assert!((restored.up - saved.up).abs() < 0.1, "{restored:?} is not {saved:?}");
    assert!(restored.up > 300.0, "{restored:?}");
    session.click("Undo");
    assert!(session.app().forest.document.scenario.viewpoints.is_empty());
}

#[test]
fn a_film_is_written_from_the_window_and_can_be_cancelled() {
    let mut session = Session::new();
    session.open_classic_valley();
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
    let status = session.app().services.jobs.status();
    assert!(status.contains("cancelled"), "{status}");
    let written = std::fs::read_dir(&frames).unwrap().count();
    assert!(written < 241, "{written} frames");
    assert_eq!(image::image_dimensions(frames.join("frame_00000.png")).unwrap(), (64, 36));
}

#[test]
fn a_walk_starts_clear_of_trunks_and_slides_round_one_in_its_way() {
    use crate::window::forest::obstacles::Obstacles;

    let mut session = Session::new();
    session.open_classic_valley();
    session.type_number("Year", "60");
    session.settle();
    let forest = session.app().forest.simulation.forest().unwrap().clone();
    let trees = Vec::from_iter(forest.individuals().filter(|plant| plant.height_m > 8.0));
    let gap_m =
        |place: glam::Vec2| trees.iter().map(|tree| tree.place.distance(place)).fold(f32::MAX, f32::min);
    let mut cached = None;
    for tree in trees.iter().step_by(trees.len() / 10) {
        let obstacles = Obstacles::round(&mut cached, &forest, tree.place);
        assert!(gap_m(obstacles.clear_spot(tree.place, glam::Vec2::X)) > 1.5);
        assert!(obstacles.outside_trunks(tree.place + 0.01).distance(tree.place) > 0.5);
    }
}
