use eco_core::forest::{Cause, EventKind, Forest};
use glam::{Vec2, Vec3};

use super::*;

impl Session {
    fn in_lesson(name: &str) -> Self {
        let mut session = Self::new();
        ["Forest", "Lessons…", name].into_iter().for_each(|label| session.click(label));
        session.settle();
        session
    }

    pub(super) fn forest(&self) -> &Forest {
        self.app().forest.simulation.forest().unwrap()
    }

    pub(super) fn go_to(&mut self, year: u32) {
        self.type_number("Year", &year.to_string());
        self.wait_until(|app| !app.forest.simulation.is_busy());
    }

    /// Where a point that is `up_m` above a place is on the screen.
    pub(super) fn screen_position(&self, place: Vec2, up_m: f32) -> Pos2 {
        let view = self.harness.get_by_label("Forest view").rect();
        let controller = self.app().forest.viewport.controller.as_ref().unwrap();
        let ndc = controller
            .camera
            .project(
                Vec3::new(place.x, controller.habitat.drawn_surface_m(place) + up_m, place.y),
                view.aspect_ratio(),
            )
            .unwrap();
        view.center() + vec2(ndc.x, -ndc.y) * view.size() / 2.0
    }

    pub(super) fn pick_at(&mut self, place: Vec2, up_m: f32) {
        self.click_at(self.screen_position(place, up_m), PointerButton::Primary, 1);
        self.harness.run_steps(25);
    }
}

#[test]
fn time_goes_back_by_button_track_and_chart_and_a_pinned_run_stays() {
    let mut session = Session::in_lesson("old-field");
    session.go_to(29);
    let plants = session.forest().plants().to_vec();
    session.click("Timeline");
    session.settle();
    assert_eq!(session.forest().year(), 125);
    let chart = session.harness.get_by_label("Chart: Cover").rect();
    session.click_at(chart.lerp_inside([0.3, 0.5]), PointerButton::Primary, 1);
    session.settle();
    assert!((55..70).contains(&session.forest().year()), "{}", session.forest().year());
    session.go_to(30);
    session.click("Back");
    session.settle();
    assert!(session.forest().plants() == plants);

    ["Pin", "Next seed", "Count"].into_iter().for_each(|label| session.click(label));
    session.settle();
    session.click("Save…");
    let table = session.choose("count.csv");
    session.settle();
    let table = std::fs::read_to_string(table).unwrap();
    let shrubs = plants.iter().filter(|plant| plant.species == 0).count();
    assert!(table.contains(&format!("shrub (pinned),29,{shrubs}\n")), "{shrubs} in {table}");
    let new_shrubs = session.forest().census()[0].count;
    assert!(table.contains(&format!("shrub,29,{new_shrubs}\n")), "{new_shrubs} in {table}");
    assert!(session.forest().plants() != plants);
}

#[test]
fn the_inspector_shows_a_picked_plant_and_later_its_cause_of_death() {
    let mut session = Session::in_lesson("clear-cut");
    session.go_to(39);
    session.pick_at(Vec2::new(300.0, 200.0), 20.0);
    session.harness.get_by_label("Vigour");
    let (plant, _) = session.app().forest.viewport.selection.unwrap().selected_plant().unwrap();
    assert!(plant.place.distance(Vec2::new(300.0, 200.0)) < 40.0);
    session.go_to(90);
    session.harness.get_by_label("Died in year 40, of felling");
    session.click("See it alive");
    session.settle();
    assert_eq!(session.forest().year(), 39);

    session.click("Step");
    session.settle();
    session.pick_at(Vec2::new(300.0, 200.0), 0.0);
    session.harness.get_by_label("With no neighbours, a seedling here:");
}

#[test]
fn a_forest_tree_grown_in_place_has_a_longer_bare_stem_and_a_narrower_crown_than_an_open_grown_one() {
    let mut session = Session::in_lesson("old-field");
    session.go_to(110);
    let forest = session.forest();
    let height_cm = |plant: &eco_core::forest::Individual| (plant.height_m * 100.0) as u32;
    let middle = forest.individuals().filter(|plant| plant.place.distance(Vec2::splat(200.0)) < 40.0);
    let (place, height_m) = middle.max_by_key(height_cm).map(|plant| (plant.place, plant.height_m)).unwrap();
    session.pick_at(place, 0.85 * height_m);
    session.click("Grow it in place…");
    session.wait_until(|app| app.forest.in_place.shown.is_some());
    let [in_forest, in_open] = session.app().forest.simulation.in_place.clone().unwrap().unwrap().dimensions;
    assert!(in_forest.crown_base_m > in_open.crown_base_m + 1.0, "{in_forest:?}, {in_open:?}");
    assert!(in_forest.crown_width_m < 0.85 * in_open.crown_width_m, "{in_forest:?}, {in_open:?}");
    session.click("Save both…");
    let picture = session.choose("in-place.png");
    session.settle();
    assert!(image::open(picture).is_ok());
}

#[test]
fn curves_are_dragged_events_are_drawn_and_painted_and_a_run_is_saved() {
    let mut session = Session::in_lesson("old-field");
    session.click("Ecology");
    session.harness.run_steps(20);
    let optimum = session.place("Altitude optimum");
    session.drag(optimum, optimum + vec2(100.0, 0.0));
    session.settle();
    let optimum = session.forest().plan().species()[0].altitude.optimum;
    assert!(optimum > 0.75, "{optimum}");
    session.click("Revert");
    assert!(!session.app().forest.document.is_changed());

    session.go_to(20);
    ["Events", "Fire"].into_iter().for_each(|label| session.click(label));
    session.drag(
        session.screen_position(Vec2::splat(100.0), 0.0),
        session.screen_position(Vec2::splat(200.0), 0.0),
    );
    session.click("Planting");
    session.drag(
        session.screen_position(Vec2::new(120.0, 150.0), 0.0),
        session.screen_position(Vec2::new(180.0, 150.0), 0.0),
    );
    session.drop_file("plot.csv", b"x;y;Baumart;BHD\n300;300;Buche;40\n310;300;Tanne;40\n");
    session.settle();
    session.click("Add the stems");
    session.settle();
    session.harness.get_by_label("1 of 2 stems were placed");
    let scenario = session.app().forest.document.scenario.clone();
    let plants = session.forest().plants().to_vec();
    let area = scenario.events[0].area.unwrap();
    assert!(matches!(scenario.events[0].what, EventKind::Fire(_)), "{:?}", scenario.events[0]);
    assert!((area.x - 100.0).abs() < 3.0, "{area:?}");
    assert!((area.y - 200.0).abs() < 3.0, "{area:?}");
    let planted = plants
        .iter()
        .filter(|plant| plant.species == 2 && plant.age == 5 && (plant.place.y - 150.0).abs() < 31.0)
        .count();
    let burnt = session.forest().census()[0].deaths(Cause::Fire);
    assert!(burnt > 300, "{burnt}");
    assert!((150..330).contains(&planted), "{planted}");

    session.click("File");
    session.click_at(
        session.harness.get_by_label_contains("Save run as").rect().center(),
        PointerButton::Primary,
        1,
    );
    session.choose("kept");
    session.settle();
    std::fs::remove_file(session.folder.path().join("plot.csv")).unwrap();
    ["Lessons…", "invasion"].into_iter().for_each(|label| session.click(label));
    session.settle();
    session.keys(Modifiers::COMMAND, Key::O);
    session.choose("kept.sylva");
    session.settle();
    // A saved run keeps its table's name, and not its folder.
    let mut scenario = scenario;
    let EventKind::Stems(table) = &mut scenario.events[2].what else { panic!("not a table of stems") };
    table.path = "plot.csv".to_owned();
    assert_eq!(session.app().forest.document.scenario, scenario);
    assert!(session.forest().plants() == plants, "the reopened run has other plants");
    ["Back", "Step"].into_iter().for_each(|label| session.click(label));
    session.settle();
    assert!(session.forest().plants() == plants);
}

#[test]
fn a_rectangle_begun_beside_the_land_starts_at_its_edge() {
    let mut session = Session::in_lesson("old-field");
    ["Events", "Fire"].into_iter().for_each(|label| session.click(label));
    session.drag(
        session.screen_position(Vec2::new(-20.0, 100.0), 0.0),
        session.screen_position(Vec2::splat(200.0), 0.0),
    );
    let area = session.app().forest.document.scenario.events.last().unwrap().area.unwrap();
    assert_eq!(area.x, 0.0, "{area:?}");
    assert!((area.width - 200.0).abs() < 3.0, "{area:?}");
    assert!((area.height - 100.0).abs() < 10.0, "{area:?}");
}
